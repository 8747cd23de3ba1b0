#include "finder/probes.h"

#include "finder/limits.h"
#include "logic/property.h"

static void follow_measures(Probes *probes, Plan *plan, uint32_t growth) {
  plan->admits = measures_admit;
  plan->context = probes->measures;
  plan->slack = MEASURED_SLACK + 2 * growth;
  plan->most_steps += 4 * growth;
}

void probe_evenly(Probes *probes, Source *source, uint32_t target, Spread spread,
                  uint64_t allowance, uint32_t flips) {
  Run *run = probes->run;
  if (run_is_over(run))
    return;
  Plan plan = run_plan(run, source, allowance);
  plan.target = target;
  plan.spread = spread;
  // A call that is forced to grow once is rarely helped by more, and the options multiply.
  if (target == 0 && source->heap->atom_count > 4)
    plan.slack = 1;
  if (spread == SPREAD_ONE)
    follow_measures(probes, &plan, target);
  if (run_probe(run, source, &plan, flips))
    run->best.is_least = target == 0 && source->dead_ends == 0;
}

// Returns whether there were such sizes.
static bool probe_sizes(Probes *probes, Source *source, const Pure *extra, uint32_t target,
                        uint32_t round, uint64_t allowance) {
  Run *run = probes->run;
  const ArenaMark mark = arena_mark(run->scratch);
  Sizes sizes;
  const bool chosen =
      !run_is_over(run) && measures_choose(probes->measures, run->scratch, source->heap,
                                           source->scope, extra, target, &sizes);
  if (chosen && !run_is_over(run)) {
    // Out of reach, unless the numbers grow faster than the skeleton does.
    if (sizes.growth > MOST_GROWTH ||
        sizes.growth * LEAST_TICKS_PER_CASE > run->deadline - run->budget->ticks) {
      sizes.growth = 0;
      source->out_of_reach |= extra->kind == PURE_TRUE;
    }
    const uint64_t demand = sizes.growth * TICKS_PER_CASE << (round < 24 ? round : 24);
    Plan plan = run_plan(run, source, demand > allowance ? demand : allowance);
    plan.extra = sizes.equations;
    plan.most_steps += MEASURED_STEPS;
    plan.random = source->has_skeleton && round % 2 ? &probes->random : NULL;
    follow_measures(probes, &plan, (uint32_t)sizes.growth);
    if (!source->has_skeleton && round % 2)
      plan.admits = measures_settle;
    if (run_probe(run, source, &plan, MOST_FLIPS))
      run->best.is_least = target == 0 && extra->kind == PURE_TRUE;
  }
  arena_release(run->scratch, mark);
  return chosen;
}

static const Pure *right_broken(Probes *probes) {
  Run *run = probes->run;
  if (!probes->right_broken) {
    const Pure **parts = ARENA_ARRAY(run->scratch, const Pure *, run->query->right_count);
    for (uint32_t i = 0; i < run->query->right_count; i++)
      parts[i] = measures_outline(probes->measures, run->scratch, &run->query->right[i]);
    probes->right_broken =
        pure_not(run->scratch, pure_any(run->scratch, parts, run->query->right_count));
  }
  return probes->right_broken;
}

void probe_by_arithmetic(Probes *probes, Source *source, uint32_t round, uint64_t allowance) {
  Run *run = probes->run;
  const Pure *anything = pure_bool(true);
  // Least sizes may clash with what is said of locations, or hide a fault: vary them.
  if (probe_sizes(probes, source, anything, round % 3, round, allowance)) {
    if (!source->has_skeleton)
      probe_sizes(probes, source, anything, (round + 1) % 3, round, allowance);
    if (!run_is_over(run) && run->query->right_count && right_broken(probes)->kind != PURE_TRUE)
      probe_sizes(probes, source, right_broken(probes), round % 3, round, allowance);
  }
  if (source->has_skeleton || run_is_over(run))
    return;
  // Whatever forces the size is out of the measures' sight: let each call grow until it may stop.
  Plan plan = run_plan(run, source, 2 * allowance);
  const uint64_t growth = allowance / LEAST_TICKS_PER_CASE;
  follow_measures(probes, &plan, growth < MOST_GROWTH / 16 ? (uint32_t)growth : MOST_GROWTH / 16);
  plan.most_steps = plan.slack + plan.most_steps / 2;
  if (run_probe(run, source, &plan, MOST_FLIPS))
    run->best.is_least = true;
}

static void add_constant(Probes *probes, Term term) {
  const Num magnitude = num_abs(probes->run->scratch, term_constant(term));
  if (num_compare(magnitude, num_of(2)) <= 0 || num_compare(magnitude, num_of(MOST_GROWTH)) > 0 ||
      probes->constants.len == MOST_CONSTANTS)
    return;
  for (uint32_t i = 0; i < probes->constants.len; i++)
    if (num_is(magnitude, probes->constants.at[i]))
      return;
  VEC_PUSH(probes->run->scratch, probes->constants, (uint32_t)num_small(magnitude));
}

