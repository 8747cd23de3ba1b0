#include "api/views/abridge.h"

#include "api/views/model_text.h"

enum { LONGEST_PERIOD = 8, LEAST_LEFT_OUT = 8 };

uint32_t abridge_target(CellIndex *cells, const Variable *holder, Num value) {
  // In SMT-LIB any integer may be an address; in `.sb` its type tells.
  const bool is_number = cells->definitions->nil_is_zero && holder->sort == SORT_INT &&
                         !variable_holds_addresses(holder);
  return is_number || variable_is_boolean(holder) ? NO_CELL
                                                  : cells_find(cells, holder->sort, value);
}

// Whether each value changes from the second cell to the third as from the first to the second.
static bool continues(const CellIndex *cells, uint32_t third, uint32_t period) {
  const Cell *c = &cells->model->cells[third], *b = c - period, *a = b - period;
  budget_tick(cells->arena->budget, 1);
  if (a->record != b->record || b->record != c->record)
    return false;
  for (uint32_t i = 0; i <= record_of_cell(cells, third)->field_count; i++)
    if (!num_equal(num_sub(cells->arena, cell_column(c, i), cell_column(b, i)),
                   num_sub(cells->arena, cell_column(b, i), cell_column(a, i))))
      return false;
  return true;
}

// How many cells to leave out from `first` on: the two periods before them and the one after them
// stay, to show the pattern. The cells from `shown_from` on are shown so far.
static uint32_t uniform_length(const CellIndex *cells, const bool *named, uint32_t shown_from,
                               uint32_t first) {
  for (uint32_t period = 1; period <= LONGEST_PERIOD && 2 * period <= first - shown_from;
       period++) {
    uint32_t end = first;
    while (end < cells->model->cell_count && !named[end] && continues(cells, end, period))
      end++;
    if (end - first >= period + LEAST_LEFT_OUT)
      return (end - first - period) / period * period;
  }
  return 0;
}

PassageVec abridge_heap(CellIndex *cells, const Query *query, const IndexVec *variables,
                        uint32_t most_shown) {
  const Model *model = cells->model;
  bool *named = ARENA_ARRAY(cells->arena, bool, model->cell_count);
  for (uint32_t i = 0; i < variables->len; i++) {
    const uint32_t index = variables->at[i];
    const uint32_t cell =
        abridge_target(cells, &query->scope.variables[index], model->stack[index]);
    if (cell != NO_CELL)
      named[cell] = true;
  }
  PassageVec passages = {0};
  for (uint32_t cell = 0, shown = 0, shown_from = 0; cell < model->cell_count;) {
    Passage passage = {PASSAGE_UNIFORM, cell, uniform_length(cells, named, shown_from, cell)};
    if (!passage.count && shown >= most_shown) {
      passage.kind = PASSAGE_EXCESS;
      while (cell + passage.count < model->cell_count && !named[cell + passage.count])
        passage.count++;
    }
    if (passage.count < 2)
      passage = (Passage){PASSAGE_CELL, cell, 1};
    VEC_PUSH(cells->arena, passages, passage);
    cell += passage.count;
    if (passage.kind == PASSAGE_CELL)
      shown++;
    else
      shown_from = cell;
  }
  return passages;
}

static bool follows(const CellIndex *cells, uint32_t index) {
  const Cell *cell = &cells->model->cells[index], *before = cell - 1;
  return cell->record == before->record &&
         num_is(num_sub(cells->arena, cell->address, before->address), 1);
}

// Whether the passage's cells from `first` on each follow the one before.
static bool all_follow(const CellIndex *cells, Passage passage, uint32_t first) {
  while (first < passage.first + passage.count && follows(cells, first))
    first++;
  return first == passage.first + passage.count;
}

uint32_t abridge_row(const CellIndex *cells, const PassageVec *passages, uint32_t first) {
  const Passage start = passages->at[first];
  uint32_t end = first + 1;
  if (start.kind == PASSAGE_CELL && record_of_cell(cells, start.first)->address.sort == SORT_INT)
    while (end < passages->len && passages->at[end].kind != PASSAGE_EXCESS &&
           all_follow(cells, passages->at[end], passages->at[end].first))
      end++;
  return end - first;
}

void abridge_entry(Text *text, const CellIndex *cells, Passage passage, uint32_t line) {
  const Record *record = record_of_cell(cells, passage.first);
  const Cell *cell = &cells->model->cells[passage.first];
  if (line > 0 && passage.kind == PASSAGE_CELL) {
    show_for_people(text, cells, &record->fields[line - 1], cell->fields[line - 1]);
  } else if (line > 0) {
    text_add(text, "...");
  } else {
    show_value(text, &record->address, cell->address);
    if (passage.count > 1) {
      text_add(text, "..");
      show_value(text, &record->address, cell[passage.count - 1].address);
    }
  }
}

void abridge_describe(Text *text, const CellIndex *cells, Passage passage) {
  const uint32_t last = passage.first + passage.count - 1;
  text_format(text, "%u more cells%s, ", passage.count,
              passage.kind == PASSAGE_UNIFORM ? " in the same pattern" : "");
  show_value(text, &record_of_cell(cells, passage.first)->address,
             cells->model->cells[passage.first].address);
  text_add(text, " to ");
  show_value(text, &record_of_cell(cells, last)->address, cells->model->cells[last].address);
}
