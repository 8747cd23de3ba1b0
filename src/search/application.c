// Finds where a theorem fits. Its consequent is laid over right atoms, and then its antecedent over
// left atoms, by their locations alone: the kernel's rules see to the integers.
#include "search/moves.h"

enum { MOST_MOVES = 8, MOST_ATOMS = 12, MOST_UNMATCHED = 3 };

typedef struct Fitting {
  Branch *branch;
  Arena *arena;
  const Focus *focus;
  const Lemma *lemma;
  bool is_hypothesis;
  const Entailment *statement;
  const Heap *consequent; // NULL without a focus
  AtomVec right;          // the right atoms, when the consequent has several
  uint32_t rights[MOST_ATOMS], lefts[MOST_ATOMS];
  MoveVec *moves;
  uint32_t most_moves;
} Fitting;

static bool is_ground(const Fitting *fitting, Term term) {
  return !term_is_none(term) && sequent_term_is_ground(fitting->branch->sequent, term);
}

static bool is_witness(const Fitting *fitting, Var var) {
  return fitting->consequent && heap_binds(fitting->consequent, var);
}

static Term *copy_images(const Fitting *fitting, const Term *images) {
  budget_tick(fitting->arena->budget, 2);
  return arena_copy(fitting->arena, images, fitting->statement->scope.count * sizeof *images);
}

// Extends the images of the theorem's locations, and returns the number of disagreements.
static uint32_t lay(const Fitting *fitting, Term *images, const Atom *pattern, const Atom *actual) {
  uint32_t conflicts = 0;
  for (uint32_t i = 0; i < pattern->arity; i++) {
    if (term_sort(pattern->args[i]) != SORT_LOC)
      continue;
    const Var var = term_as_var(pattern->args[i]);
    const Term value = actual->args[i];
    Term *image = &images[var_index(var)];
    if (is_witness(fitting, var)) {
      conflicts +=
          is_ground(fitting, value) || (!term_is_none(*image) && !term_equal(*image, value));
      *image = value;
    } else if (!is_ground(fitting, *image)) {
      *image = value;
    } else if (is_ground(fitting, value)) {
      conflicts += !branch_same(fitting->branch, *image, value);
    }
  }
  return conflicts;
}

