#include "synthesis/guess/conditions/precondition.h"

#include "analysis/values/domain.h"
#include "pure/native/eliminate.h"
#include "synthesis/guess/conditions/candidates.h"
#include "synthesis/guess/conditions/clauses.h"

// Whether, on each sample, the right side can be made to hold with the pins in force.
static bool can_pin(Evidence *evidence, const Pure *pins) {
  Arena *arena = evidence->arena;
  const uint32_t sampled = evidence->sampled_integers;
  bool possible = true;
  const SolverMark mark = solver_mark(evidence->solver);
  for (uint32_t i = evidence->observations.len; possible && i-- > 0;) {
    const Observation *observation = &evidence->observations.at[i];
    if (observation->fits.len == 0)
      continue;
    const Pure *fits = pure_bool(false);
    for (uint32_t j = 0; j < observation->fits.len; j++)
      fits = pure_or(arena, fits, without_collections(arena, observation->fits.at[j].condition));
    fits = pure_and(arena, pins, fits);
    VarVec vars = {0}, chosen = {0};
    pure_collect_vars(arena, fits, &vars);
    const VarVec others = {evidence->integers.at + sampled, evidence->integers.len - sampled, 0};
    for (uint32_t j = 0; j < vars.len; j++)
      if (var_sort(vars.at[j]) == SORT_LOC || vars_contain(&others, vars.at[j]))
        VEC_PUSH(arena, chosen, vars.at[j]);
    solver_assume(evidence->solver, observation->own_facts);
    possible = solver_proves(evidence->solver, pure_project(arena, chosen.at, chosen.len, fits));
    solver_undo(evidence->solver, mark);
  }
  return possible;
}

// An integer that the heap only limits, and does not fix, is tied to one of the sampled atoms.
// So is one in the `artefact`, as the equations then fix it only up to a shift.
static const Pure *find_pins(Evidence *evidence, const Precondition *plain, const Pure *artefact) {
  static const int32_t offsets[] = {0, 1, -1};
  Arena *arena = evidence->arena;
  const Pure *pins = pure_bool(true);
  for (uint32_t i = evidence->integers.len - evidence->contents.output_sizes.len;
       i-- > evidence->sampled_integers;) {
    const Var var = evidence->integers.at[i];
    bool fixed = false;
    for (uint32_t j = 0; j < plain->equation_count && !pure_mentions(artefact, var); j++)
      fixed |= pure_mentions(plain->conditions.at[j].formula, var);
    for (uint32_t j = 0; !fixed && j < 3 * evidence->sampled_integers; j++) {
      const Term value = term_immediate(evidence->integers.at[j % evidence->sampled_integers],
                                        offsets[j / evidence->sampled_integers]);
      const Pure *more = pure_and(arena, pins, pure_eq(arena, term_var(var), value));
      fixed = can_pin(evidence, more);
      pins = fixed ? more : pins;
    }
  }
  return pins;
}

static const Pure *one_looser(Arena *arena, const Pure *bound) {
  return pure_ge(arena, bound->a, term_int(-1));
}

// The bounds that only the largest samples need in full, so that larger heaps would need more.
static const Pure *size_artefact(Evidence *evidence, Precondition *found) {
  const Pure *artefact = pure_bool(true);
  for (uint32_t i = found->equation_count; i < found->conditions.len; i++) {
    Condition *condition = &found->conditions.at[i];
    const Pure *bound = condition->formula;
    if (!bound || bound->kind != PURE_GE)
      continue;
    condition->formula = one_looser(evidence->arena, bound);
    if (evidence_suffices_when_small(evidence, &found->conditions) &&
        !evidence_suffices(evidence, &found->conditions))
      artefact = pure_and(evidence->arena, artefact, bound);
    condition->formula = bound;
  }
  return artefact;
}

// Turns each equation that need not be one into a bound.
static void relax_equations(Evidence *evidence, Precondition *found) {
  evidence_aim(evidence, &found->outputs, &(PureVec){0});
  Arena *arena = evidence->arena;
  for (uint32_t i = found->equation_count; i-- > 0;) {
    Condition *all = found->conditions.at;
    const Pure *equation = all[i].formula;
    all[i].formula = pure_ge(arena, equation->a, term_int(0));
    if (!evidence_suffices(evidence, &found->conditions))
      all[i].formula = pure_ge(arena, term_int(0), equation->a);
    if (!evidence_suffices(evidence, &found->conditions)) {
      all[i].formula = equation;
      continue;
    }
    Condition bound = all[i];
    all[i].formula = one_looser(arena, bound.formula);
    if (evidence_suffices(evidence, &found->conditions))
      bound = all[i];
    all[i] = all[--found->equation_count];
    all[found->equation_count] = bound;
  }
}

