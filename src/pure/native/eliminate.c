#include "pure/native/eliminate.h"

#include "pure/native/lone.h"
#include "pure/native/project.h"
#include "pure/native/tidy.h"
#include "pure/survey.h"

enum {
  EFFORT = 300000,   // in ticks, for the steps that can make a formula grow
  MAX_BRANCHES = 32, // that multiplying out disjunctions may give
  MAX_DEPTH = 200,
  MAX_TIDIED = 64, // longer conjunctions are tidied at the end, and not after each step
};

typedef struct Eliminator {
  Arena *arena;
  uint64_t tick_limit;
  uint32_t depth;
} Eliminator;

static Eliminator eliminator_for(Arena *arena) {
  return (Eliminator){arena, arena->budget->ticks + EFFORT, 0};
}

static bool may_grow(const Eliminator *eliminator) {
  return eliminator->arena->budget->ticks < eliminator->tick_limit && eliminator->depth < MAX_DEPTH;
}

static bool contains_any(Arena *arena, const Pure *pure, const VarVec *vars) {
  budget_tick(arena->budget, 1 + vars->len / 4);
  for (uint32_t i = 0; i < vars->len; i++)
    if (pure_contains(pure, vars->at[i]))
      return true;
  return false;
}

// Eliminates what the method can, but only one variable if it makes formulas grow. Drops from
// `vars` those that are gone, and returns whether there were any.
static bool sweep(Eliminator *eliminator, VarVec *vars, const Pure **pure, Method method) {
  Arena *arena = eliminator->arena;
  const uint32_t count = vars->len;
  const uint64_t start = arena->budget->ticks;
  bool wanted = true;
  vars->len = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Var var = vars->at[i];
    budget_tick(arena->budget, pure_conjunct_count(*pure) / 8);
    if (!pure_contains(*pure, var))
      continue;
    const Pure *projected = wanted ? project_variable(arena, var, *pure, method) : NULL;
    if (!projected) {
      vars->at[vars->len++] = var;
      continue;
    }
    *pure = method == METHOD_DEFINITION || pure_conjunct_count(projected) > MAX_TIDIED
                ? projected
                : pure_tidy(arena, projected);
    wanted = method < METHOD_BOUNDS;
  }
  if (method < METHOD_BOUNDS && eliminator->depth == 0)
    eliminator->tick_limit += arena->budget->ticks - start;
  return vars->len < count;
}

static const Pure *project(Eliminator *eliminator, VarVec vars, const Pure *pure, bool partly);

// exists vars. rest & (a | b) is (exists vars. rest & a) | (exists vars. rest & b).
static const Pure *distribute(Eliminator *eliminator, VarVec vars, const Pure *rest,
                              const Pure *cases) {
  Arena *arena = eliminator->arena;
  const Pure **parts = arena_alloc(arena, cases->count * sizeof *parts);
  for (uint32_t i = 0; i < cases->count; i++) {
    if (!may_grow(eliminator))
      return NULL;
    eliminator->depth++;
    parts[i] = project(eliminator, vars, pure_and(arena, rest, cases->parts[i]), false);
    eliminator->depth--;
    if (!parts[i] || parts[i]->kind == PURE_TRUE)
      return parts[i];
  }
  return pure_any(arena, parts, cases->count);
}

// Splits on the shortest disjunction among the conjuncts that contain the variables, unless
// multiplying them all out would give more than `most` branches.
static const Pure *split(Eliminator *eliminator, VarVec vars, const Pure *pure, uint64_t most) {
  Arena *arena = eliminator->arena;
  PureVec inner = {0}, outer = {0};
  const Pure *cases = NULL;
  uint64_t branches = 1;
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *conjunct = pure_conjunct(pure, i);
    if (!contains_any(arena, conjunct, &vars)) {
      VEC_PUSH(arena, outer, conjunct);
      continue;
    }
    if (conjunct->kind == PURE_OR) {
      branches *= conjunct->count;
      if (cases && branches > most)
        return NULL;
      if (!cases || conjunct->count < cases->count) {
        const Pure *longer = cases ? cases : pure_bool(true);
        cases = conjunct;
        conjunct = longer;
      }
    }
    VEC_PUSH(arena, inner, conjunct);
  }
  const Pure *result =
      cases ? distribute(eliminator, vars, pure_all(arena, inner.at, inner.len), cases) : NULL;
  return result ? pure_and(arena, pure_all(arena, outer.at, outer.len), result) : NULL;
}

