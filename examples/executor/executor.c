// A symbolic executor on Linnet's public API.
//
// The state is one formula over the program's variables. Every path that starts at the precondition
// or at a loop's invariant is followed to the next invariant or to the postcondition, which the
// state must entail. A heap access asks for a frame, which exposes the cell and keeps the rest.
#include "program.h"

#include <stdio.h>
#include <string.h>

typedef enum Result { VERIFIED, REFUTED, UNDECIDED } Result;

typedef struct Executor {
  linnet_session *session;
  const Program *program;
  unsigned queries;
} Executor;

static const Instruction *find_label(const Executor *executor, const char *name) {
  const Instruction *at = executor->program->code;
  while (at->opcode != RETURN &&
         !((at->opcode == LABEL || at->opcode == LOOP) && strcmp(at->a, name) == 0))
    at++;
  return at;
}

// Judges the query that has just been asked, and explains a failure.
static Result judge(Executor *executor, linnet_status status, const char *goal) {
  linnet_session *s = executor->session;
  const char *name = executor->program->name;
  executor->queries++;
  if (status != LINNET_OK) {
    printf("%s: error: %s\n", name, linnet_error(s)->message);
    return UNDECIDED;
  }
  const linnet_answer *answer = linnet_last_answer(s);
  if (answer->verdict == LINNET_VALID)
    return VERIFIED;
  printf("%s: %s is %s\n  %s\n", name, goal, answer->word, linnet_query_text(s));
  if (answer->verdict == LINNET_UNKNOWN)
    return UNDECIDED;
  printf("counter-model:\n%s", linnet_model_text(s, LINNET_MODEL_PLAIN));
  return REFUTED;
}

static Result require(Executor *executor, linnet_expr state, const char *formula,
                      const char *goal) {
  linnet_session *s = executor->session;
  return judge(executor, linnet_check_entailment(s, state, linnet_formula(s, formula)), goal);
}

static linnet_expr operand(linnet_session *s, const char *name) {
  return strcmp(name, "nil") == 0 ? linnet_nil(s) : linnet_var(s, name);
}

// (exists variable. state) & variable=value, where the value is not the variable itself.
static linnet_expr assign(linnet_session *s, linnet_expr state, const char *name,
                          linnet_expr value) {
  const linnet_expr variable = linnet_var(s, name);
  return linnet_binary(s, linnet_exists(s, 1, &variable, state), LINNET_AND,
                       linnet_binary(s, variable, LINNET_EQ, value));
}

static Result access_heap(Executor *executor, const Instruction *at, linnet_expr *state) {
  linnet_session *s = executor->session;
  const bool stores = at->opcode == STORE_NEXT;
  const linnet_expr address = linnet_var(s, stores ? at->a : at->b);
  const linnet_expr old[] = {linnet_var(s, "old_next"), linnet_var(s, "old_val")};
  const linnet_expr footprint =
      linnet_exists(s, 2, old, linnet_points_to(s, address, "node", 2, old));
  const Result safe = judge(executor, linnet_infer_frame(s, *state, footprint), "a heap access");
  if (safe != VERIFIED)
    return safe;

  // The rest of the heap, with what it knows of old_next and old_val.
  linnet_expr rest = linnet_bool(s, false);
  const linnet_frame_case *frame;
  for (size_t i = 0; (frame = linnet_frame_case_at(s, i)); i++)
    rest = linnet_binary(s, rest, LINNET_OR, linnet_formula(s, frame->with_witnesses));

  const linnet_expr fields[] = {stores ? operand(s, at->b) : old[0], old[1]};
  linnet_expr after =
      linnet_binary(s, linnet_points_to(s, address, "node", 2, fields), LINNET_STAR, rest);
  if (!stores)
    after = assign(s, after, at->a, old[at->opcode == LOAD_VAL]);
  *state = linnet_exists(s, 2, old, after);
  return VERIFIED;
}

static Result follow(Executor *executor, const Instruction *at, linnet_expr state) {
  linnet_session *s = executor->session;
  for (Result result = VERIFIED;; at++) {
    switch (at->opcode) {
    case ASSIGN:
      state = assign(s, state, at->a, operand(s, at->b));
      break;
    case LOAD_NEXT:
    case LOAD_VAL:
    case STORE_NEXT:
      result = access_heap(executor, at, &state);
      break;
    case IF_GOTO: {
      const linnet_expr condition = linnet_formula(s, at->a);
      result = follow(executor, find_label(executor, at->b),
                      linnet_binary(s, state, LINNET_AND, condition));
      state = linnet_binary(s, state, LINNET_AND, linnet_not(s, condition));
      break;
    }
    case GOTO:
      return follow(executor, find_label(executor, at->a), state);
    case LABEL:
      break;
    case LOOP:
      return require(executor, state, at->b, "the loop invariant");
    case RETURN:
      return require(executor, state, executor->program->postcondition, "the postcondition");
    }
    if (result != VERIFIED)
      return result;
  }
}

static Result verify(linnet_session *s, const Program *program) {
  Executor executor = {s, program, 0};
  const linnet_expr start = linnet_formula(s, program->precondition);
  Result result = follow(&executor, program->code, start);
  for (const Instruction *at = program->code; result == VERIFIED && at->opcode != RETURN; at++)
    if (at->opcode == LOOP)
      result = follow(&executor, at + 1, linnet_formula(s, at->b));
  linnet_release_from(s, start);
  if (result == VERIFIED)
    printf("%s: verified with %u queries\n", program->name, executor.queries);
  return result;
}

// Succeeds if the right programs are verified and the buggy one is refuted.
int main(void) {
  linnet_session *session = linnet_open();
  bool as_expected = define_lists(session) == LINNET_OK;
  if (!as_expected)
    printf("error: %s\n", linnet_error(session)->message);
  else
    for (size_t i = 0; i < program_count; i++)
      as_expected &= verify(session, &programs[i]) == (programs[i].is_buggy ? REFUTED : VERIFIED);
  linnet_close(session);
  return as_expected ? 0 : 1;
}
