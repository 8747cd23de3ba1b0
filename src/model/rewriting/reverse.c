#include "model/rewriting/reverse.h"

// R and Q number their variables alike: a, then b, then P's own, of which its parameters are c.
// R uses the numbers of b for nothing, and calls its own b by those of c.
typedef struct Reversal {
  Arena *arena;
  const Predicate *given;
  uint32_t symbol, onward; // those of P and Q
  Term *renamed;           // by P's index
  bool *stays;             // by position: each step passes the parameter on as it is
} Reversal;

static const Atom *self_call(const Heap *body, uint32_t symbol) {
  for (uint32_t i = 0; i < body->atom_count; i++)
    if (!body->atoms[i].is_cell && body->atoms[i].symbol == symbol)
      return &body->atoms[i];
  return NULL;
}

static bool is_linear(const Predicate *predicate, uint32_t symbol) {
  bool recurs = false;
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const Heap *body = &predicate->cases[i];
    const Atom *first = self_call(body, symbol);
    for (uint32_t j = 0; first && j < body->atom_count; j++)
      if (atom_same_symbol(&body->atoms[j], first) &&
          (&body->atoms[j] != first || first->without_count))
        return false;
    recurs |= first != NULL;
  }
  return recurs;
}

// Whether a step does more with a parameter than to pass it on in its place.
static bool steps_use(const Reversal *self, Var var) {
  for (uint32_t i = 0; i < self->given->case_count; i++) {
    const Heap *body = &self->given->cases[i];
    const Atom *call = self_call(body, self->symbol);
    if (!call)
      continue;
    bool used = pure_mentions(body->pure, var);
    for (uint32_t j = 0; j < body->atom_count; j++)
      used |= &body->atoms[j] != call && atom_mentions(&body->atoms[j], var);
    for (uint32_t j = 0; j < call->arity; j++)
      used |= j + 1 != var_index(var) && !num_is(term_coefficient(call->args[j], var), 0);
    if (used)
      return true;
  }
  return false;
}

// The variable of a, b or c at a position.
static Term parameter(const Reversal *self, uint32_t group, uint32_t position) {
  return term_var(var_make(group * self->given->arity + position + 1,
                           self->given->scope.variables[position + 1].sort));
}

// A case of R for a base case of P, or a case of Q for a step. Q's arguments are a, then b.
static Heap reverse_case(const Reversal *self, const Heap *given) {
  Arena *arena = self->arena;
  const uint32_t arity = self->given->arity;
  const Subst subst = {.images = self->renamed, .count = self->given->scope.count};
  Heap body = heap_substitute(arena, given, &subst);
  const Atom *step = self_call(&body, self->symbol);
  VarVec bound = {0};
  for (uint32_t i = 0; i < body.bound_count; i++)
    VEC_PUSH(arena, bound, body.bound[i]);
  Term *args = ARENA_ARRAY(arena, Term, 2 * (size_t)arity);
  for (uint32_t i = 0; i < arity; i++) {
    args[i] = parameter(self, 0, i);
    args[arity + i] = self->renamed[i + 1];
    if (self->stays[i]) {
      // What Q does not read is left out, so that more of its calls are the same.
      args[arity + i] = term_nil_for(args[i]);
      if (!steps_use(self, term_as_var(args[i])))
        args[i] = args[arity + i];
      continue;
    }
    VEC_PUSH(arena, bound, term_as_var(self->renamed[i + 1]));
    if (step)
      body.pure = pure_and(arena, pure_eq(arena, step->args[i], parameter(self, 1, i)), body.pure);
  }
  AtomVec atoms = {0};
  for (uint32_t i = 0; i < body.atom_count; i++)
    if (&body.atoms[i] != step)
      VEC_PUSH(arena, atoms, body.atoms[i]);
  VEC_PUSH(arena, atoms, (Atom){.symbol = self->onward, .arity = 2 * arity, .args = args});
  return (Heap){bound.len, atoms.len, bound.at, atoms.at, body.pure, false};
}

static void reverse_predicate(Reversal *self, Predicate *start, Predicate *onward) {
  Arena *arena = self->arena;
  const Predicate *given = self->given;
  const uint32_t arity = given->arity;
  self->stays = ARENA_ARRAY(arena, bool, arity);
  self->renamed = ARENA_ARRAY(arena, Term, given->scope.count);
  for (uint32_t i = 1; i < given->scope.count; i++)
    self->renamed[i] = term_var(var_make(2 * arity + i, given->scope.variables[i].sort));
  const Pure *arrived = pure_bool(true);
  for (uint32_t i = 0; i < arity; i++) {
    self->stays[i] = true;
    for (uint32_t j = 0; j < given->case_count; j++) {
      const Atom *call = self_call(&given->cases[j], self->symbol);
      self->stays[i] &= !call || term_equal(call->args[i], parameter(self, 0, i));
    }
    if (self->stays[i]) // it has one value all along, so a serves for b and c
      self->renamed[i + 1] = parameter(self, 0, i);
    else
      arrived =
          pure_and(arena, arrived, pure_eq(arena, parameter(self, 0, i), parameter(self, 1, i)));
  }
  HeapVec bases = {0}, steps = {0};
  VEC_PUSH(arena, steps, (Heap){.pure = arrived});
  for (uint32_t i = 0; i < given->case_count; i++) {
    HeapVec *cases = self_call(&given->cases[i], self->symbol) ? &steps : &bases;
    VEC_PUSH(arena, *cases, reverse_case(self, &given->cases[i]));
  }
  // Evaluation reads no scope of a predicate.
  *start = (Predicate){.arity = arity, .case_count = bases.len, .cases = bases.at};
  *onward = (Predicate){.arity = 2 * arity, .case_count = steps.len, .cases = steps.at};
}

const Traits *reverse_chains(Arena *arena, const Traits *traits, const Heap *heaps,
                             uint32_t count) {
  const uint32_t given = traits->definitions->predicates.len;
  const IndexVec reached = predicates_reached(arena, traits->definitions, heaps, count);
  Predicate *predicates = NULL;
  Traits *result = traits_with_room(arena, traits, 3, &predicates);
  AtomVec starts = {0};
  for (uint32_t i = 0; i < reached.len; i++) {
    const uint32_t symbol = reached.at[i];
    if (!is_linear(&predicates[symbol], symbol) || traits->predicates.at[symbol]->any.idles)
      continue;
    Reversal reversal = {arena, &predicates[symbol], symbol, .onward = 2 * given + symbol};
    reverse_predicate(&reversal, &predicates[given + symbol], &predicates[reversal.onward]);
    VEC_PUSH(arena, starts, (Atom){.symbol = given + symbol});
  }
  traits_prepare(result, heaps, count);
  traits_prepare(result, &(Heap){.atom_count = starts.len, .atoms = starts.at}, 1);
  for (uint32_t i = 0; i < starts.len; i++)
    result->predicates.at[starts.at[i].symbol - given]->reverse = starts.at[i].symbol;
  return result;
}
