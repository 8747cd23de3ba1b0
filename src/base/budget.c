#include "base/budget.h"

#include <assert.h>
#include <time.h>

enum { TICKS_BETWEEN_POLLS = 4096 };

double budget_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

Halt budget_guard(Budget *budget, void (*body)(void *), void *context) {
  jmp_buf escape;
  jmp_buf *const outer = budget->escape;
  budget->escape = &escape;
  if (setjmp(escape) == 0) {
    body(context);
    budget->halt = HALT_NONE;
  }
  budget->escape = outer;
  return budget->halt;
}

_Noreturn void budget_halt(Budget *budget, Halt why) {
  assert(budget->escape);
  budget->halt = why;
  longjmp(*budget->escape, 1);
}

void budget_poll(Budget *budget) {
  budget->next_poll = budget->ticks + TICKS_BETWEEN_POLLS;
  if (budget->tick_limit && budget->next_poll > budget->tick_limit)
    budget->next_poll = budget->tick_limit + 1;
  if (atomic_load_explicit(&budget->cancelled, memory_order_relaxed))
    budget_halt(budget, HALT_INTERRUPTED);
  if (budget_ticks_spent(budget) || (budget->deadline > 0 && budget_now() >= budget->deadline))
    budget_halt(budget, HALT_TIMEOUT);
}

void budget_limit_ticks(Budget *budget, uint64_t ticks) {
  const bool reachable = ticks > 0 && ticks < UINT64_MAX - budget->ticks;
  budget->tick_limit = reachable ? budget->ticks + ticks : 0;
  budget->next_poll = budget->ticks;
}
