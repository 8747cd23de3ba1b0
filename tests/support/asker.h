// A prover over a fixture, which takes queries as `.sb` text.
#ifndef LINNET_TESTS_SUPPORT_ASKER_H
#define LINNET_TESTS_SUPPORT_ASKER_H

#include "prover/prover.h"
#include "support/fixture.h"

typedef struct Asker {
  Fixture *fixture;
  Oracle *oracle;
  Prover *prover;
  SynthesisMode synthesis;
  uint64_t effort; // the limit on each query, in ticks; 0 for none
  Query query;     // the last one
  Outcome outcome;
} Asker;

Asker *asker_new(const char *definitions);
void asker_free(Asker *asker);

const Outcome *asker_ask(Asker *asker, Purpose purpose, const char *query);
// Fails the test unless the verdict is the expected one.
const Outcome *asker_expect(Asker *asker, Purpose purpose, const char *query, Verdict expected);

// Whether the last proof rests on a theorem of that role whose text is this.
bool asker_used(Asker *asker, TheoremRole role, const char *statement);

#endif
