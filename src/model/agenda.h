// The atoms that an evaluation has yet to satisfy, and which of them to take next.
// The order changes how long an evaluation takes, and never its answer.
#ifndef LINNET_MODEL_AGENDA_H
#define LINNET_MODEL_AGENDA_H

#include "model/cells.h"
#include "model/environment.h"
#include "model/traits.h"

typedef struct Obligation {
  const Atom *atom;
  const Term *environment;
  const Forbidden *forbidden;
  struct Obligation *next;
  struct Obligation *parts; // once a call is unfolded: one for each atom of the case
  uint32_t choice;          // the cell or the case that is being tried
  uint32_t idle; // how many cases directly above it neither took a cell nor called for one
} Obligation;

// Backtracking the bindings restores it.
typedef struct Agenda {
  Bindings *bindings;
  const Traits *traits;
  CellIndex *cells;
  Obligation *first;
} Agenda;

// Adds the atoms of a heap as the parts of `whole`.
void agenda_add(Agenda *agenda, Obligation *whole, const Heap *heap, const Term *environment,
                uint32_t idle);

// Removes the obligation that takes the least guessing, of one or more. For a points-to,
// `candidates` receives cells among which are all that fit it.
Obligation *agenda_take(Agenda *agenda, Candidates *candidates);

#endif
