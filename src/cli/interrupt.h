// Ctrl-C cancels the sessions that are running. Another, a second or more later, ends the process.
#ifndef LINNET_CLI_INTERRUPT_H
#define LINNET_CLI_INTERRUPT_H

#include <linnet.h>

enum { MAX_WORKERS = 1024 };

void interrupt_install(void);
bool interrupt_happened(void);
// After Ctrl-C, ends the process by that signal: only so does a shell know to stop its loop too.
void interrupt_pass_on(void);

// Names the worker's session, or NULL for none. Once this returns, the earlier one may be closed.
void interrupt_watch(size_t worker, linnet_session *session);

#endif
