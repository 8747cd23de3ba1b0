#include "api/views/model_text.h"

static bool is_simple_symbol(const char *name) {
  // The names of commands are reserved words too. All but these few have a hyphen.
  static const char reserved[][12] = {"_",       "!",       "as",     "let",         "lambda",
                                      "exists",  "forall",  "match",  "par",         "BINARY",
                                      "DECIMAL", "NUMERAL", "STRING", "HEXADECIMAL", "assert",
                                      "echo",    "exit",    "pop",    "push",        "reset"};
  static const char verbs[][9] = {"check-", "declare-", "define-", "get-", "reset-", "set-"};
  static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "~!@$%^&*_-+=<>.?/";
  for (size_t i = 0; i < sizeof reserved / sizeof *reserved; i++)
    if (name[0] == reserved[i][0] && strcmp(name, reserved[i]) == 0)
      return false;
  for (size_t i = 0; i < sizeof verbs / sizeof *verbs; i++)
    if (name[0] == verbs[i][0] && strncmp(name, verbs[i], strlen(verbs[i])) == 0)
      return false;
  const char first = name[name[0] == '-']; // solvers take -1 for a numeral
  return name[0] && !(first >= '0' && first <= '9') && !name[strspn(name, allowed)];
}

void show_smtlib_symbol(Text *text, const char *name) {
  const bool quoted = !is_simple_symbol(name);
  text_add_bytes(text, "|", quoted);
  text_add(text, name);
  text_add_bytes(text, "|", quoted);
}

static const char *sort_name(const Variable *holder) {
  if (variable_is_boolean(holder))
    return "Bool";
  if (sort_element(holder->sort) == SORT_INT)
    return "Int";
  return holder->type ? holder->type : "Loc";
}

static void add_sort(Text *text, const Variable *holder) {
  static const char *const openings[] = {[CONTAINER_NONE] = "",
                                         [CONTAINER_SET] = "(Set ",
                                         [CONTAINER_BAG] = "(Bag ",
                                         [CONTAINER_SEQUENCE] = "(Seq "};
  const Variable element = element_holder(holder);
  text_add(text, openings[sort_container(holder->sort)]);
  show_smtlib_symbol(text, sort_name(&element));
  text_add(text, sort_is_collection(holder->sort) ? ")" : "");
}

void show_smtlib_constant(Text *text, const Variable *holder, Num value) {
  if (holder->sort == SORT_LOC) {
    text_add(text, num_is(value, 0) ? "(as " : "(as @");
    show_value(text, holder, value);
    text_add(text, " ");
    show_smtlib_symbol(text, sort_name(holder));
    text_add(text, ")");
  } else if (num_sign(value) < 0 && !variable_is_boolean(holder)) {
    text_add(text, "(- ");
    num_print(text, num_neg(text->arena, value));
    text_add(text, ")");
  } else {
    show_value(text, holder, value);
  }
}

// How cvc5 spells the constants of a container.
typedef struct Spelling {
  const char *empty, *sum, *single, *after_element;
} Spelling;

// A sum has two operands, as some readers ask. Halving keeps the nesting shallow.
static void add_elements(Text *text, const Spelling *spelling, const Variable *holder,
                         const Num *elements, uint32_t count) {
  text_format(text, "(%s ", count > 1 ? spelling->sum : spelling->single);
  if (count > 1) {
    add_elements(text, spelling, holder, elements, count / 2);
    text_add(text, " ");
    add_elements(text, spelling, holder, elements + count / 2, count - count / 2);
  } else {
    show_smtlib_constant(text, holder, *elements);
    text_add(text, spelling->after_element);
  }
  text_add(text, ")");
}

void show_smtlib_collection(Text *text, const Variable *holder, Collection collection) {
  static const Spelling spellings[] = {
      [CONTAINER_SET] = {"set.empty", "set.union", "set.singleton", ""},
      [CONTAINER_BAG] = {"bag.empty", "bag.union_disjoint", "bag", " 1"},
      [CONTAINER_SEQUENCE] = {"seq.empty", "seq.++", "seq.unit", ""},
  };
  const Spelling *spelling = &spellings[sort_container(holder->sort)];
  const Variable element = element_holder(holder);
  if (collection.count) {
    add_elements(text, spelling, &element, collection.elements, collection.count);
  } else {
    text_format(text, "(as %s ", spelling->empty);
    add_sort(text, holder);
    text_add(text, ")");
  }
}

static void add_points_to(Text *text, const Record *record, const Cell *cell) {
  budget_tick(text->arena->budget, 8 + 4 * (uint64_t)record->field_count);
  const bool applied = record->constructor && record->field_count;
  text_add(text, "(pto ");
  show_smtlib_constant(text, &record->address, cell->address);
  if (record->constructor) {
    text_add(text, applied ? " (" : " ");
    show_smtlib_symbol(text, record->constructor);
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
    show_smtlib_symbol(text, sort_name(address));
    text_add(text, ") ");
    show_smtlib_constant(text, address, address->sort == SORT_INT ? model->stack[0] : num_of(0));
    text_add(text, ")\n");
  }
}

void show_smtlib_heap(Text *text, const Definitions *definitions, const Model *model) {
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

void show_smtlib_signature(Text *text, const Variable *variable) {
  text_add(text, "(define-fun ");
  show_smtlib_symbol(text, variable->name);
  text_add(text, " () ");
  add_sort(text, variable);
  text_add(text, " ");
}

void show_smtlib(Text *text, const Definitions *definitions, const Query *query,
                 const Model *model) {
  const IndexVec variables = show_variables(text->arena, query);
  text_add(text, "(\n");
  for (uint32_t i = 0; i < variables.len; i++) {
    const Variable *variable = &query->scope.variables[variables.at[i]];
    show_smtlib_signature(text, variable);
    const Num value = model->stack[variables.at[i]];
    if (sort_is_collection(variable->sort))
      show_smtlib_collection(text, variable, model_collection(model, value));
    else
      show_smtlib_constant(text, variable, value);
    text_add(text, ")\n");
  }
  text_add(text, ")\n");
  show_smtlib_heap(text, definitions, model);
}
