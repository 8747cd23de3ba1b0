// SMT-LIB's commands and assertion stack.
#include "syntax/smtlib/script.h"

static Level current_level(const Script *script) {
  return (Level){.checkpoint = context_checkpoint(script->context),
                 .sorts = script->sorts.entries.len,
                 .symbols = script->symbols.entries.len,
                 .constants = script->constants.len,
                 .assertions = script->assertions.len,
                 .heap = script->heap,
                 .lost = script->lost};
}

// Tells whether a definition was removed.
static bool go_back(Script *script, const Level *level) {
  for (uint32_t i = level->heap.count; i < script->heap.count; i++)
    script->heap.pairs[i].address->is_address = false;
  names_truncate(&script->sorts, level->sorts);
  names_truncate(&script->symbols, level->symbols);
  script->constants.len = level->constants;
  script->assertions.len = level->assertions;
  script->heap = level->heap;
  script->lost = level->lost;
  return context_restore(script->context, &level->checkpoint);
}

void smt_init(Script *script, Context *context) {
  *script = (Script){.context = context,
                     .sorts = {.arena = context->tables},
                     .symbols = {.arena = context->tables},
                     .foreign = {.kind = TYPE_FOREIGN, .name = "of another theory"}};
  script->empty = current_level(script);
}

void smt_restart(Script *script) {
  script->scanner = (Scanner){0};
  script->passing_over = false;
  script->stale = script->symbols.entries.len || script->assertions.len;
}

void smt_compact(Script *script) {
  enum { WORTH_DROPPING = 1 << 18, KEPT_FOR_EXCERPTS = 256 };
  Source *source = &script->context->source;
  Scanner *scanner = &script->scanner;
  if (scanner->start < WORTH_DROPPING || scanner->start < source->length / 2)
    return;
  uint32_t count = scanner->start - KEPT_FOR_EXCERPTS;
  while (utf8_is_continuation(source->text[count]))
    count++;
  source_drop(source, count);
  scanner->at -= count;
  scanner->start -= count;
  scanner->quote -= count;
  script->stale = true;
}

// One command, as it is carried out.
typedef struct Execution {
  Script *script;
  Arena *arena;
  Command *command;
  const struct Handler *handler;
  Sexp sexp;
} Execution;

static void assert_formula(Script *script, const Sexp *command) {
  Context *context = script->context;
  Elaborator elaborator = smt_elaborator(script, context->lasting);
  Node *node = smt_typed_term(&elaborator, &command->items[1], &context->boolean);
  VEC_PUSH(context->tables, script->assertions, node);
}

static void check_sat(const Execution *execution) {
  Script *script = execution->script;
  Context *context = script->context;
  NodeVec assumptions = {0};
  if (execution->sexp.count > 1) {
    const Sexp *list = &execution->sexp.items[1];
    sexp_expect_list(context, list, 0, ANY_COUNT, "a list of assumptions");
    Elaborator elaborator = smt_elaborator(script, context->scratch);
    for (uint32_t i = 0; i < list->count; i++) {
      Node *node = smt_typed_term(&elaborator, &list->items[i], &context->boolean);
      VEC_PUSH(context->scratch, assumptions, node);
    }
  }
  smt_check_sat(script, execution->arena, assumptions, execution->command);
}

static void get_value(const Execution *execution) {
  smt_get_value(execution->script, execution->arena, &execution->sexp.items[1], execution->command);
}

static uint64_t level_count(const Execution *execution) {
  enum { MOST_DIGITS = 9 };
  if (execution->sexp.count == 1)
    return 1;
  const Sexp *count = &execution->sexp.items[1];
  Context *context = execution->script->context;
  if (count->kind != SEXP_NUMERAL || count->length > MOST_DIGITS)
    refuse_sexp(context, count, "a number of levels");
  return (uint64_t)num_small(
      num_parse(context->scratch, sexp_text(context, count).text, count->length));
}

