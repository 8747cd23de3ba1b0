// The abductive search proposes missing parts. Each candidate must then pass two gates: the model
// checker must confirm a model of `F * M`, and frame inference must prove `F * M |- G * R`.
#include "prover/abduction.h"

#include "prover/frames.h"
#include "prover/gate.h"
#include "prover/limits.h"
#include "pure/native/eliminate.h"
#include "search/abduction/explore.h"
#include "search/abduction/limits.h"

enum {
  // The best candidate that is not refuted gets this many rounds before any other gets its first,
  HEAD_START = 2,
  LONG_HEAD_START = 4, // or this many, if the other may overlap the left side
  MOST_CANDIDATES_AT_ONCE = 3,
  // A search that ran to its end twice will hardly find more in a third round.
  ROUNDS_OF_FULL_EXPLORATION = 2,
};

typedef struct Candidate {
  Heap missing;
  Query query; // with the missing part in place
  Inference *inference;
  uint32_t lag; // the head start that it grants the best one
  bool has_model;
  bool is_refuted; // it is not enough, or contradicts the left side
  uint32_t rounds; // that are over, the opening included
} Candidate;

typedef struct Abduction {
  Job *job;
  const Query *query;
  VEC(Candidate *) candidates; // the best first
  uint32_t explorations;
  bool is_exhausted; // exploring again is pointless
  const char *clash;
} Abduction;

static void add_candidate(Abduction *abduction, Heap missing, uint32_t price) {
  Arena *arena = abduction->job->arena;
  for (uint32_t i = 0; i < abduction->candidates.len; i++)
    if (heap_equal(&abduction->candidates.at[i]->missing, &missing))
      return;
  Candidate *candidate = ARENA_NEW(arena, Candidate);
  candidate->missing = missing;
  candidate->lag = price < PRICE_OF_OVERLAP ? HEAD_START : LONG_HEAD_START;
  candidate->query = query_with_missing(arena, abduction->query, &missing);
  candidate->inference = inference_new(abduction->job, &candidate->query);
  VEC_PUSH(arena, abduction->candidates, candidate);
}

// The left heaps, those with the most atoms first: they show best what is there already.
static const Heap *fullest_first(Arena *arena, const Query *query) {
  Heap *heaps = arena_copy(arena, query->left, query->left_count * sizeof *heaps);
  for (uint32_t i = 1; i < query->left_count; i++)
    for (uint32_t j = i; j > 0 && heaps[j - 1].atom_count < query->left[i].atom_count; j--) {
      budget_tick(arena->budget, 1);
      heaps[j] = heaps[j - 1];
      heaps[j - 1] = query->left[i];
    }
  return heaps;
}

// The condition under which a left heap that contradicts the right side does not arise.
static Heap exclusion_of(Arena *arena, const Heap *left) {
  const Pure *facts = pure_project(arena, left->bound, left->bound_count, left->pure);
  return (Heap){.pure = pure_not(arena, facts)};
}

