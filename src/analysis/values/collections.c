// The domain of sets, bags and sequences.
#include "analysis/values/domain.h"
#include "logic/property.h"

// A fact about more elements than this is not generalised.
enum { MOST_ELEMENTS = 2 };

static Container container_of(Term collection) {
  return sort_container(term_sort(collection));
}

// In a sum of sets or bags, the unknown is what the other parts leave of the value, and in a
// difference it has what is taken away. There may be other answers.
static Term solve(Arena *arena, const Pure *equation, Var unknown) {
  const Term exact = collection_solve(arena, equation, unknown);
  if (!term_is_none(exact) || container_of(equation->a) == CONTAINER_SEQUENCE)
    return exact;
  const bool first = term_mentions(equation->a, unknown);
  const Term sum = first ? equation->a : equation->b, value = first ? equation->b : equation->a;
  if (term_has_operator(sum, OPERATOR_DIFFERENCE)) {
    const Term whole = collection_add(arena, value, term_operand(sum, 1));
    const Pure *restored = pure_eq(arena, term_operand(sum, 0), whole);
    return pure_equates_collections(restored) && !term_mentions(whole, unknown)
               ? solve(arena, restored, unknown)
               : TERM_NONE;
  }
  if (!collection_has_part(sum, term_var(unknown)))
    return TERM_NONE;
  const Term rest =
      collection_difference(arena, value, collection_difference(arena, sum, term_var(unknown)));
  return term_mentions(rest, unknown) ? TERM_NONE : rest;
}

// Where a local variable is an element.
typedef struct Membership {
  Term whole;
  uint32_t position; // among its parts
} Membership;
typedef VEC(Membership) MembershipVec;

static bool is_shared(const Particular *particular, Term term) {
  return term_as_var(term) != VAR_NONE && var_index(term_as_var(term)) < particular->first_local;
}

static void add_positions(Arena *arena, Term whole, Term value, Var element, MembershipVec *all) {
  for (uint32_t i = 0; i < collection_part_count(value); i++)
    if (part_element(collection_part(value, i)).bits == term_var(element).bits)
      VEC_PUSH(arena, *all, (Membership){whole, i});
}

static MembershipVec memberships_of(Arena *arena, const Particular *particular, Var element) {
  MembershipVec all = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(particular->facts); i++) {
    const Pure *fact = pure_conjunct(particular->facts, i);
    if (fact->kind != PURE_HOLDS)
      continue;
    if (fact->property == PROPERTY_MEMBER && is_shared(particular, fact->a) &&
        term_as_var(fact->b) == element)
      VEC_PUSH(arena, all, (Membership){fact->a, 0});
    if (fact->property == PROPERTY_EQUAL && is_shared(particular, fact->a))
      add_positions(arena, fact->a, fact->b, element, &all);
    if (fact->property == PROPERTY_EQUAL && is_shared(particular, fact->b))
      add_positions(arena, fact->b, fact->a, element, &all);
  }
  return all;
}

// The other side of a formula `element = t` or `element != t` of this kind; otherwise TERM_NONE.
static Term compared_with(Arena *arena, const Pure *pure, PureKind kind, Var element) {
  if (pure->kind != kind || term_sort(pure->a) != var_sort(element))
    return TERM_NONE;
  if (var_sort(element) == SORT_LOC)
    return term_as_var(pure->a) == element ? pure->b : pure->a;
  return num_is_unit(term_coefficient(pure->a, element)) ? term_solve(arena, pure->a, element)
                                                         : TERM_NONE;
}

