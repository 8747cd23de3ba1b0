// Reads off the evidence what a lemma may say of its outputs.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_CONSEQUENT_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_CONSEQUENT_H

#include "synthesis/guess/conditions/precondition.h"

typedef struct Consequent {
  PureVec facts; // the equations first
  uint32_t equation_count;
} Consequent;

// The evidence must be aimed at the precondition's outputs.
Consequent guess_consequent(Evidence *evidence, const Precondition *precondition);

#endif
