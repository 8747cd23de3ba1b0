// What a test needs to state formulas as text. Bad text or an unknown name fails the test.
//
//   Fixture *f = fixture_new("data node { node next; }; pred ls(x,y) := ...;");
//   const Entailment goal = fixture_entailment(f, "ls(x,y) * ls(y,nil) |- ls(x,nil)");
//   const Var x = fixture_var(&goal.scope, "x");
//   fixture_free(f);
#ifndef LINNET_TESTS_SUPPORT_FIXTURE_H
#define LINNET_TESTS_SUPPORT_FIXTURE_H

#include "syntax/reader.h"

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

// The budget has no limits and no guard. All that the functions below return lasts until
// fixture_free, unless the test releases the arena.
typedef struct Fixture {
  Budget budget;
  Arena *arena; // for the test's own use too
  Definitions definitions;
  Reader *reader;
  Arena root;
} Fixture;

// `definitions` is `.sb` text, which may be empty.
Fixture *fixture_new(const char *definitions);
void fixture_free(Fixture *fixture);

// A cmocka test whose state is a fixture without definitions.
#define FIXTURE_TEST(name) cmocka_unit_test_setup_teardown(name, fixture_set_up, fixture_tear_down)
int fixture_set_up(void **state);
int fixture_tear_down(void **state);

// Adds more `data` and `pred` definitions.
void fixture_define(Fixture *fixture, const char *definitions);

// `F |- G`, without keyword or semicolon. Free variables are numbered from 1 as they first
// appear, and the bound ones follow.
Query fixture_query(Fixture *fixture, const char *text);
// The same, where F is one symbolic heap.
Entailment fixture_entailment(Fixture *fixture, const char *text);

// The query of the last check-sat of an SMT-LIB script, in a fixture without `.sb` definitions.
Query fixture_smtlib(Fixture *fixture, const char *script);

// Reads `count` pure formulas over shared variables into `formulas`, and returns their scope.
// A variable that nothing shows to be an integer is a location: write `a+0=b` to force one.
Scope fixture_pures(Fixture *fixture, const char *const *texts, uint32_t count,
                    const Pure **formulas);
// One pure formula. `scope` may be NULL.
const Pure *fixture_pure(Fixture *fixture, const char *text, Scope *scope);

// A text, and its transcript (see transcript.h). An expected text that ends in `..` is a prefix.
typedef struct ReadingCase {
  const char *text, *expected;
} ReadingCase;

// Reads each text after the prelude in a reader of its own, both whole and byte by byte.
// The cases end with an empty one.
void expect_transcripts(const char *prelude, const ReadingCase *cases);

uint32_t fixture_predicate(const Fixture *fixture, const char *name);
uint32_t fixture_record(const Fixture *fixture, const char *name);
// The first variable of that name.
Var fixture_var(const Scope *scope, const char *name);

#endif
