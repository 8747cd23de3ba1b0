#include "prover/diagnosis.h"

#include "logic/print.h"
#include "prover/abduction.h"
#include "prover/frames.h"

// In ticks, for each of the two queries that a diagnosis may ask.
enum { QUANTIFIER_EFFORT = 40000, REPAIR_EFFORT = 120000 };

typedef struct Diagnosis {
  Prover *prover;
  Arena *arena;
  const Request *request;
  Notes notes;
} Diagnosis;

static void add_note(Diagnosis *diagnosis, const Text *text) {
  VEC_PUSH(diagnosis->arena, diagnosis->notes, text_string(text));
}

static void answer(void *context) {
  Job *job = context;
  const Request *request = job->request;
  job->outcome->verdict = request->purpose == PURPOSE_ABDUCE  ? abduce(job)
                          : request->purpose == PURPOSE_FRAME ? infer_frame(job)
                                                              : job_decide(job, request->query);
}

static Outcome ask(const Diagnosis *diagnosis, const Query *query, Purpose purpose,
                   uint64_t effort) {
  Budget *budget = diagnosis->arena->budget;
  Outcome outcome = {0};
  const Request request = {query, purpose, .synthesis = diagnosis->request->synthesis};
  Job job = {diagnosis->prover, diagnosis->arena, &request, .outcome = &outcome};
  const OracleMode mode = oracle_set_mode(diagnosis->prover->oracle, ORACLE_NEVER);
  const uint64_t next_poll = budget->next_poll;
  budget_limit_ticks(budget, effort);
  outcome.halt = budget_guard(budget, answer, &job);
  budget_limit_ticks(budget, 0);
  budget->next_poll = next_poll;
  oracle_set_mode(diagnosis->prover->oracle, mode);
  return outcome;
}

// ---- Variables that were not meant to be free ----

// For each variable index, whether it is free in one of the heaps.
static const bool *free_in(Arena *arena, const Scope *scope, const Heap *heaps, uint32_t count) {
  bool *is_free = ARENA_ARRAY(arena, bool, scope->count);
  for (const Heap *heap = heaps; heap < heaps + count; heap++) {
    Draft draft = draft_new(arena, NULL, scope->count);
    draft_add_heap(&draft, heap);
    for (uint32_t i = 1; i < scope->count; i++)
      draft.hidden.at[i] = !draft.hidden.at[i];
    const VarVec vars = draft_hidden_variables(&draft);
    for (uint32_t i = 0; i < vars.len; i++)
      is_free[var_index(vars.at[i])] = true;
  }
  return is_free;
}

static bool is_nil_elsewhere(const char *name) {
  static const char *const spellings[] = {"NULL", "Null", "NIL", "Nil", "nullptr"};
  for (size_t i = 0; name && i < sizeof spellings / sizeof *spellings; i++)
    if (strcmp(name, spellings[i]) == 0)
      return true;
  return false;
}

static void note_foreign_nil(Diagnosis *diagnosis, const bool *on_left, const bool *on_right) {
  const Scope *scope = &diagnosis->request->query->scope;
  for (uint32_t i = 1; i < scope->count; i++) {
    if (!(on_left[i] || on_right[i]) || !is_nil_elsewhere(scope->variables[i].name))
      continue;
    Text text = {.arena = diagnosis->arena};
    text_format(&text, "%s is a variable here; did you mean nil?", scope->variables[i].name);
    add_note(diagnosis, &text);
  }
}

static void add_names(Text *text, Printer *printer, const VarVec *vars, const char *separator) {
  for (uint32_t i = 0; i < vars->len; i++)
    text_format(text, "%s%s", i ? separator : "", printer_name(printer, vars->at[i]));
}

static void note_missing_quantifier(Diagnosis *diagnosis, const bool *on_left,
                                    const bool *on_right) {
  Arena *arena = diagnosis->arena;
  Query query = *diagnosis->request->query;
  VarVec loose = {0};
  for (uint32_t i = 1; i < query.scope.count; i++)
    if (on_right[i] && !on_left[i])
      VEC_PUSH(arena, loose, scope_var(&query.scope, i));
  if (loose.len == 0)
    return;
  Heap *right = ARENA_ARRAY(arena, Heap, query.right_count);
  for (uint32_t i = 0; i < query.right_count; i++)
    right[i] = heap_star(arena, &query.right[i],
                         &(Heap){loose.len, .bound = loose.at, .pure = pure_bool(true)});
  query.right = right;
  const Purpose purpose =
      diagnosis->request->purpose == PURPOSE_FRAME ? PURPOSE_FRAME : PURPOSE_DECIDE;
  if (ask(diagnosis, &query, purpose, QUANTIFIER_EFFORT).verdict != VERDICT_VALID)
    return;
  Printer *printer = printer_new(arena, diagnosis->prover->definitions, &query.scope);
  Text text = {.arena = arena};
  add_names(&text, printer, &loose, ", ");
  text_format(&text, " occur%s only on the right; did you mean exists ", loose.len > 1 ? "" : "s");
  add_names(&text, printer, &loose, ",");
  text_add(&text, "?");
  add_note(diagnosis, &text);
}

