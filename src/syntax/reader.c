#include "syntax/reader.h"

#include "syntax/sb/reader.h"
#include "syntax/smtlib/script.h"

#include <strings.h>

struct Reader {
  Context context;
  Format format;  // of the current text
  Format adopted; // of the texts before it
  bool only_final;
  bool ended;
  Halt feed_halt; // part of the text was lost
  SbReader songbird;
  Script script;
};

Reader *reader_new(Arena *arena, Definitions *definitions) {
  Arena *tables = arena_child(arena);
  Reader *reader = ARENA_NEW(tables, Reader);
  Context *context = &reader->context;
  context->budget = arena->budget;
  context->definitions = definitions;
  context->tables = tables;
  context->lasting = arena_child(tables);
  context->scratch = arena_child(tables);
  context->integer = (Type){.kind = TYPE_INT, .name = "Int"};
  context->boolean = (Type){.kind = TYPE_BOOL, .name = "Bool"};
  source_init(&context->source, tables);
  reader->songbird.symbols = (SbSymbols){{.arena = tables}, {.arena = tables}};
  smt_init(&reader->script, context);
  return reader;
}

void reader_use_version_1(Reader *reader) {
  reader->context.version_1 = true;
}

Format format_of_path(const char *path) {
  const char *extension = strrchr(path, '.');
  if (!extension)
    return FORMAT_UNKNOWN;
  if (strcasecmp(extension, ".sb") == 0)
    return FORMAT_SONGBIRD;
  return strcasecmp(extension, ".smt2") == 0 || strcasecmp(extension, ".smt") == 0 ? FORMAT_SMTLIB
                                                                                   : FORMAT_UNKNOWN;
}

void reader_begin(Reader *reader, Format format, bool only_final) {
  source_restart(&reader->context.source);
  reader->format = format;
  reader->only_final = only_final;
  reader->ended = false;
  reader->feed_halt = HALT_NONE;
  reader->songbird.defined = false;
  smt_restart(&reader->script);
}

typedef struct Feeding {
  Source *source;
  const char *bytes; // NULL at the end
  size_t length;
} Feeding;

static void feed(void *argument) {
  const Feeding *feeding = argument;
  if (feeding->bytes)
    source_feed(feeding->source, feeding->bytes, feeding->length);
  else
    source_finish(feeding->source);
}

static void guard_feeding(Reader *reader, const char *bytes, size_t length) {
  Feeding feeding = {&reader->context.source, bytes, length};
  if (reader->feed_halt == HALT_NONE && !feeding.source->finished && !reader->ended)
    reader->feed_halt = budget_guard(reader->context.budget, feed, &feeding);
}

void reader_feed(Reader *reader, const char *bytes, size_t length) {
  if (reader->format == FORMAT_SMTLIB)
    smt_compact(&reader->script);
  if (length)
    guard_feeding(reader, bytes, length);
}

void reader_finish(Reader *reader) {
  guard_feeding(reader, NULL, 0);
}

// An SMT-LIB script starts with a bracket or a comment, and no `.sb` text does.
static Format detect_format(const Source *source) {
  uint32_t at = 0;
  for (uint32_t space; (space = source_space(source, at));)
    at += space;
  if (at == source->length)
    return source->finished ? FORMAT_SONGBIRD : FORMAT_UNKNOWN;
  return source->text[at] == '(' || source->text[at] == ';' ? FORMAT_SMTLIB : FORMAT_SONGBIRD;
}

static bool holds_anything(const Reader *reader) {
  const Definitions *definitions = reader->context.definitions;
  const Script *script = &reader->script;
  return definitions->records.len || definitions->predicates.len || script->sorts.entries.len ||
         script->symbols.entries.len || script->assertions.len || script->levels.len;
}

typedef struct Step {
  Reader *reader;
  Arena *arena;
  Command *command;
  const Value *stack, *values; // of reader_evaluate
  const Core *core;            // of reader_recheck
  const bool *kept;
} Step;

