#include "api/reply_core.h"

// A check with fewer assertions gets this many times the ticks of the whole, and some more.
enum { EFFORT_FACTOR = 4, LEAST_EFFORT = 1000000 };

typedef struct Shrinking {
  Session *session;
  const Core *candidates;
  Prover *prover; // its own, as the last answer lives in the session's
  Arena *scratch;
  bool *kept;
  uint64_t effort_left;
  bool stopped; // by a limit on the whole
} Shrinking;

static bool is_still_unsatisfiable(Shrinking *shrinking) {
  Session *session = shrinking->session;
  Budget *budget = &session->budget;
  const uint64_t start = budget->ticks;
  const uint64_t share = LEAST_EFFORT + EFFORT_FACTOR * session->answer.outcome.statistics.ticks;
  budget_limit_ticks(budget, share < shrinking->effort_left ? share : shrinking->effort_left);
  Command check;
  reader_recheck(session->reader, shrinking->scratch, shrinking->candidates, shrinking->kept,
                 &check);
  Outcome outcome = {.halt = check.halt};
  if (command_is_query(&check) && !check.unsupported && check.halt == HALT_NONE)
    prover_decide(shrinking->prover, shrinking->scratch,
                  &(Request){.query = &check.query, .synthesis = session->synthesis}, &outcome);
  arena_clear(shrinking->scratch);
  const uint64_t spent = budget->ticks - start;
  shrinking->stopped =
      spent >= shrinking->effort_left || (outcome.halt != HALT_NONE && !budget_ticks_spent(budget));
  shrinking->effort_left -= shrinking->stopped ? 0 : spent;
  return outcome.verdict == VERDICT_VALID;
}

// Tries to drop the candidates from `first` to before `end` all at once, and else each half of
// them. So a small core among many candidates takes few checks.
static void drop_some(Shrinking *shrinking, uint32_t first, uint32_t end) {
  if (first == end || shrinking->stopped)
    return;
  memset(shrinking->kept + first, false, end - first);
  if (is_still_unsatisfiable(shrinking))
    return;
  memset(shrinking->kept + first, true, end - first);
  if (end - first == 1)
    return;
  const uint32_t middle = first + (end - first) / 2;
  drop_some(shrinking, middle, end);
  drop_some(shrinking, first, middle);
}

const bool *shrink_core(Session *session, Arena *arena, const Core *candidates) {
  Budget *budget = &session->budget;
  Shrinking shrinking = {session,
                         candidates,
                         prover_new(arena, &session->definitions, session->oracle),
                         arena_child(arena),
                         ARENA_ARRAY(arena, bool, candidates->count),
                         .effort_left = session->effort ? session->effort : UINT64_MAX};
  memset(shrinking.kept, true, candidates->count);
  budget->deadline = session->timeout > 0 ? budget_now() + session->timeout : 0;
  drop_some(&shrinking, 0, candidates->count);
  budget_limit_ticks(budget, 0);
  budget->deadline = 0;
  budget->next_poll = UINT64_MAX;
  return shrinking.kept;
}
