#include "synthesis/guess/conditions/candidates.h"

#include "analysis/values/domain.h"
#include "synthesis/guess/limits.h"

static bool same_condition(const Condition *a, const Condition *b) {
  if (a->formula && b->formula)
    return pure_equal(a->formula, b->formula);
  return !a->formula && !b->formula && a->atom == b->atom && a->location == b->location;
}

static bool has_condition(const ConditionVec *conditions, Condition condition) {
  for (uint32_t i = 0; i < conditions->len; i++)
    if (same_condition(&conditions->at[i], &condition))
      return true;
  return false;
}

// Adds the condition unless it is there, or would make the lemma useless.
static void offer(Evidence *evidence, ConditionVec *conditions, Condition condition) {
  if (has_condition(conditions, condition))
    return;
  VEC_PUSH(evidence->arena, *conditions, condition);
  conditions->len -= evidence_typically(evidence, conditions, pure_bool(false));
}

// The template's universal locations, nil among them, that the sample's variable stands for.
static VarVec names_of(Evidence *evidence, const Sample *sample, Term location) {
  const Entailment *template = &evidence->template->entailment;
  VarVec names = {0};
  for (uint32_t i = 0; i < template->scope.count; i++) {
    const Var var = i == 0 ? VAR_NIL : scope_var(&template->scope, i);
    if (var_sort(var) == SORT_LOC && !heap_binds(template->right, var) &&
        term_equal(term_substitute(evidence->arena, term_var(var), &sample->merged), location))
      VEC_PUSH(evidence->arena, names, var);
  }
  return names;
}

// The conditions that would keep the location `a` of a sample apart from its location `b`.
static void offer_separation(Evidence *evidence, ConditionVec *conditions, const Sample *sample,
                             Term a, Term b, bool by_atom) {
  const VarVec firsts = names_of(evidence, sample, a), seconds = names_of(evidence, sample, b);
  for (uint32_t i = 0; i < seconds.len; i++) {
    const Term second = term_var(seconds.at[i]);
    for (uint32_t j = 0; !by_atom && j < firsts.len; j++)
      if (firsts.at[j] != seconds.at[i])
        offer(evidence, conditions,
              (Condition){.formula = pure_ne(evidence->arena, term_var(firsts.at[j]), second)});
    for (uint32_t j = 0; by_atom && j < sample->owners.len; j++)
      if (term_equal(sample->atoms.at[j].args[0], a))
        offer(evidence, conditions, (Condition){NULL, sample->owners.at[j], seconds.at[i]});
  }
}

// Offers what the right side needed of locations, and what sets apart the samples where it failed.
static void offer_locations(Evidence *evidence, ConditionVec *conditions, bool by_atom) {
  const Scope *scope = &evidence->template->entailment.scope;
  for (uint32_t i = 0; i < evidence->observations.len; i++) {
    const Observation *observation = &evidence->observations.at[i];
    const Sample *sample = observation->sample;
    for (uint32_t j = 1; !by_atom && observation->fits.len == 0 && j < scope->count; j++)
      if (!term_is_none(sample->merged.images[j]))
        offer_separation(evidence, conditions, sample, sample->merged.images[j],
                         sample->merged.images[j], false);
    for (uint32_t j = 0; j < observation->fits.len; j++)
      for (uint32_t k = 0; k < pure_conjunct_count(observation->fits.at[j].condition); k++) {
        const Pure *need = pure_conjunct(observation->fits.at[j].condition, k);
        if (need->kind != PURE_NE || term_sort(need->a) != SORT_LOC)
          continue;
        offer_separation(evidence, conditions, sample, need->a, need->b, by_atom);
        if (by_atom)
          offer_separation(evidence, conditions, sample, need->b, need->a, true);
      }
  }
}

// Adds the facts that say more than the equations and the left side's invariants do.
static void add_informative(Evidence *evidence, Precondition *found, const PureVec *facts) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  const Heap *left = &evidence->template->entailment.left;
  solver_assume(solver, invariants_of(evidence, left->atoms, left->atom_count));
  for (uint32_t i = 0; i < found->equation_count; i++)
    solver_assume(solver, found->conditions.at[i].formula);
  for (uint32_t i = 0; i < facts->len; i++)
    if (!solver_proves(solver, facts->at[i]))
      VEC_PUSH(evidence->arena, found->conditions, (Condition){.formula = facts->at[i]});
  solver_undo(solver, mark);
}

