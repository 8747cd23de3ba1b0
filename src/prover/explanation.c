#include "prover/explanation.h"

#include "logic/print.h"
#include "prover/limits.h"

void explain_unknown(const Job *job) {
  const Schedule *schedule = &job->schedule;
  const Definitions *definitions = job->prover->definitions;
  Outcome *outcome = job->outcome;
  if (!outcome->detail)
    outcome->detail = oracle_trouble(job->prover->oracle);
  if (schedule->search.stuck)
    outcome->stuck = entailment_text(job->arena, definitions, schedule->search.stuck);
  const uint32_t guessed = schedule->guesser ? guesser_template_count(schedule->guesser) : 0;
  const uint32_t refined = schedule->farkas ? farkas_template_count(schedule->farkas) : 0;
  for (uint32_t i = 0; i < guessed + refined && outcome->shapes_tried.len < MOST_TEMPLATES_SHOWN;
       i++) {
    const char *text = i < guessed ? entailment_text(job->arena, definitions,
                                                     guesser_template(schedule->guesser, i))
                                   : farkas_template(schedule->farkas, i - guessed);
    bool repeated = false;
    for (uint32_t j = 0; j < outcome->shapes_tried.len; j++)
      repeated |= strcmp(outcome->shapes_tried.at[j], text) == 0;
    if (!repeated)
      VEC_PUSH(job->arena, outcome->shapes_tried, text);
  }
}
