#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

static char *extend(Text *text, size_t length) {
  VEC_RESERVE(text->arena, text->bytes, text->bytes.len + length + 1);
  char *end = text->bytes.at + text->bytes.len;
  text->bytes.len += (uint32_t)length;
  end[length] = '\0';
  return end;
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
  if (length)
    memcpy(extend(text, length), bytes, length);
}

void text_add(Text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_format(Text *text, const char *format, ...) {
  char brief[128];
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(brief, sizeof brief, format, arguments);
  va_end(arguments);
  if (length < 0)
    budget_halt(text->arena->budget, HALT_MEMORY);
  if ((size_t)length < sizeof brief) {
    text_add_bytes(text, brief, (size_t)length);
    return;
  }
  char *end = extend(text, (size_t)length);
  va_start(arguments, format);
  (void)vsnprintf(end, (size_t)length + 1, format, arguments);
  va_end(arguments);
}
