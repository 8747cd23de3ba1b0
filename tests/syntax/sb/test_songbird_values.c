// Addresses, collections, bools and the functions on integers in `.sb`: how they are read, and what
// is refused.
#include "support/fixture.h"

static const char prelude[] =
    "data node { node next; int val; }; data word { int w; }; data slot { node head; };"
    "data flag { bool on; };"
    "pred block(a,n) := n=0 \\/ a->word{_} * block(a+1,n-1);"
    "pred heads(t,e) := t=e \\/ t->slot{_} * heads(t+1,e);"
    "pred ls(x,vs) := x=nil & vs=[] \\/ (exists u,v,ws. x->node{u,v} * ls(u,ws) & vs=[v]+ws);";

static void addresses_take_part_in_arithmetic(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat i+a->word{0} * block(a,i);", "a+i->word{0} * block(a,i) |- false"},
      {"checksat a+2*i-1->word{0};", "a+2*i-1->word{0} |- false"},
      {"checksat block(p,e-p) & p<e & e!=nil;", "block(p,e-p) & p<e & e!=nil |- false"},
      {"checksat block(p+(e-p)*2,1) * e->word{0};", "block(e+(e-p),1) * e->word{0} |- false"},
      {"checksat heads(t,t+(q-p)) * block(p,1) * block(q,1);",
       "heads(t,t+(q-p)) * block(p,1) * block(q,1) |- false"},
      {"checksat n=2*k * a+2*k-1->word{0};", "a+2*k-1->word{0} & n=2*k |- false"},
      {"checksat n=k * a+3*k->word{0};", "a+3*k->word{0} & n=k |- false"},
      {"pred at(i,b) := i+b->word{0}; checksat at(3,b);", "at(3,b) |- false"},
      {"pred none(x) := x=nil; checksat none(a) * a->word{0} * none(f) * f->flag{true};",
       "definitions removednone(a) * a->word{0} * none(f) * f->flag{true} |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void senseless_arithmetic_is_refused(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat block(p,1) * block(q,1) * p+q->word{0};", "1:36: 'p+q' adds two addresses.."},
      {"checksat n=p+q & block(p,1) * block(q,n);", "1:12: 'p+q' adds two addresses.."},
      {"checksat block(p,1) * block(1-p,1);", "1:29: '1-p' subtracts an address from an integer"},
      {"checksat block(p,1) * block(2*p,1);", "1:31: type clash: 'p' is a location.."},
      {"checksat block(p,p+1);", "1:18: type clash: 'p+1' is a location.."},
      {"checksat block(p,1) & p=4096;", "1:25: type clash: '4096' is an integer.."},
      {"checksat block(p,t-p) * heads(t,t);",
       "1:31: type clash: 't' is a location of type 'word'.."},
      {"checksat heads(t,t) * block(p,t-p);",
       "1:31: 't-p' mixes addresses of different data types"},
      {"checksat heads(t,t) * block(p,1) & t<p;", "1:38: type clash.."},
      {0}};
  expect_transcripts(prelude, cases);
}

static Sort address_sort(const Fixture *f, const char *record) {
  return f->definitions.records.at[fixture_record(f, record)].address.sort;
}

static void only_records_in_arithmetic_have_numbers_for_addresses(void **state) {
  (void)state;
  Fixture *f = fixture_new(prelude);
  assert_int_equal(address_sort(f, "word"), SORT_INT);
  assert_int_equal(address_sort(f, "node"), SORT_LOC);
  assert_true(f->definitions.nil_is_zero);
  fixture_define(f, "data late { late n; }; checksat x->late{x}; checksat x->late{x+1};");
  assert_int_equal(address_sort(f, "late"), SORT_INT);
  fixture_free(f);
}

