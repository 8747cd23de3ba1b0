#include "syntax/sb/typing.h"

Type *typing_new(Typing *typing, TypeKind kind) {
  Type *type = ARENA_NEW(typing->arena, Type);
  type->kind = kind;
  return type;
}

Type *typing_element(Typing *typing) {
  Type *type = typing_new(typing, TYPE_UNKNOWN);
  type->is_element = true;
  return type;
}

Type *typing_collection(Typing *typing, Container container, Type *element) {
  Type *type = typing_new(typing, TYPE_COLLECTION);
  type->container = container;
  type->element = element ? element : typing_element(typing);
  return type;
}

Type *typing_instantiate(Typing *typing, InstanceVec *instances, uint32_t first, Type *parameter) {
  parameter = type_root(parameter);
  if (parameter->name)
    return parameter;
  const uint32_t last = parameter->instance;
  if (last >= first && last < instances->len && instances->at[last].parameter == parameter)
    return instances->at[last].argument;
  Type *argument = typing_new(typing, parameter->kind);
  argument->container = parameter->container;
  argument->is_element = parameter->is_element;
  if (parameter->kind == TYPE_COLLECTION)
    argument->element = typing_instantiate(typing, instances, first, parameter->element);
  parameter->instance = instances->len;
  VEC_PUSH(typing->arena, *instances, (Instance){parameter, argument});
  return argument;
}

// A copy that refers to no type of the query.
static Type *general_type(Typing *typing, Type *type, bool locations) {
  type = type_root(type);
  if (type->kind == TYPE_INT || type->kind == TYPE_BOOL)
    return type;
  if (type->kind != TYPE_COLLECTION)
    return typing_new(typing, locations ? type->kind : TYPE_UNKNOWN);
  Type *collection = typing_collection(typing, type->container, NULL);
  type_unify(collection->element, general_type(typing, type->element, true));
  return collection;
}

void typing_learn(Typing *typing, const Instance *instance, bool locations) {
  const Type *parameter = type_root(instance->parameter), *argument = type_root(instance->argument);
  const bool learns = parameter->kind == TYPE_UNKNOWN ? argument->kind != TYPE_UNKNOWN
                                                      : parameter->container != argument->container;
  locations |= parameter->is_element;
  if (learns && (locations || argument->kind != TYPE_LOCATION))
    type_unify(general_type(typing, instance->argument, locations), instance->parameter);
}

static uint32_t offset_of(const Typing *typing, Name text) {
  return (uint32_t)(text.text - typing->context->source.text);
}

_Noreturn void typing_refuse(Typing *typing, Name text, const char *fault) {
  refuse(typing->context, offset_of(typing, text), "'%.*s' %s", SHOWN(text), fault);
}

void typing_require(Typing *typing, Name text, Type *actual, Type *expected) {
  Arena *scratch = typing->context->scratch;
  if (!type_unify(actual, expected))
    refuse(typing->context, offset_of(typing, text),
           "type clash: '%.*s' is %s, but %s is expected here", SHOWN(text),
           type_describe(scratch, actual), type_describe(scratch, expected));
}

static bool is_order(const Node *node) {
  return node->kind == NODE_MIN || node->kind == NODE_MAX ||
         (node->kind >= NODE_LESS && node->kind <= NODE_AT_LEAST);
}

static bool is_arithmetic(const Node *node) {
  return node->kind == NODE_SUM || is_order(node);
}

// Tells whether the node has nothing more to teach.
static bool propagate(Typing *typing, const Deferred *deferred) {
  const Node *node = deferred->node;
  budget_tick(typing->context->budget, 1 + node->count / 8);
  if (node->kind == NODE_SUM)
    return sum_propagate(typing, deferred);
  return !is_order(node) || type_kind(node->operands[0]->type) != TYPE_UNKNOWN;
}

void typing_defer(Typing *typing, Name text, Node *node) {
  const Deferred deferred = {node, text};
  VEC_PUSH(typing->context->scratch, typing->deferred, deferred);
  if (propagate(typing, &deferred))
    return;
  VEC_LAST(typing->deferred) = typing->deferred.at[typing->open];
  typing->deferred.at[typing->open++] = deferred;
}

// Keeps the open nodes in their order. Tells whether one was closed.
static bool sweep(Typing *typing) {
  Deferred *all = typing->deferred.at;
  const uint32_t count = typing->open;
  // Going both ways, what is known runs along a chain of equations in one sweep.
  for (uint32_t i = count; i-- > 0;)
    propagate(typing, &all[i]);
  typing->open = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Deferred deferred = all[i];
    if (propagate(typing, &deferred))
      continue;
    all[i] = all[typing->open];
    all[typing->open++] = deferred;
  }
  return typing->open < count;
}

