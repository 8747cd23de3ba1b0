// Terms that the logic does not have: min, max, size, an element at an index, a quotient.
//
// Each becomes an auxiliary variable of the atom that holds it. In a comparison that variable can
// mostly be eliminated again, by saying directly that the term is, or is at least, some value:
// `n=size(A)+1` becomes "the size of A is n-1", and `k<=max(a,b)` becomes `k<=a | k<=b`.
#include "logic/property.h"
#include "syntax/lower.h"

// Each elimination of a min or a max can triple a formula.
enum { MOST_ELIMINATED = 4 };

static Term times_divisor(Arena *arena, const Auxiliary *quotient, Term term) {
  return term_scale(arena, term_constant(quotient->b), term);
}

// That the term is `value` or more. An element has no such formula.
static const Pure *at_least(Arena *arena, const Auxiliary *auxiliary, Term value) {
  const Term a = auxiliary->a, b = auxiliary->b;
  switch (auxiliary->kind) {
  case AUXILIARY_MIN:
    return pure_and(arena, pure_ge(arena, a, value), pure_ge(arena, b, value));
  case AUXILIARY_MAX:
    return pure_or(arena, pure_ge(arena, a, value), pure_ge(arena, b, value));
  case AUXILIARY_SIZE:
    return pure_property(arena, PROPERTY_SIZE_AT_LEAST, a, value);
  case AUXILIARY_QUOTIENT:
    return pure_ge(arena, a, times_divisor(arena, auxiliary, value));
  case AUXILIARY_ELEMENT:
    break;
  }
  return NULL;
}

static const Pure *at_most(Arena *arena, const Auxiliary *auxiliary, Term value) {
  const Pure *more = at_least(arena, auxiliary, term_add(arena, value, term_int(1)));
  return more ? pure_not(arena, more) : NULL;
}

static const Pure *element_is(Arena *arena, const Auxiliary *auxiliary, Term value) {
  const Term found = auxiliary->a;
  const Pure *absent = pure_eq(arena, found, collection_empty(term_sort(found)));
  return pure_or(arena, pure_eq(arena, found, collection_single(arena, CONTAINER_SEQUENCE, value)),
                 pure_and(arena, absent, pure_eq(arena, value, auxiliary->b)));
}

static const Pure *is(Arena *arena, const Auxiliary *auxiliary, Term value) {
  const Term a = auxiliary->a, b = auxiliary->b;
  switch (auxiliary->kind) {
  case AUXILIARY_MIN:
  case AUXILIARY_MAX:
    return pure_and(
        arena, (auxiliary->kind == AUXILIARY_MIN ? at_least : at_most)(arena, auxiliary, value),
        pure_or(arena, pure_eq(arena, value, a), pure_eq(arena, value, b)));
  case AUXILIARY_SIZE:
    return pure_property(arena, PROPERTY_SIZE, a, value);
  case AUXILIARY_QUOTIENT:
    return pure_and(arena, at_least(arena, auxiliary, value), at_most(arena, auxiliary, value));
  case AUXILIARY_ELEMENT:
    break;
  }
  return element_is(arena, auxiliary, value);
}

const Pure *auxiliary_definition(Arena *arena, const Auxiliary *auxiliary) {
  return is(arena, auxiliary, term_var(auxiliary->var));
}

// The value that an equation or a disequation compares the variable with, or that an inequality
// bounds it by; or TERM_NONE.
static Term isolate(Arena *arena, const Pure *pure, Var var) {
  if (pure->kind != PURE_EQ && pure->kind != PURE_NE && pure->kind != PURE_GE)
    return TERM_NONE;
  if (term_sort(pure->a) == SORT_LOC)
    return term_as_var(pure->a) == var   ? pure->b
           : term_as_var(pure->b) == var ? pure->a
                                         : TERM_NONE;
  return num_is_unit(term_coefficient(pure->a, var)) ? term_solve(arena, pure->a, var) : TERM_NONE;
}

static bool is_choice(const Auxiliary *auxiliary) {
  return auxiliary->kind == AUXILIARY_MIN || auxiliary->kind == AUXILIARY_MAX;
}

// That a min or a max is its first operand.
static const Pure *chooses_first(Arena *arena, const Auxiliary *choice) {
  return choice->kind == AUXILIARY_MAX ? pure_ge(arena, choice->a, choice->b)
                                       : pure_ge(arena, choice->b, choice->a);
}

// The term without an auxiliary variable, if it has such a form; or TERM_NONE.
static Term fold(Arena *arena, const Auxiliary *auxiliary, Sort sort) {
  if (is_choice(auxiliary)) {
    const PureKind first = chooses_first(arena, auxiliary)->kind;
    return first == PURE_TRUE ? auxiliary->a : first == PURE_FALSE ? auxiliary->b : TERM_NONE;
  }
  const Var probe = var_make(FIRST_BOUND_INDEX - 1, sort);
  const Pure *definition = is(arena, auxiliary, term_var(probe));
  return definition->kind == PURE_EQ ? isolate(arena, definition, probe) : TERM_NONE;
}

static bool is_over_free_variables(const Lowering *lowering, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const uint32_t index = var_index(term_monomial(term, i).var);
    if (index >= lowering->slots.len || (index > 0 && lowering->slots.at[index].existential))
      return false;
  }
  return true;
}

