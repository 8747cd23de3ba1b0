// Parts of a sequent as entailments of their own. All are allocated in the sequent's scratch arena.
#ifndef LINNET_SEARCH_EXCERPT_H
#define LINNET_SEARCH_EXCERPT_H

#include "search/branch.h"

// These left atoms against these resolved right atoms, without pure parts. Equal locations share
// one variable, and variables are numbered in order of appearance.
Entailment excerpt_atoms(Branch *branch, const AtomVec *left, const AtomVec *right);

// All that is still to be proved, numbered likewise, with the facts that bear on it. Before a
// disjunct is chosen, the right side is `false`.
Entailment excerpt_goal(Branch *branch);

// Some left atoms, against some resolved right atoms and pending conjuncts.
typedef struct Selection {
  IndexVec regions;
  AtomVec wanted;
  PureVec pending;
} Selection;

// As excerpt_goal, for a part of the goal. `origins` gets the sequent's variable at each index.
Entailment excerpt_selection(Branch *branch, const Selection *selection, VarVec *origins);

bool mentions_region(const Pure *pure);

// The left atoms, and the facts that can be written down, in the sequent's own numbering.
Heap excerpt_left(Branch *branch);
// The sequent's variables, with the names that the statement gives them.
Scope excerpt_scope(Branch *branch);

#endif
