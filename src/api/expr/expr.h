// The expressions of linnet.h: syntax trees of `.sb`, whose nodes are shared. They reach the logic
// as text, through the reader, and so through the one type checker.
//
// A tree may be as deep as memory allows, so no walk over one is recursive.
#ifndef LINNET_API_EXPR_EXPR_H
#define LINNET_API_EXPR_EXPR_H

#include "api/session.h"

// Where an expression may stand.
typedef enum Category {
  CATEGORY_TERM = 1,
  CATEGORY_FORMULA = 2,
  CATEGORY_EITHER = CATEGORY_TERM | CATEGORY_FORMULA, // true and false
  CATEGORY_ENTAILMENT = 4,
} Category;

// How far the session's expressions reached at some time.
typedef struct ExprMark {
  uint32_t count;
  ArenaMark nodes;
} ExprMark;

typedef struct Expr {
  linnet_node node;
  linnet_expr handle;
  bool spatial;
  bool subtracts; // a `-` stands outside all brackets of its text
  size_t length;  // no text of it is longer
  ExprMark start; // before the call that made it
} Expr;

// The expression of a handle, or NULL after recording misuse. LINNET_NO_EXPR records nothing new.
const Expr *expr_find(Session *session, linnet_expr handle);
// As expr_find, and it is misuse if the expression is of another category.
const Expr *expr_find_as(Session *session, linnet_expr handle, Category category);

static inline const Expr *expr_part(const Session *session, const Expr *expr, size_t index) {
  return session->builder.exprs.at[(uint32_t)expr->node.parts[index] - 1];
}

// Runs `make` as one call of linnet.h: on failure none of its nodes stays, and on success releasing
// the result frees them all. It must give the newest node, or LINNET_NO_EXPR after recording why.
linnet_expr expr_build(Session *session, linnet_expr (*make)(Session *, void *), void *context);

// For use under expr_build, with parts that fit the kind. Each may halt the budget.
linnet_expr expr_new(Session *session, linnet_node node);
linnet_expr expr_fresh(Session *session, const char *hint);

// As linnet_parse, without a commit. NULL gives LINNET_NO_EXPR, and records nothing.
linnet_expr expr_parse(Session *session, const char *text);

// Records misuse unless the text is a `.sb` name.
bool expr_check_name(Session *session, const char *name);
// The same for a type, such as `int` or `seq<node>`.
bool expr_check_type(Session *session, const char *type);

#endif