// A bound that the failing samples sit on may have to be strict.
static void offer_strict_bounds(Evidence *evidence, ConditionVec *conditions,
                                const PureVec *bounds) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  for (uint32_t i = 0; i < evidence->observations.len; i++) {
    const Observation *observation = &evidence->observations.at[i];
    PureVec strict = {0};
    if (observation->fits.len > 0)
      continue;
    solver_assume(solver, observation->own_facts);
    for (uint32_t j = 0; j < bounds->len; j++)
      if (bounds->at[j]->kind == PURE_GE &&
          solver_proves(solver, pure_eq(evidence->arena, bounds->at[j]->a, term_int(0))))
        VEC_PUSH(evidence->arena, strict, pure_gt(evidence->arena, bounds->at[j]->a, term_int(0)));
    solver_undo(solver, mark);
    for (uint32_t j = 0; j < strict.len; j++)
      offer(evidence, conditions, (Condition){.formula = strict.at[j]});
  }
}

// What the right side needs on the sample. Of many ways to fit, the one in the middle is the least
// special.
static const Pure *needs_of(Evidence *evidence, Observation *observation) {
  const Pure *target = evidence_target(evidence, observation);
  return target->kind == PURE_OR ? target->parts[target->count / 2] : target;
}

static Particular particular_of(const Evidence *evidence, const Observation *observation) {
  return (Particular){observation->sample->facts, evidence->scope.count};
}

// Offers the facts about collections that the typical sample needs, and that lose no use of the
// lemma. Returns whether there were any.
static bool offer_necessary_contents(Evidence *evidence, ConditionVec *conditions) {
  const Particular particular = particular_of(evidence, evidence->typical);
  const Pure *needs = needs_of(evidence, evidence->typical);
  const uint32_t count = conditions->len;
  PureVec general = {0};
  for (uint32_t i = 0; mentions_collection(particular.facts) && i < pure_conjunct_count(needs); i++)
    collection_domain.generalise(evidence->arena, &particular, pure_conjunct(needs, i), &general);
  for (uint32_t i = 0; i < general.len; i++)
    if (evidence_confirms(evidence, &(ConditionVec){0}, general.at[i]))
      offer(evidence, conditions, (Condition){.formula = general.at[i]});
  return conditions->len > count;
}

// Offers whatever gives what the sample needs. An equation could always be had by forcing all
// values to be the same.
static void offer_generalised(Evidence *evidence, ConditionVec *conditions,
                              Observation *observation) {
  const Particular particular = particular_of(evidence, observation);
  const Pure *needs = needs_of(evidence, observation);
  PureVec general = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(needs); i++)
    if (pure_conjunct(needs, i)->kind != PURE_EQ)
      values_generalise(evidence->arena, &particular, pure_conjunct(needs, i), &general);
  for (uint32_t i = 0; i < general.len; i++)
    offer(evidence, conditions, (Condition){.formula = general.at[i]});
}

Survey survey_under(Evidence *evidence, const Pure *pins) {
  return (Survey){.spanning = spanning_points(evidence, pins),
                  .may_abduce = evidence->template->entailment.right->atom_count == 1};
}

Survey *plain_survey(Evidence *evidence) {
  if (!evidence->survey) {
    const Survey survey = survey_under(evidence, pure_bool(true));
    evidence->survey = arena_copy(evidence->arena, &survey, sizeof survey);
  }
  return evidence->survey;
}

static PureVec necessary_bounds(Evidence *evidence, Survey *survey, const VarVec *outputs) {
  if (!survey->has_solutions) {
    const PureVec all = equations_of(evidence, &survey->spanning, NULL);
    survey->solutions = solution_points(evidence, pure_all(evidence->arena, all.at, all.len));
    survey->has_solutions = true;
  }
  const Hull *hull = hull_of(evidence, &survey->solutions, outputs, UINT32_MAX);
  PureVec bounds = {0};
  if (hull) {
    hull_congruences(hull, evidence->arena, &bounds);
    hull_bounds(hull, evidence->arena, &bounds);
  }
  return bounds;
}

