// Bad input as data, and the limits past which input is refused.
#ifndef LINNET_SYNTAX_DIAGNOSTIC_H
#define LINNET_SYNTAX_DIAGNOSTIC_H

#include <stdint.h>

enum {
  MAX_TEXT_BYTES = 256 << 20, // of a `.sb` text, or of the SMT-LIB input that is not yet read
  MAX_NESTING = 1000,         // brackets, binders and expanded macros inside one another
  MAX_DISJUNCTS = 65536,      // symbolic heaps in one formula, once it is multiplied out
  MAX_EXPANSION = 1 << 21,    // by how many nodes multiplying out and sharing may grow a command
};

// Both count from 1, and a column counts characters.
typedef struct Position {
  uint32_t line, column;
} Position;

typedef struct Diagnostic {
  Position position;
  const char *message;
  // The line in UTF-8, without control characters and cut down to the part around the position
  // when it is long, and the number of its characters that come before the position.
  const char *excerpt;
  uint32_t caret;
} Diagnostic;

#endif
