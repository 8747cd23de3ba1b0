#include "analysis/harness.h"
#include "analysis/pairs/satisfiability.h"
#include "base/random.h"

#define NODE "data node { node next; node down; };"
#define LISTS                                                                                      \
  NODE "pred ls(x,y) := x=y \\/ (exists u. x->node{next:u} * ls(u,y) & x!=y);"                     \
       "pred dll(h,p,t,n) := h=n & p=t \\/ (exists u. h->node{u,p} * dll(u,h,t,n) & h!=n & p!=t);"

// Runs in small instalments, and has the kernel replay a derivation.
static ConsistencyAnswer decide(Harness *h, const Query *query) {
  Consistency *consistency = consistency_new(h->arena, h->analysis, query, 0);
  ConsistencyAnswer answer;
  do
    answer = consistency_run(consistency, 500);
  while (answer.state == CONSISTENCY_PAUSED);
  if (answer.state == CONSISTENCY_NONE) {
    Entailment *part = ARENA_NEW(h->arena, Entailment);
    *part = query_part(query, 0);
    Theorem *theorem = theorem_state(h->arena, h->theory, part);
    assert_true(theorem_accept(theorem, answer.derivation, NULL));
  }
  assert_int_equal(answer.refutation != NULL, answer.state == CONSISTENCY_REFUTED);
  return answer;
}

static Query query_of(Harness *h, const char *heap) {
  Text text = {.arena = h->arena};
  text_format(&text, "%s |- false", heap);
  return fixture_query(h->fixture, text_string(&text));
}

static void expect(const char *definitions, const char *heap, ConsistencyState wanted) {
  Harness h = harness_new(definitions);
  const Query query = query_of(&h, heap);
  const ConsistencyState state = decide(&h, &query).state;
  if (state != wanted)
    fail_msg("%s: state %d instead of %d", heap, state, wanted);
  harness_free(&h);
}

static void sat(const char *definitions, const char *heap) {
  expect(definitions, heap, CONSISTENCY_REFUTED);
}

static void unsat(const char *definitions, const char *heap) {
  expect(definitions, heap, CONSISTENCY_NONE);
}

static void heaps_without_calls(void **state) {
  (void)state;
  sat(NODE, "emp");
  sat(NODE, "(exists u. x->node{u,y} * u->node{})");
  unsat(NODE, "x->node{} * y->node{} & x=y");
}

static void lists(void **state) {
  (void)state;
  sat(LISTS, "ls(x,y) * ls(y,x) & x!=y");
  sat(LISTS, "ls(x,y) * ls(x,z) & y!=z");
  unsat(LISTS, "ls(x,y) * ls(x,z) & x!=y & x!=z");
  unsat(LISTS, "ls(x,y) * ls(x,z) * ls(y,w) * ls(z,w) * w->node{} & y!=z & x!=w & y!=w & z!=w");
  sat(LISTS, "dll(x,nil,t,nil) & x!=t");
  unsat(LISTS, "dll(x,nil,t,nil) * t->node{}");
  unsat(LISTS, "ls(x,y) * ls(z,y) * x->node{} * z->node{}");
}

static void disjunctions_and_without(void **state) {
  (void)state;
  static const char pick[] = NODE "pred p(x,a,b) := x->node{} & (x=a | x=b);"
                                  "pred q(x,a,b) := p(x,a,b) without(a);";
  sat(pick, "p(x,a,b) * p(y,a,b)");
  unsat(pick, "p(x,a,b) * p(y,a,b) * p(z,a,b)");
  sat(pick, "q(x,a,b) * p(y,a,b)");
  unsat(pick, "q(x,a,b) * q(y,a,b)");
  unsat(pick, "p(x,a,b) without(a,b)");
  sat(pick, "p(x,a,b) without(b) & (a=c | a=nil)");
}

static void recursion_that_allocates_nothing_or_never_ends(void **state) {
  (void)state;
  static const char idle[] =
      NODE "pred r(a,b,c) := a=nil & b!=nil & c!=nil & b!=c \\/ r(b,c,a);"
           "pred p(x) := x=nil \\/ q(x,x) & x!=nil;"
           "pred q(x,y) := (exists d. x->node{down:d} * p(d) & y=nil)"
           "  \\/ (exists c. y->node{next:c} * q(x,c));"
           "pred three(x) := (exists a,b,c. emp & a!=b & b!=c & a!=c & a!=x & b!=x & c!=x);";
  sat(idle, "r(a,b,nil)");
  unsat(idle, "r(a,a,b)");
  unsat(idle, "p(x) & x!=nil");
  sat(idle, "q(x,y) & y!=nil");
  sat(idle, "three(x) * three(nil)");
}

