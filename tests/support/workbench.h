// What the tests of models share: definitions, and models written as formulas.
#ifndef LINNET_TESTS_MODEL_WORKBENCH_H
#define LINNET_TESTS_MODEL_WORKBENCH_H

#include "finder/finder.h"
#include "support/fixture.h"

#define STRUCTURES                                                                                 \
  "data node { node next; }; data dnode { dnode next; dnode prev; };"                              \
  "data fork { fork left; fork right; }; data item { item next; int val; };"                       \
  "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));"                                      \
  "pred acyclic(x,y) := x=y \\/ (exists u. x->node{u} * acyclic(u,y) & x!=y);"                     \
  "pred rev(x,y) := x=y \\/ (exists u. rev(x,u) * u->node{y});"                                    \
  "pred lsn(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * lsn(u,y,n-1));"                        \
  "pred revn(x,y,n) := x=y & n=0 \\/ (exists u. revn(x,u,n-1) * u->node{y});"                      \
  "pred guarded(x,y,n) := x=y & n=0"                                                               \
  "  \\/ (exists u,k. x->node{u} * guarded(u,y,k) & k=n-1 & k>=0 & x!=y);"                         \
  "pred by5(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * by5(u,y,n-5));"                        \
  "pred pairs(x,y,n) := x=y & n=0 \\/ (exists u,v. x->node{u} * u->node{v} * pairs(v,y,n-2));"     \
  "pred dll(h,p,t,n,k) := h=n & p=t & k=0 \\/ (exists u. h->dnode{u,p} * dll(u,h,t,n,k-1));"       \
  "pred dllrev(h,p,t,n,k) := h=n & p=t & k=0"                                                      \
  "  \\/ (exists u. t->dnode{n,u} * dllrev(h,p,u,t,k-1));"                                         \
  "pred tree(x,s) := x=nil & s=0"                                                                  \
  "  \\/ (exists l,r,a,b. x->fork{l,r} * tree(l,a) * tree(r,b) & s=a+b+1);"                        \
  "pred balanced(x,s) := x=nil & s=0 \\/ (exists l,r,a,b. x->fork{l,r} * balanced(l,a)"            \
  "  * balanced(r,b) & s=a+b+1 & a<=b+1 & b<=a+1);"                                                \
  "pred sorted(x,lo,n) := x=nil & n=0 \\/ (exists u,v. x->item{u,v} * sorted(u,v,n-1) & lo<v);"    \
  "pred sum(x,n,s) := x=nil & n=0 & s=0 \\/ (exists u,v. x->item{u,v} * sum(u,n-1,s-v) & v>=1);"   \
  "pred short(x,y) := exists n. lsn(x,y,n) & n<=40;"                                               \
  "pred idle(x) := x=nil \\/ idle(x) \\/ (exists u. x->node{u} * idle(u));"                        \
  "pred path(x,y) := x=y \\/ x->node{y} \\/ (exists u. path(x,u) * path(u,y));"                    \
  "pred swaps(x,y) := x->node{y} \\/ (exists u. swaps(y,x) without(u) & (u!=x | u!=y));"           \
  "pred even(n) := n=0 \\/ even(n-2);"                                                             \
  "pred anyeven(n) := n=0 \\/ anyeven(n-2) \\/ anyeven(n+2);"                                      \
  "pred square(n,k) := n=0 & k=0 \\/ square(n-2*k+1,k-1) \\/ square(n+2*k+1,k+1);"                 \
  "pred endless(x) := exists u. x->node{u} * endless(u);"

// These go after STRUCTURES.
#define CONTENTS                                                                                   \
  "pred values(x,y,vs) := x=y & vs=[] \\/ (exists u,v,ws. x->item{u,v} * values(u,y,ws) & "        \
  "vs=[v]+ws);"                                                                                    \
  "pred members(x,S) := x=nil & S={} \\/ (exists u,v,T. x->item{u,v} * members(u,T) & S={v}+T);"   \
  "pred unique(x,S) := x=nil & S={} \\/ (exists u,v. x->item{u,v} * unique(u,S-{v}) & v in S);"    \
  "pred cells(x,y,F) := x=y & F={} \\/ (exists u,G. x->item{u,_} * cells(u,y,G) & F={x}+G);"

#define ARRAYS                                                                                     \
  "data word { int bits; }; data view { word start; int length; bool open; };"                     \
  "pred block(a,n) := n=0 \\/ a->word{_} * block(a+1,n-1);"                                        \
  "pred holds(a,vs) := vs=[] \\/ (exists v,ws. a->word{v} * holds(a+1,ws) & vs=[v]+ws);"           \
  "pred evens(a,n) := n=0 \\/ a->word{_} * evens(a+2,n-1);"

#define AMPLE ((uint64_t)50000000)

typedef struct Bench {
  Fixture *fixture;
  Arena *arena;
  Oracle *oracle;
  Finder *finder;
  Query query; // the last that was read
} Bench;

static inline Bench bench_new(const char *definitions) {
  Bench bench = {.fixture = fixture_new(definitions)};
  bench.arena = bench.fixture->arena;
  bench.oracle = oracle_new(&bench.fixture->root, ORACLE_LAST_RESORT);
  bench.finder = finder_new(&bench.fixture->root, &bench.fixture->definitions, bench.oracle);
  return bench;
}

static inline void bench_free(Bench *bench) {
  oracle_close(bench->oracle);
  fixture_free(bench->fixture);
}

// A shrunk counter-model of the last query, or NULL.
static inline const Model *bench_search(Bench *bench, uint64_t effort) {
  const Refutation *refutation = finder_refute(
      bench->finder, bench->arena, &(FinderTask){&bench->query, effort, .shrink = true});
  return refutation ? refutation_model(refutation) : NULL;
}

static inline const Model *bench_refute(Bench *bench, const char *entailment, uint64_t effort) {
  bench->query = fixture_query(bench->fixture, entailment);
  return bench_search(bench, effort);
}

// A counter-model that must be found, with that many cells.
static inline const Model *bench_expect(Bench *bench, const char *entailment, uint64_t effort,
                                        uint32_t cells) {
  const Model *model = bench_refute(bench, entailment, effort);
  if (!model || model->cell_count != cells)
    fail_msg("%s: %d cells", entailment, model ? (int)model->cell_count : -1);
  return model;
}

// Evaluates the right side on the plainest model of the left, whose cells should be spelt out or
// counted: `x->node{y} * y->node{nil} |- ls(x,nil)`.
static inline Truth bench_evaluate(Bench *bench, const char *entailment, uint64_t effort) {
  const Query query = fixture_query(bench->fixture, entailment);
  bench->query = query;
  bench->query.right_count = 0;
  const Model *model = bench_search(bench, AMPLE);
  assert_non_null(model);
  return model_satisfies(bench->arena, bench->oracle, &bench->fixture->definitions, model,
                         query.right, query.right_count, &query.scope, effort);
}

static inline int64_t bench_value(const Bench *bench, const Model *model, const char *name) {
  return num_small(model->stack[var_index(fixture_var(&bench->query.scope, name))]);
}

#endif
