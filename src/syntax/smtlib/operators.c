#include "syntax/smtlib/operators.h"

// Each use of seq.nth is compared with all earlier ones.
enum { MOST_OPEN_ELEMENTS = 64 };

static Node *make(const Application *a, NodeKind kind, Type *type, Node *const *operands,
                  size_t count) {
  return smt_node(a->elaborator, kind, type, a->sexp, operands, (uint32_t)count);
}

#define MAKE(a, kind, type, ...)                                                                   \
  make(a, kind, type, (Node *[]){__VA_ARGS__}, sizeof((Node *[]){__VA_ARGS__}) / sizeof(Node *))
#define FORMULA(a, kind, ...) MAKE(a, kind, &(a)->elaborator->context->boolean, __VA_ARGS__)
#define INTEGER(a, kind, ...) MAKE(a, kind, &(a)->elaborator->context->integer, __VA_ARGS__)
#define COLLECTION(a, kind, ...) MAKE(a, kind, (a)->type, __VA_ARGS__)

static Node *numeral(const Application *a, int64_t value) {
  Node *node = make(a, NODE_NUMBER, &a->elaborator->context->integer, NULL, 0);
  node->number = num_of(value);
  return node;
}

static Node *nothing(const Application *a) {
  return make(a, NODE_LITERAL, a->type, NULL, 0);
}

static Node *unknown(const Application *a, Type *type) {
  Node *variable = make(a, NODE_VARIABLE, type, NULL, 0);
  variable->holds = HAS_LOCAL;
  return variable;
}

static Node *minus(const Application *a, Node *from, Node *taken) {
  return COLLECTION(a, NODE_SUM, from, COLLECTION(a, NODE_NEGATION, taken));
}

static Node *size_is(const Application *a, Node *collection, Node *size) {
  return FORMULA(a, NODE_EQUAL, INTEGER(a, NODE_SIZE, collection), size);
}

static Node *converted(const Application *a, Container container, Node *collection) {
  Type *type = smt_collection_sort(a->elaborator->arena, container, a->type->element);
  return MAKE(a, NODE_CONVERT, type, collection);
}

// ---- For any container ----

static Node *single(const Application *a) {
  return COLLECTION(a, NODE_LITERAL, a->arguments[0]);
}

static Node *sum(const Application *a) {
  return make(a, NODE_SUM, a->type, a->arguments, a->count);
}

static Node *size(const Application *a) {
  return INTEGER(a, NODE_SIZE, a->arguments[0]);
}

static Node *member(const Application *a) {
  return FORMULA(a, NODE_MEMBER, a->arguments[0], a->arguments[1]);
}

static Node *is_empty(const Application *a) {
  return FORMULA(a, NODE_EQUAL, a->arguments[0], nothing(a));
}

static Node *is_single(const Application *a) {
  return size_is(a, a->arguments[0], numeral(a, 1));
}

// ---- Sets and bags ----

static Node *insertion(const Application *a) {
  return COLLECTION(a, NODE_SUM, make(a, NODE_LITERAL, a->type, a->arguments, a->count - 1),
                    a->arguments[a->count - 1]);
}

static Node *intersection(const Application *a) {
  Node *common = a->arguments[0];
  for (uint32_t i = 1; i < a->count; i++)
    common = COLLECTION(a, NODE_INTERSECTION, common, a->arguments[i]);
  return common;
}

static Node *difference(const Application *a) {
  return minus(a, a->arguments[0], a->arguments[1]);
}

static Node *inclusion(const Application *a) {
  return FORMULA(a, NODE_AT_MOST, a->arguments[0], a->arguments[1]);
}

static Node *greater_counts(const Application *a) {
  return COLLECTION(a, NODE_SUM, a->arguments[0], minus(a, a->arguments[1], a->arguments[0]));
}

static Node *to_set(const Application *a) {
  return converted(a, CONTAINER_SET, a->arguments[0]);
}