void start_with_equations(Evidence *evidence, const Survey *survey, Precondition *found) {
  const PureVec equations = equations_of(evidence, &survey->spanning, &found->outputs);
  evidence_aim(evidence, &found->outputs, &equations);
  found->conditions = (ConditionVec){0};
  for (uint32_t i = 0; i < equations.len; i++)
    VEC_PUSH(evidence->arena, found->conditions, (Condition){.formula = equations.at[i]});
  found->equation_count = equations.len;
}

bool strengthen(Evidence *evidence, Survey *survey, Precondition *found) {
  ConditionVec *conditions = &found->conditions;
  start_with_equations(evidence, survey, found);
  if (evidence_suffices(evidence, conditions))
    return true;
  const PureVec bounds = necessary_bounds(evidence, survey, &found->outputs);
  add_informative(evidence, found, &bounds);
  if (conditions->len > found->equation_count && evidence_suffices(evidence, conditions))
    return true;
  if (offer_necessary_contents(evidence, conditions) && evidence_suffices(evidence, conditions))
    return true;
  const uint32_t count = conditions->len;
  offer_locations(evidence, conditions, true);
  offer_locations(evidence, conditions, false);
  if (conditions->len > count && evidence_suffices(evidence, conditions))
    return true;
  const uint32_t with_locations = conditions->len;
  offer_strict_bounds(evidence, conditions, &bounds);
  // A split can always be had by forcing all values to be equal, so it must earn abduced bounds.
  if (!survey->may_abduce)
    return conditions->len > with_locations && evidence_suffices(evidence, conditions);
  offer_generalised(evidence, conditions, evidence->typical);
  for (uint32_t count_before = with_locations, tries = 0;
       conditions->len > count_before && tries < MOST_REPAIRS; tries++) {
    if (evidence_suffices(evidence, conditions))
      return true;
    count_before = conditions->len;
    offer_generalised(evidence, conditions, &evidence->observations.at[evidence->last_failure]);
  }
  return false;
}

// Drops what it can of the conditions from `first` to `end`, in halves, the later ones first.
static void drop_needless(Evidence *evidence, ConditionVec *conditions, uint32_t first,
                          uint32_t end) {
  ConditionVec rest = {0};
  for (uint32_t i = 0; i < conditions->len; i++)
    if (i < first || i >= end)
      VEC_PUSH(evidence->arena, rest, conditions->at[i]);
  if (first == end || evidence_suffices_where_hard(evidence, &rest)) {
    *conditions = rest;
  } else if (end - first > 1) {
    drop_needless(evidence, conditions, (first + end) / 2, end);
    drop_needless(evidence, conditions, first, (first + end) / 2);
  }
}

// Conditions that the samples' small size alone makes true tend to have the largest constants.
static uint64_t suspicion(const Condition *condition) {
  if (!condition->formula || condition->formula->kind != PURE_GE)
    return !condition->formula ? 0 : condition->formula->kind == PURE_NE ? 1 : 2;
  const Term term = condition->formula->a;
  const int64_t constant = num_is_small(term_constant(term)) ? num_small(term_constant(term)) : 0;
  bool rises = false;
  for (uint32_t i = 0; i < term_size(term); i++)
    rises |= num_sign(term_monomial(term, i).coefficient) > 0;
  return 3 + term_size(term) + (rises ? 0 : 8) +
         (constant > 0 ? 4 * (uint64_t)(constant % 1024) : 0);
}

void weaken(Evidence *evidence, Precondition *found) {
  Condition *all = found->conditions.at;
  for (uint32_t i = found->equation_count + 1; i < found->conditions.len; i++)
    for (uint32_t j = i; j > found->equation_count && suspicion(&all[j - 1]) > suspicion(&all[j]);
         j--) {
      const Condition moved = all[j];
      all[j] = all[j - 1];
      all[j - 1] = moved;
    }
  // Most samples need nothing that the hard ones do not. One that does is hard from then on.
  const ConditionVec enough = found->conditions;
  do {
    found->conditions = enough;
    drop_needless(evidence, &found->conditions, found->equation_count, enough.len);
  } while (found->conditions.len < enough.len && !evidence_suffices(evidence, &found->conditions));
}
