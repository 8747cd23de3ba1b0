// SMT-LIB's options, and the other commands that take just a keyword or a string.
#include "syntax/smtlib/script.h"

static void take_argument(const Execution *execution, SexpKind kind, const char *expected) {
  Context *context = execution->script->context;
  const Sexp *argument = &execution->sexp.items[1];
  if (argument->kind != kind)
    refuse_sexp(context, argument, expected);
  execution->command->text = name_string(execution->arena, sexp_text(context, argument));
}

static const char *take_keyword(const Execution *execution) {
  take_argument(execution, SEXP_KEYWORD, "a keyword that starts with ':'");
  return execution->command->text;
}

void smt_get_info(const Execution *execution) {
  take_keyword(execution);
}

void smt_echo(const Execution *execution) {
  take_argument(execution, SEXP_STRING, "a string");
}

// The options that can be switched; NULL for any other.
static bool *find_switch(Script *script, const char *option) {
  return strcmp(option, ":print-success") == 0         ? &script->print_success
         : strcmp(option, ":global-declarations") == 0 ? &script->global_declarations
                                                       : NULL;
}

// An option that has one value for good. Setting it asks for nothing that is not always so.
typedef struct FixedOption {
  char name[28], value[9];
} FixedOption;

static const FixedOption *find_fixed(const char *option) {
  static const FixedOption options[] = {{":produce-models", "true"},
                                        {":produce-assertions", "true"},
                                        {":produce-unsat-cores", "true"},
                                        {":produce-unsat-assumptions", "true"},
                                        {":incremental", "true"},
                                        {":interactive-mode", "true"},
                                        {":smtlib2_compliant", "true"},
                                        {":random-seed", "0"},
                                        {":verbosity", "0"},
                                        {":regular-output-channel", "\"stdout\""},
                                        {":diagnostic-output-channel", "\"stderr\""}};
  for (size_t i = 0; i < sizeof options / sizeof *options; i++)
    if (strcmp(option, options[i].name) == 0)
      return &options[i];
  return NULL;
}

// A channel cannot be moved. Clients ask for diagnostics on standard output so as to have just one
// pipe to read, and take whatever comes there for a reply: so they are best served with none.
static bool can_have(const Context *context, const FixedOption *option, const Sexp *value) {
  return option->value[0] != '"' || sexp_is(context, value, option->value) ||
         sexp_is(context, value, "\"stdout\"");
}

void smt_set_option(const Execution *execution) {
  Context *context = execution->script->context;
  const Sexp *value = &execution->sexp.items[execution->sexp.count - 1];
  const char *option = take_keyword(execution);
  const bool on = sexp_is(context, value, "true"), off = sexp_is(context, value, "false");
  bool *setting = find_switch(execution->script, option);
  const FixedOption *fixed = find_fixed(option);
  if (setting && !on && !off)
    refuse_sexp(context, value, "true or false");
  if (setting)
    *setting = on;
  else if (fixed ? !can_have(context, fixed, value) : !off)
    execution->command->kind = COMMAND_UNSUPPORTED;
}

void smt_get_option(const Execution *execution) {
  Command *command = execution->command;
  const char *option = take_keyword(execution);
  const bool *setting = find_switch(execution->script, option);
  const FixedOption *fixed = find_fixed(option);
  if (setting)
    command->text = *setting ? "true" : "false";
  else if (fixed)
    command->text = fixed->value;
  else
    command->kind = COMMAND_UNSUPPORTED;
}
