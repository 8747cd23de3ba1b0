// Copies an answer out of its session, which keeps it only until the next query.
#include "native.h"

// One item of a list that the last answer has. NULL with no exception past the last.
typedef PyObject *ItemAt(linnet_session *session, size_t list, size_t index);

static PyObject *collect(linnet_session *session, ItemAt *item_at, size_t list) {
  PyObject *items = PyList_New(0);
  for (size_t i = 0; items; i++) {
    PyObject *item = item_at(session, list, i);
    if (!item)
      break;
    if (PyList_Append(items, item) != 0)
      Py_CLEAR(items);
    Py_DECREF(item);
  }
  if (!PyErr_Occurred() && linnet_error(session)->status != LINNET_OK)
    raise_error(session);
  PyObject *tuple = PyErr_Occurred() ? NULL : PyList_AsTuple(items);
  Py_XDECREF(items);
  return tuple;
}

static PyObject *string(linnet_session *session, const char *text) {
  return text ? PyUnicode_FromString(text) : raise_error(session);
}

// What speaks of SMT-LIB definitions cannot be parsed, and so stays text.
static PyObject *tree_or_text(linnet_session *session, linnet_expr expr, const char *text) {
  if (expr || linnet_error(session)->status != LINNET_BAD_INPUT)
    return tree_from_expr(session, expr);
  linnet_clear_error(session);
  return Py_BuildValue("is()", (int)LINNET_EXPR_TEXT, text);
}

static PyObject *warning_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  const linnet_diagnostic *warning = linnet_warning_at(session, index);
  return warning ? PyUnicode_FromString(warning->message) : NULL;
}

static PyObject *lemma_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  const linnet_theorem *lemma = linnet_lemma_at(session, index);
  return lemma ? tree_or_text(session, linnet_lemma_expr(session, index), lemma->statement) : NULL;
}

static PyObject *witness_at(linnet_session *session, size_t frame_case, size_t index) {
  const linnet_witness *witness = linnet_witness_at(session, frame_case, index);
  if (!witness)
    return NULL;
  PyObject *term = tree_from_expr(session, linnet_witness_expr(session, frame_case, index));
  return term ? Py_BuildValue("sN", witness->variable, term) : NULL;
}

static PyObject *case_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  const linnet_frame_case *found = linnet_frame_case_at(session, index);
  PyObject *state = found ? tree_from_expr(session, linnet_frame_case_expr(session, index)) : NULL;
  PyObject *witnesses = state ? collect(session, witness_at, index) : NULL;
  if (witnesses)
    return Py_BuildValue("NNn", state, witnesses, (Py_ssize_t)found->disjunct);
  Py_XDECREF(state);
  return NULL;
}

static PyObject *fresh_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  const char *name = linnet_fresh_at(session, index);
  return name ? PyUnicode_FromString(name) : NULL;
}

static PyObject *conjecture_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  bool refuted = false;
  const char *lemma = linnet_conjecture_at(session, index, &refuted);
  return lemma ? Py_BuildValue("sO", lemma, refuted ? Py_True : Py_False) : NULL;
}

static PyObject *note_at(linnet_session *session, size_t list, size_t index) {
  (void)list;
  const char *note = linnet_note_at(session, index);
  return note ? PyUnicode_FromString(note) : NULL;
}

PyObject *note_texts(linnet_session *session) {
  linnet_clear_error(session);
  return collect(session, note_at, 0);
}

PyObject *warning_texts(linnet_session *session) {
  linnet_clear_error(session);
  return collect(session, warning_at, 0);
}

// Takes the value, which is NULL if it could not be made.
static bool put(PyObject *fields, const char *key, PyObject *value) {
  const bool done = value && PyDict_SetItemString(fields, key, value) == 0;
  Py_XDECREF(value);
  return done;
}

static bool put_proof(PyObject *fields, linnet_session *session, linnet_query_kind kind,
                      bool with_certificate) {
  const bool abduced = kind == LINNET_QUERY_ABDUCTION;
  if (!put(fields, "lemmas", collect(session, lemma_at, 0)))
    return false;
  if (with_certificate && !put(fields, "certificate", string(session, linnet_certificate(session))))
    return false;
  if ((abduced || kind == LINNET_QUERY_FRAME) &&
      !(put(fields, "frame", tree_from_expr(session, linnet_frame_expr(session))) &&
        put(fields, "cases", collect(session, case_at, 0))))
    return false;
  return !abduced ||
         (put(fields, "missing", tree_from_expr(session, linnet_missing_expr(session))) &&
          put(fields, "fresh", collect(session, fresh_at, 0)));
}

static bool put_model(PyObject *fields, linnet_session *session) {
  const char *json = linnet_model_text(session, LINNET_MODEL_JSON);
  const char *plain = linnet_model_text(session, LINNET_MODEL_PLAIN);
  const char *dot = linnet_model_text(session, LINNET_MODEL_DOT);
  return put(fields, "model",
             json && plain && dot ? Py_BuildValue("sss", json, plain, dot) : raise_error(session));
}

static bool put_evidence(PyObject *fields, linnet_session *session, const linnet_answer *answer,
                         bool with_certificate) {
  switch (answer->verdict) {
  case LINNET_VALID:
    return put_proof(fields, session, answer->kind, with_certificate);
  case LINNET_INVALID:
    return put_model(fields, session);
  case LINNET_UNKNOWN:
    break;
  }
  return put(fields, "reason", Py_BuildValue("z", answer->reason)) &&
         put(fields, "detail", Py_BuildValue("z", answer->detail)) &&
         put(fields, "conjectures", collect(session, conjecture_at, 0)) &&
         (!answer->stuck ||
          put(fields, "stuck", tree_or_text(session, linnet_stuck_expr(session), answer->stuck)));
}

PyObject *answer_fields(linnet_session *session, bool with_certificate) {
  const linnet_answer *answer = linnet_last_answer(session);
  if (!answer)
    return raise_error(session);
  const linnet_expr first = first_temporary(session);
  PyObject *warnings = first ? warning_texts(session) : NULL;
  PyObject *fields = warnings
                         ? Py_BuildValue("{sssIsdsOsN}", "verdict", answer->word, "line",
                                         answer->line, "seconds", answer->seconds, "vacuous",
                                         answer->vacuous ? Py_True : Py_False, "warnings", warnings)
                         : NULL;
  if (fields && !put_evidence(fields, session, answer, with_certificate))
    Py_CLEAR(fields);
  linnet_release_from(session, first);
  return fields;
}
