#include "synthesis/farkas/solve.h"

#include "synthesis/farkas/limits.h"
#include "synthesis/farkas/rows.h"

typedef struct Solving {
  const Bench *bench;
  const Relation *relations;
  uint32_t count;
  Horn horn;
  const Pure **found; // by relation: the conjuncts so far
} Solving;

static Solving solving_new(const Bench *bench, const Relation *relations, uint32_t count,
                           const AssumptionVec *assumptions) {
  Solving solving = {bench, relations, count, horn_normal_form(bench, assumptions),
                     ARENA_ARRAY(bench->arena, const Pure *, count)};
  for (uint32_t i = 0; i < count; i++)
    solving.found[i] = pure_bool(true);
  return solving;
}

static bool has_parameter(const Solving *solving, Sort sort) {
  for (uint32_t r = 0; r < solving->count; r++)
    for (uint32_t i = 0; i < solving->relations[r].params.len; i++)
      if (var_sort(solving->relations[r].params.at[i]) == sort)
        return true;
  return false;
}

static const Pure *found_at(const Solving *solving, const Occurrence *occurrence) {
  return occurrence_instance(solving->bench->arena, &solving->relations[occurrence->relation],
                             solving->found[occurrence->relation], occurrence);
}

// The clause with the conjuncts found so far among its premises.
static Clause informed(const Solving *solving, const Clause *clause) {
  Clause copy = *clause;
  for (uint32_t i = 0; i < clause->given.len; i++)
    copy.premise =
        pure_and(solving->bench->arena, copy.premise, found_at(solving, &clause->given.at[i]));
  return copy;
}

static const Pure *all_known(const Solving *solving, uint32_t relation) {
  return pure_and(solving->bench->arena, solving->relations[relation].known,
                  solving->found[relation]);
}

// Adds the rows that say something new, and returns whether there was one.
static bool keep_rows(Solving *solving, const Rows *rows) {
  bool news = false;
  for (uint32_t r = 0; r < solving->count; r++) {
    const Pure *literal = rows_literal(rows, r);
    if (bench_implies(solving->bench, all_known(solving, r), literal))
      continue;
    solving->found[r] = pure_and(solving->bench->arena, solving->found[r], literal);
    news = true;
  }
  return news;
}

static bool is_given(const Clause *clause, uint32_t relation) {
  for (uint32_t i = 0; i < clause->given.len; i++)
    if (clause->given.at[i].relation == relation)
      return true;
  return false;
}

// Requires the clauses that conclude a relation. `tight`, by relation, gains the conditions that a
// row is attained for a reason other than itself or the bound on the proof.
static void require_closure(const Solving *solving, Rows *rows, const ClauseVec *clauses,
                            ExprVec *tight) {
  for (uint32_t i = 0; i < clauses->len; i++) {
    if (clauses->at[i].head)
      continue;
    const Clause clause = informed(solving, &clauses->at[i]);
    if (clause.given.len > 0 && !bench_admits(solving->bench, clause.premise))
      continue;
    ExprVec ignored = {0};
    const bool counts = tight && !clause.frontier && !is_given(&clause, clause.wanted.relation);
    rows_require(rows, &clause, counts ? &tight[clause.wanted.relation] : &ignored);
  }
}

static Expr any_of(const Rows *rows, const ExprVec *conditions) {
  return nonlinear_apply(rows->system, EXPR_OR, conditions->at, conditions->len);
}

// The condition that some row has a variable, and preferably no coefficient beyond 1.
static void require_some_variable(Rows *rows) {
  ExprVec choices = {0};
  for (uint32_t r = 0; r < rows->relation_count; r++) {
    nonlinear_prefer(rows->system, rows_are_units(rows, r));
    for (uint32_t i = 0; i < rows->relations[r].params.len; i++) {
      const Expr positive = nonlinear_binary(rows->system, EXPR_GT, rows->coefficients[r].at[i],
                                             nonlinear_constant(rows->system, num_of(0)));
      VEC_PUSH(rows->bench->arena, choices, positive);
    }
  }
  nonlinear_require(rows->system, any_of(rows, &choices));
}

// Keeps later solutions independent of the last, by ruling out one of its variables.
static void exclude_pivot(Rows *rows) {
  for (uint32_t r = 0; r < rows->relation_count; r++)
    for (uint32_t i = rows->relations[r].params.len; i-- > 0;)
      if (!num_is(rows_coefficient(rows, r, i), 0)) {
        nonlinear_require(rows->system, rows_is_zero(rows, r, i));
        return;
      }
}

