// The part of `.sb`'s type inference that unification alone cannot do.
//
// `+`, `-` and the orders apply to integers, addresses and collections, so what `a+i` is may show
// only later in the statement, or in another one. The parser defers such a node, and its types are
// worked out when everything has been read.
#ifndef LINNET_SYNTAX_SB_TYPING_H
#define LINNET_SYNTAX_SB_TYPING_H

#include "syntax/node.h"

typedef struct Deferred {
  Node *node;
  Name text; // for messages
} Deferred;

// The type that one call gave to a parameter which its definition leaves open.
typedef struct Instance {
  Type *parameter, *argument;
} Instance;
typedef VEC(Instance) InstanceVec;

// The work on one query, or on all the definitions of one text.
typedef struct Typing {
  Context *context;
  Arena *arena; // of the types: the lasting arena for definitions, and else the scratch arena
  VEC(Deferred) deferred;
  uint32_t open; // so many of the deferred nodes, the first ones, may still teach something
} Typing;

Type *typing_new(Typing *typing, TypeKind kind);
// An unknown type that can only become that of integers or of locations.
Type *typing_element(Typing *typing);
// `element` may be NULL, for an unknown one.
Type *typing_collection(Typing *typing, Container container, Type *element);

// A type of one call's own for a parameter. It shares what is open with the instances from `first`
// on, which are those of the same call.
Type *typing_instantiate(Typing *typing, InstanceVec *instances, uint32_t first, Type *parameter);
// Gives a parameter what a call shows of it: whether it is an integer, a bool or a collection of
// some kind, and with `locations` also whether it is a location.
void typing_learn(Typing *typing, const Instance *instance, bool locations);

// Unifies the types, or refuses the text, which is part of the source.
void typing_require(Typing *typing, Name text, Type *actual, Type *expected);
void typing_defer(Typing *typing, Name text, Node *node);

// Draws what follows from the deferred nodes. Tells whether something is still open.
bool typing_propagate(Typing *typing);
// Decides what is open: the first operand that can be a sum's address is one, and other operands
// of arithmetic are integers.
void typing_choose(Typing *typing);
// Refuses a collection whose kind nothing has shown.
void typing_check(Typing *typing);

// Makes numbers of the locations that take part in arithmetic. Sets `*stale` if the sort of one has
// been given to the logic before.
void typing_mark_arithmetic(Typing *typing, bool *stale);
// Likewise for the arguments and parameters that share a place with such a one. Tells whether there
// was one, and then a further call may find more.
bool typing_mark_instances(InstanceVec instances, bool *stale);

// ---- sum.c ----

// Draws what follows for the operands and the result. Tells whether all their types are known.
bool sum_propagate(Typing *typing, const Deferred *sum);
// Makes one more operand an address, if the sum needs one. Tells whether it did.
bool sum_choose_address(Typing *typing, const Deferred *sum);

// The message is "'<text>' <fault>".
_Noreturn void typing_refuse(Typing *typing, Name text, const char *fault);

#endif
