#include "synthesis/farkas/farkas.h"

#include "logic/print.h"
#include "model/elements.h"
#include "model/traits.h"
#include "synthesis/farkas/goal.h"
#include "synthesis/farkas/refine.h"
#include "synthesis/farkas/wiring.h"

struct Farkas {
  Arena *arena, *scratch;
  Notes notes;
  Table put_off; // goals that did not seem to need lemmas, and at what search_power first
  Table listed;  // the texts in `templates`
  VEC(const char *) templates;
};

Farkas *farkas_new(Arena *arena) {
  Farkas *farkas = ARENA_NEW(arena, Farkas);
  farkas->arena = arena_child(arena);
  farkas->scratch = arena_child(arena);
  farkas->notes.arena = farkas->arena;
  farkas->notes.attempts = farkas->put_off = farkas->listed = (Table){.arena = farkas->arena};
  return farkas;
}

uint32_t farkas_template_count(const Farkas *farkas) {
  return farkas->templates.len;
}

const char *farkas_template(const Farkas *farkas, uint32_t index) {
  return farkas->templates.at[index];
}

static void list_template(Farkas *farkas, const char *text) {
  const size_t length = strlen(text);
  if ((*table_insert(&farkas->listed, text, length))++ > 0)
    return;
  const char *copy = arena_string(farkas->arena, text, length);
  VEC_PUSH(farkas->arena, farkas->templates, copy);
}

// Many goals give the same template. One that is not wired yet differs by its hints too.
static bool is_untried(const Bench *bench, const Template *template) {
  const Entailment entailment = template_entailment(template);
  Text key = {.arena = bench->arena};
  text_format(&key, "template %s", nameless_text(bench, &entailment));
  for (uint32_t i = 1; !template->wired && i < template->scope.count; i++) {
    uint32_t first = 0;
    while (!term_equal(template->hints[first], template->hints[i]))
      first++;
    if (template->scope.variables[i].sort == SORT_LOC)
      text_format(&key, " %u", first);
  }
  return bench_first_attempt(bench, text_string(&key));
}

static bool refine(Farkas *farkas, const Bench *bench, const Template *template) {
  const TemplateVec wirings = wire_template(bench, template, SIDE_ANTECEDENT);
  for (uint32_t i = 0; i < wirings.len && !search_is_spent(bench->search); i++) {
    const Template *wired = &wirings.at[i];
    if (!is_untried(bench, wired))
      continue;
    const Entailment shown = template_statement(bench, wired);
    list_template(farkas, entailment_text(bench->arena, bench->definitions, &shown));
    // A lemma about all values of the right side's integers implies any about some values, so the
    // consequent is refined only for want of one.
    const Refined outcome = refine_antecedent(bench, wired);
    if (outcome == REFINED_LEMMA)
      return true;
    const bool hopeless =
        outcome == REFINED_TRIVIAL || (outcome == REFINED_UNPROVED && bench->search->round == 0);
    if (!hopeless && !search_is_spent(bench->search) && refine_consequent(bench, wired))
      return true;
  }
  return false;
}

// SynthesizeLemma.
static bool synthesize_lemma(Farkas *farkas, const Bench *bench, const Entailment *goal) {
  const TemplateVec templates = create_lemma_templates(bench, goal);
  for (uint32_t i = 0; i < templates.len && !search_is_spent(bench->search); i++) {
    const ArenaMark mark = arena_mark(bench->arena);
    const bool found =
        is_untried(bench, &templates.at[i]) && refine(farkas, bench, &templates.at[i]);
    arena_release(bench->arena, mark);
    if (found)
      return true;
  }
  return false;
}

// Search asks only when it is stuck. If it seems to have another way forward, it gets until its
// power has grown to take that way.
static bool is_due(Farkas *farkas, const Bench *bench, const Entailment *goal) {
  const Need need = need_lemmas(bench, goal);
  if (need == NEED_LEMMAS || need == NEED_NOT_NESTED)
    return need == NEED_LEMMAS;
  const char *text = nameless_text(bench, goal);
  uint32_t *since = table_insert(&farkas->put_off, text, strlen(text));
  if (*since == 0)
    *since = search_power(bench->search);
  return *since < search_power(bench->search);
}

static bool has_collection(const Scope *scope) {
  for (uint32_t i = 1; i < scope->count; i++)
    if (sort_is_collection(scope->variables[i].sort))
      return true;
  return false;
}

// The unknown relations are linear, so they can say nothing of collections.
static bool involves_collections(Arena *arena, const Definitions *definitions,
                                 const Entailment *goal) {
  const Heap sides[] = {goal->left, *goal->right};
  const IndexVec reached = predicates_reached(arena, definitions, sides, 2);
  bool found = has_collection(&goal->scope) || formula_has_collection(sides[0].pure) ||
               formula_has_collection(sides[1].pure);
  for (uint32_t i = 0; i < reached.len && !found; i++) {
    const Predicate *predicate = &definitions->predicates.at[reached.at[i]];
    found = has_collection(&predicate->scope);
    for (uint32_t j = 0; j < predicate->case_count; j++)
      found |= formula_has_collection(predicate->cases[j].pure);
  }
  return found;
}

bool farkas_supply(void *context, Search *search, const LemmaRequest *request) {
  Farkas *farkas = context;
  const Entailment *goal = &request->goal;
  if (request->want != WANT_GOAL || goal->right_count != 1 || search_is_spent(search))
    return false;
  const ArenaMark mark = arena_mark(farkas->scratch);
  analysis_prepare(search->analysis, &goal->left);
  analysis_prepare(search->analysis, goal->right);
  const Bench bench = bench_new(farkas->scratch, search, &farkas->notes);
  const bool found = !involves_collections(bench.arena, bench.definitions, goal) &&
                     is_due(farkas, &bench, goal) && synthesize_lemma(farkas, &bench, goal);
  arena_release(farkas->scratch, mark);
  return found;
}
