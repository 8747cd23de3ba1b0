// Each step is checked alone, against earlier steps only, so the unfolding is finite. Separation
// is a matter of counting: no cell is claimed twice, no step with cells serves twice, and the last
// step covers as many cells as there are.
#include "model/unfolding.h"

#include "model/environment.h"
#include "model/evaluate.h"
#include "model/limits.h"
#include "model/unknowns/splits.h"

#define NO_STEP UINT32_MAX

// The cells of a step and of its parts have consecutive places, from `start` on.
typedef struct Extent {
  uint32_t size;
  uint32_t user;  // the step that it serves, if it has cells
  uint32_t start; // at first, relative to its user's
} Extent;

// A call's `without`: the cell must not be among those of the step.
typedef struct Absence {
  uint32_t step, cell;
} Absence;

typedef struct Verifier {
  Arena *arena;
  Oracle *oracle;
  CellIndex *cells;
  const Unfolding *unfolding;
  Bindings bindings; // to evaluate terms; its only unknowns are the witnesses of quantifiers
  Extent *extents;
  uint32_t *owners; // by cell: the step that claims it
  VEC(Absence) absences;
} Verifier;

static Num number_of(Verifier *self, Term term, const Term *environment) {
  return term_constant(bindings_value(&self->bindings, term, environment));
}

static bool has_value(Verifier *self, Term term, const Term *environment, Num value) {
  return term_equal(bindings_argument(&self->bindings, term, environment),
                    model_term(self->bindings.arena, self->cells->model, term_sort(term), value));
}

static bool pure_holds(Verifier *self, const Pure *pure, const Term *environment) {
  return bindings_require(&self->bindings, pure, environment) &&
         splits_solve(&self->bindings, self->oracle,
                      deadline_after(self->arena->budget, WITNESS_EFFORT)) == SATISFIABLE &&
         !self->bindings.is_void;
}

static bool claim_cell(Verifier *self, uint32_t step, const Atom *atom, const Term *environment) {
  const uint32_t found = cells_find(self->cells, term_sort(atom->args[0]),
                                    number_of(self, atom->args[0], environment));
  if (found == NO_CELL || self->owners[found] != NO_STEP)
    return false;
  const Cell *cell = &self->cells->model->cells[found];
  if (cell->record != atom->symbol)
    return false;
  for (uint32_t i = 1; i < atom->arity; i++)
    if (!num_equal(cell_column(cell, i), number_of(self, atom->args[i], environment)))
      return false;
  for (uint32_t i = 0; i < atom->without_count; i++)
    if (term_sort(atom->without[i]) == term_sort(atom->args[0]) &&
        num_equal(cell->address, number_of(self, atom->without[i], environment)))
      return false;
  self->owners[found] = step;
  self->extents[step].size++;
  return true;
}

static bool use_part(Verifier *self, uint32_t step, uint32_t part, const Atom *call,
                     const Term *environment) {
  if (part >= step || self->unfolding->steps[part].predicate != call->symbol)
    return false;
  for (uint32_t i = 0; i < call->arity; i++)
    if (!has_value(self, call->args[i], environment, self->unfolding->steps[part].values[i]))
      return false;
  Extent *extent = &self->extents[part];
  if (extent->size == 0)
    return true;
  if (extent->user != NO_STEP)
    return false;
  extent->user = step;
  extent->start = self->extents[step].size;
  self->extents[step].size += extent->size;
  for (uint32_t i = 0; i < call->without_count; i++) {
    const uint32_t cell = cells_find(self->cells, term_sort(call->without[i]),
                                     number_of(self, call->without[i], environment));
    if (cell != NO_CELL)
      VEC_PUSH(self->arena, self->absences, (Absence){part, cell});
  }
  return true;
}

// The environment has room for the heap's variables, and values for those that are not the step's.
static bool verify_heap(Verifier *self, uint32_t step, const Heap *heap, const Scope *scope,
                        uint32_t arity, Term *environment) {
  const UnfoldingStep *given = &self->unfolding->steps[step];
  for (uint32_t i = 0; i < arity + heap->bound_count; i++) {
    const Var var = i < arity ? scope_var(scope, i + 1) : heap->bound[i - arity];
    environment[var_index(var)] =
        model_term(self->bindings.arena, self->cells->model, var_sort(var), given->values[i]);
  }
  budget_tick(self->arena->budget, 2 + (arity + heap->bound_count) / 4);
  self->extents[step] = (Extent){.user = NO_STEP};
  for (uint32_t i = 0, calls = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    budget_tick(self->arena->budget, 1 + atom->arity / 4);
    if (atom->is_cell ? !claim_cell(self, step, atom, environment)
                      : !use_part(self, step, given->parts[calls++], atom, environment))
      return false;
  }
  return pure_holds(self, heap->pure, environment);
}

// Only when every step with cells is below the last.
static bool absences_hold(Verifier *self) {
  Extent *extents = self->extents;
  for (uint32_t i = self->unfolding->step_count; self->absences.len && i-- > 0;)
    if (extents[i].user != NO_STEP)
      extents[i].start += extents[extents[i].user].start;
  for (uint32_t i = 0; i < self->absences.len; i++) {
    const uint32_t step = self->absences.at[i].step;
    const uint32_t owner = self->owners[self->absences.at[i].cell];
    // A step above this one may start at the same place, but it comes later.
    if (owner <= step && extents[owner].start - extents[step].start < extents[step].size)
      return false;
  }
  return true;
}

bool unfolding_verify(Arena *arena, Oracle *oracle, CellIndex *cells, const Query *query,
                      const Unfolding *unfolding) {
  if (unfolding->step_count == 0)
    return false;
  const Model *model = cells->model;
  const uint32_t last = unfolding->step_count - 1;
  Verifier self = {.arena = arena, .oracle = oracle, .cells = cells, .unfolding = unfolding};
  bindings_init(&self.bindings, arena);
  self.extents = arena_alloc(arena, unfolding->step_count * sizeof *self.extents);
  self.owners = arena_alloc(arena, model->cell_count * sizeof *self.owners);
  memset(self.owners, 0xff, model->cell_count * sizeof *self.owners);
  Term *stack = environment_of_stack(self.bindings.arena, model, &query->scope);
  const BindingsMark mark = bindings_mark(&self.bindings);
  for (uint32_t i = 0; i < last; i++) {
    const UnfoldingStep *step = &unfolding->steps[i];
    if (step->predicate >= cells->definitions->predicates.len)
      return false;
    const Predicate *predicate = &cells->definitions->predicates.at[step->predicate];
    Term *environment =
        arena_alloc(self.bindings.arena, predicate->scope.count * sizeof *environment);
    environment[0] = stack[0];
    if (step->choice >= predicate->case_count ||
        !verify_heap(&self, i, &predicate->cases[step->choice], &predicate->scope, predicate->arity,
                     environment))
      return false;
    bindings_undo(&self.bindings, &mark);
  }
  const uint32_t choice = unfolding->steps[last].choice;
  return choice < query->left_count &&
         verify_heap(&self, last, &query->left[choice], &query->scope, 0, stack) &&
         self.extents[last].size == model->cell_count && absences_hold(&self);
}
