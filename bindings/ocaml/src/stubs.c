// The calls of linnet.h for the module Native, whose comments describe them.
#define CAML_NAME_SPACE
#include <caml/alloc.h>
#include <caml/callback.h>
#include <caml/custom.h>
#include <caml/fail.h>
#include <caml/memory.h>
#include <caml/signals.h>
#include <linnet.h>
#include <stdlib.h>
#include <string.h>

// Only OCaml calls a stub, so its prototype stands right before it.
#define STUB(name, parameters)                                                                     \
  value linnet_ml_##name parameters;                                                               \
  value linnet_ml_##name parameters

// Outside OCaml's heap, which may move while a query runs.
typedef struct Holder {
  linnet_session *session; // NULL once it is closed
  bool busy;               // a query is running without the runtime's lock
} Holder;

#define Holder_val(block) (*(Holder **)Data_custom_val(block))

static _Noreturn void raise_diagnostic(const linnet_diagnostic *why) {
  value arguments[] = {Val_int(why->status), Val_int(why->line), Val_int(why->column),
                       caml_copy_string(why->message)};
  caml_raise(caml_callbackN(*caml_named_value("linnet.error"), 4, arguments));
}

static _Noreturn void raise_misuse(const char *message) {
  raise_diagnostic(&(linnet_diagnostic){.status = LINNET_MISUSE, .message = message});
}

static linnet_session *session_of(value block) {
  const Holder *holder = Holder_val(block);
  if (!holder->session || holder->busy)
    raise_misuse(holder->busy ? "another thread is using the session" : "the session is closed");
  linnet_clear_error(holder->session);
  return holder->session;
}

// Raises the error, if any, of the calls since session_of.
static value check(linnet_session *session) {
  if (linnet_error(session)->status != LINNET_OK)
    raise_diagnostic(linnet_error(session));
  return Val_unit;
}

static const char *c_string(value string) {
  if (!caml_string_is_c_safe(string))
    raise_misuse("a name or a text holds a zero byte");
  return String_val(string);
}

static const char *c_string_option(value option) {
  return Is_some(option) ? c_string(Some_val(option)) : NULL;
}

static value string_option(const char *string) {
  return string ? caml_alloc_some(caml_copy_string(string)) : Val_none;
}

// A zeroed array that may be freed with `free`.
static void *allocate(size_t count, size_t size) {
  void *memory = calloc(count + 1, size);
  if (!memory)
    caml_raise_out_of_memory();
  return memory;
}

static linnet_expr *copy_handles(value array) {
  linnet_expr *handles = allocate(Wosize_val(array), sizeof *handles);
  for (size_t i = 0; i < Wosize_val(array); i++)
    handles[i] = (linnet_expr)Int64_val(Field(array, i));
  return handles;
}

static value handle(linnet_session *session, linnet_expr expr) {
  check(session);
  return caml_copy_int64((int64_t)expr);
}

// ---- Sessions ----

static void finalize(value block) {
  linnet_close(Holder_val(block)->session);
  free(Holder_val(block));
}

STUB(open, (value unit)) {
  enum { TYPICAL_SESSION_BYTES = 1 << 18 }; // how hard an open session pushes the collector
  static struct custom_operations operations = {.identifier = "linnet.session",
                                                .finalize = finalize};
  (void)unit;
  Holder *holder = allocate(1, sizeof *holder);
  const value block = caml_alloc_custom_mem(&operations, sizeof holder, TYPICAL_SESSION_BYTES);
  Holder_val(block) = holder;
  holder->session = linnet_open();
  if (!holder->session)
    caml_raise_out_of_memory();
  return block;
}

STUB(close, (value block)) {
  if (Holder_val(block)->session)
    linnet_close(session_of(block));
  Holder_val(block)->session = NULL;
  return Val_unit;
}

STUB(cancel, (value block)) {
  linnet_cancel(Holder_val(block)->session);
  return Val_unit;
}

