// A key is a parameter, of any sort but locations, that only the cells are compared with, such as
// the value that a list lacks. Most lemmas need the keys of all their atoms to be the same, and are
// quicker to guess so.
#ifndef LINNET_SYNTHESIS_GUESS_KEYS_H
#define LINNET_SYNTHESIS_GUESS_KEYS_H

#include "synthesis/guess/template.h"

// The variables in the template's key positions.
VarVec keys_of(Search *search, Arena *arena, const Entailment *template);

// The template with one variable for all keys of the same role. False if that changes nothing.
bool tie_keys(Search *search, Arena *arena, const Template *template, Template *tied);

#endif
