// Derivations that are a plain sequence of steps.
#ifndef LINNET_SEARCH_STEPS_H
#define LINNET_SEARCH_STEPS_H

#include "kernel/derivation.h"

typedef VEC(Step) StepVec;

// Each step has the next as its one premise, and RULE_PURE comes last. The steps are copied.
const Derivation *steps_derivation(Arena *arena, const StepVec *steps);

// Appends the steps that close a sequent whose i-th right atom is the left atom in regions[i], once
// the existentials are given these witnesses, which are equations.
void steps_match_all(Arena *arena, StepVec *steps, const IndexVec *regions,
                     const PureVec *witnesses);

#endif
