// Guesses natural frames, which turn the search for a frame into an ordinary entailment. The model
// finder weeds the guesses out.
#ifndef LINNET_SEARCH_FRAMES_GUESS_H
#define LINNET_SEARCH_FRAMES_GUESS_H

#include "search/frames/claim.h"

// In the order in which they are tried.
typedef enum GuessKind {
  GUESS_UNRELATED, // the atoms that share no variable with the right side
  GUESS_UNNEEDED,  // all the atoms that the right side can do without
  GUESS_CALLS,     // those, and maybe a few calls of any predicates
  GUESS_NONE,
} GuessKind;

// The owner sets the first two fields and zeroes the rest.
typedef struct FrameGuesser {
  const Framing *framing;
  uint32_t part;

  GuessKind next;
  bool *related;  // by atom: those that the right side seems to depend on
  bool *unneeded; // by atom; NULL until GUESS_UNNEEDED has been tried
} FrameGuesser;

// The claim `related atoms |- G * true`. If it is invalid, the whole part may still have a frame.
FrameClaim guess_open(FrameGuesser *guesser);

// The next guess up to that kind that the finder does not refute. False if there is none.
bool guess_next(FrameGuesser *guesser, GuessKind last, FrameClaim *claim);

// The guess with a variable of the left side in the place of each existential address for which one
// fits. That tells search where to look. False if none does.
bool guess_witnesses(const FrameGuesser *guesser, const FrameClaim *guess, FrameClaim *claim);

// The claim that the frame is just the atoms that all these cases leave untouched, unless the
// finder refutes it.
bool guess_from_cases(FrameGuesser *guesser, const FrameCases *cases, FrameClaim *claim);

#endif
