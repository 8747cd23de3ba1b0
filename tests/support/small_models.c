#include "support/small_models.h"

enum { MOST_CELLS = 8, MOST_IDLE_UNFOLDINGS = 4, LEAST_INTEGER = -1, INTEGER_COUNT = 6 };

// The calls that are still to be unfolded.
typedef struct Agenda {
  const Atom *call;
  const Num *values;
  uint32_t idle; // unfoldings above it since the last that had a cell
  uint32_t first_cell;
  bool finished; // only its `without` is left to check, on the cells from `first_cell` on
  const struct Agenda *next;
} Agenda;

typedef struct Walk {
  const Enumeration *task;
  Arena *arena;
  Cell cells[MOST_CELLS];
  uint32_t cell_count, steps;
  uint32_t locations; // those in use are 1 to this, so that no model is a renaming of another
  const Num *stack;
  bool stopped;
} Walk;

// A heap whose variables are being given values.
typedef struct Instance {
  const Heap *heap;
  VarVec unknown;
  Num *values;
  uint32_t idle;
  const Agenda *rest;
} Instance;

static int64_t value_of(Term term, const Num *values) {
  int64_t sum = num_small(term_constant(term));
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    sum += num_small(monomial.coefficient) * num_small(values[var_index(monomial.var)]);
  }
  return sum;
}

static bool holds(const Pure *pure, const Num *values) {
  if (pure->kind == PURE_EQ || pure->kind == PURE_NE)
    return (value_of(pure->a, values) == value_of(pure->b, values)) == (pure->kind == PURE_EQ);
  if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES)
    return (value_of(pure->a, values) % num_small(pure->modulus) == 0) ==
           (pure->kind == PURE_DIVIDES);
  if (pure->kind == PURE_GE)
    return value_of(pure->a, values) >= 0;
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (holds(pure->parts[i], values) == (pure->kind == PURE_OR))
      return pure->kind == PURE_OR;
  return pure->kind == PURE_TRUE || pure->kind == PURE_AND;
}

static bool goes_on(Walk *walk) {
  return !walk->stopped && walk->steps++ < walk->task->most_steps;
}

static uint32_t first_choice(const Walk *walk, uint32_t count) {
  return walk->task->random && count ? random_below(walk->task->random, count) : 0;
}

static bool is_allocated(const Walk *walk, uint32_t first, int64_t address) {
  for (uint32_t i = first; i < walk->cell_count; i++)
    if (num_is(walk->cells[i].address, address))
      return true;
  return false;
}

static bool avoids(const Walk *walk, const Atom *atom, const Num *values, uint32_t first_cell) {
  for (uint32_t i = 0; i < atom->without_count; i++)
    if (is_allocated(walk, first_cell, value_of(atom->without[i], values)))
      return false;
  return true;
}

static bool add_cell(Walk *walk, const Atom *atom, const Num *values) {
  const int64_t address = value_of(atom->args[0], values);
  if (address == 0 || walk->cell_count == walk->task->most_cells ||
      walk->cell_count == MOST_CELLS || is_allocated(walk, 0, address))
    return false;
  Num *fields = ARENA_ARRAY(walk->arena, Num, atom->arity - 1);
  for (uint32_t i = 1; i < atom->arity; i++)
    fields[i - 1] = num_of(value_of(atom->args[i], values));
  walk->cells[walk->cell_count++] = (Cell){num_of(address), atom->symbol, fields};
  return avoids(walk, atom, values, walk->cell_count - 1);
}

static void unfold(Walk *walk, const Agenda *agenda);

static void lay_out(Walk *walk, const Instance *instance) {
  const Heap *heap = instance->heap;
  const uint32_t cell_count = walk->cell_count;
  const ArenaMark mark = arena_mark(walk->arena);
  bool fits = holds(heap->pure, instance->values);
  for (uint32_t i = 0; fits && i < heap->atom_count; i++)
    fits = !heap->atoms[i].is_cell || add_cell(walk, &heap->atoms[i], instance->values);
  const Agenda *agenda = instance->rest;
  const uint32_t idle = walk->cell_count > cell_count ? 0 : instance->idle + 1;
  for (uint32_t i = heap->atom_count; fits && i-- > 0;) {
    const Agenda entry = {&heap->atoms[i], instance->values, idle, 0, false, agenda};
    if (!heap->atoms[i].is_cell)
      agenda = arena_copy(walk->arena, &entry, sizeof entry);
  }
  if (fits)
    unfold(walk, agenda);
  walk->cell_count = cell_count;
  arena_release(walk->arena, mark);
}