// ---- What is missing or left over ----

// A variable that is the witness of an existential takes over its name.
static Printer *printer_for(const Diagnosis *diagnosis, const Outcome *outcome) {
  const Query *query = diagnosis->request->query;
  const VariableVec variables = variables_of(diagnosis->arena, &outcome->framed.scope);
  for (const FrameCase *next = outcome->frames.at; next < outcome->frames.at + outcome->frames.len;
       next++)
    for (uint32_t i = 0; i < query->right[next->disjunct].bound_count; i++) {
      const Var witness = term_as_var(next->witnesses[i]);
      if (witness == VAR_NONE || var_index(witness) < query->scope.count ||
          variables.at[var_index(witness)].name)
        continue;
      const char **name = &variables.at[var_index(query->right[next->disjunct].bound[i])].name;
      variables.at[var_index(witness)].name = *name;
      *name = NULL;
    }
  Printer *printer = printer_new(diagnosis->arena, diagnosis->prover->definitions,
                                 &(Scope){variables.len, variables.at});
  printer_observe(printer, &outcome->framed);
  return printer;
}

static void note_missing(Diagnosis *diagnosis, Printer *printer, Heap missing, bool is_all) {
  Text text = {.arena = diagnosis->arena};
  missing.bound_count = 0;
  if (missing.atom_count > 0) {
    print_heap(&text, printer, &missing);
    text_add(&text, " is missing");
  } else {
    text_add(&text, is_all ? "holds if " : "needs ");
    print_pure(&text, printer, missing.pure);
  }
  add_note(diagnosis, &text);
}

// The atoms of the first case that has any, or none.
static Heap left_over(const Outcome *outcome) {
  Heap atoms = {.pure = pure_bool(true)};
  for (uint32_t i = 0; i < outcome->frames.len && atoms.atom_count == 0; i++) {
    atoms.atoms = outcome->frames.at[i].frame.atoms;
    atoms.atom_count = outcome->frames.at[i].frame.atom_count;
  }
  return atoms;
}

static void note_repair(Diagnosis *diagnosis) {
  const Outcome outcome = ask(diagnosis, diagnosis->request->query, PURPOSE_ABDUCE, REPAIR_EFFORT);
  if (outcome.verdict != VERDICT_VALID) {
    if (outcome.detail)
      VEC_PUSH(diagnosis->arena, diagnosis->notes, outcome.detail);
    return;
  }
  Printer *printer = printer_for(diagnosis, &outcome);
  const Heap surplus = left_over(&outcome);
  const bool has_surplus = surplus.atom_count > 0 && diagnosis->request->purpose != PURPOSE_FRAME;
  const bool lacks = outcome.missing.atom_count > 0 || outcome.missing.pure->kind != PURE_TRUE;
  if (lacks)
    note_missing(diagnosis, printer, outcome.missing, !has_surplus);
  if (!has_surplus)
    return;
  Text text = {.arena = diagnosis->arena};
  print_heap(&text, printer, &surplus);
  text_add(&text, outcome.frames.len > 1 ? " may be left over" : " is left over");
  text_add(&text, lacks || diagnosis->request->purpose == PURPOSE_LEMMA
                      ? ""
                      : "; did you mean inferframe?");
  add_note(diagnosis, &text);
}

Notes prover_diagnose(Prover *prover, Arena *arena, const Request *request) {
  const Query *query = request->query;
  Diagnosis diagnosis = {prover, arena, request, {0}};
  const bool *on_left = free_in(arena, &query->scope, query->left, query->left_count);
  const bool *on_right = free_in(arena, &query->scope, query->right, query->right_count);
  note_foreign_nil(&diagnosis, on_left, on_right);
  if (diagnosis.notes.len == 0)
    note_missing_quantifier(&diagnosis, on_left, on_right);
  if (diagnosis.notes.len == 0 && query->right_count > 0)
    note_repair(&diagnosis);
  return diagnosis.notes;
}
