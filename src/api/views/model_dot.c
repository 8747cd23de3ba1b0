// A cell is a table with a line for each field, and an array is one with a column for each cell.
// Users' names occur only inside HTML-like labels, where entities escape them; nodes and ports are
// named by numbers.
#include "api/views/model_text.h"

#include "api/views/abridge.h"
#include "base/json.h"
#include "base/table.h"

enum { MOST_BOXES = 200 };

typedef struct Drawing {
  Text *text;
  CellIndex cells;
  uint32_t *passages;      // by cell: the index of its passage
  const char **heads;      // by passage: the node, or the port of an array, where arrows end
  uint32_t *last_pointers; // by passage: one more than the last gap with an arrow to it
  Table dangling;          // the locations without a cell that have a node so far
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
    text_format(self->text, "  %s -> %s;\n", tail, self->heads[self->passages[cell]]);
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

static void add_line(Drawing *self, uint32_t port, const Variable *holder, const char *sign,
                     Num value) {
  Text *text = self->text;
  text_format(text, "<tr><td align=\"left\" port=\"p%u\">", port);
  if (holder->name) {
    add_escaped(text, holder->name);
    text_add(text, sign);
  }
  Text shown = {.arena = text->arena};
  show_for_people(&shown, &self->cells, holder, value);
  add_escaped(text, text_string(&shown));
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
    add_line(self, i, &query->scope.variables[variables->at[i]], " = ", stack[variables->at[i]]);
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
    add_line(self, i, &record->fields[i], ": ", cell->fields[i]);
  text_add(self->text, "</table>>];\n");
  for (uint32_t i = 0; i < record->field_count; i++)
    add_arrow(self, port_name(self->text->arena, "c", node, i), &record->fields[i],
              cell->fields[i]);
}

// One arrow to each passage that cells which are left out point to.
static void add_gap_arrows(Drawing *self, const char *tail, uint32_t node, Passage passage) {
  uint32_t *last_pointer = self->last_pointers;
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
      text_format(self->text, "  %s -> %s;\n", tail, self->heads[self->passages[target]]);
    }
  }
}

static void add_gap(Drawing *self, uint32_t node, Passage passage) {
  text_format(self->text, "  c%u [shape=box, style=dotted, label=\"", node);
  abridge_describe(self->text, &self->cells, passage);
  text_add(self->text, "\"];\n");
  add_gap_arrows(self, self->heads[node], node, passage);
}

// The port of a passage in an array. Line 0 has the addresses, and the others a field each.
static const char *entry_name(Arena *arena, uint32_t node, uint32_t passage, uint32_t line) {
  Text name = {.arena = arena};
  text_format(&name, "c%u:p%u_%u:%s", node, passage, line, line ? "s" : "n");
  return text_string(&name);
}

// The passages from `node` up to but without `end`.
static void add_array(Drawing *self, const Passage *passages, uint32_t node, uint32_t end) {
  Text *text = self->text;
  const Record *record = record_of_cell(&self->cells, passages[node].first);
  text_format(text, "  c%u " TABLE, node);
  for (uint32_t line = 0; line <= record->field_count; line++) {
    const char *name = line ? record->fields[line - 1].name : record->name;
    text_add(text, "<tr><td border=\"0\" align=\"right\">");
    add_escaped(text, name ? name : "value");
    for (uint32_t i = node; i < end; i++) {
      text_format(text, "</td><td port=\"p%u_%u\"%s>%s", i, line,
                  line ? "" : " bgcolor=\"#dbe8f7\"", line ? "" : "<b>");
      abridge_entry(text, &self->cells, passages[i], line);
      text_add(text, line ? "" : "</b>");
    }
    text_add(text, "</td></tr>");
  }
  text_add(text, "</table>>];\n");
  for (uint32_t i = node; i < end; i++) {
    const Cell *cell = &self->cells.model->cells[passages[i].first];
    // Arrows leave at the foot of the column, so as to cross no value.
    const char *tail = entry_name(text->arena, node, i, record->field_count);
    if (passages[i].kind != PASSAGE_CELL)
      add_gap_arrows(self, tail, i, passages[i]);
    for (uint32_t j = 0; j < record->field_count && passages[i].kind == PASSAGE_CELL; j++)
      add_arrow(self, tail, &record->fields[j], cell->fields[j]);
  }
}

static void name_heads(Drawing *self, const PassageVec *passages) {
  Arena *arena = self->text->arena;
  self->heads = ARENA_ARRAY(arena, const char *, passages->len);
  for (uint32_t node = 0, count; node < passages->len; node += count) {
    count = abridge_row(&self->cells, passages, node);
    Text name = {.arena = arena};
    text_format(&name, "c%u", node);
    for (uint32_t i = node; i < node + count; i++)
      self->heads[i] = count > 1 ? entry_name(arena, node, i, 0) : text_string(&name);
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
  name_heads(&self, &passages);
  add_stack(&self, query, &variables);
  self.last_pointers = ARENA_ARRAY(arena, uint32_t, passages.len);
  for (uint32_t i = 0, count; i < passages.len; i += count) {
    count = abridge_row(&self.cells, &passages, i);
    if (count > 1)
      add_array(&self, passages.at, i, i + count);
    else if (passages.at[i].kind == PASSAGE_CELL)
      add_box(&self, i, passages.at[i].first);
    else
      add_gap(&self, i, passages.at[i]);
  }
  text_add(text, "}\n");
}
