// The rules for the right side of an unknown entailment: unfold and match, until both sides are
// pure. Every way of doing so is reported, since the unknown relation may favour any of them.
//
// The guesser's cover takes a sample's locations to differ and solves for the integers as it goes.
// Here equalities of locations must be proved or become part of the lemma, and each equation of
// integers must stay as it is, for Farkas' lemma. So the two share only logic/unfold.h.
#ifndef LINNET_SYNTHESIS_FARKAS_COVER_H
#define LINNET_SYNTHESIS_FARKAS_COVER_H

#include "synthesis/farkas/branch.h"

typedef enum CoverMode {
  COVER_WIRED,      // equalities between locations must follow from the facts
  COVER_WIRE_RIGHT, // the same, but integers are ignored and each right atom must take a cell
  COVER_WIRE_BOTH,  // and equalities between the template's own locations are left to be assumed
} CoverMode;

// What is left to prove after one way of matching all atoms: exists vars. pure
typedef struct Residue {
  VarVec vars;
  const Pure *pure;
} Residue;

typedef struct Covers {
  VEC(Residue) residues;
  bool left_over; // some way used up the right atoms but not the left ones
  bool cut;       // some way was abandoned at a limit
} Covers;

// The bench's solver must hold the branch's facts. When wiring, a residue's formula equates the
// template's existential locations with their witnesses.
Covers cover_branch(const Bench *bench, const Branch *branch, const Template *template,
                    CoverMode mode);

#endif
