// Characters in UTF-8, and the classes of them that the readers and the printer agree on.
#ifndef LINNET_BASE_UTF8_H
#define LINNET_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_MAX_BYTES = 4 };

static inline bool utf8_is_continuation(char byte) {
  return ((unsigned char)byte & 0xc0) == 0x80;
}

// The length of the well-formed character that starts the `length` bytes, which are at least one.
// 0 when there is none, and more than `length` when the bytes end within one. In a terminated
// string, `length` may be UTF8_MAX_BYTES whatever is left.
uint32_t utf8_decode(const char *bytes, size_t length, uint32_t *character);
uint32_t utf8_encode(uint32_t character, char *bytes);

// Both are about characters beyond ASCII. Invisible characters count as spaces.
bool unicode_is_space(uint32_t character);
// Whether a `.sb` name may hold it: the letters of the common scripts, subscripts and primes.
bool unicode_is_letter(uint32_t character);

#endif
