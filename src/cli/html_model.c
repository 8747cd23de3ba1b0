// Lays a model out in columns, breadth first from the variables, so that most arrows point right.
// Cells at consecutive integer addresses are joined into a row.
#include "escape.h"
#include "html.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
  MAX_BOXES = 60,
  MAX_JOINED = 10,     // boxes in a row
  MAX_COLLECTION = 36, // characters of one that are drawn
  CHARACTER = 8,       // the sizes are in pixels
  ROW = 20,
  PADDING = 8,
  COLUMN_GAP = 56,
  ROW_GAP = 34,
};

typedef struct Box {
  size_t cell;
  int column, x, y, width, height;
  bool joined; // to the right of the box before it
} Box;

typedef struct Picture {
  FILE *out;
  linnet_session *session;
  Box boxes[MAX_BOXES];
  int count;
  int variables_width, width, height;
} Picture;

static int larger(int a, int b) {
  return a > b ? a : b;
}

static int width_of(const char *a, const char *b) {
  const size_t length = strlen(a) + strlen(b) + 3;
  return (int)(length < 1000 ? length : 1000) * CHARACTER + PADDING;
}

static const Box *box_of(const Picture *picture, size_t cell) {
  for (int i = 0; i < picture->count; i++)
    if (picture->boxes[i].cell == cell)
      return &picture->boxes[i];
  return NULL;
}

static bool read_address(const linnet_cell *cell, long long *address) {
  char *end = NULL;
  errno = 0;
  *address = strtoll(cell->address, &end, 10);
  return !*end && !errno;
}

// Whether the cell after this one has the same record, and the next integer as its address.
static bool has_neighbour(const Picture *picture, size_t cell) {
  const linnet_cell *first = linnet_cell_at(picture->session, cell);
  const linnet_cell *second = linnet_cell_at(picture->session, cell + 1);
  long long a = 0, b = 0;
  return second && strcmp(first->record, second->record) == 0 && read_address(first, &a) &&
         read_address(second, &b) && a < b && a + 1 == b;
}

// Adds the cell with its neighbours.
static void add_box(Picture *picture, size_t cell, int column) {
  if (cell == LINNET_NO_INDEX || box_of(picture, cell))
    return;
  size_t first = cell;
  while (first > 0 && cell - first < MAX_JOINED - 1 && has_neighbour(picture, first - 1) &&
         !box_of(picture, first - 1))
    first--;
  for (size_t at = first; picture->count < MAX_BOXES; at++) {
    picture->boxes[picture->count++] = (Box){.cell = at, .column = column, .joined = at > first};
    if (at - first == MAX_JOINED - 1 || !has_neighbour(picture, at) || box_of(picture, at + 1))
      return;
  }
}

static bool ends_row(const Picture *picture, const Box *box) {
  return box + 1 == picture->boxes + picture->count || !box[1].joined;
}

// A value, or the start of a long collection, which is then in the buffer.
static const char *clipped(const linnet_binding *binding, char buffer[MAX_COLLECTION + 1]) {
  if (binding->kind < LINNET_VALUE_SET || strlen(binding->text) <= MAX_COLLECTION)
    return binding->text;
  (void)snprintf(buffer, MAX_COLLECTION + 1, "%.*s...", MAX_COLLECTION - 3, binding->text);
  return buffer;
}

static void add_reachable(Picture *picture, size_t root) {
  int next = picture->count;
  add_box(picture, root, 0);
  for (; next < picture->count; next++) {
    const Box *box = &picture->boxes[next];
    const linnet_binding *field;
    for (size_t i = 0; (field = linnet_field_at(picture->session, box->cell, i)); i++)
      add_box(picture, field->cell, box->column + 1);
  }
}

// The variables that point to a box are written above it; the others make a column of their own.
static int put_labels(const Picture *picture, const Box *box, bool draw) {
  int width = 0;
  const linnet_binding *variable;
  for (size_t i = 0; (variable = linnet_variable_at(picture->session, i)); i++) {
    if (variable->cell != box->cell)
      continue;
    if (draw) {
      fputs(width ? ", " : "", picture->out);
      put_html(picture->out, variable->name);
    }
    width += width_of(variable->name, "") - CHARACTER - PADDING;
  }
  return width;
}

static void measure(const Picture *picture, Box *box) {
  const linnet_cell *cell = linnet_cell_at(picture->session, box->cell);
  box->width = larger(width_of(cell->address, box->joined ? "" : cell->record),
                      put_labels(picture, box, false));
  box->height = ROW;
  const linnet_binding *field;
  for (size_t i = 0; (field = linnet_field_at(picture->session, box->cell, i)); i++) {
    box->width = larger(box->width, box->joined ? width_of("", field->text)
                                                : width_of(field->name, field->text));
    box->height += ROW;
  }
}

