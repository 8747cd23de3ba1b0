// Which cells to leave out when a model is shown to a person.
#ifndef LINNET_API_VIEWS_ABRIDGE_H
#define LINNET_API_VIEWS_ABRIDGE_H

#include "model/cells.h"

typedef enum PassageKind {
  PASSAGE_CELL,    // one cell, to be shown
  PASSAGE_UNIFORM, // cells that carry on the pattern of those before them
  PASSAGE_EXCESS,  // cells for which there is no room
} PassageKind;

typedef struct Passage {
  PassageKind kind;
  uint32_t first, count;
} Passage;
typedef VEC(Passage) PassageVec;

// Covers the cells in order. A cell that one of the variables points to is always shown.
PassageVec abridge_heap(CellIndex *cells, const Query *query, const IndexVec *variables,
                        uint32_t most_shown);

// Says what a passage leaves out, in words that need no escaping.
void abridge_describe(Text *text, const CellIndex *cells, Passage passage);

// How many passages from `first` on make an array: cells of one record at consecutive integer
// addresses. At least 1, which is no array.
uint32_t abridge_row(const CellIndex *cells, const PassageVec *passages, uint32_t first);

// What an array shows of a passage: in line 0 its addresses, and in the others a field each.
// That needs no escaping either.
void abridge_entry(Text *text, const CellIndex *cells, Passage passage, uint32_t line);

// The cell that a value points to, or NO_CELL.
uint32_t abridge_target(CellIndex *cells, const Variable *holder, Num value);

static inline const Record *record_of_cell(const CellIndex *cells, uint32_t cell) {
  return &cells->definitions->records.at[cells->model->cells[cell].record];
}

#endif
