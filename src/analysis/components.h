// The call graph of the definitions, split into sets of mutually recursive predicates.
#ifndef LINNET_ANALYSIS_COMPONENTS_H
#define LINNET_ANALYSIS_COMPONENTS_H

#include "logic/heap.h"

typedef struct Component Component;
typedef VEC(Component *) ComponentVec;

// Work that is done once for each component, after its callees.
typedef enum Stage { STAGE_PROFILE, STAGE_STANDING, STAGE_COUNT, STAGE_NEVER = STAGE_COUNT } Stage;

struct Component {
  uint32_t number; // lower for callees
  uint32_t count;
  const uint32_t *members; // predicates, with callees first as far as cycles allow
  ComponentVec callees;
  bool recursive;
  bool done[STAGE_COUNT + 1];
  uint64_t seen; // the last walk that came by
};

typedef struct GraphNode {
  Component *component; // NULL until it is known
  uint32_t position;    // among its members
  uint64_t order, low;  // of Tarjan's algorithm
} GraphNode;

// `(CallGraph){.arena = arena, .definitions = definitions}` is a graph that is not explored yet.
typedef struct CallGraph {
  Arena *arena;
  const Definitions *definitions;
  VEC(GraphNode) nodes; // by predicate
  uint32_t component_count;
  uint64_t clock;
} CallGraph;

// Explores what the predicate reaches, if that is new. `scratch` is left as it was.
Component *graph_component(CallGraph *graph, Arena *scratch, uint32_t predicate);

// The components that the heap reaches and that are not done with the stage, callees first.
ComponentVec graph_pending(CallGraph *graph, Arena *scratch, const Heap *heap, Stage stage);

// Whether the atom calls a member of the component. The callee must have been explored.
static inline bool graph_stays_in(const CallGraph *graph, const Component *component,
                                  const Atom *atom) {
  return !atom->is_cell && graph->nodes.at[atom->symbol].component == component;
}

#endif
