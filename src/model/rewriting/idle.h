// Rewrites definitions that can recur without a cell, so that their evaluation comes to an end.
//
// Two kinds of endless chain never repeat a state. One counts past its base case, as
//   even(n) := n=0 \/ even(n-2)
// does from 1; it ends once each case also says what all its models satisfy, here n>=0. The other
// multiplies calls that may be empty, as
//   path(x,y) := x=y \/ x->y \/ exists u. path(x,u) * path(u,y)
// does; it ends once each call is known to be empty, and so is a pure formula, or to need a cell.
//
// A chain that counts up and down at will is of neither kind. For that there are relaxed
// definitions, whose cases without a cell forget the numbers that they pass on, so that states do
// repeat. They have more models, so they can only show that a formula is false.
#ifndef LINNET_MODEL_REWRITING_IDLE_H
#define LINNET_MODEL_REWRITING_IDLE_H

#include "model/traits.h"
#include "pure/z3/oracle.h"

// Traits, prepared for the heaps like the given ones, of definitions in which each predicate that
// the heaps reach has the same number and the same models. Mostly these are the given traits.
// It rewrites less rather than take more than half of the ticks up to the deadline.
const Traits *idle_tame(Arena *arena, Oracle *oracle, const Traits *traits, const Heap *heaps,
                        uint32_t count, uint64_t deadline);

#endif
