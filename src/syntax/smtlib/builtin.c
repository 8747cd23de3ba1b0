// The functions of SMT-LIB's theories Core, Ints and separation logic.
#include "syntax/smtlib/script.h"

typedef enum Form {
  FORM_LOGICAL,    // Bool ... -> Bool
  FORM_ARITHMETIC, // Int ... -> Int
  FORM_ORDER,      // Int ... -> Bool
  FORM_EQUALITY,   // S ... -> Bool
  FORM_IMPLIES,
  FORM_XOR,
  FORM_MINUS,
  FORM_DIVISION,
  FORM_ABS,
  FORM_ITE,
  FORM_PTO,
  FORM_WAND,
} Form;

typedef struct Builtin {
  char name[9];
  uint8_t form, kind, least;
  uint32_t most;
} Builtin;

static const Builtin *find_builtin(Name name) {
  static const Builtin builtins[] = {{"pto", FORM_PTO, NODE_CELL, 2, 2},
                                     {"=", FORM_EQUALITY, NODE_EQUAL, 2, ANY_COUNT},
                                     {"and", FORM_LOGICAL, NODE_AND, 0, ANY_COUNT},
                                     {"sep", FORM_LOGICAL, NODE_SEP, 1, ANY_COUNT},
                                     {"distinct", FORM_EQUALITY, NODE_DISTINCT, 2, ANY_COUNT},
                                     {"or", FORM_LOGICAL, NODE_OR, 0, ANY_COUNT},
                                     {"not", FORM_LOGICAL, NODE_NOT, 1, 1},
                                     {"+", FORM_ARITHMETIC, NODE_SUM, 1, ANY_COUNT},
                                     {"-", FORM_MINUS, NODE_SUM, 1, ANY_COUNT},
                                     {"*", FORM_ARITHMETIC, NODE_PRODUCT, 1, ANY_COUNT},
                                     {"<=", FORM_ORDER, NODE_AT_MOST, 2, ANY_COUNT},
                                     {"<", FORM_ORDER, NODE_LESS, 2, ANY_COUNT},
                                     {">=", FORM_ORDER, NODE_AT_LEAST, 2, ANY_COUNT},
                                     {">", FORM_ORDER, NODE_GREATER, 2, ANY_COUNT},
                                     {"=>", FORM_IMPLIES, NODE_OR, 2, ANY_COUNT},
                                     {"xor", FORM_XOR, NODE_DISTINCT, 2, ANY_COUNT},
                                     {"ite", FORM_ITE, NODE_ITE, 3, 3},
                                     {"div", FORM_DIVISION, NODE_QUOTIENT, 2, ANY_COUNT},
                                     {"mod", FORM_DIVISION, NODE_REMAINDER, 2, 2},
                                     {"abs", FORM_ABS, NODE_ITE, 1, 1},
                                     {"wand", FORM_WAND, NODE_UNSUPPORTED, 2, ANY_COUNT}};
  for (size_t i = 0; name.length && i < sizeof builtins / sizeof *builtins; i++)
    if (builtins[i].name[0] == name.text[0] && name_is(name, builtins[i].name))
      return &builtins[i];
  return NULL;
}

static bool is_among(Name name, const char (*words)[12], bool as_prefix) {
  for (; (*words)[0]; words++) {
    const size_t length = (*words)[0] == name.text[0] ? strlen(*words) : SIZE_MAX;
    if ((as_prefix ? length <= name.length : length == name.length) &&
        memcmp(name.text, *words, length) == 0)
      return true;
  }
  return false;
}

bool smt_is_reserved(const Context *context, const Sexp *symbol) {
  static const char truths[][12] = {"true", "false", ""};
  static const char words[][12] = {"let", "exists", "forall", "as", "_", "!", ""};
  const Name name = sexp_name(context, symbol);
  const Builtin *builtin = find_builtin(name);
  // Scripts in logics without them define these for themselves.
  if (builtin)
    return builtin->form != FORM_ABS && builtin->form != FORM_DIVISION &&
           builtin->form != FORM_PTO && builtin->form != FORM_WAND && builtin->kind != NODE_SEP;
  return is_among(name, truths, false) ||
         (is_among(name, words, false) && !sexp_is_quoted(context, symbol));
}

