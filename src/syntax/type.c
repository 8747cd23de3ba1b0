#include "syntax/type.h"

#include "syntax/context.h"

// Whether `a` is unknown, or a location of no known record, and may become `b`.
static bool yields(const Type *a, const Type *b) {
  if (a->kind == TYPE_UNKNOWN)
    return !a->is_element || (b->kind != TYPE_BOOL && b->kind != TYPE_COLLECTION);
  return a->kind == TYPE_LOCATION && !a->name && b->kind == TYPE_LOCATION;
}

static void link(Type *from, Type *to) {
  to->is_element |= from->is_element && to->kind == TYPE_UNKNOWN;
  to->is_numeric |= from->is_numeric;
  from->equal = to;
}

static bool unify_collections(Type *a, Type *b) {
  const bool both_known = a->container != CONTAINER_NONE && b->container != CONTAINER_NONE;
  if ((both_known && a->container != b->container) || !type_unify(a->element, b->element))
    return false;
  if (a->container == CONTAINER_NONE)
    link(a, b);
  else
    link(b, a);
  return true;
}

bool type_unify(Type *a, Type *b) {
  a = type_root(a);
  b = type_root(b);
  if (a == b)
    return true;
  if (a->kind == TYPE_COLLECTION && b->kind == TYPE_COLLECTION)
    return unify_collections(a, b);
  if (yields(a, b))
    link(a, b);
  else if (yields(b, a))
    link(b, a);
  else
    return false;
  return true;
}

static Sort scalar_sort(const Type *scalar) {
  const bool numeric = scalar->kind == TYPE_INT || scalar->kind == TYPE_BOOL ||
                       scalar->is_numeric || (scalar->kind == TYPE_UNKNOWN && scalar->is_element);
  return numeric ? SORT_INT : SORT_LOC;
}

Variable type_variable(Type *type, const char *name) {
  const Type *scalar = type_scalar(type);
  const char *unnamed = scalar->is_numeric ? ANY_RECORD : NULL;
  return (Variable){name,
                    scalar->kind == TYPE_INT ? NULL
                    : scalar->name           ? scalar->name
                                             : unnamed,
                    sort_make(type_root(type)->container, scalar_sort(scalar))};
}

static void describe_scalar(Text *text, const Type *scalar, bool many) {
  if (scalar->kind == TYPE_INT)
    text_add(text, many ? " of integers" : "an integer");
  else if (scalar->kind == TYPE_BOOL)
    text_add(text, "a bool");
  else if (scalar->kind == TYPE_UNKNOWN)
    text_add(text, many ? "" : "an integer or a location");
  else
    text_add(text, many ? " of locations" : "a location");
  if (scalar->kind == TYPE_LOCATION && scalar->name)
    text_format(text, " of type '%.*s'", SHOWN(name_of(scalar->name)));
}

const char *type_describe(Arena *arena, Type *type) {
  static const char containers[][16] = {[CONTAINER_NONE] = "a collection",
                                        [CONTAINER_SET] = "a set",
                                        [CONTAINER_BAG] = "a bag",
                                        [CONTAINER_SEQUENCE] = "a sequence"};
  Text text = {.arena = arena};
  const bool many = type_kind(type) == TYPE_COLLECTION;
  text_add(&text, many ? containers[type_root(type)->container] : "");
  describe_scalar(&text, type_scalar(type), many);
  return text_string(&text);
}
