// Bump allocation with stack-like release. Allocation never returns NULL: it halts the budget.
#ifndef LINNET_BASE_ARENA_H
#define LINNET_BASE_ARENA_H

#include "base/budget.h"

#include <string.h>

typedef struct Chunk Chunk;

// `(Arena){.budget = budget}` is an empty arena.
typedef struct Arena {
  Budget *budget;
  Chunk *chunk;
  char *at;
  size_t room;
  struct Child *children;
} Arena;

typedef struct ArenaMark {
  Chunk *chunk;
  char *at;
  size_t room;
  struct Child *children;
} ArenaMark;

void *arena_alloc_slowly(Arena *arena, size_t size);

// Uninitialised memory, aligned to 8 bytes. A size of 0 gives a pointer that is not NULL.
static inline void *arena_alloc(Arena *arena, size_t size) {
  if (size >= arena->room)
    return arena_alloc_slowly(arena, size);
  size = (size + 7) & ~(size_t)7;
  void *memory = arena->at;
  arena->at += size;
  arena->room -= size;
  return memory;
}

static inline void *arena_zeroed(Arena *arena, size_t size) {
  return memset(arena_alloc(arena, size), 0, size);
}

#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_zeroed(arena, sizeof(Type) * (count)))
#define ARENA_NEW(arena, Type) ARENA_ARRAY(arena, Type, 1)

void *arena_copy(Arena *arena, const void *memory, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);

// An arena that is freed when the parent is released past this point, so a halt cannot leak it.
Arena *arena_child(Arena *parent);

static inline ArenaMark arena_mark(const Arena *arena) {
  return (ArenaMark){arena->chunk, arena->at, arena->room, arena->children};
}

// Frees all that was allocated since the mark.
void arena_release(Arena *arena, ArenaMark mark);

// Frees everything; the arena is empty and usable again.
void arena_clear(Arena *arena);

// The bytes that the arena and its children hold.
size_t arena_size(const Arena *arena);

// Returns the budget's spare chunks to the system. Call it last, when closing a session.
void arena_drop_spares(Budget *budget);

#endif
