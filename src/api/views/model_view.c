// A counter-model as text, and as variables, cells and fields.
#include "api/session.h"
#include "api/views/model_text.h"
#include "base/table.h"

#include <stdlib.h>

enum { STYLE_COUNT = LINNET_MODEL_SMTLIB + 1 };

typedef struct CellView {
  linnet_cell summary;
  linnet_binding *fields;
} CellView;

typedef struct Contents {
  VEC(linnet_binding) variables;
  CellView *cells;
  uint32_t cell_count;
} Contents;

typedef struct ModelView {
  const char *texts[STYLE_COUNT];
  const Contents *contents;
} ModelView;

static const Model *model_of(const Session *session) {
  return refutation_model(session->answer.outcome.refutation);
}

static ModelView *view_of(Session *session) {
  if (!session->answer.model)
    session->answer.model = ARENA_NEW(session->answer_arena, ModelView);
  return session->answer.model;
}

typedef struct Showing {
  Session *session;
  linnet_model_style style;
  const char *result;
} Showing;

static void show(void *context) {
  Showing *job = context;
  Session *session = job->session;
  const char **kept = &view_of(session)->texts[job->style];
  if (!*kept) {
    const Query *query = &session->answer.query;
    Text text = {.arena = session->answer_arena};
    Text title = {.arena = session->answer_arena};
    switch (job->style) {
    case LINNET_MODEL_PLAIN:
      show_text(&text, &session->definitions, query, model_of(session), "");
      break;
    case LINNET_MODEL_JSON:
      show_json(&text, &session->definitions, query, model_of(session));
      break;
    case LINNET_MODEL_DOT:
      text_format(&title, "line %u: %s", session->answer.summary.line,
                  session->answer.summary.word);
      show_dot(&text, &session->definitions, query, model_of(session), text_string(&title));
      break;
    case LINNET_MODEL_SMTLIB:
      show_smtlib(&text, &session->definitions, query, model_of(session));
      break;
    }
    *kept = text_string(&text);
  }
  job->result = *kept;
}

const char *linnet_model_text(linnet_session *session, linnet_model_style style) {
  Showing job = {session, style, NULL};
  if ((unsigned)style >= STYLE_COUNT)
    session_fail(session, LINNET_MISUSE, "%d is no style of model", (int)style);
  else if (session_answer_with(session, LINNET_INVALID))
    session_compute(session, show, &job);
  return job.result;
}

static linnet_binding bind(Arena *arena, const Table *cells, const Variable *holder, Num value) {
  Text text = {.arena = arena};
  show_value(&text, holder, value);
  const uint32_t *cell = table_find(cells, text.bytes.at, text.bytes.len);
  linnet_binding binding = {
      .name = holder->name, .text = text_string(&text), .cell = cell ? *cell : LINNET_NO_INDEX};
  if (holder->sort == SORT_LOC) {
    binding.kind = num_is(value, 0) ? LINNET_VALUE_NIL : LINNET_VALUE_LOCATION;
  } else if (holder->type && strcmp(holder->type, "Bool") == 0) {
    binding.kind = LINNET_VALUE_BOOLEAN;
    binding.integer = num_sign(value) > 0;
  } else {
    binding.kind = LINNET_VALUE_INTEGER;
    binding.integer = strtoll(binding.text, NULL, 10);
  }
  return binding;
}

static void list_contents(void *context) {
  Session *session = context;
  Arena *arena = session->answer_arena;
  const Model *model = model_of(session);
  const Record *records = session->definitions.records.at;
  Contents *contents = ARENA_NEW(arena, Contents);
  contents->cell_count = model->cell_count;
  contents->cells = ARENA_ARRAY(arena, CellView, model->cell_count);

  Table by_address = {.arena = arena};
  for (uint32_t i = 0; i < model->cell_count; i++) {
    const Record *record = &records[model->cells[i].record];
    const char *address = bind(arena, &by_address, &record->address, model->cells[i].address).text;
    contents->cells[i].summary = (linnet_cell){address, record->name, record->field_count};
    *table_insert(&by_address, address, strlen(address)) = i;
  }
  for (uint32_t i = 0; i < model->cell_count; i++) {
    const Record *record = &records[model->cells[i].record];
    linnet_binding *fields = ARENA_ARRAY(arena, linnet_binding, record->field_count);
    for (uint32_t j = 0; j < record->field_count; j++)
      fields[j] = bind(arena, &by_address, &record->fields[j], model->cells[i].fields[j]);
    contents->cells[i].fields = fields;
  }

  const Query *query = &session->answer.query;
  const IndexVec shown = show_variables(arena, query);
  for (uint32_t i = 0; i < shown.len; i++) {
    const uint32_t index = shown.at[i];
    VEC_PUSH(arena, contents->variables,
             bind(arena, &by_address, &query->scope.variables[index], model->stack[index]));
  }
  view_of(session)->contents = contents;
}

static const Contents *contents_of(Session *session) {
  const Answer *answer = session_answer_with(session, LINNET_INVALID);
  if (!answer)
    return NULL;
  if (!answer->model || !answer->model->contents)
    session_compute(session, list_contents, session);
  return answer->model ? answer->model->contents : NULL;
}

const linnet_binding *linnet_variable_at(linnet_session *session, size_t index) {
  const Contents *contents = contents_of(session);
  return contents && index < contents->variables.len ? &contents->variables.at[index] : NULL;
}

const linnet_binding *linnet_variable_named(linnet_session *session, const char *name) {
  if (!name) {
    session_fail(session, LINNET_MISUSE, "a name is NULL");
    return NULL;
  }
  const linnet_binding *variable;
  for (size_t i = 0; (variable = linnet_variable_at(session, i)); i++)
    if (strcmp(variable->name, name) == 0)
      break;
  return variable;
}

static const CellView *cell_view(Session *session, size_t index) {
  const Contents *contents = contents_of(session);
  return contents && index < contents->cell_count ? &contents->cells[index] : NULL;
}

const linnet_cell *linnet_cell_at(linnet_session *session, size_t index) {
  const CellView *cell = cell_view(session, index);
  return cell ? &cell->summary : NULL;
}

const linnet_binding *linnet_field_at(linnet_session *session, size_t cell, size_t index) {
  const CellView *view = cell_view(session, cell);
  return view && index < view->summary.field_count ? &view->fields[index] : NULL;
}
