#include "prover/explanation.h"

#include "logic/print.h"
#include "prover/limits.h"
#include "search/generalise.h"
#include "synthesis/guess/canonical.h"

typedef struct Explainer {
  Job *job;
  Search *search;
} Explainer;

static const char *text_of(const Job *job, const Entailment *statement) {
  return entailment_text(job->arena, job->prover->definitions, statement);
}

static bool is_refuted(const Explainer *explainer, const Entailment *statement) {
  const Query query = {1, statement->right_count, &statement->left, statement->right,
                       statement->scope};
  return finder_refute(explainer->search->finder, explainer->job->arena,
                       &(FinderTask){&query, .effort = EXPLANATION_TEST_EFFORT});
}

static Setback take_smallest(SetbackVec *setbacks) {
  uint32_t best = 0;
  for (uint32_t i = 1; i < setbacks->len; i++)
    if (setbacks->at[i].size < setbacks->at[best].size)
      best = i;
  const Setback taken = setbacks->at[best];
  setbacks->at[best] = setbacks->at[--setbacks->len];
  return taken;
}

// The smallest goal that search was stuck at and that seems to be true, in `stuck`. False if there
// is none.
static bool find_stuck(const Explainer *explainer, Entailment *stuck) {
  SetbackVec *goals = &explainer->search->setbacks.goals;
  if (goals->len == 0)
    setbacks_reduce_query(explainer->search);
  if (goals->len == 0)
    return false;
  *stuck = goals->at[0].statement;
  explainer->job->outcome->stuck = text_of(explainer->job, stuck);
  for (uint32_t tests = 0; tests < MOST_EXPLANATION_TESTS && goals->len > 0; tests++) {
    const Setback goal = take_smallest(goals);
    if (!is_refuted(explainer, &goal.statement)) {
      *stuck = goal.statement;
      break;
    }
  }
  return true;
}

// A lemma much larger than the goal is only that goal again, unfolded.
static bool is_worth_stating(const Explainer *explainer, const Entailment *statement) {
  for (uint32_t i = 0; i < statement->right_count; i++)
    if (statement->right[i].open)
      return false;
  return statement->left.atom_count <= LARGEST_SUGGESTED &&
         statement->left.atom_count <=
             explainer->search->setbacks.query.statement.left.atom_count + 1;
}

// The same text for statements that differ only in the names of their variables.
static const char *nameless_text(const Job *job, const Entailment *statement) {
  const Entailment canonical =
      statement->right_count == 1
          ? canonical_entailment(job->arena, &statement->left, statement->right)
          : *statement;
  return text_of(job, &canonical);
}

// False if it repeats the query or an earlier suggestion, or has been proved after all.
static bool is_news(const Explainer *explainer, Table *seen, const Entailment *statement) {
  const char *text = nameless_text(explainer->job, statement);
  return (*table_insert(seen, text, strlen(text)))++ == 0 &&
         is_worth_stating(explainer, statement) &&
         !library_states(&explainer->job->library, statement);
}

static void suggest(Job *job, const Entailment *statement, bool refuted) {
  Text line = {.arena = job->arena};
  text_format(&line, "lemma hint_%u: %s;", job->outcome->suggestions.len + 1,
              text_of(job, statement));
  VEC_PUSH(job->arena, job->outcome->suggestions, (Suggestion){text_string(&line), refuted});
}

// The stuck goal in a general form, and then search's own conjectures: the unproved ones first.
static void suggest_lemmas(const Explainer *explainer, const Entailment *stuck) {
  Job *job = explainer->job;
  Table seen = {.arena = job->arena};
  const Query *query = job->request->query;
  if (query->left_count == 1)
    is_news(explainer, &seen,
            &(Entailment){*query->left, query->right_count, query->right, query->scope});
  if (stuck && is_worth_stating(explainer, stuck)) {
    const Entailment general = generalise(explainer->search, job->arena, stuck);
    if (is_news(explainer, &seen, &general))
      suggest(job, &general, is_refuted(explainer, &general));
  }
  SetbackVec *conjectures = &explainer->search->setbacks.conjectures, refuted = {0};
  for (uint32_t tests = 0; tests < MOST_EXPLANATION_TESTS && conjectures->len > 0 &&
                           job->outcome->suggestions.len < MOST_SUGGESTIONS;) {
    const Setback next = take_smallest(conjectures);
    if (!is_news(explainer, &seen, &next.statement))
      continue;
    tests++;
    if (is_refuted(explainer, &next.statement))
      VEC_PUSH(job->arena, refuted, next);
    else
      suggest(job, &next.statement, false);
  }
  for (uint32_t i = 0; i < refuted.len && job->outcome->suggestions.len < MOST_SUGGESTIONS; i++)
    suggest(job, &refuted.at[i].statement, true);
}

static void list_templates(const Job *job) {
  const Schedule *schedule = &job->schedule;
  Outcome *outcome = job->outcome;
  const uint32_t guessed = schedule->guesser ? guesser_template_count(schedule->guesser) : 0;
  const uint32_t refined = schedule->farkas ? farkas_template_count(schedule->farkas) : 0;
  Table seen = {.arena = job->arena};
  for (uint32_t i = 0; i < guessed + refined && outcome->templates.len < MOST_TEMPLATES_SHOWN;
       i++) {
    const char *text = i < guessed ? text_of(job, guesser_template(schedule->guesser, i))
                                   : farkas_template(schedule->farkas, i - guessed);
    if ((*table_insert(&seen, text, strlen(text)))++ == 0)
      VEC_PUSH(job->arena, outcome->templates, text);
  }
}

void explain_unknown(Job *job) {
  Search *search = &job->schedule.search;
  if (!job->outcome->detail)
    job->outcome->detail = oracle_trouble(job->prover->oracle);
  if (!search->arena) // it was halted before search began
    return;
  list_templates(job);
  // A halt may have left search in the middle of anything.
  search->round = 0;
  search->limit = search_clock(search) + EXPLANATION_EFFORT / 4;
  const Explainer explainer = {job, search};
  Entailment stuck;
  const bool is_stuck = find_stuck(&explainer, &stuck);
  if (is_stuck)
    job->outcome->stuck = text_of(job, &stuck);
  suggest_lemmas(&explainer, is_stuck ? &stuck : NULL);
}
