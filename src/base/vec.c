#include "base/vec.h"

void *vec_grow(Arena *arena, const void *at, uint32_t *cap, size_t wanted, size_t size) {
  size_t grown = *cap ? 2 * (size_t)*cap : size > 48 ? 1 : 4;
  if (grown < wanted)
    grown = wanted;
  if (grown > UINT32_MAX)
    budget_halt(arena->budget, HALT_MEMORY);
  char *moved = arena_alloc(arena, grown * size);
  const size_t kept = at ? *cap * size : 0;
  if (kept)
    memcpy(moved, at, kept);
  memset(moved + kept, 0, grown * size - kept);
  *cap = (uint32_t)grown;
  return moved;
}
