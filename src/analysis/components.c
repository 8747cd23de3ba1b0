#include "analysis/components.h"

// A place among the atoms of a definition.
typedef struct Cursor {
  uint32_t predicate, heap, atom;
} Cursor;

static const Atom *next_call(const CallGraph *graph, Cursor *cursor) {
  const Predicate *predicate = &graph->definitions->predicates.at[cursor->predicate];
  for (; cursor->heap < predicate->case_count; cursor->heap++, cursor->atom = 0) {
    const Heap *heap = &predicate->cases[cursor->heap];
    while (cursor->atom < heap->atom_count) {
      budget_tick(graph->arena->budget, 1);
      const Atom *atom = &heap->atoms[cursor->atom++];
      if (!atom->is_cell)
        return atom;
    }
  }
  return NULL;
}

// The members are published last, so that a halt leaves no half-made component.
static void close_component(CallGraph *graph, const uint32_t *members, uint32_t count) {
  Component *component = ARENA_NEW(graph->arena, Component);
  component->members = arena_copy(graph->arena, members, count * sizeof *members);
  component->count = count;
  const uint64_t walk = ++graph->clock;
  for (uint32_t i = 0; i < count; i++) {
    Cursor cursor = {.predicate = members[i]};
    for (const Atom *call; (call = next_call(graph, &cursor));) {
      Component *callee = graph->nodes.at[call->symbol].component;
      component->recursive |= !callee;
      if (callee && callee->seen != walk) {
        callee->seen = walk;
        VEC_PUSH(graph->arena, component->callees, callee);
      }
    }
  }
  component->number = graph->component_count++;
  for (uint32_t i = 0; i < count; i++) {
    graph->nodes.at[members[i]].component = component;
    graph->nodes.at[members[i]].position = i;
  }
}

// Tarjan's algorithm, with predicates stacked as they finish.
static void explore(CallGraph *graph, Arena *scratch, uint32_t root) {
  GraphNode *nodes = graph->nodes.at;
  const uint64_t start = nodes[root].order = nodes[root].low = ++graph->clock;
  VEC(Cursor) path = {0};
  IndexVec finished = {0};
  VEC_PUSH(scratch, path, (Cursor){.predicate = root});
  while (path.len) {
    GraphNode *node = &nodes[VEC_LAST(path).predicate];
    const Atom *call = next_call(graph, &VEC_LAST(path));
    if (call) {
      GraphNode *callee = &nodes[call->symbol];
      if (!callee->component && callee->order < start) {
        callee->order = callee->low = ++graph->clock;
        VEC_PUSH(scratch, path, (Cursor){.predicate = call->symbol});
      } else if (!callee->component && callee->order < node->low) {
        node->low = callee->order;
      }
      continue;
    }
    VEC_PUSH(scratch, finished, VEC_LAST(path).predicate);
    path.len--;
    if (node->low == node->order) {
      uint32_t first = finished.len - 1;
      while (first > 0 && nodes[finished.at[first - 1]].order > node->order)
        first--;
      close_component(graph, finished.at + first, finished.len - first);
      finished.len = first;
    } else if (path.len && node->low < nodes[VEC_LAST(path).predicate].low) {
      nodes[VEC_LAST(path).predicate].low = node->low;
    }
  }
}

Component *graph_component(CallGraph *graph, Arena *scratch, uint32_t predicate) {
  VEC_RESERVE(graph->arena, graph->nodes, graph->definitions->predicates.len);
  if (!graph->nodes.at[predicate].component) {
    const ArenaMark mark = arena_mark(scratch);
    explore(graph, scratch, predicate);
    arena_release(scratch, mark);
  }
  return graph->nodes.at[predicate].component;
}

typedef struct Visit {
  Component *component;
  uint32_t next;
} Visit;

ComponentVec graph_pending(CallGraph *graph, Arena *scratch, const Heap *heap, Stage stage) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (!heap->atoms[i].is_cell)
      graph_component(graph, scratch, heap->atoms[i].symbol);
  const uint64_t walk = ++graph->clock;
  ComponentVec pending = {0};
  VEC(Visit) path = {0};
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    Component *entered = atom->is_cell ? NULL : graph->nodes.at[atom->symbol].component;
    while (entered || path.len) {
      budget_tick(scratch->budget, 1);
      if (entered && entered->seen != walk && !entered->done[stage]) {
        entered->seen = walk;
        VEC_PUSH(scratch, path, (Visit){entered, 0});
      }
      entered = NULL;
      Visit *top = path.len ? &VEC_LAST(path) : NULL;
      if (top && top->next < top->component->callees.len) {
        entered = top->component->callees.at[top->next++];
      } else if (top) {
        VEC_PUSH(scratch, pending, top->component);
        path.len--;
      }
    }
  }
  return pending;
}
