// The certificate of a valid outcome.
#ifndef LINNET_API_VIEWS_CERTIFY_H
#define LINNET_API_VIEWS_CERTIFY_H

#include "prover/prover.h"

// Complete and self-contained; `line` is where the request's query stands. Certificates may be
// joined in the order of their queries. After a first line `linnet-certificates COUNT`,
// linnet-check also notices when whole certificates are cut off. May halt the budget.
const char *outcome_certificate(Arena *arena, const Definitions *definitions,
                                const Request *request, uint32_t line, const Outcome *outcome);

#endif
