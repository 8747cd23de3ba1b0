// Writes down the model of a skeleton whose values have been chosen.
#ifndef LINNET_FINDER_READOUT_H
#define LINNET_FINDER_READOUT_H

#include "finder/instance.h"

// `names` may be NULL; if not, it renames the
// locations, and comes from readout_names.
Model readout_model(Arena *arena, Skeletons *skeletons, const uint32_t *names);
// The steps of each call come directly before the call's own. It adds to the model's collections,
// which must be in the same arena.
Unfolding readout_unfolding(Arena *arena, Skeletons *skeletons, uint32_t left,
                            const uint32_t *names, Model *model);

// Numbers the locations of the skeleton's model as a walk from its variables meets them.
const uint32_t *readout_names(Arena *arena, const Skeletons *skeletons, const Model *model);

#endif