static void add_constants(Probes *probes, const Pure *pure) {
  budget_tick(probes->run->budget, 1);
  if (pure_is_connective(pure))
    for (uint32_t i = 0; i < pure->count; i++)
      add_constants(probes, pure->parts[i]);
  else if (pure_is_quantifier(pure))
    add_constants(probes, pure->body);
  else if (pure->kind != PURE_TRUE && pure->kind != PURE_FALSE)
    add_constant(probes, pure_is_property(pure) ? pure->b : pure->a);
}

static void add_constants_of(Probes *probes, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    add_constants(probes, heaps[i].pure);
    budget_tick(probes->run->budget, heaps[i].atom_count);
    for (uint32_t j = 0; j < heaps[i].atom_count; j++)
      for (uint32_t k = 0; k < heaps[i].atoms[j].arity; k++)
        add_constant(probes, heaps[i].atoms[j].args[k]);
  }
}

static void add_constants_around(Probes *probes, const Heap *heaps, uint32_t count) {
  const Definitions *definitions = probes->run->traits->definitions;
  const IndexVec reached = predicates_reached(probes->run->scratch, definitions, heaps, count);
  add_constants_of(probes, heaps, count);
  for (uint32_t i = 0; i < reached.len; i++) {
    const Predicate *predicate = &definitions->predicates.at[reached.at[i]];
    add_constants_of(probes, predicate->cases, predicate->case_count);
  }
}

// A length near a constant, or near a fraction of it for numbers that step by more than one.
static uint32_t draw_length(Probes *probes, uint32_t most) {
  Random *random = &probes->random;
  if (!probes->constants.len || !random_below(random, 4))
    return 1 + random_below(random, most < 64 ? most : 64);
  uint32_t length = probes->constants.at[random_below(random, probes->constants.len)];
  if (!random_below(random, 3))
    length /= 2 + random_below(random, 4);
  length += 2;
  length -= random_below(random, length < 5 ? length : 5);
  return length <= most ? length : 1 + random_below(random, 8);
}

static uint32_t draw_call(Random *random, const Heap *heap) {
  uint32_t chosen = 0;
  for (uint32_t i = 0, calls = 0; i < heap->atom_count; i++)
    if (!heap->atoms[i].is_cell && !random_below(random, ++calls))
      chosen = i;
  return chosen;
}

// That an integer variable in the source's calls has the value, or NULL if there is none.
static const Pure *draw_equation(Probes *probes, const Source *source, uint32_t value) {
  Var chosen = VAR_NONE;
  for (uint32_t i = 0, seen = 0; i < source->heap->atom_count; i++) {
    const Atom *atom = &source->heap->atoms[i];
    for (uint32_t j = 0; j < atom->arity && !atom->is_cell; j++)
      if (term_sort(atom->args[j]) == SORT_INT && term_size(atom->args[j]) &&
          !random_below(&probes->random, ++seen))
        chosen = term_monomial(atom->args[j], 0).var;
  }
  return chosen == VAR_NONE
             ? NULL
             : pure_eq(probes->run->scratch, term_var(chosen), term_int((int32_t)value));
}

void probe_at_random(Probes *probes, Source *source, uint32_t round, uint64_t allowance) {
  Run *run = probes->run;
  Random *random = &probes->random;
  const Heap *heap = source->heap;
  if (!heap->atom_count || run_is_over(run))
    return;
  if (!probes->has_constants) {
    add_constants_around(probes, run->query->right, run->query->right_count);
    add_constants_around(probes, run->query->left, run->query->left_count);
    probes->has_constants = true;
  }
  const ArenaMark mark = arena_mark(run->scratch);
  uint32_t *targets = ARENA_ARRAY(run->scratch, uint32_t, heap->atom_count);
  const uint64_t deadline = run_deadline(run, allowance), reach = allowance / 100;
  while (run->budget->ticks < deadline && !run_is_over(run)) {
    budget_tick(run->budget, 5 + heap->atom_count);
    Plan plan = run_plan(run, source, allowance >> round / 2);
    plan.random = random;
    plan.targets = targets;
    plan.spread = SPREAD_RANDOM;
    plan.slack = 1 + random_below(random, 2) * (2 + round);
    const uint32_t style = random_below(random, 4);
    for (uint32_t i = 0; i < heap->atom_count; i++)
      targets[i] = style < 2 ? style : random_below(random, style + 1);
    for (uint32_t changes = 1 + random_below(random, 2); changes > 0; changes--)
      targets[draw_call(random, heap)] = random_below(random, 4 + round / 2);
    if (round > 0 && !random_below(random, probes->constants.len ? 2 : 8)) {
      const uint32_t length =
          draw_length(probes, reach < MOST_GROWTH ? (uint32_t)reach : MOST_GROWTH);
      plan.extra = random_below(random, 3) ? NULL : draw_equation(probes, source, length);
      for (uint32_t count = 1 + random_below(random, 3) / 2; count > 0 && !plan.extra; count--)
        targets[draw_call(random, heap)] = length;
      plan.spread = random_below(random, 4) ? SPREAD_ONE : SPREAD_RANDOM;
      plan.deadline = run_deadline(run, allowance);
      follow_measures(probes, &plan, 2 * length);
    }
    run_probe(run, source, &plan, 2 + round / 2);
  }
  arena_release(run->scratch, mark);
}
