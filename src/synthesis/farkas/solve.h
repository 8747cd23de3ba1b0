// Solve: definitions for unknown relations, found one conjunct at a time by Farkas' lemma.
#ifndef LINNET_SYNTHESIS_FARKAS_SOLVE_H
#define LINNET_SYNTHESIS_FARKAS_SOLVE_H

#include "synthesis/farkas/assumption.h"

// How much of the proof a row must leave satisfiable. Each is tried before the next.
typedef enum Liveness {
  LIVE_EVERYWHERE, // it holds wherever a branch can be closed
  LIVE_IN_BRANCH,  // wherever the branch that asks for it can; always allowed for a bound
  LIVE_SOMEWHERE,  // in some place where one of the largest branches can
} Liveness;

// For a relation in an antecedent: a weak solution that is not spurious, or NULL.
const Pure *solve_weakest(const Bench *bench, const Relation *relation,
                          const AssumptionVec *assumptions, Liveness liveness);

// For relations in consequents: a strong solution for each, of equations and then bounds.
const Pure **solve_strongest(const Bench *bench, const Relation *relations, uint32_t count,
                             const AssumptionVec *assumptions);

// The equalities between location parameters that one assumption forces, as a map from each
// variable index below `var_count` to the lowest equal variable, or nil. This needs no Z3.
const Term *propagate_equalities(const Bench *bench, const Relation *relation,
                                 const Assumption *assumption, uint32_t var_count);

#endif
