// SMT-LIB's declarations of sorts, datatypes, the heap and constants.
#include "syntax/smtlib/script.h"

static Type *new_sort(Script *script, TypeKind kind, Name name) {
  Datatype *datatype = ARENA_NEW(script->context->lasting, Datatype);
  datatype->type = (Type){.kind = kind, .name = name_string(script->context->lasting, name)};
  return &datatype->type;
}

static Type *find_sort(Script *script, Name name) {
  Type *type = names_find(&script->sorts, name);
  if (type)
    return type;
  return name_is(name, script->context->integer.name)   ? &script->context->integer
         : name_is(name, script->context->boolean.name) ? &script->context->boolean
                                                        : NULL;
}

Type *smt_sort(Script *script, const Sexp *sexp) {
  static const char others[][14] = {"Real", "String",   "Array",   "Seq",         "Set",
                                    "Bag",  "RegLan",   "Float16", "Float32",     "Float64",
                                    "_",    "Float128", "Tuple",   "RoundingMode"};
  Context *context = script->context;
  const Sexp *head = sexp->count > 1 ? sexp->items : sexp;
  const Name name = sexp_expect_symbol(context, head, "a sort");
  Type *type = find_sort(script, name);
  if (type && head != sexp && type->kind != TYPE_FOREIGN)
    refuse(context, head->offset, "sort '%.*s' takes no arguments", SHOWN(name));
  for (size_t i = 0; !type && i < sizeof others / sizeof *others; i++)
    if (name_is(name, others[i]))
      type = new_sort(script, TYPE_FOREIGN, sexp_text(context, sexp));
  if (!type)
    refuse(context, head->offset, "unknown sort '%.*s'", SHOWN(name));
  return type;
}

static _Noreturn void refuse_taken(Script *script, const Sexp *name) {
  script->redeclared = true;
  refuse(script->context, name->offset, "'%.*s' is already declared",
         SHOWN(sexp_name(script->context, name)));
}

// Names the type, or a new one of the kind if that is NULL.
static Type *add_sort(Script *script, const Sexp *sexp, TypeKind kind, Type *type) {
  const Name name = sexp_expect_symbol(script->context, sexp, "a sort's name");
  if (find_sort(script, name))
    refuse_taken(script, sexp);
  const char *kept = type ? name_string(script->context->lasting, name) : NULL;
  type = type ? type : new_sort(script, kind, name);
  names_add(&script->sorts, (Name){kept ? kept : type->name, name.length}, type);
  return type;
}

Symbol *smt_add_symbol(Script *script, const Sexp *name, Symbol symbol, const char **kept) {
  Context *context = script->context;
  const Name text = sexp_expect_symbol(context, name, "a name");
  if (smt_is_reserved(text))
    refuse(context, name->offset, "'%.*s' is built in, and cannot be declared", SHOWN(text));
  const Symbol *earlier = names_find(&script->symbols, text);
  if (earlier && !earlier->yields)
    refuse_taken(script, name);
  Symbol *added = arena_copy(context->lasting, &symbol, sizeof symbol);
  const char *copy = name_string(context->lasting, text);
  names_add(&script->symbols, (Name){copy, text.length}, added);
  if (kept)
    *kept = copy;
  return added;
}

void smt_declare_sort(Script *script, const Sexp *command) {
  Context *context = script->context;
  if (command->count == 3 && command->items[2].kind != SEXP_NUMERAL)
    refuse_sexp(context, &command->items[2], "the sort's arity");
  const bool plain = command->count == 2 || sexp_is(context, &command->items[2], "0");
  add_sort(script, &command->items[1], plain ? TYPE_LOCATION : TYPE_FOREIGN, NULL);
}

void smt_define_sort(Script *script, const Sexp *command) {
  sexp_expect_list(script->context, &command->items[2], 0, ANY_COUNT, "the sort's parameters");
  add_sort(script, &command->items[1], TYPE_FOREIGN,
           command->items[2].count ? NULL : smt_sort(script, &command->items[3]));
}

static bool is_scalar(const Type *type) {
  return type->kind == TYPE_INT || type->kind == TYPE_BOOL || type->kind == TYPE_LOCATION;
}

// A selector gives way to any other symbol of its name: records often share the names of fields.
static void add_selector(Script *script, const Sexp *name) {
  const Name text = sexp_expect_symbol(script->context, name, "a field's name");
  const Symbol selector = {.kind = SYMBOL_FOREIGN,
                           .yields = true,
                           .type = &script->foreign,
                           .construct = "a datatype's selector"};
  if (!smt_is_reserved(text) && !names_find(&script->symbols, text))
    smt_add_symbol(script, name, selector, NULL);
}

