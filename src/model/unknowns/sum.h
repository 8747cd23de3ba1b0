// What the two halves of the bindings share: values of terms that take no memory.
#ifndef LINNET_MODEL_UNKNOWNS_SUM_H
#define LINNET_MODEL_UNKNOWNS_SUM_H

#include "model/unknowns/bindings.h"

// Over unbound unknowns, oldest first. It lasts until the next sum is made.
typedef struct Sum {
  Monomial *at;
  uint32_t count;
  Num constant;
} Sum;

// The value of plus - minus.
Sum sum_of(Bindings *bindings, Term plus, Term minus, const Term *environment);
Term sum_term(Arena *arena, Sum sum);
// `sum = 0`, `sum >= 0` and so on. Only divisibility reads the modulus. It uses the sum up.
const Pure *sum_literal(Arena *arena, PureKind kind, Sum sum, Num modulus);

static inline Sum sum_of_literal(Bindings *bindings, const Pure *literal, const Term *environment) {
  const bool binary = literal->kind == PURE_EQ || literal->kind == PURE_NE;
  return sum_of(bindings, literal->a, binary ? literal->b : term_int(0), environment);
}

static inline Term value_shift(Arena *arena, Term value, Num offset) {
  if (num_is(offset, 0))
    return value;
  const Num total = num_add(arena, term_constant(value), offset);
  if (term_is_immediate(value) && num_is_small(total) &&
      num_small(total) == (int32_t)num_small(total))
    return term_immediate(term_immediate_var(value), (int32_t)num_small(total));
  return term_add(arena, value, term_num(arena, offset));
}

// An unknown that is younger than every mark needs no history.
static inline void unknown_save(Bindings *bindings, Var var, void *member) {
  if (var_index(var) < bindings->barrier)
    bindings_save(bindings, member);
}

#endif
