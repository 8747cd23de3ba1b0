// For each kind of expression: what its name and its parts must be, and how it is written.
#ifndef LINNET_API_EXPR_GRAMMAR_H
#define LINNET_API_EXPR_GRAMMAR_H

#include "api/expr/expr.h"

typedef enum NameRole { NAME_NONE, NAME_SYMBOL, NAME_DIGITS, NAME_TYPE, NAME_TEXT } NameRole;

typedef enum Operands {
  OPERANDS_TERMS,
  OPERANDS_FORMULAS,
  OPERANDS_BINDER,         // variables, then a formula
  OPERANDS_BOUNDED_BINDER, // a variable, a collection and a formula
  OPERANDS_ATOM_AND_TERMS,
} Operands;

#define ANY_COUNT UINT32_MAX

typedef struct Grammar {
  Category category;
  Operands operands;
  uint32_t least, most; // parts
  // The text is `before`, the parts with `between` between them, and `after`. A `$` stands for the
  // name. Where they are not NULL, `second` and `last` go before those parts instead of `between`.
  const char *before, *between, *after;
  NameRole name;
  const char *second, *last;
} Grammar;

// NULL for a number that is no kind.
const Grammar *grammar_of(linnet_expr_kind kind);

// How many of the node's first parts are variables that it binds in its last part.
size_t grammar_bound_count(const linnet_node *node);

#endif
