// SMT-LIB's S-expressions: finding where a command ends as text arrives, then parsing it.
#ifndef LINNET_SYNTAX_SMTLIB_SEXP_H
#define LINNET_SYNTAX_SMTLIB_SEXP_H

#include "syntax/context.h"

// All zeros is at the start of a text.
typedef struct Scanner {
  uint32_t at, depth;
  uint32_t start; // of the command, or of the stray text
  uint32_t quote; // where the string or the quoted symbol starts
  char until;     // what ends the comment, string, quoted symbol or stray text that it is in
} Scanner;

typedef enum Scanned {
  SCANNED_NOTHING, // the text so far holds no more
  SCANNED_COMMAND, // from `start` up to `at`
  SCANNED_STRAY,   // text outside brackets, from `start`
} Scanned;

// Goes on from where it stopped, so that a command costs the same however it is cut.
Scanned sexp_scan(const Source *source, Scanner *scanner);

// The word after the bracket of a command that was scanned. It may be empty.
Name sexp_command_name(const Source *source, uint32_t start);

typedef enum SexpKind {
  SEXP_LIST,
  SEXP_SYMBOL,
  SEXP_NUMERAL,
  SEXP_KEYWORD,
  SEXP_STRING,
  SEXP_LITERAL, // decimal, hexadecimal or binary
} SexpKind;

typedef struct Sexp Sexp;
struct Sexp {
  SexpKind kind;
  uint32_t offset, length;
  uint32_t count; // of a list's items, and otherwise 0
  const Sexp *items;
};

// Parses a command that was scanned, into the scratch arena. Its nesting is not limited.
Sexp sexp_parse(Context *context, uint32_t start);

static inline Name sexp_text(const Context *context, const Sexp *sexp) {
  return (Name){context->source.text + sexp->offset, sexp->length};
}
// The text, without the bars of a quoted symbol.
static inline Name sexp_name(const Context *context, const Sexp *sexp) {
  const Name text = sexp_text(context, sexp);
  return text.text[0] == '|' ? (Name){text.text + 1, text.length - 2} : text;
}
static inline bool sexp_is(const Context *context, const Sexp *sexp, const char *word) {
  return sexp->kind != SEXP_LIST && name_is(sexp_name(context, sexp), word);
}
static inline bool sexp_is_keyword(const Context *context, const Sexp *sexp, const char *keyword) {
  return sexp->kind == SEXP_KEYWORD && name_is(sexp_text(context, sexp), keyword);
}
static inline bool sexp_is_quoted(const Context *context, const Sexp *sexp) {
  return context->source.text[sexp->offset] == '|';
}
// Whether it is a list that starts with the word.
static inline bool sexp_starts(const Context *context, const Sexp *sexp, const char *word) {
  return sexp->count && sexp_is(context, sexp->items, word);
}

// "expected ..., found ...".
_Noreturn void refuse_sexp(Context *context, const Sexp *sexp, const char *expected);
Name sexp_expect_symbol(Context *context, const Sexp *sexp, const char *expected);
// A list of `least` to `most` items.
const Sexp *sexp_expect_list(Context *context, const Sexp *sexp, uint32_t least, uint32_t most,
                             const char *expected);

#endif
