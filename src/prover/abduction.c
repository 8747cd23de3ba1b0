// The abductive search proposes missing parts. Each candidate must then pass two gates: the model
// checker must confirm a model of `F * M`, and frame inference must prove `F * M |- G * R`.
#include "prover/abduction.h"

#include "prover/frames.h"
#include "prover/limits.h"
#include "search/abduction/explore.h"

enum {
  // The best candidate that is not refuted gets this many rounds before any other gets its first.
  HEAD_START = 3,
  MOST_CANDIDATES_AT_ONCE = 3,
  // A search that ran to its end twice will hardly find more in a third round.
  ROUNDS_OF_FULL_EXPLORATION = 2,
};

typedef struct Candidate {
  Heap missing;
  Query query; // with the missing part in place
  Inference *inference;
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

static void add_candidate(Abduction *abduction, const Heap *missing) {
  Arena *arena = abduction->job->arena;
  for (uint32_t i = 0; i < abduction->candidates.len; i++)
    if (heap_equal(&abduction->candidates.at[i]->missing, missing))
      return;
  Candidate *candidate = ARENA_NEW(arena, Candidate);
  candidate->missing = *missing;
  candidate->query = query_with_missing(arena, abduction->query, missing);
  candidate->inference = inference_new(abduction->job, &candidate->query);
  VEC_PUSH(arena, abduction->candidates, candidate);
}

static void add_proposals(Abduction *abduction, const Framing *framing, const Heap *so_far,
                          const ProposalVec *proposals) {
  for (uint32_t i = 0; i <= proposals->len; i++) {
    const Heap more = i == 0 ? missing_weakened(framing, proposals->at, proposals->len)
                             : proposals->at[i - 1].missing;
    const Heap missing = heap_star(framing->arena, so_far, &more);
    add_candidate(abduction, &missing);
  }
}

// One missing part must serve all the left heaps, so each adds what it still lacks.
static void propose_candidates(Abduction *abduction) {
  Job *job = abduction->job;
  const uint32_t round = abduction->explorations++, count = abduction->query->left_count;
  Heap so_far = {.pure = pure_bool(true)};
  abduction->is_exhausted = round + 1 >= ROUNDS_OF_FULL_EXPLORATION;
  job_restart(job, abduction->query, round);
  schedule_begin_round(&job->schedule, round);
  for (uint32_t i = 0; i < count; i++) {
    Query part = query_with_missing(job->arena, abduction->query, &so_far);
    part.left += i;
    part.left_count = 1;
    const Framing framing = {job->arena, job->prover->theory, job->prover->finder, &part};
    if (count > 1 && seems_enough(&framing, &(Heap){.pure = pure_bool(true)}))
      continue;
    const Explored explored = explore(&job->schedule.search, &framing);
    abduction->is_exhausted &= !explored.was_cut_short || round == LAST_ROUND;
    abduction->clash = explored.proposals.len == 0 ? explored.clash : NULL;
    if (explored.proposals.len == 0)
      return;
    if (i + 1 == count) {
      add_proposals(abduction, &framing, &so_far, &explored.proposals);
      return;
    }
    const Heap more = missing_weakened(&framing, explored.proposals.at, explored.proposals.len);
    so_far = heap_star(job->arena, &so_far, &more);
  }
  add_candidate(abduction, &so_far);
}

// Works on the candidate until that many rounds are over. True once it has passed both gates.
static bool confirm(Abduction *abduction, Candidate *candidate, uint32_t rounds) {
  Job *job = abduction->job;
  for (; candidate->rounds <= rounds && !candidate->is_refuted; candidate->rounds++) {
    if (!candidate->has_model) {
      Query consistency = candidate->query;
      consistency.right_count = 0;
      const Verdict verdict = schedule_run(&job->schedule, &consistency, candidate->rounds);
      candidate->has_model = verdict == VERDICT_INVALID;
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
    else if (lead < HEAD_START)
      break;
    if (confirm(abduction, candidate, *waiting == 0 ? lead : lead - HEAD_START))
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
  add_candidate(&abduction, &(Heap){.pure = pure_bool(true)});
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
