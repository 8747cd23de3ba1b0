// A cell is a table with a row for each field. Users' names occur only inside HTML-like labels,
// where entities escape them; nodes and ports are named by numbers.
#include "api/views/model_text.h"

#include "api/views/abridge.h"
#include "base/json.h"
#include "base/table.h"

enum { MOST_BOXES = 200 };

typedef struct Drawing {
  Text *text;
  CellIndex cells;
  uint32_t *passages; // by cell: the index of its passage, which names its node
  Table dangling;     // the locations without a cell that have a node so far
} Drawing;

static void add_escaped(Text *text, const char *name) {
  for (size_t length; *name; name += length ? length : 1) {
    length = utf8_length(name);
    const bool is_character = length != 3 || (memcmp(name, "\xef\xbf\xbe", 3) != 0 &&
                                              memcmp(name, "\xef\xbf\xbf", 3) != 0);
    if (!length || (unsigned char)*name < ' ' || !is_character)
      text_add(text, "?");
    else if (*name == '\\') // or Graphviz would expand \N and its like
      text_add(text, "\\\\");
    else if (strchr("&<>\"'[]", *name))
      text_format(text, "&#%d;", *name);
    else
      text_add_bytes(text, name, length);
  }
}

// Draws an arrow from `tail` if the value points somewhere.
static void add_arrow(Drawing *self, const char *tail, const Variable *holder, Num value) {
  const uint32_t cell = abridge_target(&self->cells, holder, value);
  if (cell != NO_CELL) {
    text_format(self->text, "  %s -> c%u;\n", tail, self->passages[cell]);
  } else if (holder->sort == SORT_LOC && !num_is(value, 0)) {
    uint32_t *number = table_insert(&self->dangling, &value, sizeof value);
    if (!*number) {
      *number = self->dangling.count;
      text_format(self->text, "  d%u [shape=box, style=\"dashed,rounded\", label=\"", *number);
      show_value(self->text, holder, value);
      text_add(self->text, "\"];\n");
    }
    text_format(self->text, "  %s -> d%u;\n", tail, *number);
  }
}

static void add_row(Text *text, uint32_t port, const Variable *holder, const char *sign,
                    Num value) {
  text_format(text, "<tr><td align=\"left\" port=\"p%u\">", port);
  if (holder->name) {
    add_escaped(text, holder->name);
    text_add(text, sign);
  }
  show_value(text, holder, value);
  text_add(text, "</td></tr>");
}

static const char *port_name(Arena *arena, const char *node, uint32_t number, uint32_t port) {
  Text name = {.arena = arena};
  text_format(&name, "%s%u:p%u:e", node, number, port);
  return text_string(&name);
}

#define TABLE "[label=<<table border=\"0\" cellborder=\"1\" cellspacing=\"0\" cellpadding=\"4\">"

static void add_stack(Drawing *self, const Query *query, const IndexVec *variables) {
  const Num *stack = self->cells.model->stack;
  text_add(self->text, "  s0 " TABLE "<tr><td bgcolor=\"#fdeec9\"><b>stack</b></td></tr>");
  for (uint32_t i = 0; i < variables->len; i++)
    add_row(self->text, i, &query->scope.variables[variables->at[i]], " = ",
            stack[variables->at[i]]);
  text_add(self->text, "</table>>];\n");
  for (uint32_t i = 0; i < variables->len; i++)
    add_arrow(self, port_name(self->text->arena, "s", 0, i),
              &query->scope.variables[variables->at[i]], stack[variables->at[i]]);
}

static void add_box(Drawing *self, uint32_t node, uint32_t index) {
  const Cell *cell = &self->cells.model->cells[index];
  const Record *record = record_of_cell(&self->cells, index);
  text_format(self->text, "  c%u " TABLE "<tr><td bgcolor=\"#dbe8f7\"><b>", node);
  show_value(self->text, &record->address, cell->address);
  text_add(self->text, "</b>: ");
  add_escaped(self->text, record->name);
  text_add(self->text, "</td></tr>");
  for (uint32_t i = 0; i < record->field_count; i++)
    add_row(self->text, i, &record->fields[i], ": ", cell->fields[i]);
  text_add(self->text, "</table>>];\n");
  for (uint32_t i = 0; i < record->field_count; i++)
    add_arrow(self, port_name(self->text->arena, "c", node, i), &record->fields[i],
              cell->fields[i]);
}

// One node for the cells that are left out, with one arrow to each node that they point to.
static void add_gap(Drawing *self, uint32_t node, Passage passage, uint32_t *last_pointer) {
  text_format(self->text, "  c%u [shape=box, style=dotted, label=\"", node);
  abridge_describe(self->text, &self->cells, passage);
  text_add(self->text, "\"];\n");
  last_pointer[node] = node + 1;
  for (uint32_t index = passage.first; index < passage.first + passage.count; index++) {
    const Record *record = record_of_cell(&self->cells, index);
    budget_tick(self->text->arena->budget, record->field_count);
    for (uint32_t i = 0; i < record->field_count; i++) {
      const uint32_t target = abridge_target(&self->cells, &record->fields[i],
                                             self->cells.model->cells[index].fields[i]);
      if (target == NO_CELL || last_pointer[self->passages[target]] == node + 1)
        continue;
      last_pointer[self->passages[target]] = node + 1;
      text_format(self->text, "  c%u -> c%u;\n", node, self->passages[target]);
    }
  }
}

void show_dot(Text *text, const Definitions *definitions, const Query *query, const Model *model,
              const char *title) {
  Arena *arena = text->arena;
  Drawing self = {.text = text, .dangling = {.arena = arena}};
  cells_init(&self.cells, arena, definitions, model);
  const IndexVec variables = show_variables(arena, query);
  const PassageVec passages = abridge_heap(&self.cells, query, &variables, MOST_BOXES);
  self.passages = ARENA_ARRAY(arena, uint32_t, model->cell_count);
  for (uint32_t i = 0; i < passages.len; i++)
    for (uint32_t j = 0; j < passages.at[i].count; j++)
      self.passages[passages.at[i].first + j] = i;
  text_add(text, "digraph model {\n  rankdir=LR;\n  fontname=\"Helvetica\";\n"
                 "  node [shape=plain, fontname=\"Helvetica\", fontsize=11];\n");
  if (title && *title) {
    text_add(text, "  labelloc=t;\n  label=<");
    add_escaped(text, title);
    text_add(text, ">;\n");
  }
  add_stack(&self, query, &variables);
  uint32_t *last_pointer = ARENA_ARRAY(arena, uint32_t, passages.len);
  for (uint32_t i = 0; i < passages.len; i++) {
    if (passages.at[i].kind == PASSAGE_CELL)
      add_box(&self, i, passages.at[i].first);
    else
      add_gap(&self, i, passages.at[i], last_pointer);
  }
  text_add(text, "}\n");
}
