// Assumptions, their solutions, and the invariants of predicates.
#include "farkas_rig.h"
#include "synthesis/farkas/invariant.h"
#include "synthesis/farkas/prove.h"
#include "synthesis/farkas/solve.h"

// The text is `P(parameters) |- invariant`.
static void assert_invariant(Rig *rig, const char *name, const char *call_and_expected) {
  const Entailment wanted = fixture_entailment(rig->fixture, call_and_expected);
  const Pure *found = farkas_invariant(&rig->bench, fixture_predicate(rig->fixture, name));
  assert_true(bench_implies(&rig->bench, found, wanted.right->pure));
  assert_true(bench_implies(&rig->bench, wanted.right->pure, found));
}

static void dll_has_at_least_one_cell(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  assert_invariant(rig, "dll", "dll(hd,pr,tl,nt,len) |- len>=1");
  assert_int_equal(theory_invariant_count(rig->search.theory), 1);
  // A later query solves for it again, but the theory has it already.
  rig->notes.invariants = (PureVec){0};
  assert_invariant(rig, "dll", "dll(hd,pr,tl,nt,len) |- len>=1");
  assert_int_equal(theory_invariant_count(rig->search.theory), 1);
  rig_free(rig);
}

static void mutually_recursive_predicates_are_solved_together(void **state) {
  (void)state;
  Rig *rig = rig_new("data node { node next; };"
                     "pred even(x,n,s) := x=nil & n=0 & s=0"
                     "  \\/ (exists u. x->node{u} * odd(u,n-1,s));"
                     "pred odd(x,n,s) := (exists u. x->node{u} * even(u,n-1,s-2));");
  assert_invariant(rig, "even", "even(x,n,s) |- n>=0 & s=n");
  assert_int_equal(theory_invariant_count(rig->search.theory), 2);
  assert_invariant(rig, "odd", "odd(x,n,s) |- n>=1 & s=n+1");
  rig_free(rig);
}

static void invariants_relate_parameters_and_take_any_constant(void **state) {
  (void)state;
  Rig *rig = rig_new("data node { node next; int value; };"
                     "pred sorted(x,l,u) := x->node{nil,l} & l=u"
                     "  \\/ (exists t,a. x->node{t,l} * sorted(t,a,u) & l<a);"
                     "pred down(x,n) := x=nil & n=1000000000000000000000"
                     "  \\/ (exists t. x->node{t,_} * down(t,n+1));"
                     "pred free(x,n) := x=nil \\/ (exists t. x->node{t,n} * free(t,n-1));");
  assert_invariant(rig, "sorted", "sorted(x,l,u) |- l<=u");
  assert_invariant(rig, "down", "down(x,n) |- n<=1000000000000000000000");
  assert_invariant(rig, "free", "free(x,n) |- true");
  rig_free(rig);
}

// Solves the assumptions `texts[2i] & U(n,m) -> texts[2i+1]`, and compares with the last text.
static void check_weakest(const char *const *texts, uint32_t count, bool solvable) {
  enum { MOST_TEXTS = 8 };
  Rig *rig = rig_new("");
  Arena *arena = rig->bench.arena;
  const Pure *formulas[MOST_TEXTS];
  const Scope scope = fixture_pures(rig->fixture, texts, count, formulas);
  Relation relation = {.known = pure_bool(true)};
  VEC_PUSH(arena, relation.params, fixture_var(&scope, "n"));
  VEC_PUSH(arena, relation.params, fixture_var(&scope, "m"));
  Occurrence itself = occurrence_of(arena, &relation, &(Subst){0});
  AssumptionVec assumptions = {0};
  for (uint32_t i = 0; i + 1 < count; i += 2)
    VEC_PUSH(arena, assumptions,
             (Assumption){.rule = SYNTHESIS_PI_1,
                          .premise = formulas[i],
                          .conclusion = formulas[i + 1],
                          .given = {&itself, 1, 1},
                          .suffices = true});
  const Pure *solution = solve_weakest(&rig->bench, &relation, &assumptions, LIVE_EVERYWHERE);
  assert_int_equal(solution != NULL, solvable);
  if (solution) {
    assert_true(bench_implies(&rig->bench, solution, formulas[count - 1]));
    assert_true(bench_implies(&rig->bench, formulas[count - 1], solution));
  }
  rig_free(rig);
}