// So that search need not find that the two `n/2` in `arr(a,n/2) * a+n/2->cell{_}` are equal, nor,
// where the variable can be free, find its value.
static Var common_variable(Lowering *lowering, Type *type, Auxiliary auxiliary) {
  budget_tick(lowering->context->budget, lowering->common.len / 16);
  for (uint32_t i = 0; i < lowering->common.len; i++) {
    const Auxiliary *other = &lowering->common.at[i];
    if (other->kind == auxiliary.kind && term_equal(other->a, auxiliary.a) &&
        term_equal(other->b, auxiliary.b))
      return other->var;
  }
  const Binder binder = lowering->frees_auxiliaries ? BINDER_NONE : BINDER_HEAP;
  auxiliary.var = term_as_var(lower_fresh(lowering, binder, type, NULL));
  VEC_LAST(lowering->slots).shared = true;
  VEC_PUSH(lowering->context->scratch, lowering->common, auxiliary);
  return auxiliary.var;
}

const Pure *lower_free_auxiliaries(Lowering *lowering) {
  PureVec definitions = {0};
  for (uint32_t i = 0; lowering->frees_auxiliaries && i < lowering->common.len; i++)
    VEC_PUSH(lowering->context->scratch, definitions,
             auxiliary_definition(lowering->arena, &lowering->common.at[i]));
  return pure_all(lowering->arena, definitions.at, definitions.len);
}

Term lower_auxiliary(Lowering *lowering, Type *type, AuxiliaryKind kind, Term a, Term b) {
  Auxiliary auxiliary = {.kind = kind, .a = a, .b = b};
  const Term folded = fold(lowering->arena, &auxiliary, lower_sort(lowering, type));
  if (!term_is_none(folded))
    return folded;
  if (lowering->songbird && lowering->reach.binder == BINDER_HEAP &&
      is_over_free_variables(lowering, a) && is_over_free_variables(lowering, b))
    return term_var(common_variable(lowering, type, auxiliary));
  auxiliary.var = term_as_var(lower_fresh(lowering, lowering->reach.binder, type, NULL));
  VEC_PUSH(lowering->context->scratch, lowering->reach.auxiliaries, auxiliary);
  return term_var(auxiliary.var);
}

static const Pure *replace(Arena *arena, const Pure *pure, Var var, Term image) {
  return pure_substitute(arena, pure,
                         &(Subst){.images = &image, .first = var_index(var), .count = 1});
}

static const Pure *split_choice(Arena *arena, const Auxiliary *choice, const Pure *pure) {
  const Pure *first = chooses_first(arena, choice);
  return pure_or(
      arena, pure_and(arena, first, replace(arena, pure, choice->var, choice->a)),
      pure_and(arena, pure_not(arena, first), replace(arena, pure, choice->var, choice->b)));
}

// The formula without the auxiliary variable, or NULL.
static const Pure *eliminate(Arena *arena, const Auxiliary *auxiliary, const Pure *pure) {
  if (!pure_mentions(pure, auxiliary->var))
    return pure;
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++)
      if (!(parts[i] = eliminate(arena, auxiliary, pure->parts[i])))
        return NULL;
    return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
  }
  const Term value = isolate(arena, pure, auxiliary->var);
  if (term_is_none(value))
    return is_choice(auxiliary) ? split_choice(arena, auxiliary, pure) : NULL;
  if (pure->kind == PURE_GE)
    return (num_sign(term_coefficient(pure->a, auxiliary->var)) > 0 ? at_least : at_most)(
        arena, auxiliary, value);
  const Pure *equal = is(arena, auxiliary, value);
  return pure->kind == PURE_EQ ? equal : pure_not(arena, equal);
}

// Hands the variables that are left to the heap.
static const Pure *hoist(Lowering *lowering, VarVec vars, const Pure *body) {
  const uint32_t first = var_index(vars.at[0]), count = var_index(VEC_LAST(vars)) + 1 - first;
  Term *images = ARENA_ARRAY(lowering->context->scratch, Term, count);
  VarVec used = {0};
  pure_collect_vars(lowering->context->scratch, body, &used);
  for (uint32_t i = 0; i < vars.len; i++)
    if (vars_contain(&used, vars.at[i]))
      images[var_index(vars.at[i]) - first] =
          lower_slot(lowering, (Variable){.sort = var_sort(vars.at[i])}, true);
  return pure_substitute(lowering->arena, body,
                         &(Subst){.images = images, .first = first, .count = count});
}

const Pure *lower_leave_atom(Lowering *lowering, Reach outer, const Pure *body, Binder binder) {
  Arena *arena = lowering->arena;
  const Reach reach = lowering->reach;
  lowering->reach = outer;
  body = pure_and(arena, pure_all(arena, reach.definitions.at, reach.definitions.len), body);
  // A later one may be defined in terms of an earlier one.
  for (uint32_t i = reach.auxiliaries.len; i-- > 0;) {
    const Auxiliary *auxiliary = &reach.auxiliaries.at[i];
    const Pure *without =
        reach.auxiliaries.len <= MOST_ELIMINATED ? eliminate(arena, auxiliary, body) : NULL;
    body = without ? without : pure_and(arena, auxiliary_definition(arena, auxiliary), body);
  }
  if (binder == BINDER_HEAP && reach.variables.len)
    return hoist(lowering, reach.variables, body);
  return pure_exists(arena, reach.variables.at, reach.variables.len, body);
}
