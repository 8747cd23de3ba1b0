// The lemmas that outlive a query: those that the user stated, and some that synthesis found.
#ifndef LINNET_PROVER_KEPT_H
#define LINNET_PROVER_KEPT_H

#include "prover/job.h"

// Fills the job's library with all the stated lemmas.
void kept_lend_stated(Job *job);
// Fills it with the few lemmas, stated or synthesized, that are most likely to help the query.
// False if these are just the stated ones.
bool kept_lend_likely(Job *job, const Query *query);

// NULL if the theorem is not kept.
const Lemma *kept_find(const Prover *prover, const Theorem *theorem);

// Keeps the user's lemma, and the synthesized lemmas of the job's proof while there is room.
void kept_add(Job *job);

#endif
