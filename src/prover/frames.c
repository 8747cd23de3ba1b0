// Each part of the query is solved by a proof of some claim about it: `F |- G * true`, or a guess
// `F |- G * R`, whichever comes first. The frame is read off that proof and tidied, and then the
// query is proved with that frame in place.
#include "prover/frames.h"

#include "prover/kept.h"
#include "prover/limits.h"
#include "search/frames/guess.h"
#include "search/frames/merging.h"
#include "search/frames/reading.h"

enum {
  ROUNDS_WITH_KEPT_LEMMAS = 1,
  FIRST_ROUND_OF_ALL_GUESSES = 2, // the dearer ones wait until the open claim has had a round
  ROUNDS_FOR_A_NEATER_FRAME = 2,
  MOST_CASES_MERGED_EXACTLY = 6, // the many branches of an induction say nothing worth keeping
};

typedef struct Part {
  FrameGuesser guesser;
  bool needs_all_atoms; // the related atoms were shown not to be enough
  bool has_guess;
  FrameClaim guess;
  // Once it is solved.
  const Theorem *theorem;
  FrameClaim claim;
  FrameCases cases; // one for each branch of the proof
  FrameCases merged;
} Part;

struct Inference {
  Job *job;
  Framing framing;
  Part *parts;
  uint32_t rounds; // that are over, the opening included
};

void job_restart(Job *job, const Query *query, uint32_t rounds) {
  library_shelve(&job->library);
  const Library before = job->library;
  if (rounds <= ROUNDS_WITH_KEPT_LEMMAS)
    kept_lend_likely(job, query);
  else
    kept_lend_stated(job);
  job->library.shelved = before.shelved;
  job_begin(job);
}

Inference *inference_new(Job *job, const Query *query) {
  Inference *inference = ARENA_NEW(job->arena, Inference);
  *inference = (Inference){job,
                           {job->arena, job->prover->theory, job->prover->finder, query},
                           .parts = ARENA_ARRAY(job->arena, Part, query->left_count)};
  for (uint32_t i = 0; i < query->left_count; i++)
    inference->parts[i].guesser = (FrameGuesser){&inference->framing, .part = i};
  return inference;
}

// ---- Solving a part ----

static bool is_open(const FrameClaim *claim) {
  return claim->query.right_count > 0 && claim->query.right->open;
}

static Verdict try_claim(Inference *inference, Part *part, const FrameClaim *claim,
                         uint32_t rounds) {
  Job *job = inference->job;
  if (rounds > 0)
    job_restart(job, &claim->query, rounds);
  const Verdict verdict = schedule_run(&job->schedule, &claim->query, rounds);
  if (verdict != VERDICT_VALID)
    return verdict;
  part->theorem = job->schedule.parts[0];
  part->claim = *claim;
  part->cases = (FrameCases){0};
  frame_read(&inference->framing, part->theorem, claim->part, claim->outlines, &part->cases);
  const bool is_rough = !is_open(claim) && part->cases.len > MOST_CASES_MERGED_EXACTLY;
  part->merged =
      frame_merged(&inference->framing, &part->cases, is_rough ? MERGE_ROUGHLY : MERGE_EXACTLY);
  return verdict;
}

// Only a claim about all the atoms can show that there is no frame.
static Verdict try_open(Inference *inference, Part *part, uint32_t rounds) {
  if (rounds > 0 && !part->needs_all_atoms) {
    const FrameClaim claim = guess_open(&part->guesser);
    const Verdict verdict = try_claim(inference, part, &claim, rounds);
    if (verdict != VERDICT_INVALID || claim.untouched.len == 0)
      return verdict;
    part->needs_all_atoms = true;
  }
  FrameClaim claim = frame_claim(&inference->framing, part->guesser.part, NULL);
  claim.query = open_query(inference->job->arena, &claim.query);
  return try_claim(inference, part, &claim, rounds);
}

// A guess that the finder lets pass is mostly right, so it runs a round ahead of the open claim.
static bool try_guesses(Inference *inference, Part *part, uint32_t rounds) {
  const GuessKind last = rounds < FIRST_ROUND_OF_ALL_GUESSES ? GUESS_UNRELATED : GUESS_CALLS;
  while (rounds < ALL_ROUNDS &&
         (part->has_guess || guess_next(&part->guesser, last, &part->guess))) {
    Verdict verdict = VERDICT_UNKNOWN;
    if (rounds <= ROUNDS_WITH_KEPT_LEMMAS && inference->job->prover->kept.lemmas.len > 0)
      verdict = try_claim(inference, part, &part->guess, rounds);
    if (verdict == VERDICT_UNKNOWN)
      verdict = try_claim(inference, part, &part->guess, rounds + 1);
    part->has_guess = verdict != VERDICT_INVALID;
    if (part->has_guess)
      return verdict == VERDICT_VALID;
  }
  return false;
}

static bool has_new_atom(const Heap *frame, const Heap *left) {
  for (uint32_t i = 0; i < frame->atom_count; i++) {
    bool is_new = true;
    for (uint32_t j = 0; is_new && j < left->atom_count; j++)
      is_new = !atom_equal(&frame->atoms[i], &left->atoms[j]);
    if (is_new)
      return true;
  }
  return false;
}

