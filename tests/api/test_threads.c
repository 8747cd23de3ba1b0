// Sessions on different threads, and cancellation. `make test` runs this under ThreadSanitizer too.
#include "api/lists.h"

#include <pthread.h>
#include <time.h>

enum { THREADS = 4, ROUNDS = 5 };

// Quantifiers that the native procedures leave to Z3.
#define NEEDS_Z3 "checkentail n>=8 |- (forall m. m<n | (exists a,b. a>=0 & b>=0 & 3*a+5*b=m));"

// cmocka's assertions are for the main thread only.
static void *prove_some(void *context) {
  static const char *const cases[][2] = {
      {VALID, "valid"}, {INVALID, "invalid"}, {NEEDS_LEMMA, "valid"}, {NEEDS_Z3, "valid"}};
  int *right = context;
  linnet_session *s = linnet_open();
  linnet_run(s, LISTS);
  for (int round = 0; round < ROUNDS; round++)
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
      *right += strcmp(run(s, cases[i][0]), cases[i][1]) == 0;
  linnet_close(s);
  return NULL;
}

static void sessions_are_independent(void **state) {
  (void)state;
  pthread_t threads[THREADS];
  int right[THREADS] = {0};
  for (int i = 0; i < THREADS; i++)
    assert_int_equal(pthread_create(&threads[i], NULL, prove_some, &right[i]), 0);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  for (int i = 0; i < THREADS; i++)
    assert_int_equal(right[i], 4 * ROUNDS);
}

static void *cancel_soon(void *session) {
  nanosleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
  linnet_cancel(session);
  return NULL;
}

static void another_thread_can_cancel(void **state) {
  (void)state;
  linnet_session *s = open_with_lists(), *bystander = open_with_lists();
  const linnet_expr hard = pigeons(s);
  pthread_t thread;
  assert_int_equal(pthread_create(&thread, NULL, cancel_soon, s), 0);
  const linnet_status status = linnet_check_sat(s, hard);
  pthread_join(thread, NULL);
  assert_string_equal(outcome_of(s, status), "unknown");
  assert_string_equal(linnet_last_answer(s)->reason, "interrupted");
  assert_string_equal(run(bystander, VALID), "valid");
  assert_string_equal(run(s, NEEDS_Z3), "valid");
  linnet_close(bystander);
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(sessions_are_independent),
      cmocka_unit_test(another_thread_can_cancel),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
