// The predicates that might describe a piece of a heap.
#ifndef LINNET_SEARCH_FRAMES_KIN_H
#define LINNET_SEARCH_FRAMES_KIN_H

#include "logic/heap.h"

// Those that the heap calls, and then a few others that have cells of the same records. Among the
// others, those come first whose parameters can say the most of what the heap's calls say.
// Nameless ones are left out, since they cannot be written.
IndexVec kindred_predicates(Arena *arena, const Definitions *definitions, const Heap *heap);

#endif
