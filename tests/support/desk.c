#include "support/desk.h"

#include "certificate/read/proof.h"
#include "certificate/spelling.h"

// cmocka hands a group's set-up no argument, so this is how the tests get theirs.
static struct {
  const char *definitions;
  Oracle *oracle;
} current;

int desk_run(const char *definitions, const struct CMUnitTest *tests, size_t count) {
  int failures = 0;
  for (int alone = 0; alone < 2; alone++) {
    Budget budget = {0};
    Arena arena = {.budget = &budget};
    current.definitions = definitions;
    current.oracle = oracle_new(&arena, alone ? ORACLE_ALONE : ORACLE_LAST_RESORT);
    failures += _cmocka_run_group_tests(alone ? "Z3 alone" : "native", tests, count, NULL, NULL);
    oracle_close(current.oracle);
    arena_clear(&arena);
    arena_drop_spares(&budget);
  }
  return failures;
}

int desk_open(void **state) {
  Fixture *fixture = fixture_new(current.definitions);
  Desk *desk = ARENA_NEW(fixture->arena, Desk);
  desk->fixture = fixture;
  desk->sheet.theory = theory_new(fixture->arena, &fixture->definitions, current.oracle);
  *state = desk;
  return 0;
}

int desk_close(void **state) {
  fixture_free(((Desk *)*state)->fixture);
  return 0;
}

Theorem *desk_state(Desk *desk, const char *statement) {
  const Entailment entailment = fixture_entailment(desk->fixture, statement);
  Theorem *theorem = theorem_state(desk->fixture->arena, desk->sheet.theory, &entailment);
  assert_non_null(theorem);
  VEC_PUSH(desk->fixture->arena, desk->sheet.theorems, (Stated){0, theorem});
  return theorem;
}

typedef struct Reading {
  Desk *desk;
  const char *text;
  void (*read)(struct Reading *, Notation *);
  Complaint complaint;
  const Derivation *derivation;
  Group group;
} Reading;

static void read_guarded(void *context) {
  Reading *reading = context;
  Fixture *fixture = reading->desk->fixture;
  Text lines = {.arena = fixture->arena};
  text_format(&lines, "%s;", reading->text);
  for (char *next = lines.bytes.at; (next = strchr(next, ';'));)
    *next = '\n';
  Scanner scanner;
  scan_begin(&scanner, &fixture->budget, &reading->complaint, lines.bytes.at, lines.bytes.len);
  Notation notation = {&scanner, fixture->arena, .predicates = {.arena = fixture->arena},
                       .version = 2};
  const Spellings spellings = spell_symbols(fixture->arena, &fixture->definitions);
  for (uint32_t i = 0; i < fixture->definitions.predicates.len; i++)
    *table_insert(&notation.predicates, spellings.predicates[i], strlen(spellings.predicates[i])) =
        i + 1;
  reading->read(reading, &notation);
  if (scanner.next.length > 0)
    scan_fail(&scanner, "no more");
}

static void read_text(Reading *reading) {
  if (budget_guard(&reading->desk->fixture->budget, read_guarded, reading) != HALT_NONE)
    fail_msg("line %u of \"%s\": %s", reading->complaint.line, reading->text,
             reading->complaint.message);
}

static void read_steps(Reading *reading, Notation *notation) {
  reading->derivation = read_proof(notation, &reading->desk->sheet);
}

const Derivation *desk_derivation(Desk *desk, const char *steps) {
  Reading reading = {.desk = desk, .text = steps, .read = read_steps};
  read_text(&reading);
  return reading.derivation;
}

void desk_submit(Desk *desk, Theorem *theorem, const char *steps, const char *why) {
  Rejection rejection = {0};
  if (theorem_accept(theorem, desk_derivation(desk, steps), &rejection)) {
    if (why)
      fail_msg("accepted: %s", steps);
  } else if (!why || !strstr(rejection.why, why)) {
    fail_msg("step %u of \"%s\": %s", ((const WrittenStep *)rejection.at)->number, steps,
             rejection.why);
  }
}

Theorem *desk_proves(Desk *desk, const char *statement, const char *steps) {
  Theorem *theorem = desk_state(desk, statement);
  desk_submit(desk, theorem, steps, NULL);
  assert_true(theorem_holds(desk->fixture->arena, theorem, NULL));
  return theorem;
}

void desk_rejects(Desk *desk, const char *statement, const char *steps, const char *why) {
  Theorem *theorem = desk_state(desk, statement);
  desk_submit(desk, theorem, steps, why);
  assert_false(theorem_holds(desk->fixture->arena, theorem, NULL));
  desk->sheet.theorems.len--; // so that the numbers of later theorems do not depend on failures
}

static void read_group(Reading *reading, Notation *notation) {
  Scanner *scanner = notation->scanner;
  while (scanner->next.length > 0) {
    const uint32_t predicate = read_symbol(notation, false);
    VEC(Summary) summaries = {0};
    for (scan_end_line(scanner); scan_accept(scanner, "("); scan_end_line(scanner)) {
      const VarVec inside = read_vars(notation);
      scan_expect(scanner, "(");
      const VarVec outside = read_vars(notation);
      Summary summary = {read_pure(notation), inside.len, outside.len, inside.at,
                         .outside = outside.at};
      SpanVec spans = {0};
      for (; scan_accept_open(scanner, "span"); scan_expect(scanner, ")")) {
        Span span = {.from = read_term(notation)};
        span.length = read_term(notation);
        span.stride = scan_number(scanner);
        VEC_PUSH(notation->arena, spans, span);
      }
      summary.spans = spans.at;
      summary.span_count = spans.len;
      VEC_PUSH(notation->arena, summaries, summary);
    }
    VEC_PUSH(notation->arena, reading->group.invariants,
             (Invariant){predicate, summaries.len, summaries.at});
  }
}

bool desk_invariants(Desk *desk, const char *group) {
  Reading reading = {.desk = desk, .text = group, .read = read_group};
  read_text(&reading);
  return theory_accept(desk->sheet.theory, reading.group.invariants.at,
                       reading.group.invariants.len);
}
