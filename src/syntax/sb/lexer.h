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
  TOKEN_OPEN,
  TOKEN_CLOSE,
  // No term holds any of the rest.
  TOKEN_OPEN_BRACE,
  TOKEN_CLOSE_BRACE,
  TOKEN_COMMA,
  TOKEN_DOT,
  TOKEN_COLON,
  TOKEN_SEMICOLON,
  TOKEN_DEFINES,
  TOKEN_ENTAILS,
  TOKEN_POINTS_TO,
  TOKEN_AND,
  TOKEN_OR,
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
  bool holds_formula; // of an opening bracket: what it encloses is not a term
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
  STATEMENT_CHECKSAT,
} StatementKind;

// Reads the statement at `*offset`, and moves that past it. The tokens, which grow in the scratch
// arena, run from the keyword to a TOKEN_END, and their brackets match. Does not tick.
StatementKind sb_statement(Context *context, uint32_t *offset, TokenVec *tokens);

static inline Name token_name(const Context *context, const Token *token) {
  return (Name){context->source.text + token->offset, token->length};
}

// "expected ..., found ...".
_Noreturn void refuse_token(Context *context, const Token *token, const char *expected);

#endif
