#include "finder/measure.h"

#include "finder/limits.h"
#include "model/elements.h"
#include "model/evaluate.h"
#include "pure/native/eliminate.h"
#include "pure/solver.h"

#define NO_ARGUMENT UINT32_MAX

// args[plus] - args[minus] = base + step * k for some k >= 0.
typedef struct Measure {
  uint32_t plus, minus;
  uint32_t twin; // the first measure that always has the same k
  Num base, step;
} Measure;

typedef struct MeasureList {
  uint32_t count;
  Measure at[];
} MeasureList;

typedef struct Candidate {
  Measure measure;
  bool varies; // the unfolding alone does not fix it
  int64_t samples[MOST_SAMPLES];
} Candidate;
typedef VEC(Candidate) CandidateVec;

static Term measure_term(Arena *arena, const Measure *measure, const Atom *call) {
  const Term plus = call->args[measure->plus];
  return measure->minus == NO_ARGUMENT ? plus : term_sub(arena, plus, call->args[measure->minus]);
}

static CandidateVec list_candidates(Arena *arena, const Atom *call) {
  CandidateVec candidates = {0};
  for (uint32_t i = 0, integers = 0; i < call->arity && integers < MOST_MEASURED_ARGUMENTS; i++) {
    if (term_sort(call->args[i]) != SORT_INT)
      continue;
    integers++;
    VEC_PUSH(arena, candidates, (Candidate){.measure = {.plus = i, .minus = NO_ARGUMENT}});
    for (uint32_t j = 0; j < i; j++)
      if (term_sort(call->args[j]) == SORT_INT)
        VEC_PUSH(arena, candidates, (Candidate){.measure = {.plus = j, .minus = i}});
  }
  return candidates;
}

static void take_sample(Skeletons *skeletons, const Atom *call, CandidateVec *candidates,
                        uint32_t place) {
  Bindings *bindings = &skeletons->bindings;
  for (uint32_t i = 0; i < candidates->len; i++) {
    Candidate *candidate = &candidates->at[i];
    const Term value = bindings_value(
        bindings, measure_term(bindings->arena, &candidate->measure, call), skeletons->root.own);
    candidate->varies |= !value_is_known(value) || !term_is_immediate(value);
    candidate->samples[place] = candidate->varies ? 0 : num_small(term_constant(value));
  }
}

// A few unfoldings of each of the least weights. Returns their number.
static uint32_t take_samples(Arena *arena, const Traits *traits, const Atom *call,
                             CandidateVec *candidates) {
  const Heap heap = {.atom_count = 1, .atoms = call, .pure = pure_bool(true)};
  const Scope scope = {call->arity + 1,
                       traits->definitions->predicates.at[call->symbol].scope.variables};
  Plan plan = {.heap = &heap,
               .scope = &scope,
               .deadline = deadline_after(arena->budget, SAMPLING_EFFORT),
               .most_weight = traits_of(traits, call)->any.least_weight,
               .most_steps = SAMPLING_EFFORT,
               .slack = ENDLESS};
  uint32_t count = 0;
  for (uint32_t levels = 0; levels < SAMPLED_WEIGHTS && plan.most_weight < ENDLESS;) {
    const ArenaMark mark = arena_mark(arena);
    const uint32_t before = count;
    Skeletons skeletons;
    skeletons_begin(&skeletons, arena, traits, &plan);
    while (count < before + SAMPLES_PER_WEIGHT && skeletons_next(&skeletons))
      if (skeletons.size.weight == plan.most_weight)
        take_sample(&skeletons, call, candidates, count++);
    arena_release(arena, mark);
    levels += count > before;
    if (skeletons.cut_short)
      break;
    plan.most_weight =
        count < before + SAMPLES_PER_WEIGHT ? skeletons.next_weight : plan.most_weight + 1;
  }
  return count;
}

// Turns the samples into values of k. False unless they move away from the smallest unfoldings'.
static bool fit(Arena *arena, Candidate *candidate, uint32_t count) {
  int64_t *samples = candidate->samples, least = samples[0], greatest = samples[0];
  Num step = num_of(0);
  for (uint32_t i = 1; i < count; i++) {
    least = samples[i] < least ? samples[i] : least;
    greatest = samples[i] > greatest ? samples[i] : greatest;
    step = num_gcd(arena, step, num_of(samples[i] - samples[0]));
  }
  if (candidate->varies || (least < samples[0] && samples[0] < greatest))
    return false;
  candidate->measure.base = num_of(samples[0]);
  candidate->measure.step = least < samples[0] ? num_neg(arena, step) : step;
  for (uint32_t i = count; i-- > 0;)
    samples[i] =
        num_is(step, 0) ? 0 : (samples[i] - samples[0]) / num_small(candidate->measure.step);
  return true;
}

