// Sorts the numbers from 0 up into groups that grow by joining.
#ifndef LINNET_SEARCH_PARTS_PARTITION_H
#define LINNET_SEARCH_PARTS_PARTITION_H

#include "base/arena.h"

typedef struct Partition {
  uint32_t *parents;
} Partition;

// Each number starts in a group of its own.
static inline Partition partition_new(Arena *arena, uint32_t count) {
  const Partition partition = {ARENA_ARRAY(arena, uint32_t, count)};
  for (uint32_t i = 0; i < count; i++)
    partition.parents[i] = i;
  return partition;
}

// The least number of the group.
static inline uint32_t partition_group(Partition partition, uint32_t member) {
  uint32_t *parents = partition.parents;
  while (parents[member] != member)
    member = parents[member] = parents[parents[member]];
  return member;
}

static inline void partition_join(Partition partition, uint32_t a, uint32_t b) {
  a = partition_group(partition, a);
  b = partition_group(partition, b);
  partition.parents[a > b ? a : b] = a > b ? b : a;
}

#endif
