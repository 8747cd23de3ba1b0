// From a template to statements that small models bear out.
#ifndef LINNET_SYNTHESIS_CONJECTURE_H
#define LINNET_SYNTHESIS_CONJECTURE_H

#include "synthesis/shape.h"

typedef VEC(Entailment) EntailmentVec;

// The strongest first; a weaker one is there in case that is false or not inductive.
EntailmentVec guess_conjectures(Search *search, Arena *arena, const Template *template);

#endif
