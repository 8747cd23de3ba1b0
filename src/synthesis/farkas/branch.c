#include "synthesis/farkas/branch.h"

#include "logic/unfold.h"
#include "synthesis/farkas/limits.h"

static void add_parts(Arena *arena, Branch *branch, const Heap *heap, uint32_t origin) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    VEC_PUSH(arena, branch->parts, (Part){heap->atoms[i], origin, 0});
}

Branch branch_of(Arena *arena, const Heap *left, const Scope *scope) {
  Branch branch = {.pure = left->pure, .var_count = scope->count};
  for (uint32_t i = 0; i < left->atom_count; i++)
    VEC_PUSH(arena, branch.parts, (Part){left->atoms[i], i, 0});
  return branch;
}

const Pure *branch_facts(const Bench *bench, const Branch *branch) {
  Arena *arena = bench->arena;
  PureVec facts = {0};
  VEC_PUSH(arena, facts, branch->pure);
  for (Region region = 0; region < branch->parts.len; region++) {
    const Atom *atom = &branch->parts.at[region].atom;
    const Summary *standing =
        atom->is_cell ? NULL : theory_standing(bench->search->theory, atom->symbol);
    const Pure *fact = atom->is_cell ? pure_inside(arena, region, atom->args[0])
                       : standing    ? summary_at(arena, standing, atom, region)
                                     : pure_bool(true);
    VEC_PUSH(arena, facts, fact);
  }
  return pure_all(arena, facts.at, facts.len);
}

uint32_t branch_cells(const Branch *branch) {
  uint32_t cells = 0;
  for (uint32_t i = 0; i < branch->parts.len; i++)
    cells += branch->parts.at[i].atom.is_cell;
  return cells;
}

uint32_t branch_first_call(const Branch *branch) {
  for (uint32_t i = 0; i < branch->parts.len; i++)
    if (!branch->parts.at[i].atom.is_cell)
      return i;
  return NO_ATOM;
}

Heap unfolded_case(const Bench *bench, const Atom *call, uint32_t choice, uint32_t *var_count) {
  const Predicate *predicate = &bench->definitions->predicates.at[call->symbol];
  const Heap *body = &predicate->cases[choice];
  const Subst subst = unfold_substitution(bench->arena, predicate, body, call, var_count);
  budget_tick(bench->arena->budget, 4 + predicate->scope.count / 4);
  return heap_substitute(bench->arena, body, &subst);
}

bool continues_recursion(const Bench *bench, const Atom *atom, uint32_t predicate) {
  if (atom->is_cell)
    return false;
  const uint32_t component = analysis_profile(bench->search->analysis, predicate)->component;
  return analysis_profile(bench->search->analysis, atom->symbol)->component == component;
}

Branch branch_unfold(const Bench *bench, const Branch *branch, uint32_t part, uint32_t choice) {
  Arena *arena = bench->arena;
  const Part *parent = &branch->parts.at[part];
  Branch next = {.var_count = branch->var_count};
  const Heap body = unfolded_case(bench, &parent->atom, choice, &next.var_count);
  next.pure = pure_and(arena, branch->pure, body.pure);
  for (uint32_t pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < body.atom_count; i++)
      if (continues_recursion(bench, &body.atoms[i], parent->atom.symbol) == (pass == 0))
        VEC_PUSH(arena, next.parts, (Part){body.atoms[i], parent->origin, parent->depth + 1});
  for (uint32_t i = 0; i < branch->parts.len; i++)
    if (i != part)
      VEC_PUSH(arena, next.parts, branch->parts.at[i]);
  return next;
}

uint32_t least_case(const Bench *bench, uint32_t predicate) {
  const Predicate *definition = &bench->definitions->predicates.at[predicate];
  uint32_t best = NO_ATOM;
  uint64_t fewest = NO_SIZE, fewest_calls = 0;
  for (uint32_t i = 0; i < definition->case_count; i++) {
    const Heap *body = &definition->cases[i];
    uint64_t cells = 0, calls = 0;
    for (uint32_t j = 0; j < body->atom_count; j++) {
      const Atom *atom = &body->atoms[j];
      cells +=
          atom->is_cell ? 1 : analysis_profile(bench->search->analysis, atom->symbol)->least_cells;
      calls += continues_recursion(bench, atom, predicate);
    }
    budget_tick(bench->arena->budget, 1 + body->atom_count);
    if (cells < fewest || (cells == fewest && calls < fewest_calls)) {
      best = i;
      fewest = cells;
      fewest_calls = calls;
    }
  }
  return best;
}

typedef struct Matcher {
  const Bench *bench;
  const Branch *branch;
  const Entailment *theorem;
  Placement placement;
  uint32_t *parts; // by antecedent atom
  uint32_t tries;
  Instance *instance;
} Matcher;

// Binds the variables that stand alone as arguments. False if two locations differ.
static bool bind_arguments(const Matcher *matcher, const Atom *pattern, const Atom *atom,
                           Term *images) {
  Solver *solver = matcher->bench->solver;
  for (uint32_t i = 0; i < pattern->arity; i++) {
    const Var var = term_as_var(pattern->args[i]);
    if (var == VAR_NONE)
      continue;
    if (var_index(var) != 0 && term_is_none(images[var_index(var)]))
      images[var_index(var)] = atom->args[i];
    if (var_sort(var) == SORT_INT)
      continue;
    const Var image = var == VAR_NIL ? var : term_as_var(images[var_index(var)]);
    if (solver_class(solver, image) != solver_class(solver, term_as_var(atom->args[i])))
      return false;
  }
  return true;
}

