// Terms for sets, bags and sequences.
//
// The constructors keep a normal form: a collection is a sum of parts, and a part is one element, a
// variable, or an operator that does not distribute over its argument. The parts of a set or a bag
// are in the order of term_compare, and a set repeats none. Arguments must have fitting sorts.
#ifndef LINNET_LOGIC_COLLECTION_H
#define LINNET_LOGIC_COLLECTION_H

#include "logic/term.h"

static inline Term collection_empty(Sort sort) {
  return term_var(var_make(0, sort));
}
static inline bool collection_is_empty(Term term) {
  return term.bits == collection_empty(term_sort(term)).bits;
}
static inline bool term_has_operator(Term term, Operator op) {
  return term_is_compound(term) && term_compound(term)->op == op;
}
static inline Term term_operand(Term compound, uint32_t i) {
  return term_compound(compound)->operands[i];
}

// A collection seen as a sum: the empty one has no part, and most others are their only one.
static inline uint32_t collection_part_count(Term term) {
  return term_has_operator(term, OPERATOR_SUM) ? term_compound(term)->count
                                               : !collection_is_empty(term);
}
static inline Term collection_part(Term term, uint32_t i) {
  return term_has_operator(term, OPERATOR_SUM) ? term_operand(term, i) : term;
}
// The element of a part that is a single one; otherwise TERM_NONE.
static inline Term part_element(Term part) {
  return term_has_operator(part, OPERATOR_SINGLE) ? term_operand(part, 0) : TERM_NONE;
}
// Whether every part is a single element.
bool collection_is_explicit(Term term);

Term collection_single(Arena *arena, Container container, Term element);
// Union, sum or concatenation of any collections of that sort.
Term collection_sum(Arena *arena, Sort sort, const Term *terms, uint32_t count);
Term collection_add(Arena *arena, Term a, Term b);
// The sum of the parts from `first` up to but without `end`.
Term collection_parts(Arena *arena, Term term, uint32_t first, uint32_t end);
Term collection_reverse(Arena *arena, Term sequence);
// To a set or a bag, from any collection.
Term collection_convert(Arena *arena, Container container, Term term);
// Of two sets, or of two bags: counts never fall below 0, and an intersection has the lesser count.
Term collection_difference(Arena *arena, Term a, Term b);
Term collection_intersection(Arena *arena, Term a, Term b);
// The sequence of the one element at the index, counted from 0; empty if that is out of range.
Term collection_at(Arena *arena, Term sequence, Term index);

// The compound's operator on other operands of the same sorts.
Term collection_rebuild(Arena *arena, const Compound *compound, const Term *operands);

// Removes from two bags the parts that they have in common.
void bags_cancel(Arena *arena, Term *a, Term *b);
// Whether `part` is one of the parts of a set or a bag.
bool collection_has_part(Term term, Term part);

#endif
