#include "escape.h"

#include <string.h>

// The length of the well-formed character that is not ASCII at `at`, or 0.
static size_t wide_length(const unsigned char *at) {
  const size_t length = *at < 0xc2 ? 0 : *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : *at < 0xf5 ? 4 : 0;
  for (size_t i = 1; i < length; i++)
    if ((at[i] & 0xc0) != 0x80)
      return 0;
  const unsigned start = length ? (unsigned)at[0] << 8 | at[1] : 0;
  const int overlong = (start >= 0xe080 && start < 0xe0a0) || (start >= 0xf080 && start < 0xf090);
  const int no_character = (start >= 0xeda0 && start < 0xee00) || start >= 0xf490;
  return overlong || no_character ? 0 : length;
}

// Copies the text, leaving the control characters and those of `special` to `put`.
static void escape(FILE *out, const char *text, size_t length, const char *special,
                   void (*put)(FILE *, int)) {
  const unsigned char *at = (const unsigned char *)text, *const end = at + length;
  while (at < end) {
    const unsigned char *run = at;
    while (at < end && *at >= ' ' && *at < 0x7f && !strchr(special, *at))
      at++;
    fwrite(run, 1, (size_t)(at - run), out);
    if (at == end)
      break;
    const size_t wide = wide_length(at);
    if (wide)
      fwrite(at, 1, wide, out);
    else if (*at >= 0x80)
      fputs("\xef\xbf\xbd", out);
    else
      put(out, *at);
    at += wide ? wide : 1;
  }
}

static void put_json_character(FILE *out, int c) {
  if (c == '"' || c == '\\')
    fprintf(out, "\\%c", c);
  else
    fprintf(out, "\\u%04x", (unsigned)c);
}

void put_json_string(FILE *out, const char *text) {
  fputc('"', out);
  escape(out, text, strlen(text), "\"\\", put_json_character);
  fputc('"', out);
}

static void put_html_character(FILE *out, int c) {
  if (c == '\n')
    fputc(c, out);
  else
    fprintf(out, "&#%d;", c < ' ' || c == 0x7f ? '?' : c);
}

void put_html(FILE *out, const char *text) {
  escape(out, text, strlen(text), "&<>\"'", put_html_character);
}

static void put_smtlib_character(FILE *out, int c) {
  fputs(c == '"' ? "\"\"" : " ", out);
}

void put_smtlib(FILE *out, const char *text) {
  escape(out, text, strlen(text), "\"", put_smtlib_character);
}

static void put_question_mark(FILE *out, int c) {
  (void)c;
  fputc('?', out);
}

void put_plain(FILE *out, const char *text) {
  escape(out, text, strlen(text), "", put_question_mark);
}

void put_lines(FILE *out, const char *prefix, const char *text) {
  while (*text) {
    const size_t length = strcspn(text, "\n");
    fputs(prefix, out);
    escape(out, text, length, "", put_question_mark);
    fputc('\n', out);
    text += length + (text[length] == '\n');
  }
}
