// Makes requests for lemmas from atoms of the sequent, and puts them to the supplier.
#ifndef LINNET_SEARCH_ASKING_H
#define LINNET_SEARCH_ASKING_H

#include "search/branch.h"

// The right atoms must be resolved. It is allocated in the sequent's scratch arena.
LemmaRequest request_about(Branch *branch, Want want, AtomVec left, AtomVec right);
// A WANT_GOAL request for all that is still to be proved.
LemmaRequest request_whole_goal(Branch *branch);

// Whether the supplier added a lemma. It is not asked again what it could not answer before.
bool ask(Search *search, const LemmaRequest *request);

// The search_power at which the thing with this key was last tried in vain, or 0.
uint32_t *memory_of(Search *search, uint64_t key);

#endif