STUB(configure, (value block, value seconds, value ticks, value bytes, value synthesis)) {
  linnet_session *session = session_of(block);
  if (Long_val(ticks) < 0 || Long_val(bytes) < 0)
    raise_misuse("a limit must be at least 0");
  linnet_set_timeout(session, Double_val(seconds));
  linnet_set_effort(session, (uint64_t)Long_val(ticks));
  linnet_set_memory_limit(session, (size_t)Long_val(bytes));
  linnet_set_synthesis(session, (linnet_synthesis)Int_val(synthesis));
  return check(session);
}

STUB(version, (value unit)) {
  (void)unit;
  return caml_copy_string(linnet_version());
}

// ---- Expressions and definitions ----

STUB(make, (value block, value kind, value name, value parts)) {
  linnet_session *session = session_of(block);
  const char *text = c_string_option(name);
  linnet_expr *handles = copy_handles(parts);
  const linnet_expr expr =
      linnet_make(session, (linnet_expr_kind)Int_val(kind), text, Wosize_val(parts), handles);
  free(handles);
  return handle(session, expr);
}

STUB(inspect, (value block, value expr)) {
  CAMLparam1(block);
  CAMLlocal2(result, parts);
  linnet_session *session = session_of(block);
  const linnet_node *node = linnet_inspect(session, (linnet_expr)Int64_val(expr));
  check(session);
  parts = caml_alloc(node->count, 0);
  for (size_t i = 0; i < node->count; i++)
    Store_field(parts, i, caml_copy_int64((int64_t)node->parts[i]));
  result = caml_alloc_tuple(3);
  Store_field(result, 0, Val_int(node->kind));
  Store_field(result, 1, caml_copy_string(node->name ? node->name : ""));
  Store_field(result, 2, parts);
  CAMLreturn(result);
}

STUB(release_from, (value block, value expr)) {
  linnet_session *session = session_of(block);
  linnet_release_from(session, (linnet_expr)Int64_val(expr));
  return check(session);
}

STUB(parse, (value block, value text)) {
  linnet_session *session = session_of(block);
  return handle(session, linnet_parse(session, c_string(text)));
}

STUB(text, (value block, value expr)) {
  CAMLparam1(block);
  linnet_session *session = session_of(block);
  const char *text = linnet_expr_short_text(session, (linnet_expr)Int64_val(expr));
  check(session);
  CAMLreturn(caml_copy_string(text));
}

STUB(free_variables, (value block, value expr)) {
  linnet_session *session = session_of(block);
  return handle(session, linnet_free_variables(session, (linnet_expr)Int64_val(expr)));
}

STUB(substitute, (value block, value expr, value variables_then_terms)) {
  linnet_session *session = session_of(block);
  const size_t count = Wosize_val(variables_then_terms) / 2;
  linnet_expr *handles = copy_handles(variables_then_terms);
  const linnet_expr result =
      linnet_substitute(session, (linnet_expr)Int64_val(expr), count, handles, handles + count);
  free(handles);
  return handle(session, result);
}

STUB(add_record, (value block, value name, value types_then_fields)) {
  linnet_session *session = session_of(block);
  const size_t count = Wosize_val(types_then_fields);
  c_string(name);
  for (size_t i = 0; i < count; i++)
    c_string(Field(types_then_fields, i));
  const char **names = allocate(count, sizeof *names);
  for (size_t i = 0; i < count; i++)
    names[i] = String_val(Field(types_then_fields, i));
  linnet_add_record(session, String_val(name), count / 2, names, names + count / 2);
  free(names);
  return check(session);
}

STUB(add_predicate, (value block, value head, value body)) {
  linnet_session *session = session_of(block);
  linnet_add_predicate(session, (linnet_expr)Int64_val(head), (linnet_expr)Int64_val(body));
  return check(session);
}

STUB(begin_script, (value block, value text)) {
  linnet_session *session = session_of(block);
  if (linnet_script_begin(session, LINNET_FORMAT_DETECT, 0) == LINNET_OK &&
      linnet_script_feed(session, String_val(text), caml_string_length(text)) == LINNET_OK)
    linnet_script_finish(session);
  return check(session);
}

// ---- Work, during which other threads run ----