// `forall element in whole. body`, by its usual name where it has one.
static const Pure *for_all(Arena *arena, Var element, Term whole, const Pure *body) {
  const Term avoided = compared_with(arena, body, PURE_NE, element);
  if (!term_is_none(avoided))
    return pure_not(arena, pure_member(arena, avoided, whole));
  if (!pure_is_property(body) || body->property != PROPERTY_MEMBER ||
      term_as_var(body->b) != element)
    return pure_every(arena, element, whole, body);
  if (body->kind == PURE_FAILS)
    return pure_property(arena, PROPERTY_DISJOINT, whole, body->a);
  return pure_property(arena, PROPERTY_SUBSET, collection_convert(arena, CONTAINER_SET, whole),
                       collection_convert(arena, CONTAINER_SET, body->a));
}

static const Pure *is_sorted(Arena *arena, Term sequence) {
  return pure_property(arena, PROPERTY_SORTED, sequence, term_int(0));
}

static const Pure *is_distinct(Arena *arena, Term collection) {
  return pure_property(arena, PROPERTY_DISTINCT, collection, term_int(0));
}

// What a comparison of two elements of one collection may say of all its pairs.
static void generalise_pair(Arena *arena, const Pure *need, Var earlier, Var later, Term whole,
                            PureVec *general) {
  if (pure_equal(need, pure_ne(arena, term_var(earlier), term_var(later))))
    add_candidate(arena, general, is_distinct(arena, whole));
  if (need->kind != PURE_GE)
    return;
  if (container_of(whole) == CONTAINER_SEQUENCE) {
    const bool rises = num_sign(term_coefficient(need->a, later)) > 0;
    add_candidate(arena, general,
                  is_sorted(arena, rises ? whole : collection_reverse(arena, whole)));
  }
  if (num_sign(term_constant(need->a)) < 0)
    add_candidate(arena, general, is_distinct(arena, whole));
  else if (container_of(whole) != CONTAINER_SEQUENCE)
    add_candidate(arena, general,
                  for_all(arena, earlier, whole, for_all(arena, later, whole, need)));
}

// Whether the fact compares the element with one shared integer.
static bool is_guard(const Particular *particular, const Pure *fact, Var element) {
  return fact->kind == PURE_GE && term_size(fact->a) == 2 && term_mentions(fact->a, element) &&
         var_index(term_monomial(fact->a, 0).var) < particular->first_local;
}

// The need of all elements, and then of those on the same side of some key as this one.
static void generalise_element(Arena *arena, const Particular *particular, const Pure *need,
                               Var element, Term whole, PureVec *general) {
  const Term wanted = compared_with(arena, need, PURE_EQ, element);
  if (!term_is_none(wanted))
    add_candidate(arena, general, pure_member(arena, wanted, whole));
  add_candidate(arena, general, for_all(arena, element, whole, need));
  for (uint32_t i = 0; mentions_collection(need) && i < pure_conjunct_count(particular->facts);
       i++) {
    const Pure *fact = pure_conjunct(particular->facts, i);
    if (is_guard(particular, fact, element))
      add_candidate(arena, general,
                    for_all(arena, element, whole, pure_or(arena, pure_not(arena, fact), need)));
  }
}

static void generalise_two(Arena *arena, const Particular *particular, const Pure *need,
                           const Var *elements, PureVec *general) {
  const MembershipVec firsts = memberships_of(arena, particular, elements[0]),
                      seconds = memberships_of(arena, particular, elements[1]);
  for (uint32_t i = 0; i < firsts.len; i++)
    for (uint32_t j = 0; j < seconds.len; j++) {
      const Membership a = firsts.at[i], b = seconds.at[j];
      const bool in_order = a.position < b.position;
      if (term_equal(a.whole, b.whole))
        generalise_pair(arena, need, elements[!in_order], elements[in_order], a.whole, general);
      else
        generalise_element(arena, particular, for_all(arena, elements[1], b.whole, need),
                           elements[0], a.whole, general);
    }
}

