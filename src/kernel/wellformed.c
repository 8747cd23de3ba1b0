#include "kernel/wellformed.h"

typedef struct Binder {
  const Pure *quantifier;
  const struct Binder *outer;
} Binder;

static bool check_var(Var var, const Vocabulary *vocabulary, const Binder *binder) {
  if (var_index(var) < FIRST_BOUND_INDEX)
    return var_index(var) == 0 || vocabulary->variable(vocabulary->context, var);
  for (; binder; binder = binder->outer) {
    const uint32_t slot = var_index(var) - var_index(binder->quantifier->bound[0]);
    if (slot < binder->quantifier->count)
      return binder->quantifier->bound[slot] == var;
  }
  return false;
}

static bool is_set_or_bag(Sort sort) {
  return sort_container(sort) == CONTAINER_SET || sort_container(sort) == CONTAINER_BAG;
}

static bool is_collection_like(Term term, Sort like) {
  return sort_is_collection(term_sort(term)) && sort_element(term_sort(term)) == sort_element(like);
}

static bool operand_fits(const Compound *compound, uint32_t i) {
  const Sort sort = compound->sort, given = term_sort(compound->operands[i]);
  switch (compound->op) {
  case OPERATOR_SUM:
    return given == sort;
  case OPERATOR_SINGLE:
    return given == sort_element(sort);
  case OPERATOR_REVERSE:
  case OPERATOR_AT:
    return sort_container(sort) == CONTAINER_SEQUENCE && given == (i == 0 ? sort : SORT_INT);
  case OPERATOR_CONVERT:
    return is_set_or_bag(sort) && is_collection_like(compound->operands[i], sort);
  case OPERATOR_DIFFERENCE:
  case OPERATOR_INTERSECTION:
    return is_set_or_bag(sort) && given == sort;
  }
  return false;
}

static bool property_fits(const Pure *pure) {
  const Sort a = term_sort(pure->a), b = term_sort(pure->b);
  switch (pure->property) {
  case PROPERTY_EQUAL:
    return a == b;
  case PROPERTY_MEMBER:
    return b == sort_element(a);
  case PROPERTY_SUBSET:
    return a == b && is_set_or_bag(a);
  case PROPERTY_DISJOINT:
    return is_collection_like(pure->b, a);
  case PROPERTY_SORTED:
    return a == SORT_INT_SEQUENCE;
  case PROPERTY_DISTINCT:
    return true;
  case PROPERTY_SIZE:
  case PROPERTY_SIZE_AT_LEAST:
    return b == SORT_INT;
  }
  return false;
}

static bool check_term(Term term, Sort sort, const Vocabulary *vocabulary, const Binder *binder) {
  if (term_is_none(term) || term_sort(term) != sort)
    return false;
  if (term_is_compound(term)) {
    const Compound *compound = term_compound(term);
    for (uint32_t i = 0; i < compound->count; i++)
      if (!operand_fits(compound, i) ||
          !check_term(compound->operands[i], term_sort(compound->operands[i]), vocabulary, binder))
        return false;
    return sort_is_collection(sort);
  }
  if (sort != SORT_INT && term_as_var(term) == VAR_NONE)
    return false;
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Var var = term_monomial(term, i).var;
    if (var_sort(var) != sort || !check_var(var, vocabulary, binder))
      return false;
  }
  return true;
}

// The sort to demand of a term that must be a location or an integer.
static Sort scalar_sort(Term term) {
  return sort_element(term_sort(term));
}

static bool check_pure(const Pure *pure, const Vocabulary *vocabulary, const Binder *binder) {
  switch (pure->kind) {
  case PURE_TRUE:
  case PURE_FALSE:
    return true;
  case PURE_EQ:
  case PURE_NE:
    return check_term(pure->a, scalar_sort(pure->a), vocabulary, binder) &&
           check_term(pure->b, scalar_sort(pure->a), vocabulary, binder);
  case PURE_HOLDS:
  case PURE_FAILS:
    return sort_is_collection(term_sort(pure->a)) && property_fits(pure) &&
           check_term(pure->a, term_sort(pure->a), vocabulary, binder) &&
           check_term(pure->b, term_sort(pure->b), vocabulary, binder);
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    return vocabulary->region && vocabulary->region(vocabulary->context, pure->region) &&
           check_term(pure->a, scalar_sort(pure->a), vocabulary, binder);
  case PURE_AND:
  case PURE_OR:
    for (uint32_t i = 0; i < pure->count; i++)
      if (!check_pure(pure->parts[i], vocabulary, binder))
        return false;
    return true;
  case PURE_EXISTS:
  case PURE_FORALL:
    return check_pure(pure->body, vocabulary, &(Binder){pure, binder});
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
  case PURE_GE:
    return check_term(pure->a, SORT_INT, vocabulary, binder);
  }
  return false;
}

