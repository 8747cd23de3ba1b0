// Variables, reaches and terms.
#include "logic/collection.h"
#include "syntax/lower.h"

Lowering lowering_start(Context *context, Arena *arena, Binder outermost) {
  const uint64_t stamp = ++context->stamp;
  Lowering lowering = {.context = context,
                       .arena = arena,
                       .defines = outermost == BINDER_HEAP,
                       .reach = {.binder = outermost, .stamp = stamp},
                       .first_stamp = stamp};
  VEC_RESERVE(context->scratch, lowering.slots, 12);
  lowering.slots.len = 1;
  return lowering;
}

static void define_helper(Lowering *lowering, const Pure *definition) {
  VEC_PUSH(lowering->context->scratch, lowering->reach.definitions, definition);
}

Sort lower_sort(const Lowering *lowering, Type *type) {
  const Sort sort = type_sort(type);
  return term_is_none(lowering->integer_nil) ? sort : sort_make(sort_container(sort), SORT_INT);
}

Term lower_slot(Lowering *lowering, Variable variable, bool existential) {
  VEC_PUSH(lowering->context->scratch, lowering->slots,
           (Slot){.variable = variable, .existential = existential});
  return term_var(var_make(lowering->slots.len - 1, variable.sort));
}

static Term private_variable(Lowering *lowering, Sort sort) {
  const Var var = var_make(FIRST_PRIVATE_INDEX + lowering->private_count++, sort);
  VEC_PUSH(lowering->context->scratch, lowering->reach.variables, var);
  return term_var(var);
}

Term lower_fresh(Lowering *lowering, Binder binder, Type *type, const char *name) {
  const Variable variable = type_variable(type, name);
  const Term fresh = binder == BINDER_PURE ? private_variable(lowering, variable.sort)
                                           : lower_slot(lowering, variable, binder == BINDER_HEAP);
  if (lowering->songbird && type_kind(type) == TYPE_BOOL) {
    define_helper(lowering, pure_ge(lowering->arena, fresh, term_int(0)));
    define_helper(lowering, pure_ge(lowering->arena, term_int(1), fresh));
  }
  return fresh;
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
  node->stamp = lowering->reach.stamp;
}

void lower_forget_terms(Lowering *lowering) {
  lowering->reach.stamp = ++lowering->context->stamp;
}

Reach lower_enter_atom(Lowering *lowering, Binder binder) {
  const Reach outer = lowering->reach;
  lowering->reach = (Reach){.binder = binder, .stamp = ++lowering->context->stamp};
  return outer;
}

Reach lower_enter(Lowering *lowering, Node *quantifier, Binder binder) {
  const Reach outer = lower_enter_atom(lowering, binder);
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
  Reach *reach = &lowering->reach;
  for (uint32_t i = 0; i < reach->auxiliaries.len; i++)
    define_helper(lowering, auxiliary_definition(lowering->arena, &reach->auxiliaries.at[i]));
  reach->auxiliaries.len = 0;
  const PureVec *definitions = &reach->definitions;
  return pure_all(lowering->arena, definitions->at, definitions->len);
}

static Term helper(Lowering *lowering, Type *type) {
  const Term fresh = lower_fresh(lowering, lowering->reach.binder, type, NULL);
  if (lowering->reach.binder != BINDER_PURE)
    VEC_LAST(lowering->slots).shared = !lowering->songbird;
  return fresh;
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
  // SMT-LIB's helper belongs to the whole reach, as version 1 certificates expect.
  const Term times =
      !term_size(dividend) ? term_num(arena, num_div(arena, term_constant(dividend), size))
      : lowering->songbird ? lower_auxiliary(lowering, node->type, AUXILIARY_QUOTIENT, dividend,
                                             term_num(arena, size))
                           : helper(lowering, node->type);
  const Term remainder = term_add_scaled(arena, dividend, num_neg(arena, size), times);
  if (!lowering->songbird) {
    define_helper(lowering, pure_ge(arena, remainder, term_int(0)));
    define_helper(lowering, pure_gt(arena, term_num(arena, size), remainder));
  }
  return node->kind == NODE_REMAINDER
             ? remainder
             : term_scale(arena, num_of(num_sign(term_constant(divisor))), times);
}

static Term lower_nil(const Lowering *lowering, Node *node) {
  const Sort sort = type_sort(node->type);
  if (term_is_none(lowering->integer_nil))
    return term_var(var_make(0, sort));
  return sort == SORT_INT ? lowering->integer_nil : term_int(0);
}

static Term lower_extreme(Lowering *lowering, Node *node) {
  const Term first = lower_term(lowering, node->operands[0]);
  const Term second = node->kind == NODE_ABS ? term_scale(lowering->arena, num_of(-1), first)
                                             : lower_term(lowering, node->operands[1]);
  return lower_auxiliary(lowering, node->type,
                         node->kind == NODE_MIN ? AUXILIARY_MIN : AUXILIARY_MAX, first, second);
}

static Term lower_element(Lowering *lowering, Node *node) {
  const Term sequence = lower_term(lowering, node->operands[0]);
  const Term found =
      collection_at(lowering->arena, sequence, lower_term(lowering, node->operands[1]));
  const Term otherwise =
      type_kind(node->type) == TYPE_LOCATION ? lower_nil(lowering, node) : term_int(0);
  return lower_auxiliary(lowering, node->type, AUXILIARY_ELEMENT, found, otherwise);
}

static Term lower_defined(Lowering *lowering, Node *node) {
  for (uint32_t i = 0; i + 1 < node->count; i++)
    node->operands[i]->value = helper(lowering, node->operands[i]->type);
  define_helper(lowering, lower_pure(lowering, node->operands[node->count - 1], true));
  return node->operands[0]->value;
}

static Term lower_compound(Lowering *lowering, Node *node) {
  if (node->kind == NODE_DEFINED)
    return lower_defined(lowering, node);
  if (type_kind(node->type) == TYPE_COLLECTION && node->kind != NODE_ITE)
    return lower_collection(lowering, node);
  switch (node->kind) {
  case NODE_MIN:
  case NODE_MAX:
  case NODE_ABS:
    return lower_extreme(lowering, node);
  case NODE_ELEMENT:
    return lower_element(lowering, node);
  case NODE_SIZE:
    return lower_auxiliary(lowering, node->type, AUXILIARY_SIZE,
                           lower_term(lowering, node->operands[0]), term_int(0));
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
  if (node->stamp == lowering->reach.stamp) {
    lower_grow(lowering, node, term_size(node->value));
    return node->value;
  }
  lower_visit(lowering, node);
  return node->value = lower_compound(lowering, node);
}

Term lower_argument(Lowering *lowering, Node *node) {
  const bool is_value = node->kind == NODE_VARIABLE || node->kind == NODE_BLANK;
  if (type_kind(node->type) != TYPE_BOOL || (lowering->songbird && is_value))
    return lower_term(lowering, node);
  if (lowering->songbird && node->kind == NODE_NOT)
    return term_sub(lowering->arena, term_int(1), lower_argument(lowering, node->operands[0]));
  return choose(lowering, &lowering->context->integer, lower_pure(lowering, node, true),
                term_int(1), term_int(0));
}
