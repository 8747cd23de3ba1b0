// Collections and integer addresses through the accessors of linnet.h.
#include "linnet.h"
#include "support/fixture.h"

static void elements_and_addresses(void **state) {
  (void)state;
  linnet_session *session = linnet_open();
  assert_int_equal(
      linnet_run(
          session,
          "data slot { int v; }; data node { node next; };"
          "checkentail x->node{nil} * a->slot{4} * a+1->slot{n} & F={x,nil} & vs=[9,n] & n=10"
          " & (e: slot)=nil |- emp;"),
      LINNET_OK);
  size_t places[2] = {0};
  for (size_t i = 0; linnet_variable_at(session, i); i++)
    if (linnet_variable_at(session, i)->kind >= LINNET_VALUE_SET)
      places[linnet_variable_at(session, i)->kind == LINNET_VALUE_SEQUENCE] = i;
  const linnet_binding *set = linnet_variable_at(session, places[0]);
  assert_string_equal(set->text, "{nil, a1}");
  assert_int_equal(set->integer, 2);
  assert_int_equal(linnet_element_at(session, places[0], 0)->kind, LINNET_VALUE_NIL);
  assert_int_equal(linnet_element_at(session, places[0], 1)->cell,
                   linnet_variable_named(session, "x")->cell);
  assert_int_equal(linnet_element_at(session, places[1], 1)->integer, 10);
  assert_null(linnet_element_at(session, places[1], 2));
  assert_null(linnet_element_at(session, 0, 0));
  assert_null(linnet_element_at(session, 99, 0));

  const linnet_binding *address = linnet_variable_named(session, "a");
  assert_int_equal(address->kind, LINNET_VALUE_INTEGER);
  assert_string_equal(linnet_cell_at(session, address->cell)->address, address->text);
  assert_int_equal(address->integer, 10);
  assert_int_equal(linnet_variable_named(session, "n")->cell, LINNET_NO_INDEX);
  assert_int_equal(linnet_variable_named(session, "e")->kind, LINNET_VALUE_NIL);
  linnet_close(session);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(elements_and_addresses)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
