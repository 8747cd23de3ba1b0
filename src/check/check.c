#include "check/check.h"

#include "check/compare.h"
#include "check/replay.h"
#include "logic/print.h"

#include <stdio.h>

typedef struct Checker {
  Arena *arena;
  Oracle *oracle;
  const CheckInput *input;
  CheckReport report;
  Scanner scanner;
  Definitions definitions;
  Arena *reading; // holds the reader and the definitions
  Reader *reader;
  bool reads_version_1;
  const Command *query; // if not NULL, it stands in for the problem's text
  const Definitions *query_definitions;
} Checker;

static const char *keep(Arena *arena, const char *string) {
  return string ? arena_string(arena, string, strlen(string)) : NULL;
}

// False at the end of the problem. As in the prover, a faulty command is passed over.
static bool next_command(Checker *checker, Arena *arena, Command *command) {
  CheckReport *report = &checker->report;
  if (checker->query)
    *command = report->query_count ? (Command){.kind = COMMAND_END} : *checker->query;
  else
    reader_next(checker->reader, arena, command);
  if (command->kind == COMMAND_HALTED || (command_is_query(command) && command->halt != HALT_NONE))
    budget_halt(arena->budget, command->halt);
  if (command->kind == COMMAND_ERROR && !report->error.message) {
    const Diagnostic *error = &command->error;
    report->error = (Diagnostic){error->position, keep(checker->arena, error->message),
                                 keep(checker->arena, error->excerpt), error->caret};
  }
  report->query_count += command_is_query(command);
  return command->kind != COMMAND_END && command->kind != COMMAND_NEED_INPUT;
}

// Version 1 speaks of the problem as it was read then. When the version changes, the reading starts
// afresh and goes on to where it was.
static void read_for_version(Checker *checker, Arena *arena, uint32_t version) {
  if (checker->query || (checker->reader && checker->reads_version_1 == (version == 1)))
    return;
  const CheckInput *input = checker->input;
  arena_clear(checker->reading);
  checker->definitions = (Definitions){0};
  checker->reads_version_1 = version == 1;
  checker->reader = reader_new(checker->reading, &checker->definitions);
  if (version == 1)
    reader_use_version_1(checker->reader);
  reader_begin(checker->reader, input->format, false);
  reader_feed(checker->reader, input->problem, input->problem_length);
  reader_finish(checker->reader);
  const uint32_t passed = checker->report.query_count;
  checker->report.query_count = 0;
  const ArenaMark mark = arena_mark(arena);
  for (Command command;
       checker->report.query_count < passed && next_command(checker, arena, &command);)
    arena_release(arena, mark);
}

static const Definitions *problem_definitions(const Checker *checker) {
  return checker->query ? checker->query_definitions : &checker->definitions;
}

static const char *difference(const Checker *checker, Arena *arena, const Certificate *certificate,
                              const Command *command) {
  if (command->unsupported)
    return "the query is outside the logic";
  const bool abduces = command->kind == COMMAND_ABDUCE;
  if (certificate->claim.is_frame != (abduces || command->kind == COMMAND_INFER_FRAME) ||
      (certificate->claim.missing != NULL) != abduces)
    return "the query is of another kind";
  return claim_difference(arena, certificate, problem_definitions(checker), &command->query);
}

// Reads on to the first query that the certificate speaks of. That stays in the arena.
static Command find_query(Checker *checker, Arena *arena, const Certificate *certificate) {
  // What to say if there is none: about the query on the claim's line, or else the last one.
  Complaint nearest = {0};
  for (Command command;;) {
    const ArenaMark mark = arena_mark(arena);
    if (!next_command(checker, arena, &command))
      break;
    if (command_is_query(&command)) {
      const char *why = difference(checker, arena, certificate, &command);
      if (!why)
        return command;
      if (nearest.line == 0 || nearest.line != certificate->claim.line) {
        nearest.line = command.position.line;
        (void)snprintf(nearest.message, sizeof nearest.message, "%s", why);
      }
    }
    arena_release(arena, mark);
  }
  if (checker->report.error.message)
    checker->report.status = CHECK_BAD_INPUT;
  if (nearest.line == 0)
    complain(&checker->scanner, certificate->claim_line, "the problem has no %squery to prove",
             checker->report.confirmed.len ? "further " : "");
  complain(&checker->scanner, certificate->claim_line,
           "the certificate is for another problem: at line %u of this one, %.200s", nearest.line,
           nearest.message);
}

