// The command line.
#ifndef LINNET_CLI_OPTIONS_H
#define LINNET_CLI_OPTIONS_H

#include <linnet.h>
#include <stdio.h>

// What the command can write beside its answers, each to a file of the user's choice.
typedef enum Artifact { ARTIFACT_PROOF, ARTIFACT_DOT, ARTIFACT_HTML, ARTIFACT_COUNT } Artifact;

typedef struct Options {
  double timeout;
  size_t effort, memory_megabytes; // 0 for no limit
  size_t jobs;
  linnet_synthesis synthesis;
  bool json, final, show_proof, stats, help, version;
  const char *artifacts[ARTIFACT_COUNT]; // paths, or NULL
  char *const *files;
  size_t file_count;
  bool colour_out, colour_err; // from the environment
} Options;

// False after a message on standard error.
bool options_parse(Options *options, int argc, char **argv);
void options_print_help(FILE *out);

#endif
