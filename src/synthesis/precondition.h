// Reads a lemma's precondition off the evidence.
#ifndef LINNET_SYNTHESIS_PRECONDITION_H
#define LINNET_SYNTHESIS_PRECONDITION_H

#include "synthesis/evidence.h"

typedef struct Precondition {
  ConditionVec conditions; // the equations first
  uint32_t equation_count;
  VarVec outputs; // the right side's integers that the heap decides, so that they must be bound
} Precondition;

// Finds as few outputs, and then as few conditions, as make the template hold on all samples.
bool guess_precondition(Evidence *evidence, Precondition *found);

#endif
