#include "support/asker.h"

#include "logic/print.h"

// Only so that a search that has lost its way fails its test instead of hanging it.
static const double PATIENCE_IN_SECONDS = 120;

Asker *asker_new(const char *definitions) {
  Fixture *fixture = fixture_new(definitions);
  Asker *asker = ARENA_NEW(fixture->arena, Asker);
  asker->fixture = fixture;
  asker->oracle = oracle_new(fixture->arena, ORACLE_LAST_RESORT);
  asker->prover = prover_new(fixture->arena, &fixture->definitions, asker->oracle);
  return asker;
}

void asker_free(Asker *asker) {
  oracle_close(asker->oracle);
  fixture_free(asker->fixture);
}

const Outcome *asker_ask(Asker *asker, Purpose purpose, const char *query) {
  Fixture *fixture = asker->fixture;
  asker->query = fixture_query(fixture, query);
  fixture->budget.deadline = budget_now() + PATIENCE_IN_SECONDS;
  budget_limit_ticks(&fixture->budget, asker->effort);
  prover_decide(asker->prover, fixture->arena,
                &(Request){&asker->query, purpose, "stated", asker->synthesis}, &asker->outcome);
  fixture->budget.deadline = 0;
  budget_limit_ticks(&fixture->budget, 0);
  return &asker->outcome;
}

const Outcome *asker_expect(Asker *asker, Purpose purpose, const char *query, Verdict expected) {
  if (asker_ask(asker, purpose, query)->verdict != expected)
    fail_msg("verdict %d, not %d: %s", asker->outcome.verdict, expected, query);
  return &asker->outcome;
}

bool asker_used(Asker *asker, TheoremRole role, const char *statement) {
  for (uint32_t i = 0; i < asker->outcome.support.len; i++) {
    const UsedTheorem *used = &asker->outcome.support.at[i];
    const char *text = entailment_text(asker->fixture->arena, &asker->fixture->definitions,
                                       theorem_statement(used->theorem));
    if (used->role == role && strcmp(text, statement) == 0)
      return true;
  }
  return false;
}
