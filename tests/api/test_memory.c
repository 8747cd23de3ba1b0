// A session's memory stays flat, and it survives a failure of any allocation.
#include "api/lists.h"
#include "api/session.h"

static void ask_variously(linnet_session *s, int n) {
  char text[160];
  switch (n % 4) {
  case 0:
    snprintf(text, sizeof text, "checkentail x%d->node{u} * ls(u,y,%d) |- ls(x%d,y,%d);", n, n, n,
             n + 1);
    assert_string_equal(run(s, text), "valid");
    break;
  case 1:
    snprintf(text, sizeof text, "checkentail x->node{y} & n=%d |- ls(x,y,n+1);", n);
    assert_string_equal(run(s, text), "invalid");
    assert_non_null(linnet_variable_at(s, 0));
    break;
  case 2:
    snprintf(text, sizeof text, "checkentail ls(x,y,%d) |- (exists u. ls(x,u,%d) * u->node{y});",
             n + 100, n + 99);
    assert_string_equal(run(s, text), "valid");
    break;
  default: {
    const linnet_expr x = linnet_var(s, "x");
    const linnet_expr list = linnet_call(s, "ls", 3, (linnet_expr[]){x, x, linnet_int(s, -n)});
    assert_string_equal(outcome_of(s, linnet_check_sat(s, list)), "unsat");
    linnet_release_from(s, x);
  }
  }
}

// `make bench` goes on to 100,000 queries. Here a leak of a few bytes for each shows already.
static void many_queries_hold_memory_flat(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  size_t early = 0;
  for (int n = 0; n < 6000; n++) {
    ask_variously(s, n);
    if (n == 399)
      early = s->budget.memory_used;
  }
  assert_in_range(s->budget.memory_used, 0, early + 16384);
  linnet_close(s);
}

static void push_and_pop_hold_memory_flat(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  assert_int_equal(linnet_run(s, "(declare-sort L 0)(declare-heap (L L))"), LINNET_OK);
  size_t early = 0;
  for (int n = 0; n < 2000; n++) {
    assert_string_equal(run(s, "(push 1)(declare-const x L)"
                               "(define-fun-rec p ((a L)) Bool (sep (pto a a) (p a)))"
                               "(assert (p x))(check-sat)"),
                        "unsat");
    assert_int_equal(linnet_run(s, "(pop 1)"), LINNET_OK);
    if (n == 99)
      early = s->budget.memory_used;
  }
  assert_in_range(s->budget.memory_used, 0, early + 16384);
  linnet_close(s);
}

// Asks, and reads all the evidence. Any part may fail for lack of memory, but none may be wrong.
static void ask_and_read(linnet_session *s, const char *query, linnet_verdict expected) {
  const linnet_status status = linnet_run(s, query);
  if (status != LINNET_OK) {
    assert_int_equal(status, LINNET_OUT_OF_MEMORY);
    return;
  }
  const linnet_answer *answer = linnet_last_answer(s);
  if (answer->verdict == LINNET_UNKNOWN) {
    assert_string_equal(answer->reason, "memory");
    return;
  }
  assert_int_equal(answer->verdict, expected);
  const bool is_read =
      linnet_query_text(s) && linnet_statistic_at(s, 0) &&
      (expected == LINNET_VALID ? linnet_step_at(s, 0, 0) && linnet_certificate(s) &&
                                      (answer->kind != LINNET_QUERY_FRAME || linnet_frame(s))
                                : linnet_cell_at(s, 0) && linnet_model_text(s, LINNET_MODEL_DOT));
  assert_true(is_read || linnet_error(s)->status == LINNET_OUT_OF_MEMORY);
}

static void any_allocation_may_fail(void **state) {
  (void)state;
  static const struct {
    const char *query;
    linnet_verdict verdict;
  } cases[] = {{NEEDS_LEMMA, LINNET_VALID}, {INVALID, LINNET_INVALID}, {FRAME, LINNET_VALID}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    uint64_t n = 1;
    // Every one of the first allocations, and then ever fewer of them.
    for (bool has_failed = true; has_failed; n += 1 + n / 32) {
      linnet_session *s = open_with_lists();
      arena_drop_spares(&s->budget);
      s->budget.allocations_until_failure = n;
      ask_and_read(s, cases[i].query, cases[i].verdict);
      has_failed = s->budget.allocations_until_failure == 0;
      s->budget.allocations_until_failure = 0;
      assert_int_equal(linnet_run(s, cases[i].query), LINNET_OK);
      assert_int_equal(linnet_last_answer(s)->verdict, cases[i].verdict);
      linnet_close(s);
    }
    assert_true(n > 3);
  }
}

static void the_builder_survives_a_memory_limit(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const linnet_expr first = linnet_emp(s);
  linnet_set_memory_limit(s, s->budget.memory_used + 100000);
  for (linnet_expr chain = first; chain != LINNET_NO_EXPR;)
    chain = linnet_binary(s, chain, LINNET_STAR, first);
  assert_int_equal(linnet_error(s)->status, LINNET_OUT_OF_MEMORY);
  assert_int_equal(linnet_release_from(s, first), LINNET_OK);
  linnet_set_memory_limit(s, 0);
  assert_string_equal(run(s, VALID), "valid");
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(many_queries_hold_memory_flat),
      cmocka_unit_test(push_and_pop_hold_memory_flat),
      cmocka_unit_test(any_allocation_may_fail),
      cmocka_unit_test(the_builder_survives_a_memory_limit),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
