// From a skeleton to one of its models.
#ifndef LINNET_FINDER_INSTANCE_H
#define LINNET_FINDER_INSTANCE_H

#include "finder/skeleton.h"
#include "pure/solver.h"

// Binds the unknowns, so the caller must undo. Locations differ wherever they may. Integers are
// small, and differ too unless `plain`, which keeps them as near to 0 as they can be.
Satisfiability instance_choose(Skeletons *skeletons, Oracle *oracle, bool plain);

// The rest is for a skeleton whose values are chosen. `names` may be NULL; if not, it renames the
// locations, and comes from instance_tidy_names.
Model instance_model(Arena *arena, Skeletons *skeletons, const uint32_t *names);
// The steps of each call come directly before the call's own. It adds to the model's collections,
// which must be in the same arena.
Unfolding instance_unfolding(Arena *arena, Skeletons *skeletons, uint32_t left,
                             const uint32_t *names, Model *model);

// Numbers the locations of the skeleton's model as a walk from its variables meets them.
const uint32_t *instance_tidy_names(Arena *arena, const Skeletons *skeletons, const Model *model);

#endif
