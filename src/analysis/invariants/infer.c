#include "analysis/invariants/infer.h"

#include "analysis/addresses.h"
#include "analysis/invariants/guess.h"
#include "analysis/invariants/limits.h"
#include "logic/property.h"

typedef struct Member {
  const Predicate *predicate;
  uint32_t guess_count;
  Guess *guesses;
  uint64_t changed_at;
  uint64_t *visited_at; // by case; 0 for never
} Member;

typedef struct Inference {
  const InferenceTask *task;
  Arena *arena;
  Solutions solutions;
  Member *members;
  uint64_t clock;
  uint32_t recursive_cases, patience;
  bool narrowing; // the guesses are being sharpened, and the published summaries stay as they are
} Inference;

// The case under consideration.
typedef struct Site {
  Member *member;
  const Heap *heap;
  Guess *guess;
  bool recursive, changed;
} Site;

static Member *callee_of(const Inference *inference, const Atom *atom) {
  const CallGraph *graph = inference->task->graph;
  return graph_stays_in(graph, inference->task->component, atom)
             ? &inference->members[graph->nodes.at[atom->symbol].position]
             : NULL;
}

static void assume_summary(const Inference *inference, const Summary *summary, const Heap *heap,
                           Region region) {
  solver_assume(inference->solutions.solver,
                summary_at(inference->solutions.scratch, summary, &heap->atoms[region], region));
}

// All that is known of the case before any split.
static void assume_case(const Inference *inference, const Heap *heap) {
  Solver *solver = inference->solutions.solver;
  Arena *scratch = inference->solutions.scratch;
  solver_assume(solver, heap->pure);
  for (Region region = 0; region < heap->atom_count; region++) {
    const Atom *atom = &heap->atoms[region];
    assume_atom(scratch, inference->task->theory, solver, atom, region);
    const Member *callee = callee_of(inference, atom);
    if (callee && callee->guess_count == 1)
      assume_summary(inference, &callee->guesses[0].summary, heap, region);
  }
}

// Splits over the summaries of the calls from `region` on. MOST_SPLITS bounds the depth.
static void cover_splits(Inference *inference, Site *site, Region region) {
  Solver *solver = inference->solutions.solver;
  if (is_exhausted(&inference->solutions) || solver_refuted(solver))
    return;
  for (; region < site->heap->atom_count; region++) {
    const Member *callee = callee_of(inference, &site->heap->atoms[region]);
    if (!callee || callee->guess_count == 1)
      continue;
    const SolverMark mark = solver_mark(solver);
    for (uint32_t i = 0; i < callee->guess_count; i++) {
      assume_summary(inference, &callee->guesses[i].summary, site->heap, region);
      cover_splits(inference, site, region + 1);
      solver_undo(solver, mark);
    }
    return;
  }
  if (inference->narrowing)
    guess_narrow(site->guess, &inference->solutions);
  else
    site->changed |= guess_cover(site->guess, &inference->solutions, site->heap,
                                 site->recursive ? inference->patience : NO_WIDENING);
}

// Visits the case, unless its calls are as they were last time. Returns whether a guess changed.
static bool visit(Inference *inference, Member *member, uint32_t index) {
  const Heap *heap = &member->predicate->cases[index];
  Site site = {member, heap, &member->guesses[inference->task->by_case ? index : 0], false, false};
  if (inference->narrowing && !(site.guess->ranges && ranges_are_open(site.guess->ranges)))
    return false;
  bool stale = member->visited_at[index] == 0 || inference->narrowing;
  budget_tick(inference->arena->budget, 1 + heap->atom_count);
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Member *callee = callee_of(inference, &heap->atoms[i]);
    if (callee && callee->changed_at == 0)
      return false;
    site.recursive |= callee != NULL;
    stale |= callee && callee->changed_at > member->visited_at[index];
  }
  if (!stale)
    return false;
  member->visited_at[index] = ++inference->clock;

  Solutions *solutions = &inference->solutions;
  const SolverMark empty = solver_mark(solutions->solver);
  const ArenaMark mark = arena_mark(solutions->scratch);
  assume_case(inference, heap);
  cover_splits(inference, &site, 0);
  solver_undo(solutions->solver, empty);
  arena_release(solutions->scratch, mark);
  if (site.changed) {
    guess_publish(site.guess);
    member->changed_at = ++inference->clock;
  }
  return site.changed;
}

static bool sweep(Inference *inference) {
  bool changed = false;
  for (uint32_t i = 0; i < inference->task->component->count; i++)
    for (uint32_t c = 0; c < inference->members[i].predicate->case_count; c++)
      changed |=
          !is_exhausted(&inference->solutions) && visit(inference, &inference->members[i], c);
  return changed;
}

// Widening gives up the n<=10 of `p(n) := n=0 \/ p(n-1) & n<=10`. What the cases imply from a
// fixed point is one again, so one more sweep may take such bounds back.
static void narrow(Inference *inference) {
  const uint32_t count = inference->task->component->count;
  for (Member *member = inference->members; member < inference->members + count; member++)
    for (uint32_t i = 0; i < member->guess_count; i++)
      inference->narrowing |= member->guesses[i].ranges && ranges_reopen(member->guesses[i].ranges);
  if (!inference->narrowing)
    return;
  // Recursive cases tend to come last, and are the quickest to show that there is no bound.
  for (Member *member = inference->members; member < inference->members + count; member++)
    for (uint32_t c = member->predicate->case_count; c-- > 0;)
      visit(inference, member, c);
  for (Member *member = inference->members; member < inference->members + count; member++)
    for (uint32_t i = 0; i < member->guess_count; i++)
      guess_publish(&member->guesses[i]);
}

