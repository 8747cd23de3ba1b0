// Spatial atoms of `.sb`:
//
//   atom = (term "->" record "{" fields "}" | predicate "(" terms ")") [ "without" "(" terms ")" ]
#include "syntax/sb/parser.h"

// A comparison needs no brackets to be a field or an argument.
static Node *argument(SbParser *parser, Type *type) {
  const Token *start = parser->at;
  Node *term = sb_term(parser);
  if (token_is_relation(parser->at))
    term = sb_relation(parser, start, term);
  sb_require(parser, start, term, type);
  return term;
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
    sb_push(parser, sb_typed_term(parser, typing_new(parser->typing, TYPE_LOCATION)));
  while (sb_skip(parser, TOKEN_COMMA));
  sb_expect(parser, TOKEN_CLOSE, "',' or ')'");
  return sb_reduce(parser, NODE_WITHOUT, &parser->context->boolean, token, first);
}

Node *sb_call(SbParser *parser) {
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
  parser->in_atom = true;
  for (uint32_t i = 0; i < count; i++) {
    if (i > 0)
      sb_expect(parser, TOKEN_COMMA, "',' or ')'");
    Type *type = predicate->parameters[i]->type;
    sb_push(parser, argument(parser, predicate->settled
                                         ? typing_instantiate(parser->typing, &parser->instances,
                                                              first_instance, type)
                                         : type));
  }
  sb_expect(parser, TOKEN_CLOSE, "')'");
  Node *node = sb_reduce(parser, NODE_CALL, &context->boolean, token, first);
  node->callee = &predicate->callee;
  return finish_atom(parser, node);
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
    Node *term = argument(parser, record->fields[index].type);
    parser->stack.at[first + index] = term;
  }
  sb_expect(parser, TOKEN_CLOSE_BRACE, "'}'");
  for (uint32_t i = 0; i < record->field_count; i++)
    if (!parser->stack.at[first + i])
      parser->stack.at[first + i] =
          sb_reduce(parser, NODE_BLANK, record->fields[i].type, brace, parser->stack.len);
}

Node *sb_cell(SbParser *parser, const Token *start, Node *address) {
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
  Node *node = sb_reduce(parser, NODE_CELL, &context->boolean, start, first);
  node->record = record->index;
  return finish_atom(parser, node);
}
