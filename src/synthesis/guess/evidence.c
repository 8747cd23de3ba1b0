#include "synthesis/guess/evidence.h"

#include "analysis/values/domain.h"
#include "logic/collection.h"
#include "pure/native/eliminate.h"
#include "synthesis/guess/conditions/contents.h"
#include "synthesis/guess/limits.h"
#include "synthesis/guess/observation.h"
#include "synthesis/guess/solved.h"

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

  const SampleVec samples = samples_of(search, arena, left, &evidence->scope, folded,
                                       sizes_for(search, template, folded), search->round > 0);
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
