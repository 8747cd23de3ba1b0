#include "kernel/derivation.h"

Derivation *derivation_new(Arena *arena, const Step *step, uint32_t premise_count) {
  Derivation *node = arena_alloc(arena, sizeof *node);
  *node = (Derivation){*step, premise_count, ARENA_ARRAY(arena, const Derivation *, premise_count)};
  node->step.atoms = arena_copy(arena, step->atoms, step->atom_count * sizeof *step->atoms);
  Term *terms = arena_alloc(arena, step->term_count * sizeof *terms);
  for (uint32_t i = 0; i < step->term_count; i++)
    terms[i] = term_copy(arena, step->terms[i]);
  node->step.terms = terms;
  if (step->condition)
    node->step.condition = pure_copy(arena, step->condition);
  return node;
}

const char *rule_name(Rule rule) {
  static const char *const names[RULE_COUNT] = {
      [RULE_FALSE_LEFT] = "false-left",
      [RULE_PURE] = "pure",
      [RULE_CHOOSE] = "choose",
      [RULE_CASES] = "cases",
      [RULE_INVARIANT] = "invariant",
      [RULE_UNFOLD_LEFT] = "unfold-left",
      [RULE_INDUCTION] = "induction",
      [RULE_UNFOLD_RIGHT] = "unfold-right",
      [RULE_MATCH] = "match",
      [RULE_WITNESS] = "witness",
      [RULE_POSTPONE] = "postpone",
      [RULE_OBTAIN] = "obtain",
      [RULE_APART] = "apart",
      [RULE_LEMMA_LEFT] = "lemma-left",
      [RULE_HYPOTHESIS_LEFT] = "hypothesis-left",
      [RULE_LEMMA_RIGHT] = "lemma-right",
      [RULE_HYPOTHESIS_RIGHT] = "hypothesis-right",
  };
  return rule < RULE_COUNT ? names[rule] : "unknown";
}
