#include "base/table.h"
#include "kernel/machine.h"

#include <stdlib.h>

struct Theorem {
  Arena *arena;
  Theory *theory;
  Entailment statement;
  const Derivation *derivation; // NULL until accepted
  TheoremVec uses;
  uint64_t stamp; // the order of acceptance
};

Theorem *theorem_state(Arena *arena, Theory *theory, const Entailment *statement) {
  if (!theory_is_well_formed(theory) ||
      !entailment_is_well_formed(arena, theory_definitions(theory), statement))
    return NULL;
  Theorem *theorem = ARENA_NEW(arena, Theorem);
  *theorem = (Theorem){.arena = arena, .theory = theory, .statement = *statement};
  return theorem;
}

const Entailment *theorem_statement(const Theorem *theorem) {
  return &theorem->statement;
}

const Theory *theorem_theory(const Theorem *theorem) {
  return theorem->theory;
}

const Derivation *theorem_derivation(const Theorem *theorem) {
  return theorem->derivation;
}

const TheoremVec *theorem_uses(const Theorem *theorem) {
  return &theorem->uses;
}

// Appends the theorem unless the table has seen it.
static void note(Table *seen, Arena *arena, TheoremVec *theorems, const Theorem *theorem) {
  if ((*table_insert(seen, &theorem, sizeof theorem))++ == 0)
    VEC_PUSH(arena, *theorems, theorem);
}

// A node whose later premises are still to be checked.
typedef struct Fork {
  const Derivation *node;
  uint32_t premise;
  SequentMark mark;
} Fork;

static Rejection replay(Arena *arena, const Theorem *theorem, const Derivation *node,
                        TheoremVec *uses) {
  Sequent *sequent = sequent_new(arena, theorem);
  Table seen = {.arena = arena};
  VEC(Fork) forks = {0};
  for (uint32_t premise = 0;;) {
    if (!node)
      return (Rejection){NULL, "a premise has no derivation"};
    const SequentMark mark = sequent_mark(sequent);
    const uint32_t needed = sequent_premise_count(sequent, &node->step);
    const char *why = sequent_apply(sequent, &node->step, premise);
    if (why || needed != node->premise_count)
      return (Rejection){node, why ? why : "the step has the wrong number of premises"};
    if (node->step.rule >= RULE_LEMMA_LEFT)
      note(&seen, arena, uses, node->step.theorem);
    if (premise + 1 < needed)
      VEC_PUSH(arena, forks, (Fork){node, premise + 1, mark});
    if (needed > 0) {
      node = node->premises[premise];
      premise = 0;
    } else if (forks.len > 0) {
      const Fork fork = forks.at[--forks.len];
      sequent_undo(sequent, &fork.mark);
      node = fork.node;
      premise = fork.premise;
    } else {
      return (Rejection){0};
    }
  }
}

bool theorem_accept(Theorem *theorem, const Derivation *derivation, Rejection *rejection) {
  Rejection outcome = {derivation, "the theorem was accepted before"};
  if (!theorem->derivation) {
    Arena *scratch = arena_child(theorem->arena);
    TheoremVec uses = {0};
    outcome = replay(scratch, theorem, derivation, &uses);
    if (!outcome.why) {
      uses.at = arena_copy(theorem->arena, uses.at, uses.len * sizeof *uses.at);
      uses.cap = uses.len;
      theorem->uses = uses;
      theorem->derivation = derivation;
      theorem->stamp = theory_next_stamp(theorem->theory);
    }
    arena_clear(scratch);
  }
  if (rejection)
    *rejection = outcome;
  return !outcome.why;
}

static int by_stamp(const void *a, const void *b) {
  const uint64_t x = (*(const Theorem *const *)a)->stamp, y = (*(const Theorem *const *)b)->stamp;
  return (x > y) - (x < y);
}

bool theorems_hold(Arena *arena, TheoremVec *theorems) {
  Table seen = {.arena = arena};
  TheoremVec all = {0};
  for (uint32_t i = 0; i < theorems->len; i++)
    note(&seen, arena, &all, theorems->at[i]);
  for (uint32_t i = 0; i < all.len; i++) {
    const Theorem *next = all.at[i];
    if (!next->derivation)
      return false;
    budget_tick(arena->budget, 1 + next->uses.len);
    for (uint32_t j = 0; j < next->uses.len; j++)
      note(&seen, arena, &all, next->uses.at[j]);
  }
  if (all.len > 1)
    qsort(all.at, all.len, sizeof *all.at, by_stamp);
  *theorems = all;
  return true;
}

bool theorem_holds(Arena *arena, const Theorem *theorem, TheoremVec *support) {
  TheoremVec all = {0};
  for (uint32_t i = 0; support && i < support->len; i++)
    VEC_PUSH(arena, all, support->at[i]);
  VEC_PUSH(arena, all, theorem);
  const bool holds = theorems_hold(arena, &all);
  if (holds && support)
    *support = all;
  return holds;
}
