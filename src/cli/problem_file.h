// Tells a problem file from others, so that no output takes its place.
#ifndef LINNET_CLI_PROBLEM_FILE_H
#define LINNET_CLI_PROBLEM_FILE_H

#include <stdbool.h>

// Whether a regular file is there whose extension or content is that of a problem. A blank file is
// none, and nor is one that the command wrote, whatever its name.
bool is_problem_file(const char *path);

#endif
