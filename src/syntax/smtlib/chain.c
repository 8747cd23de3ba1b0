// Tools write a long chain of `let` or define-fun in which each link uses the one before. Its text
// is flat, but its node is as deep as the chain is long, and the walks over nodes recur. So a node
// that nears the limit on depth is flattened, or else a hidden constant takes its place.
#include "syntax/smtlib/script.h"

enum {
  DEEP = 3 * MAX_NESTING - 8, // leaves room for the nodes of one more application
  LONG = 64,                  // a chain that is worth flattening once it is complete
  MOST_FLATTENED = 1 << 18,   // sharing can make a sum of few nodes have very many operands
};

static bool is_associative(const Node *node) {
  return (node->kind == NODE_SUM && node->type->kind == TYPE_INT) || node->kind == NODE_AND ||
         node->kind == NODE_OR || node->kind == NODE_SEP;
}

// The same operator on all the operands of its nested applications; the node if they are too many.
static Node *flattened(Elaborator *elaborator, const Sexp *sexp, Node *node) {
  Arena *scratch = elaborator->context->scratch;
  NodeVec operands = {0}, pending = {0};
  VEC_PUSH(scratch, pending, node);
  for (uint32_t visits = 0; pending.len > 0; visits++) {
    Node *next = pending.at[--pending.len];
    budget_tick(scratch->budget, 1);
    if (visits + pending.len > MOST_FLATTENED)
      return node;
    if (next->kind != node->kind)
      VEC_PUSH(scratch, operands, next);
    for (uint32_t i = next->count; next->kind == node->kind && i-- > 0;)
      VEC_PUSH(scratch, pending, next->operands[i]);
  }
  return smt_node(elaborator, node->kind, node->type, sexp, operands.at, operands.len);
}

// A closed term has just one value, so naming it changes nothing, under whatever it stands.
static Node *named(Elaborator *elaborator, const Sexp *sexp, Node *node) {
  Node *variable = smt_node(elaborator, NODE_VARIABLE, node->type, sexp, NULL, 0);
  variable->holds = HAS_CONSTANT;
  Node *equation = smt_node(elaborator, NODE_EQUAL, &elaborator->context->boolean, sexp,
                            (Node *[]){variable, node}, 2);
  smt_add_constant(elaborator->script,
                   (Constant){variable, CONSTANT_HIDDEN, .definition = equation});
  return variable;
}

static Node *shallow_fields(Elaborator *elaborator, const Sexp *sexp, const Node *record) {
  Node **fields = ARENA_ARRAY(elaborator->context->scratch, Node *, record->count);
  for (uint32_t i = 0; i < record->count; i++)
    fields[i] = smt_shallow(elaborator, sexp, record->operands[i]);
  return smt_node(elaborator, NODE_CONSTRUCTOR, record->type, sexp, fields, record->count);
}

Node *smt_shallow(Elaborator *elaborator, const Sexp *sexp, Node *node) {
  if (node->depth < DEEP)
    return node;
  if (node->kind == NODE_CONSTRUCTOR)
    return shallow_fields(elaborator, sexp, node);
  if (node->holds & HAS_UNSUPPORTED)
    return smt_unsupported_part(elaborator, sexp, node, node->type);
  if (is_associative(node))
    node = flattened(elaborator, sexp, node);
  const bool closed = !(node->holds & (HAS_SPATIAL | HAS_LOCAL | HAS_QUANTIFIER));
  const bool lasts = elaborator->arena == elaborator->context->lasting;
  return node->depth >= DEEP / 2 && closed && lasts ? named(elaborator, sexp, node) : node;
}

Node *smt_end_chain(Elaborator *elaborator, const Sexp *sexp, Node *node) {
  if (node->depth < LONG)
    return node;
  if (is_associative(node))
    return flattened(elaborator, sexp, node);
  if (node->kind != NODE_NOT || !is_associative(node->operands[0]))
    return node;
  Node *operand = flattened(elaborator, sexp, node->operands[0]);
  return smt_node(elaborator, NODE_NOT, node->type, sexp, &operand, 1);
}
