#include "syntax/sb/lexer.h"

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static bool is_letter(char c) {
  return (unsigned char)((c | 0x20) - 'a') < 26 || c == '_';
}

static uint32_t name_length(const char *text) {
  for (uint32_t length = 0;;) {
    const char c = text[length];
    if (is_letter(c) || is_digit(c) || c == '\'') {
      length++;
      continue;
    }
    if ((unsigned char)c < 0x80)
      return length;
    uint32_t character;
    const uint32_t size = utf8_decode(text + length, UTF8_MAX_BYTES, &character);
    if (!unicode_is_letter(character))
      return length;
    length += size;
  }
}

static TokenKind word_kind(Name word) {
  switch (word.text[0]) {
  case '_':
    return word.length == 1 ? TOKEN_BLANK : TOKEN_NAME;
  case 'n':
    return name_is(word, "nil") || name_is(word, "null") ? TOKEN_NIL : TOKEN_NAME;
  case 'e':
    return name_is(word, "emp") ? TOKEN_EMP : name_is(word, "exists") ? TOKEN_EXISTS : TOKEN_NAME;
  case 'f':
    return name_is(word, "false")    ? TOKEN_FALSE
           : name_is(word, "forall") ? TOKEN_FORALL
                                     : TOKEN_NAME;
  case 't':
    return name_is(word, "true") ? TOKEN_TRUE : TOKEN_NAME;
  default:
    return TOKEN_NAME;
  }
}

static Token token_of(TokenKind kind, uint32_t length) {
  return (Token){.kind = (uint8_t)kind, .length = length};
}

// A length of 0 for what is no symbol.
static Token ascii_symbol(const char *text) {
  static const uint8_t single[128] = {
      ['+'] = TOKEN_PLUS,        ['*'] = TOKEN_STAR,         ['('] = TOKEN_OPEN,
      [')'] = TOKEN_CLOSE,       ['{'] = TOKEN_OPEN_BRACE,   ['}'] = TOKEN_CLOSE_BRACE,
      [','] = TOKEN_COMMA,       ['.'] = TOKEN_DOT,          [';'] = TOKEN_SEMICOLON,
      ['['] = TOKEN_OPEN_SQUARE, [']'] = TOKEN_CLOSE_SQUARE, ['%'] = TOKEN_PERCENT};
  const char next = text[1];
  switch (text[0]) {
  case '-':
    return next == '>' ? token_of(TOKEN_POINTS_TO, 2) : token_of(TOKEN_MINUS, 1);
  case ':':
    return next == '=' ? token_of(TOKEN_DEFINES, 2) : token_of(TOKEN_COLON, 1);
  case '!':
    return next == '=' ? token_of(TOKEN_DISTINCT, 2) : token_of(TOKEN_NOT, 1);
  case '<':
    return next == '=' ? token_of(TOKEN_AT_MOST, 2) : token_of(TOKEN_LESS, 1);
  case '>':
    return next == '=' ? token_of(TOKEN_AT_LEAST, 2) : token_of(TOKEN_GREATER, 1);
  case '=':
    return next == '>' ? token_of(TOKEN_IMPLIES, 2) : token_of(TOKEN_EQUAL, next == '=' ? 2 : 1);
  case '&':
    return token_of(TOKEN_AND, next == '&' ? 2 : 1);
  case '/':
    return next == '\\' ? token_of(TOKEN_AND, 2) : token_of(TOKEN_SLASH, 1);
  case '\\':
    return token_of(TOKEN_OR, next == '/' ? 2 : 0);
  case '|':
    if (next == '-')
      return text[2] == '>' ? token_of(TOKEN_POINTS_TO, 3) : token_of(TOKEN_ENTAILS, 2);
    return token_of(TOKEN_OR, next == '|' ? 2 : 1);
  default:
    return token_of(single[(unsigned char)text[0]], single[(unsigned char)text[0]] != TOKEN_END);
  }
}

