// Reduces a universal quantifier that is not bounded, which mostly is the negation of a goal
// `exists unknowns. wanted`. Each step puts in its place a simpler formula that implies it: it
// chooses witnesses, or ranges for them. What is left is a quantifier over arithmetic.
#include "pure/collections/reduce.h"
#include "pure/facts.h"

enum { MOST_GUESSES = 256 }; // steps for one assumption

typedef struct Goal {
  Reduction *reduction;
  Arena *arena;
  VarVec unknowns;
  PureVec wanted; // conjuncts
} Goal;

static bool is_unknown(const Goal *goal, Term term) {
  return !term_is_compound(term) && vars_contain(&goal->unknowns, term_as_var(term));
}

static bool is_ground(const Goal *goal, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (vars_contain(&goal->unknowns, term_monomial(term, i).var))
      return false;
  return true;
}

static Term add_unknown(Goal *goal, Sort sort) {
  const Term unknown = store_fresh(goal->reduction, sort);
  VEC_PUSH(goal->arena, goal->unknowns, term_as_var(unknown));
  return unknown;
}

static void want(Goal *goal, const Pure *pure) {
  if (pure->kind == PURE_EXISTS) {
    Term *unknowns = arena_alloc(goal->arena, pure->count * sizeof *unknowns);
    for (uint32_t i = 0; i < pure->count; i++)
      unknowns[i] = add_unknown(goal, var_sort(pure->bound[i]));
    want(goal, pure_open(goal->arena, pure, unknowns));
  } else if (pure->kind == PURE_AND) {
    for (uint32_t i = 0; i < pure->count; i++)
      want(goal, pure->parts[i]);
  } else {
    VEC_PUSH(goal->arena, goal->wanted, pure);
  }
}

// The goal as a formula, with one more conjunct.
static const Pure *goal_with(const Goal *goal, const Pure *extra) {
  Arena *arena = goal->arena;
  return pure_exists(arena, goal->unknowns.at, goal->unknowns.len,
                     pure_and(arena, extra, pure_all(arena, goal->wanted.at, goal->wanted.len)));
}

static bool is_property(const Pure *pure, Property property) {
  return pure->kind == PURE_HOLDS && pure->property == property;
}

// at(s, i) = [e], for ground s and i, is an equation of elements. Any other equation stays.
static const Pure *as_elements(Goal *goal, const Pure *equation) {
  const bool first = term_has_operator(equation->a, OPERATOR_AT);
  const Term at = first ? equation->a : equation->b, single = first ? equation->b : equation->a;
  if (!is_ground(goal, at) || !term_has_operator(single, OPERATOR_SINGLE))
    return equation;
  const Term element = sole_element(goal->reduction, at);
  return pure_and(goal->arena, pure_eq(goal->arena, part_element(single), element),
                  pure_ge(goal->arena, size_of(goal->reduction, at), term_int(1)));
}

// The size or the sole element of a ground term is a plain term, which may define an unknown.
static const Pure *by_measures(Goal *goal) {
  bool changed = false;
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *conjunct = goal->wanted.at[i];
    if (is_property(conjunct, PROPERTY_SIZE) && is_ground(goal, conjunct->a)) {
      goal->wanted.at[i] = pure_eq(goal->arena, size_of(goal->reduction, conjunct->a), conjunct->b);
      changed = true;
    } else if (is_property(conjunct, PROPERTY_EQUAL) && is_short(conjunct->a) &&
               is_short(conjunct->b)) {
      goal->wanted.at[i] = as_elements(goal, conjunct);
      changed |= goal->wanted.at[i] != conjunct;
    }
  }
  return changed ? goal_with(goal, pure_bool(true)) : NULL;
}

// An element with unknowns that must be in a ground collection is one of its elements.
static const Pure *ranging_over(Goal *goal, Term element, Term range, const Pure *extra) {
  Arena *arena = goal->arena;
  const Term chosen = store_fresh(goal->reduction, term_sort(element));
  return pure_some(arena, term_as_var(chosen), range,
                   goal_with(goal, pure_and(arena, pure_eq(arena, element, chosen), extra)));
}

static const Pure *by_membership(Goal *goal) {
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *member = goal->wanted.at[i];
    if (is_property(member, PROPERTY_MEMBER) && is_ground(goal, member->a) &&
        !is_ground(goal, member->b)) {
      goal->wanted.at[i] = pure_bool(true);
      return ranging_over(goal, member->b, member->a, pure_bool(true));
    }
  }
  return NULL;
}