// Two sizes that vary each by itself may seem to keep an order only because the samples are few.
static bool compares_two_sizes(const MeasureList *list, const Measure *measure) {
  uint32_t sizes = 0;
  for (uint32_t i = 0; i < list->count; i++)
    sizes += list->at[i].minus == NO_ARGUMENT &&
             (list->at[i].plus == measure->plus || list->at[i].plus == measure->minus);
  return sizes == 2 && !num_is(measure->step, 0);
}

static const MeasureList *guess_measures(const Traits *traits, Arena *arena, uint32_t symbol) {
  const Predicate *predicate = &traits->definitions->predicates.at[symbol];
  Term *args = ARENA_ARRAY(arena, Term, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++)
    args[i] = term_var(scope_var(&predicate->scope, i + 1));
  const Atom call = {.symbol = symbol, .arity = predicate->arity, .args = args};
  CandidateVec candidates = {0};
  if (traits_of(traits, &call)->any.grows)
    candidates = list_candidates(arena, &call);
  const uint32_t count = candidates.len ? take_samples(arena, traits, &call, &candidates) : 0;
  MeasureList *list = arena_zeroed(traits->arena, sizeof *list + candidates.len * sizeof(Measure));
  for (uint32_t i = 0; i < candidates.len && count > 2; i++) {
    Candidate *candidate = &candidates.at[i];
    if (!fit(arena, candidate, count) || compares_two_sizes(list, &candidate->measure))
      continue;
    candidates.at[list->count] = *candidate;
    uint32_t twin = 0;
    while (memcmp(candidates.at[twin].samples, candidate->samples, sizeof candidate->samples) != 0)
      twin++;
    list->at[list->count] = candidate->measure;
    list->at[list->count++].twin = twin;
  }
  return list;
}

static const MeasureList *measures_of(Measures *measures, Arena *arena, const Atom *call) {
  static const MeasureList none = {0};
  if (call->is_cell)
    return &none;
  VEC_RESERVE(measures->traits->arena, measures->predicates, call->symbol + 1);
  if (!measures->predicates.at[call->symbol]) {
    const ArenaMark mark = arena_mark(arena);
    measures->predicates.at[call->symbol] = guess_measures(measures->traits, arena, call->symbol);
    arena_release(arena, mark);
  }
  return measures->predicates.at[call->symbol];
}

// That the value is base + step * k for some k >= 0.
static const Pure *in_range(Arena *arena, const Measure *measure, Term value) {
  const Term distance = term_sub(arena, value, term_num(arena, measure->base));
  if (num_is(measure->step, 0))
    return pure_eq(arena, distance, term_int(0));
  const Pure *side = num_sign(measure->step) > 0 ? pure_ge(arena, distance, term_int(0))
                                                 : pure_ge(arena, term_int(0), distance);
  return num_is_unit(measure->step)
             ? side
             : pure_and(arena, side, pure_divides(arena, measure->step, distance));
}

bool measures_admit(void *measures, Bindings *bindings, const Atom *call, const Term *environment) {
  Arena *arena = bindings->arena;
  const MeasureList *list = measures_of(measures, arena, call);
  for (uint32_t i = 0; i < list->count; i++) {
    const Measure *measure = &list->at[i];
    const Term plus = bindings_value(bindings, call->args[measure->plus], environment);
    const Term minus = measure->minus == NO_ARGUMENT
                           ? term_int(0)
                           : bindings_value(bindings, call->args[measure->minus], environment);
    budget_tick(arena->budget, 2);
    const ArenaMark mark = arena_mark(arena);
    const Term value = term_sub(arena, plus, minus);
    const bool admitted =
        !value_is_known(value) || in_range(arena, measure, value)->kind == PURE_TRUE;
    arena_release(arena, mark);
    if (!admitted)
      return false;
  }
  return true;
}

// The value of an unknown that is nearest to `target`, by the constraints that it is in.
static bool least_value(Measures *measures, Bindings *bindings, Var var, const Pure *range,
                        Num *target) {
  const ArenaMark mark = arena_mark(bindings->arena);
  Solver *solver = solver_new(bindings->arena, measures->oracle);
  solver_assume(solver, range);
  bool tied = false;
  for (const Watch *watch = bindings_unknown(bindings, var)->watches; watch; watch = watch->older)
    if (watch->constraint->pure && !formula_has_collection(watch->constraint->pure)) {
      solver_assume(solver, watch->constraint->pure);
      tied = true;
    }
  Num value = num_of(0);
  const bool found =
      tied && solver_model(solver, bindings->arena, &var, 1, target, &value) && num_is_small(value);
  arena_release(bindings->arena, mark);
  *target = value;
  return found;
}

