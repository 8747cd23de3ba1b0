#include "synthesis/farkas/cover.h"

#include "pure/survey.h"
#include "synthesis/farkas/limits.h"

typedef struct Wanted {
  Atom atom;
  uint32_t origin; // the template's right atom that it comes from
  const struct Wanted *next;
} Wanted;

typedef struct Binding {
  Var var, witness;
  const struct Binding *next;
} Binding;

// The right side, as a value.
typedef struct Attempt {
  const Wanted *right;
  const Binding *bindings; // of existential locations
  const Pure *owed;
  PartSet used;
  uint64_t fed; // the origins that have taken a part
  uint32_t var_count, unfoldings;
} Attempt;

typedef struct Coverer {
  const Bench *bench;
  const Branch *branch;
  const Template *template;
  CoverMode mode;
  uint32_t moves;
  Covers covers;
} Coverer;

static Var resolve(const Attempt *attempt, Var var) {
  for (const Binding *binding = attempt->bindings; binding;)
    if (binding->var == var) {
      var = binding->witness;
      binding = attempt->bindings;
    } else {
      binding = binding->next;
    }
  return var;
}

static bool is_existential(const Coverer *coverer, Var var) {
  return var_index(var) >= coverer->branch->var_count || heap_binds(&coverer->template->right, var);
}

static bool is_determined(const Coverer *coverer, const Attempt *attempt, Term address) {
  return term_sort(address) == SORT_LOC &&
         !is_existential(coverer, resolve(attempt, term_as_var(address)));
}

// Whether the unknown relation can speak of the location.
static bool is_nameable(const Coverer *coverer, Var location) {
  Var alias = location;
  do {
    if (var_index(alias) < coverer->template->scope.count)
      return true;
    alias = solver_next_alias(coverer->bench->solver, alias);
  } while (alias != location);
  return false;
}

static bool equate_locations(const Coverer *coverer, Attempt *attempt, Var a, Var b) {
  Arena *arena = coverer->bench->arena;
  Solver *solver = coverer->bench->solver;
  a = resolve(attempt, a);
  b = resolve(attempt, b);
  if (a == b)
    return true;
  if (is_existential(coverer, a) || is_existential(coverer, b)) {
    Binding *binding = ARENA_NEW(arena, Binding);
    *binding = is_existential(coverer, a) ? (Binding){a, b, attempt->bindings}
                                          : (Binding){b, a, attempt->bindings};
    attempt->bindings = binding;
    return true;
  }
  if (solver_class(solver, a) == solver_class(solver, b))
    return true;
  if (coverer->mode != COVER_WIRE_BOTH || !is_nameable(coverer, a) || !is_nameable(coverer, b))
    return false;
  const Pure *equality = pure_eq(arena, term_var(a), term_var(b));
  solver_assume(solver, equality);
  attempt->owed = pure_and(arena, attempt->owed, equality);
  return !solver_refuted(solver);
}

static bool require(const Coverer *coverer, Attempt *attempt, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *part = pure_conjunct(pure, i);
    if (part->kind == PURE_FALSE)
      return false;
    if (part->kind == PURE_EQ && term_sort(part->a) == SORT_LOC) {
      if (!equate_locations(coverer, attempt, term_as_var(part->a), term_as_var(part->b)))
        return false;
    } else if (coverer->mode == COVER_WIRED || pure_is_location_literal(part)) {
      attempt->owed = pure_and(coverer->bench->arena, attempt->owed, part);
    }
  }
  return true;
}

static void add_wanted(Arena *arena, Attempt *attempt, const Atom *atom, uint32_t origin) {
  Wanted *wanted = ARENA_NEW(arena, Wanted);
  *wanted = (Wanted){*atom, origin, attempt->right};
  attempt->right = wanted;
}

static void finish(Coverer *coverer, const Attempt *attempt) {
  Arena *arena = coverer->bench->arena;
  const Heap *right = &coverer->template->right;
  const bool wiring = coverer->mode != COVER_WIRED;
  if (wiring && attempt->fed != ((uint64_t)1 << right->atom_count) - 1)
    return;
  Term *images = ARENA_ARRAY(arena, Term, attempt->var_count);
  for (const Binding *binding = attempt->bindings; binding; binding = binding->next)
    images[var_index(binding->var)] = term_var(resolve(attempt, binding->var));
  const Subst witnesses = {.images = images, .count = attempt->var_count};
  Residue residue = {.pure = pure_substitute(arena, attempt->owed, &witnesses)};
  for (uint32_t i = 0; wiring && i < right->bound_count; i++) {
    const Term var = term_var(right->bound[i]);
    residue.pure =
        pure_and(arena, residue.pure, pure_eq(arena, var, term_substitute(arena, var, &witnesses)));
  }
  VarVec vars = {0};
  pure_collect_vars(arena, residue.pure, &vars);
  for (uint32_t i = 0; i < vars.len; i++)
    if (is_existential(coverer, vars.at[i]))
      VEC_PUSH(arena, residue.vars, vars.at[i]);
  if (bench_admits(coverer->bench, residue.pure))
    VEC_PUSH(arena, coverer->covers.residues, residue);
}

