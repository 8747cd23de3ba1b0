// Where a predicate over integer addresses lies: a guess, read off its definition. It guides search
// and lemma templates, and the kernel checks the footprints that are proposed from it.
#ifndef LINNET_ANALYSIS_LAYOUT_H
#define LINNET_ANALYSIS_LAYOUT_H

#include "analysis/components.h"
#include "kernel/span.h"

// A call lies in the addresses from `from` on, of which there are `length + scale * count`.
// In a predicate's layout all terms are over its parameters.
typedef struct Layout {
  Term from;   // TERM_NONE if there is no layout
  Term length; // TERM_NONE if only the start is known
  Term count;  // TERM_NONE for 0. A collection stands for its size
  Term scale;
  Term step;         // what one unfolding takes off, where that is fixed; otherwise TERM_NONE
  bool grows_at_end; // an unfolding shows the last cells, and not the first
} Layout;

// The layout of a cell, or of a call given the layouts by predicate, in terms of its arguments.
// A product with a constant is added to the length.
Layout atom_layout(Arena *arena, const Layout *layouts, const Atom *atom);

// The address after the last, if that is a term; otherwise TERM_NONE.
Term layout_end(Arena *arena, const Layout *layout);

typedef struct LayoutGuess {
  Layout layout;
  SpanVec dense;   // that it fills its whole interval
  SpanVec strided; // failing that: one span for each cell of a step
} LayoutGuess;

// `layouts` has those of the predicate's callees outside its component.
LayoutGuess guess_layout(Arena *arena, const CallGraph *graph, const Component *component,
                         const Layout *layouts, uint32_t predicate);

#endif
