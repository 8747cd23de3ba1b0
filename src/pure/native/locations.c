#include "pure/native/locations.h"

#include "pure/survey.h"

// Regions are nodes too, so that "x differs from y" and "x is outside r" are both edges, and either
// is looked up from the end that has fewer.
typedef struct LocationNode {
  Var var;
  uint32_t parent, next_alias;
  // The rest counts at the root of a class.
  uint32_t size;
  uint32_t owner; // a region's node, perhaps a released one, or NO_OWNER
  uint32_t edge;  // one of a cycle of `degree` edges
  uint32_t degree;
  uint32_t released; // of a region: the length of the trail just after its release, or 0
} Node;

typedef struct LocationEdge {
  uint32_t target, next;
} Edge;

typedef enum ChangeKind { CHANGE_MERGE, CHANGE_EDGE, CHANGE_OWNER, CHANGE_RELEASE } ChangeKind;

typedef struct LocationChange {
  ChangeKind kind;
  uint32_t node, other;
  uint32_t owner; // of `node`, before
} Change;

// Nil's node comes first and stays the root of its class.
enum { NIL_NODE = 0, NO_OWNER = 0, FIRST_CAPACITY = 16 };

// A location variable is even, which leaves the odd keys for regions.
static uint32_t region_key(Region region) {
  return region << 1 | 1;
}

static uint32_t add_node(Locations *store, uint32_t key) {
  VEC_RESERVE(store->arena, store->nodes, store->nodes.len ? store->nodes.len + 1 : FIRST_CAPACITY);
  const uint32_t node = keymap_add(store->arena, &store->keys, key);
  store->nodes.at[store->nodes.len++] =
      (Node){.var = key, .parent = node, .next_alias = node, .size = 1};
  return node;
}

static uint32_t node_of(Locations *store, uint32_t key) {
  if (!store->nodes.len)
    add_node(store, VAR_NIL);
  const uint32_t node = keymap_find(&store->keys, key);
  return node != KEY_ABSENT ? node : add_node(store, key);
}

static uint32_t root_of(const Locations *store, uint32_t node) {
  while (store->nodes.at[node].parent != node)
    node = store->nodes.at[node].parent;
  return node;
}

static uint32_t class_of(Locations *store, Term location) {
  return root_of(store, node_of(store, term_immediate_var(location)));
}

static uint32_t live_owner(const Locations *store, uint32_t root) {
  const uint32_t owner = store->nodes.at[root].owner;
  return store->nodes.at[owner].released ? NO_OWNER : owner;
}

static bool linked(const Locations *store, uint32_t a, uint32_t b) {
  const bool from_a = store->nodes.at[a].degree <= store->nodes.at[b].degree;
  const Node *from = &store->nodes.at[from_a ? a : b];
  const uint32_t to = from_a ? b : a;
  budget_tick(store->arena->budget, from->degree / 8);
  for (uint32_t i = 0, edge = from->edge; i < from->degree; i++, edge = store->edges.at[edge].next)
    if (root_of(store, store->edges.at[edge].target) == to)
      return true;
  return false;
}

// Whether a class is known to lie outside a live region.
static bool excluded(const Locations *store, uint32_t root, uint32_t region) {
  const uint32_t owner = live_owner(store, root);
  if (owner != NO_OWNER)
    return owner != region;
  return root == NIL_NODE || linked(store, root, region);
}

static bool owner_excludes(const Locations *store, uint32_t owned, uint32_t other) {
  if (store->nodes.at[owned].owner == NO_OWNER)
    return false;
  const uint32_t owner = live_owner(store, owned);
  return owner == NO_OWNER ? other == NIL_NODE : excluded(store, other, owner);
}

static Standing judge_equal(const Locations *store, uint32_t a, uint32_t b) {
  if (a == b)
    return STANDING_IMPLIED;
  return owner_excludes(store, a, b) || owner_excludes(store, b, a) || linked(store, a, b)
             ? STANDING_REFUTED
             : STANDING_UNMET;
}

static Standing negated(Standing standing) {
  return (Standing)(STANDING_IMPLIED - standing);
}

// The literal's nodes: two classes, or a class and a region.
typedef struct Ends {
  uint32_t a, b;
} Ends;

static Ends ends_of(Locations *store, const Pure *literal) {
  const uint32_t a = class_of(store, literal->a);
  return (Ends){a, pure_is_membership(literal) ? node_of(store, region_key(literal->region))
                                               : class_of(store, literal->b)};
}

static Standing judge(const Locations *store, PureKind kind, Ends ends) {
  if (kind == PURE_EQ)
    return judge_equal(store, ends.a, ends.b);
  if (kind == PURE_NE)
    return negated(judge_equal(store, ends.a, ends.b));
  if (store->nodes.at[ends.b].released)
    return kind == PURE_OUTSIDE ? STANDING_IMPLIED : negated(judge_equal(store, ends.a, NIL_NODE));
  const Standing inside = store->nodes.at[ends.a].owner == ends.b ? STANDING_IMPLIED
                          : excluded(store, ends.a, ends.b)       ? STANDING_REFUTED
                                                                  : STANDING_UNMET;
  return kind == PURE_INSIDE ? inside : negated(inside);
}

