// Unfolds a symbolic heap completely, in one way after another.
//
// A *shape* is such an unfolding. Its cells have the addresses 1, 2, ..., and all other values are
// unknowns under the constraints of the cases, so one shape stands for many models.
#ifndef LINNET_FINDER_SKELETON_H
#define LINNET_FINDER_SKELETON_H

#include "base/random.h"
#include "model/environment.h"
#include "model/traits.h"

// How a call that wishes to grow by n shares n - 1 among the calls of its case.
typedef enum Spread {
  SPREAD_ALL,    // each gets it: full trees
  SPREAD_ONE,    // one gets it, and the others stay least: long chains
  SPREAD_RANDOM, // one gets it, and the others a little
} Spread;

// Which shapes come first, and which come at all.
typedef struct Plan {
  const Heap *heap; // the traits are prepared for it
  const Scope *scope;
  const Query *query; // if not NULL, the variables that its right side binds get no unknown
  const Pure *extra;  // if not NULL, is required too
  uint64_t deadline;  // in ticks
  uint32_t most_weight, most_steps;
  uint32_t slack;         // by how much a call may grow beyond its wish
  uint32_t wish;          // by how many cases each call of the heap would like to grow,
  const uint32_t *wishes; // unless this is not NULL, and says it by atom
  Spread spread;
  Random *random; // if not NULL, picks among cases and calls
  // If not NULL, counts the dead ends below each atom of the heap. Troublesome calls go first.
  uint32_t *conflicts;
  // If not NULL, its choices come first, except those of the steps from `skip_low` to `skip_high`.
  const Unfolding *guide;
  uint32_t skip_low, skip_high;
  // If not NULL, may veto a call.
  bool (*admits)(void *context, Bindings *bindings, const Atom *call, const Term *frame);
  void *context;
} Plan;

// A call, and the case that it was given.
typedef struct Branch {
  const Atom *call;
  const Term *frame; // the caller's
  const Term *own;   // that of its case
  const Forbidden *forbidden;
  struct Branch *next;
  struct Branch *parts; // one for each call of the case
  uint32_t choice;
  int32_t wish;
  uint32_t guide;  // one more than its step in the plan's guide, or 0
  uint32_t origin; // the atom of the plan's heap that it comes from
} Branch;

typedef struct ShapeCell {
  const Atom *atom;
  const Term *frame;
  const struct ShapeCell *older;
} ShapeCell;

typedef struct ShapeSize {
  const ShapeCell *newest;
  uint32_t cells, steps;
  uint32_t weight; // with the least weight of the calls that are pending
} ShapeSize;

typedef struct Shapes {
  const Traits *traits;
  const Plan *plan;
  Bindings bindings;
  Branch root; // the plan's heap; `own` is the stack
  ShapeSize size;
  Branch *pending;
  VEC(struct Fork) forks;
  uint32_t dead_ends;
  uint32_t next_weight; // the least that `most_weight` has ruled out, or ENDLESS
  bool started;
  bool has_arbitrary_integers; // in the last instance, some were chosen only to be distinct
  bool cut_short;              // some shapes were lost to another limit of the plan
} Shapes;

// Neither the plan nor `shapes` may move afterwards.
void shapes_begin(Shapes *shapes, Arena *arena, const Traits *traits, const Plan *plan);

// Moves to the next shape. Meanwhile the caller may add to the bindings. Constraints that wait may
// yet be contradictory.
bool shapes_next(Shapes *shapes);

#endif
