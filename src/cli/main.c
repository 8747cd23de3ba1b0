// The `linnet` command.
#include "batch.h"
#include "buffer.h"
#include "escape.h"
#include "html.h"
#include "interrupt.h"

#include <signal.h>

static void summarize(const Options *options, Tally *tally) {
  if (options->file_count == 1)
    return;
  fprintf(stderr, "%zu files: ", options->file_count);
  tally_print(stderr, tally);
  if (tally->files < options->file_count) {
    fprintf(stderr, "; interrupted with %zu not begun", options->file_count - tally->files);
    tally_raise(tally, EXIT_UNKNOWN);
  }
  fputc('\n', stderr);
}

static void note_empty_artifacts(const Options *options, const Tally *tally) {
  if (options->artifacts[ARTIFACT_PROOF] && !tally->verdicts[LINNET_VALID])
    fputs("linnet: note: no query is valid, so the --proof file has no certificate\n", stderr);
  if (options->artifacts[ARTIFACT_DOT] && !tally->verdicts[LINNET_INVALID])
    fputs("linnet: note: no query has a counter-model, so the --dot file is empty\n", stderr);
}

// The count in the first line lets linnet-check notice a file that was cut between certificates.
static bool save_certificates(Buffer *certificates, size_t count, const char *path) {
  Buffer file = {0};
  if (buffer_open(&file))
    fprintf(file.stream, "linnet-certificates %zu\n", count);
  file.lost |= !buffer_drain(certificates, file.stream);
  return buffer_save(&file, path);
}

static void save_artifacts(const Options *options, Buffer *artifacts, Tally *tally) {
  note_empty_artifacts(options, tally);
  for (size_t i = 0; i < ARTIFACT_COUNT; i++) {
    if (!options->artifacts[i])
      continue;
    // A write past the limit on file size is then an error like any other.
    signal(SIGXFSZ, SIG_IGN);
    const char *path = options->artifacts[i];
    if (!(i == ARTIFACT_PROOF
              ? save_certificates(&artifacts[i], tally->verdicts[LINNET_VALID], path)
              : buffer_save(&artifacts[i], path)))
      tally_raise(tally, EXIT_BAD_INPUT);
  }
}

// A run that read nothing must not take the place of the outputs of one that did.
static void drop_artifacts(const Options *options, Buffer *artifacts) {
  for (size_t i = 0; i < ARTIFACT_COUNT; i++) {
    if (!options->artifacts[i])
      continue;
    buffer_drain(&artifacts[i], NULL);
    put_plain(stderr, options->artifacts[i]);
    fputs(": note: not written, as no input could be read\n", stderr);
  }
}

static ExitStatus prove(const Options *options) {
  Streams streams = {.out = stdout, .err = stderr};
  Buffer artifacts[ARTIFACT_COUNT] = {0};
  for (size_t i = 0; i < ARTIFACT_COUNT; i++)
    if (options->artifacts[i])
      streams.artifacts[i] = buffer_open(&artifacts[i]);

  interrupt_install();
  if (streams.artifacts[ARTIFACT_HTML])
    html_begin(streams.artifacts[ARTIFACT_HTML]);
  Tally tally = batch_run(options, &streams);
  if (streams.artifacts[ARTIFACT_HTML])
    html_end(streams.artifacts[ARTIFACT_HTML], &tally);
  summarize(options, &tally);

  if (tally_answers(&tally) > 0 || tally.bad_files < tally.files)
    save_artifacts(options, artifacts, &tally);
  else
    drop_artifacts(options, artifacts);
  return tally.status;
}

int main(int argc, char **argv) {
  // Whole lines, so that the messages of several processes do not mix.
  setvbuf(stderr, NULL, _IOLBF, 0);
  Options options;
  if (!options_parse(&options, argc, argv))
    return EXIT_BAD_INPUT;
  ExitStatus status = EXIT_VALID;
  if (options.help)
    options_print_help(stdout);
  else if (options.version)
    printf("linnet %s\n", linnet_version());
  else
    status = prove(&options);
  if (fflush(stdout) != 0 || ferror(stdout)) {
    fputs("linnet: error: cannot write to standard output\n", stderr);
    status = EXIT_BAD_INPUT;
  }
  interrupt_pass_on();
  return (int)status;
}
