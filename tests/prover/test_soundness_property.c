// Nothing that is proved has a small counter-model, on seeded random definitions and entailments.
//
//   LINNET_SOUNDNESS_ROUNDS  sets of definitions to try; the long mode is some tens of thousands
//   LINNET_SOUNDNESS_SEED    the first seed; each round takes the next
//   LINNET_SOUNDNESS_LOG     a file that receives each problem before it is tried, and its verdicts
#include "logic/print.h"
#include "prover/schedule.h"
#include "support/fixture.h"
#include "support/random_problem.h"
#include "support/small_models.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  QUICK_ROUNDS = 40,
  QUERIES_PER_ROUND = 4, // on one prover, so that lemmas carry over
  CHECK_EFFORT = 20000,
  SAMPLES = 60,
  QUERY_EFFORT = 1000000,
};

typedef struct Trial {
  uint64_t seed;
  Random random;
  Fixture *fixture;
  Oracle *oracle;
  const char *definitions;
  FILE *log;
  const Query *query; // whose models are being judged
  uint32_t models_left;
  bool unsettled; // the model checker ran out of effort on one
  Arena *blind_arena;
  Verdict blind_verdict;
  uint64_t models, verdicts[VERDICT_INVALID + 1];
} Trial;

static void report(const Trial *trial, const Query *query, const char *fault) {
  fail_msg("seed %" PRIu64 ": %s\n%scheckentail %s;", trial->seed, fault, trial->definitions,
           query_text(trial->fixture->arena, &trial->fixture->definitions, query));
}

static Truth truth_of(Trial *trial, const Model *model, const Heap *heaps, uint32_t count) {
  const Truth truth =
      model_satisfies(trial->fixture->arena, trial->oracle, &trial->fixture->definitions, model,
                      heaps, count, &trial->query->scope, CHECK_EFFORT);
  trial->unsettled |= truth == TRUTH_UNSETTLED;
  return truth;
}

static bool judge(void *context, const Model *model) {
  Trial *trial = context;
  const Query *query = trial->query;
  trial->models++;
  if (truth_of(trial, model, query->left, query->left_count) == TRUTH_FALSE)
    report(trial, query, "the model checker rejects an unfolding of the left side");
  return truth_of(trial, model, query->right, query->right_count) != TRUTH_FALSE &&
         --trial->models_left > 0;
}

static bool finds_counter_model(Trial *trial, const Enumeration *enumeration, uint32_t models) {
  trial->models_left = models;
  return !enumerate_small_models(trial->fixture->arena, enumeration) && trial->models_left > 0;
}

// The smallest heaps in order, and then some larger ones at random.
static bool has_small_counter_model(Trial *trial, const Query *query) {
  trial->query = query;
  Enumeration enumeration = {&trial->fixture->definitions, query, 0, 20000, NULL, judge, trial};
  for (; enumeration.most_cells <= 3; enumeration.most_cells++)
    if (finds_counter_model(trial, &enumeration, 100))
      return true;
  enumeration.random = &trial->random;
  enumeration.most_steps = 1000;
  for (uint32_t i = 0; i < SAMPLES; i++) {
    enumeration.most_cells = 3 + i % 4;
    if (finds_counter_model(trial, &enumeration, 2))
      return true;
  }
  return false;
}

static void check_support(Trial *trial, const Outcome *outcome) {
  for (uint32_t i = 0; i < outcome->support.len; i++) {
    const Entailment *lemma = theorem_statement(outcome->support.at[i].theorem);
    const Query query = {1, lemma->right_count, &lemma->left, lemma->right, lemma->scope};
    if (outcome->support.at[i].role != ROLE_QUERY && has_small_counter_model(trial, &query))
      report(trial, &query, "a lemma has a counter-model");
  }
}

