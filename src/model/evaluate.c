// A depth-first search with its own stack. Each step gives a cell to a points-to obligation, or
// replaces a call by a case. It succeeds only with a finite unfolding, as least fixed points ask.
//
// It answers "false" only if it has tried every way, except those that need more cells than are
// left and those that lead to a state that it has been in. It cuts off chains of cases without
// cells at some length, and tries again with a longer one if that left the answer open.
#include "model/evaluate.h"

#include "model/visited.h"
#include "pure/solver.h"

typedef struct Choice {
  struct Choice *older;
  Obligation *obligation;
  const uint32_t *next_cell;
  BindingsMark mark;
  uint32_t alternative; // the case or the cell to try next
  uint32_t free_cells, needed_cells, depth;
} Choice;

typedef struct Evaluator {
  const EvaluationTask *task;
  Budget *budget;
  Bindings bindings;
  Visited visited;
  Obligation *obligations;
  Choice *choices;
  uint32_t free_cells, needed_cells; // needed: the least that the obligations take
  uint32_t depth, deepest;           // in steps
  uint64_t steps;
  uint32_t idle_limit;
  bool cut_off, undecided;
  bool at_join; // the last step added no call, so different branches may meet here
} Evaluator;

// How much guessing an obligation takes. The cheapest comes first.
enum {
  COST_CERTAIN,
  COST_CLOSED,           // a call that starts at a known cell and has no unknown location
  COST_OPEN,             // the same, plus one for each unknown location
  COST_FEW_CELLS = 64,   // a points-to with few candidates
  COST_BACKWARDS = 128,  // a call that starts at a cell with a known field
  COST_MANY_CELLS = 256, // plus the candidates
  COST_ADRIFT = 1 << 29, // a call that may start anywhere
  COST_IDLE = 1 << 30,   // a call in what may be an endless chain; plus its length
};
enum { FEW_CELLS = 4, WINDOW = 8, USUAL_WORDS = 192, MOST_IDLE = 1 << 18 };

static Candidates candidates_for(Evaluator *self, const Obligation *obligation) {
  CellIndex *cells = self->task->cells;
  const uint32_t count = cells->model->cell_count;
  Candidates best = {count ? 0 : NO_CELL, count, NULL};
  for (uint32_t i = 0; i < obligation->atom->arity && best.count > 1; i++) {
    const Term value =
        bindings_value(&self->bindings, obligation->atom->args[i], obligation->frame);
    if (!value_is_known(value))
      continue;
    if (i == 0)
      return (Candidates){cells_find(cells, term_constant(value)), 1, NULL};
    const Candidates some = cells_with(cells, i, term_constant(value));
    best = some.count < best.count ? some : best;
  }
  return best;
}

static bool is_idling(const Evaluator *self, const Obligation *obligation) {
  return obligation->idle > self->task->traits->ready_count || obligation->idle > 32;
}

static uint32_t cost_of_call(Evaluator *self, const Obligation *obligation) {
  if (is_idling(self, obligation))
    return COST_IDLE + obligation->idle;
  const Atom *call = obligation->atom;
  uint64_t known = 0;
  uint32_t open = 0;
  for (uint32_t i = 0; i < call->arity && i < 64; i++) {
    if (value_is_known(bindings_value(&self->bindings, call->args[i], obligation->frame)))
      known |= (uint64_t)1 << i;
    else
      open += term_sort(call->args[i]) == SORT_LOC;
  }
  const PredicateTraits *traits = traits_of(self->task->traits, call);
  uint32_t cost = open ? COST_OPEN : COST_CLOSED;
  for (uint32_t i = 0; i < traits->order_count; i++) {
    const CaseTraits *one = &traits->cases[traits->order[i]];
    if (one->roots & known || !(one->roots | one->fields | one->least_cells))
      continue;
    if (!(one->fields & known))
      return COST_ADRIFT + open;
    cost = COST_BACKWARDS;
  }
  return cost + open;
}

