// An answer as one line of JSON.
#include "escape.h"
#include "report.h"

static void put_key(FILE *out, const char *key) {
  fprintf(out, ", \"%s\": ", key);
}

// Nothing for NULL.
static void put_member(FILE *out, const char *key, const char *text) {
  if (text) {
    put_key(out, key);
    put_json_string(out, text);
  }
}

static void put_strings(FILE *out, const char *key, linnet_session *session,
                        const char *(*string_at)(linnet_session *, size_t)) {
  put_key(out, key);
  fputc('[', out);
  const char *string;
  for (size_t i = 0; (string = string_at(session, i)); i++) {
    fputs(i ? ", " : "", out);
    put_json_string(out, string);
  }
  fputc(']', out);
}

static const char *lemma_statement_at(linnet_session *session, size_t index) {
  const linnet_theorem *lemma = linnet_lemma_at(session, index);
  return lemma ? lemma->statement : NULL;
}

static void put_frame(FILE *out, linnet_session *session) {
  put_member(out, "frame", linnet_frame(session));
  fputs(", \"cases\": [", out);
  const linnet_frame_case *frame;
  for (size_t i = 0; (frame = linnet_frame_case_at(session, i)); i++) {
    fprintf(out, "%s{\"disjunct\": %zu", i ? ", " : "", frame->disjunct);
    put_member(out, "frame", frame->frame);
    fputs(", \"witnesses\": {", out);
    const linnet_witness *witness;
    for (size_t j = 0; (witness = linnet_witness_at(session, i, j)); j++) {
      fputs(j ? ", " : "", out);
      put_json_string(out, witness->variable);
      fputs(": ", out);
      put_json_string(out, witness->term);
    }
    fputs("}}", out);
  }
  fputc(']', out);
}

static void put_proofs(FILE *out, linnet_session *session) {
  fputs(", \"proof\": [", out);
  const linnet_theorem *theorem;
  for (size_t i = 0; (theorem = linnet_theorem_at(session, i)); i++) {
    fputs(i ? ", {\"name\": " : "{\"name\": ", out);
    put_json_string(out, theorem->name);
    put_member(out, "statement", theorem->statement);
    fputs(", \"steps\": [", out);
    const linnet_step *step;
    for (size_t j = 0; (step = linnet_step_at(session, i, j)); j++) {
      const linnet_theorem *used = linnet_theorem_at(session, step->theorem);
      fprintf(out, "%s{\"depth\": %zu", j ? ", " : "", step->depth);
      put_member(out, "sequent", step->sequent);
      put_member(out, "rule", step->rule);
      put_member(out, "detail", *step->detail ? step->detail : NULL);
      put_member(out, "uses", used ? used->name : NULL);
      fputc('}', out);
    }
    fputs("]}", out);
  }
  fputc(']', out);
}

static void put_seconds(FILE *out, double seconds) {
  // Formatting a double would page in more of libc than a typical run uses in all.
  const unsigned long long micro = (unsigned long long)(seconds * 1e6 + 0.5);
  fprintf(out, "%llu.%06llu", micro / 1000000, micro % 1000000);
}

static void put_conjectures(FILE *out, linnet_session *session) {
  const char *lemma;
  bool refuted = false;
  size_t count = 0;
  for (; (lemma = linnet_conjecture_at(session, count, &refuted)); count++) {
    fprintf(out, "%s{\"status\": \"%s\"", count == 0 ? ", \"conjectures\": [" : ", ",
            refuted ? "refuted" : "unproved");
    put_member(out, "lemma", lemma);
    fputc('}', out);
  }
  if (count > 0)
    fputc(']', out);
}

static void put_statistics(FILE *out, linnet_session *session) {
  fputs(", \"stats\": {", out);
  const linnet_statistic *statistic;
  for (size_t i = 0; (statistic = linnet_statistic_at(session, i)); i++)
    fprintf(out, "%s\"%s\": %.*f", i ? ", " : "", statistic->name, statistic->is_time ? 6 : 0,
            statistic->value);
  fputc('}', out);
}

void report_json(const Task *task, const linnet_answer *answer) {
  static const char *const kinds[] = {[LINNET_QUERY_ENTAILMENT] = NULL,
                                      [LINNET_QUERY_SAT] = "checksat",
                                      [LINNET_QUERY_FRAME] = "inferframe",
                                      [LINNET_QUERY_LEMMA] = "lemma",
                                      [LINNET_QUERY_ABDUCTION] = "abduce"};
  FILE *out = task->streams.out;
  linnet_session *session = session_of(task, answer);
  fputs("{\"file\": ", out);
  put_json_string(out, task->name);
  fprintf(out, ", \"line\": %u", answer->line);
  put_member(out, "kind", task->is_smtlib ? NULL : kinds[answer->kind]);
  put_member(out, "name", answer->name);
  put_member(out, "verdict", answer->word);
  put_key(out, "seconds");
  put_seconds(out, answer->seconds);
  switch (answer->verdict) {
  case LINNET_VALID:
    put_strings(out, "lemmas", session, lemma_statement_at);
    fputs(answer->vacuous ? ", \"vacuous\": true" : "", out);
    if (answer->kind == LINNET_QUERY_ABDUCTION) {
      put_member(out, "missing", linnet_missing(session));
      put_strings(out, "fresh", session, linnet_fresh_at);
    }
    if (has_frame(answer))
      put_frame(out, session);
    if (task->options->show_proof)
      put_proofs(out, session);
    break;
  case LINNET_INVALID:
    put_key(out, "model");
    fputs(linnet_model_text(session, LINNET_MODEL_JSON), out);
    break;
  case LINNET_UNKNOWN:
    put_member(out, "reason", answer->reason);
    put_member(out, "detail", answer->detail);
    put_member(out, "stuck", answer->stuck);
    if (linnet_shape_at(session, 0))
      put_strings(out, "shapes", session, linnet_shape_at);
    put_conjectures(out, session);
    break;
  }
  if (task->options->stats)
    put_statistics(out, session);
  fputs("}\n", out);
}
