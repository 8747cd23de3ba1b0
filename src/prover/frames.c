// Each part of the query is solved by a proof of some claim about it: `F |- G * true`, or a guess
// `F |- G * R`, whichever comes first. The frame is read off that proof and tidied, and then the
// query is proved with that frame in place.
#include "prover/frames.h"

#include "prover/frame_proof.h"
#include "prover/kept.h"
#include "prover/limits.h"
#include "search/frames/guess.h"
#include "search/frames/merging.h"
#include "search/frames/reading.h"

enum {
  ROUNDS_WITH_KEPT_LEMMAS = 1,
  FIRST_ROUND_OF_ALL_GUESSES = 2, // the dearer ones wait until the open claim has had a round
  ROUNDS_FOR_COLLECTIONS = 2,     // to learn a witness that a guess leaves unknown
  ROUNDS_FOR_ARGUMENTS = 3,       // the same for an argument of a call in the frame
};

typedef struct Part {
  FrameGuesser guesser;
  bool needs_all_atoms; // the related atoms were shown not to be enough
  bool has_guess, has_narrow_guess;
  FrameClaim guess;
  FrameClaim narrow_guess; // the same with some witnesses filled in
  uint32_t guess_tries;
  Solution solution;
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

// A guess may have been proved by induction, or by way of sub-goals. Its existentials then get
// their values inside those, where the branches of the proof do not show them.
static bool hides_witnesses(const Part *part) {
  const Query *claimed = &part->solution.claim.query;
  bool binds = false;
  for (uint32_t i = 0; i < claimed->right_count; i++)
    binds |= claimed->right[i].bound_count > 0;
  return binds && !claim_is_open(&part->solution.claim) &&
         theorem_uses(part->solution.theorem)->len > 0;
}

static Verdict run_claim(Inference *inference, Part *part, const FrameClaim *claim,
                         uint32_t rounds) {
  Job *job = inference->job;
  const Verdict verdict = schedule_run(&job->schedule, &claim->query, rounds);
  if (verdict != VERDICT_VALID)
    return verdict;
  part->solution.theorem = job->schedule.parts[0];
  part->solution.claim = *claim;
  part->solution.cases = frame_read(&inference->framing, claim, part->solution.theorem);
  // The branches of an induction say nothing that is worth a disjunction.
  const bool is_rough = !claim_is_open(claim) && theorem_uses(part->solution.theorem)->len > 0;
  part->solution.merged = frame_merged(&inference->framing, &part->solution.cases,
                                       is_rough ? MERGE_ROUGHLY : MERGE_EXACTLY);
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

// The rounds that it is worth to learn a variable of which the case says nothing. A client mostly
// needs to know a collection, may need to know an integer, and can do without an address.
static uint32_t worth_of_knowing(const Query *query, const FrameCase *frame_case, Var var) {
  const Heap *goal = &query->right[frame_case->disjunct];
  bool is_named = false, is_constrained = false;
  for (uint32_t i = 0; i < goal->bound_count; i++) {
    const bool is_witness = term_as_var(frame_case->witnesses[i]) == var;
    is_named |= is_witness && query->scope.variables[var_index(goal->bound[i])].name;
    is_constrained |= is_witness && pure_mentions(goal->pure, goal->bound[i]);
  }
  if (var_sort(var) == SORT_LOC || pure_mentions(frame_case->frame.pure, var))
    return 0;
  if (heap_mentions(&frame_case->frame, var))
    return ROUNDS_FOR_ARGUMENTS;
  if (!is_named)
    return 0;
  return sort_is_collection(var_sort(var)) && !is_constrained ? ROUNDS_FOR_COLLECTIONS : 1;
}

// A proof of the open claim keeps all witnesses in sight, and the guess's lemmas may now give one.
static void seek_witnesses(Inference *inference, Part *part) {
  const FrameCases *cases = &part->solution.merged;
  uint32_t rounds = 0;
  for (const FrameCase *next = cases->at; next && next < cases->at + cases->len; next++)
    for (uint32_t i = 0; i < next->frame.bound_count; i++) {
      const uint32_t worth = worth_of_knowing(inference->framing.query, next, next->frame.bound[i]);
      rounds = worth > rounds ? worth : rounds;
    }
  Part fuller = *part;
  const FrameClaim claim = guess_open(&part->guesser);
  if (run_claim(inference, &fuller, &claim, rounds) == VERDICT_VALID &&
      fuller.solution.merged.len <= part->solution.merged.len &&
      most_atoms(&fuller.solution.merged) <= most_atoms(&part->solution.merged))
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
  const FrameCases *cases = &part->solution.merged;
  if (cases->len == 0 ||
      (cases->len == 1 && (theorem_uses(part->solution.theorem)->len == 0 ||
                           !has_new_atom(&cases->at->frame, part->solution.claim.query.left))))
    return;
  Part neater = *part;
  FrameClaim claim;
  if ((guess_next(&neater.guesser, GUESS_UNRELATED, &claim) ||
       guess_from_cases(&neater.guesser, cases, &claim)) &&
      try_claim(inference, &neater, &claim, cases->len > 1 ? ROUNDS_FOR_FEWER_CASES : 0) ==
          VERDICT_VALID &&
      neater.solution.merged.len <= cases->len &&
      !(hides_witnesses(&neater) && most_atoms(&neater.solution.merged) == most_atoms(cases)))
    *part = neater;
}

static Verdict solve(Inference *inference, Part *part, uint32_t rounds) {
  if (part->solution.theorem)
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
    Solution *solutions = ARENA_ARRAY(inference->job->arena, Solution, query->left_count);
    for (uint32_t i = 0; i < query->left_count; i++)
      solutions[i] = inference->parts[i].solution;
    if (prove_frame(inference->job, &inference->framing, solutions, inference->rounds - 1))
      return VERDICT_VALID;
    inference->rounds = ALL_ROUNDS + 1;
  }
  return VERDICT_UNKNOWN;
}

Verdict infer_frame(Job *job) {
  job_restart(job, job->request->query, 0);
  return inference_run(inference_new(job, job->request->query), ALL_ROUNDS);
}
