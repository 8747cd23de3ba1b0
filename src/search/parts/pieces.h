// Cuts a part of a query into pieces that can be proved one by one. Cells that both sides have are
// matched, and so are calls with their twins. What remains falls into groups of atoms by the
// addresses that they hold, and each group is an entailment of its own, with the facts that bear on
// it. A piece has a simpler induction hypothesis than the whole, and its cases do not multiply with
// those of the others. A cut may lose what a proof needs, which a counter-model of a piece shows.
#ifndef LINNET_SEARCH_PARTS_PIECES_H
#define LINNET_SEARCH_PARTS_PIECES_H

#include "search/search.h"

typedef struct Cut Cut;

Cut *cut_new(Search *search, const Query *query, uint32_t part);

// False if the part has no smaller pieces, or they have been refuted. There are none unless the
// right side is one closed heap.
bool cut_is_usable(const Cut *cut);

// Gives the pieces the effort each, until one stays unproved. When none does, returns the theorem
// of the part, in `home`.
const Theorem *cut_prove(Cut *cut, Arena *home, uint64_t effort, Reach reach);

// Looks for a counter-model of the first piece that is not proved.
void cut_test(Cut *cut, uint64_t effort);

#endif
