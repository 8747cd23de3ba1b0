// Parses the terms and formulas of one `.sb` statement, and infers their types on the way.
#ifndef LINNET_SYNTAX_SB_PARSER_H
#define LINNET_SYNTAX_SB_PARSER_H

#include "syntax/sb/lexer.h"
#include "syntax/sb/typing.h"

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
  Node **parameters;
  InstanceVec instances; // of the calls in its body
  // Its definition is checked. A parameter that may be any location then takes a type at each call.
  bool settled;
} SbPredicate;

typedef struct SbSymbols {
  Names records, predicates;
} SbSymbols;

typedef struct SbParser {
  Context *context;
  const SbSymbols *symbols;
  Typing *typing; // nodes and types are made in its arena, and all else in the scratch arena
  const Token *at;
  const Token *definition; // the name of the predicate being defined; NULL in a query
  Names bound, free;       // of variable nodes
  NodeVec stack;           // the operands that are being gathered
  InstanceVec instances;
  const Token *separator; // the `*` at which the current term ends
  uint32_t depth;
  uint32_t omitted; // fields
  bool in_atom;
} SbParser;

// ---- parser.c ----

// Starts after the statement's keyword.
SbParser sb_parser(Typing *typing, const SbSymbols *symbols, const Token *tokens);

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

void sb_push(SbParser *parser, Node *node);
// A node of the operands from `first` on, which leave the stack.
Node *sb_reduce(SbParser *parser, NodeKind kind, Type *type, const Token *token, uint32_t first);
Node *sb_unary(SbParser *parser, NodeKind kind, Type *type, const Token *token, Node *operand);
Node *sb_binary(SbParser *parser, NodeKind kind, Type *type, const Token *token, Node *left,
                Node *right);
void sb_descend(SbParser *parser);

// Reads a name with its annotation, if any, and binds it. It must differ from the names from
// `parser->stack.at[first]` on, and joins them there.
void sb_bind(SbParser *parser, Type *type, uint32_t first);
Node *sb_variable(SbParser *parser, const Token *token);

// `int`, `bool` or a record by its name; NULL for any other name.
Type *sb_scalar_type(SbParser *parser, Name name);
// Reads `: type`, if that is next, and gives the type to the term that starts at `start`.
void sb_annotate(SbParser *parser, const Token *start, Node *term);
// Gives the type to the term that runs from `start` up to the current token, or refuses it.
void sb_require(SbParser *parser, const Token *start, Node *term, Type *type);
// Leaves the node, which runs from `start` up to the current token, to typing_solve.
Node *sb_defer(SbParser *parser, const Token *start, Node *node);

// ---- roles.c ----

// Tells functions from predicates, and brackets around formulas from those around terms, from the
// token to the end of its statement. To be called before a formula there is parsed.
void sb_mark_roles(const Context *context, const SbSymbols *symbols, Token *tokens);
bool sb_starts_formula(const Token *token);

// ---- function.c ----

bool sb_is_function(Name name);
// The parser is at the name.
Node *sb_function(SbParser *parser);
// Likewise for `sorted`, `distinct` and `disjoint`. NULL for a call of a predicate.
Node *sb_test(SbParser *parser);

// ---- term.c ----

Node *sb_term(SbParser *parser);
Node *sb_typed_term(SbParser *parser, Type *type);

// ---- comparison.c ----

// The parser is after the first term, which starts at `start`.
Node *sb_relation(SbParser *parser, const Token *start, Node *left);

// ---- atom.c ----

// The parser is at the name.
Node *sb_call(SbParser *parser);
// The parser is at the arrow.
Node *sb_cell(SbParser *parser, const Token *start, Node *address);

// ---- formula.c ----

Node *sb_formula(SbParser *parser);
// `true`, `false`, a negation or a formula in brackets, where a term is expected.
Node *sb_truth_value(SbParser *parser);

#endif
