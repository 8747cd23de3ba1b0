// Shares effort among the finder's strategies. After a few probes for the usual counter-models
// come rounds of doubling length. The enumeration in each round is what makes the search fair.
#include "finder/finder.h"

#include "finder/limits.h"
#include "finder/probes.h"
#include "finder/state.h"
#include "model/evaluate.h"
#include "model/rewriting/idle.h"

Finder *finder_new(Arena *arena, const Definitions *definitions, Oracle *oracle) {
  Finder *finder = ARENA_NEW(arena, Finder);
  finder->oracle = oracle;
  finder->traits = (Traits){.arena = arena_child(arena), .definitions = definitions};
  finder->measures = (Measures){.traits = &finder->traits, .oracle = oracle};
  return finder;
}

typedef struct Portfolio {
  Finder *finder;
  const FinderTask *task;
  OracleMode mode; // the caller's
  Run run;
  Probes probes;
  VEC(Source) sources;
} Portfolio;

// About what it takes to try a few small skeletons.
static uint64_t unit_allowance(const Portfolio *self, const Source *source) {
  const Query *query = self->task->query;
  uint64_t size = source->heap->atom_count + pure_conjunct_count(source->heap->pure) / 8;
  for (uint32_t i = 0; i < query->right_count; i++)
    size += 1 + query->right[i].atom_count;
  budget_tick(self->run.budget, query->right_count / 4);
  return LEAST_ALLOWANCE + ALLOWANCE_PER_ATOM * size;
}

static bool may_grow(const Portfolio *self, const Source *source) {
  return traits_of_heap(self->run.traits, source->heap).grows;
}

static void open_with(Portfolio *self, Source *source) {
  if (!may_grow(self, source))
    return;
  const uint64_t unit = unit_allowance(self, source);
  for (uint32_t target = 0; target < OPENING_TARGETS && (target == 0 || source->has_skeleton);
       target++)
    probe_evenly(&self->probes, source, target, SPREAD_ALL, unit, 1);
}

static void play_round(Portfolio *self, Source *source, uint32_t round) {
  Run *run = &self->run;
  const uint64_t unit = unit_allowance(self, source);
  uint64_t allowance = unit << (round < LAST_DOUBLING ? round : LAST_DOUBLING);
  // A hint is known to be promising, so Z3 need not wait for it.
  const bool is_hard = source->left == FROM_HINT
                           ? round > 0
                           : allowance >= ALLOWANCE_FOR_Z3 && round >= ROUNDS_WITHOUT_Z3;
  oracle_set_mode(run->oracle, is_hard ? self->mode : ORACLE_NEVER);
  const bool grows = may_grow(self, source);
  // A puzzle of many calls: start again, knowing now which of them cause the conflicts.
  if (grows && !source->has_skeleton && source->dead_ends > source->heap->atom_count / 4)
    probe_evenly(&self->probes, source, 0, SPREAD_ALL, 4 * allowance, 1);
  const bool arithmetic_first = grows && !source->has_skeleton;
  if (arithmetic_first) {
    const uint64_t start = run->budget->ticks;
    probe_by_arithmetic(&self->probes, source, round, allowance);
    allowance += (run->budget->ticks - start) / 16;
  }
  if (run_is_over(run) ||
      run_enumerate(run, source, ENDLESS - 1, allowance, allowance >> (round + 1) / 3) ||
      source->exhausted)
    return;
  if (grows && !arithmetic_first)
    probe_by_arithmetic(&self->probes, source, round, allowance / 2);
  if (grows && round < ROUNDS_OF_FULL_TREES)
    probe_evenly(&self->probes, source, round + 1, SPREAD_ALL, allowance / 2, MOST_FLIPS);
  if (grows && round < ROUNDS_OF_BLIND_CHAINS)
    probe_evenly(&self->probes, source, 4U << round, SPREAD_ONE, allowance, 2);
  probe_at_random(&self->probes, source, round, allowance);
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

static void list_sources(Portfolio *self) {
  const FinderTask *task = self->task;
  const Query *query = task->query;
  Arena *arena = self->run.scratch;
  traits_prepare(self->run.traits, query->left, query->left_count);
  traits_prepare(self->run.traits, query->right, query->right_count);
  self->run.right_traits = idle_tame(arena, self->run.oracle, self->run.traits, query->right,
                                     query->right_count, self->run.deadline);
  if (task->hint) {
    traits_prepare(self->run.traits, task->hint, 1);
    const Heap *hint = without_regions(arena, task->hint);
    VEC_PUSH(arena, self->sources, (Source){hint, task->hint_scope, .left = FROM_HINT});
  }
  for (uint32_t i = 0; i < query->left_count; i++)
    VEC_PUSH(arena, self->sources, (Source){&query->left[i], &query->scope, .left = i});
  for (uint32_t i = 0; i < self->sources.len; i++)
    self->sources.at[i].conflicts =
        ARENA_ARRAY(arena, uint32_t, self->sources.at[i].heap->atom_count);
}

// A source whose least model seems out of reach gets a small part of the effort, in case it is not.
static bool is_worth_more(const Portfolio *self, const Source *source, uint64_t start) {
  return !source->exhausted &&
         (!source->out_of_reach || source->has_skeleton ||
          self->run.budget->ticks - start < self->task->effort / OUT_OF_REACH_SHARE);
}

static void search(void *context) {
  Portfolio *self = context;
  Run *run = &self->run;
  const uint64_t start = run->budget->ticks;
  list_sources(self);
  for (uint32_t i = 0; i < self->sources.len && !run_is_over(run); i++)
    open_with(self, &self->sources.at[i]);
  for (uint32_t round = 0, open = 1; open && !run_is_over(run); round++) {
    open = 0;
    for (uint32_t i = 0; i < self->sources.len && !run_is_over(run); i++) {
      Source *source = &self->sources.at[i];
      if (!is_worth_more(self, source, start))
        continue;
      play_round(self, source, round < LAST_DOUBLING ? round : LAST_DOUBLING);
      open += source->left != FROM_HINT;
    }
  }
  if (run->best.refutation && self->task->shrink)
    run_shrink(run, self->sources.at, self->sources.len,
               SHRINKING_ALLOWANCE + 2 * (run->budget->ticks - start));
}

const Refutation *finder_refute(Finder *finder, Arena *arena, const FinderTask *task) {
  if (!finder)
    return NULL;
  const ArenaMark mark = arena_mark(arena);
  Portfolio self = {.finder = finder, .task = task};
  self.run = (Run){.results = arena,
                   .scratch = arena_child(arena),
                   .budget = arena->budget,
                   .oracle = finder->oracle,
                   .traits = &finder->traits,
                   .query = task->query,
                   .deadline = deadline_after(arena->budget, task->effort),
                   .for_show = task->shrink,
                   .taste = task->shrink ? TASTE_DISTINCT : TASTE_QUICK};
  self.probes = (Probes){.run = &self.run, .measures = &finder->measures};
  // The guard is only there to give the oracle its mode back.
  self.mode = oracle_set_mode(finder->oracle, ORACLE_NEVER);
  const Halt halt = budget_guard(arena->budget, search, &self);
  oracle_set_mode(finder->oracle, self.mode);
  if (halt != HALT_NONE)
    budget_halt(arena->budget, halt);
  arena_clear(self.run.scratch);
  if (!self.run.best.refutation)
    arena_release(arena, mark);
  return self.run.best.refutation;
}
