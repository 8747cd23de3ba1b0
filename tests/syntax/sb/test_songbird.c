// The `.sb` language: what it means, and what it refuses.
#include "support/fixture.h"

static const char prelude[] =
    "data node { node next; int val; }; data tree { tree left; tree right; }"
    "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u,_} * ls(u,y,n-1));";

static void statements(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checkentail ls(x,y,n) |- ls(x,y,n);", "ls(x,y,n) |- ls(x,y,n)"},
      {"checksat ls(x,null,2)", "ls(x,nil,2) |- false"},
      {"lemma data: emp |- true;; inferframe emp |- false;",
       "lemma data: emp |- emp\ninferframe emp |- false"},
      {"checksat /* ; */ emp; // checksat false;", "emp |- false"},
      {"abduce emp |- ls(abduce,y,1);", "abduce emp |- ls(abduce,y,1)"},
      {"checksat false;", "emp & false |- false"},
      {"checksat p(x); pred p(x) := x->t{x}; data t { t f }", "p(x) |- false"},
      {"data d { int data; d pred; } checksat lemma->d{pred:data};",
       "(exists k. lemma->d{k,data}) |- false"},
      {"data unit {} pred p() := emp; checksat x->unit{} * p();", "x->unit{} * p() |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void cells_and_binders(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat x->node{val:3,next:y};", "x->node{y,3} |- false"},
      {"checksat x->tree{_,_} * y->node{};",
       "(exists u,u1,u2,k. x->tree{u,u1} * y->node{u2,k}) |- false"},
      {"checksat ls(x,_,1) without(z,nil) * z->node{x,0} without(w);",
       "(exists u. ls(x,u,1) without(z,nil) * z->node{x,0} without(w)) |- false"},
      {"checkentail ls(x,u,2) |- exists u. ls(x,u,1);", "ls(x,u,2) |- (exists u1. ls(x,u1,1))"},
      {"checksat exists u,unused. ls(u,u,0) \\/ emp;", "(exists u. ls(u,u,0)) \\/ emp |- false"},
      {"checksat (exists u. u->node{u,0}) * (exists u. u->node{x,0});",
       "(exists u,u1. u->node{u,0} * u1->node{x,0}) |- false"},
      {"checksat exists k. k>n & k<9;", "(exists k. emp & n<k & k<=8) |- false"},
      {"checksat !(exists k. k>n) | (forall u. u=x);",
       "emp & ((forall k. n>=k) | (forall u. x=u)) |- false"},
      {"checksat exists j. n=2*j+1;", "emp & (exists k. n+1=2*k) |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void star_separates_and_multiplies(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat n=2*m * ls(x,y,m*3);", "ls(x,y,3*m) & n=2*m |- false"},
      {"checksat n=m * 2 * x->node{y,-2*(m-1)};", "x->node{y,2-2*m} & n=2*m |- false"},
      {"checksat x=y * y=z * nil=z;", "emp & x=y & y=z & z=nil |- false"},
      {"checksat n=2 * m=3;", "emp & n=2 & m=3 |- false"},
      {"checksat n=2*k * m*3=6;", "emp & n=2*k & m=2 |- false"},
      {"checksat n=2*(k+1) * (m=1) * emp;", "emp & n=2*k+2 & m=1 |- false"},
      {"checksat (n+1)*2>m & 0<=2*k<=n;", "emp & 2*n>=m-1 & k>=0 & n>=2*k |- false"},
      {"checksat n=2*k * 3*m=6;", "1:19: this '*' may multiply or separate.."},
      {"checksat 0<=2 * k<=n;", "1:15: this '*' may multiply or separate.."},
      {"checksat n=m*k;", "1:13: non-linear multiplication is not supported"},
      {"checksat n=18446744073709551616*2;", "emp & n=36893488147419103232 |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void types_are_inferred(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"pred a(x,n) := b(n,x); pred b(n,x) := a(x,n) \\/ ls(x,x,n); checksat a(1,2);",
       "1:71: type clash: '1' is an integer, but a location of type 'node' is expected here"},
      {"pred same(a,b) := a=b; checksat same(n,1);", "same(n,1) |- false"},
      {"pred same(a,b) := a=b; checksat same(n,1); checksat same(nil,x);",
       "same(n,1) |- false\n1:58: type clash.."},
      {"pred same(a,b) := a=b; checksat same(x,x) * x->node{} * same(t,t) * t->tree{t,t};",
       "(exists u,k. same(x,x) * x->node{u,k} * same(t,t) * t->tree{t,t}) |- false"},
      {"pred same(a,b) := a=b; checksat x->node{} * t->tree{} * same(x,t);",
       "1:64: type clash: 't' is a location of type 'tree', but a location of type 'node' is "
       "expected here"},
      {"pred p(a,b) := exists c. a=c & c=b & b!=nil; checksat x->node{} * t->tree{} * p(x,t);",
       "1:83: type clash.."},
      {"checksat a=b & b=c & c>0 & a=nil;",
       "1:30: type clash: 'nil' is a location, but an integer is expected here"},
      {"checksat 1+2->node{};", "1:10: type clash: '1+2' is an integer.."},
      {"checksat ls(x,y,n) without(n);", "1:28: type clash.."},
      {0}};
  expect_transcripts(prelude, cases);
}