// One missing part must serve all the left heaps, so each adds what it still lacks.
static void propose_candidates(Abduction *abduction) {
  Job *job = abduction->job;
  const Query *query = abduction->query;
  const uint32_t round = abduction->explorations++;
  const Heap *heaps = fullest_first(job->arena, query), nothing = {.pure = pure_bool(true)};
  Heap so_far = nothing;
  abduction->is_exhausted = round + 1 >= ROUNDS_OF_FULL_EXPLORATION;
  abduction->clash = NULL;
  job_restart(job, query, round);
  schedule_begin_round(&job->schedule, round);
  for (uint32_t i = 0; i < query->left_count; i++) {
    const Query alone = {1, query->right_count, &heaps[i], query->right, query->scope};
    const Query part = query_with_missing(job->arena, &alone, &so_far);
    const Framing framing = {job->arena, job->prover->theory, job->prover->finder, &part};
    if (query->left_count > 1 && seems_enough(&framing, &nothing))
      continue;
    const Explored explored = explore(&job->schedule.search, &framing);
    const ProposalVec *proposals = &explored.proposals;
    abduction->is_exhausted &= !explored.was_cut_short || round == LAST_ROUND;
    if (proposals->len == 0)
      abduction->clash = explored.clash;
    if (proposals->len == 0 && query->left_count == 1)
      return;
    const Heap more = proposals->len > 0 ? missing_weakened(&framing, proposals->at, proposals->len)
                                         : exclusion_of(job->arena, &heaps[i]);
    if (i + 1 == query->left_count) {
      add_candidate(abduction, heap_star(job->arena, &so_far, &more),
                    proposals->len > 0 ? proposals->at->price : 0);
      for (uint32_t j = 0; j < proposals->len; j++)
        add_candidate(abduction, heap_star(job->arena, &so_far, &proposals->at[j].missing),
                      proposals->at[j].price);
      return;
    }
    so_far = heap_star(job->arena, &so_far, &more);
  }
  add_candidate(abduction, so_far, 0);
}

// Works on the candidate until that many rounds are over. True once it has passed both gates.
static bool confirm(Abduction *abduction, Candidate *candidate, uint32_t rounds) {
  Job *job = abduction->job;
  for (; candidate->rounds <= rounds && !candidate->is_refuted; candidate->rounds++) {
    if (!candidate->has_model) {
      Query consistency = candidate->query;
      consistency.right_count = 0;
      const Verdict verdict = schedule_run(&job->schedule, &consistency, candidate->rounds);
      candidate->has_model = verdict == VERDICT_INVALID &&
                             refutation_is_of(job->schedule.search.refutation, &consistency, false);
      candidate->is_refuted = verdict == VERDICT_VALID;
    }
    if (!candidate->has_model)
      continue;
    const Verdict verdict = inference_run(candidate->inference, candidate->rounds);
    if (verdict == VERDICT_VALID) {
      job->outcome->missing = candidate->missing;
      return true;
    }
    candidate->is_refuted = verdict == VERDICT_INVALID;
  }
  return false;
}

static bool is_live(const Candidate *candidate) {
  return !candidate->is_refuted && candidate->rounds <= ALL_ROUNDS;
}

// Gives the best live candidate one more round, and the next ones theirs once it has had its head
// start. `waiting` gets the number of those that had a turn.
static bool take_turns(Abduction *abduction, uint32_t *waiting) {
  uint32_t lead = 0;
  *waiting = 0;
  for (uint32_t i = 0; i < abduction->candidates.len && *waiting < MOST_CANDIDATES_AT_ONCE; i++) {
    Candidate *candidate = abduction->candidates.at[i];
    if (!is_live(candidate))
      continue;
    if (*waiting == 0)
      lead = candidate->rounds;
    else if (lead < candidate->lag)
      continue;
    if (confirm(abduction, candidate, *waiting == 0 ? lead : lead - candidate->lag))
      return true;
    *waiting += is_live(candidate);
  }
  if (!abduction->is_exhausted &&
      (*waiting == 0 || lead + 1 >= HEAD_START + abduction->explorations)) {
    propose_candidates(abduction);
    ++*waiting;
  }
  return false;
}

Verdict abduce(Job *job) {
  Abduction abduction = {job, .query = job->request->query};
  job_restart(job, abduction.query, 0);
  add_candidate(&abduction, (Heap){.pure = pure_bool(true)}, 0);
  const Candidate *nothing = abduction.candidates.at[0];
  for (uint32_t waiting = 1; waiting > 0;) {
    if (take_turns(&abduction, &waiting))
      return VERDICT_VALID;
    job->outcome->detail = abduction.clash;
    if (nothing->is_refuted && !nothing->has_model) {
      job->outcome->detail = "the left side has no model";
      break;
    }
  }
  return VERDICT_UNKNOWN;
}
