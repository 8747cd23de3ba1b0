// Finds where a theorem fits. Its consequent is laid over right atoms, and then its antecedent over
// left atoms, by their locations alone: the kernel's rules see to the integers.
#include "search/blocks/lemmas.h"
#include "search/collections/witnesses.h"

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
  Fitting backward = *fitting;
  backward.is_backward = true;
  IndexVec places = places_for(&backward, images, pattern, &linked);
  // An atom that would end at an unknown place could be anywhere: the known end is a better start.
  for (uint32_t i = 0; !linked && i < pattern->arity; i++) {
    const Term image = term_sort(pattern->args[i]) == SORT_LOC
                           ? images[var_index(term_as_var(pattern->args[i]))]
                           : TERM_NONE;
    if (!term_is_none(image) && !fitting_is_ground(fitting, image) && focus_is_rooted(fitting))
      places = fitting->focus->behind;
  }
  for (uint32_t i = 0; i < places.len && !fitting_is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, places.at[i]);
    if (!atom_same_symbol(pattern, left) ||
        fitting_lay(fitting, fitting_copy_images(fitting, images), pattern, left) > 0)
      continue;
    const Pure *needs = anchor_needs(fitting, anchor, places.at[i]);
    if (needs) {
      add_backward_move(fitting, anchor, places.at[i]);
      VEC_LAST(*fitting->moves).needs = needs;
    }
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
  // Hidden witnesses could not be reported with a frame, and the solver cannot choose collections
  // that depend on hidden ones.
  if ((fitting->branch->sequent->sides.open && fitting->consequent->bound_count > 0) ||
      binds_a_collection(fitting->consequent) || !witnesses_are_local(fitting, images))
    return;
  if (!fitting->is_hypothesis && antecedent->atom_count < fitting->consequent->atom_count) {
    add_backward_move(fitting, 0, NO_ATOM);
    return;
  }
  // Few of a long antecedent's atoms could be made up from what is left.
  if (antecedent->atom_count > MOST_UNMATCHED + 1 && fitting->lemma->source != SOURCE_USER) {
    fit_forward(fitting, fitting_copy_images(fitting, images), 0);
    return;
  }
  for (uint32_t i = 0; i < antecedent->atom_count; i++)
    if (fitting->lemma->anchor == i || fitting->lemma->anchor == NO_ATOM ||
        fitting->focus->spans_run)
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
      fit_forward(fitting, fitting_copy_images(fitting, images), 0);
    fit_backward(fitting, images);
    if (informs && merges)
      fit_forward(fitting, fitting_copy_images(fitting, images), 0);
    return true;
  }
  if (fitting->rights[next] != NO_ATOM)
    return fit_consequent(fitting, images, next + 1);
  bool fitted = false;
  for (uint32_t i = 0; i < fitting->right.len && !fitting_is_full(fitting); i++) {
    if (!atom_same_symbol(&consequent->atoms[next], &fitting->right.at[i]) ||
        is_listed(fitting->rights, consequent->atom_count, i))
      continue;
    Term *extended = fitting_copy_images(fitting, images);
    if (fitting_lay(fitting, extended, &consequent->atoms[next], &fitting->right.at[i]) > 0)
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
  for (uint32_t i = 0; i < focus->nearby.len && !fitting_is_full(fitting); i++) {
    const Atom *left = branch_atom(fitting->branch, focus->nearby.at[i]);
    Term *images = fitting_copy_images(fitting, blank);
    if (!atom_same_symbol(from, left) || fitting_lay(fitting, images, from, left) > 0)
      continue;
    bool shares = false;
    for (uint32_t j = 0; j < to->arity; j++) {
      const Term image = term_sort(to->args[j]) == SORT_LOC
                             ? images[var_index(term_as_var(to->args[j]))]
                             : TERM_NONE;
      shares |= fitting_is_ground(fitting, image) && branch_is_address(fitting->branch, image) &&
                fitting_is_ground(fitting, focus->atom.args[j]) &&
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
  for (uint32_t i = 0; i < fitting->right.len && !fitting_is_full(fitting); i++) {
    const Atom *partner = &fitting->right.at[i];
    if (!atom_same_symbol(converts_focus ? from : to, partner) ||
        !atoms_are_joined(fitting->branch, partner, &focus->atom))
      continue;
    fitting->rights[0] = converts_focus ? focus->position : i;
    if (fitting_lay(fitting, fitting_copy_images(fitting, blank), to,
                    converts_focus ? &focus->atom : partner) == 0)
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
  const bool is_block = !term_is_none(focus->extent.from);
  if (is_block && is_cut(branch, statement)) {
    fit_cut(&fitting, blank);
    if (lemma->source != SOURCE_USER)
      return;
    fitting.pin = (Pin){0};
  }
  for (uint32_t i = 0; i < consequent->atom_count; i++) {
    if (!atom_same_symbol(&consequent->atoms[i], &focus->atom))
      continue;
    for (uint32_t j = 0; j < consequent->atom_count; j++)
      fitting.rights[j] = j == i ? focus->position : NO_ATOM;
    if (consequent->atom_count > 1 && fitting.right.len == 0)
      fitting.right = branch_right_atoms(branch, RIGHT_WINDOW);
    Term *images = fitting_copy_images(&fitting, blank);
    if (fitting_lay(&fitting, images, &consequent->atoms[i], &focus->atom) == 0 &&
        !fit_consequent(&fitting, images, 0))
      fit_forward(&fitting, images, 0);
    if (converts)
      (is_block ? fit_recast : fit_conversion)(&fitting, blank);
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
