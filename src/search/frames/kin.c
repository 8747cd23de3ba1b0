#include "search/frames/kin.h"

#include "search/frames/limits.h"

// What a heap reaches through calls.
typedef struct Reached {
  bool *records, *predicates;
} Reached;

static Reached reached_from(Arena *arena, const Definitions *definitions, const Heap *heap) {
  const Reached reached = {ARENA_ARRAY(arena, bool, definitions->records.len),
                           ARENA_ARRAY(arena, bool, definitions->predicates.len)};
  VEC(const Heap *) pending = {0};
  VEC_PUSH(arena, pending, heap);
  while (pending.len > 0) {
    const Heap *next = pending.at[--pending.len];
    budget_tick(arena->budget, next->atom_count);
    for (const Atom *atom = next->atoms; atom < next->atoms + next->atom_count; atom++) {
      bool *seen = &(atom->is_cell ? reached.records : reached.predicates)[atom->symbol];
      const Predicate *callee =
          atom->is_cell || *seen ? NULL : &definitions->predicates.at[atom->symbol];
      for (uint32_t i = 0; callee && i < callee->case_count; i++)
        VEC_PUSH(arena, pending, &callee->cases[i]);
      *seen = true;
    }
  }
  return reached;
}

// Whether it has some atom that was reached, and no cell of another record.
static bool is_kindred(const Predicate *predicate, const Reached *reached) {
  bool some = false;
  for (const Heap *body = predicate->cases; body < predicate->cases + predicate->case_count; body++)
    for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++) {
      if (atom->is_cell && !reached->records[atom->symbol])
        return false;
      some |= atom->is_cell || reached->predicates[atom->symbol];
    }
  return some;
}

// By how many parameters, of any sort but locations, the two differ.
static uint32_t distance(const Predicate *a, const Predicate *b) {
  int32_t surplus[SORT_COUNT] = {0};
  for (uint32_t i = 1; i <= a->arity; i++)
    surplus[a->scope.variables[i].sort]++;
  for (uint32_t i = 1; i <= b->arity; i++)
    surplus[b->scope.variables[i].sort]--;
  uint32_t sum = 0;
  for (int sort = 0; sort < SORT_COUNT; sort++)
    sum += sort == SORT_LOC ? 0 : (uint32_t)(surplus[sort] < 0 ? -surplus[sort] : surplus[sort]);
  return sum;
}

IndexVec kindred_predicates(Arena *arena, const Definitions *definitions, const Heap *heap) {
  const Predicate *all = definitions->predicates.at;
  bool *listed = ARENA_ARRAY(arena, bool, definitions->predicates.len);
  IndexVec kin = {0};
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++)
    if (!atom->is_cell && !listed[atom->symbol] && all[atom->symbol].name) {
      listed[atom->symbol] = true;
      VEC_PUSH(arena, kin, atom->symbol);
    }
  const uint32_t called = kin.len;
  const Reached reached = reached_from(arena, definitions, heap);
  budget_tick(arena->budget, definitions->predicates.len);
  for (uint32_t symbol = 0; called > 0 && symbol < definitions->predicates.len; symbol++) {
    if (listed[symbol] || !all[symbol].name || !is_kindred(&all[symbol], &reached))
      continue;
    VEC_PUSH(arena, kin, symbol);
    const Predicate *model = &all[kin.at[0]];
    for (uint32_t i = kin.len - 1;
         i > called && distance(&all[symbol], model) < distance(&all[kin.at[i - 1]], model); i--) {
      kin.at[i] = kin.at[i - 1];
      kin.at[i - 1] = symbol;
    }
    kin.len -= kin.len > called + MOST_KINDRED_PREDICATES;
  }
  return kin;
}
