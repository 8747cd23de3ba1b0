// What the files of the abductive search share among themselves.
#ifndef LINNET_SEARCH_ABDUCTION_EXPLORER_H
#define LINNET_SEARCH_ABDUCTION_EXPLORER_H

#include "search/abduction/debts.h"
#include "search/abduction/explore.h"

typedef struct Explorer {
  Ledger ledger;
  Branch *branch;
  Sequent *sequent;
  Explored explored;
  uint32_t best;   // the lowest price of a proposal that has passed the finder's tests
  uint32_t leaves; // paths that came to an end with no right atom left
  uint64_t dead_ends_left;
  uint32_t clash_steps; // of the path that met the clash
} Explorer;

// How the sequent was reached. It is passed by value.
typedef struct Path {
  Debts debts;
  uint32_t steps;
  uint32_t idle;      // steps since a left atom was last used up
  uint32_t exposed;   // as in Move
  bool may_lack_cell; // the exposed cell may be missing
} Path;

// explore.c

bool explorer_is_done(Explorer *explorer);
// Owes what a step has added to the pure part of the right side, and explores all that follows. The
// atoms, which may be NULL, are those to blame if that is contradictory. May change the sequent.
void explorer_go_on(Explorer *explorer, Path path, const Atom *left, const Atom *right);

// fronts.c

// Takes the focus to be missing only up to where some left atom starts.
void try_fronts(Explorer *explorer, Path path, const Focus *focus);

// endings.c

// No right atom is left. May change the sequent.
void end_path(Explorer *explorer, Path path);
// Without a right atom, the fact that the ledger last refused is to blame.
void note_clash(Explorer *explorer, const Path *path, const Atom *left, const Atom *right);

#endif