static void read_command(void *argument) {
  const Step *step = argument;
  Reader *reader = step->reader;
  Context *context = &reader->context;
  if (reader->feed_halt != HALT_NONE) {
    reader->ended = true;
    budget_halt(context->budget, reader->feed_halt);
  }
  if (context->source.too_long) {
    reader->ended = true;
    refuse(context, 0, "the text is longer than %d MB, which is the limit", MAX_TEXT_BYTES >> 20);
  }
  if (reader->format == FORMAT_UNKNOWN)
    reader->format = detect_format(&context->source);
  if ((reader->format != FORMAT_SMTLIB || reader->only_final) && !context->source.finished) {
    step->command->kind = COMMAND_NEED_INPUT;
    return;
  }
  if (reader->format != reader->adopted && holds_anything(reader)) {
    reader->ended = true;
    refuse(context, 0, "`.sb` and SMT-LIB cannot be mixed in one session");
  }
  reader->adopted = reader->format;
  context->definitions->nil_is_zero = reader->format == FORMAT_SONGBIRD;
  context->boolean.name = reader->format == FORMAT_SONGBIRD ? "bool" : "Bool";
  if (reader->format == FORMAT_SMTLIB)
    smt_next(&reader->script, step->arena, reader->only_final, step->command);
  else
    sb_next(context, &reader->songbird, step->arena, step->command);
  reader->ended = step->command->kind == COMMAND_EXIT;
}

static void report_failure(void *argument) {
  const Step *step = argument;
  Context *context = &step->reader->context;
  const Failure *failure = &context->failure;
  Text message = {.arena = context->scratch};
  text_add(&message, failure->message);
  if (failure->unsupported)
    text_add(&message, " is not supported");
  // A node that get-value reached may be from text that has been dropped.
  const uint32_t offset = step->stack ? step->reader->script.scanner.start : failure->offset;
  step->command->error =
      source_diagnostic(&context->source, step->arena, offset, text_string(&message));
  step->command->position = step->command->error.position;
  step->command->kind = COMMAND_ERROR;
}

static void guard_step(Step *step, void (*body)(void *)) {
  Context *context = &step->reader->context;
  const Halt halt = budget_guard(context->budget, body, step);
  arena_clear(context->scratch);
  const Halt last =
      halt == HALT_BAD_INPUT ? budget_guard(context->budget, report_failure, step) : halt;
  if (last == HALT_NONE)
    return;
  step->command->halt = last;
  if (last != halt || !command_is_query(step->command))
    step->command->kind = COMMAND_HALTED;
}

void reader_next(Reader *reader, Arena *arena, Command *command) {
  *command = (Command){.kind = COMMAND_END};
  if (!reader->ended)
    guard_step(&(Step){.reader = reader, .arena = arena, .command = command}, read_command);
}

static void evaluate(void *argument) {
  Step *step = argument;
  step->values = smt_evaluate(&step->reader->script, step->arena, step->command, step->stack);
}

const Value *reader_evaluate(Reader *reader, Arena *arena, Command *command, const Value *stack) {
  Step step = {.reader = reader, .arena = arena, .command = command, .stack = stack};
  guard_step(&step, evaluate);
  return step.values;
}

static void recheck(void *argument) {
  const Step *step = argument;
  smt_recheck(&step->reader->script, step->arena, step->core, step->kept, step->command);
}

void reader_recheck(Reader *reader, Arena *arena, const Core *core, const bool *kept,
                    Command *check) {
  *check = (Command){.kind = COMMAND_CHECK_SAT};
  guard_step(&(Step){reader, arena, check, .core = core, .kept = kept}, recheck);
}

OmittedConstants reader_omitted_constants(const Reader *reader, Arena *arena) {
  return smt_omitted_constants(&reader->script, arena);
}

Format reader_format(const Reader *reader) {
  return reader->format;
}

Context *reader_context(Reader *reader) {
  return &reader->context;
}

SbReader *reader_songbird(Reader *reader) {
  return reader->adopted == FORMAT_SMTLIB && holds_anything(reader) ? NULL : &reader->songbird;
}

Position reader_predicate_position(const Reader *reader, uint32_t predicate) {
  return reader->context.positions.at[predicate];
}
