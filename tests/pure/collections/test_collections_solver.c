// Implications about sets, bags and sequences, put to the native procedures and to Z3 alone.
#include "logic/property.h"
#include "pure/native/eliminate.h"
#include "pure/solver.h"
#include "support/fixture.h"

typedef struct Example {
  const char *facts, *goal;
  bool follows;
} Example;

static void expect_all(Fixture *fixture, const Example *examples) {
  Oracle *oracles[] = {oracle_new(fixture->arena, ORACLE_NEVER),
                       oracle_new(fixture->arena, ORACLE_ALONE)};
  uint32_t wrong = 0;
  for (const Example *example = examples; example->facts; example++) {
    const Pure *read[2];
    fixture_pures(fixture, (const char *[]){example->facts, example->goal}, 2, read);
    // Facts that come one by one are reduced in another order than those that come together.
    for (int way = 0; way < 3; way++) {
      Solver *solver = solver_new(fixture->arena, oracles[way == 2]);
      for (uint32_t i = 0; way == 1 && i < pure_conjunct_count(read[0]); i++)
        solver_assume(solver, pure_conjunct(read[0], i));
      if (way != 1)
        solver_assume(solver, read[0]);
      if (solver_proves(solver, read[1]) != example->follows) {
        print_error("way %d: %s |- %s\n", way, example->facts, example->goal);
        wrong++;
      }
    }
  }
  oracle_close(oracles[1]);
  assert_int_equal(wrong, 0);
}

static void definitions(void **state) {
  expect_all(*state, (Example[]){
                         {"as=[1]+bs & bs=[2]+cs & cs=[]", "as=[1,2]", true},
                         {"cs=[3] & bs=[2]+cs & as=[1]+bs", "rev(as)=[3,2,1]", true},
                         {"size(as)=n & as=[v+0]+bs & bs=[w]+cs", "size(cs)=n-2", true},
                         {"sorted(as) & as=[v]+bs & w in bs", "v<=w & sorted(bs)", true},
                         {"rev(as)=bs+[1]", "as=[1]+rev(bs)", true},
                         {"as=[1]+bs & bs=[2]+as", "false", true},
                         {"as=[v+0]+bs & as=[w]+cs", "v=w & bs=cs", true},
                         {"S=S+{1}", "1 in S", true},
                         {"as=[1]+bs", "as=bs+[1]", false},
                         {0},
                     });
}

static void sets(void **state) {
  expect_all(*state, (Example[]){
                         {"S=A+{v+0}+B & v notin A & v notin B", "S-{v}=A+B", true},
                         {"S=A+{v+0}+B & v notin A", "S-{v}=A+B", false},
                         {"A<=B & B<=C+{1} & 1 notin A", "A<=C", true},
                         {"A<B & B<={1,2} & 1 in A", "A={1}", true},
                         {"disjoint(A,B) & x in A & y in B & A<={nil}+C", "x!=y", true},
                         {"A+B={} & 1 notin A", "B={}", true},
                         {"A-B={1}-{1}", "A<=B", true},
                         {"x in A & y notin A & A<=B+{0}", "x!=y", true},
                         {"x in A & y in A & A<=B+{0}", "x=y", false},
                         {"A+{1}=B+{1}", "A=B", false},
                         {0},
                     });
}

static void bags(void **state) {
  expect_all(*state, (Example[]){
                         {"A+bag{v+0}=B+bag{w} & v!=w", "v in B & w in A", true},
                         {"A+bag{v+0}=B+bag{w} & v=w", "A=B", true},
                         {"v in A & A<=B+bag{0}", "A=bag{v}+(A-bag{v})", true},
                         {"A<=B+bag{0}", "A=bag{v}+(A-bag{v})", false},
                         {"distinct(A) & A<=B+bag{1}", "v notin A-bag{v}", true},
                         {"bag(as)=bag(bs)+bag{1} & sorted(as+bs)", "size(as)=size(bs)+1", true},
                         {"bag(as)=bag(bs) & sorted(as) & sorted(bs+[1])", "set(as)=set(bs)", true},
                         {"set(A)=set(B) & A<=B+bag{1}", "A=B", false},
                         {"bag{a+0,b}=bag{c,d} & a<b & c<d", "a=c & b=d", true},
                         {0},
                     });
}

