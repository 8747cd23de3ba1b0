// Theorems: the only gate to the verdict `valid`.
//
// A theorem is first stated, and later accepted with a derivation. A derivation may use as a lemma
// any theorem that was accepted before, and as a hypothesis any stated theorem, itself included,
// on something smaller. So the theorems that one rests on hold together, by induction on (number of
// cells, order of acceptance, height of the induction atom), once all of them are accepted.
#ifndef LINNET_KERNEL_THEOREM_H
#define LINNET_KERNEL_THEOREM_H

#include "kernel/derivation.h"
#include "kernel/invariant.h"

typedef VEC(const Theorem *) TheoremVec;

// Why a derivation was rejected.
typedef struct Rejection {
  const Derivation *at;
  const char *why;
} Rejection;

// The statement is not copied. NULL if it is ill-formed: a wrong symbol, arity, sort or scope.
Theorem *theorem_state(Arena *arena, Theory *theory, const Entailment *statement);

// Replays the derivation, which must last as long as the theorem and not change.
// `rejection` may be NULL.
bool theorem_accept(Theorem *theorem, const Derivation *derivation, Rejection *rejection);

// Whether the theorems and all that they rest on are accepted. If so, the vector is replaced by a
// new one of all of these, in order of acceptance.
bool theorems_hold(Arena *arena, TheoremVec *theorems);
// The same for one theorem, together with those in `support` if that is not NULL.
bool theorem_holds(Arena *arena, const Theorem *theorem, TheoremVec *support);

const Entailment *theorem_statement(const Theorem *theorem);
const Theory *theorem_theory(const Theorem *theorem);
// NULL until the theorem is accepted.
const Derivation *theorem_derivation(const Theorem *theorem);
// The theorems that the accepted derivation names, as lemmas or hypotheses.
const TheoremVec *theorem_uses(const Theorem *theorem);

#endif