static Node *to_bag(const Application *a) {
  return converted(a, CONTAINER_BAG, a->arguments[0]);
}

static Node *without_repeats(const Application *a) {
  return converted(a, CONTAINER_BAG, to_set(a));
}

static Node *written_out(const Application *a, uint32_t count) {
  Node **copies = ARENA_ARRAY(a->elaborator->context->scratch, Node *, count);
  for (uint32_t i = 0; i < count; i++)
    copies[i] = a->arguments[0];
  return make(a, NODE_LITERAL, a->type, copies, count);
}

Node *has_copies(const Application *a, uint32_t count) {
  return count == 1 ? member(a) : FORMULA(a, NODE_AT_MOST, written_out(a, count), a->arguments[1]);
}

// That the bag holds nothing but the first argument.
static Node *holds_only(const Application *a, Node *bag) {
  Node *each = unknown(a, a->type->element);
  return FORMULA(a, NODE_EVERY, each, bag, FORMULA(a, NODE_EQUAL, each, a->arguments[0]));
}

static Node *copies(const Application *a) {
  const Node *count = a->arguments[1];
  if (count->kind == NODE_NUMBER && num_compare(count->number, num_of(MOST_COPIES)) <= 0)
    return written_out(a, num_sign(count->number) > 0 ? (uint32_t)num_small(count->number) : 0);
  Node *bag = unknown(a, a->type), *size = INTEGER(a, NODE_MAX, a->arguments[1], numeral(a, 0));
  return COLLECTION(a, NODE_DEFINED, bag,
                    FORMULA(a, NODE_AND, holds_only(a, bag), size_is(a, bag, size)));
}

static Node *occurrences(const Application *a) {
  Node *same = unknown(a, a->type), *others = unknown(a, a->type);
  Node *parted = FORMULA(a, NODE_EQUAL, a->arguments[1], COLLECTION(a, NODE_SUM, same, others));
  Node *no_more = FORMULA(a, NODE_NOT, FORMULA(a, NODE_MEMBER, a->arguments[0], others));
  Node *definition = FORMULA(a, NODE_AND, parted, holds_only(a, same), no_more);
  return INTEGER(a, NODE_SIZE, COLLECTION(a, NODE_DEFINED, same, others, definition));
}

static Node *removal(const Application *a) {
  Node *kept = unknown(a, a->type), *removed = unknown(a, a->type);
  Node *each = unknown(a, a->type->element);
  Node *parted = FORMULA(a, NODE_EQUAL, a->arguments[0], COLLECTION(a, NODE_SUM, kept, removed));
  Node *rightly =
      FORMULA(a, NODE_EVERY, each, removed, FORMULA(a, NODE_MEMBER, each, a->arguments[1]));
  return COLLECTION(
      a, NODE_DEFINED, kept, removed,
      FORMULA(a, NODE_AND, parted, rightly, FORMULA(a, NODE_DISJOINT, kept, a->arguments[1])));
}

// ---- Sequences ----

static Node *reversal(const Application *a) {
  return COLLECTION(a, NODE_REVERSE, a->arguments[0]);
}

static Node *at(const Application *a) {
  return COLLECTION(a, NODE_AT, a->arguments[0], a->arguments[1]);
}

// That the second argument is an index of the first.
static Node *in_range(const Application *a) {
  return FORMULA(a, NODE_AND, FORMULA(a, NODE_AT_MOST, numeral(a, 0), a->arguments[1]),
                 FORMULA(a, NODE_LESS, a->arguments[1], size(a)));
}

static Node *open_element(const Application *a) {
  Script *script = a->elaborator->script;
  Node *value = make(a, NODE_VARIABLE, a->type->element, NULL, 0);
  value->holds = HAS_CONSTANT;
  smt_add_constant(script, (Constant){value, .kind = CONSTANT_HIDDEN});
  const OpenElement use = {a->arguments[0], a->arguments[1], value, script->open_elements};
  script->open_elements = arena_copy(script->context->lasting, &use, sizeof use);
  return value;
}

