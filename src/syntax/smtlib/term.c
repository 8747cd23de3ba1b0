// SMT-LIB terms: binders, names and the functions that the script declares.
#include "syntax/smtlib/script.h"

Elaborator smt_elaborator(Script *script, Arena *arena) {
  Context *context = script->context;
  return (Elaborator){script, context, arena, .locals = {.arena = context->scratch}};
}

Node *smt_node(Elaborator *elaborator, NodeKind kind, Type *type, const Sexp *sexp,
               Node *const *operands, uint32_t count) {
  return node_new(elaborator->context, elaborator->arena, kind, type, sexp->offset, operands,
                  count);
}

Node *smt_construct(Elaborator *elaborator, const Sexp *sexp, Type *type, const char *construct) {
  Node *node = smt_node(elaborator, NODE_UNSUPPORTED, type, sexp, NULL, 0);
  node->name = construct;
  return node;
}

Node *smt_unsupported(Elaborator *elaborator, const Sexp *sexp, Type *type, const char *what) {
  Text text = {.arena = elaborator->arena};
  text_format(&text, "%s `%.*s`", what, SHOWN(sexp_text(elaborator->context, sexp)));
  return smt_construct(elaborator, sexp, type, text_string(&text));
}

static const Node *first_unsupported(const Node *node) {
  while (node->kind != NODE_UNSUPPORTED) {
    Node *const *operand = node->operands;
    while (!((*operand)->holds & HAS_UNSUPPORTED))
      operand++;
    node = *operand;
  }
  return node;
}

void smt_require_supported(Context *context, const Node *node) {
  if (!(node->holds & HAS_UNSUPPORTED))
    return;
  node = first_unsupported(node);
  refuse_construct(context, node->offset, node->name);
}

Node *smt_unsupported_part(Elaborator *elaborator, const Sexp *sexp, const Node *node, Type *type) {
  if (!(node->holds & HAS_UNSUPPORTED))
    return smt_unsupported(elaborator, sexp, type, "the mixture of sorts in");
  return smt_construct(elaborator, sexp, type, first_unsupported(node)->name);
}

bool smt_is_word(const Elaborator *elaborator, const Sexp *sexp, const char *word) {
  const Context *context = elaborator->context;
  return sexp_is(context, sexp, word) &&
         !(sexp_is_quoted(context, sexp) &&
           names_find(&elaborator->script->symbols, sexp_name(context, sexp)));
}

// Sorts outside the fragment are not told apart, and Real mixes with Int.
void smt_require(Elaborator *elaborator, const Sexp *sexp, const Node *node, const Type *type) {
  if (!smt_same_sort(node->type, type) && node->type->kind != TYPE_FOREIGN &&
      type->kind != TYPE_FOREIGN)
    refuse(elaborator->context, sexp->offset,
           "type clash: '%.*s' has sort %.*s, but sort %.*s is expected here",
           SHOWN(sexp_text(elaborator->context, sexp)), SHOWN(name_of(node->type->name)),
           SHOWN(name_of(type->name)));
}

Node *smt_typed_term(Elaborator *elaborator, const Sexp *sexp, Type *type) {
  Node *node = smt_term(elaborator, sexp);
  smt_require(elaborator, sexp, node, type);
  return node;
}

void smt_require_arity(Context *context, const Sexp *application, uint32_t least, uint32_t most) {
  const uint32_t count = application->count ? application->count - 1 : 0;
  const Sexp *head = application->count ? application->items : application;
  if (count >= least && count <= most)
    return;
  const uint32_t bound = count < least ? least : most;
  refuse(context, head->offset, "wrong arity: '%.*s' takes %s%u argument%s, not %u",
         SHOWN(sexp_text(context, head)),
         least == most   ? ""
         : count < least ? "at least "
                         : "at most ",
         bound, plural(bound), count);
}

