#include "logic/collection.h"

#include <stdlib.h>

bool collection_is_explicit(Term term) {
  for (uint32_t i = collection_part_count(term); i-- > 0;)
    if (!term_has_operator(collection_part(term, i), OPERATOR_SINGLE))
      return false;
  return true;
}

static Term apply(Arena *arena, Operator op, Sort sort, const Term *operands, uint32_t count) {
  return term_make_compound(
      arena, &(Compound){op, sort, count, arena_copy(arena, operands, count * sizeof *operands)});
}

Term collection_single(Arena *arena, Container container, Term element) {
  return apply(arena, OPERATOR_SINGLE, sort_make(container, term_sort(element)), &element, 1);
}

// The parts are in normal form already, and last as long as the result.
static Term sum_of_parts(Arena *arena, Sort sort, const Term *parts, uint32_t count) {
  if (count <= 1)
    return count ? parts[0] : collection_empty(sort);
  return term_make_compound(arena, &(Compound){OPERATOR_SUM, sort, count, parts});
}

static int compare_parts(const void *a, const void *b) {
  return term_compare(*(const Term *)a, *(const Term *)b);
}

Term collection_sum(Arena *arena, Sort sort, const Term *terms, uint32_t count) {
  size_t total = 0;
  for (uint32_t i = 0; i < count; i++)
    total += collection_part_count(terms[i]);
  if (total > UINT32_MAX)
    budget_halt(arena->budget, HALT_MEMORY);
  budget_tick(arena->budget, sort_container(sort) == CONTAINER_SEQUENCE ? total / 8 : total);
  Term *parts = arena_alloc(arena, total * sizeof *parts);
  uint32_t size = 0;
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < collection_part_count(terms[i]); j++)
      parts[size++] = collection_part(terms[i], j);
  if (sort_container(sort) != CONTAINER_SEQUENCE && size > 1)
    qsort(parts, size, sizeof *parts, compare_parts);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < size; i++)
    if (sort_container(sort) != CONTAINER_SET || i == 0 || !term_equal(parts[kept - 1], parts[i]))
      parts[kept++] = parts[i];
  return sum_of_parts(arena, sort, parts, kept);
}

Term collection_add(Arena *arena, Term a, Term b) {
  return collection_sum(arena, term_sort(a), (Term[]){a, b}, 2);
}

Term collection_parts(Arena *arena, Term term, uint32_t first, uint32_t end) {
  if (end - first == collection_part_count(term))
    return term;
  if (first == end)
    return collection_empty(term_sort(term));
  return sum_of_parts(arena, term_sort(term), term_compound(term)->operands + first, end - first);
}

static Term reverse_part(Arena *arena, Term part) {
  if (term_has_operator(part, OPERATOR_SINGLE) || term_has_operator(part, OPERATOR_AT))
    return part;
  if (term_has_operator(part, OPERATOR_REVERSE))
    return term_operand(part, 0);
  return apply(arena, OPERATOR_REVERSE, term_sort(part), &part, 1);
}

Term collection_reverse(Arena *arena, Term sequence) {
  const uint32_t count = collection_part_count(sequence);
  Term *parts = arena_alloc(arena, count * sizeof *parts);
  for (uint32_t i = 0; i < count; i++)
    parts[i] = reverse_part(arena, collection_part(sequence, count - 1 - i));
  return sum_of_parts(arena, term_sort(sequence), parts, count);
}

Term collection_convert(Arena *arena, Container container, Term term) {
  const Container from = sort_container(term_sort(term));
  const Sort sort = sort_make(container, sort_element(term_sort(term)));
  const uint32_t count = collection_part_count(term);
  if (from == container)
    return term;
  // The parts of a set may overlap, so its bag is not the sum of theirs.
  if (count == 0 || (count > 1 && from != CONTAINER_SET)) {
    Term *parts = arena_alloc(arena, count * sizeof *parts);
    for (uint32_t i = 0; i < count; i++)
      parts[i] = collection_convert(arena, container, collection_part(term, i));
    return collection_sum(arena, sort, parts, count);
  }
  if (term_has_operator(term, OPERATOR_SINGLE))
    return collection_single(arena, container, term_operand(term, 0));
  if (term_has_operator(term, OPERATOR_REVERSE) ||
      (term_has_operator(term, OPERATOR_CONVERT) && container == CONTAINER_SET))
    return collection_convert(arena, container, term_operand(term, 0));
  return apply(arena, OPERATOR_CONVERT, sort, &term, 1);
}

