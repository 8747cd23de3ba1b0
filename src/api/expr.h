// The builder's expressions: shared pieces of `.sb` text, which reach the logic through the reader,
// and so through the one type checker.
#ifndef LINNET_API_EXPR_H
#define LINNET_API_EXPR_H

#include "api/session.h"

typedef struct Expr Expr;

// The expression of a handle, or NULL after recording misuse. LINNET_NO_EXPR records nothing new.
const Expr *expr_find(Session *session, linnet_expr handle);
// As expr_find, and it is misuse if the expression is a term.
const Expr *expr_find_formula(Session *session, linnet_expr handle);
// Whether it is a linnet_call.
bool expr_is_call(const Expr *expr);
// May halt the budget.
void expr_print(Text *text, const Expr *expr);

// Records misuse unless the text is a `.sb` name.
bool expr_check_name(Session *session, const char *name);

#endif
