// The unknowns that a skeleton starts with.
#ifndef LINNET_FINDER_STACK_H
#define LINNET_FINDER_STACK_H

#include "finder/skeleton.h"

// Sets `root.own`: an unknown for each variable that matters, and for the integer nil unless that
// is 0.
void stack_open(Skeletons *skeletons);

// Sets the flag of each variable that the heap mentions, by index.
void mark_mentioned(Budget *budget, const Heap *heap, bool *mentioned);

#endif
