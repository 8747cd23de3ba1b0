#include "search/frames/remainder.h"

#include "search/frames/kin.h"
#include "search/frames/limits.h"
#include "search/frames/merging.h"

typedef struct Remainder {
  const Framing *framing;
  uint32_t part;
  const bool *used;
  VarVec names; // what an argument may be
  AtomVec calls;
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
      {0, {bound.len, remainder->calls.len, bound.at, calls, .pure = pure_bool(true)}}};
  return frame_claim_with(framing, remainder->part, remainder->used,
                          additions + !remainder->may_be_empty, 1 + remainder->may_be_empty,
                          (Scope){variables.len, variables.at});
}

static bool is_plausible(const Remainder *remainder) {
  const ArenaMark mark = arena_mark(remainder->framing->arena);
  const FrameClaim claim = claim_of(remainder);
  const bool refuted = framing_refutes(remainder->framing, &claim.query);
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
  Remainder remainder = {framing, part, used, .may_be_empty = true};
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
    *claim = claim_of(&remainder);
    return true;
  }
  return false;
}
