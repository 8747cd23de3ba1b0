#include "search/attempt/fitting.h"

#include "analysis/values/domain.h"
#include "search/collections/witnesses.h"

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
  // A theorem about one block, or one whose other atoms are still to be found, starts at the focus.
  if (fitting->focus && !term_is_none(fitting->focus->extent.from) &&
      (fitting->is_backward || fitting->statement->left.atom_count == 1) &&
      !term_is_none(layout_of(fitting->branch, pattern).from)) {
    *linked = true;
    return fitting->focus->nearby;
  }
  return branch_left_atoms(fitting->branch);
}

bool fitting_is_full(const Fitting *fitting) {
  return fitting->moves->len >= fitting->most_moves;
}

// The theorem's values that have no image yet stand as private variables while they are solved for.
static Term unknown_for(Var var) {
  return term_var(var_make(FIRST_PRIVATE_INDEX + var_index(var), var_sort(var)));
}

static bool is_unknown(Var var) {
  return var_index(var) >= FIRST_PRIVATE_INDEX;
}

static bool is_solved(const Fitting *fitting, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (is_unknown(term_monomial(term, i).var))
      return false;
  return fitting_is_ground(fitting, term);
}

// Gives an image to each unknown that the equations, over the sequent's variables, determine.
static void solve_equations(const Fitting *fitting, Term *images, const Pure *equations) {
  for (uint32_t i = 0; i < pure_conjunct_count(equations); i++) {
    const Pure *equation = pure_conjunct(equations, i);
    Sort sort = SORT_LOC;
    VarVec vars = {0};
    if (equation_sort(equation, &sort))
      pure_collect_vars(fitting->arena, equation, &vars);
    for (uint32_t j = 0; j < vars.len; j++) {
      const Var var = vars.at[j];
      if (!is_unknown(var) || var_sort(var) != sort)
        continue;
      const Var own = var_make(var_index(var) - FIRST_PRIVATE_INDEX, sort);
      const Term value =
          is_witness(fitting, own) ? TERM_NONE : value_solve(fitting->arena, equation, var);
      if (!term_is_none(value) && is_solved(fitting, value))
        images[var_index(own)] = value;
    }
  }
}

static void solve_argument(const Fitting *fitting, Term *images, Term pattern, Term value) {
  if (term_sort(pattern) == SORT_LOC || !fitting_is_ground(fitting, value))
    return;
  const Subst subst = {.images = images, .count = fitting->statement->scope.count};
  const Term instance = term_substitute(fitting->arena, pattern, &subst);
  const Var var = term_as_var(pattern);
  if (var != VAR_NONE && term_equal(instance, unknown_for(var)) && !is_witness(fitting, var))
    images[var_index(var)] = value;
  else if (!is_solved(fitting, instance))
    solve_equations(fitting, images, pure_eq(fitting->arena, instance, value));
}

static const Atom *right_atom(const Fitting *fitting, uint32_t position) {
  return fitting->focus && position == fitting->focus->position ? &fitting->focus->atom
                                                                : &fitting->right.at[position];
}

// The antecedent decides the values first, and the goal those that are still free.
static void solve_values(const Fitting *fitting, Term *images) {
  enum { PASSES = 3 };
  const Scope *scope = &fitting->statement->scope;
  const Heap *left = &fitting->statement->left, *right = fitting->consequent;
  const Subst subst = {.images = images, .count = scope->count};
  for (uint32_t i = 1; i < scope->count; i++)
    if (term_is_none(images[i]))
      images[i] = unknown_for(scope_var(scope, i));
  bool done = false;
  for (int pass = 0; pass < PASSES && !done; pass++) {
    for (uint32_t i = 0; i < left->atom_count; i++)
      for (uint32_t j = 0; j < left->atoms[i].arity; j++)
        solve_argument(fitting, images, left->atoms[i].args[j],
                       branch_atom(fitting->branch, fitting->lefts[i])->args[j]);
    solve_equations(fitting, images, pure_substitute(fitting->arena, left->pure, &subst));
    if (!term_is_none(fitting->pin.pattern))
      solve_argument(fitting, images, fitting->pin.pattern, fitting->pin.value);
    for (uint32_t i = 0; pass > 0 && right && i < right->atom_count; i++)
      for (uint32_t j = 0; fitting->rights[i] != NO_ATOM && j < right->atoms[i].arity; j++)
        solve_argument(fitting, images, right->atoms[i].args[j],
                       right_atom(fitting, fitting->rights[i])->args[j]);
    done = true;
    for (uint32_t i = 1; i < scope->count; i++)
      done &= is_witness(fitting, scope_var(scope, i)) || is_solved(fitting, images[i]);
  }
  for (uint32_t i = 1; i < scope->count; i++)
    if (!is_solved(fitting, images[i]))
      images[i] = TERM_NONE;
}

// A variable that only the theorem's pure parts mention, such as a key to look for, is tried as
// each of the first few that the goal's pure part has.
static void guess_image(const Fitting *fitting, const Term *images, Var var, bool supplies) {
  enum { MOST_GUESSES = 3 };
  const Sequent *sequent = fitting->branch->sequent;
  VarVec vars = {0};
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    pure_collect_vars(fitting->arena, next->pure, &vars);
  for (uint32_t i = 0, tried = 0; i < vars.len && tried < MOST_GUESSES; i++) {
    const Term value = term_var(vars.at[i]);
    if (term_sort(value) != var_sort(var) || !fitting_is_ground(fitting, value) ||
        fitting_is_full(fitting))
      continue;
    Term *guessed = fitting_copy_images(fitting, images);
    guessed[var_index(var)] = value;
    add_forward_move(fitting, guessed, supplies);
    tried++;
  }
}

void add_forward_move(const Fitting *fitting, Term *images, bool supplies) {
  Arena *arena = fitting->arena;
  const Entailment *statement = fitting->statement;
  solve_values(fitting, images);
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
         (fitting->consequent && heap_mentions(fitting->consequent, var)))) {
      if (fitting->consequent && binds_a_collection(fitting->consequent))
        guess_image(fitting, images, var, supplies);
      return;
    }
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
