// Turns the assertions into a query: `A and not B1 and not B2` is unsatisfiable just when
// A |- B1 \/ B2.
//
// Some disjunctions fit neither side, such as the `not B or not C` of `A |- B and C`. Each way to
// choose among their operands is then a case, with a left and a right side of its own. A fresh
// variable s keeps the cases apart in one query: A & s=0 \/ A & s=1 |- B & s=0 \/ C & s=1.
#include "syntax/smtlib/script.h"

enum { MOST_CASES = 256 };

typedef struct Choice {
  uint32_t taken, count;
} Choice;

// The conjuncts of one case, sorted by what they say of the heap.
typedef struct Sides {
  PureVec pures;
  Node *left; // the one conjunct that describes the heap
  bool left_positive;
  HeapVec right;
  uint32_t choices_made;
} Sides;

typedef struct Builder {
  Script *script;
  NodeVec conjuncts;
  ConstantVec constants;
  Command *command;
  Lowering lowering;
  VEC(Choice) choices; // those that lead to the current case
  Sides sides;
  Term selector; // the variable s, once there are several cases
  HeapVec left, right;
} Builder;

static bool denies(const Node *node, bool positive) {
  return node->holds & (positive ? HAS_NEGATIVE : HAS_POSITIVE);
}

static bool affirms(const Node *node, bool positive) {
  return denies(node, !positive);
}

static bool is_disjunction(const Node *node, bool positive) {
  return node->kind == (positive ? NODE_OR : NODE_AND);
}

// For a formula that affirms nothing: whether its negation has an `and` of spatial formulas, which
// no right side can have, outside any `sep` or quantifier.
static bool denies_conjunction(Lowering *lowering, const Node *node, bool positive) {
  if (node->kind != NODE_NOT && node->kind != NODE_AND && node->kind != NODE_OR &&
      node->kind != NODE_ITE)
    return false;
  lower_grow(lowering, node, 1);
  uint32_t spatial = 0;
  for (uint32_t i = 0; i < node->count; i++) {
    const Node *operand = node->operands[i];
    if (node_is_spatial(operand) &&
        ((++spatial > 1 && is_disjunction(node, positive)) ||
         denies_conjunction(lowering, operand, positive != (node->kind == NODE_NOT))))
      return true;
  }
  return false;
}

static bool needs_cases(Lowering *lowering, const Node *node, bool positive) {
  const bool compares_formulas = (node->kind == NODE_EQUAL || node->kind == NODE_DISTINCT) &&
                                 node->count == 2 && node->operands[0]->type->kind == TYPE_BOOL;
  if (!is_disjunction(node, positive) && node->kind != NODE_ITE && !compares_formulas)
    return false;
  return denies(node, positive) &&
         (affirms(node, positive) || denies_conjunction(lowering, node, positive));
}

// Which of `count` alternatives the current case takes.
static uint32_t choose(Builder *builder, uint32_t count) {
  if (builder->sides.choices_made == builder->choices.len)
    VEC_PUSH(builder->script->context->scratch, builder->choices, (Choice){0, count});
  return builder->choices.at[builder->sides.choices_made++].taken;
}

// False after the last case.
static bool next_case(Builder *builder) {
  for (; builder->choices.len > 0; builder->choices.len--)
    if (++VEC_LAST(builder->choices).taken < VEC_LAST(builder->choices).count)
      return true;
  return false;
}

static void split(Builder *builder, Node *node, bool positive);

static void split_by_case(Builder *builder, Node *node, bool positive) {
  if (is_disjunction(node, positive)) {
    split(builder, node->operands[choose(builder, node->count)], positive);
    return;
  }
  const bool first_holds = choose(builder, 2) == 0;
  split(builder, node->operands[0], first_holds);
  if (node->kind == NODE_ITE)
    split(builder, node->operands[first_holds ? 1 : 2], positive);
  else
    split(builder, node->operands[1], first_holds == ((node->kind == NODE_EQUAL) == positive));
}

// A witness that both sides may mention is one more free variable.
static void skolemize(Builder *builder, Node *node, bool positive) {
  Lowering *lowering = &builder->lowering;
  for (uint32_t i = 0; i + 1 < node->count; i++)
    node->operands[i]->value = lower_fresh(lowering, BINDER_NONE, node->operands[i]->type, NULL);
  lower_forget_terms(lowering);
  split(builder, node->operands[node->count - 1], positive);
}

