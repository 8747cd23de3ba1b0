// The report as one self-contained page, written a piece at a time to the task's HTML stream.
#ifndef LINNET_CLI_HTML_H
#define LINNET_CLI_HTML_H

#include "task.h"

void html_begin(FILE *out);
void html_file(const Task *task);
void html_answer(const Task *task, const linnet_answer *answer);
void html_diagnostic(const Task *task, const linnet_diagnostic *diagnostic);
void html_end(FILE *out, const Tally *tally);

// The model of the session's last answer as inline SVG: cells are boxes, and pointers arrows.
void html_draw_model(FILE *out, linnet_session *session);

#endif
