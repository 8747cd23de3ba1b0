// Cells at consecutive integer addresses, as a table in plain text:
//
//   slot at | 10 | 11 | 12..97 | 98 |
//         v |  7 |  0 |    ... |  0 |
#include "api/views/model_rows.h"

#include "api/views/model_text.h"

// Line 0 has the addresses, and the others a field each.
static const char *entry(Arena *arena, const CellIndex *cells, Passage passage, uint32_t line) {
  Text text = {.arena = arena};
  abridge_entry(&text, cells, passage, line);
  return text_string(&text);
}

static const char *heading(Arena *arena, const Record *record, uint32_t line) {
  Text text = {.arena = arena};
  const char *field = line ? record->fields[line - 1].name : NULL;
  show_name(&text, line == 0 ? record->name : field ? field : "value");
  text_add(&text, line == 0 ? " at" : "");
  return text_string(&text);
}

static size_t wider(size_t width, const char *entry) {
  return strlen(entry) > width ? strlen(entry) : width;
}

void show_row(Text *text, const CellIndex *cells, const Passage *passages, uint32_t count,
              const char *first_margin, const char *margin) {
  Arena *arena = text->arena;
  const Record *record = record_of_cell(cells, passages->first);
  size_t *widths = ARENA_ARRAY(arena, size_t, count), heading_width = 0;
  for (uint32_t line = 0; line <= record->field_count; line++) {
    heading_width = wider(heading_width, heading(arena, record, line));
    for (uint32_t i = 0; i < count; i++)
      widths[i] = wider(widths[i], entry(arena, cells, passages[i], line));
  }
  for (uint32_t first = 0, end = 0; first < count; first = end) {
    for (size_t used = heading_width; end < count && (end == first || used < MODEL_LINE_WIDTH);)
      used += widths[end++] + strlen(" | ");
    for (uint32_t line = 0; line <= record->field_count; line++) {
      text_format(text, "%s%*s |", first || line ? margin : first_margin, (int)heading_width,
                  heading(arena, record, line));
      for (uint32_t i = first; i < end; i++)
        text_format(text, " %*s |", (int)widths[i], entry(arena, cells, passages[i], line));
      text_add(text, "\n");
    }
  }
}