// The symbols that papers print.
static TokenKind printed_symbol(uint32_t character) {
  static const struct {
    uint16_t character;
    uint8_t kind;
  } symbols[] = {{u'⊢', TOKEN_ENTAILS},   {u'⊨', TOKEN_ENTAILS},   {u'⊧', TOKEN_ENTAILS},
                 {u'↦', TOKEN_POINTS_TO}, {u'⟼', TOKEN_POINTS_TO}, {u'→', TOKEN_POINTS_TO},
                 {u'∗', TOKEN_STAR},      {u'⋆', TOKEN_STAR},      {u'✱', TOKEN_STAR},
                 {u'×', TOKEN_TIMES},     {u'·', TOKEN_TIMES},     {u'⋅', TOKEN_TIMES},
                 {u'∧', TOKEN_AND},       {u'∨', TOKEN_OR},        {u'¬', TOKEN_NOT},
                 {u'≠', TOKEN_DISTINCT},  {u'≤', TOKEN_AT_MOST},   {u'⩽', TOKEN_AT_MOST},
                 {u'≥', TOKEN_AT_LEAST},  {u'⩾', TOKEN_AT_LEAST},  {u'∃', TOKEN_EXISTS},
                 {u'∀', TOKEN_FORALL},    {u'−', TOKEN_MINUS},     {u'–', TOKEN_MINUS},
                 {u'≜', TOKEN_DEFINES},   {u'≝', TOKEN_DEFINES},   {u'≔', TOKEN_DEFINES},
                 {u'⊤', TOKEN_TRUE},      {u'⊥', TOKEN_FALSE},     {u'⇒', TOKEN_IMPLIES},
                 {u'⟹', TOKEN_IMPLIES},   {u'∈', TOKEN_IN},        {u'∉', TOKEN_NOT_IN},
                 {u'∪', TOKEN_PLUS},      {u'⊎', TOKEN_PLUS},      {u'∖', TOKEN_MINUS},
                 {u'⊆', TOKEN_AT_MOST},   {u'⊇', TOKEN_AT_LEAST},  {u'⊊', TOKEN_LESS},
                 {u'⊋', TOKEN_GREATER}};
  for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
    if (symbols[i].character == character)
      return symbols[i].kind;
  return TOKEN_END;
}

static _Noreturn void refuse_character(Context *context, uint32_t offset) {
  const char *text = context->source.text + offset;
  uint32_t character;
  const int size = (int)utf8_decode(text, UTF8_MAX_BYTES, &character);
  if (character < ' ' || character == 0x7f)
    refuse(context, offset, "unexpected control character U+%04X; is this a text file?", character);
  if (character == '#')
    refuse(context, offset, "unexpected character '#'; a comment starts with //");
  if (character < 0x80)
    refuse(context, offset, "unexpected character '%c'", *text);
  refuse(context, offset,
         "unexpected character '%.*s' (U+%04X); in ASCII the symbols are "
         "|- -> * & \\/ ! = != <= >= := exists forall",
         size, text, character);
}

static uint32_t skip_comment(Context *context, uint32_t start) {
  const Source *source = &context->source;
  for (uint32_t at = start + 2; at < source->length; at++)
    if (source->text[at] == '*' && source->text[at + 1] == '/')
      return at + 2;
  refuse(context, start, "unclosed comment: '/*' has no '*/'");
}

static uint32_t skip_space(Context *context, uint32_t at) {
  const Source *source = &context->source;
  for (;;) {
    const char *text = source->text + at;
    const uint32_t space = source_space(source, at);
    if (space)
      at += space;
    else if (text[0] == '/' && text[1] == '/')
      at = source_line_end(source, at);
    else if (text[0] == '/' && text[1] == '*')
      at = skip_comment(context, at);
    else
      return at;
  }
}

static Token scan(Context *context, uint32_t offset) {
  const char *text = context->source.text + offset;
  if (offset == context->source.length)
    return token_of(TOKEN_END, 0);
  if (is_digit(*text)) {
    uint32_t length = 1;
    while (is_digit(text[length]))
      length++;
    if (is_letter(text[length]))
      refuse(context, offset, "a name cannot start with a digit; multiplication is written '2*n'");
    return token_of(TOKEN_NUMBER, length);
  }
  if (text[0] == '<' && text[1] == '>')
    refuse(context, offset, "there is no '<>'; did you mean '!='?");
  const bool ascii = (unsigned char)*text < 0x80;
  const uint32_t length = is_letter(*text) || !ascii ? name_length(text) : 0;
  if (length)
    return token_of(word_kind((Name){text, length}), length);
  Token token;
  if (ascii) {
    token = ascii_symbol(text);
  } else {
    uint32_t character;
    const uint32_t size = utf8_decode(text, UTF8_MAX_BYTES, &character);
    token = token_of(printed_symbol(character), size);
  }
  if (token.kind == TOKEN_END || !token.length)
    refuse_character(context, offset);
  return token;
}

static Token next_token(Context *context, uint32_t *offset) {
  const uint32_t start = skip_space(context, *offset);
  Token token = scan(context, start);
  token.offset = token.kind == TOKEN_END ? *offset : start;
  *offset = start + token.length;
  return token;
}

_Noreturn void refuse_token(Context *context, const Token *token, const char *expected) {
  if (!token->length)
    refuse(context, token->offset, "expected %s, found the end of the text", expected);
  refuse(context, token->offset, "expected %s, found '%.*s'", expected,
         SHOWN(token_name(context, token)));
}

