// Reduces facts about sets, bags and sequences to facts about locations and integers.
//
// The new facts speak of auxiliary variables: counts, sizes, witnesses and flags. Every model of
// the facts that were assumed gives those variables values that make the new facts true, so a
// contradiction among the new facts is one among the old. docs/trust.md has the argument.
#ifndef LINNET_PURE_COLLECTIONS_REDUCTION_H
#define LINNET_PURE_COLLECTIONS_REDUCTION_H

#include "logic/formula.h"

typedef struct Reduction Reduction;

typedef struct ReductionMark {
  uint32_t notes, links;
} ReductionMark;

// `formulas` holds what an assumption leaves behind, and the caller releases it after an undo.
// `witnesses` counts the auxiliary variables, and the caller restores it likewise.
Reduction *reduction_new(Arena *arena, Arena *formulas, uint32_t *witnesses);

ReductionMark reduction_mark(const Reduction *reduction);
void reduction_undo(Reduction *reduction, ReductionMark mark);

// Assumes those conjuncts of the fact that mention collections, and returns what follows from them
// and the earlier ones. That mentions no collection.
PureVec reduction_assume(Reduction *reduction, const Pure *fact);

// Of an equation of sequences that defines no variable, reduction_assume gives only that the
// lengths are equal, since it may yet be solved. These list such equations, as far as no definition
// has changed them; with `only_new`, those that have not been expanded.
bool reduction_has_equations(const Reduction *reduction);
PureVec reduction_equations(const Reduction *reduction, Arena *arena, bool only_new);
// The length of a part of one of them.
Term reduction_length(const Reduction *reduction, Term part);
// Returns all else that follows from them.
PureVec reduction_expand(Reduction *reduction);

// Whether each model of all that was returned extends to a model of all that was assumed.
bool reduction_is_exact(const Reduction *reduction);

// A formula that is equivalent under the assumptions, and often a conjunction of simpler ones.
const Pure *reduction_simplify(const Reduction *reduction, Arena *arena, const Pure *pure);
// Whether a simplified conjunct was assumed as it stands.
bool reduction_knows(const Reduction *reduction, const Pure *conjunct);

#endif