static bool complete_instance(const Matcher *matcher, Term *images, PartSet used) {
  Arena *arena = matcher->bench->arena;
  const Entailment *theorem = matcher->theorem;
  Instance instance = {.subst = {.images = images, .count = theorem->scope.count},
                       .used = used,
                       .var_count = matcher->branch->var_count};
  for (uint32_t i = 1; i < theorem->scope.count; i++) {
    if (!term_is_none(images[i]))
      continue;
    const Var var = scope_var(&theorem->scope, i);
    images[i] = term_var(var_make(instance.var_count++, var_sort(var)));
    if (theorem->right_count == 0 || !heap_binds(theorem->right, var))
      VEC_PUSH(arena, instance.chosen, term_as_var(images[i]));
  }
  const Heap antecedent = heap_substitute(arena, &theorem->left, &instance.subst);
  instance.condition = antecedent.pure;
  for (uint32_t i = 0; i < antecedent.atom_count; i++) {
    const Atom *atom = &matcher->branch->parts.at[matcher->parts[i]].atom;
    for (uint32_t j = 0; j < atom->arity; j++)
      if (term_sort(atom->args[j]) == SORT_INT)
        instance.condition = pure_and(arena, instance.condition,
                                      pure_eq(arena, atom->args[j], antecedent.atoms[i].args[j]));
  }
  *matcher->instance = instance;
  return !matcher->placement.proved ||
         solver_proves(
             matcher->bench->solver,
             pure_exists(arena, instance.chosen.at, instance.chosen.len, instance.condition));
}

static bool place_atoms(Matcher *matcher, uint32_t next, Term *images, PartSet used) {
  const Entailment *theorem = matcher->theorem;
  if (next == theorem->left.atom_count)
    return complete_instance(matcher, images, used);
  const Atom *pattern = &theorem->left.atoms[next];
  const Placement *placement = &matcher->placement;
  for (uint32_t i = 0; i < matcher->branch->parts.len && matcher->tries < MOST_PLACEMENTS; i++) {
    const Atom *atom = &matcher->branch->parts.at[i].atom;
    if (used >> i & 1 || !atom_same_symbol(pattern, atom) ||
        (next == placement->atom) != (i == placement->part))
      continue;
    matcher->tries++;
    budget_tick(matcher->bench->arena->budget, 4 + atom->arity);
    Term *more = arena_copy(matcher->bench->arena, images, theorem->scope.count * sizeof *images);
    matcher->parts[next] = i;
    if (bind_arguments(matcher, pattern, atom, more) &&
        place_atoms(matcher, next + 1, more, used | (PartSet)1 << i))
      return true;
  }
  return false;
}

bool branch_match(const Bench *bench, const Branch *branch, const Entailment *theorem,
                  Placement placement, Instance *instance) {
  if (branch->parts.len > MOST_PARTS || theorem->left.atom_count > branch->parts.len)
    return false;
  uint32_t *parts = ARENA_ARRAY(bench->arena, uint32_t, theorem->left.atom_count);
  Matcher matcher = {bench, branch, theorem, placement, parts, 0, instance};
  return place_atoms(&matcher, 0, ARENA_ARRAY(bench->arena, Term, theorem->scope.count), 0);
}

Branch branch_rewrite(Arena *arena, const Branch *branch, const Entailment *theorem,
                      const Instance *instance) {
  const Heap consequent = heap_substitute(arena, theorem->right, &instance->subst);
  Branch next = {.pure = pure_and(arena, branch->pure, consequent.pure),
                 .var_count = instance->var_count};
  for (uint32_t i = 0; i < branch->parts.len; i++)
    if (!(instance->used >> i & 1))
      VEC_PUSH(arena, next.parts, branch->parts.at[i]);
  add_parts(arena, &next, &consequent, NO_ATOM);
  return next;
}

static void add_steps(const Bench *bench, const Branch *branch, uint32_t part, uint32_t predicate,
                      BranchVec *steps) {
  if (part >= branch->parts.len || branch->parts.at[part].atom.is_cell)
    return;
  const Part *parent = &branch->parts.at[part];
  const Predicate *definition = &bench->definitions->predicates.at[parent->atom.symbol];
  for (uint32_t i = 0; i < definition->case_count && steps->len < MOST_INDUCTION_STEPS; i++) {
    const Heap *body = &definition->cases[i];
    bool recurs = false, returns = false;
    for (uint32_t j = 0; j < body->atom_count; j++) {
      recurs |= continues_recursion(bench, &body->atoms[j], predicate);
      returns |= !body->atoms[j].is_cell && body->atoms[j].symbol == predicate;
    }
    if (!recurs)
      continue;
    const Branch next = branch_unfold(bench, branch, part, i);
    if (returns)
      VEC_PUSH(bench->arena, *steps, next);
    else if (parent->depth + 1 < LONGEST_CYCLE)
      add_steps(bench, &next, 0, predicate, steps);
  }
}

BranchVec induction_steps(const Bench *bench, const Branch *root, uint32_t atom) {
  BranchVec steps = {0};
  add_steps(bench, root, atom, root->parts.at[atom].atom.symbol, &steps);
  return steps;
}
