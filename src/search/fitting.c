#include "search/fitting.h"

bool fitting_is_ground(const Fitting *fitting, Term term) {
  return !term_is_none(term) && sequent_term_is_ground(fitting->branch->sequent, term);
}

static bool is_witness(const Fitting *fitting, Var var) {
  return fitting->consequent && heap_binds(fitting->consequent, var);
}

Term *fitting_copy_images(const Fitting *fitting, const Term *images) {
  budget_tick(fitting->arena->budget, 2);
  return arena_copy(fitting->arena, images, fitting->statement->scope.count * sizeof *images);
}

uint32_t fitting_lay(const Fitting *fitting, Term *images, const Atom *pattern,
                     const Atom *actual) {
  uint32_t conflicts = 0;
  for (uint32_t i = 0; i < pattern->arity; i++) {
    if (term_sort(pattern->args[i]) != SORT_LOC)
      continue;
    const Var var = term_as_var(pattern->args[i]);
    const Term value = actual->args[i];
    Term *image = &images[var_index(var)];
    if (is_witness(fitting, var)) {
      conflicts += fitting_is_ground(fitting, value) ||
                   (!term_is_none(*image) && !term_equal(*image, value));
      *image = value;
    } else if (!fitting_is_ground(fitting, *image)) {
      *image = value;
    } else if (fitting_is_ground(fitting, value)) {
      conflicts += !branch_same(fitting->branch, *image, value);
    }
  }
  return conflicts;
}

IndexVec places_for(const Fitting *fitting, const Term *images, const Atom *pattern, bool *linked) {
  IndexVec regions = {0};
  for (uint32_t i = 0; i < pattern->arity; i++) {
    if (term_sort(pattern->args[i]) != SORT_LOC)
      continue;
    const Term image = images[var_index(term_as_var(pattern->args[i]))];
    if (!term_is_none(image) && branch_is_address(fitting->branch, image)) {
      branch_neighbours(fitting->branch, image, &regions);
      *linked = true;
      return regions;
    }
  }
  return branch_left_atoms(fitting->branch);
}

bool fitting_is_full(const Fitting *fitting) {
  return fitting->moves->len >= fitting->most_moves;
}

// Gives an image to the one integer of the pattern that lacks one, so that it equals the value.
static void solve_for(const Fitting *fitting, Term *images, Term pattern, Term value) {
  if (term_sort(pattern) != SORT_INT || !fitting_is_ground(fitting, value))
    return;
  Monomial unknown = {num_of(0), VAR_NONE};
  for (uint32_t i = 0; i < term_size(pattern); i++) {
    const Monomial next = term_monomial(pattern, i);
    if (var_index(next.var) == 0 || !term_is_none(images[var_index(next.var)]))
      continue;
    if (unknown.var != VAR_NONE || !num_is_unit(next.coefficient) || is_witness(fitting, next.var))
      return;
    unknown = next;
  }
  if (unknown.var == VAR_NONE)
    return;
  images[var_index(unknown.var)] = term_int(0);
  const Subst subst = {.images = images, .count = fitting->statement->scope.count};
  const Term rest =
      term_sub(fitting->arena, value, term_substitute(fitting->arena, pattern, &subst));
  images[var_index(unknown.var)] = term_scale(fitting->arena, unknown.coefficient, rest);
}

static const Atom *right_atom(const Fitting *fitting, uint32_t position) {
  return fitting->focus && position == fitting->focus->position ? &fitting->focus->atom
                                                                : &fitting->right.at[position];
}

