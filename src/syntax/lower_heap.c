// Spatial formulas: first a tree of separations and disjunctions, then the heaps it stands for.
#include "syntax/lower.h"

#include <stdlib.h>

typedef enum ShapeKind {
  SHAPE_PURE, // on the empty heap
  SHAPE_ANY,  // any heap
  SHAPE_ATOM,
  SHAPE_STAR,
  SHAPE_OR,
} ShapeKind;

typedef struct Shape Shape;
struct Shape {
  ShapeKind kind;
  uint32_t count;
  uint32_t heaps; // how many it multiplies out to
  uint32_t first; // in a disjunction, how many heaps the parts before this one give
  union {
    const Pure *pure;
    const Atom *atom;
    const Shape *parts;
  };
};

static Shape pure_shape(const Pure *pure) {
  return (Shape){.kind = SHAPE_PURE, .heaps = pure->kind != PURE_FALSE, .pure = pure};
}

static Shape *new_parts(Lowering *lowering, uint32_t count) {
  return arena_alloc(lowering->context->scratch, count * sizeof(Shape));
}

static Shape combine(Lowering *lowering, const Node *node, ShapeKind kind, Shape *parts,
                     uint32_t count) {
  uint64_t heaps = kind == SHAPE_STAR;
  for (uint32_t i = 0; i < count; i++) {
    parts[i].first = (uint32_t)heaps;
    heaps = kind == SHAPE_STAR ? heaps * parts[i].heaps : heaps + parts[i].heaps;
    if (heaps > MAX_DISJUNCTS)
      refuse(lowering->context, node->offset,
             "the formula multiplies out to more than %d disjuncts, which is the limit; "
             "a predicate for each disjunction avoids that",
             MAX_DISJUNCTS);
  }
  return (Shape){.kind = kind, .count = count, .heaps = (uint32_t)heaps, .parts = parts};
}

static Shape constrain(Lowering *lowering, const Pure *pure, Shape shape) {
  if (pure->kind == PURE_TRUE)
    return shape;
  Shape *parts = new_parts(lowering, 2);
  parts[0] = pure_shape(pure);
  parts[1] = shape;
  return (Shape){
      .kind = SHAPE_STAR, .count = 2, .heaps = parts[0].heaps * shape.heaps, .parts = parts};
}

// The heap on which `true` holds.
static Shape truth(const Lowering *lowering) {
  return lowering->any_heap ? (Shape){.kind = SHAPE_ANY, .heaps = 1} : pure_shape(pure_bool(true));
}

static Atom *lower_atom(Lowering *lowering, Node *node) {
  if (node->kind == NODE_WITHOUT) {
    Atom *atom = lower_atom(lowering, node->operands[0]);
    Term *without = arena_alloc(lowering->arena, node->count * sizeof *without);
    for (uint32_t i = 1; i < node->count; i++)
      without[atom->without_count++] = lower_term(lowering, node->operands[i]);
    atom->without = without;
    return atom;
  }
  const bool is_cell = node->kind == NODE_CELL;
  const uint32_t arity = node->count + (is_cell ? 0 : node->callee->captured.len);
  Term *args = arena_alloc(lowering->arena, arity * sizeof *args);
  for (uint32_t i = 0; i < arity; i++) {
    Node *operand =
        i < node->count ? node->operands[i] : node->callee->captured.at[i - node->count];
    // Cells are compared by value, so a Bool in one must be 0 or 1. A predicate only tests it.
    args[i] = !is_cell && operand->kind == NODE_VARIABLE ? operand->value
                                                         : lower_argument(lowering, operand);
  }
  Atom *atom = arena_alloc(lowering->context->scratch, sizeof *atom);
  *atom = (Atom){.is_cell = is_cell,
                 .symbol = is_cell ? node->record : node->callee->predicate,
                 .arity = arity,
                 .args = args,
                 .without = args};
  return atom;
}

// In SMT-LIB the helpers of `ite` and `div` belong to the frame around the atom.
static Shape atom_shape(Lowering *lowering, Node *node) {
  if (!lowering->songbird && !(node->holds & HAS_AUXILIARY))
    return (Shape){.kind = SHAPE_ATOM, .heaps = 1, .atom = lower_atom(lowering, node)};
  const Frame outer = lower_enter_atom(lowering, BINDER_HEAP);
  Shape shape = {.kind = SHAPE_ATOM, .heaps = 1, .atom = lower_atom(lowering, node)};
  shape = constrain(lowering, lower_definitions(lowering), shape);
  lowering->frame = outer;
  return shape;
}

