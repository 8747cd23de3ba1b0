// Comparisons of `.sb`, and where the term after one ends:
//
//   relation = term ("=" | "!=" | "in" | "notin") term | term order term { order term }
#include "syntax/sb/parser.h"

// The stars in a run of tokens that can all be part of a term.
typedef struct Stars {
  const Token *last, *last_spaced, *last_barred;
  uint32_t count, barred; // the latter cannot multiply
  const Token *end;
} Stars;

static bool is_symbolic(const Token *token) {
  return token->kind == TOKEN_NAME || token->kind == TOKEN_NIL;
}

// A product of two variables is not linear, and a collection is no factor.
static bool cannot_multiply(const Token *star) {
  const Token *before = star - 1, *after = star + 1;
  if (before->kind == TOKEN_CLOSE_BRACE || after->kind == TOKEN_BAG ||
      after->kind == TOKEN_OPEN_BRACE || after->kind == TOKEN_OPEN_SQUARE)
    return true;
  return (is_symbolic(before) || before->kind == TOKEN_CLOSE_SQUARE) &&
         (is_symbolic(after) || after->kind == TOKEN_FUNCTION);
}

static Stars scan_stars(const Token *at) {
  Stars stars = {0};
  for (; token_is_of_term(at) && !token_closes(at) && !sb_starts_formula(at); at += 1 + at->span) {
    if (at->kind != TOKEN_STAR)
      continue;
    stars.last = at;
    stars.count++;
    if (at[-1].offset + at[-1].length != at->offset || at->offset + at->length != at[1].offset)
      stars.last_spaced = at;
    if (cannot_multiply(at)) {
      stars.last_barred = at;
      stars.barred++;
    }
  }
  stars.end = at;
  return stars;
}

// The `*`, if any, that ends the term after a comparison sign and starts a cell or another
// comparison, as in `n=2*k * x->node{y}`. One before any other formula is easy to tell.
static const Token *find_separator(SbParser *parser, const Token *sign) {
  const Stars stars = scan_stars(sign + 1);
  if (!stars.last || !(stars.end->kind == TOKEN_POINTS_TO || token_is_relation(stars.end)))
    return NULL;
  if (stars.barred == 1)
    return stars.last_barred;
  if (stars.end->kind == TOKEN_POINTS_TO) {
    const bool plain_address = stars.last + 2 + stars.last[1].span == stars.end;
    return plain_address || !stars.last_spaced ? stars.last : stars.last_spaced;
  }
  const bool may_chain = token_is_order(sign) && token_is_order(stars.end);
  if (may_chain && !stars.last_spaced)
    return NULL;
  if (may_chain || stars.count > 1)
    refuse(parser->context, stars.last->offset,
           "this '*' may multiply or separate: join comparisons with '&', or use brackets");
  return stars.last;
}

static Node *membership(SbParser *parser, const Token *start, Node *element) {
  Type *boolean = &parser->context->boolean;
  Type *type = typing_collection(parser->typing, CONTAINER_NONE, NULL);
  sb_require(parser, start, element, type->element);
  const Token *sign = parser->at++;
  parser->separator = find_separator(parser, sign);
  Node *collection = sb_typed_term(parser, type);
  Node *member =
      sb_defer(parser, start, sb_binary(parser, NODE_MEMBER, boolean, sign, element, collection));
  return sign->kind == TOKEN_IN ? member : sb_unary(parser, NODE_NOT, boolean, sign, member);
}

Node *sb_relation(SbParser *parser, const Token *start, Node *left) {
  Context *context = parser->context;
  if (!token_is_relation(parser->at))
    refuse_token(context, parser->at, "a comparison or '->' after the term");
  if (parser->at->kind == TOKEN_IN || parser->at->kind == TOKEN_NOT_IN)
    return membership(parser, start, left);
  const uint32_t first = parser->stack.len;
  do {
    const Token *sign = parser->at++;
    parser->separator = find_separator(parser, sign);
    Node *right = sb_typed_term(parser, left->type);
    if (token_is_relation(parser->at) && !(token_is_order(sign) && token_is_order(parser->at)))
      refuse(context, parser->at->offset, "only < <= > >= can be chained: join these with '&'");
    Node *pair = sb_binary(parser, NODE_EQUAL + (sign->kind - TOKEN_EQUAL), &context->boolean, sign,
                           left, right);
    sb_push(parser, token_is_order(sign) ? sb_defer(parser, start, pair) : pair);
    left = right;
  } while (token_is_relation(parser->at));
  return parser->stack.len == first + 1
             ? parser->stack.at[--parser->stack.len]
             : sb_reduce(parser, NODE_AND, &context->boolean, start, first);
}
