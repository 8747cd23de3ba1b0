#include "pure/native/decide.h"

#include "pure/native/omega.h"
#include "pure/native/tidy.h"

// A disjunction, or a disequation between integers.
typedef struct Clause {
  const Pure *pure;
  uint32_t failures; // how often all its cases failed
  bool split;        // one of its cases is assumed
} Clause;

typedef struct Extent {
  uint32_t trail, rows, clauses, addresses, values;
  bool partial;
} Extent;

typedef struct Split {
  uint32_t clause, tried, count;
  const Pure *const *cases;
  Extent before;
} Split;

typedef struct Search {
  const CaseTask *task;
  Arena *arena;
  ConstraintVec rows; // over variables that are numbered as their values
  VEC(Num) values;    // from index 1, the slice's vertices and then quotients for divisibility
  uint32_t verified;  // the rows that the values are known to satisfy
  VEC(Clause) clauses;
  PureVec addresses; // memberships of integer addresses
  VEC(Split) splits;
  uint32_t cursor; // where the look for a failed clause starts
  bool partial;    // a quantified formula was passed over
  uint64_t tick_limit;
} Search;

enum { NO_CLAUSE = INT32_MAX, LOOKAHEAD = 32, SPARE_ROOM = 4 };

static Var local_var(const Search *search, Var var) {
  return var_make(1 + slice_place(search->task->slice, var), SORT_INT);
}

static Term local_term(const Search *search, Term term) {
  const uint32_t size = term_size(term);
  if (size == 1 && term_is_immediate(term))
    return term_immediate(local_var(search, term_immediate_var(term)),
                          (int32_t)num_small(term_constant(term)));
  Monomial *parts = arena_alloc(search->arena, size * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    parts[i] = term_monomial(term, i);
    parts[i].var = local_var(search, parts[i].var);
  }
  return term_sum(search->arena, parts, size, term_constant(term));
}

static Num value_of(const Search *search, Term term) {
  Num sum = term_constant(term);
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial part = term_monomial(term, i);
    const Num value = search->values.at[var_index(local_var(search, part.var))];
    sum = num_add(search->arena, sum, num_mul(search->arena, part.coefficient, value));
  }
  return sum;
}

static void add_row(Search *search, Term term, bool is_equation) {
  VEC_PUSH(search->arena, search->rows, (Constraint){term, is_equation});
}

static void add_divisibility(Search *search, const Pure *literal) {
  Arena *arena = search->arena;
  const Term quotient = term_var(var_make(search->values.len, SORT_INT));
  VEC_PUSH(arena, search->values, num_div(arena, value_of(search, literal->a), literal->modulus));
  const Term remainder = term_add_scaled(arena, local_term(search, literal->a),
                                         num_neg(arena, literal->modulus), quotient);
  if (literal->kind == PURE_DIVIDES) {
    add_row(search, remainder, true);
    return;
  }
  const Term positive = term_add(arena, remainder, term_int(-1));
  const Term most = term_num(arena, num_sub(arena, literal->modulus, num_of(1)));
  add_row(search, positive, false);
  add_row(search, term_sub(arena, most, remainder), false);
}

static bool assume(Search *search, const Pure *pure);

static bool assume_address(Search *search, const Pure *literal) {
  const Locations *store = search->task->locations;
  if (!locations_released(store, literal->region, locations_mark(store)))
    VEC_PUSH(search->arena, search->addresses, literal);
  return literal->kind == PURE_OUTSIDE ||
         assume(search, pure_ne(search->arena, literal->a, term_var(VAR_INT_NIL)));
}

// False if that is seen at once to be inconsistent.
static bool assume(Search *search, const Pure *pure) {
  budget_tick(search->arena->budget, 1);
  if (pure_is_location_literal(pure))
    return locations_assume(search->task->locations, pure);
  switch (pure->kind) {
  case PURE_TRUE:
  case PURE_FALSE:
    return pure->kind == PURE_TRUE;
  case PURE_EQ:
  case PURE_GE:
    add_row(search, local_term(search, pure->a), pure->kind == PURE_EQ);
    return true;
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    add_divisibility(search, pure);
    return true;
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    return assume_address(search, pure);
  case PURE_NE:
  case PURE_OR:
    VEC_PUSH(search->arena, search->clauses, (Clause){.pure = pure});
    return true;
  case PURE_AND:
    for (uint32_t i = 0; i < pure->count; i++)
      if (!assume(search, pure->parts[i]))
        return false;
    return true;
  case PURE_EXISTS:
  case PURE_FORALL:
  case PURE_HOLDS:
  case PURE_FAILS:
    search->partial = true;
  }
  return true;
}

