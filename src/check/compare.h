// Whether a certificate speaks of a given query and its definitions.
#ifndef LINNET_CHECK_COMPARE_H
#define LINNET_CHECK_COMPARE_H

#include "certificate/read/read.h"

// NULL if the claim's query is this one, and each of the certificate's records and predicates is
// defined in the same way here, nameless ones wherever they are called. Otherwise what differs.
// Pure formulas need only be equivalent.
const char *claim_difference(Arena *arena, const Certificate *certificate,
                             const Definitions *definitions, const Query *query);

// The certificate's definitions with the names and types that the problem gives them, for printing.
// There must be no difference.
Definitions definitions_as_declared(Arena *arena, const Certificate *certificate,
                                    const Definitions *definitions);

// NULL if each heap of the framed query is a disjunct of the query, at its witnesses, with
// something starred on, and a missing part is over free and fresh variables. Otherwise why not.
const char *frame_fault(Arena *arena, const Certificate *certificate);

#endif
