// What the kernel refuses to take as a statement or a definition.
#include "kernel/definitions.h"
#include "support/desk.h"

static bool is_stated(Desk *desk, const Entailment *statement) {
  return theorem_state(desk->fixture->arena, desk->sheet.theory, statement) != NULL;
}

static void a_bound_variable_occurs_only_in_its_heap(void **state) {
  Desk *desk = *state;
  const Entailment good =
      fixture_entailment(desk->fixture, "ls(x,y) |- (exists u. ls(x,u)) \\/ ls(z,z)");
  assert_true(is_stated(desk, &good));
  static const char *const captured[] = {"x", "z"};
  for (size_t i = 0; i < 2; i++) {
    Heap right[] = {good.right[0], good.right[1]};
    const Var bound[] = {right[0].bound[0], fixture_var(&good.scope, captured[i])};
    right[0].bound = bound;
    right[0].bound_count = 2;
    assert_false(is_stated(desk, &(Entailment){good.left, 2, right, good.scope}));
  }
  Entailment both = good;
  both.left.bound = good.right[0].bound;
  both.left.bound_count = 1;
  assert_false(is_stated(desk, &both));
  both.left.bound = (Var[]){VAR_NIL};
  assert_false(is_stated(desk, &both));
}

static void atoms_agree_with_their_definitions(void **state) {
  Desk *desk = *state;
  const Entailment good = fixture_entailment(desk->fixture, "len(x,y,n) |- false");
  const Atom call = good.left.atoms[0];
  const Term x = call.args[0], n = call.args[2], beyond = term_var(var_make(4, SORT_LOC));
  const Term offset = term_immediate(term_as_var(x), 1), other = term_var(var_make(1, SORT_INT));
  const Atom wrong[] = {
      {false, desk->fixture->definitions.predicates.len, 3, 0, call.args, NULL},
      {true, desk->fixture->definitions.records.len, 2, 0, call.args, NULL},
      {true, 0, 3, 0, call.args, NULL},
      {false, call.symbol, 2, 0, call.args, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, n, n}, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, x, x}, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, beyond, n}, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, offset, n}, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, x, other}, NULL},
      {false, call.symbol, 3, 0, (Term[]){x, x, TERM_NONE}, NULL},
      {false, call.symbol, 3, 1, call.args, &beyond},
  };
  for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
    Entailment bad = good;
    bad.left.atoms = &wrong[i];
    assert_false(is_stated(desk, &bad));
  }
}

static void the_left_side_is_exact_and_names_no_region(void **state) {
  Desk *desk = *state;
  Entailment bad = fixture_entailment(desk->fixture, "ls(x,y) |- false");
  bad.left.open = true;
  assert_false(is_stated(desk, &bad));
  bad.left.open = false;
  bad.left.pure = pure_inside(desk->fixture->arena, 0, bad.left.atoms[0].args[0]);
  assert_false(is_stated(desk, &bad));
}

static void a_case_binds_all_but_the_parameters(void **state) {
  Desk *desk = *state;
  const Entailment statement = fixture_entailment(desk->fixture, "emp |- emp");
  Predicate *odd =
      &desk->fixture->definitions.predicates.at[fixture_predicate(desk->fixture, "odd")];
  const Heap *original = odd->cases;
  Heap wrong[] = {*original, *original, *original};
  wrong[0].bound_count = 0;
  wrong[1].bound = (Var[]){original->bound[0], scope_var(&odd->scope, 1)};
  wrong[1].bound_count = 2;
  wrong[2].open = true;
  for (size_t i = 0; i < 3; i++) {
    odd->cases = &wrong[i];
    assert_false(is_stated(desk, &statement));
    assert_false(desk_invariants(desk, "odd; () () true"));
  }
  odd->cases = original;
  assert_true(is_stated(desk, &statement));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(a_bound_variable_occurs_only_in_its_heap),
      DESK_TEST(atoms_agree_with_their_definitions),
      DESK_TEST(the_left_side_is_exact_and_names_no_region),
      DESK_TEST(a_case_binds_all_but_the_parameters),
  };
  return desk_run(DEFINITIONS, tests, sizeof tests / sizeof *tests);
}