Standing locations_judge(Locations *store, const Pure *literal) {
  return judge(store, literal->kind, ends_of(store, literal));
}

static void record(Locations *store, ChangeKind kind, uint32_t node, uint32_t other) {
  VEC_RESERVE(store->arena, store->trail, FIRST_CAPACITY);
  VEC_PUSH(store->arena, store->trail, (Change){kind, node, other, store->nodes.at[node].owner});
}

// Swapping the successors of members of two cycles joins them, and swapping again parts them.
static void swap(uint32_t *a, uint32_t *b) {
  const uint32_t kept = *a;
  *a = *b;
  *b = kept;
}

static void splice_edges(Locations *store, Node *node, uint32_t edge, uint32_t count) {
  if (count && node->degree)
    swap(&store->edges.at[node->edge].next, &store->edges.at[edge].next);
  else if (count)
    node->edge = edge;
  node->degree += count;
}

static void unsplice_edges(Locations *store, Node *node, uint32_t edge, uint32_t count) {
  node->degree -= count;
  if (count && node->degree)
    swap(&store->edges.at[node->edge].next, &store->edges.at[edge].next);
}

static void add_edge(Locations *store, uint32_t a, uint32_t b) {
  const uint32_t edge = store->edges.len;
  VEC_RESERVE(store->arena, store->edges, edge ? (size_t)edge + 2 : FIRST_CAPACITY);
  record(store, CHANGE_EDGE, a, b);
  store->edges.at[edge] = (Edge){b, edge};
  store->edges.at[edge + 1] = (Edge){a, edge + 1};
  store->edges.len += 2;
  splice_edges(store, &store->nodes.at[a], edge, 1);
  splice_edges(store, &store->nodes.at[b], edge + 1, 1);
}

static void merge(Locations *store, uint32_t kept, uint32_t joined) {
  if (joined == NIL_NODE ||
      (kept != NIL_NODE && store->nodes.at[kept].size < store->nodes.at[joined].size))
    swap(&kept, &joined);
  record(store, CHANGE_MERGE, kept, joined);
  Node *root = &store->nodes.at[kept], *child = &store->nodes.at[joined];
  if (root->owner == NO_OWNER || live_owner(store, joined) != NO_OWNER)
    root->owner = child->owner;
  child->parent = kept;
  root->size += child->size;
  swap(&root->next_alias, &child->next_alias);
  splice_edges(store, root, child->edge, child->degree);
}

bool locations_assume(Locations *store, const Pure *literal) {
  const Ends ends = ends_of(store, literal);
  const Standing standing = judge(store, literal->kind, ends);
  if (standing == STANDING_REFUTED)
    return false;
  // What owners imply lapses when they are released, so it is recorded even if it is known.
  if (literal->kind == PURE_NE || literal->kind == PURE_OUTSIDE) {
    add_edge(store, ends.a, ends.b);
  } else if (standing != STANDING_IMPLIED && literal->kind == PURE_EQ) {
    merge(store, ends.b, ends.a);
  } else if (standing != STANDING_IMPLIED) {
    record(store, CHANGE_OWNER, ends.a, 0);
    store->nodes.at[ends.a].owner = ends.b;
  }
  return true;
}

void locations_release(Locations *store, Region region) {
  const uint32_t node = node_of(store, region_key(region));
  if (store->nodes.at[node].released)
    return;
  record(store, CHANGE_RELEASE, node, 0);
  store->nodes.at[node].released = store->trail.len;
}

bool locations_released(const Locations *store, Region region, uint32_t mark) {
  const uint32_t node = keymap_find(&store->keys, region_key(region));
  return node != KEY_ABSENT && store->nodes.at[node].released &&
         store->nodes.at[node].released <= mark;
}

void locations_undo(Locations *store, uint32_t mark) {
  while (store->trail.len > mark) {
    const Change change = store->trail.at[--store->trail.len];
    Node *node = &store->nodes.at[change.node], *other = &store->nodes.at[change.other];
    node->owner = change.owner;
    if (change.kind == CHANGE_MERGE) {
      unsplice_edges(store, node, other->edge, other->degree);
      swap(&node->next_alias, &other->next_alias);
      node->size -= other->size;
      other->parent = change.other;
    } else if (change.kind == CHANGE_EDGE) {
      unsplice_edges(store, other, --store->edges.len, 1);
      unsplice_edges(store, node, --store->edges.len, 1);
    } else if (change.kind == CHANGE_RELEASE) {
      node->released = 0;
    }
  }
}

Var locations_class(const Locations *store, Var location) {
  const uint32_t node = keymap_find(&store->keys, location);
  return node == KEY_ABSENT ? location : store->nodes.at[root_of(store, node)].var;
}

Var locations_next_alias(const Locations *store, Var location) {
  const uint32_t node = keymap_find(&store->keys, location);
  return node == KEY_ABSENT ? location : store->nodes.at[store->nodes.at[node].next_alias].var;
}
