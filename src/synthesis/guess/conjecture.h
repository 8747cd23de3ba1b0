// From a template to statements that small models bear out.
#ifndef LINNET_SYNTHESIS_GUESS_CONJECTURE_H
#define LINNET_SYNTHESIS_GUESS_CONJECTURE_H

#include "synthesis/guess/template.h"

typedef VEC(Entailment) EntailmentVec;

// The weakest first: bounds in a consequent are the likeliest part to be false, and seldom needed.
EntailmentVec guess_conjectures(Search *search, Arena *arena, const Template *template);

#endif
