#include "synthesis/guess/canonical.h"

#include "analysis/values/domain.h"

static void collect(Arena *arena, const Heap *heap, VarVec *vars) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    atom_collect_vars(arena, &heap->atoms[i], vars);
  pure_collect_vars(arena, heap->pure, vars);
}

static const char *letters_of(Sort sort) {
  return domain_of(sort) ? domain_of(sort)->letters : "abcdefghpqrst";
}

// How many of the first `count` variables are named from the same letters as this sort.
static uint32_t count_namesakes(const VarVec *vars, uint32_t count, Sort sort) {
  uint32_t found = 0;
  for (uint32_t i = 0; i < count; i++)
    found += domain_of(var_sort(vars->at[i])) == domain_of(sort);
  return found;
}

static const char *nth_name(Arena *arena, Sort sort, uint32_t n) {
  const char *letters = letters_of(sort);
  const uint32_t count = (uint32_t)strlen(letters);
  uint32_t lap = 0;
  for (; n >= count; n -= count)
    lap++;
  if (lap == 0)
    return arena_string(arena, &letters[n], 1);
  Text name = {.arena = arena};
  text_format(&name, "%c%u", letters[n], lap);
  return text_string(&name);
}

Entailment canonical_entailment(Arena *arena, const Heap *left, const Heap *right) {
  VarVec vars = {0}, bound = {0};
  collect(arena, left, &vars);
  collect(arena, right, &vars);
  uint32_t limit = 0;
  for (uint32_t i = 0; i < vars.len; i++)
    limit = var_index(vars.at[i]) >= limit ? var_index(vars.at[i]) + 1 : limit;
  Term *images = ARENA_ARRAY(arena, Term, limit);
  Variable *variables = ARENA_ARRAY(arena, Variable, vars.len + 1);
  for (uint32_t i = 0; i < vars.len; i++) {
    const Sort sort = var_sort(vars.at[i]);
    images[var_index(vars.at[i])] = term_var(var_make(i + 1, sort));
    variables[i + 1] =
        (Variable){nth_name(arena, sort, count_namesakes(&vars, i, sort)), NULL, sort};
    if (heap_binds(right, vars.at[i]))
      VEC_PUSH(arena, bound, vars.at[i]);
  }
  Heap antecedent = *left, consequent = *right;
  antecedent.bound_count = 0;
  consequent.bound = bound.at;
  consequent.bound_count = bound.len;
  const Subst subst = {.images = images, .count = limit};
  consequent = heap_substitute(arena, &consequent, &subst);
  return (Entailment){heap_substitute(arena, &antecedent, &subst), 1,
                      arena_copy(arena, &consequent, sizeof consequent),
                      (Scope){vars.len + 1, variables}};
}
