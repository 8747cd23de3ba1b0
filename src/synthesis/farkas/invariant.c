#include "synthesis/farkas/invariant.h"

#include "synthesis/farkas/limits.h"
#include "synthesis/farkas/solve.h"

static uint32_t position_in(const IndexVec *group, uint32_t predicate) {
  uint32_t position = 0;
  while (position < group->len && group->at[position] != predicate)
    position++;
  return position;
}

// The predicate and those that it reaches; empty if they are too large for one Farkas system.
static IndexVec group_of(const Bench *bench, uint32_t predicate) {
  IndexVec group = {0};
  VEC_PUSH(bench->arena, group, predicate);
  uint32_t cases = 0;
  for (uint32_t i = 0; i < group.len; i++) {
    const Predicate *member = &bench->definitions->predicates.at[group.at[i]];
    cases += member->case_count;
    for (uint32_t j = 0; j < member->case_count; j++)
      for (uint32_t k = 0; k < member->cases[j].atom_count; k++) {
        const Atom *atom = &member->cases[j].atoms[k];
        if (!atom->is_cell && position_in(&group, atom->symbol) == group.len)
          VEC_PUSH(bench->arena, group, atom->symbol);
        if (group.len > LARGEST_GROUP || cases > MOST_GROUP_CASES)
          return (IndexVec){0};
      }
  }
  return group;
}

// U_Q1(u1) & ... & U_Qn(un) & p -> U_P(x), for the case Q1(u1) * ... * Qn(un) * cells & p of P(x).
static Assumption assumption_of_case(Arena *arena, const IndexVec *group, const Heap *body,
                                     Occurrence head) {
  Assumption assumption = {SYNTHESIS_PI_2, .premise = body->pure, .conclusion = pure_bool(true)};
  VEC_PUSH(arena, assumption.wanted, head);
  for (uint32_t i = 0; i < body->atom_count; i++) {
    const Atom *call = &body->atoms[i];
    if (call->is_cell)
      continue;
    Occurrence given = {.relation = position_in(group, call->symbol)};
    for (uint32_t j = 0; j < call->arity; j++)
      VEC_PUSH(arena, given.args, call->args[j]);
    VEC_PUSH(arena, assumption.given, given);
  }
  return assumption;
}

// The theory outlives queries, and must not gain the same invariant in each.
static bool is_accepted(const Theory *theory, const Invariant *invariant) {
  for (uint32_t i = 0; i < theory_invariant_count(theory); i++) {
    const Invariant *known = theory_invariant(theory, i);
    if (known->predicate == invariant->predicate && known->summary_count == 1 &&
        pure_equal(known->summaries->pure, invariant->summaries->pure))
      return true;
  }
  return false;
}

static const Pure *solve_invariant(const Bench *bench, uint32_t predicate) {
  Arena *arena = bench->arena;
  const IndexVec group = group_of(bench, predicate);
  if (group.len == 0)
    return pure_bool(true);
  Relation *relations = ARENA_ARRAY(arena, Relation, group.len);
  AssumptionVec assumptions = {0};
  for (uint32_t r = 0; r < group.len; r++) {
    const Predicate *member = &bench->definitions->predicates.at[group.at[r]];
    relations[r].known = pure_bool(true);
    for (uint32_t i = 1; i <= member->arity; i++)
      VEC_PUSH(arena, relations[r].params, scope_var(&member->scope, i));
    Occurrence head = occurrence_of(arena, &relations[r], &(Subst){0});
    head.relation = r;
    for (uint32_t i = 0; i < member->case_count; i++) {
      const Assumption assumption = assumption_of_case(arena, &group, &member->cases[i], head);
      VEC_PUSH(arena, assumptions, assumption);
    }
  }
  const Pure **solutions = solve_strongest(bench, relations, group.len, &assumptions);
  Summary *summaries = ARENA_ARRAY(arena, Summary, group.len);
  Invariant *invariants = ARENA_ARRAY(arena, Invariant, group.len);
  for (uint32_t r = 0; r < group.len; r++) {
    summaries[r].pure = solutions[r];
    invariants[r] = (Invariant){group.at[r], 1, &summaries[r]};
  }
  Theory *theory = bench->search->theory;
  const bool holds = solutions[0]->kind == PURE_TRUE || is_accepted(theory, invariants) ||
                     theory_accept(theory, invariants, group.len);
  return holds ? solutions[0] : pure_bool(true);
}

const Pure *farkas_invariant(const Bench *bench, uint32_t predicate) {
  Notes *notes = bench->notes;
  VEC_RESERVE(notes->arena, notes->invariants, (size_t)predicate + 1);
  if (!notes->invariants.at[predicate])
    notes->invariants.at[predicate] = pure_copy(notes->arena, solve_invariant(bench, predicate));
  return notes->invariants.at[predicate];
}
