// One form for all renamings of a lemma.
#ifndef LINNET_SYNTHESIS_GUESS_CANONICAL_H
#define LINNET_SYNTHESIS_GUESS_CANONICAL_H

#include "logic/heap.h"

// `left |- right` with its variables numbered and named in order of appearance. Bound variables
// that do not appear are dropped.
Entailment canonical_entailment(Arena *arena, const Heap *left, const Heap *right);

#endif
