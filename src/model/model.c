#include "model/model.h"

#include "model/evaluate.h"
#include "model/rewriting/idle.h"
#include "model/typing.h"
#include "model/unfolding.h"

struct Refutation {
  Model model;
  Query query;
};

// A model that is malformed settles nothing.
static Truth satisfies(Arena *arena, Oracle *oracle, const Definitions *definitions,
                       const Model *model, EvaluationTask task) {
  const ArenaMark mark = arena_mark(arena);
  CellIndex cells;
  cells_init(&cells, arena, definitions, model);
  Traits traits = {.arena = arena, .definitions = definitions};
  traits_prepare(&traits, task.heaps, task.count);
  task.oracle = oracle;
  task.traits = idle_tame(arena, oracle, &traits, task.heaps, task.count, task.deadline);
  task.cells = &cells;
  const Truth truth = cells_are_a_heap(&cells) ? evaluate_heaps(arena, &task) : TRUTH_UNSETTLED;
  arena_release(arena, mark);
  return truth;
}

Truth model_satisfies(Arena *arena, Oracle *oracle, const Definitions *definitions,
                      const Model *model, const Heap *heaps, uint32_t count, const Scope *scope,
                      uint64_t effort) {
  const uint64_t deadline = deadline_after(arena->budget, effort);
  return satisfies(
      arena, oracle, definitions, model,
      (EvaluationTask){.heaps = heaps, .count = count, .scope = scope, .deadline = deadline});
}

// The model is known to satisfy the left side.
static const Refutation *conclude(Arena *arena, Oracle *oracle, const Definitions *definitions,
                                  const Query *query, const Model *model, uint64_t effort) {
  if (model->stack_count < query->scope.count || !typing_admits(arena, definitions, query, model) ||
      (query->right_count &&
       model_satisfies(arena, oracle, definitions, model, query->right, query->right_count,
                       &query->scope, effort) != TRUTH_FALSE))
    return NULL;
  return arena_copy(arena, &(Refutation){*model, *query}, sizeof(Refutation));
}

const Refutation *model_refute(Arena *arena, Oracle *oracle, const Definitions *definitions,
                               const Query *query, const Model *model, uint64_t effort) {
  const uint64_t start = arena->budget->ticks;
  if (model_satisfies(arena, oracle, definitions, model, query->left, query->left_count,
                      &query->scope, effort) != TRUTH_TRUE)
    return NULL;
  const uint64_t spent = arena->budget->ticks - start;
  return conclude(arena, oracle, definitions, query, model, spent < effort ? effort - spent : 0);
}

const Refutation *model_refute_with_unfolding(Arena *arena, Oracle *oracle,
                                              const Definitions *definitions, const Query *query,
                                              const Model *model, const Unfolding *unfolding,
                                              uint64_t effort) {
  const ArenaMark mark = arena_mark(arena);
  CellIndex cells;
  cells_init(&cells, arena, definitions, model);
  const bool shown =
      cells_are_a_heap(&cells) && unfolding_verify(arena, oracle, &cells, query, unfolding);
  arena_release(arena, mark);
  return shown ? conclude(arena, oracle, definitions, query, model, effort) : NULL;
}

const Model *refutation_model(const Refutation *refutation) {
  return &refutation->model;
}

const Query *refutation_query(const Refutation *refutation) {
  return &refutation->query;
}
