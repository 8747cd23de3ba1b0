// The statements of a `.sb` text: all its definitions first, so that their order does not matter,
// then its queries one at a time.
#ifndef LINNET_SYNTAX_SB_READER_H
#define LINNET_SYNTAX_SB_READER_H

#include "syntax/reader.h"
#include "syntax/sb/parser.h"

typedef struct SbReader {
  SbSymbols symbols;
  bool defined;     // the current text's definitions have been read
  uint32_t next;    // where to look for the next query
  uint32_t end;     // of the last query
  bool stale;       // some locations have become numbers since the definitions were lowered
  bool holds_query; // the last query is still in use, so its nameless predicates must stay
} SbReader;

// The text must be finished. After a halt or a refusal, no part of its definitions stays.
void sb_next(Context *context, SbReader *reader, Arena *arena, Command *command);

// ---- Between the reader's files ----

typedef struct SbQuery {
  SbParser parser;
  Node *left, *right;
} SbQuery;

// Leaves the deferred types open.
SbQuery sb_parse_query(Typing *typing, const SbSymbols *symbols, StatementKind kind, Token *tokens);
// Decides them, and sets `stale` if the query computes with more addresses than the definitions do.
void sb_type_query(SbReader *reader, const SbQuery *query);

// Reads all the definitions of the text, and finds where its queries are.
void sb_read_definitions(Context *context, SbReader *reader, Command *command);
// Lowers all definitions again if they are stale, and says so in the command.
void sb_refresh_definitions(Context *context, SbReader *reader, Command *command);

#endif