// What is needed of some elements may be needed of all in their collections.
static void generalise(Arena *arena, const Particular *particular, const Pure *need,
                       PureVec *general) {
  if (pure_equates_collections(need) && !collection_is_empty(need->b))
    return;
  VarVec vars = {0}, local = {0};
  pure_collect_vars(arena, need, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) >= particular->first_local)
      VEC_PUSH(arena, local, vars.at[i]);
  if (local.len == MOST_ELEMENTS)
    generalise_two(arena, particular, need, local.at, general);
  if (local.len == 0 && mentions_collection(need))
    add_candidate(arena, general, need);
  if (local.len != 1)
    return;
  const MembershipVec places = memberships_of(arena, particular, local.at[0]);
  for (uint32_t i = 0; i < places.len; i++)
    generalise_element(arena, particular, need, local.at[0], places.at[i].whole, general);
}

// That all of `whole` is above, or below, all of `other`; the stronger facts first.
static void relate_by_order(Arena *arena, Term whole, Term other, PureVec *facts) {
  const Var element = var_make(FIRST_PRIVATE_INDEX, SORT_INT),
            partner = var_make(FIRST_PRIVATE_INDEX + 1, SORT_INT);
  const bool is_single = term_sort(other) == SORT_INT;
  const Term a = term_var(element), b = is_single ? other : term_var(partner);
  const Pure *const orders[] = {pure_gt(arena, a, b), pure_gt(arena, b, a), pure_ge(arena, a, b),
                                pure_ge(arena, b, a)};
  for (size_t i = 0; i < sizeof orders / sizeof *orders; i++)
    add_candidate(arena, facts,
                  pure_every(arena, element, whole,
                             is_single ? orders[i] : pure_every(arena, partner, other, orders[i])));
}

static void relate_alone(Arena *arena, Term whole, PureVec *facts) {
  add_candidate(arena, facts, pure_eq(arena, whole, collection_empty(term_sort(whole))));
  add_candidate(arena, facts, pure_ne(arena, whole, collection_empty(term_sort(whole))));
  add_candidate(arena, facts, is_distinct(arena, whole));
  if (term_sort(whole) == SORT_INT_SEQUENCE) {
    add_candidate(arena, facts, is_sorted(arena, whole));
    add_candidate(arena, facts, is_sorted(arena, collection_reverse(arena, whole)));
  }
  if (sort_element(term_sort(whole)) == SORT_LOC)
    add_candidate(arena, facts, pure_not(arena, pure_member(arena, term_var(VAR_NIL), whole)));
}

// Two collections are compared in the container that forgets more.
static void relate_by_inclusion(Arena *arena, Term a, Term b, PureVec *facts) {
  const bool has_set = container_of(a) == CONTAINER_SET || container_of(b) == CONTAINER_SET;
  const Container common = has_set ? CONTAINER_SET : CONTAINER_BAG;
  const Term first = collection_convert(arena, common, a),
             second = collection_convert(arena, common, b);
  if (term_sort(a) == term_sort(b))
    add_candidate(arena, facts, pure_eq(arena, a, b));
  add_candidate(arena, facts, pure_property(arena, PROPERTY_SUBSET, first, second));
  add_candidate(arena, facts, pure_property(arena, PROPERTY_SUBSET, second, first));
}

static void relate(Arena *arena, Var var, Var other, PureVec *facts) {
  const Term a = term_var(var), b = term_var(other);
  if (var == other) {
    relate_alone(arena, a, facts);
    return;
  }
  if (sort_element(var_sort(var)) != sort_element(var_sort(other)))
    return;
  if (sort_element(var_sort(var)) == SORT_INT)
    relate_by_order(arena, a, b, facts);
  if (sort_is_collection(var_sort(other))) {
    relate_by_inclusion(arena, a, b, facts);
    add_candidate(arena, facts, pure_property(arena, PROPERTY_DISJOINT, a, b));
  } else {
    add_candidate(arena, facts, pure_member(arena, b, a));
    add_candidate(arena, facts, pure_not(arena, pure_member(arena, b, a)));
  }
}

const Domain collection_domain = {"ABCDEFGH", collection_add, solve, generalise, relate};
