#include "search/collections/witnesses.h"

#include "analysis/values/domain.h"
#include "logic/property.h"
#include "search/collections/cuts.h"
#include "search/collections/limits.h"

static bool is_open_collection(void *context, Var var) {
  const Sequent *sequent = context;
  return sort_is_collection(var_sort(var)) && sequent->existential.at[var_index(var)];
}

static bool awaits(const Sequent *sequent, const Pure *pure) {
  return mentions_collection(pure) && pure_some_var(pure, is_open_collection, (void *)sequent);
}

bool is_about_all_elements(const Pure *fact) {
  if (fact->kind != PURE_HOLDS)
    return fact->kind == PURE_FORALL && !term_is_none(pure_bounded(fact));
  return fact->property != PROPERTY_MEMBER && fact->property != PROPERTY_SIZE &&
         fact->property != PROPERTY_SIZE_AT_LEAST;
}

bool binds_a_collection(const Heap *heap) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    if (sort_is_collection(var_sort(heap->bound[i])))
      return true;
  return false;
}

bool awaits_collections(const Sequent *sequent) {
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (awaits(sequent, next->pure))
      return true;
  return false;
}

static VarVec open_collections(Sequent *sequent, const Pure *pure) {
  VarVec vars = {0}, open = {0};
  pure_collect_vars(sequent->scratch, pure, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (is_open_collection(sequent, vars.at[i]))
      VEC_PUSH(sequent->scratch, open, vars.at[i]);
  return open;
}

static void add_choice(Sequent *sequent, Var var, Term value, WitnessingVec *ways) {
  if (term_is_none(value) || term_mentions(value, var) || term_sort(value) != var_sort(var))
    return;
  const Pure *chosen = pure_eq(sequent->scratch, term_var(var), value);
  for (uint32_t i = 0; i < ways->len; i++)
    if (pure_equal(ways->at[i].chosen, chosen))
      return;
  VEC_PUSH(sequent->scratch, *ways, (Witnessing){.chosen = chosen});
}

// The collection as one of the variable's sort, if that can be said.
static Term as_sort_of(Arena *arena, Var var, Term collection) {
  const Sort sort = var_sort(var);
  if (term_sort(collection) == sort)
    return collection;
  return sort_element(term_sort(collection)) == sort_element(sort) &&
                 sort_container(sort) != CONTAINER_SEQUENCE
             ? collection_convert(arena, sort_container(sort), collection)
             : TERM_NONE;
}

// For `pattern = value`, of sets or of bags.
static void add_remainders(Sequent *sequent, const Pure *equation, Term value,
                           WitnessingVec *ways) {
  Arena *arena = sequent->scratch;
  const VarVec open = open_collections(sequent, equation);
  for (uint32_t i = 0; i < open.len; i++)
    add_choice(sequent, open.at[i], value_solve(arena, equation, open.at[i]), ways);
  for (uint32_t i = 0; i < open.len; i++)
    if (open.len > 1 || sort_container(term_sort(value)) == CONTAINER_SET)
      add_choice(sequent, open.at[i], as_sort_of(arena, open.at[i], value), ways);
}

// An equation that leaves less choice has a lower rank. A sequence settles its bag and its set.
static uint32_t rank_of(Term pattern) {
  enum { UNORDERED = 64 };
  uint32_t rank = sort_container(term_sort(pattern)) == CONTAINER_SEQUENCE ? 0 : UNORDERED;
  for (uint32_t i = 0; i < collection_part_count(pattern); i++)
    rank += !term_has_operator(collection_part(pattern, i), OPERATOR_SINGLE);
  return rank;
}

// The equation of the lowest rank that has one known side, or NULL.
static const Pure *simplest_equation(Sequent *sequent) {
  const Pure *best = NULL;
  uint32_t lowest = UINT32_MAX;
  for (const PureList *next = sequent->sides.pending; next; next = next->next) {
    const Pure *wanted = next->pure;
    if (!pure_equates_collections(wanted) || !awaits(sequent, wanted))
      continue;
    const bool first = sequent_term_is_ground(sequent, wanted->a);
    const uint32_t rank = rank_of(first ? wanted->b : wanted->a);
    if (rank < lowest && (first || sequent_term_is_ground(sequent, wanted->b))) {
      best = wanted;
      lowest = rank;
    }
  }
  return best;
}

// Where no equation helps: the empty collection, or one that the variable is compared with.
static void add_guesses(Sequent *sequent, WitnessingVec *ways) {
  Arena *arena = sequent->scratch;
  Var var = VAR_NONE;
  for (const PureList *next = sequent->sides.pending; next; next = next->next) {
    const Pure *wanted = next->pure;
    const VarVec open = var == VAR_NONE ? open_collections(sequent, wanted) : (VarVec){0};
    if (open.len > 0) {
      var = open.at[0];
      add_choice(sequent, var, collection_empty(var_sort(var)), ways);
    }
    if (var == VAR_NONE || wanted->kind != PURE_HOLDS || !pure_mentions(wanted, var) ||
        ways->len >= MOST_GUESSES)
      continue;
    add_choice(sequent, var, value_solve(arena, wanted, var), ways);
    const Term other = term_mentions(wanted->a, var) ? wanted->b : wanted->a;
    if (sort_is_collection(term_sort(other)))
      add_choice(sequent, var, as_sort_of(arena, var, other), ways);
    else if (wanted->property == PROPERTY_MEMBER)
      add_choice(sequent, var, collection_single(arena, sort_container(var_sort(var)), other),
                 ways);
  }
}

WitnessingVec witnessings_for(Sequent *sequent) {
  WitnessingVec ways = {0};
  const Pure *equation = simplest_equation(sequent);
  if (equation) {
    const bool first = sequent_term_is_ground(sequent, equation->a);
    const Term value = first ? equation->a : equation->b;
    if (sort_container(term_sort(value)) == CONTAINER_SEQUENCE)
      add_cuts(sequent, first ? equation->b : equation->a, value, &ways);
    else
      add_remainders(sequent, equation, value, &ways);
  }
  if (ways.len == 0)
    add_guesses(sequent, &ways);
  return ways;
}

WitnessingVec cuts_for(Sequent *sequent, const Atom *atom) {
  bool is_open = false;
  for (uint32_t i = 0; i < atom->arity; i++)
    is_open |= sort_container(term_sort(atom->args[i])) == CONTAINER_SEQUENCE &&
               !sequent_term_is_ground(sequent, atom->args[i]);
  const Pure *equation = is_open ? simplest_equation(sequent) : NULL;
  if (!equation || sort_container(term_sort(equation->a)) != CONTAINER_SEQUENCE)
    return (WitnessingVec){0};
  return witnessings_for(sequent);
}