Node *smt_variable(Elaborator *elaborator, const Sexp *name, Type *type, unsigned mark) {
  if (type->kind == TYPE_DATATYPE)
    return smt_record_variable(elaborator, name, type, mark);
  if (type->kind == TYPE_FOREIGN) {
    Text text = {.arena = elaborator->context->scratch};
    text_format(&text, "the %.*s variable", SHOWN(name_of(type->name)));
    return smt_unsupported(elaborator, name, type, text_string(&text));
  }
  Node *variable = smt_node(elaborator, NODE_VARIABLE, type, name, NULL, 0);
  variable->name = name_string(elaborator->arena, sexp_name(elaborator->context, name));
  variable->holds = (uint8_t)mark;
  return variable;
}

// The names of one binder, from entry `first` on, must differ.
static void bind_local(Elaborator *elaborator, const Sexp *sexp, Node *node, uint32_t first) {
  const Name name = sexp_expect_symbol(elaborator->context, sexp, "a variable's name");
  const NameEntry *earlier = names_entry(&elaborator->locals, name);
  if (earlier && earlier >= elaborator->locals.entries.at + first)
    refuse(elaborator->context, sexp->offset, "'%.*s' is listed twice", SHOWN(name));
  names_add(&elaborator->locals, name, node);
}

Node **smt_bind(Elaborator *elaborator, const Sexp *list) {
  Context *context = elaborator->context;
  const Sexp *items = sexp_expect_list(context, list, 0, ANY_COUNT, "a list of (name sort)");
  Node **variables = arena_alloc(elaborator->arena, list->count * sizeof *variables);
  const uint32_t first = elaborator->locals.entries.len;
  for (uint32_t i = 0; i < list->count; i++) {
    const Sexp *pair = sexp_expect_list(context, &items[i], 2, 2, "(name sort)");
    variables[i] =
        smt_variable(elaborator, pair, smt_sort(elaborator->script, pair + 1), HAS_LOCAL);
    bind_local(elaborator, pair, variables[i], first);
  }
  elaborator->binders++;
  return variables;
}

static Node *quantifier(Elaborator *elaborator, const Sexp *sexp, NodeKind kind) {
  Context *context = elaborator->context;
  smt_require_arity(context, sexp, 2, 2);
  Node **variables = smt_bind(elaborator, &sexp->items[1]);
  NodeVec operands = {0};
  for (uint32_t i = 0; i < sexp->items[1].count; i++)
    if (variables[i]->kind != NODE_UNSUPPORTED)
      smt_spread(elaborator, sexp, variables[i], variables[i]->type, &operands);
  Node *body = smt_typed_term(elaborator, &sexp->items[2], &context->boolean);
  VEC_PUSH(context->scratch, operands, body);
  elaborator->binders--;
  return smt_bounded(
      elaborator, sexp,
      smt_node(elaborator, kind, &context->boolean, sexp, operands.at, operands.len));
}

// Binds the names of a let, all at once, and gives its body.
static const Sexp *enter_let(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  smt_require_arity(context, sexp, 2, 2);
  const Sexp *list = &sexp->items[1];
  sexp_expect_list(context, list, 0, ANY_COUNT, "a list of (name term)");
  Node **values = arena_alloc(context->scratch, list->count * sizeof *values);
  for (uint32_t i = 0; i < list->count; i++)
    values[i] =
        smt_term(elaborator, sexp_expect_list(context, &list->items[i], 2, 2, "(name term)") + 1);
  const uint32_t first = elaborator->locals.entries.len;
  for (uint32_t i = 0; i < list->count; i++)
    bind_local(elaborator, list->items[i].items, values[i], first);
  return &sexp->items[2];
}

static Node *annotated(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  smt_require_arity(context, sexp, 2, ANY_COUNT);
  Node *node = smt_term(elaborator, &sexp->items[1]);
  if (sexp->items[2].kind != SEXP_KEYWORD)
    refuse_sexp(context, &sexp->items[2], "an attribute, such as :named");
  for (uint32_t i = 2; i < sexp->count; i++) {
    if (!sexp_is_keyword(context, &sexp->items[i], ":named"))
      continue;
    if (i + 1 == sexp->count)
      refuse(context, sexp->items[i].offset, "expected a name after :named");
    if (elaborator->binders && node->holds & HAS_LOCAL)
      refuse(context, sexp->offset, "a named term cannot hold a bound variable");
    if (elaborator->arena == context->lasting && !elaborator->recursive)
      smt_add_symbol(elaborator->script, &sexp->items[i + 1],
                     (Symbol){.kind = SYMBOL_MACRO, .type = node->type, .body = node}, NULL);
  }
  return node;
}

