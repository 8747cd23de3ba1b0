// What would mend an invalid claim, as notes for a person.
#ifndef LINNET_PROVER_DIAGNOSIS_H
#define LINNET_PROVER_DIAGNOSIS_H

#include "prover/prover.h"

typedef VEC(const char *) Notes;

// The request is the one that the prover has just found invalid; its outcome stays intact. The work
// is short, sets its own limit on the budget's ticks, and teaches the prover no lemma.
Notes prover_diagnose(Prover *prover, Arena *arena, const Request *request);

#endif
