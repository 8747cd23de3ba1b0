// Spatial formulas, as trees of separations and disjunctions.
#include "syntax/spatial_tree.h"

// Analyses and lemmas go by a definition's cases, so there a few are better than a nameless call.
enum { MOST_MULTIPLIED_CASES = 16 };

static Tree pure_tree(const Pure *pure) {
  return (Tree){.kind = TREE_PURE, .heaps = pure->kind != PURE_FALSE, .pure = pure};
}

static Tree *new_parts(Lowering *lowering, uint32_t count) {
  return arena_alloc(lowering->context->scratch, count * sizeof(Tree));
}

static Tree combine(Lowering *lowering, const Node *node, TreeKind kind, Tree *parts,
                    uint32_t count) {
  uint64_t heaps = kind == TREE_STAR;
  bool open = false;
  for (uint32_t i = 0; i < count; i++) {
    open |= parts[i].open;
    parts[i].first = (uint32_t)heaps;
    heaps = kind == TREE_STAR ? heaps * parts[i].heaps : heaps + parts[i].heaps;
    if (heaps > MAX_DISJUNCTS)
      refuse(lowering->context, node->offset,
             "the formula multiplies out to more than %d disjuncts, which is the limit; "
             "a predicate for each disjunction avoids that",
             MAX_DISJUNCTS);
  }
  return (Tree){
      .kind = kind, .open = open, .count = count, .heaps = (uint32_t)heaps, .parts = parts};
}

static Tree constrain(Lowering *lowering, const Pure *pure, Tree tree) {
  if (pure->kind == PURE_TRUE)
    return tree;
  Tree *parts = new_parts(lowering, 2);
  parts[0] = pure_tree(pure);
  parts[1] = tree;
  return (Tree){.kind = TREE_STAR,
                .open = tree.open,
                .count = 2,
                .heaps = parts[0].heaps * tree.heaps,
                .parts = parts};
}

// The heap on which `true` holds.
static Tree truth(const Lowering *lowering) {
  return lowering->any_heap ? (Tree){.kind = TREE_ANY, .open = true, .heaps = 1}
                            : pure_tree(pure_bool(true));
}