static uint64_t pushed(const Script *script) {
  return script->levels.len ? VEC_LAST(script->levels).height : 0;
}

static void push(const Execution *execution) {
  Script *script = execution->script;
  Level level = current_level(script);
  level.height = pushed(script) + level_count(execution);
  if (level.height > pushed(script))
    VEC_PUSH(script->context->tables, script->levels, level);
  execution->command->assertions_changed = true;
}

static void pop_to(const Execution *execution, uint64_t height) {
  Script *script = execution->script;
  while (pushed(script) > height) {
    Level level = script->levels.at[--script->levels.len];
    execution->command->definitions_removed |= go_back(script, &level);
    level.height = height;
    if (pushed(script) < height) // the level stands for several pushes, and some remain
      script->levels.at[script->levels.len++] = level;
  }
  execution->command->assertions_changed = true;
}

static void pop(const Execution *execution) {
  const uint64_t count = level_count(execution), height = pushed(execution->script);
  if (count > height)
    refuse(execution->script->context, execution->sexp.offset,
           "cannot pop %llu: the number of levels pushed is %llu", (unsigned long long)count,
           (unsigned long long)height);
  pop_to(execution, height - count);
}

// The standard also drops the declarations of the first level, and Z3 keeps them. Scripts written
// for either work: they stay, unless the script goes on by declaring one of them again.
static void reset_assertions(const Execution *execution) {
  Script *script = execution->script;
  pop_to(execution, 0);
  script->assertions.len = 0;
  script->lost = HALT_NONE;
  script->just_reset = true;
}

static void reset(const Execution *execution) {
  Script *script = execution->script;
  pop_to(execution, 0);
  execution->command->definitions_removed |= go_back(script, &script->empty);
  script->damaged = HALT_NONE;
  script->print_success = script->stale = false;
}

static const Sexp *first_argument(const Execution *execution, SexpKind kind, const char *expected) {
  Context *context = execution->script->context;
  const Sexp *argument = &execution->sexp.items[1];
  if (argument->kind != kind)
    refuse_sexp(context, argument, expected);
  execution->command->text = name_string(execution->arena, sexp_text(context, argument));
  return argument;
}

static void take_keyword(const Execution *execution) {
  first_argument(execution, SEXP_KEYWORD, "a keyword that starts with ':'");
}

static void echo(const Execution *execution) {
  first_argument(execution, SEXP_STRING, "a string");
}

static void set_option(const Execution *execution) {
  // These ask for nothing that is not always so.
  static const char harmless[][24] = {":produce-models",   ":incremental", ":random-seed",
                                      ":interactive-mode", ":verbosity",   ":produce-assertions"};
  Context *context = execution->script->context;
  const Sexp *value = &execution->sexp.items[execution->sexp.count - 1];
  take_keyword(execution);
  const char *option = execution->command->text;
  if (strcmp(option, ":print-success") == 0) {
    if (!sexp_is(context, value, "true") && !sexp_is(context, value, "false"))
      refuse_sexp(context, value, "true or false");
    execution->script->print_success = sexp_is(context, value, "true");
    return;
  }
  for (size_t i = 0; i < sizeof harmless / sizeof *harmless; i++)
    if (strcmp(option, harmless[i]) == 0)
      return;
  if (!sexp_is(context, value, "false"))
    execution->command->kind = COMMAND_UNSUPPORTED;
}

static void get_option(const Execution *execution) {
  Command *command = execution->command;
  take_keyword(execution);
  if (strcmp(command->text, ":print-success") == 0)
    command->text = execution->script->print_success ? "true" : "false";
  else if (strcmp(command->text, ":produce-models") == 0)
    command->text = "true";
  else
    command->kind = COMMAND_UNSUPPORTED;
}

typedef struct Handler {
  char name[22];
  uint8_t kind, least;
  uint32_t most;
  void (*extend)(Script *script, const Sexp *command); // adds to the current level
  void (*run)(const Execution *execution);
} Handler;

