#include "syntax/context.h"

#include <stdarg.h>
#include <stdio.h>

_Noreturn void refuse(Context *context, uint32_t offset, const char *format, ...) {
  Failure *failure = &context->failure;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(failure->message, sizeof failure->message, format, arguments);
  va_end(arguments);
  failure->offset = offset;
  failure->unsupported = false;
  budget_halt(context->budget, HALT_BAD_INPUT);
}

_Noreturn void refuse_construct(Context *context, uint32_t offset, const char *construct) {
  Failure *failure = &context->failure;
  (void)snprintf(failure->message, sizeof failure->message, "%s", construct);
  failure->offset = offset;
  failure->unsupported = true;
  budget_halt(context->budget, HALT_BAD_INPUT);
}

bool context_attempt(Context *context, void (*body)(void *), void *argument) {
  const Halt halt = budget_guard(context->budget, body, argument);
  if (halt != HALT_NONE && halt != HALT_BAD_INPUT)
    budget_halt(context->budget, halt);
  return halt == HALT_NONE;
}
