// Terms of `.sb`:
//
//   term    = product { ("+" | "-") product }
//   product = factor { ("*" | "/" | "%") factor }
//   factor  = "-" factor | primary { "[" term "]" }
//   primary = name | numeral | "nil" | "_" | function "(" terms ")" | "(" term [ ":" type ] ")"
//           | "{" terms "}" | "bag" "{" terms "}" | "[" terms "]" | truth value
#include "syntax/sb/parser.h"

static Node *leaf(SbParser *parser, NodeKind kind, Type *type, const Token *token) {
  return sb_reduce(parser, kind, type, token, parser->stack.len);
}

static Node *typed(SbParser *parser, Node *(*read)(SbParser *), Type *type) {
  const Token *start = parser->at;
  Node *term = read(parser);
  sb_require(parser, start, term, type);
  return term;
}

Node *sb_typed_term(SbParser *parser, Type *type) {
  return typed(parser, sb_term, type);
}

// The parser is after the opening bracket.
static Node *literal(SbParser *parser, const Token *start, Container container) {
  const bool square = container == CONTAINER_SEQUENCE;
  Type *type = typing_collection(parser->typing, container, NULL);
  const uint32_t first = parser->stack.len;
  while (!sb_skip(parser, square ? TOKEN_CLOSE_SQUARE : TOKEN_CLOSE_BRACE)) {
    if (parser->stack.len > first)
      sb_expect(parser, TOKEN_COMMA, square ? "',' or ']'" : "',' or '}'");
    sb_push(parser, sb_typed_term(parser, type->element));
  }
  return sb_reduce(parser, NODE_LITERAL, type, start, first);
}

static Node *primary(SbParser *parser) {
  Context *context = parser->context;
  const Token *token = parser->at;
  if (token->kind == TOKEN_FUNCTION)
    return sb_function(parser);
  if (token->kind != TOKEN_NAME && sb_starts_formula(token))
    return sb_truth_value(parser);
  parser->at++;
  Node *term;
  switch (token->kind) {
  case TOKEN_NAME:
    return sb_variable(parser, token);
  case TOKEN_NIL:
    return leaf(parser, NODE_NIL, typing_new(parser->typing, TYPE_LOCATION), token);
  case TOKEN_NUMBER:
    if (token->length > MAX_NUMERAL_DIGITS)
      refuse(context, token->offset, "the numeral has more than %d digits, which is the limit",
             MAX_NUMERAL_DIGITS);
    term = leaf(parser, NODE_NUMBER, &context->integer, token);
    term->number = num_parse(parser->typing->arena, token_name(context, token).text, token->length);
    return term;
  case TOKEN_BLANK:
    if (!parser->in_atom)
      refuse(context, token->offset, "'_' can only be a field or an argument of a predicate");
    return leaf(parser, NODE_BLANK, typing_new(parser->typing, TYPE_UNKNOWN), token);
  case TOKEN_OPEN:
    term = sb_term(parser);
    sb_annotate(parser, token + 1, term);
    sb_expect(parser, TOKEN_CLOSE, "')'");
    return term;
  case TOKEN_OPEN_BRACE:
    return literal(parser, token, CONTAINER_SET);
  case TOKEN_BAG:
    parser->at++;
    return literal(parser, token, CONTAINER_BAG);
  case TOKEN_OPEN_SQUARE:
    return literal(parser, token, CONTAINER_SEQUENCE);
  default:
    refuse_token(context, token, "a term");
  }
}

static Node *factor(SbParser *parser) {
  Type *integer = &parser->context->integer;
  const Token *start = parser->at;
  if (sb_skip(parser, TOKEN_MINUS)) {
    sb_descend(parser);
    Node *operand = typed(parser, factor, integer);
    parser->depth--;
    return sb_unary(parser, NODE_NEGATION, integer, start, operand);
  }
  Node *term = primary(parser);
  while (parser->at->kind == TOKEN_OPEN_SQUARE) {
    Type *sequence = typing_collection(parser->typing, CONTAINER_SEQUENCE, NULL);
    sb_require(parser, start, term, sequence);
    const Token *bracket = parser->at++;
    Node *index = sb_typed_term(parser, integer);
    sb_expect(parser, TOKEN_CLOSE_SQUARE, "']'");
    term = sb_binary(parser, NODE_ELEMENT, sequence->element, bracket, term, index);
  }
  return term;
}

static bool at_multiplication(const SbParser *parser) {
  const Token *at = parser->at;
  return at->kind == TOKEN_TIMES ||
         (at->kind == TOKEN_STAR && at != parser->separator && !sb_starts_formula(at + 1));
}

static bool at_division(const SbParser *parser) {
  return parser->at->kind == TOKEN_SLASH || parser->at->kind == TOKEN_PERCENT;
}

static Node *multiply(SbParser *parser, Node *term) {
  const Token *sign = parser->at;
  const uint32_t first = parser->stack.len;
  sb_push(parser, term);
  while (at_multiplication(parser)) {
    parser->at++;
    sb_push(parser, typed(parser, factor, term->type));
  }
  return sb_reduce(parser, NODE_PRODUCT, term->type, sign, first);
}

static Node *divide(SbParser *parser, Node *term) {
  const Token *sign = parser->at++;
  Node *divisor = typed(parser, factor, term->type);
  term = sb_binary(parser, sign->kind == TOKEN_SLASH ? NODE_QUOTIENT : NODE_REMAINDER, term->type,
                   sign, term, divisor);
  term->holds |= HAS_AUXILIARY;
  return term;
}

static Node *product(SbParser *parser) {
  const Token *start = parser->at;
  Node *term = factor(parser);
  while (at_multiplication(parser) || at_division(parser)) {
    sb_require(parser, start, term, &parser->context->integer);
    term = at_division(parser) ? divide(parser, term) : multiply(parser, term);
  }
  return term;
}

Node *sb_term(SbParser *parser) {
  const Token *start = parser->at;
  Node *term = product(parser);
  if (!token_is_additive(parser->at))
    return term;
  const uint32_t first = parser->stack.len;
  sb_push(parser, term);
  while (token_is_additive(parser->at)) {
    const Token *sign = parser->at++;
    term = product(parser);
    sb_push(parser, sign->kind == TOKEN_MINUS
                        ? sb_unary(parser, NODE_NEGATION, term->type, sign, term)
                        : term);
  }
  Type *type = typing_new(parser->typing, TYPE_UNKNOWN);
  return sb_defer(parser, start, sb_reduce(parser, NODE_SUM, type, start, first));
}
