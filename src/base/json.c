#include "base/json.h"

size_t utf8_length(const char *string) {
  const unsigned char *bytes = (const unsigned char *)string;
  if (bytes[0] < 0x80)
    return bytes[0] != 0;
  if (bytes[0] < 0xc2 || bytes[0] > 0xf4)
    return 0;
  const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
  uint32_t code = bytes[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (bytes[i] & 0x3fU);
  }
  const uint32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code < least || code > 0x10ffff || surrogate ? 0 : length;
}

static void add_escaped(Text *text, unsigned char byte) {
  if (byte == '"' || byte == '\\')
    text_format(text, "\\%c", byte);
  else if (byte == '\n')
    text_add(text, "\\n");
  else
    text_format(text, "\\u%04x", byte < 0x80 ? byte : 0xfffdU);
}

void json_string(Text *text, const char *string) {
  text_add_bytes(text, "\"", 1);
  const char *plain = string;
  while (*string) {
    const unsigned char byte = (unsigned char)*string;
    const size_t length = utf8_length(string);
    if (length && byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7f) {
      string += length;
      continue;
    }
    text_add_bytes(text, plain, (size_t)(string - plain));
    add_escaped(text, byte);
    plain = ++string;
  }
  text_add_bytes(text, plain, (size_t)(string - plain));
  text_add_bytes(text, "\"", 1);
}

void json_integer(Text *text, Num value) {
  const int64_t limit = (int64_t)1 << 53;
  const bool exact = num_is_small(value) && num_small(value) >= -limit && num_small(value) <= limit;
  if (!exact)
    text_add_bytes(text, "\"", 1);
  num_print(text, value);
  if (!exact)
    text_add_bytes(text, "\"", 1);
}