static void quantifiers(void **state) {
  expect_all(
      *state,
      (Example[]){
          {"(forall k in A+{0}. k<m) & m<n", "(forall k in A. k<n)", true},
          {"(forall k in A+{0}. k<m) & m<n", "(forall k in A. k<m-1)", false},
          {"(forall k in A. lo<=k & k<hi) & A!={}", "lo<hi", true},
          {"(forall a in A+{0}. a<p) & (forall b in B+{p}. p<=b)",
           "(forall a in A. (forall b in B. a<b))", true},
          {"(forall a in A. (forall b in B. (v<a => a<b))) & x in A & y in B & v<x & A+B<={1}+C",
           "v+2<=y", true},
          {"(forall a in A. (exists b in B. a<b)) & (forall b in B. b<9) & A+B<={1}+C",
           "(forall a in A. a<8)", true},
          {"(forall k. k in A => k>0) & A<={1}+B", "0 notin A", true},
          {"A={1}+B", "(exists k. k in A & k<2)", true},
          {"(x=nil & A={} | x!=nil & (forall k in A. k>3)) & v in A", "v>3", true},
          {0},
      });
}

static void sizes(void **state) {
  expect_all(
      *state,
      (Example[]){
          {"size(as)=1000000 & as=[1]+bs", "size(bs)=999999 & bs!=[]", true},
          {"v notin S & T=S+{v+0}", "size(T)=size(S)+1", true},
          {"T=S+{v+0}", "size(T)=size(S)+1", false},
          {"v in S & S<=T+{1}", "size(S-{v})=size(S)-1", true},
          {"disjoint(A,B) & S=A+B+{1}-{1} & 1 notin A+B", "size(S)=size(A)+size(B)", true},
          {"(forall a in L. a<k) & (forall b in R. k<b)", "size(L+{k}+R)=size(L)+size(R)+1", true},
          {"S=A+B+{1}", "size(S)>=size(A)+size(B)", false},
          {"A<B & B<=C+{1}", "size(A)<size(B)", true},
          {"a in S & b in S & c in S & a<b & b<c & S<=T+{1}", "size(S)>=3", true},
          {"size(S)=1 & a in S & a>0", "S={a}", true},
          {"size(S)=1000 & (forall k in S. k>=1) & S<=T+{1}", "(exists k in S. k>=1000)", true},
          {"size(S)=1000 & (forall k in S. k>=1) & S<=T+{1}", "(exists k in S. k>1000)", false},
          {"distinct(as) & sorted(as)", "size(set(as))=size(as)", true},
          {"sorted(as)", "size(set(as))=size(as)", false},
          {0},
      });
}

static void sequences(void **state) {
  expect_all(*state, (Example[]){
                         {"as+bs=cs+ds & size(as)=size(cs) & sorted(as)", "as=cs & bs=ds", true},
                         {"as+bs=cs+ds & sorted(as)", "as=cs", false},
                         {"as+bs+[1]+cs=ds+[v]+es+fs & size(as)=size(ds) & size(cs)=size(fs)",
                          "bs+[1]=[v]+es", true},
                         {"as+[1]+bs=cs+ds & size(as)<size(cs)", "1 in cs & bag(as)<bag(cs)", true},
                         {"as+[1]+bs=cs+ds & size(as)<=size(cs)", "1 in cs", false},
                         {"sorted(a) & sorted(b) & bag(a)=bag(b)", "a=b", true},
                         {"as+bs=cs+ds & size(as)=size(cs) & sorted(as)", "sorted(cs)", true},
                         {"as+bs=cs+ds & size(bs)=size(ds) & sorted(as)", "bag(as)=bag(cs)", true},
                         {"as+[v+0]=[w]+bs & size(as)=0", "v=w & bs=[]", true},
                         {"as+[v+0]=[w]+bs & as!=[]", "w in as & v in bs", true},
                         {"size(as)<=1 & sorted(as)", "rev(as)=as", true},
                         {"size(as)<=2 & sorted(as)", "rev(as)=as", false},
                         {"size(as)<=0 & sorted(bs)", "as+bs=bs+as", true},
                         {"size(as)<=1 & as!=[0]", "sorted(as) & distinct(as)", true},
                         {"(forall k in as. k=p) & as!=[0]", "sorted(as)", true},
                         {"sorted(as+[v]) & sorted([v]+bs)", "sorted(as+bs)", true},
                         {"sorted(as) & sorted(bs)", "sorted(as+bs)", false},
                         {"sorted(as)", "sorted(rev(as))", false},
                         {"(x=nil & as=bs | x!=nil & as=[0]+bs) & sorted(as)", "sorted(bs)", true},
                         {0},
                     });
}

