#include "certificate/spelling.h"

#include "base/table.h"

static bool is_plain(char c) {
  return c > ' ' && c <= '~' && !strchr("()%#", c);
}

static const char *spell(Table *seen, const char *name) {
  Text word = {.arena = seen->arena};
  for (const char *next = name; next && *next; next++) {
    if (is_plain(*next))
      text_add_bytes(&word, next, 1);
    else
      text_format(&word, "%%%02X", (unsigned char)*next);
  }
  if (word.bytes.len == 0)
    text_add(&word, "%");
  budget_tick(seen->arena->budget, 4 + word.bytes.len);
  const uint32_t ordinal = ++*table_insert(seen, word.bytes.at, word.bytes.len);
  if (ordinal > 1)
    text_format(&word, "#%u", ordinal);
  return text_string(&word);
}

Spellings spell_symbols(Arena *arena, const Definitions *definitions) {
  const Spellings spellings = {ARENA_ARRAY(arena, const char *, definitions->records.len),
                               ARENA_ARRAY(arena, const char *, definitions->predicates.len)};
  Table records = {.arena = arena}, predicates = {.arena = arena};
  for (uint32_t i = 0; i < definitions->records.len; i++)
    spellings.records[i] = spell(&records, definitions->records.at[i].name);
  for (uint32_t i = 0; i < definitions->predicates.len; i++)
    spellings.predicates[i] = spell(&predicates, definitions->predicates.at[i].name);
  return spellings;
}

const char *pure_word(PureKind kind) {
  static const char words[][12] = {
      [PURE_TRUE] = "true",     [PURE_FALSE] = "false",     [PURE_EQ] = "=",
      [PURE_NE] = "!=",         [PURE_DIVIDES] = "divides", [PURE_NOT_DIVIDES] = "!divides",
      [PURE_INSIDE] = "inside", [PURE_OUTSIDE] = "outside", [PURE_AND] = "and",
      [PURE_OR] = "or",         [PURE_EXISTS] = "exists",   [PURE_FORALL] = "forall",
      [PURE_GE] = ">=",
  };
  return words[kind];
}
