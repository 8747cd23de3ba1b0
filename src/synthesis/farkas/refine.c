#include "synthesis/farkas/refine.h"

#include "pure/survey.h"
#include "synthesis/farkas/invariant.h"
#include "synthesis/farkas/limits.h"
#include "synthesis/farkas/solve.h"
#include "synthesis/farkas/wiring.h"

// A lemma must be proved with induction, and without nested synthesis.
static Refined verify(const Bench *bench, const Template *candidate) {
  const Entailment statement = template_statement(bench, candidate);
  Heap restated = statement.left;
  restated.pure = statement.right->pure;
  if (heap_equal(&restated, statement.right))
    return REFINED_TRIVIAL;
  if (search_refutes(bench->search, &statement))
    return REFINED_NOTHING;
  const Conjecture conjecture = {statement, SOURCE_SYNTHESIS, NO_ATOM, .must_induct = true};
  return bench_first_attempt(bench, nameless_text(bench, &statement)) &&
                 search_prove_lemma(bench->search, &conjecture)
             ? REFINED_LEMMA
             : REFINED_UNPROVED;
}

// What holds of the template's variables wherever the right side does.
static const Pure *known_of(const Bench *bench, const Template *template, Side side) {
  Arena *arena = bench->arena;
  const Pure *left =
      pure_and(arena, template->left.pure, template_invariants(bench, &template->left));
  if (side == SIDE_ANTECEDENT)
    return left;
  return pure_and(
      arena, left,
      pure_and(arena, template->right.pure, template_invariants(bench, &template->right)));
}

// U in the antecedent speaks of the universal variables, and in the consequent of all integers.
static UnknownEntailment unknown_in(const Bench *bench, const Template *template, Side side) {
  UnknownEntailment unknown = {
      template, {.known = known_of(bench, template, side), .hints = template->hints}, side, true};
  VarVec vars = template_variables(bench->arena, &template->left);
  for (uint32_t i = 0; i < template->right.atom_count; i++)
    atom_collect_vars(bench->arena, &template->right.atoms[i], &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (side == SIDE_ANTECEDENT ? !heap_binds(&template->right, vars.at[i])
                                : var_sort(vars.at[i]) == SORT_INT)
      VEC_PUSH(bench->arena, unknown.relation.params, vars.at[i]);
  return unknown;
}

// The whole set, the set without its induction steps, and more of the subsets in later rounds.
static uint32_t subsets_to_try(const Bench *bench, const AssumptionVec *assumptions) {
  const uint32_t round = bench->search->round;
  const bool has_steps = assumptions->len > 0 && assumptions->at[0].branch == STEP_BRANCH;
  return has_steps + (round < MOST_SUBSETS ? round + 1 : MOST_SUBSETS);
}

bool preprocess(const Bench *bench, Template *template) {
  Arena *arena = bench->arena;
  Template equipped = *template;
  for (uint32_t i = 0; i < template->right.atom_count; i++) {
    const Atom *call = &template->right.atoms[i];
    if (call->is_cell)
      continue;
    const Summary invariant = {.pure = farkas_invariant(bench, call->symbol)};
    equipped.right.pure =
        pure_and(arena, equipped.right.pure, summary_at(arena, &invariant, call, 0));
  }
  // The whole set must be solved, and a precondition such as n>=2 does not survive a step.
  UnknownEntailment unknown = unknown_in(bench, &equipped, SIDE_ANTECEDENT);
  unknown.uses_hypothesis = false;
  const AssumptionVec assumptions = prove_unknown(bench, &unknown);
  const Pure *solution = solve_weakest(bench, &unknown.relation, &assumptions, LIVE_SOMEWHERE);
  if (solution)
    template->left.pure = pure_and(arena, template->left.pure, solution);
  return solution != NULL;
}

static const Pure *equations_of(Arena *arena, const Pure *pure) {
  const Pure *equations = pure_bool(true);
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure_conjunct(pure, i)->kind == PURE_EQ)
      equations = pure_and(arena, equations, pure_conjunct(pure, i));
  return equations;
}

// Adds to the consequent if the result says more, and is a lemma.
static bool verify_with(const Bench *bench, Template *template, const Pure *addition) {
  Template stronger = *template;
  stronger.right.pure = pure_and(bench->arena, template->right.pure, addition);
  if (bench_implies(bench, known_of(bench, template, SIDE_CONSEQUENT), addition) ||
      verify(bench, &stronger) != REFINED_LEMMA)
    return false;
  *template = stronger;
  return true;
}

static bool strengthen_consequent(const Bench *bench, const Template *template, uint32_t pass);

// Retires the library's last lemma, which is the template's, if its consequent can be strengthened.
static void supersede(const Bench *bench, const Template *lemma, uint32_t pass) {
  Library *library = bench->search->library;
  const uint32_t position = library->lemmas.len - 1;
  if (strengthen_consequent(bench, lemma, pass))
    library->lemmas.at[position].retired = true;
}

static bool strengthen_consequent(const Bench *bench, const Template *template, uint32_t pass) {
  const UnknownEntailment unknown = unknown_in(bench, template, SIDE_CONSEQUENT);
  const AssumptionVec assumptions = prove_unknown(bench, &unknown);
  Subsets subsets = {.all = &assumptions};
  AssumptionVec subset;
  for (uint32_t tries = subsets_to_try(bench, &assumptions);
       tries > 0 && subsets_next(bench->arena, &subsets, &subset) && subset.len > 0; tries--) {
    const Pure *solution = solve_strongest(bench, &unknown.relation, 1, &subset)[0];
    Template lemma = *template;
    // Bounds are the likelier to be accidents of small branches.
    if (!verify_with(bench, &lemma, solution) &&
        !verify_with(bench, &lemma, equations_of(bench->arena, solution)))
      continue;
    if (pass + 1 < MOST_PASSES)
      supersede(bench, &lemma, pass + 1);
    return true;
  }
  return false;
}

