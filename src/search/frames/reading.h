// Reads a frame off a proof.
#ifndef LINNET_SEARCH_FRAMES_READING_H
#define LINNET_SEARCH_FRAMES_READING_H

#include "kernel/sequent.h"
#include "search/frames/frame.h"

// Replays the derivation of a theorem about a part of the query, and adds a case for each branch
// that is not contradictory. There is an outline for each right heap of the theorem. The case is
// the outline of the heap that the branch chose, at the branch's witnesses, with the branch's facts
// and the atoms that it leaves over.
void frame_read(const Framing *framing, const Theorem *theorem, uint32_t part,
                const FrameCase *outlines, FrameCases *frame);

// Adds the sequent's facts, oldest first, and that the cells that are used up were not at nil.
void draft_add_sequent_facts(Draft *draft, const Sequent *sequent);

#endif
