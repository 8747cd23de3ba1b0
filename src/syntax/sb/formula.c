// Formulas of `.sb`:
//
//   formula  = chain { ("\/" | "|") chain }
//   chain    = conjunct { ("*" | "&") conjunct }
//   conjunct = "!" conjunct | ("exists" | "forall") names "." formula | "(" formula ")"
//            | "emp" | "true" | "false" | comparison | (cell | call) [ "without" "(" terms ")" ]
#include "syntax/sb/parser.h"

static Node *formula_node(SbParser *parser, NodeKind kind, const Token *token, uint32_t first) {
  return sb_reduce(parser, kind, &parser->context->boolean, token, first);
}

static Node *typed_term(SbParser *parser, Type *type) {
  const Token *start = parser->at;
  Node *term = sb_term(parser);
  sb_require(parser, start, term, type);
  return term;
}

// The number of items between the bracket and its partner.
static uint32_t count_items(const Token *bracket) {
  uint32_t count = bracket->span > 1;
  for (const Token *at = bracket + 1; at < bracket + bracket->span; at += 1 + at->span)
    count += at->kind == TOKEN_COMMA;
  return count;
}

// A type of this call's own for a parameter that may have any, shared with those that must agree.
static Type *instantiate(SbParser *parser, Type *parameter, uint32_t first) {
  parameter = type_root(parameter);
  if (parameter->name)
    return parameter;
  const uint32_t last = parameter->instance;
  if (last >= first && last < parser->instances.len &&
      parser->instances.at[last].parameter == parameter)
    return parser->instances.at[last].argument;
  parameter->instance = parser->instances.len;
  Type *argument = sb_new_type(parser, parameter->kind);
  VEC_PUSH(parser->context->scratch, parser->instances, (Instance){parameter, argument});
  return argument;
}

static Node *call(SbParser *parser) {
  Context *context = parser->context;
  const Token *token = parser->at;
  const Name name = token_name(context, token);
  const SbPredicate *predicate = names_find(&parser->symbols->predicates, name);
  if (!predicate)
    refuse(context, token->offset, "unknown predicate '%.*s'%s", SHOWN(name),
           names_find(&parser->symbols->records, name) ? "; a cell is written x->type{...}" : "");
  const uint32_t count = count_items(token + 1);
  if (count != predicate->arity)
    refuse(context, token->offset, "wrong arity: predicate '%.*s' takes %u argument%s, not %u",
           SHOWN(name), predicate->arity, plural(predicate->arity), count);
  const uint32_t first = parser->stack.len, first_instance = parser->instances.len;
  parser->at += 2;
  for (uint32_t i = 0; i < count; i++) {
    if (i > 0)
      sb_expect(parser, TOKEN_COMMA, "',' or ')'");
    Type *type = &predicate->parameters[i];
    sb_push(
        parser,
        typed_term(parser, predicate->settled ? instantiate(parser, type, first_instance) : type));
  }
  sb_expect(parser, TOKEN_CLOSE, "')'");
  Node *node = formula_node(parser, NODE_CALL, token, first);
  node->callee = &predicate->callee;
  return node;
}

static bool at_field_name(const SbParser *parser) {
  return parser->at->kind == TOKEN_NAME && parser->at[1].kind == TOKEN_COLON;
}

static uint32_t named_field(SbParser *parser, const SbRecord *record, uint32_t first_field) {
  const Token *token = parser->at;
  const Name name = token_name(parser->context, token);
  const SbField *field = names_find(&record->field_names, name);
  if (!field)
    refuse(parser->context, token->offset, "unknown field: '%.*s' has no field '%.*s'",
           SHOWN(name_of(record->address.name)), SHOWN(name));
  const uint32_t index = (uint32_t)(field - record->fields);
  if (parser->stack.at[first_field + index])
    refuse(parser->context, token->offset, "field '%.*s' is given twice", SHOWN(name));
  parser->at += 2;
  return index;
}

// Pushes one term for each of the record's fields.
static void fields(SbParser *parser, const SbRecord *record) {
  Context *context = parser->context;
  const Token *brace = sb_expect(parser, TOKEN_OPEN_BRACE, "'{' and the fields");
  const uint32_t count = count_items(brace), first = parser->stack.len;
  const bool named = count == 0 || at_field_name(parser);
  if (!named && count != record->field_count)
    refuse(context, brace[-1].offset, "wrong arity: '%.*s' has %u field%s, not %u",
           SHOWN(name_of(record->address.name)), record->field_count, plural(record->field_count),
           count);
  parser->omitted += count < record->field_count ? record->field_count - count : 0;
  if (parser->omitted > MAX_EXPANSION)
    refuse_growth(context, brace->offset);
  for (uint32_t i = 0; i < record->field_count; i++)
    sb_push(parser, NULL);
  for (uint32_t i = 0; i < count; i++) {
    if (i > 0)
      sb_expect(parser, TOKEN_COMMA, "',' or '}'");
    if (named != at_field_name(parser))
      refuse(context, parser->at->offset, "a cell's fields must be all named or all positional");
    const uint32_t index = named ? named_field(parser, record, first) : i;
    Node *term = typed_term(parser, record->fields[index].type);
    parser->stack.at[first + index] = term;
  }
  sb_expect(parser, TOKEN_CLOSE_BRACE, "'}'");
  for (uint32_t i = 0; i < record->field_count; i++)
    if (!parser->stack.at[first + i])
      parser->stack.at[first + i] =
          sb_reduce(parser, NODE_BLANK, record->fields[i].type, brace, parser->stack.len);
}

