#include "syntax/aside.h"

#include "syntax/sb/reader.h"

// The lexer reads whole statements, so the text is put on the line after a keyword.
static const char keyword_line[] = "checkentail\n";

typedef struct Aside {
  Context *context;
  SbReader *songbird;
  Arena *arena;
  const char *text;
  void (*read)(struct Aside *);
  Diagnostic *error;
  // Of a parse:
  ParsedHandler *handler;
  void *client;
  TokenVec tokens;
  Node *left, *right;
  // Of a query:
  Command *command;
} Aside;

static void read_text(void *argument) {
  Aside *aside = argument;
  aside->read(aside);
}

static void read_and_report(void *argument) {
  Aside *aside = argument;
  Context *context = aside->context;
  source_init(&context->source, aside->arena);
  source_feed(&context->source, keyword_line, sizeof keyword_line - 1);
  source_feed(&context->source, aside->text, strlen(aside->text));
  source_finish(&context->source);
  if (context_attempt(context, read_text, aside)) {
    if (aside->handler)
      aside->handler(aside->client, aside->left, aside->right);
    return;
  }
  *aside->error = source_diagnostic(&context->source, aside->arena, context->failure.offset,
                                    context->failure.message);
  if (--aside->error->position.line == 0)
    *aside->error = (Diagnostic){.message = aside->error->message};
  budget_halt(context->budget, HALT_BAD_INPUT);
}

static Halt run(Reader *reader, Aside aside) {
  Context *context = aside.context = reader_context(reader);
  SbReader *songbird = aside.songbird = reader_songbird(reader);
  const Source source = context->source;
  const SbReader before = *songbird;
  const Halt halt = budget_guard(context->budget, read_and_report, &aside);
  arena_clear(context->scratch);
  context->source = source;
  songbird->defined = before.defined;
  songbird->next = before.next;
  songbird->end = before.end;
  songbird->holds_query = before.holds_query;
  return halt;
}

static void parse_as(Aside *aside, Node *(*parse)(SbParser *)) {
  Typing typing = {.context = aside->context, .arena = aside->context->scratch};
  SbParser parser = sb_parser(&typing, &aside->songbird->symbols, aside->tokens.at);
  aside->left = parse(&parser);
  if (parse == sb_formula && sb_skip(&parser, TOKEN_ENTAILS))
    aside->right = sb_formula(&parser);
  sb_expect(&parser, TOKEN_END, "'*', '&', '\\/' or the end");
  typing_propagate(&typing);
}

static void parse_term(void *aside) {
  parse_as(aside, sb_term);
}

static void parse_any(Aside *aside) {
  Context *context = aside->context;
  if (context->source.too_long)
    refuse(context, 0, "the text is longer than %d MB, which is the limit", MAX_TEXT_BYTES >> 20);
  uint32_t offset = 0;
  sb_statement(context, &offset, &aside->tokens);
  if (VEC_LAST(aside->tokens).length)
    refuse_token(context, &VEC_LAST(aside->tokens), "one term or formula");
  sb_mark_roles(context, &aside->songbird->symbols, aside->tokens.at + 1);
  if (!context_attempt(context, parse_term, aside))
    parse_as(aside, sb_formula);
}

Halt aside_parse(Reader *reader, Arena *arena, const char *text, ParsedHandler *handler,
                 void *client, Diagnostic *error) {
  return run(reader, (Aside){.arena = arena,
                             .text = text,
                             .read = parse_any,
                             .error = error,
                             .handler = handler,
                             .client = client});
}

static void read_query(Aside *aside) {
  SbReader *songbird = aside->songbird;
  songbird->defined = true;
  songbird->holds_query = true;
  songbird->next = 0;
  songbird->end = aside->context->source.length;
  sb_next(aside->context, songbird, aside->arena, aside->command);
}

Halt aside_query(Reader *reader, Arena *arena, const char *text, Command *command) {
  *command = (Command){0};
  return run(reader, (Aside){.arena = arena,
                             .text = text,
                             .read = read_query,
                             .error = &command->error,
                             .command = command});
}

bool aside_is_possible(Reader *reader) {
  return reader_songbird(reader) != NULL;
}

DefinitionMark aside_mark(Reader *reader) {
  const SbSymbols *symbols = &reader_songbird(reader)->symbols;
  return (DefinitionMark){context_checkpoint(reader_context(reader)), symbols->records.entries.len,
                          symbols->predicates.entries.len};
}

bool aside_restore(Reader *reader, const DefinitionMark *mark) {
  SbSymbols *symbols = &reader_songbird(reader)->symbols;
  names_truncate(&symbols->records, mark->record_names);
  names_truncate(&symbols->predicates, mark->predicate_names);
  return context_restore(reader_context(reader), &mark->checkpoint);
}
