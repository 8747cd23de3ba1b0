#include "prover/prover.h"

#include "prover/abduction.h"
#include "prover/emptiness.h"
#include "prover/explanation.h"
#include "prover/frames.h"
#include "prover/gate.h"
#include "prover/kept.h"
#include "prover/limits.h"

Prover *prover_new(Arena *arena, const Definitions *definitions, Oracle *oracle) {
  Prover *prover = ARENA_NEW(arena, Prover);
  *prover = (Prover){definitions, oracle, .knowledge = arena_child(arena)};
  prover->lemmas = arena_child(arena);
  return prover;
}

void prover_forget(Prover *prover) {
  arena_clear(prover->lemmas);
  arena_clear(prover->knowledge);
  *prover =
      (Prover){prover->definitions, prover->oracle, prover->knowledge, .lemmas = prover->lemmas};
}

static void start_up(Prover *prover) {
  if (prover->theory)
    return;
  Theory *theory = theory_new(prover->knowledge, prover->definitions, prover->oracle);
  prover->analysis = analysis_new(prover->knowledge, theory);
  prover->finder = finder_new(prover->knowledge, prover->definitions, prover->oracle);
  prover->theory = theory;
}

bool prover_predicate_is_empty(Prover *prover, Arena *arena, uint32_t predicate) {
  start_up(prover);
  return predicate_is_empty(arena, prover->analysis, predicate);
}

static LemmaKind kind_of(const Theorem *theorem) {
  const Entailment *statement = theorem_statement(theorem);
  const uint32_t left = statement->left.atom_count;
  const uint32_t right = statement->right_count > 0 ? statement->right->atom_count : 0;
  return right > left ? LEMMA_SPLIT : right < left ? LEMMA_COMBINATION : LEMMA_CONVERSION;
}

void job_begin(Job *job) {
  Prover *prover = job->prover;
  job->schedule = (Schedule){{job->arena, prover->theory, prover->analysis, prover->finder,
                              &job->library, .asked = {.arena = arena_child(job->arena)},
                              .kernel_seconds = job->schedule.search.kernel_seconds},
                             job->request->synthesis,
                             job->request->purpose == PURPOSE_LEMMA ? prover->lemmas : job->arena,
                             .statistics = &job->outcome->statistics};
}

// The likely lemmas of earlier queries get one round. If that fails the query starts afresh with
// just the stated ones, so that the others can never lead it away from an answer that it finds
// alone.
Verdict job_decide(Job *job, const Query *query) {
  if (kept_lend_likely(job, query)) {
    job_begin(job);
    const Verdict verdict = schedule_run(&job->schedule, query, 1);
    if (verdict != VERDICT_UNKNOWN)
      return verdict;
  }
  kept_lend_stated(job);
  job_begin(job);
  return schedule_run(&job->schedule, query, ALL_ROUNDS);
}

static UsedTheorem describe(const Job *job, const Table *parts, const Theorem *theorem) {
  if (table_find(parts, &theorem, sizeof theorem))
    return (UsedTheorem){theorem, .role = ROLE_QUERY};
  const Lemma *lemma = library_find(&job->library, theorem);
  lemma = lemma ? lemma : kept_find(job->prover, theorem);
  if (!lemma || lemma->source == SOURCE_SUBGOAL)
    return (UsedTheorem){theorem, .role = ROLE_SUBGOAL};
  return (UsedTheorem){theorem, lemma->source == SOURCE_USER ? ROLE_USER : ROLE_SYNTHESIZED,
                       kind_of(theorem), lemma->name};
}

// Whether the proof shows the left side to be contradictory, itself or in a core or a piece that it
// applies before any split.
static bool is_vacuous(const Job *job, const Theorem *theorem) {
  const Derivation *root = theorem_derivation(theorem);
  for (const Derivation *node = root; node->premise_count > 0; node = node->premises[0]) {
    const Theorem *used = node->step.theorem;
    if (node->step.rule == RULE_LEMMA_LEFT && !library_find(&job->library, used) &&
        is_vacuous(job, used))
      return true;
    if (node->premise_count > 1)
      break;
  }
  return !derivation_has_rule(job->arena, root, 1U << RULE_PURE);
}

