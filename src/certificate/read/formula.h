// Reads the formulas of a certificate. They come from the logic's constructors, with operands of
// the right sorts; scope and arity are for the kernel to check.
#ifndef LINNET_CERTIFICATE_READ_FORMULA_H
#define LINNET_CERTIFICATE_READ_FORMULA_H

#include "certificate/read/term.h"

uint32_t read_symbol(Notation *notation, bool is_cell);
// The variables 1, 2, ... in brackets.
Scope read_scope(Notation *notation);
const Pure *read_pure(Notation *notation);
Heap read_heap(Notation *notation);

#endif
