// Terms and comparisons of `.sb`.
#include "syntax/sb/parser.h"

SbParser sb_parser(Context *context, const SbSymbols *symbols, const Token *tokens) {
  SbParser parser = {.context = context,
                     .symbols = symbols,
                     .at = tokens + 1,
                     .bound = {.arena = context->scratch},
                     .free = {.arena = context->scratch}};
  VEC_RESERVE(context->scratch, parser.stack, 16);
  return parser;
}

void sb_push(SbParser *parser, Node *node) {
  VEC_PUSH(parser->context->scratch, parser->stack, node);
}

Node *sb_reduce(SbParser *parser, NodeKind kind, Type *type, const Token *token, uint32_t first) {
  const uint32_t count = parser->stack.len - first;
  parser->stack.len = first;
  return node_new(parser->context, parser->context->scratch, kind, type, token->offset,
                  parser->stack.at + first, count);
}

static Node *leaf(SbParser *parser, NodeKind kind, Type *type, const Token *token) {
  return sb_reduce(parser, kind, type, token, parser->stack.len);
}

Type *sb_new_type(SbParser *parser, TypeKind kind) {
  Type *type = ARENA_NEW(parser->context->scratch, Type);
  type->kind = kind;
  return type;
}

void sb_descend(SbParser *parser) {
  if (++parser->depth > MAX_NESTING)
    refuse_nesting(parser->context, parser->at->offset);
}

static Node *new_variable(SbParser *parser, Names *names, const Token *token, Type *type) {
  const Name name = token_name(parser->context, token);
  Node *variable = leaf(parser, NODE_VARIABLE, type, token);
  variable->name = name_string(parser->context->scratch, name);
  names_add(names, name, variable);
  return variable;
}

void sb_bind(SbParser *parser, Type *type, uint32_t first) {
  const Token *token = sb_expect(parser, TOKEN_NAME, "a variable's name");
  const Name name = token_name(parser->context, token);
  const Node *earlier = names_find(&parser->bound, name);
  if (earlier && first < parser->stack.len && earlier->offset >= parser->stack.at[first]->offset)
    refuse(parser->context, token->offset, "'%.*s' is listed twice", SHOWN(name));
  sb_push(parser, new_variable(parser, &parser->bound, token, type));
}

static Node *variable(SbParser *parser, const Token *token) {
  Context *context = parser->context;
  const Name name = token_name(context, token);
  if (parser->at->kind == TOKEN_OPEN)
    refuse(context, token->offset, "expected a term, found a call of '%.*s'", SHOWN(name));
  Node *found = names_find(&parser->bound, name);
  if (found || (found = names_find(&parser->free, name)))
    return found;
  if (parser->definition)
    refuse(context, token->offset,
           "unknown variable '%.*s': it is not a parameter of '%.*s', and no 'exists' binds it",
           SHOWN(name), SHOWN(token_name(context, parser->definition)));
  return new_variable(parser, &parser->free, token, sb_new_type(parser, TYPE_UNKNOWN));
}

static const char *describe(SbParser *parser, Type *type) {
  type = type_root(type);
  if (type->kind == TYPE_INT)
    return "an integer";
  if (!type->name)
    return "a location";
  Text text = {.arena = parser->context->scratch};
  text_format(&text, "a location of type '%.*s'", SHOWN(name_of(type->name)));
  return text_string(&text);
}

void sb_require(SbParser *parser, const Token *start, Node *term, Type *type) {
  if (type_unify(term->type, type))
    return;
  const Token *last = parser->at - 1;
  const Name text = {parser->context->source.text + start->offset,
                     last->offset + last->length - start->offset};
  refuse(parser->context, start->offset, "type clash: '%.*s' is %s, but %s is expected here",
         SHOWN(text), describe(parser, term->type), describe(parser, type));
}

static Node *factor(SbParser *parser);

// Reads an operand of arithmetic.
static Node *integer(SbParser *parser, Node *(*read)(SbParser *)) {
  const Token *start = parser->at;
  Node *term = read(parser);
  sb_require(parser, start, term, &parser->context->integer);
  return term;
}

static Node *negation(SbParser *parser, const Token *sign, Node *term) {
  sb_push(parser, term);
  return sb_reduce(parser, NODE_NEGATION, term->type, sign, parser->stack.len - 1);
}

static Node *factor(SbParser *parser) {
  Context *context = parser->context;
  const Token *token = parser->at++;
  Node *term;
  switch (token->kind) {
  case TOKEN_NAME:
    return variable(parser, token);
  case TOKEN_NIL:
    return leaf(parser, NODE_NIL, sb_new_type(parser, TYPE_LOCATION), token);
  case TOKEN_NUMBER:
    term = leaf(parser, NODE_NUMBER, &context->integer, token);
    term->number = num_parse(context->scratch, token_name(context, token).text, token->length);
    return term;
  case TOKEN_BLANK:
    if (!parser->in_atom)
      refuse(context, token->offset, "'_' can only be a field or an argument of a predicate");
    return leaf(parser, NODE_BLANK, sb_new_type(parser, TYPE_UNKNOWN), token);
  case TOKEN_MINUS:
    sb_descend(parser);
    term = negation(parser, token, integer(parser, factor));
    parser->depth--;
    return term;
  case TOKEN_OPEN:
    term = sb_term(parser);
    sb_expect(parser, TOKEN_CLOSE, "')'");
    return term;
  default:
    refuse_token(context, token, "a term");
  }
}