static Shape lower_shape(Lowering *lowering, Node *node, bool positive);

static Shape lower_parts(Lowering *lowering, Node *node, bool positive, ShapeKind kind) {
  Shape *parts = new_parts(lowering, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = lower_shape(lowering, node->operands[i], positive);
  return combine(lowering, node, kind, parts, node->count);
}

// The pure conjuncts hold on whatever heap the one spatial conjunct describes.
static Shape lower_conjunction(Lowering *lowering, Node *node, bool positive) {
  Shape *parts = new_parts(lowering, node->count);
  bool spatial = false;
  for (uint32_t i = 0; i < node->count; i++) {
    Node *operand = node->operands[i];
    if (spatial && node_is_spatial(operand))
      refuse_construct(lowering->context, node->offset, "`and` of two spatial formulas");
    spatial |= node_is_spatial(operand);
    parts[i] = node_is_spatial(operand) ? lower_shape(lowering, operand, positive)
                                        : pure_shape(lower_constraint(lowering, operand, positive));
  }
  return combine(lowering, node, SHAPE_STAR, parts, node->count);
}

static Shape lower_branches(Lowering *lowering, Node *node, bool positive) {
  Shape *parts = new_parts(lowering, 2);
  for (uint32_t i = 0; i < 2; i++) {
    const Pure *guard = lower_pure(lowering, node->operands[0], i == 0);
    parts[i] = constrain(lowering, guard, lower_shape(lowering, node->operands[1 + i], positive));
  }
  return combine(lowering, node, SHAPE_OR, parts, 2);
}

static Shape lower_existential(Lowering *lowering, Node *node, bool positive) {
  if ((node->kind == NODE_EXISTS) != positive)
    refuse_construct(lowering->context, node->offset,
                     "a universal quantifier (forall) over a spatial formula");
  const Frame outer = lower_enter(lowering, node, BINDER_HEAP);
  Shape shape = lower_shape(lowering, node->operands[node->count - 1], positive);
  shape = constrain(lowering, lower_definitions(lowering), shape);
  lowering->frame = outer;
  return shape;
}

static Shape lower_shape(Lowering *lowering, Node *node, bool positive) {
  if (!node_is_spatial(node))
    return constrain(lowering, lower_constraint(lowering, node, positive), truth(lowering));
  lower_visit(lowering, node);
  switch (node->kind) {
  case NODE_NOT:
    return lower_shape(lowering, node->operands[0], !positive);
  case NODE_AND:
  case NODE_OR:
    return (node->kind == NODE_AND) == positive ? lower_conjunction(lowering, node, positive)
                                                : lower_parts(lowering, node, positive, SHAPE_OR);
  case NODE_ITE:
    return lower_branches(lowering, node, positive);
  case NODE_EXISTS:
  case NODE_FORALL:
    return lower_existential(lowering, node, positive);
  case NODE_EMP:
  case NODE_SEP:
  case NODE_CELL:
  case NODE_CALL:
  case NODE_WITHOUT:
    break;
  default: // an equation that holds a spatial formula, which this refuses
    return pure_shape(lower_pure(lowering, node, positive));
  }
  if (!positive)
    refuse_construct(lowering->context, node->offset,
                     "the negation (not, =>) of a spatial formula inside another formula");
  if (node->kind == NODE_EMP)
    return pure_shape(pure_bool(true));
  if (node->kind == NODE_SEP)
    return lower_parts(lowering, node, true, SHAPE_STAR);
  return atom_shape(lowering, node);
}

// One heap of a shape, as it is gathered.
typedef struct Gathered {
  Lowering *lowering;
  VEC(const Atom *) atoms;
  PureVec pures;
  VarVec bound;
  bool open;
  uint64_t size;
} Gathered;

// The part of a disjunction that gives its heap of that number.
static const Shape *disjunct(const Shape *shape, uint32_t number) {
  uint32_t low = 0, high = shape->count;
  while (high - low > 1) {
    const uint32_t middle = (low + high) / 2;
    *(shape->parts[middle].first <= number ? &low : &high) = middle;
  }
  return &shape->parts[low];
}

// The number chooses a disjunct in each part of a separation, as the digits of a numeral do.
static void gather(Gathered *gathered, const Shape *shape, uint32_t number) {
  Arena *scratch = gathered->lowering->context->scratch;
  gathered->size++;
  if (shape->kind == SHAPE_PURE) {
    VEC_PUSH(scratch, gathered->pures, shape->pure);
  } else if (shape->kind == SHAPE_ANY) {
    gathered->open = true;
  } else if (shape->kind == SHAPE_ATOM) {
    VEC_PUSH(scratch, gathered->atoms, shape->atom);
  } else if (shape->kind == SHAPE_OR) {
    const Shape *part = disjunct(shape, number);
    gather(gathered, part, number - part->first);
  } else {
    uint32_t weight = shape->heaps;
    for (uint32_t i = 0; i < shape->count; i++) {
      const uint32_t heaps = shape->parts[i].heaps;
      weight /= heaps;
      gather(gathered, &shape->parts[i], heaps == 1 ? 0 : number / weight % heaps);
    }
  }
}

static bool note_variable(void *argument, Var var) {
  Gathered *gathered = argument;
  Lowering *lowering = gathered->lowering;
  Slot *slot = &lowering->slots.at[var_index(var)];
  gathered->size++;
  if (slot->existential && slot->last_heap != lowering->heap_count) {
    slot->last_heap = lowering->heap_count;
    VEC_PUSH(lowering->context->scratch, gathered->bound, var);
  }
  return false;
}

static void note_terms(Gathered *gathered, const Term *terms, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < term_size(terms[i]); j++)
      note_variable(gathered, term_monomial(terms[i], j).var);
}

