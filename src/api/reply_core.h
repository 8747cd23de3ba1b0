// Unsatisfiable cores, for SMT-LIB's get-unsat-core and get-unsat-assumptions.
#ifndef LINNET_API_REPLY_CORE_H
#define LINNET_API_REPLY_CORE_H

#include "api/session.h"

// After `unsat`: tells for each candidate whether it stays in the core. One is dropped only once
// the rest has been proved unsatisfiable, so a limit costs no more than a larger core. The limits
// are those of one query, and the last answer stays as it is. May halt the budget for lack of
// memory.
const bool *shrink_core(Session *session, Arena *arena, const Core *candidates);

#endif
