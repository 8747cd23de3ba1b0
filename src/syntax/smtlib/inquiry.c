// check-sat, and the commands that ask about it: for assertions, values and unsatisfiable cores.
#include "logic/collection.h"
#include "syntax/smtlib/script.h"

static AssertionVec read_assumptions(Script *script, Arena *arena, const Sexp *list) {
  Context *context = script->context;
  sexp_expect_list(context, list, 0, ANY_COUNT, "a list of assumptions");
  Elaborator elaborator = smt_elaborator(script, arena);
  AssertionVec assumptions = {0};
  for (uint32_t i = 0; i < list->count; i++) {
    Node *node = smt_typed_term(&elaborator, &list->items[i], &context->boolean);
    const char *text = name_string(arena, sexp_text(context, &list->items[i]));
    VEC_PUSH(arena, assumptions, (Assertion){node, text, text});
  }
  return assumptions;
}

// Leaves out the named ones that are not kept, unless `kept` is NULL.
static void add_conjuncts(Script *script, NodeVec *conjuncts, AssertionVec assertions,
                          const bool *kept) {
  for (uint32_t i = 0, named = 0; i < assertions.len; i++)
    if (!kept || !assertions.at[i].name || kept[named++])
      VEC_PUSH(script->context->scratch, *conjuncts, assertions.at[i].node);
}

void smt_check_sat(const Execution *execution) {
  Script *script = execution->script;
  Command *command = execution->command;
  // The last check stays as it is until this one is known to have no fault.
  Check check = {.arena = script->spare_arena, .is_current = true};
  arena_clear(check.arena);
  if (execution->sexp.count > 1)
    check.assumptions = read_assumptions(script, check.arena, &execution->sexp.items[1]);
  command->halt = script->damaged != HALT_NONE ? script->damaged : script->lost;
  if (command->halt != HALT_NONE)
    return;
  command->definitions_removed |= context_trim_nameless(script->context);
  NodeVec conjuncts = {0};
  add_conjuncts(script, &conjuncts, script->assertions, NULL);
  add_conjuncts(script, &conjuncts, check.assumptions, NULL);
  check.constants = smt_build_query(script, execution->arena, check.arena, conjuncts, command);
  script->spare_arena = script->check.arena;
  script->check = check;
}

void smt_get_assertions(const Execution *execution) {
  const AssertionVec *assertions = &execution->script->assertions;
  Text text = {.arena = execution->arena};
  text_add(&text, "(");
  for (uint32_t i = 0; i < assertions->len; i++) {
    text_add(&text, i ? "\n " : "");
    text_add(&text, assertions->at[i].text);
  }
  text_add(&text, ")");
  execution->command->text = text_string(&text);
}

static void list_candidates(const Execution *execution, bool of_assumptions) {
  const Script *script = execution->script;
  if (!script->check.is_current)
    return;
  const AssertionVec *all = of_assumptions ? &script->check.assumptions : &script->assertions;
  const char **names = ARENA_ARRAY(execution->arena, const char *, all->len);
  uint32_t count = 0;
  for (uint32_t i = 0; i < all->len; i++)
    if (all->at[i].name)
      names[count++] = all->at[i].name;
  execution->command->core = (Core){count, names, of_assumptions};
}

void smt_get_unsat_core(const Execution *execution) {
  list_candidates(execution, false);
}

void smt_get_unsat_assumptions(const Execution *execution) {
  list_candidates(execution, true);
}

void smt_recheck(Script *script, Arena *arena, const Core *core, const bool *kept,
                 Command *command) {
  NodeVec conjuncts = {0};
  add_conjuncts(script, &conjuncts, script->assertions, core->of_assumptions ? NULL : kept);
  add_conjuncts(script, &conjuncts, script->check.assumptions, core->of_assumptions ? kept : NULL);
  smt_build_query(script, arena, arena, conjuncts, command);
}

typedef struct ValueTerm {
  const char *text;
  Node *node;
} ValueTerm;

void smt_get_model(const Execution *execution) {
  const Script *script = execution->script;
  ValueTerm *asked = ARENA_ARRAY(execution->arena, ValueTerm, script->constants.entries.len);
  for (uint32_t i = 0; i < script->constants.entries.len; i++) {
    const Constant *constant = smt_constant_at(script, i);
    if (constant->kind == CONSTANT_PLAIN || constant->kind == CONSTANT_RECORD)
      asked[execution->command->value_count++] = (ValueTerm){constant->name, constant->node};
  }
  execution->command->value_terms = asked;
}