// The parser is at the arrow.
static Node *cell(SbParser *parser, const Token *start, Node *address) {
  Context *context = parser->context;
  const Token *token = parser->at + 1;
  if (token->kind != TOKEN_NAME)
    refuse_token(context, token, "a data type, as in x->node{y}");
  SbRecord *record = names_find(&parser->symbols->records, token_name(context, token));
  if (!record)
    refuse(context, token->offset, "unknown data type '%.*s'%s", SHOWN(token_name(context, token)),
           token[1].kind == TOKEN_OPEN_BRACE ? "" : "; a cell is written x->type{...}");
  sb_require(parser, start, address, &record->address);
  parser->at += 2;
  const uint32_t first = parser->stack.len;
  sb_push(parser, address);
  parser->in_atom = true;
  fields(parser, record);
  Node *node = formula_node(parser, NODE_CELL, start, first);
  node->record = record->index;
  return node;
}

static Node *finish_atom(SbParser *parser, Node *atom) {
  const Token *token = parser->at;
  parser->in_atom = false;
  if (token->kind != TOKEN_NAME || !name_is(token_name(parser->context, token), "without"))
    return atom;
  parser->at++;
  const uint32_t first = parser->stack.len;
  sb_push(parser, atom);
  sb_expect(parser, TOKEN_OPEN, "'(' after 'without'");
  do
    sb_push(parser, typed_term(parser, sb_new_type(parser, TYPE_LOCATION)));
  while (sb_skip(parser, TOKEN_COMMA));
  sb_expect(parser, TOKEN_CLOSE, "',' or ')'");
  return formula_node(parser, NODE_WITHOUT, token, first);
}

static Node *quantifier(SbParser *parser, const Token *token) {
  const uint32_t first = parser->stack.len, outer = parser->bound.entries.len;
  do
    sb_bind(parser, sb_new_type(parser, TYPE_UNKNOWN), first);
  while (sb_skip(parser, TOKEN_COMMA));
  sb_expect(parser, TOKEN_DOT, "',' or '.' after the bound variable");
  Node *body = sb_formula(parser);
  if (token->kind == TOKEN_FORALL && node_is_spatial(body))
    refuse(parser->context, token->offset, "'forall' applies only to a pure formula");
  sb_push(parser, body);
  names_truncate(&parser->bound, outer);
  return formula_node(parser, token->kind == TOKEN_EXISTS ? NODE_EXISTS : NODE_FORALL, token,
                      first);
}

static Node *conjunct(SbParser *parser);

static Node *nested(SbParser *parser) {
  sb_descend(parser);
  const Token *token = parser->at++;
  Node *node;
  if (token->kind == TOKEN_OPEN) {
    node = sb_formula(parser);
    sb_expect(parser, TOKEN_CLOSE, "'*', '&', '\\/' or ')'");
  } else if (token->kind == TOKEN_NOT) {
    node = conjunct(parser);
    if (node_is_spatial(node))
      refuse(parser->context, token->offset, "'!' applies only to a pure formula");
    sb_push(parser, node);
    node = formula_node(parser, NODE_NOT, token, parser->stack.len - 1);
  } else {
    node = quantifier(parser, token);
  }
  parser->depth--;
  return node;
}

static Node *conjunct(SbParser *parser) {
  const Token *token = parser->at;
  if (token->kind >= TOKEN_EMP) {
    static const NodeKind kinds[] = {NODE_EMP, NODE_TRUE, NODE_FALSE};
    parser->at++;
    return formula_node(parser, kinds[token->kind - TOKEN_EMP], token, parser->stack.len);
  }
  if (sb_starts_formula(token)) {
    if (token->kind != TOKEN_NAME)
      return nested(parser);
    parser->in_atom = true;
    return finish_atom(parser, call(parser));
  }
  if (token->kind == TOKEN_END || token->kind > TOKEN_OPEN || token->kind == TOKEN_STAR)
    refuse_token(parser->context, token, "a formula");
  Node *term = sb_term(parser);
  if (parser->at->kind == TOKEN_POINTS_TO)
    return finish_atom(parser, cell(parser, token, term));
  return sb_comparison(parser, token, term);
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

Node *sb_formula(SbParser *parser) {
  const Token *start = parser->at;
  const uint32_t first = parser->stack.len;
  do
    sb_push(parser, chain(parser));
  while (sb_skip(parser, TOKEN_OR));
  return parser->stack.len == first + 1 ? parser->stack.at[--parser->stack.len]
                                        : formula_node(parser, NODE_OR, start, first);
}
