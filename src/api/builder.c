// Definitions and queries from expressions.
#include "api/expr/write.h"

// A statement to be written: its strings, each but the last followed by an expression, if any.
typedef struct Statement {
  Session *session;
  Text *text;
  const char *name;
  const char *keyword, *middle;
  const Expr *left, *right;
} Statement;

static void write_statement(void *context) {
  const Statement *statement = context;
  Text *text = statement->text;
  text_add(text, statement->keyword);
  if (statement->name)
    text_format(text, "%s: ", statement->name);
  expr_write(statement->session, text, statement->left, BRACKETS_MANY);
  if (statement->right) {
    text_add(text, statement->middle);
    expr_write(statement->session, text, statement->right, BRACKETS_MANY);
  }
  text_add(text, ";\n");
}

// Adds all that `write` writes to the pending definitions, or nothing.
static linnet_status add_pending(Session *session, void (*write)(void *), void *context) {
  const uint32_t length = session->builder.pending.bytes.len;
  if (session_compute(session, write, context))
    return LINNET_OK;
  session->builder.pending.bytes.len = length;
  return session->error.status;
}

typedef struct RecordPlan {
  Text *text;
  const char *name;
  size_t count;
  const char *const *types, *const *fields;
} RecordPlan;

static void write_record(void *context) {
  const RecordPlan *record = context;
  text_format(record->text, "data %s {", record->name);
  for (size_t i = 0; i < record->count; i++)
    text_format(record->text, " %s %s;", record->types[i], record->fields[i]);
  text_add(record->text, " };\n");
}

linnet_status linnet_add_record(linnet_session *session, const char *name, size_t field_count,
                                const char *const *types, const char *const *fields) {
  if (!session || (field_count && (!types || !fields)))
    return session_fail(session, LINNET_MISUSE, "the array of types or of fields is NULL");
  if (!expr_check_name(session, name))
    return LINNET_MISUSE;
  for (size_t i = 0; i < field_count; i++)
    if (!expr_check_type(session, types[i]) || !expr_check_name(session, fields[i]))
      return LINNET_MISUSE;
  return add_pending(session, write_record,
                     &(RecordPlan){&session->builder.pending, name, field_count, types, fields});
}

linnet_status linnet_add_predicate(linnet_session *session, linnet_expr head, linnet_expr body) {
  const Expr *left = expr_find(session, head);
  const Expr *right = left ? expr_find_as(session, body, CATEGORY_FORMULA) : NULL;
  if (!right)
    return linnet_error(session)->status;
  if (left->node.kind != LINNET_EXPR_CALL)
    return session_fail(session, LINNET_MISUSE, "a predicate's head must come from linnet_call");
  return add_pending(
      session, write_statement,
      &(Statement){session, &session->builder.pending, NULL, "pred ", " := ", left, right});
}

void builder_drop_pending(Session *session) {
  Text *pending = &session->builder.pending;
  arena_clear(pending->arena);
  *pending = (Text){.arena = pending->arena};
}

linnet_status builder_commit(Session *session) {
  Text *pending = &session->builder.pending;
  if (pending->bytes.len == 0)
    return LINNET_OK;
  const linnet_status status =
      script_run(session, FORMAT_SONGBIRD, pending->bytes.at, pending->bytes.len);
  builder_drop_pending(session);
  return status;
}

linnet_status linnet_commit(linnet_session *session) {
  if (!session)
    return LINNET_MISUSE;
  session_drop_warnings(session);
  return builder_commit(session);
}

// The statement goes first, because its name may be part of the last answer.
static linnet_status ask(Session *session, Statement statement) {
  Arena arena = {.budget = &session->budget};
  Text text = {.arena = &arena};
  statement.session = session;
  statement.text = &text;
  linnet_status status = session_compute(session, write_statement, &statement)
                             ? linnet_commit(session)
                             : session->error.status;
  if (status == LINNET_OK)
    status = script_run(session, FORMAT_SONGBIRD, text.bytes.at, text.bytes.len);
  else
    session_drop_answer(session);
  arena_clear(&arena);
  return status;
}

// No earlier answer may be taken for that of a query that could not be asked.
static linnet_status refuse(Session *session) {
  if (session)
    session_drop_answer(session);
  return linnet_error(session)->status;
}

static linnet_status ask_entailment(Session *session, const char *keyword, const char *name,
                                    linnet_expr left, linnet_expr right) {
  Statement statement = {.keyword = keyword, .name = name, .middle = " |- "};
  statement.left = expr_find_as(session, left, CATEGORY_FORMULA);
  statement.right = statement.left ? expr_find_as(session, right, CATEGORY_FORMULA) : NULL;
  return statement.right ? ask(session, statement) : refuse(session);
}

linnet_status linnet_check_entailment(linnet_session *session, linnet_expr left,
                                      linnet_expr right) {
  return ask_entailment(session, "checkentail ", NULL, left, right);
}

linnet_status linnet_infer_frame(linnet_session *session, linnet_expr left, linnet_expr right) {
  return ask_entailment(session, "inferframe ", NULL, left, right);
}

linnet_status linnet_abduce(linnet_session *session, linnet_expr left, linnet_expr right) {
  return ask_entailment(session, "abduce ", NULL, left, right);
}

linnet_status linnet_prove_lemma(linnet_session *session, const char *name, linnet_expr left,
                                 linnet_expr right) {
  return expr_check_name(session, name) ? ask_entailment(session, "lemma ", name, left, right)
                                        : refuse(session);
}

linnet_status linnet_check_sat(linnet_session *session, linnet_expr formula) {
  const Statement statement = {.keyword = "checksat ",
                               .left = expr_find_as(session, formula, CATEGORY_FORMULA)};
  return statement.left ? ask(session, statement) : refuse(session);
}