// ground = pattern, for sets or bags. An unknown element ranges over the ground side. An unknown
// part is what the other parts leave, or for sets perhaps the whole.
static const Pure *by_remainder(Goal *goal, Term ground, Term pattern) {
  Arena *arena = goal->arena;
  TermVec known = {0};
  Term unknown = TERM_NONE;
  for (uint32_t i = 0; i < collection_part_count(pattern); i++) {
    const Term part = collection_part(pattern, i), element = part_element(part);
    if (!term_is_none(element) && is_unknown(goal, element))
      return ranging_over(goal, element, ground, pure_bool(true));
    if (is_ground(goal, part))
      VEC_PUSH(arena, known, part);
    else if (is_unknown(goal, part))
      unknown = part;
  }
  if (term_is_none(unknown))
    return NULL;
  const Term rest = collection_difference(
      arena, ground, collection_sum(arena, term_sort(ground), known.at, known.len));
  const Pure *choices = goal_with(goal, pure_eq(arena, unknown, rest));
  if (container_of(ground) == CONTAINER_SET && known.len)
    choices = pure_or(arena, choices, goal_with(goal, pure_eq(arena, unknown, ground)));
  return choices;
}

// The formula with the integer `size` for the size of the collection `unknown`. NULL if it says
// more of the unknown than that.
static const Pure *with_size(Arena *arena, const Pure *pure, Term unknown, Term size) {
  budget_tick(arena->budget, 1);
  if (!pure_contains(pure, term_as_var(unknown)))
    return pure;
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++) {
      parts[i] = with_size(arena, pure->parts[i], unknown, size);
      if (!parts[i])
        return NULL;
    }
    return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
  }
  if (!pure_is_property(pure) || !term_equal(pure->a, unknown) || !speaks_of_size(pure))
    return NULL;
  return size_literal(arena, pure, size);
}

// Replaces an unknown collection by its size, if nothing else is wanted of it. Returns the size.
static Term keep_size_only(Goal *goal, const Pure **wanted, Term unknown) {
  const Term size = add_unknown(goal, SORT_INT);
  const Pure *rest = with_size(goal->arena, *wanted, unknown, size);
  if (!rest)
    return TERM_NONE;
  *wanted = pure_and(goal->arena, pure_ge(goal->arena, size, term_int(0)), rest);
  return size;
}

// ground = pattern, for sequences, where each part is an unknown of its own of which at most the
// size is wanted. It is enough that the sizes add up.
static const Pure *by_lengths(Goal *goal, Term ground, Term pattern) {
  Arena *arena = goal->arena;
  const Pure *wanted = pure_all(arena, goal->wanted.at, goal->wanted.len);
  VarVec seen = {0};
  Term total = term_int(0);
  for (uint32_t i = 0; i < collection_part_count(pattern); i++) {
    const Term part = collection_part(pattern, i);
    const bool single = term_has_operator(part, OPERATOR_SINGLE);
    const Term unknown = single ? part_element(part) : without_reversal(part);
    if (!is_unknown(goal, unknown) || vars_contain(&seen, term_as_var(unknown)) ||
        (single && pure_contains(wanted, term_as_var(unknown))))
      return NULL;
    VEC_PUSH(arena, seen, term_as_var(unknown));
    const Term size = single ? term_int(1) : keep_size_only(goal, &wanted, unknown);
    if (term_is_none(size))
      return NULL;
    total = term_add(arena, total, size);
  }
  goal->wanted.len = 0;
  return goal_with(
      goal, pure_and(arena, pure_eq(arena, total, size_of(goal->reduction, ground)), wanted));
}

// The length that a part of a pattern must have, or TERM_NONE if no ground term is seen to say it.
static Term wanted_length(const Goal *goal, Term part) {
  if (term_has_operator(part, OPERATOR_SINGLE) || is_ground(goal, part))
    return size_of(goal->reduction, part);
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *size = goal->wanted.at[i];
    if (is_property(size, PROPERTY_SIZE) && term_equal(size->a, without_reversal(part)) &&
        is_ground(goal, size->b))
      return size->b;
  }
  return TERM_NONE;
}

// Emits a fact that introduces new variables, and that some values of them make true.
static void emit_choice(const Goal *goal, const Pure *condition, const Pure *choice) {
  const Pure *fact = pure_or(goal->arena, pure_not(goal->arena, condition), choice);
  store_emit(goal->reduction, reduce(goal->reduction, fact, false));
}

static bool wants_absent(const Goal *goal, Term element, Term collection) {
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *absent = goal->wanted.at[i];
    if (absent->kind == PURE_FAILS && absent->property == PROPERTY_MEMBER &&
        term_equal(absent->b, element) && term_equal(absent->a, collection))
      return true;
  }
  return false;
}

