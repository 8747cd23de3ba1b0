#include "pure/z3/watchdog.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { NANOSECONDS = 1000000000, PATROL_NANOSECONDS = 4000000 };

static Halt inspect(const Watchdog *dog) {
  if (atomic_load_explicit(&dog->budget->cancelled, memory_order_relaxed))
    return HALT_INTERRUPTED;
  if (dog->deadline > 0 && budget_now() >= dog->deadline)
    return HALT_TIMEOUT;
  if (dog->memory_ceiling && dog->z3->get_estimated_alloc_size() > dog->memory_ceiling)
    return HALT_MEMORY;
  return HALT_NONE;
}

static void pause_briefly(Watchdog *dog) {
  struct timespec until;
  clock_gettime(CLOCK_MONOTONIC, &until);
  until.tv_nsec += PATROL_NANOSECONDS;
  until.tv_sec += until.tv_nsec / NANOSECONDS;
  until.tv_nsec %= NANOSECONDS;
  pthread_cond_timedwait(&dog->wake, &dog->lock, &until);
}

// It sleeps only after finding Z3 idle, so that a run of short questions wakes it seldom.
static void *patrol(void *argument) {
  Watchdog *dog = argument;
  pthread_mutex_lock(&dog->lock);
  while (!dog->dismissed) {
    if (!dog->watched) {
      dog->asleep = true;
      pthread_cond_wait(&dog->wake, &dog->lock);
      dog->asleep = false;
    } else {
      if (dog->bitten == HALT_NONE)
        dog->bitten = inspect(dog);
      if (dog->bitten != HALT_NONE) // again and again: Z3 forgets one that comes too early
        dog->z3->interrupt(dog->watched);
    }
    if (!dog->dismissed)
      pause_briefly(dog);
  }
  pthread_mutex_unlock(&dog->lock);
  return NULL;
}

static void destroy(Watchdog *dog) {
  pthread_cond_destroy(&dog->wake);
  pthread_mutex_destroy(&dog->lock);
}

bool watchdog_start(Watchdog *dog, const Z3Api *z3, Budget *budget) {
  *dog = (Watchdog){.z3 = z3, .budget = budget, .process = getpid()};
  pthread_condattr_t monotonic;
  pthread_condattr_init(&monotonic);
  pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init(&dog->wake, &monotonic);
  pthread_condattr_destroy(&monotonic);
  pthread_mutex_init(&dog->lock, NULL);
  // The host's signals must not be delivered to a thread that it does not know of.
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  const bool started = pthread_create(&dog->thread, NULL, patrol, dog) == 0;
  pthread_sigmask(SIG_SETMASK, &before, NULL);
  if (!started) {
    destroy(dog);
    dog->process = 0;
  }
  return started;
}

bool watchdog_is_running(const Watchdog *dog) {
  return dog->process == getpid();
}

void watchdog_stop(Watchdog *dog) {
  if (!watchdog_is_running(dog))
    return;
  pthread_mutex_lock(&dog->lock);
  dog->dismissed = true;
  pthread_cond_signal(&dog->wake);
  pthread_mutex_unlock(&dog->lock);
  pthread_join(dog->thread, NULL);
  destroy(dog);
}

void watchdog_watch(Watchdog *dog, Z3_context context) {
  // Z3 counts memory for the whole process, so only growth during the question is held against it.
  const Budget *budget = dog->budget;
  const size_t room =
      budget->memory_limit > budget->memory_used ? budget->memory_limit - budget->memory_used : 0;
  const uint64_t ceiling = budget->memory_limit ? dog->z3->get_estimated_alloc_size() + room : 0;
  pthread_mutex_lock(&dog->lock);
  dog->watched = context;
  dog->deadline = budget->deadline;
  dog->memory_ceiling = ceiling;
  dog->bitten = HALT_NONE;
  if (dog->asleep)
    pthread_cond_signal(&dog->wake);
  pthread_mutex_unlock(&dog->lock);
}

Halt watchdog_rest(Watchdog *dog) {
  pthread_mutex_lock(&dog->lock);
  dog->watched = NULL;
  const Halt bitten = dog->bitten;
  pthread_mutex_unlock(&dog->lock);
  return bitten;
}
