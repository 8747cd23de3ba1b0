#include "syntax/source.h"

enum { REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff };

void source_init(Source *source, Arena *parent) {
  *source = (Source){.arena = arena_child(parent), .spare = arena_child(parent)};
  source_restart(source);
}

void source_restart(Source *source) {
  arena_clear(source->arena);
  // Without capacity, nothing is written to the text.
  *source = (Source){.arena = source->arena,
                     .spare = source->spare,
                     .text = "",
                     .at_start = true,
                     .origin = {1, 1},
                     .cursor_position = {1, 1}};
}

static void reserve(Source *source, size_t more) {
  const size_t needed = source->length + more + 1;
  if (needed <= source->capacity)
    return;
  const size_t doubled = 2 * (size_t)source->capacity;
  const size_t capacity = needed > doubled ? needed : doubled;
  Arena *old = source->arena;
  source->text = memcpy(arena_alloc(source->spare, capacity), source->text, source->length + 1);
  source->capacity = (uint32_t)capacity;
  source->arena = source->spare;
  source->spare = old;
  arena_clear(old);
}

static void put(Source *source, uint32_t character) {
  const bool skipped = (character == '\n' && source->after_return) ||
                       (character == BYTE_ORDER_MARK && source->at_start);
  source->after_return = character == '\r';
  source->at_start = false;
  if (skipped)
    return;
  if (character > 0x10ffff || (character >= 0xd800 && character < 0xe000))
    character = REPLACEMENT;
  reserve(source, UTF8_MAX_BYTES);
  source->length +=
      utf8_encode(character == '\r' ? '\n' : character, source->text + source->length);
  source->text[source->length] = '\0';
}

// By a byte-order mark, or else by the zeros in a first character that is ASCII. Waits for no more
// bytes than it must, since the writer of a pipe may be waiting for an answer.
static Encoding detect(const unsigned char *bytes, uint32_t count, bool last) {
  if (count < 2)
    return last ? ENCODING_UTF8 : ENCODING_UNDECIDED;
  if (bytes[0] == 0xfe && bytes[1] == 0xff)
    return ENCODING_UTF16_BE;
  if (bytes[0] == 0)
    return bytes[1] ? ENCODING_UTF16_BE : ENCODING_UTF32_BE;
  if (bytes[1] != 0 && !(bytes[0] == 0xff && bytes[1] == 0xfe))
    return ENCODING_UTF8;
  if (count < 4)
    return last ? ENCODING_UTF16_LE : ENCODING_UNDECIDED;
  return bytes[2] || bytes[3] ? ENCODING_UTF16_LE : ENCODING_UTF32_LE;
}

static uint32_t code_unit(const char *bytes, uint32_t size, bool big_endian) {
  uint32_t value = 0;
  for (uint32_t i = 0; i < size; i++)
    value = value << 8 | (unsigned char)bytes[big_endian ? i : size - 1 - i];
  return value;
}

// The length of the first character that is held, which may be more than is there.
static uint32_t decode_held(const Source *source, uint32_t *character) {
  const Encoding encoding = source->encoding;
  if (encoding == ENCODING_UTF8) {
    const uint32_t size = utf8_decode(source->held, source->held_count, character);
    return size ? size : 1;
  }
  const bool big_endian = encoding == ENCODING_UTF16_BE || encoding == ENCODING_UTF32_BE;
  const uint32_t size = encoding == ENCODING_UTF16_LE || encoding == ENCODING_UTF16_BE ? 2 : 4;
  *character = REPLACEMENT;
  if (source->held_count < size)
    return size;
  const uint32_t high = code_unit(source->held, size, big_endian);
  if (size == 4 || high >> 10 != 0x36) {
    *character = high;
    return size;
  }
  if (source->held_count < 4)
    return 4;
  const uint32_t low = code_unit(source->held + 2, 2, big_endian);
  if (low >> 10 != 0x37)
    return 2;
  *character = 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
  return 4;
}

static void drain(Source *source, bool last) {
  if (source->encoding == ENCODING_UNDECIDED)
    source->encoding = detect((const unsigned char *)source->held, source->held_count, last);
  while (source->encoding != ENCODING_UNDECIDED && source->held_count) {
    uint32_t character;
    uint32_t size = decode_held(source, &character);
    if (size > source->held_count) {
      if (!last)
        return;
      size = source->encoding == ENCODING_UTF8 ? 1 : source->held_count;
    }
    put(source, character);
    source->held_count -= size;
    memmove(source->held, source->held + size, source->held_count);
  }
}

