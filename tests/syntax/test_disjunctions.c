// Nested disjunctions as calls of nameless predicates, and what else is special about heaps.
#include "support/fixture.h"
#include "support/transcript.h"

static const char prelude[] =
    "data node { node next; int val; }; data tag { node of; };"
    "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u,_} * ls(u,y,n-1));"
    "pred tagged(t) := exists x. t->tag{x} * ls(x,nil,_);";

static const char smtlib_prelude[] =
    "(declare-sort L 0)(declare-heap (L L))(declare-const x L)(declare-const y L)";

static void only_a_disjunction_beside_a_heap_is_a_call(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat ls(x,y,n) & (n=0 | n=1 \\/ n=2);", "ls(x,y,n) & (n=0 | n=1 | n=2) |- false"},
      {"checksat (ls(x,y,1) \\/ x=y) * (ls(y,z,2) \\/ (exists u. y->node{u,0}));",
       "(emp & x=y \\/ ls(x,y,1)) * (ls(y,z,2) \\/ (exists u. y->node{u,0})) |- false"},
      {"checksat exists u. (ls(x,u,1) \\/ ls(x,u,2)) & u!=x;",
       "(exists u. ls(x,u,1) & x!=u) \\/ (exists u. ls(x,u,2) & x!=u) |- false"},
      {"checksat exists u. u->tag{x} * (u=nil \\/ ls(x,x,1) * (emp \\/ tagged(u)));",
       "(exists u. u->tag{x} * (emp & u=nil \\/ ls(x,x,1) * (emp \\/ tagged(u)))) |- false"},
      {"checksat ls(x,y,n) * (emp & n=1 \\/ n=2);", "ls(x,y,n) & (n=1 | n=2) |- false"},
      {"checksat false \\/ ls(x,x,0) & 1=2 \\/ ls(x,x,1) \\/ false;", "ls(x,x,1) |- false"},
      {"checksat ls(x,y,n) & n=0 | n=1;", "ls(x,y,n) & n=0 \\/ emp & n=1 |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void smtlib_is_read_likewise(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert (sep (pto x y) (or sep.emp (pto y x))))(check-sat)",
       "x->L{y} * (emp \\/ y->L{x}) |- false"},
      {"(assert (sep (pto x y) (or (pto y y) (pto y (ite (= x y) x (as nil L))))))(check-sat)",
       "x->L{y} * (y->L{y} \\/ y->L{u}) & (x=y & x=u | x!=y & u=nil) |- false"},
      {"(push 1)(assert (sep (pto x y) (or sep.emp (pto y x))))(check-sat)(pop 1)"
       "(define-fun-rec p ((z L)) Bool (pto z z))(assert (sep (p x) (or sep.emp (pto y x))))"
       "(check-sat)",
       "x->L{y} * (emp \\/ y->L{x}) |- false\ndefinitions removed\n"
       "p(x) * (emp \\/ y->L{x}) |- false"},
      {0}};
  expect_transcripts(smtlib_prelude, cases);
}

static void twins_share_a_predicate(void **state) {
  (void)state;
  Fixture *f = fixture_new(prelude);
  const Query query = fixture_query(
      f, "(x=nil \\/ x->node{_,1}) * (y=nil \\/ y->node{_,1}) * (y=nil \\/ y->node{_,2}) |- "
         "exists z. (z->node{_,1} \\/ nil=z) * emp");
  const Atom *left = query.left[0].atoms;
  assert_null(f->definitions.predicates.at[left[0].symbol].name);
  assert_int_equal(left[0].arity, 1);
  assert_int_equal(left[1].symbol, left[0].symbol);
  assert_int_not_equal(left[2].symbol, left[0].symbol);
  assert_int_equal(query.right[0].atoms[0].symbol, left[0].symbol);
  fixture_free(f);
}

static const char *optional_cells(Arena *arena, const char *start, int count, const char *end) {
  Text text = {.arena = arena};
  text_add(&text, start);
  for (int i = 0; i < count; i++)
    text_format(&text, " * (exists x. x=nil \\/ x->node{_,%d})", i % 7);
  text_add(&text, end);
  return text_string(&text);
}

static uint64_t ticks_to_read(Fixture *f, int cells) {
  const char *text = optional_cells(f->arena, "emp", cells, " |- emp");
  const uint64_t before = f->budget.ticks;
  const Query query = fixture_query(f, text);
  assert_int_equal(query.left_count, 1);
  assert_int_equal(query.left[0].atom_count, cells);
  return f->budget.ticks - before;
}

