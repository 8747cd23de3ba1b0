// Shares effort among the finder's strategies. After a few probes for the usual counter-models
// come rounds of doubling length. The enumeration in each round is what makes the search fair.
#include "finder/finder.h"

#include "finder/probes.h"
#include "model/evaluate.h"
#include "model/idle.h"

struct Finder {
  Oracle *oracle;
  Traits traits;
  Measures measures;
};

enum {
  LEAST_ALLOWANCE = 1500,
  TICKS_PER_ATOM = 150,
  SHRINKING_ALLOWANCE = 12000,
  ALLOWANCE_FOR_Z3 = 1 << 19, // to start it costs as much as all the rounds before
  LONGEST_BLIND_CHAIN = 4096,
  LAST_DOUBLING = 32,
};

Finder *finder_new(Arena *arena, const Definitions *definitions, Oracle *oracle) {
  Finder *finder = ARENA_NEW(arena, Finder);
  finder->oracle = oracle;
  finder->traits = (Traits){.arena = arena_child(arena), .definitions = definitions};
  finder->measures = (Measures){.traits = &finder->traits, .oracle = oracle};
  return finder;
}

typedef struct Run {
  Finder *finder;
  const FinderTask *task;
  OracleMode mode; // the caller's
  Hunt hunt;
  Probes probes;
  VEC(Source) sources;
} Run;

// About what it takes to try a few small shapes.
static uint64_t unit_allowance(const Run *run, const Source *source) {
  const Query *query = run->task->query;
  uint64_t size = source->heap->atom_count + pure_conjunct_count(source->heap->pure) / 8;
  for (uint32_t i = 0; i < query->right_count; i++)
    size += 1 + query->right[i].atom_count;
  budget_tick(run->hunt.budget, query->right_count / 4);
  return LEAST_ALLOWANCE + TICKS_PER_ATOM * size;
}

static bool may_grow(const Run *run, const Source *source) {
  return traits_of_heap(run->hunt.traits, source->heap).grows;
}

static void open_with(Run *run, Source *source) {
  if (!may_grow(run, source))
    return;
  const uint64_t unit = unit_allowance(run, source);
  for (uint32_t wish = 0; wish < 3 && (wish == 0 || source->has_shape); wish++)
    probe_evenly(&run->probes, source, wish, SPREAD_ALL, unit, 1);
}

static void play_round(Run *run, Source *source, uint32_t round) {
  Hunt *hunt = &run->hunt;
  const uint64_t unit = unit_allowance(run, source);
  uint64_t allowance = unit << (round < LAST_DOUBLING ? round : LAST_DOUBLING);
  if (allowance >= ALLOWANCE_FOR_Z3 && round > 4)
    oracle_set_mode(hunt->oracle, run->mode);
  const bool grows = may_grow(run, source);
  // A puzzle of many calls: start again, knowing now which of them cause the conflicts.
  if (grows && !source->has_shape && source->dead_ends > source->heap->atom_count / 4)
    probe_evenly(&run->probes, source, 0, SPREAD_ALL, 4 * allowance, 1);
  const bool arithmetic_first = grows && !source->has_shape;
  if (arithmetic_first) {
    const uint64_t start = hunt->budget->ticks;
    probe_by_arithmetic(&run->probes, source, round, allowance);
    allowance += (hunt->budget->ticks - start) / 16;
  }
  if (hunt_is_over(hunt) ||
      hunt_enumerate(hunt, source, ENDLESS - 1, allowance, allowance >> (round + 1) / 3) ||
      source->exhausted)
    return;
  if (grows && !arithmetic_first)
    probe_by_arithmetic(&run->probes, source, round, allowance / 2);
  if (grows && round < 5)
    probe_evenly(&run->probes, source, round + 1, SPREAD_ALL, allowance / 2, MOST_FLIPS);
  if (grows && round < 16 && (4U << round) <= LONGEST_BLIND_CHAIN)
    probe_evenly(&run->probes, source, 4U << round, SPREAD_ONE, allowance, 2);
  probe_at_random(&run->probes, source, round, allowance);
}

