// Lets a linearly recursive predicate be evaluated from its other end.
//
//   P(a) := base(a) \/ exists b. step(a,b) * P(b)
// has the same models as
//   R(a) := exists b. base(b) * Q(b,a)
//   Q(b,a) := b=a \/ exists c. step(c,b) * Q(c,a)
// because both lay out the same steps and the same base. So a list that is defined by its last cell
// can be walked from its first, and any list from its end.
#ifndef LINNET_MODEL_REWRITING_REVERSE_H
#define LINNET_MODEL_REWRITING_REVERSE_H

#include "model/traits.h"

// Traits, prepared for the heaps like the given ones, of definitions that also have R and Q for
// each such predicate. PredicateTraits.reverse leads from P to R.
const Traits *reverse_chains(Arena *arena, const Traits *traits, const Heap *heaps, uint32_t count);

#endif
