// What the tests of the checker share: stored files, edits of text, and one oracle for all checks.
#ifndef LINNET_TESTS_CHECK_HARNESS_H
#define LINNET_TESTS_CHECK_HARNESS_H

#include "check/check.h"
#include "support/fixture.h"

#include <stdio.h>

#define STORED "tests/check/version1/"
#define STORED_2 "tests/check/version2/"

typedef struct Harness {
  Budget budget;
  Arena root;
  Arena *arena;
  Oracle *oracle;
} Harness;

static inline int harness_open(void **state) {
  Harness *harness = test_calloc(1, sizeof *harness);
  harness->root.budget = &harness->budget;
  harness->oracle = oracle_new(&harness->root, ORACLE_ALONE);
  harness->arena = arena_child(&harness->root);
  *state = harness;
  return 0;
}

static inline int harness_close(void **state) {
  Harness *harness = *state;
  oracle_close(harness->oracle);
  arena_clear(&harness->root);
  arena_drop_spares(&harness->budget);
  test_free(harness);
  return 0;
}

static inline const char *load(Arena *arena, const char *path) {
  Text text = {.arena = arena};
  FILE *file = fopen(path, "rb");
  if (!file) {
    fail_msg("cannot read %s", path);
    return "";
  }
  char block[4096];
  while (!feof(file) && !ferror(file))
    text_add_bytes(&text, block, fread(block, 1, sizeof block, file));
  assert_int_equal(fclose(file), 0);
  return text_string(&text);
}

// The text with `length` bytes at `at` replaced.
static inline const char *splice(Arena *arena, const char *text, const char *at, size_t length,
                                 const char *replacement) {
  Text edited = {.arena = arena};
  text_add_bytes(&edited, text, (size_t)(at - text));
  text_add(&edited, replacement);
  text_add(&edited, at + length);
  return text_string(&edited);
}

// Replaces the first occurrence, which must exist.
static inline const char *edit(Arena *arena, const char *text, const char *old,
                               const char *replacement) {
  const char *at = strstr(text, old);
  if (!at) {
    fail_msg("the text has no \"%s\"", old);
    return text;
  }
  return splice(arena, text, at, strlen(old), replacement);
}

static inline CheckReport check_texts(Harness *harness, const char *problem, const char *proof) {
  const CheckInput input = {FORMAT_UNKNOWN, problem, proof, strlen(problem), strlen(proof)};
  return check_certificates(harness->arena, harness->oracle, &input);
}

static inline void assert_accepted(Harness *harness, const char *problem, const char *proof,
                                   uint32_t claims) {
  const CheckReport report = check_texts(harness, problem, proof);
  if (report.status != CHECK_ACCEPTED)
    fail_msg("line %u: %s\n%s", report.complaint.line, report.complaint.message, proof);
  assert_int_equal(report.confirmed.len, claims);
}

// Returns the line of the complaint, which must contain `why`.
static inline uint32_t assert_rejected(Harness *harness, const char *problem, const char *proof,
                                       const char *why) {
  const CheckReport report = check_texts(harness, problem, proof);
  if (report.status != CHECK_REJECTED || !strstr(report.complaint.message, why))
    fail_msg("wanted \"%s\", but got status %d: %s", why, report.status, report.complaint.message);
  return report.complaint.line;
}

#endif