static Atom *lower_atom(Lowering *lowering, Node *node) {
  if (node->kind == NODE_WITHOUT) {
    Atom *atom = lower_atom(lowering, node->operands[0]);
    Term *without = arena_alloc(lowering->arena, node->count * sizeof *without);
    for (uint32_t i = 1; i < node->count; i++)
      if (lowering->context->version_1 ||
          atom_may_allocate(lowering->context, node->operands[0], node->operands[i]->type))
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

// In SMT-LIB the helpers of `ite` and `div` belong to the reach around the atom.
static Tree atom_tree(Lowering *lowering, Node *node) {
  if (!lowering->songbird && !(node->holds & HAS_AUXILIARY))
    return (Tree){.kind = TREE_ATOM, .heaps = 1, .atom = lower_atom(lowering, node)};
  const Reach outer = lower_enter_atom(lowering, BINDER_HEAP);
  Tree tree = {.kind = TREE_ATOM, .heaps = 1, .atom = lower_atom(lowering, node)};
  tree = constrain(lowering, lower_definitions(lowering), tree);
  lowering->reach = outer;
  return tree;
}

static Tree lower_tree(Lowering *lowering, Node *node, bool positive);
static Tree lower_disjuncts(Lowering *lowering, Node *node, bool positive, uint32_t *written);

static Tree lower_disjunction(Lowering *lowering, Node *node, bool positive, uint32_t *written) {
  Tree *parts = new_parts(lowering, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = lower_disjuncts(lowering, node->operands[i], positive, written);
  return combine(lowering, node, TREE_OR, parts, node->count);
}

// The same formula as one heap. Its own variables are those from `first_slot` on.
static Tree as_one_heap(Lowering *lowering, const Node *node, const Tree *tree,
                        uint32_t first_slot) {
  HeapVec cases = {0};
  tree_multiply_out(lowering, node, tree, first_slot, &cases, NULL);
  PureVec pures = {0};
  for (uint32_t i = 0; i < cases.len && !cases.at[i].atom_count; i++)
    VEC_PUSH(lowering->context->scratch, pures, cases.at[i].pure);
  if (pures.len == cases.len)
    return pure_tree(pure_any(lowering->arena, pures.at, pures.len));
  return (Tree){.kind = TREE_ATOM, .heaps = 1, .atom = disjunction_call(lowering, cases)};
}

static Tree lower_separation(Lowering *lowering, Node *node) {
  Tree *parts = new_parts(lowering, node->count);
  uint32_t *first_slots = ARENA_ARRAY(lowering->context->scratch, uint32_t, node->count);
  uint32_t spatial = 0;
  uint64_t heaps = 1;
  for (uint32_t i = 0; i < node->count; i++) {
    first_slots[i] = lowering->slots.len;
    parts[i] = lower_tree(lowering, node->operands[i], true);
    spatial += node_is_spatial(node->operands[i]);
    heaps *= heaps <= MAX_DISJUNCTS ? parts[i].heaps : 1;
  }
  const bool multiplies = lowering->context->version_1 || spatial == 1 ||
                          heaps <= (lowering->defines ? MOST_MULTIPLIED_CASES : 1);
  for (uint32_t i = 0; !multiplies && i < node->count; i++)
    if (parts[i].heaps > 1 && !parts[i].open) // no predicate can leave cells over
      parts[i] = as_one_heap(lowering, node->operands[i], &parts[i], first_slots[i]);
  return combine(lowering, node, TREE_STAR, parts, node->count);
}

// The pure conjuncts hold on whatever heap the one spatial conjunct describes.
static Tree lower_conjunction(Lowering *lowering, Node *node, bool positive) {
  Tree *parts = new_parts(lowering, node->count);
  bool spatial = false;
  for (uint32_t i = 0; i < node->count; i++) {
    Node *operand = node->operands[i];
    if (spatial && node_is_spatial(operand))
      refuse_construct(lowering->context, node->offset, "`and` of two spatial formulas");
    spatial |= node_is_spatial(operand);
    parts[i] = node_is_spatial(operand) ? lower_tree(lowering, operand, positive)
                                        : pure_tree(lower_constraint(lowering, operand, positive));
  }
  return combine(lowering, node, TREE_STAR, parts, node->count);
}

static Tree lower_branches(Lowering *lowering, Node *node, bool positive) {
  Tree *parts = new_parts(lowering, 2);
  for (uint32_t i = 0; i < 2; i++) {
    const Pure *guard = lower_pure(lowering, node->operands[0], i == 0);
    parts[i] = constrain(lowering, guard, lower_tree(lowering, node->operands[1 + i], positive));
  }
  return combine(lowering, node, TREE_OR, parts, 2);
}

static Tree lower_existential(Lowering *lowering, Node *node, bool positive, uint32_t *written) {
  if ((node->kind == NODE_EXISTS) != positive)
    refuse_construct(lowering->context, node->offset,
                     "a universal quantifier (forall) over a spatial formula");
  const Reach outer = lower_enter(lowering, node, BINDER_HEAP);
  Tree tree = lower_disjuncts(lowering, node->operands[node->count - 1], positive, written);
  tree = constrain(lowering, lower_definitions(lowering), tree);
  lowering->reach = outer;
  return tree;
}

static Tree lower_tree(Lowering *lowering, Node *node, bool positive) {
  if (!node_is_spatial(node))
    return constrain(lowering, lower_constraint(lowering, node, positive), truth(lowering));
  lower_visit(lowering, node);
  switch (node->kind) {
  case NODE_NOT:
    return lower_tree(lowering, node->operands[0], !positive);
  case NODE_AND:
  case NODE_OR:
    return (node->kind == NODE_AND) == positive ? lower_conjunction(lowering, node, positive)
                                                : lower_disjunction(lowering, node, positive, NULL);
  case NODE_ITE:
    return lower_branches(lowering, node, positive);
  case NODE_EXISTS:
  case NODE_FORALL:
    return lower_existential(lowering, node, positive, NULL);
  case NODE_EMP:
  case NODE_SEP:
  case NODE_CELL:
  case NODE_CALL:
  case NODE_WITHOUT:
    break;
  default: // an equation that holds a spatial formula, which this refuses
    return pure_tree(lower_pure(lowering, node, positive));
  }
  if (!positive)
    refuse_construct(lowering->context, node->offset,
                     "the negation (not, =>) of a spatial formula inside another formula");
  if (node->kind == NODE_EMP)
    return pure_tree(pure_bool(true));
  if (node->kind == NODE_SEP)
    return lower_separation(lowering, node);
  return atom_tree(lowering, node);
}

// `written` counts the outermost disjuncts, and is NULL inside one.
static Tree lower_disjuncts(Lowering *lowering, Node *node, bool positive, uint32_t *written) {
  const bool is_or = node->kind == (positive ? NODE_OR : NODE_AND);
  if (written && node_is_spatial(node) && (is_or || node->kind == NODE_EXISTS)) {
    lower_visit(lowering, node);
    return (is_or ? lower_disjunction : lower_existential)(lowering, node, positive, written);
  }
  Tree tree = lower_tree(lowering, node, positive);
  if (written)
    tree.disjunct = ++*written;
  return tree;
}

void lower_heaps(Lowering *lowering, const Pure *constraint, Node *node, bool positive,
                 HeapVec *heaps) {
  Tree tree = node ? lower_disjuncts(lowering, node, positive, &(uint32_t){0}) : truth(lowering);
  if (constraint)
    tree = constrain(lowering, constraint, constrain(lowering, lower_definitions(lowering), tree));
  lowering->disjuncts.len = 0;
  tree_multiply_out(lowering, node, &tree, 0, heaps, &lowering->disjuncts);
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
