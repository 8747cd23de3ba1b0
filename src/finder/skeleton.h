// Unfolds a symbolic heap completely, in one way after another.
//
// A *skeleton* is such an unfolding. Its cells have the locations 1, 2, ..., its collections are
// lists of elements, and all other values are unknowns under the constraints of the cases. So one
// skeleton stands for many models. A collection that no call builds is unfolded last, as if by the
// definition `c(A) := A=[] \/ (exists e,B. A=[e]+B & c(B))`.
//
// The measures take their samples from here too. Synthesis has unfoldings of its own, as it needs
// formulas over the heap's variables, with some calls left folded; these have only bindings, which
// is what lets them run to a million cells.
#ifndef LINNET_FINDER_SKELETON_H
#define LINNET_FINDER_SKELETON_H

#include "base/random.h"
#include "model/environment.h"
#include "model/traits.h"

// How a call that is to grow by n shares n - 1 among the calls of its case.
typedef enum Spread {
  SPREAD_ALL,    // each gets it: full trees
  SPREAD_ONE,    // one gets it, and the others stay least: long chains
  SPREAD_RANDOM, // one gets it, and the others a little
} Spread;

// Which skeletons come first, and which come at all.
typedef struct Plan {
  const Heap *heap; // the traits are prepared for it
  const Scope *scope;
  const Query *query; // if not NULL, a variable that only its right side binds, or a collection
                      // that neither that side nor the heap mentions, gets no unknown
  bool is_hint;       // the heap is no part of the query, and may use any variable
  const Pure *extra;  // if not NULL, is required too
  uint64_t deadline;  // in ticks
  uint32_t most_weight, most_steps;
  uint32_t slack;          // by how much a call may grow beyond its target
  uint32_t target;         // by how many cases each call of the heap would like to grow,
  const uint32_t *targets; // unless this is not NULL, and says it by atom
  Spread spread;
  Random *random; // if not NULL, picks among cases and calls
  // If not NULL, counts the dead ends below each atom of the heap. Troublesome calls go first.
  uint32_t *conflicts;
  // If not NULL, its choices come first, except those of the steps from `skip_low` to `skip_high`.
  const Unfolding *guide;
  uint32_t skip_low, skip_high;
  // If not NULL, may veto a call.
  bool (*admits)(void *context, Bindings *bindings, const Atom *call, const Term *environment);
  void *context;
} Plan;

// A call or a collection, and the case that it was given.
typedef struct Expansion {
  const Atom *call; // NULL for a collection, and for the heap itself
  Var collection;
  const Term *environment; // the caller's
  const Term *own;         // that of its case
  const Forbidden *forbidden;
  struct Expansion *next;
  struct Expansion *parts; // one for each call of the case
  uint32_t choice;
  int32_t target;
  uint32_t guide;  // one more than its step in the plan's guide, or 0
  uint32_t origin; // the atom of the plan's heap that it comes from
} Expansion;

typedef struct SkeletonCell {
  const Atom *atom;
  const Term *environment;
  const struct SkeletonCell *older;
} SkeletonCell;

typedef struct SkeletonSize {
  const SkeletonCell *newest;
  uint32_t cells, integer_cells, steps;
  uint32_t weight; // with the least weight of the calls that are pending
} SkeletonSize;

typedef struct Skeletons {
  const Traits *traits;
  const Plan *plan;
  Bindings bindings;
  Expansion root; // the plan's heap; `own` is the stack
  SkeletonSize size;
  Expansion *pending;
  VEC(struct Fork) forks;
  uint32_t dead_ends;
  uint32_t next_weight; // the least that `most_weight` has ruled out, or ENDLESS
  bool started;
  bool has_arbitrary_integers; // in the last instance, some were chosen only to be distinct
  bool cut_short;              // some skeletons were lost to another limit of the plan
} Skeletons;

// Neither the plan nor `skeletons` may move afterwards.
void skeletons_begin(Skeletons *skeletons, Arena *arena, const Traits *traits, const Plan *plan);

// Moves to the next skeleton. Meanwhile the caller may add to the bindings. Constraints that wait
// may yet be contradictory.
bool skeletons_next(Skeletons *skeletons);

#endif
