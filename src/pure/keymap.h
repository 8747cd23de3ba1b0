// Numbers the distinct keys 0, 1, 2, ... as they come. Unlike a Table it takes a word, not a
// string, and is quick enough to be asked for every variable of every question.
#ifndef LINNET_PURE_KEYMAP_H
#define LINNET_PURE_KEYMAP_H

#include "base/arena.h"

#define KEY_ABSENT UINT32_MAX

typedef struct KeySlot {
  uint32_t key;
  uint32_t successor; // the key's number plus 1; 0 in a free slot
} KeySlot;

// All zeros is an empty map.
typedef struct KeyMap {
  KeySlot *slots;
  uint32_t count, capacity;
} KeyMap;

static inline KeySlot *keymap_probe(const KeyMap *map, uint32_t key) {
  for (uint32_t i = (uint32_t)(key * 0x9e3779b97f4a7c15U >> 32);; i++) {
    KeySlot *slot = &map->slots[i & (map->capacity - 1)];
    if (slot->key == key || !slot->successor)
      return slot;
  }
}

// The key's number, or KEY_ABSENT.
static inline uint32_t keymap_find(const KeyMap *map, uint32_t key) {
  return map->count ? keymap_probe(map, key)->successor - 1 : KEY_ABSENT;
}

// Gives the next number to a key that is absent.
uint32_t keymap_add(Arena *arena, KeyMap *map, uint32_t key);

static inline uint32_t keymap_number(Arena *arena, KeyMap *map, uint32_t key) {
  const uint32_t number = keymap_find(map, key);
  return number != KEY_ABSENT ? number : keymap_add(arena, map, key);
}

#endif
