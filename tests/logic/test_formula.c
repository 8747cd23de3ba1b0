// Terms, pure formulas and heaps.
#include "support/fixture.h"

static bool same(Fixture *f, const char *a, const char *b) {
  const Pure *read[2];
  fixture_pures(f, (const char *[]){a, b}, 2, read);
  return pure_equal(read[0], read[1]);
}

static void a_term_has_one_form(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  const Var a = var_make(1, SORT_INT), b = var_make(2, SORT_INT);
  const Monomial parts[] = {{num_of(2), b}, {num_of(1), a}, {num_of(-2), b}};
  assert_int_equal(term_sum(arena, parts, 3, num_of(4)).bits, term_immediate(a, 4).bits);
  const Term beyond = term_add(arena, term_immediate(a, INT32_MAX), term_int(1));
  assert_false(term_is_immediate(beyond));
  assert_int_equal(term_sub(arena, beyond, term_int(1)).bits, term_immediate(a, INT32_MAX).bits);
  const Term equation = term_sum(arena, parts, 2, num_of(6));
  assert_true(term_equal(term_solve(arena, equation, a),
                         term_scale(arena, num_of(-2), term_immediate(b, 3))));
}

static void substitution_is_simultaneous_unless_it_chases(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  const Var a = var_make(1, SORT_INT), b = var_make(2, SORT_INT);
  const Term images[] = {term_immediate(b, 1), term_int(5)};
  const Term sum = term_add(arena, term_var(a), term_var(b));
  Subst subst = {.images = images, .first = 1, .count = 2};
  assert_true(term_equal(term_substitute(arena, sum, &subst), term_immediate(b, 6)));
  subst.chase = true;
  assert_true(term_equal(term_substitute(arena, sum, &subst), term_int(11)));
}

static void constructors_normalise(void **state) {
  Fixture *f = *state;
  assert_true(same(f, "2*a>=3", "a>1"));
  assert_true(same(f, "2*a<=-3", "a<=-2"));
  assert_true(same(f, "2*a=2*b+1", "false"));
  assert_true(same(f, "6-3*a=0", "a=2"));
  assert_true(same(f, "x=y & (true & y!=z)", "y=x & z!=y"));
  assert_true(same(f, "exists k. 2*a=4*k", "exists k. a=2*k"));
  assert_true(same(f, "forall i,unused. i>a", "forall j. j>a"));
  assert_false(same(f, "a>b", "a>=b"));
}

static void negation_is_an_involution(void **state) {
  Fixture *f = *state;
  const Pure *read[2];
  fixture_pures(
      f, (const char *[]){"a>=1 & (x=y | (exists k. k>a))", "a<=0 | x!=y & (forall k. k<=a)"}, 2,
      read);
  assert_true(pure_equal(pure_not(f->arena, read[0]), read[1]));
  assert_true(pure_equal(pure_not(f->arena, read[1]), read[0]));
}

static void opening_a_quantifier_captures_nothing(void **state) {
  Fixture *f = *state;
  const Pure *read[2];
  const Scope scope = fixture_pures(
      f, (const char *[]){"forall i. exists j. j>i & j<a", "exists k. k>j & k<a"}, 2, read);
  const Var j = fixture_var(&scope, "j");
  assert_false(pure_mentions(read[0], j));
  assert_true(pure_equal(pure_open(f->arena, read[0], &(Term){term_var(j).bits}), read[1]));
  VarVec vars = {0};
  pure_collect_vars(f->arena, read[1], &vars);
  assert_int_equal(vars.len, 2);
}

static void a_copy_outlives_its_original(void **state) {
  Fixture *f = *state;
  fixture_define(f, "data node { node next; }; pred ls(x,y,n) := x=y & n=0;");
  const char *text = "ls(x,y,2*n+99999999999999999999) without(z) |- exists u. x->node{u} & n!=1";
  const Entailment original = fixture_entailment(f, text);
  const Entailment copy = entailment_copy(arena_child(&f->root), &original);
  arena_clear(f->arena);
  const Entailment other = fixture_entailment(
      f, "ls(x,y,2*n+99999999999999999999) without(y) |- exists u. x->node{u} & n!=1");
  const Entailment again = fixture_entailment(f, text);
  assert_true(entailment_equal(&copy, &again));
  assert_false(entailment_equal(&copy, &other));
  assert_true(atom_mentions(copy.left.atoms, fixture_var(&copy.scope, "z")));
  assert_true(heap_binds(copy.right, fixture_var(&copy.scope, "u")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(a_term_has_one_form),
      FIXTURE_TEST(substitution_is_simultaneous_unless_it_chases),
      FIXTURE_TEST(constructors_normalise),
      FIXTURE_TEST(negation_is_an_involution),
      FIXTURE_TEST(opening_a_quantifier_captures_nothing),
      FIXTURE_TEST(a_copy_outlives_its_original),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
