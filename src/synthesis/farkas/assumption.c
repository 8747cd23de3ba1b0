#include "synthesis/farkas/assumption.h"

#include "pure/native/eliminate.h"
#include "pure/survey.h"
#include "synthesis/farkas/limits.h"

Occurrence occurrence_of(Arena *arena, const Relation *relation, const Subst *subst) {
  Occurrence occurrence = {0};
  for (uint32_t i = 0; i < relation->params.len; i++) {
    const Term arg = term_substitute(arena, term_var(relation->params.at[i]), subst);
    VEC_PUSH(arena, occurrence.args, arg);
  }
  return occurrence;
}

static Occurrence substituted(Arena *arena, const Occurrence *occurrence, const Subst *subst) {
  Occurrence image = {.relation = occurrence->relation};
  for (uint32_t i = 0; i < occurrence->args.len; i++) {
    const Term arg = term_substitute(arena, occurrence->args.at[i], subst);
    VEC_PUSH(arena, image.args, arg);
  }
  return image;
}

OccurrenceVec occurrences_substitute(Arena *arena, const OccurrenceVec *all, const Subst *subst) {
  OccurrenceVec images = {0};
  for (uint32_t i = 0; i < all->len; i++) {
    const Occurrence image = substituted(arena, &all->at[i], subst);
    VEC_PUSH(arena, images, image);
  }
  return images;
}

const Pure *occurrence_instance(Arena *arena, const Relation *relation, const Pure *definition,
                                const Occurrence *occurrence) {
  TermVec images = {0};
  for (uint32_t i = 0; i < relation->params.len; i++) {
    const uint32_t index = var_index(relation->params.at[i]);
    VEC_RESERVE(arena, images, (size_t)index + 1);
    images.at[index] = occurrence->args.at[i];
    images.len = index < images.len ? images.len : index + 1;
  }
  return pure_substitute(arena, definition, &(Subst){.images = images.at, .count = images.len});
}

// Conjunctions whose disjunction is the premise. Past MOST_PREMISE_CASES a disjunction stays a
// conjunct.
static PureVec cases_of(Arena *arena, const Pure *premise) {
  PureVec cases = {0};
  VEC_PUSH(arena, cases, pure_bool(true));
  for (uint32_t i = 0; i < pure_conjunct_count(premise); i++) {
    const Pure *part = pure_conjunct(premise, i);
    const bool splits =
        part->kind == PURE_OR && (uint64_t)part->count * cases.len <= MOST_PREMISE_CASES;
    const uint32_t before = cases.len;
    for (uint32_t j = 0; j < before; j++) {
      for (uint32_t k = 1; splits && k < part->count; k++) {
        const Pure *other = pure_and(arena, cases.at[j], part->parts[k]);
        VEC_PUSH(arena, cases, other);
      }
      cases.at[j] = pure_and(arena, cases.at[j], splits ? part->parts[0] : part);
    }
  }
  return cases;
}

// Adds the clauses of `pattern.premise & pattern.given -> heads & wanted`.
static void add_clauses(const Bench *bench, ClauseVec *clauses, Clause pattern, const Pure *heads,
                        const OccurrenceVec *wanted) {
  Arena *arena = bench->arena;
  if (heads->kind == PURE_TRUE && wanted->len == 0)
    return;
  const PureVec cases = cases_of(arena, pattern.premise);
  for (uint32_t i = 0; i < cases.len; i++) {
    Clause clause = pattern;
    clause.premise = cases.at[i];
    if (!bench_admits(bench, clause.premise))
      continue;
    VarVec vars = {0};
    pure_collect_vars(arena, clause.premise, &vars);
    const Subst subst = solve_equations(arena, &clause.premise, &vars);
    clause.given = occurrences_substitute(arena, &pattern.given, &subst);
    for (uint32_t j = 0; j < wanted->len; j++) {
      clause.wanted = substituted(arena, &wanted->at[j], &subst);
      VEC_PUSH(arena, *clauses, clause);
    }
    const Pure *rest = pure_substitute(arena, heads, &subst);
    for (uint32_t j = 0; j < pure_conjunct_count(rest); j++) {
      clause.head = pure_conjunct(rest, j);
      VEC_PUSH(arena, *clauses, clause);
    }
  }
}

static bool is_argument(const Occurrence *occurrence, Var var) {
  for (uint32_t i = 0; i < occurrence->args.len; i++)
    if (!num_is(term_coefficient(occurrence->args.at[i], var), 0))
      return true;
  return false;
}