static void split(Builder *builder, Node *node, bool positive) {
  Lowering *lowering = &builder->lowering;
  Context *context = lowering->context;
  Sides *sides = &builder->sides;
  if (!node_is_spatial(node)) {
    const Pure *pure = lower_constraint(lowering, node, positive);
    VEC_PUSH(context->scratch, sides->pures, pure);
  } else if (node->kind == NODE_NOT || is_disjunction(node, !positive)) {
    lower_visit(lowering, node);
    for (uint32_t i = 0; i < node->count; i++)
      split(builder, node->operands[i], positive != (node->kind == NODE_NOT));
  } else if (denies(node, positive) && node->kind == (positive ? NODE_EXISTS : NODE_FORALL)) {
    lower_visit(lowering, node);
    skolemize(builder, node, positive);
  } else if (needs_cases(lowering, node, positive)) {
    lower_visit(lowering, node);
    split_by_case(builder, node, positive);
  } else if (!affirms(node, positive)) {
    lower_heaps(lowering, NULL, node, !positive, &sides->right);
  } else if (denies(node, positive)) {
    lower_heaps(lowering, NULL, node, positive, &(HeapVec){0}); // names the construct precisely
    refuse_construct(context, node->offset, "a formula that both affirms and denies spatial ones");
  } else if (sides->left) {
    refuse_construct(context, node->offset, "`and` of two spatial formulas");
  } else {
    sides->left = node;
    sides->left_positive = positive;
  }
}

static HeapVec left_side(Builder *builder) {
  const Sides *sides = &builder->sides;
  Lowering *lowering = &builder->lowering;
  const HeapDeclaration *heap = &builder->script->heap;
  // Older definitions may speak of all heaps, and cannot be told what those are.
  if (heap->unsupported && heap->any && (sides->left || sides->right.len))
    refuse_construct(lowering->context, builder->script->scanner.start, heap->unsupported);
  HeapVec left = {0};
  lower_heaps(lowering, pure_all(lowering->arena, sides->pures.at, sides->pures.len), sides->left,
              sides->left_positive, &left);
  // If more cells never make the right side false, then F * true entails it just when F does.
  bool monotone = true;
  for (uint32_t i = 0; i < sides->right.len; i++)
    monotone &= sides->right.at[i].open;
  for (uint32_t i = 0; i < left.len && monotone; i++)
    left.at[i].open = false;
  smt_close_heaps(builder->script, lowering->arena, left);
  return left;
}

static void add_guarded(Lowering *lowering, HeapVec *all, HeapVec heaps, const Pure *guard) {
  for (uint32_t i = 0; i < heaps.len; i++) {
    Heap heap = heaps.at[i];
    heap.pure = guard ? pure_and(lowering->arena, guard, heap.pure) : heap.pure;
    VEC_PUSH(lowering->context->scratch, *all, heap);
  }
}

static void add_case(Builder *builder, uint32_t number) {
  Lowering *lowering = &builder->lowering;
  Context *context = lowering->context;
  if (number == MOST_CASES)
    refuse_construct(context, builder->script->scanner.start,
                     "so many disjunctions of denied spatial formulas");
  builder->sides = (Sides){0};
  for (uint32_t i = 0; i < builder->conjuncts.len; i++) {
    smt_require_supported(context, builder->conjuncts.at[i]);
    split(builder, builder->conjuncts.at[i], true);
  }
  for (uint32_t i = 0; i < builder->constants.len; i++)
    if (builder->constants.at[i]->definition)
      split(builder, builder->constants.at[i]->definition, true);
  const HeapVec left = left_side(builder);
  const Pure *guard = NULL;
  if (builder->choices.len > 0) {
    if (number == 0)
      builder->selector = lower_fresh(lowering, BINDER_NONE, &context->integer, NULL);
    guard = pure_eq(lowering->arena, builder->selector, term_int((int32_t)number));
  }
  add_guarded(lowering, &builder->left, left, guard);
  add_guarded(lowering, &builder->right, builder->sides.right, guard);
}

static void build_query(void *argument) {
  Builder *builder = argument;
  for (uint32_t i = 0; i < builder->constants.len; i++)
    lower_declare(&builder->lowering, builder->constants.at[i]->node);
  uint32_t number = 0;
  do
    add_case(builder, number++);
  while (next_case(builder));
  builder->command->query = lower_query(&builder->lowering, builder->left, builder->right);
}

ConstantVec smt_build_query(Script *script, Arena *arena, Arena *lasting, NodeVec conjuncts,
                            Command *command) {
  Context *context = script->context;
  Builder builder = {script, conjuncts, smt_constants_of_query(script, lasting, conjuncts),
                     .command = command};
  builder.lowering = lowering_start(context, arena, BINDER_NONE);
  builder.lowering.any_heap = true;
  command->constant_count = builder.constants.len;
  if (context_attempt(context, build_query, &builder))
    return builder.constants;
  Failure *failure = &context->failure;
  // Finding the line of a distant offset at each of many checks would take quadratic time.
  enum { NEAR = 1 << 15 };
  if (script->stale || failure->offset + NEAR < script->scanner.start)
    failure->offset = script->scanner.start;
  if (!failure->unsupported)
    budget_halt(context->budget, HALT_BAD_INPUT);
  command->error = source_diagnostic(&context->source, arena, failure->offset, failure->message);
  command->unsupported = command->error.message;
  return builder.constants;
}
