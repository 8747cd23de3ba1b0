#include "synthesis/guess/evidence.h"

#include "pure/native/eliminate.h"
#include "synthesis/guess/cover.h"
#include "synthesis/guess/solved.h"

enum { MOST_FITS = 12, MOST_PLAIN_INTEGERS = 3 };

typedef struct Collector {
  Evidence *evidence;
  Observation *observation;
} Collector;

static bool is_unconstrained(const Observation *observation, const Solved *solved) {
  for (uint32_t i = 0; i < solved->vars.len; i++)
    if (pure_mentions(observation->facts, solved->vars.at[i]))
      return false;
  return true;
}

// Solves the equations, and leaves out each other conjunct that the solver's facts then imply.
static const Pure *remainder_of(Evidence *evidence, const Observation *observation,
                                const Pure *pure) {
  Arena *arena = evidence->arena;
  const Sample *sample = observation->sample;
  Solved solved =
      solve_conjunction(arena, pure_substitute(arena, pure, &sample->values), sample->var_count);
  const Pure *rest = solved.rest;
  if (rest->kind == PURE_FALSE)
    return rest;
  solved.rest = pure_bool(true);
  const Pure *kept = solved_formula(arena, &solved, UINT32_MAX);
  if (rest->kind == PURE_TRUE && is_unconstrained(observation, &solved))
    return kept;
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, kept);
  for (uint32_t i = 0; i < pure_conjunct_count(rest); i++) {
    const Pure *part = pure_conjunct(rest, i);
    if (solver_proves(evidence->solver, part))
      continue;
    solver_assume(evidence->solver, part);
    kept = pure_and(arena, kept, part);
  }
  const bool possible = !solver_refuted(evidence->solver);
  solver_undo(evidence->solver, mark);
  return possible ? kept : pure_bool(false);
}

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
  all = remainder_of(collector->evidence, collector->observation, all);
  if (all->kind == PURE_FALSE)
    return true;
  PureVec *fits = &collector->observation->fits;
  uint32_t slot = 0;
  while (slot < fits->len && !pure_equal(fits->at[slot], all))
    slot++;
  if (slot == fits->len)
    VEC_PUSH(arena, *fits, all);
  collector->observation->generic |=
      (uint32_t)(cover->is_generic && collector->observation->sample->is_generic) << slot;
  return fits->len < MOST_FITS && all->kind != PURE_TRUE;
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

static Observation observe(Evidence *evidence, Arena *scratch, Solver *covering,
                           const Sample *sample) {
  Arena *arena = evidence->arena;
  const Pure *facts = pure_and(arena, sample->facts,
                               invariants_of(evidence, sample->atoms.at + sample->owners.len,
                                             sample->atoms.len - sample->owners.len));
  PureVec context = {0};
  VEC_PUSH(arena, context, facts);
  for (uint32_t i = 0; i < sample->owners.len; i++)
    VEC_PUSH(arena, context, pure_inside(arena, i, sample->atoms.at[i].args[0]));
  Observation observation = {sample, facts, .context = pure_all(arena, context.at, context.len)};
  const SolverMark mark = solver_mark(evidence->solver), cover_mark = solver_mark(covering);
  solver_assume(evidence->solver, observation.context);
  solver_assume(covering, facts);
  find_covers(scratch,
              &(CoverTask){evidence->search, sample, evidence->template->entailment.right, covering,
                           .found = on_cover, .context = &(Collector){evidence, &observation}});
  solver_undo(evidence->solver, mark);
  solver_undo(covering, cover_mark);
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

  const SampleVec samples = samples_of(
      search, arena, left, &entailment->scope, folded, sizes_for(search, template, folded),
      evidence->integers.len > MOST_PLAIN_INTEGERS || search->round > 0);
  Arena *scratch = arena_child(arena);
  Solver *covering = solver_new(scratch, theory_oracle(search->theory));
  VEC_RESERVE(arena, evidence->observations, samples.len);
  evidence->observations.len = samples.len;
  // The two largest sizes first: most templates fail there.
  for (uint32_t i = samples.len, sizes = 0; i-- > 0;) {
    sizes += i + 1 == samples.len || samples.at[i].atoms.len != samples.at[i + 1].atoms.len;
    if (sizes > 2 && !evidence->typical)
      break;
    Observation *observation = &evidence->observations.at[i];
    *observation = observe(evidence, scratch, covering, &samples.at[i]);
    if (observation->fits.len > 0 &&
        (!evidence->typical || typicality(observation) > typicality(evidence->typical)))
      evidence->typical = observation;
  }
  arena_clear(scratch);
  return evidence->typical;
}

void evidence_aim(Evidence *evidence, const VarVec *outputs, const PureVec *equations) {
  evidence->outputs = *outputs;
  evidence->equations =
      solve_conjunction(evidence->arena, pure_all(evidence->arena, equations->at, equations->len),
                        evidence->template->entailment.scope.count)
          .values;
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
    fit = pure_substitute(arena, fit, &observation->sample->values);
    const Solved solved = solve_conjunction(arena, fit, observation->sample->var_count);
    VEC_PUSH(arena, options, solved_formula(arena, &solved, UINT32_MAX));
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

static bool suffices_on_first(Evidence *evidence, const ConditionVec *conditions, uint32_t count) {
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

bool evidence_suffices(Evidence *evidence, const ConditionVec *conditions) {
  return suffices_on_first(evidence, conditions, evidence->observations.len);
}

bool evidence_suffices_when_small(Evidence *evidence, const ConditionVec *conditions) {
  const uint32_t least = evidence->observations.at->sample->atoms.len;
  const uint32_t span = VEC_LAST(evidence->observations).sample->atoms.len - least;
  uint32_t count = 0;
  while (4 * (evidence->observations.at[count].sample->atoms.len - least) < 3 * span)
    count++;
  return count > 0 && suffices_on_first(evidence, conditions, count);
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
