// Small models of a heap, with their integers left symbolic. finder/skeleton.h and
// synthesis/farkas/branch.h say why their unfoldings are not these.
#ifndef LINNET_SYNTHESIS_GUESS_SAMPLE_H
#define LINNET_SYNTHESIS_GUESS_SAMPLE_H

#include "search/search.h"

// One complete unfolding. Locations that it makes equal share one variable, that of the lowest
// index, and all others are taken to differ.
typedef struct Sample {
  AtomVec atoms;   // the cells, and then the calls that stay folded
  IndexVec owners; // for each cell, the atom of the heap that it came from
  Subst merged;    // from the heap's locations to the variables that stand for them here
  const Pure *facts;
  Subst values; // the equations among the facts, solved

  uint32_t heap_var_count; // the scope's count
  uint32_t var_count;      // indices from that up to this one are the sample's own
  uint32_t distinct;       // how many of the heap's locations stay apart
  uint64_t choices;        // a hash of the cases taken
  bool is_generic;         // each atom that is not folded has some cell
} Sample;
typedef VEC(Sample) SampleVec;

// A varied few of each size, smallest first, over at least `sizes` sizes where there are that many.
// `with_larger` adds a few of the next sizes, unless each size has just one.
// The last `folded` atoms are not unfolded.
SampleVec samples_of(Search *search, Arena *arena, const Heap *heap, const Scope *scope,
                     uint32_t folded, uint32_t sizes, bool with_larger);

// Whether the case has a cell, or a call without recursion that always does. Unfolding it then
// makes progress.
bool case_has_a_cell(Search *search, const Heap *body);

#endif
