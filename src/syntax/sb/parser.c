// What all parts of the parser use: nodes, variables and the names of types.
#include "syntax/sb/parser.h"

SbParser sb_parser(Typing *typing, const SbSymbols *symbols, const Token *tokens) {
  Context *context = typing->context;
  SbParser parser = {.context = context,
                     .symbols = symbols,
                     .typing = typing,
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
  return node_new(parser->context, parser->typing->arena, kind, type, token->offset,
                  parser->stack.at + first, count);
}

Node *sb_unary(SbParser *parser, NodeKind kind, Type *type, const Token *token, Node *operand) {
  sb_push(parser, operand);
  return sb_reduce(parser, kind, type, token, parser->stack.len - 1);
}

Node *sb_binary(SbParser *parser, NodeKind kind, Type *type, const Token *token, Node *left,
                Node *right) {
  sb_push(parser, left);
  sb_push(parser, right);
  return sb_reduce(parser, kind, type, token, parser->stack.len - 2);
}

void sb_descend(SbParser *parser) {
  if (++parser->depth > MAX_NESTING)
    refuse_nesting(parser->context, parser->at->offset);
}

static Node *new_variable(SbParser *parser, Names *names, const Token *token, Type *type) {
  const Name name = token_name(parser->context, token);
  Node *variable = sb_reduce(parser, NODE_VARIABLE, type, token, parser->stack.len);
  variable->name = name_string(parser->typing->arena, name);
  names_add(names, name, variable);
  return variable;
}

void sb_bind(SbParser *parser, Type *type, uint32_t first) {
  const Token *token = sb_expect(parser, TOKEN_NAME, "a variable's name");
  const Name name = token_name(parser->context, token);
  const Node *earlier = names_find(&parser->bound, name);
  if (earlier && first < parser->stack.len && earlier->offset >= parser->stack.at[first]->offset)
    refuse(parser->context, token->offset, "'%.*s' is listed twice", SHOWN(name));
  Node *variable = new_variable(parser, &parser->bound, token, type);
  sb_annotate(parser, token, variable);
  sb_push(parser, variable);
}

static bool looks_like_nil(Name name) {
  static const char spellings[][8] = {"NULL", "Null", "NIL", "Nil", "nullptr", "None"};
  for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
    if (name_is(name, spellings[i]))
      return true;
  return false;
}

Node *sb_variable(SbParser *parser, const Token *token) {
  Context *context = parser->context;
  const Name name = token_name(context, token);
  if (parser->at->kind == TOKEN_OPEN)
    refuse(context, token->offset, "expected a term, found a call of '%.*s'", SHOWN(name));
  Node *found = names_find(&parser->bound, name);
  if (found || (found = names_find(&parser->free, name)))
    return found;
  if (parser->definition)
    refuse(context, token->offset,
           "unknown variable '%.*s': it is not a parameter of '%.*s', and no 'exists' binds it%s",
           SHOWN(name), SHOWN(token_name(context, parser->definition)),
           looks_like_nil(name) ? "; did you mean 'nil'?" : "");
  return new_variable(parser, &parser->free, token, typing_new(parser->typing, TYPE_UNKNOWN));
}

Type *sb_scalar_type(SbParser *parser, Name name) {
  SbRecord *record = names_find(&parser->symbols->records, name);
  if (record)
    return &record->address;
  if (name_is(name, "int"))
    return &parser->context->integer;
  return name_is(name, "bool") ? &parser->context->boolean : NULL;
}

static Container container_named(Name name) {
  return name_is(name, "set")   ? CONTAINER_SET
         : name_is(name, "bag") ? CONTAINER_BAG
         : name_is(name, "seq") ? CONTAINER_SEQUENCE
                                : CONTAINER_NONE;
}

// type = "int" | "bool" | record | ("set" | "bag" | "seq") [ "<" ("int" | record) ">" ]
static Type *written_type(SbParser *parser) {
  Context *context = parser->context;
  const Token *token = sb_expect(parser, TOKEN_NAME, "a type");
  const Name name = token_name(context, token);
  Type *scalar = sb_scalar_type(parser, name);
  const Container container = container_named(name);
  if (scalar && (container == CONTAINER_NONE || parser->at->kind != TOKEN_LESS))
    return scalar;
  if (container == CONTAINER_NONE)
    refuse(context, token->offset,
           "unknown type '%.*s': expected int, bool, a data type, set, bag or seq", SHOWN(name));
  Type *collection = typing_collection(parser->typing, container, NULL);
  if (!sb_skip(parser, TOKEN_LESS))
    return collection;
  token = sb_expect(parser, TOKEN_NAME, "the type of the elements");
  scalar = sb_scalar_type(parser, token_name(context, token));
  if (!scalar || !type_unify(collection->element, scalar))
    refuse_token(context, token, "int or a data type for the elements");
  sb_expect(parser, TOKEN_GREATER, "'>'");
  return collection;
}

void sb_annotate(SbParser *parser, const Token *start, Node *term) {
  const Name text = tokens_text(parser->context, start, parser->at);
  if (sb_skip(parser, TOKEN_COLON))
    typing_require(parser->typing, text, term->type, written_type(parser));
}

void sb_require(SbParser *parser, const Token *start, Node *term, Type *type) {
  typing_require(parser->typing, tokens_text(parser->context, start, parser->at), term->type, type);
}

Node *sb_defer(SbParser *parser, const Token *start, Node *node) {
  typing_defer(parser->typing, tokens_text(parser->context, start, parser->at), node);
  return node;
}