static Node *element(const Application *a) {
  Elaborator *elaborator = a->elaborator;
  Type *type = a->type->element;
  Node *sequence = a->arguments[0], *index = a->arguments[1];
  const OpenElement *earlier = elaborator->script->open_elements;
  const bool lasts = elaborator->arena == elaborator->context->lasting;
  if ((elaborator->binders && (sequence->holds | index->holds) & HAS_LOCAL) ||
      !(lasts || elaborator->evaluates))
    return smt_construct(
        elaborator, a->sexp, type,
        "seq.nth of a bound variable or in an assumption; seq.at has no such limit");
  Node *inside = MAKE(a, NODE_ELEMENT, type, sequence, index);
  Node *outside = lasts ? open_element(a) : inside;
  for (uint32_t seen = 0; earlier; earlier = earlier->earlier) {
    if (++seen > MOST_OPEN_ELEMENTS)
      return smt_construct(elaborator, a->sexp, type, "so many uses of seq.nth");
    if (earlier->sequence->type->element != type)
      continue;
    Node *same = FORMULA(a, NODE_AND, FORMULA(a, NODE_EQUAL, sequence, earlier->sequence),
                         FORMULA(a, NODE_EQUAL, index, earlier->index));
    outside = MAKE(a, NODE_ITE, type, same, earlier->value, outside);
  }
  return MAKE(a, NODE_ITE, type, in_range(a), inside, outside);
}

static Node *contains(const Application *a) {
  Node *whole = a->arguments[0], *part = a->arguments[1];
  if (part->kind == NODE_LITERAL && part->count == 1)
    return FORMULA(a, NODE_MEMBER, part->operands[0], whole);
  Node *before = unknown(a, a->type), *after = unknown(a, a->type);
  return FORMULA(a, NODE_EXISTS, before, after,
                 FORMULA(a, NODE_EQUAL, whole, COLLECTION(a, NODE_SUM, before, part, after)));
}

static Node *is_prefix(const Application *a) {
  Node *rest = unknown(a, a->type), *whole = COLLECTION(a, NODE_SUM, a->arguments[0], rest);
  return FORMULA(a, NODE_EXISTS, rest, FORMULA(a, NODE_EQUAL, a->arguments[1], whole));
}

static Node *is_suffix(const Application *a) {
  Node *rest = unknown(a, a->type), *whole = COLLECTION(a, NODE_SUM, rest, a->arguments[0]);
  return FORMULA(a, NODE_EXISTS, rest, FORMULA(a, NODE_EQUAL, a->arguments[1], whole));
}

// That the first argument is `before`, `middle` and `after`, where the middle starts at the second
// argument and has the length, or else reaches the end.
static Node *is_cut(const Application *a, Node *before, Node *middle, Node *after, Node *length) {
  Node *joined = COLLECTION(a, NODE_SUM, before, middle, after);
  Node *short_of = FORMULA(a, NODE_AND, FORMULA(a, NODE_EQUAL, after, nothing(a)),
                           FORMULA(a, NODE_LESS, INTEGER(a, NODE_SIZE, middle), length));
  return FORMULA(a, NODE_AND, FORMULA(a, NODE_EQUAL, a->arguments[0], joined),
                 size_is(a, before, a->arguments[1]),
                 FORMULA(a, NODE_OR, size_is(a, middle, length), short_of));
}

static Node *extract(const Application *a) {
  Node *before = unknown(a, a->type), *middle = unknown(a, a->type), *after = unknown(a, a->type);
  Node *proper =
      FORMULA(a, NODE_AND, in_range(a), FORMULA(a, NODE_LESS, numeral(a, 0), a->arguments[2]));
  return COLLECTION(a, NODE_DEFINED, middle, before, after,
                    FORMULA(a, NODE_ITE, proper, is_cut(a, before, middle, after, a->arguments[2]),
                            FORMULA(a, NODE_EQUAL, middle, nothing(a))));
}

