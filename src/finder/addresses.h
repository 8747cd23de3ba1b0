// Gives the cells of a skeleton addresses that differ from each other and from nil.
//
// A location is just numbered. An integer address stays a term, since arithmetic may tie it to
// others. To separate each pair of those would be quadratic, so that is done for the first few
// cells only, where it ends bad choices early. The others are separated at the end, in blocks.
#ifndef LINNET_FINDER_ADDRESSES_H
#define LINNET_FINDER_ADDRESSES_H

#include "finder/skeleton.h"

// Adds the heap's cells to the skeleton. False on a contradiction.
bool addresses_place(Skeletons *skeletons, const Heap *heap, const Term *environment,
                     const Forbidden *forbidden);

// For a skeleton that has all its cells. False on a contradiction.
bool addresses_separate(Skeletons *skeletons);

// By the index of an unknown: a round number for each that is the base of some integer addresses,
// far enough from the others to keep their cells apart, and 0 for the rest. NULL if there is none.
const Num *addresses_propose(Skeletons *skeletons);

#endif