static Node *selection(Elaborator *elaborator, const Sexp *application, Name name) {
  const Sexp *argument = &application->items[1];
  Node *record = smt_term(elaborator, argument);
  Node *field = smt_select(elaborator, application, name, record);
  if (!field)
    refuse(elaborator->context, argument->offset,
           "type clash: '%.*s' has sort %.*s, which has no field '%.*s'",
           SHOWN(sexp_text(elaborator->context, argument)), SHOWN(name_of(record->type->name)),
           SHOWN(name));
  return field;
}

static Node *call(Elaborator *elaborator, const Symbol *predicate, Node *const *arguments,
                  const Sexp *sexp) {
  NodeVec spread = {0};
  VEC_RESERVE(elaborator->context->scratch, spread, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++)
    smt_spread(elaborator, sexp, arguments[i], predicate->parameters[i]->type, &spread);
  Node *node = smt_node(elaborator, NODE_CALL, predicate->type, sexp, spread.at, spread.len);
  node->callee = predicate->callee;
  node->holds |= predicate->callee->captured.len ? HAS_CONSTANT : 0;
  return node;
}

// `sexp` is the application, or the symbol alone.
static Node *apply_symbol(Elaborator *elaborator, const Symbol *symbol, const Sexp *sexp) {
  const uint32_t count = sexp->count ? sexp->count - 1 : 0;
  if (symbol->kind == SYMBOL_FOREIGN) {
    for (uint32_t i = 0; i < count; i++)
      smt_term(elaborator, &sexp->items[i + 1]);
    return smt_construct(elaborator, sexp, symbol->type, symbol->construct);
  }
  smt_require_arity(elaborator->context, sexp, symbol->arity, symbol->arity);
  if (symbol->kind == SYMBOL_MACRO && !count)
    return symbol->body;
  Node **arguments = arena_alloc(elaborator->context->scratch, count * sizeof *arguments);
  for (uint32_t i = 0; i < count; i++)
    arguments[i] = smt_typed_term(elaborator, &sexp->items[i + 1], symbol->parameters[i]->type);
  if (symbol->kind == SYMBOL_MACRO)
    return smt_expand(elaborator, symbol, arguments, sexp);
  if (symbol->kind == SYMBOL_CONSTRUCTOR)
    return smt_node(elaborator, NODE_CONSTRUCTOR, symbol->type, sexp, arguments, count);
  return call(elaborator, symbol, arguments, sexp);
}

static _Noreturn void refuse_symbol(Context *context, const Sexp *sexp, const char *what) {
  const Name name = sexp_name(context, sexp);
  uint32_t character = 0;
  const bool pasted = name.length && utf8_decode(name.text, name.length, &character) > 1 &&
                      !unicode_is_letter(character);
  refuse(context, sexp->offset, "unknown %s '%.*s'%s", what, SHOWN(name),
         pasted ? "; in ASCII the symbols are pto sep and or not => distinct <= >= - exists forall"
                : "");
}

static Node *number(Elaborator *elaborator, const Sexp *sexp) {
  const Name digits = sexp_text(elaborator->context, sexp);
  if (digits.length - (digits.text[0] == '-') > MAX_NUMERAL_DIGITS)
    refuse(elaborator->context, sexp->offset,
           "the numeral has more than %d digits, which is the limit", MAX_NUMERAL_DIGITS);
  Node *node = smt_node(elaborator, NODE_NUMBER, &elaborator->context->integer, sexp, NULL, 0);
  node->number = num_parse(elaborator->arena, digits.text, digits.length);
  return node;
}

