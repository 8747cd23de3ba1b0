// Why the right side held in a model of a shape.
#ifndef LINNET_FINDER_EXPLAIN_H
#define LINNET_FINDER_EXPLAIN_H

#include "finder/skeleton.h"

// Replays a match (see EvaluationTask) on the shape instead of its model, and gives the conditions
// on the shape's unknowns that it rests on. Any counter-model of this shape breaks one of them.
// The bindings are left as they were.
PureVec explain_match(Arena *arena, Shapes *shapes, const Traits *traits, const Query *query,
                      const IndexVec *match);

#endif
