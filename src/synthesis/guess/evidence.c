#include "synthesis/guess/evidence.h"

#include "analysis/values/domain.h"
#include "logic/collection.h"
#include "pure/native/eliminate.h"
#include "synthesis/guess/contents.h"
#include "synthesis/guess/cover.h"
#include "synthesis/guess/solved.h"

enum { MOST_FITS = 12, MOST_PLAIN_INTEGERS = 3, TELLING_ELEMENTS = 4 };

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

static Observation observe(Evidence *evidence, Arena *scratch, Solver *covering,
                           const Sample *sample) {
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
  bool is_generic = false;
  for (uint32_t i = 0; i < observation->fits.len; i++)
    is_generic |= observation->fits.at[i].is_generic;
  // Cells need not hold elements, and what is needed of those shows only where there are some.
  uint32_t elements = 0;
  for (uint32_t i = 0; i < observation->collections.count; i++)
    if (!term_is_none(observation->collections.images[i]))
      elements += collection_part_count(observation->collections.images[i]);
  return (2 * observation->sample->distinct + is_generic) * (TELLING_ELEMENTS + 1) +
         (elements < TELLING_ELEMENTS ? elements : TELLING_ELEMENTS);
}

// Where there are collections, each variable gains an integer twin that may stand for its size.
static Scope with_room_for_sizes(Arena *arena, const Scope *scope) {
  if (!scope_has_collections(scope))
    return *scope;
  Variable *variables = ARENA_ARRAY(arena, Variable, 2 * (size_t)scope->count);
  for (uint32_t i = 0; i < scope->count; i++) {
    variables[i] = scope->variables[i];
    variables[scope->count + i].sort = SORT_INT;
  }
  return (Scope){2 * scope->count, variables};
}

