// The refinement of a template into a lemma. Each step states an unknown relation, proves the
// unknown entailment, and solves the assumptions. A procedure that succeeds has added a lemma to
// the library, which the kernel has accepted with a proof by induction.
#ifndef LINNET_SYNTHESIS_FARKAS_REFINE_H
#define LINNET_SYNTHESIS_FARKAS_REFINE_H

#include "synthesis/farkas/template.h"

// How far a refinement came.
typedef enum Refined {
  REFINED_NOTHING,  // no candidate, or only ones that a model refutes
  REFINED_TRIVIAL,  // the candidate has the same atoms on both sides
  REFINED_UNPROVED, // the candidate seems true, but no proof of it by induction was found
  REFINED_LEMMA,
} Refined;

// RefineAnte: a weak antecedent over the integers of both sides, which become universal. A right
// integer that depends on the contents of cells stays existential, and is fine-tuned afterwards.
Refined refine_antecedent(const Bench *bench, const Template *template);

// RefineConseq: preprocess, and then fine_tune_consequent.
bool refine_consequent(const Bench *bench, const Template *template);

// Preprocess: strengthens the antecedent, over its own variables, until the consequent seems to
// have witnesses. False if every such condition is spurious.
bool preprocess(const Bench *bench, Template *template);

// FineTuneConseq: the strongest consequent. The weaker lemmas on the way to it are retired.
bool fine_tune_consequent(const Bench *bench, const Template *template);

#endif
