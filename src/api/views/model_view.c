// A counter-model as text, and as variables, cells and fields.
#include "api/session.h"
#include "api/views/abridge.h"
#include "api/views/model_text.h"

#include <stdlib.h>

enum { STYLE_COUNT = LINNET_MODEL_SMTLIB + 1 };

typedef struct CellView {
  linnet_cell summary;
  linnet_binding *fields;
} CellView;

typedef struct Contents {
  VEC(linnet_binding) variables;
  linnet_binding **elements; // by variable; NULL unless it is a collection
  CellView *cells;
  uint32_t cell_count;
} Contents;

typedef struct ModelView {
  // Those of the answer, with the SMT-LIB constants that its query leaves out.
  Query query;
  Model model;
  const char *texts[STYLE_COUNT];
  const Contents *contents;
} ModelView;

static void add_omitted_constants(Arena *arena, ModelView *view, OmittedConstants omitted) {
  const Scope known = view->query.scope;
  const uint32_t count = known.count + omitted.len;
  Variable *variables = ARENA_ARRAY(arena, Variable, count);
  Num *stack = ARENA_ARRAY(arena, Num, count);
  for (uint32_t i = 1; i < count; i++)
    variables[i] = i < known.count ? known.variables[i] : omitted.at[i - known.count];
  memcpy(stack, view->model.stack, known.count * sizeof *stack);
  view->query.scope = (Scope){count, variables};
  view->model.stack = stack;
  view->model.stack_count = count;
}

static ModelView *view_of(Session *session) {
  if (session->answer.model)
    return session->answer.model;
  Arena *arena = session->answer_arena;
  ModelView *view = ARENA_NEW(arena, ModelView);
  view->query = session->answer.query;
  view->model = *refutation_model(session->answer.outcome.refutation);
  const OmittedConstants omitted = reader_omitted_constants(session->reader, arena);
  if (omitted.len > 0)
    add_omitted_constants(arena, view, omitted);
  return session->answer.model = view;
}

static const Model *model_of(Session *session) {
  return &view_of(session)->model;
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
    const Query *query = &view_of(session)->query;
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

static linnet_value_kind kind_of(const Definitions *definitions, const Variable *holder,
                                 Num value) {
  switch (sort_container(holder->sort)) {
  case CONTAINER_SET:
    return LINNET_VALUE_SET;
  case CONTAINER_BAG:
    return LINNET_VALUE_BAG;
  case CONTAINER_SEQUENCE:
    return LINNET_VALUE_SEQUENCE;
  case CONTAINER_NONE:
    break;
  }
  if (show_is_nil(definitions, holder, value))
    return LINNET_VALUE_NIL;
  if (holder->sort == SORT_LOC)
    return LINNET_VALUE_LOCATION;
  return variable_is_boolean(holder) ? LINNET_VALUE_BOOLEAN : LINNET_VALUE_INTEGER;
}

static linnet_binding bind(CellIndex *cells, const Variable *holder, Num value) {
  Text text = {.arena = cells->arena};
  show_in_full(&text, cells, holder, value);
  const uint32_t cell = abridge_target(cells, holder, value);
  linnet_binding binding = {.name = holder->name,
                            .kind = kind_of(cells->definitions, holder, value),
                            .text = text_string(&text),
                            .cell = cell == NO_CELL ? LINNET_NO_INDEX : cell};
  if (sort_is_collection(holder->sort))
    binding.integer = model_collection(cells->model, value).count;
  else if (binding.kind == LINNET_VALUE_BOOLEAN)
    binding.integer = num_sign(value) > 0;
  else if (binding.kind == LINNET_VALUE_INTEGER)
    binding.integer = strtoll(binding.text, NULL, 10);
  return binding;
}

static linnet_binding *bind_elements(CellIndex *cells, const Variable *holder, Num value) {
  const Collection collection = model_collection(cells->model, value);
  const Variable element = element_holder(holder);
  linnet_binding *elements = ARENA_ARRAY(cells->arena, linnet_binding, collection.count);
  for (uint32_t i = 0; i < collection.count; i++)
    elements[i] = bind(cells, &element, collection.elements[i]);
  return elements;
}

static CellView view_cell(CellIndex *cells, uint32_t index) {
  const Record *record = record_of_cell(cells, index);
  const Cell *cell = &cells->model->cells[index];
  linnet_binding *fields = ARENA_ARRAY(cells->arena, linnet_binding, record->field_count);
  for (uint32_t i = 0; i < record->field_count; i++)
    fields[i] = bind(cells, &record->fields[i], cell->fields[i]);
  const char *address = bind(cells, &record->address, cell->address).text;
  return (CellView){{address, record->name, record->field_count}, fields};
}

static void list_contents(void *context) {
  Session *session = context;
  Arena *arena = session->answer_arena;
  const Model *model = model_of(session);
  CellIndex cells;
  cells_init(&cells, arena, &session->definitions, model);
  Contents *contents = ARENA_NEW(arena, Contents);
  contents->cell_count = model->cell_count;
  contents->cells = ARENA_ARRAY(arena, CellView, model->cell_count);
  for (uint32_t i = 0; i < model->cell_count; i++)
    contents->cells[i] = view_cell(&cells, i);

  const Query *query = &view_of(session)->query;
  const IndexVec shown = show_variables(arena, query);
  contents->elements = ARENA_ARRAY(arena, linnet_binding *, shown.len);
  for (uint32_t i = 0; i < shown.len; i++) {
    const Variable *variable = &query->scope.variables[shown.at[i]];
    const Num value = model->stack[shown.at[i]];
    VEC_PUSH(arena, contents->variables, bind(&cells, variable, value));
    if (sort_is_collection(variable->sort))
      contents->elements[i] = bind_elements(&cells, variable, value);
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

const linnet_binding *linnet_element_at(linnet_session *session, size_t variable, size_t index) {
  const linnet_binding *whole = linnet_variable_at(session, variable);
  const linnet_binding *elements = whole ? contents_of(session)->elements[variable] : NULL;
  return elements && index < (size_t)whole->integer ? &elements[index] : NULL;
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
