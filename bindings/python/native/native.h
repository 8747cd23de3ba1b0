// linnet._native: the calls of linnet.h for the Python package, which linnet/_native.pyi declares.
//
// An expression crosses as a tree of tuples (kind, name, parts). So Python's collector owns it, it
// belongs to no session, and its handles last for one call.
#ifndef LINNET_PYTHON_NATIVE_H
#define LINNET_PYTHON_NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <linnet.h>

// Each function that can fail does so with a Python exception set.

// Raises the session's last error. Always NULL.
PyObject *raise_error(linnet_session *session);

// LINNET_NO_EXPR on failure.
linnet_expr tree_to_expr(linnet_session *session, PyObject *tree);
// A new reference. LINNET_NO_EXPR raises the error that made it.
PyObject *tree_from_expr(linnet_session *session, linnet_expr expr);
// Releasing it frees all that is built from now on.
linnet_expr first_temporary(linnet_session *session);

// All that the session knows of its last answer, as a dictionary.
PyObject *answer_fields(linnet_session *session, bool with_certificate);
// Tuples of strings.
PyObject *note_texts(linnet_session *session);
PyObject *warning_texts(linnet_session *session);

// Between these two, other threads run, and Ctrl-C cancels the session's work.
typedef struct Unlocked {
  PyThreadState *thread;
  bool hears_interrupts;
} Unlocked;

bool unlock_prepare(void); // once, when the module is loaded
Unlocked unlock_interpreter(linnet_session *session);
// False if the handler of a signal raised an exception, such as KeyboardInterrupt.
bool lock_interpreter(Unlocked unlocked);

PyObject *session_type_new(void);

#endif
