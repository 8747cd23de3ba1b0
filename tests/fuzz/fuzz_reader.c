// The libFuzzer target of the reader of FUZZED_FORMAT. Beyond memory safety, it demands that all
// that is read is well-formed, and that it does not matter how the input is cut into pieces.
#include "support/transcript.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct Trial {
  Arena arena;
  Reading reading;
} Trial;

static void read_twice(void *context) {
  Trial *trial = context;
  const char *whole = transcript_alone(&trial->arena, trial->reading);
  trial->reading.piece = 1 + trial->reading.length % 5;
  const char *pieces = transcript_alone(&trial->arena, trial->reading);
  if (strcmp(whole, pieces) != 0 && !strstr(whole, "halted") && !strstr(pieces, "halted"))
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Budget budget = {.memory_limit = 8 << 20};
  // Some runs meet a failed allocation.
  budget.allocations_until_failure = size % 16 == 15 ? 1 + data[size - 1] % 32 : 0;
  Trial trial = {{.budget = &budget},
                 {(const char *)data, size, .format = FUZZED_FORMAT, .only_final = size % 8 == 0}};
  budget_guard(&budget, read_twice, &trial);
  arena_clear(&trial.arena);
  arena_drop_spares(&budget);
  if (budget.memory_used)
    abort();
  return 0;
}
