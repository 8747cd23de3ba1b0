#include "synthesis/guess/cover.h"

#include "analysis/addresses.h"
#include "analysis/values/domain.h"
#include "logic/property.h"
#include "logic/unfold.h"

enum { MOST_STEPS = 1500, CAREFREE_STEPS = 100, MOST_IDLE = 4, MOST_ATOMS = 64 };

typedef struct Goal {
  Atom atom;
  // A lone cell never remains: unfolding against that cell needs no lemma.
  bool may_remain;
  uint32_t source; // the atom of the heap that it came from
  uint32_t idle;   // unfoldings without a cell that led to it, in a row
  const struct Goal *next;
} Goal;

typedef struct Coverer {
  const CoverTask *task;
  Arena *arena, *scratch;
  TermVec bindings; // by index
  // Where cells have integer addresses: the equations of the sample and among the conditions,
  // solved. Unlike bindings they are not for the caller, who must see them as conditions.
  TermVec solved;
  IndexVec trail;
  PureVec conditions;
  AtomVec residue;
  uint64_t unused; // a bit for each atom of the sample
  uint32_t steps_left;
} Coverer;

typedef struct CoverMark {
  uint32_t vars, trail, conditions, residue;
  uint64_t unused;
  SolverMark solver;
  ArenaMark scratch;
} CoverMark;

static CoverMark mark_of(Coverer *coverer) {
  Solver *solver = coverer->task->solver;
  return (CoverMark){
      coverer->bindings.len,       coverer->trail.len, coverer->conditions.len,
      coverer->residue.len,        coverer->unused,    solver ? solver_mark(solver) : 0,
      arena_mark(coverer->scratch)};
}

static void undo(Coverer *coverer, const CoverMark *mark) {
  while (coverer->trail.len > mark->trail) {
    const uint32_t index = coverer->trail.at[--coverer->trail.len];
    coverer->bindings.at[index] = TERM_NONE;
    if (index < coverer->solved.len)
      coverer->solved.at[index] = TERM_NONE;
  }
  coverer->bindings.len = mark->vars;
  coverer->conditions.len = mark->conditions;
  coverer->residue.len = mark->residue;
  coverer->unused = mark->unused;
  if (coverer->task->solver)
    solver_undo(coverer->task->solver, mark->solver);
  arena_release(coverer->scratch, mark->scratch);
}

static Subst bindings_of(const Coverer *coverer) {
  return (Subst){.images = coverer->bindings.at, .count = coverer->bindings.len, .chase = true};
}

// An integer term in the variables that no equation so far has been solved for.
static Term reduced(const Coverer *coverer, Term term) {
  const Subst bindings = bindings_of(coverer);
  const Subst solved = {.images = coverer->solved.at, .count = coverer->solved.len, .chase = true};
  return term_substitute(coverer->scratch, term_substitute(coverer->scratch, term, &bindings),
                         &solved);
}

static bool tracks_addresses(const Coverer *coverer) {
  return coverer->solved.len > 0;
}

static Var location(const Coverer *coverer, Term term) {
  Var var = term_as_var(term);
  while (!term_is_none(coverer->bindings.at[var_index(var)]))
    var = term_as_var(coverer->bindings.at[var_index(var)]);
  return var;
}

static bool is_flexible(const Coverer *coverer, Var var) {
  return var_index(var) >= coverer->task->sample->var_count ||
         (var_sort(var) == SORT_LOC && heap_binds(coverer->task->heap, var));
}

static void bind(Coverer *coverer, Var var, Term value) {
  VEC_PUSH(coverer->arena, coverer->trail, var_index(var));
  coverer->bindings.at[var_index(var)] = value;
}

static bool unify_locations(Coverer *coverer, Term a, Term b) {
  const CoverTask *task = coverer->task;
  const Var x = location(coverer, a), y = location(coverer, b);
  const Var high = x > y ? x : y, low = x > y ? y : x;
  if (x == y)
    return true;
  if (!is_flexible(coverer, high) && is_flexible(coverer, low))
    bind(coverer, low, term_var(high));
  else if (is_flexible(coverer, high) ||
           (var_index(high) < task->colour_count &&
            (task->colours[var_index(high)] & task->colours[var_index(low)])))
    bind(coverer, high, term_var(low));
  else
    return false;
  return true;
}

