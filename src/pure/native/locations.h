// Decides conjunctions of literals about locations: union-find with undo, disequalities, regions.
//
// A consistent store has a most general model, in which different classes are different locations
// and a class is in no region but its owner.
#ifndef LINNET_PURE_NATIVE_LOCATIONS_H
#define LINNET_PURE_NATIVE_LOCATIONS_H

#include "logic/formula.h"
#include "pure/keymap.h"

// `(Locations){.arena = arena}` is an empty store.
typedef struct Locations {
  Arena *arena;
  KeyMap keys; // from variables and regions to nodes
  VEC(struct LocationNode) nodes;
  VEC(struct LocationEdge) edges;
  VEC(struct LocationChange) trail;
} Locations;

typedef enum Standing {
  STANDING_REFUTED,
  STANDING_UNMET, // consistent with the store, but false in its most general model
  STANDING_MET,   // true in that model, but not implied
  STANDING_IMPLIED,
} Standing;

// A literal about a released region is read as the little that it still says: see solver_release.
Standing locations_judge(Locations *store, const Pure *literal);
// False, and no change, if the literal is refuted.
bool locations_assume(Locations *store, const Pure *literal);

void locations_release(Locations *store, Region region);
// Whether it was, as of the mark.
bool locations_released(const Locations *store, Region region, uint32_t mark);

static inline uint32_t locations_mark(const Locations *store) {
  return store->trail.len;
}
void locations_undo(Locations *store, uint32_t mark);

Var locations_class(const Locations *store, Var location);
Var locations_next_alias(const Locations *store, Var location);

#endif
