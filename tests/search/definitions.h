// The definitions that the tests of search share.
#ifndef LINNET_TESTS_SEARCH_DEFINITIONS_H
#define LINNET_TESTS_SEARCH_DEFINITIONS_H

#include "support/asker.h"

static inline int open_asker(void **state) {
  *state = asker_new("data node { node next; }; data pair { pair prev; pair next; };"
                     "data key { int value; key left; key right; };"
                     "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));"
                     "pred len(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * len(u,y,n-1));"
                     "pred fives(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * fives(u,y,n-5));"
                     "pred back(x,y,n) := x=y & n=0 \\/ (exists u. back(x,u,n-1) * u->node{y});"
                     "pred path(x,y) := x=y \\/ (exists u. x->node{u} * path(u,y) & x!=y);"
                     "pred idle(x) := x=nil \\/ idle(x) \\/ (exists u. x->node{u} * idle(u));"
                     "pred dll(h,p,t,n,k) := h->pair{p,n} & h=t & k=1"
                     "  \\/ (exists u. h->pair{p,u} * dll(u,h,t,n,k-1));"
                     "pred dllrev(h,p,t,n,k) := h->pair{p,n} & h=t & k=1"
                     "  \\/ (exists u. dllrev(h,p,u,t,k-1) * t->pair{u,n});"
                     "pred rises(x,y,lo,hi) := x=y & lo<=hi"
                     "  \\/ (exists k,u. x->key{k,nil,u} * rises(u,y,k,hi) & lo<=k);"
                     "pred spans(x,y,lo,hi) := x->key{lo,nil,y} & lo=hi"
                     "  \\/ (exists k,u. x->key{lo,nil,u} * spans(u,y,k,hi) & lo<=k);"
                     "pred bst(t,lo,hi) := t=nil & lo<=hi"
                     "  \\/ (exists k,l,r. t->key{k,l,r} * bst(l,lo,k) * bst(r,k,hi));");
  return 0;
}

static inline int close_asker(void **state) {
  asker_free(*state);
  return 0;
}

#define ASKER_TEST(test) cmocka_unit_test_setup_teardown(test, open_asker, close_asker)

static inline const Outcome *proves(void **state, const char *query) {
  return asker_expect(*state, PURPOSE_DECIDE, query, VERDICT_VALID);
}

static inline const Outcome *refutes(void **state, const char *query) {
  return asker_expect(*state, PURPOSE_DECIDE, query, VERDICT_INVALID);
}

#endif
