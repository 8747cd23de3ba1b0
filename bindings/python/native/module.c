// The module, and its functions on expressions, which need no definitions.
#include "native.h"

// Each call has a session of its own: the collector may run other Python code in the middle of one.
static PyObject *apply(PyObject *(*function)(linnet_session *, linnet_expr), PyObject *tree) {
  linnet_session *session = linnet_open();
  if (!session)
    return PyErr_NoMemory();
  const linnet_expr expr = tree_to_expr(session, tree);
  PyObject *result = expr ? function(session, expr) : NULL;
  linnet_close(session);
  return result;
}

static PyObject *text_of(linnet_session *session, linnet_expr expr) {
  const char *text = linnet_expr_short_text(session, expr);
  return text ? PyUnicode_FromString(text) : raise_error(session);
}

static PyObject *text(PyObject *module, PyObject *tree) {
  (void)module;
  return apply(text_of, tree);
}

static PyObject *free_variables_of(linnet_session *session, linnet_expr expr) {
  return tree_from_expr(session, linnet_free_variables(session, expr));
}

static PyObject *free_variables(PyObject *module, PyObject *tree) {
  (void)module;
  return apply(free_variables_of, tree);
}

// The variables and the terms are each the parts of a sequence.
static PyObject *substitute_in(linnet_session *session, PyObject *const trees[3]) {
  linnet_expr exprs[3];
  for (size_t i = 0; i < 3; i++) {
    exprs[i] = tree_to_expr(session, trees[i]);
    if (!exprs[i])
      return NULL;
  }
  const linnet_node *variables = linnet_inspect(session, exprs[1]);
  const linnet_node *terms = linnet_inspect(session, exprs[2]);
  const size_t count = variables->count < terms->count ? variables->count : terms->count;
  return tree_from_expr(
      session, linnet_substitute(session, exprs[0], count, variables->parts, terms->parts));
}

static PyObject *substitute(PyObject *module, PyObject *arguments) {
  (void)module;
  PyObject *trees[3];
  if (!PyArg_ParseTuple(arguments, "OOO", &trees[0], &trees[1], &trees[2]))
    return NULL;
  linnet_session *session = linnet_open();
  PyObject *result = session ? substitute_in(session, trees) : PyErr_NoMemory();
  linnet_close(session);
  return result;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
  static PyMethodDef functions[] = {{"text", text, METH_O, NULL},
                                    {"free_variables", free_variables, METH_O, NULL},
                                    {"substitute", substitute, METH_VARARGS, NULL},
                                    {NULL, NULL, 0, NULL}};
  static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "linnet._native", .m_size = -1,
                                   .m_methods = functions};
  PyObject *module = unlock_prepare() ? PyModule_Create(&definition) : NULL;
  PyObject *type = module ? session_type_new() : NULL;
  if (!type || PyModule_AddObjectRef(module, "Session", type) != 0 ||
      PyModule_AddStringConstant(module, "version", linnet_version()) != 0)
    Py_CLEAR(module);
  Py_XDECREF(type);
  return module;
}
