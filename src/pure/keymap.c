#include "pure/keymap.h"

enum { FIRST_CAPACITY = 32 };

uint32_t keymap_add(Arena *arena, KeyMap *map, uint32_t key) {
  if (2 * map->count >= map->capacity) {
    const uint32_t capacity = map->capacity ? 2 * map->capacity : FIRST_CAPACITY;
    const KeyMap grown = {ARENA_ARRAY(arena, KeySlot, capacity), map->count, capacity};
    for (uint32_t i = 0; i < map->capacity; i++)
      if (map->slots[i].successor)
        *keymap_probe(&grown, map->slots[i].key) = map->slots[i];
    *map = grown;
  }
  *keymap_probe(map, key) = (KeySlot){key, map->count + 1};
  return map->count++;
}