// The left atoms where an antecedent atom may lie. Sets `linked` if a known address says so.
static IndexVec places_for(const Fitting *fitting, const Term *images, const Atom *pattern,
                           bool *linked) {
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

static bool is_full(const Fitting *fitting) {
  return fitting->moves->len >= fitting->most_moves;
}

// Gives an image to the one integer of the pattern that lacks one, so that it equals the value.
static void solve_for(const Fitting *fitting, Term *images, Term pattern, Term value) {
  if (term_sort(pattern) != SORT_INT || !is_ground(fitting, value))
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
  return position == fitting->focus->position ? &fitting->focus->atom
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

static bool heap_mentions(const Heap *heap, Var var) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (atom_mentions(&heap->atoms[i], var))
      return true;
  return pure_mentions(heap->pure, var);
}

static void add_forward_move(const Fitting *fitting, Term *images, bool supplies) {
  Arena *arena = fitting->arena;
  const Entailment *statement = fitting->statement;
  solve_integers(fitting, images);
  images[0] = TERM_NONE;
  for (uint32_t i = 1; i < statement->scope.count; i++) {
    const Var var = scope_var(&statement->scope, i);
    if (is_witness(fitting, var) || !is_ground(fitting, images[i]))
      images[i] = TERM_NONE;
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

static bool is_listed(const uint32_t *list, uint32_t count, uint32_t wanted) {
  for (uint32_t i = 0; i < count; i++)
    if (list[i] == wanted)
      return true;
  return false;
}

static void fit_forward(Fitting *fitting, Term *images, uint32_t next) {
  if (next == fitting->statement->left.atom_count) {
    add_forward_move(fitting, images, fitting->focus != NULL);
    return;
  }
  const Atom *pattern = &fitting->statement->left.atoms[next];
  bool linked = false;
  const IndexVec places = places_for(fitting, images, pattern, &linked);
  for (uint32_t i = 0; i < places.len && !is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, places.at[i]);
    if (!atom_same_symbol(pattern, left) || is_listed(fitting->lefts, next, places.at[i]))
      continue;
    Term *extended = copy_images(fitting, images);
    fitting->lefts[next] = places.at[i];
    if (lay(fitting, extended, pattern, left) == 0)
      fit_forward(fitting, extended, next + 1);
  }
}

static void add_backward_move(const Fitting *fitting, uint32_t anchor, Region region) {
  const Step step = {fitting->is_hypothesis ? RULE_HYPOTHESIS_RIGHT : RULE_LEMMA_RIGHT,
                     .left = region,
                     .choice = anchor,
                     .atom_count = fitting->consequent->atom_count,
                     .atoms = arena_copy(fitting->arena, fitting->rights, sizeof fitting->rights),
                     .theorem = fitting->lemma->theorem};
  VEC_PUSH(fitting->arena, *fitting->moves, (Move){.step = step});
}

static bool focus_is_rooted(const Fitting *fitting) {
  const Atom *atom = &fitting->focus->atom;
  for (uint32_t i = 0; i < atom->arity; i++)
    if (term_sort(atom->args[i]) == SORT_LOC && may_allocate(fitting->branch->search, atom, i) &&
        branch_is_address(fitting->branch, atom->args[i]))
      return true;
  return false;
}

static void fit_anchor(const Fitting *fitting, const Term *images, uint32_t anchor) {
  const Atom *pattern = &fitting->statement->left.atoms[anchor];
  bool linked = false;
  const IndexVec places = places_for(fitting, images, pattern, &linked);
  // An atom that would end at an unknown place could be anywhere: the known end is a better start.
  for (uint32_t i = 0; !linked && i < pattern->arity; i++) {
    const Term image = term_sort(pattern->args[i]) == SORT_LOC
                           ? images[var_index(term_as_var(pattern->args[i]))]
                           : TERM_NONE;
    if (!term_is_none(image) && !is_ground(fitting, image) && focus_is_rooted(fitting))
      return;
  }
  for (uint32_t i = 0; i < places.len && !is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, places.at[i]);
    if (atom_same_symbol(pattern, left) &&
        lay(fitting, copy_images(fitting, images), pattern, left) == 0)
      add_backward_move(fitting, anchor, places.at[i]);
  }
}

// Whether the existentials that face location witnesses occur in no other right atom.
static bool witnesses_are_local(Fitting *fitting, const Term *images) {
  const Heap *consequent = fitting->consequent;
  if (consequent->bound_count > 0 && fitting->right.len == 0)
    fitting->right = branch_right_atoms(fitting->branch, RIGHT_WINDOW);
  for (uint32_t i = 0; i < consequent->bound_count; i++) {
    const Term image = images[var_index(consequent->bound[i])];
    for (uint32_t j = 0; !term_is_none(image) && j < fitting->right.len; j++)
      if (!is_listed(fitting->rights, consequent->atom_count, j) &&
          atom_mentions(&fitting->right.at[j], term_as_var(image)))
        return false;
  }
  return true;
}

// A backward step must make progress: it merges right atoms, or it uses up a left atom.
static void fit_backward(Fitting *fitting, const Term *images) {
  const Heap *antecedent = &fitting->statement->left;
  // Hidden witnesses could not be reported with a frame.
  if ((fitting->branch->frames && fitting->consequent->bound_count > 0) ||
      !witnesses_are_local(fitting, images))
    return;
  if (!fitting->is_hypothesis && antecedent->atom_count < fitting->consequent->atom_count) {
    add_backward_move(fitting, 0, NO_ATOM);
    return;
  }
  // Few of a long antecedent's atoms could be made up from what is left.
  if (antecedent->atom_count > MOST_UNMATCHED + 1 && fitting->lemma->source != SOURCE_USER) {
    fit_forward(fitting, copy_images(fitting, images), 0);
    return;
  }
  for (uint32_t i = 0; i < antecedent->atom_count; i++)
    if (fitting->lemma->anchor == i || fitting->lemma->anchor == NO_ATOM)
      fit_anchor(fitting, images, i);
}

// Lays the consequent's atoms from `next` on over right atoms. False if they do not all fit.
static bool fit_consequent(Fitting *fitting, const Term *images, uint32_t next) {
  const Heap *consequent = fitting->consequent;
  if (next == consequent->atom_count) {
    // On the left, witnesses become known variables and the theorem's pure part becomes a fact.
    const bool merges = !fitting->is_hypothesis && fitting->statement->left.atom_count < next;
    const bool informs = consequent->bound_count > 0 || consequent->pure->kind != PURE_TRUE;
    if (informs && !merges)
      fit_forward(fitting, copy_images(fitting, images), 0);
    fit_backward(fitting, images);
    if (informs && merges)
      fit_forward(fitting, copy_images(fitting, images), 0);
    return true;
  }
  if (fitting->rights[next] != NO_ATOM)
    return fit_consequent(fitting, images, next + 1);
  bool fitted = false;
  for (uint32_t i = 0; i < fitting->right.len && !is_full(fitting); i++) {
    if (!atom_same_symbol(&consequent->atoms[next], &fitting->right.at[i]) ||
        is_listed(fitting->rights, consequent->atom_count, i))
      continue;
    Term *extended = copy_images(fitting, images);
    if (lay(fitting, extended, &consequent->atoms[next], &fitting->right.at[i]) > 0)
      continue;
    fitting->rights[next] = i;
    fitted |= fit_consequent(fitting, extended, next + 1);
    fitting->rights[next] = NO_ATOM;
  }
  return fitted;
}

// Converts a left atom to the focus's predicate, where the result will share an address with the
// focus without being all of it.
static void fit_conversion(Fitting *fitting, const Term *blank) {
  const Atom *from = fitting->statement->left.atoms, *to = fitting->consequent->atoms;
  const Focus *focus = fitting->focus;
  for (uint32_t i = 0; i < focus->nearby.len && !is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, focus->nearby.at[i]);
    Term *images = copy_images(fitting, blank);
    if (!atom_same_symbol(from, left) || lay(fitting, images, from, left) > 0)
      continue;
    bool shares = false;
    for (uint32_t j = 0; j < to->arity; j++) {
      const Term image = term_sort(to->args[j]) == SORT_LOC
                             ? images[var_index(term_as_var(to->args[j]))]
                             : TERM_NONE;
      shares |= is_ground(fitting, image) && branch_is_address(fitting->branch, image) &&
                is_ground(fitting, focus->atom.args[j]) &&
                branch_same(fitting->branch, image, focus->atom.args[j]);
    }
    bool known = false;
    for (uint32_t j = 0; j < fitting->moves->len; j++) {
      const Step *step = &fitting->moves->at[j].step;
      known |= step->theorem == fitting->lemma->theorem && step->terms &&
               step->atoms[0] == focus->nearby.at[i];
    }
    fitting->lefts[0] = focus->nearby.at[i];
    if (shares && !known)
      add_forward_move(fitting, images, false);
  }
}

