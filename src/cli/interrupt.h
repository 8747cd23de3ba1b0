// Ctrl-C cancels the sessions that are running. Another, a second or more later, ends the process.
#ifndef LINNET_CLI_INTERRUPT_H
#define LINNET_CLI_INTERRUPT_H

#include <linnet.h>

enum { MAX_WORKERS = 1024 };

void interrupt_install(void);
bool interrupt_happened(void);

// Names the worker's session, or NULL for none. Once this returns, the earlier one may be closed.
void interrupt_watch(size_t worker, linnet_session *session);

#endif
