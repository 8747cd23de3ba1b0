// Finds a model's cells by their address or by the value of a field.
#ifndef LINNET_MODEL_CELLS_H
#define LINNET_MODEL_CELLS_H

#include "model/model.h"

#define NO_CELL UINT32_MAX

typedef struct CellIndex {
  Arena *arena;
  const Definitions *definitions;
  const Model *model;
  uint32_t mask;
  bool has_integer_addresses;   // some record has
  VEC(struct Column *) columns; // each is built when it is first asked for
} CellIndex;

// The cells from `first` on, through `next`. Some may not have the value that was asked for.
typedef struct Candidates {
  uint32_t first, count;
  const uint32_t *next; // NULL for every cell in turn
} Candidates;

void cells_init(CellIndex *index, Arena *arena, const Definitions *definitions, const Model *model);

// Column 0 is the address, and the fields follow, as in the arguments of an atom.
static inline Num cell_column(const Cell *cell, uint32_t column) {
  return column ? cell->fields[column - 1] : cell->address;
}

Candidates cells_with(CellIndex *index, uint32_t column, Num value);
// NO_CELL if the address is not allocated.
uint32_t cells_find(CellIndex *index, Sort sort, Num address);

// Whether the cells make a heap: known records without collections, and addresses that are distinct
// and not nil.
bool cells_are_a_heap(CellIndex *index);

#endif