static void assign(Walk *walk, const Instance *instance, uint32_t next) {
  if (next == instance->unknown.len) {
    lay_out(walk, instance);
    return;
  }
  const Var var = instance->unknown.at[next];
  const bool location = var_sort(var) == SORT_LOC;
  const uint32_t locations = walk->locations, count = location ? locations + 2 : INTEGER_COUNT;
  for (uint32_t i = 0, first = first_choice(walk, count); i < count && goes_on(walk); i++) {
    const uint32_t choice = (first + i) % count;
    instance->values[var_index(var)] = num_of((int64_t)choice + (location ? 0 : LEAST_INTEGER));
    walk->locations = locations + (location && choice > locations);
    assign(walk, instance, next + 1);
  }
  walk->locations = locations;
}

// Appends the heap's variables of indices above `known`, but not those that it binds if `free`.
static void add_unknowns(Arena *arena, const Heap *heap, uint32_t known, bool free, VarVec *into) {
  VarVec vars = {0};
  for (uint32_t i = 0; i < heap->atom_count; i++)
    atom_collect_vars(arena, &heap->atoms[i], &vars);
  pure_collect_vars(arena, heap->pure, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) > known && !(free && heap_binds(heap, vars.at[i])))
      term_collect_vars(arena, term_var(vars.at[i]), into);
}

static void unfold(Walk *walk, const Agenda *agenda) {
  if (!agenda) {
    const Model model = {walk->task->query->scope.count, walk->cell_count, walk->stack,
                         .cells = walk->cells};
    walk->stopped = !walk->task->visit(walk->task->context, &model);
    return;
  }
  const Atom *call = agenda->call;
  if (agenda->finished) {
    if (avoids(walk, call, agenda->values, agenda->first_cell))
      unfold(walk, agenda->next);
    return;
  }
  const Agenda finish = {call, agenda->values, 0, walk->cell_count, true, agenda->next};
  const Predicate *predicate = &walk->task->definitions->predicates.at[call->symbol];
  const uint32_t count = agenda->idle <= MOST_IDLE_UNFOLDINGS ? predicate->case_count : 0;
  for (uint32_t i = 0, first = first_choice(walk, count); i < count && goes_on(walk); i++) {
    const ArenaMark mark = arena_mark(walk->arena);
    Instance instance = {.heap = &predicate->cases[(first + i) % count],
                         .values = ARENA_ARRAY(walk->arena, Num, predicate->scope.count),
                         .idle = agenda->idle,
                         .rest = &finish};
    for (uint32_t a = 0; a < call->arity; a++)
      instance.values[a + 1] = num_of(value_of(call->args[a], agenda->values));
    add_unknowns(walk->arena, instance.heap, predicate->arity, false, &instance.unknown);
    assign(walk, &instance, 0);
    arena_release(walk->arena, mark);
  }
}

bool enumerate_small_models(Arena *arena, const Enumeration *enumeration) {
  const Query *query = enumeration->query;
  bool stopped = false;
  for (uint32_t part = 0; part < query->left_count && !stopped; part++) {
    const ArenaMark mark = arena_mark(arena);
    Instance instance = {.heap = &query->left[part],
                         .values = ARENA_ARRAY(arena, Num, query->scope.count)};
    add_unknowns(arena, instance.heap, 0, false, &instance.unknown);
    for (uint32_t i = 0; i < query->right_count; i++)
      add_unknowns(arena, &query->right[i], 0, true, &instance.unknown);
    Walk walk = {.task = enumeration, .arena = arena, .stack = instance.values};
    assign(&walk, &instance, 0);
    stopped = walk.stopped;
    arena_release(arena, mark);
  }
  return !stopped;
}
