// Variables, frames and terms.
#include "syntax/lower.h"

Lowering lowering_start(Context *context, Arena *arena, Binder outermost) {
  const uint64_t stamp = ++context->stamp;
  Lowering lowering = {.context = context,
                       .arena = arena,
                       .frame = {.binder = outermost, .stamp = stamp},
                       .first_stamp = stamp};
  VEC_RESERVE(context->scratch, lowering.slots, 12);
  lowering.slots.len = 1;
  return lowering;
}

Term lower_fresh(Lowering *lowering, Binder binder, Type *type, const char *name) {
  Arena *scratch = lowering->context->scratch;
  const Variable variable = type_variable(type, name);
  if (binder == BINDER_PURE) {
    const Var var = var_make(FIRST_PRIVATE_INDEX + lowering->private_count++, variable.sort);
    VEC_PUSH(scratch, lowering->frame.variables, var);
    return term_var(var);
  }
  VEC_PUSH(scratch, lowering->slots, (Slot){variable, binder == BINDER_HEAP, 0});
  return term_var(var_make(lowering->slots.len - 1, variable.sort));
}

void lower_declare(Lowering *lowering, Node *variable) {
  variable->value = lower_fresh(lowering, BINDER_NONE, variable->type, variable->name);
}

Scope lower_scope(Lowering *lowering) {
  Variable *variables = ARENA_ARRAY(lowering->arena, Variable, lowering->slots.len);
  for (uint32_t i = 1; i < lowering->slots.len; i++) {
    const Slot *slot = &lowering->slots.at[i];
    const char *name = slot->existential && !slot->last_heap ? NULL : slot->variable.name;
    variables[i] = slot->variable;
    variables[i].name = name ? name_string(lowering->arena, name_of(name)) : NULL;
  }
  return (Scope){lowering->slots.len, variables};
}

void lower_grow(Lowering *lowering, const Node *node, uint64_t amount) {
  lowering->growth += amount;
  if (lowering->growth > MAX_EXPANSION)
    refuse_growth(lowering->context, node->offset);
}

void lower_visit(Lowering *lowering, Node *node) {
  budget_tick(lowering->context->budget, 1);
  if (node->stamp >= lowering->first_stamp)
    lower_grow(lowering, node, 1 + node->count / 2);
  node->stamp = lowering->frame.stamp;
}

Frame lower_enter(Lowering *lowering, Node *quantifier, Binder binder) {
  const Frame outer = lowering->frame;
  lowering->frame = (Frame){.binder = binder, .stamp = ++lowering->context->stamp};
  for (uint32_t i = 0; i + 1 < quantifier->count; i++) {
    Node *variable = quantifier->operands[i];
    const Type *type = variable->type;
    // Such a sort may be finite, which the logic's locations are not.
    if (binder == BINDER_PURE && lowering->any_heap && type->kind == TYPE_LOCATION &&
        !type->is_address)
      refuse_construct(lowering->context, quantifier->offset,
                       "a quantifier over a declared sort that is not an address of the heap");
    variable->value = lower_fresh(lowering, binder, variable->type, variable->name);
  }
  return outer;
}

const Pure *lower_definitions(Lowering *lowering) {
  const PureVec *definitions = &lowering->frame.definitions;
  return pure_all(lowering->arena, definitions->at, definitions->len);
}

static Term helper(Lowering *lowering, Type *type) {
  return lower_fresh(lowering, lowering->frame.binder, type, NULL);
}

static void define_helper(Lowering *lowering, const Pure *definition) {
  VEC_PUSH(lowering->context->scratch, lowering->frame.definitions, definition);
}

static Term choose(Lowering *lowering, Type *type, const Pure *condition, Term yes, Term no) {
  Arena *arena = lowering->arena;
  if (condition->kind == PURE_TRUE || term_equal(yes, no))
    return yes;
  if (condition->kind == PURE_FALSE)
    return no;
  const Term chosen = helper(lowering, type);
  const Pure *first = pure_and(arena, condition, pure_eq(arena, chosen, yes));
  const Pure *second = pure_and(arena, pure_not(arena, condition), pure_eq(arena, chosen, no));
  define_helper(lowering, pure_or(arena, first, second));
  return chosen;
}

static Term lower_ite(Lowering *lowering, Node *node) {
  const Pure *condition = lower_pure(lowering, node->operands[0], true);
  const Term yes = lower_term(lowering, node->operands[1]);
  return choose(lowering, node->type, condition, yes, lower_term(lowering, node->operands[2]));
}

