#include "pure/z3/library.h"

#include <dlfcn.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

static void *open_library(void) {
  const int flags = RTLD_LAZY | RTLD_LOCAL;
  const char *chosen = getenv("LINNET_Z3_LIBRARY");
  if (chosen && *chosen)
    return dlopen(chosen, flags);
  void *library = dlopen("libz3.so.4", flags);
  return library ? library : dlopen("libz3.so", flags);
}

const char *z3api_load(Z3Api *api) {
  // One string, in the order of the members: a table of pointers would be relocated at every start.
#define Z3_NAME(name) "Z3_" #name "\0"
  static const char names[] = Z3_FUNCTIONS(Z3_NAME);
#undef Z3_NAME
  void *library = open_library();
  if (!library)
    return dlerror();
  char *member = (char *)api;
  for (const char *name = names; *name; name += strlen(name) + 1) {
    void *function = dlsym(library, name);
    if (!function)
      return dlerror();
    memcpy(member, &function, sizeof function);
    member += sizeof function;
  }
  return NULL;
}
