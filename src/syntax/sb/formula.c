// Formulas of `.sb`:
//
//   formula     = disjunction [ "=>" formula ]
//   disjunction = chain { ("\/" | "|") chain }
//   chain       = conjunct { ("*" | "&") conjunct }
//   conjunct    = "!" conjunct | ("exists" | "forall") (names | ranges) "." formula
//               | "(" formula ")" | "emp" | "true" | "false" | variable | relation | test | atom
//   ranges      = names "in" term [ "," ranges ]
#include "syntax/sb/parser.h"

static Node *formula_node(SbParser *parser, NodeKind kind, const Token *token, uint32_t first) {
  return sb_reduce(parser, kind, &parser->context->boolean, token, first);
}

static Node *require_pure(SbParser *parser, const Token *sign, Node *operand) {
  if (node_is_spatial(operand))
    refuse(parser->context, sign->offset, "'%.*s' applies only to a pure formula%s",
           SHOWN(token_name(parser->context, sign)),
           sign->kind == TOKEN_IMPLIES ? "; write 'F & (p => q)', or 'F |- G' for entailment" : "");
  return operand;
}

static Node *negation(SbParser *parser, const Token *sign, Node *operand) {
  return sb_unary(parser, NODE_NOT, &parser->context->boolean, sign,
                  require_pure(parser, sign, operand));
}

static Node *quantified_body(SbParser *parser, const Token *token) {
  sb_expect(parser, TOKEN_DOT, "',' or '.' after the bound variable");
  Node *body = sb_formula(parser);
  return token->kind == TOKEN_FORALL ? require_pure(parser, token, body) : body;
}

// The `in` after the names at the token, or NULL.
static const Token *find_range(const Token *at) {
  while (at->kind == TOKEN_NAME && at[1].kind == TOKEN_COMMA)
    at += 2;
  return at->kind == TOKEN_NAME && at[1].kind == TOKEN_IN ? at + 1 : NULL;
}

static Node *bind_in_range(SbParser *parser, const Token *token, Node *variable, Node *range,
                           Node *body) {
  Type *boolean = &parser->context->boolean;
  if (node_is_spatial(body)) {
    Node *member = sb_binary(parser, NODE_MEMBER, boolean, token, variable, range);
    return sb_binary(parser, NODE_EXISTS, boolean, token, variable,
                     sb_binary(parser, NODE_SEP, boolean, token, body, member));
  }
  sb_push(parser, variable);
  sb_push(parser, range);
  sb_push(parser, body);
  return formula_node(parser, token->kind == TOKEN_EXISTS ? NODE_SOME : NODE_EVERY, token,
                      parser->stack.len - 3);
}

// The range is read first, because the names do not reach into it.
static Node *bounded_quantifier(SbParser *parser, const Token *token) {
  const Token *names = parser->at, *sign = find_range(names);
  if (!sign)
    refuse_token(parser->context, names, "names and their range, as in 'k in A'");
  sb_descend(parser);
  Type *type = typing_collection(parser->typing, CONTAINER_NONE, NULL);
  parser->at = sign + 1;
  Node *range = sb_defer(parser, sign + 1, sb_typed_term(parser, type));
  const Token *rest = parser->at;
  const uint32_t first = parser->stack.len;
  for (parser->at = names; parser->at < sign; parser->at++)
    sb_bind(parser, type->element, first);
  parser->at = rest;
  Node *body = sb_skip(parser, TOKEN_COMMA) ? bounded_quantifier(parser, token)
                                            : quantified_body(parser, token);
  while (parser->stack.len > first)
    body = bind_in_range(parser, token, parser->stack.at[--parser->stack.len], range, body);
  parser->depth--;
  return body;
}

static Node *plain_quantifier(SbParser *parser, const Token *token) {
  const uint32_t first = parser->stack.len;
  do
    sb_bind(parser, typing_new(parser->typing, TYPE_UNKNOWN), first);
  while (sb_skip(parser, TOKEN_COMMA));
  sb_push(parser, quantified_body(parser, token));
  return formula_node(parser, token->kind == TOKEN_EXISTS ? NODE_EXISTS : NODE_FORALL, token,
                      first);
}

static Node *conjunct(SbParser *parser);

static Node *nested(SbParser *parser, Node *(*read_negated)(SbParser *)) {
  sb_descend(parser);
  const Token *token = parser->at++;
  const uint32_t outer = parser->bound.entries.len;
  Node *node;
  if (token->kind == TOKEN_OPEN) {
    node = sb_formula(parser);
    sb_expect(parser, TOKEN_CLOSE, "'*', '&', '\\/' or ')'");
  } else if (token->kind == TOKEN_NOT) {
    node = negation(parser, token, read_negated(parser));
  } else {
    node = (find_range(parser->at) ? bounded_quantifier : plain_quantifier)(parser, token);
  }
  names_truncate(&parser->bound, outer);
  parser->depth--;
  return node;
}

