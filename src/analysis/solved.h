// A definition as heuristics should read it: with each existential that an equation gives a value
// replaced by that value. So `exists h. h->c{u} & h=x` has its cell at x, however it is spelt.
#ifndef LINNET_ANALYSIS_SOLVED_H
#define LINNET_ANALYSIS_SOLVED_H

#include "logic/heap.h"

// An equivalent predicate with the same scope, and the same cases and atoms in the same order.
Predicate predicate_solved(Arena *arena, const Predicate *predicate);

#endif
