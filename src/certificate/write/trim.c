#include "certificate/write/trim.h"

Walk walk_begin(Arena *arena, const Derivation *root) {
  Walk walk = {.arena = arena};
  VEC_PUSH(arena, walk.stack, root);
  return walk;
}

const Derivation *walk_next(Walk *walk) {
  if (walk->stack.len == 0)
    return NULL;
  budget_tick(walk->arena->budget, 1);
  const Derivation *node = walk->stack.at[--walk->stack.len];
  for (uint32_t i = node->premise_count; i-- > 0;)
    VEC_PUSH(walk->arena, walk->stack, node->premises[i]);
  return node;
}

typedef struct Trimmer {
  Arena *arena;
  Argument argument;
  uint32_t invariant_count;
  IndexVec unvisited; // predicates
} Trimmer;

static void need_predicate(Trimmer *trimmer, uint32_t predicate) {
  if (!trimmer->argument.predicates[predicate])
    VEC_PUSH(trimmer->arena, trimmer->unvisited, predicate);
  trimmer->argument.predicates[predicate] = true;
}

static void need_heaps(Trimmer *trimmer, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < heaps[i].atom_count; j++) {
      const Atom *atom = &heaps[i].atoms[j];
      budget_tick(trimmer->arena->budget, 1);
      if (atom->is_cell)
        trimmer->argument.records[atom->symbol] = true;
      else
        need_predicate(trimmer, atom->symbol);
    }
}

static void need_group(Trimmer *trimmer, uint32_t member) {
  const Theory *theory = trimmer->argument.theory;
  if (trimmer->argument.invariants[member])
    return;
  const uint32_t start = theory_group_start(theory, member);
  for (uint32_t i = start; i < trimmer->invariant_count && theory_group_start(theory, i) == start;
       i++) {
    trimmer->argument.invariants[i] = 1;
    need_predicate(trimmer, theory_invariant(theory, i)->predicate);
  }
}

static void need_theorem(Trimmer *trimmer, const Theorem *theorem) {
  const Entailment *statement = theorem_statement(theorem);
  need_heaps(trimmer, &statement->left, 1);
  need_heaps(trimmer, statement->right, statement->right_count);
  Walk walk = walk_begin(trimmer->arena, theorem_derivation(theorem));
  for (const Derivation *node = walk_next(&walk); node; node = walk_next(&walk))
    if (node->step.rule == RULE_INVARIANT)
      need_group(trimmer, node->step.choice);
}

// Whether the kernel uses the invariant without a step that names it.
static bool is_implicit(const Theory *theory, const Invariant *invariant) {
  if (invariant->summary_count != 1)
    return false;
  const Summary *summary = invariant->summaries;
  return summary->span_count ||
         (summary == theory_standing(theory, invariant->predicate) &&
          (summary->inside_count || summary->outside_count || summary->pure->kind != PURE_TRUE));
}

// By predicate: the numbers of its implicit invariants.
static const IndexVec *implicit_invariants(const Trimmer *trimmer, const Definitions *definitions) {
  const Theory *theory = trimmer->argument.theory;
  IndexVec *numbers = ARENA_ARRAY(trimmer->arena, IndexVec, definitions->predicates.len);
  for (uint32_t i = 0; i < trimmer->invariant_count; i++) {
    const Invariant *invariant = theory_invariant(theory, i);
    if (is_implicit(theory, invariant))
      VEC_PUSH(trimmer->arena, numbers[invariant->predicate], i);
  }
  return numbers;
}

// The parts and all that they rest on.
static TheoremVec support_of(Arena *arena, const TheoremVec *parts) {
  TheoremVec support = *parts;
  if (parts->len > 0 && !theorem_holds(arena, parts->at[0], &support))
    budget_halt(arena->budget, HALT_INTERNAL);
  return support;
}

Argument trim_argument(Arena *arena, const Definitions *definitions, const Claim *claim,
                       const TheoremVec *parts) {
  const Theory *theory = parts->len > 0 ? theorem_theory(parts->at[0]) : NULL;
  Trimmer trimmer = {.arena = arena,
                     .invariant_count = theory ? theory_invariant_count(theory) : 0};
  trimmer.argument =
      (Argument){theory, ARENA_ARRAY(arena, bool, definitions->records.len),
                 ARENA_ARRAY(arena, bool, definitions->predicates.len),
                 ARENA_ARRAY(arena, uint32_t, trimmer.invariant_count), support_of(arena, parts)};
  need_heaps(&trimmer, claim->query.left, claim->query.left_count);
  need_heaps(&trimmer, claim->query.right, claim->query.right_count);
  need_heaps(&trimmer, claim->missing, claim->missing != NULL);
  need_heaps(&trimmer, claim_goal(claim)->right, claim_goal(claim)->right_count);
  for (uint32_t i = 0; i < trimmer.argument.theorems.len; i++)
    need_theorem(&trimmer, trimmer.argument.theorems.at[i]);
  const IndexVec *implicit = implicit_invariants(&trimmer, definitions);
  while (trimmer.unvisited.len > 0) {
    const uint32_t next = trimmer.unvisited.at[--trimmer.unvisited.len];
    const Predicate *predicate = &definitions->predicates.at[next];
    need_heaps(&trimmer, predicate->cases, predicate->case_count);
    for (uint32_t i = 0; i < implicit[next].len; i++)
      need_group(&trimmer, implicit[next].at[i]);
  }
  for (uint32_t i = 0, number = 0; i < trimmer.invariant_count; i++)
    if (trimmer.argument.invariants[i])
      trimmer.argument.invariants[i] = ++number;
  return trimmer.argument;
}