static void arithmetic_is_left_out_soundly(void **state) {
  (void)state;
  static const char counted[] =
      NODE "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{next:u} * ls(u,y,n-2));";
  unsat(counted, "ls(x,y,n) * ls(x,z,m) & x!=y & x!=z");
  unsat(counted, "ls(x,y,7)");
  sat(counted, "ls(x,x,0)");
  expect(counted, "ls(x,y,1000)", CONSISTENCY_GAVE_UP);
}

static void a_right_side_is_respected(void **state) {
  (void)state;
  Harness h = harness_new(LISTS);
  const Query valid = fixture_query(h.fixture, "ls(x,y) & x!=y |- ls(x,y)");
  assert_int_equal(decide(&h, &valid).state, CONSISTENCY_GAVE_UP);
  const Query invalid = fixture_query(h.fixture, "ls(x,y) & x!=y |- ls(y,x)");
  assert_int_equal(decide(&h, &invalid).state, CONSISTENCY_REFUTED);
  const Query vacuous = fixture_query(h.fixture, "ls(x,y) * ls(x,y) & x!=y |- emp");
  assert_int_equal(decide(&h, &vacuous).state, CONSISTENCY_NONE);
  harness_free(&h);
}

static ConsistencyState with_integer_addresses(const char *assertion) {
  Harness h = harness_new("");
  Text text = {.arena = h.arena};
  text_format(&text,
              "(declare-heap (Int Int))"
              "(define-fun-rec ls ((x Int) (y Int)) Bool (or (and (= x y) sep.emp)"
              "  (exists ((u Int) (v Int)) (sep (pto x u) (pto u v) (ls v y)))))"
              "(declare-const a Int) (declare-const b Int) (assert %s) (check-sat)",
              assertion);
  const Query query = fixture_smtlib(h.fixture, text_string(&text));
  const ConsistencyState state = decide(&h, &query).state;
  harness_free(&h);
  return state;
}

static void integer_addresses(void **state) {
  (void)state;
  assert_int_equal(with_integer_addresses("(sep (ls 1 2) (ls 2 a) (pto 3 b))"),
                   CONSISTENCY_REFUTED);
  assert_int_equal(with_integer_addresses("(sep (ls 1 2) (ls 1 3))"), CONSISTENCY_NONE);
}

static void add_names(Text *text, char letter, uint32_t from, uint32_t to) {
  for (uint32_t i = from; i < to; i++)
    text_format(text, "%s%c%u", i == from ? "" : ",", letter, i);
}

// count(y) holds of the binary numbers, in nil and not nil, that steps of 2^low reach from 0.
static void define_counter(Harness *h, uint32_t low, uint32_t width) {
  Text text = {.arena = h->arena};
  for (uint32_t pass = 0; pass < 2; pass++) {
    text_add(&text, pass ? "pred count(" : "pred step(");
    add_names(&text, 'y', 0, width);
    text_add(&text, pass ? ") := emp" : ",");
    for (uint32_t i = 0; pass && i < width; i++)
      text_format(&text, " & y%u=nil", i);
    text_add(&text, pass ? " \\/ (exists " : "");
    add_names(&text, 'x', 0, width);
    text_add(&text, pass ? ". step(" : ") := ");
    for (uint32_t flip = low; !pass && flip < width; flip++) {
      text_format(&text, "%sx%u=nil & y%u!=nil", flip == low ? "" : " \\/ ", flip, flip);
      for (uint32_t i = 0; i < width; i++)
        if (i != flip)
          text_format(&text, low <= i && i < flip ? " & x%u!=nil & y%u=nil" : " & x%u=y%u", i, i);
    }
    text_add(&text, pass ? "" : ";");
  }
  add_names(&text, 'y', 0, width);
  text_add(&text, ",");
  add_names(&text, 'x', 0, width);
  text_add(&text, ") * count(");
  add_names(&text, 'x', 0, width);
  text_add(&text, "));");
  fixture_define(h->fixture, text_string(&text));
}

static ConsistencyState counter_reaches(uint32_t low, uint32_t width, const char *condition) {
  Harness h = harness_new(NODE);
  define_counter(&h, low, width);
  Text text = {.arena = h.arena};
  text_add(&text, "count(");
  add_names(&text, 'y', 0, width);
  text_format(&text, ") & %s", condition);
  for (uint32_t i = 1; i < width; i++)
    text_format(&text, " & y%u!=nil", i);
  const Query query = query_of(&h, text_string(&text));
  const ConsistencyState state = decide(&h, &query).state;
  harness_free(&h);
  return state;
}

static void counters_need_exponentially_many_unfoldings(void **state) {
  (void)state;
  assert_int_equal(counter_reaches(0, 12, "y0!=nil"), CONSISTENCY_REFUTED);
  assert_int_equal(counter_reaches(1, 7, "y0=nil"), CONSISTENCY_REFUTED);
  assert_int_equal(counter_reaches(1, 7, "y0!=nil"), CONSISTENCY_NONE);
}