bool fine_tune_consequent(const Bench *bench, const Template *template) {
  const TemplateVec wirings = wire_template(bench, template, SIDE_CONSEQUENT);
  for (uint32_t i = 0; i < wirings.len; i++)
    if (strengthen_consequent(bench, &wirings.at[i], 0) ||
        verify(bench, &wirings.at[i]) == REFINED_LEMMA)
      return true;
  return false;
}

bool refine_consequent(const Bench *bench, const Template *template) {
  Template prepared = *template;
  return preprocess(bench, &prepared) && fine_tune_consequent(bench, &prepared);
}

static bool has_existential_integer(const Template *template) {
  for (uint32_t i = 0; i < template->right.bound_count; i++)
    if (var_sort(template->right.bound[i]) == SORT_INT)
      return true;
  return false;
}

static bool is_among(const VarVec *vars, Var var) {
  for (uint32_t i = 0; i < vars->len; i++)
    if (vars->at[i] == var)
      return true;
  return false;
}

// Frees the right side's integers, except those in `kept`. What the right side's invariants say of
// the freed ones is forced on the antecedent, and brings the congruences that no row can state.
static Template with_universal_integers(const Bench *bench, const Template *template,
                                        const VarVec *kept) {
  Template result = *template;
  VarVec bound = {0};
  for (uint32_t i = 0; i < template->right.bound_count; i++)
    if (var_sort(template->right.bound[i]) == SORT_LOC || is_among(kept, template->right.bound[i]))
      VEC_PUSH(bench->arena, bound, template->right.bound[i]);
  result.right.bound = bound.at;
  result.right.bound_count = bound.len;
  const Pure *invariants = template_invariants(bench, &template->right);
  for (uint32_t i = 0; i < pure_conjunct_count(invariants); i++) {
    const Pure *part = pure_conjunct(invariants, i);
    bool forced = pure_ingredients(part) == HAS_ARITHMETIC;
    for (uint32_t j = 0; j < bound.len; j++)
      forced &= !pure_mentions(part, bound.at[j]);
    if (forced)
      result.left.pure = pure_and(bench->arena, result.left.pure, part);
  }
  return result;
}

// The variables that some branch equates with a value that only unfolding brings to light.
static VarVec dependent_on_cells(const Bench *bench, const Template *template) {
  Arena *arena = bench->arena;
  const UnknownEntailment unknown = unknown_in(bench, template, SIDE_ANTECEDENT);
  const AssumptionVec assumptions = prove_unknown(bench, &unknown);
  VarVec dependent = {0};
  for (uint32_t i = 0; i < assumptions.len; i++) {
    const Pure *premise = assumptions.at[i].premise;
    VarVec all = {0}, inner = {0};
    pure_collect_vars(arena, pure_and(arena, premise, assumptions.at[i].conclusion), &all);
    for (uint32_t j = 0; j < all.len; j++)
      if (var_index(all.at[j]) >= template->scope.count && var_sort(all.at[j]) == SORT_INT)
        VEC_PUSH(arena, inner, all.at[j]);
    const Subst visible = solve_equations(arena, &premise, &inner);
    const Pure *conclusion = pure_substitute(arena, assumptions.at[i].conclusion, &visible);
    for (uint32_t j = 0; j < pure_conjunct_count(conclusion); j++)
      for (uint32_t k = 0; k < inner.len; k++)
        if (pure_conjunct(conclusion, j)->kind == PURE_EQ &&
            pure_mentions(pure_conjunct(conclusion, j), inner.at[k]))
          pure_collect_vars(arena, pure_conjunct(conclusion, j), &dependent);
  }
  return dependent;
}

static Refined strengthen_antecedent(const Bench *bench, const Template *template, uint32_t pass) {
  const UnknownEntailment unknown = unknown_in(bench, template, SIDE_ANTECEDENT);
  const AssumptionVec assumptions = prove_unknown(bench, &unknown);
  Subsets subsets = {.all = &assumptions};
  AssumptionVec subset;
  for (uint32_t tries = subsets_to_try(bench, &assumptions);
       tries > 0 && subsets_next(bench->arena, &subsets, &subset); tries--) {
    const Pure *solution = solve_weakest(bench, &unknown.relation, &subset, LIVE_EVERYWHERE);
    if (!solution)
      continue;
    Template stronger = *template;
    stronger.left.pure = pure_and(bench->arena, template->left.pure, solution);
    const Refined outcome = verify(bench, &stronger);
    if (outcome == REFINED_LEMMA && has_existential_integer(&stronger))
      supersede(bench, &stronger, 0);
    const bool goes_on = outcome == REFINED_NOTHING && solution->kind != PURE_TRUE &&
                         pass + 1 < MOST_PASSES && !search_is_spent(bench->search);
    return goes_on ? strengthen_antecedent(bench, &stronger, pass + 1) : outcome;
  }
  return REFINED_NOTHING;
}

Refined refine_antecedent(const Bench *bench, const Template *template) {
  const TemplateVec wirings = wire_template(bench, template, SIDE_ANTECEDENT);
  Refined best = REFINED_NOTHING;
  for (uint32_t i = 0; i < wirings.len && best != REFINED_LEMMA; i++) {
    Template universal = with_universal_integers(bench, &wirings.at[i], &(VarVec){0});
    if (has_existential_integer(&wirings.at[i])) {
      const VarVec kept = dependent_on_cells(bench, &universal);
      universal = with_universal_integers(bench, &wirings.at[i], &kept);
    }
    const Refined outcome = strengthen_antecedent(bench, &universal, 0);
    best = outcome > best ? outcome : best;
  }
  return best;
}