bool typing_propagate(Typing *typing) {
  while (sweep(typing))
    continue;
  return typing->open > 0;
}

static bool choose_address(Typing *typing) {
  for (uint32_t i = 0; i < typing->open; i++)
    if (typing->deferred.at[i].node->kind == NODE_SUM &&
        sum_choose_address(typing, &typing->deferred.at[i]))
      return true;
  return false;
}

void typing_choose(Typing *typing) {
  while (typing_propagate(typing) && choose_address(typing))
    continue;
  for (uint32_t i = 0; i < typing->open; i++) {
    const Node *node = typing->deferred.at[i].node;
    for (uint32_t j = 0; j < node->count; j++)
      if (type_kind(node->operands[j]->type) == TYPE_UNKNOWN)
        type_unify(node->operands[j]->type, &typing->context->integer);
  }
  typing_propagate(typing);
}

static bool is_of_unknown_kind(Type *type) {
  return type_kind(type) == TYPE_COLLECTION && type_root(type)->container == CONTAINER_NONE;
}

static bool takes_away(const Node *sum) {
  for (uint32_t i = 0; i < sum->count; i++)
    if (sum->operands[i]->kind == NODE_NEGATION)
      return true;
  return false;
}

// What is wrong with a deferred node once all types are known, or NULL.
static const char *fault_of(Node *node) {
  bool unknown = is_of_unknown_kind(node->type);
  for (uint32_t i = 0; i < node->count; i++)
    unknown |= is_of_unknown_kind(node->operands[i]->type);
  if (unknown)
    return "needs a set, a bag or a sequence, and nothing shows which: annotate it, as in (A: set)";
  if (!node->count)
    return NULL;
  const Type *first = type_root(node->operands[0]->type);
  const bool sequence = first->container == CONTAINER_SEQUENCE;
  if (is_order(node) && (sequence || first->kind == TYPE_BOOL))
    return sequence ? "orders sequences, which have no order" : "orders bools, which have no order";
  if (sequence && node->kind == NODE_SUM && takes_away(node))
    return "subtracts from a sequence; only sets and bags have a difference";
  if (sequence && node->kind == NODE_INTERSECTION)
    return "intersects sequences; only sets and bags have an intersection";
  const bool sum_or_order = is_arithmetic(node);
  for (uint32_t i = 0; sum_or_order && i < node->count; i++) {
    const Type *type = type_root(node->operands[i]->type);
    // A model could not tell such addresses from truth values: see variable_is_boolean.
    if (type->kind == TYPE_LOCATION && type->name &&
        variable_is_boolean(&(Variable){NULL, type->name, SORT_INT}))
      return "computes with addresses of a data type that is named like bool; rename that type";
  }
  return NULL;
}

void typing_check(Typing *typing) {
  for (uint32_t i = 0; i < typing->deferred.len; i++) {
    Node *node = typing->deferred.at[i].node;
    if (node->kind == NODE_DISJOINT) // the kinds may differ, but one tells a missing other
      type_unify(node->operands[0]->type, node->operands[1]->type);
  }
  const Deferred *first = NULL;
  for (uint32_t i = 0; i < typing->deferred.len; i++) {
    const Deferred *deferred = &typing->deferred.at[i];
    if ((!first || deferred->text.text < first->text.text) && fault_of(deferred->node))
      first = deferred;
  }
  if (first)
    typing_refuse(typing, first->text, fault_of(first->node));
}

// Tells whether that changed it.
static bool make_numeric(Type *type, bool *stale) {
  if (type->kind != TYPE_LOCATION || type->is_numeric)
    return false;
  type->is_numeric = true;
  *stale |= type->is_lowered;
  return true;
}

void typing_mark_arithmetic(Typing *typing, bool *stale) {
  for (uint32_t i = 0; i < typing->deferred.len; i++) {
    const Node *node = typing->deferred.at[i].node;
    for (uint32_t j = 0; is_arithmetic(node) && j < node->count; j++)
      make_numeric(type_root(node->operands[j]->type), stale);
  }
}

bool typing_mark_instances(InstanceVec instances, bool *stale) {
  bool changed = false;
  for (uint32_t i = 0; i < instances.len; i++) {
    Type *parameter = type_root(instances.at[i].parameter);
    Type *argument = type_root(instances.at[i].argument);
    if (parameter->is_numeric != argument->is_numeric)
      changed |= make_numeric(parameter->is_numeric ? argument : parameter, stale);
  }
  return changed;
}
