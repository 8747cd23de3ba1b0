// Reads a lemma's precondition off the evidence.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_PRECONDITION_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_PRECONDITION_H

#include "synthesis/guess/evidence.h"

typedef struct Precondition {
  ConditionVec conditions; // the equations first
  uint32_t equation_count;
  VarVec outputs; // the right side's integers that the heap decides, so that they must be bound
} Precondition;

// Without the conditions on what atoms avoid.
const Pure *precondition_formula(Arena *arena, const Precondition *precondition);

// Finds few conditions that make the template hold on all samples, for all its integers.
bool guess_without_outputs(Evidence *evidence, Precondition *found);
// For when that has failed: starts with all the right side's integers as outputs, and frees each
// one that can be.
bool guess_with_outputs(Evidence *evidence, Precondition *found);
// For when that has failed too: the outputs are those that the goal leaves open, and the conditions
// may be disjunctions.
bool guess_with_clauses(Evidence *evidence, Precondition *found);

#endif
