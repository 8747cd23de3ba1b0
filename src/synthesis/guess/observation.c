#include "synthesis/guess/observation.h"

#include "analysis/values/domain.h"
#include "pure/native/eliminate.h"
#include "synthesis/guess/cover.h"
#include "synthesis/guess/limits.h"
#include "synthesis/guess/solved.h"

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

// Assumes and returns the conjuncts that do not follow.
static const Pure *assume_unproved(Evidence *evidence, const Pure *pure) {
  const Pure *kept = pure_bool(true);
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *part = pure_conjunct(pure, i);
    if (solver_proves(evidence->solver, part))
      continue;
    solver_assume(evidence->solver, part);
    kept = pure_and(evidence->arena, kept, part);
  }
  return kept;
}

// The solved equations, with each other conjunct that the solver's facts do not then imply.
static const Pure *remainder_of(Evidence *evidence, const Observation *observation, Solved solved) {
  Arena *arena = evidence->arena;
  const Pure *rest = solved.rest;
  if (rest->kind == PURE_FALSE)
    return rest;
  solved.rest = pure_bool(true);
  const Pure *kept = solved_condition(arena, &solved);
  if (rest->kind == PURE_TRUE && is_unconstrained(observation, &solved))
    return kept;
  const SolverMark mark = solver_mark(evidence->solver);
  solver_assume(evidence->solver, kept);
  kept = pure_and(arena, kept, assume_unproved(evidence, without_collections(arena, rest)));
  const bool possible = !solver_refuted(evidence->solver);
  const Pure *contents = with_collections(arena, rest);
  if (possible && contents->kind != PURE_TRUE)
    solver_assume(evidence->solver, observation->folded_contents);
  for (uint32_t i = 0; possible && i < pure_conjunct_count(contents); i++)
    if (!solver_proves(evidence->solver, pure_conjunct(contents, i)))
      kept = pure_and(arena, kept, pure_conjunct(contents, i));
  solver_undo(evidence->solver, mark);
  return possible ? kept : pure_bool(false);
}

// What the cover needs of the variables of the sample and the template.
static const Pure *cover_condition(const Collector *collector, const Cover *cover) {
  Arena *arena = collector->evidence->arena;
  const uint32_t count = collector->observation->sample->var_count;
  const Pure *all = pure_all(arena, cover->conditions.at, cover->conditions.len);
  all = pure_copy(arena, pure_substitute(arena, all, &cover->bindings));
  if (mentions_collection(all)) {
    const Solved solved = solve_conjunction(arena, all, cover->bindings.count);
    all = solved_formula(arena, &solved, count);
  }
  VarVec vars = {0}, own = {0};
  pure_collect_vars(arena, all, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) >= count ||
        heap_binds(collector->evidence->template->entailment.right, vars.at[i]))
      VEC_PUSH(arena, own, vars.at[i]);
  return own.len > 0 ? pure_project(arena, own.at, own.len, all) : all;
}

// The solved values, and those that the cover gives to the right side's locations.
static Subst fit_values(const Collector *collector, const Cover *cover, const Solved *solved) {
  Arena *arena = collector->evidence->arena;
  const Heap *right = collector->evidence->template->entailment.right;
  Subst values = solved->values;
  Term *images = arena_copy(arena, values.images, values.count * sizeof *images);
  for (const Var *var = right->bound; var && var < right->bound + right->bound_count; var++) {
    const Term value = term_substitute(arena, term_var(*var), &cover->bindings);
    if (var_sort(*var) == SORT_LOC && term_as_var(value) != *var &&
        var_index(term_as_var(value)) < values.count)
      images[var_index(*var)] = value;
  }
  values.images = images;
  return values;
}

static bool is_same_fit(const Evidence *evidence, const Fit *a, const Fit *b) {
  const Scope *scope = &evidence->template->entailment.scope;
  if (!pure_equal(a->condition, b->condition))
    return false;
  for (uint32_t i = 1; i < scope->count; i++) {
    const Term var = term_var(scope_var(scope, i));
    if (sort_is_collection(term_sort(var)) &&
        !term_equal(term_substitute(evidence->arena, var, &a->values),
                    term_substitute(evidence->arena, var, &b->values)))
      return false;
  }
  return true;
}

static bool on_cover(void *context, const Cover *cover) {
  const Collector *collector = context;
  Evidence *evidence = collector->evidence;
  Observation *observation = collector->observation;
  const Sample *sample = observation->sample;
  Arena *arena = evidence->arena;
  const Pure *all = pure_substitute(arena, cover_condition(collector, cover), &sample->values);
  const Solved solved = solve_conjunction(arena, all, sample->var_count);
  const Fit fit = {remainder_of(evidence, observation, solved),
                   fit_values(collector, cover, &solved), false};
  if (fit.condition->kind == PURE_FALSE)
    return true;
  uint32_t slot = 0;
  while (slot < observation->fits.len && !is_same_fit(evidence, &observation->fits.at[slot], &fit))
    slot++;
  if (slot == observation->fits.len)
    VEC_PUSH(arena, observation->fits, fit);
  observation->fits.at[slot].is_generic |= cover->is_generic && sample->is_generic;
  // A fit that asks for nothing and fixes nothing leaves no other to be wanted.
  return observation->fits.len < MOST_FITS &&
         (fit.condition->kind != PURE_TRUE || solved.vars.len > 0);
}

const Pure *observation_reads(Arena *arena, const Observation *observation, const Pure *pure) {
  pure = pure_substitute(arena, pure, &observation->sample->merged);
  return mentions_collection(pure) ? pure_substitute(arena, pure, &observation->collections) : pure;
}

Term fit_value(Arena *arena, const Observation *observation, const Fit *fit, Term term) {
  term = term_substitute(arena, term, &observation->sample->merged);
  term = term_substitute(arena, term, &observation->sample->values);
  return fit ? term_substitute(arena, term, &fit->values) : term;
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

static Subst collections_of(const Evidence *evidence, const Sample *sample) {
  const Scope *scope = &evidence->template->entailment.scope;
  Term *images = ARENA_ARRAY(evidence->arena, Term, scope->count);
  for (uint32_t i = 1; i < scope->count; i++)
    if (sort_is_collection(scope->variables[i].sort) && !term_is_none(sample->values.images[i]))
      images[i] = term_substitute(evidence->arena, sample->values.images[i], &sample->values);
  return (Subst){.images = images, .count = scope->count};
}

Observation observe(Evidence *evidence, Arena *scratch, Solver *covering, const Sample *sample) {
  Arena *arena = evidence->arena;
  Observation observation = {sample, .collections = collections_of(evidence, sample)};
  observation.own_facts = mentions_collection(sample->facts)
                              ? observation_reads(arena, &observation, sample->facts)
                              : sample->facts;
  const Pure *folded = invariants_of(evidence, sample->atoms.at + sample->owners.len,
                                     sample->atoms.len - sample->owners.len);
  observation.folded_contents = with_collections(arena, folded);
  const Pure *facts = observation.facts =
      pure_and(arena, observation.own_facts, without_collections(arena, folded));
  PureVec context = {0};
  VEC_PUSH(arena, context, facts);
  for (uint32_t i = 0; i < sample->owners.len; i++)
    VEC_PUSH(arena, context, pure_inside(arena, i, sample->atoms.at[i].args[0]));
  observation.context = pure_all(arena, context.at, context.len);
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
