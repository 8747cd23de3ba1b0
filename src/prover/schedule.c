#include "prover/schedule.h"

#include "analysis/pairs/satisfiability.h"

// In ticks. The efforts of a round are four times those of the round before.
enum {
  GLANCE_EFFORT = 50000,
  UNAIDED_EFFORT = 8000,
  FIRST_FINDER_EFFORT = 800,
  SECOND_FINDER_EFFORT = 4000,
  SEARCH_EFFORT = 150000,
  FINDER_EFFORT = 150000,
  EFFORT_PER_ATOM = 2000,
  Z3_ROUND = 3,
  FARKAS_ROUND = 4, // from here on the paper's method backs up the guesser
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

// True once all parts are proved.
static bool prove(Schedule *schedule, const Query *query, uint64_t effort, Reach reach) {
  Search *search = &schedule->search;
  for (uint32_t i = 0; i < query->left_count; i++) {
    search->limit = search_clock(search) + effort;
    if (!schedule->parts[i])
      schedule->parts[i] = search_prove_query(search, schedule->home, query, i, reach);
    if (!schedule->parts[i])
      return false;
  }
  return true;
}

static void refute(Schedule *schedule, const Query *query, uint64_t effort) {
  Search *search = &schedule->search;
  const double start = budget_now();
  if (!search->refutation)
    search->refutation =
        finder_refute(search->finder, search->arena, &(FinderTask){query, effort, .shrink = true});
  schedule->statistics->seconds[PHASE_REFUTATION] += budget_now() - start;
}

// Base pairs settle whether a left side has a model, which is all that there is to ask of some.
static void check_consistency(Schedule *schedule, const Query *query, Consistency **states,
                              uint64_t effort) {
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

Verdict schedule_run(Schedule *schedule, const Query *query, uint32_t last_round) {
  Search *search = &schedule->search;
  Oracle *oracle = theory_oracle(search->theory);
  const bool farkas = schedule->synthesis == SYNTHESIS_FARKAS;
  if (schedule->synthesis != SYNTHESIS_NONE)
    search->supplier = (Supplier){supply, schedule, .only_goals = farkas};
  schedule->parts = ARENA_ARRAY(search->arena, const Theorem *, query->left_count);
  Consistency **states = ARENA_ARRAY(search->arena, Consistency *, query->left_count);
  search->round = 0;
  oracle_set_mode(oracle, ORACLE_NEVER);
  const uint64_t bulk = EFFORT_PER_ATOM * analyse(schedule, query);
  if (prove(schedule, query, GLANCE_EFFORT + bulk, REACH_GLANCE))
    return VERDICT_VALID;
  refute(schedule, query, FIRST_FINDER_EFFORT);
  if (!search->refutation && query->right_count > 0 &&
      prove(schedule, query, GLANCE_EFFORT + bulk, REACH_LEMMAS))
    return VERDICT_VALID;
  refute(schedule, query, SECOND_FINDER_EFFORT);
  if (!search->refutation && prove(schedule, query, UNAIDED_EFFORT, REACH_UNAIDED))
    return VERDICT_VALID;
  for (uint32_t round = 0; round <= last_round && !search->refutation; round++) {
    search->round = round;
    if (round > 0 && round <= FARKAS_ROUND && !farkas)
      library_shelve(search->library);
    // Z3 takes longer to start than most queries take, so it waits until they have failed.
    oracle_set_mode(oracle, round >= Z3_ROUND || farkas ? ORACLE_LAST_RESORT : ORACLE_NEVER);
    const uint64_t scale = (uint64_t)1 << 2 * round;
    // Without a right side, proof search can only do what base pairs do better.
    const uint64_t effort = (SEARCH_EFFORT + bulk) * scale;
    if (prove(schedule, query, query->right_count > 0 ? effort * (farkas ? 64 : 1) : effort / 8,
              REACH_FULL))
      return VERDICT_VALID;
    // Lemmas that turn out useless can hide a proof that needs none.
    if ((round > 0 || search->library->lemmas.len > search->library->inherited) &&
        prove(schedule, query, effort / 8, REACH_UNAIDED))
      return VERDICT_VALID;
    // One hard conjecture can take all the effort, round after round.
    if (round > 0 && query->right_count > 0 && prove(schedule, query, effort / 4, REACH_FRUGAL))
      return VERDICT_VALID;
    if (query->right_count == 0 || round > 0)
      check_consistency(schedule, query, states, query->right_count > 0 ? effort / 8 : 8 * effort);
    if (all_proved(schedule, query))
      return VERDICT_VALID;
    refute(schedule, query, (FINDER_EFFORT + bulk) * scale);
  }
  return search->refutation ? VERDICT_INVALID : VERDICT_UNKNOWN;
}
