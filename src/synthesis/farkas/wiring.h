// The first pass of a refinement: the equalities between a template's locations.
#ifndef LINNET_SYNTHESIS_FARKAS_WIRING_H
#define LINNET_SYNTHESIS_FARKAS_WIRING_H

#include "synthesis/farkas/prove.h"

// The most general ways to wire the template, with the equalities substituted away; a right
// location that equals no left one stays existential. Only SIDE_ANTECEDENT equates two left
// locations. Wirings that do not fit the hints are left out, and those that fit best come first.
// A template that is wired already is its own only wiring.
TemplateVec wire_template(const Bench *bench, const Template *template, Side side);

#endif
