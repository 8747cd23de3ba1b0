#include "analysis/pairs/aliasing.h"

static inline NodeState *change(Aliasing *aliasing, Node node) {
  VEC_PUSH(aliasing->arena, aliasing->trail, (NodeChange){node, aliasing->nodes.at[node]});
  return &aliasing->nodes.at[node];
}

static inline bool add_flags(Aliasing *aliasing, Node node, uint32_t flags) {
  node = aliasing_class(aliasing, node);
  const uint32_t old = aliasing->nodes.at[node].flags, all = old | flags;
  if (old & flags & NODE_ALLOCATED || (all & NODE_NIL && all & NODE_NOT_NIL))
    return false;
  if (all != old)
    change(aliasing, node)->flags = all;
  return true;
}

// Nil is a flag rather than a class, so that a parameter stays the lowest node of its class.
static bool add_link(Aliasing *aliasing, Link link) {
  const Node a = aliasing_class(aliasing, link.a), b = aliasing_class(aliasing, link.b);
  const Node low = a < b ? a : b, high = a < b ? b : a;
  if (a == b)
    return link.equal;
  if (low == 0)
    return add_flags(aliasing, high, link.equal ? NODE_NIL : NODE_NOT_NIL);
  if (!link.equal) {
    VEC_PUSH(aliasing->arena, aliasing->apart, link);
    return true;
  }
  change(aliasing, high)->parent = low;
  return add_flags(aliasing, low, aliasing->nodes.at[high].flags);
}

static bool check_apart(Aliasing *aliasing) {
  budget_tick(aliasing->arena->budget, 1 + aliasing->apart.len / 2);
  for (uint32_t i = 0; i < aliasing->apart.len; i++) {
    const Node a = aliasing_class(aliasing, aliasing->apart.at[i].a);
    const Node b = aliasing_class(aliasing, aliasing->apart.at[i].b);
    if (a == b ||
        (aliasing->nodes.at[a].flags & NODE_NIL && !add_flags(aliasing, b, NODE_NOT_NIL)) ||
        (aliasing->nodes.at[b].flags & NODE_NIL && !add_flags(aliasing, a, NODE_NOT_NIL)))
      return false;
  }
  return true;
}

bool aliasing_start(Aliasing *aliasing, const Clause *clause) {
  budget_tick(aliasing->arena->budget, clause->node_count / 16 + clause->links.len);
  VEC_RESERVE(aliasing->arena, aliasing->nodes, clause->node_count);
  for (Node node = 0; node < clause->node_count; node++)
    aliasing->nodes.at[node] = (NodeState){node, 0};
  aliasing->nodes.at[0].flags = NODE_NIL;
  aliasing->apart.len = aliasing->trail.len = 0;
  for (uint32_t i = 0; i < clause->cells.len; i++)
    if (!add_flags(aliasing, clause->cells.at[i], NODE_ALLOCATED | NODE_NOT_NIL))
      return false;
  for (uint32_t i = 0; i < clause->links.len; i++)
    if (!add_link(aliasing, clause->links.at[i]))
      return false;
  return check_apart(aliasing);
}

bool aliasing_choose(Aliasing *aliasing, const Call *call, const Pair *pair) {
  for (Mask known = pair->nil | pair->not_nil; known;) {
    const uint32_t position = mask_take(&known);
    if (!add_flags(aliasing, call->args[position],
                   mask_has(pair->nil, position) ? NODE_NIL : NODE_NOT_NIL))
      return false;
  }
  for (uint32_t i = 0; i < pair->tie_count; i++) {
    const Tie tie = pair->ties[i];
    if (!add_link(aliasing, (Link){call->args[tie.first], call->args[tie.second], tie.equal}))
      return false;
  }
  for (Mask cells = pair->allocated ? pair_cells(pair) : 0; cells;) {
    const Node address = call->args[mask_take(&cells)];
    if (!add_flags(aliasing, address, NODE_ALLOCATED))
      return false;
    for (uint32_t i = 0; i < call->atom->without_count; i++)
      if (!add_link(aliasing, (Link){address, call->without[i], false}))
        return false;
  }
  return check_apart(aliasing);
}

void aliasing_project(Aliasing *aliasing, const Clause *clause, Pair *pair) {
  const uint32_t width = clause->arity < PAIR_WIDTH ? clause->arity : PAIR_WIDTH;
  budget_tick(aliasing->arena->budget, 1 + width / 8 + aliasing->apart.len / 2);
  Mask nil = 0, not_nil = 0, allocated = 0;
  aliasing->ties.len = 0;
  for (Node node = 1; node <= width; node++) {
    const Node first = aliasing_class(aliasing, node);
    const uint32_t flags = aliasing->nodes.at[first].flags;
    nil |= (Mask)((flags & NODE_NIL) != 0) << (node - 1);
    not_nil |= (Mask)((flags & NODE_NOT_NIL) != 0) << (node - 1);
    allocated |= (Mask)((flags & NODE_ALLOCATED) != 0) << (node - 1);
    if (first != node && !(flags & NODE_NIL))
      VEC_PUSH(aliasing->arena, aliasing->ties,
               (Tie){(uint8_t)(first - 1), (uint8_t)(node - 1), true});
  }

  Mask firsts = 0, seconds[PAIR_WIDTH];
  for (uint32_t i = 0; i < aliasing->apart.len; i++) {
    const Node a = aliasing_class(aliasing, aliasing->apart.at[i].a) - 1;
    const Node b = aliasing_class(aliasing, aliasing->apart.at[i].b) - 1;
    if (a >= width || b >= width)
      continue;
    const Mask both = (Mask)1 << a | (Mask)1 << b;
    if (nil & both || (allocated & both) == both)
      continue;
    const uint32_t first = a < b ? a : b;
    seconds[first] = (mask_has(firsts, first) ? seconds[first] : 0) | (both & (both - 1));
    firsts |= (Mask)1 << first;
  }
  for (uint32_t first = 0; firsts && first < width; first++) {
    for (Mask rest = mask_has(firsts, first) ? seconds[first] : 0; rest;) {
      const Tie tie = {(uint8_t)first, (uint8_t)mask_take(&rest), false};
      VEC_PUSH(aliasing->arena, aliasing->ties, tie);
    }
  }
  pair->nil = nil;
  pair->not_nil = not_nil;
  pair->allocated = allocated;
  pair->ties = aliasing->ties.at;
  pair->tie_count = (uint16_t)aliasing->ties.len;
}
