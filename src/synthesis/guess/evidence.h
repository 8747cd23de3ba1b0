// What small models say of a template: for each sample of its left side, the exact condition on the
// template's variables under which the right side holds there.
#ifndef LINNET_SYNTHESIS_GUESS_EVIDENCE_H
#define LINNET_SYNTHESIS_GUESS_EVIDENCE_H

#include "synthesis/guess/sample.h"
#include "synthesis/guess/template.h"

typedef struct Observation {
  const Sample *sample;
  const Pure *facts;   // the sample's, and the invariants of its folded atoms
  const Pure *context; // those, and that the cells are separate
  PureVec fits;        // one condition for each way that the right side holds
  uint32_t generic;    // a bit for each fit in which no atom of either side is empty
  const Pure *target;  // see evidence_target; NULL until then
} Observation;

// A candidate for a lemma's precondition: a formula, or that a left atom avoids a location.
typedef struct Condition {
  const Pure *formula; // NULL for the latter
  uint32_t atom;
  Var location;
} Condition;
typedef VEC(Condition) ConditionVec;

typedef struct Evidence {
  Search *search;
  Arena *arena;
  Solver *solver;
  const Template *template;
  VarVec integers; // those of the left side first
  uint32_t sampled_integers, left_integers;
  VEC(Observation) observations; // smallest first
  Observation *typical;          // a large one where the right side can hold

  VarVec outputs;
  Subst equations;
  uint32_t last_failure;
} Evidence;

// False if the right side holds on no large sample. Folded holes make for few and small samples,
// but the right side must then use each just as it is.
bool evidence_gather(Evidence *evidence, Search *search, Arena *arena, const Template *template,
                     bool fold_holes);

// From now on the right side chooses the outputs, and conditions will include these equations.
void evidence_aim(Evidence *evidence, const VarVec *outputs, const PureVec *equations);
// What must hold of the other variables for the right side to hold on this sample.
const Pure *evidence_target(Evidence *evidence, Observation *observation);

// What the invariants of these calls say, regions aside.
const Pure *invariants_of(Evidence *evidence, const Atom *atoms, uint32_t count);

// Whether the right side holds on every sample whenever the conditions do.
bool evidence_suffices(Evidence *evidence, const ConditionVec *conditions);
// The same for the samples whose size is not in the top quarter of the range.
bool evidence_suffices_when_small(Evidence *evidence, const ConditionVec *conditions);
// Whether the goal follows from the conditions on the typical sample.
bool evidence_typically(Evidence *evidence, const ConditionVec *conditions, const Pure *goal);
// Whether the fact holds wherever both sides and the conditions do.
bool evidence_confirms(Evidence *evidence, const ConditionVec *conditions, const Pure *fact);

#endif
