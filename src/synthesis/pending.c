// Declines every request, so that the prover links until the paper's method is in place.
#include "synthesis/farkas.h"

Farkas *farkas_new(Arena *arena) {
  return arena_alloc(arena, 1);
}

bool farkas_supply(void *context, Search *search, const LemmaRequest *request) {
  (void)context, (void)search, (void)request;
  return false;
}

uint32_t farkas_template_count(const Farkas *farkas) {
  (void)farkas;
  return 0;
}

const char *farkas_template(const Farkas *farkas, uint32_t index) {
  (void)farkas, (void)index;
  return NULL;
}