// Cuts the ground sequence where it has the element that is the pattern's part `at`: at its first
// occurrence, or at the last if the rest must lack it.
static const Pure *cut_at_element(Goal *goal, Term ground, Term pattern, uint32_t at) {
  Arena *arena = goal->arena;
  const Sort sort = term_sort(ground);
  const Term single = collection_part(pattern, at), element = part_element(single);
  if (!is_ground(goal, element))
    return ranging_over(goal, element, ground, pure_eq(arena, ground, pattern));
  const Term head = collection_parts(arena, pattern, 0, at);
  const Term tail = collection_parts(arena, pattern, at + 1, collection_part_count(pattern));
  const Term before = store_fresh(goal->reduction, sort),
             after = store_fresh(goal->reduction, sort);
  const Pure *member = pure_member(arena, element, ground);
  const Pure *again =
      pure_member(arena, element, wants_absent(goal, element, tail) ? after : before);
  const Term whole = collection_sum(arena, sort, (Term[]){before, single, after}, 3);
  emit_choice(goal, member, pure_and(arena, pure_eq(arena, ground, whole), pure_not(arena, again)));
  return goal_with(
      goal, ALL_OF(arena, pure_eq(arena, head, before), pure_eq(arena, tail, after), member));
}

// Cuts the ground sequence into pieces of the lengths that the pattern's parts have.
static const Pure *cut_at_lengths(Goal *goal, Term ground, Term pattern, const Term *lengths) {
  Arena *arena = goal->arena;
  const Sort sort = term_sort(ground);
  const uint32_t count = collection_part_count(pattern);
  Term *pieces = arena_alloc(arena, count * sizeof *pieces);
  PureVec fits = {0}, sizes = {0}, matches = {0};
  Term total = term_int(0);
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(pattern, i);
    pieces[i] = term_has_operator(part, OPERATOR_SINGLE)
                    ? collection_single(arena, CONTAINER_SEQUENCE,
                                        store_fresh(goal->reduction, sort_element(sort)))
                    : store_fresh(goal->reduction, sort);
    total = term_add(arena, total, lengths[i]);
    VEC_PUSH(arena, fits, pure_ge(arena, lengths[i], term_int(0)));
    VEC_PUSH(arena, sizes, pure_property(arena, PROPERTY_SIZE, pieces[i], lengths[i]));
    VEC_PUSH(arena, matches, pure_eq(arena, part, pieces[i]));
  }
  const Pure *possible = pure_and(arena, pure_all(arena, fits.at, fits.len),
                                  pure_eq(arena, total, size_of(goal->reduction, ground)));
  emit_choice(goal, possible,
              pure_and(arena, pure_all(arena, sizes.at, sizes.len),
                       pure_eq(arena, ground, collection_sum(arena, sort, pieces, count))));
  return goal_with(goal, pure_and(arena, pure_all(arena, matches.at, matches.len), possible));
}

// ground = pattern, for sequences, which the goal no longer lists. Of the parts whose length is
// open, the last takes what is left and the others are empty, unless an element lies between two.
static const Pure *by_pieces(Goal *goal, Term ground, Term pattern) {
  Arena *arena = goal->arena;
  const Pure *simpler = by_lengths(goal, ground, pattern);
  if (simpler)
    return simpler;
  const uint32_t count = collection_part_count(pattern);
  Term *lengths = arena_alloc(arena, count * sizeof *lengths);
  Term left_over = size_of(goal->reduction, ground);
  uint32_t open = count, single = count;
  for (uint32_t i = 0; i < count; i++) {
    lengths[i] = wanted_length(goal, collection_part(pattern, i));
    if (term_is_none(lengths[i])) {
      if (single < count)
        return cut_at_element(goal, ground, pattern, single);
      lengths[i] = term_int(0);
      open = i;
    } else if (open < count && term_has_operator(collection_part(pattern, i), OPERATOR_SINGLE)) {
      single = i;
    }
    left_over = term_sub(arena, left_over, lengths[i]);
  }
  if (open < count)
    lengths[open] = left_over;
  return cut_at_lengths(goal, ground, pattern, lengths);
}

static const Pure *by_equation(Goal *goal) {
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *equation = goal->wanted.at[i];
    if (!pure_equates_collections(equation) ||
        is_ground(goal, equation->a) == is_ground(goal, equation->b))
      continue;
    const bool first = is_ground(goal, equation->a);
    const Term ground = first ? equation->a : equation->b;
    const Term pattern = first ? equation->b : equation->a;
    if (container_of(ground) == CONTAINER_SEQUENCE) {
      goal->wanted.at[i] = pure_bool(true);
      return by_pieces(goal, ground, pattern);
    }
    const Pure *simpler = by_remainder(goal, ground, pattern);
    if (simpler)
      return simpler;
  }
  return NULL;
}

static const Pure *by_cases(Goal *goal) {
  for (uint32_t i = 0; i < goal->wanted.len; i++) {
    const Pure *cases = goal->wanted.at[i];
    if (cases->kind != PURE_OR || !(pure_ingredients(cases) & HAS_COLLECTIONS))
      continue;
    goal->wanted.at[i] = pure_bool(true);
    const Pure **parts = arena_alloc(goal->arena, cases->count * sizeof *parts);
    for (uint32_t j = 0; j < cases->count; j++)
      parts[j] = goal_with(goal, cases->parts[j]);
    return pure_any(goal->arena, parts, cases->count);
  }
  return NULL;
}

