#include "model/typing.h"

#include "base/table.h"
#include "model/traits.h"

typedef struct Typing {
  Table locations; // to one more than an index into `types`
  VEC(const char *) types;
} Typing;

static bool has_without(const Heap *heaps, uint32_t count) {
  for (const Heap *heap = heaps; heap != heaps + count; heap++)
    for (uint32_t i = 0; i < heap->atom_count; i++)
      if (heap->atoms[i].without_count)
        return true;
  return false;
}

static bool reaches_without(Arena *arena, const Definitions *definitions, const Query *query) {
  const IndexVec reached = predicates_reached(arena, definitions, query->right, query->right_count);
  bool found = has_without(query->right, query->right_count);
  for (uint32_t i = 0; i < reached.len && !found; i++) {
    const Predicate *predicate = &definitions->predicates.at[reached.at[i]];
    found = has_without(predicate->cases, predicate->case_count);
  }
  return found;
}

// False if the location has been met with another type.
static bool note(Typing *self, const Variable *holder, Num value) {
  if (sort_element(holder->sort) != SORT_LOC || !holder->type || num_is(value, 0))
    return true;
  if (!num_is_small(value))
    return false;
  budget_tick(self->locations.arena->budget, 2);
  uint32_t *place = table_insert(&self->locations, &value, sizeof value);
  if (!*place) {
    VEC_PUSH(self->locations.arena, self->types, holder->type);
    *place = self->types.len;
  }
  return strcmp(self->types.at[*place - 1], holder->type) == 0;
}

static bool is_well_typed(Typing *self, const Definitions *definitions, const Scope *scope,
                          const Model *model) {
  bool fits = true;
  for (uint32_t i = 1; i < scope->count; i++) {
    const Variable *variable = &scope->variables[i];
    const Collection held = sort_is_collection(variable->sort)
                                ? model_collection(model, model->stack[i])
                                : (Collection){1, &model->stack[i]};
    for (uint32_t j = 0; j < held.count; j++)
      fits &= note(self, variable, held.elements[j]);
  }
  for (const Cell *cell = model->cells; cell != model->cells + model->cell_count; cell++) {
    const Record *record = &definitions->records.at[cell->record];
    fits &= note(self, &record->address, cell->address);
    for (uint32_t i = 0; i < record->field_count; i++)
      fits &= note(self, &record->fields[i], cell->fields[i]);
  }
  return fits;
}

bool typing_admits(Arena *arena, const Definitions *definitions, const Query *query,
                   const Model *model) {
  if (definitions->records.len < 2)
    return true;
  const ArenaMark mark = arena_mark(arena);
  const bool admitted =
      !reaches_without(arena, definitions, query) ||
      is_well_typed(&(Typing){.locations = {.arena = arena}}, definitions, &query->scope, model);
  arena_release(arena, mark);
  return admitted;
}