// How the formula fares in the current model. What cannot be evaluated counts as unmet.
static Standing judge(const Search *search, const Pure *pure) {
  budget_tick(search->arena->budget, 1);
  if (pure_is_location_literal(pure))
    return locations_judge(search->task->locations, pure);
  if (pure_is_connective(pure)) {
    const bool all = pure->kind == PURE_AND;
    Standing result = all ? STANDING_IMPLIED : STANDING_REFUTED;
    for (uint32_t i = 0; i < pure->count; i++) {
      const Standing part = judge(search, pure->parts[i]);
      if (all ? part < result : part > result)
        result = part;
      if (all ? result == STANDING_REFUTED : result >= STANDING_MET)
        break;
    }
    return result;
  }
  if (!pure_is_literal(pure) || pure_is_membership(pure))
    return STANDING_UNMET;
  return literal_holds_at(search->arena, pure, value_of(search, pure->a)) ? STANDING_MET
                                                                          : STANDING_UNMET;
}

// Makes the values satisfy the rows.
static Satisfiability solve_rows(Search *search) {
  for (; search->verified < search->rows.len; search->verified++) {
    const Constraint row = search->rows.at[search->verified];
    const int sign = num_sign(omega_evaluate(search->arena, row.term, search->values.at));
    if (sign < 0 || (sign > 0 && row.is_equation)) {
      const OmegaTask task = {search->arena, search->values.len, search->values.at,
                              search->tick_limit};
      const Satisfiability answer = omega_solve(&task, search->rows.at, search->rows.len);
      search->verified = answer == SATISFIABLE ? search->rows.len : 0;
      return answer;
    }
  }
  return SATISFIABLE;
}

static uint32_t open_cases(const Search *search, const Pure *clause) {
  if (clause->kind == PURE_NE)
    return 2;
  uint32_t open = 0;
  for (uint32_t i = 0; i < clause->count; i++)
    open += judge(search, clause->parts[i]) != STANDING_REFUTED;
  return open;
}

// A clause that the model fails: one that leaves no choice, or else the one that failed most often,
// which keeps the search from going through the cases of clauses that have no part in a conflict.
static uint32_t failed_clause(const Search *search) {
  const uint32_t count = search->clauses.len;
  uint32_t best = NO_CLAUSE, fewest = 0, end = count;
  for (uint32_t seen = 0; seen < end; seen++) {
    const uint32_t i = (search->cursor + seen) % count;
    const Clause *clause = &search->clauses.at[i];
    if (clause->split || judge(search, clause->pure) >= STANDING_MET)
      continue;
    const uint32_t open = open_cases(search, clause->pure);
    if (open <= 1)
      return i;
    if (best == NO_CLAUSE && seen + LOOKAHEAD < end)
      end = seen + LOOKAHEAD;
    if (best == NO_CLAUSE || (uint64_t)(clause->failures + 1) * fewest >
                                 (uint64_t)(search->clauses.at[best].failures + 1) * open) {
      best = i;
      fewest = open;
    }
  }
  return best;
}

// Finds two integer addresses that must differ but are equal in the model, and adds that clause.
static uint32_t collision_clause(Search *search) {
  const PureVec *all = &search->addresses;
  if (all->len < 2)
    return NO_CLAUSE;
  Num *values = arena_alloc(search->arena, all->len * sizeof *values);
  for (uint32_t i = 0; i < all->len; i++) {
    budget_tick(search->arena->budget, 1 + i / 16);
    values[i] = value_of(search, all->at[i]->a);
    for (uint32_t j = 0; j < i; j++) {
      if (!num_equal(values[i], values[j]))
        continue;
      const Pure *a = all->at[i], *b = all->at[j];
      if (a->region == b->region ? a->kind != b->kind
                                 : a->kind == PURE_INSIDE && b->kind == PURE_INSIDE) {
        VEC_PUSH(search->arena, search->clauses,
                 (Clause){.pure = pure_ne(search->arena, a->a, b->a)});
        return search->clauses.len - 1;
      }
    }
  }
  return NO_CLAUSE;
}

// Whether assuming the formula would leave the integers' values as they are.
static bool is_convenient(const Search *search, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *part = pure_conjunct(pure, i);
    if (judge(search, part) < (pure_is_location_literal(part) ? STANDING_UNMET : STANDING_MET))
      return false;
  }
  return true;
}

// Lists the clause's cases, with a convenient one first.
static void list_cases(const Search *search, const Pure *clause, Split *split) {
  Arena *arena = search->arena;
  if (clause->kind == PURE_NE)
    clause = pure_or(arena, pure_ge(arena, clause->a, term_int(1)),
                     pure_ge(arena, term_int(-1), clause->a));
  else if (clause->count > 2 && clause->count <= LOOKAHEAD)
    clause = pure_tidy(arena, clause);
  const bool several = clause->kind == PURE_OR;
  split->count = several ? clause->count : 1;
  const Pure **cases =
      arena_copy(arena, several ? clause->parts : &clause, split->count * sizeof *cases);
  split->cases = cases;
  for (uint32_t i = 0; i < split->count; i++)
    if (is_convenient(search, cases[i])) {
      const Pure *chosen = cases[i];
      cases[i] = cases[0];
      cases[0] = chosen;
      return;
    }
}

