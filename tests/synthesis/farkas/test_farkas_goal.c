// From a stuck goal to its lemmas.
#include "farkas_rig.h"
#include "synthesis/farkas/farkas.h"
#include "synthesis/farkas/goal.h"

#define E1                                                                                         \
  "dllrev(x,y,u,v,n) * dll(v,u,z,t,200) & n>=100"                                                  \
  " |- (exists r. dll(x,y,r,z,n+199) * z->node{r,t})"
#define CONVERSION "dllrev(x,y,z,t,100) |- dll(x,y,z,t,100)"

static Need need_of(Rig *rig, const char *text) {
  const Entailment goal = rig_goal(rig, text);
  return need_lemmas(&rig->bench, &goal);
}

static bool supply(Rig *rig, Farkas *farkas, const char *text) {
  return farkas_supply(farkas, &rig->search,
                       &(LemmaRequest){WANT_GOAL, .goal = rig_goal(rig, text)});
}

static void need_lemmas_has_four_conditions(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  assert_int_equal(need_of(rig, CONVERSION), NEED_LEMMAS);
  assert_int_equal(need_of(rig, "dll(x,y,z,t,0) |- dllrev(x,y,z,t,0)"), NEED_NOT_IMMEDIATE);
  assert_int_equal(need_of(rig, "dll(x,y,z,t,9) * t->node{z,w} |- dll(x,y,z,t,9) * dll(t,z,t,w,1)"),
                   NEED_NOT_IMMEDIATE);
  assert_int_equal(need_of(rig, "dll(x,y,z,t,9) |- (exists u. x->node{y,u} * dllrev(u,x,z,t,8))"),
                   NEED_NOT_IMMEDIATE);
  assert_int_equal(need_of(rig, "dllrev(x,y,z,t,n) |- dll(x,y,z,t,n)"), NEED_NOT_HYPOTHESIS);
  rig->search.no_synthesis = true;
  assert_int_equal(need_of(rig, CONVERSION), NEED_NOT_NESTED);
  rig->search.no_synthesis = false;
  assert_true(supply(rig, farkas_new(rig->search.arena), CONVERSION));
  assert_int_equal(need_of(rig, CONVERSION), NEED_NOT_APPLICABLE);
  rig_free(rig);
}

static const char *templates_of(Rig *rig, const char *text) {
  const Entailment goal = rig_goal(rig, text);
  const TemplateVec templates = create_lemma_templates(&rig->bench, &goal);
  Text templates_text = {.arena = rig->bench.arena};
  for (uint32_t i = 0; i < templates.len; i++) {
    const Heap *sides[] = {&templates.at[i].left, &templates.at[i].right};
    uint32_t slots = 0;
    for (uint32_t side = 0; side < 2; side++) {
      for (uint32_t j = 0; j < sides[side]->atom_count; j++) {
        const Atom *atom = &sides[side]->atoms[j];
        text_format(&templates_text, "%s%s", j > 0 ? "*" : "",
                    atom->is_cell ? "cell"
                                  : rig->bench.definitions->predicates.at[atom->symbol].name);
        slots += atom->arity;
      }
      text_add(&templates_text, side == 0 ? ">" : " ");
    }
    const uint32_t left = template_variables(rig->bench.arena, sides[0]).len;
    assert_int_equal(left + sides[1]->bound_count, slots);
    assert_int_equal(templates.at[i].scope.count, slots + 1);
  }
  return text_string(&templates_text);
}

static void templates_come_simplest_first_and_skip_known_shapes(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  assert_string_equal(templates_of(rig, E1),
                      "dllrev>dll dllrev*dll>dll dllrev>dll*cell dll>dll*cell dll>dll ");
  assert_true(supply(rig, farkas_new(rig->search.arena), CONVERSION));
  assert_string_equal(templates_of(rig, E1),
                      "dllrev*dll>dll dllrev>dll*cell dll>dll*cell dll>dll ");
  rig_free(rig);
}

