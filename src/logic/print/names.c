// Legal and distinct names for variables, records and predicates.
#include "base/utf8.h"
#include "logic/print/printer.h"

// The variables of printer_fresh start here, clear of those that a caller may make.
enum { FIRST_INLINED_INDEX = FIRST_PRIVATE_INDEX + (FIRST_BOUND_INDEX - FIRST_PRIVATE_INDEX) / 2 };

static bool is_reserved(const char *name) {
  static const char words[][8] = {"nil", "null", "emp", "true", "false", "exists", "forall", "_"};
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (strcmp(name, words[i]) == 0)
      return true;
  return false;
}

// The name itself if `.sb` allows it, or else one that looks like it.
static const char *legal_name(Arena *arena, const char *name) {
  Text text = {.arena = arena};
  if (!*name || (*name >= '0' && *name <= '9') || *name == '\'')
    text_add(&text, "v");
  for (const char *at = name; *at;) {
    uint32_t c;
    const uint32_t size = utf8_decode(at, UTF8_MAX_BYTES, &c);
    const bool legal = size > 1 ? unicode_is_letter(c)
                                : (c | 0x20) - 'a' < 26 || c - '0' < 10 || c == '_' || c == '\'';
    text_add_bytes(&text, legal ? at : "_", legal ? size : 1);
    at += size ? size : 1;
  }
  if (is_reserved(text_string(&text)))
    text_add(&text, "_");
  return strcmp(text_string(&text), name) == 0 ? name : text_string(&text);
}

static Namespace namespace_new(Arena *arena) {
  return (Namespace){.taken = {.arena = arena}, .given = {.arena = arena}};
}

static const char *given_name(const Namespace *space, uint32_t number) {
  const uint32_t *slot = table_find(&space->given, &number, sizeof number);
  return slot && space->names.at ? space->names.at[*slot - 1] : NULL;
}

static bool is_taken(const Namespace *space, const char *name) {
  return table_find(&space->taken, name, strlen(name)) != NULL;
}

// Gives the number the legal name `wanted`, with a suffix if that is taken.
static const char *give_name(Namespace *space, uint32_t number, const char *wanted) {
  Arena *arena = space->taken.arena;
  const size_t length = strlen(wanted);
  const bool ends_in_digit = length > 0 && wanted[length - 1] >= '0' && wanted[length - 1] <= '9';
  const char *name = wanted;
  while (is_taken(space, name)) {
    Text text = {.arena = arena};
    text_format(&text, "%s%s%u", wanted, ends_in_digit ? "_" : "",
                ++*table_find(&space->taken, wanted, length));
    name = text_string(&text);
  }
  table_insert(&space->taken, name, strlen(name));
  VEC_PUSH(arena, space->names, name);
  *table_insert(&space->given, &number, sizeof number) = space->names.len;
  return name;
}

// Lets the first holder of a legal name keep it, before any name is made up.
static void claim_name(Namespace *space, uint32_t number, const char *name) {
  if (name && legal_name(space->taken.arena, name) == name && !is_taken(space, name))
    give_name(space, number, name);
}

Printer *printer_new(Arena *arena, const Definitions *definitions, const Scope *scope) {
  Printer *printer = ARENA_NEW(arena, Printer);
  *printer = (Printer){.arena = arena,
                       .definitions = definitions,
                       .variables = namespace_new(arena),
                       .predicates = namespace_new(arena),
                       .records = namespace_new(arena),
                       .scope = *scope,
                       .type_numbers = {.arena = arena},
                       .kind_shown = {.arena = arena}};
  for (uint32_t i = 1; i < scope->count; i++) {
    claim_name(&printer->variables, scope_var(scope, i), scope->variables[i].name);
    printer->scope_has_types |= scope->variables[i].type != NULL;
  }
  return printer;
}

Var printer_fresh(Printer *printer, const Variable *like) {
  VEC_PUSH(printer->arena, printer->inlined, *like);
  return var_make(FIRST_INLINED_INDEX + printer->inlined.len - 1, like->sort);
}

const Variable *printer_variable(const Printer *printer, Var var) {
  const uint32_t index = var_index(var);
  if (index > 0 && index < printer->scope.count)
    return &printer->scope.variables[index];
  const uint32_t inlined = index - FIRST_INLINED_INDEX;
  return inlined < printer->inlined.len ? &printer->inlined.at[inlined] : NULL;
}

static const char *made_up_name(Printer *printer, Var var) {
  const Sort sort = var_sort(var);
  switch (sort_container(sort)) {
  case CONTAINER_SET:
    return "S";
  case CONTAINER_BAG:
    return "B";
  case CONTAINER_SEQUENCE:
    return "vs";
  case CONTAINER_NONE:
    break;
  }
  const Reading reading = natural_type(printer, term_var(var)).reading;
  return sort == SORT_LOC || reading == READING_ADDRESS ? "u" : reading == READING_BOOL ? "b" : "k";
}

const char *printer_name(Printer *printer, Var var) {
  if (var_index(var) == 0)
    return "nil";
  const char *name = given_name(&printer->variables, var);
  if (name)
    return name;
  const Variable *variable = printer_variable(printer, var);
  if (variable && variable->name)
    return give_name(&printer->variables, var, legal_name(printer->arena, variable->name));
  return give_name(&printer->variables, var, made_up_name(printer, var));
}

static const char *declared_name(const Definitions *definitions, bool is_cell, uint32_t symbol) {
  return is_cell ? definitions->records.at[symbol].name : definitions->predicates.at[symbol].name;
}

// A symbol whose name is not legal gets the same other name from every printer.
const char *printer_symbol(Printer *printer, bool is_cell, uint32_t symbol) {
  const Definitions *definitions = printer->definitions;
  const char *name = declared_name(definitions, is_cell, symbol);
  if (!is_cell && legal_name(printer->arena, name) == name)
    return name;
  Namespace *space = is_cell ? &printer->records : &printer->predicates;
  if (!space->names.len) {
    const uint32_t count = is_cell ? definitions->records.len : definitions->predicates.len;
    for (uint32_t i = 0; i < count; i++)
      claim_name(space, i, declared_name(definitions, is_cell, i));
    for (uint32_t i = 0; i < count; i++)
      if (!given_name(space, i) && declared_name(definitions, is_cell, i))
        give_name(space, i, legal_name(printer->arena, declared_name(definitions, is_cell, i)));
  }
  const char *given = given_name(space, symbol);
  return given ? given : give_name(space, symbol, legal_name(printer->arena, name));
}
