// An entailment about one part of a query, from whose proof a frame follows.
#ifndef LINNET_SEARCH_FRAMES_CLAIM_H
#define LINNET_SEARCH_FRAMES_CLAIM_H

#include "kernel/derivation.h"
#include "search/frames/frame.h"

// `some atoms of the part & its facts |- G * more \/ ...`. The other atoms are left over untouched.
typedef struct FrameClaim {
  uint32_t part;
  IndexVec used, untouched; // positions among the part's atoms
  Query query;              // with one left heap; its scope extends that of the framing's query
  // For each right heap: the disjunct G, and as its frame `more` and then the untouched atoms.
  const FrameCase *outlines;
} FrameClaim;

// Whether it lets cells be left over.
static inline bool claim_is_open(const FrameClaim *claim) {
  return claim->query.right_count > 0 && claim->query.right->open;
}

// One right heap of a claim.
typedef struct Addition {
  uint32_t disjunct;
  Heap more;
} Addition;

// `used[i]` says whether the claim is about atom i of the part; NULL stands for all atoms.
FrameClaim frame_claim_with(const Framing *framing, uint32_t part, const bool *used,
                            const Addition *additions, uint32_t count, Scope scope);
// The claim that the used atoms and no others make up the right side.
FrameClaim frame_claim(const Framing *framing, uint32_t part, const bool *used);

// For each atom of the part, its group: atoms that share a variable, directly or through facts and
// other atoms, are in one group. Those of the right side's variables are in group 0, and the others
// follow in order of appearance.
const uint32_t *atom_groups(const Framing *framing, uint32_t part);

// What a proof of a claim that is not open shows without being read: one case for each right heap,
// with only what the claim says of the witnesses.
void frame_of_claim(const Framing *framing, const FrameClaim *claim, FrameCases *frame);
// A derivation of the part of the framed query, in whose frame those cases come from `first` on.
const Derivation *derivation_by_claim(Arena *arena, const FrameClaim *claim, const Theorem *theorem,
                                      const Query *framed, const FrameCases *frame, uint32_t first);

// Gives existentials their values, matches the right atoms with these left ones, and ends.
const Derivation *derivation_by_matching(Arena *arena, const Pure *values, const IndexVec *regions);

#endif
