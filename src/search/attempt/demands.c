#include "search/attempt/demands.h"

#include "pure/native/eliminate.h"
#include "search/collections/witnesses.h"
#include "search/limits.h"

void note_blocker(Demands *demands, Region region, bool sure) {
  if (region >= demands->region_count || !may_unfold(demands->branch, region))
    return;
  Findings *findings = &demands->findings;
  const uint32_t progress = demands->left_count + 1 - demands->sequent->sides.left_count;
  if (findings->blocker == NO_ATOM || sure > findings->blocker_is_sure ||
      (sure == findings->blocker_is_sure &&
       (int32_t)progress > (int32_t)demands->blocker_progress)) {
    findings->blocker = region;
    findings->blocker_is_sure = sure;
    demands->blocker_progress = progress;
  }
}

static bool is_later_var(void *demands, Var var) {
  return var_index(var) >= ((const Demands *)demands)->var_count;
}

bool is_late(Demands *demands, const Pure *fact) {
  return (fact->kind == PURE_OUTSIDE && fact->region >= demands->region_count) ||
         pure_some_var(fact, is_later_var, demands);
}

// False where nothing is assumed, once it is known that an assumption would have helped.
static bool may_assume(const Demands *demands) {
  return demands->assume != ASSUME_NOTHING || !demands->findings.could_assume;
}

static bool has_equation_about(const Pure *pure, Term term) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (has_equation_about(pure->parts[i], term))
      return true;
  for (uint32_t i = 0; pure->kind == PURE_EQ && i < term_size(term); i++)
    if (term_mentions(pure->a, term_monomial(term, i).var))
      return true;
  return false;
}

// Whether the facts leave an integer a few values to choose from, as they do a tag or a colour.
static bool has_few_values(const Demands *demands, Term term) {
  Sequent *sequent = demands->sequent;
  for (const PureList *fact = sequent->sides.facts; fact; fact = fact->next)
    for (uint32_t i = 0; i < pure_conjunct_count(fact->pure); i++)
      if (pure_conjunct(fact->pure, i)->kind == PURE_OR &&
          has_equation_about(pure_conjunct(fact->pure, i), term))
        return true;
  return solver_proves(sequent->solver, pure_ge(sequent->scratch, term_int(MOST_VALUES), term)) &&
         solver_proves(sequent->solver, pure_ge(sequent->scratch, term, term_int(-MOST_VALUES)));
}

// An equation holds only in special cases, so a split on it seldom gains anything. It does where a
// few such cases are all that there are.
static bool is_barred_equation(const Demands *demands, const Pure *fact) {
  if (is_about_all_elements(fact))
    return true;
  if (fact->kind != PURE_EQ || (demands->assume == ASSUME_SPECIAL && term_size(fact->a) == 2))
    return false;
  return term_sort(fact->a) != SORT_INT || term_size(fact->a) > LONGEST_TERM_SPLIT ||
         !may_assume(demands) || !has_few_values(demands, fact->a);
}

bool ensure(Demands *demands, const Pure *wanted, bool even_equations) {
  Solver *solver = demands->sequent->solver;
  if (pure_has_quantifier(wanted))
    wanted = pure_eliminate(demands->sequent->scratch, wanted);
  for (uint32_t i = 0; i < pure_conjunct_count(wanted); i++) {
    const Pure *fact = pure_conjunct(wanted, i);
    if (solver_proves(solver, fact))
      continue;
    if ((is_barred_equation(demands, fact) && !even_equations) || !may_assume(demands) ||
        !solver_admits(solver, fact))
      return false;
    demands->findings.could_assume = true;
    if (demands->assume == ASSUME_NOTHING)
      return false;
    solver_assume(solver, fact);
    VEC_PUSH(demands->arena, demands->assumptions, fact);
  }
  return true;
}

bool ensure_pending(Demands *demands, bool even_equations) {
  const PureList *pending = demands->sequent->sides.pending;
  for (const PureList *next = pending; next && !even_equations; next = next->next)
    if ((next->pure->kind == PURE_FALSE || is_barred_equation(demands, next->pure)) &&
        sequent_pure_is_ground(demands->sequent, next->pure) &&
        !solver_proves(demands->sequent->solver, next->pure))
      return false;
  for (const PureList *next = pending; next; next = next->next)
    if (sequent_pure_is_ground(demands->sequent, next->pure) &&
        !ensure(demands, next->pure, even_equations))
      return false;
  return true;
}

static bool is_arithmetic(const Pure *pure) {
  return pure->kind == PURE_GE || pure->kind == PURE_DIVIDES ||
         (pure->kind == PURE_EQ && term_sort(pure->a) == SORT_INT);
}

bool is_feasible(Demands *demands, const Atom *focus) {
  Arena *arena = demands->sequent->scratch;
  const Summary *summary =
      focus->is_cell ? NULL : theory_standing(demands->sequent->theory, focus->symbol);
  PureVec all = {0};
  uint32_t size = 0;
  for (uint32_t i = 0; i < focus->arity; i++)
    size += term_size(focus->args[i]);
  if (summary && summary->pure->kind != PURE_TRUE && size <= focus->arity + LONGEST_TERM_TESTED)
    VEC_PUSH(arena, all, summary_at(arena, &(Summary){.pure = summary->pure}, focus, 0));
  for (const PureList *next = demands->sequent->sides.pending; next; next = next->next)
    if (is_arithmetic(next->pure) && term_size(next->pure->a) <= LONGEST_TERM_TESTED)
      VEC_PUSH(arena, all, next->pure);
  return all.len == 0 || solver_admits(demands->sequent->solver, pure_all(arena, all.at, all.len));
}

bool note_leftovers(Demands *demands) {
  const IndexVec rest = branch_left_atoms(demands->branch);
  for (uint32_t i = 0; i < rest.len; i++)
    if (branch_atom(demands->branch, rest.at[i])->is_cell)
      return false;
  for (uint32_t i = 0; i < rest.len; i++)
    note_blocker(demands, rest.at[i], false);
  return true;
}

bool close_branch(Demands *demands) {
  Sequent *sequent = demands->sequent;
  const Pure *obligation = sequent_obligation(sequent);
  return solver_proves(sequent->solver, obligation) ||
         (ensure(demands, obligation, false) && solver_proves(sequent->solver, obligation));
}