bool sb_starts_formula(const Token *token) {
  return token->kind >= TOKEN_NOT || (token->kind == TOKEN_OPEN && token->holds_formula) ||
         (token->kind == TOKEN_NAME && token[1].kind == TOKEN_OPEN);
}

static bool at_multiplication(const SbParser *parser) {
  const Token *at = parser->at;
  return at->kind == TOKEN_TIMES ||
         (at->kind == TOKEN_STAR && at != parser->separator && !sb_starts_formula(at + 1));
}

static Node *product(SbParser *parser) {
  const Token *start = parser->at;
  Node *term = factor(parser);
  if (!at_multiplication(parser))
    return term;
  const Token *sign = parser->at;
  const uint32_t first = parser->stack.len;
  sb_require(parser, start, term, &parser->context->integer);
  sb_push(parser, term);
  while (at_multiplication(parser)) {
    parser->at++;
    sb_push(parser, integer(parser, factor));
  }
  return sb_reduce(parser, NODE_PRODUCT, &parser->context->integer, sign, first);
}

static bool is_additive(const Token *token) {
  return token->kind == TOKEN_PLUS || token->kind == TOKEN_MINUS;
}

Node *sb_term(SbParser *parser) {
  const Token *start = parser->at;
  Node *term = product(parser);
  if (!is_additive(parser->at))
    return term;
  const uint32_t first = parser->stack.len;
  sb_require(parser, start, term, &parser->context->integer);
  sb_push(parser, term);
  while (is_additive(parser->at)) {
    const Token *sign = parser->at++;
    term = integer(parser, product);
    sb_push(parser, sign->kind == TOKEN_MINUS ? negation(parser, sign, term) : term);
  }
  return sb_reduce(parser, NODE_SUM, &parser->context->integer, start, first);
}

static bool is_comparison(const Token *token) {
  return token->kind >= TOKEN_EQUAL && token->kind <= TOKEN_AT_LEAST;
}

static bool is_order(const Token *token) {
  return token->kind >= TOKEN_LESS && token->kind <= TOKEN_AT_LEAST;
}

// The `*`, if any, that ends the term after a comparison sign and starts a cell or another
// comparison, as in `n=2*k * x->node{y}`. One before any other formula is easy to tell.
static const Token *find_separator(SbParser *parser, const Token *sign) {
  const Token *at = sign + 1, *last = NULL, *between_names = NULL;
  uint32_t stars = 0, spaced = 0, named = 0;
  for (; at->kind != TOKEN_END && at->kind <= TOKEN_OPEN && !sb_starts_formula(at); at++) {
    if (at->kind == TOKEN_OPEN)
      at += at->span;
    if (at->kind != TOKEN_STAR)
      continue;
    last = at;
    stars++;
    spaced +=
        at[-1].offset + at[-1].length != at->offset || at->offset + at->length != at[1].offset;
    const bool before = at[-1].kind == TOKEN_NAME || at[-1].kind == TOKEN_NIL;
    if (before && (at[1].kind == TOKEN_NAME || at[1].kind == TOKEN_NIL)) {
      between_names = at;
      named++;
    }
  }
  if (at->kind == TOKEN_POINTS_TO)
    return last;
  if (!last || !is_comparison(at))
    return NULL;
  if (named == 1) // a product of two variables is not linear
    return between_names;
  const bool may_chain = is_order(sign) && is_order(at);
  if (may_chain && !spaced)
    return NULL;
  if (may_chain || stars > 1)
    refuse(parser->context, last->offset,
           "this '*' may multiply or separate: join comparisons with '&', or use brackets");
  return last;
}

Node *sb_comparison(SbParser *parser, const Token *start, Node *left) {
  Context *context = parser->context;
  if (!is_comparison(parser->at))
    refuse_token(context, parser->at, "a comparison or '->' after the term");
  const uint32_t first = parser->stack.len;
  if (is_order(parser->at))
    sb_require(parser, start, left, &context->integer);
  do {
    const Token *sign = parser->at++;
    parser->separator = find_separator(parser, sign);
    Node *right = sb_term(parser);
    sb_require(parser, sign + 1, right, left->type);
    if (is_comparison(parser->at) && !(is_order(sign) && is_order(parser->at)))
      refuse(context, parser->at->offset, "only < <= > >= can be chained: join these with '&'");
    Node *pair[] = {left, right};
    sb_push(parser, node_new(context, context->scratch, NODE_EQUAL + (sign->kind - TOKEN_EQUAL),
                             &context->boolean, sign->offset, pair, 2));
    left = right;
  } while (is_comparison(parser->at));
  return parser->stack.len == first + 1
             ? parser->stack.at[--parser->stack.len]
             : sb_reduce(parser, NODE_AND, &context->boolean, start, first);
}