// What would reach past the end is dropped.
static Node *update(const Application *a) {
  Node *before = unknown(a, a->type), *old = unknown(a, a->type), *after = unknown(a, a->type);
  Node *result = unknown(a, a->type), *written = a->arguments[2];
  Node *fitting = unknown(a, a->type), *dropped = unknown(a, a->type);
  Node *replaced =
      FORMULA(a, NODE_AND, is_cut(a, before, old, after, INTEGER(a, NODE_SIZE, written)),
              FORMULA(a, NODE_EQUAL, written, COLLECTION(a, NODE_SUM, fitting, dropped)),
              size_is(a, fitting, INTEGER(a, NODE_SIZE, old)),
              FORMULA(a, NODE_EQUAL, result, COLLECTION(a, NODE_SUM, before, fitting, after)));
  return COLLECTION(
      a, NODE_DEFINED, result, before, old, after, fitting, dropped,
      FORMULA(a, NODE_ITE, in_range(a), replaced, FORMULA(a, NODE_EQUAL, result, a->arguments[0])));
}

const Operation *find_operation(Name name) {
  static const Operation operations[] = {
      {"set.singleton", CONTAINER_SET, "E", single},
      {"set.insert", CONTAINER_SET, "E+C", insertion},
      {"set.union", CONTAINER_SET, "CC+", sum},
      {"set.inter", CONTAINER_SET, "CC+", intersection},
      {"set.minus", CONTAINER_SET, "CC", difference},
      {"set.member", CONTAINER_SET, "EC", member},
      {"set.subset", CONTAINER_SET, "CC", inclusion},
      {"set.card", CONTAINER_SET, "C", size},
      {"set.is_empty", CONTAINER_SET, "C", is_empty},
      {"set.is_singleton", CONTAINER_SET, "C", is_single},
      {"bag", CONTAINER_BAG, "EI", copies},
      {"bag.union_disjoint", CONTAINER_BAG, "CC+", sum},
      {"bag.union_max", CONTAINER_BAG, "CC", greater_counts},
      {"bag.inter_min", CONTAINER_BAG, "CC+", intersection},
      {"bag.difference_subtract", CONTAINER_BAG, "CC", difference},
      {"bag.difference_remove", CONTAINER_BAG, "CC", removal},
      {"bag.member", CONTAINER_BAG, "EC", member},
      {"bag.subbag", CONTAINER_BAG, "CC", inclusion},
      {"bag.count", CONTAINER_BAG, "EC", occurrences},
      {"bag.card", CONTAINER_BAG, "C", size},
      {"bag.is_singleton", CONTAINER_BAG, "C", is_single},
      {"bag.setof", CONTAINER_BAG, "C", without_repeats},
      {"bag.duplicate_removal", CONTAINER_BAG, "C", without_repeats},
      {"bag.to_set", CONTAINER_BAG, "C", to_set},
      {"bag.from_set", CONTAINER_SET, "C", to_bag},
      {"seq.unit", CONTAINER_SEQUENCE, "E", single},
      {"seq.++", CONTAINER_SEQUENCE, "C+", sum},
      {"seq.len", CONTAINER_SEQUENCE, "C", size},
      {"seq.rev", CONTAINER_SEQUENCE, "C", reversal},
      {"seq.at", CONTAINER_SEQUENCE, "CI", at},
      {"seq.nth", CONTAINER_SEQUENCE, "CI", element},
      {"seq.contains", CONTAINER_SEQUENCE, "CC", contains},
      {"seq.prefixof", CONTAINER_SEQUENCE, "CC", is_prefix},
      {"seq.suffixof", CONTAINER_SEQUENCE, "CC", is_suffix},
      {"seq.extract", CONTAINER_SEQUENCE, "CII", extract},
      {"seq.update", CONTAINER_SEQUENCE, "CIC", update},
  };
  for (size_t i = 0; i < sizeof operations / sizeof *operations; i++)
    if (name_is(name, operations[i].name))
      return &operations[i];
  return NULL;
}
