// Which splits of the left side are forced, and which are worth making.
#ifndef LINNET_SEARCH_SPLITS_H
#define LINNET_SEARCH_SPLITS_H

#include "search/branch.h"

// The left calls whose case is known, newest first, so that each is split on once.
typedef struct Decided {
  Region region;
  const struct Decided *next;
} Decided;

typedef struct Case {
  uint32_t depth;
  uint32_t integer_splits; // these could go on for ever, one value at a time
  uint32_t lemma_steps;
  bool is_taken_apart; // the hypothesis has been applied to all parts of the induction atom
  const Decided *decided;
} Case;

const Derivation *contradiction(Branch *branch);
void note_decided(Branch *branch, Case *state, Region region);
bool may_split_integers(const Branch *branch, const Case *state);
IndexVec left_calls(Branch *branch);

// Induction, if the call can be the proof's induction atom.
Step left_unfolding(Branch *branch, Region region);

// Takes a step that leaves at most one premise open, and moves the slot there; to NULL if none.
// False, with nothing done, if more than one premise is open.
bool narrow(Branch *branch, const Step *step, const Derivation ***slot);

// Unit propagation over the left calls. Returns whether it took a step. Its steps are hung from
// `**slot`, and `*slot` moves to the premise that stays open, or to NULL if none does.
bool propagate_cases(Branch *branch, Case *state, const Derivation ***slot);

// The left call to split when no attempt met a blocker: the shallowest, and first one that is
// undecided.
bool choose_split(Branch *branch, const Case *state, Step *step);

// Attempts follow only the equalities that are facts by themselves. Returns a disjunct to split on,
// if a disjunction may hide one.
const Pure *hidden_alias(Branch *branch);

#endif
