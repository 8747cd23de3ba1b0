// SMT-LIB's definitions: define-fun gives a macro, and the recursive ones give predicates.
#include "syntax/smtlib/script.h"

typedef struct Function {
  const Sexp *signature; // the name, the parameters and the sort, one after another
  const Sexp *text;      // of the body
  Elaborator elaborator; // with the parameters bound
  Symbol *symbol;
  const char *name;
  Node *body;
} Function;

typedef struct Group {
  Script *script;
  Function *functions;
  uint32_t count;
  NodeVec captured;
} Group;

static Symbol read_signature(Script *script, Function *function) {
  function->elaborator = smt_elaborator(script, script->context->lasting);
  Symbol symbol = {.arity = function->signature[1].count};
  symbol.parameters = smt_bind(&function->elaborator, &function->signature[1]);
  symbol.type = smt_sort(script, &function->signature[2]);
  return symbol;
}

static Node *read_body(Elaborator *elaborator, const Sexp *name, const Sexp *text, Type *type) {
  Node *body = smt_typed_term(elaborator, text, type);
  return type->kind == TYPE_FOREIGN
             ? smt_unsupported(elaborator, name, type, "the sort of the function")
             : body;
}

void smt_define_const(Script *script, const Sexp *command) {
  Elaborator elaborator = smt_elaborator(script, script->context->lasting);
  Symbol symbol = {.kind = SYMBOL_MACRO, .type = smt_sort(script, &command->items[2])};
  symbol.body = read_body(&elaborator, &command->items[1], &command->items[3], symbol.type);
  smt_add_symbol(script, &command->items[1], symbol, NULL);
}

void smt_define_fun(Script *script, const Sexp *command) {
  Function function = {.signature = &command->items[1]};
  Symbol symbol = read_signature(script, &function);
  symbol.kind = SYMBOL_MACRO;
  symbol.body =
      read_body(&function.elaborator, function.signature, &command->items[4], symbol.type);
  smt_add_symbol(script, function.signature, symbol, NULL);
}

static void declare_function(Script *script, Function *function) {
  Context *context = script->context;
  Symbol symbol = read_signature(script, function);
  if (symbol.type->kind == TYPE_BOOL) {
    symbol.kind = SYMBOL_PREDICATE;
    symbol.callee = ARENA_NEW(context->lasting, Callee);
    symbol.callee->predicate = context->definitions->predicates.len;
  } else {
    symbol.kind = SYMBOL_FOREIGN;
    symbol.construct = "a recursive function that is not a predicate";
  }
  function->symbol = smt_add_symbol(script, function->signature, symbol, &function->name);
  if (symbol.kind == SYMBOL_PREDICATE)
    context_add_predicate(context, (Predicate){.name = function->name},
                          source_position(&context->source, function->signature->offset));
}

static void lower_function(const Group *group, Function *function) {
  Context *context = group->script->context;
  const Symbol *symbol = function->symbol;
  Lowering lowering = lowering_start(context, context->lasting, BINDER_HEAP);
  lowering.any_heap = true;
  NodeVec parameters = {0};
  for (uint32_t i = 0; i < symbol->arity; i++) {
    Node *parameter = symbol->parameters[i];
    smt_require_supported(context, parameter);
    smt_spread(&function->elaborator, function->signature, parameter, parameter->type, &parameters);
  }
  for (uint32_t i = 0; i < parameters.len; i++)
    lower_declare(&lowering, parameters.at[i]);
  for (uint32_t i = 0; i < group->captured.len; i++)
    lower_declare(&lowering, group->captured.at[i]);
  smt_require_supported(context, function->body);
  HeapVec cases = {0};
  lower_heaps(&lowering, pure_bool(true), function->body, true, &cases);
  smt_close_heaps(group->script, context->lasting, cases);
  context->definitions->predicates.at[symbol->callee->predicate] =
      lower_predicate(&lowering, function->name, parameters.len + group->captured.len, cases);
}

static void lower_group(void *argument) {
  Group *group = argument;
  const uint64_t stamp = ++group->script->context->stamp;
  for (uint32_t i = 0; i < group->count; i++)
    smt_collect_constants(group->script->context->lasting, group->functions[i].body, stamp,
                          &group->captured);
  for (uint32_t i = 0; i < group->count; i++)
    if (group->functions[i].symbol->kind == SYMBOL_PREDICATE)
      group->functions[i].symbol->callee->captured = group->captured;
  for (uint32_t i = 0; i < group->count; i++)
    if (group->functions[i].symbol->kind == SYMBOL_PREDICATE)
      lower_function(group, &group->functions[i]);
}

// The definitions stand, and only a query that uses one of them is outside the fragment.
static void make_foreign(const Group *group) {
  Context *context = group->script->context;
  Text construct = {.arena = context->lasting};
  text_format(&construct, "%s, in a recursive definition", context->failure.message);
  for (uint32_t i = 0; i < group->count; i++) {
    group->functions[i].symbol->kind = SYMBOL_FOREIGN;
    group->functions[i].symbol->construct = text_string(&construct);
  }
}

static void define_group(Script *script, Function *functions, uint32_t count) {
  Context *context = script->context;
  Checkpoint before = context_checkpoint(context);
  const Callee *any = script->heap.any;
  for (uint32_t i = 0; i < count; i++)
    declare_function(script, &functions[i]);
  for (uint32_t i = 0; i < count; i++) {
    Function *function = &functions[i];
    function->elaborator.recursive = true;
    function->body = read_body(&function->elaborator, function->signature, function->text,
                               function->symbol->type);
  }
  Group group = {.script = script, .functions = functions, .count = count};
  // A call counts as spatial or as unsupported, so such a body is pure and does not recur.
  if (count == 1 && !(functions->body->holds & (HAS_SPATIAL | HAS_UNSUPPORTED))) {
    functions->symbol->kind = SYMBOL_MACRO;
    functions->symbol->body = functions->body;
  } else if (context_attempt(context, lower_group, &group)) {
    return;
  } else if (context->failure.unsupported) {
    make_foreign(&group);
  } else {
    context->failure.offset = functions->signature->offset;
    budget_halt(context->budget, HALT_BAD_INPUT);
  }
  before.lasting = arena_mark(context->lasting); // the predicates go, and the symbols stay
  context_restore(context, &before);
  script->heap.any = any;
}

void smt_define_fun_rec(Script *script, const Sexp *command) {
  define_group(script, &(Function){.signature = &command->items[1], .text = &command->items[4]}, 1);
}

void smt_define_funs_rec(Script *script, const Sexp *command) {
  Context *context = script->context;
  const uint32_t count = command->items[1].count;
  const Sexp *signatures =
      sexp_expect_list(context, &command->items[1], 1, ANY_COUNT, "a list of signatures");
  const Sexp *bodies =
      sexp_expect_list(context, &command->items[2], count, count, "one body for each signature");
  Function *functions = ARENA_ARRAY(context->scratch, Function, count);
  for (uint32_t i = 0; i < count; i++) {
    functions[i].signature =
        sexp_expect_list(context, &signatures[i], 3, 3, "(name parameters sort)");
    functions[i].text = &bodies[i];
  }
  define_group(script, functions, count);
}
