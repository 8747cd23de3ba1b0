// The lemmas that outlive a query: those that the user stated, and some that synthesis found.
#ifndef LINNET_PROVER_KEPT_H
#define LINNET_PROVER_KEPT_H

#include "prover/job.h"

// Fills the job's library with the stated lemmas, and then with the synthesized ones if asked to.
void kept_lend(Job *job, bool with_synthesized);

// NULL if the theorem is not kept.
const Lemma *kept_find(const Prover *prover, const Theorem *theorem);

// Keeps the user's lemma, and the synthesized lemmas of the job's proof while there is room.
void kept_add(Job *job);

#endif
