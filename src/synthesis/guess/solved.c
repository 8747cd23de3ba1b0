#include "synthesis/guess/solved.h"

#include "analysis/values/domain.h"
#include "logic/property.h"

static bool take_value(Arena *arena, Solved *solved, Term *images, Var var, Term value) {
  if (term_is_none(value) || var_index(var) == 0)
    return false;
  images[var_index(var)] = value;
  VEC_PUSH(arena, solved->vars, var);
  return true;
}

static bool take_integer(Arena *arena, Solved *solved, Term *images, const Pure *pure) {
  if (pure->kind != PURE_EQ || term_sort(pure->a) != SORT_INT)
    return false;
  const Term term = term_substitute(arena, pure->a, &solved->values);
  for (uint32_t i = term_size(term); i-- > 0;) {
    const Monomial monomial = term_monomial(term, i);
    if (num_is_unit(monomial.coefficient) && var_index(monomial.var) != 0)
      return take_value(arena, solved, images, monomial.var, term_solve(arena, term, monomial.var));
  }
  return false;
}

static bool take_collection(Arena *arena, Solved *solved, Term *images, const Pure *equation) {
  VarVec vars = {0};
  Var last = VAR_NIL;
  Term value = TERM_NONE;
  pure_collect_vars(arena, equation, &vars);
  for (uint32_t i = 0; i < vars.len; i++) {
    const Term candidate =
        vars.at[i] > last ? collection_solve(arena, equation, vars.at[i]) : TERM_NONE;
    if (!term_is_none(candidate)) {
      last = vars.at[i];
      value = candidate;
    }
  }
  return take_value(arena, solved, images, last, value);
}

static bool has_conjuncts(const PureVec *conjuncts, const Pure *wanted) {
  for (uint32_t i = 0; i < pure_conjunct_count(wanted); i++) {
    uint32_t j = 0;
    while (j < conjuncts->len && !pure_equal(conjuncts->at[j], pure_conjunct(wanted, i)))
      j++;
    if (j == conjuncts->len)
      return false;
  }
  return true;
}

// Where the conjuncts show that X is within S, `S-X=T` says `S=T+X`, and for sets that T lacks X.
// NULL if the equation is not of that form.
static const Pure *without_difference(Arena *arena, const PureVec *conjuncts,
                                      const Pure *equation) {
  const bool first = term_has_operator(equation->a, OPERATOR_DIFFERENCE);
  const Term difference = first ? equation->a : equation->b,
             rest = first ? equation->b : equation->a;
  if (!term_has_operator(difference, OPERATOR_DIFFERENCE))
    return NULL;
  const Term whole = term_operand(difference, 0), removed = term_operand(difference, 1);
  if (!has_conjuncts(conjuncts, pure_property(arena, PROPERTY_SUBSET, removed, whole)))
    return NULL;
  const Pure *sum = pure_eq(arena, whole, collection_add(arena, rest, removed));
  return sort_container(term_sort(whole)) == CONTAINER_SET
             ? pure_and(arena, sum, pure_property(arena, PROPERTY_DISJOINT, rest, removed))
             : sum;
}

// The equation that an inclusion amounts to if the conjuncts have its converse; otherwise itself.
static const Pure *as_equation(Arena *arena, const PureVec *conjuncts, const Pure *pure) {
  if (pure->kind != PURE_HOLDS || pure->property != PROPERTY_SUBSET ||
      !collection_is_explicit(pure->b) ||
      !has_conjuncts(conjuncts, pure_property(arena, PROPERTY_SUBSET, pure->b, pure->a)))
    return pure;
  return pure_eq(arena, pure->a, pure->b);
}

static void push_conjuncts(Arena *arena, PureVec *conjuncts, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    VEC_PUSH(arena, *conjuncts, pure_conjunct(pure, i));
}

// Solves the equations of collections, and returns the other conjuncts. Putting a value into one
// such equation may break it up into several, of collections or of elements.
static PureVec solve_collections(Arena *arena, Solved *solved, Term *images, const Pure *pure) {
  PureVec all = {0}, others = {0};
  push_conjuncts(arena, &all, pure);
  for (uint32_t i = 0; i < all.len; i++) {
    const Pure *next = as_equation(arena, &all, all.at[i]), *changed = NULL;
    if (pure_equates_collections(next)) {
      changed = without_difference(arena, &all, next);
      changed = changed ? changed : pure_substitute(arena, next, &solved->values);
    }
    if (changed && changed != next)
      push_conjuncts(arena, &all, changed);
    else if (!changed || !take_collection(arena, solved, images, next))
      VEC_PUSH(arena, others, next);
  }
  return others;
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

static void keep(Arena *arena, PureVec *kept, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    uint32_t j = 0;
    while (j < kept->len && !absorbs(arena, &kept->at[j], pure_conjunct(pure, i)))
      j++;
    if (j == kept->len)
      VEC_PUSH(arena, *kept, pure_conjunct(pure, i));
  }
}

Solved solve_conjunction(Arena *arena, const Pure *pure, uint32_t var_count) {
  Term *images = ARENA_ARRAY(arena, Term, var_count);
  Solved solved = {.values = {.images = images, .count = var_count, .chase = true}};
  if (mentions_collection(pure)) {
    const PureVec rest = solve_collections(arena, &solved, images, pure);
    pure = pure_substitute(arena, pure_all(arena, rest.at, rest.len), &solved.values);
  }
  PureVec others = {0}, kept = {0};
  VEC_RESERVE(arena, others, pure_conjunct_count(pure));
  VEC_RESERVE(arena, kept, pure_conjunct_count(pure));
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!take_integer(arena, &solved, images, pure_conjunct(pure, i)))
      VEC_PUSH(arena, others, pure_conjunct(pure, i));
  for (uint32_t i = 0; i < others.len; i++)
    keep(arena, &kept, pure_substitute(arena, others.at[i], &solved.values));
  solved.rest = pure_all(arena, kept.at, kept.len);
  return solved;
}

static const Pure *formula_of(Arena *arena, const Solved *solved, uint32_t var_count,
                              bool with_collections) {
  PureVec parts = {0};
  for (uint32_t i = 0; i < solved->vars.len; i++) {
    const Term var = term_var(solved->vars.at[i]);
    if (var_index(solved->vars.at[i]) < var_count &&
        (with_collections || !sort_is_collection(term_sort(var))))
      VEC_PUSH(arena, parts, pure_eq(arena, var, term_substitute(arena, var, &solved->values)));
  }
  VEC_PUSH(arena, parts, solved->rest);
  return pure_all(arena, parts.at, parts.len);
}

const Pure *solved_formula(Arena *arena, const Solved *solved, uint32_t var_count) {
  return formula_of(arena, solved, var_count, true);
}

const Pure *solved_condition(Arena *arena, const Solved *solved) {
  return formula_of(arena, solved, UINT32_MAX, false);
}
