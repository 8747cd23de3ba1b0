// The kernel and the model checker judge whatever they are given, and search gives them cores,
// pieces and guesses too. These checks tie what they have accepted to the query that was asked.
#ifndef LINNET_PROVER_GATE_H
#define LINNET_PROVER_GATE_H

#include "prover/prover.h"

// Whether the model was checked against some of the query's left heaps and all its right ones.
// With `leaves_cells`, those must have allowed cells to be left over.
bool refutation_is_of(const Refutation *refutation, const Query *query, bool leaves_cells);

// Whether the outcome's `framed` is `F * M |- G * R` for the query `F |- G`, with the frames and
// the witnesses that the outcome reports. `missing` is M, or NULL if there is none.
bool framed_is_of(Arena *arena, const Outcome *outcome, const Query *query, const Heap *missing);

#endif
