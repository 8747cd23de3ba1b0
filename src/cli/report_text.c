// Answers and diagnostics for people, and the replies that SMT-LIB prescribes.
#include "escape.h"
#include "report.h"

#include <string.h>

#define BOLD "1"
#define FAINT "2"
#define RED "1;31"
#define GREEN "1;32"
#define YELLOW "1;33"
#define CYAN "36"

enum { MAX_INDENT = 40 };

// Where details go, and what begins each of their lines.
typedef struct Page {
  FILE *out;
  bool colour;
  const char *margin;
  linnet_session *session;
} Page;

static void put_styled(FILE *out, bool colour, const char *style, const char *text) {
  if (colour)
    fprintf(out, "\033[%sm", style);
  put_plain(out, text);
  if (colour)
    fputs("\033[0m", out);
}

static void put_place(FILE *out, const Task *task, uint32_t line, uint32_t column) {
  put_plain(out, task->name);
  if (line)
    fprintf(out, ":%u", line);
  if (line && column)
    fprintf(out, ":%u", column);
  fputs(": ", out);
}

void report_diagnostic(const Task *task, const linnet_diagnostic *diagnostic) {
  FILE *err = task->streams.err;
  const bool colour = task->options->colour_err, is_warning = diagnostic->status == LINNET_OK;
  put_place(err, task, diagnostic->line, diagnostic->column);
  put_styled(err, colour, is_warning ? YELLOW : RED, is_warning ? "warning:" : "error:");
  fputc(' ', err);
  put_styled(err, colour, BOLD, diagnostic->message);
  fputc('\n', err);
  if (diagnostic->excerpt) {
    fprintf(err, "%s\n%*s", diagnostic->excerpt, (int)diagnostic->caret, "");
    put_styled(err, colour, GREEN, "^");
    fputc('\n', err);
  }
}

void report_notes(const Task *task, const linnet_answer *answer) {
  FILE *err = task->streams.err;
  const char *note;
  for (size_t i = 0; (note = linnet_note_at(session_of(task, answer), i)); i++) {
    put_place(err, task, answer->line, answer->column);
    put_styled(err, task->options->colour_err, CYAN, "note:");
    fputc(' ', err);
    put_plain(err, note);
    fputc('\n', err);
  }
}

void report_smtlib_error(const Task *task, const linnet_diagnostic *error) {
  FILE *out = task->streams.out;
  fputs("(error \"", out);
  if (error->line)
    fprintf(out, "line %u column %u: ", error->line, error->column);
  put_smtlib(out, error->message);
  fputs("\")\n", out);
  fflush(out);
}

static void put_item(const Page *page, const char *label, const char *text) {
  fputs(page->margin, page->out);
  put_styled(page->out, page->colour, FAINT, label);
  put_plain(page->out, text);
  fputc('\n', page->out);
}

static void put_frame(const Page *page) {
  put_item(page, "frame: ", linnet_frame(page->session));
  const bool several = linnet_frame_case_at(page->session, 1);
  for (size_t i = 0; linnet_frame_case_at(page->session, i); i++) {
    const linnet_witness *witness;
    for (size_t j = 0; (witness = linnet_witness_at(page->session, i, j)); j++) {
      fputs(page->margin, page->out);
      put_styled(page->out, page->colour, FAINT, "witness");
      if (several)
        fprintf(page->out, " in case %zu", i + 1);
      fprintf(page->out, ": %s = %s\n", witness->variable, witness->term);
    }
  }
}

static void put_lemmas(const Page *page) {
  const linnet_theorem *lemma;
  for (size_t i = 0; (lemma = linnet_lemma_at(page->session, i)); i++) {
    fprintf(page->out, "%slemma ", page->margin);
    put_styled(page->out, page->colour, CYAN, lemma->name);
    fprintf(page->out, ": %s;\n", lemma->statement);
  }
}

static void put_step(const Page *page, const linnet_step *step) {
  const int indent = 2 * (step->forks < MAX_INDENT ? (int)step->forks : MAX_INDENT);
  fprintf(page->out, "%s%*s%s", page->margin, indent, "", step->opens_branch ? "- " : "  ");
  put_plain(page->out, step->sequent);
  fprintf(page->out, "\n%s%*s    by ", page->margin, indent, "");
  put_styled(page->out, page->colour, CYAN, step->rule);
  const linnet_theorem *used = linnet_theorem_at(page->session, step->theorem);
  if (used)
    fprintf(page->out, " [%s]", used->name);
  fputs(*step->detail ? " " : "", page->out);
  put_plain(page->out, step->detail);
  fputc('\n', page->out);
}

