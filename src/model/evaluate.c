// A depth-first search with its own stack. Each step gives a cell to a points-to obligation, or
// replaces a call by a case. It succeeds only with a finite unfolding, as least fixed points ask.
//
// It answers "false" only if it has tried every way, except those that need more cells than are
// left and those that lead to a state that it has been in. It cuts off chains of cases without
// cells at some length, and tries again with a longer one if that left the answer open.
#include "model/evaluate.h"

#include "model/limits.h"
#include "model/rewriting/reverse.h"
#include "model/unknowns/splits.h"
#include "model/visited.h"

// An obligation with alternatives that are still to be tried.
typedef struct Choice {
  const struct Choice *older;
  Obligation *obligation;
  const uint32_t *next_cell; // as in Candidates
  BindingsMark mark;
  uint32_t alternative; // the next cell, or the next place in the order of the cases
  uint32_t free_cells, needed_cells, depth;
} Choice;

// How one search cuts corners.
typedef struct Pass {
  const Traits *traits;
  uint32_t idle_limit;
  bool lenient;   // as in Bindings, so only "false" can be believed
  bool impatient; // give up if the search drags on
} Pass;

typedef struct Evaluator {
  const EvaluationTask *task;
  Pass pass;
  Budget *budget;
  Bindings bindings;
  Agenda agenda;
  Visited visited;
  const Choice *choices;
  uint32_t free_cells, needed_cells; // needed: the least that the obligations take
  uint32_t depth, deepest;           // in steps
  uint64_t steps, lookups, repetitions;
  bool cut_off, undecided, dragged_on;
  bool at_join; // the last case had no call, so different branches may meet here
} Evaluator;

static bool try_case(Evaluator *self, Obligation *obligation, uint32_t choice) {
  const PredicateTraits *traits = traits_of(self->pass.traits, obligation->atom);
  const uint32_t extra_cells = traits->cases[choice].least_cells - traits->any.least_cells;
  self->needed_cells += extra_cells;
  if (self->needed_cells > self->free_cells)
    return false;
  const Heap *body = traits_case(self->pass.traits, obligation->atom, choice);
  const Term *environment =
      environment_enter(&self->bindings, body, obligation->atom, obligation->environment);
  if (!environment)
    return false;
  uint32_t cells = 0;
  for (uint32_t i = 0; i < body->atom_count; i++)
    cells += body->atoms[i].is_cell;
  self->at_join = cells == body->atom_count;
  obligation->choice = choice;
  agenda_add(&self->agenda, obligation, body, environment,
             cells || extra_cells ? 0 : obligation->idle + 1);
  return true;
}

static bool try_cell(Evaluator *self, Obligation *obligation, uint32_t choice) {
  budget_tick(self->budget, 1);
  if (choice == NO_CELL || visited_is_taken(&self->visited, choice))
    return false;
  const Cell *cell = &self->task->cells->model->cells[choice];
  const Atom *atom = obligation->atom;
  Bindings *bindings = &self->bindings;
  if (cell->record != atom->symbol)
    return false;
  for (uint32_t i = 0; i < atom->arity; i++)
    if (!bindings_equate(bindings, bindings_value(bindings, atom->args[i], obligation->environment),
                         term_num(bindings->arena, cell_column(cell, i))))
      return false;
  visited_take(&self->visited, choice);
  self->free_cells--;
  self->needed_cells--;
  obligation->choice = choice;
  return forbidden_avoid(bindings, obligation->forbidden, term_sort(atom->args[0]),
                         term_num(bindings->arena, cell->address));
}

// Tries the choice's alternatives until one fits, and keeps the choice if there are more.
static bool advance(Evaluator *self, Choice choice) {
  Obligation *obligation = choice.obligation;
  const PredicateTraits *traits =
      obligation->atom->is_cell ? NULL : traits_of(self->pass.traits, obligation->atom);
  const uint32_t end = traits ? traits->order_count : self->task->cells->model->cell_count;
  while (choice.alternative < end) {
    bindings_undo(&self->bindings, &choice.mark);
    self->free_cells = choice.free_cells;
    self->needed_cells = choice.needed_cells;
    self->depth = choice.depth;
    const uint32_t tried = choice.alternative;
    choice.alternative = choice.next_cell ? choice.next_cell[tried] : tried + 1;
    if (traits ? try_case(self, obligation, traits->order[tried])
               : try_cell(self, obligation, tried)) {
      if (choice.alternative < end)
        self->choices = arena_copy(self->bindings.arena, &choice, sizeof choice);
      else if (!self->choices)
        bindings_commit(&self->bindings, &choice.mark);
      return true;
    }
  }
  return false;
}

