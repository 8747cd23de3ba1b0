// Expressions from text, by way of the reader's syntax tree. That tree has a limited depth, so here
// recursion is safe.
#include "api/expr/expr.h"
#include "syntax/aside.h"

#include <stdlib.h>

typedef VEC(linnet_expr) ExprVec;

static linnet_expr convert(Session *session, const Node *node);

static linnet_expr make(Session *session, linnet_expr_kind kind, const char *name, size_t count,
                        const linnet_expr *parts) {
  return expr_new(session, (linnet_node){kind, name, count, parts});
}

static linnet_expr pair(Session *session, linnet_expr_kind kind, linnet_expr a, linnet_expr b) {
  return make(session, kind, NULL, 2, (linnet_expr[]){a, b});
}

static bool is_truth_value(const Node *node) {
  return node->kind != NODE_VARIABLE && node->kind != NODE_BLANK &&
         type_kind(node->type) == TYPE_BOOL;
}

// The builder writes `b=true` where the language lets a bool stand for a formula.
static linnet_expr convert_formula(Session *session, const Node *node) {
  const linnet_expr expr = convert(session, node);
  return node->kind != NODE_VARIABLE
             ? expr
             : pair(session, LINNET_EXPR_EQ, expr, make(session, LINNET_EXPR_TRUE, NULL, 0, NULL));
}

static linnet_expr convert_term(Session *session, const Node *node) {
  const bool is_formula =
      is_truth_value(node) && node->kind != NODE_TRUE && node->kind != NODE_FALSE;
  const linnet_expr expr = convert(session, node);
  return is_formula ? make(session, LINNET_EXPR_TRUTH, NULL, 1, &expr) : expr;
}

