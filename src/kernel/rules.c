// The rules that involve no other theorem. In the figures F is the left side with its facts, G is
// the right side, and [A] is a framed atom. docs/trust.md says why each rule is sound.
#include "kernel/machine.h"

// ------   if the facts, separation included, are contradictory
// F |- G
static const char *false_left(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)step, (void)premise;
  return solver_refuted(sequent->solver) ? NULL : "the left side was not shown to be contradictory";
}

// ---------------------------------   if p implies exists e. q
// emp & p |- exists e. emp & q
static const char *pure_entailment(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)step, (void)premise;
  const Sides *sides = &sequent->sides;
  if (!sides->chosen || sides->right)
    return "the right side is not pure";
  if (sides->left_count > 0 && !sides->open)
    return "atoms are left over on the left";
  if (sides->pending && !solver_proves(sequent->solver, sequent_obligation(sequent)))
    return "the pure part of the right side was not shown to follow";
  return NULL;
}

// F |- Gi
// --------------------
// F |- G0 \/ ... \/ Gn
static const char *choose(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  const Entailment *statement = theorem_statement(sequent->theorem);
  if (sequent->sides.chosen || step->choice >= statement->right_count)
    return "there is no such disjunct to choose";
  const Heap *chosen = &statement->right[step->choice];
  for (uint32_t i = chosen->atom_count; i-- > 0;)
    sequent_add_right(sequent, chosen->atoms[i]);
  sequent_require(sequent, chosen->pure);
  sequent->sides.chosen = true;
  sequent->sides.open = chosen->open;
  return NULL;
}

// F & p |- G    F & !p |- G
// -------------------------   if p mentions only universals and present atoms
// F |- G
static const char *cases(Sequent *sequent, const Step *step, uint32_t premise) {
  const Vocabulary vocabulary = sequent_vocabulary(sequent);
  if (!pure_is_well_formed(step->condition, &vocabulary))
    return "the condition mentions a variable or an atom that is not on the left";
  const Pure *fact = premise == 0 ? step->condition : pure_not(sequent->scratch, step->condition);
  sequent_assume(sequent, fact);
  if (fact->kind == PURE_OUTSIDE) { // on the atom, its parts will inherit the fact
    LeftAtom noted = sequent->left.at[fact->region];
    noted.atom = sequent_instance(sequent, &noted.atom, &(Subst){0}, &fact->a, 1);
    sequent_replace_left(sequent, fact->region, noted);
  }
  return NULL;
}

static const LeftAtom *left_call(const Sequent *sequent, Region region) {
  const LeftAtom *left = sequent_left(sequent, region);
  return left && !left->atom.is_cell ? left : NULL;
}

static const Predicate *definition(const Sequent *sequent, const Atom *call) {
  return &theory_definitions(sequent->theory)->predicates.at[call->symbol];
}

// F * P(t) & S0(t) |- G   ...   F * P(t) & Sn(t) |- G
// ---------------------------------------------------   if S0 \/ ... \/ Sn is an invariant of P
// F * P(t) |- G
static const char *invariant(Sequent *sequent, const Step *step, uint32_t premise) {
  const LeftAtom *left = left_call(sequent, step->left);
  const Invariant *known = theory_invariant(sequent->theory, step->choice);
  if (!left || !known || known->predicate != left->atom.symbol)
    return "the invariant is not about this atom";
  if (premise < known->summary_count)
    sequent_assume(
        sequent, summary_at(sequent->scratch, &known->summaries[premise], &left->atom, step->left));
  return NULL;
}

// Maps the parameters to the call's arguments, and the case's existentials to fresh variables.
static Subst enter_case(Sequent *sequent, const Atom *call, const Heap *body, bool existential) {
  const uint32_t count = definition(sequent, call)->scope.count;
  Term *images = ARENA_ARRAY(sequent->scratch, Term, count);
  for (uint32_t i = 0; i < call->arity; i++)
    images[i + 1] = call->args[i];
  for (uint32_t i = 0; i < body->bound_count; i++)
    images[var_index(body->bound[i])] =
        sequent_fresh(sequent, var_sort(body->bound[i]), existential);
  return (Subst){.images = images, .count = count};
}

