// What an `unknown` tells the user.
#ifndef LINNET_PROVER_EXPLANATION_H
#define LINNET_PROVER_EXPLANATION_H

#include "prover/job.h"

// Fills in the outcome of a job that ended without a verdict. May halt the budget.
void explain_unknown(Job *job);

#endif
