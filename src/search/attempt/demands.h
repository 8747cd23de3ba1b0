// What an attempt needs of the left side: the facts that it assumes, and the call that
// blocks it.
#ifndef LINNET_SEARCH_ATTEMPT_DEMANDS_H
#define LINNET_SEARCH_ATTEMPT_DEMANDS_H

#include "search/attempt/attempt.h"

typedef struct Demands {
  Branch *branch;
  Sequent *sequent;
  Arena *arena;
  Assume assume;
  uint32_t var_count, region_count, left_count; // of the sequent at the start
  PureVec assumptions;                          // on the current path
  uint32_t blocker_progress;
  Findings findings;
} Demands;

// Keeps the blocker that the attempt met when it had come furthest.
void note_blocker(Demands *demands, Region region, bool sure);

// Whether the fact is about what a lemma has brought to the left side during this attempt.
bool is_late(Demands *demands, const Pure *fact);

// Makes sure of a ground formula, by assuming what does not follow if that is allowed.
bool ensure(Demands *demands, const Pure *wanted, bool even_equations);

// Whether the pure part of the right side can still be met.
bool ensure_pending(Demands *demands, bool even_equations);

// Whether any integers satisfy the pending constraints together with the invariant of the focus.
bool is_feasible(Demands *demands, const Atom *focus);

// The right side has no atom left, but the left side has. Notes them as blockers, unless one is a
// cell, and then returns false.
bool note_leftovers(Demands *demands);

// No atom is left to be matched. True if the sequent is now an axiom.
bool close_branch(Demands *demands);

#endif
