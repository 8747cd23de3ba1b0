#include "syntax/spatial_tree.h"

#include <stdlib.h>

// One heap of a tree, as it is gathered.
typedef struct Gathered {
  Lowering *lowering;
  VEC(const Atom *) atoms;
  PureVec pures;
  VarVec bound;
  bool open;
  uint32_t first_slot, disjunct;
  uint64_t size;
} Gathered;

// The part of a disjunction that gives its heap of that number.
static const Tree *part_with(const Tree *tree, uint32_t number) {
  uint32_t low = 0, high = tree->count;
  while (high - low > 1) {
    const uint32_t middle = (low + high) / 2;
    *(tree->parts[middle].first <= number ? &low : &high) = middle;
  }
  return &tree->parts[low];
}

// The number chooses a disjunct in each part of a separation, as the digits of a numeral do.
static void gather(Gathered *gathered, const Tree *tree, uint32_t number) {
  Arena *scratch = gathered->lowering->context->scratch;
  gathered->size++;
  if (tree->disjunct)
    gathered->disjunct = tree->disjunct - 1;
  if (tree->kind == TREE_PURE) {
    VEC_PUSH(scratch, gathered->pures, tree->pure);
  } else if (tree->kind == TREE_ANY) {
    gathered->open = true;
  } else if (tree->kind == TREE_ATOM) {
    VEC_PUSH(scratch, gathered->atoms, tree->atom);
  } else if (tree->kind == TREE_OR) {
    const Tree *part = part_with(tree, number);
    gather(gathered, part, number - part->first);
  } else {
    uint32_t weight = tree->heaps;
    for (uint32_t i = 0; i < tree->count; i++) {
      const uint32_t heaps = tree->parts[i].heaps;
      weight /= heaps;
      gather(gathered, &tree->parts[i], heaps == 1 ? 0 : number / weight % heaps);
    }
  }
}

static bool note_variable(void *argument, Var var) {
  Gathered *gathered = argument;
  Lowering *lowering = gathered->lowering;
  Slot *slot = &lowering->slots.at[var_index(var)];
  gathered->size++;
  const bool is_own =
      !gathered->first_slot || (var_index(var) >= gathered->first_slot && !slot->shared);
  if (slot->existential && is_own && slot->last_heap != lowering->heap_count) {
    slot->last_heap = lowering->heap_count;
    VEC_PUSH(lowering->context->scratch, gathered->bound, var);
  }
  return false;
}

static int compare_vars(const void *a, const void *b) {
  return (*(const Var *)a > *(const Var *)b) - (*(const Var *)a < *(const Var *)b);
}

// Those of the common auxiliaries that the heap binds. Their definitions bring in no bound
// variable.
static void define_common(Gathered *gathered) {
  Lowering *lowering = gathered->lowering;
  budget_tick(lowering->context->budget, lowering->common.len / 16);
  for (uint32_t i = 0; i < lowering->common.len; i++) {
    const Auxiliary *common = &lowering->common.at[i];
    if (lowering->slots.at[var_index(common->var)].last_heap == lowering->heap_count)
      VEC_PUSH(lowering->context->scratch, gathered->pures,
               auxiliary_definition(lowering->arena, common));
  }
}

static Heap build_heap(Gathered *gathered) {
  Arena *arena = gathered->lowering->arena;
  gathered->lowering->heap_count++;
  Atom *atoms = arena_alloc(arena, gathered->atoms.len * sizeof *atoms);
  for (uint32_t i = 0; i < gathered->atoms.len; i++) {
    atoms[i] = *gathered->atoms.at[i];
    atom_some_var(&atoms[i], note_variable, gathered);
  }
  define_common(gathered);
  const Pure *pure = pure_all(arena, gathered->pures.at, gathered->pures.len);
  pure_some_var(pure, note_variable, gathered);
  Var *bound = arena_copy(arena, gathered->bound.at, gathered->bound.len * sizeof *bound);
  if (gathered->bound.len > 1)
    qsort(bound, gathered->bound.len, sizeof *bound, compare_vars);
  return (Heap){gathered->bound.len, gathered->atoms.len, bound, atoms, pure, gathered->open};
}

void tree_multiply_out(Lowering *lowering, const Node *node, const Tree *tree, uint32_t first_slot,
                       HeapVec *heaps, IndexVec *disjuncts) {
  Gathered gathered = {.lowering = lowering, .first_slot = first_slot};
  for (uint32_t number = 0; number < tree->heaps; number++) {
    gathered.atoms.len = gathered.pures.len = gathered.bound.len = 0;
    gathered.open = false;
    gathered.size = 0;
    gather(&gathered, tree, number);
    const Heap heap = build_heap(&gathered);
    VEC_PUSH(lowering->context->scratch, *heaps, heap);
    if (disjuncts)
      VEC_PUSH(lowering->context->scratch, *disjuncts, gathered.disjunct);
    budget_tick(lowering->context->budget, gathered.size / 4);
    if (node && number > 0)
      lower_grow(lowering, node, gathered.size / 4);
  }
}