// U cannot see the contents of cells, so it can hold only where a bound on them holds for all the
// contents that the premise allows. This is that condition, for each bound of the conclusion.
static const Pure *for_all_contents(const Bench *bench, const Assumption *assumption) {
  Arena *arena = bench->arena;
  const Pure *arithmetic = pure_bool(true), *condition = pure_bool(true);
  for (uint32_t i = 0; i < pure_conjunct_count(assumption->premise); i++)
    if (pure_ingredients(pure_conjunct(assumption->premise, i)) == HAS_ARITHMETIC)
      arithmetic = pure_and(arena, arithmetic, pure_conjunct(assumption->premise, i));
  VarVec vars = {0}, hidden = {0};
  pure_collect_vars(arena, pure_and(arena, arithmetic, assumption->conclusion), &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (!is_argument(assumption->given.at, vars.at[i]))
      VEC_PUSH(arena, hidden, vars.at[i]);
  for (uint32_t i = 0; hidden.len > 0 && i < pure_conjunct_count(assumption->conclusion); i++) {
    const Pure *bound = pure_conjunct(assumption->conclusion, i);
    if (bound->kind != PURE_GE)
      continue;
    const Pure *fails = pure_project(arena, hidden.at, hidden.len,
                                     pure_and(arena, arithmetic, pure_not(arena, bound)));
    const Pure *escape = pure_bool(false);
    for (uint32_t j = 0; j < pure_conjunct_count(fails); j++)
      if (!bench_implies(bench, arithmetic, pure_conjunct(fails, j)))
        escape = pure_or(arena, escape, pure_not(arena, pure_conjunct(fails, j)));
    condition = pure_and(arena, condition, escape);
  }
  return condition;
}

static void add_assumption(const Bench *bench, Horn *horn, const Assumption *assumption,
                           bool frontier) {
  Clause pattern = {.premise = assumption->premise,
                    .given = assumption->given,
                    .branch = assumption->branch,
                    .frontier = frontier};
  if (assumption->rule != SYNTHESIS_PI_2)
    add_clauses(bench, &horn->clauses, pattern, assumption->conclusion, &assumption->wanted);
  pattern.premise = pure_and(bench->arena, assumption->premise, assumption->conclusion);
  // Asking U of every witness, rather than of some, removes the existential quantifier.
  if (assumption->rule == SYNTHESIS_PI_2)
    add_clauses(bench, &horn->clauses, pattern, pure_bool(true), &assumption->wanted);
  if (!assumption->suffices)
    return;
  pattern.given = (OccurrenceVec){0};
  pattern.premise = pure_and(bench->arena, pattern.premise, for_all_contents(bench, assumption));
  add_clauses(bench, &horn->liveness, pattern, pure_bool(true), &assumption->given);
}

Horn horn_normal_form(const Bench *bench, const AssumptionVec *assumptions) {
  uint32_t most = 0;
  for (uint32_t i = 0; i < assumptions->len; i++)
    if (assumptions->at[i].cells > most)
      most = assumptions->at[i].cells;
  Horn horn = {0};
  for (uint32_t cells = most + 1; cells-- > 0;)
    for (uint32_t i = 0; i < assumptions->len; i++)
      if (assumptions->at[i].cells == cells)
        add_assumption(bench, &horn, &assumptions->at[i], cells == most && most > 0);
  return horn;
}

// Steps to the next combination of positions below `count`, in order of size and then of position.
static bool next_combination(Arena *arena, IndexVec *chosen, uint32_t count) {
  uint32_t moved = chosen->len;
  while (moved > 0 && chosen->at[moved - 1] == count - (chosen->len - moved) - 1)
    moved--;
  if (moved > 0)
    chosen->at[moved - 1]++;
  else if (chosen->len + 1 < count)
    VEC_PUSH(arena, *chosen, 0);
  else
    return false;
  for (uint32_t i = moved; i < chosen->len; i++)
    chosen->at[i] = i == 0 ? 0 : chosen->at[i - 1] + 1;
  return true;
}

bool subsets_next(Arena *arena, Subsets *subsets, AssumptionVec *subset) {
  const AssumptionVec *all = subsets->all;
  if (subsets->started && !next_combination(arena, &subsets->dropped, subsets->branches.len))
    return false;
  for (uint32_t i = 0; !subsets->started && i < all->len; i++)
    if (i == 0 || all->at[i].branch != all->at[i - 1].branch)
      VEC_PUSH(arena, subsets->branches, all->at[i].branch);
  subsets->started = true;
  *subset = (AssumptionVec){0};
  for (uint32_t i = 0; i < all->len; i++) {
    bool kept = true;
    for (uint32_t j = 0; j < subsets->dropped.len; j++)
      kept &= all->at[i].branch != subsets->branches.at[subsets->dropped.at[j]];
    if (kept)
      VEC_PUSH(arena, *subset, all->at[i]);
  }
  return true;
}
