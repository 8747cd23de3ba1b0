// Turns a proof of `F |- G * true` into one of `F |- G * frame`, with no search: it takes the same
// steps, and at the end of each branch matches what is left over.
#ifndef LINNET_SEARCH_FRAMES_CLOSING_H
#define LINNET_SEARCH_FRAMES_CLOSING_H

#include "search/frames/claim.h"

// `closed` gets the claim with one right heap for each branch of the theorem's proof. The result is
// a derivation of that, which the kernel has yet to accept.
const Derivation *close_claim(const Framing *framing, const FrameClaim *open,
                              const Theorem *theorem, FrameClaim *closed);

#endif
