// Makes a counter-model smaller: by enumeration where that is cheap, else by cutting its unfolding.
#include "model/evaluate.h"
#include "model/hunt.h"

enum { FEW_FLIPS = 4, TICKS_PER_STEP = 600 };

static const Heap *heap_of_step(const Hunt *hunt, uint32_t step) {
  const Unfolding *unfolding = &hunt->best.unfolding;
  const UnfoldingStep *at = &unfolding->steps[step];
  if (step + 1 == unfolding->step_count)
    return hunt->best.source->heap;
  return &hunt->traits->definitions->predicates.at[at->predicate].cases[at->choice];
}

// The lowest of the steps that belong to a step: that of its last call's last call, and so on.
static uint32_t lowest_part(const Hunt *hunt, uint32_t step) {
  for (;;) {
    budget_tick(hunt->budget, 1);
    const Heap *heap = heap_of_step(hunt, step);
    uint32_t calls = 0;
    for (uint32_t i = 0; i < heap->atom_count; i++)
      calls += !heap->atoms[i].is_cell;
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

static bool has_integers(const Hunt *hunt) {
  const Model *model = refutation_model(hunt->best.refutation);
  const Scope *scope = &hunt->query->scope;
  for (uint32_t i = 1; i < scope->count; i++)
    if (scope->variables[i].sort == SORT_INT && !num_is(model->stack[i], 0))
      return true;
  for (uint32_t i = 0; i < model->cell_count; i++) {
    const Record *record = &hunt->traits->definitions->records.at[model->cells[i].record];
    for (uint32_t j = 0; j < record->field_count; j++)
      if (record->fields[j].sort == SORT_INT && !num_is(model->cells[i].fields[j], 0))
        return true;
  }
  return false;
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
  if (!hunt->best.is_least)
    cut_steps(hunt);
  if (hunt->best.unfolding.step_count && has_integers(hunt)) {
    hunt->plain = true;
    hunt->deadline = deadline_after(hunt->budget, allowance / 2);
    try_without(hunt, 1, 0, hunt->best.weight);
  }
}