// Uses an equation of collections to give one of the cover's own variables its value.
static bool define_collection(Coverer *coverer, const Pure *equation) {
  const Term sides[] = {equation->a, equation->b};
  for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
    const Var var = term_size(sides[i]) == 1 ? term_monomial(sides[i], 0).var : VAR_NIL;
    const Term value = sort_is_collection(var_sort(var)) && is_flexible(coverer, var)
                           ? collection_solve(coverer->scratch, equation, var)
                           : TERM_NONE;
    if (!term_is_none(value)) {
      bind(coverer, var, value);
      return true;
    }
  }
  return false;
}

// False if the equations so far contradict the integer condition. Otherwise it joins them if it
// can.
static bool track(Coverer *coverer, const Pure *condition) {
  const Term term = reduced(coverer, condition->a);
  const Pure *plain =
      (condition->kind == PURE_EQ ? pure_eq : pure_ge)(coverer->scratch, term, term_int(0));
  for (uint32_t i = plain->kind == PURE_EQ ? term_size(plain->a) : 0; i-- > 0;) {
    const Monomial monomial = term_monomial(plain->a, i);
    if (is_flexible(coverer, monomial.var))
      break;
    if (num_is_unit(monomial.coefficient) && var_index(monomial.var) != 0) {
      VEC_PUSH(coverer->arena, coverer->trail, var_index(monomial.var));
      coverer->solved.at[var_index(monomial.var)] =
          term_solve(coverer->scratch, plain->a, monomial.var);
      break;
    }
  }
  return plain->kind != PURE_FALSE;
}

static bool require(Coverer *coverer, const Pure *condition) {
  const bool on_locations = (condition->kind == PURE_EQ || condition->kind == PURE_NE) &&
                            term_sort(condition->a) == SORT_LOC;
  if (on_locations && condition->kind == PURE_EQ)
    return unify_locations(coverer, condition->a, condition->b);
  Solver *solver = coverer->task->solver;
  if (!on_locations && !solver && !tracks_addresses(coverer))
    return true;
  const Subst bindings = bindings_of(coverer);
  condition = pure_substitute(coverer->scratch, condition, &bindings);
  if (condition->kind == PURE_TRUE || condition->kind == PURE_FALSE)
    return condition->kind == PURE_TRUE;
  if (condition->kind == PURE_AND) {
    for (uint32_t i = 0; i < condition->count; i++)
      if (!require(coverer, condition->parts[i]))
        return false;
    return true;
  }
  if (pure_equates_collections(condition) && define_collection(coverer, condition))
    return true;
  if (condition->kind == PURE_EQ && term_sort(condition->a) == SORT_INT) {
    const Monomial last = term_monomial(condition->a, term_size(condition->a) - 1);
    if (is_flexible(coverer, last.var) && num_is_unit(last.coefficient)) {
      if (solver)
        solver_assume(solver, condition);
      bind(coverer, last.var, term_solve(coverer->scratch, condition->a, last.var));
      return true;
    }
  }
  VEC_PUSH(coverer->arena, coverer->conditions, condition);
  if (!on_locations && solver && !mentions_collection(condition))
    solver_assume(solver, condition);
  const bool is_linear =
      !on_locations && (condition->kind == PURE_EQ || condition->kind == PURE_GE);
  return !is_linear || !tracks_addresses(coverer) || track(coverer, condition);
}

static bool starts_here(const Coverer *coverer, const Atom *atom, uint32_t position) {
  return atom->is_cell ? position == 0
                       : analysis_profile(coverer->task->search->analysis, atom->symbol)
                             ->may_allocate[position];
}

// A hole is stated without the sample's own locations, and has an address where it may start.
static bool can_be_hole(const Coverer *coverer, const Atom *atom) {
  bool at_nil = false, elsewhere = false;
  for (uint32_t i = 0; i < atom->arity; i++) {
    if (term_sort(atom->args[i]) != SORT_LOC)
      continue;
    const Var var = location(coverer, atom->args[i]);
    if (var_index(var) >= coverer->task->colour_count && !is_flexible(coverer, var))
      return false;
    at_nil |= starts_here(coverer, atom, i) && var == VAR_NIL;
    elsewhere |= starts_here(coverer, atom, i) && var != VAR_NIL;
  }
  return elsewhere || !at_nil;
}

