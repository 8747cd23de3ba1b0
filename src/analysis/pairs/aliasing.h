// What is known of the addresses of one clause, as base pairs are chosen for its calls. The pure
// solver could tell as much, but this runs millions of times and must also be projected.
#ifndef LINNET_ANALYSIS_PAIRS_ALIASING_H
#define LINNET_ANALYSIS_PAIRS_ALIASING_H

#include "analysis/pairs/pair.h"

enum { NODE_NIL = 1, NODE_NOT_NIL = 2, NODE_ALLOCATED = 4 };

typedef struct NodeState {
  Node parent;    // itself in the lowest node of a class
  uint32_t flags; // of the class, in that node
} NodeState;

typedef struct NodeChange {
  Node node;
  NodeState before;
} NodeChange;

// `(Aliasing){.arena = arena}` is ready for aliasing_start.
typedef struct Aliasing {
  Arena *arena;
  VEC(NodeState) nodes;
  LinkVec apart;
  VEC(NodeChange) trail;
  VEC(Tie) ties; // of the last projection
} Aliasing;

typedef struct AliasingMark {
  uint32_t apart, trail;
} AliasingMark;

// These two return false on a contradiction.
// Forgets everything, and takes in the clause's links and cells.
bool aliasing_start(Aliasing *aliasing, const Clause *clause);
bool aliasing_choose(Aliasing *aliasing, const Call *call, const Pair *pair);

static inline AliasingMark aliasing_mark(const Aliasing *aliasing) {
  return (AliasingMark){aliasing->apart.len, aliasing->trail.len};
}

static inline void aliasing_undo(Aliasing *aliasing, AliasingMark mark) {
  aliasing->apart.len = mark.apart;
  while (aliasing->trail.len > mark.trail) {
    const NodeChange *change = &aliasing->trail.at[--aliasing->trail.len];
    aliasing->nodes.at[change->node] = change->before;
  }
}

static inline Node aliasing_class(const Aliasing *aliasing, Node node) {
  while (aliasing->nodes.at[node].parent != node)
    node = aliasing->nodes.at[node].parent;
  return node;
}

static inline uint32_t aliasing_flags(const Aliasing *aliasing, Node node) {
  return aliasing->nodes.at[aliasing_class(aliasing, node)].flags;
}

// Sets the masks and ties of `pair` to what is known of the clause's parameters. The ties last
// until the next projection.
void aliasing_project(Aliasing *aliasing, const Clause *clause, Pair *pair);

#endif
