#include "synthesis/farkas/template.h"

#include "logic/print.h"

Bench bench_new(Arena *arena, Search *search, Notes *notes) {
  return (Bench){arena, search, theory_definitions(search->theory),
                 solver_new(arena, theory_oracle(search->theory)), notes};
}

bool bench_first_attempt(const Bench *bench, const char *text) {
  uint32_t *power = table_insert(&bench->notes->attempts, text, strlen(text));
  if (*power >= search_power(bench->search))
    return false;
  *power = search_power(bench->search);
  return true;
}

bool bench_implies(const Bench *bench, const Pure *premise, const Pure *conclusion) {
  const SolverMark mark = solver_mark(bench->solver);
  solver_assume(bench->solver, premise);
  const bool implied = solver_proves(bench->solver, conclusion);
  solver_undo(bench->solver, mark);
  return implied;
}

bool bench_admits(const Bench *bench, const Pure *pure) {
  return solver_admits(bench->solver, pure);
}

typedef struct Slots {
  VEC(Variable) variables;
  TermVec hints;
} Slots;

static Variable slot_of(const Definitions *definitions, const Atom *atom, uint32_t position) {
  if (!atom->is_cell)
    return definitions->predicates.at[atom->symbol].scope.variables[position + 1];
  const Record *record = &definitions->records.at[atom->symbol];
  return position == 0 ? record->address : record->fields[position - 1];
}

static Heap heap_of_new_variables(const Bench *bench, const AtomVec *models, Slots *slots) {
  Atom *atoms = ARENA_ARRAY(bench->arena, Atom, models->len);
  for (uint32_t i = 0; i < models->len; i++) {
    const Atom *model = &models->at[i];
    Term *args = ARENA_ARRAY(bench->arena, Term, model->arity);
    for (uint32_t j = 0; j < model->arity; j++) {
      const Variable variable = slot_of(bench->definitions, model, j);
      args[j] = term_var(var_make(slots->variables.len, variable.sort));
      VEC_PUSH(bench->arena, slots->variables, variable);
      VEC_PUSH(bench->arena, slots->hints, model->args[j]);
    }
    atoms[i] = (Atom){model->is_cell, model->symbol, model->arity, .args = args};
  }
  return (Heap){.atom_count = models->len, .atoms = atoms, .pure = pure_bool(true)};
}

Template template_of_atoms(const Bench *bench, const AtomVec *left, const AtomVec *right) {
  Slots slots = {0};
  VEC_PUSH(bench->arena, slots.variables, (Variable){0});
  VEC_PUSH(bench->arena, slots.hints, term_var(VAR_NIL));
  Template template = {.left = heap_of_new_variables(bench, left, &slots)};
  template.right = heap_of_new_variables(bench, right, &slots);
  const VarVec bound = template_variables(bench->arena, &template.right);
  template.right.bound = bound.at;
  template.right.bound_count = bound.len;
  template.scope = (Scope){slots.variables.len, slots.variables.at};
  template.hints = slots.hints.at;
  return template;
}

VarVec template_variables(Arena *arena, const Heap *heap) {
  VarVec vars = {0};
  for (uint32_t i = 0; i < heap->atom_count; i++)
    atom_collect_vars(arena, &heap->atoms[i], &vars);
  return vars;
}

const Pure *template_invariants(const Bench *bench, const Heap *heap) {
  const Pure *all = pure_bool(true);
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    const Summary *standing =
        atom->is_cell ? NULL : theory_standing(bench->search->theory, atom->symbol);
    if (standing)
      all = pure_and(bench->arena, all,
                     summary_at(bench->arena, &(Summary){.pure = standing->pure}, atom, 0));
  }
  return all;
}

static Term solution_for(Arena *arena, const Pure *pure, Var var) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *part = pure_conjunct(pure, i);
    if (part->kind != PURE_EQ || term_sort(part->a) != var_sort(var))
      continue;
    if (var_sort(var) == SORT_INT && num_is_unit(term_coefficient(part->a, var)))
      return term_solve(arena, part->a, var);
    if (var_sort(var) == SORT_LOC && (term_as_var(part->a) == var || term_as_var(part->b) == var))
      return term_as_var(part->a) == var ? part->b : part->a;
  }
  return TERM_NONE;
}

