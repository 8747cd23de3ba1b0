// Rewrites a problem so that only its meaning stays the same.
#ifndef LINNET_TESTS_SUPPORT_SCRAMBLE_H
#define LINNET_TESTS_SUPPORT_SCRAMBLE_H

#include "base/random.h"
#include "logic/heap.h"

typedef struct Scrambled {
  const char *definitions, *query; // as `.sb` text; the query has no keyword or semicolon
} Scrambled;

// Renames everything, and shuffles definitions, parameters, fields, cases, atoms and conjuncts.
// Both sides also gain that many bystanders: atoms like those of the left side, on new variables.
Scrambled scramble(Arena *arena, const Definitions *definitions, const Query *query,
                   uint32_t bystanders, Random *random);

#endif
