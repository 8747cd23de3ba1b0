#include "syntax/smtlib/sexp.h"

enum { UNTIL_STRAY_ENDS = '(' };

// Any printable ASCII character but these marks may be part of a symbol, which is more than the
// standard allows and what other solvers take.
static bool is_plain(char byte) {
  static const bool marks[128] = {
      ['"'] = true, ['('] = true, [')'] = true, [';'] = true, ['|'] = true, [0x7f] = true};
  return (signed char)byte > ' ' && !marks[(unsigned char)byte];
}

// Moves past what ends the comment, string or quoted symbol. A doubled quote needs no care here:
// it ends a string and starts the next.
static void scan_until(const Source *source, Scanner *scanner) {
  const char *end =
      memchr(source->text + scanner->at, scanner->until, source->length - scanner->at);
  scanner->at = end ? (uint32_t)(end - source->text) + 1 : source->length;
  if (end)
    scanner->until = 0;
}

static Scanned scan_stray(const Source *source, Scanner *scanner) {
  const char *text = source->text;
  while (scanner->at < source->length && text[scanner->at] != '\n' && text[scanner->at] != '(' &&
         text[scanner->at] != ';')
    scanner->at++;
  if (scanner->at == source->length && !source->finished)
    return SCANNED_NOTHING;
  scanner->until = 0;
  return SCANNED_STRAY;
}

Scanned sexp_scan(const Source *source, Scanner *scanner) {
  for (;;) {
    if (scanner->until == UNTIL_STRAY_ENDS)
      return scan_stray(source, scanner);
    if (scanner->until)
      scan_until(source, scanner);
    uint32_t at = scanner->at;
    if (scanner->depth)
      at += (uint32_t)strcspn(source->text + at, "();\"|");
    else
      for (uint32_t space; (space = source_space(source, at));)
        at += space;
    scanner->at = at + (at < source->length);
    if (at == source->length)
      return SCANNED_NOTHING;
    const char c = source->text[at];
    if (!scanner->depth)
      scanner->start = at;
    if (c == ';') {
      scanner->until = '\n';
    } else if (c == '(') {
      scanner->depth++;
    } else if (!scanner->depth) {
      scanner->until = UNTIL_STRAY_ENDS;
    } else if (c == ')') {
      if (--scanner->depth == 0)
        return SCANNED_COMMAND;
    } else { // a quote, or a zero byte, which leaves nothing to wait for
      scanner->until = c;
      scanner->quote = at;
    }
  }
}

static inline uint32_t skip_space(const Source *source, uint32_t at) {
  for (const char *text = source->text;;) {
    while (text[at] == ' ')
      at++;
    const uint32_t space = source_space(source, at);
    if (space)
      at += space;
    else if (text[at] == ';')
      at = source_line_end(source, at);
    else
      return at;
  }
}

static inline uint32_t word_end(const Source *source, uint32_t at) {
  for (const char *text = source->text;; at++) {
    while (is_plain(text[at]))
      at++;
    if ((unsigned char)text[at] < 0x80 ||
        (!utf8_is_continuation(text[at]) && source_space(source, at)))
      return at;
  }
}

Name sexp_command_name(const Source *source, uint32_t start) {
  start = skip_space(source, start + 1);
  if (source->text[start] == '|')
    start++;
  return (Name){source->text + start, word_end(source, start) - start};
}

static uint32_t quoted_end(const Source *source, uint32_t at) {
  const char quote = source->text[at];
  do {
    const char *end = memchr(source->text + at + 1, quote, source->length - at - 1);
    at = (uint32_t)(end - source->text) + 1;
  } while (quote == '"' && source->text[at] == '"');
  return at;
}

static SexpKind word_kind(Name word) {
  if (word.text[0] == ':')
    return SEXP_KEYWORD;
  if (word.text[0] == '#' && (word.text[1] == 'x' || word.text[1] == 'b'))
    return SEXP_LITERAL;
  uint32_t digits = 0;
  while (digits < word.length && word.text[digits] >= '0' && word.text[digits] <= '9')
    digits++;
  if (digits == word.length)
    return SEXP_NUMERAL;
  return digits && word.text[digits] == '.' ? SEXP_LITERAL : SEXP_SYMBOL;
}

static Sexp parse_atom(Context *context, uint32_t at) {
  const Source *source = &context->source;
  const char first = source->text[at];
  if (first == '"' || first == '|') {
    const uint32_t length = quoted_end(source, at) - at;
    if (memchr(source->text + at, 0, length))
      refuse(context, at, "unexpected control character U+0000; is this a text file?");
    return (Sexp){first == '"' ? SEXP_STRING : SEXP_SYMBOL, at, length, 0, NULL};
  }
  const uint32_t length = word_end(source, at) - at;
  if (!length)
    refuse(context, at, "unexpected control character U+%04X; is this a text file?",
           (unsigned)first);
  return (Sexp){word_kind((Name){source->text + at, length}), at, length, 0, NULL};
}

Sexp sexp_parse(Context *context, uint32_t start) {
  // The items of all open lists. Until it is closed, a list has in `count` the index of the list
  // around it.
  VEC(Sexp) stack = {0};
  VEC_RESERVE(context->scratch, stack, 32);
  for (uint32_t at = start, open = 0;; at = skip_space(&context->source, at)) {
    budget_tick(context->budget, 1);
    if (context->source.text[at] == ')') {
      Sexp *list = &stack.at[open];
      const uint32_t outer = list->count;
      list->length = ++at - list->offset;
      list->count = stack.len - open - 1;
      list->items = arena_copy(context->scratch, list + 1, list->count * sizeof *list);
      if (open == 0)
        return *list;
      stack.len = open + 1;
      open = outer;
    } else if (context->source.text[at] == '(') {
      VEC_PUSH(context->scratch, stack, (Sexp){.kind = SEXP_LIST, .offset = at, .count = open});
      open = stack.len - 1;
      at++;
    } else {
      const Sexp atom = parse_atom(context, at);
      VEC_PUSH(context->scratch, stack, atom);
      at += atom.length;
    }
  }
}

_Noreturn void refuse_sexp(Context *context, const Sexp *sexp, const char *expected) {
  refuse(context, sexp->offset, "expected %s, found '%.*s'", expected,
         SHOWN(sexp_text(context, sexp)));
}

Name sexp_expect_symbol(Context *context, const Sexp *sexp, const char *expected) {
  if (sexp->kind != SEXP_SYMBOL)
    refuse_sexp(context, sexp, expected);
  return sexp_name(context, sexp);
}

const Sexp *sexp_expect_list(Context *context, const Sexp *sexp, uint32_t least, uint32_t most,
                             const char *expected) {
  if (sexp->kind != SEXP_LIST || sexp->count < least || sexp->count > most)
    refuse_sexp(context, sexp, expected);
  return sexp->items;
}
