// Checks of scope, sort and arity on all that enters the kernel. They rule out captured variables.
#ifndef LINNET_KERNEL_WELLFORMED_H
#define LINNET_KERNEL_WELLFORMED_H

#include "logic/heap.h"

// What a term or formula may mention, beside the nils. A NULL `region` allows no region.
typedef struct Vocabulary {
  bool (*variable)(const void *context, Var var);
  bool (*region)(const void *context, Region region);
  const void *context;
} Vocabulary;

bool term_is_well_formed(Term term, Sort sort, const Vocabulary *vocabulary);
bool pure_is_well_formed(const Pure *pure, const Vocabulary *vocabulary);

// The arena is left as it was.
bool predicate_is_well_formed(Arena *arena, const Definitions *definitions,
                              const Predicate *predicate);
bool entailment_is_well_formed(Arena *arena, const Definitions *definitions,
                               const Entailment *entailment);

#endif
