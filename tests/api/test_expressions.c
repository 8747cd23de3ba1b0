// Expressions that are parsed, taken apart, substituted into, and used in the next query.
#include "api/lists.h"

#define CONTENTS                                                                                   \
  "data item { item next; int value; bool marked; };"                                              \
  "pred items(x,vs) := x=nil & vs=[] \\/ (exists u,v,ws. x->item{u,v,_} * items(u,ws) & "          \
  "vs=[v]+ws);"

static linnet_session *open_with_contents(void) {
  linnet_session *s = open_with_lists();
  assert_int_equal(linnet_run(s, CONTENTS), LINNET_OK);
  return s;
}

static const char *shown(linnet_session *s, linnet_expr expr) {
  const char *text = linnet_expr_short_text(s, expr);
  return text ? text : linnet_error(s)->message;
}

static const char *entails(linnet_session *s, linnet_expr left, linnet_expr right) {
  return outcome_of(s, linnet_check_entailment(s, left, right));
}

static void assert_equivalent(linnet_session *s, linnet_expr expr, const char *text) {
  assert_string_equal(entails(s, expr, linnet_formula(s, text)), "valid");
  assert_string_equal(entails(s, linnet_formula(s, text), expr), "valid");
}

static linnet_expr rebuilt(linnet_session *s, linnet_expr expr, bool *kinds_seen) {
  const linnet_node *node = linnet_inspect(s, expr);
  linnet_expr parts[8];
  assert_in_range(node->count, 0, 8);
  kinds_seen[node->kind] = true;
  for (size_t i = 0; i < node->count; i++)
    parts[i] = rebuilt(s, node->parts[i], kinds_seen);
  return linnet_make(s, node->kind, node->name, node->count, parts);
}

static void every_kind_is_parsed_rebuilt_and_written_back(void **state) {
  (void)state;
  static const char *const texts[] = {
      "a+b-c-1+2*(d+1)",
      "(-(a+1))/2+b%3+min(a,max(b,abs(c)))",
      "{a,1}+(set([a])-inter({b},{}))",
      "bag{a}+bag(rev([b,c]))",
      "(vs+[1])[size(at(vs,0))]",
      "x->item{nil,_,(a<b)} * ls(y,z,1) without(x,w) * emp & a!=b & a<=b & (a>1 | !(a>=2))",
      "(exists k,l. k=l+1) & (forall k. true) \\/ x->item{x,0,false}",
      "a in (A:set) & a notin {1} & (exists k in (A:set). k>0) & (forall k in [a]. k>0)",
      "sorted(vs) & distinct((vs:seq)) & disjoint({a},{b}) |- false",
  };
  linnet_session *s = open_with_contents();
  bool seen[LINNET_EXPR_ENTAILS + 1] = {[LINNET_EXPR_TEXT] = true, [LINNET_EXPR_IMPLIES] = true};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
    const linnet_expr copy = rebuilt(s, linnet_parse(s, texts[i]), seen);
    char once[200];
    snprintf(once, sizeof once, "%s", shown(s, copy));
    assert_string_equal(once, texts[i]);
    assert_string_equal(shown(s, linnet_parse(s, linnet_expr_text(s, copy))), once);
  }
  for (size_t kind = 0; kind < sizeof seen; kind++)
    assert_true(seen[kind]);
  linnet_close(s);
}

static void the_text_of_version_1_0_stays(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  const linnet_expr x = linnet_var(s, "x"), n = linnet_var(s, "n");
  const linnet_expr sum = linnet_binary(s, n, LINNET_PLUS, linnet_int(s, -1));
  const linnet_expr heap = linnet_binary(s, linnet_points_to(s, x, "node", 1, &x), LINNET_STAR,
                                         linnet_call(s, "p", 1, &sum));
  const linnet_expr all = linnet_binary(s, heap, LINNET_AND, linnet_binary(s, n, LINNET_LT, sum));
  assert_string_equal(linnet_expr_text(s, linnet_exists(s, 1, &n, all)),
                      "(exists n. ((x->node{x} * p(n + (-1))) & (n<n + (-1))))");
  linnet_close(s);
}

static void nesting_decides_for_collections_and_implications(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  const linnet_expr one = linnet_parse(s, "{1}");
  const linnet_expr sum = linnet_binary(s, one, LINNET_PLUS, linnet_parse(s, "{2}-{1}+{3}"));
  assert_equivalent(s, linnet_binary(s, linnet_var(s, "A"), LINNET_EQ, sum), "A={1,2,3}");
  const linnet_expr inner[] = {linnet_parse(s, "a>0"), linnet_parse(s, "b>0")};
  const linnet_expr outer[] = {linnet_make(s, LINNET_EXPR_IMPLIES, NULL, 2, inner), inner[0]};
  assert_equivalent(s, linnet_make(s, LINNET_EXPR_IMPLIES, NULL, 2, outer), "a>0");
  linnet_close(s);
}

