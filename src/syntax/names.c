#include "syntax/names.h"

static uint32_t hash_name(Name name) {
  uint32_t hash = 2166136261U;
  for (uint32_t i = 0; i < name.length; i++)
    hash = (hash ^ (unsigned char)name.text[i]) * 16777619U;
  return hash ^ hash >> 15;
}

static uint32_t *bucket(const Names *names, uint32_t hash) {
  return &names->buckets[hash & (names->bucket_count - 1)];
}

static void link_entry(Names *names, uint32_t index) {
  NameEntry *entry = &names->entries.at[index];
  uint32_t *head = bucket(names, entry->hash);
  entry->next = *head;
  *head = index + 1;
}

const NameEntry *names_entry(const Names *names, Name name) {
  if (!names->entries.len)
    return NULL;
  const uint32_t hash = hash_name(name);
  for (uint32_t next = *bucket(names, hash); next;) {
    const NameEntry *entry = &names->entries.at[next - 1];
    if (entry->hash == hash && name_equal((Name){entry->text, entry->length}, name))
      return entry;
    next = entry->next;
  }
  return NULL;
}

void names_add(Names *names, Name name, void *meaning) {
  if (names->entries.len == names->bucket_count) {
    const uint32_t count = names->bucket_count ? 4 * names->bucket_count : 8;
    VEC_RESERVE(names->arena, names->entries, count);
    names->buckets = ARENA_ARRAY(names->arena, uint32_t, count);
    names->bucket_count = count;
    for (uint32_t i = 0; i < names->entries.len; i++)
      link_entry(names, i);
  }
  names->entries.at[names->entries.len] =
      (NameEntry){name.text, meaning, name.length, hash_name(name), 0};
  link_entry(names, names->entries.len++);
}

void names_truncate(Names *names, uint32_t count) {
  while (names->entries.len > count) {
    const NameEntry *entry = &names->entries.at[--names->entries.len];
    *bucket(names, entry->hash) = entry->next;
  }
}
