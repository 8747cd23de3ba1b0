// The ways in which a heap can be laid over all the atoms of a sample.
// synthesis/farkas/cover.h says why the paper's method has its own.
#ifndef LINNET_SYNTHESIS_GUESS_COVER_H
#define LINNET_SYNTHESIS_GUESS_COVER_H

#include "synthesis/guess/sample.h"

// It lasts only during the call that reports it.
typedef struct Cover {
  Subst bindings;
  PureVec conditions; // what else it needs; not yet resolved by the bindings
  AtomVec residue;    // what is left of the heap once the sample is used up; likewise
  bool is_generic;    // each atom of the heap has some cell
} Cover;

typedef struct CoverTask {
  Search *search;
  const Sample *sample;
  const Heap *heap; // its bound locations take any value
  // With a solver, which holds the sample's facts, most covers whose integers cannot agree are
  // skipped. Without one, integers are ignored.
  Solver *solver;
  // If not NULL, two of the first `colour_count` variables may be made equal when their colours, as
  // bit sets, meet. So a cover shows which of a goal's equalities it needs.
  const uint64_t *colours;
  uint32_t colour_count;
  uint32_t most_residue; // these atoms mention none of the sample's own locations
  bool (*found)(void *context, const Cover *cover); // false to stop
  void *context;
} CoverTask;

// The arena is left as it was, so `found` must use another.
void find_covers(Arena *arena, const CoverTask *task);

#endif
