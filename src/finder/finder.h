// The search for counter-models.
#ifndef LINNET_FINDER_FINDER_H
#define LINNET_FINDER_FINDER_H

#include "model/model.h"

// What the finder has worked out about the definitions. It follows them as they grow, and must be
// dropped when one is removed.
typedef struct Finder Finder;

Finder *finder_new(Arena *arena, const Definitions *definitions, Oracle *oracle);

typedef struct FinderTask {
  const Query *query;
  uint64_t effort; // in ticks; checking and shrinking what it finds come on top
  // If not NULL, where to look: a heap that implies the left side, such as the antecedent of a
  // failed proof branch. Its scope extends the query's, and it binds nothing.
  const Heap *hint;
  const Scope *hint_scope;
  bool shrink; // make the model small enough to show; pruning has no need of that
} FinderTask;

// NULL when the effort found nothing, and then the arena is left as it was. It stops early once it
// has tried all that there is. Z3 is asked only about a hint, or when the effort runs to millions
// of ticks.
// A NULL finder finds nothing, which lets tests put false goals before the kernel.
const Refutation *finder_refute(Finder *finder, Arena *arena, const FinderTask *task);

// From a counter-model of a query's core to one of the whole query, which has the same scope and
// also the atoms and facts of `bystanders`. Those share no variable with the core. NULL, with the
// arena left as it was, if they have no model that the effort finds or the result refutes nothing.
const Refutation *finder_extend(Finder *finder, Arena *arena, const Query *whole,
                                const Refutation *core, const Heap *bystanders, uint64_t effort);

#endif
