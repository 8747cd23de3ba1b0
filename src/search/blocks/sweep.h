// The moves at a focus that is a block. The right side is swept from lower to higher addresses: the
// left atom where the focus starts is matched if it is as long, joined on if it is shorter, and cut
// if it is longer. Cuts and joins are lemmas.
#ifndef LINNET_SEARCH_BLOCKS_SWEEP_H
#define LINNET_SEARCH_BLOCKS_SWEEP_H

#include "search/blocks/lemmas.h"

// Completes a focus whose `extent.from` and `starts` are set, with the left atoms that bear on it.
// False if it is a cell that none can hold.
bool surround_block(Branch *branch, Focus *focus);

// The unfoldings of left calls that bring out the focus, each with only one case that can hold.
void add_openings(Branch *branch, const Focus *focus, MoveVec *moves);
// The same, to be rid of a left call that is known to be empty.
void add_empty_opening(Branch *branch, MoveVec *moves);

// Whether unfolding the recursive focus would only unroll it against one left call.
bool block_is_covered(Branch *branch, const Focus *focus);

#endif