// A basis of the equations that satisfy the clauses.
static void find_equations(Solving *solving) {
  Rows rows = rows_new(solving->bench, ROW_EQUATION, solving->relations, solving->count);
  require_closure(solving, &rows, &solving->horn.clauses, NULL);
  require_closure(solving, &rows, &solving->horn.liveness, NULL);
  require_some_variable(&rows);
  while (rows_solve(&rows)) {
    keep_rows(solving, &rows);
    exclude_pivot(&rows);
  }
}

// One more bound that is tight and does not follow from what is known.
static bool find_bound(Solving *solving) {
  Arena *arena = solving->bench->arena;
  Rows rows = rows_new(solving->bench, ROW_INEQUALITY, solving->relations, solving->count);
  ExprVec *tight = ARENA_ARRAY(arena, ExprVec, solving->count), novel = {0};
  require_closure(solving, &rows, &solving->horn.clauses, tight);
  for (uint32_t r = 0; r < solving->count; r++) {
    const Expr trivial = rows_weight_at_most(&rows, r, 0);
    VEC_PUSH(arena, tight[r], trivial);
    nonlinear_require(rows.system, any_of(&rows, &tight[r]));
    nonlinear_require(rows.system, rows_weight_at_most(&rows, r, MOST_VARIABLES_IN_A_BOUND));
    Occurrence itself = occurrence_of(arena, &solving->relations[r], &(Subst){0});
    itself.relation = r;
    const Expr cuts = rows_witness(&rows, all_known(solving, r), &itself, false);
    VEC_PUSH(arena, novel, cuts);
  }
  nonlinear_require(rows.system, any_of(&rows, &novel));
  if (!rows_solve(&rows))
    return false;
  // The rows see no congruence, so a bound may be news to them alone. It stays, so as not to recur.
  if (!keep_rows(solving, &rows))
    for (uint32_t r = 0; r < solving->count; r++)
      solving->found[r] = pure_and(arena, solving->found[r], rows_literal(&rows, r));
  return true;
}

const Pure **solve_strongest(const Bench *bench, const Relation *relations, uint32_t count,
                             const AssumptionVec *assumptions) {
  Solving solving = solving_new(bench, relations, count, assumptions);
  if (!has_parameter(&solving, SORT_INT))
    return solving.found;
  find_equations(&solving);
  for (uint32_t i = 0; i < MOST_ROWS * count && find_bound(&solving); i++)
    continue;
  return solving.found;
}

// False if there is nothing to leave satisfiable.
static bool require_liveness(const Solving *solving, Rows *rows, uint32_t branch,
                             Liveness liveness) {
  Arena *arena = solving->bench->arena;
  ClauseVec live = {0};
  for (uint32_t i = 0; i < solving->horn.liveness.len; i++) {
    const Clause *clause = &solving->horn.liveness.at[i];
    // A row that only the small branches satisfy would be a bound on the size.
    if (liveness == LIVE_EVERYWHERE ||
        (liveness == LIVE_IN_BRANCH ? clause->branch == branch : clause->frontier))
      VEC_PUSH(arena, live, *clause);
  }
  if (liveness != LIVE_SOMEWHERE) {
    require_closure(solving, rows, &live, NULL);
    return live.len > 0;
  }
  ExprVec witnesses = {0};
  for (uint32_t i = 0; i < live.len; i++) {
    const Pure *premise =
        pure_and(arena, live.at[i].premise, found_at(solving, &live.at[i].wanted));
    const Expr witness = rows_witness(rows, premise, &live.at[i].wanted, true);
    VEC_PUSH(arena, witnesses, witness);
  }
  nonlinear_require(rows->system, any_of(rows, &witnesses));
  return live.len > 0;
}

// One more row, which establishes the clause's head.
static bool find_row(Solving *solving, const Clause *clause, RowKind kind, Liveness liveness) {
  if (!has_parameter(solving, kind == ROW_LOCATIONS ? SORT_LOC : SORT_INT))
    return false;
  Rows rows = rows_new(solving->bench, kind, solving->relations, 1);
  ExprVec exact = {0};
  rows_require(&rows, clause, &exact);
  nonlinear_prefer(rows.system, any_of(&rows, &exact));
  if (kind == ROW_INEQUALITY) {
    require_closure(solving, &rows, &solving->horn.clauses, NULL);
    nonlinear_require(rows.system, rows_weight_at_most(&rows, 0, MOST_VARIABLES_IN_A_ROW));
    nonlinear_prefer(rows.system, rows_weight_at_most(&rows, 0, MOST_VARIABLES_IN_A_BOUND));
  }
  return require_liveness(solving, &rows, clause->branch, liveness) && rows_solve(&rows) &&
         keep_rows(solving, &rows);
}

