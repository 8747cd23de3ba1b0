// The problems under tests/structures, each alone: as written, with the certificate replayed, and
// then scrambled and among bystanders. A line there that starts with `checkentail` is one query,
// and ends with its model-labelled verdict: `// valid` or `// invalid`. One that Linnet does not
// settle ends with `// valid, unknown` or `// invalid, unknown`, and must only not be got wrong.
// One that ends with `, unknown if scrambled` is settled as written, but not in every spelling.
// LINNET_SCRAMBLES sets how many scrambled forms of each are tried, and LINNET_STRUCTURES the
// files.
#include "api/views/certify.h"
#include "check/harness.h"
#include "support/asker.h"
#include "support/scramble.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  FEWEST_QUERIES = 1200,
  BYSTANDERS = 5,
  EFFORT = 60000000,          // in ticks
  EFFORT_IF_UNKNOWN = 500000, // likewise
};

static const char KEYWORD[] = "checkentail ";

typedef struct Problem {
  const char *path, *definitions, *query;
  Verdict verdict;
  bool stays_unknown, depends_on_spelling;
} Problem;

typedef struct Tally {
  uint32_t queries, unknown, failures;
} Tally;

static Asker *ask(const Problem *problem, Tally *tally) {
  Asker *asker = asker_new(problem->definitions);
  asker->effort = problem->stays_unknown ? EFFORT_IF_UNKNOWN : EFFORT;
  const Verdict verdict = asker_ask(asker, PURPOSE_DECIDE, problem->query)->verdict;
  if (verdict != problem->verdict && !(problem->stays_unknown && verdict == VERDICT_UNKNOWN)) {
    // Not by print_error, which cuts a long text short.
    fprintf(stderr, "%s: verdict %d, not %d:\n%s%s%s;\n", problem->path, verdict, problem->verdict,
            problem->definitions, KEYWORD, problem->query);
    tally->failures++;
  }
  return asker;
}

static void replay(Harness *harness, const Problem *problem, Asker *asker) {
  Text text = {.arena = asker->fixture->arena};
  text_format(&text, "%s%s%s;\n", problem->definitions, KEYWORD, problem->query);
  const char *proof = outcome_certificate(text.arena, &asker->fixture->definitions,
                                          &(Request){.query = &asker->query}, 1, &asker->outcome);
  const ArenaMark mark = arena_mark(harness->arena);
  assert_accepted(harness, text_string(&text), proof, 1);
  arena_release(harness->arena, mark);
}

static void check_problem(Harness *harness, const Problem *problem, Tally *tally) {
  const char *wanted = getenv("LINNET_SCRAMBLES");
  const unsigned long scrambles = wanted ? strtoul(wanted, NULL, 10) : 1;
  Asker *original = ask(problem, tally);
  if (original->outcome.verdict == VERDICT_VALID)
    replay(harness, problem, original);
  tally->queries++;
  tally->unknown += problem->stays_unknown;
  Random random = {strlen(problem->query)};
  for (unsigned long i = 0; i < scrambles && !problem->stays_unknown; i++) {
    const Scrambled scrambled = scramble(original->fixture->arena, &original->fixture->definitions,
                                         &original->query, BYSTANDERS, &random);
    asker_free(ask(&(Problem){problem->path, scrambled.definitions, scrambled.query,
                              problem->verdict, .stays_unknown = problem->depends_on_spelling},
                   tally));
  }
  asker_free(original);
}

static void check_file(Harness *harness, const char *path, Tally *tally) {
  Text definitions = {.arena = arena_child(harness->arena)};
  const char *text = load(definitions.arena, path);
  for (const char *end; (end = strchr(text, '\n')); text = end + 1) {
    char *line = arena_string(definitions.arena, text, (size_t)(end - text));
    char *label = strstr(line, "; // ");
    if (strncmp(line, KEYWORD, strlen(KEYWORD)) != 0) {
      text_format(&definitions, "%s\n", line);
      continue;
    }
    assert_non_null(label);
    const bool is_invalid = strstr(label, "// invalid");
    assert_true(is_invalid || strstr(label, "// valid"));
    const bool depends_on_spelling = strstr(label, ", unknown if scrambled");
    const Problem problem = {path,
                             text_string(&definitions),
                             line + strlen(KEYWORD),
                             is_invalid ? VERDICT_INVALID : VERDICT_VALID,
                             strstr(label, ", unknown") && !depends_on_spelling,
                             depends_on_spelling};
    *label = '\0';
    check_problem(harness, &problem, tally);
  }
  arena_clear(definitions.arena);
}

static void no_verdict_depends_on_names_order_or_bystanders(void **state) {
  const char *pattern = getenv("LINNET_STRUCTURES");
  glob_t files;
  Tally tally = {0};
  assert_int_equal(glob(pattern ? pattern : "tests/structures/*/*.sb", 0, NULL, &files), 0);
  for (size_t i = 0; i < files.gl_pathc; i++)
    check_file(*state, files.gl_pathv[i], &tally);
  globfree(&files);
  print_message("%u queries, of which %u are marked unknown\n", tally.queries, tally.unknown);
  assert_int_equal(tally.failures, 0);
  assert_true(pattern || tally.queries >= FEWEST_QUERIES);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(no_verdict_depends_on_names_order_or_bystanders)};
  return cmocka_run_group_tests(tests, harness_open, harness_close);
}
