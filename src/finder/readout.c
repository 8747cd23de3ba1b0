#include "finder/readout.h"

#include <stdlib.h>

typedef struct Reader {
  Arena *arena;
  Skeletons *skeletons;
  const uint32_t *names;
  CollectionVec *collections;
} Reader;

static Num read_scalar(const Reader *self, Term value, Sort sort) {
  const Num number = value_is_known(value)
                         ? term_constant(value)
                         : fresh_location(self->skeletons, term_monomial(value, 0).var);
  if (self->names && sort == SORT_LOC && num_sign(number) > 0 &&
      num_compare(number, num_of(location_limit(self->skeletons))) < 0)
    return num_of(self->names[num_small(number)]);
  return num_is_small(number) ? number : num_copy(self->arena, number);
}

static int compare_numbers(const void *a, const void *b) {
  return num_compare(*(const Num *)a, *(const Num *)b);
}

static Num read_value(const Reader *self, Term term, const Term *environment) {
  const Sort sort = term_sort(term);
  const Term value = bindings_argument(&self->skeletons->bindings, term, environment);
  if (!sort_is_collection(sort))
    return read_scalar(self, value, sort);
  const uint32_t count = collection_part_count(value);
  if (count == 0 || !collection_is_explicit(value))
    return num_of(0);
  budget_tick(self->arena->budget, 1 + count / 4);
  Num *elements = arena_alloc(self->arena, count * sizeof *elements);
  for (uint32_t i = 0; i < count; i++)
    elements[i] = read_scalar(self, part_element(collection_part(value, i)), sort_element(sort));
  if (self->names && sort_container(sort) != CONTAINER_SEQUENCE)
    qsort(elements, count, sizeof *elements, compare_numbers);
  VEC_PUSH(self->arena, *self->collections, (Collection){count, elements});
  return num_of(self->collections->len);
}

static int compare_cells(const void *a, const void *b) {
  return num_compare(((const Cell *)a)->address, ((const Cell *)b)->address);
}

// Puts the cells at locations in the order of those, and then the cells at integers in theirs.
static Cell *sort_cells(Arena *arena, const Skeletons *skeletons, Cell *cells) {
  const uint32_t count = skeletons->size.cells, limit = location_limit(skeletons);
  const uint32_t first_integer = count - skeletons->size.integer_cells;
  const ArenaMark mark = arena_mark(arena);
  const Cell *unsorted = arena_copy(arena, cells, count * sizeof *cells);
  uint32_t *at = ARENA_ARRAY(arena, uint32_t, limit);
  for (uint32_t i = 0, sorted = first_integer; i < count; i++)
    if (skeletons->traits->definitions->records.at[unsorted[i].record].address.sort == SORT_LOC)
      at[num_small(unsorted[i].address)] = i + 1;
    else
      cells[sorted++] = unsorted[i];
  for (uint32_t address = 0, sorted = 0; address < limit; address++)
    if (at[address])
      cells[sorted++] = unsorted[at[address] - 1];
  qsort(cells + first_integer, count - first_integer, sizeof *cells, compare_cells);
  arena_release(arena, mark);
  return cells;
}

Model readout_model(Arena *arena, Skeletons *skeletons, const uint32_t *names) {
  CollectionVec collections = {0};
  const Reader reader = {arena, skeletons, names, &collections};
  const Scope *scope = skeletons->plan->scope;
  budget_tick(arena->budget, 2 + scope->count / 3);
  Num *stack = arena_alloc(arena, scope->count * sizeof *stack);
  for (uint32_t i = 0; i < scope->count; i++)
    stack[i] =
        read_value(&reader, term_var(i ? scope_var(scope, i) : VAR_INT_NIL), skeletons->root.own);
  Cell *cells = arena_alloc(arena, skeletons->size.cells * sizeof *cells);
  uint32_t place = skeletons->size.cells;
  for (const SkeletonCell *cell = skeletons->size.newest; cell; cell = cell->older) {
    const Atom *atom = cell->atom;
    budget_tick(arena->budget, 1 + atom->arity / 3);
    Num *fields = arena_alloc(arena, (atom->arity - 1) * sizeof *fields);
    for (uint32_t i = 1; i < atom->arity; i++)
      fields[i - 1] = read_value(&reader, atom->args[i], cell->environment);
    cells[--place] =
        (Cell){read_value(&reader, atom->args[0], cell->environment), atom->symbol, fields};
  }
  return (Model){scope->count, skeletons->size.cells, stack,
                 names ? sort_cells(arena, skeletons, cells) : cells, collections};
}