static bool is_of_other_theory(Name name) {
  static const char words[][12] = {"select", "store", "const", "/",   "to_real", "to_int", "is_int",
                                   "concat", "rem",   "^",     "exp", "match",   "lambda", ""};
  static const char prefixes[][12] = {"bv",   "str.", "re.", "fp.",  "seq.", "set.",
                                      "bag.", "rel.", "is-", "int.", ""};
  return is_among(name, words, false) || is_among(name, prefixes, true);
}

static Node *unary(Elaborator *elaborator, NodeKind kind, const Sexp *sexp, Node *operand) {
  Context *context = elaborator->context;
  return smt_node(elaborator, kind, kind == NODE_NOT ? &context->boolean : &context->integer, sexp,
                  &operand, 1);
}

static Node *binary(Elaborator *elaborator, NodeKind kind, Type *type, const Sexp *sexp, Node *a,
                    Node *b) {
  return smt_node(elaborator, kind, type, sexp, (Node *[]){a, b}, 2);
}

static Node *zero(Elaborator *elaborator, const Sexp *sexp) {
  return smt_node(elaborator, NODE_NUMBER, &elaborator->context->integer, sexp, NULL, 0);
}

// The arguments, each of the type, or of the first one's if that is NULL.
static NodeVec arguments(Elaborator *elaborator, const Sexp *sexp, Type *type) {
  NodeVec nodes = {0};
  VEC_RESERVE(elaborator->context->scratch, nodes, sexp->count);
  for (uint32_t i = 1; i < sexp->count; i++) {
    Node *node = nodes.at[nodes.len++] = smt_term(elaborator, &sexp->items[i]);
    type = type ? type : node->type;
    smt_require(elaborator, &sexp->items[i], node, type);
  }
  return nodes;
}

// The same for an associative function, whose nested applications are taken as one: tools write
// a long conjunction as (and a (and b ...)).
static NodeVec flat_arguments(Elaborator *elaborator, const Sexp *sexp, const Builtin *builtin,
                              Type *type) {
  Context *context = elaborator->context;
  NodeVec nodes = {0};
  VEC(const Sexp *) pending = {0};
  for (const Sexp *next = sexp;; next = pending.at[--pending.len]) {
    if (next == sexp || (next->count > 1 && sexp_starts(context, next, builtin->name))) {
      for (uint32_t i = next->count - 1; i > 0; i--)
        VEC_PUSH(context->scratch, pending, &next->items[i]);
    } else {
      Node *node = smt_typed_term(elaborator, next, type);
      VEC_PUSH(context->scratch, nodes, node);
    }
    if (!pending.len)
      return nodes;
  }
}

static Node *points_to(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  const HeapDeclaration *heap = &elaborator->script->heap;
  if (!heap->count)
    refuse(context, sexp->offset, "'pto' needs a declare-heap before it");
  Node *address = smt_term(elaborator, &sexp->items[1]);
  uint32_t record = 0;
  while (record + 1 < heap->count && heap->pairs[record].address != address->type)
    record++;
  if (heap->count > 1 && heap->pairs[record].address != address->type && !heap->unsupported)
    refuse(context, sexp->items[1].offset, "type clash: the heap has no addresses of sort %.*s",
           SHOWN(name_of(address->type->name)));
  smt_require(elaborator, &sexp->items[1], address, heap->pairs[record].address);
  Node *data = smt_typed_term(elaborator, &sexp->items[2], heap->pairs[record].data);
  if (heap->unsupported)
    return smt_construct(elaborator, sexp, &context->boolean, heap->unsupported);
  NodeVec operands = {0};
  VEC_PUSH(context->scratch, operands, address);
  smt_spread(elaborator, &sexp->items[2], data, heap->pairs[record].data, &operands);
  Node *cell = smt_node(elaborator, NODE_CELL, &context->boolean, sexp, operands.at, operands.len);
  cell->record = record;
  return cell;
}

static Node *if_then_else(Elaborator *elaborator, const Sexp *sexp) {
  Node *operands[3];
  operands[0] = smt_typed_term(elaborator, &sexp->items[1], &elaborator->context->boolean);
  operands[1] = smt_term(elaborator, &sexp->items[2]);
  operands[2] = smt_typed_term(elaborator, &sexp->items[3], operands[1]->type);
  if (operands[1]->type->kind == TYPE_DATATYPE)
    return smt_on_records(elaborator, sexp, NODE_ITE, operands[1]->type, (NodeVec){operands, 3, 3});
  return smt_node(elaborator, NODE_ITE, operands[1]->type, sexp, operands, 3);
}