bool evidence_gather(Evidence *evidence, Search *search, Arena *arena, const Template *template,
                     bool fold_holes) {
  const Entailment *entailment = &template->entailment;
  const Heap *left = &entailment->left;
  uint32_t folded = 0;
  while (fold_holes && folded < template->holes &&
         !left->atoms[left->atom_count - 1 - folded].is_cell)
    folded++;
  *evidence = (Evidence){search, arena, .template = template,
                         .scope = with_room_for_sizes(arena, &entailment->scope)};
  evidence->solver = solver_new(arena, theory_oracle(search->theory));
  collect_integers(evidence, left->atoms, left->atom_count - template->holes);
  evidence->sampled_integers = evidence->integers.len;
  collect_integers(evidence, left->atoms, left->atom_count);
  evidence->left_integers = evidence->integers.len;
  collect_integers(evidence, entailment->right->atoms, entailment->right->atom_count);

  const SampleVec samples =
      samples_of(search, arena, left, &evidence->scope, folded, sizes_for(search, template, folded),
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
  if (evidence->typical && evidence->scope.count > entailment->scope.count)
    read_contents(evidence);
  return evidence->typical;
}

void evidence_aim(Evidence *evidence, const VarVec *outputs, const PureVec *equations) {
  const SizeVec *sizes = &evidence->contents.output_sizes;
  evidence->outputs = (VarVec){outputs->at, outputs->len, outputs->len};
  for (uint32_t i = 0; i < sizes->len; i++)
    VEC_PUSH(evidence->arena, evidence->outputs, sizes->at[i].var);
  evidence->equations =
      solve_conjunction(evidence->arena, pure_all(evidence->arena, equations->at, equations->len),
                        evidence->scope.count)
          .values;
  for (uint32_t i = 0; i < evidence->observations.len; i++)
    evidence->observations.at[i].target = NULL;
}

const Pure *evidence_target(Evidence *evidence, Observation *observation) {
  Arena *arena = evidence->arena;
  PureVec options = {0};
  for (uint32_t i = 0; !observation->target && i < observation->fits.len; i++) {
    const Pure *fit =
        pure_substitute(arena, observation->fits.at[i].condition, &evidence->equations);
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

static void assume_conditions(Evidence *evidence, const Observation *observation,
                              const ConditionVec *conditions) {
  Arena *arena = evidence->arena;
  Solver *solver = evidence->solver;
  const Sample *sample = observation->sample;
  solver_assume(solver, observation->context);
  for (const Condition *next = conditions->at; next && next < conditions->at + conditions->len;
       next++) {
    if (next->formula)
      solver_assume(solver, observation_reads(arena, observation, next->formula));
    for (uint32_t i = 0; !next->formula && i < sample->owners.len; i++)
      if (sample->owners.at[i] == next->atom)
        solver_assume(solver,
                      pure_ne(arena, sample->atoms.at[i].args[0],
                              term_substitute(arena, term_var(next->location), &sample->merged)));
  }
}

// Whether the goal follows, on this sample, from the conditions.
static bool follows(Evidence *evidence, const Observation *observation,
                    const ConditionVec *conditions, const Pure *goal) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  const ArenaMark memory = arena_mark(evidence->arena);
  assume_conditions(evidence, observation, conditions);
  if (mentions_collection(goal))
    solver_assume(solver, observation->folded_contents);
  const bool proved = solver_proves(solver, goal);
  solver_undo(solver, mark);
  arena_release(evidence->arena, memory);
  return proved;
}

bool evidence_failing_point(Evidence *evidence, Observation *observation,
                            const ConditionVec *conditions, const VarVec *vars, Num *values) {
  Solver *solver = evidence->solver;
  const SolverMark mark = solver_mark(solver);
  assume_conditions(evidence, observation, conditions);
  solver_assume(solver, pure_not(evidence->arena, evidence_target(evidence, observation)));
  const bool found = solver_model(solver, evidence->arena, vars->at, vars->len, NULL, values);
  solver_undo(solver, mark);
  return found;
}

static bool suffices_on(Evidence *evidence, const ConditionVec *conditions, uint32_t number) {
  Observation *observation = &evidence->observations.at[number];
  const Pure *target = evidence_target(evidence, observation);
  if (target->kind == PURE_TRUE || follows(evidence, observation, conditions, target))
    return true;
  observation->has_failed = true;
  evidence->last_failure = number;
  return false;
}

static bool suffices_on_first(Evidence *evidence, const ConditionVec *conditions, uint32_t count) {
  const uint32_t start = evidence->last_failure;
  for (uint32_t i = 0; i < count; i++)
    if (!suffices_on(evidence, conditions, (start + i) % count))
      return false;
  return true;
}

bool evidence_suffices(Evidence *evidence, const ConditionVec *conditions) {
  return suffices_on_first(evidence, conditions, evidence->observations.len);
}

bool evidence_suffices_where_hard(Evidence *evidence, const ConditionVec *conditions) {
  const uint32_t start = evidence->last_failure, count = evidence->observations.len;
  for (uint32_t i = 0; i < count; i++) {
    const Observation *observation = &evidence->observations.at[(start + i) % count];
    if ((observation->has_failed || observation == evidence->typical) &&
        !suffices_on(evidence, conditions, (start + i) % count))
      return false;
  }
  return true;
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
                 observation_reads(evidence->arena, evidence->typical, goal));
}

static bool holds_in_fits(Evidence *evidence, const Observation *observation,
                          const ConditionVec *conditions, const Pure *fact) {
  Arena *arena = evidence->arena;
  const bool has_contents = mentions_collection(fact);
  for (uint32_t i = 0; i < observation->fits.len; i++) {
    const Fit *fit = &observation->fits.at[i];
    const Pure *met = pure_substitute(arena, fact, &observation->sample->merged);
    if (has_contents) {
      met = pure_substitute(arena, met, &observation->sample->values);
      met = pure_substitute(arena, met, &fit->values);
    }
    if (met->kind == PURE_TRUE)
      continue;
    // Where an atom is empty an output may be free, and then it is enough that it can be right.
    if (!fit->is_generic)
      met = pure_project(arena, evidence->outputs.at, evidence->outputs.len,
                         pure_and(arena, fit->condition, met));
    if (!follows(evidence, observation, conditions,
                 pure_or(arena, pure_not(arena, fit->condition), met)))
      return false;
  }
  return true;
}

bool evidence_suggests(Evidence *evidence, const ConditionVec *conditions, const Pure *fact) {
  return holds_in_fits(evidence, evidence->typical, conditions, fact);
}

bool evidence_confirms(Evidence *evidence, const ConditionVec *conditions, const Pure *fact) {
  for (uint32_t i = evidence->observations.len; i-- > 0;)
    if (!holds_in_fits(evidence, &evidence->observations.at[i], conditions, fact))
      return false;
  return true;
}
