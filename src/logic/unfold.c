#include "logic/unfold.h"

Subst unfold_substitution(Arena *arena, const Predicate *predicate, const Heap *body,
                          const Atom *call, uint32_t *var_count) {
  Term *images = ARENA_ARRAY(arena, Term, predicate->scope.count);
  for (uint32_t i = 0; i < call->arity; i++)
    images[i + 1] = call->args[i];
  for (uint32_t i = 0; i < body->bound_count; i++)
    images[var_index(body->bound[i])] =
        term_var(var_make((*var_count)++, var_sort(body->bound[i])));
  return (Subst){.images = images, .count = predicate->scope.count};
}