void smt_get_value(const Execution *execution) {
  Context *context = execution->script->context;
  const Sexp *terms = &execution->sexp.items[1];
  sexp_expect_list(context, terms, 1, ANY_COUNT, "a list of terms");
  Elaborator elaborator = smt_elaborator(execution->script, execution->arena);
  elaborator.evaluates = true;
  ValueTerm *asked = ARENA_ARRAY(execution->arena, ValueTerm, terms->count);
  for (uint32_t i = 0; i < terms->count; i++) {
    const Sexp *term = &terms->items[i];
    asked[i].text = name_string(execution->arena, sexp_text(context, term));
    asked[i].node = smt_term(&elaborator, term);
    if (asked[i].node->holds & (HAS_SPATIAL | HAS_QUANTIFIER | HAS_UNSUPPORTED))
      refuse_sexp(context, term, "a pure term without quantifiers");
  }
  execution->command->value_count = terms->count;
  execution->command->value_terms = asked;
}

static Term term_of(Lowering *lowering, Type *type, const Value *value) {
  Arena *arena = lowering->arena;
  if (type->kind != TYPE_COLLECTION)
    return term_num(arena, value->number);
  Term *parts = ARENA_ARRAY(arena, Term, value->count);
  for (uint32_t i = 0; i < value->count; i++)
    parts[i] = collection_single(arena, type->container, term_num(arena, value->elements[i]));
  return collection_sum(arena, lower_sort(lowering, type), parts, value->count);
}

static Num number_of(Lowering *lowering, const Node *node, Term term) {
  if (term_is_none(term) || term_size(term) > 0)
    refuse_construct(lowering->context, node->offset, "the value of such a term");
  return term_constant(term);
}

// Once all variables are numbers, lowering a term evaluates it.
static Value value_of(Lowering *lowering, Node *node) {
  Value value = {.holder = type_variable(node->type, NULL)};
  if (node->kind == NODE_CONSTRUCTOR) {
    Value *fields = ARENA_ARRAY(lowering->arena, Value, node->count);
    for (uint32_t i = 0; i < node->count; i++)
      fields[i] = value_of(lowering, node->operands[i]);
    value.constructor = smt_record(node->type)->constructor;
    value.count = node->count;
    value.fields = fields;
  } else if (node->type->kind == TYPE_COLLECTION) {
    const Term sum = lower_term(lowering, node);
    value.count = collection_part_count(sum);
    Num *elements = ARENA_ARRAY(lowering->arena, Num, value.count);
    for (uint32_t i = 0; i < value.count; i++)
      elements[i] = number_of(lowering, node, part_element(collection_part(sum, i)));
    value.elements = elements;
  } else {
    value.number = number_of(lowering, node, lower_argument(lowering, node));
  }
  return value;
}

const Value *smt_evaluate(Script *script, Arena *arena, const Command *command,
                          const Value *stack) {
  Context *context = script->context;
  if (!script->check.is_current)
    refuse(context, script->scanner.start, "the declarations have changed since check-sat");
  NodeVec nodes = {0};
  for (uint32_t i = 0; i < command->value_count; i++)
    VEC_PUSH(context->scratch, nodes, command->value_terms[i].node);
  const ConstantVec constants = smt_constants_of(script, context->scratch, nodes);
  Lowering lowering = lowering_start(context, arena, BINDER_NONE);
  lowering.integer_nil = term_num(arena, stack[0].number);
  for (uint32_t i = 0; i < constants.len; i++) {
    const Constant *constant = constants.at[i];
    const uint32_t index = smt_checked_index(script, constant);
    constant->node->value =
        constant->definition
            ? lower_argument(&lowering, constant->definition->operands[1])
            : term_of(&lowering, constant->node->type, index ? &stack[index] : &(Value){0});
  }
  Value *values = ARENA_ARRAY(arena, Value, command->value_count);
  for (uint32_t i = 0; i < command->value_count; i++) {
    values[i] = value_of(&lowering, nodes.at[i]);
    values[i].term = command->value_terms[i].text;
  }
  return values;
}
