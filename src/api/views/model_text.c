// Values, and models as plain text and as JSON.
#include "api/views/model_text.h"

#include "api/views/model_rows.h"
#include "base/json.h"

enum {
  MOST_LINES = 400,
  LINE_WIDTH = 80,
  MOST_ELEMENTS = 24,
  FIRST_ELEMENTS = 8,
  LAST_ELEMENTS = 4
};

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
  if (variable_is_boolean(holder)) {
    text_add(text, num_sign(value) > 0 ? "true" : "false");
  } else if (holder->sort == SORT_LOC && num_is(value, 0)) {
    text_add(text, "nil");
  } else {
    text_add_bytes(text, "a", holder->sort == SORT_LOC);
    add_number(text, value);
  }
}

bool show_is_nil(const Definitions *definitions, const Variable *holder, Num value) {
  const bool zero_is_nil =
      holder->sort == SORT_LOC ||
      (holder->sort == SORT_INT && definitions->nil_is_zero && variable_holds_addresses(holder));
  return zero_is_nil && num_is(value, 0);
}

static void add_collection(Text *text, const CellIndex *cells, const Variable *holder, Num value,
                           uint32_t most) {
  static const char *const openings[] = {
      [CONTAINER_SET] = "{", [CONTAINER_BAG] = "bag{", [CONTAINER_SEQUENCE] = "["};
  const Container container = sort_container(holder->sort);
  const Collection collection = model_collection(cells->model, value);
  const Variable element = element_holder(holder);
  text_add(text, openings[container]);
  for (uint32_t i = 0; i < collection.count; i++) {
    if (i == FIRST_ELEMENTS && collection.count > most) {
      i = collection.count - LAST_ELEMENTS;
      text_format(text, ", ... %u more ...", i - FIRST_ELEMENTS);
    }
    text_add(text, i ? ", " : "");
    show_in_full(text, cells, &element, collection.elements[i]);
  }
  text_add(text, container == CONTAINER_SEQUENCE ? "]" : "}");
}

void show_in_full(Text *text, const CellIndex *cells, const Variable *holder, Num value) {
  if (sort_is_collection(holder->sort))
    add_collection(text, cells, holder, value, UINT32_MAX);
  else if (show_is_nil(cells->definitions, holder, value))
    text_add(text, "nil");
  else
    show_value(text, holder, value);
}

void show_for_people(Text *text, const CellIndex *cells, const Variable *holder, Num value) {
  if (sort_is_collection(holder->sort))
    add_collection(text, cells, holder, value, MOST_ELEMENTS);
  else
    show_in_full(text, cells, holder, value);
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

// Whether the model chooses which integer is nil.
static bool has_free_nil(const Definitions *definitions) {
  for (uint32_t i = 0; i < definitions->records.len && !definitions->nil_is_zero; i++)
    if (definitions->records.at[i].address.sort == SORT_INT)
      return true;
  return false;
}

void show_name(Text *text, const char *name) {
  for (size_t length; *name; name += length ? length : 1) {
    length = utf8_length(name);
    const unsigned char first = (unsigned char)name[0];
    if (!length || first < ' ' || first == 0x7f || (first == 0xc2 && (unsigned char)name[1] < 0xa0))
      text_add(text, "?");
    else
      text_add_bytes(text, name, length);
  }
}

static void add_stack(Text *text, const CellIndex *cells, const Query *query,
                      const IndexVec *variables, const char *indent) {
  static const Variable integer_nil = {.name = "nil", .sort = SORT_INT};
  const uint32_t count = variables->len + has_free_nil(cells->definitions);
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
    show_name(text, variable->name);
    text_add(text, " = ");
    show_for_people(text, cells, variable, cells->model->stack[index]);
  }
  text_add(text, "\n");
}

static void add_cell(Text *text, const CellIndex *cells, uint32_t index) {
  const Record *record = record_of_cell(cells, index);
  const Cell *cell = &cells->model->cells[index];
  show_value(text, &record->address, cell->address);
  text_add(text, " -> ");
  show_name(text, record->name);
  text_add(text, "{");
  for (uint32_t i = 0; i < record->field_count; i++) {
    text_add(text, i ? ", " : "");
    if (record->fields[i].name) {
      show_name(text, record->fields[i].name);
      text_add(text, ": ");
    }
    show_for_people(text, cells, &record->fields[i], cell->fields[i]);
  }
  text_add(text, "}");
}

void show_text(Text *text, const Definitions *definitions, const Query *query, const Model *model,
               const char *indent) {
  const IndexVec variables = show_variables(text->arena, query);
  CellIndex cells;
  cells_init(&cells, text->arena, definitions, model);
  add_stack(text, &cells, query, &variables, indent);
  const PassageVec passages = abridge_heap(&cells, query, &variables, MOST_LINES);
  Text first_margin = {.arena = text->arena}, margin = {.arena = text->arena};
  text_format(&first_margin, "%sheap:  ", indent);
  text_format(&margin, "%s       ", indent);
  if (!passages.len)
    text_format(text, "%sempty\n", text_string(&first_margin));
  for (uint32_t i = 0, count; i < passages.len; i += count) {
    const char *start = text_string(i ? &margin : &first_margin);
    count = abridge_row(&cells, &passages, i);
    if (count > 1) {
      show_row(text, &cells, &passages.at[i], count, start, text_string(&margin));
      continue;
    }
    text_add(text, start);
    if (passages.at[i].kind == PASSAGE_CELL) {
      add_cell(text, &cells, passages.at[i].first);
    } else {
      text_add(text, "... ");
      abridge_describe(text, &cells, passages.at[i]);
    }
    text_add(text, "\n");
  }
}

static void add_json_value(Text *text, const Variable *holder, Num value) {
  if (holder->sort == SORT_INT && !variable_is_boolean(holder)) {
    json_integer(text, value);
    return;
  }
  text_add_bytes(text, "\"", holder->sort == SORT_LOC);
  show_value(text, holder, value);
  text_add_bytes(text, "\"", holder->sort == SORT_LOC);
}

static void add_json_collection(Text *text, const Variable *holder, Collection collection) {
  const Variable element = element_holder(holder);
  text_add(text, "[");
  for (uint32_t i = 0; i < collection.count; i++) {
    text_add(text, i ? ", " : "");
    add_json_value(text, &element, collection.elements[i]);
  }
  text_add(text, "]");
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
    const Num value = model->stack[variables.at[i]];
    if (sort_is_collection(variable->sort))
      add_json_collection(text, variable, model_collection(model, value));
    else
      add_json_value(text, variable, value);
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
  if (has_free_nil(definitions)) {
    text_add(text, ", \"nil\": ");
    json_integer(text, model->stack[0]);
  }
  text_add(text, "}");
}