// The antecedent decides the integers first, and the goal those that are still free.
static void solve_integers(const Fitting *fitting, Term *images) {
  const Heap *left = &fitting->statement->left, *right = fitting->consequent;
  for (int pass = 0; pass < 3; pass++) {
    for (uint32_t i = 0; i < left->atom_count; i++)
      for (uint32_t j = 0; j < left->atoms[i].arity; j++)
        solve_for(fitting, images, left->atoms[i].args[j],
                  branch_atom(fitting->branch, fitting->lefts[i])->args[j]);
    for (uint32_t i = 0; i < pure_conjunct_count(left->pure); i++)
      if (pure_conjunct(left->pure, i)->kind == PURE_EQ)
        solve_for(fitting, images, pure_conjunct(left->pure, i)->a, term_int(0));
    for (uint32_t i = 0; pass > 0 && right && i < right->atom_count; i++)
      for (uint32_t j = 0; fitting->rights[i] != NO_ATOM && j < right->atoms[i].arity; j++)
        solve_for(fitting, images, right->atoms[i].args[j],
                  right_atom(fitting, fitting->rights[i])->args[j]);
  }
}

void add_forward_move(const Fitting *fitting, Term *images, bool supplies) {
  Arena *arena = fitting->arena;
  const Entailment *statement = fitting->statement;
  solve_integers(fitting, images);
  images[0] = TERM_NONE;
  for (uint32_t i = 1; i < statement->scope.count; i++) {
    const Var var = scope_var(&statement->scope, i);
    if (is_witness(fitting, var) || !fitting_is_ground(fitting, images[i]))
      images[i] = TERM_NONE;
    // With no right atom to go by, what the antecedent leaves free stays as it is in the goal.
    if (term_is_none(images[i]) && !fitting->focus &&
        fitting->lemma->theorem == fitting->branch->sequent->theorem &&
        sequent_term_is_ground(fitting->branch->sequent, term_var(var)))
      images[i] = term_var(var);
    if (term_is_none(images[i]) && !is_witness(fitting, var) &&
        (heap_mentions(&statement->left, var) ||
         (fitting->consequent && heap_mentions(fitting->consequent, var))))
      return;
  }
  const Subst subst = {.images = images, .count = statement->scope.count};
  const Heap instance = heap_substitute(arena,
                                        &(Heap){.atom_count = statement->left.atom_count,
                                                .atoms = statement->left.atoms,
                                                .pure = statement->left.pure},
                                        &subst);
  const Pure *needs = instance.pure;
  for (uint32_t i = 0; i < instance.atom_count; i++) {
    const Atom *left = branch_atom(fitting->branch, fitting->lefts[i]);
    for (uint32_t j = 0; j < instance.atoms[i].without_count; j++) {
      const Term address = instance.atoms[i].without[j];
      needs = pure_and(arena, needs,
                       left->is_cell && term_sort(address) == term_sort(left->args[0])
                           ? pure_ne(arena, left->args[0], address)
                           : pure_outside(arena, fitting->lefts[i], address));
    }
  }
  const Step step = {fitting->is_hypothesis ? RULE_HYPOTHESIS_LEFT : RULE_LEMMA_LEFT,
                     .atom_count = instance.atom_count,
                     .term_count = statement->scope.count,
                     .atoms = arena_copy(arena, fitting->lefts, sizeof fitting->lefts),
                     .terms = images,
                     .theorem = fitting->lemma->theorem};
  VEC_PUSH(arena, *fitting->moves, (Move){.step = step, .needs = needs, .supplies = supplies});
}

bool is_listed(const uint32_t *list, uint32_t count, uint32_t wanted) {
  for (uint32_t i = 0; i < count; i++)
    if (list[i] == wanted)
      return true;
  return false;
}

void fit_forward(Fitting *fitting, Term *images, uint32_t next) {
  if (next == fitting->statement->left.atom_count) {
    add_forward_move(fitting, images, fitting->focus != NULL);
    return;
  }
  const Atom *pattern = &fitting->statement->left.atoms[next];
  bool linked = false;
  const IndexVec places = places_for(fitting, images, pattern, &linked);
  for (uint32_t i = 0; i < places.len && !fitting_is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, places.at[i]);
    if (!atom_same_symbol(pattern, left) || is_listed(fitting->lefts, next, places.at[i]))
      continue;
    Term *extended = fitting_copy_images(fitting, images);
    fitting->lefts[next] = places.at[i];
    if (fitting_lay(fitting, extended, pattern, left) == 0)
      fit_forward(fitting, extended, next + 1);
  }
}
