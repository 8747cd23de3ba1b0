// Parses the terms and formulas of one `.sb` statement, and infers their types on the way.
#ifndef LINNET_SYNTAX_SB_PARSER_H
#define LINNET_SYNTAX_SB_PARSER_H

#include "syntax/node.h"
#include "syntax/sb/lexer.h"

typedef struct SbField {
  Type *type;
} SbField;

typedef struct SbRecord {
  Type address;
  uint32_t index, field_count;
  SbField *fields;
  Names field_names; // of SbField
} SbRecord;

typedef struct SbPredicate {
  Callee callee;
  uint32_t arity;
  Type *parameters;
  // Its definition is checked. A parameter that may be any location then takes a type at each call.
  bool settled;
} SbPredicate;

typedef struct SbSymbols {
  Names records, predicates;
} SbSymbols;

// The type that one call gave to a parameter which its definition leaves open.
typedef struct Instance {
  Type *parameter, *argument;
} Instance;

// All that it makes is in the scratch arena.
typedef struct SbParser {
  Context *context;
  const SbSymbols *symbols;
  const Token *at;
  const Token *definition; // the name of the predicate being defined; NULL in a query
  Names bound, free;       // of variable nodes
  NodeVec stack;           // the operands that are being gathered
  VEC(Instance) instances;
  const Token *separator; // the `*` at which the current term ends
  uint32_t depth;
  uint32_t omitted; // fields
  bool in_atom;
} SbParser;

SbParser sb_parser(Context *context, const SbSymbols *symbols, const Token *tokens);

static inline bool sb_skip(SbParser *parser, TokenKind kind) {
  const bool found = parser->at->kind == kind;
  parser->at += found;
  return found;
}
static inline const Token *sb_expect(SbParser *parser, TokenKind kind, const char *expected) {
  if (parser->at->kind != kind)
    refuse_token(parser->context, parser->at, expected);
  return parser->at++;
}

// Reads a name, and binds it. It must differ from the names from `parser->stack.at[first]` on,
// and joins them there.
void sb_bind(SbParser *parser, Type *type, uint32_t first);

Node *sb_formula(SbParser *parser);

// Between sb_formula.c and sb_term.c.
void sb_push(SbParser *parser, Node *node);
// A node of the operands from `first` on, which leave the stack.
Node *sb_reduce(SbParser *parser, NodeKind kind, Type *type, const Token *token, uint32_t first);
Type *sb_new_type(SbParser *parser, TypeKind kind);
void sb_descend(SbParser *parser);
bool sb_starts_formula(const Token *token);
Node *sb_term(SbParser *parser);
// Gives the type to the term that runs from `start` up to the current token, or refuses it.
void sb_require(SbParser *parser, const Token *start, Node *term, Type *type);
Node *sb_comparison(SbParser *parser, const Token *start, Node *left);

#endif
