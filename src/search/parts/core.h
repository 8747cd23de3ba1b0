// The core of a query: what remains without its bystanders. Those are atoms that every heap of both
// sides has, and that no chain of shared variables ties to anything else. A proof of the core gives
// one of the query, so bystanders cost neither the finder nor search anything.
#ifndef LINNET_SEARCH_PARTS_CORE_H
#define LINNET_SEARCH_PARTS_CORE_H

#include "kernel/theorem.h"

typedef struct Core {
  const Query *whole;
  Query query;          // with the same scope, parts and disjuncts
  const bool *is_aside; // by variable index: it belongs to the bystanders
  Heap bystanders;      // with the facts about them
} Core;

// NULL if there are too few bystanders to matter, or nothing but them, or the right side is open.
const Core *core_of(Arena *arena, const Query *query);

// A derivation of a part of the whole query, from the theorem of that part of the core.
const Derivation *core_lift(Arena *arena, const Core *core, uint32_t part, const Theorem *theorem);

#endif