// Lower is sooner: cells before calls, and what has a known address before what has none.
static uint32_t urgency(const Coverer *coverer, const Attempt *attempt, const Atom *atom) {
  if (atom->is_cell)
    return is_determined(coverer, attempt, atom->args[0]) ? 0 : 1;
  const Profile *profile = analysis_profile(coverer->bench->search->analysis, atom->symbol);
  for (uint32_t i = 0; i < atom->arity; i++)
    if (profile->may_allocate[i] && is_determined(coverer, attempt, atom->args[i]))
      return 2;
  return 3;
}

static const Wanted *take_most_urgent(const Coverer *coverer, Attempt *attempt) {
  const Wanted *all = attempt->right, *best = all;
  for (const Wanted *wanted = all->next; wanted; wanted = wanted->next)
    if (urgency(coverer, attempt, &wanted->atom) < urgency(coverer, attempt, &best->atom))
      best = wanted;
  attempt->right = best->next;
  for (const Wanted *wanted = all; wanted != best; wanted = wanted->next)
    add_wanted(coverer->bench->arena, attempt, &wanted->atom, wanted->origin);
  return best;
}

static bool has_enough_cells(const Coverer *coverer, const Attempt *attempt) {
  uint64_t cells = 0, needed = 0;
  bool calls = false;
  for (uint32_t i = 0; i < coverer->branch->parts.len; i++)
    if (!(attempt->used >> i & 1)) {
      cells += coverer->branch->parts.at[i].atom.is_cell;
      calls |= !coverer->branch->parts.at[i].atom.is_cell;
    }
  for (const Wanted *wanted = attempt->right; wanted; wanted = wanted->next)
    if (wanted->atom.is_cell)
      needed++;
    else if (!calls)
      needed +=
          analysis_profile(coverer->bench->search->analysis, wanted->atom.symbol)->least_cells;
  return needed <= cells;
}

static void advance(Coverer *coverer, Attempt attempt);

static void match(Coverer *coverer, Attempt attempt, const Wanted *wanted, uint32_t part) {
  const Atom *atom = &coverer->branch->parts.at[part].atom;
  for (uint32_t i = 0; i < atom->arity; i++)
    if (!require(coverer, &attempt,
                 pure_eq(coverer->bench->arena, wanted->atom.args[i], atom->args[i])))
      return;
  attempt.used |= (PartSet)1 << part;
  attempt.fed |= (uint64_t)1 << wanted->origin;
  advance(coverer, attempt);
}

static void unfold_right(Coverer *coverer, Attempt attempt, const Wanted *wanted, uint32_t choice) {
  if (++attempt.unfoldings > UNFOLDINGS_PER_PART * (coverer->branch->parts.len + 1)) {
    coverer->covers.cut = true;
    return;
  }
  const Heap body = unfolded_case(coverer->bench, &wanted->atom, choice, &attempt.var_count);
  for (uint32_t i = body.atom_count; i-- > 0;)
    add_wanted(coverer->bench->arena, &attempt, &body.atoms[i], wanted->origin);
  if (has_enough_cells(coverer, &attempt) && require(coverer, &attempt, body.pure))
    advance(coverer, attempt);
}

static void advance(Coverer *coverer, Attempt attempt) {
  const Bench *bench = coverer->bench;
  const uint32_t part_count = coverer->branch->parts.len;
  budget_tick(bench->arena->budget, 20 + part_count);
  if (++coverer->moves > MOST_COVER_MOVES || coverer->covers.residues.len == MOST_RESIDUES) {
    coverer->covers.cut = true;
    return;
  }
  if (!attempt.right) {
    if ((uint32_t)__builtin_popcountll(attempt.used) == part_count)
      finish(coverer, &attempt);
    else
      coverer->covers.left_over = true;
    return;
  }
  const Wanted *wanted = take_most_urgent(coverer, &attempt);
  const SolverMark mark = solver_mark(bench->solver);
  for (uint32_t i = 0; i < part_count; i++)
    if (!(attempt.used >> i & 1) &&
        atom_same_symbol(&wanted->atom, &coverer->branch->parts.at[i].atom)) {
      match(coverer, attempt, wanted, i);
      solver_undo(bench->solver, mark);
    }
  if (wanted->atom.is_cell)
    return;
  const uint32_t case_count = bench->definitions->predicates.at[wanted->atom.symbol].case_count;
  for (uint32_t i = 0; i < case_count && coverer->moves <= MOST_COVER_MOVES; i++) {
    unfold_right(coverer, attempt, wanted, i);
    solver_undo(bench->solver, mark);
  }
}

Covers cover_branch(const Bench *bench, const Branch *branch, const Template *template,
                    CoverMode mode) {
  if (branch->parts.len > MOST_PARTS)
    return (Covers){.cut = true};
  Coverer coverer = {bench, branch, template, mode, .moves = 0};
  Attempt attempt = {.owed = pure_bool(true), .var_count = branch->var_count};
  for (uint32_t i = template->right.atom_count; i-- > 0;)
    add_wanted(bench->arena, &attempt, &template->right.atoms[i], i);
  const SolverMark mark = solver_mark(bench->solver);
  if (require(&coverer, &attempt, template->right.pure))
    advance(&coverer, attempt);
  solver_undo(bench->solver, mark);
  return coverer.covers;
}
