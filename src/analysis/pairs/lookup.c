#include "analysis/pairs/lookup.h"

void lookup_grow(Arena *arena, Lookup *lookup) {
  // The count includes places that were handed out and never assigned.
  uint32_t count = 0;
  budget_tick(arena->budget, lookup->capacity / 4);
  for (uint32_t i = 0; i < lookup->capacity; i++)
    count += lookup->slots[i].number != LOOKUP_NONE;
  lookup->count = count;
  if (count < lookup->capacity / 2)
    return;
  if (lookup->capacity > UINT32_MAX / 2)
    budget_halt(arena->budget, HALT_MEMORY);
  const uint32_t capacity = lookup->capacity ? 2 * lookup->capacity : 16;
  LookupSlot *slots = arena_alloc(arena, capacity * sizeof *slots);
  memset(slots, 0xff, capacity * sizeof *slots);
  for (const LookupSlot *old = lookup->slots; count > 0; old++) {
    if (old->number == LOOKUP_NONE)
      continue;
    uint32_t i = old->hash;
    while (slots[i & (capacity - 1)].number != LOOKUP_NONE)
      i++;
    slots[i & (capacity - 1)] = *old;
    count--;
  }
  lookup->slots = slots;
  lookup->capacity = capacity;
}
