// Users' text inside other languages. Bytes that are not UTF-8 become U+FFFD.
#ifndef LINNET_CLI_ESCAPE_H
#define LINNET_CLI_ESCAPE_H

#include <stdio.h>

// With its quotes.
void put_json_string(FILE *out, const char *text);
// For an element's content or a quoted attribute.
void put_html(FILE *out, const char *text);
// For the inside of an SMT-LIB string literal that stays on one line.
void put_smtlib(FILE *out, const char *text);
// Control characters other than newline become `?`, and each line begins with `prefix`.
void put_lines(FILE *out, const char *prefix, const char *text);
// The same for a part of one line, so a newline becomes `?` too.
void put_plain(FILE *out, const char *text);

#endif
