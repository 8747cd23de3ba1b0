// The rules that apply a theorem `A & p |- exists w. C & r`, as a lemma or as a hypothesis.
#include "kernel/machine.h"

// A lemma must have been accepted before. A hypothesis must apply to fewer cells than the theorem
// under proof, or be that theorem with its induction atom placed on a part unfolded from it.
static const char *check_use(const Sequent *sequent, const Step *step, bool leaves_a_cell,
                             Region induction_image) {
  if (step->rule == RULE_LEMMA_LEFT || step->rule == RULE_LEMMA_RIGHT)
    return theorem_derivation(step->theorem) ? NULL : "the lemma has not been proved before";
  if (leaves_a_cell || sequent->sides.framed_cells > 0)
    return NULL;
  const LeftAtom *image = sequent_left(sequent, induction_image);
  if (step->theorem == sequent->theorem && image && image->origin == sequent->induction &&
      image->origin != NO_ATOM && image->depth > 0)
    return NULL;
  return "the hypothesis is not applied to something smaller";
}

static const char *check_theorem(const Sequent *sequent, const Step *step) {
  if (!step->theorem || theorem_theory(step->theorem) != sequent->theory)
    return "there is no such theorem";
  const Entailment *statement = theorem_statement(step->theorem);
  for (uint32_t i = 0; i < statement->right_count; i++)
    if (statement->right[i].open)
      return "a theorem that leaves cells over cannot be applied";
  return NULL;
}

// The step's terms for the theorem's variables. Any instance of a theorem is true, so a missing
// term is taken as nil.
static Term *given_images(Sequent *sequent, const Step *step, const Scope *scope) {
  const Vocabulary vocabulary = sequent_vocabulary(sequent);
  Term *images = ARENA_ARRAY(sequent->scratch, Term, scope->count);
  for (uint32_t i = 1; i < scope->count; i++) {
    const Sort sort = scope->variables[i].sort;
    const bool given = i < step->term_count && !term_is_none(step->terms[i]);
    images[i] = given ? step->terms[i] : term_var(var_make(0, sort));
    if (!term_is_well_formed(images[i], sort, &vocabulary))
      return NULL;
  }
  return images;
}

static bool left_has_a_cell(const Sequent *sequent) {
  for (const LeftAtom *left = sequent->left.at; left < sequent->left.at + sequent->left.len; left++)
    if (left->place == PLACE_LEFT && atom_is_nonempty(sequent->theory, &left->atom))
      return true;
  return false;
}

// The addresses that the first consumed atom is noted to avoid, and that all of them avoid.
static TermVec common_without(Sequent *sequent, const Step *step) {
  TermVec common = {0};
  const Atom *first = step->atom_count ? &sequent->left.at[step->atoms[0]].atom : &(Atom){0};
  for (uint32_t i = 0; i < first->without_count; i++) {
    bool avoided = true;
    for (uint32_t j = 1; avoided && j < step->atom_count; j++)
      avoided = solver_proves(sequent->solver,
                              atom_avoids(sequent->scratch, &sequent->left.at[step->atoms[j]].atom,
                                          step->atoms[j], first->without[i]));
    if (avoided)
      VEC_PUSH(sequent->scratch, common, first->without[i]);
  }
  return common;
}

// Frames the step's atoms as instances of the antecedent, and proves what that and p require.
static const char *match_antecedent(Sequent *sequent, const Step *step, const Heap *antecedent,
                                    const Subst *subst) {
  const PureList *before = sequent->sides.pending;
  sequent_require(sequent, pure_substitute(sequent->scratch, antecedent->pure, subst));
  for (uint32_t i = 0; i < step->atom_count; i++) {
    const Atom wanted = atom_substitute(sequent->scratch, &antecedent->atoms[i], subst);
    const char *why = sequent_match(sequent, step->atoms[i], &wanted);
    if (why)
      return why;
  }
  for (; sequent->sides.pending != before; sequent->sides.pending = sequent->sides.pending->next)
    if (!solver_proves(sequent->solver, sequent->sides.pending->pure))
      return "the theorem's antecedent was not shown to hold";
  return NULL;
}

