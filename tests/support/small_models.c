#include "support/small_models.h"

#include "logic/property.h"
#include "support/plain_values.h"

enum {
  MOST_CELLS = 8,
  MOST_IDLE_UNFOLDINGS = 4,
  LEAST_INTEGER = -1,
  INTEGER_COUNT = 6,
  LONGEST_GUESS = 3,
  GUESSED_ELEMENTS = 3
};

// What is said of collections waits until the heap is complete: a formula, or that an argument has
// the value of a parameter.
typedef struct Deferred {
  const Pure *pure;
  Term argument;
  Slot *parameter;
  Valuation *values;
  const struct Deferred *older;
} Deferred;

// The calls that are still to be unfolded.
typedef struct Agenda {
  const Atom *call;
  Valuation *values;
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
  const Valuation *stack;
  const Deferred *deferred;
  bool stopped;
} Walk;

// A heap whose variables are being given values.
typedef struct Instance {
  const Heap *heap;
  VarVec unknown;
  Valuation *values;
  uint32_t idle;
  const Agenda *rest;
} Instance;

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

static bool avoids(const Walk *walk, const Atom *atom, const Valuation *values,
                   uint32_t first_cell) {
  for (uint32_t i = 0; i < atom->without_count; i++)
    if (is_allocated(walk, first_cell, plain_number(atom->without[i], values)))
      return false;
  return true;
}

static bool add_cell(Walk *walk, const Atom *atom, const Valuation *values) {
  const int64_t address = plain_number(atom->args[0], values);
  if (address == 0 || walk->cell_count == walk->task->most_cells ||
      walk->cell_count == MOST_CELLS || is_allocated(walk, 0, address))
    return false;
  Num *fields = ARENA_ARRAY(walk->arena, Num, atom->arity - 1);
  for (uint32_t i = 1; i < atom->arity; i++)
    fields[i - 1] = num_of(plain_number(atom->args[i], values));
  walk->cells[walk->cell_count++] = (Cell){num_of(address), atom->symbol, fields};
  return avoids(walk, atom, values, walk->cell_count - 1);
}

static bool is_collection(void *unused, Var var) {
  (void)unused;
  return sort_is_collection(var_sort(var));
}

static void defer(Walk *walk, Deferred deferred) {
  deferred.older = walk->deferred;
  walk->deferred = arena_copy(walk->arena, &deferred, sizeof deferred);
}

static bool holds_so_far(Walk *walk, const Pure *pure, Valuation *values) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure_some_var(pure_conjunct(pure, i), is_collection, NULL))
      defer(walk, (Deferred){pure_conjunct(pure, i), .values = values});
    else if (!plain_holds(pure_conjunct(pure, i), values))
      return false;
  return true;
}

static void unfold(Walk *walk, const Agenda *agenda);

static void lay_out(Walk *walk, const Instance *instance) {
  const Heap *heap = instance->heap;
  const uint32_t cell_count = walk->cell_count;
  const ArenaMark mark = arena_mark(walk->arena);
  const Deferred *deferred = walk->deferred;
  bool fits = holds_so_far(walk, heap->pure, instance->values);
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
  walk->deferred = deferred;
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
    instance->values->numbers[var_index(var)] =
        num_of((int64_t)choice + (location ? 0 : LEAST_INTEGER));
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
    if (var_index(vars.at[i]) > known && !is_collection(NULL, vars.at[i]) &&
        !(free && heap_binds(heap, vars.at[i])))
      term_collect_vars(arena, term_var(vars.at[i]), into);
}

static Valuation *valuation_new(Arena *arena, const Scope *scope) {
  Valuation *values = ARENA_NEW(arena, Valuation);
  values->numbers = ARENA_ARRAY(arena, Num, scope->count);
  values->slots = ARENA_ARRAY(arena, Slot *, scope->count);
  for (uint32_t i = 1; i < scope->count; i++)
    if (sort_is_collection(scope->variables[i].sort)) {
      values->slots[i] = ARENA_NEW(arena, Slot);
      values->slots[i]->list.container = sort_container(scope->variables[i].sort);
    }
  return values;
}

static void visit(Walk *walk) {
  const ArenaMark mark = arena_mark(walk->arena);
  const uint32_t count = walk->task->query->scope.count;
  Num *stack = arena_copy(walk->arena, walk->stack->numbers, count * sizeof *stack);
  Model model = {count, walk->cell_count, stack, .cells = walk->cells};
  for (uint32_t i = 1; i < count; i++) {
    const Slot *slot = walk->stack->slots[i];
    if (!slot || !slot->is_known)
      continue;
    Num *elements = ARENA_ARRAY(walk->arena, Num, slot->list.count);
    for (uint32_t j = 0; j < slot->list.count; j++)
      elements[j] = num_of(slot->list.at[j]);
    VEC_PUSH(walk->arena, model.collections, (Collection){slot->list.count, elements});
    stack[i] = num_of(model.collections.len);
  }
  walk->stopped = !walk->task->visit(walk->task->context, &model);
  arena_release(walk->arena, mark);
}

typedef struct Lack {
  const Valuation *values;
  Slot *slot;
} Lack;

