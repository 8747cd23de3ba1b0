#include "html.h"

#include "escape.h"
#include "report.h"

// Browsers flatten elements that are nested some hundreds deep.
enum { MAX_NESTED_BRANCHES = 60 };

static const char style[] =
    ":root{color-scheme:light dark;--ink:#1d2329;--paper:#f6f7f8;--card:#fff;--faint:#5d6873;"
    "--line:#d3d9de;--head:#e6edf5;--link:#1559b7;--valid:#17733a;--invalid:#b3261e;"
    "--unknown:#8a5a00}\n"
    "@media(prefers-color-scheme:dark){:root{--ink:#e3e7ea;--paper:#14181b;--card:#1d2226;"
    "--faint:#9aa6b1;--line:#3a434b;--head:#29343f;--link:#84b6fc;--valid:#63cf8a;"
    "--invalid:#ff8f87;--unknown:#e9b949}}\n"
    "body{font:15px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);"
    "max-width:70rem;margin:0 auto;padding:1rem 1.25rem 3rem;display:flex;flex-direction:column}\n"
    "h1{order:-2;font-size:1.5rem;margin:.5rem 0 0}#summary{order:-1;margin:0;color:var(--faint)}\n"
    "h2{font-size:1.1rem;margin:1.5rem 0 .25rem;overflow-wrap:anywhere}\n"
    "h3{font-size:1rem;margin:0}h3 small{font-weight:400;color:var(--faint);margin-left:.5em}\n"
    "h4{font-size:.8rem;margin:1rem 0 .25rem;color:var(--faint);text-transform:uppercase;"
    "letter-spacing:.05em}\n"
    "section,.diagnostic{background:var(--card);border:1px solid var(--line);"
    "border-left:4px solid var(--tone);border-radius:6px;padding:.75rem 1rem;margin:.4rem 0}\n"
    ".valid{--tone:var(--valid)}.invalid,.error{--tone:var(--invalid)}"
    ".unknown,.warning{--tone:var(--unknown)}.verdict{color:var(--tone);font-weight:700}\n"
    "code,pre{font:13px/1.5 ui-monospace,monospace;white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "pre,p,ul{margin:.4rem 0}ul{padding-left:1.2rem}a{color:var(--link)}\n"
    "summary{cursor:pointer}.theorem{margin:.25rem 0}.theorem>summary{font-weight:600}\n"
    ".proof{margin:.25rem 0 .5rem .3rem}.proof:target{background:var(--head)}\n"
    ".proof,.branch{border-left:1px solid var(--line);padding-left:.8rem}\n"
    ".step,.branch{margin-top:.3rem}.rule{display:block;color:var(--faint);font-size:13px;"
    "padding-left:1.2rem}.rule b{color:var(--ink);font-weight:600}\n"
    ".picture{overflow:auto}svg{display:block;font:12px ui-monospace,monospace}\n"
    "svg text{fill:var(--ink)}svg rect{fill:var(--card);stroke:var(--faint)}"
    "svg .head{fill:var(--head)}svg .variable{fill:var(--link);font-weight:700}\n"
    "svg .arrow{fill:none;stroke:var(--link);stroke-width:1.3}svg .tip{fill:var(--link)}\n";

void html_begin(FILE *out) {
  fprintf(out,
          "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
          "<title>Linnet report</title>\n<link rel=\"icon\" href=\"data:,\">\n"
          "<style>\n%s</style>\n</head>\n<body>\n<h1>Linnet report</h1>\n",
          style);
}

// Not every browser opens a closed <details> when a link leads into it.
void html_end(FILE *out, const Tally *tally) {
  fputs("<p id=\"summary\">", out);
  tally_print(out, tally);
  fputs("</p>\n<script>\nfunction reveal() {\n"
        "  const proof = document.getElementById(location.hash.slice(1));\n"
        "  if (proof) { proof.parentNode.open = true; proof.parentNode.scrollIntoView(); }\n}\n"
        "addEventListener('hashchange', reveal);\nreveal();\n</script>\n</body>\n</html>\n",
        out);
}

