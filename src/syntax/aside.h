// What a library client asks of a reader beside its stream of commands. None of it disturbs the
// text that is being read. All of it is for `.sb`, and each function runs under its own guard.
#ifndef LINNET_SYNTAX_ASIDE_H
#define LINNET_SYNTAX_ASIDE_H

#include "syntax/node.h"
#include "syntax/reader.h"

// `right` is NULL unless the text was an entailment. A type that nothing in the text shows is
// unknown, and is not guessed. The nodes last only for the call.
typedef void ParsedHandler(void *client, const Node *left, const Node *right);

// Parses a term, a formula or `F |- G`. With HALT_BAD_INPUT `error` is set, unless it was the
// handler that halted.
Halt aside_parse(Reader *reader, Arena *arena, const char *text, ParsedHandler *handler,
                 void *client, Diagnostic *error);

// Reads `F |- G` as reader_next would read a query.
Halt aside_query(Reader *reader, Arena *arena, const char *text, Command *command);

// Whether nothing has been declared in SMT-LIB.
bool aside_is_possible(Reader *reader);

// The definitions as they were at some time.
typedef struct DefinitionMark {
  Checkpoint checkpoint;
  uint32_t record_names, predicate_names;
} DefinitionMark;

DefinitionMark aside_mark(Reader *reader);
// Drops the definitions since the mark, and tells whether there were any.
bool aside_restore(Reader *reader, const DefinitionMark *mark);

#endif
