// Finds the term that gives one of a template's collections from its other variables. On a sample
// each collection is a known list of elements, so this is a matter of parsing.
#ifndef LINNET_SYNTHESIS_GUESS_CONDITIONS_TERMS_H
#define LINNET_SYNTHESIS_GUESS_CONDITIONS_TERMS_H

#include "synthesis/guess/evidence.h"

// A sum of the sources, each reversed, converted or put in brackets as need be, that equals the
// target in every fit. TERM_NONE if none is found.
Term term_for(Evidence *evidence, Term target, const VarVec *sources);

// An equation between the collection and a sum of the sources: of the collection itself, or else
// of its bag, or else of its set. NULL if none is found.
const Pure *equation_for(Evidence *evidence, Var collection, const VarVec *sources);

#endif
