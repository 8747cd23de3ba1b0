#include "task.h"

#include "html.h"
#include "interrupt.h"
#include "report.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Input {
  int descriptor;
  bool may_block;
  // A client is there to read `(error ...)` and mend its commands. In a file, an answer after a
  // dropped assertion would be to a question that nobody asked.
  bool is_dialogue;
  bool replied;
  const char *untold_limit; // the limit that cost a command of a dialogue, until the next answer
} Input;

void tally_raise(Tally *tally, ExitStatus status) {
  static const int gravity[] = {
      [EXIT_UNKNOWN] = 1, [EXIT_INVALID] = 2, [EXIT_BAD_INPUT] = 3, [EXIT_INTERNAL] = 4};
  if (gravity[status] > gravity[tally->status])
    tally->status = status;
}

void tally_add(Tally *sum, const Tally *part) {
  for (size_t i = 0; i < 3; i++)
    sum->verdicts[i] += part->verdicts[i];
  sum->files += part->files;
  sum->bad_files += part->bad_files;
  tally_raise(sum, part->status);
}

void tally_print(FILE *out, const Tally *tally) {
  fprintf(out, "%zu valid, %zu invalid, %zu unknown", tally->verdicts[LINNET_VALID],
          tally->verdicts[LINNET_INVALID], tally->verdicts[LINNET_UNKNOWN]);
  if (tally->bad_files)
    fprintf(out, ", %zu file%s with errors", tally->bad_files, tally->bad_files > 1 ? "s" : "");
}

static void fail(Task *task, const linnet_diagnostic *error) {
  report_diagnostic(task, error);
  if (task->streams.artifacts[ARTIFACT_HTML])
    html_diagnostic(task, error);
  task->tally.bad_files = 1;
  tally_raise(&task->tally, error->status == LINNET_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_INTERNAL);
}

static void fail_with(Task *task, const char *message) {
  fail(task, &(linnet_diagnostic){.status = LINNET_BAD_INPUT, .message = message});
}

static void fail_to_read(Task *task, int error) {
  char message[160] = "cannot read the file: ";
  const size_t length = strlen(message);
  (void)strerror_r(error, message + length, sizeof message - length);
  fail_with(task, message);
}

static void warn(Task *task, const linnet_diagnostic *warning) {
  report_diagnostic(task, warning);
  if (task->streams.artifacts[ARTIFACT_HTML])
    html_diagnostic(task, warning);
}

// Works out all that the options show of the answer, so that none of it fails halfway through.
static bool gather_evidence(const Task *task, const linnet_answer *answer) {
  linnet_session *session = task->session;
  const Options *options = task->options;
  FILE *const *artifacts = task->streams.artifacts;
  if (answer->verdict == LINNET_INVALID) {
    const bool plain = !options->json && !task->is_smtlib;
    return (!options->json || linnet_model_text(session, LINNET_MODEL_JSON)) &&
           (!plain || linnet_model_text(session, LINNET_MODEL_PLAIN)) &&
           (!artifacts[ARTIFACT_DOT] || linnet_model_text(session, LINNET_MODEL_DOT));
  }
  if (answer->verdict != LINNET_VALID)
    return true;
  // NULL also means that there is no lemma, so a failure shows only as a new error.
  linnet_clear_error(session);
  if (!linnet_lemma_at(session, 0) && linnet_error(session)->status != LINNET_OK)
    return false;
  return (!has_frame(answer) || linnet_frame(session)) &&
         (!artifacts[ARTIFACT_PROOF] || linnet_certificate(session));
}

static void publish(Task *task, const linnet_answer *answer) {
  if (task->options->json)
    report_json(task, answer);
  else
    report_text(task, answer);
  fflush(task->streams.out);
  if (answer->verdict == LINNET_INVALID && !task->is_smtlib)
    report_notes(task, answer);

  FILE *const *artifacts = task->streams.artifacts;
  if (artifacts[ARTIFACT_PROOF] && answer->verdict == LINNET_VALID)
    fputs(linnet_certificate(task->session), artifacts[ARTIFACT_PROOF]);
  if (artifacts[ARTIFACT_DOT] && answer->verdict == LINNET_INVALID)
    fputs(linnet_model_text(task->session, LINNET_MODEL_DOT), artifacts[ARTIFACT_DOT]);
  if (artifacts[ARTIFACT_HTML])
    html_answer(task, answer);

  task->tally.verdicts[answer->verdict]++;
  if (answer->faulted)
    tally_raise(&task->tally, EXIT_INTERNAL);
  else if (!task->is_smtlib && answer->verdict != LINNET_VALID)
    tally_raise(&task->tally, answer->verdict == LINNET_INVALID ? EXIT_INVALID : EXIT_UNKNOWN);
}

// Answers `unknown` where a limit struck outside the prover.
static void publish_unknown(Task *task, const char *reason, const char *detail, uint32_t line) {
  publish(task,
          &(linnet_answer){.kind = task->is_smtlib ? LINNET_QUERY_SAT : LINNET_QUERY_ENTAILMENT,
                           .verdict = LINNET_UNKNOWN,
                           .word = "unknown",
                           .line = line,
                           .reason = reason,
                           .detail = detail});
}

static void answer_query(Task *task) {
  const linnet_answer *answer = linnet_last_answer(task->session);
  if (gather_evidence(task, answer))
    publish(task, answer);
  else if (linnet_error(task->session)->status == LINNET_OUT_OF_MEMORY)
    publish_unknown(task, "memory", "while writing out the evidence", answer->line);
  else
    fail(task, linnet_error(task->session));
}

