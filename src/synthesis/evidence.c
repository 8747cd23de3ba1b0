#include "synthesis/evidence.h"

#include "pure/eliminate.h"
#include "synthesis/cover.h"

enum { MOST_FITS = 12, POINTS_PER_FIT = 3, SPREAD = 40 };

typedef struct Collector {
  Evidence *evidence;
  Observation *observation;
} Collector;

static bool on_cover(void *context, const Cover *cover) {
  const Collector *collector = context;
  Arena *arena = collector->evidence->arena;
  const Pure *all = pure_all(arena, cover->conditions.at, cover->conditions.len);
  all = pure_copy(arena, pure_substitute(arena, all, &cover->bindings));
  VarVec vars = {0}, own = {0};
  pure_collect_vars(arena, all, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) >= collector->observation->sample->var_count ||
        heap_binds(collector->evidence->template->entailment.right, vars.at[i]))
      VEC_PUSH(arena, own, vars.at[i]);
  all = own.len > 0 ? pure_project(arena, own.at, own.len, all) : all;
  PureVec *fits = &collector->observation->fits;
  uint32_t slot = 0;
  while (slot < fits->len && !pure_equal(fits->at[slot], all))
    slot++;
  if (slot == fits->len)
    VEC_PUSH(arena, *fits, all);
  collector->observation->generic |= (uint32_t)cover->is_generic << slot;
  return fits->len < MOST_FITS && all->kind != PURE_TRUE;
}

// Leaves out each conjunct that the solver's facts imply, with the equations and those kept before.
static const Pure *remainder_of(Evidence *evidence, const Pure *pure) {
  const SolverMark mark = solver_mark(evidence->solver);
  PureVec kept = {0};
  for (int equations = 1; equations >= 0; equations--)
    for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
      const Pure *part = pure_conjunct(pure, i);
      if ((part->kind == PURE_EQ) != equations || solver_proves(evidence->solver, part))
        continue;
      solver_assume(evidence->solver, part);
      VEC_PUSH(evidence->arena, kept, part);
    }
  const bool possible = !solver_refuted(evidence->solver);
  solver_undo(evidence->solver, mark);
  return possible ? pure_all(evidence->arena, kept.at, kept.len) : pure_bool(false);
}

const Pure *invariants_of(Evidence *evidence, const Atom *atoms, uint32_t count) {
  const Pure *all = pure_bool(true);
  for (const Atom *atom = atoms; atom < atoms + count; atom++) {
    const Summary *summary =
        atom->is_cell ? NULL : theory_standing(evidence->search->theory, atom->symbol);
    if (summary)
      all = pure_and(evidence->arena, all,
                     summary_at(evidence->arena, &(Summary){.pure = summary->pure}, atom, 0));
  }
  return all;
}

static Observation observe(Evidence *evidence, Arena *scratch, const Sample *sample) {
  Arena *arena = evidence->arena;
  PureVec context = {0};
  VEC_PUSH(arena, context, sample->facts);
  VEC_PUSH(arena, context,
           invariants_of(evidence, sample->atoms.at + sample->owners.len,
                         sample->atoms.len - sample->owners.len));
  for (uint32_t i = 0; i < sample->owners.len; i++)
    VEC_PUSH(arena, context, pure_inside(arena, i, sample->atoms.at[i].args[0]));
  Observation observation = {sample, .context = pure_all(arena, context.at, context.len)};
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, observation.context);
  find_covers(scratch, &(CoverTask){evidence->search, sample, evidence->template->entailment.right,
                                    evidence->solver, .found = on_cover,
                                    .context = &(Collector){evidence, &observation}});
  const uint32_t generic = sample->is_generic ? observation.generic : 0;
  uint32_t count = observation.generic = 0;
  for (uint32_t i = 0; i < observation.fits.len; i++) {
    const Pure *fit = remainder_of(evidence, observation.fits.at[i]);
    if (fit->kind == PURE_FALSE)
      continue;
    observation.generic |= (generic >> i & 1) << count;
    observation.fits.at[count++] = fit;
  }
  observation.fits.len = count;
  solver_undo(evidence->solver, mark);
  return observation;
}