static void indices(void **state) {
  expect_all(
      *state,
      (Example[]){
          {"as=[5,6]+bs & i=1", "as[i]=6", true},
          {"sorted(as) & 0<=i & i<=j & j<size(as)", "as[i]<=as[j]", true},
          {"sorted(as) & 0<=i & i<=j", "as[i]<=as[j]", false},
          {"as=bs+[v+0]+cs & i=size(bs)", "as[i]=v & rev(as)[size(cs)]=v", true},
          {"(forall k in as. k>0) & 0<=i & i<size(as)", "as[i]>0", true},
          {"(forall i. 0<=i & i<size(as) => as[i]>0)", "(forall k in as. k>0)", true},
          {"(forall i. 1<=i & i<size(as) => as[i]>0)", "(forall k in as. k>0)", false},
          {"(forall i. 0<=i & i<n => as[i]<=m) & as[n]<=m", "(forall i. 0<=i & i<=n => as[i]<=m)",
           true},
          {"(forall i. 0<=i & i<size(as) => as[i]!=v+0) & as=[w]+bs",
           "w!=v & (forall i. 0<=i & i<size(bs) => bs[i]!=v)", true},
          {"(forall i,j. 0<=i & i<j & j<size(as) => as[i]<=as[j])", "sorted(as)", true},
          {"size(as)=size(bs) & (forall i. 0<=i & i<size(as) => as[i]+0=bs[i])", "as=bs", true},
          {"v+0 in as & sorted(as)", "(exists i. 0<=i & i<size(as) & as[i]=v)", true},
          {0},
      });
}

static void witnesses(void **state) {
  expect_all(
      *state,
      (Example[]){
          {"as=[1]+bs", "(exists cs. cs=as+[2] & size(cs)>=2)", true},
          {"sorted(as) & size(as)>=1", "(exists h,t. as=[h]+t)", true},
          {"sorted(as)", "(exists h,t. as=[h]+t)", false},
          {"sorted(as) & 0<=i & i<size(as)", "(exists p,v,q. as=p+[v]+q & size(p)=i)", true},
          {"sorted(as) & 0<=i & i<=size(as)", "(exists p,v,q. as=p+[v]+q & size(p)=i)", false},
          {"sorted(as) & size(as)>=2",
           "(exists p,q. as=p+q & size(p)<=size(q) & size(q)<=size(p)+1 & p!=[])", true},
          {"sorted(as) & v in as", "(exists p,q. as=p+[v]+q & v notin p)", true},
          {"sorted(as) & v in as", "(exists p,q. as=p+[v]+q & v notin q)", true},
          {"sorted(as) & v in as", "(exists p,q. as=p+[v]+q & v notin p+q)", false},
          {"sorted(as) & as!=[]", "(exists h,t. as=[h]+t & sorted(t) & (forall k in t. h<=k))",
           true},
          {"S!={} & S<={1}+U", "(exists v,T. S=T+{v} & v notin T & size(T)=size(S)-1)", true},
          {"v in B & B<=bag{1}+U", "(exists C. B=bag{v}+C)", true},
          {"B<=bag{1}+U", "(exists C. B=bag{v}+C)", false},
          {"n>=0", "(exists as. size(as)=n & as!=[1]+as)", true},
          {0},
      });
}

// Only equations that define variables leave the answer exact.
static void satisfiable_only_when_exact(void **state) {
  Fixture *fixture = *state;
  const Pure *read[3];
  fixture_pures(fixture, (const char *[]){"as=[n]+bs & n>0", "sorted(as) & n in bs", "n=5"}, 3,
                read);
  Solver *solver = solver_new(fixture->arena, oracle_new(fixture->arena, ORACLE_NEVER));
  solver_assume(solver, read[0]);
  assert_int_equal(solver_check(solver, read[2]), SATISFIABLE);
  assert_int_equal(solver_check(solver, read[1]), UNDECIDED);
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, read[1]);
  assert_int_equal(solver_check(solver, read[2]), UNDECIDED);
  solver_undo(solver, mark);
  assert_int_equal(solver_check(solver, NULL), SATISFIABLE);
}

