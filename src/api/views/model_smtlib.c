#include "api/views/model_text.h"

static bool is_simple_symbol(const char *name) {
  static const char *const reserved[] = {"_",       "!",      "as",         "let",    "exists",
                                         "forall",  "match",  "par",        "BINARY", "DECIMAL",
                                         "NUMERAL", "STRING", "HEXADECIMAL"};
  static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "~!@$%^&*_-+=<>.?/";
  for (size_t i = 0; i < sizeof reserved / sizeof *reserved; i++)
    if (name[0] == reserved[i][0] && strcmp(name, reserved[i]) == 0)
      return false;
  return name[0] && !(name[0] >= '0' && name[0] <= '9') && !name[strspn(name, allowed)];
}

static void add_symbol(Text *text, const char *name) {
  const bool quoted = !is_simple_symbol(name);
  text_add_bytes(text, "|", quoted);
  text_add(text, name);
  text_add_bytes(text, "|", quoted);
}

static const char *sort_name(const Variable *holder) {
  return holder->type ? holder->type : holder->sort == SORT_INT ? "Int" : "Loc";
}

void show_smtlib_constant(Text *text, const Variable *holder, Num value) {
  if (holder->sort == SORT_LOC) {
    text_add(text, num_is(value, 0) ? "(as " : "(as @");
    show_value(text, holder, value);
    text_add(text, " ");
    add_symbol(text, sort_name(holder));
    text_add(text, ")");
  } else if (num_sign(value) < 0 && strcmp(sort_name(holder), "Bool") != 0) {
    text_add(text, "(- ");
    num_print(text, num_neg(text->arena, value));
    text_add(text, ")");
  } else {
    show_value(text, holder, value);
  }
}

static void add_points_to(Text *text, const Record *record, const Cell *cell) {
  budget_tick(text->arena->budget, 8 + 4 * (uint64_t)record->field_count);
  const bool applied = record->constructor && record->field_count;
  text_add(text, "(pto ");
  show_smtlib_constant(text, &record->address, cell->address);
  if (record->constructor) {
    text_add(text, applied ? " (" : " ");
    add_symbol(text, record->constructor);
  }
  for (uint32_t i = 0; i < record->field_count; i++) {
    text_add(text, " ");
    show_smtlib_constant(text, &record->fields[i], cell->fields[i]);
  }
  text_add(text, applied ? "))" : ")");
}

static void add_nils(Text *text, const Definitions *definitions, const Model *model) {
  for (uint32_t i = 0; i < definitions->records.len; i++) {
    const Variable *address = &definitions->records.at[i].address;
    uint32_t first = 0;
    while (strcmp(sort_name(&definitions->records.at[first].address), sort_name(address)) != 0)
      first++;
    if (first < i)
      continue;
    text_add(text, "(= (as sep.nil ");
    add_symbol(text, sort_name(address));
    text_add(text, ") ");
    show_smtlib_constant(text, address, address->sort == SORT_INT ? model->stack[0] : num_of(0));
    text_add(text, ")\n");
  }
}

void show_smtlib(Text *text, const Definitions *definitions, const Query *query,
                 const Model *model) {
  const IndexVec variables = show_variables(text->arena, query);
  text_add(text, "(\n");
  for (uint32_t i = 0; i < variables.len; i++) {
    const Variable *variable = &query->scope.variables[variables.at[i]];
    text_add(text, "(define-fun ");
    add_symbol(text, variable->name);
    text_add(text, " () ");
    add_symbol(text, sort_name(variable));
    text_add(text, " ");
    show_smtlib_constant(text, variable, model->stack[variables.at[i]]);
    text_add(text, ")\n");
  }
  text_add(text, ")\n");
  if (!definitions->records.len)
    return;
  const bool several = model->cell_count > 1;
  text_add(text, several ? "(heap\n(sep" : model->cell_count ? "(heap\n" : "(heap\nsep.emp");
  for (uint32_t i = 0; i < model->cell_count; i++) {
    text_add(text, several ? "\n  " : "");
    add_points_to(text, &definitions->records.at[model->cells[i].record], &model->cells[i]);
  }
  text_add(text, several ? ")\n" : "\n");
  add_nils(text, definitions, model);
  text_add(text, ")\n");
}
