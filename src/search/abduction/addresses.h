// How two atoms lie to each other, as far as their addresses show.
#ifndef LINNET_SEARCH_ABDUCTION_ADDRESSES_H
#define LINNET_SEARCH_ABDUCTION_ADDRESSES_H

#include "search/blocks/extent.h"

// The position of the address from which the atom grows, or NO_ATOM if none is to be seen.
uint32_t start_position(Search *search, const Atom *atom);
// That address if it is known, or else TERM_NONE.
Term known_start(Branch *branch, const Atom *atom);

// Whether the two atoms have an address in common, or addresses with the same base. With
// `allocated`, only those count at which they may have cells.
bool atoms_meet(Branch *branch, const Atom *a, const Atom *b, bool allocated);

// Whether the atom may have a cell of the left one, as far as the facts relate the two at all.
bool may_overlap(Branch *branch, const Atom *atom, const Atom *left);

// Whether the call ends where it starts.
bool is_loop(Search *search, const Atom *call);

// Whether a value of the left call is a part of the right call's, as n is of n+1. The right call is
// then meant to include it, even if no address says so.
bool counts_towards(Branch *branch, const Atom *left, const Atom *call);

// Whether the left atom may be a later stretch of the right call: it starts elsewhere, but has the
// same end, or lies further on from the same base.
bool may_continue(Branch *branch, const Atom *call, const Atom *left);
// The call with its start and what moves along with that, but TERM_NONE for the other arguments.
Atom front_of(Branch *branch, const Atom *call);

#endif
