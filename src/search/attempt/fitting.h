// The images of a theorem's variables while it is laid over a sequent, and its use on the left.
#ifndef LINNET_SEARCH_ATTEMPT_FITTING_H
#define LINNET_SEARCH_ATTEMPT_FITTING_H

#include "search/attempt/moves.h"

enum { MOST_MOVES = 8, MOST_ATOMS = 12, MOST_UNMATCHED = 3 };

// A term of the theorem, and the value that it should take.
typedef struct Pin {
  Term pattern, value;
} Pin;

typedef struct Fitting {
  Branch *branch;
  Arena *arena;
  const Focus *focus;
  const Lemma *lemma;
  bool is_hypothesis;
  const Entailment *statement;
  const Heap *consequent; // NULL without a focus
  AtomVec right;          // the right atoms, when the consequent has several
  uint32_t rights[MOST_ATOMS], lefts[MOST_ATOMS];
  bool is_backward; // it is being applied on the right
  Pin pin;          // or all zeros
  MoveVec *moves;
  uint32_t most_moves;
} Fitting;

bool fitting_is_ground(const Fitting *fitting, Term term);

Term *fitting_copy_images(const Fitting *fitting, const Term *images);

// Extends the images of the theorem's locations, and returns the number of disagreements.
uint32_t fitting_lay(const Fitting *fitting, Term *images, const Atom *pattern, const Atom *actual);

// The left atoms where an antecedent atom may lie. Sets `linked` if a known address says so.
IndexVec places_for(const Fitting *fitting, const Term *images, const Atom *pattern, bool *linked);

bool fitting_is_full(const Fitting *fitting);

void add_forward_move(const Fitting *fitting, Term *images, bool supplies);

bool is_listed(const uint32_t *list, uint32_t count, uint32_t wanted);

void fit_forward(Fitting *fitting, Term *images, uint32_t next);

#endif
