// A theorem's proof as people read it: a tree of rules, each with its sequent as `.sb` text.
#ifndef LINNET_API_VIEWS_OUTLINE_H
#define LINNET_API_VIEWS_OUTLINE_H

#include "kernel/theorem.h"

// Past these, `...` stands for what is left out. A certificate always has the whole proof.
enum {
  OUTLINE_MOST_STEPS = 2000,
  OUTLINE_MOST_ITEMS = 24, // atoms, conjuncts or disjuncts on one side of a sequent
};

typedef struct OutlineStep {
  uint32_t depth; // 0 for the root; its premises are the steps one deeper that follow it
  const char *rule;
  const char *detail;  // what the rule is applied to; may be empty
  const char *sequent; // the rule's conclusion, in the statement's own names
  const Theorem *uses; // the lemma or hypothesis that it applies, or NULL
} OutlineStep;
typedef VEC(OutlineStep) OutlineSteps;

// The steps of an accepted theorem, in pre-order. The choice of an only disjunct is not shown, and
// a premise that is contradictory at once is only counted in its parent's detail.
// May halt the budget.
OutlineSteps outline_theorem(Arena *arena, const Theorem *theorem);

#endif