static void the_goal_chooses_between_wirings(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  Farkas *farkas = farkas_new(rig->search.arena);
  assert_true(supply(rig, farkas, "dll(x,y,u,v,5) * dll(v,u,z,t,7) |- dll(x,y,z,t,12)"));
  assert_last_lemma(rig, "dll(a,b,p,q,m) * dll(q,p,c,d,l) |- dll(a,b,c,d,m+l)");
  assert_int_equal(farkas_template_count(farkas), 1);
  const Entailment listed = fixture_entailment(rig->fixture, farkas_template(farkas, 0));
  assert_renames(rig, &listed, "dll(a,b,p,q,m) * dll(q,p,c,d,l) |- (exists n. dll(a,b,c,d,n))");
  rig_free(rig);
}

static void a_goal_that_needs_no_lemma_waits_for_a_later_round(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  Farkas *farkas = farkas_new(rig->search.arena);
  const char *goal = "dllrev(x,y,z,t,n) |- dll(x,y,z,t,n)";
  assert_false(supply(rig, farkas, goal));
  assert_int_equal(farkas_template_count(farkas), 0);
  rig->search.round++;
  assert_true(supply(rig, farkas, goal));
  assert_false(supply(rig, farkas, goal));
  rig_free(rig);
}

static void spent_effort_and_a_missing_z3_are_respected(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  rig->search.limit = 0;
  assert_false(supply(rig, farkas_new(rig->search.arena), CONVERSION));
  rig->search.limit = UINT64_MAX;
  oracle_set_mode(rig->oracle, ORACLE_NEVER);
  // Without arithmetic, all that can be found is the lemma that says nothing of the lengths.
  assert_true(supply(rig, farkas_new(rig->search.arena), CONVERSION));
  assert_last_lemma(rig, "dllrev(a,b,c,d,m) |- (exists n. dll(a,b,c,d,n))");
  assert_int_equal(oracle_calls(rig->oracle), 0);
  rig_free(rig);
}

static void the_motivating_entailment_is_proved(void **state) {
  (void)state;
  Rig *rig = rig_new(PAPER_DEFINITIONS);
  rig_goal(rig, E1);
  const Query query = fixture_query(rig->fixture, E1);
  Search *search = &rig->search;
  assert_null(search_prove_query(search, search->arena, &query, 0, REACH_UNAIDED));
  search->supplier = (Supplier){farkas_supply, farkas_new(search->arena), .only_goals = true};
  const Theorem *theorem = NULL;
  for (search->round = 0; !theorem && search->round <= 2; search->round++)
    theorem = search_prove_query(search, search->arena, &query, 0, REACH_FULL);
  assert_non_null(theorem);
  rig_free(rig);
}

static void it_steps_aside_for_collections(void **state) {
  (void)state;
  Rig *rig = rig_new(
      "data node { node next; int val; };"
      "pred ls(x,y,vs) := x=y & vs=[] \\/ (exists u,v,ws. x->node{u,v} * ls(u,y,ws) & vs=[v]+ws);"
      "pred any(x,y) := exists vs. ls(x,y,vs);");
  Farkas *farkas = farkas_new(rig->search.arena);
  assert_false(supply(rig, farkas, "ls(x,y,a) * ls(y,z,b) |- ls(x,z,a+b)"));
  assert_false(supply(rig, farkas, "any(x,y) * any(y,z) |- any(x,z)"));
  assert_int_equal(farkas_template_count(farkas), 0);
  rig_free(rig);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(need_lemmas_has_four_conditions),
      cmocka_unit_test(it_steps_aside_for_collections),
      cmocka_unit_test(templates_come_simplest_first_and_skip_known_shapes),
      cmocka_unit_test(the_goal_chooses_between_wirings),
      cmocka_unit_test(a_goal_that_needs_no_lemma_waits_for_a_later_round),
      cmocka_unit_test(spent_effort_and_a_missing_z3_are_respected),
      cmocka_unit_test(the_motivating_entailment_is_proved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
