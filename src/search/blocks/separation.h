// What separation says of integer addresses, as steps that bring it among the facts.
#ifndef LINNET_SEARCH_BLOCKS_SEPARATION_H
#define LINNET_SEARCH_BLOCKS_SEPARATION_H

#include "search/branch.h"

// Each takes its steps and hangs them from `**slot`, which moves to the last one's premise, and
// returns whether it took any.

// Gives a name to each size that is the length of a block, and that has none.
bool name_lengths(Branch *branch, const Derivation ***slot);

// States that footprints do not meet, where the facts do not say so yet. That makes disjunctions,
// which slow every later question, so it is for a case that is stuck without them.
bool separate_blocks(Branch *branch, const Derivation ***slot);

#endif
