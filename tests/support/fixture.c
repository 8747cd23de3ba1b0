#include "support/fixture.h"

#include "support/transcript.h"

#include <stdlib.h>

static _Noreturn void reject(const char *what, const char *detail) {
  fail_msg("%s: %s", what, detail);
  abort();
}

// Reads all of the text, and gives its last query, if it has one.
static Command read_text(Fixture *fixture, Format format, const char *text) {
  reader_begin(fixture->reader, format, false);
  reader_feed(fixture->reader, text, strlen(text));
  reader_finish(fixture->reader);
  for (Command command, last = {0};;) {
    reader_next(fixture->reader, fixture->arena, &command);
    if (command.kind == COMMAND_END)
      return last;
    if (command.kind == COMMAND_ERROR || command.unsupported)
      reject(command.error.message, command.error.excerpt);
    if (command.halt != HALT_NONE)
      reject("the reader was halted", text);
    if (command_is_query(&command))
      last = command;
  }
}

Fixture *fixture_new(const char *definitions) {
  Fixture *fixture = calloc(1, sizeof *fixture);
  if (!fixture)
    reject("no memory", "fixture");
  fixture->root.budget = &fixture->budget;
  fixture->reader = reader_new(&fixture->root, &fixture->definitions);
  fixture->arena = arena_child(&fixture->root);
  fixture_define(fixture, definitions);
  return fixture;
}

void fixture_free(Fixture *fixture) {
  arena_clear(&fixture->root);
  arena_drop_spares(&fixture->budget);
  free(fixture);
}

int fixture_set_up(void **state) {
  *state = fixture_new("");
  return 0;
}

int fixture_tear_down(void **state) {
  fixture_free(*state);
  return 0;
}

void fixture_define(Fixture *fixture, const char *definitions) {
  read_text(fixture, FORMAT_SONGBIRD, definitions);
}

Query fixture_query(Fixture *fixture, const char *text) {
  Text statement = {.arena = fixture->arena};
  text_format(&statement, "checkentail %s;", text);
  return read_text(fixture, FORMAT_SONGBIRD, text_string(&statement)).query;
}

Entailment fixture_entailment(Fixture *fixture, const char *text) {
  const Query query = fixture_query(fixture, text);
  if (query.left_count != 1)
    reject("the left side is not one heap", text);
  return query_part(&query, 0);
}

Query fixture_smtlib(Fixture *fixture, const char *script) {
  const Command command = read_text(fixture, FORMAT_SMTLIB, script);
  if (command.kind != COMMAND_CHECK_SAT)
    reject("no check-sat", script);
  return command.query;
}

// Each formula is read as the right side of a query whose left side mentions them all, which fixes
// the variables' numbers and types. `| false` keeps a formula's quantifiers inside it.
Scope fixture_pures(Fixture *fixture, const char *const *texts, uint32_t count,
                    const Pure **formulas) {
  Text all = {.arena = fixture->arena};
  text_add(&all, "true");
  for (uint32_t i = 0; i < count; i++)
    text_format(&all, " & ((%s) | true)", texts[i]);
  Scope scope = {.count = 1};
  for (uint32_t i = 0; i < count; i++) {
    Text text = {.arena = fixture->arena};
    text_format(&text, "%s |- (%s) | false", text_string(&all), texts[i]);
    const Query query = fixture_query(fixture, text_string(&text));
    formulas[i] = query.right_count ? query.right[0].pure : pure_bool(false);
    scope = query.scope;
  }
  return scope;
}

const Pure *fixture_pure(Fixture *fixture, const char *text, Scope *scope) {
  const Pure *pure;
  const Scope found = fixture_pures(fixture, &text, 1, &pure);
  if (scope)
    *scope = found;
  return pure;
}

static bool meets(const char *found, const char *expected) {
  const size_t length = strlen(expected);
  const bool prefix = length > 2 && strcmp(expected + length - 2, "..") == 0;
  return prefix ? strncmp(found, expected, length - 2) == 0 : strcmp(found, expected) == 0;
}

void expect_transcripts(const char *prelude, const ReadingCase *cases) {
  uint32_t failures = 0;
  for (; cases->text; cases++)
    for (size_t piece = 0; piece <= 1; piece++) {
      Fixture *fixture = fixture_new("");
      transcript(fixture->arena, fixture->reader, &fixture->definitions,
                 (Reading){.bytes = prelude, .length = strlen(prelude)});
      const char *found = transcript(
          fixture->arena, fixture->reader, &fixture->definitions,
          (Reading){.bytes = cases->text, .length = strlen(cases->text), .piece = piece});
      if (!meets(found, cases->expected)) {
        print_error("text:     %.300s\nexpected: %s\nfound:    %.300s\n\n", cases->text,
                    cases->expected, found);
        failures++;
        piece++;
      }
      fixture_free(fixture);
    }
  assert_int_equal(failures, 0);
}

uint32_t fixture_predicate(const Fixture *fixture, const char *name) {
  for (uint32_t i = 0; i < fixture->definitions.predicates.len; i++)
    if (fixture->definitions.predicates.at[i].name &&
        strcmp(fixture->definitions.predicates.at[i].name, name) == 0)
      return i;
  reject("no such predicate", name);
}

uint32_t fixture_record(const Fixture *fixture, const char *name) {
  for (uint32_t i = 0; i < fixture->definitions.records.len; i++)
    if (strcmp(fixture->definitions.records.at[i].name, name) == 0)
      return i;
  reject("no such record", name);
}

Var fixture_var(const Scope *scope, const char *name) {
  for (uint32_t i = 1; i < scope->count; i++)
    if (scope->variables[i].name && strcmp(scope->variables[i].name, name) == 0)
      return scope_var(scope, i);
  reject("no such variable", name);
}
