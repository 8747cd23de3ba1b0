// Checking a certificate through the library.
#include "api/lists.h"

#include <stdlib.h>

static void a_certificate_proves_its_own_query_and_no_other(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_string_equal(run(s, NEEDS_LEMMA), "valid");
  char *certificate = strdup(linnet_certificate(s));
  assert_int_equal(linnet_check_certificate(s, NULL, certificate), LINNET_OK);
  assert_int_equal(linnet_check_certificate(s, LISTS NEEDS_LEMMA, certificate), LINNET_OK);
  assert_string_equal(linnet_last_answer(s)->word, "valid");

  assert_int_equal(linnet_check_certificate(s, LISTS VALID, certificate), LINNET_REJECTED);
  assert_int_equal(linnet_check_certificate(s, NEEDS_LEMMA, certificate), LINNET_BAD_INPUT);
  assert_string_equal(run(s, INVALID), "invalid");
  assert_int_equal(linnet_check_certificate(s, NULL, certificate), LINNET_REJECTED);

  certificate[strlen(certificate) / 2] = '\0';
  assert_int_equal(linnet_check_certificate(s, LISTS NEEDS_LEMMA, certificate), LINNET_REJECTED);
  assert_true(linnet_error(s)->line > 1);
  free(certificate);
  linnet_close(s);
}

static void nothing_is_accepted_unchecked(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_int_equal(linnet_check_certificate(s, NULL, ""), LINNET_MISUSE);
  assert_string_equal(run(s, FRAME), "valid");
  assert_int_equal(linnet_check_certificate(s, NULL, ""), LINNET_REJECTED);
  const char *certificate = linnet_certificate(s);
  linnet_cancel(s);
  assert_int_equal(linnet_check_certificate(s, NULL, certificate), LINNET_CANCELLED);
  linnet_set_timeout(s, 1e-9);
  assert_int_equal(linnet_check_certificate(s, NULL, certificate), LINNET_NOT_CHECKED);
  linnet_set_timeout(s, 0);
  linnet_cancel(s);
  linnet_withdraw_cancel(s);
  assert_int_equal(linnet_check_certificate(s, NULL, certificate), LINNET_OK);
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_certificate_proves_its_own_query_and_no_other),
      cmocka_unit_test(nothing_is_accepted_unchecked),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