// F * C0(t,w) & r0(t,w) |- G   ...   F * Cn(t,w) & rn(t,w) |- G
// -------------------------------------------------------------   if F implies p(t); w is fresh
// F * A(t) |- G
// The new atoms have no origin: they are not parts of the atoms that they replace.
const char *rule_theorem_left(Sequent *sequent, const Step *step, uint32_t premise) {
  const char *why = check_theorem(sequent, step);
  if (why)
    return why;
  const Entailment *statement = theorem_statement(step->theorem);
  if (step->atom_count != statement->left.atom_count)
    return "the step does not name an atom for each of the antecedent's";
  Term *images = given_images(sequent, step, &statement->scope);
  if (!images)
    return "a term has the wrong sort, or a variable that is not on the left";
  const Subst subst = {.images = images, .count = statement->scope.count};
  const uint32_t framed_cells = sequent->sides.framed_cells;
  why = match_antecedent(sequent, step, &statement->left, &subst);
  sequent->sides.framed_cells = framed_cells; // the atoms are consumed, not framed
  if (why)
    return why;
  why =
      check_use(sequent, step, step->rule == RULE_HYPOTHESIS_LEFT && left_has_a_cell(sequent),
                sequent->induction < step->atom_count ? step->atoms[sequent->induction] : NO_ATOM);
  if (why || premise >= statement->right_count)
    return why;

  const TermVec without = common_without(sequent, step);
  uint32_t depth = 1;
  for (uint32_t i = 0; i < step->atom_count; i++) {
    if (sequent->left.at[step->atoms[i]].depth >= depth)
      depth = sequent->left.at[step->atoms[i]].depth + 1;
    sequent_move_left(sequent, step->atoms[i], PLACE_GONE);
  }
  const Heap *consequent = &statement->right[premise];
  for (uint32_t i = 0; i < consequent->bound_count; i++)
    images[var_index(consequent->bound[i])] =
        sequent_fresh(sequent, var_sort(consequent->bound[i]), false);
  sequent_assume(sequent, pure_substitute(sequent->scratch, consequent->pure, &subst));
  for (uint32_t i = 0; i < consequent->atom_count; i++) {
    const Atom atom =
        sequent_instance(sequent, &consequent->atoms[i], &subst, without.at, without.len);
    sequent_add_left(sequent, (LeftAtom){atom, PLACE_LEFT, NO_ATOM, depth});
  }
  return NULL;
}

static bool is_among(void *context, Var var) {
  const VarVec *vars = context;
  for (uint32_t i = 0; i < vars->len; i++)
    if (vars->at[i] == var)
      return true;
  return false;
}

static bool occurs_on_right(Sequent *sequent, Var var) {
  const Subst bindings = sequent_bindings(sequent);
  for (const RightAtom *next = sequent->sides.right; next; next = next->next) {
    const Atom resolved = atom_substitute(sequent->scratch, &next->atom, &bindings);
    if (atom_mentions(&resolved, var))
      return true;
  }
  return false;
}

// The goal's existentials that may depend on the theorem's witnesses: they face one, and occur in
// no atom of the right side, which by now holds the antecedent in place of the consequent.
static VarVec local_existentials(Sequent *sequent, const Heap *consequent, const Atom *goals,
                                 VarVec *witnesses) {
  Arena *arena = sequent->scratch;
  VarVec facing = {0}, local = {0};
  for (uint32_t i = 0; i < consequent->atom_count; i++)
    for (uint32_t j = 0; j < goals[i].arity; j++) {
      const Term offered = consequent->atoms[i].args[j];
      for (uint32_t k = 0; k < term_size(offered); k++)
        if (is_among(witnesses, term_monomial(offered, k).var))
          term_collect_vars(arena, goals[i].args[j], &facing);
    }
  for (uint32_t i = 0; i < facing.len; i++)
    if (sequent->existential.at[var_index(facing.at[i])] && !occurs_on_right(sequent, facing.at[i]))
      VEC_PUSH(arena, local, facing.at[i]);
  return local;
}

