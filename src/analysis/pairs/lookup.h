// A hash table of numbers that stand for keys which the user stores. Unlike base/table.h it copies
// no key, which matters when there are millions.
#ifndef LINNET_ANALYSIS_PAIRS_LOOKUP_H
#define LINNET_ANALYSIS_PAIRS_LOOKUP_H

#include "base/arena.h"

#define LOOKUP_NONE UINT32_MAX

typedef struct LookupSlot {
  uint32_t hash, number;
} LookupSlot;

// All zeros is an empty table.
typedef struct Lookup {
  LookupSlot *slots;
  uint32_t count, capacity;
} Lookup;

static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 32;
}

void lookup_grow(Arena *arena, Lookup *lookup);

// The number for which `matches` holds, or else a place that holds LOOKUP_NONE and may be assigned.
// The pointer lasts until the next call.
static inline uint32_t *lookup_place(Arena *arena, Lookup *lookup, uint64_t full_hash,
                                     bool (*matches)(const void *key, uint32_t number),
                                     const void *key) {
  if (lookup->count >= lookup->capacity / 4 * 3)
    lookup_grow(arena, lookup);
  const uint32_t hash = (uint32_t)hash_mix(full_hash, 0);
  for (uint32_t i = hash;; i++) {
    LookupSlot *slot = &lookup->slots[i & (lookup->capacity - 1)];
    if (slot->number == LOOKUP_NONE) {
      slot->hash = hash;
      lookup->count++;
      return &slot->number;
    }
    if (slot->hash == hash && matches(key, slot->number))
      return &slot->number;
  }
}

#endif
