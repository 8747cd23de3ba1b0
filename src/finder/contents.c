#include "finder/contents.h"

#include "logic/property.h"

Var contents_oldest_open(const Bindings *bindings) {
  Var oldest = VAR_NONE;
  budget_tick(bindings->arena->budget,
              bindings->collections ? bindings->collections->count / 4 : 0);
  for (const CollectionUnknown *at = bindings->collections; at; at = at->older)
    if (term_is_none(bindings_unknown(bindings, at->var)->value))
      oldest = at->var;
  return oldest;
}

Term contents_required_element(const Bindings *bindings, Var collection) {
  if (sort_container(var_sort(collection)) == CONTAINER_SEQUENCE)
    return TERM_NONE;
  for (const Watch *at = bindings_unknown(bindings, collection)->watches; at; at = at->older) {
    const Pure *fact = at->constraint->pure;
    if (fact && fact->kind == PURE_HOLDS && fact->property == PROPERTY_MEMBER &&
        term_as_var(fact->a) == collection)
      return fact->b;
  }
  return TERM_NONE;
}

bool contents_grow(Bindings *bindings, Var *collection, Term element) {
  Arena *arena = bindings->arena;
  if (term_is_none(element))
    element = bindings_fresh(
        bindings, bindings_unknown(bindings, *collection)->is_location ? SORT_LOC : SORT_INT);
  return bindings_extend(bindings, collection, element) &&
         (sort_container(var_sort(*collection)) != CONTAINER_SET ||
          bindings_require(
              bindings, pure_not(arena, pure_member(arena, element, term_var(*collection))), NULL));
}

static bool equates_listed_bags(const Pure *fact) {
  return fact && pure_equates_collections(fact) &&
         sort_container(term_sort(fact->a)) == CONTAINER_BAG && collection_is_explicit(fact->a) &&
         collection_is_explicit(fact->b);
}

// Makes the first element of one bag equal to some element of the other.
static bool pair_first_element(Bindings *bindings, const Pure *equation) {
  const Term first = part_element(collection_part(equation->a, 0));
  const BindingsMark mark = bindings_mark(bindings);
  for (uint32_t i = 0; i < collection_part_count(equation->b); i++) {
    if (bindings_equate(bindings, first, part_element(collection_part(equation->b, i))))
      return true;
    bindings_undo(bindings, &mark);
  }
  return false;
}

bool contents_pair_bags(Bindings *bindings) {
  bool paired = false;
  for (const Constraint *at = bindings->newest; at;) {
    budget_tick(bindings->arena->budget, 1);
    if (!equates_listed_bags(at->pure)) {
      at = at->older;
      continue;
    }
    // An equation that only waits changes nothing, and would be tried for ever.
    if (!pair_first_element(bindings, at->pure) || at->pure)
      return false;
    paired = true;
    at = bindings->newest;
  }
  return paired;
}
