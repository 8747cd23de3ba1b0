// Verifies the unfolding that comes with a model.
#ifndef LINNET_MODEL_UNFOLDING_H
#define LINNET_MODEL_UNFOLDING_H

#include "model/cells.h"

// Whether the unfolding shows that the model, whose cells make a heap, satisfies the query's left
// side. Leaves garbage in the arena.
bool unfolding_verify(Arena *arena, Oracle *oracle, CellIndex *cells, const Query *query,
                      const Unfolding *unfolding);

#endif
