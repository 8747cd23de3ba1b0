#include "search/frames/remainder.h"

#include "analysis/values/domain.h"
#include "logic/collection.h"
#include "search/frames/kin.h"
#include "search/frames/limits.h"
#include "search/frames/merging.h"

typedef struct Remainder {
  const Framing *framing;
  uint32_t part;
  const bool *used;
  VarVec names; // what an argument may be
  AtomVec calls;
  const Pure *facts; // about the existentials of the calls
  bool may_be_empty; // the claim has a case without the calls
} Remainder;

// An argument that is still TERM_NONE becomes an existential.
static FrameClaim claim_of(const Remainder *remainder) {
  const Framing *framing = remainder->framing;
  Arena *arena = framing->arena;
  const Definitions *definitions = theory_definitions(framing->theory);
  VariableVec variables = variables_of(arena, &framing->query->scope);
  VarVec bound = {0};
  Atom *calls = arena_copy(arena, remainder->calls.at, remainder->calls.len * sizeof *calls);
  for (Atom *call = calls; call < calls + remainder->calls.len; call++) {
    Term *args = arena_copy(arena, call->args, call->arity * sizeof *args);
    for (uint32_t i = 0; i < call->arity; i++) {
      if (!term_is_none(args[i]))
        continue;
      const Sort sort = definitions->predicates.at[call->symbol].scope.variables[i + 1].sort;
      VEC_PUSH(arena, bound, var_make(variables.len, sort));
      VEC_PUSH(arena, variables, (Variable){.sort = sort});
      args[i] = term_var(VEC_LAST(bound));
    }
    call->args = args;
  }
  const Addition additions[] = {
      {0, {.pure = pure_bool(true)}},
      {0, {bound.len, remainder->calls.len, bound.at, calls, .pure = remainder->facts}}};
  return frame_claim_with(framing, remainder->part, remainder->used,
                          additions + !remainder->may_be_empty, 1 + remainder->may_be_empty,
                          (Scope){variables.len, variables.at});
}

static bool is_plausible(const Remainder *remainder) {
  const ArenaMark mark = arena_mark(remainder->framing->arena);
  const FrameClaim claim = claim_of(remainder);
  const bool refuted =
      framing_refutes_with(remainder->framing, &claim.query, REMAINDER_TEST_EFFORT);
  arena_release(remainder->framing->arena, mark);
  return !refuted;
}

static void name_arguments(const Remainder *remainder, const Atom *call) {
  const Definitions *definitions = theory_definitions(remainder->framing->theory);
  const Variable *parameters = definitions->predicates.at[call->symbol].scope.variables + 1;
  Term *args = (Term *)call->args;
  for (uint32_t i = 0; i < call->arity; i++)
    for (uint32_t j = 0; j < remainder->names.len && term_is_none(args[i]); j++) {
      if (var_sort(remainder->names.at[j]) != parameters[i].sort)
        continue;
      args[i] = term_var(remainder->names.at[j]);
      if (!is_plausible(remainder))
        args[i] = TERM_NONE;
    }
}

// The existentials of claim_of in one call that may be its share of the left call's argument: that
// in the same position if the predicate is the same, and otherwise any of the sort.
static TermVec possible_shares(const Remainder *remainder, const Atom *call, const Atom *left,
                               uint32_t position) {
  const Definitions *definitions = theory_definitions(remainder->framing->theory);
  const Variable *parameters = definitions->predicates.at[call->symbol].scope.variables + 1;
  const Sort sort = term_sort(left->args[position]);
  uint32_t index = remainder->framing->query->scope.count;
  for (const Atom *earlier = remainder->calls.at; earlier < call; earlier++)
    for (uint32_t i = 0; i < earlier->arity; i++)
      index += term_is_none(earlier->args[i]);
  TermVec shares = {0};
  for (uint32_t i = 0; i < call->arity; i++) {
    if (!term_is_none(call->args[i]))
      continue;
    if (atom_same_symbol(call, left) ? i == position : parameters[i].sort == sort)
      VEC_PUSH(remainder->framing->arena, shares, term_var(var_make(index, sort)));
    index++;
  }
  return shares;
}

// Adds that the value is the sum of the parts with `middle` after the first, if that seems so. A
// sequence may also have them the other way round.
static bool add_sum(Remainder *remainder, Term whole, const TermVec *parts, Term middle) {
  Arena *arena = remainder->framing->arena;
  const Pure *facts = remainder->facts;
  const uint32_t orders = sort_container(term_sort(whole)) == CONTAINER_SEQUENCE ? 2 : 1;
  for (uint32_t order = 0; order < orders; order++) {
    Term sum = parts->at[0];
    for (uint32_t i = 0; i < parts->len; i++) {
      const Term next = i == 0 ? middle : parts->at[i];
      sum = order == 0 ? value_add(arena, sum, next) : value_add(arena, next, sum);
    }
    remainder->facts = pure_and(arena, facts, pure_eq(arena, whole, sum));
    if (is_plausible(remainder))
      return true;
  }
  remainder->facts = facts;
  return false;
}