bool measures_settle(void *measures, Bindings *bindings, const Atom *call,
                     const Term *environment) {
  Arena *arena = bindings->arena;
  const MeasureList *list = measures_of(measures, arena, call);
  for (uint32_t i = 0; i < list->count && bindings->hard; i++) {
    const Measure *measure = &list->at[i];
    const Term size = bindings_value(bindings, measure_term(arena, measure, call), environment);
    if (value_is_known(size) || !term_is_immediate(size))
      continue;
    const Var var = term_immediate_var(size);
    const Domain *domain = bindings_unknown(bindings, var)->domain;
    Num value = num_sub(arena, measure->base, term_constant(size));
    if (least_value(measures, bindings, var, in_range(arena, measure, size), &value) &&
        domain_admits(arena->budget, domain, value) &&
        !bindings_equate(bindings, term_var(var), term_num(arena, value)))
      return false;
  }
  return measures_admit(measures, bindings, call, environment);
}

// The conjuncts that say nothing of collections.
static const Pure *arithmetic_of(Arena *arena, const Pure *pure) {
  PureVec facts = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!formula_has_collection(pure_conjunct(pure, i)))
      VEC_PUSH(arena, facts, pure_conjunct(pure, i));
  return pure_all(arena, facts.at, facts.len);
}

const Pure *measures_outline(Measures *measures, Arena *arena, const Heap *heap) {
  PureVec facts = {0};
  VEC_PUSH(arena, facts, arithmetic_of(arena, heap->pure));
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const MeasureList *list = measures_of(measures, arena, &heap->atoms[i]);
    for (uint32_t j = 0; j < list->count; j++) {
      const Term term = measure_term(arena, &list->at[j], &heap->atoms[i]);
      VEC_PUSH(arena, facts, in_range(arena, &list->at[j], term));
    }
  }
  return pure_project(arena, heap->bound, heap->bound_count, pure_all(arena, facts.at, facts.len));
}

bool measures_choose(Measures *measures, Arena *arena, const Heap *heap, const Scope *scope,
                     const Pure *extra, uint32_t target, Sizes *sizes) {
  PureVec equations = {0};
  VarVec counters = {0}; // the k of each equation
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const MeasureList *list = measures_of(measures, arena, &heap->atoms[i]);
    const uint32_t first = scope->count + counters.len;
    for (uint32_t j = 0; j < list->count; j++) {
      const Measure *measure = &list->at[j];
      const Var counter = var_make(first + measure->twin, SORT_INT);
      const Term value =
          term_add_scaled(arena, term_num(arena, measure->base), measure->step, term_var(counter));
      VEC_PUSH(arena, counters, counter);
      VEC_PUSH(arena, equations,
               pure_eq(arena, measure_term(arena, measure, &heap->atoms[i]), value));
    }
  }
  if (!counters.len)
    return false;
  Solver *solver = solver_new(arena, measures->oracle);
  solver_assume(solver, arithmetic_of(arena, heap->pure));
  solver_assume(solver, extra);
  Num *targets = ARENA_ARRAY(arena, Num, counters.len);
  Num *values = ARENA_ARRAY(arena, Num, counters.len);
  for (uint32_t i = 0; i < counters.len; i++) {
    solver_assume(solver, equations.at[i]);
    solver_assume(solver, pure_ge(arena, term_var(counters.at[i]), term_int(0)));
    targets[i] = num_of(target);
  }
  if (!solver_model(solver, arena, counters.at, counters.len, targets, values))
    return false;
  // A call that need not grow is left free: measures may be related in ways that were not seen.
  Term *images = ARENA_ARRAY(arena, Term, counters.len);
  const Subst subst = {.images = images, .first = scope->count, .count = counters.len};
  *sizes = (Sizes){0};
  for (uint32_t i = 0; i < counters.len; i++) {
    images[i] = term_num(arena, values[i]);
    equations.at[i] =
        num_is(values[i], 0) ? pure_bool(true) : pure_substitute(arena, equations.at[i], &subst);
    if (var_index(counters.at[i]) == scope->count + i)
      sizes->growth +=
          num_compare(values[i], num_of(ENDLESS)) < 0 ? (uint64_t)num_small(values[i]) : ENDLESS;
  }
  sizes->growth = sizes->growth < ENDLESS ? sizes->growth : ENDLESS;
  sizes->equations = pure_all(arena, equations.at, equations.len);
  return true;
}
