#include "prover/schedule.h"

#include "analysis/values/domain.h"
#include "prover/limits.h"
#include "search/limits.h"
#include "search/parts/core.h"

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

// What a turn of TASK_PROVE works on, where a part of the query can be cut into pieces.
typedef enum Subject {
  SUBJECT_WHOLE,
  SUBJECT_PIECES,
  SUBJECT_WHOLE_TOO, // the turn is skipped if there are no pieces
} Subject;

typedef struct Turn {
  Audience audience;
  uint32_t first_round;
  uint32_t effort, effort_per_atom; // in ticks; four times as many with each round
  Task task;
  Reach reach; // of TASK_PROVE
  Subject subject;
} Turn;

// Cheap turns that settle most queries.
static const Turn OPENING[] = {
    {FOR_ALL, 0, 50000, 2000, TASK_PROVE, REACH_DIRECT, SUBJECT_WHOLE},
    {FOR_ALL, 0, 800, 0, TASK_REFUTE, 0, 0},
    {FOR_ENTAILMENTS, 0, 50000, 2000, TASK_PROVE, REACH_LEMMAS, SUBJECT_PIECES},
    {FOR_ALL, 0, 4000, 0, TASK_REFUTE, 0, 0},
    {FOR_ALL, 0, 8000, 1000, TASK_PROVE, REACH_UNAIDED, SUBJECT_PIECES},
};

static const Turn ROUND[] = {
    {FOR_ALL, 0, 24000, 0, TASK_REFUTE, 0, 0},
    {FOR_ALL, 0, 50000, 0, TASK_PROVE, REACH_GENERALISED, SUBJECT_PIECES},
    {FOR_ENTAILMENTS, 0, 150000, 2000, TASK_PROVE, REACH_FULL, SUBJECT_PIECES},
    // Without a right side, proof search can mostly do only what base pairs do better.
    {FOR_SATISFIABILITY, 0, 18750, 250, TASK_PROVE, REACH_FULL, SUBJECT_WHOLE},
    // Lemmas that turn out useless can hide a proof that needs none.
    {FOR_ALL, 0, 18750, 250, TASK_PROVE, REACH_UNAIDED, SUBJECT_WHOLE},
    // One hard conjecture can take all the effort, round after round.
    {FOR_ENTAILMENTS, 1, 37500, 500, TASK_PROVE, REACH_SPLIT_FIRST, SUBJECT_PIECES},
    // A piece may be harder than the whole, or false with no small counter-model.
    {FOR_ENTAILMENTS, 1, 37500, 500, TASK_PROVE, REACH_FULL, SUBJECT_WHOLE_TOO},
    {FOR_ENTAILMENTS, 1, 18750, 250, TASK_CONSISTENCY, 0, 0},
    {FOR_SATISFIABILITY, 0, 1200000, 16000, TASK_CONSISTENCY, 0, 0},
    {FOR_ALL, 0, 80000, 2000, TASK_REFUTE, 0, 0},
};

static uint32_t count_values(const Heap *heap) {
  uint32_t count = 0;
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++)
    count += atom_value_count(atom);
  return count;
}

// A guess cannot be cut short, and its cost grows steeply with the values that it relates. A lemma
// about a whole goal has the most, and is the least often needed.
static bool is_too_early(const Search *search, const LemmaRequest *request) {
  return request->want == WANT_GOAL && request->goal.right_count > 0 &&
         count_values(&request->goal.left) + count_values(request->goal.right) >
             GOAL_VALUES_PER_ROUND * (search->round + 2);
}

