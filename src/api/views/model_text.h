// Models as text. Each function appends to `text`, and takes its working memory from the text's
// arena. A location is called `nil`, or `a` and its number; an integer address is its numeral.
// The stack that is shown holds the variables that have a name and that no heap of the query binds.
#ifndef LINNET_API_VIEWS_MODEL_TEXT_H
#define LINNET_API_VIEWS_MODEL_TEXT_H

#include "model/cells.h"

enum { MODEL_LINE_WIDTH = 72 };

// For people: whole lines, each after `indent`. Long collections and long uniform runs of cells are
// abbreviated, and so is what remains of a heap after some hundreds of lines.
void show_text(Text *text, const Definitions *definitions, const Query *query, const Model *model,
               const char *indent);

// `{"stack": {...}, "heap": {...}}`, complete and without a newline. Where any integer may be nil,
// a third member "nil" gives the one that is.
void show_json(Text *text, const Definitions *definitions, const Query *query, const Model *model);

// Parts of show_smtlib: a name, within bars if need be; a definition up to its value; and all that
// follows the definitions.
void show_smtlib_symbol(Text *text, const char *name);
void show_smtlib_signature(Text *text, const Variable *variable);
void show_smtlib_heap(Text *text, const Definitions *definitions, const Model *model);

// As get-model has it, in whole lines: the constants' definitions, then the heap and nil.
void show_smtlib(Text *text, const Definitions *definitions, const Query *query,
                 const Model *model);

// One location or integer, as JSON has it without quotes and as an SMT-LIB term. Only the sort and
// the type of `holder` count.
void show_value(Text *text, const Variable *holder, Num value);
void show_smtlib_constant(Text *text, const Variable *holder, Num value);

// The same for a collection; the holder's type is that of the elements.
void show_smtlib_collection(Text *text, const Variable *holder, Collection collection);

// A value of any sort as `.sb` writes it: in full, or with the middle of a long collection left
// out.
void show_in_full(Text *text, const CellIndex *cells, const Variable *holder, Num value);
void show_for_people(Text *text, const CellIndex *cells, const Variable *holder, Num value);

// Whether the value is shown as nil.
bool show_is_nil(const Definitions *definitions, const Variable *holder, Num value);

// A user's name, so that it cannot start a line or steer a terminal.
void show_name(Text *text, const char *name);

// What holds one element of a collection.
static inline Variable element_holder(const Variable *collection) {
  return (Variable){collection->name, collection->type, sort_element(collection->sort)};
}

// The indices of the variables that the stack shows.
IndexVec show_variables(Arena *arena, const Query *query);

// One Graphviz digraph, abbreviated like the text. `title` may be NULL.
void show_dot(Text *text, const Definitions *definitions, const Query *query, const Model *model,
              const char *title);

#endif
