// The builder calls for the commonest expressions, each in terms of linnet_make.
#include "api/expr/expr.h"

#include <inttypes.h>
#include <stdio.h>

static linnet_expr leaf(Session *session, linnet_expr_kind kind, const char *name) {
  return linnet_make(session, kind, name, 0, NULL);
}

linnet_expr linnet_var(linnet_session *session, const char *name) {
  return leaf(session, LINNET_EXPR_VARIABLE, name);
}

linnet_expr linnet_nil(linnet_session *session) {
  return leaf(session, LINNET_EXPR_NIL, NULL);
}

linnet_expr linnet_int(linnet_session *session, int64_t value) {
  char digits[sizeof "-9223372036854775808"];
  (void)snprintf(digits, sizeof digits, "%" PRId64, value);
  return linnet_decimal(session, digits);
}

linnet_expr linnet_decimal(linnet_session *session, const char *digits) {
  return leaf(session, LINNET_EXPR_INTEGER, digits);
}

linnet_expr linnet_bool(linnet_session *session, bool value) {
  return leaf(session, value ? LINNET_EXPR_TRUE : LINNET_EXPR_FALSE, NULL);
}

linnet_expr linnet_emp(linnet_session *session) {
  return leaf(session, LINNET_EXPR_EMP, NULL);
}

linnet_expr linnet_formula(linnet_session *session, const char *text) {
  return leaf(session, LINNET_EXPR_TEXT, text);
}

linnet_expr linnet_binary(linnet_session *session, linnet_expr left, linnet_operator op,
                          linnet_expr right) {
  static const linnet_expr_kind kinds[] = {
      [LINNET_PLUS] = LINNET_EXPR_PLUS,   [LINNET_MINUS] = LINNET_EXPR_MINUS,
      [LINNET_TIMES] = LINNET_EXPR_TIMES, [LINNET_EQ] = LINNET_EXPR_EQ,
      [LINNET_NE] = LINNET_EXPR_NE,       [LINNET_LT] = LINNET_EXPR_LT,
      [LINNET_LE] = LINNET_EXPR_LE,       [LINNET_GT] = LINNET_EXPR_GT,
      [LINNET_GE] = LINNET_EXPR_GE,       [LINNET_AND] = LINNET_EXPR_AND,
      [LINNET_OR] = LINNET_EXPR_OR,       [LINNET_STAR] = LINNET_EXPR_STAR};
  if ((size_t)op < sizeof kinds / sizeof *kinds)
    return linnet_make(session, kinds[op], NULL, 2, (linnet_expr[]){left, right});
  session_fail(session, LINNET_MISUSE, "unknown operator");
  return LINNET_NO_EXPR;
}

linnet_expr linnet_not(linnet_session *session, linnet_expr pure) {
  return linnet_make(session, LINNET_EXPR_NOT, NULL, 1, &pure);
}

linnet_expr linnet_call(linnet_session *session, const char *predicate, size_t count,
                        const linnet_expr *arguments) {
  return linnet_make(session, LINNET_EXPR_CALL, predicate, count, arguments);
}

// A node whose parts are a list with one more part before or after it.
typedef struct Extended {
  linnet_node node;
  linnet_expr extra;
  bool extra_is_first;
} Extended;

static linnet_expr make_extended(Session *session, void *context) {
  const Extended *extended = context;
  const linnet_node *node = &extended->node;
  if ((node->count && !node->parts) || node->count >= UINT32_MAX)
    return linnet_make(session, node->kind, node->name, node->count, NULL); // which says why not
  linnet_expr *parts = ARENA_ARRAY(&session->builder.scratch_arena, linnet_expr, node->count + 1);
  for (size_t i = 0; i < node->count; i++)
    parts[i + extended->extra_is_first] = node->parts[i];
  parts[extended->extra_is_first ? 0 : node->count] = extended->extra;
  return linnet_make(session, node->kind, node->name, node->count + 1, parts);
}

linnet_expr linnet_points_to(linnet_session *session, linnet_expr address, const char *record,
                             size_t count, const linnet_expr *fields) {
  return expr_build(session, make_extended,
                    &(Extended){{LINNET_EXPR_POINTS_TO, record, count, fields}, address, true});
}

linnet_expr linnet_without(linnet_session *session, linnet_expr atom, size_t count,
                           const linnet_expr *addresses) {
  return expr_build(session, make_extended,
                    &(Extended){{LINNET_EXPR_WITHOUT, NULL, count, addresses}, atom, true});
}

static linnet_expr quantify(Session *session, linnet_expr_kind kind, size_t count,
                            const linnet_expr *variables, linnet_expr body) {
  if (count == 0)
    return expr_find_as(session, body, CATEGORY_FORMULA) ? body : LINNET_NO_EXPR;
  return expr_build(session, make_extended,
                    &(Extended){{kind, NULL, count, variables}, body, false});
}

linnet_expr linnet_exists(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr body) {
  return quantify(session, LINNET_EXPR_EXISTS, count, variables, body);
}

linnet_expr linnet_forall(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr pure) {
  return quantify(session, LINNET_EXPR_FORALL, count, variables, pure);
}
