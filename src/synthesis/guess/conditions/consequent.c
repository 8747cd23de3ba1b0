#include "synthesis/guess/conditions/consequent.h"

#include "analysis/values/domain.h"
#include "synthesis/guess/conditions/points.h"
#include "synthesis/guess/keys.h"
#include "synthesis/guess/limits.h"

static bool is_output(void *context, Var var) {
  const Evidence *evidence = context;
  return vars_contain(&evidence->outputs, var) || vars_contain(&evidence->contents.outputs, var);
}

// What a user of the lemma knows without any consequent.
static const Pure *known_anyway(Evidence *evidence, const Precondition *precondition) {
  Arena *arena = evidence->arena;
  const Entailment *template = &evidence->template->entailment;
  const Pure *const all[] = {
      invariants_of(evidence, template->left.atoms, template->left.atom_count),
      invariants_of(evidence, template->right->atoms, template->right->atom_count),
      precondition_formula(arena, precondition)};
  const Pure *known = pure_all(arena, all, sizeof all / sizeof *all);
  return mentions_collection(known) ? pure_substitute(arena, known, &evidence->contents.definitions)
                                    : known;
}

static bool is_implied(Evidence *evidence, const Pure *known, const PureVec *facts,
                       const Pure *candidate) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  Arena *arena = evidence->arena;
  known = pure_and(arena, known, pure_all(arena, facts->at, facts->len));
  solver_assume(solver, mentions_collection(candidate) ? known : without_collections(arena, known));
  const bool implied = solver_proves(solver, candidate);
  solver_undo(solver, mark);
  return implied;
}

// Appends the candidates about the outputs that are new, and that the samples bear out.
static void add_confirmed(Evidence *evidence, const Precondition *precondition,
                          const PureVec *candidates, PureVec *facts) {
  const Pure *known = known_anyway(evidence, precondition);
  const ConditionVec *conditions = &precondition->conditions;
  for (uint32_t i = 0; i < candidates->len; i++) {
    const Pure *candidate = candidates->at[i];
    if (pure_some_var(candidate, is_output, evidence) &&
        (!mentions_collection(candidate) || evidence_suggests(evidence, conditions, candidate)) &&
        !is_implied(evidence, known, facts, candidate) &&
        evidence_confirms(evidence, conditions, candidate))
      VEC_PUSH(evidence->arena, *facts, candidate);
  }
}

// The size of the largest samples but one. A bound from those alone that the largest samples keep
// is not just an effect of their size.
static uint32_t second_size(const PointVec *points) {
  uint32_t largest = 0, second = 0;
  for (uint32_t i = 0; i < points->len; i++)
    largest = points->at[i].size > largest ? points->at[i].size : largest;
  for (uint32_t i = 0; i < points->len; i++)
    if (points->at[i].size < largest && points->at[i].size > second)
      second = points->at[i].size;
  return second;
}

// An equation of the small samples may go on as a bound. A limit that is only a little above 0 is
// nearly always one that larger heaps pass.
static void add_bounds(const Hull *hull, Arena *arena, PureVec *facts) {
  PureVec equations = {0}, bounds = {0};
  hull_bounds(hull, arena, &bounds);
  hull_equations(hull, arena, &equations);
  for (uint32_t i = 0; i < equations.len; i++) {
    VEC_PUSH(arena, bounds, pure_ge(arena, equations.at[i]->a, term_int(0)));
    VEC_PUSH(arena, bounds, pure_ge(arena, term_int(0), equations.at[i]->a));
  }
  for (uint32_t i = 0; i < bounds.len; i++) {
    const Num slack = term_constant(bounds.at[i]->a);
    if (num_sign(slack) <= 0 ||
        (term_size(bounds.at[i]->a) == 1 && num_compare(slack, num_of(LARGEST_ARTEFACT)) > 0))
      VEC_PUSH(arena, *facts, bounds.at[i]);
  }
}

// An output may be bounded by the distance between two integers of the left side.
static void add_distances(const Evidence *evidence, const Hull *hull, const VarVec *outputs,
                          PureVec *facts) {
  Arena *arena = evidence->arena;
  const uint32_t count = evidence->left_integers;
  for (uint32_t i = 0; i < outputs->len * count * count; i++) {
    const Term distance = term_sub(arena, term_var(evidence->integers.at[i % count]),
                                   term_var(evidence->integers.at[i / count % count]));
    const Term output = term_var(outputs->at[i / count / count]);
    for (int32_t slack = -1; slack <= 0 && term_size(distance) > 0; slack++) {
      const Pure *bound = pure_ge(arena, term_add(arena, distance, term_int(slack)), output);
      if (hull_satisfies(hull, bound)) {
        VEC_PUSH(arena, *facts, bound);
        break;
      }
    }
  }
}

// Relates each collection to the outputs, and each output integer to the keys.
static void add_relations(Evidence *evidence, const VarVec *integers, PureVec *facts) {
  Arena *arena = evidence->arena;
  const Entailment *template = &evidence->template->entailment;
  const VarVec keys = keys_of(evidence->search, arena, template);
  for (uint32_t i = 0; i < keys.len; i++)
    for (uint32_t j = 0; j < integers->len; j++)
      integer_domain.relate(arena, integers->at[j], keys.at[i], facts);
  VarVec vars = {0};
  for (uint32_t i = 1; i < template->scope.count; i++)
    if (term_is_none(subst_image(&evidence->contents.definitions, scope_var(&template->scope, i))))
      VEC_PUSH(arena, vars, scope_var(&template->scope, i));
  for (uint32_t i = 0; i < vars.len; i++)
    for (uint32_t j = 0; sort_is_collection(var_sort(vars.at[i])) && j < vars.len; j++)
      if ((is_output(evidence, vars.at[i]) || is_output(evidence, vars.at[j])) &&
          (j <= i || !sort_is_collection(var_sort(vars.at[j]))))
        collection_domain.relate(arena, vars.at[i], vars.at[j], facts);
}

Consequent guess_consequent(Evidence *evidence, const Precondition *precondition) {
  Arena *arena = evidence->arena;
  if (precondition->outputs.len + evidence->contents.outputs.len == 0)
    return (Consequent){0};
  const PureVec *joins = &evidence->contents.joins;
  PureVec facts = {joins->at, joins->len, joins->len}, others = {0};
  const Pure *given = precondition_formula(arena, precondition);
  PointVec points = spanning_points(evidence, given);
  const PureVec equations = equations_of(evidence, &points, NULL);
  add_confirmed(evidence, precondition, &equations, &facts);
  const uint32_t equation_count = facts.len;
  given = pure_and(arena, given, without_collections(arena, pure_all(arena, facts.at, facts.len)));
  points = solution_points(evidence, given);
  const Hull *all = hull_of(evidence, &points, NULL, UINT32_MAX);
  const Hull *smaller = hull_of(evidence, &points, NULL, second_size(&points));
  if (all && smaller) {
    hull_congruences(all, arena, &others);
    add_bounds(smaller, arena, &others);
    add_distances(evidence, smaller, &precondition->outputs, &others);
  }
  add_relations(evidence, &precondition->outputs, &others);
  add_confirmed(evidence, precondition, &others, &facts);
  return (Consequent){facts, equation_count};
}
