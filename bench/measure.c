// Times whole processes: measure RUNS OUTPUT COMMAND...
//
// Prints a line for each run: wall seconds, peak resident kilobytes, exit status. A run that
// takes a quarter of a second is the last. The command's standard output goes to the file OUTPUT.
// This is C because a child starts out with its parent's peak memory, and because an interpreter's
// overhead would hide differences of microseconds.
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ;

static const double slow_seconds = 0.25;

static const rlim_t most_bytes = (rlim_t)4 << 30; // so that no run can take the machine down

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

// 0 or an errno.
static int run(const char *output, char **command) {
  const int out = open(output, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
  const int err = open("/dev/null", O_WRONLY | O_CLOEXEC);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int error = posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
  if (!error)
    error = posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
  const double start = now();
  pid_t child;
  if (!error)
    error = posix_spawnp(&child, command[0], &actions, NULL, command, environ);
  int status;
  struct rusage usage;
  if (!error && wait4(child, &status, 0, &usage) == child)
    printf("%.7f %ld %d\n", now() - start, usage.ru_maxrss,
           WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
  posix_spawn_file_actions_destroy(&actions);
  close(out);
  close(err);
  return error;
}

int main(int argc, char **argv) {
  if (argc < 4) {
    fputs("usage: measure RUNS OUTPUT COMMAND...\n", stderr);
    return 2;
  }
  struct rlimit memory;
  if (getrlimit(RLIMIT_AS, &memory) == 0 && memory.rlim_cur > most_bytes)
    setrlimit(RLIMIT_AS, &(struct rlimit){most_bytes, memory.rlim_max});
  for (long runs = strtol(argv[1], NULL, 10); runs > 0; runs--) {
    const double start = now();
    const int error = run(argv[2], argv + 3);
    if (error) {
      fprintf(stderr, "measure: %s: %s\n", argv[3], strerror(error));
      return 1;
    }
    if (now() - start >= slow_seconds)
      break;
  }
  return 0;
}
