// Times easy queries in one warm session of the library, and watches its memory.
//
// Prints a line for each kind of query: its name, the median microseconds over batches, and the
// peak resident kilobytes after the first batch and after all of them.
#include <linnet.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { BATCHES = 100, BATCH = 1000 };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static long peak_kilobytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return usage.ru_maxrss;
}

// Every query has constants of its own, so that none can be answered from a memory of the last.
static linnet_status ask_valid(linnet_session *s, int n) {
  char text[128];
  snprintf(text, sizeof text, "checkentail x->node{u} * ls(u,y,%d) |- ls(x,y,%d);", n, n + 1);
  return linnet_run(s, text);
}

static linnet_status ask_invalid(linnet_session *s, int n) {
  char text[128];
  snprintf(text, sizeof text, "checkentail x->node{u} * ls(u,y,n) |- ls(x,y,n+%d);", n + 2);
  return linnet_run(s, text);
}

static linnet_status ask_frame(linnet_session *s, int n) {
  char text[128];
  snprintf(text, sizeof text, "inferframe x->node{u} * ls(u,y,%d) |- (exists v. x->node{v});", n);
  const linnet_status status = linnet_run(s, text);
  return linnet_frame(s) ? status : LINNET_MISUSE;
}

static linnet_status ask_frame_in_list(linnet_session *s, int n) {
  char text[128];
  snprintf(text, sizeof text, "inferframe ls(x,y,n) & n>%d |- (exists v. x->node{v});", n);
  const linnet_status status = linnet_run(s, text);
  return linnet_frame(s) ? status : LINNET_MISUSE;
}

static linnet_status ask_built(linnet_session *s, int n) {
  const linnet_expr x = linnet_var(s, "x"), u = linnet_var(s, "u"), y = linnet_var(s, "y");
  const linnet_expr left =
      linnet_binary(s, linnet_points_to(s, x, "node", 1, &u), LINNET_STAR,
                    linnet_call(s, "ls", 3, (linnet_expr[]){u, y, linnet_int(s, n)}));
  const linnet_status status = linnet_check_entailment(
      s, left, linnet_call(s, "ls", 3, (linnet_expr[]){x, y, linnet_int(s, n + 1)}));
  linnet_release_from(s, x);
  return status;
}

static int by_value(const void *a, const void *b) {
  const double x = *(const double *)a, y = *(const double *)b;
  return (x > y) - (x < y);
}

static bool time_queries(linnet_session *s, const char *name,
                         linnet_status (*ask)(linnet_session *, int), linnet_verdict expected) {
  double seconds[BATCHES];
  long early = 0;
  for (int batch = 0; batch < BATCHES; batch++) {
    const double start = now();
    for (int i = 0; i < BATCH; i++)
      if (ask(s, batch * BATCH + i) != LINNET_OK || linnet_last_answer(s)->verdict != expected) {
        fprintf(stderr, "warm: a query of the kind '%s' was not answered as expected\n", name);
        return false;
      }
    seconds[batch] = now() - start;
    early = early ? early : peak_kilobytes();
  }
  qsort(seconds, BATCHES, sizeof *seconds, by_value);
  printf("%s\t%.1f\t%ld\t%ld\n", name, seconds[BATCHES / 2] / BATCH * 1e6, early, peak_kilobytes());
  return true;
}

int main(void) {
  linnet_session *s = linnet_open();
  const bool fine =
      linnet_run(s, "data node { node next; };"
                    "pred ls(x,y,n) := x=y & n=0 \\/ (exists u. x->node{u} * ls(u,y,n-1));") ==
          LINNET_OK &&
      time_queries(s, "valid, as text", ask_valid, LINNET_VALID) &&
      time_queries(s, "valid, by builder calls", ask_built, LINNET_VALID) &&
      time_queries(s, "invalid, as text", ask_invalid, LINNET_INVALID) &&
      time_queries(s, "the frame of one cell", ask_frame, LINNET_VALID) &&
      time_queries(s, "the frame of a list's first cell", ask_frame_in_list, LINNET_VALID);
  linnet_close(s);
  return fine ? 0 : 4;
}
