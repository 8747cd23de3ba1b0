// Reads the variables and terms of a certificate.
#ifndef LINNET_CERTIFICATE_READ_TERM_H
#define LINNET_CERTIFICATE_READ_TERM_H

#include "base/table.h"
#include "certificate/read/scanner.h"
#include "logic/heap.h"

typedef struct Notation {
  Scanner *scanner;
  Arena *arena;
  Table records, predicates; // from a spelling to 1 more than the index
  uint32_t version;
} Notation;

// Complains if the certificate is of version 1. `what` names the construct.
void require_version_2(const Notation *notation, const char *what);
void require_sorts(const Notation *notation, bool fit);

// Variables up to and with a closing bracket.
VarVec read_vars(Notation *notation);
Term read_term(Notation *notation);
Term read_term_of(Notation *notation, Sort sort);
// Appends a list of terms in brackets, where `_` is TERM_NONE.
void read_terms(Notation *notation, TermVec *terms);

#endif
