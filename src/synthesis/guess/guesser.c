#include "synthesis/guess/guesser.h"

#include "logic/hash.h"
#include "synthesis/guess/keys.h"
#include "synthesis/guess/limits.h"

// What became of a template.
typedef struct Trial {
  Template template;
  EntailmentVec conjectures;
  bool is_guessed;
  uint32_t round; // when they were guessed
  uint32_t power; // at which their proofs were last tried
} Trial;
typedef VEC(Trial *) TrialVec;

struct Guesser {
  Arena *arena;
  Table trial_numbers; // from a template's hash
  TrialVec trials;
  Table plan_numbers; // from the hash of a request and the round
  VEC(TrialVec) plans;
};

Guesser *guesser_new(Arena *arena) {
  Guesser *guesser = ARENA_NEW(arena, Guesser);
  guesser->arena = guesser->trial_numbers.arena = guesser->plan_numbers.arena = arena_child(arena);
  return guesser;
}

uint32_t guesser_template_count(const Guesser *guesser) {
  return guesser->trials.len;
}

const Entailment *guesser_template(const Guesser *guesser, uint32_t number) {
  return &guesser->trials.at[number]->template.entailment;
}

static Trial *trial_of(Guesser *guesser, const Template *template) {
  // What the goal leaves open matters only to a split's choice of the integers to bind.
  const uint64_t open = template->entailment.right->atom_count > 1 ? template->open_integers : 0;
  const uint64_t key = entailment_hash(hash_mix(template->holes, open), &template->entailment);
  const uint32_t *number = table_find(&guesser->trial_numbers, &key, sizeof key);
  if (number)
    return guesser->trials.at[*number];
  Trial *trial = ARENA_NEW(guesser->arena, Trial);
  trial->template = *template;
  trial->template.entailment = entailment_copy(guesser->arena, &template->entailment);
  VEC_PUSH(guesser->arena, guesser->trials, trial);
  *table_insert(&guesser->trial_numbers, &key, sizeof key) = guesser->trials.len - 1;
  return trial;
}

static TrialVec plan_for(Guesser *guesser, Search *search, const LemmaRequest *request) {
  const uint64_t key = request_hash(search->round, request);
  const uint32_t *number = table_find(&guesser->plan_numbers, &key, sizeof key);
  if (number)
    return guesser->plans.at[*number];
  const ArenaMark mark = arena_mark(search->arena);
  const TemplateVec templates = templates_for(search, search->arena, request);
  TrialVec plan = {0};
  for (uint32_t i = 0; i < templates.len; i++) {
    Template tied;
    if (tie_keys(search, search->arena, &templates.at[i], &tied))
      VEC_PUSH(guesser->arena, plan, trial_of(guesser, &tied));
    VEC_PUSH(guesser->arena, plan, trial_of(guesser, &templates.at[i]));
  }
  arena_release(search->arena, mark);
  VEC_PUSH(guesser->arena, guesser->plans, plan);
  *table_insert(&guesser->plan_numbers, &key, sizeof key) = guesser->plans.len - 1;
  return plan;
}

static bool is_trivial(const Entailment *entailment) {
  Heap right = *entailment->right;
  right.pure = entailment->left.pure;
  return entailment->right->pure->kind == PURE_TRUE && heap_equal(&entailment->left, &right);
}

static bool binds_an_integer(const Entailment *entailment) {
  for (uint32_t i = 0; i < entailment->right->bound_count; i++)
    if (var_sort(entailment->right->bound[i]) == SORT_INT)
      return true;
  return false;
}

// A trial of the same template whose guess did not depend on what its goal left open.
static const Trial *settled_twin(const Guesser *guesser, const Trial *trial) {
  for (uint32_t i = 0; i < guesser->trials.len; i++) {
    const Trial *other = guesser->trials.at[i];
    if (other != trial && other->is_guessed && other->template.holes == trial->template.holes &&
        entailment_equal(&other->template.entailment, &trial->template.entailment) &&
        (other->conjectures.len == 0 || !binds_an_integer(other->conjectures.at)))
      return other;
  }
  return NULL;
}

static void guess(Guesser *guesser, Search *search, Trial *trial) {
  const Trial *twin = trial->is_guessed ? NULL : settled_twin(guesser, trial);
  if (twin) {
    *trial = (Trial){trial->template, twin->conjectures, true, twin->round, twin->power};
    return;
  }
  const ArenaMark mark = arena_mark(search->arena);
  const uint64_t start = search_clock(search);
  const EntailmentVec guessed = guess_conjectures(search, search->arena, &trial->template);
  // A guess is made once and serves all later proofs, so it should not use up the one that asked.
  search->excused += (search_clock(search) - start) / 4 * 3;
  *trial = (Trial){trial->template, .is_guessed = true, .round = search->round};
  for (uint32_t i = 0; i < guessed.len; i++)
    if (!is_trivial(&guessed.at[i]))
      VEC_PUSH(guesser->arena, trial->conjectures, entailment_copy(guesser->arena, &guessed.at[i]));
  arena_release(search->arena, mark);
}

// A split that plain unfolding proves gives search nothing but more ways to do the same.
static bool retire_if_idle(Search *search) {
  const uint32_t theorem_rules = 1U << RULE_LEMMA_LEFT | 1U << RULE_HYPOTHESIS_LEFT |
                                 1U << RULE_LEMMA_RIGHT | 1U << RULE_HYPOTHESIS_RIGHT;
  Lemma *lemma = &VEC_LAST(search->library->lemmas);
  lemma->retired =
      !derivation_has_rule(search->arena, theorem_derivation(lemma->theorem), theorem_rules);
  return lemma->retired;
}

static bool try_template(Guesser *guesser, Search *search, Trial *trial, Want want) {
  if (!trial->is_guessed || (trial->round < search->round && search->round >= LARGER_SAMPLES_ROUND))
    guess(guesser, search, trial);
  const uint32_t power = trial->power;
  if (power >= search_power(search))
    return false;
  trial->power = search_power(search);
  const Template *template = &trial->template;
  const uint32_t anchor =
      template->holes > 0 || template->entailment.left.atom_count == 1 ? 0 : NO_ATOM;
  const EntailmentVec conjectures = trial->conjectures;
  for (uint32_t i = 0; i < conjectures.len; i++) {
    const Conjecture conjecture = {
        conjectures.at[i], SOURCE_SYNTHESIS, anchor, .may_synthesize = true,
        .may_be_evident = (template->holes > 0 && want != WANT_JOIN) || want == WANT_MERGE};
    if (search_knows(search, &conjecture.statement))
      continue;
    if (search_prove_lemma(search, &conjecture)) {
      if (i + 1 < conjectures.len) // the stronger one waits until this proves too weak
        trial->power = power;
      if (want != WANT_MERGE || !retire_if_idle(search))
        return true;
    }
    if (search_is_spent(search)) { // the asker's effort ran out, which says nothing of the lemma
      trial->power = power;
      return false;
    }
  }
  return false;
}

bool guesser_supply(void *context, Search *search, const LemmaRequest *request) {
  const TrialVec plan = plan_for(context, search, request);
  for (uint32_t i = 0; i < plan.len && !search_is_spent(search); i++)
    if (try_template(context, search, plan.at[i], request->want))
      return true;
  return false;
}
