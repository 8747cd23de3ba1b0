// A stream that writes to memory.
#ifndef LINNET_CLI_BUFFER_H
#define LINNET_CLI_BUFFER_H

#include <stdbool.h>
#include <stdio.h>

// All zeros is a buffer that was never opened, and holds nothing. It must not move while open.
typedef struct Buffer {
  FILE *stream;
  char *bytes;
  size_t length;
  bool lost; // memory ran short
} Buffer;

// The stream, or NULL with `lost` set.
FILE *buffer_open(Buffer *buffer);
// Closes the stream, and keeps the bytes.
void buffer_close(Buffer *buffer);
// Closes, appends the bytes to `out` and frees them. False if some were lost.
bool buffer_drain(Buffer *buffer, FILE *out);

// Closes, and replaces the file with the bytes, whole or not at all. A device or a pipe is written
// as it is, and "-" is standard output. False after a message on standard error.
bool buffer_save(Buffer *buffer, const char *path);

#endif
