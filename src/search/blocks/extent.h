// Where atoms lie among the integer addresses. A block is an atom whose first address is known.
#ifndef LINNET_SEARCH_BLOCKS_EXTENT_H
#define LINNET_SEARCH_BLOCKS_EXTENT_H

#include "search/branch.h"

// The addresses from `from` up to but without `to`. Each is ground, or TERM_NONE if it is unknown.
typedef struct Extent {
  Term from, to;
} Extent;

// The layout of an atom of any scope, in the sequent's scratch arena.
Layout layout_of(Branch *branch, const Atom *atom);
const Layout *left_layout(Branch *branch, Region region);

// The atom must be resolved.
Extent extent_of(Branch *branch, const Atom *atom);
Extent left_extent(Branch *branch, Region region);

// A ground term for the size of a collection, as the facts or the right side give it; or TERM_NONE.
Term known_size(Branch *branch, Term collection);

// Whether the facts show that a = b, a <= b or a < b. False if either is TERM_NONE.
bool is_same_address(Branch *branch, Term a, Term b);
bool is_at_most(Branch *branch, Term a, Term b);
bool is_below(Branch *branch, Term a, Term b);

// Whether the left side has, or had, too many atoms to compare each with the others.
bool blocks_are_many(const Branch *branch);

// The left atoms that start at the address, but for calls that are known to be empty. Among many,
// one that is followed by another is taken as it is.
IndexVec blocks_starting_at(Branch *branch, Term address);
// The left calls that end there, likewise.
IndexVec blocks_ending_at(Branch *branch, Term address);
// The left atom that is known to hold the address, or else those that may.
IndexVec blocks_holding(Branch *branch, Term address);

#endif
