// SMT-LIB's declarations of datatypes, constants and functions.
#include "syntax/smtlib/script.h"

_Noreturn void smt_refuse_taken(Script *script, const Sexp *name) {
  script->redeclared = true;
  refuse(script->context, name->offset, "'%.*s' is already declared",
         SHOWN(sexp_name(script->context, name)));
}

Symbol *smt_add_symbol(Script *script, const Sexp *name, Symbol symbol, const char **kept) {
  Context *context = script->context;
  const Name text = sexp_expect_symbol(context, name, "a name");
  if (smt_is_reserved(context, name))
    refuse(context, name->offset, "'%.*s' is built in, and cannot be declared", SHOWN(text));
  const Symbol *earlier = names_find(&script->symbols, text);
  if (earlier && earlier->kind != SYMBOL_SELECTOR)
    smt_refuse_taken(script, name);
  Symbol *added = arena_copy(context->lasting, &symbol, sizeof symbol);
  const char *copy = name_string(context->lasting, text);
  names_add(&script->symbols, (Name){copy, text.length}, added);
  if (kept)
    *kept = copy;
  return added;
}

static bool is_scalar(const Type *type) {
  return type->kind == TYPE_INT || type->kind == TYPE_BOOL || type->kind == TYPE_LOCATION;
}

// A selector gives way to any other symbol of its name: records often share the names of fields.
static void add_selector(Script *script, const Sexp *name) {
  const Name text = sexp_expect_symbol(script->context, name, "a field's name");
  if (!smt_is_reserved(script->context, name) && !names_find(&script->symbols, text))
    smt_add_symbol(script, name, (Symbol){.kind = SYMBOL_SELECTOR, .arity = 1}, NULL);
}

// A cell can hold the datatype if this is its only constructor, and no field is compound.
static void add_constructor(Script *script, Type *type, const Sexp *sexp, bool alone,
                            bool parametric) {
  Context *context = script->context;
  const uint32_t count = sexp->count ? sexp->count - 1 : 0;
  Symbol symbol = {.kind = SYMBOL_CONSTRUCTOR, .arity = count, .type = type};
  symbol.parameters = ARENA_ARRAY(context->lasting, Node *, count);
  Variable *fields = ARENA_ARRAY(context->lasting, Variable, count);
  Type **types = ARENA_ARRAY(context->lasting, Type *, count);
  bool record = alone && !parametric;
  for (uint32_t i = 0; i < count; i++) {
    const Sexp *field = sexp_expect_list(context, &sexp->items[i + 1], 2, 2, "(field sort)");
    Type *sort = types[i] = parametric ? &script->foreign : smt_sort(script, field + 1);
    add_selector(script, field);
    record &= is_scalar(sort);
    fields[i] = type_variable(sort, name_string(context->lasting, sexp_name(context, field)));
    symbol.parameters[i] = node_new(context, context->lasting, NODE_BLANK, sort, 0, NULL, 0);
  }
  if (!record) {
    symbol.kind = SYMBOL_FOREIGN;
    symbol.construct = "a datatype that is not a record of locations, integers and Booleans";
  }
  DeclaredSort *datatype = (DeclaredSort *)type;
  smt_add_symbol(script, sexp->count ? sexp->items : sexp, symbol, &datatype->constructor);
  type->kind = record ? TYPE_DATATYPE : TYPE_FOREIGN;
  datatype->field_count = count;
  datatype->fields = fields;
  datatype->field_types = types;
}

// The constructors are the items of `list` from `first` on.
static void add_constructors(Script *script, Type *type, const Sexp *list, uint32_t first,
                             bool parametric) {
  Context *context = script->context;
  if (list->count == 3 && sexp_starts(context, list, "par") && first == 0) {
    list = &list->items[2];
    parametric = true;
  }
  sexp_expect_list(context, list, first + 1, ANY_COUNT, "a list of constructors");
  for (uint32_t i = first; i < list->count; i++)
    add_constructor(script, type, &list->items[i], list->count == first + 1, parametric);
}

void smt_declare_datatype(Script *script, const Sexp *command) {
  add_constructors(script, smt_add_sort(script, &command->items[1], TYPE_FOREIGN),
                   &command->items[2], 0, false);
}

// Before version 2.6 the first list held type parameters, and each name stood with its
// constructors.
void smt_declare_datatypes(Script *script, const Sexp *command) {
  Context *context = script->context;
  const Sexp *heads = &command->items[1], *bodies = &command->items[2];
  sexp_expect_list(context, heads, 0, ANY_COUNT, "a list of (name arity)");
  const bool old = !heads->count || heads->items->kind != SEXP_LIST;
  sexp_expect_list(context, bodies, old ? 0 : heads->count, old ? ANY_COUNT : heads->count,
                   "one list of constructors for each datatype");
  Type **types = ARENA_ARRAY(context->scratch, Type *, bodies->count);
  for (uint32_t i = 0; i < bodies->count; i++) {
    const Sexp *name =
        old ? sexp_expect_list(context, &bodies->items[i], 2, ANY_COUNT, "(name constructor ...)")
            : sexp_expect_list(context, &heads->items[i], 2, 2, "(name arity)");
    types[i] = smt_add_sort(script, name, TYPE_FOREIGN);
  }
  for (uint32_t i = 0; i < bodies->count; i++)
    add_constructors(script, types[i], &bodies->items[i], old, old && heads->count);
}

static void add_constant(Script *script, const Sexp *name, const Sexp *sort) {
  Context *context = script->context;
  Elaborator elaborator = smt_elaborator(script, context->lasting);
  Symbol symbol = {.kind = SYMBOL_MACRO, .type = smt_sort(script, sort)};
  symbol.body = smt_variable(&elaborator, name, symbol.type, HAS_CONSTANT);
  Constant constant = {.node = symbol.body};
  smt_add_symbol(script, name, symbol, &constant.name);
  if (symbol.body->kind == NODE_UNSUPPORTED)
    return;
  constant.kind = symbol.body->kind == NODE_CONSTRUCTOR ? CONSTANT_RECORD : CONSTANT_PLAIN;
  smt_add_constant(script, constant);
  for (uint32_t i = 0; i < symbol.body->count; i++) {
    Node *field = symbol.body->operands[i];
    smt_add_constant(script, (Constant){field, CONSTANT_FIELD, .name = field->name});
  }
}

void smt_declare_const(Script *script, const Sexp *command) {
  add_constant(script, &command->items[1], &command->items[2]);
}

void smt_declare_fun(Script *script, const Sexp *command) {
  Context *context = script->context;
  const Sexp *name = &command->items[1], *sorts = &command->items[2];
  sexp_expect_list(context, sorts, 0, ANY_COUNT, "the sorts of the arguments");
  if (!sorts->count) {
    add_constant(script, name, &command->items[3]);
    return;
  }
  for (uint32_t i = 0; i < sorts->count; i++)
    smt_sort(script, &sorts->items[i]);
  Elaborator elaborator = smt_elaborator(script, context->lasting);
  Symbol symbol = {.kind = SYMBOL_FOREIGN, .type = smt_sort(script, &command->items[3])};
  symbol.construct =
      smt_unsupported(&elaborator, name, symbol.type, "the uninterpreted function")->name;
  smt_add_symbol(script, name, symbol, NULL);
}
