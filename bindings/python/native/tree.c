// Between trees of tuples and the expressions of a session.
#include "native.h"

enum { PARTS_ON_STACK = 8 };

PyObject *raise_error(linnet_session *session) {
  const linnet_diagnostic *why = linnet_error(session);
  PyObject *errors = PyImport_ImportModule("linnet.errors");
  PyObject *error = errors ? PyObject_CallMethod(errors, "from_status", "isIIz", (int)why->status,
                                                 why->message, why->line, why->column, why->excerpt)
                           : NULL;
  if (error)
    PyErr_SetObject((PyObject *)Py_TYPE(error), error);
  Py_XDECREF(error);
  Py_XDECREF(errors);
  return NULL;
}

linnet_expr first_temporary(linnet_session *session) {
  const linnet_expr first = linnet_nil(session);
  if (!first)
    raise_error(session);
  return first;
}

static linnet_expr make_node(linnet_session *session, int kind, const char *name, PyObject *trees,
                             linnet_expr *parts) {
  const Py_ssize_t count = PyTuple_Size(trees);
  for (Py_ssize_t i = 0; i < count; i++) {
    parts[i] = tree_to_expr(session, PyTuple_GetItem(trees, i));
    if (!parts[i])
      return LINNET_NO_EXPR;
  }
  const linnet_expr expr = linnet_make(session, (linnet_expr_kind)kind, name, (size_t)count, parts);
  if (!expr)
    raise_error(session);
  return expr;
}

linnet_expr tree_to_expr(linnet_session *session, PyObject *tree) {
  int kind;
  const char *name;
  PyObject *trees;
  if (!PyArg_ParseTuple(tree, "izO!", &kind, &name, &PyTuple_Type, &trees) ||
      Py_EnterRecursiveCall(" in an expression"))
    return LINNET_NO_EXPR;
  const size_t count = (size_t)PyTuple_Size(trees);
  linnet_expr few[PARTS_ON_STACK];
  linnet_expr *parts = count <= PARTS_ON_STACK ? few : PyMem_Calloc(count, sizeof *parts);
  if (!parts)
    PyErr_NoMemory();
  const linnet_expr expr = parts ? make_node(session, kind, name, trees, parts) : LINNET_NO_EXPR;
  if (parts != few)
    PyMem_Free(parts);
  Py_LeaveRecursiveCall();
  return expr;
}

PyObject *tree_from_expr(linnet_session *session, linnet_expr expr) {
  const linnet_node *node = linnet_inspect(session, expr);
  if (!node)
    return raise_error(session);
  if (Py_EnterRecursiveCall(" in an expression"))
    return NULL;
  PyObject *parts = PyTuple_New((Py_ssize_t)node->count);
  for (size_t i = 0; parts && i < node->count; i++) {
    PyObject *part = tree_from_expr(session, node->parts[i]);
    if (!part || PyTuple_SetItem(parts, (Py_ssize_t)i, part) != 0)
      Py_CLEAR(parts);
  }
  Py_LeaveRecursiveCall();
  return parts ? Py_BuildValue("izN", (int)node->kind, node->name, parts) : NULL;
}
