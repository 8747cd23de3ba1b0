// Applications of cvc5's functions on sets, bags and sequences: their arity and their sorts.
#include "syntax/smtlib/operators.h"

static const char *const container_phrases[] = {
    [CONTAINER_SET] = "a set", [CONTAINER_BAG] = "a bag", [CONTAINER_SEQUENCE] = "a sequence"};

// The letter of argument i, when the repeated one stands for `extra` more.
static char letter_of(const char *signature, uint32_t i, uint32_t extra) {
  const uint32_t repeated = (uint32_t)strcspn(signature, "+") - 1;
  if (i <= repeated)
    return signature[i];
  return signature[i <= repeated + extra ? repeated : i - extra + 1];
}

// The sort of the first collection among the arguments, or else that of a collection of the first.
static Type *subject_of(const Application *application, const Operation *operation,
                        uint32_t extra) {
  Elaborator *elaborator = application->elaborator;
  for (uint32_t i = 0; i < application->count; i++) {
    if (letter_of(operation->signature, i, extra) != 'C')
      continue;
    const Sexp *argument = &application->sexp->items[i + 1];
    Type *type = application->arguments[i]->type;
    if (type->kind != TYPE_FOREIGN && type->container != operation->container)
      refuse(elaborator->context, argument->offset,
             "type clash: '%.*s' has sort %.*s, but %s is expected here",
             SHOWN(sexp_text(elaborator->context, argument)), SHOWN(name_of(type->name)),
             container_phrases[operation->container]);
    return type;
  }
  return smt_collection_sort(elaborator->arena, operation->container,
                             application->arguments[0]->type);
}

// Gives NULL, or the node that stands for the application if that is outside the fragment.
static Node *read_application(Application *application, const Operation *operation) {
  Elaborator *elaborator = application->elaborator;
  Context *context = elaborator->context;
  const Sexp *sexp = application->sexp;
  const bool repeats = strchr(operation->signature, '+') != NULL;
  const uint32_t least = (uint32_t)strlen(operation->signature) - repeats;
  smt_require_arity(context, sexp, least, repeats ? ANY_COUNT : least);
  application->count = sexp->count - 1;
  Node **arguments = ARENA_ARRAY(context->scratch, Node *, application->count);
  for (uint32_t i = 0; i < application->count; i++)
    arguments[i] = smt_term(elaborator, &sexp->items[i + 1]);
  application->arguments = arguments;
  const uint32_t extra = application->count - least;
  Type *type = application->type = subject_of(application, operation, extra);
  Type *foreign = &elaborator->script->foreign;
  for (uint32_t i = 0; i < application->count; i++)
    if (arguments[i]->holds & HAS_UNSUPPORTED)
      return smt_unsupported_part(elaborator, sexp, arguments[i], foreign);
  if (type->kind != TYPE_COLLECTION)
    return smt_unsupported(elaborator, sexp, foreign, "the sort of the elements in");
  for (uint32_t i = 0; i < application->count; i++) {
    const char letter = letter_of(operation->signature, i, extra);
    smt_require(elaborator, &sexp->items[i + 1], arguments[i],
                letter == 'C'   ? type
                : letter == 'E' ? type->element
                                : &context->integer);
  }
  return NULL;
}

Node *smt_collection_function(Elaborator *elaborator, const Sexp *sexp) {
  const Operation *operation = sexp->items->kind == SEXP_SYMBOL
                                   ? find_operation(sexp_name(elaborator->context, sexp->items))
                                   : NULL;
  if (!operation)
    return NULL;
  Application application = {.elaborator = elaborator, .sexp = sexp};
  Node *unsupported = read_application(&application, operation);
  return unsupported ? unsupported : operation->meaning(&application);
}

Node *smt_empty_collection(Elaborator *elaborator, const Sexp *name, Type *type) {
  static const char names[][10] = {[CONTAINER_SET] = "set.empty",
                                   [CONTAINER_BAG] = "bag.empty",
                                   [CONTAINER_SEQUENCE] = "seq.empty"};
  if (type->kind != TYPE_COLLECTION || !sexp_is(elaborator->context, name, names[type->container]))
    return NULL;
  return smt_node(elaborator, NODE_LITERAL, type, name, NULL, 0);
}

// The value of a numeral below MOST_COPIES, or else that limit.
static uint32_t small_numeral(Context *context, const Sexp *sexp) {
  enum { MOST_DIGITS = 9 };
  if (sexp->kind != SEXP_NUMERAL || sexp->length > MOST_DIGITS)
    return MOST_COPIES;
  const Num value = num_parse(context->scratch, sexp_text(context, sexp).text, sexp->length);
  return num_small(value) < MOST_COPIES ? (uint32_t)num_small(value) : MOST_COPIES;
}

Node *smt_count_comparison(Elaborator *elaborator, const Sexp *sexp, NodeKind kind) {
  static const char name[] = "bag.count";
  Context *context = elaborator->context;
  if (sexp->count != 3)
    return NULL;
  const bool count_first = sexp->items[2].kind == SEXP_NUMERAL;
  Application count = {.elaborator = elaborator, .sexp = &sexp->items[count_first ? 1 : 2]};
  if (!sexp_starts(context, count.sexp, name) ||
      names_find(&elaborator->script->symbols, name_of(name)))
    return NULL;
  const uint32_t bound = small_numeral(context, &sexp->items[count_first ? 2 : 1]);
  if (bound == MOST_COPIES)
    return NULL;
  Type *boolean = &context->boolean;
  const Node *unsupported = read_application(&count, find_operation(name_of(name)));
  if (unsupported)
    return smt_unsupported_part(elaborator, sexp, unsupported, boolean);
  Node *reaches = has_copies(&count, bound), *exceeds = has_copies(&count, bound + 1);
  Node *stays_below = smt_node(elaborator, NODE_NOT, boolean, sexp, &reaches, 1);
  Node *stays_within = smt_node(elaborator, NODE_NOT, boolean, sexp, &exceeds, 1);
  if (kind == NODE_EQUAL)
    return smt_node(elaborator, NODE_AND, boolean, sexp, (Node *[]){reaches, stays_within}, 2);
  if (kind == NODE_DISTINCT)
    return smt_node(elaborator, NODE_OR, boolean, sexp, (Node *[]){stays_below, exceeds}, 2);
  const bool strict = kind == NODE_LESS || kind == NODE_GREATER;
  if ((kind == NODE_GREATER || kind == NODE_AT_LEAST) == count_first)
    return strict ? exceeds : reaches;
  return strict ? stays_below : stays_within;
}