static void open_split(Search *search, uint32_t clause) {
  const Extent now = {locations_mark(search->task->locations),
                      search->rows.len,
                      search->clauses.len,
                      search->addresses.len,
                      search->values.len,
                      search->partial};
  Split split = {.clause = clause, .before = now};
  list_cases(search, search->clauses.at[clause].pure, &split);
  VEC_PUSH(search->arena, search->splits, split);
  search->clauses.at[clause].split = true;
  search->cursor = clause;
}

static void retract(Search *search, const Extent *extent) {
  locations_undo(search->task->locations, extent->trail);
  search->rows.len = extent->rows;
  search->clauses.len = extent->clauses;
  search->addresses.len = extent->addresses;
  search->values.len = extent->values;
  search->partial = extent->partial;
  if (search->verified > extent->rows)
    search->verified = extent->rows;
}

// Assumes the split's next case, and that the literals among those that failed are false, so that
// no model is ruled out twice. A membership is left alone: its negation is not exact after a
// release.
static bool assume_case(Search *search, Split *split) {
  const Pure *const *cases = split->cases;
  const uint32_t chosen = split->tried++;
  for (uint32_t i = 0; i < chosen && i < LOOKAHEAD; i++)
    if (pure_is_literal(cases[i]) && !pure_is_membership(cases[i]) &&
        !assume(search, pure_not(search->arena, cases[i])))
      return false;
  return assume(search, cases[chosen]);
}

// Goes to the next case of the innermost split that has one. False if none has.
static bool next_case(Search *search) {
  bool blamed = false;
  while (search->splits.len) {
    Split *split = &VEC_LAST(search->splits);
    retract(search, &split->before);
    if (split->tried < split->count) {
      if (assume_case(search, split))
        return true;
      continue;
    }
    Clause *clause = &search->clauses.at[split->clause];
    clause->split = false;
    if (!blamed) {
      clause->failures++;
      search->cursor = split->clause;
    }
    blamed = true;
    search->splits.len--;
  }
  return false;
}

static Satisfiability explore(Search *search) {
  do {
    if (search->arena->budget->ticks > search->tick_limit)
      return UNDECIDED;
    const Satisfiability answer = solve_rows(search);
    if (answer == UNDECIDED)
      return UNDECIDED;
    if (answer == SATISFIABLE) {
      uint32_t clause = failed_clause(search);
      if (clause == NO_CLAUSE)
        clause = collision_clause(search);
      if (clause == NO_CLAUSE)
        return search->partial ? UNDECIDED : SATISFIABLE;
      open_split(search, clause);
    }
  } while (next_case(search));
  return UNSATISFIABLE;
}

static void start_values(Search *search) {
  const Slice *slice = search->task->slice;
  VEC_RESERVE(search->arena, search->values, slice->vertices.len + SPARE_ROOM);
  search->values.len = 1 + slice->vertices.len;
  for (uint32_t i = 0; i < slice->vertices.len; i++) {
    const Vertex *vertex = slice_vertex(slice, i);
    search->values.at[1 + i] = vertex->value;
    if (search->task->pinned && i >= slice->interior && var_sort(vertex->var) == SORT_INT)
      add_row(search,
              term_sub(search->arena, term_var(var_make(1 + i, SORT_INT)),
                       term_num(search->arena, vertex->value)),
              true);
    // Addresses that start apart need no case split to part them.
    else if (slice->ingredients & HAS_INTEGER_ADDRESSES && num_is(vertex->value, 0))
      search->values.at[1 + i] = num_of(slice->vertices.at[i]);
  }
}

Satisfiability cases_decide(const CaseTask *task, const Num **model) {
  const Slice *slice = task->slice;
  Search search = {
      .task = task, .arena = task->arena, .tick_limit = task->arena->budget->ticks + task->effort};
  VEC_RESERVE(search.arena, search.rows, slice->facts.len + SPARE_ROOM);
  start_values(&search);
  const uint32_t mark = locations_mark(task->locations);
  bool consistent = true;
  for (uint32_t i = 0; i < slice->facts.len && consistent; i++)
    consistent =
        pure_is_location_literal(slice_fact(slice, i)) || assume(&search, slice_fact(slice, i));
  const Satisfiability answer = consistent ? explore(&search) : UNSATISFIABLE;
  if (answer == SATISFIABLE && slice->ingredients & HAS_LOCATIONS)
    for (uint32_t i = 0; i < slice->vertices.len; i++)
      if (var_sort(slice_vertex(slice, i)->var) == SORT_LOC)
        search.values.at[1 + i] =
            num_of(locations_class(task->locations, slice_vertex(slice, i)->var));
  locations_undo(task->locations, mark);
  *model = search.values.at + 1;
  return answer;
}