// As Native.job.
typedef enum Job {
  JOB_ENTAILMENT,
  JOB_SAT,
  JOB_FRAME,
  JOB_LEMMA,
  JOB_ABDUCTION,
  JOB_NEXT_ANSWER,
  JOB_COMMIT,
  JOB_PUSH,
  JOB_POP,
  JOB_CERTIFICATE,
} Job;

static bool next_answer(linnet_session *session) {
  linnet_event event;
  do
    event = linnet_script_next(session);
  while (event == LINNET_EVENT_REPLY);
  return event == LINNET_EVENT_ANSWER;
}

static bool carry_out(linnet_session *session, Job job, char *const texts[2],
                      const linnet_expr sides[2]) {
  switch (job) {
  case JOB_ENTAILMENT:
    return linnet_check_entailment(session, sides[0], sides[1]) == LINNET_OK;
  case JOB_SAT:
    return linnet_check_sat(session, sides[0]) == LINNET_OK;
  case JOB_FRAME:
    return linnet_infer_frame(session, sides[0], sides[1]) == LINNET_OK;
  case JOB_LEMMA:
    return linnet_prove_lemma(session, texts[0], sides[0], sides[1]) == LINNET_OK;
  case JOB_ABDUCTION:
    return linnet_abduce(session, sides[0], sides[1]) == LINNET_OK;
  case JOB_NEXT_ANSWER:
    return next_answer(session);
  case JOB_COMMIT:
    return linnet_commit(session) == LINNET_OK;
  case JOB_PUSH:
    return linnet_push(session) == LINNET_OK;
  case JOB_POP:
    return linnet_pop(session) == LINNET_OK;
  case JOB_CERTIFICATE:
    break;
  }
  return linnet_check_certificate(session, texts[1], texts[0]) == LINNET_OK;
}

STUB(work, (value block, value job, value texts, value sides)) {
  CAMLparam4(block, job, texts, sides);
  Holder *holder = Holder_val(block);
  linnet_session *session = session_of(block);
  char *copies[2] = {NULL, NULL};
  linnet_expr exprs[2] = {LINNET_NO_EXPR, LINNET_NO_EXPR};
  for (size_t i = 0; i < Wosize_val(texts); i++)
    c_string(Field(texts, i));
  for (size_t i = 0; i < 2 && i < Wosize_val(texts); i++)
    copies[i] = caml_stat_strdup(String_val(Field(texts, i)));
  for (size_t i = 0; i < 2 && i < Wosize_val(sides); i++)
    exprs[i] = (linnet_expr)Int64_val(Field(sides, i));
  const Job chosen = (Job)Int_val(job);
  holder->busy = true;
  caml_enter_blocking_section_no_pending();
  const bool done = carry_out(session, chosen, copies, exprs);
  caml_leave_blocking_section();
  holder->busy = false;
  caml_stat_free(copies[0]);
  caml_stat_free(copies[1]);
  if (!done)
    check(session);
  CAMLreturn(Val_bool(done));
}

// ---- The last answer ----

STUB(summary, (value block)) {
  CAMLparam1(block);
  CAMLlocal1(result);
  linnet_session *session = session_of(block);
  const linnet_answer *answer = linnet_last_answer(session);
  check(session);
  result = caml_alloc_tuple(5);
  Store_field(result, 0, Val_int(answer->verdict));
  Store_field(result, 1, Val_int(answer->kind));
  Store_field(result, 2, Val_bool(answer->vacuous));
  Store_field(result, 3, string_option(answer->reason));
  Store_field(result, 4, string_option(answer->detail));
  CAMLreturn(result);
}

// As Native.text.
typedef enum TextName {
  TEXT_MODEL,
  TEXT_MODEL_DOT,
  TEXT_CERTIFICATE,
  TEXT_STUCK,
  TEXT_FRAME,
  TEXT_MISSING,
  TEXT_FRESH,
  TEXT_LEMMA,
  TEXT_CASE,
  TEXT_WITNESS_VARIABLE,
  TEXT_WITNESS_TERM,
  TEXT_ADDRESS,
  TEXT_RECORD,
  TEXT_NOTE,
  TEXT_WARNING,
} TextName;

