#include "analysis/values/domain.h"

#include "logic/property.h"

const Domain *domain_of(Sort sort) {
  switch (sort) {
  case SORT_LOC:
    break;
  case SORT_INT:
    return &integer_domain;
  case SORT_LOC_SET:
  case SORT_INT_SET:
  case SORT_LOC_BAG:
  case SORT_INT_BAG:
  case SORT_LOC_SEQUENCE:
  case SORT_INT_SEQUENCE:
    return &collection_domain;
  }
  return NULL;
}

bool equation_sort(const Pure *pure, Sort *sort) {
  if (pure->kind != PURE_EQ && !pure_equates_collections(pure))
    return false;
  *sort = term_sort(pure->a);
  return true;
}

Term value_add(Arena *arena, Term a, Term b) {
  return domain_of(term_sort(a))->add(arena, a, b);
}

Term value_solve(Arena *arena, const Pure *equation, Var unknown) {
  Sort sort = SORT_LOC;
  if (!equation_sort(equation, &sort) || sort != var_sort(unknown) || !domain_of(sort))
    return TERM_NONE;
  return domain_of(sort)->solve(arena, equation, unknown);
}

void values_generalise(Arena *arena, const Particular *particular, const Pure *need,
                       PureVec *general) {
  collection_domain.generalise(arena, particular, need, general);
  integer_domain.generalise(arena, particular, need, general);
}

void add_candidate(Arena *arena, PureVec *candidates, const Pure *fact) {
  budget_tick(arena->budget, 1 + candidates->len / 4);
  for (uint32_t i = 0; i < candidates->len; i++)
    if (pure_equal(candidates->at[i], fact))
      return;
  if (fact->kind != PURE_TRUE && fact->kind != PURE_FALSE)
    VEC_PUSH(arena, *candidates, fact);
}

uint32_t atom_value_count(const Atom *atom) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < atom->arity; i++)
    count += term_sort(atom->args[i]) != SORT_LOC;
  return count;
}

bool scope_has_collections(const Scope *scope) {
  for (uint32_t i = 1; i < scope->count; i++)
    if (sort_is_collection(scope->variables[i].sort))
      return true;
  return false;
}

bool mentions_collection(const Pure *pure) {
  if (pure_is_quantifier(pure))
    return mentions_collection(pure->body);
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (mentions_collection(pure->parts[i]))
      return true;
  return pure_is_property(pure);
}

static const Pure *conjuncts_by_contents(Arena *arena, const Pure *pure, bool wanted) {
  PureVec kept = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (mentions_collection(pure_conjunct(pure, i)) == wanted)
      VEC_PUSH(arena, kept, pure_conjunct(pure, i));
  return pure_all(arena, kept.at, kept.len);
}

const Pure *with_collections(Arena *arena, const Pure *pure) {
  return conjuncts_by_contents(arena, pure, true);
}

const Pure *without_collections(Arena *arena, const Pure *pure) {
  return mentions_collection(pure) ? conjuncts_by_contents(arena, pure, false) : pure;
}