static Node *constant(SbParser *parser) {
  static const NodeKind kinds[] = {NODE_EMP, NODE_TRUE, NODE_FALSE};
  const Token *token = parser->at++;
  return formula_node(parser, kinds[token->kind - TOKEN_EMP], token, parser->stack.len);
}

static Node *boolean_term(SbParser *parser) {
  return sb_typed_term(parser, &parser->context->boolean);
}

Node *sb_truth_value(SbParser *parser) {
  const Token *token = parser->at;
  if (token->kind == TOKEN_EXISTS || token->kind == TOKEN_FORALL)
    refuse_token(parser->context, token, "a term");
  const bool in_atom = parser->in_atom;
  const Token *separator = parser->separator;
  Node *node = token->kind >= TOKEN_EMP ? constant(parser) : nested(parser, boolean_term);
  if (node_is_spatial(node))
    refuse_token(parser->context, token, "a term");
  parser->in_atom = in_atom;
  parser->separator = separator;
  return node;
}

// In `b * x->node{y}` the star cannot multiply.
static bool at_variable_before_separator(const Token *at) {
  return at->kind == TOKEN_NAME && at[1].kind == TOKEN_STAR && at[2].kind == TOKEN_NAME;
}

static Node *term_conjunct(SbParser *parser) {
  const Token *token = parser->at;
  if (!token_is_of_term(token) || token_closes(token) || token->kind == TOKEN_STAR)
    refuse_token(parser->context, token, "a formula");
  if (at_variable_before_separator(token))
    parser->separator = token + 1;
  Node *term = sb_term(parser);
  if (parser->at->kind == TOKEN_POINTS_TO)
    return sb_cell(parser, token, term);
  if (!token_is_relation(parser->at) && term->kind == NODE_VARIABLE &&
      type_unify(term->type, &parser->context->boolean))
    return term;
  return sb_relation(parser, token, term);
}

static Node *conjunct(SbParser *parser) {
  const Token *token = parser->at;
  if (!sb_starts_formula(token))
    return term_conjunct(parser);
  if (token->kind == TOKEN_NAME) {
    Node *test = sb_test(parser);
    return test ? test : sb_call(parser);
  }
  Node *node = token->kind >= TOKEN_EMP ? constant(parser) : nested(parser, conjunct);
  const bool compared = parser->at->kind == TOKEN_EQUAL || parser->at->kind == TOKEN_DISTINCT;
  return compared && !node_is_spatial(node) ? sb_relation(parser, token, node) : node;
}

// As a pure formula describes the empty heap, `&` with one is the same as `*`.
static Node *chain(SbParser *parser) {
  const Token *start = parser->at;
  const uint32_t first = parser->stack.len;
  Node *node = conjunct(parser);
  bool spatial = node_is_spatial(node);
  while (parser->at->kind == TOKEN_STAR || parser->at->kind == TOKEN_AND) {
    const Token *sign = parser->at++;
    sb_push(parser, node);
    node = conjunct(parser);
    if (spatial && sign->kind == TOKEN_AND && node_is_spatial(node))
      refuse(parser->context, sign->offset,
             "'&' cannot join two spatial formulas; '*' joins separate parts of the heap");
    spatial |= node_is_spatial(node);
  }
  if (parser->stack.len == first)
    return node;
  sb_push(parser, node);
  return formula_node(parser, NODE_SEP, start, first);
}

static Node *disjunction(SbParser *parser) {
  const Token *start = parser->at;
  const uint32_t first = parser->stack.len;
  do
    sb_push(parser, chain(parser));
  while (sb_skip(parser, TOKEN_OR));
  return parser->stack.len == first + 1 ? parser->stack.at[--parser->stack.len]
                                        : formula_node(parser, NODE_OR, start, first);
}

// `p => q => r` is `!p | !q | r`.
Node *sb_formula(SbParser *parser) {
  const Token *start = parser->at, *sign = NULL;
  const uint32_t first = parser->stack.len;
  Node *node = disjunction(parser);
  while (parser->at->kind == TOKEN_IMPLIES) {
    sign = parser->at++;
    sb_push(parser, negation(parser, sign, node));
    node = disjunction(parser);
  }
  if (!sign)
    return node;
  sb_push(parser, require_pure(parser, sign, node));
  return formula_node(parser, NODE_OR, start, first);
}
