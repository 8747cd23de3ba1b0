#include "search/abduction/missing.h"

#include "search/frames/merging.h"

Query query_with_missing(Arena *arena, const Query *query, const Heap *missing) {
  VariableVec variables = variables_of(arena, &query->scope);
  variables_declare(arena, &variables, missing);
  Heap body = *missing, *left = ARENA_ARRAY(arena, Heap, query->left_count);
  body.bound_count = 0;
  for (uint32_t i = 0; i < query->left_count; i++)
    left[i] = heap_star(arena, &query->left[i], &body);
  return (Query){query->left_count, query->right_count, left, query->right,
                 (Scope){variables.len, variables.at}};
}

bool seems_enough(const Framing *framing, const Heap *missing) {
  const Query completed = query_with_missing(framing->arena, framing->query, missing);
  const Query open = open_query(framing->arena, &completed);
  return !framing_refutes(framing, &open);
}

bool seems_possible(const Framing *framing, const Heap *missing) {
  Query consistency = query_with_missing(framing->arena, framing->query, missing);
  consistency.right_count = 0;
  return framing_refutes(framing, &consistency);
}

// What holds beside the missing part whichever left heap does.
static Heap known_beside(const Framing *framing) {
  const Query *query = framing->query;
  return query->left_count == 1 ? *query->left : (Heap){.pure = pure_bool(true)};
}

static bool is_argument(const Draft *draft, Var var) {
  for (const Atom *atom = draft->atoms.at; atom < draft->atoms.at + draft->atoms.len; atom++)
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_as_var(atom->args[i]) == var)
        return true;
  return false;
}

// Says `p(k) & k>=70` for `p(m-30) & m>=100`, where m is fresh.
static void simplify_argument(Draft *draft, uint32_t atom, uint32_t position) {
  const Term argument = draft->atoms.at[atom].args[position];
  for (uint32_t i = 0; term_sort(argument) == SORT_INT && i < term_size(argument); i++) {
    const Monomial monomial = term_monomial(argument, i);
    if (!draft_hides(draft, monomial.var) || !num_is_unit(monomial.coefficient) ||
        is_argument(draft, monomial.var))
      continue;
    const Term difference = term_sub(draft->arena, argument, draft_fresh(draft, SORT_INT));
    draft_replace(draft, monomial.var, term_solve(draft->arena, difference, monomial.var));
    return;
  }
}

Heap missing_of(const Framing *framing, Draft *draft) {
  const Heap beside = known_beside(framing);
  const Term *no_terms = NULL;
  draft_drop_empty_calls(draft, &beside);
  draft_eliminate(draft);
  for (uint32_t i = 0; i < draft->atoms.len; i++)
    for (uint32_t j = 0; j < draft->atoms.at[i].arity; j++)
      simplify_argument(draft, i, j);
  draft_drop_implied(draft, &beside);
  return draft_heap(draft, framing->query->scope.count, &no_terms);
}

static Draft draft_of(const Framing *framing, const Heap *missing) {
  Draft draft = draft_new(framing->arena, framing->theory, framing->query->scope.count);
  draft_add_heap(&draft, missing);
  return draft;
}

// Takes the draft in place of the missing part if it seems enough.
static bool try_instead(const Framing *framing, Heap *missing, Draft *draft) {
  // That nothing at all is missing has been ruled out, or is being tried anyway.
  const Heap weaker = missing_of(framing, draft);
  if ((weaker.atom_count == 0 && weaker.pure->kind == PURE_TRUE) || heap_equal(&weaker, missing) ||
      !seems_enough(framing, &weaker))
    return false;
  *missing = weaker;
  return true;
}

static Solver *solver_beside(const Framing *framing, const Heap *missing) {
  const Heap beside = known_beside(framing), whole = heap_star(framing->arena, &beside, missing);
  return solver_for_heap(framing->arena, framing->theory, &whole);
}

static bool equates_integers(const Pure *fact) {
  return fact->kind == PURE_EQ && term_sort(fact->a) == SORT_INT;
}

static void add_if_implied(Draft *draft, Solver *solver, const Pure *fact) {
  if (solver_proves(solver, fact)) {
    draft_add_facts(draft, fact);
  } else if (equates_integers(fact)) {
    add_if_implied(draft, solver, pure_ge(draft->arena, fact->a, fact->b));
    add_if_implied(draft, solver, pure_ge(draft->arena, fact->b, fact->a));
  }
}

// An index may lie in the first list or in the second, and so anywhere in the two together. Where
// what the two conditions share is not enough, their disjunction is.
static void take_in(const Framing *framing, Heap *missing, const Heap *other) {
  Heap same_atoms = *other;
  same_atoms.pure = missing->pure;
  if (!heap_equal(missing, &same_atoms))
    return;
  Solver *own = solver_beside(framing, missing), *others = solver_beside(framing, other);
  Heap beyond = *other;
  beyond.pure = pure_and(framing->arena, other->pure, pure_not(framing->arena, missing->pure));
  if (solver_proves(others, missing->pure) || !seems_possible(framing, &beyond))
    return;
  Draft hull = draft_of(framing, missing);
  hull.facts.len = 0;
  for (uint32_t i = 0; i < pure_conjunct_count(missing->pure); i++)
    add_if_implied(&hull, others, pure_conjunct(missing->pure, i));
  for (uint32_t i = 0; i < pure_conjunct_count(other->pure); i++)
    add_if_implied(&hull, own, pure_conjunct(other->pure, i));
  if (try_instead(framing, missing, &hull))
    return;
  Draft either = draft_of(framing, missing);
  either.facts.len = 0;
  draft_add_facts(&either, pure_or(framing->arena, missing->pure, other->pure));
  try_instead(framing, missing, &either);
}

static bool try_without_atom(const Framing *framing, Heap *missing, uint32_t position) {
  Draft draft = draft_of(framing, missing);
  for (draft.atoms.len--; position < draft.atoms.len; position++)
    draft.atoms.at[position] = draft.atoms.at[position + 1];
  return try_instead(framing, missing, &draft);
}

static bool try_other_fact(const Framing *framing, Heap *missing, uint32_t position,
                           const Pure *fact) {
  Draft draft = draft_of(framing, missing);
  draft.facts.at[position] = fact;
  return try_instead(framing, missing, &draft);
}

// Half of an equation of integers may do.
static void weaken_fact(const Framing *framing, Heap *missing, uint32_t position) {
  const Pure *fact = pure_conjunct(missing->pure, position);
  if (try_other_fact(framing, missing, position, pure_bool(true)) || !equates_integers(fact))
    return;
  if (!try_other_fact(framing, missing, position, pure_ge(framing->arena, fact->a, fact->b)))
    try_other_fact(framing, missing, position, pure_ge(framing->arena, fact->b, fact->a));
}

Heap missing_weakened(const Framing *framing, const Proposal *proposals, uint32_t count) {
  Heap missing = proposals->missing;
  for (uint32_t i = 1; i < count; i++)
    take_in(framing, &missing, &proposals[i].missing);
  for (uint32_t i = missing.atom_count; i-- > 0;)
    if (i < missing.atom_count)
      try_without_atom(framing, &missing, i);
  for (uint32_t i = pure_conjunct_count(missing.pure); i-- > 0;)
    if (i < pure_conjunct_count(missing.pure))
      weaken_fact(framing, &missing, i);
  return missing;
}
