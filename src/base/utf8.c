#include "base/utf8.h"

uint32_t utf8_decode(const char *bytes, size_t length, uint32_t *character) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint32_t lead = (unsigned char)bytes[0];
  *character = lead;
  if (lead < 0x80)
    return 1;
  if (lead < 0xc2 || lead > 0xf4)
    return 0;
  const uint32_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  uint32_t value = lead & (0x7fU >> size);
  for (uint32_t i = 1; i < size; i++) {
    if (i == length)
      return size;
    if (!utf8_is_continuation(bytes[i]))
      return 0;
    value = value << 6 | ((unsigned char)bytes[i] & 0x3fU);
  }
  if (value < least[size] || value > 0x10ffff || (value >= 0xd800 && value < 0xe000))
    return 0;
  *character = value;
  return size;
}

uint32_t utf8_encode(uint32_t character, char *bytes) {
  static const uint32_t lead[] = {0, 0, 0xc0, 0xe0, 0xf0};
  const uint32_t size = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
  for (uint32_t i = size - 1; i > 0; i--, character >>= 6)
    bytes[i] = (char)(0x80 | (character & 0x3f));
  bytes[0] = (char)(lead[size] | character);
  return size;
}

typedef struct Range {
  uint32_t first, last;
} Range;

static bool in_ranges(const Range *ranges, uint32_t character) {
  for (; ranges->first; ranges++)
    if (character >= ranges->first && character <= ranges->last)
      return true;
  return false;
}

bool unicode_is_space(uint32_t character) {
  static const Range spaces[] = {{0x85, 0x85},
                                 {0xa0, 0xa0},
                                 {0xad, 0xad},
                                 {0x1680, 0x1680},
                                 {0x2000, 0x200f},
                                 {0x2028, 0x2029},
                                 {0x202f, 0x202f},
                                 {0x205f, 0x2060},
                                 {0x3000, 0x3000},
                                 {0xfeff, 0xfeff},
                                 {0, 0}};
  return in_ranges(spaces, character);
}

bool unicode_is_letter(uint32_t character) {
  static const Range letters[] = {{0xc0, 0xd6},
                                  {0xd8, 0xf6},
                                  {0xf8, 0x37d},
                                  {0x37f, 0x167f},
                                  {0x1681, 0x1fff},
                                  {0x2032, 0x2034},
                                  {0x2080, 0x2089},
                                  {0x2090, 0x209c},
                                  {0x3040, 0xd7ff},
                                  {0x1d400, 0x1d7cb},
                                  {0, 0}};
  return in_ranges(letters, character);
}