bool atoms_are_joined(const Branch *branch, const Atom *a, const Atom *b) {
  for (uint32_t i = 0; i < a->arity; i++)
    if (term_sort(a->args[i]) == SORT_LOC && !sequent_term_is_ground(branch->sequent, a->args[i]) &&
        atom_mentions(b, term_as_var(a->args[i])))
      return true;
  return false;
}

// Converts the focus, or a right call joined to it, to the predicate of the other, so that the two
// can merge.
static void fit_alignment(Fitting *fitting, const Term *blank) {
  const Atom *from = fitting->statement->left.atoms, *to = fitting->consequent->atoms;
  const Focus *focus = fitting->focus;
  const bool converts_focus = atom_same_symbol(to, &focus->atom);
  if (!converts_focus && !atom_same_symbol(from, &focus->atom))
    return;
  fitting->right = branch_right_atoms(fitting->branch, RIGHT_WINDOW);
  for (uint32_t i = 0; i < fitting->right.len && !is_full(fitting); i++) {
    const Atom *partner = &fitting->right.at[i];
    if (!atom_same_symbol(converts_focus ? from : to, partner) ||
        !atoms_are_joined(fitting->branch, partner, &focus->atom))
      continue;
    fitting->rights[0] = converts_focus ? focus->position : i;
    if (lay(fitting, copy_images(fitting, blank), to, converts_focus ? &focus->atom : partner) == 0)
      add_backward_move(fitting, 0, NO_ATOM);
    if (converts_focus)
      return;
  }
}

void add_applications(Branch *branch, const Focus *focus, const Lemma *lemma, bool is_hypothesis,
                      MoveVec *moves) {
  const Entailment *statement = theorem_statement(lemma->theorem);
  budget_tick(branch->arena->budget, 1);
  if (lemma->retired || statement->left.atom_count > MOST_ATOMS ||
      (focus && (statement->right_count != 1 || statement->right->atom_count > MOST_ATOMS)))
    return;
  Fitting fitting = {branch,         branch->sequent->scratch,
                     focus,          lemma,
                     is_hypothesis,  statement,
                     .moves = moves, .most_moves = moves->len + MOST_MOVES};
  const Heap *consequent = fitting.consequent = focus ? statement->right : NULL;
  Term *blank = ARENA_ARRAY(fitting.arena, Term, statement->scope.count);
  blank[0] = term_var(VAR_NIL);
  if (!consequent) {
    fit_forward(&fitting, blank, 0);
    return;
  }
  const bool converts = consequent->atom_count == 1 && statement->left.atom_count == 1 &&
                        !atom_same_symbol(statement->left.atoms, consequent->atoms);
  for (uint32_t i = 0; i < consequent->atom_count; i++) {
    if (!atom_same_symbol(&consequent->atoms[i], &focus->atom))
      continue;
    for (uint32_t j = 0; j < consequent->atom_count; j++)
      fitting.rights[j] = j == i ? focus->position : NO_ATOM;
    if (consequent->atom_count > 1 && fitting.right.len == 0)
      fitting.right = branch_right_atoms(branch, RIGHT_WINDOW);
    Term *images = copy_images(&fitting, blank);
    if (lay(&fitting, images, &consequent->atoms[i], &focus->atom) == 0 &&
        !fit_consequent(&fitting, images, 0))
      fit_forward(&fitting, images, 0);
    if (converts)
      fit_conversion(&fitting, blank);
  }
  if (converts && !is_hypothesis && consequent->bound_count == 0 &&
      branch->sequent->sides.right->next)
    fit_alignment(&fitting, blank);
}

void add_hypotheses(Branch *branch, const Focus *focus, MoveVec *moves) {
  const Sequent *sequent = branch->sequent;
  if (sequent->induction != NO_ATOM)
    add_applications(branch, focus, &(Lemma){sequent->theorem, .anchor = sequent->induction}, true,
                     moves);
  const TheoremVec *open = &branch->search->open;
  for (uint32_t i = open->len; i-- > 0;)
    if (open->at[i] != sequent->theorem)
      add_applications(branch, focus, &(Lemma){open->at[i], .anchor = 0}, true, moves);
}
