// A fixture with a theory and its analysis.
#ifndef LINNET_TESTS_ANALYSIS_HARNESS_H
#define LINNET_TESTS_ANALYSIS_HARNESS_H

#include "analysis/analysis.h"
#include "support/fixture.h"

typedef struct Harness {
  Fixture *fixture;
  Arena *arena;
  Oracle *oracle;
  Theory *theory;
  Analysis *analysis;
} Harness;

static inline Harness harness_new(const char *definitions) {
  Harness h = {.fixture = fixture_new(definitions)};
  h.arena = h.fixture->arena;
  h.oracle = oracle_new(h.arena, ORACLE_LAST_RESORT);
  h.theory = theory_new(h.arena, &h.fixture->definitions, h.oracle);
  h.analysis = analysis_new(h.arena, h.theory);
  return h;
}

static inline void harness_free(Harness *h) {
  oracle_close(h->oracle);
  fixture_free(h->fixture);
}

#endif