static bool guess_with_pins(Evidence *evidence, Precondition *found, const Pure *artefact) {
  const Pure *pins = find_pins(evidence, found, artefact);
  if (pins->kind == PURE_TRUE)
    return false;
  Survey survey = survey_under(evidence, pins);
  if (!strengthen(evidence, &survey, found))
    return false;
  weaken(evidence, found);
  relax_equations(evidence, found);
  return true;
}

// The right side's own integers that are arguments: those that the goal leaves open, or the others.
static VarVec arguments_of(const Evidence *evidence, bool are_open) {
  const Heap *right = evidence->template->entailment.right;
  const VarVec left = {evidence->integers.at, evidence->left_integers, 0};
  uint64_t open = evidence->template->open_integers, wired = evidence->template->wired_integers;
  VarVec found = {0};
  for (const Atom *atom = right->atoms; atom < right->atoms + right->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++) {
      if (term_sort(atom->args[i]) != SORT_INT)
        continue;
      const Var var = term_as_var(atom->args[i]);
      if (var != VAR_NONE && !(wired & 1) && (open & 1) == are_open && !vars_contain(&left, var))
        term_collect_vars(evidence->arena, atom->args[i], &found);
      open >>= 1;
      wired >>= 1;
    }
  return found;
}

// The right side's integers, in the order in which a caller most needs to choose them: those that
// the goal fixes, and in each class those in some equation, such as lengths.
static VarVec right_integers(Evidence *evidence, const Survey *survey) {
  const PureVec equations = equations_of(evidence, &survey->spanning, NULL);
  const Pure *all = pure_all(evidence->arena, equations.at, equations.len);
  VarVec ordered = {0};
  for (uint32_t rank = 0; rank < 4; rank++) {
    const VarVec vars = arguments_of(evidence, rank / 2);
    for (uint32_t i = 0; i < vars.len; i++)
      if (pure_mentions(all, vars.at[i]) == (rank % 2 == 0))
        term_collect_vars(evidence->arena, term_var(vars.at[i]), &ordered);
  }
  return ordered;
}

const Pure *precondition_formula(Arena *arena, const Precondition *precondition) {
  PureVec all = {0};
  for (uint32_t i = 0; i < precondition->conditions.len; i++)
    if (precondition->conditions.at[i].formula)
      VEC_PUSH(arena, all, precondition->conditions.at[i].formula);
  return pure_all(arena, all.at, all.len);
}

// Whether the caller can always choose the freed integer, so that the lemma loses no use.
static bool is_no_narrower(Evidence *evidence, const Precondition *old, Precondition *fewer,
                           Var freed) {
  weaken(evidence, fewer);
  return evidence_typically(
      evidence, &old->conditions,
      pure_project(evidence->arena, &freed, 1, precondition_formula(evidence->arena, fewer)));
}

bool guess_with_outputs(Evidence *evidence, Precondition *found) {
  Survey *survey = plain_survey(evidence);
  const uint32_t fewest = survey->may_abduce; // having none was tried with all means
  survey->may_abduce = true;
  *found = (Precondition){.outputs = right_integers(evidence, survey)};
  if (found->outputs.len < fewest || !strengthen(evidence, survey, found))
    return false;
  weaken(evidence, found);
  for (uint32_t i = 0; i < found->outputs.len && found->outputs.len > fewest;) {
    Precondition fewer = {0};
    for (uint32_t j = 0; j < found->outputs.len; j++)
      if (j != i)
        VEC_PUSH(evidence->arena, fewer.outputs, found->outputs.at[j]);
    if (strengthen(evidence, survey, &fewer) &&
        is_no_narrower(evidence, found, &fewer, found->outputs.at[i]) &&
        size_artefact(evidence, &fewer)->kind == PURE_TRUE)
      *found = fewer;
    else
      i++;
  }
  evidence_aim(evidence, &found->outputs, &(PureVec){0});
  return true;
}

bool guess_with_clauses(Evidence *evidence, Precondition *found) {
  *found = (Precondition){.outputs = arguments_of(evidence, true)};
  start_with_equations(evidence, plain_survey(evidence), found);
  return add_clauses(evidence, &found->conditions);
}

bool guess_without_outputs(Evidence *evidence, Precondition *found) {
  *found = (Precondition){0};
  Survey *survey = plain_survey(evidence);
  const Pure *artefact = pure_bool(true);
  if (strengthen(evidence, survey, found)) {
    weaken(evidence, found);
    artefact = size_artefact(evidence, found);
    if (artefact->kind == PURE_TRUE)
      return true;
  }
  return evidence->template->entailment.right->atom_count == 1 &&
         guess_with_pins(evidence, found, artefact);
}
