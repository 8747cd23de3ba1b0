// The limits on guessing the conditions and the terms of a lemma.
#ifndef LINNET_SYNTHESIS_GUESS_LIMITS_H
#define LINNET_SYNTHESIS_GUESS_LIMITS_H

enum {
  // Evidence.
  MOST_FITS = 12,           // of the right side on one sample
  LARGER_SAMPLES_ROUND = 2, // from here on each round guesses again, on larger and other samples
  TELLING_ELEMENTS = 4,     // a sample with so many elements shows all that they need

  // Points.
  FITS_SOLVED = 8,       // the first so many fits give points, and as many of all the later ones
  POINTS_PER_FIT = 3,    // of the first; the later ones give one
  POINT_SPREAD = 40,     // points are sought up to this far from 0
  LARGEST_ARTEFACT = 32, // an upper bound below it is taken for an effect of the samples' size

  // Conditions and terms.
  MOST_REPAIRS = 3,         // failing samples whose needs are generalised
  MOST_CLAUSES = 4,         // in a precondition
  MOST_CLAUSE_INTEGERS = 6, // with more on the left side, no clause is sought
  MOST_PARSING_STEPS = 200, // in the search for one term
};

#endif
