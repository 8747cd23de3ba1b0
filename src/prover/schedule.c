#include "prover/schedule.h"

#include "prover/limits.h"
#include "search/limits.h"

typedef enum Task {
  TASK_PROVE,
  TASK_REFUTE,      // the model finder
  TASK_CONSISTENCY, // base pairs, which settle whether a left side has a model
} Task;

// The queries that a turn is for.
typedef enum Audience {
  FOR_ENTAILMENTS = 1,
  FOR_SATISFIABILITY = 2, // the right side is `false`
  FOR_ALL = FOR_ENTAILMENTS | FOR_SATISFIABILITY,
} Audience;

typedef struct Turn {
  Audience audience;
  uint32_t first_round;
  uint32_t effort, effort_per_atom; // in ticks; four times as many with each round
  Task task;
  Reach reach; // of TASK_PROVE
} Turn;

// Cheap turns that settle most queries.
static const Turn OPENING[] = {
    {FOR_ALL, 0, 50000, 2000, TASK_PROVE, REACH_DIRECT},
    {FOR_ALL, 0, 800, 0, TASK_REFUTE, 0},
    {FOR_ENTAILMENTS, 0, 50000, 2000, TASK_PROVE, REACH_LEMMAS},
    {FOR_ALL, 0, 4000, 0, TASK_REFUTE, 0},
    {FOR_ALL, 0, 8000, 0, TASK_PROVE, REACH_UNAIDED},
};

static const Turn ROUND[] = {
    {FOR_ENTAILMENTS, 0, 150000, 2000, TASK_PROVE, REACH_FULL},
    // Without a right side, proof search can mostly do only what base pairs do better.
    {FOR_SATISFIABILITY, 0, 18750, 250, TASK_PROVE, REACH_FULL},
    // Lemmas that turn out useless can hide a proof that needs none.
    {FOR_ALL, 0, 18750, 250, TASK_PROVE, REACH_UNAIDED},
    // One hard conjecture can take all the effort, round after round.
    {FOR_ENTAILMENTS, 1, 37500, 500, TASK_PROVE, REACH_SPLIT_FIRST},
    {FOR_ENTAILMENTS, 1, 18750, 250, TASK_CONSISTENCY, 0},
    {FOR_SATISFIABILITY, 0, 1200000, 16000, TASK_CONSISTENCY, 0},
    {FOR_ALL, 0, 150000, 2000, TASK_REFUTE, 0},
};

static bool supply(void *context, Search *search, const LemmaRequest *request) {
  Schedule *schedule = context;
  const double start = budget_now(), kernel_before = search->kernel_seconds;
  bool added = false;
  schedule->supplying++;
  if (schedule->synthesis == SYNTHESIS_AUTO) {
    if (!schedule->guesser)
      schedule->guesser = guesser_new(search->arena);
    added = guesser_supply(schedule->guesser, search, request);
  }
  if (!added && (schedule->synthesis == SYNTHESIS_FARKAS ||
                 (search->round >= FARKAS_ROUND && search->open.len == 0))) {
    if (!schedule->farkas)
      schedule->farkas = farkas_new(search->arena);
    added = farkas_supply(schedule->farkas, search, request);
  }
  if (--schedule->supplying == 0)
    schedule->statistics->seconds[PHASE_SYNTHESIS] +=
        budget_now() - start - (search->kernel_seconds - kernel_before);
  return added;
}

// Stops at the first part that it cannot prove.
static void prove(Schedule *schedule, const Query *query, uint64_t effort, Reach reach) {
  Search *search = &schedule->search;
  for (uint32_t i = 0; i < query->left_count; i++) {
    search->limit = search_clock(search) + effort;
    if (!schedule->parts[i])
      schedule->parts[i] = search_prove_query(search, schedule->home, query, i, reach);
    if (!schedule->parts[i])
      return;
  }
}

static void refute(Schedule *schedule, const Query *query, uint64_t effort) {
  Search *search = &schedule->search;
  const double start = budget_now();
  search->refutation =
      finder_refute(search->finder, search->arena, &(FinderTask){query, effort, .shrink = true});
  schedule->statistics->seconds[PHASE_REFUTATION] += budget_now() - start;
}

