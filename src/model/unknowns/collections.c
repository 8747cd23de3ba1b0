// The values of collections, and of formulas that speak of them.
#include "model/unknowns/bindings.h"

#include "model/elements.h"
#include "model/limits.h"

static bool is_unknown(Var var) {
  return var_index(var) != 0 && var_index(var) < FIRST_BOUND_INDEX;
}

static bool is_bound_collection(const Bindings *bindings, Var var) {
  return sort_is_collection(var_sort(var)) && is_unknown(var) &&
         !term_is_none(bindings_unknown(bindings, var)->value);
}

// Whether the value has an unknown that has been bound since it was made.
static bool is_stale(const Bindings *bindings, Term value) {
  budget_tick(bindings->arena->budget, 1 + term_size(value) / 8);
  for (uint32_t i = 0; i < term_size(value); i++) {
    const Var var = term_monomial(value, i).var;
    if (is_unknown(var) && !term_is_none(bindings_unknown(bindings, var)->value))
      return true;
  }
  return false;
}

// Brings the value of a bound collection up to date, and those that it depends on. A list of n
// cells makes a chain of n of them, so this keeps its own stack.
static Term refresh(Bindings *bindings, Var var) {
  if (!is_stale(bindings, bindings_unknown(bindings, var)->value))
    return bindings_unknown(bindings, var)->value;
  VarVec stack = {0};
  VEC_PUSH(bindings->arena, stack, var);
  while (stack.len) {
    const uint32_t height = stack.len;
    Unknown *unknown = bindings_unknown(bindings, VEC_LAST(stack));
    for (uint32_t i = 0; i < term_size(unknown->value); i++) {
      const Var inner = term_monomial(unknown->value, i).var;
      if (is_bound_collection(bindings, inner) &&
          is_stale(bindings, bindings_unknown(bindings, inner)->value))
        VEC_PUSH(bindings->arena, stack, inner);
    }
    if (stack.len > height)
      continue;
    const Term value = bindings_collection(bindings, unknown->value, NULL);
    bindings_save(bindings, &unknown->value);
    unknown->value = value;
    stack.len--;
  }
  return bindings_unknown(bindings, var)->value;
}

// A definition such as `vs=ws+ws` doubles a collection with each cell.
static bool grows_too_fast(const Term *operands, uint32_t count) {
  uint64_t total = 0, longest = 0;
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t length = term_is_compound(operands[i]) ? term_compound(operands[i])->count : 1;
    total += length - 1;
    longest = length - 1 > longest ? length - 1 : longest;
  }
  return total - longest > MOST_APPENDED;
}

Term bindings_collection(Bindings *bindings, Term term, const Term *environment) {
  Arena *arena = bindings->arena;
  const Sort sort = value_sort(term_sort(term));
  if (!term_is_compound(term)) {
    const Var var = term_as_var(term);
    if (!is_unknown(var))
      return term_var(var_make(var_index(var), sort));
    if (environment)
      return bindings_collection(bindings, environment[var_index(var)], NULL);
    return is_bound_collection(bindings, var) ? refresh(bindings, var) : term;
  }
  if (!environment && !is_stale(bindings, term))
    return term;
  Compound compound = *term_compound(term);
  compound.sort = sort;
  budget_tick(arena->budget, 2 * (uint64_t)compound.count);
  Term *operands = arena_alloc(arena, compound.count * sizeof *operands);
  for (uint32_t i = 0; i < compound.count; i++)
    operands[i] = bindings_argument(bindings, compound.operands[i], environment);
  bindings->is_void |= grows_too_fast(operands, compound.count);
  if (bindings->is_void)
    return collection_empty(sort);
  const Term value = collection_rebuild(arena, &compound, operands);
  budget_tick(arena->budget, collection_part_count(value) / 2);
  return value_is_known(value) ? elements_evaluate(arena, value) : value;
}

const Pure *bindings_property(Bindings *bindings, const Pure *literal, const Term *environment) {
  Arena *arena = bindings->arena;
  const Term a = bindings_collection(bindings, literal->a, environment);
  const Term b = bindings_argument(bindings, literal->b, environment);
  budget_tick(arena->budget, 2);
  const Pure *holds = elements_fold(arena, pure_property(arena, literal->property, a, b));
  return literal->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
}

bool bindings_close(Bindings *bindings, Var var) {
  return bindings_equate_collections(bindings, term_var(var), collection_empty(var_sort(var)));
}

bool bindings_extend(Bindings *bindings, Var *var, Term element) {
  Arena *arena = bindings->arena;
  const Container container = sort_container(var_sort(*var));
  const Sort element_sort = bindings_unknown(bindings, *var)->is_location ? SORT_LOC : SORT_INT;
  const Term whole = term_var(*var);
  element = term_is_none(element) ? bindings_fresh(bindings, element_sort)
                                  : bindings_value(bindings, element, NULL);
  const Term rest = bindings_fresh(bindings, sort_make(container, element_sort));
  *var = term_as_var(rest);
  return bindings_equate_collections(
      bindings, whole, collection_add(arena, collection_single(arena, container, element), rest));
}