// False if the script cannot go on.
static bool read_more(Task *task, const Input *input) {
  char bytes[16384];
  struct pollfd wait = {.fd = input->descriptor, .events = POLLIN};
  // Unlike read, poll is not restarted after Ctrl-C.
  while (input->may_block && !interrupt_happened() && poll(&wait, 1, -1) < 0 && errno == EINTR)
    continue;
  if (interrupt_happened())
    return true;
  const ssize_t length = read(input->descriptor, bytes, sizeof bytes);
  if (length < 0)
    fail_to_read(task, errno);
  else if (length == 0)
    linnet_script_finish(task->session);
  else
    linnet_script_feed(task->session, bytes, (size_t)length);
  return length >= 0;
}

static const char *limit_reached(linnet_status status) {
  return status == LINNET_OUT_OF_MEMORY ? "memory"
         : status == LINNET_OUT_OF_TIME ? "timeout"
         : status == LINNET_CANCELLED   ? "interrupted"
                                        : NULL;
}

// False if the script cannot go on.
static bool handle_error(Task *task, Input *input) {
  const linnet_diagnostic *error = linnet_error(task->session);
  const char *limit = limit_reached(error->status);
  const bool goes_on = !task->is_smtlib || input->is_dialogue;
  if (task->is_smtlib && !task->options->json && (goes_on || !limit))
    report_smtlib_error(task, error);
  if (!limit)
    fail(task, error);
  else if (!task->is_smtlib || !goes_on)
    publish_unknown(task, limit, "while reading the input", error->line ? error->line : 1);
  else
    input->untold_limit = limit;
  return goes_on && (limit || error->status == LINNET_BAD_INPUT);
}

static void end_script(Task *task, const Input *input) {
  if (input->untold_limit)
    publish_unknown(task, input->untold_limit, "while reading the input", 1);
  if (tally_answers(&task->tally) || task->tally.bad_files || input->replied)
    return;
  if (task->is_smtlib)
    warn(task, &(linnet_diagnostic){.message = "no query: the script has no (check-sat)"});
  else
    fail_with(task, "no query: the file has no checkentail, checksat, inferframe or lemma");
}

static void run_script(Task *task, Input *input) {
  for (bool goes_on = true; goes_on;) {
    const linnet_event event = linnet_script_next(task->session);
    task->is_smtlib = linnet_script_format(task->session) == LINNET_FORMAT_SMTLIB;
    if (event == LINNET_EVENT_ANSWER) {
      answer_query(task);
      input->untold_limit = NULL;
    }
    const linnet_diagnostic *warning;
    for (size_t i = 0; (warning = linnet_warning_at(task->session, i)); i++)
      warn(task, warning);
    switch (event) {
    case LINNET_EVENT_END:
      end_script(task, input);
      return;
    case LINNET_EVENT_NEED_INPUT:
      goes_on = read_more(task, input);
      if (!interrupt_happened())
        break;
      if (!task->is_smtlib || !input->is_dialogue)
        publish_unknown(task, "interrupted", "while reading the input", 1);
      return;
    case LINNET_EVENT_ANSWER: {
      // A Ctrl-C that came too late for this query falls on the next, which then says so.
      const char *reason = linnet_last_answer(task->session)->reason;
      goes_on = !reason || strcmp(reason, "interrupted") != 0;
      break;
    }
    case LINNET_EVENT_REPLY:
      input->replied = true;
      if (!task->options->json) {
        fprintf(task->streams.out, "%s\n", linnet_script_reply(task->session));
        fflush(task->streams.out);
      }
      break;
    default:
      goes_on = linnet_error(task->session)->status != LINNET_CANCELLED;
      goes_on &= handle_error(task, input);
    }
  }
}

static void run_session(Task *task, Input *input, linnet_format format) {
  const Options *options = task->options;
  task->session = linnet_open();
  if (!task->session) {
    publish_unknown(task, "memory", "while starting", 1);
    return;
  }
  linnet_set_timeout(task->session, options->timeout);
  linnet_set_effort(task->session, options->effort);
  linnet_set_memory_limit(task->session, options->memory_megabytes << 20);
  linnet_set_synthesis(task->session, options->synthesis);
  linnet_script_begin(task->session, format, options->final ? LINNET_SCRIPT_FINAL : 0);
  interrupt_watch(task->worker, task->session);
  run_script(task, input);
  interrupt_watch(task->worker, NULL);
  linnet_close(task->session);
  task->session = NULL;
}

void task_run(Task *task) {
  const char *path = task->options->files[task->index];
  const bool is_stdin = strcmp(path, "-") == 0;
  const linnet_format format = linnet_format_of_path(path);
  task->name = path;
  task->is_smtlib = format == LINNET_FORMAT_SMTLIB;
  task->tally.files = 1;
  if (task->streams.artifacts[ARTIFACT_HTML])
    html_file(task);

  Input input = {.descriptor = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC)};
  struct stat status;
  if (input.descriptor < 0 || fstat(input.descriptor, &status) != 0) {
    fail_to_read(task, errno);
  } else {
    input.may_block = !S_ISREG(status.st_mode);
    input.is_dialogue = (is_stdin || input.may_block) && !task->options->final;
    run_session(task, &input, format);
  }
  if (!is_stdin && input.descriptor >= 0)
    close(input.descriptor);
}
