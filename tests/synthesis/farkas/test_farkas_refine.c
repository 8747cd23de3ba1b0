// The paper's worked examples, from templates that no goal has wired, and what lies beside them.
#include "farkas_rig.h"
#include "synthesis/farkas/refine.h"

#define T3                                                                                         \
  "dll(x1,x2,x3,x4,n1) |- (exists x5,x6,x7,x8,x9,x10,x11,n2."                                      \
  " dll(x5,x6,x7,x8,n2) * x9->node{x10,x11})"
#define L3 "dll(a,b,c,d,m) & m>=2 |- (exists w. dll(a,b,w,c,m-1) * c->node{w,d})"

#define LISTS                                                                                      \
  "data node { node next; };"                                                                      \
  "pred ls(x,y) := x=y \\/ (exists u. x->node{u} * ls(u,y));"                                      \
  "pred len(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * len(u,y,n-1));"                        \
  "pred twice(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * twice(u,y,n-2));"                    \
  "pred even(x,y) := x=y \\/ (exists u. x->node{u} * odd(u,y));"                                   \
  "pred odd(x,y) := (exists u. x->node{u} * even(u,y));"

#define VALUES                                                                                     \
  "data node { node next; int value; };"                                                           \
  "pred sorted(x,y,l,u) := x->node{y,l} & l=u"                                                     \
  "  \\/ (exists t,a. x->node{t,l} * sorted(t,y,a,u) & l<=a);"                                     \
  "pred sum(x,y,n,s) := x=y & n=0 & s=0 \\/ (exists t,v. x->node{t,v} * sum(t,y,n-1,s-v));"

static void check_antecedent(const char *definitions, const char *text, const char *lemma) {
  Rig *rig = rig_new(definitions);
  const Template template = rig_template(rig, text);
  assert_int_equal(refine_antecedent(&rig->bench, &template), REFINED_LEMMA);
  assert_last_lemma(rig, lemma);
  rig_free(rig);
}

static void t1_gives_l1(void **state) {
  (void)state;
  check_antecedent(PAPER_DEFINITIONS,
                   "dllrev(x1,x2,x3,x4,n1) |- (exists x5,x6,x7,x8,n2. dll(x5,x6,x7,x8,n2))",
                   "dllrev(a,b,c,d,m) |- dll(a,b,c,d,m)");
}

static void t2_gives_l2(void **state) {
  (void)state;
  check_antecedent(PAPER_DEFINITIONS,
                   "dll(x1,x2,x3,x4,n1) * dll(x5,x6,x7,x8,n2)"
                   " |- (exists x9,x10,x11,x12,n3. dll(x9,x10,x11,x12,n3))",
                   "dll(q,p,c,d,l) * dll(a,b,p,q,m) |- dll(a,b,c,d,m+l)");
}

static void t3_gives_a_precondition_and_then_l3(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  Template template = rig_template(rig, T3);
  assert_true(preprocess(&rig->bench, &template));
  const Entailment prepared = template_entailment(&template);
  assert_renames(
      rig, &prepared,
      "dll(a,b,c,d,n) & n>=2 |- (exists e,f,g,h,m,i,j,k. dll(e,f,g,h,m) * i->node{j,k})");
  assert_true(fine_tune_consequent(&rig->bench, &template));
  assert_last_lemma(rig, L3);
  rig_free(rig);
}

static void t3_gives_l3_by_its_antecedent_too(void **state) {
  (void)state;
  check_antecedent(PAPER_DEFINITIONS, T3, L3);
}

static void no_order_of_parameters_fields_or_cases_is_special(void **state) {
  (void)state;
  check_antecedent(
      "data cell { cell after; cell before; };"
      "pred p(len,nt,tl,hd,pr) := (exists u,k. p(k,nt,tl,u,hd) * hd->cell{u,pr} & k=len-1)"
      "  \\/ tl->cell{nt,pr} & 1=len & tl=hd;",
      "p(n,a,b,c,d) |- (exists e,f,g,m,h,i,j,k. e->cell{f,g} * p(m,h,i,j,k))",
      "p(m,d,c,a,b) & m>=2 |- (exists w. c->cell{d,w} * p(m-1,c,w,a,b))");
}

static void a_split_is_found_at_any_index(void **state) {
  (void)state;
  check_antecedent(LISTS, "len(x,y,n) |- (exists a,b,c,d,i,j. len(a,b,i) * len(c,d,j))",
                   "len(x,y,n) & k>=0 & k<=n |- (exists u. len(u,y,k) * len(x,u,n-k))");
}

static void a_conversion_may_scale(void **state) {
  (void)state;
  check_antecedent(LISTS, "len(x,y,n) |- (exists a,b,m. twice(a,b,m))",
                   "len(x,y,n) |- twice(x,y,2*n)");
}

