#include "synthesis/guess/solved.h"

static bool take_equation(Arena *arena, Solved *solved, Term *images, const Pure *pure) {
  if (pure->kind != PURE_EQ || term_sort(pure->a) != SORT_INT)
    return false;
  const Term term = term_substitute(arena, pure->a, &solved->values);
  for (uint32_t i = term_size(term); i-- > 0;) {
    const Monomial monomial = term_monomial(term, i);
    if (num_is_unit(monomial.coefficient) && var_index(monomial.var) != 0) {
      images[var_index(monomial.var)] = term_solve(arena, term, monomial.var);
      VEC_PUSH(arena, solved->vars, monomial.var);
      return true;
    }
  }
  return false;
}

// Of two bounds that differ only in their constant, keeps the stronger.
static bool absorbs(Arena *arena, const Pure **kept, const Pure *added) {
  if ((*kept)->kind != PURE_GE || added->kind != PURE_GE ||
      term_size((*kept)->a) != term_size(added->a))
    return pure_equal(*kept, added);
  for (uint32_t i = 0; i < term_size(added->a); i++) {
    const Monomial x = term_monomial(added->a, i), y = term_monomial((*kept)->a, i);
    if (x.var != y.var || !num_equal(x.coefficient, y.coefficient))
      return false;
  }
  budget_tick(arena->budget, 1);
  if (num_compare(term_constant(added->a), term_constant((*kept)->a)) < 0)
    *kept = added;
  return true;
}

Solved solve_conjunction(Arena *arena, const Pure *pure, uint32_t var_count) {
  Term *images = ARENA_ARRAY(arena, Term, var_count);
  Solved solved = {.values = {.images = images, .count = var_count, .chase = true}};
  PureVec others = {0};
  VEC_RESERVE(arena, others, pure_conjunct_count(pure));
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!take_equation(arena, &solved, images, pure_conjunct(pure, i)))
      VEC_PUSH(arena, others, pure_conjunct(pure, i));
  uint32_t count = 0;
  for (uint32_t i = 0; i < others.len; i++) {
    const Pure *next = pure_substitute(arena, others.at[i], &solved.values);
    uint32_t j = 0;
    while (next->kind != PURE_TRUE && j < count && !absorbs(arena, &others.at[j], next))
      j++;
    if (next->kind != PURE_TRUE && j == count)
      others.at[count++] = next;
  }
  solved.rest = pure_all(arena, others.at, count);
  return solved;
}

const Pure *solved_formula(Arena *arena, const Solved *solved, uint32_t var_count) {
  PureVec parts = {0};
  for (uint32_t i = 0; i < solved->vars.len; i++) {
    const Term var = term_var(solved->vars.at[i]);
    if (var_index(solved->vars.at[i]) < var_count)
      VEC_PUSH(arena, parts, pure_eq(arena, var, term_substitute(arena, var, &solved->values)));
  }
  VEC_PUSH(arena, parts, solved->rest);
  return pure_all(arena, parts.at, parts.len);
}
