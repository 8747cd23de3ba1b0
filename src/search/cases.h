// Proves a sequent by splitting its left side until an attempt closes every case.
#ifndef LINNET_SEARCH_CASES_H
#define LINNET_SEARCH_CASES_H

#include "search/splits.h"

// NULL on failure. The first step is induction on `atom`, unless that is NO_ATOM.
const Derivation *prove_by_cases(Branch *branch, Region atom);

// Without any split, though a call of the query that has one possible case may be unfolded.
// With `asks`, it may ask for lemmas.
const Derivation *prove_directly(Branch *branch, bool asks);

// NULL on failure. May leave the sequent changed.
const Derivation *prove_case(Branch *branch, Case state);
// Takes the step, and proves each premise as a case. The sequent is left as it was.
const Derivation *prove_premises(Branch *branch, Case state, const Step *step);

#endif
