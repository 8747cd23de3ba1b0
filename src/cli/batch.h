// All the input files, on one thread or several.
#ifndef LINNET_CLI_BATCH_H
#define LINNET_CLI_BATCH_H

#include "task.h"

// Whatever the number of jobs, each stream receives the same text, in the order of the files.
// After Ctrl-C no further file is begun.
Tally batch_run(const Options *options, const Streams *streams);

#endif
