// Shortens a long chain of segments. Two neighbours cannot always be joined: where segments are
// acyclic, that depends on which of the later ones have cells, and a case for each would take
// quadratic time. But any three make two, whichever of them are empty, and that is one lemma.
#ifndef LINNET_SEARCH_CHAINS_H
#define LINNET_SEARCH_CHAINS_H

#include "search/branch.h"

// Hangs its steps from `**slot`, which moves to the last one's premise, and returns whether it took
// any.
bool shorten_chains(Branch *branch, const Derivation ***slot);

#endif
