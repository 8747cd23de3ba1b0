// What each definition implies, worked out once and on demand.
#ifndef LINNET_ANALYSIS_ANALYSIS_H
#define LINNET_ANALYSIS_ANALYSIS_H

#include "analysis/components.h"
#include "analysis/layout.h"
#include "kernel/invariant.h"

// It follows the definitions as they grow, and must be dropped with its theory.
typedef struct Analysis Analysis;

Analysis *analysis_new(Arena *arena, Theory *theory);
Theory *analysis_theory(const Analysis *analysis);
CallGraph *analysis_graph(Analysis *analysis);

#define NO_SIZE UINT32_MAX
#define NO_INVARIANT UINT32_MAX

// What the text of a definition shows. These guide search, and nothing trusts them.
typedef struct Profile {
  bool recursive;           // it can call itself
  bool bounded;             // it reaches no recursive predicate
  uint32_t component;       // the same for mutually recursive predicates, and lower for callees
  uint32_t least_cells;     // a lower bound; NO_SIZE if it has no finite unfolding
  const bool *may_allocate; // by argument position, from 0: some unfolding has a cell there
} Profile;

const Profile *analysis_profile(Analysis *analysis, uint32_t predicate);

// The definition as analysis/solved.h gives it.
const Predicate *analysis_predicate(Analysis *analysis, uint32_t predicate);

// Infers standing invariants for the predicates that the heap reaches, and has the kernel accept
// them: parameters inside and outside, (dis)equalities, linear equations, bounds and congruences.
// Likewise their footprints, where addresses are integers.
void analysis_prepare(Analysis *analysis, const Heap *heap);

// NULL unless the predicate has been prepared, and has a layout.
const Layout *analysis_predicate_layout(const Analysis *analysis, uint32_t predicate);
// The layout of a cell, or of a call whose predicate has been prepared.
Layout analysis_layout(Analysis *analysis, Arena *arena, const Atom *atom);

// The number of an accepted invariant whose i-th summary describes the models of the i-th case of
// the definition, or NO_INVARIANT. Inferred at the first request.
uint32_t analysis_case_invariant(Analysis *analysis, uint32_t predicate);

#endif
