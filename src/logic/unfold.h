// One step of unfolding, for whatever numbers its own variables.
#ifndef LINNET_LOGIC_UNFOLD_H
#define LINNET_LOGIC_UNFOLD_H

#include "logic/heap.h"

// Puts a case of the predicate on the call's arguments. What the case binds gets new variables, in
// order, from the index *var_count on, which moves past them.
Subst unfold_substitution(Arena *arena, const Predicate *predicate, const Heap *body,
                          const Atom *call, uint32_t *var_count);

#endif
