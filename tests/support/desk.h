// A place to hand the kernel derivations that are written out. Statements are `.sb` text. Steps and
// summaries are in the notation of docs/certificates.md, with `;` for the end of a line.
//
//   desk_proves(desk, "x->node{y} |- x->node{y}", "choose 0; match 0 0; pure");
//
// A statement's variables are x1, x2, n3, ... as they first appear, and fresh ones follow them.
#ifndef LINNET_TESTS_SUPPORT_DESK_H
#define LINNET_TESTS_SUPPORT_DESK_H

#include "certificate/read/read.h"
#include "support/fixture.h"

typedef struct Desk {
  Fixture *fixture;
  Certificate sheet; // its theory, and the theorems that were stated, which count from 1
} Desk;

// Runs the tests once with the native solver and once with Z3 alone. Each gets a fresh Desk.
int desk_run(const char *definitions, const struct CMUnitTest *tests, size_t count);
#define DESK_TEST(test) cmocka_unit_test_setup_teardown(test, desk_open, desk_close)
int desk_open(void **state);
int desk_close(void **state);

Theorem *desk_state(Desk *desk, const char *statement);
const Derivation *desk_derivation(Desk *desk, const char *steps);

// Fails the test unless the kernel accepts the steps, or, if `why` is not NULL, rejects them for a
// reason that contains it.
void desk_submit(Desk *desk, Theorem *theorem, const char *steps, const char *why);
Theorem *desk_proves(Desk *desk, const char *statement, const char *steps);
void desk_rejects(Desk *desk, const char *statement, const char *steps, const char *why);

// Whether the kernel accepts a group of invariants: for each, a line with the predicate's name, and
// a line `(INSIDE...) (OUTSIDE...) PURE SPAN...` for each summary.
bool desk_invariants(Desk *desk, const char *group);

#endif
