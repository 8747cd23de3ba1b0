// linnet-check: options, files and messages.
#include "check/check.h"

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_SECONDS = 600, DEFAULT_MEGABYTES = 4096, MOST_FILE_BYTES = 1 << 30 };

typedef struct Options {
  bool quiet;
  double seconds, megabytes;
  const char *problem, *proof;
} Options;

typedef struct File {
  char *bytes;
  size_t length;
} File;

static void print_help(void) {
  (void)printf(
      "Usage: linnet-check [OPTIONS] PROBLEM PROOF\n"
      "Checks the certificates that `linnet --proof PROOF PROBLEM` wrote. It replays them through\n"
      "the kernel, with no search, and Z3 decides the pure side conditions.\n"
      "One of the two files may be - for standard input.\n"
      "\n"
      "  --quiet            print nothing when the proof is accepted\n"
      "  --timeout SECONDS  limit for the whole check (default %d)\n"
      "  --memory MB        limit on memory (default %d)\n"
      "  --help             print this help\n"
      "  --version          print the version\n"
      "\n"
      "Exit status:\n"
      "  0  PROOF proves every query of PROBLEM that it claims, and claims at least one\n"
      "  1  PROOF is rejected\n"
      "  2  not checked: Z3 is missing or failed, or a limit was reached\n"
      "  3  bad usage, a failed read or write, or an error in PROBLEM\n"
      "  4  internal error\n",
      DEFAULT_SECONDS, DEFAULT_MEGABYTES);
}

static int bad_usage(const char *what, const char *word) {
  (void)fprintf(stderr, "linnet-check: error: %s%s\nTry 'linnet-check --help'.\n", what, word);
  return CHECK_BAD_INPUT;
}

static bool read_limit(const char *text, double *limit) {
  char *end = NULL;
  *limit = strtod(text, &end);
  return !*end && *limit > 0 && *limit <= 1e9;
}

// Returns an exit status, or -1 to go on.
static int read_options(int argc, char **argv, Options *options) {
  static const struct option known[] = {
      {"quiet", no_argument, NULL, 'q'},        {"timeout", required_argument, NULL, 't'},
      {"memory", required_argument, NULL, 'm'}, {"help", no_argument, NULL, 'h'},
      {"version", no_argument, NULL, 'v'},      {0}};
  for (int option; (option = getopt_long(argc, argv, ":qh", known, NULL)) != -1;) {
    switch (option) {
    case 'q':
      options->quiet = true;
      break;
    case 't':
    case 'm':
      if (!read_limit(optarg, option == 't' ? &options->seconds : &options->megabytes))
        return bad_usage("a limit must be a positive number, not ", optarg);
      break;
    case 'h':
      print_help();
      return EXIT_SUCCESS;
    case 'v':
      (void)puts("linnet-check " LINNET_VERSION);
      return EXIT_SUCCESS;
    case ':':
      return bad_usage("a value must follow ", argv[optind - 1]);
    default:
      return bad_usage("unknown option ",
                       optopt ? (char[]){'-', (char)optopt, 0} : argv[optind - 1]);
    }
  }
  if (argc - optind != 2)
    return bad_usage("expected two files, PROBLEM and PROOF", "");
  options->problem = argv[optind];
  options->proof = argv[optind + 1];
  if (strcmp(options->problem, "-") == 0 && strcmp(options->proof, "-") == 0)
    return bad_usage("only one of the files can be standard input", "");
  return -1;
}

// Returns NULL, or why it failed. The caller frees the bytes either way.
static const char *read_stream(FILE *stream, File *file) {
  for (size_t capacity = (size_t)1 << 16; capacity <= MOST_FILE_BYTES; capacity *= 2) {
    char *grown = realloc(file->bytes, capacity);
    if (!grown)
      return "out of memory";
    file->bytes = grown;
    file->length += fread(grown + file->length, 1, capacity - file->length, stream);
    if (ferror(stream))
      return strerror(errno);
    if (feof(stream))
      return NULL;
  }
  return "the file has 1 GB or more";
}

