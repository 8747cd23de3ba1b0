// Strengthens a goal for induction, by the goal alone: facts are dropped and constants become
// variables, as far as small models allow. This costs far less than guessing a lemma from samples.
#ifndef LINNET_SEARCH_GENERALISE_H
#define LINNET_SEARCH_GENERALISE_H

#include "search/search.h"

// An entailment that gives the goal, and that the finder did not refute; at worst the goal itself.
// It shares memory with the goal.
Entailment generalise(Search *search, Arena *arena, const Entailment *goal);

#endif