static linnet_expr *convert_operands(Session *session, const Node *node, uint32_t first_formula) {
  linnet_expr *parts = ARENA_ARRAY(&session->builder.scratch_arena, linnet_expr, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = (i < first_formula ? convert_term : convert_formula)(session, node->operands[i]);
  return parts;
}

static const char *container_name(const Node *term) {
  const Type *type = type_root(term->type);
  switch (type->kind == TYPE_COLLECTION ? type->container : CONTAINER_NONE) {
  case CONTAINER_SET:
    return "set";
  case CONTAINER_BAG:
    return "bag";
  case CONTAINER_SEQUENCE:
    return "seq";
  case CONTAINER_NONE:
    break;
  }
  return NULL;
}

static bool shows_its_container(const Node *term) {
  for (uint32_t i = 0; i < term->count; i++)
    if (container_name(term->operands[i]) && shows_its_container(term->operands[i]))
      return true;
  return term->kind == NODE_LITERAL || term->kind == NODE_CONVERT || term->kind == NODE_REVERSE ||
         term->kind == NODE_AT;
}

// A client may take a conjunct out of the formula that showed its types, and `A=B+C` alone would be
// read as a sum of integers. So a collection whose container nothing here shows is annotated.
static linnet_expr with_containers(Session *session, linnet_expr_kind kind, const Node *node,
                                   uint32_t first_formula) {
  linnet_expr *parts = convert_operands(session, node, first_formula);
  const bool of_one_type = kind >= LINNET_EXPR_EQ && kind <= LINNET_EXPR_GE;
  for (uint32_t i = 0; i < node->count; i++) {
    const char *container = container_name(node->operands[i]);
    const bool is_shown = shows_its_container(node->operands[i]) ||
                          (of_one_type && (i > 0 || shows_its_container(node->operands[1])));
    if (container && !is_shown)
      parts[i] = make(session, LINNET_EXPR_TYPED, container, 1, &parts[i]);
  }
  return make(session, kind, NULL, node->count, parts);
}

static linnet_expr relate(Session *session, linnet_expr_kind kind, const Node *node) {
  return with_containers(session, kind, node, node->count);
}

static linnet_expr of_terms(Session *session, linnet_expr_kind kind, const char *name,
                            const Node *node) {
  return make(session, kind, name, node->count, convert_operands(session, node, node->count));
}

static linnet_expr of_formulas(Session *session, linnet_expr_kind kind, const Node *node,
                               uint32_t first_formula) {
  return make(session, kind, NULL, node->count, convert_operands(session, node, first_formula));
}

static linnet_expr chain(Session *session, linnet_expr_kind kind, ExprVec parts) {
  return parts.len == 1 ? parts.at[0] : make(session, kind, NULL, parts.len, parts.at);
}

// Each run of additions, and each run of subtractions, is one node.
static linnet_expr convert_sum(Session *session, const Node *sum) {
  ExprVec run = {0};
  linnet_expr_kind kind = LINNET_EXPR_PLUS;
  for (uint32_t i = 0; i < sum->count; i++) {
    const Node *operand = sum->operands[i];
    const bool subtracts = i > 0 && operand->kind == NODE_NEGATION;
    if (subtracts != (kind == LINNET_EXPR_MINUS)) {
      run.at[0] = chain(session, kind, run);
      run.len = 1;
      kind = subtracts ? LINNET_EXPR_MINUS : LINNET_EXPR_PLUS;
    }
    const linnet_expr part = convert(session, subtracts ? operand->operands[0] : operand);
    VEC_PUSH(&session->builder.scratch_arena, run, part);
  }
  return chain(session, kind, run);
}

// The reader does not tell `*` from `&`. The spatial parts come first, and then the pure ones.
static linnet_expr convert_conjunction(Session *session, const Node *node) {
  Arena *arena = &session->builder.scratch_arena;
  const linnet_expr *parts = convert_operands(session, node, 0);
  ExprVec spatial = {0}, all = {0};
  for (uint32_t i = 0; i < node->count; i++)
    if (node_is_spatial(node->operands[i]))
      VEC_PUSH(arena, spatial, parts[i]);
  if (spatial.len)
    VEC_PUSH(arena, all, chain(session, LINNET_EXPR_STAR, spatial));
  for (uint32_t i = 0; i < node->count; i++)
    if (!node_is_spatial(node->operands[i]))
      VEC_PUSH(arena, all, parts[i]);
  return chain(session, LINNET_EXPR_AND, all);
}

static linnet_expr convert_without(Session *session, const Node *node) {
  linnet_expr *parts = ARENA_ARRAY(&session->builder.scratch_arena, linnet_expr, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = convert(session, node->operands[i]);
  return make(session, LINNET_EXPR_WITHOUT, NULL, node->count, parts);
}

static linnet_expr convert_number(Session *session, Num number) {
  Text digits = {.arena = &session->builder.scratch_arena};
  num_print(&digits, number);
  return make(session, LINNET_EXPR_INTEGER, text_string(&digits), 0, NULL);
}

static linnet_expr convert_literal(Session *session, const Node *node) {
  const Container container = type_root(node->type)->container;
  return of_terms(session,
                  container == CONTAINER_SET   ? LINNET_EXPR_SET
                  : container == CONTAINER_BAG ? LINNET_EXPR_BAG
                                               : LINNET_EXPR_SEQUENCE,
                  NULL, node);
}

// The nodes whose operands are terms that become its parts as they are.
static const linnet_expr_kind plain_kinds[] = {[NODE_NIL] = LINNET_EXPR_NIL,
                                               [NODE_NEGATION] = LINNET_EXPR_NEGATE,
                                               [NODE_PRODUCT] = LINNET_EXPR_TIMES,
                                               [NODE_QUOTIENT] = LINNET_EXPR_DIVIDE,
                                               [NODE_REMAINDER] = LINNET_EXPR_REMAINDER,
                                               [NODE_MIN] = LINNET_EXPR_MIN,
                                               [NODE_MAX] = LINNET_EXPR_MAX,
                                               [NODE_ABS] = LINNET_EXPR_ABS,
                                               [NODE_REVERSE] = LINNET_EXPR_REVERSE,
                                               [NODE_INTERSECTION] = LINNET_EXPR_INTERSECTION,
                                               [NODE_AT] = LINNET_EXPR_AT,
                                               [NODE_ELEMENT] = LINNET_EXPR_ELEMENT,
                                               [NODE_TRUE] = LINNET_EXPR_TRUE,
                                               [NODE_FALSE] = LINNET_EXPR_FALSE,
                                               [NODE_SORTED] = LINNET_EXPR_SORTED,
                                               [NODE_EMP] = LINNET_EXPR_EMP};

// The same, for those that take collections of any container.
static const linnet_expr_kind relation_kinds[] = {
    [NODE_SIZE] = LINNET_EXPR_SIZE,         [NODE_EQUAL] = LINNET_EXPR_EQ,
    [NODE_DISTINCT] = LINNET_EXPR_NE,       [NODE_LESS] = LINNET_EXPR_LT,
    [NODE_AT_MOST] = LINNET_EXPR_LE,        [NODE_GREATER] = LINNET_EXPR_GT,
    [NODE_AT_LEAST] = LINNET_EXPR_GE,       [NODE_MEMBER] = LINNET_EXPR_IN,
    [NODE_DISJOINT] = LINNET_EXPR_DISJOINT, [NODE_NO_REPEATS] = LINNET_EXPR_DISTINCT};

static linnet_expr convert(Session *session, const Node *node) {
  const Definitions *definitions = &session->definitions;
  switch ((NodeKind)node->kind) {
  case NODE_NUMBER:
    return convert_number(session, node->number);
  case NODE_VARIABLE:
  case NODE_BLANK:
    return make(session, LINNET_EXPR_VARIABLE, node->kind == NODE_BLANK ? "_" : node->name, 0,
                NULL);
  case NODE_SUM:
    return convert_sum(session, node);
  case NODE_LITERAL:
    return convert_literal(session, node);
  case NODE_CONVERT:
    return relate(session,
                  type_root(node->type)->container == CONTAINER_SET ? LINNET_EXPR_TO_SET
                                                                    : LINNET_EXPR_TO_BAG,
                  node);
  case NODE_NIL:
  case NODE_NEGATION:
  case NODE_PRODUCT:
  case NODE_QUOTIENT:
  case NODE_REMAINDER:
  case NODE_MIN:
  case NODE_MAX:
  case NODE_ABS:
  case NODE_REVERSE:
  case NODE_INTERSECTION:
  case NODE_AT:
  case NODE_ELEMENT:
  case NODE_TRUE:
  case NODE_FALSE:
  case NODE_SORTED:
  case NODE_EMP:
    return of_terms(session, plain_kinds[node->kind], NULL, node);
  case NODE_SIZE:
  case NODE_EQUAL:
  case NODE_DISTINCT:
  case NODE_LESS:
  case NODE_AT_MOST:
  case NODE_GREATER:
  case NODE_AT_LEAST:
  case NODE_MEMBER:
  case NODE_DISJOINT:
  case NODE_NO_REPEATS:
    return relate(session, relation_kinds[node->kind], node);
  case NODE_NOT:
    return node->operands[0]->kind == NODE_MEMBER
               ? relate(session, LINNET_EXPR_NOT_IN, node->operands[0])
               : of_formulas(session, LINNET_EXPR_NOT, node, 0);
  case NODE_AND:
  case NODE_SEP:
    return convert_conjunction(session, node);
  case NODE_OR:
    return of_formulas(session, LINNET_EXPR_OR, node, 0);
  case NODE_EXISTS:
    return of_formulas(session, LINNET_EXPR_EXISTS, node, node->count - 1);
  case NODE_FORALL:
    return of_formulas(session, LINNET_EXPR_FORALL, node, node->count - 1);
  case NODE_SOME:
    return with_containers(session, LINNET_EXPR_EXISTS_IN, node, node->count - 1);
  case NODE_EVERY:
    return with_containers(session, LINNET_EXPR_FORALL_IN, node, node->count - 1);
  case NODE_CELL:
    return of_terms(session, LINNET_EXPR_POINTS_TO, definitions->records.at[node->record].name,
                    node);
  case NODE_CALL:
    return of_terms(session, LINNET_EXPR_CALL,
                    definitions->predicates.at[node->callee->predicate].name, node);
  case NODE_WITHOUT:
    return convert_without(session, node);
  case NODE_ITE: // the parser of `.sb` makes none of these
  case NODE_DEFINED:
  case NODE_CONSTRUCTOR:
  case NODE_UNSUPPORTED:
    break;
  }
  budget_halt(&session->budget, HALT_INTERNAL);
}

typedef struct Parsing {
  Session *session;
  linnet_expr result;
} Parsing;

static void take_nodes(void *client, const Node *left, const Node *right) {
  Parsing *parsing = client;
  Session *session = parsing->session;
  if (right) {
    const linnet_expr premise = convert_formula(session, left);
    parsing->result = pair(session, LINNET_EXPR_ENTAILS, premise, convert_formula(session, right));
  } else {
    parsing->result = convert(session, left);
  }
}

static linnet_expr parse(Session *session, void *text) {
  if (!aside_is_possible(session->reader)) {
    session_fail(session, LINNET_BAD_INPUT, "a session in SMT-LIB has no expressions");
    return LINNET_NO_EXPR;
  }
  Parsing parsing = {session, LINNET_NO_EXPR};
  Diagnostic error = {0};
  const Halt halt = aside_parse(session->reader, &session->builder.scratch_arena, text, take_nodes,
                                &parsing, &error);
  if (error.message)
    session_fail_at(session, &error);
  if (halt != HALT_NONE)
    budget_halt(&session->budget, halt);
  return parsing.result;
}

linnet_expr expr_parse(Session *session, const char *text) {
  return text ? expr_build(session, parse, (void *)text) : LINNET_NO_EXPR;
}

linnet_expr linnet_parse(linnet_session *session, const char *text) {
  if (!session || !text) {
    session_fail(session, LINNET_MISUSE, "the text is NULL");
    return LINNET_NO_EXPR;
  }
  if (session->builder.pending.bytes.len == 0)
    return expr_parse(session, text);
  // The commit drops the last answer, of which the text may be a part.
  char *copy = strdup(text);
  if (!copy)
    session_fail_by_halt(session, HALT_MEMORY);
  const linnet_expr expr =
      copy && linnet_commit(session) == LINNET_OK ? expr_parse(session, copy) : LINNET_NO_EXPR;
  free(copy);
  return expr;
}