static void put_element(FILE *out, const char *open, const char *text, const char *close) {
  fputs(open, out);
  put_html(out, text);
  fputs(close, out);
}

void html_file(const Task *task) {
  put_element(task->streams.artifacts[ARTIFACT_HTML], "<h2>", task->name, "</h2>\n");
}

void html_diagnostic(const Task *task, const linnet_diagnostic *diagnostic) {
  FILE *out = task->streams.artifacts[ARTIFACT_HTML];
  const char *severity = diagnostic->status == LINNET_OK ? "warning" : "error";
  fprintf(out, "<div class=\"diagnostic %s\"><span class=\"verdict\">%s</span>", severity,
          severity);
  if (diagnostic->line)
    fprintf(out, " at line %u", diagnostic->line);
  put_element(out, ": ", diagnostic->message, "");
  if (diagnostic->excerpt) {
    put_element(out, "<pre>", diagnostic->excerpt, "\n");
    fprintf(out, "%*s^</pre>", (int)diagnostic->caret, "");
  }
  fputs("</div>\n", out);
}

// One query's part of the page.
typedef struct Section {
  FILE *out;
  linnet_session *session;
  char id[48];
} Section;

static void put_link(const Section *section, size_t index) {
  const linnet_theorem *theorem = linnet_theorem_at(section->session, index);
  if (!theorem)
    return;
  fprintf(section->out, "<a href=\"#%s-%zu\">", section->id, index);
  put_element(section->out, "", theorem->name, "</a>");
}

static void put_lemmas(const Section *section) {
  bool any = false;
  const linnet_theorem *theorem;
  for (size_t i = 0; (theorem = linnet_theorem_at(section->session, i)); i++) {
    if (theorem->role != LINNET_ROLE_SYNTHESIZED && theorem->role != LINNET_ROLE_USER)
      continue;
    fputs(any ? "<li>" : "<h4>Lemmas</h4>\n<ul class=\"lemmas\">\n<li>", section->out);
    any = true;
    put_link(section, i);
    put_element(section->out, ": <code>", theorem->statement, "</code></li>\n");
  }
  fputs(any ? "</ul>\n" : "", section->out);
}

static void put_step(const Section *section, const linnet_step *step) {
  put_element(section->out, "<code>", step->sequent, "</code>");
  put_element(section->out, "<span class=\"rule\">by <b>", step->rule, "</b> ");
  put_link(section, step->theorem);
  put_element(section->out, " <code>", step->detail, "</code></span>");
}

static void put_proof(const Section *section, size_t index) {
  FILE *out = section->out;
  if (!linnet_step_at(section->session, index, 0))
    put_element(out, "<p>Not shown: ", linnet_error(section->session)->message, "</p>");
  size_t open = 0;
  const linnet_step *step;
  for (size_t i = 0; (step = linnet_step_at(section->session, index, i)); i++) {
    if (step->opens_branch) {
      for (; open >= step->forks || open >= MAX_NESTED_BRANCHES; open--)
        fputs("</details>", out);
      open++;
    }
    fputs(step->opens_branch ? "<details class=\"branch\" open><summary>" : "<div class=\"step\">",
          out);
    put_step(section, step);
    fputs(step->opens_branch ? "</summary>\n" : "</div>\n", out);
  }
  for (; open; open--)
    fputs("</details>", out);
}

static void put_proofs(const Section *section) {
  fputs("<h4>Proofs</h4>\n", section->out);
  const linnet_theorem *theorem;
  for (size_t i = 0; (theorem = linnet_theorem_at(section->session, i)); i++) {
    put_element(section->out, "<details class=\"theorem\"><summary>", theorem->name, "</summary>");
    fprintf(section->out, "<div class=\"proof\" id=\"%s-%zu\">\n", section->id, i);
    put_proof(section, i);
    fputs("</div></details>\n", section->out);
  }
}

