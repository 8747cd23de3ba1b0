// SMT-LIB: its dialects, what formulas mean as queries, and its commands.
#include "support/fixture.h"

static const char prelude[] =
    "(declare-sort L 0)(declare-datatypes ((N 0)) (((c (f L)))))(declare-heap (L N))"
    "(declare-const x L)(declare-const y L)(declare-fun n () Int)(declare-const b Bool)"
    "(define-fun-rec ls ((a L) (z L)) Bool"
    "  (or (and (= a z) (_ emp L N)) (exists ((u L)) (sep (pto a (c u)) (ls u z)))))"
    "(define-fun A () Bool (ls x y))(define-fun B () Bool (ls y x))";

static void assertions_make_an_entailment(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(check-sat)", "emp |- false"},
      {"(assert A)(assert (not B))(check-sat)", "ls(x,y) |- ls(y,x)"},
      {"(assert (not B))(assert (> n 0))(assert (not sep.emp))(assert A)(check-sat)",
       "ls(x,y) & n>=1 |- ls(y,x) \\/ emp"},
      {"(assert (and A (not (or B (= n 0)))))(check-sat)", "ls(x,y) & n!=0 |- ls(y,x)"},
      {"(assert (not (=> A B)))(check-sat)", "ls(x,y) |- ls(y,x)"},
      {"(assert A)(assert (not (and (= n 0) B)))(check-sat)", "ls(x,y) |- ls(y,x) & n=0"},
      {"(assert A)(assert (=> B (= n 0)))(check-sat)", "ls(x,y) |- ls(y,x) & n!=0"},
      {"(assert A)(assert (forall ((u L)) (not (ls x u))))(check-sat)",
       "ls(x,y) |- (exists u. ls(x,u))"},
      {"(assert (exists ((w L)) (and (ls x w) (not (ls w x)))))(check-sat)", "ls(x,u) |- ls(u,x)"},
      {"(assert (ite b A B))(check-sat)", "ls(x,y) & b>=1 \\/ ls(y,x) & b<=0 |- false"},
      {"(assert (let ((s (exists ((u L)) (pto u (c u))))) (sep s s)))(check-sat)",
       "(exists u,u1. u->N{u} * u1->N{u1}) |- false"},
      {"(assert A)(check-sat-assuming ((not B) b))(check-sat)",
       "ls(x,y) & b>=1 |- ls(y,x)\nls(x,y) |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void pure_formulas_hold_on_any_heap(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert (not A))(check-sat)", "any_heap() |- ls(x,y)"},
      {"(assert (= x y))(assert (not emp))(check-sat)", "any_heap() & x=y |- emp"},
      {"(assert (sep (= x y) A))(assert (not B))(check-sat)",
       "ls(x,y) * any_heap() & x=y |- ls(y,x)"},
      {"(assert (or (= x y) A))(assert (not B))(check-sat)",
       "any_heap() & x=y \\/ ls(x,y) |- ls(y,x)"},
      {"(assert A)(assert (not (sep B (= x y))))(check-sat)", "ls(x,y) |- ls(y,x) * ... & x=y"},
      {"(assert (and (sep (= x y) b) A))(check-sat)", "ls(x,y) & x=y & b>=1 |- false"},
      // More cells on the left cannot matter here.
      {"(assert (sep A true))(assert (not (sep true B)))(check-sat)(assert (not A))(check-sat)",
       "ls(x,y) |- ls(y,x) * ...\nls(x,y) * any_heap() |- ls(y,x) * ... \\/ ls(x,y)"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void terms(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert (< 0 n (- 9 n 1) 8))(check-sat)", "emp & n>=1 & n<=3 & n>=1 |- false"},
      {"(assert (distinct x y (as nil L)))(check-sat)", "emp & x!=y & x!=nil & y!=nil |- false"},
      {"(assert (let ((x y) (y x)) (ls x y)))(check-sat)", "ls(y,x) |- false"},
      {"(assert (= (* 2 n (- 3)) -12))(check-sat)", "emp & n=2 |- false"},
      {"(assert (= (mod n 2) 1))(assert (not ((_ divisible 3) n)))(check-sat)",
       "emp & (exists k. n+1=2*k) & !(exists k. n=3*k) |- false"},
      {"(assert (= n (div (- 7) (- 2)) (+ (mod (- 7) 4) (abs (- 3)))))(check-sat)",
       "emp & n=4 |- false"},
      {"(assert (ls (ite b x y) y))(check-sat)", "ls(u,y) & (b>=1 & x=u | b<=0 & y=u) |- false"},
      {"(assert (! (> n 0) :named p :weight 1))(assert (=> p b))(check-sat)",
       "emp & n>=1 & (n<=0 | b>=1) |- false"},
      {"(declare-const |a b| L)(assert (ls |a b| |x|))(check-sat)", "ls(a_b,x) |- false"},
      {"(define-sort R () L)(define-const z R x)(assert (pto z ((as c N) (as z L))))(check-sat)",
       "x->N{x} |- false"},
      // A macro's body does not see the binders around its use, nor capture its arguments.
      {"(define-fun m ((a L)) Bool (exists ((u L)) (sep (ls a u) (ls u y))))(assert (exists ((u L) "
       "(y L)) (sep (m u) (m y))))(check-sat)",
       "(exists u,y1,u1,u2. ls(u,u1) * ls(u1,y) * ls(y1,u2) * ls(u2,y)) |- false"},
      {"(define-fun twice ((s Bool)) Bool (sep s s))(assert (twice A))(check-sat)",
       "ls(x,y) * ls(x,y) |- false"},
      {"(define-fun-rec pos ((k Int)) Bool (> k 0))(assert (and (pos n) A))(check-sat)",
       "ls(x,y) & n>=1 |- false"},
      // A constant in a recursive definition becomes a parameter.
      {"(define-fun-rec to ((a L)) Bool (or (ls a y) (to x)))(define-fun-rec q () Bool (to "
       "x))(assert q)(check-sat)",
       "q(x,y) |- false"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void disjunctions_of_denials_make_cases(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert A)(assert (not (and B emp)))(check-sat)",
       "ls(x,y) & k=0 \\/ ls(x,y) & k=1 |- ls(y,x) & k=0 \\/ emp & k=1"},
      {"(assert (not (= A B)))(check-sat)",
       "ls(x,y) & k=0 \\/ ls(y,x) & k=1 |- ls(y,x) & k=0 \\/ ls(x,y) & k=1"},
      {"(assert (=> A B))(check-sat)", "any_heap() & k=0 \\/ ls(y,x) & k=1 |- ls(x,y) & k=0"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void records_are_their_fields(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(declare-const d N)(assert (pto x d))(assert (= (f d) y))(check-sat)",
       "x->N{d_f} & y=d_f |- false"},
      {"(assert (and ((_ is c) (c x)) (distinct (c x) ((_ update f) (c x) y))))(check-sat)",
       "emp & x!=y |- false"},
      {"(define-fun-rec p ((r N)) Bool (pto x r))(assert (exists ((s N)) (p s)))(check-sat)",
       "(exists s_f. p(s_f,x)) |- false"},
      {"(assert (let ((f (c y))) (= x (f f))))(check-sat)", "emp & x=y |- false"},
      {"(assert (= x (f y)))", "1:17: type clash: 'y' has sort L, which has no field 'f'"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void a_script_may_take_names_over(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(declare-const nil L)(assert (= (as nil L) nil))(check-sat)", "emp |- false"},
      {"(assert (let ((nil x)) (distinct (as nil L) y)))(check-sat)", "emp & x!=y |- false"},
      {"(declare-const nil Int)(assert (= (as nil L) x))(check-sat)", "emp & x=nil |- false"},
      {"(assert (let ((emp b)) (as emp Bool)))(check-sat)", "emp & b>=1 |- false"},
      {"(define-fun |let| ((k Int)) Int (+ k 1))(assert (let ((j (|let| n))) (= j 2)))(check-sat)",
       "emp & n=1 |- false"},
      {"(define-sort F (X Y) Y)(define-sort G (Int) (F L Int))(declare-const z (G L))(assert (= z "
       "x))(check-sat)",
       "emp & x=z |- false"},
      {"(define-sort F (X) X)(declare-const z F)",
       "1:39: wrong arity: 'F' takes 1 argument, not 0"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void dialects(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(declare-sort L 0)(declare-heap (L L))(declare-const x L)(assert (sep (pto x (as sep.nil "
       "L)) (pto x nil) sep.emp emp (as emp L L) (_ emp L L)))(check-sat)",
       "x->L{nil} * x->L{nil} |- false"},
      {"(declare-heap (Int Int))(declare-const x Int)(assert (pto (+ x 1) 0))(assert (= (as nil "
       "Int) 5))(check-sat)",
       "x+1->Int{0} & nil=5 |- false"},
      {"(declare-sort P 0)(declare-sort Q 0)(declare-datatype D ((d (v Int) (w Q))))(declare-heap "
       "(P D) (Q Bool))(declare-const p P)(declare-const q Q)(assert (sep (pto p (d 1 q)) (pto q "
       "true) (_ emp Q Bool)))(check-sat)",
       "p->D{1,q} * q->Bool{1} |- false"},
      {"(declare-sort L)(declare-datatypes () ((N (c (f L)))))(declare-heap (L N))(declare-const f "
       "L)(assert (pto f (c f)))(check-sat)",
       "f->N{f} |- false"},
      {"; a comment (\n(set-info :source |a ) ; b|)(set-logic ALL)(echo \"a \"\")\"\" ;\")",
       "\"a \"\")\"\" ;\""},
      {0}};
  expect_transcripts("", cases);
}

static void the_rest_is_unsupported(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert (wand A B))(check-sat)", "unsupported: the magic wand `wand`"},
      {"(assert (and A B))(check-sat)", "unsupported: `and` of two spatial formulas"},
      {"(assert A)(assert B)(check-sat)", "unsupported: `and` of two spatial formulas"},
      {"(assert (and (or b A) B))(check-sat)", "unsupported: `and` of two spatial formulas"},
      {"(assert (not (exists ((u L)) (and (ls x u) (ls u y)))))(check-sat)",
       "unsupported: `and` of two spatial formulas"},
      {"(assert (sep A (not B)))(check-sat)", "unsupported: the negation.."},
      {"(assert (sep b (not B)))(check-sat)", "unsupported: the negation.."},
      {"(assert (= A B))(check-sat)", "unsupported: `and` of two spatial formulas"},
      {"(assert (= x (ite A x y)))(check-sat)", "unsupported: a spatial formula as a condition.."},
      {"(assert (forall ((u L)) (ls u u)))(check-sat)", "unsupported: a universal quantifier.."},
      {"(push)(assert (> (* n n) 0))(check-sat)(pop)(check-sat)",
       "unsupported: non-linear multiplication\nemp |- false"},
      {"(assert (> (div 1 n) 0))(check-sat)", "unsupported: non-linear division (div or mod)"},
      {"(assert (= (mod n 0) 0))(check-sat)", "unsupported: division by zero"},
      {"(declare-const r Real)(check-sat)(assert (> r 1.5))(check-sat)",
       "emp |- false\nunsupported: the Real variable `r`"},
      {"(declare-fun g (L) L)(assert (= (g x) y))(check-sat)",
       "unsupported: the uninterpreted function `g`"},
      {"(declare-const a (Array Int Int))(assert (= (select a 0) 1))(check-sat)",
       "unsupported: the function `select`"},
      {"(declare-datatype T ((nil) (cons (t T))))(assert (= nil (cons (as nil T))))(check-sat)",
       "unsupported: a datatype that is not a record.."},
      {"(declare-datatype T ((e) (t (h Int))))(declare-const v T)(assert (= (h v) 1))(check-sat)",
       "unsupported: a selector of a datatype that is not a record"},
      {"(declare-const s (Set Int))(assert (= n (set.choose s)))(check-sat)",
       "unsupported: the function `set.choose`"},
      {"(declare-const s (Set Int))(assert (= s (as set.universe (Set Int))))(check-sat)",
       "unsupported: the constant `(as set.universe.."},
      {"(declare-const s (Set (Set Int)))(assert (= (set.card s) 1))(check-sat)",
       "unsupported: the (Set (Set Int)) variable `s`"},
      {"(assert (set.member b (set.singleton b)))(check-sat)",
       "unsupported: the sort of the elements in.."},
      {"(declare-const s (Seq Int))(assert (forall ((i Int)) (> (seq.nth s i) 0)))(check-sat)",
       "unsupported: seq.nth of a bound variable.."},
      {"(reset)(declare-heap (Int (Set Int)))(assert (not emp))(check-sat)",
       "definitions removed\nunsupported: a heap whose cells.."},
      {"(reset)(define-fun-rec p ((k Int)) Bool (or (= k 0) (p (- k 1))))(declare-heap (Int "
       "Real))(assert (p 0))(assert (not emp))(check-sat)",
       "definitions removed\ndefinitions removed\nunsupported: a heap whose cells.."},
      {"(declare-sort U 0)(assert (forall ((u U) (v U)) (= u v)))(check-sat)",
       "unsupported: a quantifier over a declared sort.."},
      {"(define-fun-rec p () Bool (not p))(check-sat)(assert p)(check-sat)",
       "emp |- false\nunsupported: the negation (not, =>) of a spatial formula inside another "
       "formula, in a recursive definition"},
      {"(define-fun-rec g ((k Int)) Int (g k))(assert (= (g 1) 0))(check-sat)",
       "unsupported: a recursive function that is not a predicate.."},
      {"(reset)(declare-sort L 0)(declare-heap (L L) (Int L))(assert (not emp))(check-sat)",
       "definitions removed\nunsupported: a heap with both.."},
      {0}};
  expect_transcripts(prelude, cases);
}

static void commands(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(push 2)(assert A)(push 1)(assert b)(check-sat)(pop 1)(check-sat)(pop 1)(check-sat)(pop "
       "1)(pop 1)",
       "ls(x,y) & b>=1 |- false\nls(x,y) |- false\nemp |- false\n1:91: cannot pop 1.."},
      {"(push 1)(declare-const z L)(pop 1)(declare-const z Int)(assert (> z 0))(check-sat)",
       "emp & z>=1 |- false"},
      {"(push 1)(define-fun-rec p () Bool p)(pop 1)(assert p)",
       "definitions removed\n1:52: unknown symbol 'p'"},
      {"(push 1)(assert (not A))(check-sat)(pop 1)(assert (not B))(check-sat)",
       "any_heap() |- ls(x,y)\ndefinitions removed\nany_heap() |- ls(y,x)"},
      {"(assert A)(reset)(check-sat)(assert b)",
       "definitions removed\nemp |- false\n1:37: unknown symbol 'b'"},
      {"(assert A)(push 1)(reset-assertions)(assert B)(check-sat)", "ls(y,x) |- false"},
      {"(assert A)(reset-assertions)(declare-const x Int)(assert (> x 0))(check-sat)",
       "definitions removed\nemp & x>=1 |- false"},
      {"(set-option :print-success true)(push 1)(get-option :print-success)(set-option "
       ":print-success false)(pop 1)",
       "success\nsuccess\ntrue"},
      {"(set-option :produce-models true)(set-option :produce-proofs true)(get-proof)",
       "ignored :produce-proofs\nignored get-proof"},
      {"(get-info :reason-unknown)(get-model)(exit)(check-sat)",
       ":reason-unknown\nget-model\nexit"},
      {"(check-sat)(get-value (y (div n 2) b (= x y) (ite b x y) (as nil L)))",
       "emp |- false\ny is location 2, (div n 2) is 1, b is bool 1, (= x y) is bool 0, (ite b x y) "
       "is location 1, (as nil L) is location 0"},
      {"(check-sat)(get-value (A))",
       "emp |- false\n1:24: expected a pure term without quantifiers, found 'A'"},
      {0}};
  expect_transcripts(prelude, cases);
}

static void an_error_changes_nothing(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"(assert A)(assert (lseg x))(check-sat)",
       "1:20: unknown predicate or function 'lseg'\nls(x,y) |- false"},
      {"(assert (and (! b :named p) 1))(declare-const p Int)",
       "1:29: type clash: '1' has sort Int, but sort Bool is expected here"},
      {"(define-funs-rec ((p () Bool) (q () Bool)) (q r))(define-fun p () Bool A)",
       "1:47: unknown symbol 'r'"},
      {"(assert (ls x))", "1:10: wrong arity: 'ls' takes 2 arguments, not 1"},
      {"(assert (not b b))", "1:10: wrong arity: 'not' takes 1 argument, not 2"},
      {"(assert (pto n (c x)))", "1:14: type clash: 'n' has sort Int, but sort L is expected here"},
      {"(assert (pto x y))", "1:16: type clash: 'y' has sort L, but sort N is expected here"},
      {"(assert (exists ((u L) (u L)) b))", "1:25: 'u' is listed twice"},
      {"(assert (∧ b b))", "1:10: unknown predicate or function '∧'; in ASCII.."},
      {"(assert (set.member x (seq.unit x)))",
       "1:23: type clash: '(seq.unit x)' has sort (Seq L), but a set is expected here"},
      {"(assert (set.member n (set.singleton x)))",
       "1:21: type clash: 'n' has sort Int, but sort L is expected here"},
      {"(assert (= (bag n 1) (bag x 1)))",
       "1:22: type clash: '(bag x 1)' has sort (Bag L), but sort (Bag Int).."},
      {"(declare-const x L)", "1:16: 'x' is already declared"},
      {"(declare-const and L)", "1:16: 'and' is built in.."},
      {"(declare-const z M)", "1:18: unknown sort 'M'"},
      {"(declare-heap (L L))", "1:1: the heap is already declared.."},
      {"(frobnicate)()(check-sat)",
       "1:2: unknown command 'frobnicate'\n1:13: expected a command, found '()'\nemp |- false"},
      {"(assert b))\ncheck-sat\n(check-sat)",
       "1:11: unmatched bracket: this ')' closes nothing\n2:1: expected a command in brackets, "
       "found 'check-sat'\nemp & b>=1 |- false"},
      {"(assert (not b)\n(check-sat)", "1:1: unclosed bracket: this command lacks 1 ')'"},
      {"(echo \"a)", "1:7: unclosed string.."},
      {0}};
  expect_transcripts(prelude, cases);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(assertions_make_an_entailment),
      cmocka_unit_test(pure_formulas_hold_on_any_heap),
      cmocka_unit_test(terms),
      cmocka_unit_test(disjunctions_of_denials_make_cases),
      cmocka_unit_test(records_are_their_fields),
      cmocka_unit_test(a_script_may_take_names_over),
      cmocka_unit_test(dialects),
      cmocka_unit_test(the_rest_is_unsupported),
      cmocka_unit_test(commands),
      cmocka_unit_test(an_error_changes_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
