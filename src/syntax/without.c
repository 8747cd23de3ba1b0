// The logic has one sort of locations, where `.sb` has one for each record. So an address is
// dropped from `without` when the atom can allocate no cell that might have it.
#include "syntax/lower.h"

typedef struct Inquiry {
  Context *context;
  Type *address;
  bool *seen; // by predicate
  VEC(const Node *) open;
} Inquiry;

static bool may_be_equal(Type *a, Type *b) {
  a = type_root(a);
  b = type_root(b);
  return a == b || (a->is_numeric && b->is_numeric);
}

// Tells whether the node is a cell that may have the address.
static bool visit(Inquiry *inquiry, const Node *node) {
  Arena *scratch = inquiry->context->scratch;
  budget_tick(inquiry->context->budget, 1);
  if (node->kind == NODE_CELL)
    return may_be_equal(node->operands[0]->type, inquiry->address);
  if (node->kind == NODE_CALL && !inquiry->seen[node->callee->predicate]) {
    inquiry->seen[node->callee->predicate] = true;
    VEC_PUSH(scratch, inquiry->open, node->callee->body);
  }
  for (uint32_t i = 0; i < node->count; i++)
    if (node_is_spatial(node->operands[i]))
      VEC_PUSH(scratch, inquiry->open, node->operands[i]);
  return false;
}

bool atom_may_allocate(Context *context, const Node *atom, Type *address) {
  if (!type_root(address)->name)
    return true;
  const ArenaMark mark = arena_mark(context->scratch);
  const uint32_t count = context->definitions->predicates.len;
  Inquiry inquiry = {context, address, ARENA_ARRAY(context->scratch, bool, count), {0}};
  bool found = visit(&inquiry, atom);
  while (!found && inquiry.open.len)
    found = visit(&inquiry, inquiry.open.at[--inquiry.open.len]);
  arena_release(context->scratch, mark);
  return found;
}