// The same, with whatever the right side may have taken as the middle.
static bool add_some_sum(Remainder *remainder, Term whole, const TermVec *parts) {
  Arena *arena = remainder->framing->arena;
  const Sort sort = term_sort(whole);
  TermVec taken = {0};
  VEC_PUSH(arena, taken, sort == SORT_INT ? term_int(0) : collection_empty(sort));
  if (sort == SORT_INT)
    VEC_PUSH(arena, taken, term_int(1));
  for (uint32_t i = 0; i < remainder->names.len; i++) {
    const Term name = term_var(remainder->names.at[i]);
    if (term_sort(name) == sort && !term_equal(name, whole))
      VEC_PUSH(arena, taken, name);
    else if (sort != SORT_INT && term_sort(name) == sort_element(sort))
      VEC_PUSH(arena, taken, collection_single(arena, sort_container(sort), name));
  }
  for (uint32_t i = 0; i < taken.len; i++)
    if (add_sum(remainder, whole, parts, taken.at[i]))
      return true;
  return false;
}

// Says how the calls make up an argument of the left call. `parts` has the shares of the calls
// before `next`.
static bool relate_value(Remainder *remainder, const Atom *left, uint32_t position, uint32_t next,
                         TermVec *parts) {
  if (next == remainder->calls.len)
    return parts->len > 0 && add_some_sum(remainder, left->args[position], parts);
  const TermVec shares = possible_shares(remainder, &remainder->calls.at[next], left, position);
  if (shares.len == 0)
    return relate_value(remainder, left, position, next + 1, parts);
  for (uint32_t i = 0; i < shares.len; i++) {
    VEC_PUSH(remainder->framing->arena, *parts, shares.at[i]);
    if (relate_value(remainder, left, position, next + 1, parts))
      return true;
    parts->len--;
  }
  return false;
}

// Adds calls of the predicates from position `first` on, until there are `count`.
static bool choose_calls(Remainder *remainder, const IndexVec *predicates, uint32_t first,
                         uint32_t count) {
  if (remainder->calls.len == count)
    return is_plausible(remainder);
  Arena *arena = remainder->framing->arena;
  const Definitions *definitions = theory_definitions(remainder->framing->theory);
  for (uint32_t i = first; i < predicates->len; i++) {
    const uint32_t symbol = predicates->at[i], arity = definitions->predicates.at[symbol].arity;
    VEC_PUSH(arena, remainder->calls,
             (Atom){false, symbol, arity, .args = ARENA_ARRAY(arena, Term, arity)});
    if (choose_calls(remainder, predicates, i, count))
      return true;
    remainder->calls.len--;
  }
  return false;
}

bool guess_remainder(const Framing *framing, uint32_t part, const bool *used, FrameClaim *claim) {
  if (framing->query->right_count != 1)
    return false;
  const Heap *left = frame_claim(framing, part, used).query.left, *goal = framing->query->right;
  Remainder remainder = {framing, part, used, .facts = pure_bool(true), .may_be_empty = true};
  for (uint32_t i = 0; i < left->atom_count; i++)
    atom_collect_vars(framing->arena, &left->atoms[i], &remainder.names);
  for (uint32_t i = 0; i < goal->atom_count; i++)
    atom_collect_vars(framing->arena, &goal->atoms[i], &remainder.names);
  VEC_PUSH(framing->arena, remainder.names, VAR_NIL);

  const IndexVec predicates =
      kindred_predicates(framing->arena, theory_definitions(framing->theory), left);
  for (uint32_t count = 1; count <= MOST_GUESSED_CALLS; count++) {
    if (!choose_calls(&remainder, &predicates, 0, count))
      continue;
    for (uint32_t i = 0; i < count; i++)
      name_arguments(&remainder, &remainder.calls.at[i]);
    remainder.may_be_empty = false;
    remainder.may_be_empty = !is_plausible(&remainder);
    for (const Atom *atom = left->atoms; atom < left->atoms + left->atom_count; atom++)
      for (uint32_t i = 0; i < atom->arity && !remainder.may_be_empty; i++)
        if (term_sort(atom->args[i]) != SORT_LOC && !atom->is_cell)
          relate_value(&remainder, atom, i, 0, &(TermVec){0});
    *claim = claim_of(&remainder);
    return true;
  }
  return false;
}
