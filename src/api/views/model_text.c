// Values, and models as plain text and as JSON.
#include "api/views/model_text.h"

#include "api/views/abridge.h"
#include "base/json.h"

enum { MOST_LINES = 400, LINE_WIDTH = 80 };

static bool is_boolean(const Variable *holder) {
  return holder->sort == SORT_INT && holder->type && strcmp(holder->type, "Bool") == 0;
}

// Several times as fast as printf, which shows on a heap of a million values.
static void add_number(Text *text, Num value) {
  if (!num_is_small(value) || num_sign(value) < 0) {
    num_print(text, value);
    return;
  }
  char digits[20];
  size_t start = sizeof digits;
  int64_t rest = num_small(value);
  do
    digits[--start] = (char)('0' + rest % 10);
  while (rest /= 10);
  text_add_bytes(text, digits + start, sizeof digits - start);
}

void show_value(Text *text, const Variable *holder, Num value) {
  if (is_boolean(holder)) {
    text_add(text, num_sign(value) > 0 ? "true" : "false");
  } else if (holder->sort == SORT_LOC && num_is(value, 0)) {
    text_add(text, "nil");
  } else {
    text_add_bytes(text, "a", holder->sort == SORT_LOC);
    add_number(text, value);
  }
}

static void mark_bound(bool *bound, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < heaps[i].bound_count; j++)
      bound[var_index(heaps[i].bound[j])] = true;
}

IndexVec show_variables(Arena *arena, const Query *query) {
  bool *bound = ARENA_ARRAY(arena, bool, query->scope.count);
  mark_bound(bound, query->left, query->left_count);
  mark_bound(bound, query->right, query->right_count);
  IndexVec variables = {0};
  for (uint32_t i = 1; i < query->scope.count; i++)
    if (!bound[i] && query->scope.variables[i].name)
      VEC_PUSH(arena, variables, i);
  return variables;
}

static bool has_integer_addresses(const Definitions *definitions) {
  for (uint32_t i = 0; i < definitions->records.len; i++)
    if (definitions->records.at[i].address.sort == SORT_INT)
      return true;
  return false;
}

// A name must not be able to start a line or to steer a terminal.
static void add_name(Text *text, const char *name) {
  for (size_t length; *name; name += length ? length : 1) {
    length = utf8_length(name);
    const unsigned char first = (unsigned char)name[0];
    if (!length || first < ' ' || first == 0x7f || (first == 0xc2 && (unsigned char)name[1] < 0xa0))
      text_add(text, "?");
    else
      text_add_bytes(text, name, length);
  }
}

static void add_stack(Text *text, const Definitions *definitions, const Query *query,
                      const Model *model, const IndexVec *variables, const char *indent) {
  static const Variable integer_nil = {.name = "nil", .sort = SORT_INT};
  const uint32_t count = variables->len + has_integer_addresses(definitions);
  uint32_t line_start = text->bytes.len;
  text_format(text, "%sstack:%s", indent, count ? "" : " empty");
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t index = i < variables->len ? variables->at[i] : 0;
    const Variable *variable = index ? &query->scope.variables[index] : &integer_nil;
    text_add(text, i ? "," : "");
    if (i && text->bytes.len - line_start + strlen(variable->name) > LINE_WIDTH) {
      line_start = text->bytes.len;
      text_format(text, "\n%s      ", indent);
    }
    text_add(text, " ");
    add_name(text, variable->name);
    text_add(text, " = ");
    show_value(text, variable, model->stack[index]);
  }
  text_add(text, "\n");
}

static void add_cell(Text *text, const Record *record, const Cell *cell) {
  show_value(text, &record->address, cell->address);
  text_add(text, " -> ");
  add_name(text, record->name);
  text_add(text, "{");
  for (uint32_t i = 0; i < record->field_count; i++) {
    text_add(text, i ? ", " : "");
    if (record->fields[i].name) {
      add_name(text, record->fields[i].name);
      text_add(text, ": ");
    }
    show_value(text, &record->fields[i], cell->fields[i]);
  }
  text_add(text, "}");
}

void show_text(Text *text, const Definitions *definitions, const Query *query, const Model *model,
               const char *indent) {
  const IndexVec variables = show_variables(text->arena, query);
  add_stack(text, definitions, query, model, &variables, indent);
  CellIndex cells;
  cells_init(&cells, text->arena, definitions, model);
  const PassageVec passages = abridge_heap(&cells, query, &variables, MOST_LINES);
  if (!passages.len)
    text_format(text, "%sheap:  empty\n", indent);
  for (uint32_t i = 0; i < passages.len; i++) {
    const Passage passage = passages.at[i];
    text_add(text, indent);
    text_add(text, i ? "       " : "heap:  ");
    if (passage.kind == PASSAGE_CELL) {
      add_cell(text, record_of_cell(&cells, passage.first), &model->cells[passage.first]);
    } else {
      text_add(text, "... ");
      abridge_describe(text, &cells, passage);
    }
    text_add(text, "\n");
  }
}

static void add_json_value(Text *text, const Variable *holder, Num value) {
  if (holder->sort == SORT_INT && !is_boolean(holder)) {
    json_integer(text, value);
    return;
  }
  text_add_bytes(text, "\"", holder->sort == SORT_LOC);
  show_value(text, holder, value);
  text_add_bytes(text, "\"", holder->sort == SORT_LOC);
}

static void add_json_cell(Text *text, const Record *record, const Cell *cell) {
  budget_tick(text->arena->budget, 4 + 2 * (uint64_t)record->field_count);
  text_add(text, "\"");
  show_value(text, &record->address, cell->address);
  text_add(text, "\": {\"type\": ");
  json_string(text, record->name);
  text_add(text, ", \"fields\": {");
  for (uint32_t i = 0; i < record->field_count; i++) {
    text_add_bytes(text, ", ", i ? 2 : 0);
    json_string(text, record->fields[i].name ? record->fields[i].name : "value");
    text_add(text, ": ");
    add_json_value(text, &record->fields[i], cell->fields[i]);
  }
  text_add(text, "}}");
}

void show_json(Text *text, const Definitions *definitions, const Query *query, const Model *model) {
  const IndexVec variables = show_variables(text->arena, query);
  text_add(text, "{\"stack\": {");
  for (uint32_t i = 0; i < variables.len; i++) {
    const Variable *variable = &query->scope.variables[variables.at[i]];
    text_add(text, i ? ", " : "");
    json_string(text, variable->name);
    text_add(text, ": ");
    add_json_value(text, variable, model->stack[variables.at[i]]);
  }
  text_add(text, "}, \"heap\": {");
  const uint32_t start = text->bytes.len;
  for (uint32_t i = 0; i < model->cell_count; i++) {
    // The first cells tell how much room the rest need; an arena does not reuse outgrown room.
    if (i == 1024)
      VEC_RESERVE(text->arena, text->bytes,
                  start + (size_t)model->cell_count * ((text->bytes.len - start) / i + 12));
    text_add_bytes(text, ", ", i ? 2 : 0);
    add_json_cell(text, &definitions->records.at[model->cells[i].record], &model->cells[i]);
  }
  text_add(text, "}");
  if (has_integer_addresses(definitions)) {
    text_add(text, ", \"nil\": ");
    json_integer(text, model->stack[0]);
  }
  text_add(text, "}");
}