static Node *lone_symbol(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  const Name name = sexp_name(context, sexp), text = sexp_text(context, sexp);
  Node *node = names_find(&elaborator->locals, name);
  if (node)
    return node;
  const Symbol *symbol = names_find(&elaborator->script->symbols, name);
  if (symbol && symbol->kind != SYMBOL_SELECTOR)
    return apply_symbol(elaborator, symbol, sexp);
  if ((node = smt_builtin_constant(elaborator, sexp)))
    return node;
  if (symbol)
    smt_require_arity(context, sexp, 1, 1);
  // The standard has no negative numerals, but solvers take them.
  if (text.length > 1 && text.text[0] == '-' &&
      strspn(text.text + 1, "0123456789") == text.length - 1)
    return number(elaborator, sexp);
  refuse_symbol(context, sexp, "symbol");
}

// NULL if the script has not given the head a meaning.
static Node *apply_declared(Elaborator *elaborator, const Sexp *head, const Sexp *sexp) {
  Context *context = elaborator->context;
  const Name name = sexp_name(context, head);
  const bool local = names_find(&elaborator->locals, name) && !smt_is_reserved(context, head);
  const Symbol *symbol = names_find(&elaborator->script->symbols, name);
  if (symbol && symbol->kind == SYMBOL_SELECTOR) {
    smt_require_arity(context, sexp, 1, 1);
    return selection(elaborator, sexp, name);
  }
  // A variable or a constant is often named after the field that it is read from.
  if (sexp->count == 2 && (local || (symbol && symbol->kind == SYMBOL_MACRO && !symbol->arity))) {
    Node *field = smt_select(elaborator, sexp, name, smt_term(elaborator, &sexp->items[1]));
    if (field)
      return field;
  }
  if (local)
    refuse(context, head->offset, "'%.*s' is a variable, and takes no arguments", SHOWN(name));
  return symbol ? apply_symbol(elaborator, symbol, sexp) : NULL;
}

static Node *application(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  if (!sexp->count)
    refuse_sexp(context, sexp, "a term");
  const Sexp *head = sexp->items;
  if (head->count == 3 && sexp_starts(context, head, "as"))
    head = &head->items[1];
  if (smt_is_word(elaborator, head, "exists"))
    return quantifier(elaborator, sexp, NODE_EXISTS);
  if (smt_is_word(elaborator, head, "forall"))
    return quantifier(elaborator, sexp, NODE_FORALL);
  if (smt_is_word(elaborator, head, "!"))
    return annotated(elaborator, sexp);
  if (smt_is_word(elaborator, head, "as") || smt_is_word(elaborator, head, "_"))
    return smt_builtin_constant(elaborator, sexp);
  Node *node = head->kind == SEXP_SYMBOL ? apply_declared(elaborator, head, sexp) : NULL;
  if (!node)
    node = smt_builtin(elaborator, sexp);
  if (node)
    return node;
  if (head->kind != SEXP_SYMBOL)
    refuse_sexp(context, head, "a function's name");
  refuse_symbol(context, head, "predicate or function");
}

Node *smt_term(Elaborator *elaborator, const Sexp *sexp) {
  Context *context = elaborator->context;
  if (sexp->kind == SEXP_SYMBOL)
    return lone_symbol(elaborator, sexp);
  if (sexp->kind == SEXP_NUMERAL)
    return number(elaborator, sexp);
  if (sexp->kind == SEXP_KEYWORD)
    refuse_sexp(context, sexp, "a term");
  if (sexp->kind != SEXP_LIST)
    return smt_unsupported(elaborator, sexp, &elaborator->script->foreign, "the literal");
  if (++elaborator->depth > MAX_NESTING)
    refuse_nesting(context, sexp->offset);
  const uint32_t outer = elaborator->locals.entries.len;
  // Tools write long chains of lets, which therefore do not count as nesting.
  while (sexp->count && smt_is_word(elaborator, sexp->items, "let"))
    sexp = enter_let(elaborator, sexp);
  Node *node = sexp->kind == SEXP_LIST ? application(elaborator, sexp) : smt_term(elaborator, sexp);
  names_truncate(&elaborator->locals, outer);
  elaborator->depth--;
  return smt_shallow(elaborator, sexp, node);
}