// Moves all that depends on the witnesses under `forall w. r -> exists local. ...`.
static void hide_witnesses(Sequent *sequent, const Heap *consequent, const Atom *goals) {
  Arena *arena = sequent->scratch;
  VarVec witnesses = {(Var *)consequent->bound, consequent->bound_count, consequent->bound_count};
  VarVec local = local_existentials(sequent, consequent, goals, &witnesses);
  const PureList *next = sequent->sides.pending;
  PureVec dependent = {0};
  for (sequent->sides.pending = NULL; next; next = next->next) {
    if (pure_some_var(next->pure, is_among, &witnesses) ||
        pure_some_var(next->pure, is_among, &local))
      VEC_PUSH(arena, dependent, next->pure);
    else
      sequent_require(sequent, next->pure);
  }
  const Pure *known = consequent->pure;
  for (const Atom *atom = consequent->atoms; atom < consequent->atoms + consequent->atom_count;
       atom++) {
    const Summary *summary = atom->is_cell ? NULL : theory_standing(sequent->theory, atom->symbol);
    if (atom->is_cell)
      known = pure_and(arena, known, pure_ne(arena, atom->args[0], term_nil_for(atom->args[0])));
    else if (summary)
      known = pure_and(arena, known, summary_at(arena, &(Summary){.pure = summary->pure}, atom, 0));
  }
  const Pure *wanted =
      pure_exists(arena, local.at, local.len, pure_all(arena, dependent.at, dependent.len));
  sequent_require(sequent, pure_forall(arena, witnesses.at, witnesses.len,
                                       pure_or(arena, pure_not(arena, known), wanted)));
}

static bool right_has_a_cell(const Sequent *sequent) {
  for (const RightAtom *next = sequent->sides.right; next; next = next->next)
    if (atom_is_nonempty(sequent->theory, &next->atom))
      return true;
  return false;
}

// F |- exists e,u. G * A(u) & p(u) & forall w. r(u,w) -> exists l. (s(u,w) = t & q)
// ---------------------------------------------------------------------------------
// F |- exists e,l. G * C(t) & q                where the theorem concludes C(s), and l is not in G
// The witnesses w stay universal: the goal may not choose them. One atom of A may be matched at
// once.
const char *rule_theorem_right(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  const char *why = check_theorem(sequent, step);
  if (why)
    return why;
  Arena *arena = sequent->scratch;
  const Entailment *statement = theorem_statement(step->theorem);
  const bool anchored = step->left != NO_ATOM;
  // To hide the theorem's witnesses, all that could depend on them must be in sight.
  if (statement->right_count == 1 && statement->right->bound_count > 0)
    sequent_resume(sequent);
  Atom *goals = ARENA_ARRAY(arena, Atom, step->atom_count);
  if (!sequent->sides.chosen || statement->right_count != 1 ||
      step->atom_count != statement->right->atom_count ||
      !sequent_take_right(sequent, step->atoms, step->atom_count, goals))
    return "the step does not name a right atom for each of the theorem's one consequent";
  if (anchored && step->choice >= statement->left.atom_count)
    return "the antecedent has no such atom";
  why = check_use(sequent, step, step->rule == RULE_HYPOTHESIS_RIGHT && right_has_a_cell(sequent),
                  anchored && step->choice == sequent->induction ? step->left : NO_ATOM);
  if (why)
    return why;

  Term *images = ARENA_ARRAY(arena, Term, statement->scope.count);
  for (uint32_t i = 1; i < statement->scope.count; i++)
    images[i] = sequent_fresh(sequent, statement->scope.variables[i].sort, true);
  const Subst subst = {.images = images, .count = statement->scope.count};
  const Heap consequent = heap_substitute(arena, statement->right, &subst);
  TermVec without = {0};
  for (uint32_t i = 0; i < step->atom_count; i++) {
    if (!atom_same_symbol(&goals[i], &consequent.atoms[i]))
      return "the right atoms are not those of the consequent";
    for (uint32_t j = 0; j < goals[i].arity; j++)
      sequent_require(sequent, pure_eq(arena, goals[i].args[j], consequent.atoms[i].args[j]));
    for (uint32_t j = 0; j < goals[i].without_count; j++)
      VEC_PUSH(arena, without, goals[i].without[j]);
  }
  for (uint32_t i = statement->left.atom_count; i-- > 0;)
    sequent_add_right(sequent, sequent_instance(sequent, &statement->left.atoms[i], &subst,
                                                without.at, without.len));
  if (consequent.bound_count > 0)
    hide_witnesses(sequent, &consequent, goals);
  sequent_require(sequent, pure_substitute(arena, statement->left.pure, &subst));
  Atom anchor = {0};
  if (anchored && sequent_take_right(sequent, &step->choice, 1, &anchor))
    return sequent_match(sequent, step->left, &anchor);
  return NULL;
}