static void optional_cells_take_linear_work(void **state) {
  (void)state;
  Fixture *f = fixture_new(prelude);
  assert_true(ticks_to_read(f, 400) < 12 * ticks_to_read(f, 40));
  fixture_free(f);
}

static void a_definition_multiplies_out_while_that_is_small(void **state) {
  (void)state;
  Fixture *f = fixture_new(prelude);
  fixture_define(f, optional_cells(f->arena, "pred few() := emp", 4, ";"));
  fixture_define(f, optional_cells(f->arena, "pred many() := emp", 40, ";"));
  assert_int_equal(f->definitions.predicates.at[fixture_predicate(f, "few")].case_count, 16);
  assert_int_equal(f->definitions.predicates.at[fixture_predicate(f, "many")].case_count, 1);
  fixture_free(f);
}

static void memory_stays_flat_over_many_queries(void **state) {
  (void)state;
  enum { QUERIES = 6000 };
  Fixture *f = fixture_new(prelude);
  fixture_define(f, optional_cells(f->arena, "pred many() := emp", 40, ";"));
  const uint32_t needed = f->definitions.predicates.len;
  size_t most[2] = {0};
  for (int i = 0; i < QUERIES; i++, arena_clear(f->arena)) {
    Text text = {.arena = f->arena};
    text_format(&text, "many() * (x=nil \\/ x->node{x,%d}) |- emp", i);
    fixture_query(f, text_string(&text));
    assert_true(f->definitions.predicates.len > needed);
    size_t *peak = &most[i >= QUERIES / 10];
    *peak = arena_size(&f->root) > *peak ? arena_size(&f->root) : *peak;
  }
  assert_true(most[1] <= most[0]);
  fixture_free(f);
}

static void version_1_has_everything_multiplied_out(void **state) {
  (void)state;
  const char *text = "data a {}; data b { a f; };"
                     "checksat (x=y \\/ x->a{}) * (z->b{x} without(x) \\/ y->a{});";
  Fixture *f = fixture_new("");
  reader_use_version_1(f->reader);
  assert_string_equal(transcript(f->arena, f->reader, &f->definitions,
                                 (Reading){.bytes = text, .length = strlen(text)}),
                      "z->b{x} without(x) & x=y \\/ y->a{} & x=y \\/ x->a{} * z->b{x} without(x) "
                      "\\/ x->a{} * y->a{} |- false");
  fixture_free(f);
}

static void a_right_heap_knows_its_disjunct_as_written(void **state) {
  (void)state;
  const char *text =
      "inferframe emp |- false \\/ (exists u. u=nil \\/ ls(u,u,1)) \\/ ls(x,x,0) & 1=2"
      " \\/ (ls(x,x,1) \\/ ls(x,x,2)) & x!=nil \\/ emp;";
  static const uint32_t expected[] = {1, 2, 4, 4, 5};
  Fixture *f = fixture_new(prelude);
  reader_begin(f->reader, FORMAT_SONGBIRD, false);
  reader_feed(f->reader, text, strlen(text));
  reader_finish(f->reader);
  Command command;
  reader_next(f->reader, f->arena, &command);
  assert_int_equal(command.query.right_count, 5);
  assert_memory_equal(command.disjuncts, expected, sizeof expected);
  fixture_free(f);
}

static void without_speaks_only_of_cells_of_its_type(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat t->tag{x} without(x,t);", "t->tag{x} without(t) |- false"},
      {"checksat ls(x,y,1) without(t,y,z) * t->tag{x};",
       "ls(x,y,1) without(y,z) * t->tag{x} |- false"},
      {"checksat tagged(t) without(x) * x->node{x,0};",
       "tagged(t) without(x) * x->node{x,0} |- false"},
      {"data a {}; data b {}; checksat p+1->a{} without(q) * q+1->b{};",
       "p+1->a{} without(q) * q+1->b{} |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(only_a_disjunction_beside_a_heap_is_a_call),
      cmocka_unit_test(smtlib_is_read_likewise),
      cmocka_unit_test(twins_share_a_predicate),
      cmocka_unit_test(optional_cells_take_linear_work),
      cmocka_unit_test(a_definition_multiplies_out_while_that_is_small),
      cmocka_unit_test(memory_stays_flat_over_many_queries),
      cmocka_unit_test(version_1_has_everything_multiplied_out),
      cmocka_unit_test(a_right_heap_knows_its_disjunct_as_written),
      cmocka_unit_test(without_speaks_only_of_cells_of_its_type),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
