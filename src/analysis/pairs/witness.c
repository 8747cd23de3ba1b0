#include "analysis/pairs/witness.h"

#include "analysis/pairs/aliasing.h"

// A step whose calls are being shown.
typedef struct Frame {
  const Pair *pair;
  Num *values;
  uint32_t *parts;
  uint32_t next_call;
} Frame;

typedef struct Builder {
  const WitnessTask *task;
  Arena *arena, *scratch;
  Aliasing aliasing;
  Num last_address;
  VEC(Num) dangling; // addresses that no cell has
  VEC(Cell) cells;
  VEC(UnfoldingStep) steps;
  Lookup shared; // the steps without cells
  VEC(Frame) frames;
  VEC(Num) values; // by variable index, for the frame `loaded`
  const Num *loaded;
  VEC(Num) args;
} Builder;

static Num evaluate_sum(Arena *arena, Term term, const Num *values) {
  Num sum = term_constant(term);
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    sum =
        num_add(arena, sum, num_mul(arena, monomial.coefficient, values[var_index(monomial.var)]));
  }
  return sum;
}

static inline Num evaluate(Arena *arena, Term term, const Num *values) {
  const Var var = term_as_var(term);
  if (var == VAR_NONE)
    return evaluate_sum(arena, term, values);
  return var == VAR_NIL ? num_of(0) : values[var_index(var)];
}

static void add_cells(Builder *builder, const Heap *heap, const Num *values) {
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    if (!atom->is_cell)
      continue;
    Num *args = arena_alloc(builder->arena, atom->arity * sizeof *args);
    for (uint32_t i = 0; i < atom->arity; i++)
      args[i] = evaluate(builder->arena, atom->args[i], values);
    VEC_PUSH(builder->arena, builder->cells, (Cell){args[0], atom->symbol, args + 1});
  }
}

static Num new_address(Builder *builder) {
  return builder->last_address = num_add(builder->arena, builder->last_address, num_of(1));
}

// Whether the class must differ from one that has the value. Classes get values in rising order.
static bool clashes(const Builder *builder, Node node, Num value) {
  const Aliasing *aliasing = &builder->aliasing;
  budget_tick(builder->arena->budget, aliasing->apart.len / 2);
  for (uint32_t i = 0; i < aliasing->apart.len; i++) {
    const Node a = aliasing_class(aliasing, aliasing->apart.at[i].a);
    const Node b = aliasing_class(aliasing, aliasing->apart.at[i].b);
    if ((a < b ? b : a) == node && num_equal(builder->values.at[a < b ? a : b], value))
      return true;
  }
  return false;
}

// Dangling addresses are reused wherever possible, so that steps without cells recur.
static Num choose_value(Builder *builder, Var var) {
  const Node node = var_index(var), first = aliasing_class(&builder->aliasing, node);
  const uint32_t flags = aliasing_flags(&builder->aliasing, node);
  const Num nil = var_sort(var) == SORT_LOC ? num_of(0) : builder->task->stack[0];
  if (var_sort(var) == SORT_INT && !builder->task->pairs->integer_addresses)
    return num_of(0);
  if (first != node)
    return builder->values.at[first];
  if (flags & NODE_ALLOCATED)
    return new_address(builder);
  if (flags & NODE_NIL || (!flags && !clashes(builder, node, nil)))
    return nil;
  for (uint32_t i = 0;; i++) {
    if (i == builder->dangling.len) {
      const Num address = new_address(builder);
      VEC_PUSH(builder->scratch, builder->dangling, address);
    }
    if (!clashes(builder, node, builder->dangling.at[i]))
      return builder->dangling.at[i];
  }
}

static const Clause *clause_of(const Builder *builder, const Pair *pair) {
  return &builder->task->pairs->clauses.at[pair->clause];
}