static void a_definition_is_undone(void **state) {
  Fixture *fixture = *state;
  const Pure *read[3];
  fixture_pures(fixture, (const char *[]){"sorted(as)", "as=[v]+bs", "sorted(bs)"}, 3, read);
  Solver *solver = solver_new(fixture->arena, oracle_new(fixture->arena, ORACLE_NEVER));
  solver_assume(solver, read[0]);
  for (int round = 0; round < 2; round++) {
    const SolverMark mark = solver_mark(solver);
    solver_assume(solver, read[1]);
    assert_true(solver_proves(solver, read[2]));
    solver_undo(solver, mark);
    assert_false(solver_proves(solver, read[1]));
    assert_false(solver_proves(solver, read[2]));
    assert_true(solver_proves(solver, read[0]));
  }
}

static void sets_of_locations_meet_regions(void **state) {
  Fixture *fixture = *state;
  Arena *arena = fixture->arena;
  const Term k = term_var(var_make(1, SORT_LOC)), x = term_var(var_make(2, SORT_LOC));
  const Term a = term_var(var_make(3, SORT_LOC_SET)), b = term_var(var_make(4, SORT_LOC_SET));
  for (int alone = 0; alone < 2; alone++) {
    Oracle *oracle = oracle_new(arena, alone ? ORACLE_ALONE : ORACLE_NEVER);
    Solver *solver = solver_new(arena, oracle);
    const Pure *first = pure_every(arena, term_as_var(k), a, pure_inside(arena, 0, k));
    solver_assume(solver, first);
    solver_assume(solver, pure_every(arena, term_as_var(k), b, pure_inside(arena, 1, k)));
    solver_assume(solver, pure_inside(arena, 2, x));
    const Pure *apart = pure_property(arena, PROPERTY_DISJOINT, a, b);
    assert_true(solver_proves(solver, apart));
    assert_true(solver_proves(solver, pure_not(arena, pure_member(arena, x, a))));
    const Pure *either = pure_or(arena, pure_inside(arena, 0, k), pure_inside(arena, 1, k));
    assert_true(solver_proves(
        solver, pure_every(arena, term_as_var(k), collection_add(arena, a, b), either)));
    solver_release(solver, 0);
    assert_false(solver_proves(solver, apart));
    assert_false(solver_proves(solver, first));
    assert_true(solver_proves(solver, pure_not(arena, pure_member(arena, term_var(VAR_NIL), a))));
    oracle_close(oracle);
  }
}

static void projection(void **state) {
  static const char *const pairs[][2] = {
      {"(exists T. S=T+{k+0})", "k in S"},
      {"(exists T,k. B=bag{k+0}+T)", "B!=bag{}"},
      {"(exists v,ws. vs=ws+[v+0])", "size(vs)>=1"},
      {"(exists p,q. vs=p+[v+0]+q)", "v in vs"},
      {"(exists ws. ws=[1]+us & vs=ws+ws)", "vs=[1]+us+[1]+us"},
      {"(exists ws. vs=ws+[1]+ws)", NULL},
      {"(exists T. S=T+{1} & 1 notin T)", NULL},
  };
  Fixture *fixture = *state;
  for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
    const Pure *read[2];
    fixture_pures(fixture, pairs[i], pairs[i][1] ? 2 : 1, read);
    const Pure *result = pure_eliminate(fixture->arena, read[0]);
    if (pairs[i][1] ? !pure_equal(result, read[1]) : !pure_has_quantifier(result))
      fail_msg("%s", pairs[i][0]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(definitions),
      FIXTURE_TEST(sets),
      FIXTURE_TEST(bags),
      FIXTURE_TEST(quantifiers),
      FIXTURE_TEST(sizes),
      FIXTURE_TEST(sequences),
      FIXTURE_TEST(indices),
      FIXTURE_TEST(witnesses),
      FIXTURE_TEST(projection),
      FIXTURE_TEST(satisfiable_only_when_exact),
      FIXTURE_TEST(a_definition_is_undone),
      FIXTURE_TEST(sets_of_locations_meet_regions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
