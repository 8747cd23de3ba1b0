// What a reader makes of a text, written out with a line for each command.
#ifndef LINNET_TESTS_SUPPORT_TRANSCRIPT_H
#define LINNET_TESTS_SUPPORT_TRANSCRIPT_H

#include "syntax/reader.h"

typedef struct Reading {
  const char *bytes;
  size_t length;
  size_t piece; // how many bytes are fed at a time; 0 for all at once
  Format format;
  bool only_final;
} Reading;

// A query is `F |- G`, after a word if it is no checkentail or check-sat. An error is
// `line:column: message`. SMT-LIB's successes show only under :print-success, and get-value takes
// the value of constant i to be i, with -1 for the integer nil.
// Aborts if a query or a predicate is not well-formed.
const char *transcript(Arena *arena, Reader *reader, const Definitions *definitions,
                       Reading reading);

// The same with a reader of its own, whose memory is a child of the arena.
const char *transcript_alone(Arena *arena, Reading reading);

#endif