static Verdict decide(Trial *trial, Prover *prover, const Query *query) {
  Arena *arena = arena_child(trial->fixture->arena);
  const SynthesisMode mode = trial->seed % 16 ? SYNTHESIS_AUTO : SYNTHESIS_FARKAS;
  Outcome outcome = {0};
  budget_limit_ticks(&trial->fixture->budget, QUERY_EFFORT);
  prover_decide(prover, arena, &(Request){.query = query, .synthesis = mode}, &outcome);
  budget_limit_ticks(&trial->fixture->budget, 0);
  if (outcome.verdict == VERDICT_UNKNOWN && outcome.halt != HALT_NONE &&
      outcome.halt != HALT_TIMEOUT)
    report(trial, query, "the prover failed");
  if (outcome.verdict == VERDICT_VALID)
    check_support(trial, &outcome);
  arena_clear(arena);
  return outcome.verdict;
}

static void search_blindly(void *context) {
  Trial *trial = context;
  Arena *arena = trial->blind_arena;
  Theory *theory = theory_new(arena, &trial->fixture->definitions, trial->oracle);
  Library library = {.arena = arena_child(arena)};
  Statistics statistics = {0};
  Schedule schedule = {.search = {.arena = arena_child(arena),
                                  .theory = theory,
                                  .analysis = analysis_new(arena_child(arena), theory),
                                  .library = &library,
                                  .asked = {.arena = arena_child(arena)}},
                       .synthesis = trial->seed % 8 ? SYNTHESIS_AUTO : SYNTHESIS_NONE,
                       .home = arena_child(arena),
                       .statistics = &statistics};
  trial->blind_verdict = schedule_run(&schedule, trial->query, 1);
}

// The prover refutes most false goals before it tries to prove them. Without a model finder, search
// offers the kernel all that it can think of.
static bool is_proved_blindly(Trial *trial, const Query *query) {
  Budget *budget = &trial->fixture->budget;
  trial->query = query;
  trial->blind_arena = arena_child(trial->fixture->arena);
  trial->blind_verdict = VERDICT_UNKNOWN;
  budget_limit_ticks(budget, QUERY_EFFORT / 2);
  const Halt halt = budget_guard(budget, search_blindly, trial);
  budget_limit_ticks(budget, 0);
  oracle_set_mode(trial->oracle, ORACLE_LAST_RESORT);
  arena_clear(trial->blind_arena);
  if (halt != HALT_NONE && halt != HALT_TIMEOUT)
    report(trial, query, "search failed");
  return trial->blind_verdict == VERDICT_VALID;
}

static void try_query(Trial *trial, Prover *prover, const Query *query) {
  Fixture *f = trial->fixture;
  if (trial->log) {
    (void)fprintf(trial->log, "checkentail %s;", query_text(f->arena, &f->definitions, query));
    (void)fflush(trial->log);
  }
  const Verdict verdict = decide(trial, prover, query);
  trial->unsettled = false;
  const bool refutable = has_small_counter_model(trial, query);
  if (refutable && verdict == VERDICT_VALID)
    report(trial, query, "proved, but there is a counter-model");
  if ((refutable || verdict == VERDICT_INVALID) && is_proved_blindly(trial, query))
    report(trial, query, "refuted, but search alone proves it");
  trial->verdicts[verdict]++;
  if (trial->log)
    (void)fprintf(trial->log, " // %s%s%s\n",
                  (const char *[]){"unknown", "valid", "invalid"}[verdict],
                  refutable ? ", with a small counter-model" : "",
                  trial->unsettled ? ", with unsettled models" : "");
}

static void run_round(Trial *trial) {
  trial->random = (Random){trial->seed};
  Fixture *f = trial->fixture = fixture_new("");
  const Family *family = random_family(&trial->random);
  Text definitions = {.arena = f->arena};
  random_definitions(&definitions, &trial->random, family);
  trial->definitions = text_string(&definitions);
  if (trial->log)
    (void)fprintf(trial->log, "// seed %" PRIu64 "\n%s", trial->seed, trial->definitions);
  fixture_define(f, trial->definitions);
  Query queries[QUERIES_PER_ROUND];
  for (uint32_t i = 0; i < QUERIES_PER_ROUND; i++) {
    Text text = {.arena = f->arena};
    random_entailment(&text, &trial->random, family);
    queries[i] = fixture_query(f, text_string(&text));
  }
  trial->oracle = oracle_new(f->arena, ORACLE_LAST_RESORT);
  Prover *prover = prover_new(f->arena, &f->definitions, trial->oracle);
  for (uint32_t i = 0; i < QUERIES_PER_ROUND; i++)
    try_query(trial, prover, &queries[i]);
  oracle_close(trial->oracle);
  fixture_free(f);
}

