#include "search/steps.h"

const Derivation *steps_derivation(Arena *arena, const StepVec *steps) {
  const Derivation *rest = derivation_new(arena, &(Step){.rule = RULE_PURE}, 0);
  for (uint32_t i = steps->len; i-- > 0;) {
    Derivation *node = derivation_new(arena, &steps->at[i], 1);
    node->premises[0] = rest;
    rest = node;
  }
  return rest;
}

void steps_match_all(Arena *arena, StepVec *steps, const IndexVec *regions,
                     const PureVec *witnesses) {
  if (witnesses->len > 0)
    VEC_PUSH(arena, *steps,
             (Step){RULE_WITNESS, .condition = pure_all(arena, witnesses->at, witnesses->len)});
  for (uint32_t i = 0; i < regions->len; i++)
    VEC_PUSH(arena, *steps, (Step){RULE_MATCH, .left = regions->at[i]});
}
