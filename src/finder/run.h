// One run of the finder: what its strategies share, and how they try a skeleton.
#ifndef LINNET_FINDER_RUN_H
#define LINNET_FINDER_RUN_H

#include "finder/instance.h"

#define FROM_HINT UINT32_MAX

// A heap whose models are candidates.
typedef struct Source {
  const Heap *heap;
  const Scope *scope;
  uint32_t left;       // its index on the query's left side, or FROM_HINT
  uint32_t *conflicts; // as in Plan
  uint32_t dead_ends;  // in the probes so far
  bool exhausted;      // all its models satisfy the right side
  bool out_of_reach;   // its arithmetic seems to ask for more cells than the effort can build
  bool has_skeleton;   // some plan has led to a model of it
} Source;

// The best counter-model so far.
typedef struct Finding {
  const Refutation *refutation;
  Source *source;
  Unfolding unfolding; // kept only for shrinking
  uint32_t weight;
  bool has_arbitrary_integers; // as in Skeletons
  bool is_least;               // its source has no lighter one
} Finding;

typedef struct Run {
  Arena *results, *scratch;
  Budget *budget;
  Oracle *oracle;
  Traits *traits;
  const Traits *right_traits; // of definitions that suit the checker, and mean the same
  const Query *query;
  uint64_t deadline;
  bool for_show;
  Taste taste;
  Finding best;
} Run;

// The tick at which an allowance that starts now ends, or the run's deadline if that is sooner.
uint64_t run_deadline(const Run *run, uint64_t allowance);

static inline bool run_is_over(const Run *run) {
  return run->best.refutation || run->budget->ticks > run->deadline;
}

// A plan for the least skeleton of the source.
Plan run_plan(const Run *run, const Source *source, uint64_t allowance);

// Tries the plan's first skeleton that has a model, with up to `flips` changes to that model.
// These return whether they set `best`.
bool run_probe(Run *run, Source *source, const Plan *plan, uint32_t flips);

// Tries the source's skeletons up to a weight, lightest first, for as long as the allowance lasts.
bool run_enumerate(Run *run, Source *source, uint32_t most_weight, uint64_t allowance,
                   uint64_t allowance_per_skeleton);

// Replaces `best` by smaller counter-models, for as long as the allowance lasts.
void run_shrink(Run *run, Source *sources, uint32_t count, uint64_t allowance);

#endif
