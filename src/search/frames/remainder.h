// Guesses what remains of some atoms once the right side is taken out, as calls of any predicates.
#ifndef LINNET_SEARCH_FRAMES_REMAINDER_H
#define LINNET_SEARCH_FRAMES_REMAINDER_H

#include "search/frames/claim.h"

// Looks for `used atoms |- G * calls`, or `used atoms |- G \/ G * calls`, that the finder does not
// refute. The calls start with unknown arguments, each of which is then given a name if one fits.
bool guess_remainder(const Framing *framing, uint32_t part, const bool *used, FrameClaim *claim);

#endif
