// A small seeded generator (SplitMix64), so that sampling is the same on every run.
#ifndef LINNET_BASE_RANDOM_H
#define LINNET_BASE_RANDOM_H

#include <stdint.h>

typedef struct Random {
  uint64_t state;
} Random;

// A number from 0 to bound - 1.
static inline uint32_t random_below(Random *random, uint32_t bound) {
  uint64_t z = random->state += 0x9e3779b97f4a7c15U;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9U;
  z = (z ^ z >> 27) * 0x94d049bb133111ebU;
  return (uint32_t)(((z ^ z >> 31) >> 32) * bound >> 32);
}

#endif