static bool supply(void *context, Search *search, const LemmaRequest *request) {
  Schedule *schedule = context;
  const double start = budget_now(), kernel_before = search->kernel_seconds;
  bool added = false;
  schedule->supplying++;
  if (schedule->synthesis == SYNTHESIS_AUTO && !is_too_early(search, request)) {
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

// NULL if the part has no pieces, or one of them is refuted.
static Cut *usable_cut(Schedule *schedule, const Query *query, uint32_t part) {
  Progress *progress = &schedule->progress[part];
  if (!progress->cut)
    progress->cut = cut_new(&schedule->search, query, part);
  return cut_is_usable(progress->cut) ? progress->cut : NULL;
}

static const Theorem *prove_part(Schedule *schedule, const Query *query, uint32_t part,
                                 uint64_t effort, const Turn *turn) {
  Search *search = &schedule->search;
  Cut *cut = turn->subject == SUBJECT_WHOLE ? NULL : usable_cut(schedule, query, part);
  if (cut && turn->subject == SUBJECT_PIECES) {
    const Theorem *theorem = cut_prove(cut, schedule->home, effort, turn->reach);
    if (cut_is_usable(cut))
      return theorem;
  } else if (!cut && turn->subject == SUBJECT_WHOLE_TOO) {
    return NULL;
  }
  search->limit = search_clock(search) + effort;
  return search_prove_query(search, schedule->home, query, part, turn->reach);
}

// Stops at the first part that it cannot prove.
static void prove(Schedule *schedule, const Query *query, uint64_t effort, const Turn *turn) {
  for (uint32_t i = 0; i < query->left_count; i++) {
    const uint32_t lemma_count = schedule->search.library->lemmas.len;
    if (!schedule->parts[i])
      schedule->parts[i] = prove_part(schedule, query, i, effort, turn);
    // A lemma may have come too late for the turn, or have been meant for another.
    if (!schedule->parts[i] && !schedule->search.refutation &&
        schedule->search.library->lemmas.len > lemma_count)
      schedule->parts[i] = prove_part(schedule, query, i, effort / RETRY_SHARE,
                                      &(Turn){.reach = REACH_DIRECT, .subject = SUBJECT_PIECES});
    if (!schedule->parts[i])
      return;
  }
}

static void refute(Schedule *schedule, const Query *query, uint64_t effort) {
  Search *search = &schedule->search;
  const double start = budget_now();
  search->refutation =
      finder_refute(search->finder, search->arena, &(FinderTask){query, effort, .shrink = true});
  for (uint32_t i = 0; i < query->left_count && !search->refutation; i++)
    if (schedule->progress[i].cut)
      cut_test(schedule->progress[i].cut, effort / PIECE_REFUTATION_SHARE);
  schedule->statistics->seconds[PHASE_REFUTATION] += budget_now() - start;
}

static void check_consistency(Schedule *schedule, const Query *query, uint64_t effort) {
  Search *search = &schedule->search;
  const double start = budget_now();
  for (uint32_t i = 0; i < query->left_count && !search->refutation; i++) {
    if (schedule->parts[i])
      continue;
    Progress *progress = &schedule->progress[i];
    if (!progress->consistency)
      progress->consistency = consistency_new(search->arena, search->analysis, query, i);
    const ConsistencyAnswer answer = consistency_run(progress->consistency, effort);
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
      prove(schedule, query, effort, turn);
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

void schedule_begin_round(Schedule *schedule, uint32_t round) {
  Search *search = &schedule->search;
  const bool farkas = schedule->synthesis == SYNTHESIS_FARKAS;
  if (schedule->synthesis != SYNTHESIS_NONE)
    search->supplier = (Supplier){supply, schedule, .only_goals = farkas};
  search->round = round;
  if (round > 0 && round <= FARKAS_ROUND && !farkas)
    library_shelve(search->library);
  oracle_set_mode(theory_oracle(search->theory),
                  round >= Z3_ROUND || farkas ? ORACLE_LAST_RESORT : ORACLE_NEVER);
}

static Verdict run_turns(Schedule *schedule, const Query *query, uint32_t rounds) {
  Search *search = &schedule->search;
  if (schedule->synthesis != SYNTHESIS_NONE)
    search->supplier =
        (Supplier){supply, schedule, .only_goals = schedule->synthesis == SYNTHESIS_FARKAS};
  schedule->parts = ARENA_ARRAY(search->arena, const Theorem *, query->left_count);
  schedule->progress = ARENA_ARRAY(search->arena, Progress, query->left_count);
  search->round = 0;
  search->refutation = NULL;
  search->setbacks = (Setbacks){0};
  oracle_set_mode(theory_oracle(search->theory), ORACLE_NEVER);
  schedule->size = analyse(schedule, query);
  Verdict verdict = take_turns(schedule, query, OPENING, sizeof OPENING / sizeof *OPENING);
  for (uint32_t round = 0; round < rounds && verdict == VERDICT_UNKNOWN; round++) {
    schedule_begin_round(schedule, round);
    verdict = take_turns(schedule, query, ROUND, sizeof ROUND / sizeof *ROUND);
  }
  return verdict;
}

// Replaces the theorems of the core's parts with those of the whole query's.
static bool lift(Schedule *schedule, const Core *core) {
  Search *search = &schedule->search;
  for (uint32_t i = 0; i < core->whole->left_count; i++)
    schedule->parts[i] = search_accept_part(search, schedule->home, core->whole, i,
                                            core_lift(search->arena, core, i, schedule->parts[i]));
  return all_proved(schedule, core->whole);
}

static bool extend_refutation(Schedule *schedule, const Core *core) {
  Search *search = &schedule->search;
  search->refutation = finder_extend(search->finder, search->arena, core->whole, search->refutation,
                                     &core->bystanders,
                                     (uint64_t)EFFORT_PER_BYSTANDER * core->bystanders.atom_count);
  return search->refutation;
}

Verdict schedule_run(Schedule *schedule, const Query *query, uint32_t rounds) {
  const Core *core = core_of(schedule->search.arena, query);
  if (core) {
    const Verdict verdict = run_turns(schedule, &core->query, rounds);
    if (verdict == VERDICT_UNKNOWN || (verdict == VERDICT_VALID && lift(schedule, core)))
      return verdict;
    // A false core settles nothing by itself: the bystanders may have no model, or take up cells.
    if (verdict == VERDICT_INVALID && extend_refutation(schedule, core))
      return verdict;
  }
  return run_turns(schedule, query, rounds);
}
