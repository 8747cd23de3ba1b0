#include "model/unknowns/splits.h"

#include "model/elements.h"
#include "model/limits.h"

// A collection that is to be spelt out, and what is known of its elements.
typedef struct Split {
  Var var;
  bool is_limited;     // it has at most `most` elements
  bool has_candidates; // and it takes them from `candidates`, each at most once
  uint32_t most;
  TermVec candidates;
} Split;

static bool is_open_collection(const Bindings *bindings, Var var) {
  return sort_is_collection(var_sort(var)) && var_index(var) != 0 &&
         var_index(var) >= bindings->rigid && var_index(var) < FIRST_BOUND_INDEX;
}

// Appends the elements that are written in a term. No operator makes another, or repeats one.
static void add_candidates(Arena *arena, Term term, TermVec *candidates) {
  budget_tick(arena->budget, 1);
  if (term_has_operator(term, OPERATOR_SINGLE))
    VEC_PUSH(arena, *candidates, part_element(term));
  else
    for (uint32_t i = 0; term_is_compound(term) && i < term_compound(term)->count; i++)
      add_candidates(arena, term_operand(term, i), candidates);
}

// An unknown whose elements, with their counts, all are in `term` or among the candidates, to which
// this may add. VAR_NONE if there is none.
static Var find_included(const Bindings *bindings, Term term, TermVec *candidates) {
  for (uint32_t i = 0; i < collection_part_count(term); i++) {
    const Term part = collection_part(term, i);
    Var found = VAR_NONE;
    if (!term_is_compound(part)) {
      found = is_open_collection(bindings, term_as_var(part)) ? term_as_var(part) : VAR_NONE;
    } else if (term_has_operator(part, OPERATOR_REVERSE) ||
               (term_has_operator(part, OPERATOR_CONVERT) &&
                sort_container(term_sort(part)) == CONTAINER_BAG)) {
      found = find_included(bindings, term_operand(part, 0), candidates);
    } else if (term_has_operator(part, OPERATOR_DIFFERENCE) &&
               !term_has_collection_variable(term_operand(part, 1))) {
      found = find_included(bindings, term_operand(part, 0), candidates);
      if (found != VAR_NONE)
        add_candidates(bindings->arena, term_operand(part, 1), candidates);
    }
    if (found != VAR_NONE)
      return found;
  }
  return VAR_NONE;
}

// From the fact that `inner` is included in `outer`.
static bool limit_by_inclusion(const Bindings *bindings, Term inner, Term outer, Split *split) {
  if (term_has_collection_variable(outer))
    return false;
  TermVec candidates = {0};
  const Var var = find_included(bindings, inner, &candidates);
  if (var == VAR_NONE)
    return false;
  add_candidates(bindings->arena, outer, &candidates);
  *split = (Split){var, true, sort_container(var_sort(var)) != CONTAINER_SEQUENCE, candidates.len,
                   candidates};
  return true;
}

// From the fact that the size of `inner` is at most `size`.
static bool limit_by_size(const Bindings *bindings, Term inner, Term size, Split *split) {
  if (!value_is_known(size) || num_compare(term_constant(size), num_of(MOST_SPLIT_DEPTH)) > 0 ||
      num_sign(term_constant(size)) < 0)
    return false;
  TermVec more = {0};
  const Var var = find_included(bindings, inner, &more);
  if (var != VAR_NONE)
    *split = (Split){var, true, .most = (uint32_t)num_small(term_constant(size)) + more.len};
  return var != VAR_NONE;
}

static bool find_limit(const Bindings *bindings, const Pure *fact, Split *split) {
  if (fact->kind == PURE_FAILS && fact->property == PROPERTY_SIZE_AT_LEAST)
    return limit_by_size(bindings, fact->a, fact->b, split);
  if (fact->kind != PURE_HOLDS)
    return false;
  if (fact->property == PROPERTY_SIZE)
    return limit_by_size(bindings, fact->a, fact->b, split);
  const bool equates = fact->property == PROPERTY_EQUAL;
  return ((equates || fact->property == PROPERTY_SUBSET) &&
          limit_by_inclusion(bindings, fact->a, fact->b, split)) ||
         (equates && limit_by_inclusion(bindings, fact->b, fact->a, split));
}

typedef struct Finding {
  const Bindings *bindings;
  Var *var;
} Finding;