static void solve_finds_the_weakest_rows(void **state) {
  (void)state;
  check_weakest((const char *[]){"n=1 & m>=m", "false", "n>=1", "n>=2", "n>=2"}, 5, true);
  check_weakest((const char *[]){"n=1", "m=3", "n=2", "m=5", "m=2*n+1"}, 5, true);
  check_weakest((const char *[]){"n=2", "m>=2", "n=1", "m>=1", "m>=n"}, 5, true);
}

static void solve_rejects_spurious_solutions(void **state) {
  (void)state;
  check_weakest((const char *[]){"n=1", "m=1", "true", "false"}, 4, false);
  check_weakest((const char *[]){"n=0", "m=0", "n=1", "m=1", "n=2", "m=4"}, 6, false);
}

static void subsets_come_largest_first(void **state) {
  (void)state;
  Fixture *fixture = fixture_new("");
  Assumption all[] = {
      {.branch = STEP_BRANCH}, {.branch = STEP_BRANCH}, {.branch = 1}, {.branch = 2}};
  const AssumptionVec whole = {all, 4, 4};
  Subsets subsets = {.all = &whole};
  AssumptionVec subset;
  Text seen = {.arena = fixture->arena};
  while (subsets_next(fixture->arena, &subsets, &subset)) {
    for (uint32_t i = 0; i < subset.len; i++)
      text_format(&seen, "%u", subset.at[i].branch);
    text_add(&seen, " ");
  }
  assert_string_equal(text_string(&seen), "0012 12 002 001 2 1 00 ");
  fixture_free(fixture);
}

// The set of rules that the proof uses, with U over the integers.
static unsigned rules_of(Rig *rig, const char *text, Side side) {
  const Template template = rig_template(rig, text);
  UnknownEntailment unknown = {&template, {.known = pure_bool(true)}, side, true};
  for (uint32_t i = 1; i < template.scope.count; i++)
    if (template.scope.variables[i].sort == SORT_INT)
      VEC_PUSH(rig->bench.arena, unknown.relation.params, scope_var(&template.scope, i));
  const AssumptionVec assumptions = prove_unknown(&rig->bench, &unknown);
  unsigned rules = 0;
  for (uint32_t i = 0; i < assumptions.len; i++)
    rules |= 1U << assumptions.at[i].rule;
  return rules;
}

static void each_synthesis_rule_has_its_place(void **state) {
  (void)state;
  enum { PI_1 = 1 << SYNTHESIS_PI_1, HYPOTHESIS = 1 << SYNTHESIS_HYPOTHESIS };
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  assert_int_equal(
      rules_of(rig, "dll(a,b,p,q,m) * dll(q,p,c,d,l) |- dll(a,b,c,d,n)", SIDE_ANTECEDENT),
      PI_1 | HYPOTHESIS);
  assert_int_equal(
      rules_of(rig, "dll(a,b,c,d,m) |- (exists n. dllrev(a,b,c,d,n))", SIDE_CONSEQUENT),
      1 << SYNTHESIS_PI_2);
  assert_int_equal(rules_of(rig, "dll(a,b,c,d,m) |- (exists u. a->node{b,u})", SIDE_ANTECEDENT),
                   PI_1 | 1 << SYNTHESIS_SIGMA_1);
  assert_int_equal(
      rules_of(rig, "dll(a,b,c,d,m) |- (exists w. dll(a,b,w,c,n) * c->node{w,d})", SIDE_ANTECEDENT),
      PI_1 | HYPOTHESIS | 1 << SYNTHESIS_SIGMA_2);
  rig_free(rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(dll_has_at_least_one_cell),
      cmocka_unit_test(mutually_recursive_predicates_are_solved_together),
      cmocka_unit_test(invariants_relate_parameters_and_take_any_constant),
      cmocka_unit_test(solve_finds_the_weakest_rows),
      cmocka_unit_test(solve_rejects_spurious_solutions),
      cmocka_unit_test(subsets_come_largest_first),
      cmocka_unit_test(each_synthesis_rule_has_its_place),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