Subst solve_equations(Arena *arena, const Pure **pure, const VarVec *vars) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < vars->len; i++)
    if (var_index(vars->at[i]) >= count)
      count = var_index(vars->at[i]) + 1;
  Term *images = ARENA_ARRAY(arena, Term, count);
  const Subst subst = {.images = images, .count = count, .chase = true};
  for (uint32_t i = vars->len; i-- > 0;) {
    budget_tick(arena->budget, 1 + pure_conjunct_count(*pure) / 4);
    const Term image = solution_for(arena, *pure, vars->at[i]);
    if (term_is_none(image))
      continue;
    images[var_index(vars->at[i])] = image;
    *pure = pure_substitute(arena, *pure, &subst);
  }
  return subst;
}

static const Pure *without_redundancy(const Bench *bench, const Pure *pure, const Pure *context) {
  const uint32_t count = pure_conjunct_count(pure);
  const Pure **parts = ARENA_ARRAY(bench->arena, const Pure *, count);
  for (uint32_t i = 0; i < count; i++)
    parts[i] = pure_conjunct(pure, i);
  for (uint32_t i = count; i-- > 0;) {
    const Pure *part = parts[i];
    parts[i] = pure_bool(true);
    const Pure *others = pure_and(bench->arena, context, pure_all(bench->arena, parts, count));
    if (!bench_implies(bench, others, part))
      parts[i] = part;
  }
  return pure_all(bench->arena, parts, count);
}

static Entailment renumbered(Arena *arena, const Template *template) {
  VarVec vars = template_variables(arena, &template->left), bound = {0};
  for (uint32_t i = 0; i < template->right.atom_count; i++)
    atom_collect_vars(arena, &template->right.atoms[i], &vars);
  pure_collect_vars(arena, template->left.pure, &vars);
  pure_collect_vars(arena, template->right.pure, &vars);
  Term *images = ARENA_ARRAY(arena, Term, template->scope.count);
  Variable *variables = ARENA_ARRAY(arena, Variable, vars.len + 1);
  for (uint32_t i = 0; i < vars.len; i++) {
    const Var renamed = var_make(i + 1, var_sort(vars.at[i]));
    images[var_index(vars.at[i])] = term_var(renamed);
    variables[i + 1] = template->scope.variables[var_index(vars.at[i])];
    if (heap_binds(&template->right, vars.at[i]))
      VEC_PUSH(arena, bound, renamed);
  }
  const Subst subst = {.images = images, .count = template->scope.count};
  Heap *right = ARENA_NEW(arena, Heap);
  *right = heap_substitute(arena, &template->right, &subst);
  right->bound = bound.at;
  right->bound_count = bound.len;
  return (Entailment){heap_substitute(arena, &template->left, &subst), 1, right,
                      (Scope){vars.len + 1, variables}};
}

// Substitutes in the atoms and the pure part, and leaves the list of bound variables alone.
static void rewrite(Arena *arena, Heap *heap, const Subst *subst) {
  const Heap body = {.atom_count = heap->atom_count, .atoms = heap->atoms, .pure = heap->pure};
  const Heap rewritten = heap_substitute(arena, &body, subst);
  heap->atoms = rewritten.atoms;
  heap->pure = rewritten.pure;
}

Entailment template_statement(const Bench *bench, const Template *template) {
  Arena *arena = bench->arena;
  Template tidy = *template;
  VarVec universal = {0}, bound = {0};
  for (uint32_t i = 1; i < tidy.scope.count; i++) {
    VarVec *kind = heap_binds(&tidy.right, scope_var(&tidy.scope, i)) ? &bound : &universal;
    VEC_PUSH(arena, *kind, scope_var(&tidy.scope, i));
  }
  const Subst assumed = solve_equations(arena, &tidy.left.pure, &universal);
  rewrite(arena, &tidy.left, &assumed);
  rewrite(arena, &tidy.right, &assumed);
  const Subst witnesses = solve_equations(arena, &tidy.right.pure, &bound);
  rewrite(arena, &tidy.right, &witnesses);

  const Pure *known = template_invariants(bench, &tidy.left);
  tidy.left.pure = without_redundancy(bench, tidy.left.pure, known);
  known = pure_and(arena, known,
                   pure_and(arena, tidy.left.pure, template_invariants(bench, &tidy.right)));
  tidy.right.pure = without_redundancy(bench, tidy.right.pure, known);
  return renumbered(arena, &tidy);
}

const char *nameless_text(const Bench *bench, const Entailment *entailment) {
  Variable *variables = ARENA_ARRAY(bench->arena, Variable, entailment->scope.count);
  for (uint32_t i = 1; i < entailment->scope.count; i++)
    variables[i].sort = entailment->scope.variables[i].sort;
  Entailment nameless = *entailment;
  nameless.scope.variables = variables;
  return entailment_text(bench->arena, bench->definitions, &nameless);
}