static void collect_integers(Evidence *evidence, const Atom *atoms, uint32_t count) {
  for (const Atom *atom = atoms; atom < atoms + count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_sort(atom->args[i]) == SORT_INT)
        term_collect_vars(evidence->arena, atom->args[i], &evidence->integers);
}

// Enough sizes that each right atom can be non-empty, with two more to show how things grow.
static uint32_t sizes_for(const Search *search, const Template *template, uint32_t folded) {
  const Heap *right = template->entailment.right;
  uint32_t sizes = 4U + (search->round > 1) + (template->entailment.left.atom_count - folded > 1);
  for (uint32_t i = 0; right->atom_count > 1 && i < right->atom_count; i++)
    sizes += right->atoms[i].is_cell || i > 0;
  return sizes;
}

static uint32_t typicality(const Observation *observation) {
  return 2 * observation->sample->distinct + (observation->generic != 0);
}

bool evidence_gather(Evidence *evidence, Search *search, Arena *arena, const Template *template,
                     bool fold_holes) {
  const Entailment *entailment = &template->entailment;
  const Heap *left = &entailment->left;
  uint32_t folded = 0;
  while (fold_holes && folded < template->holes &&
         !left->atoms[left->atom_count - 1 - folded].is_cell)
    folded++;
  *evidence = (Evidence){search, arena, .template = template};
  evidence->solver = solver_new(arena, theory_oracle(search->theory));
  collect_integers(evidence, left->atoms, left->atom_count - template->holes);
  evidence->sampled_integers = evidence->integers.len;
  collect_integers(evidence, left->atoms, left->atom_count);
  evidence->left_integers = evidence->integers.len;
  collect_integers(evidence, entailment->right->atoms, entailment->right->atom_count);

  const SampleVec samples = samples_of(search, arena, left, &entailment->scope, folded,
                                       sizes_for(search, template, folded));
  Arena *scratch = arena_child(arena);
  VEC_RESERVE(arena, evidence->observations, samples.len);
  evidence->observations.len = samples.len;
  // The two largest sizes first: most templates fail there.
  for (uint32_t i = samples.len, sizes = 0; i-- > 0;) {
    sizes += i + 1 == samples.len || samples.at[i].atoms.len != samples.at[i + 1].atoms.len;
    if (sizes > 2 && !evidence->typical)
      break;
    Observation *observation = &evidence->observations.at[i];
    *observation = observe(evidence, scratch, &samples.at[i]);
    if (observation->fits.len > 0 &&
        (!evidence->typical || typicality(observation) > typicality(evidence->typical)))
      evidence->typical = observation;
  }
  arena_clear(scratch);
  return evidence->typical;
}

// Whether the values are those of the last point, and no others are possible.
static bool is_only_point(Evidence *evidence, const Num *values) {
  const Pure *same = pure_bool(true);
  for (uint32_t i = 0; i < evidence->integers.len; i++) {
    if (!num_equal(values[i], VEC_LAST(evidence->points).values[i]))
      return false;
    same = pure_and(evidence->arena, same,
                    pure_eq(evidence->arena, term_var(evidence->integers.at[i]),
                            term_num(evidence->arena, values[i])));
  }
  return solver_proves(evidence->solver, same);
}