// `exists vars. pure` without the variables. If that fails, the result is NULL or, with `partly`, a
// formula that is equivalent under the same quantifier.
static const Pure *project(Eliminator *eliminator, VarVec vars, const Pure *pure, bool partly) {
  Arena *arena = eliminator->arena;
  vars.at = arena_copy(arena, vars.at, vars.len * sizeof *vars.at);
  const Pure *lean = NULL; // the formula before the first step that could make it grow
  for (;;) {
    if (sweep(eliminator, &vars, &pure, METHOD_DEFINITION) && vars.len)
      continue;
    pure = pure_tidy(arena, pure);
    if (!vars.len)
      return pure;
    if (sweep(eliminator, &vars, &pure, METHOD_DEFINITION) ||
        sweep(eliminator, &vars, &pure, METHOD_EQUATION) ||
        sweep(eliminator, &vars, &pure, METHOD_FEW_BOUNDS))
      continue;
    const Pure *simpler = project_lone_variables(arena, &vars, pure);
    if (simpler) {
      pure = simpler;
      continue;
    }
    lean = lean ? lean : pure;
    if (!may_grow(eliminator))
      break;
    if (sweep(eliminator, &vars, &pure, METHOD_BOUNDS))
      continue;
    const Pure *result = split(eliminator, vars, pure, MAX_BRANCHES);
    if (!result && may_grow(eliminator) && sweep(eliminator, &vars, &pure, METHOD_TEST_POINTS))
      continue;
    if (!result)
      break;
    return pure_tidy(arena, result);
  }
  // What has grown and still needs its quantifier is only harder for Z3.
  return partly ? lean : NULL;
}

static const Pure *eliminate(Eliminator *eliminator, const Pure *pure) {
  Arena *arena = eliminator->arena;
  if (!pure_has_quantifier(pure))
    return pure;
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = eliminate(eliminator, pure->parts[i]);
    return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
  }
  if (!term_is_none(pure_bounded(pure)))
    return pure_rebound(arena, pure, pure_bounded(pure),
                        eliminate(eliminator, pure_bounded_body(arena, pure)));
  // The bound variables need no renaming: those of inner quantifiers are below them all, and those
  // of outer ones above, so no substitution captures.
  const VarVec vars = {arena_copy(arena, pure->bound, pure->count * sizeof(Var)), pure->count,
                       pure->count};
  const Pure *body = eliminate(eliminator, pure->body);
  body = pure->kind == PURE_EXISTS
             ? project(eliminator, vars, body, true)
             : pure_not(arena, project(eliminator, vars, pure_not(arena, body), true));
  if (!contains_any(arena, body, &vars))
    return body;
  Pure *kept = arena_copy(arena, pure, sizeof *pure);
  kept->body = body;
  return kept;
}

const Pure *pure_eliminate(Arena *arena, const Pure *pure) {
  Eliminator eliminator = eliminator_for(arena);
  return eliminate(&eliminator, pure);
}

const Pure *pure_project(Arena *arena, const Var *vars, uint32_t count, const Pure *pure) {
  Eliminator eliminator = eliminator_for(arena);
  VarVec wanted = {0};
  for (uint32_t i = 0; i < count; i++)
    if (var_index(vars[i]) != 0)
      VEC_PUSH(arena, wanted, vars[i]);
  const Pure *body = project(&eliminator, wanted, eliminate(&eliminator, pure), true);
  return contains_any(arena, body, &wanted) ? pure_exists(arena, vars, count, body) : body;
}

bool pure_has_quantifier(const Pure *pure) {
  return pure_ingredients(pure) & HAS_QUANTIFIERS;
}
