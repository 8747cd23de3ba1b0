// Gets rid of left calls that remain when the right side has no atom, and that hold no cell.
#ifndef LINNET_SEARCH_ATTEMPT_LEFTOVERS_H
#define LINNET_SEARCH_ATTEMPT_LEFTOVERS_H

#include "search/attempt/moves.h"

// The ways to use up a left atom with a lemma or a hypothesis that concludes the empty heap. With
// `asks`, such a lemma is first sought for each predicate whose definition reaches no cell.
void add_disposals(Branch *branch, bool asks, MoveVec *moves);

// Whether the theorem concludes just the empty heap.
bool concludes_emp(const Theorem *theorem);

#endif
