// Derivations: plain, untrusted trees of steps, which the kernel replays.
#ifndef LINNET_KERNEL_DERIVATION_H
#define LINNET_KERNEL_DERIVATION_H

#include "logic/heap.h"

typedef struct Theorem Theorem;

// rules.c has each rule's figure. After each name come the fields of Step that the rule reads.
typedef enum Rule {
  RULE_FALSE_LEFT,
  RULE_PURE,
  RULE_CHOOSE,           // choice: a disjunct of the right side
  RULE_CASES,            // condition
  RULE_INVARIANT,        // left, choice: the invariant's number
  RULE_UNFOLD_LEFT,      // left
  RULE_INDUCTION,        // left
  RULE_UNFOLD_RIGHT,     // right, choice: a case of the definition
  RULE_MATCH,            // left, right
  RULE_WITNESS,          // condition: what the right side asks in addition, such as `v = t`
  RULE_OBTAIN,           // condition: an existential formula that follows from the facts
  RULE_APART,            // left, choice: two left or framed atoms, or one twice
  RULE_POSTPONE,         // right, choice: an argument of that atom
  RULE_LEMMA_LEFT,       // theorem, atoms: left atoms, one for each of its antecedent; terms
  RULE_HYPOTHESIS_LEFT,  // the same
  RULE_LEMMA_RIGHT,      // theorem, atoms: right atoms, one for each of its consequent; and
                         // left, unless that is NO_ATOM, is matched with antecedent atom `choice`
  RULE_HYPOTHESIS_RIGHT, // the same
  RULE_COUNT,
} Rule;

#define NO_ATOM UINT32_MAX

// A left atom is named by its region, and a right atom by its position from the front.
typedef struct Step {
  Rule rule;
  uint32_t left, right, choice;
  uint32_t atom_count, term_count;
  const uint32_t *atoms;
  const Term *terms; // by index in the theorem's scope; TERM_NONE at 0 and at its existentials
  const Pure *condition;
  const Theorem *theorem;
} Step;

// Derivations can be tens of thousands of steps deep: walk them with a stack, not by recursion.
typedef struct Derivation {
  Step step;
  uint32_t premise_count;
  const struct Derivation **premises;
} Derivation;

// A node with a deep copy of the step, and premises that are still NULL.
Derivation *derivation_new(Arena *arena, const Step *step, uint32_t premise_count);

const char *rule_name(Rule rule);

#endif
