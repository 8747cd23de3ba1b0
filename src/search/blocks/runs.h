// Finds blocks by how their borders are spelt, which asks the solver nothing. In a long run of
// blocks, each of which starts where the last one ends, every question about addresses would cost
// in proportion to the whole run.
#ifndef LINNET_SEARCH_BLOCKS_RUNS_H
#define LINNET_SEARCH_BLOCKS_RUNS_H

#include "search/blocks/extent.h"

// The left atoms whose first address is this very term, in order.
IndexVec blocks_spelt_from(Branch *branch, Term address);

// Whether more blocks follow the one in the region without a gap, and the last of them ends at
// `to`.
bool run_reaches(Branch *branch, Region region, Term to);

#endif