static const Pair *part_of(const Builder *builder, const Pair *pair, uint32_t call) {
  const uint32_t callee = clause_of(builder, pair)->calls.at[call].atom->symbol;
  return builder->task->pairs->relations[callee]->pairs.at[pair->parts[call]];
}

// Replays the pair's derivation for builder->args, and gives the existentials values.
static void open_frame(Builder *builder, const Pair *pair) {
  const Clause *clause = clause_of(builder, pair);
  const Heap *heap = clause->heap;
  const Scope *scope = &builder->task->pairs->definitions->predicates.at[clause->predicate].scope;
  budget_tick(builder->arena->budget, 8 + scope->count / 2);
  aliasing_start(&builder->aliasing, clause);
  for (uint32_t i = 0; i < clause->calls.len; i++)
    aliasing_choose(&builder->aliasing, &clause->calls.at[i], part_of(builder, pair, i));

  VEC_RESERVE(builder->scratch, builder->values, clause->node_count);
  Num *by_index = builder->values.at;
  by_index[0] = builder->task->stack[0];
  memcpy(by_index + 1, builder->args.at, clause->arity * sizeof(Num));
  for (uint32_t index = clause->arity + 1; index < scope->count; index++)
    by_index[index] = choose_value(builder, scope_var(scope, index));
  add_cells(builder, heap, by_index);

  Num *values = arena_alloc(builder->scratch, (clause->arity + heap->bound_count) * sizeof *values);
  memcpy(values, builder->args.at, clause->arity * sizeof(Num));
  for (uint32_t i = 0; i < heap->bound_count; i++)
    values[clause->arity + i] = by_index[var_index(heap->bound[i])];
  builder->loaded = NULL;
  uint32_t *parts = arena_alloc(builder->scratch, clause->calls.len * sizeof *parts);
  VEC_PUSH(builder->scratch, builder->frames, (Frame){pair, values, parts, 0});
}

static void load_values(Builder *builder, const Frame *frame) {
  const Clause *clause = clause_of(builder, frame->pair);
  if (builder->loaded == frame->values)
    return;
  builder->loaded = frame->values;
  memcpy(builder->values.at + 1, frame->values, clause->arity * sizeof(Num));
  for (uint32_t i = 0; i < clause->heap->bound_count; i++)
    builder->values.at[var_index(clause->heap->bound[i])] = frame->values[clause->arity + i];
}

typedef struct Instance {
  const Builder *builder;
  uint32_t predicate, arity;
  const Num *args;
} Instance;

static bool shows_instance(const void *key, uint32_t number) {
  const Instance *instance = key;
  const UnfoldingStep *step = &instance->builder->steps.at[number];
  bool same = step->predicate == instance->predicate;
  for (uint32_t i = 0; same && i < instance->arity; i++)
    same = step->values[i].bits == instance->args[i].bits;
  return same;
}

// Equal numbers beyond a word count as different, which costs only some sharing.
static inline uint32_t *shared_step(Builder *builder, const Clause *clause, const Num *args) {
  uint64_t hash = clause->predicate;
  for (uint32_t i = 0; i < clause->arity; i++)
    hash = hash * 0x100000001b3U + (num_is_small(args[i]) ? (uint64_t)args[i].bits : 1);
  budget_tick(builder->arena->budget, 2 + clause->arity / 8);
  return lookup_place(builder->scratch, &builder->shared, hash, shows_instance,
                      &(Instance){builder, clause->predicate, clause->arity, args});
}

// A step that already shows the call, or else LOOKUP_NONE, with a frame opened for it.
static uint32_t enter(Builder *builder, const Atom *call, const Num *values, const Pair *pair) {
  VEC_RESERVE(builder->scratch, builder->args, call->arity);
  for (uint32_t i = 0; i < call->arity; i++)
    builder->args.at[i] = evaluate(builder->arena, call->args[i], values);
  const uint32_t step =
      pair->size ? LOOKUP_NONE : *shared_step(builder, clause_of(builder, pair), builder->args.at);
  if (step == LOOKUP_NONE)
    open_frame(builder, pair);
  return step;
}