static void a_conjunct_keeps_the_types_that_its_formula_showed(void **state) {
  (void)state;
  linnet_session *s = open_with_contents();
  const linnet_expr formula = linnet_parse(s, "items(x,vs) & vs=as+bs");
  const linnet_expr conjunct = linnet_inspect(s, formula)->parts[1];
  assert_string_equal(entails(s, conjunct, linnet_formula(s, "vs=bs+as")), "invalid");

  assert_string_equal(run(s, "inferframe items(x,vs) & vs=as+bs |- items(x,vs);"), "valid");
  assert_string_equal(entails(s, linnet_frame_case_expr(s, 0), linnet_formula(s, "vs=bs+as")),
                      "invalid");
  linnet_close(s);
}

static void substitution_is_simultaneous_and_captures_nothing(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const linnet_expr a = linnet_var(s, "a"), b = linnet_var(s, "b"), k = linnet_var(s, "k");
  const linnet_expr ab[] = {a, b}, ba[] = {b, a};
  assert_string_equal(shown(s, linnet_substitute(s, linnet_parse(s, "a<b"), 2, ab, ba)), "b<a");
  assert_string_equal(
      shown(s, linnet_substitute(s, linnet_parse(s, "a>0 & (exists a. a>b)"), 1, &a, &k)),
      "k>0 & (exists a. a>b)");
  assert_equivalent(s, linnet_substitute(s, linnet_parse(s, "exists k. a=2*k"), 1, &a, &k),
                    "exists j. k=2*j");
  assert_string_equal(
      shown(s, linnet_substitute(s, linnet_parse(s, "forall a in {a}. a>0"), 1, &a, &b)),
      "(forall a in {b}. a>0)");
  assert_string_equal(
      shown(s, linnet_free_variables(s, linnet_parse(s, "ls(y,_,n) & (exists k,y. k=n+m & y=x)"))),
      "[y,n,m,x]");

  assert_false(linnet_substitute(s, a, 2, (linnet_expr[]){a, a}, ab));
  assert_false(linnet_substitute(s, a, 1, &a, (linnet_expr[]){linnet_emp(s)}));
  assert_false(linnet_substitute(s, linnet_formula(s, "a>0"), 1, &a, &b));
  assert_int_equal(linnet_error(s)->status, LINNET_MISUSE);
  linnet_close(s);
}

static void a_deep_tree_needs_no_stack(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  const linnet_expr n = linnet_var(s, "n"), one = linnet_int(s, 1);
  linnet_expr sum = n;
  for (int i = 1; i < 100000; i++)
    sum = linnet_binary(s, sum, LINNET_PLUS, n);
  const linnet_expr claim = linnet_binary(s, sum, LINNET_EQ, linnet_int(s, 100000));
  assert_string_equal(entails(s, linnet_emp(s), linnet_substitute(s, claim, 1, &n, &one)), "valid");
  linnet_close(s);
}

static void a_fresh_variable_has_a_new_name(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  linnet_var(s, "x'1");
  linnet_parse(s, "x'41>0");
  assert_string_equal(shown(s, linnet_fresh_var(s, "x'old")), "x'42");
  linnet_formula(s, "x'99>0");
  assert_string_equal(shown(s, linnet_fresh_var(s, "x")), "x'100");
  assert_false(linnet_fresh_var(s, "x y"));
  linnet_close(s);
}

static void releasing_a_result_frees_its_parts_and_no_argument(void **state) {
  (void)state;
  linnet_session *s = linnet_open();
  const linnet_expr kept = linnet_parse(s, "a<b"), parsed = linnet_parse(s, "c<d");
  const linnet_expr part = linnet_inspect(s, parsed)->parts[0];
  linnet_release_from(s, linnet_substitute(s, kept, 0, NULL, NULL));
  assert_string_equal(shown(s, part), "c");
  linnet_release_from(s, parsed);
  assert_null(linnet_inspect(s, part));
  assert_string_equal(shown(s, kept), "a<b");
  linnet_close(s);
}

static void faults_are_reported_with_their_place(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  assert_false(linnet_parse(s, "ls(x,y,n) *\n  tree(x)"));
  const linnet_diagnostic *error = linnet_error(s);
  assert_true(error->status == LINNET_BAD_INPUT && error->line == 2 && error->column == 3);
  const char *const texts[] = {"", "emp; checkentail emp", "a |- b |- c", "(", "x->", NULL};
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
    assert_false(linnet_parse(s, texts[i]));

  const linnet_expr x = linnet_var(s, "x"), emp = linnet_emp(s);
  assert_false(linnet_make(s, LINNET_EXPR_MIN, NULL, 1, &x) || linnet_without(s, emp, 1, &x) ||
               linnet_make(s, (linnet_expr_kind)999, NULL, 0, NULL) ||
               linnet_make(s, LINNET_EXPR_TYPED, "int) & (x", 1, &x) ||
               linnet_not(s, linnet_parse(s, "emp |- emp")));
  assert_int_equal(error->status, LINNET_MISUSE);
  linnet_close(s);
}