static void check_consistency(Schedule *schedule, const Query *query, uint64_t effort) {
  Consistency **states = schedule->consistency;
  Search *search = &schedule->search;
  const double start = budget_now();
  for (uint32_t i = 0; i < query->left_count && !search->refutation; i++) {
    if (schedule->parts[i])
      continue;
    if (!states[i])
      states[i] = consistency_new(search->arena, search->analysis, query, i);
    const ConsistencyAnswer answer = consistency_run(states[i], effort);
    search->refutation = answer.refutation;
    if (answer.state == CONSISTENCY_NONE)
      schedule->parts[i] = search_accept_part(search, schedule->home, query, i, answer.derivation);
  }
  schedule->statistics->seconds[PHASE_ANALYSIS] += budget_now() - start;
}

// Prepares the invariants, and returns the number of atoms.
static uint64_t analyse(Schedule *schedule, const Query *query) {
  const double start = budget_now();
  uint64_t atoms = 0;
  for (uint32_t i = 0; i < query->left_count + query->right_count; i++) {
    const Heap *heap =
        i < query->left_count ? &query->left[i] : &query->right[i - query->left_count];
    analysis_prepare(schedule->search.analysis, heap);
    atoms += heap->atom_count + pure_conjunct_count(heap->pure);
  }
  schedule->statistics->seconds[PHASE_ANALYSIS] += budget_now() - start;
  return atoms;
}

static bool all_proved(const Schedule *schedule, const Query *query) {
  for (uint32_t i = 0; i < query->left_count; i++)
    if (!schedule->parts[i])
      return false;
  return true;
}

static Verdict take_turns(Schedule *schedule, const Query *query, const Turn *turns, size_t count) {
  Search *search = &schedule->search;
  const Audience audience = query->right_count > 0 ? FOR_ENTAILMENTS : FOR_SATISFIABILITY;
  for (const Turn *turn = turns; turn < turns + count; turn++) {
    if (!(turn->audience & audience) || search->round < turn->first_round)
      continue;
    uint64_t effort =
        effort_in_round(turn->effort + turn->effort_per_atom * schedule->size, search->round);
    switch (turn->task) {
    case TASK_PROVE:
      if (schedule->synthesis == SYNTHESIS_FARKAS && turn->reach == REACH_FULL &&
          audience == FOR_ENTAILMENTS)
        effort *= FARKAS_EFFORT_FACTOR;
      prove(schedule, query, effort, turn->reach);
      break;
    case TASK_REFUTE:
      refute(schedule, query, effort);
      break;
    case TASK_CONSISTENCY:
      check_consistency(schedule, query, effort);
      break;
    }
    if (search->refutation)
      return VERDICT_INVALID;
    if (all_proved(schedule, query))
      return VERDICT_VALID;
  }
  return VERDICT_UNKNOWN;
}

static void begin_round(Schedule *schedule, uint32_t round) {
  Search *search = &schedule->search;
  const bool farkas = schedule->synthesis == SYNTHESIS_FARKAS;
  search->round = round;
  if (round > 0 && round <= FARKAS_ROUND && !farkas)
    library_shelve(search->library);
  oracle_set_mode(theory_oracle(search->theory),
                  round >= Z3_ROUND || farkas ? ORACLE_LAST_RESORT : ORACLE_NEVER);
}

Verdict schedule_run(Schedule *schedule, const Query *query, uint32_t rounds) {
  Search *search = &schedule->search;
  if (schedule->synthesis != SYNTHESIS_NONE)
    search->supplier =
        (Supplier){supply, schedule, .only_goals = schedule->synthesis == SYNTHESIS_FARKAS};
  schedule->parts = ARENA_ARRAY(search->arena, const Theorem *, query->left_count);
  schedule->consistency = ARENA_ARRAY(search->arena, Consistency *, query->left_count);
  search->round = 0;
  search->refutation = NULL;
  search->stuck = NULL;
  oracle_set_mode(theory_oracle(search->theory), ORACLE_NEVER);
  schedule->size = analyse(schedule, query);
  Verdict verdict = take_turns(schedule, query, OPENING, sizeof OPENING / sizeof *OPENING);
  for (uint32_t round = 0; round < rounds && verdict == VERDICT_UNKNOWN; round++) {
    begin_round(schedule, round);
    verdict = take_turns(schedule, query, ROUND, sizeof ROUND / sizeof *ROUND);
  }
  return verdict;
}
