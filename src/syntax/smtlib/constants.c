// The declared constants, and which of them a query has for its variables.
#include "syntax/smtlib/script.h"

#include <stdlib.h>

// Up to this many, a query lists them all. Beyond, it lists those that it mentions, or else a
// script that keeps declaring constants would pay for all of them at each check-sat.
enum { FEW_CONSTANTS = 64 };

static Name key_of(Node *const *node) {
  return (Name){(const char *)node, sizeof(Node *)};
}

void smt_add_constant(Script *script, Constant constant) {
  constant.number = script->constants.entries.len;
  Constant *added = arena_copy(script->context->lasting, &constant, sizeof constant);
  names_add(&script->constants, key_of(&added->node), added);
}

void smt_collect_constants(Arena *arena, Node *node, uint64_t stamp, NodeVec *variables) {
  if (!(node->holds & HAS_CONSTANT) || node->stamp == stamp)
    return;
  node->stamp = stamp;
  budget_tick(arena->budget, 1);
  if (node->kind == NODE_VARIABLE)
    VEC_PUSH(arena, *variables, node);
  for (uint32_t i = 0; i < node->count; i++)
    smt_collect_constants(arena, node->operands[i], stamp, variables);
  for (uint32_t i = 0; node->kind == NODE_CALL && i < node->callee->captured.len; i++)
    smt_collect_constants(arena, node->callee->captured.at[i], stamp, variables);
}

static int by_number(const void *a, const void *b) {
  const uint32_t x = (*(const Constant *const *)a)->number,
                 y = (*(const Constant *const *)b)->number;
  return (x > y) - (x < y);
}

ConstantVec smt_constants_of(Script *script, Arena *arena, NodeVec nodes) {
  Arena *scratch = script->context->scratch;
  const uint64_t stamp = ++script->context->stamp;
  NodeVec variables = {0};
  for (uint32_t i = 0; i < nodes.len; i++)
    smt_collect_constants(scratch, nodes.at[i], stamp, &variables);
  ConstantVec constants = {0};
  VEC_RESERVE(arena, constants, variables.len);
  for (uint32_t i = 0; i < variables.len; i++) {
    const Constant *constant = names_find(&script->constants, key_of(&variables.at[i]));
    VEC_PUSH(arena, constants, constant);
    if (constant->definition)
      smt_collect_constants(scratch, constant->definition, stamp, &variables);
  }
  qsort(constants.at, constants.len, sizeof *constants.at, by_number);
  return constants;
}

ConstantVec smt_constants_of_query(Script *script, Arena *arena, NodeVec conjuncts) {
  Arena *scratch = script->context->scratch;
  const uint32_t count = script->constants.entries.len;
  if (count > FEW_CONSTANTS && !script->context->version_1)
    return smt_constants_of(script, arena, conjuncts);
  NodeVec listed = {0};
  VEC_RESERVE(scratch, listed, (size_t)count + conjuncts.len);
  for (uint32_t i = 0; i < count; i++) {
    const Constant *constant = smt_constant_at(script, i);
    if (constant->kind == CONSTANT_PLAIN && constant->node->type->kind != TYPE_COLLECTION)
      listed.at[listed.len++] = constant->node;
  }
  for (uint32_t i = 0; i < conjuncts.len; i++)
    listed.at[listed.len++] = conjuncts.at[i];
  return smt_constants_of(script, arena, listed);
}

uint32_t smt_checked_index(const Script *script, const Constant *constant) {
  const ConstantVec *checked = &script->check.constants;
  const Constant *const *found =
      checked->len ? bsearch(&constant, checked->at, checked->len, sizeof *checked->at, by_number)
                   : NULL;
  return found ? (uint32_t)(found - checked->at) + 1 : 0;
}

OmittedConstants smt_omitted_constants(const Script *script, Arena *arena) {
  OmittedConstants omitted = {0};
  for (uint32_t i = 0; script->check.is_current && i < script->constants.entries.len; i++) {
    const Constant *constant = smt_constant_at(script, i);
    if ((constant->kind == CONSTANT_PLAIN || constant->kind == CONSTANT_FIELD) &&
        !smt_checked_index(script, constant))
      VEC_PUSH(arena, omitted, type_variable(constant->node->type, constant->name));
  }
  return omitted;
}
