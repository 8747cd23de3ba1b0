#include "options.h"

#include "interrupt.h"
#include "problem_file.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum Kind { KIND_FLAG, KIND_SECONDS, KIND_COUNT, KIND_MODE, KIND_PATH } Kind;

typedef struct Option {
  const char *name, *argument;
  Kind kind;
  size_t offset;
  const char *initial; // the default, as the user would write it
  size_t most;         // of a count
  const char *help;
} Option;

#define AT(field) offsetof(Options, field)
static const Option table[] = {
    {"timeout", "SECONDS", KIND_SECONDS, AT(timeout), "60", 0, "time limit for each query"},
    {"effort", "TICKS", KIND_COUNT, AT(effort), NULL, SIZE_MAX >> 2,
     "work limit for each query, the same on every machine"},
    {"memory", "MB", KIND_COUNT, AT(memory_megabytes), NULL, SIZE_MAX >> 20,
     "memory limit for each file"},
    {"synthesis", "MODE", KIND_MODE, AT(synthesis), "auto", 0, "auto, farkas or none"},
    {"final", NULL, KIND_FLAG, AT(final), NULL, 0, "answer only the last check-sat of SMT-LIB"},
    {"jobs", "N", KIND_COUNT, AT(jobs), "1", MAX_WORKERS, "prove N files at a time"},
    {"json", NULL, KIND_FLAG, AT(json), NULL, 0, "print one JSON object a line for each query"},
    {"show-proof", NULL, KIND_FLAG, AT(show_proof), NULL, 0, "print proof trees"},
    {"stats", NULL, KIND_FLAG, AT(stats), NULL, 0, "print lemma counts and where the time went"},
    {"proof", "FILE", KIND_PATH, AT(artifacts[ARTIFACT_PROOF]), NULL, 0,
     "write certificates for linnet-check"},
    {"dot", "FILE", KIND_PATH, AT(artifacts[ARTIFACT_DOT]), NULL, 0,
     "write counter-models as Graphviz graphs"},
    {"html", "FILE", KIND_PATH, AT(artifacts[ARTIFACT_HTML]), NULL, 0,
     "write a page with proofs and counter-models"},
    {"help", NULL, KIND_FLAG, AT(help), NULL, 0, "print this help"},
    {"version", NULL, KIND_FLAG, AT(version), NULL, 0, "print the version"},
};
enum { OPTION_COUNT = sizeof table / sizeof *table, FIRST_CODE = 256 };

static const char *const modes[] = {[LINNET_SYNTHESIS_AUTO] = "auto",
                                    [LINNET_SYNTHESIS_FARKAS] = "farkas",
                                    [LINNET_SYNTHESIS_NONE] = "none"};

__attribute__((format(printf, 1, 2))) static bool refuse(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  fputs("linnet: error: ", stderr);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputs("\nTry 'linnet --help'.\n", stderr);
  return false;
}

static bool set_seconds(const Option *option, const char *text, double *seconds) {
  char *end;
  *seconds = strtod(text, &end);
  if (!*end && *seconds > 0 && *seconds <= 1e15)
    return true;
  return refuse("--%s needs a number of seconds above 0, not '%s'", option->name, text);
}

static bool set_count(const Option *option, const char *text, size_t *count) {
  char *end;
  const long long value = strtoll(text, &end, 10);
  *count = (size_t)value;
  if (!*end && value > 0 && *count <= option->most)
    return true;
  return refuse("--%s needs a whole number from 1 to %zu, not '%s'", option->name, option->most,
                text);
}

static bool set_mode(const Option *option, const char *text, linnet_synthesis *mode) {
  for (size_t i = 0; i < sizeof modes / sizeof *modes; i++)
    if (strcmp(text, modes[i]) == 0) {
      *mode = (linnet_synthesis)i;
      return true;
    }
  return refuse("--%s must be %s, not '%s'", option->name, option->help, text);
}

static bool set(Options *options, const Option *option, const char *text) {
  void *field = (char *)options + option->offset;
  switch (option->kind) {
  case KIND_SECONDS:
    return set_seconds(option, text, field);
  case KIND_COUNT:
    return set_count(option, text, field);
  case KIND_MODE:
    return set_mode(option, text, field);
  case KIND_PATH:
    *(const char **)field = text;
    return *text || refuse("--%s needs a file name", option->name);
  default:
    return *(bool *)field = true;
  }
}

