#include "finder/run.h"

#include "finder/explain.h"
#include "finder/limits.h"
#include "finder/readout.h"
#include "model/evaluate.h"

// The search for a counter-model among the models of one skeleton.
typedef struct Trial {
  Run *run;
  Source *source;
  Skeletons *skeletons;
  Arena *arena;
  uint64_t deadline;
  bool has_model, cut_short;
} Trial;

uint64_t run_deadline(const Run *run, uint64_t allowance) {
  const uint64_t deadline = deadline_after(run->budget, allowance);
  return deadline < run->deadline ? deadline : run->deadline;
}

Plan run_plan(const Run *run, const Source *source, uint64_t allowance) {
  return (Plan){.heap = source->heap,
                .scope = source->scope,
                .query = run->query,
                .is_hint = source->left == FROM_HINT,
                .deadline = run_deadline(run, allowance),
                .most_weight = ENDLESS - 1,
                .most_steps = USUAL_STEPS + STEPS_PER_ATOM * source->heap->atom_count,
                .slack = USUAL_SLACK,
                .conflicts = source->conflicts};
}

// Hands the model to the checker, with so much effort for the right side.
static bool submit(Trial *trial, const Model *draft, uint64_t effort) {
  Run *run = trial->run;
  Skeletons *skeletons = trial->skeletons;
  const Definitions *definitions = run->traits->definitions;
  const uint32_t *names = run->for_show ? readout_names(trial->arena, skeletons, draft) : NULL;
  const ArenaMark mark = arena_mark(run->results);
  Model model = readout_model(run->results, skeletons, names);
  const bool keep = run->for_show && skeletons->size.steps <= MOST_STEPS_TO_SHRINK;
  // The collections of the unfolding belong to the model.
  Arena *home = keep || skeletons->bindings.collections ? run->results : trial->arena;
  const Unfolding unfolding =
      readout_unfolding(home, skeletons, trial->source->left, names, &model);

  const Refutation *refutation =
      trial->source->left == FROM_HINT
          ? model_refute(run->results, run->oracle, definitions, run->query, &model,
                         effort + CHECK_EFFORT_PER_STEP * (uint64_t)skeletons->size.steps)
          : model_refute_with_unfolding(run->results, run->oracle, definitions, run->query, &model,
                                        &unfolding, effort);
  if (!refutation) {
    arena_release(run->results, mark);
    return false;
  }
  run->best = (Finding){refutation,
                        trial->source,
                        keep ? unfolding : (Unfolding){0},
                        skeletons->size.weight,
                        skeletons->has_arbitrary_integers,
                        false};
  return true;
}

// Picks a model of the skeleton. TRUTH_FALSE means that it is now the run's best.
static Truth test_one_model(Trial *trial, IndexVec *match) {
  Run *run = trial->run;
  const Query *query = run->query;
  const Satisfiability chosen = instance_choose(trial->skeletons, run->oracle, run->taste);
  if (chosen != SATISFIABLE) {
    trial->cut_short |= chosen == UNDECIDED;
    return TRUTH_UNSETTLED;
  }
  trial->has_model = trial->source->has_skeleton = true;
  const Model model = readout_model(trial->arena, trial->skeletons, NULL);
  CellIndex cells;
  cells_init(&cells, trial->arena, run->traits->definitions, &model);
  const uint64_t start = run->budget->ticks;
  const Truth truth = evaluate_heaps(
      trial->arena, &(EvaluationTask){run->oracle, run->right_traits, &cells, query->right,
                                      query->right_count, &query->scope, trial->deadline, match});
  const uint64_t spent = run->budget->ticks - start;
  if (truth == TRUTH_TRUE ||
      (truth == TRUTH_FALSE &&
       submit(trial, &model, CHECK_EFFORT_FACTOR * spent + LEAST_CHECK_EFFORT)))
    return truth;
  // A big model was dear to build and is slow to check: rather than start again later, press on.
  if (truth == TRUTH_UNSETTLED && model.cell_count > BIG_MODEL &&
      run->budget->ticks > trial->deadline && run->budget->ticks < run->deadline &&
      submit(trial, &model, run_deadline(run, BIG_MODEL_PATIENCE * spent) - run->budget->ticks))
    return TRUTH_FALSE;
  trial->cut_short = true;
  return TRUTH_UNSETTLED;
}

static bool refine(Trial *trial, uint32_t flips, bool singles_first);

