// What names stand for. Names leave in the reverse order of their coming, and a later one shadows
// an earlier, which suits both binders and SMT-LIB's pop.
#ifndef LINNET_SYNTAX_NAMES_H
#define LINNET_SYNTAX_NAMES_H

#include "base/vec.h"

// A piece of text that is not terminated.
typedef struct Name {
  const char *text;
  uint32_t length;
} Name;

static inline bool name_equal(Name a, Name b) {
  return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}
static inline Name name_of(const char *string) {
  return (Name){string, (uint32_t)strlen(string)};
}
static inline bool name_is(Name name, const char *string) {
  return name_equal(name, name_of(string));
}
static inline const char *name_string(Arena *arena, Name name) {
  return arena_string(arena, name.text, name.length);
}

typedef struct NameEntry {
  const char *text;
  void *meaning;
  uint32_t length, hash;
  uint32_t next; // 1 + the index of the entry before it in its bucket, or 0
} NameEntry;

// `(Names){.arena = arena}` holds no name.
typedef struct Names {
  Arena *arena;
  VEC(NameEntry) entries;
  uint32_t *buckets;
  uint32_t bucket_count;
} Names;

// The latest entry of the name, or NULL.
const NameEntry *names_entry(const Names *names, Name name);
static inline void *names_find(const Names *names, Name name) {
  const NameEntry *entry = names_entry(names, name);
  return entry ? entry->meaning : NULL;
}
// The name is not copied.
void names_add(Names *names, Name name, void *meaning);
// Keeps the first `count` entries.
void names_truncate(Names *names, uint32_t count);

#endif
