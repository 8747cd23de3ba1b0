// A thread that interrupts Z3 when the budget runs out, since Z3 does not call budget_tick.
#ifndef LINNET_PURE_Z3_WATCHDOG_H
#define LINNET_PURE_Z3_WATCHDOG_H

#include "base/budget.h"
#include "pure/z3/library.h"

#include <pthread.h>
#include <sys/types.h>

typedef struct Watchdog {
  const Z3Api *z3;
  Budget *budget;
  pid_t process; // that started the thread
  pthread_t thread;
  pthread_mutex_t lock; // guards the rest
  pthread_cond_t wake;
  Z3_context watched; // NULL while Z3 is idle
  double deadline;
  uint64_t memory_ceiling; // for Z3's own count; 0 for none
  Halt bitten;
  bool asleep, dismissed;
} Watchdog;

// False if no thread could be started. Otherwise the watchdog must stay in place until it is
// stopped.
bool watchdog_start(Watchdog *dog, const Z3Api *z3, Budget *budget);
void watchdog_stop(Watchdog *dog);
// False in a child of fork, which has no such thread and must start the watchdog anew to use it.
bool watchdog_is_running(const Watchdog *dog);

// Nothing between these two may halt. The second returns why Z3 was interrupted, or HALT_NONE.
void watchdog_watch(Watchdog *dog, Z3_context context);
Halt watchdog_rest(Watchdog *dog);

#endif
