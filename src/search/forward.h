// Theorems applied on the left by case analysis, where no right atom calls for them. Such a step
// may forget what the proof needs, so each is undone if the case then fails. All return NULL on
// failure, and leave the sequent as it was.
#ifndef LINNET_SEARCH_FORWARD_H
#define LINNET_SEARCH_FORWARD_H

#include "search/splits.h"

// Applies a hypothesis, a stated lemma, or one that concludes `false` or a disjunction, which is of
// no use to an attempt. With `only_closing`, just those that conclude `false`.
const Derivation *apply_on_the_left(Branch *branch, Case state, bool only_closing);

// The same for a stated lemma or a disjunctive theorem, with little effort and no new lemma.
const Derivation *apply_before_asking(Branch *branch, Case state);

// Applies the theorem under proof to the parts of its induction atom, where its form calls for
// that.
const Derivation *apply_hypothesis_first(Branch *branch, Case state);

// If the finder has no model of the left side, tries to prove by induction that it has none.
const Derivation *prove_case_dead(Branch *branch);

#endif
