#include "analysis/values/sizes.h"

#include "analysis/values/domain.h"
#include "logic/property.h"
#include "pure/native/eliminate.h"

static const Pure *has_size(Arena *arena, Size size, Term value) {
  return pure_property(arena, PROPERTY_SIZE, term_var(size.collection), value);
}

const Pure *sizes_defined(Arena *arena, const SizeVec *sizes) {
  PureVec all = {0};
  for (uint32_t i = 0; i < sizes->len; i++)
    VEC_PUSH(arena, all, has_size(arena, sizes->at[i], term_var(sizes->at[i].var)));
  return pure_all(arena, all.at, all.len);
}

static SizeVec sizes_in(Arena *arena, const SizeVec *sizes, const Pure *pure) {
  SizeVec found = {0};
  for (uint32_t i = 0; i < sizes->len; i++)
    if (pure_mentions(pure, sizes->at[i].var))
      VEC_PUSH(arena, found, sizes->at[i]);
  return found;
}

// Where an equation gives the size in terms of other integers, they take its place.
static const Pure *substitute_size(Arena *arena, const SizeVec *sizes, Size size,
                                   const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Term value = value_solve(arena, pure_conjunct(pure, i), size.var);
    if (term_is_none(value) || sizes_in(arena, sizes, pure_conjunct(pure, i)).len > 1)
      continue;
    const Subst subst = {.images = &value, .first = var_index(size.var), .count = 1};
    return pure_and(arena, has_size(arena, size, value), pure_substitute(arena, pure, &subst));
  }
  return pure;
}

const Pure *has_size_at_least(Arena *arena, Term collection, Term size) {
  // The solver need not measure a collection to know that it has an element.
  if (term_equal(size, term_int(1)))
    return pure_ne(arena, collection, collection_empty(term_sort(collection)));
  return pure_property(arena, PROPERTY_SIZE_AT_LEAST, collection, size);
}

static const Pure *restated_bound(Arena *arena, Size size, Term bounded) {
  const Term limit = term_solve(arena, bounded, size.var), whole = term_var(size.collection);
  if (num_sign(term_coefficient(bounded, size.var)) > 0)
    return has_size_at_least(arena, whole, limit);
  return pure_not(arena, has_size_at_least(arena, whole, term_add(arena, limit, term_int(1))));
}

static const Pure *restated(Arena *arena, const SizeVec *sizes, const Pure *fact) {
  const SizeVec found = sizes_in(arena, sizes, fact);
  if (found.len == 0)
    return fact;
  if (found.len == 1 && fact->kind == PURE_GE &&
      num_is_unit(term_coefficient(fact->a, found.at->var)))
    return restated_bound(arena, *found.at, fact->a);
  VarVec vars = {0};
  for (uint32_t i = 0; i < found.len; i++)
    VEC_PUSH(arena, vars, found.at[i].var);
  return pure_project(arena, vars.at, vars.len,
                      pure_and(arena, sizes_defined(arena, &found), fact));
}

const Pure *sizes_restated(Arena *arena, const SizeVec *sizes, const Pure *pure) {
  if (sizes->len == 0)
    return pure;
  for (uint32_t i = 0; i < sizes->len; i++)
    pure = substitute_size(arena, sizes, sizes->at[i], pure);
  PureVec all = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    VEC_PUSH(arena, all, restated(arena, sizes, pure_conjunct(pure, i)));
  return pure_all(arena, all.at, all.len);
}
