// Where lemmas about blocks apply, and which to ask for: cuts, joins and conversions.
#ifndef LINNET_SEARCH_BLOCKS_LEMMAS_H
#define LINNET_SEARCH_BLOCKS_LEMMAS_H

#include "search/attempt/fitting.h"

// Whether the statement cuts one block in two.
bool is_cut(Branch *branch, const Entailment *statement);
// The uses of a cut, and those on the left of a conversion that is to be cut afterwards.
void fit_cut(Fitting *fitting, const Term *blank);
void fit_recast(Fitting *fitting, const Term *blank);

// What it takes for a theorem, applied on the right, to use up the left atom in the region as that
// atom of its antecedent. NULL if the left atom lies elsewhere.
const Pure *anchor_needs(const Fitting *fitting, uint32_t anchor, Region region);

// Asks for a cut, a join or a conversion, and says whether the library has grown.
bool request_for_block(Branch *branch, const Focus *focus);

#endif