// F * C0(t) |- G   ...   F * Cn(t) |- G
// -------------------------------------   where P := C0 \/ ... \/ Cn; P(t) may be framed
// F * P(t) |- G
static const char *unfold_left(Sequent *sequent, const Step *step, uint32_t premise) {
  if (!left_call(sequent, step->left))
    return "there is no such call on the left";
  const LeftAtom parent = sequent->left.at[step->left];
  const Atom *call = &parent.atom;
  if (premise >= definition(sequent, call)->case_count)
    return NULL;
  const Heap *body = &definition(sequent, call)->cases[premise];
  const Subst subst = enter_case(sequent, call, body, false);
  sequent_move_left(sequent, step->left, PLACE_GONE);
  sequent_assume(sequent, pure_substitute(sequent->scratch, body->pure, &subst));
  for (uint32_t i = 0; i < body->atom_count; i++) {
    const Atom child =
        sequent_instance(sequent, &body->atoms[i], &subst, call->without, call->without_count);
    sequent_add_left(sequent, (LeftAtom){child, parent.place, parent.origin, parent.depth + 1});
  }
  return NULL;
}

// Unfolds an atom of the statement, and makes the height of its derivation the measure of the whole
// proof: the theorem itself may then be a hypothesis, for what this atom unfolds into.
static const char *induction(Sequent *sequent, const Step *step, uint32_t premise) {
  const LeftAtom *left = left_call(sequent, step->left);
  if (!left || left->depth > 0)
    return "induction is on a call of the statement";
  if (sequent->induction != NO_ATOM && sequent->induction != left->origin)
    return "a proof has only one induction atom";
  sequent->induction = left->origin;
  return unfold_left(sequent, step, premise);
}

// F |- exists e,v. G * Ci(t)
// --------------------------   where P := ... \/ exists v. Ci \/ ...
// F |- exists e. G * P(t)
static const char *unfold_right(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  Atom call = {0};
  if (!sequent_take_right(sequent, &step->right, 1, &call) || call.is_cell)
    return "there is no such call on the right";
  if (step->choice >= definition(sequent, &call)->case_count)
    return "the predicate has no such case";
  const Heap *body = &definition(sequent, &call)->cases[step->choice];
  const Subst subst = enter_case(sequent, &call, body, true);
  for (uint32_t i = body->atom_count; i-- > 0;)
    sequent_add_right(sequent, sequent_instance(sequent, &body->atoms[i], &subst, call.without,
                                                call.without_count));
  sequent_require(sequent, pure_substitute(sequent->scratch, body->pure, &subst));
  return NULL;
}

// F * [A(s)] |- exists e. G & s = t
// ---------------------------------   for a cell or a call; and A(s) avoids what A(t) must
// F * A(s) |- exists e. G * A(t)
static const char *match(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  Atom wanted = {0};
  if (!sequent_take_right(sequent, &step->right, 1, &wanted))
    return "there is no such atom on the right";
  return sequent_match(sequent, step->left, &wanted);
}

// F |- exists e. G & p
// --------------------   an equation in p fixes the witness of an existential
// F |- exists e. G
static const char *witness(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  if (!sequent->sides.chosen)
    return "no disjunct of the right side has been chosen";
  if (!pure_is_well_formed(step->condition, &(Vocabulary){sequent_declares, NULL, sequent}))
    return "the condition mentions a variable that the sequent does not have";
  sequent_require(sequent, step->condition);
  return NULL;
}

// F |- exists e,v. G * A(v) & v = t
// ---------------------------------   the equation waits until no right atom is left
// F |- exists e. G * A(t)
// Each step through a long chain would otherwise copy what remains of a long term t.
static const char *postpone(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  Atom atom = {0};
  if (!sequent_take_right(sequent, &step->right, 1, &atom) || step->choice >= atom.arity)
    return "there is no such argument on the right";
  Term *args = arena_copy(sequent->scratch, atom.args, atom.arity * sizeof *args);
  args[step->choice] = sequent_fresh(sequent, term_sort(args[step->choice]), true);
  sequent_postpone(sequent, pure_eq(sequent->scratch, args[step->choice], atom.args[step->choice]));
  atom.args = args;
  sequent_add_right(sequent, atom);
  return NULL;
}