static uint64_t setting(const char *name, uint64_t otherwise) {
  const char *value = getenv(name);
  return value ? strtoull(value, NULL, 10) : otherwise;
}

static void nothing_proved_has_a_small_counter_model(void **state) {
  (void)state;
  const char *log = getenv("LINNET_SOUNDNESS_LOG");
  const uint64_t rounds = setting("LINNET_SOUNDNESS_ROUNDS", QUICK_ROUNDS);
  Trial trial = {.seed = setting("LINNET_SOUNDNESS_SEED", 1), .log = log ? fopen(log, "w") : NULL};
  assert_true(!log || trial.log);
  for (uint64_t round = 0; round < rounds; round++, trial.seed++)
    run_round(&trial);
  if (trial.log)
    assert_int_equal(fclose(trial.log), 0);
  print_message("%" PRIu64 " proved, %" PRIu64 " refuted, %" PRIu64 " unknown; %" PRIu64
                " models judged\n",
                trial.verdicts[VERDICT_VALID], trial.verdicts[VERDICT_INVALID],
                trial.verdicts[VERDICT_UNKNOWN], trial.models);
  // The property says nothing unless much is proved.
  assert_true(trial.verdicts[VERDICT_VALID] >= rounds / 4);
}

static bool is_refutable(const char *definitions, const char *entailment) {
  Trial trial = {.fixture = fixture_new(definitions), .definitions = definitions};
  trial.oracle = oracle_new(trial.fixture->arena, ORACLE_LAST_RESORT);
  const Query query = fixture_query(trial.fixture, entailment);
  const bool refutable = has_small_counter_model(&trial, &query);
  oracle_close(trial.oracle);
  fixture_free(trial.fixture);
  return refutable;
}

static void the_brute_force_sees_subtle_faults(void **state) {
  (void)state;
  static const char lists[] =
      "data node { node next; };"
      "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * ls(u,y,n-1) & x!=y);";
  assert_true(is_refutable(lists, "ls(x,y,n) * ls(y,z,m) |- ls(x,z,n+m)"));
  assert_false(is_refutable(lists, "ls(x,y,n) without(z) * ls(y,z,m) |- ls(x,z,n+m)"));
  assert_true(is_refutable(lists, "ls(x,y,n) |- ls(x,y,n) & n!=4"));
  assert_true(is_refutable(lists, "ls(x,y,n) |- (exists u,k. ls(x,u,k) * ls(u,y,n-k) & u=z)"));
}

static void the_brute_force_sees_contents_and_addresses(void **state) {
  (void)state;
  static const char lists[] =
      "data node { node next; int val; };"
      "pred ls(x,y,vs) := x=y & vs=[] \\/ (exists u,v,ws. x->node{u,v} * ls(u,y,ws) & vs=[v]+ws);";
  assert_true(is_refutable(lists, "ls(x,y,a) * ls(y,z,b) |- ls(x,z,b+a)"));
  assert_false(is_refutable(lists, "ls(x,y,a) * ls(y,z,b) |- ls(x,z,a+b)"));
  assert_true(is_refutable(lists, "ls(x,y,a) |- ls(x,y,a) & size(set(a))=size(a)"));
  assert_true(is_refutable(lists, "emp & (A: set<int>)<=B & n in B |- emp & (n in A | A={})"));
  static const char arrays[] =
      "data cell { int v; }; pred arr(a,n) := n=0 \\/ a->cell{_} * arr(a+1,n-1);";
  assert_true(is_refutable(arrays, "arr(a,n) * arr(b,m) & a<b & b<a+n |- false"));
  assert_false(is_refutable(arrays, "arr(a,n) * arr(b,m) & a<b & b<a+n & m>0 |- false"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_brute_force_sees_subtle_faults),
      cmocka_unit_test(the_brute_force_sees_contents_and_addresses),
      cmocka_unit_test(nothing_proved_has_a_small_counter_model),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