static void add_points(Evidence *evidence, Random *random, uint32_t size) {
  const VarVec *integers = &evidence->integers;
  Num *wishes = ARENA_ARRAY(evidence->arena, Num, integers->len);
  for (uint32_t try = 0; try < POINTS_PER_FIT; try++) {
    // Equal wishes bring the values as close together as they can be, which shows tight bounds.
    for (uint32_t i = 0; i < integers->len; i++)
      wishes[i] = try == 2 && i > 0
                      ? wishes[0]
                      : num_of((int64_t)random_below(random, 2 * SPREAD + 1) - SPREAD);
    Num *values = ARENA_ARRAY(evidence->arena, Num, integers->len);
    if (!solver_model(evidence->solver, evidence->arena, integers->at, integers->len, wishes,
                      values) ||
        (try > 0 && is_only_point(evidence, values)))
      return;
    VEC_PUSH(evidence->arena, evidence->points, (Point){values, size});
  }
}

static void add_points_of(Evidence *evidence, const Pure *pins, bool generic) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  for (uint32_t i = 0; i < evidence->observations.len; i++) {
    const Observation *observation = &evidence->observations.at[i];
    for (uint32_t j = 0; j < observation->fits.len; j++) {
      if ((observation->generic >> j & 1) != generic)
        continue;
      solver_assume(solver, observation->context);
      solver_assume(solver, observation->fits.at[j]);
      solver_assume(solver, pins);
      add_points(evidence, &evidence->random, observation->sample->atoms.len);
      solver_undo(solver, mark);
    }
  }
}

void evidence_find_points(Evidence *evidence, const Pure *pins) {
  enum { MOST_PASSES = 4 };
  evidence->points.len = 0;
  evidence->has_all_points = evidence->integers.len == 0;
  // Few samples still need enough points to span all dimensions.
  for (uint32_t pass = 0; pass < MOST_PASSES && evidence->points.len < evidence->integers.len + 3 &&
                          !evidence->has_all_points;
       pass++)
    add_points_of(evidence, pins, true);
  evidence->pins = pins;
  if (evidence->points.len == 0 || VEC_LAST(evidence->points).size == evidence->points.at->size)
    evidence_complete_points(evidence, pure_bool(true));
}

void evidence_complete_points(Evidence *evidence, const Pure *equations) {
  if (!evidence->has_all_points)
    add_points_of(evidence, pure_and(evidence->arena, evidence->pins, equations), false);
  evidence->has_all_points = true;
}

Hull *evidence_hull(const Evidence *evidence, const VarVec *hidden, uint32_t size) {
  Arena *arena = evidence->arena;
  const Heap binder = {.bound = hidden->at, .bound_count = hidden->len};
  VarVec vars = {0};
  IndexVec columns = {0};
  for (uint32_t i = 0; i < evidence->integers.len; i++)
    if (!heap_binds(&binder, evidence->integers.at[i])) {
      VEC_PUSH(arena, vars, evidence->integers.at[i]);
      VEC_PUSH(arena, columns, i);
    }
  Hull *hull = NULL;
  Num *values = ARENA_ARRAY(arena, Num, vars.len);
  for (uint32_t i = 0; vars.len > 0 && i < evidence->points.len; i++) {
    if (evidence->points.at[i].size > size)
      continue;
    for (uint32_t j = 0; j < vars.len; j++)
      values[j] = evidence->points.at[i].values[columns.at[j]];
    hull = hull ? hull : hull_new(arena, vars.at, vars.len);
    hull_add(hull, values);
  }
  return hull;
}

// Solves each equation for its last variable, where it can.
static Subst solved(Evidence *evidence, const PureVec *equations) {
  const uint32_t count = evidence->template->entailment.scope.count;
  Term *images = ARENA_ARRAY(evidence->arena, Term, count);
  const Subst subst = {.images = images, .count = count, .chase = true};
  for (uint32_t i = 0; i < equations->len; i++) {
    const Term term = term_substitute(evidence->arena, equations->at[i]->a, &subst);
    const Monomial last =
        term_size(term) > 0 ? term_monomial(term, term_size(term) - 1) : (Monomial){0};
    if (num_is_unit(last.coefficient))
      images[var_index(last.var)] = term_solve(evidence->arena, term, last.var);
  }
  return subst;
}

