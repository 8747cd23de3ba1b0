// The abductive search. It works through the right side as an attempt does, with the same lemmas,
// but may take for granted what the left side lacks. It yields proposals only: each must still be
// confirmed by frame inference.
#ifndef LINNET_SEARCH_ABDUCTION_EXPLORE_H
#define LINNET_SEARCH_ABDUCTION_EXPLORE_H

#include "search/abduction/missing.h"
#include "search/search.h"

typedef struct Explored {
  ProposalVec proposals; // the cheapest first
  bool was_cut_short;    // a later round may find more
  const char *clash;     // without a proposal: the contradiction that came latest, or NULL
} Explored;

// The framing's query has one left heap. Works within the limits of the search's round.
Explored explore(Search *search, const Framing *framing);

#endif