static bool backtrack(Evaluator *self) {
  while (self->choices) {
    const Choice choice = *self->choices;
    self->choices = choice.older;
    if (advance(self, choice))
      return true;
  }
  return false;
}

// To look a state up costs more than a step, so it is kept for a search that idles or thrashes, and
// done more rarely where it does not help. The sample goes by the number of free cells, so that
// branches that have met are soon looked up in the same state.
static bool is_repetition(Evaluator *self, const Obligation *taken) {
  const bool idling = taken->idle > self->pass.traits->ready_count || taken->idle > LONG_IDLE;
  if (!idling) {
    if (self->steps < STEPS_PER_DEPTH * (uint64_t)self->deepest + STEPS_BEFORE_LOOKUP)
      return false;
    const bool helps = self->lookups < 32 * self->repetitions + 8 * (uint64_t)self->deepest;
    const bool sampled = self->free_cells * 0x9e3779b1U < UINT32_MAX / (helps ? 4 : 32);
    if (!sampled &&
        !(helps &&
          (self->at_join || (taken->idle && traits_of(self->pass.traits, taken->atom)->any.idles))))
      return false;
  }
  Obligation first = *taken;
  first.next = self->agenda.first;
  const bool repeated = visited_before(
      &self->visited, &first,
      idling || self->lookups < 8 * self->repetitions ? MOST_STATE_WORDS : USUAL_STATE_WORDS);
  self->lookups++;
  self->repetitions += repeated;
  return repeated;
}

static bool step(Evaluator *self) {
  self->steps++;
  if (++self->depth > self->deepest)
    self->deepest = self->depth;
  Candidates candidates = {0};
  Obligation *obligation = agenda_take(&self->agenda, &candidates);
  if (obligation->atom->is_cell) {
    if (candidates.count <= 1)
      return try_cell(self, obligation, candidates.first);
  } else if (is_repetition(self, obligation)) {
    return false;
  } else if (obligation->idle > self->pass.idle_limit) {
    self->cut_off = true;
    return false;
  }
  return advance(self, (Choice){self->choices, obligation, candidates.next,
                                bindings_mark(&self->bindings), candidates.first, self->free_cells,
                                self->needed_cells, self->depth});
}

// Whether the unknowns that no cell has fixed can be given values.
static bool has_solution(Evaluator *self) {
  const Satisfiability answer =
      splits_solve(&self->bindings, self->task->oracle, self->task->deadline);
  self->undecided |= answer == UNDECIDED;
  return answer == SATISFIABLE;
}

static void write_match(Arena *arena, const Evaluator *self, const Obligation *root,
                        const Heap *heap) {
  VEC(const Obligation *) stack = {0};
  for (const Obligation *at = root;; at = stack.at[--stack.len]) {
    VEC_PUSH(arena, *self->task->match, at->choice);
    if (at != root)
      heap = at->atom->is_cell ? NULL : traits_case(self->pass.traits, at->atom, at->choice);
    for (uint32_t i = heap ? heap->atom_count : 0; i-- > 0;)
      VEC_PUSH(arena, stack, &at->parts[i]);
    if (!stack.len)
      return;
  }
}

