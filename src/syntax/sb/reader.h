// The statements of a `.sb` text: all its definitions first, so that their order does not matter,
// then its queries one at a time.
#ifndef LINNET_SYNTAX_SB_READER_H
#define LINNET_SYNTAX_SB_READER_H

#include "syntax/reader.h"
#include "syntax/sb/parser.h"

typedef struct SbReader {
  SbSymbols symbols;
  bool defined;  // the current text's definitions have been read
  uint32_t next; // where to look for the next query
  uint32_t end;  // of the last query
} SbReader;

// The text must be finished. After a halt or a refusal, no part of its definitions stays.
void sb_next(Context *context, SbReader *reader, Arena *arena, Command *command);

#endif