// The kernel has the last word: the parts must be the query's, and hold.
static void report_proof(Job *job, const Query *query) {
  Outcome *outcome = job->outcome;
  Table parts = {.arena = job->arena};
  outcome->vacuous = query->right_count > 0;
  for (uint32_t i = 0; i < query->left_count; i++) {
    const Theorem *theorem = job->schedule.parts[i];
    const Entailment part = query_part(query, i);
    if (!entailment_equal(theorem_statement(theorem), &part))
      budget_halt(job->arena->budget, HALT_INTERNAL);
    VEC_PUSH(job->arena, outcome->parts, theorem);
    table_insert(&parts, &theorem, sizeof theorem);
    outcome->vacuous &= is_vacuous(job, theorem);
  }
  TheoremVec support = outcome->parts;
  if (!theorems_hold(job->arena, &support))
    budget_halt(job->arena->budget, HALT_INTERNAL);
  for (uint32_t i = 0; i < support.len; i++) {
    const UsedTheorem used = describe(job, &parts, support.at[i]);
    outcome->statistics.used[used.kind] += used.role == ROLE_SYNTHESIZED;
    VEC_PUSH(job->arena, outcome->support, used);
  }
}

static void work(void *context) {
  Job *job = context;
  Outcome *outcome = job->outcome;
  start_up(job->prover);
  const Purpose purpose = job->request->purpose;
  const bool framing = purpose == PURPOSE_FRAME || purpose == PURPOSE_ABDUCE;
  const Verdict verdict = purpose == PURPOSE_ABDUCE ? abduce(job)
                          : framing                 ? infer_frame(job)
                                                    : job_decide(job, job->request->query);
  if (verdict == VERDICT_VALID) {
    if (framing && !framed_is_of(job->arena, outcome, job->request->query,
                                 purpose == PURPOSE_ABDUCE ? &outcome->missing : NULL))
      budget_halt(job->arena->budget, HALT_INTERNAL);
    report_proof(job, framing ? &outcome->framed : job->request->query);
    kept_add(job);
  } else if (verdict == VERDICT_INVALID) {
    outcome->refutation = job->schedule.search.refutation;
    if (!refutation_is_of(outcome->refutation, job->request->query, framing))
      budget_halt(job->arena->budget, HALT_INTERNAL);
  }
  outcome->verdict = verdict;
}

static void explain(void *job) {
  explain_unknown(job);
}

static void sum_up(const Job *job, double seconds) {
  Statistics *statistics = &job->outcome->statistics;
  const Library *library = &job->library;
  for (uint32_t i = library->inherited; i < library->lemmas.len + library->shelved.len; i++) {
    const Lemma *lemma = i < library->lemmas.len ? &library->lemmas.at[i]
                                                 : &library->shelved.at[i - library->lemmas.len];
    statistics->synthesized[kind_of(lemma->theorem)] += lemma->source == SOURCE_SYNTHESIS;
  }
  statistics->conjectures = job->schedule.search.conjectures;
  statistics->seconds[PHASE_KERNEL] = job->schedule.search.kernel_seconds;
  for (Phase phase = 0; phase < PHASE_COUNT; phase++)
    seconds -= statistics->seconds[phase];
  statistics->seconds[PHASE_SEARCH] = seconds > 0 ? seconds : 0;
}

void prover_decide(Prover *prover, Arena *arena, const Request *request, Outcome *outcome) {
  Budget *budget = arena->budget;
  if (prover->has_garbage)
    arena_release(prover->lemmas, prover->garbage);
  prover->has_garbage = true;
  prover->garbage = arena_mark(prover->lemmas);
  *outcome = (Outcome){0};
  Job job = {prover, arena, request, .outcome = outcome};
  const uint64_t ticks = budget->ticks, z3_calls = oracle_calls(prover->oracle);
  const double start = budget_now();
  const OracleMode mode = oracle_set_mode(prover->oracle, ORACLE_NEVER);
  outcome->halt = budget_guard(budget, work, &job);
  oracle_set_mode(prover->oracle, mode);
  outcome->statistics.ticks = budget->ticks - ticks;
  outcome->statistics.z3_calls = oracle_calls(prover->oracle) - z3_calls;
  sum_up(&job, budget_now() - start);
  if (outcome->verdict == VERDICT_UNKNOWN) {
    // The explanation is short work, and is wanted most when time has run out.
    budget->next_poll = budget->ticks + EXPLANATION_EFFORT;
    budget_guard(budget, explain, &job);
    budget->next_poll = 0;
  }
}
