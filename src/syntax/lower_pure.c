// Pure formulas. Negation is pushed inwards on the way.
#include "syntax/lower.h"

typedef const Pure *Lower(Lowering *lowering, Node *node, bool positive);

static const Pure *join(Lowering *lowering, bool all, const Pure *const *parts, uint32_t count) {
  return (all ? pure_all : pure_any)(lowering->arena, parts, count);
}

static const Pure *lower_connective(Lowering *lowering, Node *node, bool positive, Lower *lower) {
  const Pure **parts = arena_alloc(lowering->context->scratch, node->count * sizeof *parts);
  for (uint32_t i = 0; i < node->count; i++)
    parts[i] = lower(lowering, node->operands[i], positive);
  return join(lowering, (node->kind != NODE_OR) == positive, parts, node->count);
}

// If the condition then `yes` else `no`, each with its own polarity.
static const Pure *lower_cases(Lowering *lowering, Node *condition, Node *yes, bool yes_positive,
                               Node *no, bool no_positive) {
  const Pure *cases[2];
  for (int i = 0; i < 2; i++) {
    const Pure *guard = lower_pure(lowering, condition, i == 0);
    cases[i] = pure_and(lowering->arena, guard,
                        lower_pure(lowering, i ? no : yes, i ? no_positive : yes_positive));
  }
  return join(lowering, false, cases, 2);
}

// `t mod m = r` for numerals m and r is a divisibility, which needs no helper variable.
static const Pure *congruence(Lowering *lowering, Node *remainder, Node *value) {
  Arena *arena = lowering->arena;
  if (remainder->kind != NODE_REMAINDER || value->kind != NODE_NUMBER ||
      remainder->operands[1]->kind != NODE_NUMBER || num_sign(value->number) < 0 ||
      num_compare(value->number, remainder->operands[1]->number) >= 0)
    return NULL;
  const Term dividend = lower_term(lowering, remainder->operands[0]);
  return pure_divides(arena, num_copy(arena, remainder->operands[1]->number),
                      term_sub(arena, dividend, lower_term(lowering, value)));
}

static const Pure *lower_equation(Lowering *lowering, Node *a, Node *b, bool equal) {
  const bool are_values = a->kind == NODE_VARIABLE && b->kind == NODE_VARIABLE;
  if (type_kind(a->type) == TYPE_BOOL && !(lowering->songbird && are_values))
    return lower_cases(lowering, a, b, equal, b, !equal);
  const Pure *divides = congruence(lowering, a, b);
  if (divides || (divides = congruence(lowering, b, a)))
    return equal ? divides : pure_not(lowering->arena, divides);
  const Term first = lower_term(lowering, a);
  return (equal ? pure_eq : pure_ne)(lowering->arena, first, lower_term(lowering, b));
}

static const Pure *lower_pair(Lowering *lowering, NodeKind kind, Node *a, Node *b, bool positive) {
  if (kind == NODE_EQUAL || kind == NODE_DISTINCT)
    return lower_equation(lowering, a, b, (kind == NODE_EQUAL) == positive);
  const Term first = lower_term(lowering, a), second = lower_term(lowering, b);
  if (sort_is_collection(term_sort(first))) {
    const bool rising = kind == NODE_LESS || kind == NODE_AT_MOST;
    const Pure *included =
        lower_inclusion(lowering, rising ? first : second, rising ? second : first,
                        kind == NODE_LESS || kind == NODE_GREATER);
    return positive ? included : pure_not(lowering->arena, included);
  }
  const bool strict = (kind == NODE_LESS || kind == NODE_GREATER) == positive;
  const bool falling = (kind == NODE_GREATER || kind == NODE_AT_LEAST) == positive;
  return (strict ? pure_gt : pure_ge)(lowering->arena, falling ? first : second,
                                      falling ? second : first);
}

// `distinct` is about all pairs, and the others are about neighbours.
static const Pure *lower_comparison(Lowering *lowering, Node *node, bool positive) {
  Node *const *operands = node->operands;
  if (node->count == 2)
    return lower_pair(lowering, node->kind, operands[0], operands[1], positive);
  if (node->kind == NODE_DISTINCT)
    lower_grow(lowering, node, (uint64_t)node->count * (node->count - 1) / 2);
  PureVec parts = {0};
  for (uint32_t j = 1; j < node->count; j++)
    for (uint32_t i = node->kind == NODE_DISTINCT ? 0 : j - 1; i < j; i++) {
      budget_tick(lowering->context->budget, 1);
      const Pure *part = lower_pair(lowering, node->kind, operands[i], operands[j], positive);
      VEC_PUSH(lowering->context->scratch, parts, part);
    }
  return join(lowering, positive, parts.at, parts.len);
}

// `exists k. t = m*k` says that m divides t. NULL for any other body.
static const Pure *divisibility(Arena *arena, Var var, const Pure *body) {
  if (body->kind != PURE_EQ || var_sort(var) != SORT_INT)
    return NULL;
  const Num modulus = term_coefficient(body->a, var);
  if (num_is(modulus, 0))
    return NULL;
  const Term rest = term_add_scaled(arena, body->a, num_neg(arena, modulus), term_var(var));
  return pure_divides(arena, modulus,
                      num_sign(modulus) < 0 ? rest : term_scale(arena, num_of(-1), rest));
}

