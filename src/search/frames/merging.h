// Makes fewer cases of a frame.
#ifndef LINNET_SEARCH_FRAMES_MERGING_H
#define LINNET_SEARCH_FRAMES_MERGING_H

#include "search/frames/frame.h"

typedef enum Merging {
  MERGE_EXACTLY, // the merged case says as much as the two did
  MERGE_ROUGHLY, // two cases with the same atoms keep only the facts and witnesses that they share
} Merging;

// Two cases become one if they have the same atoms, or if one is an instance of the other, as an
// empty list is of a list. Only the model finder vouches for the latter.
FrameCases frame_merged(const Framing *framing, const FrameCases *frame, Merging merging);

// Whether a short search finds a counter-model.
bool framing_refutes(const Framing *framing, const Query *query);
// The same with that many ticks.
bool framing_refutes_with(const Framing *framing, const Query *query, uint64_t effort);

#endif
