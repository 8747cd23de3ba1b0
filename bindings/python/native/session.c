// The type linnet._native.Session.
#include "native.h"

typedef struct SessionObject {
  PyObject base;
  linnet_session *session; // NULL once it is closed
  bool busy;               // a call is under way, perhaps with the interpreter unlocked
  int certificates;        // answers come with theirs
} SessionObject;

static PyObject *misuse(const char *message) {
  PyObject *errors = PyImport_ImportModule("linnet.errors");
  PyObject *type = errors ? PyObject_GetAttrString(errors, "MisuseError") : NULL;
  if (type)
    PyErr_SetString(type, message);
  Py_XDECREF(type);
  Py_XDECREF(errors);
  return NULL;
}

static PyObject *none_or_error(linnet_session *session, linnet_status status) {
  return status == LINNET_OK ? Py_NewRef(Py_None) : raise_error(session);
}

static PyObject *configure(SessionObject *self, PyObject *arguments) {
  double seconds;
  unsigned long long ticks, bytes;
  int synthesis;
  if (!PyArg_ParseTuple(arguments, "dKKip", &seconds, &ticks, &bytes, &synthesis,
                        &self->certificates))
    return NULL;
  linnet_clear_error(self->session);
  linnet_set_timeout(self->session, seconds);
  linnet_set_effort(self->session, ticks);
  linnet_set_memory_limit(self->session, (size_t)bytes);
  linnet_set_synthesis(self->session, (linnet_synthesis)synthesis);
  return none_or_error(self->session, linnet_error(self->session)->status);
}

static PyObject *begin(SessionObject *self, PyObject *arguments) {
  const char *bytes;
  Py_ssize_t length;
  if (!PyArg_ParseTuple(arguments, "s#", &bytes, &length))
    return NULL;
  linnet_status status = linnet_script_begin(self->session, LINNET_FORMAT_DETECT, 0);
  if (status == LINNET_OK)
    status = linnet_script_feed(self->session, bytes, (size_t)length);
  return none_or_error(self->session,
                       status == LINNET_OK ? linnet_script_finish(self->session) : status);
}

static PyObject *next_answer(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  const Unlocked unlocked = unlock_interpreter(self->session);
  linnet_event event;
  do
    event = linnet_script_next(self->session);
  while (event == LINNET_EVENT_REPLY);
  if (!lock_interpreter(unlocked))
    return NULL;
  if (event == LINNET_EVENT_ANSWER)
    return answer_fields(self->session, self->certificates);
  return event == LINNET_EVENT_END ? Py_NewRef(Py_None) : raise_error(self->session);
}

static linnet_status put_query(linnet_session *session, linnet_query_kind kind, const char *name,
                               linnet_expr left, linnet_expr right) {
  switch (kind) {
  case LINNET_QUERY_SAT:
    return linnet_check_sat(session, left);
  case LINNET_QUERY_FRAME:
    return linnet_infer_frame(session, left, right);
  case LINNET_QUERY_LEMMA:
    return linnet_prove_lemma(session, name, left, right);
  case LINNET_QUERY_ABDUCTION:
    return linnet_abduce(session, left, right);
  case LINNET_QUERY_ENTAILMENT:
    break;
  }
  return linnet_check_entailment(session, left, right);
}

// Gives the two trees as expressions.
static bool convert_pair(linnet_session *session, PyObject *const trees[2], linnet_expr exprs[2]) {
  exprs[0] = tree_to_expr(session, trees[0]);
  exprs[1] = exprs[0] ? tree_to_expr(session, trees[1]) : LINNET_NO_EXPR;
  return exprs[1] != LINNET_NO_EXPR;
}

static PyObject *ask(SessionObject *self, PyObject *arguments) {
  int kind;
  const char *name;
  PyObject *trees[2];
  linnet_expr sides[2];
  if (!PyArg_ParseTuple(arguments, "izOO", &kind, &name, &trees[0], &trees[1]) ||
      !convert_pair(self->session, trees, sides))
    return NULL;
  const Unlocked unlocked = unlock_interpreter(self->session);
  const linnet_status status =
      put_query(self->session, (linnet_query_kind)kind, name, sides[0], sides[1]);
  if (!lock_interpreter(unlocked))
    return NULL;
  return status == LINNET_OK ? answer_fields(self->session, self->certificates)
                             : raise_error(self->session);
}

// The names are the types, and then as many fields.
static PyObject *add_record(SessionObject *self, PyObject *arguments) {
  const char *name;
  PyObject *names;
  if (!PyArg_ParseTuple(arguments, "sO!", &name, &PyTuple_Type, &names))
    return NULL;
  const Py_ssize_t count = PyTuple_Size(names);
  const char **strings = PyMem_Calloc((size_t)count, sizeof *strings);
  if (!strings)
    return PyErr_NoMemory();
  Py_ssize_t read = 0;
  while (read < count && PyArg_Parse(PyTuple_GetItem(names, read), "s", &strings[read]))
    read++;
  PyObject *result = NULL;
  if (read == count)
    result = none_or_error(self->session, linnet_add_record(self->session, name, (size_t)count / 2,
                                                            strings, strings + count / 2));
  PyMem_Free(strings);
  return result;
}

