// Turns a nested disjunction into a call. Variables are numbered in the order of their occurrence,
// so that disjunctions which differ only in their variables have one predicate, and match.
#include "syntax/spatial_tree.h"

typedef struct Renaming {
  Lowering *lowering;
  VarVec order; // the variables, by their new indices from 1
} Renaming;

static Term *image_of(const Renaming *renaming, Var var) {
  return &renaming->lowering->images.at[var_index(var)];
}

static bool rename_variable(void *argument, Var var) {
  Renaming *renaming = argument;
  if (!term_is_none(*image_of(renaming, var)))
    return false;
  VEC_PUSH(renaming->lowering->context->scratch, renaming->order, var);
  *image_of(renaming, var) = term_var(var_make(renaming->order.len, var_sort(var)));
  return false;
}

static void rename_free(Renaming *renaming, HeapVec cases) {
  for (const Heap *heap = cases.at; heap < cases.at + cases.len; heap++)
    for (uint32_t i = 0; i < heap->atom_count; i++)
      atom_some_var(&heap->atoms[i], rename_variable, renaming);
  for (uint32_t i = 0; i < cases.len; i++)
    pure_some_var(cases.at[i].pure, rename_variable, renaming);
}

static void set_bound_images(const Renaming *renaming, HeapVec cases, Term image) {
  for (const Heap *heap = cases.at; heap < cases.at + cases.len; heap++)
    for (uint32_t i = 0; i < heap->bound_count; i++)
      *image_of(renaming, heap->bound[i]) = image;
}

// Gives the number of parameters.
static uint32_t rename_all(Renaming *renaming, HeapVec cases) {
  set_bound_images(renaming, cases, term_int(0)); // so that they are passed over at first
  rename_free(renaming, cases);
  set_bound_images(renaming, cases, TERM_NONE);
  const uint32_t arity = renaming->order.len;
  for (const Heap *heap = cases.at; heap < cases.at + cases.len; heap++)
    for (uint32_t i = 0; i < heap->bound_count; i++)
      rename_variable(renaming, heap->bound[i]);
  return arity;
}

// The cases without atoms come first, whichever way round they were written.
static HeapVec empty_cases_first(Arena *arena, HeapVec cases) {
  HeapVec sorted = {0};
  for (int with_atoms = 0; with_atoms < 2; with_atoms++)
    for (uint32_t i = 0; i < cases.len; i++)
      if ((cases.at[i].atom_count > 0) == with_atoms)
        VEC_PUSH(arena, sorted, cases.at[i]);
  return sorted;
}

const Atom *disjunction_call(Lowering *lowering, HeapVec cases) {
  Arena *scratch = lowering->context->scratch;
  cases = empty_cases_first(scratch, cases);
  VEC_RESERVE(scratch, lowering->images, lowering->slots.len);
  Renaming renaming = {.lowering = lowering};
  const uint32_t arity = rename_all(&renaming, cases);
  const Subst subst = {.images = lowering->images.at, .count = lowering->slots.len};
  for (uint32_t i = 0; i < cases.len; i++)
    cases.at[i] = heap_substitute(scratch, &cases.at[i], &subst);

  Variable *variables = ARENA_ARRAY(scratch, Variable, renaming.order.len + 1);
  Term *args = ARENA_ARRAY(lowering->arena, Term, arity);
  for (uint32_t i = 0; i < renaming.order.len; i++) {
    const Var var = renaming.order.at[i];
    Slot *slot = &lowering->slots.at[var_index(var)];
    variables[i + 1] = slot->variable;
    *image_of(&renaming, var) = TERM_NONE;
    if (i < arity)
      args[i] = term_var(var);
    else
      slot->last_heap = 0; // no heap of the outer formula binds it
  }
  const Predicate predicate = {
      NULL, arity, cases.len, cases.at, {renaming.order.len + 1, variables}};
  const Atom call = {.symbol =
                         context_share_nameless(lowering->context, &predicate, lowering->defines),
                     .arity = arity,
                     .args = args,
                     .without = args};
  return arena_copy(scratch, &call, sizeof call);
}
