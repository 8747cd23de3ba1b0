// Makes a counter-model smaller: by enumeration where that is cheap, else by cutting its unfolding.
#include "finder/limits.h"
#include "finder/run.h"
#include "model/evaluate.h"

static const Heap *heap_of_step(const Run *run, uint32_t step) {
  const Unfolding *unfolding = &run->best.unfolding;
  const UnfoldingStep *at = &unfolding->steps[step];
  if (step + 1 == unfolding->step_count)
    return run->best.source->heap;
  return &run->traits->definitions->predicates.at[at->predicate].cases[at->choice];
}

static uint32_t count_calls(const Heap *heap) {
  uint32_t calls = 0;
  for (uint32_t i = 0; i < heap->atom_count; i++)
    calls += !heap->atoms[i].is_cell;
  return calls;
}

// The lowest of the steps that belong to a step: that of its last call's last call, and so on.
static uint32_t lowest_part(const Run *run, uint32_t step) {
  for (;;) {
    budget_tick(run->budget, 1);
    const uint32_t calls = count_calls(heap_of_step(run, step));
    if (calls == 0)
      return step;
    step = run->best.unfolding.steps[step].parts[calls - 1];
  }
}

// Follows the best unfolding, but makes the steps from `low` to `high` as small as they can be.
static bool try_without(Run *run, uint32_t low, uint32_t high, uint32_t most_weight) {
  const Unfolding guide = run->best.unfolding;
  Source *source = run->best.source;
  Plan plan =
      run_plan(run, source,
               SHRINKING_TICKS_PER_STEP * ((uint64_t)guide.step_count + source->heap->atom_count));
  plan.guide = &guide;
  plan.skip_low = low;
  plan.skip_high = high;
  plan.most_weight = most_weight;
  return run_probe(run, source, &plan, SHRINKING_FLIPS);
}

static bool is_lightest_case(const Run *run, uint32_t step) {
  const UnfoldingStep *at = &run->best.unfolding.steps[step];
  const PredicateTraits *traits = run->traits->predicates.at[at->predicate];
  return traits->cases[at->choice].least_weight == traits->any.least_weight;
}

// Cuts the heap's calls by halves, then by quarters, and so on: a fault needs few of many calls.
static void cut_groups(Run *run) {
  const uint32_t calls = count_calls(run->best.source->heap);
  for (uint32_t width = (calls + 1) / 2; width > 1; width = (width + 1) / 2)
    for (uint32_t first = 0; first < calls && run->budget->ticks < run->deadline; first += width) {
      const Unfolding *unfolding = &run->best.unfolding;
      if (!unfolding->step_count)
        return;
      const uint32_t *parts = unfolding->steps[unfolding->step_count - 1].parts;
      const uint32_t end = first + width < calls ? first + width : calls;
      uint32_t grown = first;
      while (grown < end && is_lightest_case(run, parts[grown]))
        grown++;
      if (grown < end)
        try_without(run, lowest_part(run, parts[end - 1]), parts[grown], run->best.weight - 1);
    }
}

// Positions count steps from the root, in the order of unfolding, so a cut leaves those before it
// alone. Where the whole of a call cannot go, bisection finds how much of it must stay.
static void cut_steps(Run *run) {
  for (uint32_t position = 1;
       position < run->best.unfolding.step_count && run->budget->ticks < run->deadline;
       position++) {
    uint32_t step = run->best.unfolding.step_count - 1 - position;
    if (is_lightest_case(run, step))
      continue;
    for (uint32_t keep = 0, most = step - lowest_part(run, step); keep < most;) {
      const uint32_t middle = keep == 0 ? 0 : keep + (most - keep) / 2;
      const uint32_t low = lowest_part(run, step);
      if (step - low >= middle && try_without(run, low, step - middle, run->best.weight - 1)) {
        if (position >= run->best.unfolding.step_count)
          return;
        step = run->best.unfolding.step_count - 1 - position;
        most = middle;
      } else {
        keep = middle + 1;
      }
    }
  }
}

void run_shrink(Run *run, Source *sources, uint32_t count, uint64_t allowance) {
  if (!run->best.unfolding.step_count)
    return;
  run->deadline = deadline_after(run->budget, allowance);
  for (Source *source = sources; source != sources + count; source++) {
    const bool is_done = source->exhausted || (source == run->best.source && run->best.is_least);
    if (!is_done && run->best.weight > traits_of_heap(run->traits, source->heap).least_weight)
      run_enumerate(run, source, run->best.weight - 1, allowance / 8, allowance / 16);
  }
  if (!run->best.is_least) {
    const uint32_t calls = count_calls(run->best.source->heap);
    if (calls > CALLS_CUT_SINGLY) {
      run->deadline += SHRINKING_TICKS_PER_CALL * (uint64_t)calls;
      cut_groups(run);
    }
    cut_steps(run);
  }
  if (run->best.unfolding.step_count && run->best.has_arbitrary_integers) {
    run->taste = TASTE_PLAIN;
    run->deadline = deadline_after(run->budget, allowance / 2);
    try_without(run, 1, 0, run->best.weight);
  }
}