static Num term_weight(Arena *arena, Term term) {
  Num weight = num_abs(arena, term_constant(term));
  for (uint32_t i = 0; i < term_size(term); i++)
    weight = num_add(arena, weight, num_abs(arena, term_monomial(term, i).coefficient));
  return weight;
}

// The sum of the magnitudes of all the numbers in a formula.
static Num pure_weight(Arena *arena, const Pure *pure) {
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return num_of(0);
  if (pure_is_quantifier(pure))
    return pure_weight(arena, pure->body);
  if (!pure_is_connective(pure))
    return term_weight(arena, pure_is_property(pure) ? pure->b : pure->a);
  Num weight = num_of(0);
  for (uint32_t i = 0; i < pure->count; i++)
    weight = num_add(arena, weight, pure_weight(arena, pure->parts[i]));
  return weight;
}

// Adds the case's share to the effort and to the far distance. False if it has too many splits.
static bool measure_case(Inference *inference, const Heap *heap) {
  Arena *arena = inference->arena;
  Num weight = pure_weight(arena, heap->pure);
  uint64_t symbols = 1 + pure_conjunct_count(heap->pure), splits = 1;
  bool recursive = false;
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    symbols += 1 + atom->arity;
    if (atom->is_cell)
      continue;
    for (uint32_t i = 0; i < atom->arity; i++)
      weight = num_add(arena, weight, term_weight(arena, atom->args[i]));
    const Summary *standing = theory_standing(inference->task->theory, atom->symbol);
    if (standing)
      weight = num_add(arena, weight, pure_weight(arena, standing->pure));
    const Member *callee = callee_of(inference, atom);
    recursive |= callee != NULL;
    if (callee && callee->guess_count && (splits *= callee->guess_count) > MOST_SPLITS)
      return false;
  }
  inference->recursive_cases += recursive;
  inference->solutions.last_tick += symbols * EFFORT_BY_SYMBOL;
  inference->solutions.far =
      num_add(arena, inference->solutions.far, num_mul(arena, weight, num_of(FAR_FACTOR)));
  return true;
}

static Member member_new(Arena *arena, const Predicate *predicate, bool by_case,
                         Repertoire repertoire) {
  Member member = {.predicate = predicate,
                   .guess_count = by_case ? predicate->case_count : 1,
                   .visited_at = ARENA_ARRAY(arena, uint64_t, predicate->case_count)};
  member.guesses = arena_alloc(arena, member.guess_count * sizeof(Guess));
  for (uint32_t i = 0; i < member.guess_count; i++)
    member.guesses[i] = guess_new(arena, predicate, repertoire);
  return member;
}

static const Invariant *infer(Arena *arena, const InferenceTask *task, Richness richness) {
  const Definitions *definitions = theory_definitions(task->theory);
  const Component *component = task->component;
  const Repertoire repertoire = {definitions_have_integer_addresses(definitions), richness};
  Inference inference = {.task = task,
                         .arena = arena,
                         .solutions = {.scratch = arena_child(arena),
                                       .far = num_of(FAR_FACTOR),
                                       .last_tick = arena->budget->ticks + BASE_EFFORT},
                         .members = ARENA_ARRAY(arena, Member, component->count)};
  for (uint32_t i = 0; i < component->count; i++) {
    const Predicate *predicate = &definitions->predicates.at[component->members[i]];
    if (task->by_case && predicate->case_count > MOST_CASES)
      return NULL;
    inference.members[i] = member_new(arena, predicate, task->by_case, repertoire);
  }
  for (uint32_t i = 0; i < component->count; i++)
    for (uint32_t c = 0; c < inference.members[i].predicate->case_count; c++)
      if (!measure_case(&inference, &inference.members[i].predicate->cases[c]))
        return NULL;
  inference.solutions.solver = solver_new(arena, theory_oracle(task->theory));
  // A bound that one recursive case moves once, and another relies on, is lost to narrowing.
  inference.patience = !task->by_case && inference.recursive_cases > 1;

  while (sweep(&inference) && component->recursive)
    continue;
  narrow(&inference);
  if (is_exhausted(&inference.solutions))
    return NULL;

  Invariant *group = ARENA_ARRAY(arena, Invariant, component->count);
  for (uint32_t i = 0; i < component->count; i++) {
    const Member *member = &inference.members[i];
    Summary *summaries = ARENA_ARRAY(arena, Summary, member->guess_count);
    for (uint32_t g = 0; g < member->guess_count; g++)
      summaries[g] = guess_tidy(&member->guesses[g], inference.solutions.solver);
    group[i] = (Invariant){component->members[i], member->guess_count, summaries};
  }
  return group;
}

const Invariant *infer_invariants(Arena *arena, const InferenceTask *task) {
  if (!task->rich)
    return infer(arena, task, RICHNESS_NIL);
  const Invariant *group = infer(arena, task, RICHNESS_COMBINED);
  return group ? group : infer(arena, task, RICHNESS_PAIRS);
}
