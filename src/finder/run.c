#include "finder/run.h"

#include "finder/explain.h"
#include "finder/instance.h"
#include "model/evaluate.h"

enum {
  USUAL_SLACK = 3,
  USUAL_STEPS = 1 << 15,
  MOST_STEPS_TO_SHRINK = 1 << 14,
  FEW_STEPS = 16,
  MANY_CELLS = 100,
  PATIENCE = 64
};

// The search for a counter-model among the models of one shape.
typedef struct Trial {
  Hunt *hunt;
  Source *source;
  Shapes *shapes;
  Arena *arena;
  uint64_t deadline;
  bool has_model, cut_short;
} Trial;

uint64_t hunt_deadline(const Hunt *hunt, uint64_t allowance) {
  const uint64_t deadline = deadline_after(hunt->budget, allowance);
  return deadline < hunt->deadline ? deadline : hunt->deadline;
}

Plan hunt_plan(const Hunt *hunt, const Source *source, uint64_t allowance) {
  return (Plan){.heap = source->heap,
                .scope = source->scope,
                .query = source->left == FROM_HINT ? NULL : hunt->query,
                .deadline = hunt_deadline(hunt, allowance),
                .most_weight = ENDLESS - 1,
                .most_steps = USUAL_STEPS + 16 * source->heap->atom_count,
                .slack = USUAL_SLACK,
                .conflicts = source->conflicts};
}

// Hands the model to the checker, with so much effort for the right side.
static bool submit(Trial *trial, const Model *draft, uint64_t effort) {
  Hunt *hunt = trial->hunt;
  Shapes *shapes = trial->shapes;
  const Definitions *definitions = hunt->traits->definitions;
  const uint32_t *names = hunt->for_show ? instance_tidy_names(trial->arena, shapes, draft) : NULL;
  const ArenaMark mark = arena_mark(hunt->results);
  const Model model = instance_model(hunt->results, shapes, names);
  const bool keep = hunt->for_show && shapes->size.steps <= MOST_STEPS_TO_SHRINK;
  const Unfolding unfolding =
      instance_unfolding(keep ? hunt->results : trial->arena, shapes, trial->source->left, names);

  const Refutation *refutation =
      trial->source->left == FROM_HINT
          ? model_refute(hunt->results, hunt->oracle, definitions, hunt->query, &model,
                         effort + 1000 * (uint64_t)shapes->size.steps)
          : model_refute_with_unfolding(hunt->results, hunt->oracle, definitions, hunt->query,
                                        &model, &unfolding, effort);
  if (!refutation) {
    arena_release(hunt->results, mark);
    return false;
  }
  hunt->best = (Catch){refutation,
                       trial->source,
                       keep ? unfolding : (Unfolding){0},
                       shapes->size.weight,
                       shapes->has_arbitrary_integers,
                       false};
  return true;
}

// Picks a model of the shape. TRUTH_FALSE means that it is now the hunt's best.
static Truth test_one_model(Trial *trial, IndexVec *match) {
  Hunt *hunt = trial->hunt;
  const Query *query = hunt->query;
  const Satisfiability chosen = instance_choose(trial->shapes, hunt->oracle, hunt->plain);
  if (chosen != SATISFIABLE) {
    trial->cut_short |= chosen == UNDECIDED;
    return TRUTH_UNSETTLED;
  }
  trial->has_model = trial->source->has_shape = true;
  const Model model = instance_model(trial->arena, trial->shapes, NULL);
  CellIndex cells;
  cells_init(&cells, trial->arena, hunt->traits->definitions, &model);
  const uint64_t start = hunt->budget->ticks;
  const Truth truth = evaluate_heaps(
      trial->arena, &(EvaluationTask){hunt->oracle, hunt->right_traits, &cells, query->right,
                                      query->right_count, &query->scope, trial->deadline, match});
  const uint64_t spent = hunt->budget->ticks - start;
  if (truth == TRUTH_TRUE || (truth == TRUTH_FALSE && submit(trial, &model, 8 * spent + 100000)))
    return truth;
  // A big model was dear to build and is slow to check: rather than start again later, press on.
  if (truth == TRUTH_UNSETTLED && model.cell_count > MANY_CELLS &&
      hunt->budget->ticks > trial->deadline && hunt->budget->ticks < hunt->deadline &&
      submit(trial, &model, hunt_deadline(hunt, PATIENCE * spent) - hunt->budget->ticks))
    return TRUTH_FALSE;
  trial->cut_short = true;
  return TRUTH_UNSETTLED;
}

static bool refine(Trial *trial, uint32_t flips, bool singles_first);

