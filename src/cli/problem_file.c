#include "problem_file.h"

#include <linnet.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { BLOCK_BYTES = 16384, PATIENCE_IN_SECONDS = 2 };

static bool is_blank_or_an_output(FILE *file) {
  static const char *const first_words[] = {"linnet-certificates", "digraph", "<!DOCTYPE"};
  char word[32];
  if (fscanf(file, "%31s", word) != 1)
    return true;
  for (size_t i = 0; i < sizeof first_words / sizeof *first_words; i++)
    if (strcmp(word, first_words[i]) == 0)
      return true;
  return false;
}

// Whether the reader gets to a query, or to the end, without finding a fault.
static bool reads_as_problem(FILE *file) {
  linnet_session *session = linnet_open();
  linnet_set_effort(session, 1);
  linnet_set_timeout(session, PATIENCE_IN_SECONDS);
  linnet_script_begin(session, LINNET_FORMAT_DETECT, 0);
  linnet_event event;
  while ((event = linnet_script_next(session)) == LINNET_EVENT_NEED_INPUT) {
    char bytes[BLOCK_BYTES];
    const size_t length = fread(bytes, 1, sizeof bytes, file);
    if (length > 0)
      linnet_script_feed(session, bytes, length);
    else
      linnet_script_finish(session);
  }
  const bool faulty =
      event == LINNET_EVENT_ERROR && linnet_error(session)->status == LINNET_BAD_INPUT;
  linnet_close(session);
  return !faulty;
}

// A problem with a fault in it is work to be kept too.
static bool holds_query_word(FILE *file) {
  static const char *const words[] = {"checkentail", "checksat", "inferframe", "(check-sat)"};
  for (char word[32]; fscanf(file, "%31s", word) == 1;)
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
      if (strcmp(word, words[i]) == 0)
        return true;
  return false;
}

static bool from_start(FILE *file, bool (*test)(FILE *)) {
  return fseek(file, 0, SEEK_SET) == 0 && test(file);
}

bool is_problem_file(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return false;
  const bool named_so = linnet_format_of_path(path) != LINNET_FORMAT_DETECT;
  FILE *file = fopen(path, "rb");
  if (!file)
    return named_so;
  const bool is_problem =
      !is_blank_or_an_output(file) &&
      (named_so || from_start(file, holds_query_word) || from_start(file, reads_as_problem));
  fclose(file);
  return is_problem;
}