static bool note_open_collection(void *context, Var var) {
  const Finding *finding = context;
  if (is_open_collection(finding->bindings, var))
    *finding->var = var;
  return *finding->var != VAR_NONE;
}

// A collection in the constraints, and one with a limit if there is any. Without one, `var` is
// VAR_NONE. A constraint that waits has no collection that is bound.
static Split choose_split(const SplitTask *task) {
  const Bindings *bindings = task->bindings;
  Split split = {.var = VAR_NONE, .most = BLIND_ELEMENTS};
  for (const Constraint *at = bindings->newest; bindings->collections && at != task->since;
       at = at->older) {
    budget_tick(bindings->arena->budget, 1);
    if (!at->pure)
      continue;
    if (find_limit(bindings, at->pure, &split))
      break;
    if (split.var == VAR_NONE)
      pure_some_var(at->pure, note_open_collection, &(Finding){bindings, &split.var});
  }
  return split;
}

static Satisfiability either(Satisfiability a, Satisfiability b) {
  return a == UNSATISFIABLE || b == SATISFIABLE ? b : a;
}

static Satisfiability enumerate(const SplitTask *task, uint32_t depth);

// Decides the elements of `rest`, which is what remains of the split's collection after `done` of
// its elements or candidates: it is empty, or has one more.
static Satisfiability spell_out(const SplitTask *task, const Split *split, Var rest, uint32_t done,
                                uint32_t depth) {
  Bindings *bindings = task->bindings;
  if (depth > MOST_SPLIT_DEPTH || bindings->arena->budget->ticks > task->deadline)
    return UNDECIDED;
  const BindingsMark mark = bindings_mark(bindings);
  Satisfiability answer =
      bindings_close(bindings, rest) ? enumerate(task, depth + 1) : UNSATISFIABLE;
  bindings_undo(bindings, &mark);
  if (done == split->most && split->is_limited)
    return answer;
  const uint32_t end = split->has_candidates ? split->most : done + 1;
  for (uint32_t next = done; next < end && answer != SATISFIABLE; next++) {
    Var after = rest;
    if (bindings_extend(bindings, &after,
                        split->has_candidates ? split->candidates.at[next] : TERM_NONE))
      answer =
          either(answer, done == split->most ? UNDECIDED
                                             : spell_out(task, split, after, next + 1, depth + 1));
    bindings_undo(bindings, &mark);
  }
  return answer;
}

static Satisfiability enumerate(const SplitTask *task, uint32_t depth) {
  const Split split = choose_split(task);
  return split.var == VAR_NONE ? task->visit(task->context)
                               : spell_out(task, &split, split.var, 0, depth);
}

Satisfiability splits_enumerate(const SplitTask *task) {
  const BindingsMark mark = bindings_mark(task->bindings);
  const Satisfiability answer = enumerate(task, 0);
  bindings_undo(task->bindings, &mark);
  return answer;
}

typedef struct Solving {
  Bindings *bindings;
  Oracle *oracle;
} Solving;

// Of collections, the solver is believed only when it proves something.
static Satisfiability ask_solver(void *context) {
  const Solving *solving = context;
  Bindings *bindings = solving->bindings;
  if (!bindings->hard)
    return SATISFIABLE;
  PureVec facts = {0};
  VarVec vars = {0};
  bindings_residue(bindings, NULL, &facts, &vars);
  const Pure *all =
      elements_expand(bindings->arena, pure_all(bindings->arena, facts.at, facts.len));
  Solver *solver = solver_new(bindings->arena, solving->oracle);
  const Satisfiability answer = solver_check(solver, all);
  if (answer == UNSATISFIABLE || !formula_has_collection(all))
    return answer;
  return solver_proves(solver, all) ? SATISFIABLE : UNDECIDED;
}

Satisfiability splits_solve(Bindings *bindings, Oracle *oracle, uint64_t deadline) {
  Solving solving = {bindings, oracle};
  if (!bindings->hard || !bindings->collections)
    return ask_solver(&solving);
  const SplitTask task = {bindings, NULL, deadline, ask_solver, &solving};
  const Satisfiability answer = splits_enumerate(&task);
  return answer == UNDECIDED && bindings->arena->budget->ticks <= deadline ? ask_solver(&solving)
                                                                           : answer;
}
