// Models as text. Each function appends to `text`, and takes its working memory from the text's
// arena. A location is called `nil`, or `a` and its number; an integer address is its numeral.
// The stack that is shown holds the variables that have a name and that no heap of the query binds.
#ifndef LINNET_MODEL_SHOW_H
#define LINNET_MODEL_SHOW_H

#include "model/model.h"

// For people: whole lines, each after `indent`, with long uniform runs of cells abbreviated.
void show_text(Text *text, const Definitions *definitions, const Query *query, const Model *model,
               const char *indent);

// `{"stack": {...}, "heap": {...}}`, complete and without a newline. Where addresses are integers,
// a third member "nil" gives the integer that plays nil.
void show_json(Text *text, const Definitions *definitions, const Query *query, const Model *model);

// The reply to get-model, in whole lines: the constants' definitions, then the heap and nil.
void show_smtlib(Text *text, const Definitions *definitions, const Query *query,
                 const Model *model);

// For get-value: the value of a term over the query's free variables, as an SMT-LIB term.
// `type` names the sort of a location; if it is NULL, the variable's own type is used.
// For a formula's value, ask model_satisfies.
void show_smtlib_value(Text *text, const Query *query, const Model *model, Term term,
                       const char *type);

// One Graphviz digraph, abbreviated like the text. `title` may be NULL.
void show_dot(Text *text, const Definitions *definitions, const Query *query, const Model *model,
              const char *title);

#endif
