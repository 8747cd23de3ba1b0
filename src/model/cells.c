#include "model/cells.h"

typedef struct Bucket {
  uint32_t first, count;
} Bucket;

typedef struct Column {
  Bucket *buckets;
  uint32_t *next;
} Column;

void cells_init(CellIndex *index, Arena *arena, const Definitions *definitions,
                const Model *model) {
  *index = (CellIndex){.arena = arena, .definitions = definitions, .model = model, .mask = 7};
  for (uint32_t i = 0; i < definitions->records.len; i++)
    index->has_integer_addresses |= definitions->records.at[i].address.sort == SORT_INT;
  while (index->mask < model->cell_count + model->cell_count / 2)
    index->mask = 2 * index->mask + 1;
}

// Consecutive values get consecutive buckets, which keeps a long list in the cache.
static uint32_t bucket_of(const CellIndex *index, Num value) {
  if (!num_is_small(value))
    value = num_mod(index->arena, value, num_of(INT32_MAX));
  const uint64_t bits = (uint64_t)num_small(value);
  return (uint32_t)(bits + ((bits & ~(uint64_t)index->mask) * 0x9e3779b97f4a7c15U >> 32)) &
         index->mask;
}

static Column *build_column(const CellIndex *index, uint32_t position) {
  const Model *model = index->model;
  budget_tick(index->arena->budget, 2 + model->cell_count / 2);
  Column *column = ARENA_NEW(index->arena, Column);
  column->buckets = ARENA_ARRAY(index->arena, Bucket, (size_t)index->mask + 1);
  column->next = arena_alloc(index->arena, model->cell_count * sizeof *column->next);
  for (uint32_t i = model->cell_count; i-- > 0;) {
    const Cell *cell = &model->cells[i];
    if (position > index->definitions->records.at[cell->record].field_count)
      continue;
    Bucket *bucket = &column->buckets[bucket_of(index, cell_column(cell, position))];
    column->next[i] = bucket->count++ ? bucket->first : NO_CELL;
    bucket->first = i;
  }
  return column;
}

Candidates cells_with(CellIndex *index, uint32_t column, Num value) {
  VEC_RESERVE(index->arena, index->columns, column + 1);
  if (!index->columns.at[column])
    index->columns.at[column] = build_column(index, column);
  const Column *built = index->columns.at[column];
  const Bucket bucket = built->buckets[bucket_of(index, value)];
  return (Candidates){bucket.count ? bucket.first : NO_CELL, bucket.count, built->next};
}

static Sort address_sort(const CellIndex *index, uint32_t cell) {
  return index->definitions->records.at[index->model->cells[cell].record].address.sort;
}

uint32_t cells_find(CellIndex *index, Sort sort, Num address) {
  const Candidates candidates = cells_with(index, 0, address);
  uint32_t cell = candidates.first;
  while (cell != NO_CELL && (!num_equal(index->model->cells[cell].address, address) ||
                             address_sort(index, cell) != sort)) {
    budget_tick(index->arena->budget, 1);
    cell = candidates.next[cell];
  }
  return cell;
}

static bool is_storable(const Definitions *definitions, uint32_t record) {
  if (record >= definitions->records.len)
    return false;
  for (uint32_t i = 0; i < definitions->records.at[record].field_count; i++)
    if (sort_is_collection(definitions->records.at[record].fields[i].sort))
      return false;
  return true;
}

bool cells_are_a_heap(CellIndex *index) {
  const Model *model = index->model;
  for (uint32_t i = 0; i < model->cell_count; i++)
    if (!is_storable(index->definitions, model->cells[i].record))
      return false;
  const Num integer_nil = model->stack_count ? model->stack[0] : num_of(0);
  if (index->definitions->nil_is_zero && !num_is(integer_nil, 0))
    return false;
  for (uint32_t i = 0; i < model->cell_count; i++) {
    budget_tick(index->arena->budget, 1);
    const Cell *cell = &model->cells[i];
    const bool is_nil = address_sort(index, i) == SORT_INT ? num_equal(cell->address, integer_nil)
                                                           : num_sign(cell->address) <= 0;
    if (is_nil || cells_find(index, address_sort(index, i), cell->address) != i)
      return false;
  }
  return true;
}
