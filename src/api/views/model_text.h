// Models as text. Each function appends to `text`, and takes its working memory from the text's
// arena. A location is called `nil`, or `a` and its number; an integer address is its numeral.
// The stack that is shown holds the variables that have a name and that no heap of the query binds.
#ifndef LINNET_API_VIEWS_MODEL_TEXT_H
#define LINNET_API_VIEWS_MODEL_TEXT_H

#include "model/model.h"

// For people: whole lines, each after `indent`. Long uniform runs of cells are abbreviated, and so
// is what remains of a heap after some hundreds of lines.
void show_text(Text *text, const Definitions *definitions, const Query *query, const Model *model,
               const char *indent);

// `{"stack": {...}, "heap": {...}}`, complete and without a newline. Where addresses are integers,
// a third member "nil" gives the integer that plays nil.
void show_json(Text *text, const Definitions *definitions, const Query *query, const Model *model);

// The reply to get-model, in whole lines: the constants' definitions, then the heap and nil.
void show_smtlib(Text *text, const Definitions *definitions, const Query *query,
                 const Model *model);

// One value of a variable or a field, as the text shows it and as an SMT-LIB term. Only the sort
// and the type of `holder` count. An integer of type "Bool" is true when it is positive.
void show_value(Text *text, const Variable *holder, Num value);
void show_smtlib_constant(Text *text, const Variable *holder, Num value);

// The indices of the variables that the stack shows.
IndexVec show_variables(Arena *arena, const Query *query);

// One Graphviz digraph, abbreviated like the text. `title` may be NULL.
void show_dot(Text *text, const Definitions *definitions, const Query *query, const Model *model,
              const char *title);

#endif