static void put_proofs(const Page *page) {
  const linnet_theorem *theorem;
  for (size_t i = 0; (theorem = linnet_theorem_at(page->session, i)); i++) {
    fprintf(page->out, "%sproof of ", page->margin);
    put_styled(page->out, page->colour, BOLD, theorem->name);
    fputs(":\n", page->out);
    if (!linnet_step_at(page->session, i, 0))
      put_item(page, "  not shown: ", linnet_error(page->session)->message);
    const linnet_step *step;
    for (size_t j = 0; (step = linnet_step_at(page->session, i, j)); j++)
      put_step(page, step);
  }
}

static void put_doubts(const Page *page, const linnet_answer *answer) {
  if (answer->detail)
    put_item(page, "", answer->detail);
  if (answer->stuck)
    put_item(page, "stuck at: ", answer->stuck);
  const char *lemma;
  bool refuted = false;
  for (size_t i = 0; (lemma = linnet_conjecture_at(page->session, i, &refuted)); i++)
    put_item(page, refuted ? "refuted: " : "unproved: ", lemma);
}

static void put_statistics(const Page *page) {
  const linnet_statistic *statistic;
  for (size_t i = 0; (statistic = linnet_statistic_at(page->session, i)); i++)
    fprintf(page->out, "%s%-24s %.*f\n", page->margin, statistic->name, statistic->is_time ? 6 : 0,
            statistic->value);
}

static void put_verdict(const Page *page, const linnet_answer *answer) {
  static const char *const styles[] = {
      [LINNET_UNKNOWN] = YELLOW, [LINNET_VALID] = GREEN, [LINNET_INVALID] = RED};
  put_styled(page->out, page->colour, styles[answer->verdict], answer->word);
}

static void put_headline(const Page *page, const Task *task, const linnet_answer *answer) {
  put_place(page->out, task, answer->line, 0);
  if (answer->name)
    fprintf(page->out, "lemma %s: ", answer->name);
  put_verdict(page, answer);
  if (answer->reason)
    fprintf(page->out, " (%s)", answer->reason);
  fputc('\n', page->out);
}

// A client reads standard output, so that holds the bare verdict, and comments only on request.
static void report_smtlib(const Task *task, const linnet_answer *answer, Page out, Page err) {
  if (task->options->file_count > 1)
    put_place(out.out, task, answer->line, 0);
  put_verdict(&out, answer);
  fputc('\n', out.out);
  out.margin = "; ";
  if (answer->verdict == LINNET_VALID && task->options->show_proof) {
    put_lemmas(&out);
    put_proofs(&out);
  }
  fflush(out.out);
  // A warning tells of what is unsupported, with its place.
  if (answer->reason && strcmp(answer->reason, "unsupported") != 0) {
    put_headline(&err, task, answer);
    put_doubts(&err, answer);
  }
  if (task->options->stats)
    put_statistics(&err);
}

void report_text(const Task *task, const linnet_answer *answer) {
  const Options *options = task->options;
  const Page out = {task->streams.out, options->colour_out, "  ", session_of(task, answer)};
  if (task->is_smtlib) {
    report_smtlib(task, answer, out,
                  (Page){task->streams.err, options->colour_err, "  ", out.session});
    return;
  }
  put_headline(&out, task, answer);
  switch (answer->verdict) {
  case LINNET_VALID:
    if (answer->kind == LINNET_QUERY_ABDUCTION)
      put_item(&out, "missing: ", linnet_missing(out.session));
    if (has_frame(answer))
      put_frame(&out);
    put_lemmas(&out);
    if (options->show_proof)
      put_proofs(&out);
    break;
  case LINNET_INVALID:
    put_lines(out.out, out.margin, linnet_model_text(out.session, LINNET_MODEL_PLAIN));
    break;
  case LINNET_UNKNOWN:
    put_doubts(&out, answer);
    break;
  }
  if (options->stats)
    put_statistics(&out);
}
