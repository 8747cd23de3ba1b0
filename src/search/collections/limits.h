// The limits on the choice of witnesses for collections.
#ifndef LINNET_SEARCH_COLLECTIONS_LIMITS_H
#define LINNET_SEARCH_COLLECTIONS_LIMITS_H

enum {
  MOST_SPELLINGS = 6,         // terms that the facts give for one sequence
  MOST_CUTS = 12,             // between their parts, in all
  MOST_ALIGNMENT_STEPS = 400, // in laying a pattern over one of them
  MOST_GUESSES = 6,           // for a collection that no equation constrains
};

#endif
