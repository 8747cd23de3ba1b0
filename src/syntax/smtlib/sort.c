// SMT-LIB's sorts: those that are built in, declare-sort and define-sort.
#include "syntax/smtlib/script.h"

static DeclaredSort *new_sort(Script *script, TypeKind kind, Name name) {
  DeclaredSort *sort = ARENA_NEW(script->context->lasting, DeclaredSort);
  sort->type = (Type){.kind = kind, .name = name_string(script->context->lasting, name)};
  return sort;
}

static Type *find_sort(Script *script, Name name) {
  Type *type = names_find(&script->sorts, name);
  if (type)
    return type;
  return name_is(name, script->context->integer.name)   ? &script->context->integer
         : name_is(name, script->context->boolean.name) ? &script->context->boolean
                                                        : NULL;
}

static const char container_names[][4] = {
    [CONTAINER_SET] = "Set", [CONTAINER_BAG] = "Bag", [CONTAINER_SEQUENCE] = "Seq"};

static Container container_named(Name name) {
  for (Container container = CONTAINER_SET; container <= CONTAINER_SEQUENCE; container++)
    if (name_is(name, container_names[container]))
      return container;
  return CONTAINER_NONE;
}

Type *smt_collection_sort(Arena *arena, Container container, Type *element) {
  Text name = {.arena = arena};
  text_format(&name, "(%s %.*s)", container_names[container], SHOWN(name_of(element->name)));
  Type *type = &ARENA_NEW(arena, DeclaredSort)->type;
  *type = (Type){.kind = TYPE_FOREIGN, .name = text_string(&name)};
  if (element->kind == TYPE_INT || element->kind == TYPE_LOCATION ||
      element->kind == TYPE_UNKNOWN) {
    type->kind = TYPE_COLLECTION;
    type->container = container;
    type->element = element;
  }
  return type;
}

static bool is_of_other_theory(Name name) {
  static const char others[][14] = {"Real",         "String",   "Array", "RegLan",   "Float16",
                                    "Float32",      "Float64",  "_",     "Float128", "Tuple",
                                    "RoundingMode", "Relation", "Table"};
  for (size_t i = 0; i < sizeof others / sizeof *others; i++)
    if (name_is(name, others[i]))
      return true;
  return false;
}

static Type *read_sort(Script *script, const Sexp *sexp, uint32_t depth);

// In the body of a define-sort, parameter i is a Type of kind TYPE_UNKNOWN and instance i.
static Type *instantiate(Script *script, const DeclaredSort *defined, const Sexp *sexp,
                         uint32_t depth) {
  smt_require_arity(script->context, sexp, defined->parameter_count, defined->parameter_count);
  Type *instance = defined->body;
  const Type *parameter = type_scalar(defined->body);
  for (uint32_t i = 0; i < defined->parameter_count; i++) {
    Type *argument = read_sort(script, &sexp->items[i + 1], depth + 1);
    if (parameter->kind == TYPE_UNKNOWN && parameter->instance == i)
      instance =
          parameter == defined->body
              ? argument
              : smt_collection_sort(script->context->lasting, defined->body->container, argument);
  }
  return instance;
}

static Type *read_sort(Script *script, const Sexp *sexp, uint32_t depth) {
  Context *context = script->context;
  if (depth > MAX_NESTING)
    refuse_nesting(context, sexp->offset);
  const Sexp *head = sexp->count > 1 ? sexp->items : sexp;
  const Name name = sexp_expect_symbol(context, head, "a sort");
  Type *type = find_sort(script, name);
  const Container container = type ? CONTAINER_NONE : container_named(name);
  if (container != CONTAINER_NONE) {
    smt_require_arity(context, sexp, 1, 1);
    return smt_collection_sort(context->lasting, container,
                               read_sort(script, &sexp->items[1], depth + 1));
  }
  if (!type && !is_of_other_theory(name))
    refuse(context, head->offset, "unknown sort '%.*s'", SHOWN(name));
  if (!type)
    return &new_sort(script, TYPE_FOREIGN, sexp_text(context, sexp))->type;
  if (type->kind == TYPE_FOREIGN && ((const DeclaredSort *)type)->body)
    return instantiate(script, (const DeclaredSort *)type, sexp, depth);
  if (head != sexp && type->kind != TYPE_FOREIGN)
    refuse(context, head->offset, "sort '%.*s' takes no arguments", SHOWN(name));
  return type;
}

Type *smt_sort(Script *script, const Sexp *sexp) {
  return read_sort(script, sexp, 0);
}

static Name free_name(Script *script, const Sexp *sexp) {
  const Name name = sexp_expect_symbol(script->context, sexp, "a sort's name");
  if (find_sort(script, name))
    smt_refuse_taken(script, sexp);
  return name;
}

static void name_sort(Script *script, Name name, Type *type) {
  names_add(&script->sorts, (Name){name_string(script->context->lasting, name), name.length}, type);
}

Type *smt_add_sort(Script *script, const Sexp *name, TypeKind kind) {
  const Name text = free_name(script, name);
  Type *type = &new_sort(script, kind, text)->type;
  name_sort(script, text, type);
  return type;
}

void smt_declare_sort(Script *script, const Sexp *command) {
  Context *context = script->context;
  if (command->count == 3 && command->items[2].kind != SEXP_NUMERAL)
    refuse_sexp(context, &command->items[2], "the sort's arity");
  const bool plain = command->count == 2 || sexp_is(context, &command->items[2], "0");
  smt_add_sort(script, &command->items[1], plain ? TYPE_LOCATION : TYPE_FOREIGN);
}

void smt_define_sort(Script *script, const Sexp *command) {
  Context *context = script->context;
  const uint32_t count = command->items[2].count, outer = script->sorts.entries.len;
  const Sexp *parameters =
      sexp_expect_list(context, &command->items[2], 0, ANY_COUNT, "the sort's parameters");
  for (uint32_t i = 0; i < count; i++) {
    const Name name = sexp_expect_symbol(context, &parameters[i], "a parameter's name");
    Type *parameter = &new_sort(script, TYPE_UNKNOWN, name)->type;
    parameter->instance = i;
    name_sort(script, name, parameter);
  }
  Type *body = smt_sort(script, &command->items[3]);
  names_truncate(&script->sorts, outer);
  if (count == 0) {
    name_sort(script, free_name(script, &command->items[1]), body);
    return;
  }
  DeclaredSort *defined = (DeclaredSort *)smt_add_sort(script, &command->items[1], TYPE_FOREIGN);
  defined->parameter_count = count;
  defined->body = body;
}
