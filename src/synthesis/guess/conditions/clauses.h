// Preconditions with disjunctions, for templates that no conjunction suits: a red child, say, is
// allowed unless its parent is red too.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_CLAUSES_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_CLAUSES_H

#include "synthesis/guess/evidence.h"

// Adds clauses until the conditions suffice. Each rules out one way to fail, and no way to succeed.
// False if a few such clauses are not enough.
bool add_clauses(Evidence *evidence, ConditionVec *conditions);

#endif