#define FIELD_OF(pointer, field) ((pointer) ? (pointer)->field : NULL)

static const char *text_named(linnet_session *session, TextName name, size_t i, size_t j) {
  switch (name) {
  case TEXT_MODEL:
    return linnet_model_text(session, LINNET_MODEL_PLAIN);
  case TEXT_MODEL_DOT:
    return linnet_model_text(session, LINNET_MODEL_DOT);
  case TEXT_CERTIFICATE:
    return linnet_certificate(session);
  case TEXT_STUCK:
    return FIELD_OF(linnet_last_answer(session), stuck);
  case TEXT_FRAME:
    return linnet_frame(session);
  case TEXT_MISSING:
    return linnet_missing(session);
  case TEXT_FRESH:
    return linnet_fresh_at(session, i);
  case TEXT_LEMMA:
    return FIELD_OF(linnet_lemma_at(session, i), statement);
  case TEXT_CASE:
    return FIELD_OF(linnet_frame_case_at(session, i), with_witnesses);
  case TEXT_WITNESS_VARIABLE:
    return FIELD_OF(linnet_witness_at(session, i, j), variable);
  case TEXT_WITNESS_TERM:
    return FIELD_OF(linnet_witness_at(session, i, j), term);
  case TEXT_ADDRESS:
    return FIELD_OF(linnet_cell_at(session, i), address);
  case TEXT_RECORD:
    return FIELD_OF(linnet_cell_at(session, i), record);
  case TEXT_NOTE:
    return linnet_note_at(session, i);
  case TEXT_WARNING:
    break;
  }
  return FIELD_OF(linnet_warning_at(session, i), message);
}

STUB(answer_text, (value block, value name, value i, value j)) {
  CAMLparam1(block);
  linnet_session *session = session_of(block);
  const char *text =
      text_named(session, (TextName)Int_val(name), (size_t)Long_val(i), (size_t)Long_val(j));
  check(session);
  CAMLreturn(string_option(text));
}

STUB(stuck, (value block)) {
  linnet_session *session = session_of(block);
  return handle(session, linnet_stuck_expr(session));
}

STUB(conjecture, (value block, value index)) {
  CAMLparam1(block);
  CAMLlocal1(result);
  linnet_session *session = session_of(block);
  bool refuted = false;
  const char *lemma = linnet_conjecture_at(session, (size_t)Long_val(index), &refuted);
  check(session);
  if (!lemma)
    CAMLreturn(Val_none);
  result = caml_alloc_tuple(2);
  Store_field(result, 0, caml_copy_string(lemma));
  Store_field(result, 1, Val_bool(refuted));
  CAMLreturn(caml_alloc_some(result));
}

STUB(case_disjunct, (value block, value index)) {
  linnet_session *session = session_of(block);
  const linnet_frame_case *found = linnet_frame_case_at(session, (size_t)Long_val(index));
  check(session);
  return Val_long(found ? found->disjunct : 0);
}

// As Native.bindings.
typedef enum Bindings { BINDINGS_STACK, BINDINGS_ELEMENTS, BINDINGS_FIELDS } Bindings;

STUB(binding, (value block, value list, value owner, value index)) {
  CAMLparam1(block);
  CAMLlocal1(result);
  linnet_session *session = session_of(block);
  const size_t i = (size_t)Long_val(owner), j = (size_t)Long_val(index);
  const linnet_binding *binding = Int_val(list) == BINDINGS_STACK ? linnet_variable_at(session, j)
                                  : Int_val(list) == BINDINGS_ELEMENTS
                                      ? linnet_element_at(session, i, j)
                                      : linnet_field_at(session, i, j);
  check(session);
  if (!binding)
    CAMLreturn(Val_none);
  result = caml_alloc_tuple(3);
  Store_field(result, 0, caml_copy_string(binding->name ? binding->name : ""));
  Store_field(result, 1, Val_int(binding->kind));
  Store_field(result, 2, caml_copy_string(binding->text));
  CAMLreturn(caml_alloc_some(result));
}
