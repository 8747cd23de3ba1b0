// Puts a template together with its precondition and its consequent, and tidies the statement.
#ifndef LINNET_SYNTHESIS_GUESS_DRAFT_H
#define LINNET_SYNTHESIS_GUESS_DRAFT_H

#include "synthesis/guess/conditions/precondition.h"

typedef struct Draft {
  Evidence *evidence;
  Heap left, right;
} Draft;

Draft draft_of(Evidence *evidence, const Precondition *precondition, const PureVec *consequent);

// A sequence can mostly be cut anywhere. Then `P(A) |- exists B,C. Q(B) * R(C) & A=B+C` says less
// than `P(B+C) |- Q(B) * R(C)`, and becomes that. False if the draft is no such split.
bool state_for_all_pieces(Draft *draft);

// With its equations solved where that keeps it simple, and in canonical form.
Entailment draft_statement(Draft *draft);

#endif
