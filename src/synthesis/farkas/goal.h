// What is read off a stuck goal: whether it needs lemmas, and the templates for them.
#ifndef LINNET_SYNTHESIS_FARKAS_GOAL_H
#define LINNET_SYNTHESIS_FARKAS_GOAL_H

#include "synthesis/farkas/template.h"

// The first of the conditions of NeedLemmas that fails.
typedef enum Need {
  NEED_LEMMAS,         // none does
  NEED_NOT_NESTED,     // the goal comes from the proof of a template or a candidate
  NEED_NOT_IMMEDIATE,  // an axiom, a match, or an unfolding that leads to a match applies
  NEED_NOT_APPLICABLE, // a lemma or a hypothesis applies
  NEED_NOT_HYPOTHESIS, // the goal is a good induction hypothesis
} Need;

// The goal has one right heap.
Need need_lemmas(const Bench *bench, const Entailment *goal);

// CreateLemmaTemplate: the templates for sub-multisets of the goal's atoms with a call on each
// side, simplest first. Larger ones are added in later rounds.
TemplateVec create_lemma_templates(const Bench *bench, const Entailment *goal);

// Whether the library has a synthesized lemma with the template's symbols on each side.
bool shape_has_lemma(const Bench *bench, const Template *template);

#endif
