// Decides a case in which the left side has only cells and the right side reaches no recursive
// predicate. There are then finitely many ways to unfold the right side and lay it over the cells,
// and the case is valid just if the facts imply that one of the ways' conditions holds.
#ifndef LINNET_SEARCH_WAYS_H
#define LINNET_SEARCH_WAYS_H

#include "search/branch.h"

// Whether no right heap reaches a recursive predicate.
bool right_is_bounded(const Branch *branch);

// A derivation that splits on the condition of each way in turn, or NULL. `uncovered` is set to
// what holds where none of the ways found applies: unless the effort ran out, any model of that
// and the left side is a counter-model.
const Derivation *prove_by_all_ways(Branch *branch, const Pure **uncovered);

#endif