static bool note_lack(void *context, Var var) {
  Lack *lack = context;
  Slot *slot = var_index(var) ? lack->values->slots[var_index(var)] : NULL;
  lack->slot = slot && !slot->is_known ? slot : lack->slot;
  return false;
}

// A collection in the term or the formula that has no value, or NULL.
static Slot *lacking(const Valuation *values, Term term, const Pure *pure) {
  Lack lack = {values, NULL};
  if (pure)
    pure_some_var(pure, note_lack, &lack);
  for (uint32_t i = 0; !pure && i < term_size(term); i++)
    note_lack(&lack, term_monomial(term, i).var);
  return lack.slot;
}

static void complete(Walk *walk);

static void complete_with(Walk *walk, Slot *slot, List list) {
  *slot = (Slot){true, list};
  if (list.count < LIST_ROOM / 4)
    complete(walk);
  slot->is_known = false;
}

// Gives a lone variable the value of the other side of its equation.
static bool solves(Walk *walk, const Valuation *values, Term variable, Term value) {
  Slot *slot = term_is_compound(variable) ? NULL : lacking(values, variable, NULL);
  if (!slot || lacking(values, value, NULL))
    return false;
  complete_with(walk, slot, plain_list(value, values));
  return true;
}

// Goes on if the item determines a collection, and returns whether it has been dealt with so, or
// is false. Otherwise it may name a collection that is `open`.
static bool settles(Walk *walk, const Deferred *item, Slot **open) {
  Slot *slot = lacking(item->values, item->argument, item->pure), *parameter = item->parameter;
  *open = slot ? slot : *open;
  if (item->pure && !slot)
    return !plain_holds(item->pure, item->values);
  if (item->pure)
    return pure_equates_collections(item->pure) &&
           (solves(walk, item->values, item->pure->a, item->pure->b) ||
            solves(walk, item->values, item->pure->b, item->pure->a));
  if (slot) {
    const bool is_determined = parameter->is_known && !term_is_compound(item->argument);
    if (is_determined)
      complete_with(walk, slot, parameter->list);
    return is_determined;
  }
  const List list = plain_list(item->argument, item->values);
  if (parameter->is_known)
    return !list_has(PROPERTY_EQUAL, &list, &parameter->list, 0);
  complete_with(walk, parameter, list);
  return true;
}

// Tries the list, and each longer one that starts with it.
static void guess(Walk *walk, Slot *slot, const List *list, int64_t last) {
  const uint32_t count = list->count < LONGEST_GUESS ? GUESSED_ELEMENTS + 1 : 1;
  for (uint32_t i = 0, first = first_choice(walk, count); i < count && goes_on(walk); i++) {
    const int64_t element = (int64_t)((first + i) % count) - 1;
    List longer = *list;
    if (element < 0) {
      complete_with(walk, slot, *list);
    } else if (list->container == CONTAINER_SEQUENCE ||
               element >= last + (list->container == CONTAINER_SET)) {
      list_add(&longer, element);
      guess(walk, slot, &longer, element);
    }
  }
}

// Gives each collection a value: by an equation where there is one, and otherwise by guessing.
static void complete(Walk *walk) {
  Slot *open = NULL;
  for (const Deferred *item = walk->deferred; item; item = item->older)
    if (settles(walk, item, &open))
      return;
  const Query *query = walk->task->query;
  for (uint32_t i = 1; i < query->scope.count && !open; i++) {
    const Var var = scope_var(&query->scope, i);
    for (uint32_t j = 0; j < query->right_count && is_collection(NULL, var) && !open; j++)
      if (!heap_binds(&query->right[j], var) && heap_mentions(&query->right[j], var))
        open = lacking(walk->stack, term_var(var), NULL);
  }
  if (open)
    guess(walk, open, &(List){.container = open->list.container}, -1);
  else
    visit(walk);
}

static void unfold(Walk *walk, const Agenda *agenda) {
  if (!agenda) {
    complete(walk);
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
    const Deferred *deferred = walk->deferred;
    Instance instance = {.heap = &predicate->cases[(first + i) % count],
                         .values = valuation_new(walk->arena, &predicate->scope),
                         .idle = agenda->idle,
                         .rest = &finish};
    for (uint32_t a = 0; a < call->arity; a++)
      if (sort_is_collection(term_sort(call->args[a])))
        defer(walk, (Deferred){NULL, call->args[a], instance.values->slots[a + 1],
                               .values = agenda->values});
      else
        instance.values->numbers[a + 1] = num_of(plain_number(call->args[a], agenda->values));
    add_unknowns(walk->arena, instance.heap, predicate->arity, false, &instance.unknown);
    assign(walk, &instance, 0);
    walk->deferred = deferred;
    arena_release(walk->arena, mark);
  }
}

bool enumerate_small_models(Arena *arena, const Enumeration *enumeration) {
  const Query *query = enumeration->query;
  bool stopped = false;
  for (uint32_t part = 0; part < query->left_count && !stopped; part++) {
    const ArenaMark mark = arena_mark(arena);
    Instance instance = {.heap = &query->left[part], .values = valuation_new(arena, &query->scope)};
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
