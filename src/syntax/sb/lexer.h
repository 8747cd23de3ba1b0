// Cuts `.sb` text into statements, and those into tokens.
#ifndef LINNET_SYNTAX_SB_LEXER_H
#define LINNET_SYNTAX_SB_LEXER_H

#include "syntax/context.h"

typedef enum TokenKind {
  TOKEN_END, // of the statement
  TOKEN_NAME,
  TOKEN_NUMBER,
  TOKEN_NIL,
  TOKEN_BLANK,
  TOKEN_PLUS,
  TOKEN_MINUS,
  TOKEN_STAR,
  TOKEN_TIMES, // a symbol that can only be multiplication
  TOKEN_SLASH,
  TOKEN_PERCENT,
  TOKEN_FUNCTION, // a name that sb_mark_roles finds to be that of a built-in function
  TOKEN_BAG,      // likewise, the word before the braces of a bag
  TOKEN_OPEN,     // each opening bracket is followed here by its partner
  TOKEN_CLOSE,
  TOKEN_OPEN_BRACE,
  TOKEN_CLOSE_BRACE,
  TOKEN_OPEN_SQUARE,
  TOKEN_CLOSE_SQUARE,
  // No term holds any of the rest, other than inside brackets.
  TOKEN_COMMA,
  TOKEN_DOT,
  TOKEN_COLON,
  TOKEN_SEMICOLON,
  TOKEN_DEFINES,
  TOKEN_ENTAILS,
  TOKEN_POINTS_TO,
  TOKEN_AND,
  TOKEN_OR,
  TOKEN_IMPLIES,
  TOKEN_IN, // the words `in` and `notin` are these only after an operand
  TOKEN_NOT_IN,
  TOKEN_EQUAL, // the comparisons are in the order of their nodes
  TOKEN_DISTINCT,
  TOKEN_LESS,
  TOKEN_AT_MOST,
  TOKEN_GREATER,
  TOKEN_AT_LEAST,
  TOKEN_NOT, // from here on, each starts a formula
  TOKEN_EXISTS,
  TOKEN_FORALL,
  TOKEN_EMP,
  TOKEN_TRUE,
  TOKEN_FALSE,
} TokenKind;

typedef struct Token {
  uint8_t kind;
  bool holds_formula; // of a round bracket, by sb_mark_roles: what it encloses is not a term
  uint32_t offset, length;
  uint32_t span; // of an opening bracket: how many tokens further on it is closed
} Token;
typedef VEC(Token) TokenVec;

typedef enum StatementKind {
  STATEMENT_NONE, // the text has ended
  STATEMENT_DATA,
  STATEMENT_PRED,
  STATEMENT_CHECKENTAIL,
  STATEMENT_LEMMA,
  STATEMENT_INFERFRAME,
  STATEMENT_ABDUCE,
  STATEMENT_CHECKSAT,
} StatementKind;

// Reads the statement at `*offset`, and moves that past it. The tokens, which grow in the scratch
// arena, run from the keyword to a TOKEN_END, and their brackets match. Does not tick.
StatementKind sb_statement(Context *context, uint32_t *offset, TokenVec *tokens);

static inline Name token_name(const Context *context, const Token *token) {
  return (Name){context->source.text + token->offset, token->length};
}

static inline bool token_opens(const Token *token) {
  return token->kind == TOKEN_OPEN || token->kind == TOKEN_OPEN_BRACE ||
         token->kind == TOKEN_OPEN_SQUARE;
}
static inline bool token_closes(const Token *token) {
  return token->kind == TOKEN_CLOSE || token->kind == TOKEN_CLOSE_BRACE ||
         token->kind == TOKEN_CLOSE_SQUARE;
}
static inline bool token_is_of_term(const Token *token) {
  return token->kind >= TOKEN_NAME && token->kind <= TOKEN_CLOSE_SQUARE;
}
static inline bool token_is_additive(const Token *token) {
  return token->kind == TOKEN_PLUS || token->kind == TOKEN_MINUS;
}
static inline bool token_is_order(const Token *token) {
  return token->kind >= TOKEN_LESS && token->kind <= TOKEN_AT_LEAST;
}
// A comparison, `in` or `notin`.
static inline bool token_is_relation(const Token *token) {
  return token->kind >= TOKEN_IN && token->kind <= TOKEN_AT_LEAST;
}

// The text from the first token up to but without `end`.
static inline Name tokens_text(const Context *context, const Token *first, const Token *end) {
  return (Name){context->source.text + first->offset,
                end[-1].offset + end[-1].length - first->offset};
}

// The number of items, parted by commas, between the bracket and its partner.
uint32_t count_items(const Token *bracket);

// "expected ..., found ...".
_Noreturn void refuse_token(Context *context, const Token *token, const char *expected);

#endif