bool term_is_well_formed(Term term, Sort sort, const Vocabulary *vocabulary) {
  return check_term(term, sort, vocabulary, NULL);
}

bool pure_is_well_formed(const Pure *pure, const Vocabulary *vocabulary) {
  return pure && check_pure(pure, vocabulary, NULL);
}

static bool check_atom(const Definitions *definitions, const Atom *atom,
                       const Vocabulary *vocabulary) {
  if (atom->symbol >= (atom->is_cell ? definitions->records.len : definitions->predicates.len))
    return false;
  const Record *record = atom->is_cell ? &definitions->records.at[atom->symbol] : NULL;
  const Predicate *predicate = atom->is_cell ? NULL : &definitions->predicates.at[atom->symbol];
  if (atom->arity != (atom->is_cell ? record->field_count + 1 : predicate->arity))
    return false;
  for (uint32_t i = 0; i < atom->arity; i++) {
    const Variable *slot = !atom->is_cell ? &predicate->scope.variables[i + 1]
                           : i == 0       ? &record->address
                                          : &record->fields[i - 1];
    if (!term_is_well_formed(atom->args[i], slot->sort, vocabulary))
      return false;
  }
  for (uint32_t i = 0; i < atom->without_count; i++)
    if (!term_is_well_formed(atom->without[i], scalar_sort(atom->without[i]), vocabulary))
      return false;
  return true;
}

// A variable that any heap binds may occur only in the heaps that bind it.
typedef enum Role { ROLE_FREE, ROLE_HIDDEN, ROLE_BOUND_HERE } Role;

typedef struct Roles {
  const Scope *scope;
  Role *of;
} Roles;

static bool in_scope(const Scope *scope, Var var) {
  return var_index(var) > 0 && var_index(var) < scope->count &&
         scope_var(scope, var_index(var)) == var;
}

static bool is_visible(const void *context, Var var) {
  const Roles *roles = context;
  return in_scope(roles->scope, var) && roles->of[var_index(var)] != ROLE_HIDDEN;
}

static bool cast_bound(Roles *roles, const Heap *heap, uint32_t first_index, Role role) {
  for (uint32_t i = 0; i < heap->bound_count; i++) {
    if (!in_scope(roles->scope, heap->bound[i]) || var_index(heap->bound[i]) < first_index)
      return false;
    roles->of[var_index(heap->bound[i])] = role;
  }
  return true;
}

static bool check_heap(const Definitions *definitions, const Heap *heap, Roles *roles) {
  const Vocabulary vocabulary = {is_visible, NULL, roles};
  bool good = cast_bound(roles, heap, 1, ROLE_BOUND_HERE);
  for (uint32_t i = 0; good && i < heap->atom_count; i++)
    good = check_atom(definitions, &heap->atoms[i], &vocabulary);
  return good && pure_is_well_formed(heap->pure, &vocabulary) &&
         cast_bound(roles, heap, 1, ROLE_HIDDEN);
}

bool predicate_is_well_formed(Arena *arena, const Definitions *definitions,
                              const Predicate *predicate) {
  const ArenaMark mark = arena_mark(arena);
  Roles roles = {&predicate->scope, ARENA_ARRAY(arena, Role, predicate->scope.count)};
  for (uint32_t i = predicate->arity + 1; i < predicate->scope.count; i++)
    roles.of[i] = ROLE_HIDDEN;
  bool good = predicate->arity < predicate->scope.count;
  for (const Heap *c = predicate->cases; good && c < predicate->cases + predicate->case_count; c++)
    good = !c->open && cast_bound(&roles, c, predicate->arity + 1, ROLE_HIDDEN) &&
           check_heap(definitions, c, &roles);
  arena_release(arena, mark);
  return good;
}

bool entailment_is_well_formed(Arena *arena, const Definitions *definitions,
                               const Entailment *entailment) {
  const ArenaMark mark = arena_mark(arena);
  const Heap *left = &entailment->left;
  Roles roles = {&entailment->scope, ARENA_ARRAY(arena, Role, entailment->scope.count)};
  bool good = entailment->scope.count > 0 && !left->open;
  for (uint32_t i = 0; good && i < entailment->right_count; i++)
    good = cast_bound(&roles, &entailment->right[i], 1, ROLE_HIDDEN);
  for (uint32_t i = 0; good && i < left->bound_count; i++)
    good = is_visible(&roles, left->bound[i]);
  good = good && check_heap(definitions, left, &roles);
  for (uint32_t i = 0; good && i < entailment->right_count; i++)
    good = check_heap(definitions, &entailment->right[i], &roles);
  arena_release(arena, mark);
  return good;
}
