// Lemma templates, and what all procedures that refine them share.
#ifndef LINNET_SYNTHESIS_FARKAS_TEMPLATE_H
#define LINNET_SYNTHESIS_FARKAS_TEMPLATE_H

#include "search/search.h"

// What outlives a request. It starts with `arena` and the table's arena set, and all else zero.
typedef struct Notes {
  Arena *arena;
  Table attempts;     // what has been tried, and at what search_power
  PureVec invariants; // by predicate; NULL until solved for
} Notes;

// The tools of one request for a lemma. All results live in `arena`, until the caller releases it.
typedef struct Bench {
  Arena *arena;
  Search *search;
  const Definitions *definitions;
  Solver *solver; // holds no facts between the calls of the procedures
  Notes *notes;
} Bench;

Bench bench_new(Arena *arena, Search *search, Notes *notes);

// Whether this is the first attempt at the current search_power on what the text names.
bool bench_first_attempt(const Bench *bench, const char *text);

// Whether the premise implies the conclusion, and whether a formula may be satisfiable.
bool bench_implies(const Bench *bench, const Pure *premise, const Pure *conclusion);
bool bench_admits(const Bench *bench, const Pure *pure);

// left |- right. The variables of the left atoms have the lowest indices.
typedef struct Template {
  Heap left, right;
  Scope scope;
  // By variable index: the location that stands in its place in the goal. NULL without a goal.
  const Term *hints;
  bool wired; // the equalities between its locations have been inferred
} Template;
typedef VEC(Template) TemplateVec;

// The result points into the template.
static inline Entailment template_entailment(const Template *template) {
  return (Entailment){template->left, 1, &template->right, template->scope};
}

// The template of atoms with these symbols: no variable occurs twice, and the right side binds all
// of its own. The atoms' own arguments become the hints.
Template template_of_atoms(const Bench *bench, const AtomVec *left, const AtomVec *right);

// The variables of the heap's atoms.
VarVec template_variables(Arena *arena, const Heap *heap);

// The pure parts of the standing invariants of the heap's calls.
const Pure *template_invariants(const Bench *bench, const Heap *heap);

// The template as a lemma: equations are substituted away, conjuncts that follow from the others
// are dropped, and the variables are renumbered.
Entailment template_statement(const Bench *bench, const Template *template);

// A text that depends on the numbering of the variables but not on their names.
const char *nameless_text(const Bench *bench, const Entailment *entailment);

// Solves the equations among the conjuncts of *pure for as many of `vars` as it can, preferring
// those that come last, and substitutes the solutions in *pure.
Subst solve_equations(Arena *arena, const Pure **pure, const VarVec *vars);

#endif