static void lay_out(Picture *picture) {
  linnet_session *session = picture->session;
  const linnet_binding *variable;
  for (size_t i = 0; (variable = linnet_variable_at(session, i)); i++)
    add_reachable(picture, variable->cell);
  for (size_t i = 0; picture->count < MAX_BOXES && linnet_cell_at(session, i); i++)
    add_reachable(picture, i);

  picture->height = ROW;
  char buffer[MAX_COLLECTION + 1];
  for (size_t i = 0; (variable = linnet_variable_at(session, i)); i++)
    if (!box_of(picture, variable->cell)) {
      picture->variables_width =
          larger(picture->variables_width, width_of(variable->name, clipped(variable, buffer)));
      picture->height += ROW;
    }
  picture->width = picture->variables_width + ROW;
  for (int column = 0, placed = 0; placed < picture->count; column++) {
    int y = ROW_GAP, width = 0;
    for (Box *box = picture->boxes; box < picture->boxes + picture->count; box++) {
      if (box->column != column)
        continue;
      measure(picture, box);
      box->x = box->joined ? box[-1].x + box[-1].width : picture->width;
      box->y = y;
      y += ends_row(picture, box) ? box->height + ROW_GAP + ROW : 0;
      width = larger(width, box->x + box->width - picture->width);
      placed++;
    }
    picture->width += width + COLUMN_GAP;
    picture->height = larger(picture->height, y);
  }
}

static void put_text(const Picture *picture, int x, int y, const char *name, const char *between,
                     const char *value) {
  fprintf(picture->out, "<text x=\"%d\" y=\"%d\">", x + PADDING, y + ROW - 6);
  put_html(picture->out, name);
  fputs(between, picture->out);
  put_html(picture->out, value);
  fputs("</text>\n", picture->out);
}

static void draw_box(const Picture *picture, const Box *box) {
  FILE *out = picture->out;
  const linnet_cell *cell = linnet_cell_at(picture->session, box->cell);
  fprintf(out,
          "<g class=\"cell\"><rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>"
          "<rect class=\"head\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n"
          "<text class=\"variable\" x=\"%d\" y=\"%d\">",
          box->x, box->y, box->width, box->height, box->x, box->y, box->width, ROW, box->x,
          box->y - 6);
  put_labels(picture, box, true);
  fputs("</text>\n", out);
  put_text(picture, box->x, box->y, cell->address, box->joined ? "" : ": ",
           box->joined ? "" : cell->record);
  const linnet_binding *field;
  for (int i = 0; (field = linnet_field_at(picture->session, box->cell, (size_t)i)); i++)
    put_text(picture, box->x, box->y + (i + 1) * ROW, box->joined ? "" : field->name,
             box->joined ? "" : " = ", field->text);
  fputs("</g>\n", out);
}

// An arrow that points right ends at its target's head. Any other runs through the gap below its
// target, and ends at the underside. One from the middle of a row first goes below that row.
static void draw_arrow(const Picture *picture, const Box *from, int field, const Box *to) {
  FILE *out = picture->out;
  const bool is_inner = !ends_row(picture, from);
  const int lane = 5 * (field % 3);
  int x = from->x + from->width - (is_inner ? PADDING / 2 : 0),
      y = from->y + (field + 1) * ROW + ROW / 2;
  fprintf(out, "<circle class=\"tip\" cx=\"%d\" cy=\"%d\" r=\"2.5\"/>", x, y);
  fprintf(out, "<path class=\"arrow\" d=\"M%d %d", x, y);
  if (is_inner) {
    y = from->y + from->height;
    for (; !ends_row(picture, from); from++)
      y += PADDING / 2;
    x = from->x + from->width;
    fprintf(out, "V%dH%d", y, x);
  }
  if (to->column > from->column && !to->joined) {
    const int end_y = to->y + ROW / 2, bend = COLUMN_GAP / 2;
    fprintf(out, "C%d %d %d %d %d %d\"/><path class=\"tip\" d=\"M%d %dl-8 -4v8z\"/>\n", x + bend, y,
            to->x - bend, end_y, to->x - 6, end_y, to->x, end_y);
    return;
  }
  const int side = x + 10 + lane;
  const int end_x = to->x + to->width / 2 + 2 * lane, end_y = to->y + to->height;
  fprintf(out, "H%dV%dH%dV%d", side, end_y + 16 + lane, end_x, end_y + 6);
  fprintf(out, "\"/><path class=\"tip\" d=\"M%d %dl-4 8h8z\"/>\n", end_x, end_y);
}

void html_draw_model(FILE *out, linnet_session *session) {
  Picture picture = {.out = out, .session = session};
  lay_out(&picture);
  fprintf(out,
          "<div class=\"picture\"><svg role=\"img\" aria-label=\"The stack and the heap\" "
          "width=\"%d\" height=\"%d\">\n",
          picture.width, picture.height);
  const linnet_binding *binding;
  char buffer[MAX_COLLECTION + 1];
  int y = ROW / 2;
  for (size_t i = 0; (binding = linnet_variable_at(session, i)); i++)
    if (!box_of(&picture, binding->cell)) {
      put_text(&picture, -PADDING, y, binding->name, " = ", clipped(binding, buffer));
      y += ROW;
    }
  for (const Box *box = picture.boxes; box < picture.boxes + picture.count; box++)
    draw_box(&picture, box);
  for (const Box *box = picture.boxes; box < picture.boxes + picture.count; box++)
    for (int i = 0; (binding = linnet_field_at(session, box->cell, (size_t)i)); i++)
      if (box_of(&picture, binding->cell))
        draw_arrow(&picture, box, i, box_of(&picture, binding->cell));
  fputs("</svg></div>\n", out);
  if (picture.count == 0)
    fputs("<p>The heap is empty.</p>\n", out);
  else if (linnet_cell_at(session, MAX_BOXES))
    fprintf(out, "<p>Only the first %d cells are drawn; the text has them all.</p>\n", MAX_BOXES);
}