// A search that may leave cells over stops as soon as it can. So it may have cut an atom, or split
// into cases, where the right side could have taken whole atoms.
static void seek_neater_frame(Inference *inference, Part *part) {
  const FrameCases *cases = &part->merged;
  if (cases->len == 0 ||
      (cases->len == 1 && (theorem_uses(part->theorem)->len == 0 ||
                           !has_new_atom(&cases->at->frame, part->claim.query.left))))
    return;
  Part neater = *part;
  FrameClaim claim;
  if ((guess_next(&neater.guesser, GUESS_UNRELATED, &claim) ||
       guess_from_cases(&neater.guesser, cases, &claim)) &&
      try_claim(inference, &neater, &claim, ROUNDS_FOR_A_NEATER_FRAME) == VERDICT_VALID &&
      neater.merged.len <= cases->len)
    *part = neater;
}

static Verdict solve(Inference *inference, Part *part, uint32_t rounds) {
  if (part->theorem || (rounds > 0 && try_guesses(inference, part, rounds)))
    return VERDICT_VALID;
  const Verdict verdict = try_open(inference, part, rounds);
  if (verdict == VERDICT_VALID)
    seek_neater_frame(inference, part);
  return verdict;
}

// ---- Proving the query with its frame ----

// Puts the lemmas that the part's proof rests on back to use.
static void recall_lemmas(Job *job, const Part *part) {
  Library *library = &job->library;
  TheoremVec support = {0};
  if (theorem_uses(part->theorem)->len == 0 || !theorem_holds(job->arena, part->theorem, &support))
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

// Whether reading the proof of a guess has shown nothing that the guess does not say.
static bool is_as_guessed(const Part *part) {
  const Query *claimed = &part->claim.query;
  return !is_open(&part->claim) && claimed->right_count == 1 && claimed->right->bound_count == 0 &&
         part->merged.len == 1 &&
         part->merged.at->frame.atom_count == part->claim.outlines->frame.atom_count;
}

static bool prove_tidy_frame(Inference *inference) {
  Job *job = inference->job;
  const uint32_t count = inference->framing.query->left_count;
  if (count == 1 && is_as_guessed(inference->parts))
    return false;
  FrameCases frame = {0};
  bool has_open_part = false;
  for (uint32_t i = 0; i < count; i++) {
    append_cases(job->arena, &frame, &inference->parts[i].merged);
    recall_lemmas(job, &inference->parts[i]);
    has_open_part |= is_open(&inference->parts[i].claim);
  }
  job->outcome->frames =
      count > 1 ? frame_merged(&inference->framing, &frame, MERGE_EXACTLY) : frame;
  job->outcome->framed = frame_query(&inference->framing, &job->outcome->frames);
  const uint32_t rounds = has_open_part && inference->rounds < ALL_ROUNDS ? inference->rounds : 1;
  return schedule_run(&job->schedule, &job->outcome->framed, rounds) == VERDICT_VALID;
}

// The cases as they were read, or as they were guessed; the proof of a guess then serves as a
// lemma.
static bool prove_plain_frame(Inference *inference) {
  Job *job = inference->job;
  Outcome *outcome = job->outcome;
  const uint32_t count = inference->framing.query->left_count;
  uint32_t *firsts = ARENA_ARRAY(job->arena, uint32_t, count);
  outcome->frames = (FrameCases){0};
  for (uint32_t i = 0; i < count; i++) {
    const Part *part = &inference->parts[i];
    firsts[i] = outcome->frames.len;
    if (is_open(&part->claim))
      append_cases(job->arena, &outcome->frames, &part->cases);
    else
      frame_of_claim(&inference->framing, &part->claim, &outcome->frames);
  }
  outcome->framed = frame_query(&inference->framing, &outcome->frames);
  const Theorem **theorems = ARENA_ARRAY(job->arena, const Theorem *, count);
  for (uint32_t i = 0; i < count; i++) {
    const Part *part = &inference->parts[i];
    if (!is_open(&part->claim))
      theorems[i] = search_accept_part(
          &job->schedule.search, job->arena, &outcome->framed, i,
          derivation_by_claim(job->arena, &part->claim, part->theorem, firsts[i]));
    if (theorems[i])
      continue;
    Query alone = outcome->framed;
    alone.left += i;
    alone.left_count = 1;
    recall_lemmas(job, part);
    if (schedule_run(&job->schedule, &alone, ALL_ROUNDS) != VERDICT_VALID)
      return false;
    theorems[i] = job->schedule.parts[0];
  }
  job->schedule.parts = theorems;
  return true;
}

Verdict inference_run(Inference *inference, uint32_t rounds) {
  const Query *query = inference->framing.query;
  while (inference->rounds <= rounds) {
    bool is_solved = true;
    for (uint32_t i = 0; i < query->left_count; i++) {
      const Verdict verdict = solve(inference, &inference->parts[i], inference->rounds);
      if (verdict == VERDICT_INVALID)
        return verdict;
      is_solved &= verdict == VERDICT_VALID;
    }
    inference->rounds++;
    if (!is_solved)
      continue;
    if (prove_tidy_frame(inference) || prove_plain_frame(inference))
      return VERDICT_VALID;
    inference->rounds = ALL_ROUNDS + 1;
  }
  return VERDICT_UNKNOWN;
}

Verdict infer_frame(Job *job) {
  job_restart(job, job->request->query, 0);
  return inference_run(inference_new(job, job->request->query), ALL_ROUNDS);
}
