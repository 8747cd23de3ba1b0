// Lemma templates from small models. The wiring of locations comes from the stuck goal, but only as
// much of it as a model needs, which is what makes a template general enough for induction.
#ifndef LINNET_SYNTHESIS_SHAPE_H
#define LINNET_SYNTHESIS_SHAPE_H

#include "search/search.h"

// An entailment without pure parts, with one right heap, and with a variable of its own for each
// integer argument. It binds only locations.
typedef struct Template {
  Entailment entailment;
  // The last left atoms, this many, are a hole: what the right side lacks after the first.
  uint32_t holes;
} Template;
typedef VEC(Template) TemplateVec;

// The most promising first.
TemplateVec templates_for(Search *search, Arena *arena, const LemmaRequest *request);

#endif
