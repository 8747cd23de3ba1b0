// Printing: how formulas look, and that the reader takes them back.
#include "base/random.h"
#include "logic/print.h"
#include "support/fixture.h"

static const char *shown(Fixture *f, const Scope *scope, const Pure *pure) {
  Text text = {.arena = f->arena};
  print_pure(&text, printer_new(f->arena, &f->definitions, scope), pure);
  return text_string(&text);
}

static void comparisons_read_naturally(void **state) {
  (void)state;
  static const char *const cases[][2] = {{"n>1", "n>=2"},
                                         {"0>=n", "n<=0"},
                                         {"n-m-1=0", "n=m+1"},
                                         {"a+b=c", "c=a+b"},
                                         {"n<m", "n<m"},
                                         {"n-m>=1", "n>m"},
                                         {"0-n!=3", "n!=-3"},
                                         {"4*n>=6*m+1", "2*n>3*m"},
                                         {"nil=x", "x=nil"},
                                         {"a+b<=0", "a+b<=0"},
                                         {"!(x=y & (y=z | z=x))", "x!=y | y!=z & x!=z"},
                                         {"!(exists j. k=3*j)", "!(exists k1. k=3*k1)"}};
  Fixture *f = fixture_new("");
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    Scope scope;
    const Pure *pure = fixture_pure(f, cases[i][0], &scope);
    assert_string_equal(shown(f, &scope, pure), cases[i][1]);
  }
  fixture_free(f);
}

static void every_variable_gets_a_legal_name_of_its_own(void **state) {
  (void)state;
  static const char *const names[][2] = {{0},
                                         {"x", "x"},
                                         {"x", "x2"},
                                         {"x1", "x1"},
                                         {"a b", "a_b1"},
                                         {"a_b", "a_b"},
                                         {"nil", "nil_"},
                                         {"1", "v1"},
                                         {"", "v"},
                                         {NULL, "u1"},
                                         {"u", "u"},
                                         {"x1", "x1_1"},
                                         {"é∗", "é_"}};
  enum { COUNT = sizeof names / sizeof *names };
  Variable variables[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    variables[i] = (Variable){.name = names[i][0]};
  Fixture *f = fixture_new("");
  Printer *printer = printer_new(f->arena, &f->definitions, &(Scope){COUNT, variables});
  for (uint32_t i = 1; i < COUNT; i++)
    assert_string_equal(printer_name(printer, var_make(i, SORT_LOC)), names[i][1]);
  assert_string_equal(printer_name(printer, var_make(COUNT + 5, SORT_INT)), "k");
  fixture_free(f);
}

static void symbols_of_smtlib_stay_apart(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  const Query query = fixture_smtlib(
      f, "(declare-heap (Int Int))(define-funs-rec ((a-b () Bool) (a_b () Bool)) (a_b a-b))"
         "(assert (sep a-b a_b))(check-sat)");
  assert_string_equal(query_text(f->arena, &f->definitions, &query), "a_b1() * a_b() |- false");
  fixture_free(f);
}

static void regions_are_shown(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  const Scope scope = fixture_query(f, "x=y |- emp").scope;
  const Term x = term_var(fixture_var(&scope, "x"));
  const Pure *pure = pure_and(f->arena, pure_inside(f->arena, 1, x), pure_outside(f->arena, 2, x));
  assert_string_equal(shown(f, &scope, pure), "x in #1 & x notin #2");
  fixture_free(f);
}

static const Pure *random_pure(Arena *arena, Random *random, int depth) {
  const uint32_t pick = random_below(random, depth ? 7 : 3);
  if (pick >= 3) {
    const Pure *a = random_pure(arena, random, depth - 1);
    const Pure *b = random_pure(arena, random, depth - 1);
    return pick == 3 ? pure_not(arena, a) : (pick == 4 ? pure_and : pure_or)(arena, a, b);
  }
  Monomial monomials[3];
  for (uint32_t i = 0; i < 3; i++)
    monomials[i] =
        (Monomial){num_of((int64_t)random_below(random, 5) - 2), var_make(i + 1, SORT_INT)};
  const Term term = term_sum(arena, monomials, 3, num_of((int64_t)random_below(random, 7) - 3));
  return pick == 0 ? pure_divides(arena, num_of(2 + random_below(random, 4)), term)
                   : (pick == 1 ? pure_eq : pure_ge)(arena, term, term_int(0));
}

static void random_formulas_come_back(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  Random random = {7};
  for (int trial = 0; trial < 1000; trial++, arena_clear(f->arena)) {
    Scope scope;
    const char *texts[2] = {"a+b+c=0"};
    fixture_pure(f, texts[0], &scope);
    const Pure *original = random_pure(f->arena, &random, 3), *read[2];
    texts[1] = shown(f, &scope, original);
    fixture_pures(f, texts, 2, read);
    if (!pure_equal(read[1], original))
      fail_msg("%s came back as %s", texts[1], shown(f, &scope, read[1]));
  }
  fixture_free(f);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(comparisons_read_naturally),
      cmocka_unit_test(every_variable_gets_a_legal_name_of_its_own),
      cmocka_unit_test(symbols_of_smtlib_stay_apart),
      cmocka_unit_test(regions_are_shown),
      cmocka_unit_test(random_formulas_come_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
