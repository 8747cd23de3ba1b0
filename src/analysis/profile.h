// Reads profiles off the text of definitions.
#ifndef LINNET_ANALYSIS_PROFILE_H
#define LINNET_ANALYSIS_PROFILE_H

#include "analysis/analysis.h"
#include "analysis/components.h"

// How the unfoldings of a definition join and allocate its parameters: for each parameter, twice
// the first one that it equals, plus 1 if it is allocated.
typedef VEC(const uint32_t *) WiringVec;

typedef struct Outline {
  Profile profile;
  WiringVec wirings; // the first few that were found
} Outline;

// Makes the outlines, in the graph's arena, of a component whose callees have theirs.
// `outlines` goes by predicate.
void outline_component(const CallGraph *graph, Arena *scratch, const Component *component,
                       Outline **outlines);

#endif