static Node *absolute(Elaborator *elaborator, const Sexp *sexp, Node *term) {
  Context *context = elaborator->context;
  Node *negative =
      binary(elaborator, NODE_LESS, &context->boolean, sexp, term, zero(elaborator, sexp));
  Node *operands[] = {negative, unary(elaborator, NODE_NEGATION, sexp, term), term};
  return smt_node(elaborator, NODE_ITE, &context->integer, sexp, operands, 3);
}

// Builds a function from arguments whose sorts are checked.
static Node *build(Elaborator *elaborator, const Builtin *builtin, const Sexp *sexp, Type *type,
                   NodeVec nodes) {
  switch (builtin->form) {
  case FORM_IMPLIES:
    for (uint32_t i = 0; i + 1 < nodes.len; i++)
      nodes.at[i] = unary(elaborator, NODE_NOT, sexp, nodes.at[i]);
    break;
  case FORM_MINUS:
    for (uint32_t i = nodes.len > 1; i < nodes.len; i++)
      nodes.at[i] = unary(elaborator, NODE_NEGATION, sexp, nodes.at[i]);
    break;
  case FORM_XOR:
  case FORM_DIVISION:
    for (uint32_t i = 1; i < nodes.len; i++)
      nodes.at[0] = binary(elaborator, builtin->kind, type, sexp, nodes.at[0], nodes.at[i]);
    return nodes.at[0];
  case FORM_EQUALITY:
    if (nodes.at[0]->type->kind == TYPE_DATATYPE)
      return smt_on_records(elaborator, sexp, builtin->kind, nodes.at[0]->type, nodes);
    break;
  case FORM_ABS:
    return absolute(elaborator, sexp, nodes.at[0]);
  case FORM_WAND:
    return smt_unsupported(elaborator, sexp->items, type, "the magic wand");
  default:
    break;
  }
  if (nodes.len == 1 && builtin->kind != NODE_NOT)
    return nodes.at[0];
  return smt_node(elaborator, builtin->kind, type, sexp, nodes.at, nodes.len);
}

static Node *apply(Elaborator *elaborator, const Builtin *builtin, const Sexp *sexp) {
  Context *context = elaborator->context;
  const Form form = builtin->form;
  smt_require_arity(context, sexp, builtin->least, builtin->most);
  if (form == FORM_PTO)
    return points_to(elaborator, sexp);
  if (form == FORM_ITE)
    return if_then_else(elaborator, sexp);
  Node *inclusion = form == FORM_ORDER || form == FORM_EQUALITY
                        ? smt_count_comparison(elaborator, sexp, builtin->kind)
                        : NULL;
  if (inclusion)
    return inclusion;
  const bool numeric =
      form == FORM_ARITHMETIC || form == FORM_MINUS || form == FORM_DIVISION || form == FORM_ABS;
  Type *result = numeric ? &context->integer : &context->boolean;
  Type *argument = form == FORM_EQUALITY ? NULL : form == FORM_ORDER ? &context->integer : result;
  const bool associative = form <= FORM_ARITHMETIC && builtin->most == ANY_COUNT;
  return build(elaborator, builtin, sexp, result,
               associative ? flat_arguments(elaborator, sexp, builtin, argument)
                           : arguments(elaborator, sexp, argument));
}

// ((_ divisible n) t)
static Node *divisible(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  smt_require_arity(context, sexp, 1, 1);
  const Sexp *modulus = sexp_expect_list(context, sexp->items, 3, 3, "(_ divisible numeral)") + 2;
  if (modulus->kind != SEXP_NUMERAL)
    refuse_sexp(context, modulus, "a numeral");
  Node *term = smt_typed_term(elaborator, &sexp->items[1], &context->integer);
  term = binary(elaborator, NODE_REMAINDER, &context->integer, sexp, term,
                smt_term(elaborator, modulus));
  return binary(elaborator, NODE_EQUAL, &context->boolean, sexp, term, zero(elaborator, sexp));
}

