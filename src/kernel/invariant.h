// Invariants of predicates, accepted by fixed-point induction.
#ifndef LINNET_KERNEL_INVARIANT_H
#define LINNET_KERNEL_INVARIANT_H

#include "kernel/span.h"
#include "pure/solver.h"

// What may be known of a call, in terms of the predicate's parameters.
typedef struct Summary {
  const Pure *pure;
  uint32_t inside_count, outside_count;
  const Var *inside;  // parameters that the call allocates; of a collection, every element
  const Var *outside; // parameters that it does not
  uint32_t span_count;
  const Span *spans; // its footprint; only in an invariant with one summary
} Summary;

// Every model of a call satisfies one of the summaries. With none, the predicate has no model.
typedef struct Invariant {
  uint32_t predicate, summary_count;
  const Summary *summaries;
} Invariant;

// The definitions, and the invariants accepted so far. A theory stays right as definitions are
// added, and must be dropped when one is removed.
typedef struct Theory Theory;

Theory *theory_new(Arena *arena, const Definitions *definitions, Oracle *oracle);
const Definitions *theory_definitions(const Theory *theory);
Oracle *theory_oracle(const Theory *theory);

// Accepts all the invariants of a group, at most one for each predicate, or none of them. Each case
// of a definition must imply the invariant, given the group's invariants and the standing ones for
// its calls. Accepted invariants are copied and numbered in order, from theory_invariant_count.
bool theory_accept(Theory *theory, const Invariant *group, uint32_t count);

uint32_t theory_invariant_count(const Theory *theory);
const Invariant *theory_invariant(const Theory *theory, uint32_t number);
// The number of the first invariant of the group that this one came in.
uint32_t theory_group_start(const Theory *theory, uint32_t number);

// A predicate's first accepted invariant with exactly one summary is standing: it is assumed for
// every call on the left of a sequent. NULL when there is none.
const Summary *theory_standing(const Theory *theory, uint32_t predicate);

// A predicate's footprint is that of its first accepted invariant that has one. These are the spans
// of a cell or a call.
SpanVec theory_footprint(Arena *arena, const Theory *theory, const Atom *atom);

// The summary as a formula about a call that occupies `region`.
const Pure *summary_at(Arena *arena, const Summary *summary, const Atom *call, Region region);
// That the atom in `region` does not allocate the address.
const Pure *atom_avoids(Arena *arena, const Atom *atom, Region region, Term address);
// Tells the solver what follows from the atom's occupying the region.
void assume_atom(Arena *arena, const Theory *theory, Solver *solver, const Atom *atom,
                 Region region);

#endif
