// Writes a whole argument as text. Nothing trusts this.
#ifndef LINNET_CERTIFICATE_WRITE_WRITE_H
#define LINNET_CERTIFICATE_WRITE_WRITE_H

#include "certificate/claim.h"
#include "kernel/theorem.h"

// `parts` holds a theorem for each part of the claim's goal. They must hold.
const char *certificate_write(Arena *arena, const Definitions *definitions, const Claim *claim,
                              const TheoremVec *parts);

#endif
