// Makes a counter-model smaller: by enumeration where that is cheap, else by cutting its unfolding.
#include "finder/run.h"
#include "model/evaluate.h"

enum { FEW_FLIPS = 4, FEW_CALLS = 8, TICKS_PER_STEP = 300, TICKS_PER_CALL = 3000 };

static const Heap *heap_of_step(const Hunt *hunt, uint32_t step) {
  const Unfolding *unfolding = &hunt->best.unfolding;
  const UnfoldingStep *at = &unfolding->steps[step];
  if (step + 1 == unfolding->step_count)
    return hunt->best.source->heap;
  return &hunt->traits->definitions->predicates.at[at->predicate].cases[at->choice];
}

static uint32_t count_calls(const Heap *heap) {
  uint32_t calls = 0;
  for (uint32_t i = 0; i < heap->atom_count; i++)
    calls += !heap->atoms[i].is_cell;
  return calls;
}

// The lowest of the steps that belong to a step: that of its last call's last call, and so on.
static uint32_t lowest_part(const Hunt *hunt, uint32_t step) {
  for (;;) {
    budget_tick(hunt->budget, 1);
    const uint32_t calls = count_calls(heap_of_step(hunt, step));
    if (calls == 0)
      return step;
    step = hunt->best.unfolding.steps[step].parts[calls - 1];
  }
}

// Follows the best unfolding, but makes the steps from `low` to `high` as small as they can be.
static bool try_without(Hunt *hunt, uint32_t low, uint32_t high, uint32_t most_weight) {
  const Unfolding guide = hunt->best.unfolding;
  Source *source = hunt->best.source;
  Plan plan = hunt_plan(hunt, source,
                        TICKS_PER_STEP * ((uint64_t)guide.step_count + source->heap->atom_count));
  plan.guide = &guide;
  plan.skip_low = low;
  plan.skip_high = high;
  plan.most_weight = most_weight;
  return hunt_probe(hunt, source, &plan, FEW_FLIPS);
}

static bool is_lightest_case(const Hunt *hunt, uint32_t step) {
  const UnfoldingStep *at = &hunt->best.unfolding.steps[step];
  const PredicateTraits *traits = hunt->traits->predicates.at[at->predicate];
  return traits->cases[at->choice].least_weight == traits->any.least_weight;
}

// Cuts the heap's calls by halves, then by quarters, and so on: a fault needs few of many calls.
static void cut_groups(Hunt *hunt) {
  const uint32_t calls = count_calls(hunt->best.source->heap);
  for (uint32_t width = (calls + 1) / 2; width > 1; width = (width + 1) / 2)
    for (uint32_t first = 0; first < calls && hunt->budget->ticks < hunt->deadline;
         first += width) {
      const Unfolding *unfolding = &hunt->best.unfolding;
      if (!unfolding->step_count)
        return;
      const uint32_t *parts = unfolding->steps[unfolding->step_count - 1].parts;
      const uint32_t end = first + width < calls ? first + width : calls;
      uint32_t grown = first;
      while (grown < end && is_lightest_case(hunt, parts[grown]))
        grown++;
      if (grown < end)
        try_without(hunt, lowest_part(hunt, parts[end - 1]), parts[grown], hunt->best.weight - 1);
    }
}

// Positions count steps from the root, in the order of unfolding, so a cut leaves those before it
// alone. Where the whole of a call cannot go, bisection finds how much of it must stay.
static void cut_steps(Hunt *hunt) {
  for (uint32_t position = 1;
       position < hunt->best.unfolding.step_count && hunt->budget->ticks < hunt->deadline;
       position++) {
    uint32_t step = hunt->best.unfolding.step_count - 1 - position;
    if (is_lightest_case(hunt, step))
      continue;
    for (uint32_t keep = 0, most = step - lowest_part(hunt, step); keep < most;) {
      const uint32_t middle = keep == 0 ? 0 : keep + (most - keep) / 2;
      const uint32_t low = lowest_part(hunt, step);
      if (step - low >= middle && try_without(hunt, low, step - middle, hunt->best.weight - 1)) {
        if (position >= hunt->best.unfolding.step_count)
          return;
        step = hunt->best.unfolding.step_count - 1 - position;
        most = middle;
      } else {
        keep = middle + 1;
      }
    }
  }
}

void hunt_shrink(Hunt *hunt, Source *sources, uint32_t count, uint64_t allowance) {
  if (!hunt->best.unfolding.step_count)
    return;
  hunt->deadline = deadline_after(hunt->budget, allowance);
  for (Source *source = sources; source != sources + count; source++) {
    const bool is_done = source->exhausted || (source == hunt->best.source && hunt->best.is_least);
    if (!is_done && hunt->best.weight > traits_of_heap(hunt->traits, source->heap).least_weight)
      hunt_enumerate(hunt, source, hunt->best.weight - 1, allowance / 8, allowance / 16);
  }
  if (!hunt->best.is_least) {
    const uint32_t calls = count_calls(hunt->best.source->heap);
    if (calls > FEW_CALLS) {
      hunt->deadline += TICKS_PER_CALL * (uint64_t)calls;
      cut_groups(hunt);
    }
    cut_steps(hunt);
  }
  if (hunt->best.unfolding.step_count && hunt->best.has_arbitrary_integers) {
    hunt->plain = true;
    hunt->deadline = deadline_after(hunt->budget, allowance / 2);
    try_without(hunt, 1, 0, hunt->best.weight);
  }
}
