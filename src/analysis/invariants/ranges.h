// The integer part of a guessed summary: equations, congruences and bounds that are weakened until
// they cover all the solutions that they were shown.
#ifndef LINNET_ANALYSIS_INVARIANTS_RANGES_H
#define LINNET_ANALYSIS_INVARIANTS_RANGES_H

#include "pure/solver.h"

typedef struct Ranges Ranges;

// Where solutions come from.
typedef struct Solutions {
  Solver *solver;
  Arena *scratch;
  Num far;            // a value that can be beyond this distance from 0 counts as unbounded
  uint64_t last_tick; // past it the work stops halfway, and its results are worthless
} Solutions;

static inline bool is_exhausted(const Solutions *solutions) {
  return solutions->scratch->budget->ticks > solutions->last_tick;
}

// Covers nothing yet. Bounds are sought on each variable and on the difference of two; with
// `combines`, also on the combinations that the solutions suggest.
Ranges *ranges_new(Arena *arena, const Var *vars, uint32_t count, bool combines);

// Seeks a lower bound on this term too, if it has no other variables. Only before the first cover.
void ranges_suggest(Ranges *ranges, Term term);

#define NO_WIDENING UINT32_MAX

// Weakens the facts until the solver proves them, and returns whether they changed. A bound that
// has already moved `patience` times is set aside instead, so that repeated calls come to rest.
bool ranges_cover(Ranges *ranges, const Solutions *solutions, uint32_t patience);

// Lets the bounds that were set aside start again from nothing. False if there are none. The facts
// may be read again once ranges_narrow has been shown all solutions.
bool ranges_reopen(Ranges *ranges);
// Whether ranges_narrow has any bound left to work on.
bool ranges_are_open(const Ranges *ranges);
void ranges_narrow(Ranges *ranges, const Solutions *solutions);

// Appends equations, then congruences, then bounds.
void ranges_facts(const Ranges *ranges, Arena *arena, PureVec *facts);

#endif
