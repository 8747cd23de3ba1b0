// Push and pop, and the stated lemmas that must outlive a pop.
//
// The prover cannot drop only part of what it knows. So the session keeps each stated lemma as
// text, and has it proved again once the prover has forgotten it.
#ifndef LINNET_API_LEVELS_H
#define LINNET_API_LEVELS_H

#include "base/vec.h"
#include "linnet.h"

typedef struct Levels {
  Arena lists, texts;
  VEC(struct Level) pushed;
  VEC(struct StatedLemma) lemmas;
  uint32_t known; // the prover has been given so many of the lemmas, the first ones
} Levels;

// To be called when definitions have been dropped or changed.
void levels_forget(linnet_session *session);

// Both take the session, and may halt the budget. The first is for just before a query, and works
// within its limits.
void levels_restore_lemmas(void *context);
// Keeps the last answer's query, which was a valid lemma.
void levels_keep_lemma(void *context);

#endif
