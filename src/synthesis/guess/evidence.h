// What small models say of a template: for each sample of its left side, the exact condition on the
// template's variables under which the right side holds there.
#ifndef LINNET_SYNTHESIS_GUESS_EVIDENCE_H
#define LINNET_SYNTHESIS_GUESS_EVIDENCE_H

#include "analysis/values/sizes.h"
#include "synthesis/guess/sample.h"
#include "synthesis/guess/template.h"

// One way in which the right side holds on a sample.
typedef struct Fit {
  const Pure *condition; // what that takes, besides the values of collections
  Subst values;          // of the variables that it fixes
  bool is_generic;       // no atom of either side is empty
} Fit;

// Its formulas have the sample's collections spelt out, so most are about integers alone.
typedef struct Observation {
  const Sample *sample;
  Subst collections;     // the values of the left side's
  const Pure *own_facts; // the sample's
  const Pure *facts;     // those, and the invariants of its folded atoms but for their collections
  const Pure *context;   // those, and that the cells are separate
  const Pure *folded_contents; // the rest of those invariants, which few questions need
  VEC(Fit) fits;
  bool has_failed;    // under some conditions that were tried
  const Pure *target; // see evidence_target; NULL until then
} Observation;

// A formula over the template's variables, as it reads on the sample.
const Pure *observation_reads(Arena *arena, const Observation *observation, const Pure *pure);
// The value of such a term on the sample, and in the fit unless that is NULL.
Term fit_value(Arena *arena, const Observation *observation, const Fit *fit, Term term);

// See conditions/contents.h.
typedef struct Contents {
  Subst definitions;
  VarVec outputs;
  PureVec joins; // equations that tie the outputs to the left side
  SizeVec left_sizes, output_sizes;
} Contents;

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
  Scope scope; // the template's, and the variables for sizes
  Contents contents;
  VarVec integers; // those of the left side first, and the sizes of outputs last
  uint32_t sampled_integers, left_integers;
  VEC(Observation) observations; // smallest first
  Observation *typical;          // a large one where the right side can hold

  struct Survey *survey; // with nothing pinned; NULL until it is asked for
  VarVec outputs;
  Subst equations;
  uint32_t last_failure;
} Evidence;

// False if the right side holds on no large sample. Folded holes make for few and small samples,
// but the right side must then use each just as it is.
bool evidence_gather(Evidence *evidence, Search *search, Arena *arena, const Template *template,
                     bool fold_holes);

// From now on the right side chooses the outputs, with the sizes of its collections, and conditions
// will include these equations.
void evidence_aim(Evidence *evidence, const VarVec *outputs, const PureVec *equations);
// What must hold of the other variables for the right side to hold on this sample.
const Pure *evidence_target(Evidence *evidence, Observation *observation);

// What the invariants of these calls say, regions aside.
const Pure *invariants_of(Evidence *evidence, const Atom *atoms, uint32_t count);

// Whether the right side holds on every sample whenever the conditions do.
bool evidence_suffices(Evidence *evidence, const ConditionVec *conditions);
// The same for the typical sample, and those on which some conditions have failed before.
bool evidence_suffices_where_hard(Evidence *evidence, const ConditionVec *conditions);
// The same for the samples whose size is not in the top quarter of the range.
bool evidence_suffices_when_small(Evidence *evidence, const ConditionVec *conditions);
// Finds values of some integers with which the conditions hold on the sample, and the right side
// fails.
bool evidence_failing_point(Evidence *evidence, Observation *observation,
                            const ConditionVec *conditions, const VarVec *vars, Num *values);
// Whether the goal follows from the conditions on the typical sample.
bool evidence_typically(Evidence *evidence, const ConditionVec *conditions, const Pure *goal);
// Whether the fact holds wherever both sides and the conditions do, on the typical sample.
bool evidence_suggests(Evidence *evidence, const ConditionVec *conditions, const Pure *fact);
// Whether the fact holds wherever both sides and the conditions do.
bool evidence_confirms(Evidence *evidence, const ConditionVec *conditions, const Pure *fact);

#endif
