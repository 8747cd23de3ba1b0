// The types of a sum.
//
// A sum of collections has one type throughout. In any other, move the result to the side of the
// operands as one more that is subtracted: then the addresses of each record must cancel. So `a+i`
// is an address, `e-p` an integer, `d+p-s` an address again, and `p+q` nothing.
#include "syntax/sb/typing.h"

enum { ADDED, SUBTRACTED };

// An operand, or for the index one past them the result.
static Type *member_type(const Node *sum, uint32_t i) {
  return type_root(i < sum->count ? sum->operands[i]->type : sum->type);
}

// A negation such as `-n` is an integer, so its side does not matter.
static int member_side(const Node *sum, uint32_t i) {
  return i == sum->count || sum->operands[i]->kind == NODE_NEGATION ? SUBTRACTED : ADDED;
}

typedef struct Census {
  uint32_t addresses[2], unknowns[2]; // by side
  Type *first_unknown[2];
  Type *collection;
  bool has_scalar, has_bool;
} Census;

static Census take_census(const Node *sum) {
  Census census = {0};
  for (uint32_t i = 0; i <= sum->count; i++) {
    Type *type = member_type(sum, i);
    const int side = member_side(sum, i);
    if (type->kind == TYPE_UNKNOWN && !census.unknowns[side]++)
      census.first_unknown[side] = type;
    if (type->kind == TYPE_COLLECTION && !census.collection)
      census.collection = type;
    census.addresses[side] += type->kind == TYPE_LOCATION;
    census.has_scalar |= type->kind == TYPE_INT || type->kind == TYPE_LOCATION || type->is_element;
    census.has_bool |= type->kind == TYPE_BOOL;
  }
  return census;
}

static void unify_collections(Typing *typing, const Deferred *sum, Type *collection) {
  Arena *scratch = typing->context->scratch;
  for (uint32_t i = 0; i < sum->node->count; i++) {
    Type *type = member_type(sum->node, i);
    if (type_unify(type, collection))
      continue;
    Text fault = {.arena = scratch};
    text_format(&fault, "mixes %s with %s", type_describe(scratch, collection),
                type_describe(scratch, type));
    typing_refuse(typing, sum->text, text_string(&fault));
  }
  typing_require(typing, sum->text, collection, sum->node->type);
}

// The operands alone, if they make sense, have a type that the context does not expect.
static _Noreturn void refuse_unbalanced(Typing *typing, const Deferred *sum, const Census *census) {
  Type *result = member_type(sum->node, sum->node->count);
  const uint32_t added = census->addresses[ADDED];
  const uint32_t subtracted = census->addresses[SUBTRACTED] - (result->kind == TYPE_LOCATION);
  if (added > subtracted + 1)
    typing_refuse(typing, sum->text, "adds two addresses; only an integer can be added to one");
  if (subtracted > added + census->unknowns[ADDED])
    typing_refuse(typing, sum->text, "subtracts an address from an integer");
  Type *actual = added > subtracted ? typing_new(typing, TYPE_LOCATION) : &typing->context->integer;
  typing_require(typing, sum->text, actual, result);
  typing_refuse(typing, sum->text, "makes no sense as arithmetic on addresses");
}

// Gives every unknown member on the side the type of integers, or that of some location.
static void decide_side(Typing *typing, const Node *sum, int side, bool addresses) {
  for (uint32_t i = 0; i <= sum->count; i++)
    if (member_side(sum, i) == side && member_type(sum, i)->kind == TYPE_UNKNOWN)
      type_unify(member_type(sum, i),
                 addresses ? typing_new(typing, TYPE_LOCATION) : &typing->context->integer);
}

// Removes from `others` one type that is, or with `unify` can be made, the same.
static bool cancel(Type *type, Type **others, uint32_t *count, bool unify) {
  for (uint32_t i = 0; i < *count; i++)
    if (unify ? type_unify(type, others[i]) : type_root(type) == type_root(others[i])) {
      memmove(others + i, others + i + 1, (--*count - i) * sizeof *others);
      return true;
    }
  return false;
}

// Each side has `count` addresses.
static void cancel_addresses(Typing *typing, const Deferred *sum, uint32_t count) {
  Type **sides[2];
  uint32_t counts[2] = {0};
  for (int side = ADDED; side <= SUBTRACTED; side++)
    sides[side] = ARENA_ARRAY(typing->context->scratch, Type *, count);
  for (uint32_t i = 0; i <= sum->node->count; i++)
    if (member_type(sum->node, i)->kind == TYPE_LOCATION) {
      const int side = member_side(sum->node, i);
      sides[side][counts[side]++] = member_type(sum->node, i);
    }
  // First those that are the same already, then those of known records, then the rest.
  enum { SAME, NAMED, ANY };
  for (int round = SAME; round <= ANY; round++)
    for (uint32_t i = count; i-- > 0;) {
      Type *type = sides[ADDED][i];
      budget_tick(typing->context->budget, counts[SUBTRACTED] / 8);
      if (type && (round != NAMED || type_root(type)->name) &&
          cancel(type, sides[SUBTRACTED], &counts[SUBTRACTED], round != SAME))
        sides[ADDED][i] = NULL;
    }
  if (counts[SUBTRACTED])
    typing_refuse(typing, sum->text, "mixes addresses of different data types");
}

bool sum_propagate(Typing *typing, const Deferred *sum) {
  const Census census = take_census(sum->node);
  if (census.has_bool)
    typing_refuse(typing, sum->text, "mixes a bool with arithmetic");
  if (census.collection) {
    unify_collections(typing, sum, census.collection);
    return true;
  }
  for (int side = ADDED; side <= SUBTRACTED; side++) {
    const uint32_t most = census.addresses[side] + census.unknowns[side];
    if (most < census.addresses[!side])
      refuse_unbalanced(typing, sum, &census);
    if (most == census.addresses[!side] && census.unknowns[ADDED] + census.unknowns[SUBTRACTED]) {
      decide_side(typing, sum->node, side, true);
      decide_side(typing, sum->node, !side, false);
      return sum_propagate(typing, sum);
    }
  }
  if (census.unknowns[ADDED] + census.unknowns[SUBTRACTED] == 0) {
    if (census.addresses[ADDED])
      cancel_addresses(typing, sum, census.addresses[ADDED]);
    return true;
  }
  if (census.has_scalar && census.unknowns[ADDED] == 1 && census.unknowns[SUBTRACTED] == 1 &&
      census.addresses[ADDED] + census.addresses[SUBTRACTED] == 0)
    type_unify(census.first_unknown[ADDED], census.first_unknown[SUBTRACTED]);
  return false;
}

bool sum_choose_address(Typing *typing, const Deferred *sum) {
  const Census census = take_census(sum->node);
  if (census.addresses[ADDED] == census.addresses[SUBTRACTED])
    return false;
  // `p-n` with an unknown n is taken for an address, not for a distance.
  const int side = census.addresses[ADDED] < census.addresses[SUBTRACTED] ? ADDED : SUBTRACTED;
  Type *result = member_type(sum->node, sum->node->count);
  Type *chosen =
      side == SUBTRACTED && result->kind == TYPE_UNKNOWN ? result : census.first_unknown[side];
  return chosen && type_unify(chosen, typing_new(typing, TYPE_LOCATION));
}