static const Handler *find_handler(Name name) {
  static const Handler handlers[] = {
      {"declare-const", COMMAND_SUCCESS, 2, 2, smt_declare_const, NULL},
      {"set-info", COMMAND_SUCCESS, 1, ANY_COUNT, NULL, NULL},
      {"assert", COMMAND_SUCCESS, 1, 1, assert_formula, NULL},
      {"check-sat", COMMAND_CHECK_SAT, 0, 0, NULL, check_sat},
      {"set-logic", COMMAND_SUCCESS, 1, 1, NULL, NULL},
      {"declare-sort", COMMAND_SUCCESS, 1, 2, smt_declare_sort, NULL},
      {"declare-datatypes", COMMAND_SUCCESS, 2, 2, smt_declare_datatypes, NULL},
      {"declare-heap", COMMAND_SUCCESS, 1, ANY_COUNT, smt_declare_heap, NULL},
      {"define-fun-rec", COMMAND_SUCCESS, 4, 4, smt_define_fun_rec, NULL},
      {"define-funs-rec", COMMAND_SUCCESS, 2, 2, smt_define_funs_rec, NULL},
      {"push", COMMAND_SUCCESS, 0, 1, NULL, push},
      {"pop", COMMAND_SUCCESS, 0, 1, NULL, pop},
      {"declare-fun", COMMAND_SUCCESS, 3, 3, smt_declare_fun, NULL},
      {"declare-datatype", COMMAND_SUCCESS, 2, 2, smt_declare_datatype, NULL},
      {"define-fun", COMMAND_SUCCESS, 4, 4, smt_define_fun, NULL},
      {"define-const", COMMAND_SUCCESS, 3, 3, smt_define_const, NULL},
      {"define-sort", COMMAND_SUCCESS, 3, 3, smt_define_sort, NULL},
      {"check-sat-assuming", COMMAND_CHECK_SAT, 1, 1, NULL, check_sat},
      {"get-model", COMMAND_GET_MODEL, 0, 0, NULL, NULL},
      {"get-value", COMMAND_GET_VALUE, 1, 1, NULL, get_value},
      {"get-info", COMMAND_GET_INFO, 1, 1, NULL, take_keyword},
      {"echo", COMMAND_ECHO, 1, 1, NULL, echo},
      {"set-option", COMMAND_SUCCESS, 1, 2, NULL, set_option},
      {"get-option", COMMAND_ECHO, 1, 1, NULL, get_option},
      {"reset", COMMAND_SUCCESS, 0, 0, NULL, reset},
      {"reset-assertions", COMMAND_SUCCESS, 0, 0, NULL, reset_assertions},
      {"exit", COMMAND_EXIT, 0, 0, NULL, NULL},
      {"get-assertions", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-assignment", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-proof", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-unsat-assumptions", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-unsat-core", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL}};
  for (size_t i = 0; i < sizeof handlers / sizeof *handlers; i++) {
    const Handler *handler = &handlers[i];
    if (name.length < sizeof handler->name && handler->name[name.length] == '\0' &&
        memcmp(handler->name, name.text, name.length) == 0 && name.length)
      return handler;
  }
  return NULL;
}

static void execute(void *argument) {
  Execution *execution = argument;
  Script *script = execution->script;
  Context *context = script->context;
  const Handler *handler = execution->handler;
  const Sexp *sexp = &execution->sexp;
  execution->sexp = sexp_parse(context, script->scanner.start);
  if (!sexp->count || sexp->items->kind != SEXP_SYMBOL)
    refuse_sexp(context, sexp, "a command");
  if (!handler || !sexp_is(context, sexp->items, handler->name))
    refuse(context, sexp->items->offset, "unknown command '%.*s'",
           SHOWN(sexp_text(context, sexp->items)));
  smt_require_arity(context, sexp, handler->least, handler->most);
  execution->command->kind = handler->kind;
  execution->command->text = handler->name;
  if (handler->run)
    handler->run(execution);
  if (handler->extend) {
    handler->extend(script, sexp);
    execution->command->assertions_changed = true;
    script->just_reset = false;
  }
}

