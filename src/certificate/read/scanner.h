// The words of a certificate, line by line. Any fault halts the budget with HALT_BAD_INPUT.
#ifndef LINNET_CERTIFICATE_READ_SCANNER_H
#define LINNET_CERTIFICATE_READ_SCANNER_H

#include "base/num.h"

enum { CERTIFICATE_MOST_NESTING = 5000 };

typedef struct Word {
  const char *at;
  size_t length;
} Word;

// What is wrong, and on which line of the file of certificates.
typedef struct Complaint {
  uint32_t line;
  char message[320];
} Complaint;

typedef struct Scanner {
  Budget *budget;
  Complaint *complaint;
  const char *end;
  Word next; // a word, a bracket or a line feed; empty at the end of the text
  uint32_t line, depth;
} Scanner;

// The text must last as long as the scanner.
void scan_begin(Scanner *scanner, Budget *budget, Complaint *complaint, const char *text,
                size_t length);

__attribute__((format(printf, 3, 4))) _Noreturn void complain(const Scanner *scanner, uint32_t line,
                                                              const char *format, ...);
// Complains of the next word.
_Noreturn void scan_fail(const Scanner *scanner, const char *expected);

bool scan_at(const Scanner *scanner, const char *word);
// Takes the word if it is next. The brackets of a line are counted.
bool scan_accept(Scanner *scanner, const char *word);
void scan_expect(Scanner *scanner, const char *word);
// Takes an opening bracket and the word, if both are next.
bool scan_accept_open(Scanner *scanner, const char *word);
// Takes the end of a line, and any blank lines.
void scan_end_line(Scanner *scanner);

// Takes any word but a bracket or the end of a line.
Word scan_word(Scanner *scanner, const char *expected);
// Reads the decimal digits of a number below 2^31.
bool word_number(Word word, uint32_t *number);
uint32_t scan_number(Scanner *scanner);
bool scan_at_integer(const Scanner *scanner);
Num scan_integer(Scanner *scanner, Arena *arena);

#endif