static bool read_file(const char *path, File *file) {
  const bool is_standard = strcmp(path, "-") == 0;
  FILE *stream = is_standard ? stdin : fopen(path, "rb");
  const char *why = stream ? read_stream(stream, file) : strerror(errno);
  if (stream && !is_standard)
    (void)fclose(stream);
  if (why)
    (void)fprintf(stderr, "linnet-check: error: cannot read %s: %s\n", path, why);
  return !why;
}

static void print_accepted(const Options *options, const CheckReport *report) {
  for (uint32_t i = 0; i < report->confirmed.len; i++) {
    const Confirmed *query = &report->confirmed.at[i];
    (void)printf("%s:%u: proved%s%s\n", options->problem, query->line, query->frame ? " as " : "",
                 query->frame ? query->frame : "");
  }
  (void)printf("accepted: %u of %u %s proved\n", report->confirmed.len, report->query_count,
               report->query_count == 1 ? "query" : "queries");
}

static void print_report(const Options *options, const CheckReport *report) {
  const Complaint *complaint = &report->complaint;
  const Diagnostic *error = &report->error;
  if (report->status == CHECK_ACCEPTED) {
    if (!options->quiet)
      print_accepted(options, report);
  } else if (report->status == CHECK_BAD_INPUT) {
    (void)fprintf(stderr, "%s:%u:%u: error: %s\n", options->problem, error->position.line,
                  error->position.column, error->message);
    if (error->excerpt)
      (void)fprintf(stderr, "  %s\n  %*s^\n", error->excerpt, (int)error->caret, "");
  } else if (report->status != CHECK_REJECTED) {
    (void)fprintf(stderr, "linnet-check: not checked: %s\n", complaint->message);
  } else if (complaint->line) {
    (void)fprintf(stderr, "%s:%u: rejected: %s\n", options->proof, complaint->line,
                  complaint->message);
  } else {
    (void)fprintf(stderr, "%s: rejected: %s\n", options->proof, complaint->message);
  }
}

typedef struct Run {
  Arena *arena;
  Oracle *oracle;
} Run;

static void open_oracle(void *context) {
  Run *run = context;
  run->oracle = oracle_new(run->arena, ORACLE_ALONE);
}

static CheckStatus check_files(const Options *options, const File *problem, const File *proof) {
  Budget budget = {.deadline = budget_now() + options->seconds};
  Arena arena = {.budget = &budget};
  Run run = {&arena, NULL};
  CheckReport report = {.status = CHECK_UNDECIDED, .complaint = {.message = "out of memory"}};
  if (budget_guard(&budget, open_oracle, &run) == HALT_NONE) {
    budget.memory_limit = (size_t)(options->megabytes * (1 << 20)) + 1;
    const CheckInput input = {format_of_path(options->problem), problem->bytes, proof->bytes,
                              problem->length, proof->length};
    report = check_certificates(&arena, run.oracle, &input);
    oracle_close(run.oracle);
  }
  print_report(options, &report);
  arena_clear(&arena);
  arena_drop_spares(&budget);
  return report.status;
}

static int run_command(int argc, char **argv) {
  Options options = {.seconds = DEFAULT_SECONDS, .megabytes = DEFAULT_MEGABYTES};
  int status = read_options(argc, argv, &options);
  if (status >= 0)
    return status;
  File problem = {0}, proof = {0};
  status = CHECK_BAD_INPUT;
  if (read_file(options.problem, &problem) && read_file(options.proof, &proof))
    status = (int)check_files(&options, &problem, &proof);
  free(problem.bytes);
  free(proof.bytes);
  return status;
}

int main(int argc, char **argv) {
  const int status = run_command(argc, argv);
  if (fflush(stdout) == 0 && !ferror(stdout))
    return status;
  (void)fputs("linnet-check: error: cannot write to standard output\n", stderr);
  return CHECK_BAD_INPUT;
}