// An unknown collection of which only the size is wanted exists. Any other is guessed to be empty.
static const Pure *by_default(Goal *goal) {
  Arena *arena = goal->arena;
  const Pure *wanted = pure_all(arena, goal->wanted.at, goal->wanted.len);
  for (uint32_t i = 0; i < goal->unknowns.len; i++) {
    const Term unknown = term_var(goal->unknowns.at[i]);
    if (!sort_is_collection(term_sort(unknown)) || !pure_contains(wanted, term_as_var(unknown)))
      continue;
    if (term_is_none(keep_size_only(goal, &wanted, unknown)))
      return goal_with(goal, pure_eq(arena, unknown, collection_empty(term_sort(unknown))));
    goal->wanted.len = 0;
    return goal_with(goal, wanted);
  }
  return NULL;
}

static bool has_bound_variable(Term term, uint32_t least_index) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Var var = term_monomial(term, i).var;
    if (var_is_bound(var) && var_index(var) >= least_index)
      return true;
  }
  return false;
}

// Whether the formula has a bound variable of that index or above.
static bool is_open(const Pure *pure, uint32_t least_index) {
  if (pure_is_quantifier(pure))
    return is_open(pure->body, least_index);
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (is_open(pure->parts[i], least_index))
        return true;
    return false;
  }
  return !pure_is_constant(pure) &&
         (has_bound_variable(pure->a, least_index) ||
          (pure_has_second_term(pure) && has_bound_variable(pure->b, least_index)));
}

static const Pure *weaken_quantifier(Reduction *reduction, const Pure *quantifier);

// Under a quantifier, reduces what does not depend on it, and takes other properties as true.
static const Pure *weaken(Reduction *reduction, const Pure *pure) {
  Arena *arena = reduction->arena;
  budget_tick(arena->budget, 1);
  if (!is_open(pure, pure_next_bound_index(pure)))
    return reduce(reduction, pure, false);
  if (pure_is_quantifier(pure))
    return weaken_quantifier(reduction, pure);
  if (pure_is_property(pure))
    return speaks_of_size(pure) && !has_bound_variable(pure->a, 0)
               ? size_literal(arena, pure, size_of(reduction, pure->a))
               : pure_bool(true);
  if (!pure_is_connective(pure))
    return pure;
  const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = weaken(reduction, pure->parts[i]);
  return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
}

static const Pure *weaken_quantifier(Reduction *reduction, const Pure *quantifier) {
  Pure weaker = *quantifier;
  weaker.body = weaken(reduction, quantifier->body);
  return pure_is_constant(weaker.body) ? weaker.body
                                       : arena_copy(reduction->arena, &weaker, sizeof weaker);
}

// Takes each unknown integer in turn as the outermost variable.
static const Pure *over_some_index(Goal *goal, bool asserted) {
  Arena *arena = goal->arena;
  const Pure *wanted = pure_all(arena, goal->wanted.at, goal->wanted.len);
  const Pure *reduced = NULL;
  for (uint32_t i = 0; i < goal->unknowns.len && !reduced; i++) {
    if (var_sort(goal->unknowns.at[i]) != SORT_INT || !pure_contains(wanted, goal->unknowns.at[i]))
      continue;
    Var *others = arena_copy(arena, goal->unknowns.at, goal->unknowns.len * sizeof *others);
    others[i] = others[0];
    const Pure *rest = pure_exists(arena, others + 1, goal->unknowns.len - 1, wanted);
    reduced = reduce_over_indices(
        goal->reduction, pure_forall(arena, &goal->unknowns.at[i], 1, pure_not(arena, rest)),
        asserted);
  }
  return reduced;
}

const Pure *reduce_forall(Reduction *reduction, const Pure *forall, bool asserted) {
  static const Pure *(*const steps[])(Goal *) = {by_measures, by_membership, by_equation, by_cases,
                                                 by_default};
  Arena *arena = reduction->arena;
  const Pure *simpler = reduction_simplify(reduction, arena, forall);
  if (reduction->guesses++ >= MOST_GUESSES)
    return weaken_quantifier(reduction, forall);
  if (simpler != forall)
    return reduce(reduction, simpler, asserted);
  Goal goal = {.reduction = reduction, .arena = arena};
  want(&goal, pure_not(arena, forall));
  const Pure *instances = over_some_index(&goal, asserted);
  if (instances)
    return instances;
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
    simpler = steps[i](&goal);
    if (simpler)
      return reduce(reduction, pure_not(arena, simpler), asserted);
  }
  return weaken_quantifier(reduction, forall);
}