// Takes the cheapest obligation off the list, looking far only while all need a wild guess.
static Obligation *select_obligation(Evaluator *self, Candidates *candidates) {
  Obligation **best = &self->obligations;
  uint32_t least = UINT32_MAX, seen = 0;
  for (Obligation **link = best; *link && least > COST_CLOSED; link = &(*link)->next) {
    if (++seen > WINDOW && least < COST_MANY_CELLS)
      break;
    budget_tick(self->budget, 1 + (*link)->atom->arity / 4);
    Candidates some = {0};
    uint32_t cost = COST_CERTAIN;
    if (!(*link)->atom->is_cell)
      cost = seen == 1 && !(*link)->next ? COST_CLOSED : cost_of_call(self, *link);
    else if ((some = candidates_for(self, *link)).count > 1)
      cost = (some.count <= FEW_CELLS ? COST_FEW_CELLS : COST_MANY_CELLS) + some.count;
    if (cost < least) {
      least = cost;
      best = link;
      *candidates = some;
    }
  }
  Obligation *selected = *best;
  bindings_save(&self->bindings, (void *)best);
  *best = selected->next;
  return selected;
}

// Puts the heap's atoms in front of the obligations, cells first.
static void add_parts(Evaluator *self, Obligation *whole, const Heap *heap, const Term *frame) {
  whole->parts = arena_alloc(self->bindings.arena, heap->atom_count * sizeof *whole->parts);
  uint32_t idle = whole->idle + 1;
  for (uint32_t i = 0; i < heap->atom_count; i++)
    idle = heap->atoms[i].is_cell ? 0 : idle;
  bindings_save(&self->bindings, (void *)&self->obligations);
  self->at_join = true;
  for (int cells = 0; cells < 2; cells++)
    for (uint32_t i = heap->atom_count; i-- > 0;) {
      const Atom *atom = &heap->atoms[i];
      if (atom->is_cell != cells)
        continue;
      whole->parts[i] = (Obligation){
          .atom = atom,
          .frame = frame,
          .forbidden = forbidden_extend(&self->bindings, whole->forbidden, atom, frame),
          .next = self->obligations,
          .idle = idle};
      self->obligations = &whole->parts[i];
      self->at_join &= atom->is_cell;
    }
}

static bool try_case(Evaluator *self, Obligation *obligation, uint32_t choice) {
  const PredicateTraits *traits = traits_of(self->task->traits, obligation->atom);
  self->needed_cells += traits->cases[choice].least_cells - traits->any.least_cells;
  if (self->needed_cells > self->free_cells)
    return false;
  const Heap *body = traits_case(self->task->traits, obligation->atom, choice);
  const Term *frame = frame_enter(&self->bindings, body, obligation->atom, obligation->frame);
  if (frame)
    add_parts(self, obligation, body, frame);
  obligation->choice = choice;
  return frame;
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
    if (!bindings_equate(bindings, bindings_value(bindings, atom->args[i], obligation->frame),
                         term_num(bindings->arena, cell_column(cell, i))))
      return false;
  visited_take(&self->visited, choice);
  self->free_cells--;
  self->needed_cells--;
  obligation->choice = choice;
  return forbidden_avoid(bindings, obligation->forbidden, term_num(bindings->arena, cell->address));
}

// Takes the next alternative of the newest choice that has one. False when there is none.
static bool resume(Evaluator *self) {
  while (self->choices) {
    Choice *choice = self->choices;
    bindings_undo(&self->bindings, &choice->mark);
    self->free_cells = choice->free_cells;
    self->needed_cells = choice->needed_cells;
    self->depth = choice->depth;
    Obligation *obligation = choice->obligation;
    const uint32_t tried = choice->alternative;
    if (obligation->atom->is_cell) {
      choice->alternative = choice->next_cell ? choice->next_cell[tried] : tried + 1;
      if (choice->alternative >= self->task->cells->model->cell_count)
        self->choices = choice->older;
      self->at_join = false;
      if (try_cell(self, obligation, tried))
        return true;
    } else {
      const PredicateTraits *traits = traits_of(self->task->traits, obligation->atom);
      if (++choice->alternative == traits->order_count)
        self->choices = choice->older;
      if (try_case(self, obligation, traits->order[tried]))
        return true;
    }
  }
  return false;
}

// Looking states up costs more than a step, so it is kept for a search that idles or thrashes.
static bool is_repetition(Evaluator *self, Obligation *selected) {
  const bool idling = is_idling(self, selected);
  const bool thrashing = self->steps > 4 * (uint64_t)self->deepest + 32;
  if (!idling && !(thrashing && (self->at_join || selected->idle > 1)))
    return false;
  Obligation first = *selected;
  first.next = self->obligations;
  return visited_before(&self->visited, &first, idling ? 16 * USUAL_WORDS : USUAL_WORDS);
}

