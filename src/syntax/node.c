#include "syntax/node.h"

_Noreturn void refuse_nesting(Context *context, uint32_t offset) {
  refuse(context, offset, "the formula is nested more than %d levels deep, which is the limit",
         MAX_NESTING);
}

_Noreturn void refuse_growth(Context *context, uint32_t offset) {
  refuse(context, offset,
         "the formula grows by more than %d symbols when it is written out, which is the limit",
         MAX_EXPANSION);
}

// How the polarities of an operand's atoms show in the node.
static unsigned polarities(NodeKind kind, uint32_t position, unsigned spatial) {
  switch (kind) {
  case NODE_AND:
  case NODE_OR:
  case NODE_SEP:
  case NODE_EXISTS:
  case NODE_FORALL:
  case NODE_WITHOUT:
    return spatial;
  case NODE_NOT:
    return spatial == HAS_SPATIAL ? spatial : spatial ^ HAS_SPATIAL;
  case NODE_ITE:
    return position > 0 ? spatial : HAS_SPATIAL;
  default:
    return HAS_SPATIAL;
  }
}

static unsigned own_marks(NodeKind kind) {
  if (kind == NODE_EMP || kind == NODE_CELL || kind == NODE_CALL)
    return HAS_POSITIVE;
  if (kind == NODE_EXISTS || kind == NODE_FORALL || kind == NODE_SOME || kind == NODE_EVERY ||
      kind == NODE_DEFINED)
    return HAS_QUANTIFIER;
  if (kind == NODE_MIN || kind == NODE_MAX || kind == NODE_ABS || kind == NODE_ELEMENT ||
      kind == NODE_SIZE)
    return HAS_AUXILIARY;
  return kind == NODE_UNSUPPORTED ? HAS_UNSUPPORTED : 0;
}

Node *node_new(Context *context, Arena *arena, NodeKind kind, Type *type, uint32_t offset,
               Node *const *operands, uint32_t count) {
  // One level of brackets can hold a disjunction, a conjunction and a negation.
  enum { MAX_DEPTH = 3 * MAX_NESTING + 8 };
  budget_tick(context->budget, 1 + count / 8);
  Node *node = arena_alloc(arena, sizeof(Node) + count * sizeof(Node *));
  unsigned holds = own_marks(kind), depth = 0;
  for (uint32_t i = 0; i < count; i++) {
    const unsigned spatial = operands[i]->holds & HAS_SPATIAL;
    holds |= (operands[i]->holds ^ spatial) | (spatial ? polarities(kind, i, spatial) : 0);
    depth = operands[i]->depth > depth ? operands[i]->depth : depth;
  }
  if (depth >= MAX_DEPTH)
    refuse_nesting(context, offset);
  *node = (Node){.kind = (uint8_t)kind,
                 .holds = (uint8_t)holds,
                 .depth = (uint16_t)(depth + 1),
                 .count = count,
                 .offset = offset,
                 .type = type};
  for (uint32_t i = 0; i < count; i++)
    node->operands[i] = operands[i];
  return node;
}
