// Reads the steps of one proof.
#ifndef LINNET_CERTIFICATE_READ_PROOF_H
#define LINNET_CERTIFICATE_READ_PROOF_H

#include "certificate/read/formula.h"
#include "certificate/read/read.h"

// The index of the stated theorem whose number is next.
uint32_t read_theorem_index(Scanner *scanner, const Certificate *certificate);

const Derivation *read_proof(Notation *notation, const Certificate *certificate);

#endif
