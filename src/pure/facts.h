// The solver's facts as a graph, in which a variable joins the facts that mention it.
//
// Parts of the graph that share no variable have models that combine, since there are always more
// locations; nil is a constant and joins nothing. So a question needs only a slice of the facts.
// Leaving facts out can never turn a consistent set into an inconsistent one.
#ifndef LINNET_PURE_FACTS_H
#define LINNET_PURE_FACTS_H

#include "pure/keymap.h"
#include "pure/survey.h"

typedef struct Fact {
  const Pure *pure; // never a conjunction
  uint32_t ingredients;
  uint32_t entangled;   // how many facts so far, this one included, are: see is_entangled
  uint32_t trail;       // the mark of the solver's Locations after this fact
  uint32_t occurrences; // how many there are of earlier facts, once this one is indexed
  Region released;      // if the fact stands for a release
  uint64_t visit;
  // For the running model:
  bool unclaimed;
  uint64_t stamp;        // of its claims
  uint64_t former_stamp; // which it gets back if the change at hand fails
} Fact;

// Whether a fact is beyond both the store of locations and plain evaluation on integers.
static inline bool is_entangled(const Pure *pure, unsigned ingredients) {
  return (ingredients & ~(unsigned)HAS_ARITHMETIC) && !pure_is_location_literal(pure);
}

typedef struct Vertex {
  Var var;
  uint32_t latest; // 1 + its newest occurrence; 0 for none
  uint32_t place;  // in the vertices of the slice that last visited it
  uint64_t visit;
  Num value; // in the solver's running model
} Vertex;

typedef struct Occurrence {
  uint32_t fact, vertex;
  uint32_t earlier; // 1 + the vertex's previous occurrence; 0 for none
} Occurrence;

// `(Facts){.arena = arena}` is empty.
typedef struct Facts {
  Arena *arena;
  VEC(Fact) list;
  uint32_t indexed; // the facts that are in the graph; the rest join it when it is next needed
  KeyMap keys;      // from variables to vertices
  VEC(Vertex) vertices;
  VEC(Occurrence) occurrences;
  uint64_t visit;
  // Regions are vertices too. No slice needs to pass through one, but with this it does, which
  // brings `x is outside r` near to the addresses inside r.
  bool regions_join;
} Facts;

// Only the newest slice can be used.
typedef struct Slice {
  Facts *graph;
  IndexVec facts, vertices;
  uint32_t interior; // the first so many vertices occur in no fact outside the slice
  unsigned ingredients;
} Slice;

// Indices from here on name the witnesses of existential facts. They are above all that callers use
// and all that quantifiers bind.
#define FIRST_WITNESS_INDEX (FIRST_BOUND_INDEX + FIRST_PRIVATE_INDEX)

// Indices from here on are for variables that are bound as soon as they are made.
#define FIRST_PLACEHOLDER_INDEX (var_index(VAR_NONE) - 4)

static inline bool var_is_bound(Var var) {
  return var_index(var) >= FIRST_BOUND_INDEX && var_index(var) < FIRST_WITNESS_INDEX;
}

// The next witness, of which there have been `*count`.
Term witness_new(Budget *budget, uint32_t *count, Sort sort);
// The body of an existential quantifier, at new witnesses.
const Pure *open_with_witnesses(Arena *arena, const Pure *exists, uint32_t *count);

void facts_index(Facts *facts);
void facts_truncate(Facts *facts, uint32_t count);

// The pointer lasts until another variable is first seen.
Vertex *facts_vertex(Facts *facts, Var var);

// No fact here mentions a collection, so such variables are free to name regions.
static inline Vertex *facts_region(Facts *facts, Region region) {
  return facts_vertex(facts, var_make(region, SORT_LOC_SET));
}
static inline bool vertex_is_region(const Vertex *vertex) {
  return var_sort(vertex->var) == SORT_LOC_SET;
}

// The facts from `first` on, and up to `reach` more that are connected with them, nearest first.
// Location literals count only if `locations` is set.
Slice facts_slice(Facts *facts, Arena *arena, uint32_t first, uint32_t reach, bool locations);

static inline bool slice_is_closed(const Slice *slice) {
  return slice->interior == slice->vertices.len;
}
static inline const Pure *slice_fact(const Slice *slice, uint32_t i) {
  return slice->graph->list.at[slice->facts.at[i]].pure;
}
static inline Vertex *slice_vertex(const Slice *slice, uint32_t i) {
  return &slice->graph->vertices.at[slice->vertices.at[i]];
}
// Where a variable of the slice stands among its vertices.
static inline uint32_t slice_place(const Slice *slice, Var var) {
  return slice->graph->vertices.at[keymap_find(&slice->graph->keys, var)].place;
}

#endif