// A cell can hold the datatype if this is its only constructor, and no field is compound.
static void add_constructor(Script *script, Type *type, const Sexp *sexp, bool alone,
                            bool parametric) {
  Context *context = script->context;
  const uint32_t count = sexp->count ? sexp->count - 1 : 0;
  Symbol symbol = {.kind = SYMBOL_CONSTRUCTOR, .arity = count, .type = type};
  symbol.parameters = ARENA_ARRAY(context->lasting, Node *, count);
  Variable *fields = ARENA_ARRAY(context->lasting, Variable, count);
  bool record = alone && !parametric;
  for (uint32_t i = 0; i < count; i++) {
    const Sexp *field = sexp_expect_list(context, &sexp->items[i + 1], 2, 2, "(field sort)");
    Type *sort = parametric ? &script->foreign : smt_sort(script, field + 1);
    add_selector(script, field);
    record &= is_scalar(sort);
    fields[i] = type_variable(sort, name_string(context->lasting, sexp_name(context, field)));
    symbol.parameters[i] = node_new(context, context->lasting, NODE_BLANK, sort, 0, NULL, 0);
  }
  if (!record) {
    symbol.kind = SYMBOL_FOREIGN;
    symbol.construct = "a datatype that is not a record of locations, integers and Booleans";
  }
  Datatype *datatype = (Datatype *)type;
  smt_add_symbol(script, sexp->count ? sexp->items : sexp, symbol, &datatype->constructor);
  type->kind = record ? TYPE_DATATYPE : TYPE_FOREIGN;
  datatype->field_count = count;
  datatype->fields = fields;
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
  add_constructors(script, add_sort(script, &command->items[1], TYPE_FOREIGN, NULL),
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
    types[i] = add_sort(script, name, TYPE_FOREIGN, NULL);
  }
  for (uint32_t i = 0; i < bodies->count; i++)
    add_constructors(script, types[i], &bodies->items[i], old, old && heads->count);
}

static Record record_of(Context *context, HeapPair pair) {
  Record record = {.name = pair.data->name, .address = type_variable(pair.address, NULL)};
  if (pair.data->kind == TYPE_DATATYPE) {
    const Datatype *datatype = (const Datatype *)pair.data;
    record.constructor = datatype->constructor;
    record.field_count = datatype->field_count;
    record.fields = datatype->fields;
  } else {
    const Variable field = type_variable(pair.data, "value");
    record.field_count = 1;
    record.fields = arena_copy(context->lasting, &field, sizeof field);
  }
  return record;
}

static const char *unsupported_pair(HeapPair pair, const Type *first_address) {
  if (pair.address->kind != TYPE_LOCATION && pair.address->kind != TYPE_INT)
    return "a heap whose addresses are not of a declared sort or Int";
  if (pair.address->kind != first_address->kind)
    return "a heap with both integers and locations for addresses";
  if (pair.data->kind == TYPE_FOREIGN)
    return "a heap whose cells are not records of locations, integers and Booleans";
  return NULL;
}

void smt_declare_heap(Script *script, const Sexp *command) {
  Context *context = script->context;
  if (script->heap.count) {
    script->redeclared = true;
    refuse(context, command->offset,
           "the heap is already declared; one declare-heap lists all pairs");
  }
  const uint32_t count = command->count - 1;
  HeapPair *pairs = ARENA_ARRAY(context->lasting, HeapPair, count);
  const char *unsupported =
      script->heap.any ? "a declare-heap after a recursive definition that holds on any heap"
                       : NULL;
  for (uint32_t i = 0; i < count; i++) {
    const Sexp *pair = sexp_expect_list(context, &command->items[i + 1], 2, 2, "(address data)");
    pairs[i].address = smt_sort(script, pair);
    pairs[i].data = smt_sort(script, pair + 1);
    budget_tick(context->budget, i / 16);
    for (uint32_t j = 0; j < i; j++)
      if (pairs[j].address == pairs[i].address)
        unsupported = "a heap with two kinds of cell for one sort of address";
    unsupported = unsupported ? unsupported : unsupported_pair(pairs[i], pairs->address);
  }
  for (uint32_t i = 0; i < count && !unsupported; i++) {
    const Record record = record_of(context, pairs[i]);
    VEC_PUSH(context->tables, context->definitions->records, record);
  }
  script->heap = (HeapDeclaration){count, pairs, unsupported, NULL};
  for (uint32_t i = 0; i < count; i++)
    pairs[i].address->is_address = true;
}

static void add_constant(Script *script, const Sexp *name, const Sexp *sort) {
  Context *context = script->context;
  Elaborator elaborator = smt_elaborator(script, context->lasting);
  Symbol symbol = {.kind = SYMBOL_MACRO, .type = smt_sort(script, sort)};
  symbol.body = smt_variable(&elaborator, name, symbol.type, HAS_CONSTANT);
  smt_add_symbol(script, name, symbol, NULL);
  if (symbol.body->kind == NODE_VARIABLE)
    VEC_PUSH(context->tables, script->constants, symbol.body);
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