static bool refuse_option(int code, const char *word) {
  if (optopt >= FIRST_CODE) {
    const Option *option = &table[optopt - FIRST_CODE];
    return code == ':'
               ? refuse("--%s needs a value: --%s %s", option->name, option->name, option->argument)
               : refuse("--%s takes no value", option->name);
  }
  return optopt ? refuse("unknown option '-%c'", optopt) : refuse("unknown option '%s'", word);
}

static bool is_same_file(const char *a, const char *b) {
  struct stat first, second;
  if (stat(a, &first) != 0 || stat(b, &second) != 0)
    return strcmp(a, b) == 0;
  return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool check_files(const Options *options) {
  if (options->file_count == 0)
    return refuse("no input file; '-' is standard input");
  if (options->artifacts[ARTIFACT_PROOF] && options->file_count > 1)
    return refuse("--proof takes one input file, as linnet-check does");
  for (size_t i = 0; i < ARTIFACT_COUNT; i++) {
    const char *path = options->artifacts[i];
    for (size_t j = 0; path && j < options->file_count; j++)
      if (strcmp(path, "-") != 0 && is_same_file(path, options->files[j]))
        return refuse("'%s' is an input, and would be overwritten", path);
    if (path && strcmp(path, "-") != 0 && is_problem_file(path))
      return refuse("'%s' holds a problem, and would be overwritten; name the output first", path);
    for (size_t j = 0; path && j < i; j++)
      if (options->artifacts[j] && is_same_file(path, options->artifacts[j]))
        return refuse("two options would write '%s'", path);
    if (path && options->json && strcmp(path, "-") == 0)
      return refuse("with --json, nothing else may go to standard output");
  }
  return true;
}

static bool wants_colour(int descriptor) {
  const char *no_color = getenv("NO_COLOR"), *term = getenv("TERM");
  return !(no_color && *no_color) && !(term && strcmp(term, "dumb") == 0) && isatty(descriptor);
}

bool options_parse(Options *options, int argc, char **argv) {
  *options = (Options){0};
  struct option long_options[OPTION_COUNT + 1] = {0};
  for (int i = 0; i < OPTION_COUNT; i++) {
    const int argument = table[i].argument ? required_argument : no_argument;
    long_options[i] = (struct option){table[i].name, argument, NULL, FIRST_CODE + i};
    if (table[i].initial)
      set(options, &table[i], table[i].initial);
  }
  for (int code; (code = getopt_long(argc, argv, ":h", long_options, NULL)) != -1;) {
    if (code == 'h')
      options->help = true;
    else if (code < FIRST_CODE)
      return refuse_option(code, argv[optind - 1]);
    else if (!set(options, &table[code - FIRST_CODE], optarg))
      return false;
  }
  options->files = argv + optind;
  options->file_count = (size_t)(argc - optind);
  options->colour_out = !options->json && wants_colour(STDOUT_FILENO);
  options->colour_err = wants_colour(STDERR_FILENO);
  return options->help || options->version || check_files(options);
}

void options_print_help(FILE *out) {
  fputs("Usage: linnet [OPTIONS] FILE...\n"
        "Proves or refutes separation-logic entailments, in Songbird (.sb) or SMT-LIB (.smt2)\n"
        "syntax. The FILE '-' is standard input.\n\nOptions:\n",
        out);
  for (const Option *option = table; option < table + OPTION_COUNT; option++) {
    const int width =
        fprintf(out, "  --%s %s", option->name, option->argument ? option->argument : "");
    fprintf(out, "%*s%s", 22 - width, "", option->help);
    if (option->initial)
      fprintf(out, " (default %s)", option->initial);
    fputc('\n', out);
  }
  fputs("\nExit status:\n"
        "  0  all valid; for SMT-LIB, the script ran\n"
        "  1  some invalid\n"
        "  2  some unknown, and none invalid\n"
        "  3  bad input or usage, or a failed write\n"
        "  4  internal error\n",
        out);
}
