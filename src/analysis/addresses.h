// Addresses are locations, and integers too where a record lives at integer addresses.
#ifndef LINNET_ANALYSIS_ADDRESSES_H
#define LINNET_ANALYSIS_ADDRESSES_H

#include "logic/heap.h"

static inline bool definitions_have_integer_addresses(const Definitions *definitions) {
  for (uint32_t i = 0; i < definitions->records.len; i++)
    if (definitions->records.at[i].address.sort == SORT_INT)
      return true;
  return false;
}

// Whether an equation or disequation is between two variables or nils, of either sort.
static inline bool pure_compares_variables(const Pure *literal, Var *a, Var *b) {
  if (term_sort(literal->a) == SORT_LOC) {
    *a = term_as_var(literal->a);
    *b = term_as_var(literal->b);
    return true;
  }
  if (term_size(literal->a) != 2 || !num_is(term_constant(literal->a), 0))
    return false;
  const Monomial first = term_monomial(literal->a, 0), second = term_monomial(literal->a, 1);
  *a = first.var;
  *b = second.var;
  return num_is(first.coefficient, 1) && num_is(second.coefficient, -1);
}

#endif
