#include "support/transcript.h"

#include "kernel/wellformed.h"
#include "logic/print.h"

#include <stdlib.h>

typedef struct Writer {
  Text text;
  Arena *scratch;
  Reader *reader;
  const Definitions *definitions;
  uint32_t constant_count;
} Writer;

static void write_query(Writer *writer, const Command *command) {
  // A check takes time in proportion to the whole right side, so only some parts get one.
  enum { PARTS_CHECKED = 8 };
  for (uint32_t i = 0; i < command->query.left_count && i < PARTS_CHECKED; i++) {
    const Entailment part = query_part(&command->query, i);
    if (!entailment_is_well_formed(writer->scratch, writer->definitions, &part))
      abort();
  }
  if (command->kind == COMMAND_LEMMA)
    text_format(&writer->text, "lemma %s: ", command->text);
  if (command->kind == COMMAND_INFER_FRAME)
    text_add(&writer->text, "inferframe ");
  if (command->kind == COMMAND_ABDUCE)
    text_add(&writer->text, "abduce ");
  text_add(&writer->text, query_text(writer->scratch, writer->definitions, &command->query));
}

// Variable i has the value i, if it is no collection, and the integer nil is -1.
static void write_values(Writer *writer, Command *command) {
  Value *stack = ARENA_ARRAY(writer->scratch, Value, writer->constant_count + 1);
  for (uint32_t i = 0; i <= writer->constant_count; i++)
    stack[i].number = num_of(i ? (int64_t)i : -1);
  const Value *values = reader_evaluate(writer->reader, writer->scratch, command, stack);
  for (uint32_t i = 0; values && i < command->value_count; i++) {
    const char *mark = variable_is_boolean(&values[i].holder) ? "bool "
                       : values[i].holder.sort == SORT_LOC    ? "location "
                                                              : "";
    text_format(&writer->text, "%s%s is %s", i ? ", " : "", values[i].term, mark);
    num_print(&writer->text, values[i].number);
  }
}

static void write_command(Writer *writer, Command *command) {
  Text *text = &writer->text;
  const uint32_t start = text->bytes.len;
  if (command->definitions_removed)
    text_add(text, "definitions removed");
  if (command_is_query(command) && command->halt == HALT_NONE)
    writer->constant_count = command->constant_count;
  if (command->kind == COMMAND_GET_VALUE)
    write_values(writer, command);
  if (command->kind == COMMAND_ERROR)
    text_format(text, "%u:%u: %s", command->error.position.line, command->error.position.column,
                command->error.message);
  else if (command->halt != HALT_NONE)
    text_add(text, command_is_query(command) ? "query halted" : "halted");
  else if (command->unsupported)
    text_format(text, "unsupported: %s", command->unsupported);
  else if (command_is_query(command))
    write_query(writer, command);
  else if (command->kind == COMMAND_UNSUPPORTED)
    text_format(text, "ignored %s", command->text);
  else if (command->kind == COMMAND_SUCCESS)
    text_add(text, command->print_success ? "success" : "");
  else if (command->kind != COMMAND_GET_VALUE)
    text_add(text, command->text);
  if (text->bytes.len > start)
    text_add(text, "\n");
}

const char *transcript(Arena *arena, Reader *reader, const Definitions *definitions,
                       Reading reading) {
  Writer writer = {{.arena = arena}, arena_child(arena), reader, definitions, 0};
  reader_begin(reader, reading.format, reading.only_final);
  for (size_t fed = 0;; arena_clear(writer.scratch)) {
    Command command;
    reader_next(reader, writer.scratch, &command);
    const size_t left = reading.length - fed;
    const size_t piece = reading.piece && reading.piece < left ? reading.piece : left;
    if (command.kind == COMMAND_END)
      break;
    if (command.kind != COMMAND_NEED_INPUT) {
      write_command(&writer, &command);
    } else if (piece) {
      reader_feed(reader, reading.bytes + fed, piece);
      fed += piece;
    } else {
      reader_finish(reader);
    }
  }
  for (uint32_t i = 0; i < definitions->predicates.len; i++)
    if (!predicate_is_well_formed(writer.scratch, definitions, &definitions->predicates.at[i]))
      abort();
  if (writer.text.bytes.len)
    writer.text.bytes.at[--writer.text.bytes.len] = '\0';
  return text_string(&writer.text);
}

const char *transcript_alone(Arena *arena, Reading reading) {
  Definitions *definitions = ARENA_NEW(arena, Definitions);
  return transcript(arena, reader_new(arena, definitions), definitions, reading);
}