// All or nothing.
static Halt attempt(Execution *execution) {
  Script *script = execution->script;
  const Level before = current_level(script);
  script->redeclared = false;
  const Halt halt = budget_guard(script->context->budget, execute, execution);
  if (halt != HALT_NONE)
    go_back(script, &before);
  return halt;
}

static void carry_out(Execution *execution) {
  Script *script = execution->script;
  Command *command = execution->command;
  const Handler *handler = execution->handler;
  Halt halt = attempt(execution);
  if (halt == HALT_BAD_INPUT && script->redeclared && script->just_reset && !script->levels.len) {
    command->definitions_removed = go_back(script, &script->empty);
    halt = attempt(execution);
  }
  command->print_success = script->print_success;
  if (halt == HALT_NONE)
    return;
  if (halt != HALT_BAD_INPUT && handler) {
    command->kind = handler->kind;
    if (handler->extend == assert_formula)
      script->lost = halt;
    else if (handler->kind == COMMAND_SUCCESS && (handler->extend || handler->run))
      script->damaged = halt;
  }
  budget_halt(script->context->budget, halt);
}

static const Handler *scanned_handler(const Source *source, const Scanner *scanner) {
  return find_handler(sexp_command_name(source, scanner->start));
}

static bool another_check_follows(const Source *source, Scanner scanner) {
  for (Scanned scanned; (scanned = sexp_scan(source, &scanner)) != SCANNED_NOTHING;) {
    const Handler *handler = scanned == SCANNED_COMMAND ? scanned_handler(source, &scanner) : NULL;
    if (handler && (handler->kind == COMMAND_CHECK_SAT || handler->kind == COMMAND_EXIT))
      return handler->kind == COMMAND_CHECK_SAT;
  }
  return false;
}

static bool is_passed_over(Script *script, const Handler *handler) {
  if (!handler)
    return false;
  if (handler->kind == COMMAND_CHECK_SAT)
    script->passing_over = another_check_follows(&script->context->source, script->scanner);
  return script->passing_over &&
         (handler->kind == COMMAND_CHECK_SAT || handler->kind == COMMAND_GET_MODEL ||
          handler->kind == COMMAND_GET_VALUE);
}

static void refuse_unfinished(Script *script) {
  const Scanner scanner = script->scanner;
  script->scanner.depth = 0;
  script->scanner.until = 0;
  if (scanner.until == '"' || scanner.until == '|')
    refuse(script->context, scanner.quote, "unclosed %s: this '%c' has no partner",
           scanner.until == '"' ? "string" : "quoted symbol", scanner.until);
  if (scanner.depth)
    refuse(script->context, scanner.start, "unclosed bracket: this command lacks %u ')'",
           scanner.depth);
}

void smt_next(Script *script, Arena *arena, bool only_final, Command *command) {
  Context *context = script->context;
  Source *source = &context->source;
  command->print_success = script->print_success;
  for (;;) {
    const Scanned scanned = sexp_scan(source, &script->scanner);
    const uint32_t start = script->scanner.start;
    if (scanned == SCANNED_NOTHING) {
      command->kind = source->finished ? COMMAND_END : COMMAND_NEED_INPUT;
      if (source->finished)
        refuse_unfinished(script);
      return;
    }
    if (scanned == SCANNED_STRAY && source->text[start] == ')')
      refuse(context, start, "unmatched bracket: this ')' closes nothing");
    if (scanned == SCANNED_STRAY)
      refuse(context, start, "expected a command in brackets, found '%.*s'",
             SHOWN(((Name){source->text + start, script->scanner.at - start})));
    Execution execution = {script, arena, command,
                           .handler = scanned_handler(source, &script->scanner)};
    if (!only_final || !is_passed_over(script, execution.handler)) {
      command->position = source_position(source, start);
      carry_out(&execution);
      return;
    }
  }
}
