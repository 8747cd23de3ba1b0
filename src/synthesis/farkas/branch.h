// The left side of a sequent in the proof of an unknown entailment, and the rules that change it.
// Branches are values: a rule returns a new one. Nothing here is trusted.
//
// A sample of the guesser is one complete unfolding in which locations differ unless they must be
// equal. A branch is a case of a proof: it may keep calls, gain atoms from the hypothesis, and says
// nothing of aliasing that its facts do not. So the two share only the step, in logic/unfold.h.
#ifndef LINNET_SYNTHESIS_FARKAS_BRANCH_H
#define LINNET_SYNTHESIS_FARKAS_BRANCH_H

#include "synthesis/farkas/template.h"

enum { MOST_PARTS = 64 };
typedef uint64_t PartSet;

typedef struct Part {
  Atom atom;
  uint32_t origin; // the antecedent atom that it is or was unfolded from; NO_ATOM if a hypothesis's
  uint32_t depth;  // the number of unfoldings that led to it
} Part;

typedef struct Branch {
  VEC(Part) parts;
  const Pure *pure;
  uint32_t var_count; // indices from here on are unused
} Branch;

Branch branch_of(Arena *arena, const Heap *left, const Scope *scope);

// The pure part, separation, and the invariants of the calls.
const Pure *branch_facts(const Bench *bench, const Branch *branch);

uint32_t branch_cells(const Branch *branch);
// NO_ATOM if there is none.
uint32_t branch_first_call(const Branch *branch);

// A case of the call's definition, on its arguments and on new variables from *var_count on.
Heap unfolded_case(const Bench *bench, const Atom *call, uint32_t choice, uint32_t *var_count);

// Replaces a call by one of its cases. The calls that continue its recursion come first.
Branch branch_unfold(const Bench *bench, const Branch *branch, uint32_t part, uint32_t choice);

// Whether the atom calls the predicate or one that is mutually recursive with it.
bool continues_recursion(const Bench *bench, const Atom *atom, uint32_t predicate);

// The case with the fewest cells; NO_ATOM if the predicate has no finite unfolding.
uint32_t least_case(const Bench *bench, uint32_t predicate);

// A theorem's antecedent, laid over parts of a branch.
typedef struct Instance {
  Subst subst; // for all the theorem's variables; new ones for those that no part determines
  PartSet used;
  const Pure *condition; // the antecedent's pure part, and the equations of integer arguments
  VarVec chosen;         // the new variables that stand for universals
  uint32_t var_count;
} Instance;

typedef struct Placement {
  uint32_t atom, part; // that atom of the antecedent must lie on that part; NO_ATOM for no demand
  bool proved;         // the condition must follow from the facts
} Placement;

// The bench's solver must hold the branch's facts.
bool branch_match(const Bench *bench, const Branch *branch, const Entailment *theorem,
                  Placement placement, Instance *instance);

// Replaces the matched parts by the theorem's first consequent.
Branch branch_rewrite(Arena *arena, const Branch *branch, const Entailment *theorem,
                      const Instance *instance);

// An induction step: a branch in which the induction atom has been unfolded until it calls its
// own predicate again.
typedef VEC(Branch) BranchVec;
BranchVec induction_steps(const Bench *bench, const Branch *root, uint32_t atom);

// Whether the part is a smaller instance of the antecedent atom.
static inline bool part_descends(const Part *part, const Heap *antecedent, uint32_t atom) {
  return part->origin == atom && part->depth > 0 &&
         atom_same_symbol(&part->atom, &antecedent->atoms[atom]);
}

#endif