static void errors_name_their_cause_and_place(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat emp;\n  checksat lseg(x,y); checksat false;",
       "emp |- false\n2:12: unknown predicate 'lseg'\nemp & false |- false"},
      {"checksat ls(x,y);", "1:10: wrong arity: predicate 'ls' takes 3 arguments, not 2"},
      {"checksat x->node{y};", "1:13: wrong arity: 'node' has 2 fields, not 1"},
      {"checksat x->y;", "1:13: unknown data type 'y'; a cell is written x->type{...}"},
      {"checksat x->node{prev:y};", "1:18: unknown field: 'node' has no field 'prev'"},
      {"checksat x->node{next:y,next:z};", "1:25: field 'next' is given twice"},
      {"checksat x->node{y,val:1};", "1:20: a cell's fields must be all named or all positional"},
      {"checksat (exists u. ls(x,u,1);", "1:10: unclosed bracket: this '(' has no ')'"},
      {"checksat (x->node{y,1);", "1:18: unclosed bracket: this '{' has no '}'"},
      {"checksat emp);", "1:13: unmatched bracket.."},
      {"checksat emp\nchecksat emp;", "1:13: expected ';' before 'checksat'"},
      {"checkentail emp;", "1:16: expected '*', '&', '\\/' or '|-', found ';'"},
      {"checkentail emp |-", "1:19: expected a formula, found the end of the text"},
      {"checkentail emp => emp;", "1:17: '=>' applies only to a pure formula.."},
      {"checksat !ls(x,y,1);", "1:10: '!' applies only to a pure formula"},
      {"checksat forall u. ls(u,u,0);", "1:10: 'forall' applies only to a pure formula"},
      {"checksat ls(x,y,1) & x=y & ls(y,x,1);", "1:26: '&' cannot join two spatial formulas.."},
      {"checksat !(x=_);", "1:14: '_' can only be.."},
      {"checksat n=2k;", "1:12: a name cannot start with a digit.."},
      {"checksat a=b=c;", "1:13: only < <= > >= can be chained.."},
      {"checksat exists u,u. emp;", "1:19: 'u' is listed twice"},
      {"checksat emp /* ;", "1:14: unclosed comment.."},
      {"lemma emp |- emp;", "1:7: expected the lemma's name, found 'emp'"},
      {"check emp;", "1:1: expected data, pred, checkentail.."},
      {"pred p(x) := x=y;", "1:16: unknown variable 'y': it is not a parameter of 'p'.."},
      {"pred ls(x) := emp;", "1:6: predicate 'ls' is already defined"},
      {"data d { char b; }", "1:10: unknown type 'char'.."},
      {"checksat x<>y;", "1:11: there is no '<>'; did you mean '!='?"},
      {"pred p(x) := x=NULL;", "1:16: unknown variable 'NULL': it is not a parameter of 'p', and "
                               "no 'exists' binds it; did you mean 'nil'?"},
      {"checksat [1,2=A;", "1:10: unclosed bracket: this '[' has no ']'"},
      {"data d { int a; int a; }", "1:21: field 'a' is already defined"},
      {"(check-sat)", "1:1: `.sb` and SMT-LIB cannot be mixed in one session"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void symbols_of_papers_are_read(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checkentail x↦node{y,2×n} ∗ ls(y,nil,n−1) ∧ n≥1 ⊢ ∃ α. ls(x,α,n) ∧ ¬(α≠nil ∨ n≤0);",
       "x->node{y,2*n} * ls(y,nil,n-1) & n>=1 |- (exists α. ls(x,α,n) & α=nil & n>=1)"},
      {"checksat x|->node{x₁,1} /\\ x'=x && (x=x₁ || x==nil);",
       "x->node{x₁,1} & x=x' & (x=x₁ | x=nil) |- false"},
      {"checksat α=β ∩ emp;",
       "1:14: unexpected character '∩' (U+2229); in ASCII the symbols are.."},
      {0}};
  expect_transcripts(prelude, cases);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(statements),
      cmocka_unit_test(cells_and_binders),
      cmocka_unit_test(star_separates_and_multiplies),
      cmocka_unit_test(types_are_inferred),
      cmocka_unit_test(errors_name_their_cause_and_place),
      cmocka_unit_test(symbols_of_papers_are_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
