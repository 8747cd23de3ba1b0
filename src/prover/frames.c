// Each part of the query is solved by a proof of some claim about it: `F |- G * true`, or a guess
// `F |- G * R`, whichever comes first. The frame is read off that proof and tidied, and then the
// query is proved with that frame in place.
#include "prover/frames.h"

#include "prover/kept.h"
#include "prover/limits.h"
#include "search/frames/closing.h"
#include "search/frames/guess.h"
#include "search/frames/merging.h"
#include "search/frames/reading.h"

enum {
  ROUNDS_WITH_KEPT_LEMMAS = 1,
  FIRST_ROUND_OF_ALL_GUESSES = 2, // the dearer ones wait until the open claim has had a round
  ROUNDS_FOR_FEWER_CASES = 1,
  ROUNDS_FOR_WITNESSES = 2, // and one more if arguments of the frame's own calls are unknown
};

typedef struct Part {
  FrameGuesser guesser;
  bool needs_all_atoms; // the related atoms were shown not to be enough
  bool has_guess, has_narrow_guess;
  FrameClaim guess;
  FrameClaim narrow_guess; // the same with some witnesses filled in
  uint32_t guess_tries;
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

// A guess may have been proved by induction, or by way of sub-goals. Its existentials then get
// their values inside those, where the branches of the proof do not show them.
static bool hides_witnesses(const Part *part) {
  const Query *claimed = &part->claim.query;
  bool binds = false;
  for (uint32_t i = 0; i < claimed->right_count; i++)
    binds |= claimed->right[i].bound_count > 0;
  return binds && !is_open(&part->claim) && theorem_uses(part->theorem)->len > 0;
}

static Verdict run_claim(Inference *inference, Part *part, const FrameClaim *claim,
                         uint32_t rounds) {
  Job *job = inference->job;
  const Verdict verdict = schedule_run(&job->schedule, &claim->query, rounds);
  if (verdict != VERDICT_VALID)
    return verdict;
  part->theorem = job->schedule.parts[0];
  part->claim = *claim;
  part->cases = frame_read(&inference->framing, claim, part->theorem);
  // The branches of an induction say nothing that is worth a disjunction.
  const bool is_rough = !is_open(claim) && theorem_uses(part->theorem)->len > 0;
  part->merged =
      frame_merged(&inference->framing, &part->cases, is_rough ? MERGE_ROUGHLY : MERGE_EXACTLY);
  return verdict;
}

static Verdict try_claim(Inference *inference, Part *part, const FrameClaim *claim,
                         uint32_t rounds) {
  if (rounds > 0)
    job_restart(inference->job, &claim->query, rounds);
  return run_claim(inference, part, claim, rounds);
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
static Verdict try_guess(Inference *inference, Part *part, uint32_t rounds) {
  Verdict verdict = VERDICT_UNKNOWN;
  if (rounds <= ROUNDS_WITH_KEPT_LEMMAS && inference->job->prover->kept.lemmas.len > 0)
    verdict = try_claim(inference, part, &part->guess, rounds);
  if (verdict == VERDICT_UNKNOWN)
    verdict = try_claim(inference, part, &part->guess, rounds + 1);
  if (verdict != VERDICT_UNKNOWN)
    return verdict;
  if (part->guess_tries++ == 0)
    part->has_narrow_guess = guess_witnesses(&part->guesser, &part->guess, &part->narrow_guess);
  if (part->has_narrow_guess)
    verdict = try_claim(inference, part, &part->narrow_guess, rounds);
  part->has_narrow_guess &= verdict != VERDICT_INVALID;
  return verdict == VERDICT_VALID ? verdict : VERDICT_UNKNOWN;
}

static bool try_guesses(Inference *inference, Part *part, uint32_t rounds) {
  const GuessKind last = rounds < FIRST_ROUND_OF_ALL_GUESSES ? GUESS_UNRELATED : GUESS_CALLS;
  while (rounds < ALL_ROUNDS &&
         (part->has_guess || guess_next(&part->guesser, last, &part->guess))) {
    const Verdict verdict = try_guess(inference, part, rounds);
    part->has_guess = verdict != VERDICT_INVALID;
    if (part->has_guess)
      return verdict == VERDICT_VALID;
    part->guess_tries = 0;
  }
  return false;
}

static uint32_t most_atoms(const FrameCases *cases) {
  uint32_t most = 0;
  for (uint32_t i = 0; i < cases->len; i++)
    most = cases->at[i].frame.atom_count > most ? cases->at[i].frame.atom_count : most;
  return most;
}

// Whether some integer or collection that the client can name is a witness of which nothing is
// said.
static bool has_blank_witness(const Inference *inference, const Part *part) {
  const Query *query = inference->framing.query;
  for (const FrameCase *next = part->merged.at; next < part->merged.at + part->merged.len; next++) {
    const Heap *goal = &query->right[next->disjunct];
    for (uint32_t i = 0; i < next->frame.bound_count; i++) {
      const Var var = next->frame.bound[i];
      bool is_named = false;
      for (uint32_t j = 0; j < goal->bound_count; j++)
        is_named |= term_as_var(next->witnesses[j]) == var &&
                    query->scope.variables[var_index(goal->bound[j])].name;
      if (var_sort(var) != SORT_LOC && (is_named || heap_mentions(&next->frame, var)) &&
          !pure_mentions(next->frame.pure, var))
        return true;
    }
  }
  return false;
}

// A proof of the open claim keeps all witnesses in sight, and the guess's lemmas may now give one.
static void seek_witnesses(Inference *inference, Part *part) {
  const bool has_guessed_calls =
      part->claim.query.scope.count > inference->framing.query->scope.count;
  const uint32_t rounds =
      has_blank_witness(inference, part) ? ROUNDS_FOR_WITNESSES + (uint32_t)has_guessed_calls : 0;
  Part fuller = *part;
  const FrameClaim claim = guess_open(&part->guesser);
  if (run_claim(inference, &fuller, &claim, rounds) == VERDICT_VALID &&
      fuller.merged.len <= part->merged.len &&
      most_atoms(&fuller.merged) <= most_atoms(&part->merged))
    *part = fuller;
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
      try_claim(inference, &neater, &claim, cases->len > 1 ? ROUNDS_FOR_FEWER_CASES : 0) ==
          VERDICT_VALID &&
      neater.merged.len <= cases->len &&
      !(hides_witnesses(&neater) && most_atoms(&neater.merged) == most_atoms(cases)))
    *part = neater;
}

static Verdict solve(Inference *inference, Part *part, uint32_t rounds) {
  if (part->theorem)
    return VERDICT_VALID;
  if (rounds > 0 && try_guesses(inference, part, rounds)) {
    if (hides_witnesses(part))
      seek_witnesses(inference, part);
    return VERDICT_VALID;
  }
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
  if (!part->theorem || theorem_uses(part->theorem)->len == 0 ||
      !theorem_holds(job->arena, part->theorem, &support))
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
static bool is_best_as_guessed(const Part *part) {
  const Query *claimed = &part->claim.query;
  if (is_open(&part->claim) || part->merged.len < claimed->right_count)
    return false;
  if (part->merged.len > claimed->right_count)
    return true;
  return claimed->right_count == 1 && claimed->right->bound_count == 0 &&
         part->merged.at->frame.atom_count == part->claim.outlines->frame.atom_count;
}

// Replaces an open claim by the closed one that the same steps prove.
static bool close_part(Inference *inference, Part *part) {
  Job *job = inference->job;
  if (!is_open(&part->claim))
    return true;
  FrameClaim closed;
  const Derivation *derivation =
      close_claim(&inference->framing, &part->claim, part->theorem, &closed);
  part->claim = closed;
  part->theorem =
      search_accept_part(&job->schedule.search, job->arena, &closed.query, 0, derivation);
  return part->theorem;
}

// The cases as the claims state them, which needs no search: each claim serves as a lemma.
static bool prove_plain_frame(Inference *inference) {
  Job *job = inference->job;
  Outcome *outcome = job->outcome;
  const uint32_t count = inference->framing.query->left_count;
  outcome->frames = (FrameCases){0};
  for (uint32_t i = 0; i < count; i++) {
    if (!close_part(inference, &inference->parts[i]))
      return false;
    frame_of_claim(&inference->framing, &inference->parts[i].claim, &outcome->frames);
  }
  outcome->framed = frame_query(&inference->framing, &outcome->frames);
  job->schedule.parts = ARENA_ARRAY(job->arena, const Theorem *, count);
  for (uint32_t i = 0, first = 0; i < count;
       first += inference->parts[i++].claim.query.right_count) {
    const Part *part = &inference->parts[i];
    const Derivation *derivation = derivation_by_claim(job->arena, &part->claim, part->theorem,
                                                       &outcome->framed, &outcome->frames, first);
    job->schedule.parts[i] =
        search_accept_part(&job->schedule.search, job->arena, &outcome->framed, i, derivation);
    if (!job->schedule.parts[i])
      return false;
  }
  return true;
}

// A short search tries the tidy frame. The plain one is the fallback, with the oracle as it was for
// the claims. Should the solver miss a step of that, a full search has the last word.
static bool prove_frame(Inference *inference) {
  Job *job = inference->job;
  const uint32_t count = inference->framing.query->left_count;
  FrameCases frame = {0};
  uint32_t unmerged = 0;
  for (uint32_t i = 0; i < count; i++) {
    append_cases(job->arena, &frame, &inference->parts[i].merged);
    recall_lemmas(job, &inference->parts[i]);
    unmerged += inference->parts[i].cases.len;
  }
  if (count > 1)
    frame = frame_merged(&inference->framing, &frame, MERGE_EXACTLY);
  const Query framed = frame_query(&inference->framing, &frame);
  const uint32_t rounds = frame.len < unmerged ? ROUNDS_FOR_FEWER_CASES : 0;
  if ((count == 1 && is_best_as_guessed(inference->parts)) ||
      schedule_run(&job->schedule, &framed, rounds) != VERDICT_VALID) {
    schedule_begin_round(&job->schedule, inference->rounds - 1);
    if (prove_plain_frame(inference))
      return true;
    for (uint32_t i = 0; i < count; i++)
      recall_lemmas(job, &inference->parts[i]);
    if (schedule_run(&job->schedule, &framed, ALL_ROUNDS) != VERDICT_VALID)
      return false;
  }
  job->outcome->frames = frame;
  job->outcome->framed = framed;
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
    if (prove_frame(inference))
      return VERDICT_VALID;
    inference->rounds = ALL_ROUNDS + 1;
  }
  return VERDICT_UNKNOWN;
}

Verdict infer_frame(Job *job) {
  job_restart(job, job->request->query, 0);
  return inference_run(inference_new(job, job->request->query), ALL_ROUNDS);
}
