#include "search/blocks/quotients.h"

#include "search/attempt/moves.h"

// The one existential of a bound, if it has a factor there; otherwise VAR_NONE.
static Var scaled_existential(const Sequent *sequent, const Pure *bound) {
  Var found = VAR_NONE;
  for (uint32_t i = 0; bound->kind == PURE_GE && i < term_size(bound->a); i++) {
    const Monomial monomial = term_monomial(bound->a, i);
    if (!sequent->existential.at[var_index(monomial.var)])
      continue;
    if (found != VAR_NONE || num_is_unit(monomial.coefficient))
      return VAR_NONE;
    found = monomial.var;
  }
  return found;
}

// Both bounds, if another conjunct leaves the variable exactly one value; otherwise NULL.
static const Pure *definition_with(const Sequent *sequent, const Pure *bound, Var var) {
  Arena *arena = sequent->scratch;
  const Num divisor = num_abs(arena, term_coefficient(bound->a, var));
  const Term width = term_num(arena, num_sub(arena, divisor, num_of(1)));
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (next->pure->kind == PURE_GE && term_equal(term_add(arena, bound->a, next->pure->a), width))
      return pure_and(arena, bound, next->pure);
  return NULL;
}

static bool is_in_a_block(Branch *branch, Var var) {
  const AtomVec right = branch_right_atoms(branch, RIGHT_WINDOW);
  for (uint32_t i = 0; i < right.len; i++)
    if (atom_mentions(&right.at[i], var) && !term_is_none(layout_of(branch, &right.at[i]).from))
      return true;
  return false;
}

WitnessingVec name_a_quotient(Branch *branch) {
  const Sequent *sequent = branch->sequent;
  Arena *arena = sequent->scratch;
  WitnessingVec ways = {0};
  for (const PureList *next = sequent->sides.pending; next && ways.len == 0; next = next->next) {
    const Var var = scaled_existential(sequent, next->pure);
    const Pure *definition = var == VAR_NONE ? NULL : definition_with(sequent, next->pure, var);
    if (!definition || !is_in_a_block(branch, var))
      continue;
    const Term name = term_var(var_make(sequent->vars.len, SORT_INT));
    VEC_PUSH(arena, ways,
             (Witnessing){.obtained = pure_exists(arena, &var, 1, definition),
                          .chosen = pure_eq(arena, term_var(var), name)});
  }
  return ways;
}
