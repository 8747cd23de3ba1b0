#include "logic/heap.h"

// Substitutes in each term, or copies it when there is no substitution.
static const Term *map_terms(Arena *arena, const Term *terms, uint32_t count, const Subst *subst) {
  Term *mapped = arena_alloc(arena, count * sizeof *mapped);
  for (uint32_t i = 0; i < count; i++)
    mapped[i] = subst ? term_substitute(arena, terms[i], subst) : term_copy(arena, terms[i]);
  return mapped;
}

static Atom map_atom(Arena *arena, const Atom *atom, const Subst *subst) {
  budget_tick(arena->budget, 1 + atom->arity / 4);
  Atom mapped = *atom;
  mapped.args = map_terms(arena, atom->args, atom->arity, subst);
  mapped.without = map_terms(arena, atom->without, atom->without_count, subst);
  return mapped;
}

static Heap map_heap(Arena *arena, const Heap *heap, const Subst *subst) {
  Var *bound = arena_copy(arena, heap->bound, heap->bound_count * sizeof *bound);
  for (uint32_t i = 0; subst && i < heap->bound_count; i++)
    bound[i] = term_as_var(term_substitute(arena, term_var(bound[i]), subst));
  Atom *atoms = arena_alloc(arena, heap->atom_count * sizeof *atoms);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    atoms[i] = map_atom(arena, &heap->atoms[i], subst);
  Heap mapped = *heap;
  mapped.bound = bound;
  mapped.atoms = atoms;
  mapped.pure = subst ? pure_substitute(arena, heap->pure, subst) : pure_copy(arena, heap->pure);
  return mapped;
}

Atom atom_substitute(Arena *arena, const Atom *atom, const Subst *subst) {
  return map_atom(arena, atom, subst);
}

Heap heap_substitute(Arena *arena, const Heap *heap, const Subst *subst) {
  return map_heap(arena, heap, subst);
}

Heap heap_copy(Arena *arena, const Heap *heap) {
  return map_heap(arena, heap, NULL);
}

void atom_collect_vars(Arena *arena, const Atom *atom, VarVec *vars) {
  for (uint32_t i = 0; i < atom->arity; i++)
    term_collect_vars(arena, atom->args[i], vars);
  for (uint32_t i = 0; i < atom->without_count; i++)
    term_collect_vars(arena, atom->without[i], vars);
}

bool atom_some_var(const Atom *atom, bool (*test)(void *context, Var var), void *context) {
  for (uint32_t i = 0; i < atom->arity + atom->without_count; i++) {
    const Term term = i < atom->arity ? atom->args[i] : atom->without[i - atom->arity];
    for (uint32_t j = 0; j < term_size(term); j++)
      if (var_index(term_monomial(term, j).var) != 0 && test(context, term_monomial(term, j).var))
        return true;
  }
  return false;
}

static bool terms_mention(const Term *terms, uint32_t count, Var var) {
  for (uint32_t i = 0; i < count; i++)
    if (!num_is(term_coefficient(terms[i], var), 0))
      return true;
  return false;
}

bool heap_mentions(const Heap *heap, Var var) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (atom_mentions(&heap->atoms[i], var))
      return true;
  return pure_mentions(heap->pure, var);
}

bool atom_mentions(const Atom *atom, Var var) {
  return terms_mention(atom->args, atom->arity, var) ||
         terms_mention(atom->without, atom->without_count, var);
}

bool heap_binds(const Heap *heap, Var var) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    if (heap->bound[i] == var)
      return true;
  return false;
}

static const char *copy_name(Arena *arena, const char *name) {
  return name ? arena_string(arena, name, strlen(name)) : NULL;
}

Scope scope_copy(Arena *arena, const Scope *scope) {
  Variable *variables = ARENA_ARRAY(arena, Variable, scope->count);
  for (uint32_t i = 1; i < scope->count; i++) {
    const Variable *original = &scope->variables[i];
    variables[i] = (Variable){copy_name(arena, original->name), copy_name(arena, original->type),
                              original->sort};
  }
  return (Scope){scope->count, variables};
}

Entailment entailment_copy(Arena *arena, const Entailment *entailment) {
  Heap *right = ARENA_ARRAY(arena, Heap, entailment->right_count);
  for (uint32_t i = 0; i < entailment->right_count; i++)
    right[i] = heap_copy(arena, &entailment->right[i]);
  return (Entailment){heap_copy(arena, &entailment->left), entailment->right_count, right,
                      scope_copy(arena, &entailment->scope)};
}

static bool terms_equal(const Term *a, const Term *b, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (!term_equal(a[i], b[i]))
      return false;
  return true;
}

bool atom_equal(const Atom *a, const Atom *b) {
  return atom_same_symbol(a, b) && a->arity == b->arity && a->without_count == b->without_count &&
         terms_equal(a->args, b->args, a->arity) &&
         terms_equal(a->without, b->without, a->without_count);
}

bool heap_equal(const Heap *a, const Heap *b) {
  if (a->bound_count != b->bound_count || a->atom_count != b->atom_count || a->open != b->open)
    return false;
  for (uint32_t i = 0; i < a->bound_count; i++)
    if (a->bound[i] != b->bound[i])
      return false;
  for (uint32_t i = 0; i < a->atom_count; i++)
    if (!atom_equal(&a->atoms[i], &b->atoms[i]))
      return false;
  return pure_equal(a->pure, b->pure);
}

bool entailment_equal(const Entailment *a, const Entailment *b) {
  if (a->right_count != b->right_count || !heap_equal(&a->left, &b->left))
    return false;
  for (uint32_t i = 0; i < a->right_count; i++)
    if (!heap_equal(&a->right[i], &b->right[i]))
      return false;
  return true;
}

Heap heap_star(Arena *arena, const Heap *a, const Heap *b) {
  const uint32_t bound_count = a->bound_count + b->bound_count;
  const uint32_t atom_count = a->atom_count + b->atom_count;
  Var *bound = ARENA_ARRAY(arena, Var, bound_count);
  Atom *atoms = ARENA_ARRAY(arena, Atom, atom_count);
  for (uint32_t i = 0; i < bound_count; i++)
    bound[i] = i < a->bound_count ? a->bound[i] : b->bound[i - a->bound_count];
  for (uint32_t i = 0; i < atom_count; i++)
    atoms[i] = i < a->atom_count ? a->atoms[i] : b->atoms[i - a->atom_count];
  return (Heap){bound_count,       atom_count, bound, atoms, pure_and(arena, a->pure, b->pure),
                a->open || b->open};
}

Heap heap_at_witnesses(Arena *arena, const Heap *heap, const Term *witnesses) {
  Heap goal = *heap;
  uint32_t first = UINT32_MAX, end = 0;
  for (uint32_t i = 0; i < goal.bound_count; i++) {
    const uint32_t index = var_index(goal.bound[i]);
    first = index < first ? index : first;
    end = index >= end ? index + 1 : end;
  }
  if (goal.bound_count == 0)
    return goal;
  Term *images = ARENA_ARRAY(arena, Term, end - first);
  for (uint32_t i = 0; i < goal.bound_count; i++)
    images[var_index(goal.bound[i]) - first] = witnesses[i];
  goal.bound_count = 0;
  return heap_substitute(arena, &goal,
                         &(Subst){.images = images, .first = first, .count = end - first});
}
