#include "base/arena.h"

#include <stdlib.h>

enum { CHUNK_SIZE = 2048 };

struct Chunk {
  Chunk *previous;
  size_t size; // with this header
};

typedef struct Child {
  Arena arena;
  struct Child *previous;
} Child;

static Chunk *obtain_chunk(Budget *budget, size_t size) {
  Chunk *chunk = budget->spare;
  if (size == CHUNK_SIZE && chunk) {
    budget->spare = chunk->previous;
    return chunk;
  }
  if (budget->memory_limit && budget->memory_used + size > budget->memory_limit) {
    arena_drop_spares(budget);
    if (budget->memory_used + size > budget->memory_limit)
      budget_halt(budget, HALT_MEMORY);
  }
  const bool sabotaged = budget->allocations_until_failure && !--budget->allocations_until_failure;
  chunk = sabotaged ? NULL : malloc(size);
  if (!chunk)
    budget_halt(budget, HALT_MEMORY);
  budget->memory_used += size;
  chunk->size = size;
  return chunk;
}

static void free_chunk(Budget *budget, Chunk *chunk) {
  budget->memory_used -= chunk->size;
  free(chunk);
}

static void return_chunk(Budget *budget, Chunk *chunk) {
#ifndef __SANITIZE_ADDRESS__ // reuse would hide a use after release from the sanitizer
  if (chunk->size == CHUNK_SIZE) {
    chunk->previous = budget->spare;
    budget->spare = chunk;
    return;
  }
#endif
  free_chunk(budget, chunk);
}

void *arena_alloc_slowly(Arena *arena, size_t size) {
  if (size > SIZE_MAX / 4)
    budget_halt(arena->budget, HALT_MEMORY);
  size = (size + 7) & ~(size_t)7;
  const size_t needed = size + sizeof(Chunk);
  Chunk *chunk = obtain_chunk(arena->budget, needed > CHUNK_SIZE ? needed : CHUNK_SIZE);
  chunk->previous = arena->chunk;
  arena->chunk = chunk;
  arena->at = (char *)chunk + needed;
  arena->room = chunk->size - needed;
  return chunk + 1;
}

void *arena_copy(Arena *arena, const void *memory, size_t size) {
  void *copy = arena_alloc(arena, size);
  return size ? memcpy(copy, memory, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
  char *copy = arena_alloc(arena, length + 1);
  if (length)
    memcpy(copy, text, length);
  copy[length] = '\0';
  return copy;
}

Arena *arena_child(Arena *parent) {
  Child *child = ARENA_NEW(parent, Child);
  child->arena.budget = parent->budget;
  child->previous = parent->children;
  parent->children = child;
  return &child->arena;
}

void arena_release(Arena *arena, ArenaMark mark) {
  for (; arena->children != mark.children; arena->children = arena->children->previous)
    arena_clear(&arena->children->arena);
  while (arena->chunk != mark.chunk) {
    Chunk *chunk = arena->chunk;
    arena->chunk = chunk->previous;
    return_chunk(arena->budget, chunk);
  }
  arena->at = mark.at;
  arena->room = mark.room;
}

void arena_clear(Arena *arena) {
  arena_release(arena, (ArenaMark){0});
}

size_t arena_size(const Arena *arena) {
  size_t size = 0;
  for (const Chunk *chunk = arena->chunk; chunk; chunk = chunk->previous)
    size += chunk->size;
  for (const Child *child = arena->children; child; child = child->previous)
    size += arena_size(&child->arena);
  return size;
}

void arena_drop_spares(Budget *budget) {
  while (budget->spare) {
    Chunk *chunk = budget->spare;
    budget->spare = chunk->previous;
    free_chunk(budget, chunk);
  }
}
