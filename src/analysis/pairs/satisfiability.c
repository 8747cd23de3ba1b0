#include "analysis/pairs/satisfiability.h"

#include "analysis/pairs/choice.h"
#include "analysis/pairs/witness.h"

enum {
  FIRST_STINT = 20000,   // ticks of saturation before the pairs so far are first tried
  CHECK_EFFORT = 100000, // for the right side of the query on a model
};

// There can be exponentially many pairs, and a least model can be exponentially large.
#define MOST_MEMORY ((size_t)640 << 20)

struct Consistency {
  Arena *arena;
  Arena *work, *attempt; // of the saturation, and of the chooser
  Analysis *analysis;
  const Query *query;
  uint32_t part;
  size_t most_memory;
  Saturation *saturation;
  uint64_t stint, stint_left;
  uint64_t pairs_tried; // how many the calls had when the chooser last found no choice
  Chooser *chooser;     // once saturated
  ConsistencyAnswer answer;
};

Consistency *consistency_new(Arena *arena, Analysis *analysis, const Query *query, uint32_t part) {
  Consistency *consistency = ARENA_NEW(arena, Consistency);
  *consistency = (Consistency){.arena = arena_child(arena),
                               .work = arena_child(arena),
                               .attempt = arena_child(arena),
                               .analysis = analysis,
                               .query = query,
                               .part = part,
                               .stint = FIRST_STINT,
                               .stint_left = FIRST_STINT};
  return consistency;
}

static const Heap *left_heap(const Consistency *consistency) {
  return &consistency->query->left[consistency->part];
}

static const Refutation *refute(Consistency *consistency, const Chooser *chooser) {
  const Scope *scope = &consistency->query->scope;
  Arena *scratch = consistency->attempt;
  Var *vars = ARENA_ARRAY(scratch, Var, scope->count);
  vars[0] = VAR_INT_NIL;
  for (uint32_t index = 1; index < scope->count; index++)
    vars[index] = scope_var(scope, index);
  Num *stack = ARENA_ARRAY(consistency->arena, Num, scope->count);
  if (!solver_model(chooser_solver(chooser), consistency->arena, vars, scope->count, NULL, stack))
    return NULL;

  const Theory *theory = analysis_theory(consistency->analysis);
  const WitnessTask task = {.pairs = saturation_pairs(consistency->saturation),
                            .query = consistency->query,
                            .part = consistency->part,
                            .chosen = chooser_pairs(chooser),
                            .stack = stack,
                            .most_memory = consistency->most_memory};
  Model model;
  Unfolding unfolding;
  if (!witness_build(consistency->arena, scratch, &task, &model, &unfolding))
    return NULL;
  return model_refute_with_unfolding(consistency->arena, theory_oracle(theory),
                                     theory_definitions(theory), consistency->query, &model,
                                     &unfolding, CHECK_EFFORT + 100 * (uint64_t)model.cell_count);
}

static Invariant invariant_of(Arena *arena, const BasePairs *pairs, uint32_t predicate) {
  const Relation *relation = pairs->relations[predicate];
  Summary *summaries = ARENA_ARRAY(arena, Summary, relation->pairs.len);
  uint32_t count = 0;
  for (uint32_t i = 0; i < relation->pairs.len; i++)
    if (!relation->pairs.at[i]->superseded)
      summaries[count++] =
          pair_summary(arena, relation->pairs.at[i], &pairs->definitions->predicates.at[predicate]);
  return (Invariant){predicate, count, summaries};
}

// NULL if the kernel does not accept the pairs as invariants.
static const Derivation *derive(Consistency *consistency, Chooser *chooser) {
  Arena *arena = consistency->work;
  Theory *theory = analysis_theory(consistency->analysis);
  const BasePairs *pairs = saturation_pairs(consistency->saturation);
  uint32_t *numbers = ARENA_ARRAY(arena, uint32_t, pairs->definitions->predicates.len);
  VEC(Invariant) group = {0};
  for (uint32_t c = 0; c < pairs->components.len; c++) {
    const Component *component = pairs->components.at[c];
    for (uint32_t i = 0; i < component->count; i++) {
      numbers[component->members[i]] = theory_invariant_count(theory) + group.len;
      VEC_PUSH(arena, group, invariant_of(arena, pairs, component->members[i]));
    }
  }
  return group.len == 0 || theory_accept(theory, group.at, group.len)
             ? chooser_derivation(chooser, numbers)
             : NULL;
}

