// Turns the assertions into a query: `A and not B1 and not B2` is unsatisfiable just when
// A |- B1 \/ B2. Also evaluates terms in a model of them.
#include "syntax/smtlib/script.h"

// One more cell, of any address and content, and then any heap again.
static Node *any_cell(Script *script, uint32_t record, Node *rest) {
  Context *context = script->context;
  const Record *declared = &context->definitions->records.at[record];
  const uint32_t count = 1 + declared->field_count;
  Node **operands = ARENA_ARRAY(context->scratch, Node *, count + 1);
  for (uint32_t i = 0; i < count; i++) {
    const Variable *field = i ? &declared->fields[i - 1] : &declared->address;
    Type *type = field->sort == SORT_LOC ? names_find(&script->sorts, name_of(field->type))
                 : field->type           ? &context->boolean
                                         : &context->integer;
    operands[i] = node_new(context, context->scratch, NODE_VARIABLE, type, 0, NULL, 0);
  }
  Type *boolean = &context->boolean;
  Node *cell = node_new(context, context->scratch, NODE_CELL, boolean, 0, operands, count);
  cell->record = record;
  operands[count] =
      node_new(context, context->scratch, NODE_SEP, boolean, 0, (Node *[]){cell, rest}, 2);
  return node_new(context, context->scratch, NODE_EXISTS, boolean, 0, operands, count + 1);
}

static uint32_t any_heap(Script *script) {
  Context *context = script->context;
  if (script->heap.unsupported)
    refuse_construct(context, script->scanner.start, script->heap.unsupported);
  if (script->heap.any)
    return script->heap.any->predicate;
  Callee *callee = ARENA_NEW(context->lasting, Callee);
  callee->predicate = context->definitions->predicates.len;
  Node *rest = node_new(context, context->scratch, NODE_CALL, &context->boolean, 0, NULL, 0);
  rest->callee = callee;
  Lowering lowering = lowering_start(context, context->lasting, BINDER_HEAP);
  HeapVec cases = {0};
  lower_heaps(&lowering, NULL, NULL, true, &cases);
  for (uint32_t i = 0; i < script->heap.count; i++)
    lower_heaps(&lowering, NULL, any_cell(script, i, rest), true, &cases);
  // No symbol of a script can have a bar in its name.
  context_add_predicate(context, lower_predicate(&lowering, "any|heap", 0, cases), (Position){0});
  script->heap.any = callee;
  return callee->predicate;
}

void smt_close_heaps(Script *script, Arena *arena, HeapVec heaps) {
  for (uint32_t i = 0; i < heaps.len; i++) {
    Heap *heap = &heaps.at[i];
    if (!heap->open)
      continue;
    Atom *atoms = ARENA_ARRAY(arena, Atom, heap->atom_count + 1);
    memcpy(atoms, heap->atoms, heap->atom_count * sizeof *atoms);
    const Term *none = arena_alloc(arena, 0);
    atoms[heap->atom_count++] = (Atom){.symbol = any_heap(script), .args = none, .without = none};
    heap->atoms = atoms;
    heap->open = false;
  }
}

// The conjuncts of the assertions, sorted by what they say of the heap.
typedef struct Sides {
  Script *script;
  NodeVec assumptions;
  Command *command;
  Lowering lowering;
  PureVec pures;
  Node *left; // the one conjunct that describes the heap
  bool left_positive;
  HeapVec right;
} Sides;

static void split(Sides *sides, Node *node, bool positive);

// A witness that both sides may mention is one more free variable.
static void skolemize(Sides *sides, Node *node, bool positive) {
  Lowering *lowering = &sides->lowering;
  for (uint32_t i = 0; i + 1 < node->count; i++)
    node->operands[i]->value = lower_fresh(lowering, BINDER_NONE, node->operands[i]->type, NULL);
  lowering->frame.stamp = ++lowering->context->stamp; // terms may have other values now
  split(sides, node->operands[node->count - 1], positive);
}

static void split(Sides *sides, Node *node, bool positive) {
  Lowering *lowering = &sides->lowering;
  Context *context = lowering->context;
  const bool denies = node->holds & (positive ? HAS_NEGATIVE : HAS_POSITIVE);
  const bool affirms = node->holds & (positive ? HAS_POSITIVE : HAS_NEGATIVE);
  if (!denies && !affirms) {
    const Pure *pure = lower_constraint(lowering, node, positive);
    VEC_PUSH(context->scratch, sides->pures, pure);
  } else if (node->kind == NODE_NOT || node->kind == (positive ? NODE_AND : NODE_OR)) {
    lower_visit(lowering, node);
    for (uint32_t i = 0; i < node->count; i++)
      split(sides, node->operands[i], positive != (node->kind == NODE_NOT));
  } else if (denies && node->kind == (positive ? NODE_EXISTS : NODE_FORALL)) {
    lower_visit(lowering, node);
    skolemize(sides, node, positive);
  } else if (!affirms) {
    lower_heaps(lowering, NULL, node, !positive, &sides->right);
  } else if (denies) {
    lower_heaps(lowering, NULL, node, positive, &(HeapVec){0}); // names the construct precisely
    refuse_construct(context, node->offset, "a formula that both affirms and denies spatial ones");
  } else if (sides->left) {
    refuse_construct(context, node->offset, "`and` of two spatial formulas");
  } else {
    sides->left = node;
    sides->left_positive = positive;
  }
}

