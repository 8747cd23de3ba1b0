// Python's own handler of SIGINT only sets a flag, which nobody reads while a query runs. So for
// that time the main thread puts one in front of it that also cancels the query.
#include "native.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

static unsigned long main_thread;
static struct sigaction python_action;
static _Atomic(linnet_session *) listener; // the main thread's session, while it works
static atomic_bool heard;

static void on_interrupt(int number) {
  linnet_session *session = atomic_load(&listener);
  if (session) {
    linnet_cancel(session);
    atomic_store(&heard, true);
  }
  if (python_action.sa_handler == SIG_DFL) {
    (void)signal(number, SIG_DFL);
    (void)raise(number);
  } else if (python_action.sa_handler != SIG_IGN) {
    python_action.sa_handler(number);
  }
}

static void become_main_thread(void) {
  main_thread = PyThread_get_thread_ident();
}

bool unlock_prepare(void) {
  PyObject *threading = PyImport_ImportModule("threading");
  PyObject *thread = threading ? PyObject_CallMethod(threading, "main_thread", NULL) : NULL;
  PyObject *ident = thread ? PyObject_GetAttrString(thread, "ident") : NULL;
  if (ident)
    main_thread = PyLong_AsUnsignedLong(ident);
  Py_XDECREF(ident);
  Py_XDECREF(thread);
  Py_XDECREF(threading);
  pthread_atfork(NULL, NULL, become_main_thread);
  return !PyErr_Occurred();
}

static bool start_listening(linnet_session *session) {
  struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_ONSTACK};
  sigemptyset(&action.sa_mask);
  if (sigaction(SIGINT, &action, &python_action) != 0)
    return false;
  // A signal that is ignored, or that some other library handles, is left as it was.
  if (python_action.sa_handler == SIG_IGN || python_action.sa_flags & SA_SIGINFO) {
    sigaction(SIGINT, &python_action, NULL);
    return false;
  }
  atomic_store(&listener, session);
  return true;
}

Unlocked unlock_interpreter(linnet_session *session) {
  const bool hears = PyThread_get_thread_ident() == main_thread && start_listening(session);
  return (Unlocked){PyEval_SaveThread(), hears};
}

bool lock_interpreter(Unlocked unlocked) {
  if (unlocked.hears_interrupts) {
    sigaction(SIGINT, &python_action, NULL);
    linnet_session *session = atomic_exchange(&listener, NULL);
    if (atomic_exchange(&heard, false))
      linnet_withdraw_cancel(session);
  }
  PyEval_RestoreThread(unlocked.thread);
  return PyErr_CheckSignals() == 0;
}
