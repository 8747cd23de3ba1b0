#include "synthesis/guesser.h"

#include "logic/hash.h"

// What became of a template.
typedef struct Trial {
  Entailment template;
  uint64_t open_integers;
  EntailmentVec conjectures;
  uint32_t round; // when they were guessed
  uint32_t power; // at which their proofs were last tried
} Trial;

struct Guesser {
  Arena *arena;
  Table numbers; // from a template's hash to its trial, counted from 1
  VEC(Trial *) trials;
};

Guesser *guesser_new(Arena *arena) {
  Guesser *guesser = ARENA_NEW(arena, Guesser);
  guesser->arena = guesser->numbers.arena = arena_child(arena);
  return guesser;
}

uint32_t guesser_template_count(const Guesser *guesser) {
  return guesser->trials.len;
}

const Entailment *guesser_template(const Guesser *guesser, uint32_t number) {
  return &guesser->trials.at[number]->template;
}

static bool is_trivial(const Entailment *entailment) {
  Heap right = *entailment->right;
  right.pure = entailment->left.pure;
  return entailment->right->pure->kind == PURE_TRUE && heap_equal(&entailment->left, &right);
}

static void guess(Guesser *guesser, Search *search, Arena *scratch, const Template *template,
                  Trial *trial) {
  const ArenaMark mark = arena_mark(scratch);
  const uint64_t start = search_clock(search);
  const EntailmentVec guessed = guess_conjectures(search, scratch, template);
  // A guess is made once and serves all later proofs, so it should not use up the one that asked.
  search->excused += (search_clock(search) - start) / 4 * 3;
  trial->conjectures.len = 0;
  trial->round = search->round;
  for (uint32_t i = 0; i < guessed.len; i++)
    if (!is_trivial(&guessed.at[i]))
      VEC_PUSH(guesser->arena, trial->conjectures, entailment_copy(guesser->arena, &guessed.at[i]));
  arena_release(scratch, mark);
}

static Trial *trial_of(Guesser *guesser, Search *search, Arena *scratch, const Template *template,
                       uint64_t key) {
  const uint32_t *number = table_find(&guesser->numbers, &key, sizeof key);
  if (number)
    return guesser->trials.at[*number - 1];
  Trial *trial = ARENA_NEW(guesser->arena, Trial);
  trial->template = entailment_copy(guesser->arena, &template->entailment);
  trial->open_integers = template->open_integers;
  VEC_PUSH(guesser->arena, guesser->trials, trial);
  *table_insert(&guesser->numbers, &key, sizeof key) = guesser->trials.len;
  guess(guesser, search, scratch, template, trial);
  return trial;
}

static bool binds_an_integer(const Trial *trial) {
  const Heap *right = trial->conjectures.len > 0 ? trial->conjectures.at->right : NULL;
  for (uint32_t i = 0; right && i < right->bound_count; i++)
    if (var_sort(right->bound[i]) == SORT_INT)
      return true;
  return false;
}

static bool try_template(Guesser *guesser, Search *search, Arena *scratch,
                         const Template *template) {
  const uint64_t key = entailment_hash(template->holes, &template->entailment);
  Trial *trial = trial_of(guesser, search, scratch, template, key);
  // What the goal leaves open matters only to the choice of the integers to bind.
  if (trial->open_integers != template->open_integers && binds_an_integer(trial) &&
      template->entailment.right->atom_count > 1)
    trial =
        trial_of(guesser, search, scratch, template, hash_mix(key, template->open_integers + 1));
  if (trial->power >= search_power(search))
    return false;
  if (trial->round < 2 && search->round >= 2) // later rounds take larger samples
    guess(guesser, search, scratch, template, trial);
  trial->power = search_power(search);
  const uint32_t anchor =
      template->holes > 0 || template->entailment.left.atom_count == 1 ? 0 : NO_ATOM;
  for (uint32_t i = 0; i < trial->conjectures.len; i++) {
    const Conjecture conjecture = {trial->conjectures.at[i], SOURCE_SYNTHESIS, anchor,
                                   .may_synthesize = true};
    if (search_knows(search, &conjecture.statement))
      return false;
    if (search_prove_lemma(search, &conjecture))
      return true;
  }
  return false;
}

bool guesser_supply(void *context, Search *search, const LemmaRequest *request) {
  Arena *scratch = arena_child(search->arena);
  const TemplateVec templates = templates_for(search, scratch, request);
  bool added = false;
  for (uint32_t i = 0; i < templates.len && !added && !search_is_spent(search); i++)
    added = try_template(context, search, scratch, &templates.at[i]);
  arena_clear(scratch);
  return added;
}
