// The domain of the integers.
#include "analysis/values/domain.h"
#include "pure/native/eliminate.h"

static Term solve(Arena *arena, const Pure *equation, Var unknown) {
  return num_is_unit(term_coefficient(equation->a, unknown))
             ? term_solve(arena, equation->a, unknown)
             : TERM_NONE;
}

// Abduction: the weakest bounds that give a needed bound, whatever the local integers are.
static void generalise(Arena *arena, const Particular *particular, const Pure *need,
                       PureVec *general) {
  if (need->kind != PURE_GE)
    return;
  const Pure *failure =
      pure_and(arena, without_collections(arena, particular->facts), pure_not(arena, need));
  VarVec vars = {0}, local = {0};
  pure_collect_vars(arena, failure, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) >= particular->first_local)
      VEC_PUSH(arena, local, vars.at[i]);
  failure = pure_project(arena, local.at, local.len, failure);
  for (uint32_t i = 0; i < pure_conjunct_count(failure); i++)
    if (pure_conjunct(failure, i)->kind == PURE_GE)
      add_candidate(arena, general, pure_not(arena, pure_conjunct(failure, i)));
}

static void relate(Arena *arena, Var var, Var other, PureVec *facts) {
  if (var_sort(other) == SORT_INT)
    add_candidate(arena, facts, pure_ne(arena, term_var(var), term_var(other)));
}

const Domain integer_domain = {"nmklijuvw", term_add, solve, generalise, relate};