// The framed query, with the problem's names and types.
static const char *frame_text(const Checker *checker, Arena *arena, const Certificate *certificate,
                              const Scope *named) {
  Query framed = certificate->claim.framed;
  Variable *variables =
      arena_copy(arena, framed.scope.variables, framed.scope.count * sizeof *variables);
  for (uint32_t i = 1; i < named->count; i++)
    variables[i] = named->variables[i];
  framed.scope.variables = variables;
  const Definitions declared =
      definitions_as_declared(arena, certificate, problem_definitions(checker));
  return query_text(arena, &declared, &framed);
}

// Even a proof with no side condition is not called checked when Z3 could not have been asked.
static void require_z3(Checker *checker, Arena *arena) {
  const Term n = term_var(var_make(1, SORT_INT));
  Solver *solver = solver_new(arena, checker->oracle);
  solver_assume(solver, pure_gt(arena, n, term_int(0)));
  if (!solver_proves(solver, pure_ge(arena, n, term_int(0))))
    complain(&checker->scanner, 0, "Z3 does not answer");
}

static void check_next(Checker *checker, Arena *arena) {
  const Certificate *certificate = certificate_read(arena, &checker->scanner, checker->oracle);
  if (checker->report.confirmed.len == 0)
    require_z3(checker, arena);
  read_for_version(checker, arena, certificate->version);
  const Command command = find_query(checker, arena, certificate);
  certificate_replay(arena, &checker->scanner, certificate);
  Confirmed confirmed = {.line = command.position.line};
  if (certificate->claim.is_frame)
    confirmed.frame =
        keep(checker->arena, frame_text(checker, arena, certificate, &command.query.scope));
  VEC_PUSH(checker->arena, checker->report.confirmed, confirmed);
}

static void check_all(void *context) {
  Checker *checker = context;
  const CheckInput *input = checker->input;
  Scanner *scanner = &checker->scanner;
  Arena *scratch = arena_child(checker->arena);
  checker->reading = arena_child(checker->arena);
  scan_begin(scanner, checker->arena->budget, &checker->report.complaint, input->proof,
             input->proof_length);
  uint32_t announced = 0;
  const bool counted = certificate_read_count(scanner, &announced);
  for (; scanner->next.length > 0; arena_clear(scratch))
    check_next(checker, scratch);
  const uint32_t count = checker->report.confirmed.len;
  if (counted && count != announced)
    complain(scanner, scanner->line, "the file %s: it announces %u certificates and holds %u",
             count < announced ? "is cut short" : "is too long", announced, count);
  if (count == 0)
    complain(scanner, 0, "the file holds no certificate");
  for (Command command; next_command(checker, scratch, &command);)
    arena_clear(scratch);
  checker->report.status = CHECK_ACCEPTED;
}

static void give_up(CheckReport *report, CheckStatus status, const char *why) {
  report->status = status;
  report->complaint.line = 0;
  (void)snprintf(report->complaint.message, sizeof report->complaint.message, "%s", why);
}

static CheckReport run_checker(Checker checker) {
  Arena *arena = checker.arena;
  Oracle *oracle = checker.oracle;
  checker.report.status = CHECK_REJECTED;
  switch (budget_guard(arena->budget, check_all, &checker)) {
  case HALT_NONE:
    break;
  case HALT_BAD_INPUT:
    if (oracle_trouble(oracle))
      give_up(&checker.report, CHECK_UNDECIDED, oracle_trouble(oracle));
    break;
  case HALT_TIMEOUT:
    give_up(&checker.report, CHECK_UNDECIDED, "the time limit was reached");
    break;
  case HALT_MEMORY:
    give_up(&checker.report, CHECK_UNDECIDED, "the memory limit was reached");
    break;
  case HALT_INTERRUPTED:
    give_up(&checker.report, CHECK_UNDECIDED, "interrupted");
    break;
  case HALT_INTERNAL:
    give_up(&checker.report, CHECK_INTERNAL, "internal error");
    break;
  }
  return checker.report;
}

CheckReport check_certificates(Arena *arena, Oracle *oracle, const CheckInput *input) {
  return run_checker((Checker){.arena = arena, .oracle = oracle, .input = input});
}

CheckReport check_certificate_of(Arena *arena, Oracle *oracle, const Definitions *definitions,
                                 const Command *query, const char *proof) {
  const CheckInput input = {.proof = proof, .proof_length = strlen(proof)};
  return run_checker((Checker){.arena = arena,
                               .oracle = oracle,
                               .input = &input,
                               .query = query,
                               .query_definitions = definitions});
}
