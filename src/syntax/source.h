// The text being read. This is the one place that knows of encodings and line ends: what comes out
// is well-formed UTF-8 whose lines end in a line feed.
#ifndef LINNET_SYNTAX_SOURCE_H
#define LINNET_SYNTAX_SOURCE_H

#include "base/utf8.h"
#include "base/vec.h"
#include "syntax/diagnostic.h"

typedef enum Encoding {
  ENCODING_UNDECIDED,
  ENCODING_UTF8, // a byte that is no part of a character is taken as Latin-1
  ENCODING_UTF16_LE,
  ENCODING_UTF16_BE,
  ENCODING_UTF32_LE,
  ENCODING_UTF32_BE,
} Encoding;

typedef struct Source {
  Arena *arena, *spare; // the text moves between these as it grows
  char *text;           // followed by a zero byte, though it may hold others
  uint32_t length, capacity;
  bool finished;
  bool too_long; // bytes past MAX_TEXT_BYTES were dropped

  Encoding encoding;
  char held[2 * UTF8_MAX_BYTES]; // the start of a character that a feed cut in two
  uint32_t held_count;
  bool at_start, after_return;

  Position origin; // of the text's first byte
  uint32_t cursor; // the last offset whose position was asked for
  Position cursor_position;
} Source;

void source_init(Source *source, Arena *parent);
// Makes the text empty, and the encoding undecided.
void source_restart(Source *source);
void source_feed(Source *source, const char *bytes, size_t length);
void source_finish(Source *source);

// Forgets the first `count` bytes. Offsets shift, and positions stay.
void source_drop(Source *source, uint32_t count);

// Takes time in proportion to the distance from the last offset.
Position source_position(Source *source, uint32_t offset);
// The diagnostic, with a copy of the message, is in the arena.
Diagnostic source_diagnostic(Source *source, Arena *arena, uint32_t offset, const char *message);

// The length of the white space character at the offset, or 0.
static inline uint32_t source_space(const Source *source, uint32_t offset) {
  const unsigned char byte = (unsigned char)source->text[offset];
  if (byte < 0x80) // 0x1a is the end-of-file mark of some old editors
    return byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == 0x1a;
  uint32_t character;
  const uint32_t size = utf8_decode(source->text + offset, UTF8_MAX_BYTES, &character);
  return unicode_is_space(character) ? size : 0;
}

// The offset of the next line feed, or the text's length.
static inline uint32_t source_line_end(const Source *source, uint32_t offset) {
  const char *end = memchr(source->text + offset, '\n', source->length - offset);
  return end ? (uint32_t)(end - source->text) : source->length;
}

#endif