// Makes the clause hold with `head`, a row or `false`, for its head.
static bool establish(Solving *solving, const Clause *original, const Pure *head,
                      Liveness loosest) {
  Clause clause = informed(solving, original);
  clause.head = head;
  if (bench_implies(solving->bench, clause.premise, head))
    return true;
  const bool arithmetic = head->kind == PURE_FALSE || head->kind == PURE_GE;
  for (Liveness liveness = LIVE_EVERYWHERE; arithmetic && liveness <= loosest; liveness++)
    if (find_row(solving, &clause, ROW_INEQUALITY, liveness))
      return true;
  // No conjunction of rows implies a disequality of locations, so liveness is by a witness.
  return head->kind != PURE_GE && find_row(solving, &clause, ROW_LOCATIONS, LIVE_SOMEWHERE);
}

static bool establish_head(Solving *solving, const Clause *clause, Liveness liveness) {
  Arena *arena = solving->bench->arena;
  const Pure *head = clause->head;
  if (bench_implies(solving->bench, informed(solving, clause).premise, head))
    return true;
  // An empty tree fits any bounds, which says nothing of what the other branches need.
  if (head->kind == PURE_GE)
    return establish(solving, clause, head,
                     liveness == LIVE_EVERYWHERE ? LIVE_IN_BRANCH : liveness);
  if (head->kind != PURE_EQ && head->kind != PURE_NE)
    return establish(solving, clause, pure_bool(false), liveness);
  if (term_sort(head->a) == SORT_LOC) {
    // As rows, x != y and y != x differ.
    const Pure swapped = {.kind = head->kind, .a = head->b, .b = head->a};
    return establish(solving, clause, head, liveness) ||
           establish(solving, clause, &swapped, liveness);
  }
  if (head->kind == PURE_EQ)
    return establish(solving, clause, pure_ge(arena, head->a, head->b), liveness) &&
           establish(solving, clause, pure_ge(arena, head->b, head->a), liveness);
  return establish(solving, clause, pure_gt(arena, head->a, head->b), liveness) ||
         establish(solving, clause, pure_gt(arena, head->b, head->a), liveness);
}

static bool is_spurious(const Solving *solving) {
  const ClauseVec *live = &solving->horn.liveness;
  for (uint32_t i = 0; i < live->len; i++)
    if (bench_admits(solving->bench, pure_and(solving->bench->arena, live->at[i].premise,
                                              found_at(solving, &live->at[i].wanted))))
      return false;
  return true;
}

const Pure *solve_weakest(const Bench *bench, const Relation *relation,
                          const AssumptionVec *assumptions, Liveness liveness) {
  Solving solving = solving_new(bench, relation, 1, assumptions);
  const ClauseVec *clauses = &solving.horn.clauses;
  if (is_spurious(&solving))
    return NULL;
  // Equations that hold wherever a branch closes exclude nothing, and settle most heads at once.
  bool has_heads = false;
  for (uint32_t i = 0; i < clauses->len; i++)
    has_heads |= clauses->at[i].head != NULL;
  if (has_heads && has_parameter(&solving, SORT_INT))
    find_equations(&solving);
  for (uint32_t i = 0; i < clauses->len; i++)
    if (clauses->at[i].head && (!establish_head(&solving, &clauses->at[i], liveness) ||
                                pure_conjunct_count(solving.found[0]) > 2 * MOST_ROWS))
      return NULL;
  return is_spurious(&solving) ? NULL : solving.found[0];
}

const Term *propagate_equalities(const Bench *bench, const Relation *relation,
                                 const Assumption *assumption, uint32_t var_count) {
  Solver *solver = bench->solver;
  Term *images = ARENA_ARRAY(bench->arena, Term, var_count);
  VarVec locations = {0}, before = {0};
  VEC_PUSH(bench->arena, locations, VAR_NIL);
  for (uint32_t i = 0; i < relation->params.len; i++)
    if (var_sort(relation->params.at[i]) == SORT_LOC)
      VEC_PUSH(bench->arena, locations, relation->params.at[i]);
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, assumption->premise);
  for (uint32_t i = 0; i < locations.len; i++)
    VEC_PUSH(bench->arena, before, solver_class(solver, locations.at[i]));
  solver_assume(solver, assumption->conclusion);
  budget_tick(bench->arena->budget, (uint64_t)locations.len * locations.len / 4);
  for (uint32_t i = 1; i < locations.len; i++) {
    uint32_t lowest = 0;
    while (lowest < i &&
           (before.at[lowest] == before.at[i] ||
            solver_class(solver, locations.at[lowest]) != solver_class(solver, locations.at[i])))
      lowest++;
    const Var var = locations.at[i], image = locations.at[lowest];
    images[var_index(var)] = lowest > 0 && lowest < i ? images[var_index(image)] : term_var(image);
  }
  solver_undo(solver, mark);
  return images;
}