// A universal formula is built as the negation of an existential one.
static const Pure *lower_quantifier(Lowering *lowering, Node *node, bool positive) {
  Arena *arena = lowering->arena;
  const bool exists = node->kind == NODE_EXISTS;
  const Reach outer = lower_enter(lowering, node, BINDER_PURE);
  const Pure *body = lower_pure(lowering, node->operands[node->count - 1], exists);
  body = pure_and(arena, lower_definitions(lowering), body);
  const VarVec variables = lowering->reach.variables;
  lowering->reach = outer;
  // Binding copies the body, once for each variable and again for each quantifier around it.
  const uint64_t before = arena->budget->ticks;
  lower_grow(lowering, node, (uint64_t)variables.len * variables.len / 8);
  const Pure *closed = variables.len == 1 ? divisibility(arena, variables.at[0], body) : NULL;
  if (!closed)
    closed = pure_exists(arena, variables.at, variables.len, body);
  if (exists != positive)
    closed = pure_not(arena, closed);
  lower_grow(lowering, node, (arena->budget->ticks - before) / 8);
  return closed;
}

static const Pure *lower_relation(Lowering *lowering, Node *node, bool positive) {
  if (node->kind == NODE_SOME || node->kind == NODE_EVERY)
    return lower_bounded_quantifier(lowering, node, positive);
  if (node->kind >= NODE_EQUAL && node->kind <= NODE_AT_LEAST)
    return lower_comparison(lowering, node, positive);
  const Pure *property = lower_property(lowering, node);
  return positive ? property : pure_not(lowering->arena, property);
}

static bool is_relation(const Node *node) {
  return (node->kind >= NODE_EQUAL && node->kind <= NODE_AT_LEAST) ||
         (node->kind >= NODE_SOME && node->kind <= NODE_NO_REPEATS);
}

// The binder takes the auxiliary variables that are left.
static const Pure *lower_atom(Lowering *lowering, Node *node, bool positive, Binder binder) {
  if (!(node->holds & HAS_AUXILIARY))
    return lower_relation(lowering, node, positive);
  const Reach outer = lower_enter_atom(lowering, BINDER_PURE);
  const uint64_t before = lowering->arena->budget->ticks;
  const Pure *atom =
      lower_leave_atom(lowering, outer, lower_relation(lowering, node, positive), binder);
  lower_grow(lowering, node, (lowering->arena->budget->ticks - before) / 32);
  return atom;
}

static const Pure *lower_truth(Lowering *lowering, Node *node, bool positive) {
  const Term value = lower_term(lowering, node);
  if (lowering->songbird)
    return pure_eq(lowering->arena, value, term_int(positive));
  return positive ? pure_gt(lowering->arena, value, term_int(0))
                  : pure_ge(lowering->arena, term_int(0), value);
}

const Pure *lower_pure(Lowering *lowering, Node *node, bool positive) {
  if (node_is_spatial(node))
    refuse_construct(lowering->context, node->offset,
                     "a spatial formula as a condition, an argument or a side of an equation");
  if (node->kind == NODE_VARIABLE || node->kind == NODE_BLANK)
    return lower_truth(lowering, node, positive);
  lower_visit(lowering, node);
  Node *const *operands = node->operands;
  switch (node->kind) {
  case NODE_TRUE:
  case NODE_FALSE:
    return pure_bool((node->kind == NODE_TRUE) == positive);
  case NODE_NOT:
    return lower_pure(lowering, operands[0], !positive);
  case NODE_AND:
  case NODE_OR:
  case NODE_SEP: // of formulas that hold on any heap, or all on the empty one
    return lower_connective(lowering, node, positive, lower_pure);
  case NODE_ITE:
    return lower_cases(lowering, operands[0], operands[1], positive, operands[2], positive);
  case NODE_EXISTS:
  case NODE_FORALL:
    return lower_quantifier(lowering, node, positive);
  default:
    return lower_atom(lowering, node, positive, BINDER_PURE);
  }
}

static const Pure *hoist_existential(Lowering *lowering, Node *node, bool positive) {
  const uint32_t first = lowering->slots.len;
  const Reach outer = lower_enter(lowering, node, BINDER_HEAP);
  const Pure *body = lower_constraint(lowering, node->operands[node->count - 1], positive);
  body = pure_and(lowering->arena, lower_definitions(lowering), body);
  lowering->reach = outer;
  if (lowering->slots.len != first + 1)
    return body;
  const Var var = var_make(first, lowering->slots.at[first].variable.sort);
  const Pure *divides = divisibility(lowering->arena, var, body);
  lowering->slots.len -= divides != NULL;
  return divides ? divides : body;
}

const Pure *lower_constraint(Lowering *lowering, Node *node, bool positive) {
  const bool conjunction = (node->kind != NODE_OR) == positive;
  const bool connective = node->kind == NODE_AND || node->kind == NODE_OR || node->kind == NODE_SEP;
  const bool existential = node->kind == (positive ? NODE_EXISTS : NODE_FORALL);
  const bool auxiliary = is_relation(node) && node->holds & HAS_AUXILIARY;
  if (!(node->holds & (HAS_QUANTIFIER | HAS_AUXILIARY)) ||
      !(node->kind == NODE_NOT || existential || auxiliary || (connective && conjunction)))
    return lower_pure(lowering, node, positive);
  lower_visit(lowering, node);
  if (auxiliary)
    return lower_atom(lowering, node, positive, BINDER_HEAP);
  if (node->kind == NODE_NOT)
    return lower_constraint(lowering, node->operands[0], !positive);
  return existential ? hoist_existential(lowering, node, positive)
                     : lower_connective(lowering, node, positive, lower_constraint);
}
