#include "kernel/span.h"

#include "logic/property.h"

static const Pure *is_longer(Arena *arena, const Span *span, Term offset) {
  if (term_sort(span->length) == SORT_INT)
    return pure_gt(arena, span->length, offset);
  return pure_property(arena, PROPERTY_SIZE_AT_LEAST, span->length,
                       term_add(arena, offset, term_int(1)));
}

const Pure *span_holds(Arena *arena, const Span *span, Term address) {
  if (term_equal(span->length, term_int(1)))
    return pure_eq(arena, address, span->from);
  const Term offset = term_sub(arena, address, span->from);
  const Pure *parts[] = {pure_ge(arena, offset, term_int(0)), is_longer(arena, span, offset),
                         pure_divides(arena, num_of(span->stride), offset)};
  return pure_all(arena, parts, sizeof parts / sizeof *parts);
}

static const Pure *in_both(Arena *arena, const Span *a, const Span *b, Term address) {
  return pure_and(arena, span_holds(arena, a, address), span_holds(arena, b, address));
}

const Pure *spans_apart(Arena *arena, const Span *a, const Span *b) {
  if (a->stride > 1 || b->stride > 1)
    return pure_not(arena,
                    pure_or(arena, in_both(arena, a, b, a->from), in_both(arena, a, b, b->from)));
  // The same as one clause: two intervals meet if neither is empty or ends before the other starts.
  const Pure *meet[] = {is_longer(arena, a, term_sub(arena, b->from, a->from)),
                        is_longer(arena, b, term_sub(arena, a->from, b->from)),
                        is_longer(arena, a, term_int(0)), is_longer(arena, b, term_int(0))};
  return pure_not(arena, pure_all(arena, meet, sizeof meet / sizeof *meet));
}

void add_spans(Arena *arena, const Atom *atom, const Span *spans, uint32_t count,
               SpanVec *footprint) {
  if (atom->is_cell && term_sort(atom->args[0]) == SORT_INT)
    VEC_PUSH(arena, *footprint, (Span){atom->args[0], term_int(1), 1});
  const Subst arguments = {.images = atom->args, .first = 1, .count = atom->arity};
  for (uint32_t i = 0; i < count; i++)
    VEC_PUSH(arena, *footprint,
             (Span){term_substitute(arena, spans[i].from, &arguments),
                    term_substitute(arena, spans[i].length, &arguments), spans[i].stride});
}
