// Spots predicates that have no model, for a warning. No verdict rests on it.
#ifndef LINNET_PROVER_EMPTINESS_H
#define LINNET_PROVER_EMPTINESS_H

#include "analysis/analysis.h"

// True only if the predicate has no model. The arena is left as it was, unless the budget halts.
bool predicate_is_empty(Arena *arena, Analysis *analysis, uint32_t predicate);

#endif
