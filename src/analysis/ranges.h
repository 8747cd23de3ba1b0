// The integer part of a guessed summary: equations, congruences and bounds that are weakened until
// they cover all the solutions that they were shown.
#ifndef LINNET_ANALYSIS_RANGES_H
#define LINNET_ANALYSIS_RANGES_H

#include "pure/solver.h"

typedef struct Ranges Ranges;

// Where solutions come from.
typedef struct Solutions {
  Solver *solver;
  Arena *scratch;
  Var spare; // an integer variable that the solver's facts do not mention
  Num far;   // a value that can be beyond this distance from 0 counts as unbounded
} Solutions;

// Covers nothing yet.
Ranges *ranges_new(Arena *arena, const Var *vars, uint32_t count);

// Weakens the facts until the solver proves them, and returns whether they changed. With `widen`,
// a bound that keeps moving is set aside, so that repeated calls come to rest.
bool ranges_cover(Ranges *ranges, const Solutions *solutions, bool widen);

// Lets the bounds that were set aside start again from nothing. False if there are none. The facts
// may be read again once all solutions have been covered anew.
bool ranges_reopen(Ranges *ranges);

// Appends equations, then congruences, then bounds.
void ranges_facts(const Ranges *ranges, Arena *arena, PureVec *facts);

#endif