static void split_all(Sides *sides, NodeVec nodes) {
  for (uint32_t i = 0; i < nodes.len; i++) {
    smt_require_supported(sides->script->context, nodes.at[i]);
    split(sides, nodes.at[i], true);
  }
}

static void build_query(void *argument) {
  Sides *sides = argument;
  Script *script = sides->script;
  Lowering *lowering = &sides->lowering;
  for (uint32_t i = 0; i < script->constants.len; i++)
    lower_declare(lowering, script->constants.at[i]);
  split_all(sides, script->assertions);
  split_all(sides, sides->assumptions);
  HeapVec left = {0};
  lower_heaps(lowering, pure_all(lowering->arena, sides->pures.at, sides->pures.len), sides->left,
              sides->left_positive, &left);
  // If more cells never make the right side false, then F * true entails it just when F does.
  bool monotone = true;
  for (uint32_t i = 0; i < sides->right.len; i++)
    monotone &= sides->right.at[i].open;
  for (uint32_t i = 0; i < left.len && monotone; i++)
    left.at[i].open = false;
  smt_close_heaps(script, lowering->arena, left);
  sides->command->query = lower_query(lowering, left, sides->right);
}

void smt_check_sat(Script *script, Arena *arena, NodeVec assumptions, Command *command) {
  Context *context = script->context;
  command->constant_count = script->checked = script->constants.len;
  command->halt = script->damaged != HALT_NONE ? script->damaged : script->lost;
  if (command->halt != HALT_NONE)
    return;
  Sides sides = {script, assumptions, command,
                 .lowering = lowering_start(context, arena, BINDER_NONE)};
  sides.lowering.any_heap = true;
  if (context_attempt(context, build_query, &sides))
    return;
  Failure *failure = &context->failure;
  // Finding the line of a distant offset at each of many checks would take quadratic time.
  enum { NEAR = 1 << 15 };
  if (script->stale || failure->offset + NEAR < script->scanner.start)
    failure->offset = script->scanner.start;
  if (!failure->unsupported)
    budget_halt(context->budget, HALT_BAD_INPUT);
  command->error = source_diagnostic(&context->source, arena, failure->offset, failure->message);
  command->unsupported = command->error.message;
}

typedef struct ValueTerm {
  const char *text;
  Node *node;
} ValueTerm;

void smt_get_value(Script *script, Arena *arena, const Sexp *terms, Command *command) {
  Context *context = script->context;
  sexp_expect_list(context, terms, 1, ANY_COUNT, "a list of terms");
  Elaborator elaborator = smt_elaborator(script, arena);
  ValueTerm *asked = ARENA_ARRAY(arena, ValueTerm, terms->count);
  for (uint32_t i = 0; i < terms->count; i++) {
    const Sexp *term = &terms->items[i];
    asked[i].text = name_string(arena, sexp_text(context, term));
    asked[i].node = smt_term(&elaborator, term);
    if (asked[i].node->holds & (HAS_SPATIAL | HAS_QUANTIFIER | HAS_UNSUPPORTED))
      refuse_sexp(context, term, "a pure term without quantifiers");
  }
  command->value_count = terms->count;
  command->value_terms = asked;
}

const Value *smt_evaluate(Script *script, Arena *arena, const Command *command, const Num *stack) {
  Context *context = script->context;
  if (script->checked != script->constants.len)
    refuse(context, script->scanner.start, "the declarations have changed since check-sat");
  Lowering lowering = lowering_start(context, arena, BINDER_NONE);
  lowering.integer_nil = term_num(arena, stack[0]);
  for (uint32_t i = 0; i < script->constants.len; i++)
    script->constants.at[i]->value = term_num(arena, stack[i + 1]);
  Value *values = ARENA_ARRAY(arena, Value, command->value_count);
  for (uint32_t i = 0; i < command->value_count; i++) {
    const ValueTerm *asked = &command->value_terms[i];
    const Type *type = asked->node->type;
    values[i] = (Value){asked->text,
                        type->kind == TYPE_INT    ? VALUE_INTEGER
                        : type->kind == TYPE_BOOL ? VALUE_BOOLEAN
                                                  : VALUE_LOCATION,
                        term_constant(lower_argument(&lowering, asked->node)), type->name};
  }
  return values;
}