static PyObject *add_predicate(SessionObject *self, PyObject *arguments) {
  PyObject *trees[2];
  linnet_expr exprs[2];
  if (!PyArg_ParseTuple(arguments, "OO", &trees[0], &trees[1]) ||
      !convert_pair(self->session, trees, exprs))
    return NULL;
  return none_or_error(self->session, linnet_add_predicate(self->session, exprs[0], exprs[1]));
}

static PyObject *run_unlocked(SessionObject *self, linnet_status (*call)(linnet_session *)) {
  const Unlocked unlocked = unlock_interpreter(self->session);
  const linnet_status status = call(self->session);
  return lock_interpreter(unlocked) ? none_or_error(self->session, status) : NULL;
}

static PyObject *commit(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  return run_unlocked(self, linnet_commit);
}

static PyObject *push(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  return run_unlocked(self, linnet_push);
}

static PyObject *pop(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  return run_unlocked(self, linnet_pop);
}

static PyObject *parse(SessionObject *self, PyObject *arguments) {
  const char *text;
  if (!PyArg_ParseTuple(arguments, "s", &text))
    return NULL;
  return tree_from_expr(self->session, linnet_parse(self->session, text));
}

static PyObject *check_certificate(SessionObject *self, PyObject *arguments) {
  const char *problem, *certificate;
  if (!PyArg_ParseTuple(arguments, "zs", &problem, &certificate))
    return NULL;
  const Unlocked unlocked = unlock_interpreter(self->session);
  const linnet_status status = linnet_check_certificate(self->session, problem, certificate);
  return lock_interpreter(unlocked) ? none_or_error(self->session, status) : NULL;
}

static PyObject *warnings(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  return warning_texts(self->session);
}

static PyObject *notes(SessionObject *self, PyObject *arguments) {
  (void)arguments;
  return note_texts(self->session);
}

// Calls the method with the session to itself, and releases the expressions that it built.
static PyObject *enter(PyObject *object, PyObject *(*method)(SessionObject *, PyObject *),
                       PyObject *arguments) {
  SessionObject *self = (SessionObject *)object;
  if (!self->session || self->busy)
    return misuse(self->busy ? "another thread is using the session" : "the session is closed");
  const linnet_expr first = first_temporary(self->session);
  if (!first)
    return NULL;
  self->busy = true;
  PyObject *result = method(self, arguments);
  self->busy = false;
  linnet_release_from(self->session, first);
  return result;
}

// clang-format off
#define METHODS(X) \
  X(configure) X(begin) X(next_answer) X(ask) X(add_record) X(add_predicate) X(commit) X(push) \
  X(pop) X(parse) X(check_certificate) X(warnings) X(notes)
// clang-format on
#define DEFINE_ENTRY(method)                                                                       \
  static PyObject *enter_##method(PyObject *object, PyObject *arguments) {                         \
    return enter(object, method, arguments);                                                       \
  }
#define LIST_ENTRY(method) {#method, enter_##method, METH_VARARGS, NULL},

METHODS(DEFINE_ENTRY)

static PyObject *cancel(PyObject *object, PyObject *unused) {
  (void)unused;
  linnet_cancel(((SessionObject *)object)->session);
  Py_RETURN_NONE;
}

static PyObject *close_session(PyObject *object, PyObject *unused) {
  (void)unused;
  SessionObject *self = (SessionObject *)object;
  if (self->busy)
    return misuse("another thread is using the session");
  linnet_close(self->session);
  self->session = NULL;
  Py_RETURN_NONE;
}

static PyObject *session_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
  SessionObject *self = (SessionObject *)PyType_GenericNew(type, arguments, keywords);
  if (!self)
    return NULL;
  self->session = linnet_open();
  if (self->session)
    return &self->base;
  Py_DECREF(&self->base);
  return PyErr_NoMemory();
}

static void session_free(PyObject *object) {
  PyObject *type = (PyObject *)Py_TYPE(object);
  linnet_close(((SessionObject *)object)->session);
  PyObject_Free(object);
  Py_DECREF(type);
}

PyObject *session_type_new(void) {
  static PyMethodDef methods[] = {{"cancel", cancel, METH_NOARGS, NULL},
                                  {"close", close_session, METH_NOARGS, NULL},
                                  METHODS(LIST_ENTRY){NULL, NULL, 0, NULL}};
  // The slots hold functions as `void *`, which ISO C does not allow.
  static PyType_Slot slots[] = {{Py_tp_new, __extension__(void *) session_new},
                                {Py_tp_dealloc, __extension__(void *) session_free},
                                {Py_tp_methods, methods},
                                {0, NULL}};
  static PyType_Spec spec = {"linnet._native.Session", sizeof(SessionObject), 0, Py_TPFLAGS_DEFAULT,
                             slots};
  return PyType_FromSpec(&spec);
}
