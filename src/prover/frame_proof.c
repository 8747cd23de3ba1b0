#include "prover/frame_proof.h"

#include "prover/kept.h"
#include "prover/limits.h"
#include "search/frames/closing.h"
#include "search/frames/merging.h"

// Puts the lemmas that the solution's proof rests on back to use.
static void recall_lemmas(Job *job, const Solution *solution) {
  Library *library = &job->library;
  TheoremVec support = {0};
  if (!solution->theorem || theorem_uses(solution->theorem)->len == 0 ||
      !theorem_holds(job->arena, solution->theorem, &support))
    return;
  for (uint32_t i = 0; i < support.len; i++) {
    const Lemma *kept = kept_find(job->prover, support.at[i]);
    if (kept && !library_find(library, support.at[i]))
      VEC_PUSH(library->arena, library->lemmas, *kept);
    for (uint32_t j = 0; j < library->shelved.len; j++)
      if (library->shelved.at[j].theorem == support.at[i]) {
        VEC_PUSH(library->arena, library->lemmas, library->shelved.at[j]);
        library->shelved.at[j] = library->shelved.at[--library->shelved.len];
      }
  }
}

static void append_cases(Arena *arena, FrameCases *frame, const FrameCases *more) {
  for (uint32_t i = 0; i < more->len; i++)
    VEC_PUSH(arena, *frame, more->at[i]);
}

// Whether reading the proof of a guess has given nothing better than the guess itself.
static bool is_best_as_guessed(const Solution *solution) {
  const Query *claimed = &solution->claim.query;
  if (claim_is_open(&solution->claim) || solution->merged.len < claimed->right_count)
    return false;
  if (solution->merged.len > claimed->right_count)
    return true;
  return claimed->right_count == 1 && claimed->right->bound_count == 0 &&
         solution->merged.at->frame.atom_count == solution->claim.outlines->frame.atom_count;
}

// Replaces an open claim by the closed one that the same steps prove.
static bool close_solution(Job *job, const Framing *framing, Solution *solution) {
  if (!claim_is_open(&solution->claim))
    return true;
  FrameClaim closed;
  const Derivation *derivation = close_claim(framing, &solution->claim, solution->theorem, &closed);
  solution->claim = closed;
  solution->theorem =
      search_accept_part(&job->schedule.search, job->arena, &closed.query, 0, derivation);
  return solution->theorem;
}

// The cases as the claims state them, which needs no search: each claim serves as a lemma.
static bool prove_plain_frame(Job *job, const Framing *framing, Solution *solutions) {
  Outcome *outcome = job->outcome;
  const uint32_t count = framing->query->left_count;
  outcome->frames = (FrameCases){0};
  for (uint32_t i = 0; i < count; i++) {
    if (!close_solution(job, framing, &solutions[i]))
      return false;
    frame_of_claim(framing, &solutions[i].claim, &outcome->frames);
  }
  outcome->framed = frame_query(framing, &outcome->frames);
  job->schedule.parts = ARENA_ARRAY(job->arena, const Theorem *, count);
  for (uint32_t i = 0, first = 0; i < count; first += solutions[i++].claim.query.right_count) {
    const Solution *solution = &solutions[i];
    const Derivation *derivation = derivation_by_claim(
        job->arena, &solution->claim, solution->theorem, &outcome->framed, &outcome->frames, first);
    job->schedule.parts[i] =
        search_accept_part(&job->schedule.search, job->arena, &outcome->framed, i, derivation);
    if (!job->schedule.parts[i])
      return false;
  }
  return true;
}

// A short search tries the tidy frame. The plain one is the fallback, with the oracle as it was for
// the claims. Should the solver miss a step of that, a full search has the last word.
bool prove_frame(Job *job, const Framing *framing, Solution *solutions, uint32_t round) {
  const uint32_t count = framing->query->left_count;
  FrameCases frame = {0};
  uint32_t unmerged = 0;
  for (uint32_t i = 0; i < count; i++) {
    append_cases(job->arena, &frame, &solutions[i].merged);
    recall_lemmas(job, &solutions[i]);
    unmerged += solutions[i].cases.len;
  }
  if (count > 1)
    frame = frame_merged(framing, &frame, MERGE_EXACTLY);
  const Query framed = frame_query(framing, &frame);
  const uint32_t rounds = frame.len < unmerged ? ROUNDS_FOR_FEWER_CASES : 0;
  if ((count == 1 && is_best_as_guessed(solutions)) ||
      schedule_run(&job->schedule, &framed, rounds) != VERDICT_VALID) {
    schedule_begin_round(&job->schedule, round);
    if (prove_plain_frame(job, framing, solutions))
      return true;
    for (uint32_t i = 0; i < count; i++)
      recall_lemmas(job, &solutions[i]);
    if (schedule_run(&job->schedule, &framed, ALL_ROUNDS) != VERDICT_VALID)
      return false;
  }
  job->outcome->frames = frame;
  job->outcome->framed = framed;
  return true;
}