// Breaks each condition in turn, and keeps those before it.
static bool break_conditions(Trial *trial, const PureVec *conditions, uint32_t flips) {
  Bindings *bindings = &trial->shapes->bindings;
  const BindingsMark start = bindings_mark(bindings);
  for (uint32_t i = 0; i < conditions->len; i++) {
    if (trial->hunt->budget->ticks > trial->deadline) {
      trial->cut_short = true;
      break;
    }
    const BindingsMark mark = bindings_mark(bindings);
    if (bindings_require(bindings, pure_not(bindings->arena, conditions->at[i]), NULL)) {
      trial->cut_short |= flips == 0;
      if (flips > 0 && refine(trial, flips - 1, false))
        return true;
      bindings_undo(bindings, &mark);
      if (!bindings_require(bindings, conditions->at[i], NULL))
        break;
    } else {
      bindings_undo(bindings, &mark);
    }
  }
  bindings_undo(bindings, &start);
  return false;
}

// In a long list the right side may match for each of many values of a free integer, so breaking
// its equation gets nowhere unless it goes past them all.
static bool break_from_afar(Trial *trial, const PureVec *conditions) {
  enum { MOST_TRIES = 4 };
  Bindings *bindings = &trial->shapes->bindings;
  const Term far = term_num(bindings->arena, num_of(-(int64_t)trial->shapes->size.steps));
  for (uint32_t i = 0, tries = 0; i < conditions->len && tries < MOST_TRIES; i++) {
    const Pure *condition = conditions->at[i];
    if (condition->kind != PURE_EQ || term_sort(condition->a) != SORT_INT)
      continue;
    const BindingsMark mark = bindings_mark(bindings);
    tries++;
    if (bindings_require(bindings, pure_ge(bindings->arena, far, condition->a), NULL) &&
        refine(trial, 0, false))
      return true;
    bindings_undo(bindings, &mark);
  }
  return false;
}

// A model that satisfies the right side shows what to change: some condition of its match.
static bool refine(Trial *trial, uint32_t flips, bool singles_first) {
  Bindings *bindings = &trial->shapes->bindings;
  const ArenaMark memory = arena_mark(trial->arena);
  const BindingsMark mark = bindings_mark(bindings);
  IndexVec match = {0};
  const Truth truth = test_one_model(trial, flips ? &match : NULL);
  if (truth == TRUTH_FALSE)
    return true;
  bindings_undo(bindings, &mark);
  if (truth == TRUTH_TRUE && match.len) {
    const PureVec conditions = explain_match(trial->arena, trial->shapes, trial->hunt->right_traits,
                                             trial->hunt->query, &match);
    const bool cut_short = trial->cut_short;
    if (singles_first && trial->shapes->size.steps > FEW_STEPS &&
        break_from_afar(trial, &conditions))
      return true;
    if (singles_first && flips > 1 && conditions.len > 2 && break_conditions(trial, &conditions, 1))
      return true;
    trial->cut_short = cut_short;
    if (break_conditions(trial, &conditions, flips))
      return true;
  }
  trial->cut_short |= truth == TRUTH_TRUE && !match.len;
  arena_release(trial->arena, memory);
  return false;
}

bool hunt_probe(Hunt *hunt, Source *source, const Plan *plan, uint32_t flips) {
  const ArenaMark mark = arena_mark(hunt->scratch);
  Shapes shapes;
  Trial trial = {hunt, source, &shapes, arena_child(hunt->scratch), .deadline = plan->deadline};
  shapes_begin(&shapes, hunt->scratch, hunt->traits, plan);
  bool found = false;
  while (!trial.has_model && shapes_next(&shapes))
    found = refine(&trial, flips, true);
  source->dead_ends += shapes.dead_ends;
  arena_release(hunt->scratch, mark);
  return found;
}

bool hunt_enumerate(Hunt *hunt, Source *source, uint32_t most_weight, uint64_t allowance,
                    uint64_t allowance_per_shape) {
  Plan plan = hunt_plan(hunt, source, allowance);
  plan.slack = ENDLESS;
  plan.most_steps *= 4;
  const uint32_t least = traits_of_heap(hunt->traits, source->heap).least_weight;
  bool complete = true, found = false;
  uint32_t done_below = least, limit = least;
  while (!found && done_below <= most_weight && hunt->budget->ticks <= plan.deadline) {
    const ArenaMark mark = arena_mark(hunt->scratch);
    plan.most_weight = limit < most_weight ? limit : most_weight;
    Shapes shapes;
    Trial trial = {hunt, source, &shapes, .arena = arena_child(hunt->scratch)};
    shapes_begin(&shapes, hunt->scratch, hunt->traits, &plan);
    while (!found && shapes_next(&shapes)) {
      trial.deadline = hunt_deadline(hunt, allowance_per_shape);
      found = shapes.size.weight >= done_below && refine(&trial, MOST_FLIPS, true);
    }
    arena_release(hunt->scratch, mark);
    complete &= !shapes.cut_short && !trial.cut_short;
    if (found)
      hunt->best.is_least = hunt->best.weight == done_below;
    done_below = shapes.next_weight;
    // Where there is nothing to try, stride on.
    limit = trial.has_model ? done_below : done_below + (done_below - least) / 4;
  }
  source->exhausted = !found && complete && done_below >= ENDLESS;
  return found;
}