static StatementKind keyword(const Context *context, const Token *token) {
  static const char keywords[][12] = {"",      "data",       "pred",   "checkentail",
                                      "lemma", "inferframe", "abduce", "checksat"};
  for (int kind = STATEMENT_DATA; token->kind == TOKEN_NAME && kind <= STATEMENT_CHECKSAT; kind++)
    if (name_is(token_name(context, token), keywords[kind]))
      return (StatementKind)kind;
  return STATEMENT_NONE;
}

static bool ends_operand(const Token *token) {
  return (token->kind >= TOKEN_NAME && token->kind <= TOKEN_BLANK) || token_closes(token) ||
         token->kind >= TOKEN_EMP;
}

// The brackets that are open form a chain: until it is closed, each has in `span` the index of the
// one around it. Index 0, the keyword, ends the chain.
typedef struct Brackets {
  uint32_t innermost, depth;
} Brackets;

static _Noreturn void refuse_unclosed(Context *context, const Token *bracket) {
  static const char brackets[] = "(){}[]";
  const char *pair = brackets + (bracket->kind - TOKEN_OPEN);
  refuse(context, bracket->offset, "unclosed bracket: this '%c' has no '%c'", pair[0], pair[1]);
}

static void match_brackets(Context *context, Brackets *brackets, Token *tokens, uint32_t index) {
  Token *token = &tokens[index], *open = &tokens[brackets->innermost];
  if (token_opens(token)) {
    if (++brackets->depth > MAX_NESTING)
      refuse(context, token->offset, "brackets are nested more than %d deep, which is the limit",
             MAX_NESTING);
    token->span = brackets->innermost;
    brackets->innermost = index;
  } else if (token_closes(token)) {
    if (!brackets->depth)
      refuse(context, token->offset, "unmatched bracket: this '%c' closes nothing",
             context->source.text[token->offset]);
    if (token->kind != open->kind + 1)
      refuse_unclosed(context, open);
    const uint32_t outer = open->span;
    open->span = index - brackets->innermost;
    *brackets = (Brackets){outer, brackets->depth - 1};
  }
}

uint32_t count_items(const Token *bracket) {
  uint32_t count = bracket->span > 1;
  for (const Token *at = bracket + 1; at < bracket + bracket->span; at += 1 + at->span)
    count += at->kind == TOKEN_COMMA;
  return count;
}

// The kind of a name that follows an operand, where no variable can stand.
static TokenKind infix_kind(Name word) {
  return name_is(word, "in") ? TOKEN_IN : name_is(word, "notin") ? TOKEN_NOT_IN : TOKEN_NAME;
}

StatementKind sb_statement(Context *context, uint32_t *offset, TokenVec *tokens) {
  Token token = next_token(context, offset);
  while (token.kind == TOKEN_SEMICOLON)
    token = next_token(context, offset);
  if (token.kind == TOKEN_END)
    return STATEMENT_NONE;
  const StatementKind kind = keyword(context, &token);
  if (kind == STATEMENT_NONE)
    refuse_token(context, &token, "data, pred, checkentail, checksat, lemma, inferframe or abduce");
  const bool data = kind == STATEMENT_DATA;
  Brackets brackets = {0};
  VEC_RESERVE(context->scratch, *tokens, 64);
  tokens->at[0] = token;
  for (tokens->len = 1;;) {
    const Token last = token;
    if (data && last.kind == TOKEN_CLOSE_BRACE && !brackets.depth) {
      VEC_PUSH(context->scratch, *tokens, (Token){.offset = *offset});
      return kind;
    }
    token = next_token(context, offset);
    const bool ends =
        token.kind == TOKEN_END || (token.kind == TOKEN_SEMICOLON && !(data && brackets.depth));
    // These words are not reserved, but no variable can follow an operand.
    const bool infix = token.kind == TOKEN_NAME && !data && tokens->len > 1 && ends_operand(&last);
    const bool runs_on = infix && keyword(context, &token) != STATEMENT_NONE;
    if (infix)
      token.kind = (uint8_t)infix_kind(token_name(context, &token));
    if ((ends || runs_on) && brackets.depth)
      refuse_unclosed(context, &tokens->at[brackets.innermost]);
    if (runs_on)
      refuse(context, last.offset + last.length, "expected ';' before '%.*s'",
             SHOWN(token_name(context, &token)));
    VEC_PUSH(context->scratch, *tokens, token);
    if (ends) {
      VEC_LAST(*tokens).kind = TOKEN_END;
      return kind;
    }
    match_brackets(context, &brackets, tokens->at, tokens->len - 1);
  }
}
