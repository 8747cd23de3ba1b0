#include "interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

// A signal handler can reach nothing but globals.
static struct {
  atomic_llong first_milliseconds; // 0 until it happens
  atomic_int handlers_running;
  _Atomic(linnet_session *) sessions[MAX_WORKERS];
} state;

static void on_interrupt(int number) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  const long long now = time.tv_sec * 1000LL + time.tv_nsec / 1000000 + 1;
  long long first = 0;
  if (!atomic_compare_exchange_strong(&state.first_milliseconds, &first, now) &&
      now - first >= 1000) {
    signal(number, SIG_DFL);
    raise(number);
  }
  state.handlers_running++;
  for (size_t i = 0; i < MAX_WORKERS; i++)
    linnet_cancel(state.sessions[i]);
  state.handlers_running--;
}

void interrupt_install(void) {
  const struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
}

bool interrupt_happened(void) {
  return state.first_milliseconds != 0;
}

void interrupt_pass_on(void) {
  if (!interrupt_happened())
    return;
  signal(SIGINT, SIG_DFL);
  raise(SIGINT);
}

void interrupt_watch(size_t worker, linnet_session *session) {
  state.sessions[worker] = session;
  if (interrupt_happened())
    linnet_cancel(session);
  while (state.handlers_running)
    continue;
}