// A sequent's pure part may speak of regions, which models do not have.
static bool mentions_region(const Pure *pure) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (mentions_region(pure->parts[i]))
      return true;
  return pure_is_quantifier(pure) ? mentions_region(pure->body)
                                  : pure->kind == PURE_INSIDE || pure->kind == PURE_OUTSIDE;
}

static const Heap *without_regions(Arena *arena, const Heap *hint) {
  PureVec facts = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(hint->pure); i++)
    if (!mentions_region(pure_conjunct(hint->pure, i)))
      VEC_PUSH(arena, facts, pure_conjunct(hint->pure, i));
  Heap *heap = arena_copy(arena, hint, sizeof *hint);
  heap->pure = pure_all(arena, facts.at, facts.len);
  return heap;
}

static void list_sources(Run *run) {
  const FinderTask *task = run->task;
  const Query *query = task->query;
  Arena *arena = run->hunt.scratch;
  traits_prepare(run->hunt.traits, query->left, query->left_count);
  traits_prepare(run->hunt.traits, query->right, query->right_count);
  run->hunt.right_traits = idle_tame(arena, run->hunt.oracle, run->hunt.traits, query->right,
                                     query->right_count, run->hunt.deadline);
  if (task->hint) {
    traits_prepare(run->hunt.traits, task->hint, 1);
    const Heap *hint = without_regions(arena, task->hint);
    VEC_PUSH(arena, run->sources, (Source){hint, task->hint_scope, .left = FROM_HINT});
  }
  for (uint32_t i = 0; i < query->left_count; i++)
    VEC_PUSH(arena, run->sources, (Source){&query->left[i], &query->scope, .left = i});
  for (uint32_t i = 0; i < run->sources.len; i++)
    run->sources.at[i].conflicts =
        ARENA_ARRAY(arena, uint32_t, run->sources.at[i].heap->atom_count);
}

// A source whose least model seems out of reach gets a small part of the effort, in case it is not.
static bool is_worth_more(const Run *run, const Source *source, uint64_t start) {
  return !source->exhausted && (!source->out_of_reach || source->has_shape ||
                                run->hunt.budget->ticks - start < run->task->effort / 32);
}

static void search(void *context) {
  Run *run = context;
  Hunt *hunt = &run->hunt;
  const uint64_t start = hunt->budget->ticks;
  list_sources(run);
  for (uint32_t i = 0; i < run->sources.len && !hunt_is_over(hunt); i++)
    open_with(run, &run->sources.at[i]);
  for (uint32_t round = 0, open = 1; open && !hunt_is_over(hunt); round++) {
    open = 0;
    for (uint32_t i = 0; i < run->sources.len && !hunt_is_over(hunt); i++) {
      Source *source = &run->sources.at[i];
      if (!is_worth_more(run, source, start))
        continue;
      play_round(run, source, round < LAST_DOUBLING ? round : LAST_DOUBLING);
      open += source->left != FROM_HINT;
    }
  }
  if (hunt->best.refutation && run->task->shrink)
    hunt_shrink(hunt, run->sources.at, run->sources.len,
                SHRINKING_ALLOWANCE + 2 * (hunt->budget->ticks - start));
}

const Refutation *finder_refute(Finder *finder, Arena *arena, const FinderTask *task) {
  if (!finder)
    return NULL;
  const ArenaMark mark = arena_mark(arena);
  Run run = {.finder = finder, .task = task};
  run.hunt = (Hunt){.results = arena,
                    .scratch = arena_child(arena),
                    .budget = arena->budget,
                    .oracle = finder->oracle,
                    .traits = &finder->traits,
                    .query = task->query,
                    .deadline = deadline_after(arena->budget, task->effort),
                    .for_show = task->shrink};
  run.probes = (Probes){.hunt = &run.hunt, .measures = &finder->measures};
  // The guard is only there to give the oracle its mode back.
  run.mode = oracle_set_mode(finder->oracle, ORACLE_NEVER);
  const Halt halt = budget_guard(arena->budget, search, &run);
  oracle_set_mode(finder->oracle, run.mode);
  if (halt != HALT_NONE)
    budget_halt(arena->budget, halt);
  arena_clear(run.hunt.scratch);
  if (!run.hunt.best.refutation)
    arena_release(arena, mark);
  return run.hunt.best.refutation;
}
