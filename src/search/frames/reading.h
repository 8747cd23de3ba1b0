// Reads a frame off a proof.
#ifndef LINNET_SEARCH_FRAMES_READING_H
#define LINNET_SEARCH_FRAMES_READING_H

#include "kernel/sequent.h"
#include "search/frames/claim.h"

// One case for each branch of the claim's proof that is not contradictory.
FrameCases frame_read(const Framing *framing, const FrameClaim *claim, const Theorem *theorem);

// Replays the theorem's derivation, and shows the end of each such branch, in order, with the right
// heap that it chose.
void visit_branches(Arena *arena, const Theorem *theorem,
                    void (*at_end)(void *context, const Sequent *sequent, uint32_t chosen),
                    void *context);

// The outline at the branch's witnesses, with the branch's facts and the atoms that it leaves over.
// It is in the sequent's scratch arena.
Draft draft_of_branch(const Framing *framing, const Sequent *sequent, const FrameCase *outline);

// Adds the sequent's facts, oldest first, and that the cells that are used up were not at nil.
void draft_add_sequent_facts(Draft *draft, const Sequent *sequent);

#endif
