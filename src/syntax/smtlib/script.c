// Finds SMT-LIB's commands in the text, and carries each out whole or not at all.
#include "syntax/smtlib/script.h"

void smt_init(Script *script, Context *context) {
  *script = (Script){.context = context,
                     .sorts = {.arena = context->tables},
                     .symbols = {.arena = context->tables},
                     .constants = {.arena = context->tables},
                     .check = {.arena = arena_child(context->tables)},
                     .spare_arena = arena_child(context->tables),
                     .foreign = {.kind = TYPE_FOREIGN, .name = "of another theory"}};
  script->empty = smt_current_level(script);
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
      {"assert", COMMAND_SUCCESS, 1, 1, smt_assert, NULL},
      {"check-sat", COMMAND_CHECK_SAT, 0, 0, NULL, smt_check_sat},
      {"set-logic", COMMAND_SUCCESS, 1, 1, NULL, NULL},
      {"declare-sort", COMMAND_SUCCESS, 1, 2, smt_declare_sort, NULL},
      {"declare-datatypes", COMMAND_SUCCESS, 2, 2, smt_declare_datatypes, NULL},
      {"declare-heap", COMMAND_SUCCESS, 1, ANY_COUNT, smt_declare_heap, NULL},
      {"define-fun-rec", COMMAND_SUCCESS, 4, 4, smt_define_fun_rec, NULL},
      {"define-funs-rec", COMMAND_SUCCESS, 2, 2, smt_define_funs_rec, NULL},
      {"push", COMMAND_SUCCESS, 0, 1, NULL, smt_push},
      {"pop", COMMAND_SUCCESS, 0, 1, NULL, smt_pop},
      {"declare-fun", COMMAND_SUCCESS, 3, 3, smt_declare_fun, NULL},
      {"declare-datatype", COMMAND_SUCCESS, 2, 2, smt_declare_datatype, NULL},
      {"define-fun", COMMAND_SUCCESS, 4, 4, smt_define_fun, NULL},
      {"define-const", COMMAND_SUCCESS, 3, 3, smt_define_const, NULL},
      {"define-sort", COMMAND_SUCCESS, 3, 3, smt_define_sort, NULL},
      {"check-sat-assuming", COMMAND_CHECK_SAT, 1, 1, NULL, smt_check_sat},
      {"get-model", COMMAND_GET_MODEL, 0, 0, NULL, smt_get_model},
      {"get-value", COMMAND_GET_VALUE, 1, 1, NULL, smt_get_value},
      {"get-info", COMMAND_GET_INFO, 1, 1, NULL, smt_get_info},
      {"echo", COMMAND_ECHO, 1, 1, NULL, smt_echo},
      {"set-option", COMMAND_SUCCESS, 1, 2, NULL, smt_set_option},
      {"get-option", COMMAND_ECHO, 1, 1, NULL, smt_get_option},
      {"reset", COMMAND_SUCCESS, 0, 0, NULL, smt_reset},
      {"reset-assertions", COMMAND_SUCCESS, 0, 0, NULL, smt_reset_assertions},
      {"exit", COMMAND_EXIT, 0, 0, NULL, NULL},
      {"get-assertions", COMMAND_ECHO, 0, 0, NULL, smt_get_assertions},
      {"get-assignment", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-proof", COMMAND_UNSUPPORTED, 0, 0, NULL, NULL},
      {"get-unsat-assumptions", COMMAND_GET_CORE, 0, 0, NULL, smt_get_unsat_assumptions},
      {"get-unsat-core", COMMAND_GET_CORE, 0, 0, NULL, smt_get_unsat_core}};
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
    // Lemmas about the predicate of all heaps are of no use once it has been defined anew.
    execution->command->definitions_removed |=
        handler->extend == smt_declare_heap && script->heap.any;
    execution->command->assertions_changed = true;
    script->just_reset = false;
  }
}

// All or nothing.
static Halt attempt(Execution *execution) {
  Script *script = execution->script;
  const Level before = smt_current_level(script);
  script->redeclared = false;
  const Halt halt = budget_guard(script->context->budget, execute, execution);
  if (halt != HALT_NONE)
    smt_go_back(script, &before);
  return halt;
}

static void carry_out(Execution *execution) {
  Script *script = execution->script;
  Command *command = execution->command;
  const Handler *handler = execution->handler;
  Halt halt = attempt(execution);
  if (halt == HALT_BAD_INPUT && script->redeclared && script->just_reset && !script->levels.len) {
    command->definitions_removed = smt_go_back(script, &script->empty);
    halt = attempt(execution);
  }
  command->print_success = script->print_success;
  script->check.is_current &= !command->assertions_changed;
  if (halt == HALT_NONE)
    return;
  if (halt != HALT_BAD_INPUT && handler) {
    command->kind = handler->kind;
    if (handler->extend == smt_assert)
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
          handler->kind == COMMAND_GET_VALUE || handler->kind == COMMAND_GET_CORE);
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