static void a_model_too_large_to_hold_is_not_begun(void **state) {
  (void)state;
  Harness h = harness_new(NODE "pred p0(x) := x->node{};");
  Text text = {.arena = h.arena};
  for (uint32_t i = 1; i <= 40; i++)
    text_format(&text, "pred p%u(x) := (exists u. p%u(x) * p%u(u));", i, i - 1, i - 1);
  fixture_define(h.fixture, text_string(&text));
  h.fixture->budget.memory_limit = (size_t)8 << 20;
  const Query small = query_of(&h, "p10(x)"), huge = query_of(&h, "p40(x)");
  assert_int_equal(refutation_model(decide(&h, &small).refutation)->cell_count, 1024);
  assert_int_equal(decide(&h, &huge).state, CONSISTENCY_GAVE_UP);
  harness_free(&h);
}

// Without learning which calls are to blame, each choice for the first 40 would be refuted apart.
static void independent_calls_do_not_multiply(void **state) {
  (void)state;
  Harness h = harness_new(NODE "pred p(x,a,b) := x->node{} & x=a \\/ x->node{} & x=b;");
  Text text = {.arena = h.arena};
  for (uint32_t i = 0; i < 40; i++)
    text_format(&text, "p(x%u,a%u,b%u) * ", i, i, i);
  text_add(&text, "p(x,a,b) * p(y,a,b) * p(z,a,b)");
  const Query query = query_of(&h, text_string(&text));
  assert_int_equal(decide(&h, &query).state, CONSISTENCY_NONE);
  harness_free(&h);
}

static void add_random_heap(Text *text, Random *random, const char *const *names, uint32_t count,
                            uint32_t least_calls) {
#define NAME (random_below(random, 7) ? names[random_below(random, count)] : "nil")
  text_add(text, "emp");
  for (uint32_t i = random_below(random, 4) / 2; i > 0; i--)
    text_format(text, " * %s->node{}", names[random_below(random, count)]);
  for (uint32_t i = least_calls + random_below(random, 5) / 2; i > 0; i--) {
    text_format(text, " * p%u(", random_below(random, 3));
    for (uint32_t a = 0; a < 3; a++)
      text_format(text, a < 2 ? "%s," : "%s)", NAME);
    if (random_below(random, 8) == 0)
      text_format(text, " without(%s)", NAME);
  }
  for (uint32_t i = random_below(random, 4); i > 0; i--) {
    text_format(text, " & (%s", NAME);
    text_add(text, random_below(random, 2) ? "=" : "!=");
    text_add(text, NAME);
    if (random_below(random, 6) == 0)
      text_format(text, " | %s=nil", NAME);
    text_add(text, ")");
  }
#undef NAME
}

// Both answers are checked, by the kernel or the model checker, so the procedure must only answer.
static void random_problems_are_decided(void **state) {
  (void)state;
  static const char *const names[] = {"a", "b", "c", "u", "v"};
  uint32_t answers[CONSISTENCY_GAVE_UP + 1] = {0};
  for (uint64_t seed = 0; seed < 1500; seed++) {
    Random random = {seed};
    Harness h = harness_new(NODE);
    Text text = {.arena = h.arena}, heap = {.arena = h.arena};
    for (uint32_t p = 0; p < 3; p++) {
      text_format(&text, "pred p%u(a,b,c) := ", p);
      for (uint32_t c = 2 + random_below(&random, 2); c > 0; c--) {
        text_add(&text, "(exists u,v. ");
        add_random_heap(&text, &random, names, 5, 0);
        text_add(&text, c > 1 ? ") \\/ " : ");\n");
      }
    }
    add_random_heap(&heap, &random, names, 5, 1);
    fixture_define(h.fixture, text_string(&text));
    const Query query = query_of(&h, text_string(&heap));
    const ConsistencyState answer = query.left_count ? decide(&h, &query).state : CONSISTENCY_NONE;
    if (answer == CONSISTENCY_GAVE_UP)
      fail_msg("no answer for\n%schecksat %s;", text_string(&text), text_string(&heap));
    answers[answer]++;
    harness_free(&h);
  }
  assert_true(answers[CONSISTENCY_NONE] > 200 && answers[CONSISTENCY_REFUTED] > 200);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(heaps_without_calls),
      cmocka_unit_test(lists),
      cmocka_unit_test(disjunctions_and_without),
      cmocka_unit_test(recursion_that_allocates_nothing_or_never_ends),
      cmocka_unit_test(arithmetic_is_left_out_soundly),
      cmocka_unit_test(a_right_side_is_respected),
      cmocka_unit_test(integer_addresses),
      cmocka_unit_test(counters_need_exponentially_many_unfoldings),
      cmocka_unit_test(a_model_too_large_to_hold_is_not_begun),
      cmocka_unit_test(independent_calls_do_not_multiply),
      cmocka_unit_test(random_problems_are_decided),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
