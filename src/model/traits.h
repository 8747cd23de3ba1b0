// What the text of the definitions tells a search. Only `least_cells` bears on the checker's
// answers; the rest decides what is tried first.
#ifndef LINNET_MODEL_TRAITS_H
#define LINNET_MODEL_TRAITS_H

#include "logic/heap.h"

// Sizes stop growing just below this, which stands for "has no finite unfolding".
#define ENDLESS ((uint32_t)1 << 30)

typedef struct CaseTraits {
  uint32_t least_cells;
  // The weight of an unfolding counts its cells, and its steps that have none but may recur.
  uint32_t least_weight;
  bool grows; // it calls a predicate with unfoldings of any size
  bool idles; // it starts chains, of any length, of cases without a cell
  // The first 64 parameters, as bits: those that are a cell's address, and those in a cell's field.
  uint64_t roots, fields;
  uint64_t relays; // those that only a call of the predicate itself leads on to a cell
} CaseTraits;

typedef struct PredicateTraits {
  CaseTraits any; // over all cases
  CaseTraits *cases;
  uint32_t *order;      // the cases that have a finite unfolding, lightest first
  uint32_t order_count; // their number
  uint32_t visit;
  uint32_t reverse; // if not 0, a predicate with the same models that starts at the other end
  bool ready;
} PredicateTraits;

// `(Traits){.arena = arena, .definitions = definitions}` knows nothing yet.
typedef struct Traits {
  Arena *arena;
  const Definitions *definitions;
  VEC(PredicateTraits *) predicates;
  uint32_t visits, ready_count;
  bool some_idle;               // one of the prepared predicates idles
  const struct Traits *relaxed; // if not NULL, of definitions with at least the same models
} Traits;

// Works out the predicates that the heaps reach. A halt leaves the traits usable.
void traits_prepare(Traits *traits, const Heap *heaps, uint32_t count);

static inline const PredicateTraits *traits_of(const Traits *traits, const Atom *call) {
  return traits->predicates.at[call->symbol];
}

static inline const Heap *traits_case(const Traits *traits, const Atom *call, uint32_t choice) {
  return &traits->definitions->predicates.at[call->symbol].cases[choice];
}

// The predicates that the heaps call, directly or not.
IndexVec predicates_reached(Arena *arena, const Definitions *definitions, const Heap *heaps,
                            uint32_t count);

// For rewriting: fresh traits of a copy of the definitions, with `factor` times as many predicates.
// Those that are added have no cases. `predicates` receives them all, to be changed before use.
Traits *traits_with_room(Arena *arena, const Traits *traits, uint32_t factor,
                         Predicate **predicates);

// The sizes of a prepared heap, and whether it grows or idles.
CaseTraits traits_of_heap(const Traits *traits, const Heap *heap);

#endif
