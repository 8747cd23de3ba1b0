// A symbolic heap that is being tidied: a frame, or the missing part of an abduction.
#ifndef LINNET_SEARCH_FRAMES_DRAFT_H
#define LINNET_SEARCH_FRAMES_DRAFT_H

#include "kernel/invariant.h"

// `exists hidden. atoms & facts`, with terms that may mention the hidden variables.
typedef struct Draft {
  Arena *arena;
  const Theory *theory;
  AtomVec atoms;
  PureVec facts; // conjuncts
  TermVec terms;
  VEC(bool) hidden; // by variable index; no variable in use lies beyond its end
} Draft;

// An empty draft, in which the variables below that index are in use and not hidden.
Draft draft_new(Arena *arena, const Theory *theory, uint32_t variable_count);

void draft_hide(Draft *draft, Var var);
bool draft_hides(const Draft *draft, Var var);
Term draft_fresh(Draft *draft, Sort sort);
// Adds the conjuncts that can be written down, which are those that name no region.
void draft_add_facts(Draft *draft, const Pure *pure);
// Adds what stays known of an atom that is used up: a variable with a cell was not nil.
void draft_note_used(Draft *draft, const Atom *atom);
// Adds the atoms and the facts, and hides what the heap binds.
void draft_add_heap(Draft *draft, const Heap *heap);

// The hidden variables that occur, in order of appearance.
VarVec draft_hidden_variables(const Draft *draft);

void draft_replace(Draft *draft, Var var, Term image);
// Replaces each hidden variable that an equation defines, and projects away those that occur in no
// atom or term.
void draft_eliminate(Draft *draft);

// These two take into account the atoms and facts `beside`, which share the heap with the draft.

// Replaces each call that can have no cell by the condition of its empty cases.
void draft_drop_empty_calls(Draft *draft, const Heap *beside);
// Drops each fact that follows from the others and the atoms, later facts before earlier ones.
void draft_drop_implied(Draft *draft, const Heap *beside);

// The draft with its hidden variables numbered from `first`, in order of appearance. `terms` gets
// the draft's terms in that numbering.
Heap draft_heap(const Draft *draft, uint32_t first, const Term **terms);

// A solver that knows the heap's facts, and what follows from its atoms in regions 0, 1, ...
Solver *solver_for_heap(Arena *arena, const Theory *theory, const Heap *heap);

typedef VEC(Variable) VariableVec;

// A scope that can grow.
VariableVec variables_of(Arena *arena, const Scope *scope);
// Appends the variables that the heap binds, which must be the next ones.
void variables_declare(Arena *arena, VariableVec *variables, const Heap *heap);

#endif
