#include "buffer.h"

#include "escape.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *buffer_open(Buffer *buffer) {
  buffer->stream = open_memstream(&buffer->bytes, &buffer->length);
  buffer->lost = !buffer->stream;
  return buffer->stream;
}

void buffer_close(Buffer *buffer) {
  if (!buffer->stream)
    return;
  buffer->lost |= ferror(buffer->stream) != 0;
  buffer->lost |= fclose(buffer->stream) != 0 || !buffer->bytes;
  buffer->stream = NULL;
}

bool buffer_drain(Buffer *buffer, FILE *out) {
  buffer_close(buffer);
  const bool whole = !buffer->lost;
  if (out && buffer->bytes)
    fwrite(buffer->bytes, 1, buffer->length, out);
  free(buffer->bytes);
  *buffer = (Buffer){0};
  return whole;
}

// These give 0 or an errno.
static int write_and_close(int descriptor, const Buffer *buffer) {
  if (descriptor < 0)
    return errno;
  int error = 0;
  for (size_t done = 0; done < buffer->length && !error;) {
    const ssize_t written = write(descriptor, buffer->bytes + done, buffer->length - done);
    if (written < 0)
      error = errno;
    else
      done += (size_t)written;
  }
  return close(descriptor) != 0 && !error ? errno : error;
}

static int replace(const Buffer *buffer, const char *path, mode_t mode) {
  // The new file goes beside the target of a symbolic link, so that the link stays.
  char target[PATH_MAX], temporary[PATH_MAX];
  if (realpath(path, target))
    path = target;
  const char *slash = strrchr(path, '/');
  const int folder = slash ? (int)(slash + 1 - path) : 0;
  if (snprintf(temporary, sizeof temporary, "%.*s.linnet-XXXXXX", folder, path) >= PATH_MAX)
    return ENAMETOOLONG;
  const int descriptor = mkstemp(temporary);
  if (descriptor < 0)
    return errno;
  (void)fchmod(descriptor, mode);
  int error = write_and_close(descriptor, buffer);
  if (!error && rename(temporary, path) != 0)
    error = errno;
  if (error)
    unlink(temporary);
  return error;
}

static bool is_standard_output(const struct stat *file) {
  struct stat out;
  return fstat(STDOUT_FILENO, &out) == 0 && out.st_dev == file->st_dev &&
         out.st_ino == file->st_ino;
}

static int store(const Buffer *buffer, const char *path) {
  if (buffer->lost)
    return ENOMEM;
  struct stat status;
  const bool exists = stat(path, &status) == 0;
  if (strcmp(path, "-") == 0 || (exists && is_standard_output(&status))) {
    fflush(stdout);
    return write_and_close(dup(STDOUT_FILENO), buffer);
  }
  if (exists && !S_ISREG(status.st_mode))
    return write_and_close(open(path, O_WRONLY | O_CLOEXEC), buffer);
  if (exists && access(path, W_OK) != 0)
    return errno;
  const mode_t mask = umask(0);
  umask(mask);
  return replace(buffer, path, exists ? status.st_mode & 0777 : 0666 & ~mask);
}

bool buffer_save(Buffer *buffer, const char *path) {
  buffer_close(buffer);
  const int error = store(buffer, path);
  buffer_drain(buffer, NULL);
  if (error) {
    put_plain(stderr, path);
    fprintf(stderr, ": error: cannot write the file: %s\n", strerror(error));
  }
  return !error;
}
