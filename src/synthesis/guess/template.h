// Lemma templates from small models. The wiring of locations comes from the stuck goal, but only as
// much of it as a model needs, which is what makes a template general enough for induction.
#ifndef LINNET_SYNTHESIS_GUESS_TEMPLATE_H
#define LINNET_SYNTHESIS_GUESS_TEMPLATE_H

#include "search/search.h"

// An entailment with one right heap, which binds only what wires its atoms together. Each other
// argument is a variable of its own, unless the request gives a constant or a shared existential
// for it. Only the wiring of blocks makes sums and pure parts.
typedef struct Template {
  Entailment entailment;
  // The last left atoms, this many, are a hole: what the right side lacks after the first.
  uint32_t holes;
  // A bit for each right integer argument, in order, whose value the goal leaves open.
  uint64_t open_integers;
  uint64_t wired_integers; // likewise: it says where a block lies, so the lemma may not choose it
  bool is_complete;        // nothing is left to guess
} Template;
typedef VEC(Template) TemplateVec;

// The most promising first.
TemplateVec templates_for(Search *search, Arena *arena, const LemmaRequest *request);

#endif
