// The built-in functions and tests of `.sb`.
#include "syntax/sb/parser.h"

// The types in a signature. Within one call, each stands for one type, and all the collections have
// the same elements.
typedef enum Role {
  ROLE_NONE,
  ROLE_INT,
  ROLE_BOOL,
  ROLE_ORDERED, // an integer or an address
  ROLE_COLLECTION,
  ROLE_OTHER_COLLECTION,
  ROLE_SET,
  ROLE_BAG,
  ROLE_SEQUENCE,
  ROLE_INT_SEQUENCE,
  ROLE_COUNT,
} Role;

typedef struct Builtin {
  char name[12];
  NodeKind kind;
  Role result, first, second;
} Builtin;

static const Builtin *builtin_named(Name name) {
  static const Builtin builtins[] = {
      {"min", NODE_MIN, ROLE_ORDERED, ROLE_ORDERED, ROLE_ORDERED},
      {"max", NODE_MAX, ROLE_ORDERED, ROLE_ORDERED, ROLE_ORDERED},
      {"abs", NODE_ABS, ROLE_INT, ROLE_INT, ROLE_NONE},
      {"size", NODE_SIZE, ROLE_INT, ROLE_COLLECTION, ROLE_NONE},
      {"set", NODE_CONVERT, ROLE_SET, ROLE_COLLECTION, ROLE_NONE},
      {"bag", NODE_CONVERT, ROLE_BAG, ROLE_COLLECTION, ROLE_NONE},
      {"inter", NODE_INTERSECTION, ROLE_COLLECTION, ROLE_COLLECTION, ROLE_COLLECTION},
      {"rev", NODE_REVERSE, ROLE_SEQUENCE, ROLE_SEQUENCE, ROLE_NONE},
      {"at", NODE_AT, ROLE_SEQUENCE, ROLE_SEQUENCE, ROLE_INT},
      {"sorted", NODE_SORTED, ROLE_BOOL, ROLE_INT_SEQUENCE, ROLE_NONE},
      {"distinct", NODE_NO_REPEATS, ROLE_BOOL, ROLE_COLLECTION, ROLE_NONE},
      {"disjoint", NODE_DISJOINT, ROLE_BOOL, ROLE_COLLECTION, ROLE_OTHER_COLLECTION},
  };
  for (size_t i = 0; i < sizeof builtins / sizeof *builtins; i++)
    if (builtins[i].name[0] == name.text[0] && name_is(name, builtins[i].name))
      return &builtins[i];
  return NULL;
}

static Type *new_type(Typing *typing, Role role, Type *element) {
  switch (role) {
  case ROLE_INT:
    return &typing->context->integer;
  case ROLE_BOOL:
    return &typing->context->boolean;
  case ROLE_COLLECTION:
  case ROLE_OTHER_COLLECTION:
    return typing_collection(typing, CONTAINER_NONE, element);
  case ROLE_SET:
    return typing_collection(typing, CONTAINER_SET, element);
  case ROLE_BAG:
    return typing_collection(typing, CONTAINER_BAG, element);
  case ROLE_SEQUENCE:
    return typing_collection(typing, CONTAINER_SEQUENCE, element);
  case ROLE_INT_SEQUENCE:
    return typing_collection(typing, CONTAINER_SEQUENCE, &typing->context->integer);
  case ROLE_ORDERED:
  case ROLE_NONE:
  case ROLE_COUNT:
    break;
  }
  return element;
}

static Node *apply(SbParser *parser, const Builtin *builtin) {
  const Token *token = parser->at;
  const uint32_t arity = builtin->second == ROLE_NONE ? 1 : 2, count = count_items(token + 1);
  if (count != arity)
    refuse(parser->context, token->offset, "wrong arity: '%s' takes %u argument%s, not %u",
           builtin->name, arity, plural(arity), count);
  Type *element = typing_element(parser->typing), *types[ROLE_COUNT] = {0};
  const Role roles[] = {builtin->result, builtin->first, builtin->second};
  for (uint32_t i = 0; i <= arity; i++)
    types[roles[i]] = new_type(parser->typing, roles[i], element);
  const uint32_t first = parser->stack.len;
  parser->at += 2;
  for (uint32_t i = 1; i <= arity; i++) {
    sb_push(parser, sb_typed_term(parser, types[roles[i]]));
    sb_expect(parser, i < arity ? TOKEN_COMMA : TOKEN_CLOSE, i < arity ? "','" : "')'");
  }
  return sb_defer(parser, token,
                  sb_reduce(parser, builtin->kind, types[builtin->result], token, first));
}

bool sb_is_function(Name name) {
  const Builtin *builtin = builtin_named(name);
  return builtin && builtin->result != ROLE_BOOL;
}

Node *sb_function(SbParser *parser) {
  return apply(parser, builtin_named(token_name(parser->context, parser->at)));
}

Node *sb_test(SbParser *parser) {
  const Name name = token_name(parser->context, parser->at);
  const Builtin *builtin = builtin_named(name);
  if (!builtin || builtin->result != ROLE_BOOL)
    return NULL;
  const SbPredicate *predicate = names_find(&parser->symbols->predicates, name);
  const uint32_t count = count_items(parser->at + 1);
  const bool fits = count == (builtin->second == ROLE_NONE ? 1 : 2);
  return predicate && (predicate->arity == count || !fits) ? NULL : apply(parser, builtin);
}
