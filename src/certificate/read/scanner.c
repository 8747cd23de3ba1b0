#include "certificate/read/scanner.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_QUOTED = 40, MOST_DIGITS = 1 << 24 };

void complain(const Scanner *scanner, uint32_t line, const char *format, ...) {
  Complaint *complaint = scanner->complaint;
  complaint->line = line;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(complaint->message, sizeof complaint->message, format, arguments);
  va_end(arguments);
  budget_halt(scanner->budget, HALT_BAD_INPUT);
}

void scan_fail(const Scanner *scanner, const char *expected) {
  const Word next = scanner->next;
  if (!memchr(next.at, '\n', (size_t)(scanner->end - next.at)))
    complain(scanner, scanner->line, "the file is cut short: expected %s", expected);
  if (scan_at(scanner, "\n"))
    complain(scanner, scanner->line, "expected %s before the end of the line", expected);
  complain(scanner, scanner->line, "expected %s, not '%.*s'", expected,
           next.length < MOST_QUOTED ? (int)next.length : MOST_QUOTED, next.at);
}

static bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

static bool stands_alone(char c) {
  return c == '(' || c == ')' || c == '\n';
}

static void advance(Scanner *scanner) {
  scanner->line += scan_at(scanner, "\n");
  scanner->depth += scan_at(scanner, "(");
  scanner->depth -= scan_at(scanner, ")");
  if (scanner->depth > CERTIFICATE_MOST_NESTING)
    complain(scanner, scanner->line, "brackets are nested more than %d deep",
             CERTIFICATE_MOST_NESTING);
  const char *start = scanner->next.at + scanner->next.length;
  while (start < scanner->end && is_blank(*start))
    start++;
  const char *stop = start;
  for (; stop < scanner->end && !is_blank(*stop) && !stands_alone(*stop); stop++)
    if (*stop < ' ' || *stop > '~')
      complain(scanner, scanner->line, "the byte 0x%02X has no place in a certificate",
               (unsigned char)*stop);
  if (stop == start && stop < scanner->end)
    stop++;
  scanner->next = (Word){start, (size_t)(stop - start)};
  budget_tick(scanner->budget, 2);
}

void scan_begin(Scanner *scanner, Budget *budget, Complaint *complaint, const char *text,
                size_t length) {
  const size_t mark = length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
  *scanner = (Scanner){budget, complaint, text + length, {text + mark, 0}, 1, 0};
  do
    advance(scanner);
  while (scan_at(scanner, "\n"));
}

bool scan_at(const Scanner *scanner, const char *word) {
  return scanner->next.length == strlen(word) &&
         memcmp(scanner->next.at, word, scanner->next.length) == 0;
}

bool scan_accept(Scanner *scanner, const char *word) {
  if (!scan_at(scanner, word))
    return false;
  advance(scanner);
  return true;
}

void scan_expect(Scanner *scanner, const char *word) {
  if (scan_accept(scanner, word))
    return;
  char quoted[MOST_QUOTED];
  (void)snprintf(quoted, sizeof quoted, "'%s'", word);
  scan_fail(scanner, quoted);
}

bool scan_accept_open(Scanner *scanner, const char *word) {
  Scanner ahead = *scanner;
  if (!scan_accept(&ahead, "(") || !scan_accept(&ahead, word))
    return false;
  *scanner = ahead;
  return true;
}

void scan_end_line(Scanner *scanner) {
  if (!scan_at(scanner, "\n"))
    scan_fail(scanner, "the end of the line");
  while (scan_at(scanner, "\n"))
    advance(scanner);
}

Word scan_word(Scanner *scanner, const char *expected) {
  const Word word = scanner->next;
  if (word.length == 0 || stands_alone(*word.at))
    scan_fail(scanner, expected);
  advance(scanner);
  return word;
}

static bool is_numeral(Word word) {
  for (size_t i = 0; i < word.length; i++)
    if (word.at[i] < '0' || word.at[i] > '9')
      return false;
  return word.length > 0;
}

bool word_number(Word word, uint32_t *number) {
  if (!is_numeral(word))
    return false;
  uint64_t value = 0;
  for (size_t i = 0; i < word.length && value <= INT32_MAX; i++)
    value = value * 10 + (uint64_t)(word.at[i] - '0');
  *number = (uint32_t)value;
  return value <= INT32_MAX;
}

uint32_t scan_number(Scanner *scanner) {
  uint32_t number = 0;
  if (!word_number(scanner->next, &number))
    scan_fail(scanner, "a number below 2^31");
  advance(scanner);
  return number;
}

bool scan_at_integer(const Scanner *scanner) {
  const Word next = scanner->next;
  const size_t sign = next.length > 0 && *next.at == '-';
  return is_numeral((Word){next.at + sign, next.length - sign});
}

Num scan_integer(Scanner *scanner, Arena *arena) {
  if (!scan_at_integer(scanner))
    scan_fail(scanner, "an integer");
  if (scanner->next.length > MOST_DIGITS)
    complain(scanner, scanner->line, "an integer has more than %d digits", MOST_DIGITS);
  const Word word = scan_word(scanner, "an integer");
  return num_parse(arena, word.at, word.length);
}
