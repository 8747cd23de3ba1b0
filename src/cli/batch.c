#include "batch.h"

#include "buffer.h"
#include "interrupt.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

// As much as the main thread usually has; the prover's limits on nesting count on it.
enum { STACK_BYTES = 8 << 20 };

// What a file has written, held until the files before it are through.
typedef struct Slot {
  Buffer out, err, artifacts[ARTIFACT_COUNT];
  Tally tally;
  bool done;
} Slot;

typedef struct Pool {
  const Options *options;
  const Streams *streams;
  bool shows_progress;
  pthread_mutex_t lock; // of all that follows, and of the streams
  Slot *slots;
  size_t workers, begun, printed;
  Tally tally;
} Pool;

static void run_into_slot(const Pool *pool, size_t index, size_t worker) {
  Slot *slot = &pool->slots[index];
  Task task = {.options = pool->options, .index = index, .worker = worker};
  task.streams.out = buffer_open(&slot->out);
  task.streams.err = buffer_open(&slot->err);
  for (size_t i = 0; i < ARTIFACT_COUNT; i++)
    if (pool->streams->artifacts[i])
      task.streams.artifacts[i] = buffer_open(&slot->artifacts[i]);
  if (task.streams.out && task.streams.err)
    task_run(&task);
  slot->tally = task.tally;
  buffer_close(&slot->out);
  buffer_close(&slot->err);
  for (size_t i = 0; i < ARTIFACT_COUNT; i++)
    buffer_close(&slot->artifacts[i]);
}

static void print_slot(Pool *pool, Slot *slot) {
  const Streams *streams = pool->streams;
  bool whole = buffer_drain(&slot->out, streams->out);
  fflush(streams->out);
  whole &= buffer_drain(&slot->err, streams->err);
  for (size_t i = 0; i < ARTIFACT_COUNT; i++)
    whole &= buffer_drain(&slot->artifacts[i], streams->artifacts[i]);
  if (!whole) {
    fputs("linnet: error: output was lost for lack of memory\n", streams->err);
    tally_raise(&pool->tally, EXIT_INTERNAL);
  }
}

static void erase_progress(const Pool *pool) {
  if (pool->shows_progress) {
    fputs("\r\033[K", pool->streams->err);
    fflush(pool->streams->err);
  }
}

static void show_progress(const Pool *pool) {
  if (pool->shows_progress) {
    fprintf(pool->streams->err, "%zu/%zu files: ", pool->tally.files, pool->options->file_count);
    tally_print(pool->streams->err, &pool->tally);
    fflush(pool->streams->err);
  }
}

static void *work(void *context) {
  Pool *pool = context;
  const size_t count = pool->options->file_count;
  pthread_mutex_lock(&pool->lock);
  const size_t worker = pool->workers++;
  while (pool->begun < count && !interrupt_happened()) {
    const size_t index = pool->begun++;
    pthread_mutex_unlock(&pool->lock);
    run_into_slot(pool, index, worker);
    pthread_mutex_lock(&pool->lock);
    pool->slots[index].done = true;
    tally_add(&pool->tally, &pool->slots[index].tally);
    erase_progress(pool);
    while (pool->printed < count && pool->slots[pool->printed].done)
      print_slot(pool, &pool->slots[pool->printed++]);
    show_progress(pool);
  }
  pthread_mutex_unlock(&pool->lock);
  return NULL;
}

// The calling thread is a worker too, so the work gets done even if no thread can be started.
static void run_pool(Pool *pool) {
  const Options *options = pool->options;
  const size_t jobs = options->jobs < options->file_count ? options->jobs : options->file_count;
  pthread_t threads[MAX_WORKERS];
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  show_progress(pool);
  size_t started = 0;
  while (started + 1 < jobs && pthread_create(&threads[started], &attributes, work, pool) == 0)
    started++;
  work(pool);
  while (started)
    pthread_join(threads[--started], NULL);
  pthread_attr_destroy(&attributes);
  erase_progress(pool);
}

Tally batch_run(const Options *options, const Streams *streams) {
  Pool pool = {.options = options, .streams = streams, .lock = PTHREAD_MUTEX_INITIALIZER};
  if (options->file_count > 1) {
    pool.shows_progress = isatty(STDERR_FILENO);
    if (options->jobs > 1 || pool.shows_progress)
      pool.slots = calloc(options->file_count, sizeof *pool.slots);
  }
  if (pool.slots) {
    run_pool(&pool);
    free(pool.slots);
    return pool.tally;
  }
  for (size_t i = 0; i < options->file_count && (i == 0 || !interrupt_happened()); i++) {
    Task task = {.options = options, .index = i, .streams = *streams};
    task_run(&task);
    tally_add(&pool.tally, &task.tally);
  }
  return pool.tally;
}
