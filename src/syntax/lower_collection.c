// Terms and formulas about sets, bags and sequences.
#include "logic/property.h"
#include "syntax/lower.h"

static Term lower_literal(Lowering *lowering, Node *node) {
  const Sort sort = lower_sort(lowering, node->type);
  Term *parts = ARENA_ARRAY(lowering->context->scratch, Term, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = collection_single(lowering->arena, sort_container(sort),
                                 lower_term(lowering, node->operands[i]));
  return collection_sum(lowering->arena, sort, parts, node->count);
}

// From left to right: `A-B+C` is `(A-B)+C`.
static Term lower_sum(Lowering *lowering, Node *node) {
  const Sort sort = lower_sort(lowering, node->type);
  Term *parts = ARENA_ARRAY(lowering->context->scratch, Term, node->count);
  uint32_t count = 0, differences = 0;
  for (uint32_t i = 0; i < node->count; i++) {
    Node *operand = node->operands[i];
    if (operand->kind != NODE_NEGATION) {
      parts[count++] = lower_term(lowering, operand);
      continue;
    }
    if (node->depth + ++differences > MAX_NESTING)
      refuse_nesting(lowering->context, operand->offset);
    parts[0] =
        collection_difference(lowering->arena, collection_sum(lowering->arena, sort, parts, count),
                              lower_term(lowering, operand->operands[0]));
    count = 1;
  }
  return collection_sum(lowering->arena, sort, parts, count);
}

Term lower_collection(Lowering *lowering, Node *node) {
  Arena *arena = lowering->arena;
  if (node->kind == NODE_LITERAL)
    return lower_literal(lowering, node);
  if (node->kind == NODE_SUM)
    return lower_sum(lowering, node);
  const Term first = lower_term(lowering, node->operands[0]);
  if (node->kind == NODE_REVERSE)
    return collection_reverse(arena, first);
  if (node->kind == NODE_CONVERT)
    return collection_convert(arena, type_root(node->type)->container, first);
  const Term second = lower_term(lowering, node->operands[1]);
  return (node->kind == NODE_AT ? collection_at : collection_intersection)(arena, first, second);
}

const Pure *lower_inclusion(Lowering *lowering, Term part, Term whole, bool strict) {
  Arena *arena = lowering->arena;
  return pure_and(arena, pure_property(arena, PROPERTY_SUBSET, part, whole),
                  strict ? pure_ne(arena, part, whole) : pure_bool(true));
}

const Pure *lower_property(Lowering *lowering, Node *node) {
  Arena *arena = lowering->arena;
  const Term first = lower_term(lowering, node->operands[0]);
  if (node->kind == NODE_SORTED || node->kind == NODE_NO_REPEATS)
    return pure_property(arena, node->kind == NODE_SORTED ? PROPERTY_SORTED : PROPERTY_DISTINCT,
                         first, term_int(0));
  const Term second = lower_term(lowering, node->operands[1]);
  return node->kind == NODE_MEMBER ? pure_member(arena, first, second)
                                   : pure_property(arena, PROPERTY_DISJOINT, first, second);
}

const Pure *lower_bounded_quantifier(Lowering *lowering, Node *node, bool positive) {
  Arena *arena = lowering->arena;
  Node *variable = node->operands[0];
  const Term range = lower_term(lowering, node->operands[1]);
  const Reach outer = lower_enter_atom(lowering, BINDER_PURE);
  variable->value = lower_fresh(lowering, BINDER_PURE, variable->type, variable->name);
  lowering->reach.variables.len = 0; // it is bound below, with its range
  const Pure *body = lower_pure(lowering, node->operands[2], positive);
  body = lower_leave_atom(lowering, outer, body, BINDER_PURE);
  // The body is copied for each part of the range.
  const uint64_t before = arena->budget->ticks;
  const Pure *closed = ((node->kind == NODE_EVERY) == positive ? pure_every : pure_some)(
      arena, term_as_var(variable->value), range, body);
  lower_grow(lowering, node, (arena->budget->ticks - before) / 8 + collection_part_count(range));
  return closed;
}
