// What analysis, search and synthesis need of a value that is not a location. Locations wire atoms
// together, and are matched; the values of any other sort are solved for and guessed, through the
// domain of that sort. Nothing here is trusted.
#ifndef LINNET_ANALYSIS_VALUES_DOMAIN_H
#define LINNET_ANALYSIS_VALUES_DOMAIN_H

#include "logic/heap.h"

// One small instance of something general, such as an unfolding of a heap. The variables of indices
// from `first_local` on are its own, and the facts say how they relate to the others.
typedef struct Particular {
  const Pure *facts;
  uint32_t first_local;
} Particular;

typedef struct Domain {
  // The letters that name a lemma's variables of this sort.
  const char *letters;
  // What two parts of a heap have together, if each has one of these.
  Term (*add)(Arena *arena, Term a, Term b);
  // A term without `unknown` that is its value if the equation holds; TERM_NONE if none is seen.
  // The equation may say more than that.
  Term (*solve)(Arena *arena, const Pure *equation, Var unknown);
  // Appends formulas without local variables, of which `need` may be the particular case.
  void (*generalise)(Arena *arena, const Particular *particular, const Pure *need,
                     PureVec *general);
  // Appends the facts that are worth trying between `var` and a variable of any sort, or of `var`
  // alone if the two are the same. Linear facts are left to hulls.
  void (*relate)(Arena *arena, Var var, Var other, PureVec *facts);
} Domain;

extern const Domain integer_domain, collection_domain;

// NULL for locations.
const Domain *domain_of(Sort sort);

// The sort of what an equation equates. False if the formula is no equation.
bool equation_sort(const Pure *pure, Sort *sort);
// The sum of two values of one sort, in its domain.
Term value_add(Arena *arena, Term a, Term b);
// What the domain of an equation's sort solves it for; TERM_NONE for any other formula.
Term value_solve(Arena *arena, const Pure *equation, Var unknown);
// What every domain makes of the need.
void values_generalise(Arena *arena, const Particular *particular, const Pure *need,
                       PureVec *general);

// Appends the fact, unless it is there or is `true` or `false`.
void add_candidate(Arena *arena, PureVec *candidates, const Pure *fact);

// How many of the arguments are values, and not locations.
uint32_t atom_value_count(const Atom *atom);
bool scope_has_collections(const Scope *scope);
bool mentions_collection(const Pure *pure);
// The conjuncts that mention a collection, and those that mention none.
const Pure *with_collections(Arena *arena, const Pure *pure);
const Pure *without_collections(Arena *arena, const Pure *pure);

#endif
