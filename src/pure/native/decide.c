#include "pure/native/decide.h"

#include "pure/native/subcase.h"

enum {
  NO_CLAUSE = INT32_MAX,
  LOOKAHEAD = 32,
  ORIGIN_BITS = 64,
};

typedef struct Split {
  uint32_t clause, tried, count;
  const Pure *const *cases;
  Origins conflict; // what the clause rests on, and the failures of its cases so far
  SubcaseMark before;
} Split;

typedef struct Search {
  Subcase subcase;
  VEC(Split) splits;
  uint32_t cursor; // where the look for a failed clause starts
} Search;

// Splits that lie ORIGIN_BITS apart share a bit, which can only make a jump shorter.
static Origins origin_of(uint32_t split) {
  return (Origins)1 << split % ORIGIN_BITS;
}

static uint32_t open_cases(const Subcase *subcase, const Pure *clause) {
  if (clause->kind != PURE_OR)
    return subcase_refutes(subcase, clause, NULL) ? 0 : 2;
  uint32_t open = 0;
  for (uint32_t i = 0; i < clause->count; i++)
    open += !subcase_refutes(subcase, clause->parts[i], NULL);
  return open;
}

// A clause that the model fails: one that leaves no choice, or else the one that failed most often
// for each of its cases.
static uint32_t failed_clause(const Search *search) {
  const Subcase *subcase = &search->subcase;
  const uint32_t count = subcase->clauses.len;
  uint32_t best = NO_CLAUSE, fewest = 0, end = count;
  for (uint32_t seen = 0; seen < end; seen++) {
    const uint32_t i = (search->cursor + seen) % count;
    const Clause *clause = &subcase->clauses.at[i];
    if (clause->closed || subcase_meets(subcase, clause->pure))
      continue;
    const uint32_t open = open_cases(subcase, clause->pure);
    if (open <= 1)
      return i;
    if (best == NO_CLAUSE && seen + LOOKAHEAD < end)
      end = seen + LOOKAHEAD;
    if (best == NO_CLAUSE || (uint64_t)(clause->failures + 1) * fewest >
                                 (uint64_t)(subcase->clauses.at[best].failures + 1) * open) {
      best = i;
      fewest = open;
    }
  }
  return best;
}

// Whether assuming the formula would leave the integers' values as they are.
static bool is_convenient(const Subcase *subcase, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *part = pure_conjunct(pure, i);
    if (!pure_is_location_literal(part) && !pure_is_membership(part) &&
        !subcase_meets(subcase, part))
      return false;
  }
  return true;
}

// Lists the cases of the clause that are not refuted, with a convenient one first.
static void list_cases(const Subcase *subcase, const Pure *clause, Split *split) {
  Arena *arena = subcase->arena;
  if (clause->kind == PURE_NE)
    clause = pure_or(arena, pure_ge(arena, clause->a, term_int(1)),
                     pure_ge(arena, term_int(-1), clause->a));
  const uint32_t count = clause->kind == PURE_OR ? clause->count : 1;
  const Pure **cases = arena_alloc(arena, count * sizeof *cases);
  bool convenient = false;
  for (uint32_t i = 0; i < count; i++) {
    const Pure *next = clause->kind == PURE_OR ? clause->parts[i] : clause;
    if (subcase_refutes(subcase, next, &split->conflict))
      continue;
    cases[split->count++] = next;
    if (!convenient && is_convenient(subcase, next)) {
      convenient = true;
      cases[split->count - 1] = cases[0];
      cases[0] = next;
    }
  }
  split->cases = cases;
}

// Assumes the next case of the innermost split, and that the literals among those that failed are
// false, so that no model is ruled out twice. A membership is left alone: its negation is not exact
// after a release.
static bool assume_case(Search *search) {
  Subcase *subcase = &search->subcase;
  Split *split = &VEC_LAST(search->splits);
  const Origins origin = origin_of(search->splits.len - 1);
  const Pure *const *cases = split->cases;
  const uint32_t chosen = split->tried++;
  subcase_close(subcase, split->clause);
  for (uint32_t i = 0; i < chosen && i < LOOKAHEAD; i++)
    if (pure_is_literal(cases[i]) && !pure_is_membership(cases[i]) &&
        !subcase_assume(subcase, pure_not(subcase->arena, cases[i]), origin))
      return false;
  return subcase_assume(subcase, cases[chosen], origin);
}

// Assumes a case of the clause, under a new split if there is a choice. False on a conflict.
static bool take_clause(Search *search, uint32_t clause) {
  Subcase *subcase = &search->subcase;
  Split split = {.clause = clause,
                 .conflict = subcase->clauses.at[clause].origins,
                 .before = subcase_mark(subcase)};
  list_cases(subcase, subcase->clauses.at[clause].pure, &split);
  search->cursor = clause;
  if (split.count > 1) {
    VEC_PUSH(subcase->arena, search->splits, split);
    return assume_case(search);
  }
  subcase->clauses.at[clause].failures += split.count == 0;
  subcase_close(subcase, clause);
  return subcase_assume(subcase, split.count ? split.cases[0] : pure_bool(false), split.conflict);
}

// Goes to the next case of the innermost split that has a part in the conflict. False if none has.
static bool back_jump(Search *search) {
  Subcase *subcase = &search->subcase;
  while (search->splits.len) {
    Split *split = &VEC_LAST(search->splits);
    const uint32_t level = search->splits.len - 1;
    subcase_undo(subcase, &split->before);
    if (subcase->conflict & origin_of(level)) {
      split->conflict |= subcase->conflict & ~(level < ORIGIN_BITS ? origin_of(level) : 0);
      if (split->tried < split->count) {
        if (assume_case(search))
          return true;
        continue;
      }
      subcase->conflict = split->conflict;
      subcase->clauses.at[split->clause].failures++;
    }
    search->splits.len--;
  }
  return false;
}

static Satisfiability explore(Search *search) {
  Subcase *subcase = &search->subcase;
  for (;;) {
    if (subcase->arena->budget->ticks > subcase->integers.tick_limit)
      return UNDECIDED;
    const Satisfiability answer = linear_solve(&subcase->integers, &subcase->conflict);
    if (answer == UNDECIDED)
      return UNDECIDED;
    if (answer == SATISFIABLE) {
      uint32_t clause = failed_clause(search);
      if (clause == NO_CLAUSE) {
        clause = subcase->clauses.len;
        if (!subcase_part_addresses(subcase))
          return subcase->partial ? UNDECIDED : SATISFIABLE;
      }
      if (take_clause(search, clause))
        continue;
    }
    if (!back_jump(search))
      return UNSATISFIABLE;
  }
}

Satisfiability cases_decide(const CaseTask *task, const Num **model) {
  const Slice *slice = task->slice;
  Search search = {.subcase = subcase_start(task)};
  const uint32_t mark = locations_mark(task->locations);
  bool consistent = true;
  for (uint32_t i = 0; i < slice->facts.len && consistent; i++)
    consistent = pure_is_location_literal(slice_fact(slice, i)) ||
                 subcase_assume(&search.subcase, slice_fact(slice, i), 0);
  const Satisfiability answer = consistent ? explore(&search) : UNSATISFIABLE;
  Num *values = search.subcase.integers.values.at + 1;
  if (answer == SATISFIABLE && slice->ingredients & HAS_LOCATIONS)
    for (uint32_t i = 0; i < slice->vertices.len; i++)
      if (var_sort(slice_vertex(slice, i)->var) == SORT_LOC)
        values[i] = num_of(locations_class(task->locations, slice_vertex(slice, i)->var));
  locations_undo(task->locations, mark);
  *model = values;
  return answer;
}