static void put_frame(const Section *section) {
  fputs("<h4>Frame</h4>\n<ul>\n", section->out);
  const linnet_frame_case *frame;
  for (size_t i = 0; (frame = linnet_frame_case_at(section->session, i)); i++) {
    put_element(section->out, "<li><code>", frame->frame, "</code>");
    const linnet_witness *witness;
    for (size_t j = 0; (witness = linnet_witness_at(section->session, i, j)); j++) {
      put_element(section->out, j ? ", <code>" : " with <code>", witness->variable, " = ");
      put_element(section->out, "", witness->term, "</code>");
    }
    fputs("</li>\n", section->out);
  }
  fputs("</ul>\n", section->out);
}

static void put_model(const Section *section, const linnet_answer *answer) {
  fprintf(section->out, "<h4>%s</h4>\n",
          answer->kind == LINNET_QUERY_SAT ? "Model" : "Counter-model");
  html_draw_model(section->out, section->session);
  const char *text = linnet_model_text(section->session, LINNET_MODEL_PLAIN);
  if (text)
    put_element(section->out, "<details><summary>As text</summary><pre>", text,
                "</pre></details>\n");
}

static void put_doubts(const Section *section, const linnet_answer *answer) {
  put_element(section->out, "<p>Reason: ", answer->reason, answer->detail ? "; " : "");
  put_element(section->out, "", answer->detail ? answer->detail : "", "</p>\n");
  if (answer->stuck)
    put_element(section->out, "<h4>Stuck at</h4>\n<pre>", answer->stuck, "</pre>\n");
  const char *lemma;
  bool refuted = false;
  for (size_t i = 0; (lemma = linnet_conjecture_at(section->session, i, &refuted)); i++)
    put_element(section->out,
                refuted ? "<h4>Refuted conjecture</h4>\n<pre>"
                        : "<h4>Unproved conjecture</h4>\n<pre>",
                lemma, "</pre>\n");
}

void html_answer(const Task *task, const linnet_answer *answer) {
  static const char *const tones[] = {
      [LINNET_UNKNOWN] = "unknown", [LINNET_VALID] = "valid", [LINNET_INVALID] = "invalid"};
  static const char *const kinds[] = {[LINNET_QUERY_ENTAILMENT] = "entailment",
                                      [LINNET_QUERY_SAT] = "satisfiability",
                                      [LINNET_QUERY_FRAME] = "frame",
                                      [LINNET_QUERY_LEMMA] = "lemma ",
                                      [LINNET_QUERY_ABDUCTION] = "abduction"};
  Section section = {task->streams.artifacts[ARTIFACT_HTML], session_of(task, answer), ""};
  FILE *out = section.out;
  snprintf(section.id, sizeof section.id, "q%zu-%zu", task->index, tally_answers(&task->tally));
  fprintf(out, "<section class=\"%s\">\n<h3><span class=\"verdict\">%s</span><small>line %u, %s",
          tones[answer->verdict], answer->word, answer->line, kinds[answer->kind]);
  put_element(out, "", answer->name ? answer->name : "", "</small></h3>\n");
  const char *query = linnet_query_text(section.session);
  if (query)
    put_element(out, "<pre class=\"query\">", query, "</pre>\n");
  switch (answer->verdict) {
  case LINNET_VALID:
    if (answer->kind == LINNET_QUERY_ABDUCTION)
      put_element(out, "<h4>Missing</h4>\n<p><code>", linnet_missing(section.session),
                  "</code></p>\n");
    if (has_frame(answer))
      put_frame(&section);
    put_lemmas(&section);
    put_proofs(&section);
    break;
  case LINNET_INVALID:
    put_model(&section, answer);
    break;
  case LINNET_UNKNOWN:
    put_doubts(&section, answer);
    break;
  }
  fputs("</section>\n", out);
}
