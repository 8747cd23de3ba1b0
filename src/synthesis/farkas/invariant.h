// Invariant: the linear invariants of mutually recursive predicates, by Farkas' lemma.
#ifndef LINNET_SYNTHESIS_FARKAS_INVARIANT_H
#define LINNET_SYNTHESIS_FARKAS_INVARIANT_H

#include "synthesis/farkas/template.h"

// A formula over the predicate's integer parameters. It is solved for together with the invariants
// of all predicates that this one reaches, and is `true` unless the kernel has accepted them.
const Pure *farkas_invariant(const Bench *bench, uint32_t predicate);

#endif