static void a_frame_is_the_next_state_even_in_the_middle_of_a_script(void **state) {
  (void)state;
  static const char script[] = "inferframe items(x,vs) & x!=nil |- (exists u,v. x->item{u,v,_});\n"
                               "checkentail emp |- emp;";
  linnet_session *s = open_with_contents();
  linnet_script_begin(s, LINNET_FORMAT_SONGBIRD, 0);
  linnet_script_feed(s, script, sizeof script - 1);
  linnet_script_finish(s);
  assert_int_equal(linnet_script_next(s), LINNET_EVENT_ANSWER);
  const linnet_expr rest = linnet_frame_case_expr(s, 0);
  assert_true(linnet_frame_expr(s) && linnet_witness_expr(s, 0, 1));
  assert_false(linnet_frame_case_expr(s, 1) || linnet_witness_expr(s, 0, 2));
  assert_int_equal(linnet_error(s)->status, LINNET_OK);
  assert_int_equal(linnet_script_next(s), LINNET_EVENT_ANSWER);
  assert_int_equal(linnet_last_answer(s)->line, 2);
  assert_string_equal(entails(s, rest, linnet_formula(s, "exists ws. items(u,ws) & vs=[v]+ws")),
                      "valid");
  linnet_close(s);
}

static void a_missing_part_completes_the_left_side(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  const linnet_expr left = linnet_parse(s, "x->node{y} * z->node{nil}");
  const linnet_expr right = linnet_parse(s, "ls(x,nil,n) & n>=2 & n<=5");
  assert_string_equal(
      outcome_of(s, linnet_abduce(s, left, linnet_parse(s, "x->node{y} * ls(y,nil,n)"))), "valid");
  const linnet_expr whole = linnet_binary(s, left, LINNET_STAR, linnet_missing_expr(s));
  const linnet_expr framed =
      linnet_binary(s, linnet_parse(s, "ls(x,nil,n+1)"), LINNET_STAR, linnet_frame_expr(s));
  assert_string_equal(entails(s, whole, framed), "valid");
  assert_string_equal(entails(s, left, right), "invalid");
  assert_false(linnet_missing_expr(s));
  linnet_close(s);
}

static void a_lemma_and_a_stuck_goal_can_be_asked_again(void **state) {
  (void)state;
  linnet_session *s = open_with_lists();
  linnet_set_synthesis(s, LINNET_SYNTHESIS_NONE);
  linnet_set_effort(s, 2000000);
  assert_string_equal(run(s, "pred sl(x,y,n) := x=y & n=0 \\/ (exists u. sl(x,u,n-1) * u->node{y});"
                             "checkentail ls(x,y,n) * sl(y,z,1000) |- sl(x,z,n+1000) & n>=0;"
                             "checkentail ls(x,y,2*n+1000) |- (exists u,v. sl(x,u,n) * "
                             "ls(u,v,500) * sl(v,y,n+500)) \\/ ls(x,y,2*n+1000) & n<0;"),
                      "unknown");
  const linnet_node *goal = linnet_inspect(s, linnet_stuck_expr(s));
  assert_int_equal(goal->kind, LINNET_EXPR_ENTAILS);
  assert_int_equal(linnet_check_entailment(s, goal->parts[0], goal->parts[1]), LINNET_OK);

  linnet_set_synthesis(s, LINNET_SYNTHESIS_AUTO);
  assert_string_equal(run(s, NEEDS_LEMMA), "valid");
  assert_true(linnet_theorem_expr(s, 0));
  const linnet_node *lemma = linnet_inspect(s, linnet_lemma_expr(s, 0));
  assert_string_equal(entails(s, lemma->parts[0], lemma->parts[1]), "valid");
  linnet_close(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_kind_is_parsed_rebuilt_and_written_back),
      cmocka_unit_test(the_text_of_version_1_0_stays),
      cmocka_unit_test(nesting_decides_for_collections_and_implications),
      cmocka_unit_test(a_conjunct_keeps_the_types_that_its_formula_showed),
      cmocka_unit_test(substitution_is_simultaneous_and_captures_nothing),
      cmocka_unit_test(a_deep_tree_needs_no_stack),
      cmocka_unit_test(a_fresh_variable_has_a_new_name),
      cmocka_unit_test(releasing_a_result_frees_its_parts_and_no_argument),
      cmocka_unit_test(faults_are_reported_with_their_place),
      cmocka_unit_test(a_frame_is_the_next_state_even_in_the_middle_of_a_script),
      cmocka_unit_test(a_missing_part_completes_the_left_side),
      cmocka_unit_test(a_lemma_and_a_stuck_goal_can_be_asked_again),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
