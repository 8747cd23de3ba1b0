// Unknown relations, the assumptions that a proof makes about them, and their Horn normal form.
#ifndef LINNET_SYNTHESIS_FARKAS_ASSUMPTION_H
#define LINNET_SYNTHESIS_FARKAS_ASSUMPTION_H

#include "synthesis/farkas/template.h"

// U(params)
typedef struct Relation {
  VarVec params;
  const Pure *known; // holds wherever U is used, so a solution need not say it
  const Term *hints; // as in Template: a comparison of locations must agree with them
} Relation;

// U(args), where U is given by its number among the relations that are solved together.
typedef struct Occurrence {
  uint32_t relation;
  TermVec args;
} Occurrence;
typedef VEC(Occurrence) OccurrenceVec;

// The relation on the images of its parameters.
Occurrence occurrence_of(Arena *arena, const Relation *relation, const Subst *subst);
OccurrenceVec occurrences_substitute(Arena *arena, const OccurrenceVec *all, const Subst *subst);
// A formula about the relation's parameters, as one about the occurrence's arguments.
const Pure *occurrence_instance(Arena *arena, const Relation *relation, const Pure *definition,
                                const Occurrence *occurrence);

// farkas_prove.c has each rule's figure.
typedef enum SynthesisRule {
  SYNTHESIS_PI_1,
  SYNTHESIS_PI_2,
  SYNTHESIS_SIGMA_1,
  SYNTHESIS_SIGMA_2,
  SYNTHESIS_HYPOTHESIS,
} SynthesisRule;

// The induction steps count as one branch, since they stand or fall together.
#define STEP_BRANCH 0

// premise & given -> conclusion & wanted. Under SYNTHESIS_PI_2 the variables that only the right
// side has are existential; all others are universal.
typedef struct Assumption {
  SynthesisRule rule;
  uint32_t branch; // of the proof
  uint32_t cells;  // that the branch has unfolded
  bool suffices;   // the conclusion is all that its part of the branch needs
  const Pure *premise, *conclusion;
  OccurrenceVec given, wanted;
} Assumption;
typedef VEC(Assumption) AssumptionVec;

// premise & given -> head, or premise & given -> wanted if there is no head.
typedef struct Clause {
  const Pure *premise; // satisfiable, with its equations substituted away
  OccurrenceVec given;
  const Pure *head; // a literal, `false`, or a formula that no linear row can establish
  Occurrence wanted;
  uint32_t branch;
  bool frontier; // from one of the largest branches, where the bound on the proof shows
} Clause;
typedef VEC(Clause) ClauseVec;

typedef struct Horn {
  ClauseVec clauses;
  // premise & conclusion -> U, for each assumption that suffices. A solution that satisfies none
  // of these premises is spurious, and the weakest solution satisfies the clauses themselves.
  ClauseVec liveness;
} Horn;

// The clauses of the largest branches come first.
Horn horn_normal_form(const Bench *bench, const AssumptionVec *assumptions);

// The subsets of an assumption set, largest first, that keep or drop each branch as a whole. Of
// equally large ones, the first lacks the induction steps.
typedef struct Subsets {
  const AssumptionVec *all;
  IndexVec branches, dropped; // the latter are positions in the former
  bool started;
} Subsets;

// `(Subsets){.all = assumptions}` is before the first subset, which is the whole set.
bool subsets_next(Arena *arena, Subsets *subsets, AssumptionVec *subset);

#endif