// Breaks each condition in turn, and keeps those before it.
static bool break_conditions(Trial *trial, const PureVec *conditions, uint32_t flips) {
  Bindings *bindings = &trial->skeletons->bindings;
  const BindingsMark start = bindings_mark(bindings);
  for (uint32_t i = 0; i < conditions->len; i++) {
    if (trial->run->budget->ticks > trial->deadline) {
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

// Tries one model with the fact.
static bool refutes_with(Trial *trial, const Pure *fact) {
  Bindings *bindings = &trial->skeletons->bindings;
  const BindingsMark mark = bindings_mark(bindings);
  if (bindings_require(bindings, fact, NULL) && refine(trial, 0, false))
    return true;
  bindings_undo(bindings, &mark);
  return false;
}

// Tries the greatest and the least value of the equation's youngest unknown.
static bool refutes_at_an_end(Trial *trial, const Pure *equation) {
  Bindings *bindings = &trial->skeletons->bindings;
  Arena *arena = bindings->arena;
  const Var var = term_monomial(equation->a, term_size(equation->a) - 1).var;
  const Domain *domain = bindings_unknown(bindings, var)->domain;
  return domain &&
         ((domain->has_high &&
           refutes_with(trial, pure_eq(arena, term_var(var), term_num(arena, domain->high)))) ||
          (domain->has_low &&
           refutes_with(trial, pure_eq(arena, term_var(var), term_num(arena, domain->low)))));
}

// In a long list or array the right side may match for each of many values of a free integer, so
// breaking its equation gets nowhere unless it goes past them all, or to the end of their range.
static bool break_from_afar(Trial *trial, const PureVec *conditions) {
  Arena *arena = trial->skeletons->bindings.arena;
  const Term far = term_num(arena, num_of(-(int64_t)trial->skeletons->size.steps));
  for (uint32_t i = 0, tries = 0; i < conditions->len && tries < MOST_FAR_TRIES; i++) {
    const Pure *condition = conditions->at[i];
    if (condition->kind != PURE_EQ || term_sort(condition->a) != SORT_INT)
      continue;
    tries++;
    if (refutes_with(trial, pure_ge(arena, far, condition->a)) ||
        refutes_at_an_end(trial, condition))
      return true;
  }
  return false;
}

// A model that satisfies the right side shows what to change: some condition of its match.
static bool refine(Trial *trial, uint32_t flips, bool singles_first) {
  Bindings *bindings = &trial->skeletons->bindings;
  const ArenaMark memory = arena_mark(trial->arena);
  const BindingsMark mark = bindings_mark(bindings);
  IndexVec match = {0};
  const Truth truth = test_one_model(trial, flips ? &match : NULL);
  if (truth == TRUTH_FALSE)
    return true;
  bindings_undo(bindings, &mark);
  if (truth == TRUTH_TRUE && match.len) {
    const PureVec conditions =
        explain_match(trial->arena, trial->skeletons, trial->run->right_traits, trial->run->query,
                      &match, trial->deadline);
    const bool cut_short = trial->cut_short;
    if (singles_first && trial->skeletons->size.steps > LONG_SKELETON &&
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

bool run_probe(Run *run, Source *source, const Plan *plan, uint32_t flips) {
  const ArenaMark mark = arena_mark(run->scratch);
  Skeletons skeletons;
  Trial trial = {run, source, &skeletons, arena_child(run->scratch), .deadline = plan->deadline};
  skeletons_begin(&skeletons, run->scratch, run->traits, plan);
  bool found = false;
  while (!trial.has_model && skeletons_next(&skeletons))
    found = refine(&trial, flips, true);
  source->dead_ends += skeletons.dead_ends;
  arena_release(run->scratch, mark);
  return found;
}

bool run_enumerate(Run *run, Source *source, uint32_t most_weight, uint64_t allowance,
                   uint64_t allowance_per_skeleton) {
  Plan plan = run_plan(run, source, allowance);
  plan.slack = ENDLESS;
  plan.most_steps *= 4;
  const uint32_t least = traits_of_heap(run->traits, source->heap).least_weight;
  bool complete = true, found = false;
  uint32_t done_below = least, limit = least;
  while (!found && done_below <= most_weight && run->budget->ticks <= plan.deadline) {
    const ArenaMark mark = arena_mark(run->scratch);
    plan.most_weight = limit < most_weight ? limit : most_weight;
    Skeletons skeletons;
    Trial trial = {run, source, &skeletons, .arena = arena_child(run->scratch)};
    skeletons_begin(&skeletons, run->scratch, run->traits, &plan);
    while (!found && skeletons_next(&skeletons)) {
      trial.deadline = run_deadline(run, allowance_per_skeleton);
      found = skeletons.size.weight >= done_below && refine(&trial, MOST_FLIPS, true);
    }
    arena_release(run->scratch, mark);
    complete &= !skeletons.cut_short && !trial.cut_short;
    if (found)
      run->best.is_least = run->best.weight == done_below;
    done_below = skeletons.next_weight;
    // Where there is nothing to try, stride on.
    limit = trial.has_model ? done_below : done_below + (done_below - least) / 4;
  }
  source->exhausted = !found && complete && done_below >= ENDLESS;
  return found;
}
