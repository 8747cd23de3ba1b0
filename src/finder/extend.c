// Joins a counter-model of the core of a query with a model of the atoms that were set aside.
#include "finder/finder.h"

#include "base/table.h"
#include "finder/limits.h"
#include "finder/stack.h"
#include "finder/state.h"

// One of the two models, and the new numbers of its locations.
typedef struct Half {
  const Model *model;
  Table names;
} Half;

typedef struct Joiner {
  Arena *arena;
  const Definitions *definitions;
  uint32_t named;
  CollectionVec collections;
} Joiner;

static Num copy_value(Joiner *self, Half *half, Sort sort, Num value) {
  budget_tick(self->arena->budget, 2);
  if (sort_is_collection(sort)) {
    const Collection given = model_collection(half->model, value);
    Num *elements = ARENA_ARRAY(self->arena, Num, given.count);
    for (uint32_t i = 0; i < given.count; i++)
      elements[i] = copy_value(self, half, sort_element(sort), given.elements[i]);
    VEC_PUSH(self->arena, self->collections, (Collection){given.count, elements});
    return num_of(self->collections.len);
  }
  if (sort == SORT_INT || num_is(value, 0))
    return num_copy(self->arena, value);
  uint32_t *name = table_insert(&half->names, &value, sizeof value);
  if (!*name)
    *name = ++self->named;
  return num_of(*name);
}

static void copy_cells(Joiner *self, Half *half, Cell *cells) {
  const Record *records = self->definitions->records.at;
  for (uint32_t i = 0; i < half->model->cell_count; i++) {
    cells[i] = half->model->cells[i];
    cells[i].address =
        copy_value(self, half, records[cells[i].record].address.sort, cells[i].address);
  }
  for (uint32_t i = 0; i < half->model->cell_count; i++) {
    const Record *record = &records[cells[i].record];
    Num *fields = ARENA_ARRAY(self->arena, Num, record->field_count);
    for (uint32_t j = 0; j < record->field_count; j++)
      fields[j] = copy_value(self, half, record->fields[j].sort, cells[i].fields[j]);
    cells[i].fields = fields;
  }
}

static Model join(Joiner *self, const Scope *scope, const Heap *bystanders, Half *core,
                  Half *rest) {
  Arena *arena = self->arena;
  const uint32_t cell_count = core->model->cell_count + rest->model->cell_count;
  Cell *cells = ARENA_ARRAY(arena, Cell, cell_count);
  copy_cells(self, core, cells);
  copy_cells(self, rest, cells + core->model->cell_count);
  bool *is_aside = ARENA_ARRAY(arena, bool, scope->count);
  mark_mentioned(arena->budget, bystanders, is_aside);
  Num *stack = ARENA_ARRAY(arena, Num, scope->count);
  stack[0] = num_copy(arena, core->model->stack[0]);
  for (uint32_t i = 1; i < scope->count; i++) {
    Half *half = is_aside[i] ? rest : core;
    stack[i] = copy_value(self, half, scope->variables[i].sort, half->model->stack[i]);
  }
  return (Model){scope->count, cell_count, stack, cells, self->collections};
}

// Locations can be renamed afterwards, but integer addresses must be apart from the start.
static Heap beside(Arena *arena, const Definitions *definitions, const Heap *heap,
                   const Model *core) {
  TermVec taken = {0};
  for (uint32_t i = 0; i < core->cell_count && taken.len < MOST_AVOIDED_ADDRESSES; i++)
    if (definitions->records.at[core->cells[i].record].address.sort == SORT_INT)
      VEC_PUSH(arena, taken, term_num(arena, core->cells[i].address));
  Atom *atoms = ARENA_ARRAY(arena, Atom, heap->atom_count);
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    atoms[i] = heap->atoms[i];
    TermVec without = {0};
    for (uint32_t j = 0; j < taken.len + atoms[i].without_count; j++)
      VEC_PUSH(arena, without, j < taken.len ? taken.at[j] : atoms[i].without[j - taken.len]);
    atoms[i].without = without.at;
    atoms[i].without_count = without.len;
  }
  Heap result = *heap;
  result.atoms = atoms;
  result.pure = pure_and(arena, heap->pure,
                         pure_eq(arena, term_var(VAR_INT_NIL), term_num(arena, core->stack[0])));
  return result;
}

const Refutation *finder_extend(Finder *finder, Arena *arena, const Query *whole,
                                const Refutation *core, const Heap *bystanders, uint64_t effort) {
  if (!finder)
    return NULL;
  const ArenaMark mark = arena_mark(arena);
  const Definitions *definitions = finder->traits.definitions;
  const Model *given = refutation_model(core);
  const Heap aside = beside(arena, definitions, bystanders, given);
  const Query alone = {.left_count = 1, .left = &aside, .scope = whole->scope};
  const Refutation *result = finder_refute(finder, arena, &(FinderTask){&alone, .effort = effort});
  if (result) {
    const Model model =
        join(&(Joiner){arena, .definitions = definitions}, &whole->scope, bystanders,
             &(Half){given, {.arena = arena}}, &(Half){refutation_model(result), {.arena = arena}});
    result = model_refute(arena, finder->oracle, definitions, whole, &model, effort);
  }
  if (!result)
    arena_release(arena, mark);
  return result;
}
