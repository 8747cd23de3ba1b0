// Where a collection holds addresses, it says which left atom has a cell that no argument names.
#ifndef LINNET_SEARCH_COLLECTIONS_ADDRESSES_H
#define LINNET_SEARCH_COLLECTIONS_ADDRESSES_H

#include "search/branch.h"

// A left call that allocates all of a collection that may have the address, or NO_ATOM.
Region holder_by_collection(Branch *branch, Term address);

// An equation between the address of a right cell and that of a left one, which follows from facts
// about collections though no fact states it. NULL if there is none.
const Pure *alias_by_collection(Branch *branch);

#endif
