// Expressions as `.sb` text.
#ifndef LINNET_API_EXPR_WRITE_H
#define LINNET_API_EXPR_WRITE_H

#include "api/expr/expr.h"

typedef enum Brackets {
  BRACKETS_MANY, // around every compound formula, except in a chain of one operator
  BRACKETS_FEW,  // as a person would write them
} Brackets;

// May halt the budget.
void expr_write(Session *session, Text *text, const Expr *expr, Brackets brackets);

#endif