static uint32_t close_frame(Builder *builder) {
  const Frame frame = builder->frames.at[--builder->frames.len];
  const Clause *clause = clause_of(builder, frame.pair);
  VEC_PUSH(builder->scratch, builder->steps,
           (UnfoldingStep){clause->predicate, clause->choice, frame.values, frame.parts});
  if (frame.pair->size == 0)
    *shared_step(builder, clause, frame.values) = builder->steps.len - 1;
  return builder->steps.len - 1;
}

// The step that shows a call of the query, or LOOKUP_NONE if that takes too much memory.
static uint32_t show_call(Builder *builder, const Atom *call, const Pair *pair) {
  const Budget *budget = builder->arena->budget;
  const size_t least_by_cell = 2 * (sizeof(Cell) + sizeof(UnfoldingStep));
  if (budget->memory_used + pair->size * least_by_cell > builder->task->most_memory)
    return LOOKUP_NONE;
  uint32_t step = enter(builder, call, builder->task->stack, pair);
  while (builder->frames.len) {
    if (budget->memory_used > builder->task->most_memory)
      return LOOKUP_NONE;
    Frame *frame = &VEC_LAST(builder->frames);
    const Clause *clause = clause_of(builder, frame->pair);
    if (step != LOOKUP_NONE)
      frame->parts[frame->next_call++] = step;
    if (frame->next_call == clause->calls.len) {
      step = close_frame(builder);
    } else {
      load_values(builder, frame);
      step = enter(builder, clause->calls.at[frame->next_call].atom, builder->values.at,
                   part_of(builder, frame->pair, frame->next_call));
    }
  }
  return step;
}

// New addresses come after all that the query mentions.
static Num last_address_of(Arena *arena, const WitnessTask *task) {
  const Scope *scope = &task->query->scope;
  const Heap *heap = &task->query->left[task->part];
  const bool integers = task->pairs->integer_addresses;
  Num last = num_of(0);
  for (uint32_t index = 0; index < scope->count; index++)
    if ((integers || (index && scope->variables[index].sort == SORT_LOC)) &&
        num_compare(task->stack[index], last) > 0)
      last = task->stack[index];
  for (uint32_t i = 0; integers && i < heap->atom_count; i++) {
    for (uint32_t a = 0; a < heap->atoms[i].arity; a++) {
      const Num value = evaluate(arena, heap->atoms[i].args[a], task->stack);
      last = num_compare(value, last) > 0 ? value : last;
    }
  }
  return last;
}

bool witness_build(Arena *arena, Arena *scratch, const WitnessTask *task, Model *model,
                   Unfolding *unfolding) {
  const Heap *heap = &task->query->left[task->part];
  Builder builder = {.task = task,
                     .arena = arena,
                     .scratch = scratch,
                     .aliasing = {.arena = scratch},
                     .last_address = last_address_of(arena, task)};
  add_cells(&builder, heap, task->stack);
  IndexVec parts = {0};
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    if (heap->atoms[i].is_cell)
      continue;
    const uint32_t step = show_call(&builder, &heap->atoms[i], task->chosen[i]);
    if (step == LOOKUP_NONE)
      return false;
    VEC_PUSH(scratch, parts, step);
  }
  Num *values = ARENA_ARRAY(scratch, Num, heap->bound_count);
  for (uint32_t i = 0; i < heap->bound_count; i++)
    values[i] = task->stack[var_index(heap->bound[i])];
  VEC_PUSH(scratch, builder.steps, (UnfoldingStep){0, task->part, values, parts.at});
  *model =
      (Model){task->query->scope.count, builder.cells.len, task->stack, .cells = builder.cells.at};
  *unfolding = (Unfolding){builder.steps.len, builder.steps.at};
  return true;
}
