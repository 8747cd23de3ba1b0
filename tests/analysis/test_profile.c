#include "analysis/harness.h"

static const char definitions[] =
    "data node { node next; node prev; };"
    "pred ls(x,y) := x=y \\/ (exists u. x->node{u,_} * ls(u,y));"
    "pred rev(x,y) := x=y \\/ (exists u. u->node{y,_} * rev(x,u));"
    "pred dll(h,p,t,n) := h=n & p=t \\/ (exists u. h->node{u,p} * dll(u,h,t,n));"
    "pred even(x) := x=nil \\/ (exists u. x->node{u,_} * odd(u));"
    "pred odd(x) := (exists u. x->node{u,_} * even(u));"
    "pred cell(x,y) := x->node{y,_};"
    "pred two(y,x) := (exists u. cell(x,u) * cell(u,y));"
    "pred both(x,y) := odd(x) * two(nil,y);"
    "pred endless(x) := (exists u. x->node{u,_} * endless(u));"
    "pred maybe(x) := endless(x) \\/ two(x,x);";

static const Profile *profile_of(Harness *h, const char *name) {
  return analysis_profile(h->analysis, fixture_predicate(h->fixture, name));
}

static void recursion_and_components(void **state) {
  (void)state;
  Harness h = harness_new(definitions);
  assert_true(profile_of(&h, "ls")->recursive && !profile_of(&h, "ls")->bounded);
  assert_true(!profile_of(&h, "both")->recursive && !profile_of(&h, "both")->bounded);
  assert_true(!profile_of(&h, "two")->recursive && profile_of(&h, "two")->bounded);
  assert_true(profile_of(&h, "odd")->recursive);
  assert_int_equal(profile_of(&h, "odd")->component, profile_of(&h, "even")->component);
  assert_true(profile_of(&h, "odd")->component < profile_of(&h, "both")->component);
  assert_true(profile_of(&h, "cell")->component < profile_of(&h, "two")->component);
  harness_free(&h);
}

static void least_sizes(void **state) {
  (void)state;
  Harness h = harness_new(definitions);
  assert_int_equal(profile_of(&h, "ls")->least_cells, 0);
  assert_int_equal(profile_of(&h, "odd")->least_cells, 1);
  assert_int_equal(profile_of(&h, "both")->least_cells, 3);
  assert_int_equal(profile_of(&h, "endless")->least_cells, NO_SIZE);
  assert_int_equal(profile_of(&h, "maybe")->least_cells, 2);
  harness_free(&h);
}

static void allocated_parameters(void **state) {
  (void)state;
  Harness h = harness_new(definitions);
  assert_memory_equal(profile_of(&h, "ls")->may_allocate, ((bool[]){true, false}), 2);
  assert_memory_equal(profile_of(&h, "rev")->may_allocate, ((bool[]){true, false}), 2);
  assert_memory_equal(profile_of(&h, "two")->may_allocate, ((bool[]){false, true}), 2);
  assert_memory_equal(profile_of(&h, "dll")->may_allocate, ((bool[]){true, false, true, false}), 4);
  harness_free(&h);
}

static void definitions_may_grow(void **state) {
  (void)state;
  Harness h = harness_new(definitions);
  const Profile *before = profile_of(&h, "odd");
  fixture_define(h.fixture, "pred later(x,y) := odd(x) * odd(y);");
  assert_int_equal(profile_of(&h, "later")->least_cells, 2);
  assert_ptr_equal(profile_of(&h, "odd"), before);
  harness_free(&h);
}

// Each level doubles the size, which must neither overflow nor count as having no model.
static void a_deep_call_graph(void **state) {
  (void)state;
  Harness h = harness_new("data node { node next; }; pred p0(x) := x->node{nil};");
  Text text = {.arena = h.arena};
  for (uint32_t i = 1; i <= 5000; i++)
    text_format(&text, "pred p%u(x) := (exists u. p%u(x) * p%u(u));", i, i - 1, i - 1);
  fixture_define(h.fixture, text_string(&text));
  assert_int_equal(profile_of(&h, "p5000")->least_cells, NO_SIZE - 1);
  assert_int_equal(profile_of(&h, "p10")->least_cells, 1024);
  assert_true(profile_of(&h, "p5000")->may_allocate[0]);
  harness_free(&h);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(recursion_and_components), cmocka_unit_test(least_sizes),
      cmocka_unit_test(allocated_parameters),     cmocka_unit_test(definitions_may_grow),
      cmocka_unit_test(a_deep_call_graph),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
