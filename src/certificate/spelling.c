#include "certificate/spelling.h"

#include "base/table.h"

static bool is_plain(char c) {
  return c > ' ' && c <= '~' && !strchr("()%#", c);
}

static const char *spell(Table *seen, const char *name) {
  Text word = {.arena = seen->arena};
  for (const char *next = name; *next; next++) {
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

static const char *spell_nameless(Arena *arena, uint32_t ordinal) {
  Text word = {.arena = arena};
  text_format(&word, "%c%u", NAMELESS_MARK, ordinal);
  return text_string(&word);
}

Spellings spell_symbols(Arena *arena, const Definitions *definitions) {
  const Spellings spellings = {ARENA_ARRAY(arena, const char *, definitions->records.len),
                               ARENA_ARRAY(arena, const char *, definitions->predicates.len)};
  Table records = {.arena = arena}, predicates = {.arena = arena};
  for (uint32_t i = 0; i < definitions->records.len; i++)
    spellings.records[i] = spell(&records, definitions->records.at[i].name);
  for (uint32_t i = 0, nameless = 0; i < definitions->predicates.len; i++) {
    const char *name = definitions->predicates.at[i].name;
    spellings.predicates[i] = name ? spell(&predicates, name) : spell_nameless(arena, ++nameless);
  }
  return spellings;
}

const char *pure_word(PureKind kind) {
  static const char words[][12] = {
      [PURE_TRUE] = "true",     [PURE_FALSE] = "false",     [PURE_EQ] = "=",
      [PURE_NE] = "!=",         [PURE_DIVIDES] = "divides", [PURE_NOT_DIVIDES] = "!divides",
      [PURE_INSIDE] = "inside", [PURE_OUTSIDE] = "outside", [PURE_AND] = "and",
      [PURE_OR] = "or",         [PURE_EXISTS] = "exists",   [PURE_FORALL] = "forall",
      [PURE_HOLDS] = "holds",   [PURE_FAILS] = "fails",     [PURE_GE] = ">=",
  };
  return words[kind];
}

const char *property_word(Property property) {
  static const char words[][12] = {
      [PROPERTY_EQUAL] = "equal",   [PROPERTY_MEMBER] = "has",
      [PROPERTY_SUBSET] = "subset", [PROPERTY_DISJOINT] = "disjoint",
      [PROPERTY_SORTED] = "sorted", [PROPERTY_DISTINCT] = "distinct",
      [PROPERTY_SIZE] = "size=",    [PROPERTY_SIZE_AT_LEAST] = "size>=",
  };
  return words[property];
}

const char *operator_word(Operator op) {
  static const char words[][8] = {
      [OPERATOR_SUM] = "sum",    [OPERATOR_SINGLE] = "single",    [OPERATOR_REVERSE] = "rev",
      [OPERATOR_CONVERT] = "to", [OPERATOR_DIFFERENCE] = "minus", [OPERATOR_INTERSECTION] = "inter",
      [OPERATOR_AT] = "at",
  };
  return words[op];
}

const char *container_word(Container container) {
  static const char words[][4] = {
      [CONTAINER_SET] = "set", [CONTAINER_BAG] = "bag", [CONTAINER_SEQUENCE] = "seq"};
  return words[container];
}