bool collection_has_part(Term term, Term part) {
  if (!term_has_operator(term, OPERATOR_SUM))
    return term_equal(term, part);
  const Compound *sum = term_compound(term);
  return bsearch(&part, sum->operands, sum->count, sizeof part, compare_parts) != NULL;
}

void bags_cancel(Arena *arena, Term *a, Term *b) {
  const uint32_t a_count = collection_part_count(*a), b_count = collection_part_count(*b);
  TermVec only_a = {0}, only_b = {0};
  for (uint32_t i = 0, j = 0; i < a_count || j < b_count;) {
    const int order = i == a_count   ? 1
                      : j == b_count ? -1
                                     : term_compare(collection_part(*a, i), collection_part(*b, j));
    if (order < 0)
      VEC_PUSH(arena, only_a, collection_part(*a, i));
    if (order > 0)
      VEC_PUSH(arena, only_b, collection_part(*b, j));
    i += order <= 0;
    j += order >= 0;
  }
  if (only_a.len == a_count)
    return;
  *a = sum_of_parts(arena, term_sort(*a), only_a.at, only_a.len);
  *b = sum_of_parts(arena, term_sort(*b), only_b.at, only_b.len);
}

Term collection_difference(Arena *arena, Term a, Term b) {
  const Sort sort = term_sort(a);
  if (sort_container(sort) == CONTAINER_BAG) {
    bags_cancel(arena, &a, &b);
  } else {
    TermVec kept = {0};
    for (uint32_t i = 0; i < collection_part_count(a); i++)
      if (!collection_has_part(b, collection_part(a, i)))
        VEC_PUSH(arena, kept, collection_part(a, i));
    a = sum_of_parts(arena, sort, kept.at, kept.len);
  }
  if (collection_is_empty(a) || collection_is_empty(b))
    return a;
  return apply(arena, OPERATOR_DIFFERENCE, sort, (Term[]){a, b}, 2);
}

Term collection_intersection(Arena *arena, Term a, Term b) {
  const int order = term_compare(a, b);
  if (order == 0 || collection_is_empty(a))
    return a;
  if (collection_is_empty(b))
    return b;
  return apply(arena, OPERATOR_INTERSECTION, term_sort(a),
               order < 0 ? (Term[]){a, b} : (Term[]){b, a}, 2);
}

Term collection_at(Arena *arena, Term sequence, Term index) {
  const uint32_t count = collection_part_count(sequence);
  const bool is_constant = term_size(index) == 0;
  if (is_constant && num_sign(term_constant(index)) < 0)
    return collection_empty(term_sort(sequence));
  uint32_t skipped = 0;
  for (; is_constant && skipped < count &&
         term_has_operator(collection_part(sequence, skipped), OPERATOR_SINGLE);
       skipped++)
    if (num_is(term_constant(index), skipped))
      return collection_part(sequence, skipped);
  if (skipped == count)
    return collection_empty(term_sort(sequence));
  const Term operands[] = {collection_parts(arena, sequence, skipped, count),
                           term_sub(arena, index, term_num(arena, num_of(skipped)))};
  return apply(arena, OPERATOR_AT, term_sort(sequence), operands, 2);
}

Term collection_rebuild(Arena *arena, const Compound *compound, const Term *operands) {
  switch (compound->op) {
  case OPERATOR_SUM:
    return collection_sum(arena, compound->sort, operands, compound->count);
  case OPERATOR_SINGLE:
    return collection_single(arena, sort_container(compound->sort), operands[0]);
  case OPERATOR_REVERSE:
    return collection_reverse(arena, operands[0]);
  case OPERATOR_CONVERT:
    return collection_convert(arena, sort_container(compound->sort), operands[0]);
  case OPERATOR_DIFFERENCE:
    return collection_difference(arena, operands[0], operands[1]);
  case OPERATOR_INTERSECTION:
    return collection_intersection(arena, operands[0], operands[1]);
  case OPERATOR_AT:
    return collection_at(arena, operands[0], operands[1]);
  }
  budget_halt(arena->budget, HALT_INTERNAL);
}
