// A string that grows in an arena.
#ifndef LINNET_BASE_TEXT_H
#define LINNET_BASE_TEXT_H

#include "base/vec.h"

// `(Text){.arena = arena}` is the empty text.
typedef struct Text {
  Arena *arena;
  VEC(char) bytes;
} Text;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
__attribute__((format(printf, 2, 3))) void text_format(Text *text, const char *format, ...);

// The text so far, terminated; it lasts until the text next grows.
static inline const char *text_string(const Text *text) {
  return text->bytes.at ? text->bytes.at : "";
}

#endif