// A choice whose model the checker rejects also stands in the way of any derivation.
static void conclude(Consistency *consistency, Chooser *chooser, ChoiceState state) {
  ConsistencyAnswer *answer = &consistency->answer;
  if (state == CHOICE_FOUND)
    answer->refutation = refute(consistency, chooser);
  else
    answer->derivation = derive(consistency, chooser);
  answer->state = answer->refutation   ? CONSISTENCY_REFUTED
                  : answer->derivation ? CONSISTENCY_NONE
                                       : CONSISTENCY_GAVE_UP;
}

static Chooser *new_chooser(Consistency *consistency) {
  arena_clear(consistency->attempt);
  return chooser_new(consistency->attempt, analysis_theory(consistency->analysis),
                     saturation_pairs(consistency->saturation), left_heap(consistency));
}

// A model may show long before the last pair does.
static void try_early(Consistency *consistency) {
  const Heap *heap = left_heap(consistency);
  Relation *const *relations = saturation_pairs(consistency->saturation)->relations;
  uint64_t count = 0;
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    if (atom->is_cell)
      continue;
    if (!relations[atom->symbol] || relations[atom->symbol]->pairs.len == 0)
      return;
    count += relations[atom->symbol]->pairs.len;
  }
  if (count == consistency->pairs_tried)
    return;
  Chooser *chooser = new_chooser(consistency);
  const ChoiceState state =
      chooser_run(chooser, consistency->arena->budget->ticks + consistency->stint / 4);
  if (state == CHOICE_FOUND)
    conclude(consistency, chooser, state);
  else if (state == CHOICE_NONE)
    consistency->pairs_tried = count;
}

static void saturate(Consistency *consistency, uint64_t effort) {
  const Budget *budget = consistency->arena->budget;
  effort = effort < consistency->stint_left ? effort : consistency->stint_left;
  consistency->stint_left -= effort;
  if (saturation_run(consistency->saturation, budget->ticks + effort)) {
    consistency->chooser = new_chooser(consistency);
  } else if (consistency->stint_left == 0) {
    try_early(consistency);
    consistency->stint_left = consistency->stint *= 2;
  }
}

ConsistencyAnswer consistency_run(Consistency *consistency, uint64_t effort) {
  const Budget *budget = consistency->arena->budget;
  if (!consistency->saturation) {
    analysis_prepare(consistency->analysis, left_heap(consistency));
    consistency->most_memory = budget->memory_used + MOST_MEMORY;
    consistency->saturation = saturation_new(
        consistency->work, analysis_graph(consistency->analysis), left_heap(consistency));
  }
  const uint64_t start = budget->ticks;
  while (consistency->answer.state == CONSISTENCY_PAUSED && budget->ticks - start < effort) {
    // Short steps let memory be watched, and keep sums of ticks from overflowing.
    const uint64_t left = effort - (budget->ticks - start);
    const uint64_t step = left < FIRST_STINT ? left : FIRST_STINT;
    if (budget->memory_used > consistency->most_memory) {
      consistency->answer.state = CONSISTENCY_GAVE_UP;
    } else if (!consistency->chooser) {
      saturate(consistency, step);
    } else {
      const ChoiceState state = chooser_run(consistency->chooser, budget->ticks + step);
      if (state != CHOICE_PAUSED)
        conclude(consistency, consistency->chooser, state);
    }
  }
  if (consistency->answer.state != CONSISTENCY_PAUSED)
    arena_clear(consistency->work);
  if (consistency->answer.state == CONSISTENCY_GAVE_UP) {
    arena_clear(consistency->attempt);
    arena_clear(consistency->arena);
  }
  return consistency->answer;
}
