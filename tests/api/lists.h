// What the tests of linnet.h share.
#ifndef LINNET_TESTS_API_LISTS_H
#define LINNET_TESTS_API_LISTS_H

#include "linnet.h"
#include "support/fixture.h"

#include <stdio.h>

#define LISTS                                                                                      \
  "data node { node next; };\n"                                                                    \
  "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * ls(u,y,n-1));\n"
#define VALID "checkentail x->node{y} * ls(y,nil,n) |- ls(x,nil,n+1);"
#define INVALID "checkentail ls(x,nil,n) & n=2 |- x->node{nil};"
#define NEEDS_LEMMA "checkentail ls(x,y,1000) |- (exists u. ls(x,u,999) * u->node{y});"
#define FRAME "inferframe ls(x,nil,n) & n>=1 |- (exists last. last->node{nil});"

static inline linnet_session *open_with_lists(void) {
  linnet_session *session = linnet_open();
  assert_int_equal(linnet_run(session, LISTS), LINNET_OK);
  return session;
}

// The verdict's word, or the error's message.
static inline const char *outcome_of(linnet_session *session, linnet_status status) {
  return status == LINNET_OK ? linnet_last_answer(session)->word : linnet_error(session)->message;
}

static inline const char *run(linnet_session *session, const char *text) {
  return outcome_of(session, linnet_run(session, text));
}

// Thirty pigeons in twenty-nine holes: unsatisfiable, and far too much for any case analysis.
static inline linnet_expr pigeons(linnet_session *session) {
  linnet_expr all = linnet_bool(session, true);
  for (int i = 0; i < 30; i++)
    for (int j = 0; j <= i; j++) {
      char text[40];
      snprintf(text, sizeof text, j < i ? "p%d!=p%d" : "0<p%d & p%d<30", i, j);
      all = linnet_binary(session, all, LINNET_AND, linnet_formula(session, text));
    }
  return all;
}

#endif
