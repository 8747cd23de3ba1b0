// Witnesses for the existential collections that matching and plain equations have left open.
#ifndef LINNET_SEARCH_COLLECTIONS_WITNESSES_H
#define LINNET_SEARCH_COLLECTIONS_WITNESSES_H

#include "kernel/sequent.h"

// One way to go on. It fixes at least one existential collection.
typedef struct Witnessing {
  const Pure *needs;    // of the left side, or NULL
  const Pure *obtained; // the condition of a RULE_OBTAIN that comes first, or NULL
  const Pure *chosen;   // the condition of a RULE_WITNESS; it may use the names just obtained
} Witnessing;
typedef VEC(Witnessing) WitnessingVec;

// Whether the fact is an equation of collections, or otherwise speaks of all the elements of one.
// It is no special case that such a fact fails, so a split on it leads nowhere.
bool is_about_all_elements(const Pure *fact);

bool binds_a_collection(const Heap *heap);

// Whether the pure part of the right side has an existential collection.
bool awaits_collections(const Sequent *sequent);

// The likeliest first. They live in the sequent's scratch arena.
WitnessingVec witnessings_for(Sequent *sequent);
// The same for an open sequence of a right atom, if an equation makes it a piece of a known one.
WitnessingVec cuts_for(Sequent *sequent, const Atom *atom);

#endif
