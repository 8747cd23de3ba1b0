// The problems of tests/structures, each alone, as written and scrambled. A line there that starts
// with `checkentail` is one query, and ends with its model-labelled verdict.
// LINNET_SCRAMBLES sets how many scrambled forms of each are tried.
#include "support/asker.h"
#include "support/scramble.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_LINE = 1024, FEWEST_QUERIES = 350 };

static void check_query(const char *definitions, const char *query, Verdict expected,
                        uint64_t seed) {
  const char *wanted = getenv("LINNET_SCRAMBLES");
  const unsigned long scrambles = wanted ? strtoul(wanted, NULL, 10) : 1;
  Asker *original = asker_new(definitions);
  asker_expect(original, PURPOSE_DECIDE, query, expected);
  Random random = {seed};
  for (unsigned long i = 0; i < scrambles; i++) {
    const Scrambled scrambled = scramble(original->fixture->arena, &original->fixture->definitions,
                                         &original->query, &random);
    Asker *asker = asker_new(scrambled.definitions);
    asker_expect(asker, PURPOSE_DECIDE, scrambled.query, expected);
    asker_free(asker);
  }
  asker_free(original);
}

// Returns the number of queries.
static uint32_t check_file(Arena *arena, const char *path) {
  static const char keyword[] = "checkentail ";
  Text definitions = {.arena = arena};
  char line[LONGEST_LINE];
  uint32_t count = 0;
  FILE *file = fopen(path, "r");
  assert_non_null(file);
  while (fgets(line, sizeof line, file)) {
    char *end = strchr(line, ';');
    if (strncmp(line, keyword, strlen(keyword)) != 0 || !end) {
      text_add(&definitions, line);
      continue;
    }
    const bool valid = strcmp(end, "; // valid\n") == 0;
    assert_true(valid || strcmp(end, "; // invalid\n") == 0);
    *end = '\0';
    check_query(text_string(&definitions), line + strlen(keyword),
                valid ? VERDICT_VALID : VERDICT_INVALID, ++count);
  }
  assert_int_equal(fclose(file), 0);
  return count;
}

static void no_verdict_depends_on_names_or_order(void **state) {
  glob_t files;
  uint32_t count = 0;
  assert_int_equal(glob("tests/structures/*.sb", 0, NULL, &files), 0);
  for (size_t i = 0; i < files.gl_pathc; i++)
    count += check_file(((Fixture *)*state)->arena, files.gl_pathv[i]);
  globfree(&files);
  assert_true(count >= FEWEST_QUERIES);
}

int main(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(no_verdict_depends_on_names_or_order)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