static const Pure *without_duplicates(Arena *arena, const Pure *pure) {
  PureVec kept = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    uint32_t j = 0;
    while (j < kept.len && !pure_equal(kept.at[j], pure_conjunct(pure, i)))
      j++;
    if (j == kept.len)
      VEC_PUSH(arena, kept, pure_conjunct(pure, i));
  }
  return pure_all(arena, kept.at, kept.len);
}

void evidence_aim(Evidence *evidence, const VarVec *outputs, const PureVec *equations) {
  evidence->outputs = *outputs;
  evidence->equations = solved(evidence, equations);
  for (uint32_t i = 0; i < evidence->observations.len; i++)
    evidence->observations.at[i].target = NULL;
}

const Pure *evidence_target(Evidence *evidence, Observation *observation) {
  Arena *arena = evidence->arena;
  PureVec options = {0};
  for (uint32_t i = 0; !observation->target && i < observation->fits.len; i++) {
    const Pure *fit = pure_substitute(arena, observation->fits.at[i], &evidence->equations);
    if (evidence->outputs.len > 0)
      fit = pure_project(arena, evidence->outputs.at, evidence->outputs.len, fit);
    VEC_PUSH(arena, options, without_duplicates(arena, fit));
  }
  if (!observation->target)
    observation->target = pure_any(arena, options.at, options.len);
  return observation->target;
}

// Whether the goal follows, on this sample, from the conditions.
static bool follows(Evidence *evidence, const Observation *observation,
                    const ConditionVec *conditions, const Pure *goal) {
  Arena *arena = evidence->arena;
  Solver *solver = evidence->solver;
  const Sample *sample = observation->sample;
  const SolverMark mark = solver_mark(solver);
  const ArenaMark memory = arena_mark(arena);
  solver_assume(solver, observation->context);
  for (const Condition *next = conditions->at; next && next < conditions->at + conditions->len;
       next++) {
    if (next->formula)
      solver_assume(solver, pure_substitute(arena, next->formula, &sample->merged));
    for (uint32_t i = 0; !next->formula && i < sample->owners.len; i++)
      if (sample->owners.at[i] == next->atom)
        solver_assume(solver,
                      pure_ne(arena, sample->atoms.at[i].args[0],
                              term_substitute(arena, term_var(next->location), &sample->merged)));
  }
  const bool proved = solver_proves(solver, goal);
  solver_undo(solver, mark);
  arena_release(arena, memory);
  return proved;
}

bool evidence_suffices(Evidence *evidence, const ConditionVec *conditions) {
  const uint32_t count = evidence->observations.len;
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t next = (evidence->last_failure + i) % count;
    Observation *observation = &evidence->observations.at[next];
    const Pure *target = evidence_target(evidence, observation);
    if (target->kind != PURE_TRUE && !follows(evidence, observation, conditions, target)) {
      evidence->last_failure = next;
      return false;
    }
  }
  return true;
}

bool evidence_typically(Evidence *evidence, const ConditionVec *conditions, const Pure *goal) {
  return follows(evidence, evidence->typical, conditions,
                 pure_substitute(evidence->arena, goal, &evidence->typical->sample->merged));
}

bool evidence_confirms(Evidence *evidence, const ConditionVec *conditions, const Pure *fact) {
  for (uint32_t i = evidence->observations.len; i-- > 0;) {
    const Observation *observation = &evidence->observations.at[i];
    for (uint32_t j = 0; j < observation->fits.len; j++) {
      // Where an atom is empty an output may be free, and then it is enough that it can be right.
      const Pure *fit = observation->fits.at[j];
      const Pure *met =
          observation->generic >> j & 1
              ? fact
              : pure_project(evidence->arena, evidence->outputs.at, evidence->outputs.len,
                             pure_and(evidence->arena, fit, fact));
      if (!follows(evidence, observation, conditions,
                   pure_or(evidence->arena, pure_not(evidence->arena, fit), met)))
        return false;
    }
  }
  return true;
}
