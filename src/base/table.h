// A hash table from byte strings to numbers, for interning names and remembering keys.
#ifndef LINNET_BASE_TABLE_H
#define LINNET_BASE_TABLE_H

#include "base/arena.h"

// `(Table){.arena = arena}` is an empty table.
typedef struct Table {
  Arena *arena;
  struct TableEntry *entries;
  uint32_t count, capacity;
} Table;

// The value under the key, or NULL. The pointer lasts until the next insertion.
uint32_t *table_find(const Table *table, const void *key, size_t length);

// The same, but a missing key is copied and inserted with the value 0.
uint32_t *table_insert(Table *table, const void *key, size_t length);

#endif
