// Prove, for unknown entailments: a bounded induction proof that collects assumptions.
#ifndef LINNET_SYNTHESIS_FARKAS_PROVE_H
#define LINNET_SYNTHESIS_FARKAS_PROVE_H

#include "synthesis/farkas/assumption.h"

typedef enum Side { SIDE_ANTECEDENT, SIDE_CONSEQUENT } Side;

// A template with U(params) conjoined to one side.
typedef struct UnknownEntailment {
  const Template *template;
  Relation relation;
  Side side;
  bool uses_hypothesis;
} UnknownEntailment;

// The assumptions of the induction steps that can be closed, and then of the smallest branches
// that unfold the left side completely. Larger branches are left open, so a solution is a guess.
AssumptionVec prove_unknown(const Bench *bench, const UnknownEntailment *unknown);

// One assumption for each proof of a single branch, which is deep enough to tell the template's
// locations apart. They are alternatives, and speak of locations alone.
AssumptionVec prove_deep_branch(const Bench *bench, const UnknownEntailment *unknown);

#endif
