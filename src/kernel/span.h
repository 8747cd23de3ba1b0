// Footprints: the integer addresses that an atom is sure to allocate, as a list of spans.
#ifndef LINNET_KERNEL_SPAN_H
#define LINNET_KERNEL_SPAN_H

#include "logic/heap.h"

// The addresses from, from + stride, from + 2 * stride, ... that lie below from + length.
// A length that is a collection stands for its size.
typedef struct Span {
  Term from, length;
  uint32_t stride; // at least 1
} Span;
typedef VEC(Span) SpanVec;

// That the address is one of the span's.
const Pure *span_holds(Arena *arena, const Span *span, Term address);

// What follows if two spans have no address in common: neither's first address is in both.
const Pure *spans_apart(Arena *arena, const Span *a, const Span *b);

// Appends the footprint of an atom: a cell's integer address, or a call's instances of `spans`,
// which are in terms of its predicate's parameters.
void add_spans(Arena *arena, const Atom *atom, const Span *spans, uint32_t count,
               SpanVec *footprint);

#endif