static void report(Coverer *coverer, bool is_generic) {
  const Cover cover = {bindings_of(coverer), coverer->conditions, coverer->residue, is_generic};
  for (uint32_t i = 0; i < cover.residue.len; i++)
    if (!can_be_hole(coverer, &cover.residue.at[i]))
      return;
  for (uint32_t i = 0; i < cover.conditions.len; i++)
    if (pure_substitute(coverer->scratch, cover.conditions.at[i], &cover.bindings)->kind ==
        PURE_FALSE)
      return;
  if (!coverer->task->found(coverer->task->context, &cover))
    coverer->steps_left = 0;
}

// Cells before calls, and in each class those with a known address first.
static uint32_t urgency(const Coverer *coverer, const Atom *atom) {
  bool rooted = false;
  for (uint32_t i = 0; i < atom->arity; i++)
    rooted |= starts_here(coverer, atom, i) && term_sort(atom->args[i]) == SORT_LOC &&
              !is_flexible(coverer, location(coverer, atom->args[i]));
  return 2U * atom->is_cell + rooted;
}

static const Goal *push_goal(Coverer *coverer, Goal goal, const Goal *next) {
  goal.next = next;
  return arena_copy(coverer->scratch, &goal, sizeof goal);
}

static const Goal *remove_goal(Coverer *coverer, const Goal *goals, const Goal *removed) {
  return goals == removed ? goals->next
                          : push_goal(coverer, *goals, remove_goal(coverer, goals->next, removed));
}

// The distance of a cell at an integer address from one of the sample.
static Term distance(const Coverer *coverer, const Atom *cell, const Atom *target) {
  return reduced(coverer, term_sub(coverer->scratch, cell->args[0], target->args[0]));
}

// The sample's cells that an atom may be laid on. Two integer addresses are taken to differ, unless
// the cover or the heap's variables can make them equal, and neither is any other cell's already.
static uint64_t targets_for(const Coverer *coverer, const Atom *atom) {
  const Sample *sample = coverer->task->sample;
  if (!atom->is_cell || term_sort(atom->args[0]) != SORT_INT)
    return coverer->unused;
  uint64_t targets = 0;
  for (uint32_t i = 0; i < sample->owners.len; i++) {
    if (term_sort(sample->atoms.at[i].args[0]) != SORT_INT)
      continue;
    const Term gap = distance(coverer, atom, &sample->atoms.at[i]);
    if (term_equal(gap, term_int(0)))
      return coverer->unused & (uint64_t)1 << i;
    const Term own = reduced(coverer, atom->args[0]);
    const Var last = term_size(own) ? term_monomial(own, term_size(own) - 1).var : VAR_INT_NIL;
    const bool is_chosen =
        is_flexible(coverer, last) || (var_index(last) < sample->heap_var_count &&
                                       !term_mentions(sample->atoms.at[i].args[0], last));
    targets |= (uint64_t)(term_size(gap) > 0 && var_index(last) != 0 && is_chosen) << i;
  }
  return coverer->unused & targets;
}

static bool lay_over(Coverer *coverer, const Atom *atom, const Atom *target) {
  for (uint32_t i = 0; i < atom->arity; i++)
    if (term_sort(atom->args[i]) == SORT_LOC &&
        !unify_locations(coverer, atom->args[i], target->args[i]))
      return false;
  for (uint32_t i = 0; (coverer->task->solver || tracks_addresses(coverer)) && i < atom->arity; i++)
    if (term_sort(atom->args[i]) != SORT_LOC &&
        !require(coverer, pure_eq(coverer->scratch, atom->args[i], target->args[i])))
      return false;
  return true;
}

static bool enter_case(Coverer *coverer, const Goal *parent, const Predicate *predicate,
                       const Heap *body, const Goal **goals) {
  uint32_t var_count = coverer->bindings.len;
  const Subst subst =
      unfold_substitution(coverer->scratch, predicate, body, &parent->atom, &var_count);
  while (coverer->bindings.len < var_count)
    VEC_PUSH(coverer->arena, coverer->bindings, TERM_NONE);
  const Pure *pure = pure_substitute(coverer->scratch, body->pure, &subst);
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure->kind == PURE_FALSE || !require(coverer, pure_conjunct(pure, i)))
      return false;
  uint32_t cells = 0;
  for (uint32_t i = 0; i < body->atom_count; i++)
    cells += body->atoms[i].is_cell;
  const bool grows = case_has_a_cell(coverer->task->search, body);
  for (uint32_t i = body->atom_count; i-- > 0;)
    *goals = push_goal(coverer,
                       (Goal){atom_substitute(coverer->scratch, &body->atoms[i], &subst),
                              !body->atoms[i].is_cell || cells > 1, parent->source,
                              .idle = grows ? 0 : parent->idle + 1},
                       *goals);
  return true;
}

