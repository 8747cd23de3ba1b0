#include "base/table.h"

typedef struct TableEntry {
  const void *key; // NULL in a free slot
  size_t length;
  uint32_t hash, value;
} TableEntry;

static uint32_t hash_bytes(const unsigned char *bytes, size_t length) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ bytes[i]) * 0x100000001b3U;
  return (uint32_t)(hash ^ hash >> 32);
}

static TableEntry *probe(const Table *table, const void *key, size_t length, uint32_t hash) {
  for (uint32_t i = hash;; i++) {
    TableEntry *entry = &table->entries[i & (table->capacity - 1)];
    if (!entry->key || (entry->hash == hash && entry->length == length &&
                        (length == 0 || memcmp(entry->key, key, length) == 0)))
      return entry;
  }
}

static void grow(Table *table) {
  const Table old = *table;
  const uint32_t capacity = old.capacity ? 2 * old.capacity : 16;
  table->entries = ARENA_ARRAY(table->arena, TableEntry, capacity);
  table->capacity = capacity;
  for (uint32_t i = 0; i < old.capacity; i++) {
    const TableEntry *entry = &old.entries[i];
    if (entry->key)
      *probe(table, entry->key, entry->length, entry->hash) = *entry;
  }
}

uint32_t *table_find(const Table *table, const void *key, size_t length) {
  if (!table->count)
    return NULL;
  TableEntry *entry = probe(table, key, length, hash_bytes(key, length));
  return entry->key ? &entry->value : NULL;
}

uint32_t *table_insert(Table *table, const void *key, size_t length) {
  if (2 * table->count >= table->capacity)
    grow(table);
  const uint32_t hash = hash_bytes(key, length);
  TableEntry *entry = probe(table, key, length, hash);
  if (!entry->key) {
    *entry = (TableEntry){arena_copy(table->arena, key, length), length, hash, 0};
    table->count++;
  }
  return &entry->value;
}
