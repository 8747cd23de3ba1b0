#include "pure/z3/library.h"

#include <dlfcn.h>
#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LOAD_FLAGS = RTLD_LAZY | RTLD_LOCAL, OLDEST_MINOR = 8, NEWEST_MINOR = 40 };

void *z3_find_library(const char *stem) {
  char usual[PATH_MAX], other[PATH_MAX];
  (void)snprintf(usual, sizeof usual, "%s.so.4", stem);
  (void)snprintf(other, sizeof other, "%s.so", stem);
  void *library = dlopen(usual, LOAD_FLAGS);
  if (!library)
    library = dlopen(other, LOAD_FLAGS);
  for (int minor = NEWEST_MINOR; !library && minor >= OLDEST_MINOR; minor--) {
    (void)snprintf(other, sizeof other, "%s.so.4.%d", stem, minor);
    library = dlopen(other, LOAD_FLAGS);
  }
  return library ? library : dlopen(usual, LOAD_FLAGS); // so that the error is about this name
}

static void *open_library(void) {
  const char *chosen = getenv("LINNET_Z3_LIBRARY");
  return chosen && *chosen ? dlopen(chosen, LOAD_FLAGS) : z3_find_library("libz3");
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