// `filled` has a bit for each atom of the heap that has been given a cell.
static void cover(Coverer *coverer, const Goal *goals, uint64_t filled) {
  const CoverTask *task = coverer->task;
  // Asking about integers at each step pays only where there are many ways to go.
  const bool prunes = task->solver && coverer->steps_left < MOST_STEPS - CAREFREE_STEPS;
  if (coverer->steps_left == 0 || (prunes && solver_refuted(task->solver)))
    return;
  coverer->steps_left--;
  budget_tick(coverer->arena->budget, 6);
  if (!goals) {
    if (coverer->unused == 0)
      report(coverer, filled + 1 == (uint64_t)1 << task->heap->atom_count);
    return;
  }
  const Goal *chosen = goals;
  uint32_t best = urgency(coverer, &goals->atom);
  for (const Goal *next = goals->next; next && best < 3; next = next->next)
    if (urgency(coverer, &next->atom) > best)
      best = urgency(coverer, &(chosen = next)->atom);
  const Atom *atom = &chosen->atom;
  const Goal *rest = remove_goal(coverer, goals, chosen);
  const CoverMark mark = mark_of(coverer);
  const uint64_t targets = targets_for(coverer, atom);
  for (uint32_t i = 0; i < task->sample->atoms.len; i++) {
    const Atom *target = &task->sample->atoms.at[i];
    if (!(targets >> i & 1) || !atom_same_symbol(atom, target))
      continue;
    coverer->unused &= ~((uint64_t)1 << i);
    if (lay_over(coverer, atom, target))
      cover(coverer, rest, filled | (uint64_t)atom->is_cell << chosen->source);
    undo(coverer, &mark);
  }
  if (coverer->residue.len < task->most_residue && chosen->may_remain && best != 2 &&
      can_be_hole(coverer, atom)) {
    VEC_PUSH(coverer->arena, coverer->residue, *atom);
    cover(coverer, rest, filled);
    undo(coverer, &mark);
  }
  const Predicate *predicate =
      atom->is_cell ? NULL : analysis_predicate(task->search->analysis, atom->symbol);
  for (uint32_t i = 0; predicate && i < predicate->case_count; i++) {
    const Goal *next = rest;
    const bool grows = predicate->cases[i].atom_count > 0;
    if ((!grows ||
         (chosen->idle < MOST_IDLE && (coverer->unused != 0 || task->most_residue == 0))) &&
        enter_case(coverer, chosen, predicate, &predicate->cases[i], &next))
      cover(coverer, next, filled);
    undo(coverer, &mark);
  }
}

void find_covers(Arena *arena, const CoverTask *task) {
  const Sample *sample = task->sample;
  if (sample->atoms.len >= MOST_ATOMS || task->heap->atom_count >= MOST_ATOMS)
    return;
  const ArenaMark start = arena_mark(arena);
  Coverer coverer = {task, arena, arena_child(arena), .steps_left = MOST_STEPS,
                     .unused = ((uint64_t)1 << sample->atoms.len) - 1};
  VEC_RESERVE(arena, coverer.bindings, 2 * (size_t)sample->var_count);
  coverer.bindings.len = sample->var_count;
  if (definitions_have_integer_addresses(theory_definitions(task->search->theory))) {
    coverer.solved.at = arena_copy(arena, sample->values.images, sample->var_count * sizeof(Term));
    coverer.solved.len = sample->var_count;
  }
  const Goal *goals = NULL;
  for (uint32_t i = task->heap->atom_count; i-- > 0;)
    goals =
        push_goal(&coverer,
                  (Goal){atom_substitute(coverer.scratch, &task->heap->atoms[i], &sample->merged),
                         .source = i},
                  goals);
  cover(&coverer, goals, 0);
  arena_release(arena, start);
}
