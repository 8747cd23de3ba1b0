// Why the right side held in a model of a skeleton.
#ifndef LINNET_FINDER_EXPLAIN_H
#define LINNET_FINDER_EXPLAIN_H

#include "finder/skeleton.h"

// Replays a match (see EvaluationTask) on the skeleton instead of its model, and gives the
// conditions on the skeleton's unknowns that it rests on. Any counter-model of this skeleton breaks
// one of them. The bindings are left as they were.
PureVec explain_match(Arena *arena, Skeletons *skeletons, const Traits *traits, const Query *query,
                      const IndexVec *match, uint64_t deadline);

#endif