// How many of the first bytes need no decoding: ASCII other than the carriage return.
static size_t plain_prefix(const char *bytes, size_t length) {
  const uint64_t ones = 0x0101010101010101U;
  size_t count = 0;
  for (uint64_t word; count + sizeof word <= length; count += sizeof word) {
    memcpy(&word, bytes + count, sizeof word);
    if ((word | ((word ^ ones * '\r') - ones)) & ones * 0x80)
      break;
  }
  while (count < length && (unsigned char)bytes[count] < 0x80 && bytes[count] != '\r')
    count++;
  return count;
}

void source_feed(Source *source, const char *bytes, size_t length) {
  source->too_long |= length > MAX_TEXT_BYTES || source->length + length > MAX_TEXT_BYTES;
  if (source->too_long)
    return;
  reserve(source, length + UTF8_MAX_BYTES);
  for (size_t at = 0; at < length;) {
    size_t plain = 0;
    if (source->encoding == ENCODING_UTF8 && !source->held_count && !source->after_return)
      plain = plain_prefix(bytes + at, length - at);
    if (plain) {
      reserve(source, plain);
      memcpy(source->text + source->length, bytes + at, plain);
      source->length += (uint32_t)plain;
      source->text[source->length] = '\0';
      at += plain;
    } else {
      source->held[source->held_count++] = bytes[at++];
      drain(source, false);
    }
  }
}

void source_finish(Source *source) {
  source->finished = true;
  drain(source, true);
}

void source_drop(Source *source, uint32_t count) {
  source->origin = source_position(source, count);
  source->cursor = 0;
  source->length -= count;
  memmove(source->text, source->text + count, source->length + 1);
}

static uint32_t count_characters(const char *text, uint32_t start, uint32_t end) {
  uint32_t count = 0;
  for (uint32_t i = start; i < end; i++)
    count += !utf8_is_continuation(text[i]);
  return count;
}

// Moves the cursor back to the offset, or further to the start of its line.
static void rewind_cursor(Source *source, uint32_t offset) {
  const char *text = source->text;
  uint32_t lines = 0;
  for (uint32_t at = offset; at < source->cursor; at++)
    lines += text[at] == '\n';
  source->cursor_position.line -= lines;
  if (lines) {
    while (offset > 0 && text[offset - 1] != '\n')
      offset--;
    source->cursor_position.column = offset ? 1 : source->origin.column;
  } else {
    source->cursor_position.column -= count_characters(text, offset, source->cursor);
  }
  source->cursor = offset;
}

Position source_position(Source *source, uint32_t offset) {
  if (offset < source->cursor)
    rewind_cursor(source, offset);
  uint32_t at = source->cursor;
  Position position = source->cursor_position;
  for (const char *end; (end = memchr(source->text + at, '\n', offset - at));) {
    at = (uint32_t)(end - source->text) + 1;
    position = (Position){position.line + 1, 1};
  }
  position.column += count_characters(source->text, at, offset);
  source->cursor = offset;
  return source->cursor_position = position;
}

// A copy that is safe on a terminal: each control or invisible character becomes one space.
static const char *printable(Arena *arena, const char *text, size_t length) {
  char *copy = arena_alloc(arena, length + 1), *end = copy;
  for (size_t at = 0; at < length;) {
    uint32_t character;
    const uint32_t size = utf8_decode(text + at, length - at, &character);
    const bool whole = size != 0 && size <= length - at;
    if (!whole || character < ' ' || (character >= 0x7f && character < 0xa0) ||
        unicode_is_space(character) || (character >= 0x202a && character <= 0x202e))
      character = ' ';
    end += utf8_encode(character, end);
    at += whole ? size : 1;
  }
  *end = '\0';
  return copy;
}

Diagnostic source_diagnostic(Source *source, Arena *arena, uint32_t offset, const char *message) {
  enum { BYTES_AROUND = 100 };
  const char *text = source->text;
  uint32_t start = offset, end = offset;
  while (start > 0 && text[start - 1] != '\n' &&
         (offset - start < BYTES_AROUND || utf8_is_continuation(text[start])))
    start--;
  while (end < source->length && text[end] != '\n' &&
         (end - offset < BYTES_AROUND || utf8_is_continuation(text[end])))
    end++;
  return (Diagnostic){source_position(source, offset), printable(arena, message, strlen(message)),
                      printable(arena, text + start, end - start),
                      count_characters(text, start, offset)};
}
