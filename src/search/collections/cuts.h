// Ways to cut a sequence of the left side into the parts of a pattern with existentials.
#ifndef LINNET_SEARCH_COLLECTIONS_CUTS_H
#define LINNET_SEARCH_COLLECTIONS_CUTS_H

#include "search/collections/witnesses.h"

// Appends the cuts between parts that the facts name, and then one that names new parts.
void add_cuts(Sequent *sequent, Term pattern, Term sequence, WitnessingVec *ways);

#endif