static int compare_vars(const void *a, const void *b) {
  return (*(const Var *)a > *(const Var *)b) - (*(const Var *)a < *(const Var *)b);
}

// A heap binds those of the existential variables that it mentions.
static Heap build_heap(Gathered *gathered) {
  Arena *arena = gathered->lowering->arena;
  gathered->lowering->heap_count++;
  Atom *atoms = arena_alloc(arena, gathered->atoms.len * sizeof *atoms);
  for (uint32_t i = 0; i < gathered->atoms.len; i++) {
    atoms[i] = *gathered->atoms.at[i];
    note_terms(gathered, atoms[i].args, atoms[i].arity);
    note_terms(gathered, atoms[i].without, atoms[i].without_count);
  }
  const Pure *pure = pure_all(arena, gathered->pures.at, gathered->pures.len);
  pure_some_var(pure, note_variable, gathered);
  Var *bound = arena_copy(arena, gathered->bound.at, gathered->bound.len * sizeof *bound);
  if (gathered->bound.len > 1)
    qsort(bound, gathered->bound.len, sizeof *bound, compare_vars);
  return (Heap){gathered->bound.len, gathered->atoms.len, bound, atoms, pure, gathered->open};
}

void lower_heaps(Lowering *lowering, const Pure *constraint, Node *node, bool positive,
                 HeapVec *heaps) {
  Shape shape = node ? lower_shape(lowering, node, positive) : truth(lowering);
  if (constraint)
    shape =
        constrain(lowering, constraint, constrain(lowering, lower_definitions(lowering), shape));
  Gathered gathered = {.lowering = lowering};
  for (uint32_t number = 0; number < shape.heaps; number++) {
    gathered.atoms.len = gathered.pures.len = gathered.bound.len = 0;
    gathered.open = false;
    gathered.size = 0;
    gather(&gathered, &shape, number);
    const Heap heap = build_heap(&gathered);
    VEC_PUSH(lowering->context->scratch, *heaps, heap);
    budget_tick(lowering->context->budget, gathered.size / 4);
    if (node && number > 0)
      lower_grow(lowering, node, gathered.size / 4);
  }
}

static const Heap *keep_heaps(Lowering *lowering, HeapVec heaps) {
  return arena_copy(lowering->arena, heaps.at, heaps.len * sizeof *heaps.at);
}

Predicate lower_predicate(Lowering *lowering, const char *name, uint32_t arity, HeapVec cases) {
  return (Predicate){name, arity, cases.len, keep_heaps(lowering, cases), lower_scope(lowering)};
}

Query lower_query(Lowering *lowering, HeapVec left, HeapVec right) {
  if (!left.len)
    VEC_PUSH(lowering->context->scratch, left, (Heap){.pure = pure_bool(false)});
  return (Query){left.len, right.len, keep_heaps(lowering, left), keep_heaps(lowering, right),
                 lower_scope(lowering)};
}
