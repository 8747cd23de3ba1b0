// The pieces of JSON that need care.
#ifndef LINNET_BASE_JSON_H
#define LINNET_BASE_JSON_H

#include "base/num.h"

// Appends the string in quotes. Bytes that are not UTF-8 become U+FFFD, so the result is always
// valid JSON.
void json_string(Text *text, const char *string);

// Appends a number, or a decimal string beyond 2^53, where a reader's doubles would round it.
void json_integer(Text *text, Num value);

// The length of the well-formed UTF-8 character at the start of a terminated string, or 0.
size_t utf8_length(const char *string);

#endif