Node *smt_builtin(Elaborator *elaborator, const Sexp *application) {
  Context *context = elaborator->context;
  const Sexp *head = application->items;
  const Builtin *builtin =
      head->kind == SEXP_SYMBOL ? find_builtin(sexp_name(context, head)) : NULL;
  if (builtin)
    return apply(elaborator, builtin, application);
  Node *node = smt_collection_function(elaborator, application);
  if (node || (node = smt_record_function(elaborator, application)))
    return node;
  const bool indexed = head->count > 1 && sexp_starts(context, head, "_");
  if (indexed && sexp_is(context, &head->items[1], "divisible"))
    return divisible(elaborator, application);
  const Sexp *name = head->count > 1 && sexp_starts(context, head, "as") ? &head->items[1] : head;
  if (indexed || is_of_other_theory(sexp_name(context, name)))
    return smt_unsupported(elaborator, head, &elaborator->script->foreign, "the function");
  return NULL;
}

static bool is_either(const Context *context, const Sexp *sexp, const char *prefixed) {
  return sexp_is(context, sexp, prefixed) || sexp_is(context, sexp, prefixed + strlen("sep."));
}

static Node *empty_heap(Elaborator *elaborator, const Sexp *sexp) {
  for (uint32_t i = 2; i < sexp->count; i++)
    smt_sort(elaborator->script, &sexp->items[i]);
  if (!elaborator->script->heap.count)
    refuse(elaborator->context, sexp->offset, "'emp' needs a declare-heap before it");
  return smt_node(elaborator, NODE_EMP, &elaborator->context->boolean, sexp, NULL, 0);
}

static Node *nil(Elaborator *elaborator, const Sexp *sexp, Type *type) {
  if (type->kind != TYPE_LOCATION && type->kind != TYPE_INT)
    return smt_unsupported(elaborator, sexp, type, "a nil that is no location or integer:");
  return smt_node(elaborator, NODE_NIL, type, sexp, NULL, 0);
}

static Node *lone_constant(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  const HeapDeclaration *heap = &elaborator->script->heap;
  const bool truth = sexp_is(context, sexp, "true");
  if (truth || sexp_is(context, sexp, "false"))
    return smt_node(elaborator, truth ? NODE_TRUE : NODE_FALSE, &context->boolean, sexp, NULL, 0);
  if (is_either(context, sexp, "sep.emp"))
    return empty_heap(elaborator, sexp);
  if (!is_either(context, sexp, "sep.nil"))
    return NULL;
  if (heap->count != 1)
    refuse(context, sexp->offset, "nil needs its sort here: write (as nil Sort)");
  return nil(elaborator, sexp, heap->pairs->address);
}

// Whether the script has its own constant or variable of that name and sort. One of another sort
// does not count: a datatype of lists often has a constructor called nil.
static bool is_declared_as(const Elaborator *elaborator, const Sexp *sexp, const Type *type) {
  const Name name = sexp_name(elaborator->context, sexp);
  const Node *local = names_find(&elaborator->locals, name);
  const Symbol *symbol = names_find(&elaborator->script->symbols, name);
  return local ? local->type == type : symbol && symbol->arity == 0 && symbol->type == type;
}

Node *smt_builtin_constant(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  if (sexp->kind == SEXP_SYMBOL)
    return lone_constant(elaborator, sexp);
  smt_require_arity(context, sexp, 2, ANY_COUNT);
  const Sexp *name = &sexp->items[1];
  const bool qualified = sexp_starts(context, sexp, "as");
  Type *type = qualified && sexp->count == 3 ? smt_sort(elaborator->script, &sexp->items[2]) : NULL;
  if (type && type->kind != TYPE_FOREIGN && is_declared_as(elaborator, name, type))
    return smt_term(elaborator, name);
  const bool declared = names_find(&elaborator->script->symbols, sexp_name(context, name));
  if (is_either(context, name, "sep.emp") && (sexp->count == 4 || (sexp->count == 3 && !declared)))
    return empty_heap(elaborator, sexp);
  if (!qualified)
    return smt_unsupported(elaborator, sexp, &elaborator->script->foreign, "the constant");
  if (!type)
    refuse_sexp(context, sexp, "(as name sort)");
  if (is_either(context, name, "sep.nil") &&
      (!declared || type->kind == TYPE_LOCATION || type->kind == TYPE_INT))
    return nil(elaborator, sexp, type);
  Node *empty = declared ? NULL : smt_empty_collection(elaborator, name, type);
  if (empty)
    return empty;
  if (type->kind == TYPE_FOREIGN || (!declared && sexp_is(context, name, "set.universe")))
    return smt_unsupported(elaborator, sexp, type, "the constant");
  return smt_typed_term(elaborator, name, type);
}
