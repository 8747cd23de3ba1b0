// Reads the formulas of a certificate. They come from the logic's constructors, with operands of
// the right sorts; scope and arity are for the kernel to check.
#ifndef LINNET_CERTIFICATE_READ_FORMULA_H
#define LINNET_CERTIFICATE_READ_FORMULA_H

#include "base/table.h"
#include "certificate/read/scanner.h"
#include "logic/heap.h"

typedef struct Notation {
  Scanner *scanner;
  Arena *arena;
  Table records, predicates; // from a spelling to 1 more than the index
} Notation;

uint32_t read_symbol(Notation *notation, bool is_cell);
// Variables up to and with a closing bracket.
VarVec read_vars(Notation *notation);
// The variables 1, 2, ... in brackets.
Scope read_scope(Notation *notation);
// Appends a list of terms in brackets, where `_` is TERM_NONE.
void read_terms(Notation *notation, TermVec *terms);
const Pure *read_pure(Notation *notation);
Heap read_heap(Notation *notation);

#endif
