#include "analysis/pairs/relation.h"

enum {
  MOST_COMPARED = 256, // pairs that a new one is compared with, to keep only the weakest
  LEAST_INDEXED = 32,
  MOST_INDEXES = 8,
};

typedef struct Wanted {
  const Relation *relation;
  const Pair *pair;
  Mask key, nil;
} Wanted;

static bool is_wanted_pair(const void *key, uint32_t number) {
  const Wanted *wanted = key;
  return pair_equal(wanted->relation->pairs.at[number], wanted->pair);
}

static bool has_wanted_nils(const void *key, uint32_t number) {
  const Wanted *wanted = key;
  return (wanted->relation->pairs.at[number]->nil & wanted->key) == wanted->nil;
}

// Comparing is only a saving, and a small one among many pairs that all settle what is nil.
static bool is_redundant(Budget *budget, Relation *relation, const Pair *pair) {
  const uint32_t count = relation->pairs.len;
  if (count > MOST_COMPARED && !relation->unsettled)
    return false;
  const uint32_t compared = count < MOST_COMPARED ? count : MOST_COMPARED;
  budget_tick(budget, compared / 4);
  for (uint32_t i = 0; i < compared; i++)
    if (pair_implies(pair, relation->pairs.at[i]))
      return true;
  for (uint32_t i = 0; i < compared; i++)
    relation->pairs.at[i]->superseded |= pair_implies(relation->pairs.at[i], pair);
  return false;
}

Pair *relation_add(Arena *arena, Relation *relation, const Pair *pair, uint32_t arity,
                   uint32_t part_count) {
  budget_tick(arena->budget, 4);
  uint32_t *place = lookup_place(arena, &relation->known, pair_hash(pair), is_wanted_pair,
                                 &(Wanted){.relation = relation, .pair = pair});
  if (*place != LOOKUP_NONE || is_redundant(arena->budget, relation, pair))
    return NULL;
  Pair *copy = arena_alloc(arena, sizeof *copy + part_count * sizeof *copy->parts);
  *copy = *pair;
  copy->ties = arena_copy(arena, pair->ties, pair->tie_count * sizeof(Tie));
  VEC_PUSH(arena, relation->pairs, copy);
  *place = relation->pairs.len - 1;
  const Mask all = arity < PAIR_WIDTH ? ((Mask)1 << arity) - 1 : ~(Mask)0;
  relation->unsettled |= all & ~(pair->nil | pair->not_nil);
  return copy;
}

static uint32_t *chain_of(Arena *arena, const Relation *relation, PairIndex *index, Mask nil) {
  const Wanted wanted = {.relation = relation, .key = index->key, .nil = nil & index->key};
  budget_tick(arena->budget, 4);
  return lookup_place(arena, &index->heads, hash_mix(0, wanted.nil), has_wanted_nils, &wanted);
}

// An index on `key`, or once there are many, on as much of it as one of them covers. May be NULL.
static PairIndex *index_on(Arena *arena, Relation *relation, Mask key) {
  PairIndex *best = NULL;
  for (uint32_t i = 0; i < relation->indexes.len; i++) {
    PairIndex *index = relation->indexes.at[i];
    if (!(index->key & ~key) &&
        (!best || __builtin_popcountll(index->key) > __builtin_popcountll(best->key)))
      best = index;
  }
  if ((!best || best->key != key) && relation->indexes.len < MOST_INDEXES) {
    best = ARENA_NEW(arena, PairIndex);
    best->key = key;
    VEC_PUSH(arena, relation->indexes, best);
  }
  if (best && best->next.len < relation->visible)
    VEC_RESERVE(arena, best->next, relation->visible);
  while (best && best->next.len < relation->visible) {
    uint32_t *head = chain_of(arena, relation, best, relation->pairs.at[best->next.len]->nil);
    best->next.at[best->next.len] = *head;
    *head = best->next.len++;
  }
  return best;
}

Scan relation_scan(Arena *arena, Relation *relation, Mask nil, Mask not_nil) {
  const Mask key = (nil | not_nil) & ~relation->unsettled;
  PairIndex *index =
      relation->visible >= LEAST_INDEXED && key ? index_on(arena, relation, key) : NULL;
  return (Scan){relation, index, index ? *chain_of(arena, relation, index, nil) : 0, nil, not_nil};
}

uint32_t scan_next(Scan *scan, Budget *budget) {
  uint32_t found = LOOKUP_NONE, tried = 0;
  for (; found == LOOKUP_NONE && scan->next < scan->relation->visible; tried++) {
    const Pair *pair = scan->relation->pairs.at[scan->next];
    if (!(pair->nil & scan->not_nil) && !(pair->not_nil & scan->nil) && !pair->superseded)
      found = scan->next;
    scan->next = scan->index ? scan->index->next.at[scan->next] : scan->next + 1;
  }
  budget_tick(budget, 1 + tried / 8);
  return found;
}