static Term lower_sum(Lowering *lowering, Node *node) {
  Arena *arena = lowering->arena;
  if (node->count == 2) {
    const Term first = lower_term(lowering, node->operands[0]);
    return term_add(arena, first, lower_term(lowering, node->operands[1]));
  }
  VEC(Monomial) monomials = {0};
  Num constant = num_of(0);
  for (uint32_t i = 0; i < node->count; i++) {
    const Term term = lower_term(lowering, node->operands[i]);
    constant = num_add(arena, constant, term_constant(term));
    for (uint32_t j = 0; j < term_size(term); j++)
      VEC_PUSH(lowering->context->scratch, monomials, term_monomial(term, j));
  }
  return term_sum(arena, monomials.at, monomials.len, constant);
}

static Term lower_product(Lowering *lowering, Node *node) {
  const Budget *budget = lowering->context->budget;
  Term product = lower_term(lowering, node->operands[0]);
  for (uint32_t i = 1; i < node->count; i++) {
    const Term factor = lower_term(lowering, node->operands[i]);
    if (term_size(product) && term_size(factor))
      refuse_construct(lowering->context, node->offset, "non-linear multiplication");
    const uint64_t before = budget->ticks;
    product = term_size(factor) ? term_scale(lowering->arena, term_constant(product), factor)
                                : term_scale(lowering->arena, term_constant(factor), product);
    // Big numbers tick by their length, and repeated squaring doubles that.
    lower_grow(lowering, node, budget->ticks - before + term_size(product) / 2);
  }
  return product;
}

// As in SMT-LIB: the remainder is never negative.
static Term lower_division(Lowering *lowering, Node *node) {
  Arena *arena = lowering->arena;
  const Term dividend = lower_term(lowering, node->operands[0]);
  const Term divisor = lower_term(lowering, node->operands[1]);
  if (term_size(divisor))
    refuse_construct(lowering->context, node->offset, "non-linear division (div or mod)");
  if (term_equal(divisor, term_int(0)))
    refuse_construct(lowering->context, node->offset, "division by zero");
  const Num size = num_abs(arena, term_constant(divisor));
  const Term times = term_size(dividend)
                         ? helper(lowering, node->type)
                         : term_num(arena, num_div(arena, term_constant(dividend), size));
  const Term remainder = term_add_scaled(arena, dividend, num_neg(arena, size), times);
  define_helper(lowering, pure_ge(arena, remainder, term_int(0)));
  define_helper(lowering, pure_gt(arena, term_num(arena, size), remainder));
  return node->kind == NODE_REMAINDER
             ? remainder
             : term_scale(arena, num_of(num_sign(term_constant(divisor))), times);
}

static Term lower_nil(const Lowering *lowering, Node *node) {
  const Sort sort = type_variable(node->type, NULL).sort;
  if (term_is_none(lowering->integer_nil))
    return term_var(var_make(0, sort));
  return sort == SORT_INT ? lowering->integer_nil : term_int(0);
}

static Term lower_compound(Lowering *lowering, Node *node) {
  switch (node->kind) {
  case NODE_NUMBER:
    return term_num(lowering->arena, num_copy(lowering->arena, node->number));
  case NODE_SUM:
    return lower_sum(lowering, node);
  case NODE_NEGATION:
    return term_scale(lowering->arena, num_of(-1), lower_term(lowering, node->operands[0]));
  case NODE_PRODUCT:
    return lower_product(lowering, node);
  case NODE_QUOTIENT:
  case NODE_REMAINDER:
    return lower_division(lowering, node);
  case NODE_ITE:
    return lower_ite(lowering, node);
  default:
    refuse_construct(lowering->context, node->offset, "a datatype's value outside pto");
  }
}

Term lower_term(Lowering *lowering, Node *node) {
  if (node->kind == NODE_VARIABLE)
    return node->value;
  if (node->kind == NODE_NIL)
    return lower_nil(lowering, node);
  if (node->kind == NODE_BLANK)
    return lower_fresh(lowering, BINDER_HEAP, node->type, NULL);
  if (node->stamp == lowering->frame.stamp) {
    lower_grow(lowering, node, term_size(node->value));
    return node->value;
  }
  lower_visit(lowering, node);
  return node->value = lower_compound(lowering, node);
}

Term lower_argument(Lowering *lowering, Node *node) {
  if (node->type->kind != TYPE_BOOL)
    return lower_term(lowering, node);
  return choose(lowering, &lowering->context->integer, lower_pure(lowering, node, true),
                term_int(1), term_int(0));
}