static void a_later_text_may_compute_with_an_earlier_record(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat ls(x,[]) * (x=nil \\/ x->node{x,0}); checksat ls(x+1,[]); checksat ls(x,[]) * "
       "(x=nil \\/ x->node{x,0});",
       "ls(x,[]) * (emp & x=nil \\/ x->node{x,0}) |- false\ndefinitions removedls(x+1,[]) |- "
       "false\nls(x,[]) * (emp & x=nil \\/ x->node{x,0}) |- false"},
      {"checksat ls(x+1,1); checksat ls(x,[]);",
       "1:17: type clash: '1' is an integer, but a sequence of integers is expected here\n"
       "ls(x,[]) |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void collections_have_every_operator(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat ls(x,[1,k]+rev(vs+[2]));", "ls(x,[1,k,2]+rev(vs)) |- false"},
      {"checksat S={a}+T-U & inter(S,T)=U;", "emp & S=T+{a}-U & U=inter(S,T) |- false"},
      {"checksat B<bag{a,a} & ls(x,vs) & B>=bag(vs);",
       "ls(x,vs) & B<=bag{a,a} & B!=bag{a,a} & bag(vs)<=B |- false"},
      {"checksat ls(x,vs) & k in vs & j notin [k]+vs;",
       "ls(x,vs) & k in vs & k!=j & j notin vs |- false"},
      {"checksat sorted(vs) & distinct(vs) & !disjoint(vs,{1}+S);",
       "emp & sorted(vs) & distinct(vs) & (!disjoint(vs,(S:set)) | 1 in vs) |- false"},
      {"checksat ls(x,vs) & (forall a in vs+[k]. a>0) & (exists a,b in vs. a<b);",
       "ls(x,vs) & (forall k1 in vs. k1>=1) & k>=1 & (exists k2 in vs. (exists k1 in vs. k1>k2)) "
       "|- false"},
      {"checksat exists v in vs. ls(x,vs) * y->node{x,v};",
       "(exists v. ls(x,vs) * y->node{x,v} & v in vs) |- false"},
      {"checksat F={x,nil} * x->node{x,0} & x∈F;", "x->node{x,0} & F={nil,x} & x in F |- false"},
      {"checksat ls(x,at(vs,1)) & [4,5][1]=k;", "ls(x,at(vs,1)) & k=5 |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void functions_leave_no_variable_where_they_need_none(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat ls(x,vs) & n=size(vs)+1 & 2<size(vs);",
       "ls(x,vs) & size(vs)=n-1 & size(vs)>=3 |- false"},
      {"checksat h=1+max(a,b);", "emp & h>a & h>b & (h=a+1 | h=b+1) |- false"},
      {"checksat k<=min(a,b) & abs(a-b)<=1;", "emp & k<=a & k<=b & a<=b+1 & a>=b-1 |- false"},
      {"checksat m=n/2 & n%3=1;", "emp & 2*m<=n & 2*m>=n-1 & (exists k. n+2=3*k) |- false"},
      {"checksat block(a,max(2,3)+size([n,n])-7/2);", "block(a,2) |- false"},
      {"checksat block(a,size(vs)) * ls(x,vs);", "block(a,size(vs)) * ls(x,vs) |- false"},
      {"checksat ls(x,vs) * ls(y,ws) & (size(vs)=2*size(ws) | size(vs)!=size(ws)+1);",
       "ls(x,vs) * ls(y,ws) & (size(vs)=2*size(ws) | size(ws)!=size(vs)-1) |- false"},
      {"checkentail block(a,n/2) |- block(a,n/2-1) * a+n/2-1->word{0};",
       "block(a,k) & n>=2*k & n<=2*k+1 |- block(a,k-1) * a+k-1->word{0}"},
      {"inferframe block(a,n/2) |- a+n/2->word{n/2};",
       "inferframe (exists k. block(a,k) & n>=2*k & n<=2*k+1) |- (exists k1. a+k1->word{k1} & "
       "n>=2*k1 & n<=2*k1+1)"},
      {"checksat block(a,1) * (n=0 \\/ block(a,n/2)) \\/ emp;",
       "(exists k. block(a,1) * (emp & n=0 \\/ block(a,k)) & n>=2*k & n<=2*k+1) \\/ emp |- false"},
      {"checksat n=m/k;", "1:13: non-linear division (div or mod) is not supported"},
      {"checksat n=m%0;", "1:13: division by zero is not supported"},
      {"checksat n=max(1);", "1:12: wrong arity: 'max' takes 2 arguments, not 1"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void bools_are_formulas_and_values(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat x->flag{b} & !b & b=c;", "x->flag{b} & !b & b=c |- false"},
      {"checksat b * x->flag{!b} * y->flag{false} * z->flag{_};",
       "(exists b1. x->flag{!b} * y->flag{false} * z->flag{b1} & b) |- false"},
      {"checksat (n>0)=b;", "emp & (n>=1 & b | n<=0 & !b) |- false"},
      {"checksat p => q => n>0 | r;", "emp & (!p | !q | n>=1 | r) |- false"},
      {"checksat x->flag{1};", "1:18: type clash: '1' is an integer, but a bool is expected here"},
      {"checksat x->flag{b} & b+1=2;", "1:23: 'b+1' mixes a bool with arithmetic"},
      {"checksat x->flag{b} & b<c;", "1:23: 'b<c' orders bools, which have no order"},
      {"checksat x->flag{emp};", "1:18: expected a term, found 'emp'"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void kinds_must_agree_and_be_shown(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat S={1}+[2];",
       "1:12: '{1}+[2]' mixes a set of integers with a sequence of integers"},
      {"checksat {1}=bag{1};", "1:14: type clash: 'bag{1}' is a bag of integers, but a set of.."},
      {"checksat {1,nil}=S;", "1:13: type clash: 'nil' is a location, but an integer is.."},
      {"checksat S={1}+1;", "1:12: '{1}+1' mixes a set of integers with an integer"},
      {"checksat S={{1}};", "1:13: type clash: '{1}' is a set of integers, but an integer or a.."},
      {"checksat S in S;", "1:15: type clash.."},
      {"checksat ls(x,vs-[1]);", "1:15: 'vs-[1]' subtracts from a sequence.."},
      {"checksat vs<=ws & ls(x,vs);", "1:10: 'vs<=ws' orders sequences, which have no order"},
      {"checksat sorted({1});", "1:17: type clash.."},
      {"checksat n=0 & size(A)=n;", "1:16: 'size(A)' needs a set, a bag or a sequence, and.."},
      {"checksat forall k in A. k>0;", "1:22: 'A' needs a set, a bag or a sequence, and.."},
      {"pred has(A,k) := k in A;", "1:18: 'k in A' needs a set, a bag or a sequence, and.."},
      {"pred has(A,k) := k in A; checksat has({x},x) * x->node{x,0};",
       "has({x},x) * x->node{x,0} |- false"},
      {"pred join(A,B,C) := A=B+C; checksat join([1],B,C);", "join([1],B,C) |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void types_may_be_written(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat size((A: bag<int>))=2;", "emp & size((A:bag))=2 |- false"},
      {"checksat ls(x,vs) & !(exists A. vs=A+A) & !(exists A: seq. size(A)=3);",
       "ls(x,vs) & (forall vs1. vs!=vs1+vs1) & (forall vs1. size((vs1:seq))!=3) |- false"},
      {"checksat A=(B: seq)+C;", "emp & (A:seq)=B+C |- false"},
      {"pred p(x: late, F: set<late>) := x in F; data late {}; checksat p(x,{1});",
       "1:69: type clash: '{1}' is a set of integers, but a set of locations of type 'late'.."},
      {"checksat exists n: int, x: node. x=n;", "1:36: type clash.."},
      {"checksat (x: list)=y;", "1:14: unknown type 'list'.."},
      {"checksat (A: set<bool>)=B;", "1:18: expected int or a data type for the elements.."},
      {0}};
  expect_transcripts(prelude, cases);
}

static void no_new_word_is_reserved(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"checksat in+min=size+bag & notin=max;", "emp & in+min=size+bag & notin=max |- false"},
      {"checksat in in set & set={data} & in in (set);",
       "emp & in in set & set={data} & in in set |- false"},
      {"data bag { bag set; }; data bool { bool b; }; checksat x->bag{x} * y->bool{y};",
       "x->bag{x} * y->bool{y} |- false"},
      {"pred sorted(x,vs) := ls(x,vs) & sorted(vs); checksat sorted(x,vs) & sorted(vs);",
       "sorted(x,vs) & sorted(vs) |- false"},
      {"pred sorted(x) := x=nil; checksat sorted(nil);", "sorted(nil) |- false"},
      {"pred max(a,b) := a>b; checksat n=2 * max(n,max(1,2)) & max(3,4)=m;",
       "max(n,2) & n=2 & m=4 |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(addresses_take_part_in_arithmetic),
      cmocka_unit_test(senseless_arithmetic_is_refused),
      cmocka_unit_test(only_records_in_arithmetic_have_numbers_for_addresses),
      cmocka_unit_test(a_later_text_may_compute_with_an_earlier_record),
      cmocka_unit_test(collections_have_every_operator),
      cmocka_unit_test(functions_leave_no_variable_where_they_need_none),
      cmocka_unit_test(bools_are_formulas_and_values),
      cmocka_unit_test(kinds_must_agree_and_be_shown),
      cmocka_unit_test(types_may_be_written),
      cmocka_unit_test(no_new_word_is_reserved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
