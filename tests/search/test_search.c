// What search does without synthesis, and how it treats lemmas across queries.
#include "search/definitions.h"

static void induction_needs_no_synthesis(void **state) {
  ((Asker *)*state)->synthesis = SYNTHESIS_NONE;
  assert_int_equal(proves(state, "ls(x,y) * ls(y,z) |- ls(x,z)")->support.len, 1);
  const Outcome *outcome = proves(state, "dllrev(a,b,c,d,n) |- dll(a,b,c,d,n)");
  for (uint32_t i = 0; i < outcome->support.len; i++)
    assert_int_not_equal(outcome->support.at[i].role, ROLE_SYNTHESIZED);
}

static void a_case_without_cells_does_not_count_as_progress(void **state) {
  proves(state, "idle(x) |- ls(x,nil)");
  refutes(state, "idle(x) |- x=nil");
}

static void a_goal_cannot_choose_a_lemmas_witness(void **state) {
  proves(state, "len(x,y,9) |- (exists r. len(x,r,4) * len(r,y,5))");
  refutes(state, "len(x,y,9) |- (exists r. len(x,r,4) * len(r,y,5) & r=z)");
  refutes(state, "len(x,y,9) * a->node{b} |- (exists r. len(x,r,4) * len(r,y,5) * a->node{r})");
}

static void aliasing_is_split_on_where_it_matters(void **state) {
  proves(state,
         "path(x,y) * path(y,z) * path(z,w) * w->node{v} |- path(x,z) * path(z,w) * w->node{v}");
  refutes(state, "path(x,y) * path(y,z) * path(z,w) |- path(x,z) * path(z,w)");
  proves(state, "x->node{u} & (u=y | u=z) & (y=z | y=u & u=z) |- x->node{z}");
}

static void a_contradictory_left_side_is_noticed(void **state) {
  assert_true(proves(state, "len(x,y,3) * len(x,z,4) |- emp")->vacuous);
  assert_false(proves(state, "len(x,y,3) |- ls(x,y)")->vacuous);
}

static const char *chain(Arena *arena, uint32_t length, bool takes_heads) {
  Text text = {.arena = arena}, sum = {.arena = arena}, heads = {.arena = arena};
  for (uint32_t i = 0; i < length; i++) {
    text_format(&text, "len(x%u,x%u,n%u) & n%u>=1 * ", i, i + 1, i, i);
    text_format(&sum, "+n%u", i);
    text_format(&heads, "(exists u. x%u->node{u} * len(u,x%u,n%u-1)) * ", i, i + 1, i);
  }
  if (takes_heads)
    text_format(&text, "emp |- %semp", text_string(&heads));
  else
    text_format(&text, "emp |- len(x0,x%u,0%s)", length, text_string(&sum));
  return text_string(&text);
}

static void long_goals_are_no_harder(void **state) {
  Arena *arena = ((Asker *)*state)->fixture->arena;
  assert_int_equal(proves(state, chain(arena, 200, true))->statistics.conjectures, 0);
  assert_int_equal(proves(state, chain(arena, 200, false))->statistics.conjectures, 1);
}

// With a copy of the sum for each segment, this needs 30 MB.
static void a_long_sum_is_not_copied_at_each_step(void **state) {
  Arena *arena = ((Asker *)*state)->fixture->arena;
  const char *query = chain(arena, 1000, false);
  arena->budget->memory_limit = arena->budget->memory_used + (14 << 20);
  proves(state, query);
}

// With the bounds of each remainder left open, this needs 300 MB.
static void bounds_do_not_pile_up_along_a_chain(void **state) {
  Arena *arena = ((Asker *)*state)->fixture->arena;
  Text text = {.arena = arena};
  for (uint32_t i = 0; i < 1000; i++)
    text_format(&text, "rises(x%u,x%u,k%u,k%u) * ", i, i + 1, i, i + 1);
  text_add(&text, "emp |- rises(x0,x1000,k0,k1000)");
  arena->budget->memory_limit = arena->budget->memory_used + (14 << 20);
  proves(state, text_string(&text));
}

static void spans_in_linear_effort(void **state, bool of_cells) {
  enum { PARTS = 1000, TICKS_PER_PART = 2000 };
  Text text = {.arena = ((Asker *)*state)->fixture->arena}, order = text;
  for (uint32_t i = 0; i < PARTS; i++) {
    if (of_cells)
      text_format(&text, "x%u->key{k%u,nil,x%u} * ", i, i, i + 1);
    else
      text_format(&text, "spans(x%u,x%u,j%u,k%u) * ", i, i + 1, i, i);
    if (i > 0)
      text_format(&order, " & k%u<=%c%u", i - 1, of_cells ? 'k' : 'j', i);
  }
  text_format(&text, "emp%s |- spans(x0,x%u,%c0,k%u)", text_string(&order), PARTS,
              of_cells ? 'k' : 'j', PARTS - 1);
  assert_in_range(proves(state, text_string(&text))->statistics.ticks, 1, PARTS * TICKS_PER_PART);
}

// Trying the last case at each part would ask whether its key is below the last one.
static void a_case_that_cannot_match_costs_no_arithmetic(void **state) {
  spans_in_linear_effort(state, true);
  spans_in_linear_effort(state, false);
}

static void a_lemma_serves_later_queries(void **state) {
  assert_int_equal(proves(state, "len(x,y,50) * len(y,z,7) |- len(x,z,57)")->statistics.conjectures,
                   1);
  const Outcome *outcome = proves(state, "len(p,q,k) * len(q,nil,1000) |- len(p,nil,k+1000)");
  assert_int_equal(outcome->statistics.conjectures, 0);
  assert_int_equal(outcome->statistics.used[LEMMA_COMBINATION], 1);
}

static void a_users_lemma_is_used_only_if_proved(void **state) {
  static const char *const lemma = "back(a,b,n) |- len(a,b,n)";
  Asker *asker = *state;
  asker->synthesis = SYNTHESIS_NONE;
  asker_expect(asker, PURPOSE_LEMMA, "back(a,b,n) |- len(a,b,n+1)", VERDICT_INVALID);
  refutes(state, "back(x,y,4) |- len(x,y,5)");
  asker_expect(asker, PURPOSE_LEMMA, lemma, VERDICT_VALID);
  proves(state, "back(x,y,400) |- len(x,y,400)");
  assert_true(asker_used(asker, ROLE_USER, lemma));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ASKER_TEST(induction_needs_no_synthesis),
      ASKER_TEST(a_case_without_cells_does_not_count_as_progress),
      ASKER_TEST(a_goal_cannot_choose_a_lemmas_witness),
      ASKER_TEST(aliasing_is_split_on_where_it_matters),
      ASKER_TEST(a_contradictory_left_side_is_noticed),
      ASKER_TEST(long_goals_are_no_harder),
      ASKER_TEST(a_long_sum_is_not_copied_at_each_step),
      ASKER_TEST(bounds_do_not_pile_up_along_a_chain),
      ASKER_TEST(a_case_that_cannot_match_costs_no_arithmetic),
      ASKER_TEST(a_lemma_serves_later_queries),
      ASKER_TEST(a_users_lemma_is_used_only_if_proved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
