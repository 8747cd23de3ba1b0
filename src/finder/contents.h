// The finder's choices about collections.
#ifndef LINNET_FINDER_CONTENTS_H
#define LINNET_FINDER_CONTENTS_H

#include "model/unknowns/bindings.h"

// The oldest collection that has no value, or VAR_NONE.
Var contents_oldest_open(const Bindings *bindings);

// An element that a constraint requires of a set or a bag, or TERM_NONE.
Term contents_required_element(const Bindings *bindings, Var collection);

// As bindings_extend, but the rest of a set is without the element.
bool contents_grow(Bindings *bindings, Var *collection, Term element);

// Settles each equation of bags by the first pairing of their elements that comes to hand. The
// solver would have to count, which is dear. False if there is no such equation, or on a dead end.
bool contents_pair_bags(Bindings *bindings);

#endif