// Returns false when the search must resume at a choice, which may be a new one.
static bool step(Evaluator *self) {
  self->steps++;
  if (++self->depth > self->deepest)
    self->deepest = self->depth;
  Candidates candidates = {0};
  Obligation *obligation = select_obligation(self, &candidates);
  if (obligation->atom->is_cell) {
    if (candidates.count <= 1)
      return try_cell(self, obligation, candidates.first);
  } else {
    if (is_repetition(self, obligation))
      return false;
    if (obligation->idle > self->idle_limit) {
      self->cut_off = true;
      return false;
    }
    const PredicateTraits *traits = traits_of(self->task->traits, obligation->atom);
    if (traits->order_count == 1)
      return try_case(self, obligation, traits->order[0]);
  }
  Choice *choice = arena_alloc(self->bindings.arena, sizeof *choice);
  *choice = (Choice){
      self->choices,    obligation,       candidates.next,    bindings_mark(&self->bindings),
      candidates.first, self->free_cells, self->needed_cells, self->depth};
  self->choices = choice;
  return false;
}

// Whether the unknowns that no cell has fixed can be given values.
static bool has_solution(Evaluator *self) {
  Bindings *bindings = &self->bindings;
  if (!bindings->hard)
    return true;
  PureVec facts = {0};
  VarVec vars = {0};
  bindings_residue(bindings, NULL, &facts, &vars);
  Solver *solver = solver_new(bindings->arena, self->task->oracle);
  const Satisfiability answer =
      solver_check(solver, pure_all(bindings->arena, facts.at, facts.len));
  self->undecided |= answer == UNDECIDED;
  return answer == SATISFIABLE;
}

static void write_match(Arena *arena, const Evaluator *self, const Obligation *root,
                        const Heap *heap) {
  VEC(const Obligation *) stack = {0};
  for (const Obligation *at = root;; at = stack.at[--stack.len]) {
    VEC_PUSH(arena, *self->task->match, at->choice);
    if (at != root)
      heap = at->atom->is_cell ? NULL : traits_case(self->task->traits, at->atom, at->choice);
    for (uint32_t i = heap ? heap->atom_count : 0; i-- > 0;)
      VEC_PUSH(arena, stack, &at->parts[i]);
    if (!stack.len)
      return;
  }
}

static Truth search(Evaluator *self, Arena *arena, uint32_t index, Term *frame) {
  const EvaluationTask *task = self->task;
  const Heap *heap = &task->heaps[index];
  self->free_cells = task->cells->model->cell_count;
  self->needed_cells = traits_of_heap(task->traits, heap).least_cells;
  if (self->needed_cells > self->free_cells)
    return TRUTH_FALSE;
  bindings_init(&self->bindings, arena);
  visited_init(&self->visited, &self->bindings, self->free_cells);
  frame_open(&self->bindings, heap, frame);
  if (!bindings_require(&self->bindings, heap->pure, frame))
    return TRUTH_FALSE;
  Obligation root = {.choice = index};
  add_parts(self, &root, heap, frame);
  while (self->obligations || (self->free_cells && !heap->open) || !has_solution(self)) {
    if (!(self->obligations && step(self)) && !resume(self))
      return self->cut_off || self->undecided ? TRUTH_UNSETTLED : TRUTH_FALSE;
    if (self->budget->ticks > task->deadline)
      return TRUTH_UNSETTLED;
  }
  if (task->match)
    write_match(arena, self, &root, heap);
  return TRUTH_TRUE;
}

Truth evaluate_heaps(Arena *arena, const EvaluationTask *task) {
  if (task->count == 0)
    return TRUTH_FALSE;
  Term *frame = frame_of_stack(arena, task->cells->model, task->scope);
  bool *is_false = ARENA_ARRAY(arena, bool, task->count);
  Arena *scratch = arena_child(arena);
  for (uint32_t idle_limit = 64;; idle_limit *= 8) {
    bool unsettled = false, cut_off = false;
    for (uint32_t i = 0; i < task->count; i++) {
      if (is_false[i])
        continue;
      budget_tick(arena->budget, 10);
      Evaluator evaluator = {.task = task, .budget = arena->budget, .idle_limit = idle_limit};
      const Truth truth = search(&evaluator, scratch, i, frame);
      if (truth == TRUTH_TRUE)
        return truth;
      arena_clear(scratch);
      is_false[i] = truth == TRUTH_FALSE;
      unsettled |= !is_false[i];
      cut_off |= evaluator.cut_off;
    }
    if (!cut_off || idle_limit >= MOST_IDLE || arena->budget->ticks > task->deadline)
      return unsettled ? TRUTH_UNSETTLED : TRUTH_FALSE;
  }
}
