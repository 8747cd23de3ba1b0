// The libFuzzer target of the certificate reader and the kernel behind it; its seeds are the
// certificates in tests/check/version1 and version2. Beyond memory safety, it demands that no
// accepted theorem has a small counter-model, and that an accepted certificate can be written and
// read again.
#include "certificate/write/write.h"
#include "check/replay.h"
#include "finder/finder.h"

#include <stdlib.h>

enum { FINDER_EFFORT = 5000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct Trial {
  Arena arena;
  const char *text;
  size_t length;
  bool rereading;
} Trial;

static void seek_counter_models(Arena *arena, const Certificate *certificate, Oracle *oracle) {
  Finder *finder = finder_new(arena, &certificate->definitions, oracle);
  for (uint32_t i = 0; i < certificate->theorems.len; i++) {
    const Entailment *statement = theorem_statement(certificate->theorems.at[i].theorem);
    const Query query = {1, statement->right_count, &statement->left, statement->right,
                         statement->scope};
    if (finder_refute(finder, arena, &(FinderTask){.query = &query, .effort = FINDER_EFFORT}))
      abort();
  }
}

static void write_and_reread(Trial *trial, const Certificate *certificate, Oracle *oracle) {
  Arena *arena = &trial->arena;
  TheoremVec parts = {0};
  for (uint32_t i = 0; i < certificate->conclusions.len; i++)
    VEC_PUSH(arena, parts, certificate->theorems.at[certificate->conclusions.at[i]].theorem);
  const char *text =
      certificate_write(arena, &certificate->definitions, &certificate->claim, &parts);
  Complaint complaint;
  Scanner scanner;
  trial->rereading = true;
  scan_begin(&scanner, arena->budget, &complaint, text, strlen(text));
  certificate_read(arena, &scanner, oracle);
  trial->rereading = false;
}

static void check_each(void *context) {
  Trial *trial = context;
  Arena *arena = &trial->arena;
  Oracle *oracle = oracle_new(arena, ORACLE_NEVER);
  Complaint complaint;
  Scanner scanner;
  uint32_t count = 0;
  scan_begin(&scanner, arena->budget, &complaint, trial->text, trial->length);
  certificate_read_count(&scanner, &count);
  while (scanner.next.length > 0) {
    const Certificate *certificate = certificate_read(arena, &scanner, oracle);
    certificate_replay(arena, &scanner, certificate);
    seek_counter_models(arena, certificate, oracle);
    write_and_reread(trial, certificate, oracle);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Budget budget = {.memory_limit = 32 << 20, .deadline = budget_now() + 2};
  // Some runs meet a failed allocation.
  budget.allocations_until_failure = size % 16 == 15 ? 1 + data[size / 2] % 32 : 0;
  Trial trial = {{.budget = &budget}, size ? (const char *)data : "", size, false};
  const Halt halt = budget_guard(&budget, check_each, &trial);
  arena_clear(&trial.arena);
  arena_drop_spares(&budget);
  if (budget.memory_used || halt == HALT_INTERNAL || (halt == HALT_BAD_INPUT && trial.rereading))
    abort();
  return 0;
}