// F & p(w) |- G
// -------------   if F implies exists v. p(v); w is fresh
// F |- G
static const char *obtain(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  const Vocabulary vocabulary = sequent_vocabulary(sequent);
  const Pure *condition = step->condition;
  if (!pure_is_well_formed(condition, &vocabulary) || condition->kind != PURE_EXISTS)
    return "the condition is not an existential formula about the left side";
  if (!solver_proves(sequent->solver, condition))
    return "the condition was not shown to follow";
  Term *names = ARENA_ARRAY(sequent->scratch, Term, condition->count);
  for (uint32_t i = 0; i < condition->count; i++)
    names[i] = sequent_fresh(sequent, var_sort(condition->bound[i]), false);
  sequent_assume(sequent, pure_open(sequent->scratch, condition, names));
  return NULL;
}

// F * A * B & the footprints of A and B do not meet |- G      F * A & nil is not in A's |- G
// ------------------------------------------------------      ------------------------------
// F * A * B |- G                                              F * A |- G
static const char *apart(Sequent *sequent, const Step *step, uint32_t premise) {
  (void)premise;
  Arena *arena = sequent->scratch;
  const LeftAtom *first = sequent_left(sequent, step->left);
  const LeftAtom *second = sequent_left(sequent, step->choice);
  if (!first || !second)
    return "there is no such atom on the left";
  Span nil = {term_var(VAR_INT_NIL), term_int(1), 1};
  const SpanVec a = theory_footprint(arena, sequent->theory, &first->atom);
  const SpanVec b = first == second ? (SpanVec){&nil, 1, 1}
                                    : theory_footprint(arena, sequent->theory, &second->atom);
  for (uint32_t i = 0; i < a.len; i++)
    for (uint32_t j = 0; j < b.len; j++)
      sequent_assume(sequent, spans_apart(arena, &a.at[i], &b.at[j]));
  return NULL;
}

uint32_t sequent_premise_count(const Sequent *sequent, const Step *step) {
  switch (step->rule) {
  case RULE_FALSE_LEFT:
  case RULE_PURE:
    return 0;
  case RULE_CASES:
    return 2;
  case RULE_INVARIANT: {
    const Invariant *known = theory_invariant(sequent->theory, step->choice);
    return known ? known->summary_count : 0;
  }
  case RULE_UNFOLD_LEFT:
  case RULE_INDUCTION: {
    const LeftAtom *left = left_call(sequent, step->left);
    return left ? definition(sequent, &left->atom)->case_count : 0;
  }
  case RULE_LEMMA_LEFT:
  case RULE_HYPOTHESIS_LEFT:
    return step->theorem ? theorem_statement(step->theorem)->right_count : 0;
  default:
    return 1;
  }
}

const char *sequent_apply(Sequent *sequent, const Step *step, uint32_t premise) {
  static const char *(*const rules[RULE_COUNT])(Sequent *, const Step *, uint32_t) = {
      [RULE_FALSE_LEFT] = false_left,
      [RULE_PURE] = pure_entailment,
      [RULE_CHOOSE] = choose,
      [RULE_CASES] = cases,
      [RULE_INVARIANT] = invariant,
      [RULE_UNFOLD_LEFT] = unfold_left,
      [RULE_INDUCTION] = induction,
      [RULE_UNFOLD_RIGHT] = unfold_right,
      [RULE_MATCH] = match,
      [RULE_WITNESS] = witness,
      [RULE_OBTAIN] = obtain,
      [RULE_APART] = apart,
      [RULE_POSTPONE] = postpone,
      [RULE_LEMMA_LEFT] = rule_theorem_left,
      [RULE_HYPOTHESIS_LEFT] = rule_theorem_left,
      [RULE_LEMMA_RIGHT] = rule_theorem_right,
      [RULE_HYPOTHESIS_RIGHT] = rule_theorem_right,
  };
  budget_tick(sequent->arena->budget, 8);
  if (step->rule >= RULE_COUNT)
    return "there is no such rule";
  const PureList *settled = sequent->sides.pending;
  const uint32_t trail_count = sequent->trail.len;
  const char *why = rules[step->rule](sequent, step, premise);
  // The right-lemma rule rewrites the conjuncts that it finds, so none of them counts as settled.
  if (!why)
    sequent_settle(sequent, step->rule >= RULE_LEMMA_RIGHT ? NULL : settled, trail_count);
  if (!why && !sequent->sides.right)
    sequent_resume(sequent);
  return why;
}
