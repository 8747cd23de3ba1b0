// The sequent under proof, as a machine that steps to a premise and backtracks. Search drives it to
// find a derivation, and theorem_accept drives a fresh one to check it.
//
//     framed ; left & facts |- exists e. right & pending
//
// means: whenever a heap splits into the framed and the left atoms and the facts hold, the part of
// the left atoms satisfies the right side. Matched atoms are framed rather than dropped, so
// matching forgets nothing. A step costs time in proportion to what it touches, not to the sequent.
#ifndef LINNET_KERNEL_SEQUENT_H
#define LINNET_KERNEL_SEQUENT_H

#include "kernel/theorem.h"

typedef enum Place { PLACE_LEFT, PLACE_FRAMED, PLACE_GONE } Place;

typedef struct LeftAtom {
  Atom atom;
  Place place;
  uint32_t origin; // the antecedent atom that it is or was unfolded from; NO_ATOM if a lemma's
  uint32_t depth;  // the number of unfoldings and lemma steps that led to it
} LeftAtom;

// The right side is persistent, and holds terms that sequent_bindings may resolve further.
typedef struct RightAtom {
  Atom atom;
  const struct RightAtom *next;
} RightAtom;

typedef struct PureList {
  const Pure *pure;
  const struct PureList *next;
} PureList;

// The part of a sequent that a mark saves by value.
typedef struct Sides {
  const RightAtom *right;
  const PureList *pending;   // resolved conjuncts that the facts were not yet seen to imply
  const PureList *postponed; // further conjuncts, unresolved; none once `right` is empty
  const PureList *facts;     // newest first; a record of what the solver was told
  uint32_t left_count;       // atoms in PLACE_LEFT
  uint32_t framed_cells;
  bool chosen; // a disjunct of the right side has been chosen
  bool open;   // and it allows cells to be left over
} Sides;

typedef struct Change {
  uint32_t index;         // a region, or a variable that was bound
  const LeftAtom *before; // NULL for a variable
} Change;

// Read freely; change only through the functions below.
typedef struct Sequent {
  const Theorem *theorem;
  const Theory *theory;
  Solver *solver;
  Arena *arena;   // for the vectors
  Arena *scratch; // released by sequent_undo
  Sides sides;
  VEC(LeftAtom) left;         // by region
  VEC(bool) existential;      // by variable index
  VarVec vars;                // by variable index
  TermVec bindings;           // by variable index: the witnesses chosen for existentials
  uint32_t first_existential; // no variable of a lower index is ever one
  VEC(Change) trail;
  uint32_t induction; // the antecedent atom of RULE_INDUCTION, or NO_ATOM; never undone
} Sequent;

typedef struct SequentMark {
  Sides sides;
  uint32_t left_count, var_count, trail_count;
  SolverMark solver;
  ArenaMark scratch;
} SequentMark;

// The statement of the theorem, with its own variable indices, and its atoms as regions 0, 1, ...
Sequent *sequent_new(Arena *arena, const Theorem *theorem);

SequentMark sequent_mark(Sequent *sequent);
void sequent_undo(Sequent *sequent, const SequentMark *mark);

// How many premises the step has here, if it applies at all.
uint32_t sequent_premise_count(const Sequent *sequent, const Step *step);

// Checks the step and turns the sequent into the premise of that number; for an axiom, pass 0.
// Returns NULL, or why the step does not apply, and then the sequent must be undone.
// The step must last until it is undone.
const char *sequent_apply(Sequent *sequent, const Step *step, uint32_t premise);

// These are not rules. Abduction strengthens its own sequent with them, which proves nothing, since
// theorem_accept replays steps alone on a sequent that it does not share.
Term sequent_fresh(Sequent *sequent, Sort sort, bool existential);
void sequent_assume(Sequent *sequent, const Pure *fact);
void sequent_add_left(Sequent *sequent, LeftAtom atom);

static inline Subst sequent_bindings(const Sequent *sequent) {
  const uint32_t first = sequent->first_existential;
  return (Subst){.images = sequent->bindings.at + first,
                 .first = first,
                 .count = sequent->bindings.len - first,
                 .chase = true};
}

// Whether a resolved term or formula is free of existentials.
bool sequent_term_is_ground(const Sequent *sequent, Term term);
bool sequent_pure_is_ground(const Sequent *sequent, const Pure *pure);

// The pending conjuncts, with their existentials bound: what RULE_PURE must prove.
const Pure *sequent_obligation(Sequent *sequent);

#endif
