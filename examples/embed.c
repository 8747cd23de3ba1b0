// The least that a client needs: proves the queries of a file, and prints what came of the last.
//
//   cc embed.c $(pkg-config --cflags --libs linnet) -o embed && ./embed e1.sb
#include <linnet.h>
#include <stdio.h>

static int show_answer(linnet_session *session) {
  const linnet_answer *answer = linnet_last_answer(session);
  if (!answer)
    return 3;
  puts(answer->word);
  if (answer->verdict == LINNET_INVALID)
    fputs(linnet_model_text(session, LINNET_MODEL_PLAIN), stdout);
  if (answer->verdict != LINNET_VALID)
    return 1;
  const linnet_theorem *lemma;
  for (size_t i = 0; (lemma = linnet_lemma_at(session, i)); i++)
    printf("lemma %s: %s;\n", lemma->name, lemma->statement);
  return 0;
}

int main(int argc, char **argv) {
  static char text[1 << 16];
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  const bool is_read = file && fread(text, 1, sizeof text, file) < sizeof text && !ferror(file);
  if (file)
    fclose(file);
  if (!is_read) {
    fputs("usage: embed FILE, where the file is readable and under 64 KB\n", stderr);
    return 3;
  }

  linnet_session *session = linnet_open();
  linnet_set_timeout(session, 10);
  const int status = linnet_run(session, text) == LINNET_OK ? show_answer(session) : 3;
  const linnet_diagnostic *error = linnet_error(session);
  if (status == 3)
    fprintf(stderr, "%s:%u:%u: error: %s\n", argv[1], error->line, error->column, error->message);
  linnet_close(session);
  return status;
}
