// Hands a certificate's argument to the kernel.
#ifndef LINNET_CHECK_REPLAY_H
#define LINNET_CHECK_REPLAY_H

#include "certificate/read/read.h"

// Returns only if the certificate proves its own claim; otherwise complains through the scanner.
void certificate_replay(Arena *arena, const Scanner *scanner, const Certificate *certificate);

#endif
