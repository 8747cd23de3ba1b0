// The limits on one session's work, and the way out when one is reached.
//
// Effort is shared out in ticks, so that the same input always takes the same path. The limits
// on time, ticks and memory, and cancellation, only ever end a computation: they unwind to the
// innermost budget_guard. That is safe because all memory belongs to arenas.
#ifndef LINNET_BASE_BUDGET_H
#define LINNET_BASE_BUDGET_H

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum Halt {
  HALT_NONE,
  HALT_TIMEOUT, // the deadline has passed, or the limit on ticks
  HALT_MEMORY,
  HALT_INTERRUPTED,
  HALT_BAD_INPUT, // the thrower has recorded a diagnostic
  HALT_INTERNAL,
} Halt;

// All zeros is a budget without limits.
typedef struct Budget {
  uint64_t ticks;      // work so far; a tick is in the order of 20 ns
  uint64_t next_poll;  // the tick at which the clock is read again
  uint64_t tick_limit; // the last tick that may be spent; 0 for none
  double deadline;     // on the budget_now clock; 0 for none
  size_t memory_used;  // bytes that arenas hold, spare chunks included
  size_t memory_limit; // 0 for none
  // For tests: when not 0, counts down at each request to the system, which fails at 0.
  uint64_t allocations_until_failure;
  atomic_bool cancelled; // may be set from another thread or a signal handler
  jmp_buf *escape;
  Halt halt;
  struct Chunk *spare; // released arena chunks, kept for reuse
} Budget;

// Seconds on a monotonic clock.
double budget_now(void);

// Runs body(context). Returns HALT_NONE, or why it was abandoned. Guards nest.
Halt budget_guard(Budget *budget, void (*body)(void *), void *context);

// Unwinds to the innermost guard, of which there must be one.
_Noreturn void budget_halt(Budget *budget, Halt why);

// Halts if the deadline or the limit on ticks has passed, or the work was cancelled.
void budget_poll(Budget *budget);

// Allows that many more ticks; 0 lifts the limit.
void budget_limit_ticks(Budget *budget, uint64_t ticks);

static inline bool budget_ticks_spent(const Budget *budget) {
  return budget->tick_limit && budget->ticks > budget->tick_limit;
}

static inline void budget_tick(Budget *budget, uint64_t ticks) {
  budget->ticks += ticks;
  if (budget->ticks >= budget->next_poll)
    budget_poll(budget);
}

#endif
