// Random comparisons of min, max, abs, /, %, size and indexing mean what C computes for them.
#include "base/random.h"
#include "logic/collection.h"
#include "pure/solver.h"
#include "support/fixture.h"

#include <stdlib.h>

enum { INTEGERS = 3, LONGEST = 3 };

// The values of a, b, c and vs, and a term that is being written.
typedef struct Trial {
  Random random;
  int integers[INTEGERS], elements[LONGEST], length;
  Text text;
} Trial;

static int small(Trial *trial) {
  return (int)random_below(&trial->random, 9) - 4;
}

static int write_term(Trial *trial, int depth);

static int write_between(Trial *trial, const char *before, int depth, const char *after) {
  text_add(&trial->text, before);
  const int value = write_term(trial, depth);
  text_add(&trial->text, after);
  return value;
}

static int write_division(Trial *trial, int depth, bool wants_remainder) {
  static const int divisors[] = {2, 3, -2, 1};
  const int dividend = write_between(trial, "((", depth, ")");
  const int divisor = divisors[random_below(&trial->random, 4)];
  text_format(&trial->text, "%c%d)", wants_remainder ? '%' : '/', divisor);
  const int remainder = (dividend % divisor + abs(divisor)) % abs(divisor);
  return wants_remainder ? remainder : (dividend - remainder) / divisor;
}

static int write_term(Trial *trial, int depth) {
  const uint32_t pick = random_below(&trial->random, depth ? 13 : 5);
  int first, second;
  switch (pick) {
  case 3:
    text_format(&trial->text, "%d", first = small(trial));
    return first;
  case 4:
    text_add(&trial->text, "size(vs)");
    return trial->length;
  case 5:
  case 6:
    first = write_between(trial, pick == 5 ? "min(" : "max(", depth - 1, ",");
    second = write_between(trial, "", depth - 1, ")");
    return (first < second) == (pick == 5) ? first : second;
  case 7:
    return abs(write_between(trial, "abs(", depth - 1, ")"));
  case 8:
  case 9:
    return write_division(trial, depth - 1, pick == 9);
  case 10:
    first = write_between(trial, "vs[", depth - 1, "]");
    return first >= 0 && first < trial->length ? trial->elements[first] : 0;
  case 11:
    return 2 * write_between(trial, "(2*", depth - 1, ")");
  case 12:
    first = write_between(trial, "(", depth - 1, "-");
    return first - write_between(trial, "", depth - 1, ")");
  default:
    text_format(&trial->text, "%c", 'a' + pick);
    return trial->integers[pick];
  }
}

static bool write_comparison(Trial *trial) {
  static const char *const signs[] = {"=", "!=", "<", ">="};
  const uint32_t pick = random_below(&trial->random, 4);
  const bool negated = random_below(&trial->random, 2);
  const int first = write_between(trial, negated ? "!(" : "(", 2, signs[pick]);
  const int second = write_between(trial, "", 2, ")");
  return ((pick < 2 ? first == second : first < second) != (pick % 2 == 1)) != negated;
}

// Of the variables 1 to 4.
static Subst choose_values(Trial *trial, Arena *arena) {
  Term *images = ARENA_ARRAY(arena, Term, INTEGERS + 1);
  for (int i = 0; i < INTEGERS; i++)
    images[i] = term_int(trial->integers[i] = small(trial));
  images[INTEGERS] = collection_empty(SORT_INT_SEQUENCE);
  trial->length = (int)random_below(&trial->random, LONGEST + 1);
  for (int i = 0; i < trial->length; i++) {
    const Term element = term_int(trial->elements[i] = small(trial));
    images[INTEGERS] = collection_add(arena, images[INTEGERS],
                                      collection_single(arena, CONTAINER_SEQUENCE, element));
  }
  return (Subst){.images = images, .first = 1, .count = INTEGERS + 1};
}

static void random_comparisons_keep_their_truth(void **state) {
  (void)state;
  enum { TRIALS = 1500 };
  Fixture *f = fixture_new("");
  Oracle *oracle = oracle_new(&f->root, ORACLE_NEVER);
  Trial trial = {.random = {11}};
  int decided = 0;
  for (int i = 0; i < TRIALS; i++, arena_clear(f->arena)) {
    const Subst values = choose_values(&trial, f->arena);
    trial.text = (Text){.arena = f->arena};
    text_add(&trial.text, "(a+b+c=0 | vs=[] | true) & (");
    const bool holds = write_comparison(&trial);
    // Half of them are conjuncts of the heap, which binds their auxiliary variables.
    text_add(&trial.text, i % 2 ? ") |- emp" : " | false) |- emp");
    const Pure *pure = fixture_query(f, text_string(&trial.text)).left[0].pure;
    const Satisfiability found =
        solver_check(solver_new(f->arena, oracle), pure_substitute(f->arena, pure, &values));
    if (found == (holds ? UNSATISFIABLE : SATISFIABLE))
      fail_msg("%s at a=%d, b=%d, c=%d", text_string(&trial.text), trial.integers[0],
               trial.integers[1], trial.integers[2]);
    decided += found != UNDECIDED;
  }
  assert_true(decided > TRIALS * 3 / 4);
  oracle_close(oracle);
  fixture_free(f);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(random_comparisons_keep_their_truth)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