static void mutual_recursion_combines(void **state) {
  (void)state;
  check_antecedent(LISTS, "odd(x,y) * odd(z,w) |- (exists a,b. even(a,b))",
                   "odd(y,z) * odd(x,y) |- even(x,z)");
}

static void a_precondition_may_compare_locations(void **state) {
  (void)state;
  check_antecedent(LISTS, "ls(x,y) |- (exists a,b,c,d. ls(a,b) * c->node{d})",
                   "ls(x,y) & x!=y |- (exists u. ls(x,u) * u->node{y})");
}

static void a_precondition_may_order_values(void **state) {
  (void)state;
  check_antecedent(VALUES, "sorted(x,y,a,b) * sorted(z,w,c,d) |- (exists p,q,e,f. sorted(p,q,e,f))",
                   "sorted(y,z,c,d) * sorted(x,y,a,b) & b<=c |- sorted(x,z,a,d)");
}

static void a_bound_must_hold_for_all_contents(void **state) {
  (void)state;
  check_antecedent("data node { int key; node left; node right; };"
                   "pred bst(t,lo,hi) := t=nil & lo<=hi"
                   "  \\/ (exists k,l,r. t->node{k,l,r} * bst(l,lo,k) * bst(r,k,hi));",
                   "bst(t,a,b) |- (exists u,c,d. bst(u,c,d))",
                   "bst(t,a,b) & c<=a & b<=d |- bst(t,c,d)");
}

static void the_consequent_gains_bounds(void **state) {
  (void)state;
  Rig *rig = rig_new(VALUES);
  const Template template = rig_template(
      rig, "sorted(x,y,l,u) |- (exists a,b,c,d,e,f,g. sorted(a,b,c,d) * e->node{f,g})");
  assert_true(refine_consequent(&rig->bench, &template));
  assert_last_lemma(rig,
                    "sorted(x,y,l,u) & l<u |- (exists t,r. sorted(x,t,l,r) * t->node{y,u} & r<=u)");
  rig_free(rig);
}

static void a_stronger_consequent_retires_the_weaker_lemma(void **state) {
  (void)state;
  Rig *rig = rig_new(VALUES);
  const Template template =
      rig_template(rig, "sum(x,y,n,s) |- (exists a,b,i,p,c,d,j,q. sum(a,b,i,p) * sum(c,d,j,q))");
  assert_int_equal(refine_antecedent(&rig->bench, &template), REFINED_LEMMA);
  assert_last_lemma(rig,
                    "sum(x,y,n,s) & k>=0 & k<=n |- (exists u,p. sum(u,y,k,p) * sum(x,u,n-k,s-p))");
  uint32_t retired = 0;
  for (uint32_t i = 0; i < rig->library.lemmas.len; i++)
    retired += rig->library.lemmas.at[i].retired;
  assert_int_equal(retired, 1);
  rig_free(rig);
}

static void check_no_lemma(const char *text, Refined expected) {
  Rig *rig = rig_new(LISTS);
  const Template template = rig_template(rig, text);
  assert_int_equal(refine_antecedent(&rig->bench, &template), expected);
  assert_false(refine_consequent(&rig->bench, &template));
  assert_int_equal(rig->library.lemmas.len, 0);
  rig_free(rig);
}

static void a_false_shape_gives_nothing(void **state) {
  (void)state;
  check_no_lemma("even(x,y) |- (exists a,b. odd(a,b))", REFINED_NOTHING);
  check_no_lemma("ls(x,y) |- (exists a,b. odd(a,b))", REFINED_NOTHING);
}

static void a_lemma_without_induction_is_not_kept(void **state) {
  (void)state;
  check_no_lemma("len(x,y,n) |- (exists m. len(x,y,m))", REFINED_TRIVIAL);
  check_no_lemma("odd(x,y) * z->node{x} |- even(z,y)", REFINED_UNPROVED);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(t1_gives_l1),
      cmocka_unit_test(t2_gives_l2),
      cmocka_unit_test(t3_gives_a_precondition_and_then_l3),
      cmocka_unit_test(t3_gives_l3_by_its_antecedent_too),
      cmocka_unit_test(no_order_of_parameters_fields_or_cases_is_special),
      cmocka_unit_test(a_split_is_found_at_any_index),
      cmocka_unit_test(a_conversion_may_scale),
      cmocka_unit_test(mutual_recursion_combines),
      cmocka_unit_test(a_precondition_may_compare_locations),
      cmocka_unit_test(a_precondition_may_order_values),
      cmocka_unit_test(a_bound_must_hold_for_all_contents),
      cmocka_unit_test(the_consequent_gains_bounds),
      cmocka_unit_test(a_stronger_consequent_retires_the_weaker_lemma),
      cmocka_unit_test(a_false_shape_gives_nothing),
      cmocka_unit_test(a_lemma_without_induction_is_not_kept),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
