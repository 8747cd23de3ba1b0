// The meaning of every operator and property, for collections whose elements can be listed.
//
// A collection without a collection variable is a list of elements, each there under a condition.
// What is said of it is then a formula about integers, and about concrete values it is a constant.
#ifndef LINNET_MODEL_ELEMENTS_H
#define LINNET_MODEL_ELEMENTS_H

#include "logic/property.h"

bool term_has_collection_variable(Term term);
// Whether the formula says anything of a collection.
bool formula_has_collection(const Pure *pure);

// The value of a collection without variables, as a sum of single elements.
Term elements_evaluate(Arena *arena, Term collection);

// An equivalent formula that says nothing more of collections without variables.
const Pure *elements_fold(Arena *arena, const Pure *pure);

// The same for collections whose only variables are elements and indices. Counting takes a case
// analysis, so a property stays as it is where that would be too long.
const Pure *elements_expand(Arena *arena, const Pure *pure);

#endif