typedef struct Waiting {
  const Expansion *expansion;
  uint32_t *number; // where its caller wants the number of its step
} Waiting;

Unfolding readout_unfolding(Arena *arena, Skeletons *skeletons, uint32_t left,
                            const uint32_t *names, Model *model) {
  const Reader reader = {arena, skeletons, names, &model->collections};
  uint32_t next = skeletons->size.steps + 1, root_number = 0;
  UnfoldingStep *steps = arena_alloc(arena, next * sizeof *steps);
  VEC(Waiting) stack = {0};
  VEC_PUSH(arena, stack, (Waiting){&skeletons->root, &root_number});
  while (stack.len) {
    const Waiting waiting = stack.at[--stack.len];
    const Expansion *expansion = waiting.expansion;
    const Atom *call = expansion->call;
    const Heap *body =
        call ? traits_case(skeletons->traits, call, expansion->choice) : skeletons->plan->heap;
    const uint32_t arity = call ? call->arity : 0;
    budget_tick(arena->budget, 2 + (arity + body->bound_count) / 3);
    Num *values = arena_alloc(arena, (arity + body->bound_count) * sizeof *values);
    for (uint32_t i = 0; i < arity; i++)
      values[i] = read_value(&reader, call->args[i], expansion->environment);
    for (uint32_t i = 0; i < body->bound_count; i++)
      values[arity + i] = read_value(&reader, term_var(body->bound[i]), expansion->own);
    uint32_t count = 0;
    for (uint32_t i = 0; i < body->atom_count; i++)
      count += !body->atoms[i].is_cell;
    uint32_t *parts = arena_alloc(arena, count * sizeof *parts);
    while (count-- > 0)
      VEC_PUSH(arena, stack, (Waiting){&expansion->parts[count], &parts[count]});
    *waiting.number = --next;
    steps[next] =
        (UnfoldingStep){call ? call->symbol : 0, call ? expansion->choice : left, values, parts};
  }
  return (Unfolding){skeletons->size.steps + 1, steps};
}

// Numbers locations as a depth-first walk meets them.
typedef struct Namer {
  Arena *arena;
  const Record *records;
  const Model *model;
  uint32_t *names, named, limit;
  IndexVec stack;
} Namer;

static void push_location(Namer *self, Num location) {
  if (num_sign(location) > 0 && num_compare(location, num_of(self->limit)) < 0)
    VEC_PUSH(self->arena, self->stack, (uint32_t)num_small(location));
}

static void push_fields(Namer *self, const Cell *cell) {
  const Record *record = &self->records[cell->record];
  for (uint32_t i = record->field_count; i-- > 0;)
    if (record->fields[i].sort == SORT_LOC)
      push_location(self, cell->fields[i]);
}

static void walk(Namer *self) {
  while (self->stack.len) {
    const uint32_t location = self->stack.at[--self->stack.len];
    if (self->names[location])
      continue;
    self->names[location] = ++self->named;
    if (location <= self->model->cell_count) {
      budget_tick(self->arena->budget, 1);
      push_fields(self, &self->model->cells[location - 1]);
    }
  }
}

static void walk_from(Namer *self, Num location) {
  push_location(self, location);
  walk(self);
}

const uint32_t *readout_names(Arena *arena, const Skeletons *skeletons, const Model *model) {
  const Scope *scope = skeletons->plan->scope;
  Namer self = {arena, skeletons->traits->definitions->records.at, model,
                .limit = location_limit(skeletons)};
  self.names = ARENA_ARRAY(arena, uint32_t, self.limit);
  // From the variables, then from the cells, then from the collections, and then the rest.
  for (uint32_t i = 1; i < scope->count; i++)
    if (scope->variables[i].sort == SORT_LOC)
      walk_from(&self, model->stack[i]);
  for (const Cell *cell = model->cells; cell != model->cells + model->cell_count; cell++) {
    if (self.records[cell->record].address.sort == SORT_LOC)
      push_location(&self, cell->address);
    else
      push_fields(&self, cell);
    walk(&self);
  }
  for (uint32_t i = 1; i < scope->count; i++) {
    const Sort sort = scope->variables[i].sort;
    if (!sort_is_collection(sort) || sort_element(sort) != SORT_LOC)
      continue;
    const Collection collection = model_collection(model, model->stack[i]);
    for (uint32_t j = 0; j < collection.count; j++)
      walk_from(&self, collection.elements[j]);
  }
  for (uint32_t location = 1; location < self.limit; location++)
    walk_from(&self, num_of(location));
  return self.names;
}
