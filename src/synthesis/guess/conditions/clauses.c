#include "synthesis/guess/conditions/clauses.h"

#include "synthesis/guess/limits.h"

// Literals that are false of these values.
static void deny_integers(Arena *arena, const VarVec *vars, const Num *values, PureVec *literals) {
  for (uint32_t i = 0; i < vars->len; i++) {
    const Term var = term_var(vars->at[i]), value = term_num(arena, values[i]);
    VEC_PUSH(arena, *literals, pure_gt(arena, var, value));
    VEC_PUSH(arena, *literals, pure_gt(arena, value, var));
  }
  for (uint32_t i = 0; i < vars->len; i++)
    for (uint32_t j = 0; j < i; j++) {
      const Term a = term_var(vars->at[i]), b = term_var(vars->at[j]);
      const int order = num_compare(values[i], values[j]);
      VEC_PUSH(arena, *literals,
               order == 0  ? pure_ne(arena, a, b)
               : order < 0 ? pure_ge(arena, a, b)
                           : pure_ge(arena, b, a));
    }
}

static void deny_aliases(const Evidence *evidence, const Sample *sample, PureVec *literals) {
  const Entailment *template = &evidence->template->entailment;
  for (uint32_t i = 1; i < template->scope.count; i++) {
    const Var var = scope_var(&template->scope, i);
    if (var_sort(var) != SORT_LOC || heap_binds(template->right, var))
      continue;
    const Term alias = sample->merged.images[i];
    VEC_PUSH(evidence->arena, *literals,
             term_is_none(alias) ? pure_eq(evidence->arena, term_var(var), term_var(VAR_NIL))
                                 : pure_ne(evidence->arena, term_var(var), alias));
  }
}

// The clause that rules out just one point where the right side fails, or NULL.
static const Pure *deny_failure(Evidence *evidence, const ConditionVec *conditions,
                                Observation *failure) {
  Arena *arena = evidence->arena;
  VarVec vars = {0};
  for (uint32_t i = 0; i < evidence->left_integers; i++)
    VEC_PUSH(arena, vars, evidence->integers.at[i]);
  Num *values = ARENA_ARRAY(arena, Num, vars.len);
  if (vars.len > MOST_CLAUSE_INTEGERS ||
      !evidence_failing_point(evidence, failure, conditions, &vars, values))
    return NULL;
  PureVec literals = {0};
  deny_integers(arena, &vars, values, &literals);
  deny_aliases(evidence, failure->sample, &literals);
  return pure_any(arena, literals.at, literals.len);
}

// Drops what it can of the literals from `first` to `end`, in halves.
static void shorten(Evidence *evidence, const ConditionVec *conditions, const Pure **literals,
                    uint32_t count, uint32_t first, uint32_t end) {
  const Pure **fewer = arena_copy(evidence->arena, literals, count * sizeof *literals);
  for (uint32_t i = first; i < end; i++)
    fewer[i] = pure_bool(false);
  if (evidence_confirms(evidence, conditions, pure_any(evidence->arena, fewer, count))) {
    memcpy(literals, fewer, count * sizeof *literals);
  } else if (end - first > 1) {
    shorten(evidence, conditions, literals, count, (first + end) / 2, end);
    shorten(evidence, conditions, literals, count, first, (first + end) / 2);
  }
}

bool add_clauses(Evidence *evidence, ConditionVec *conditions) {
  for (uint32_t count = 0; count <= MOST_CLAUSES; count++) {
    evidence->last_failure = 0; // the smallest failure has the least in it that is accidental
    if (evidence_suffices(evidence, conditions))
      return count > 0;
    const Pure *clause =
        deny_failure(evidence, conditions, &evidence->observations.at[evidence->last_failure]);
    if (!clause || clause->kind != PURE_OR || !evidence_confirms(evidence, conditions, clause))
      return false;
    const Pure **literals =
        arena_copy(evidence->arena, clause->parts, clause->count * sizeof *literals);
    shorten(evidence, conditions, literals, clause->count, 0, clause->count);
    VEC_PUSH(evidence->arena, *conditions,
             (Condition){.formula = pure_any(evidence->arena, literals, clause->count)});
  }
  return false;
}
