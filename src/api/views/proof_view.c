// A proof as its theorems, their trees and its certificate.
#include "api/session.h"
#include "api/views/certify.h"
#include "api/views/outline.h"
#include "logic/print.h"

typedef struct TheoremView {
  linnet_theorem summary; // its statement is printed on first need
  const linnet_step *steps;
  uint32_t step_count;
} TheoremView;

// `theorems` runs parallel to the outcome's support.
typedef struct ProofView {
  TheoremView *theorems;
  IndexVec lemmas;
} ProofView;

static linnet_theorem name_theorem(Arena *arena, const UsedTheorem *used, uint32_t number,
                                   bool is_only_part) {
  static const char *const kinds[] = {[LEMMA_CONVERSION] = "conversion",
                                      [LEMMA_SPLIT] = "split",
                                      [LEMMA_COMBINATION] = "combination"};
  Text name = {.arena = arena};
  switch (used->role) {
  case ROLE_USER:
    return (linnet_theorem){.role = LINNET_ROLE_USER, .name = used->name};
  case ROLE_SYNTHESIZED:
    text_format(&name, "%s_%u", kinds[used->kind], number);
    return (linnet_theorem){
        .role = LINNET_ROLE_SYNTHESIZED, .name = text_string(&name), .kind = kinds[used->kind]};
  case ROLE_SUBGOAL:
    text_format(&name, "subgoal_%u", number);
    return (linnet_theorem){.role = LINNET_ROLE_SUBGOAL, .name = text_string(&name)};
  default:
    if (!is_only_part)
      text_format(&name, "query_%u", number);
    return (linnet_theorem){.role = LINNET_ROLE_QUERY,
                            .name = is_only_part ? "query" : text_string(&name)};
  }
}

static void print_statement(Session *session, TheoremView *view, const Theorem *theorem) {
  view->summary.statement =
      entailment_text(session->answer_arena, &session->definitions, theorem_statement(theorem));
}

static void list_theorems(void *context) {
  Session *session = context;
  Arena *arena = session->answer_arena;
  const Outcome *outcome = &session->answer.outcome;
  ProofView *view = ARENA_NEW(arena, ProofView);
  view->theorems = ARENA_ARRAY(arena, TheoremView, outcome->support.len);
  uint32_t counts[ROLE_SUBGOAL + 1] = {0};
  for (uint32_t i = 0; i < outcome->support.len; i++) {
    const UsedTheorem *used = &outcome->support.at[i];
    view->theorems[i].summary =
        name_theorem(arena, used, ++counts[used->role], outcome->parts.len == 1);
    if (used->role == ROLE_SYNTHESIZED) {
      print_statement(session, &view->theorems[i], used->theorem);
      VEC_PUSH(arena, view->lemmas, i);
    }
  }
  session->answer.proof = view;
}

static ProofView *proof_view(Session *session) {
  const Answer *answer = session_answer_with(session, LINNET_VALID);
  if (answer && !answer->proof)
    session_compute(session, list_theorems, session);
  return answer ? answer->proof : NULL;
}

// One theorem of the last answer.
typedef struct Job {
  Session *session;
  TheoremView *view;
  const Theorem *theorem;
} Job;

static bool find_theorem(Session *session, size_t index, Job *job) {
  const ProofView *view = proof_view(session);
  if (!view || index >= session->answer.outcome.support.len)
    return false;
  *job = (Job){session, &view->theorems[index], session->answer.outcome.support.at[index].theorem};
  return true;
}

static void state_theorem(void *context) {
  const Job *job = context;
  print_statement(job->session, job->view, job->theorem);
}

const linnet_theorem *linnet_theorem_at(linnet_session *session, size_t index) {
  Job job;
  if (!find_theorem(session, index, &job))
    return NULL;
  return job.view->summary.statement || session_compute(session, state_theorem, &job)
             ? &job.view->summary
             : NULL;
}

const linnet_theorem *linnet_lemma_at(linnet_session *session, size_t index) {
  const ProofView *view = proof_view(session);
  return view && index < view->lemmas.len ? &view->theorems[view->lemmas.at[index]].summary : NULL;
}

static size_t index_of(const Outcome *outcome, const Theorem *theorem) {
  for (uint32_t i = 0; theorem && i < outcome->support.len; i++)
    if (outcome->support.at[i].theorem == theorem)
      return i;
  return LINNET_NO_INDEX;
}

static void list_steps(void *context) {
  const Job *job = context;
  Arena *arena = job->session->answer_arena;
  const OutlineSteps outline = outline_theorem(arena, job->theorem);
  // `path` holds the latest step at each depth, which is the parent of the next one deeper.
  uint32_t *path = ARENA_ARRAY(arena, uint32_t, outline.len);
  uint32_t *parents = ARENA_ARRAY(arena, uint32_t, outline.len);
  uint32_t *premises = ARENA_ARRAY(arena, uint32_t, outline.len);
  for (uint32_t i = 1; i < outline.len; i++) {
    path[outline.at[i].depth] = i;
    parents[i] = path[outline.at[i].depth - 1];
    premises[parents[i]]++;
  }
  linnet_step *steps = ARENA_ARRAY(arena, linnet_step, outline.len);
  for (uint32_t i = 0; i < outline.len; i++) {
    const OutlineStep *step = &outline.at[i];
    const bool opens_branch = i > 0 && premises[parents[i]] > 1;
    steps[i] = (linnet_step){.depth = step->depth,
                             .rule = step->rule,
                             .detail = step->detail,
                             .sequent = step->sequent,
                             .theorem = index_of(&job->session->answer.outcome, step->uses),
                             .forks = steps[parents[i]].forks + opens_branch,
                             .opens_branch = opens_branch};
  }
  job->view->steps = steps;
  job->view->step_count = outline.len;
}

const linnet_step *linnet_step_at(linnet_session *session, size_t theorem, size_t index) {
  Job job;
  if (!find_theorem(session, theorem, &job) ||
      (!job.view->steps && !session_compute(session, list_steps, &job)))
    return NULL;
  return index < job.view->step_count ? &job.view->steps[index] : NULL;
}

static void certify(void *context) {
  Session *session = context;
  Answer *answer = &session->answer;
  answer->certificate =
      outcome_certificate(session->answer_arena, &session->definitions, &answer->request,
                          answer->summary.line, &answer->outcome);
}

const char *linnet_certificate(linnet_session *session) {
  const Answer *answer = session_answer_with(session, LINNET_VALID);
  if (answer && !answer->certificate)
    session_compute(session, certify, session);
  return answer ? answer->certificate : NULL;
}