static Truth search(Evaluator *self, Arena *arena, uint32_t index, Term *environment) {
  const EvaluationTask *task = self->task;
  const Heap *heap = &task->heaps[index];
  self->free_cells = task->cells->model->cell_count;
  self->needed_cells = traits_of_heap(self->pass.traits, heap).least_cells;
  if (self->needed_cells > self->free_cells)
    return TRUTH_FALSE;
  budget_tick(self->budget, 15);
  bindings_init(&self->bindings, arena);
  self->bindings.lenient = self->pass.lenient;
  self->agenda = (Agenda){&self->bindings, self->pass.traits, task->cells, NULL};
  visited_init(&self->visited, &self->bindings, self->free_cells);
  environment_open(&self->bindings, heap, environment);
  if (!bindings_require(&self->bindings, heap->pure, environment))
    return TRUTH_FALSE;
  Obligation root = {.choice = index};
  agenda_add(&self->agenda, &root, heap, environment, 0);
  while (self->agenda.first || (self->free_cells && !heap->open) || !has_solution(self)) {
    if (!(self->agenda.first && step(self)) && !backtrack(self))
      return self->cut_off || self->undecided ? TRUTH_UNSETTLED : TRUTH_FALSE;
    self->dragged_on =
        self->pass.impatient &&
        self->steps > STEPS_PER_DEPTH * (uint64_t)self->deepest + STEPS_BEFORE_RESTART;
    if (self->dragged_on || self->budget->ticks > task->deadline)
      return TRUTH_UNSETTLED;
  }
  if (task->match && self->pass.traits == task->traits)
    write_match(arena, self, &root, heap);
  return TRUTH_TRUE;
}

// A search that drags on starts anew, with predicates that can be entered from either end. That
// one is lenient at first: states that differ only in what their unknowns must not be are many, and
// seldom differ in their outcome.
static Truth evaluate_heap(Arena *arena, const EvaluationTask *task, uint32_t index,
                           Term *environment, uint32_t idle_limit, bool *cut_off) {
  const ArenaMark start = arena_mark(arena);
  for (Pass pass = {task->traits, idle_limit, .impatient = true};;) {
    const ArenaMark mark = arena_mark(arena);
    Evaluator evaluator = {.task = task, .pass = pass, .budget = arena->budget};
    Truth truth = search(&evaluator, arena, index, environment);
    if (evaluator.bindings.is_void)
      truth = TRUTH_UNSETTLED;
    const bool exact = !pass.lenient || !evaluator.bindings.has_holes;
    if (truth == TRUTH_TRUE && exact) {
      // A match must be in terms of the task's own predicates. It stays in the arena.
      if (task->match && !pass.impatient && task->cells->model->cell_count <= MOST_CELLS_TO_REMATCH)
        search(&(Evaluator){task,
                            {task->traits, idle_limit, .lenient = false},
                            .budget = arena->budget},
               arena, index, environment);
      return truth;
    }
    if (truth == TRUTH_FALSE || (exact && !evaluator.dragged_on)) {
      arena_release(arena, start);
      *cut_off |= evaluator.cut_off;
      return truth;
    }
    arena_release(arena, mark);
    if (pass.impatient)
      pass.traits = reverse_chains(arena, task->traits, &task->heaps[index], 1);
    pass.lenient = pass.impatient;
    pass.impatient = false;
  }
}

// Has a part of the effort.
static bool is_false_when_relaxed(Arena *arena, const EvaluationTask *task) {
  EvaluationTask relaxed = *task;
  relaxed.traits = task->traits->relaxed;
  relaxed.match = NULL;
  if (!relaxed.traits || task->deadline < arena->budget->ticks)
    return false;
  relaxed.deadline =
      deadline_after(arena->budget, (task->deadline - arena->budget->ticks) / RELAXED_SHARE);
  return evaluate_heaps(arena, &relaxed) == TRUTH_FALSE;
}

Truth evaluate_heaps(Arena *arena, const EvaluationTask *task) {
  if (task->count == 0 || is_false_when_relaxed(arena, task))
    return TRUTH_FALSE;
  Term *environment = environment_of_stack(arena, task->cells->model, task->scope);
  bool *is_false = ARENA_ARRAY(arena, bool, task->count);
  Arena *scratch = arena_child(arena); // the index of the cells may grow in the arena meanwhile
  for (uint32_t idle_limit = LEAST_IDLE;; idle_limit *= IDLE_GROWTH) {
    bool unsettled = false, cut_off = false;
    for (uint32_t i = 0; i < task->count; i++) {
      const Truth truth = is_false[i]
                              ? TRUTH_FALSE
                              : evaluate_heap(scratch, task, i, environment, idle_limit, &cut_off);
      if (truth == TRUTH_TRUE)
        return truth;
      is_false[i] = truth == TRUTH_FALSE;
      unsettled |= !is_false[i];
    }
    if (!unsettled)
      return TRUTH_FALSE;
    if (!cut_off || idle_limit >= MOST_IDLE || arena->budget->ticks > task->deadline)
      return TRUTH_UNSETTLED;
  }
}
