// An address such as `a+(low+high)/2` has an existential, which two bounds define. The block cannot
// be looked for on the left until that has a name there.
#ifndef LINNET_SEARCH_BLOCKS_QUOTIENTS_H
#define LINNET_SEARCH_BLOCKS_QUOTIENTS_H

#include "search/branch.h"
#include "search/collections/witnesses.h"

// The way to name one quotient in the extent of a right atom, or none.
WitnessingVec name_a_quotient(Branch *branch);

#endif
