#include "synthesis/guess/conjecture.h"

#include "synthesis/guess/conditions/consequent.h"
#include "synthesis/guess/draft.h"

static void add_conjecture(EntailmentVec *conjectures, Draft draft) {
  VEC_PUSH(draft.evidence->arena, *conjectures, draft_statement(&draft));
}

static uint32_t count_mentions(const ConditionVec *conditions, Var var) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < conditions->len; i++)
    count += conditions->at[i].formula && pure_mentions(conditions->at[i].formula, var);
  return count;
}

// Sets each integer of a hole that has just one bound to that bound. A lemma that leaves it open
// also leaves a constraint behind at each use, and along a chain those pile up.
static bool tighten(const Evidence *evidence, const Precondition *loose, Precondition *tight) {
  *tight = *loose;
  Condition *all = tight->conditions.at =
      arena_copy(evidence->arena, loose->conditions.at, loose->conditions.len * sizeof *all);
  bool changes = false;
  for (uint32_t i = evidence->sampled_integers; i < evidence->left_integers; i++) {
    const Var var = evidence->integers.at[i];
    for (Condition *next = all; next < all + loose->conditions.len; next++)
      if (next->formula && next->formula->kind == PURE_GE && term_size(next->formula->a) == 2 &&
          pure_mentions(next->formula, var) && count_mentions(&loose->conditions, var) == 1) {
        next->formula = pure_eq(evidence->arena, next->formula->a, term_int(0));
        changes = true;
      }
  }
  return changes;
}

// Whether some condition rules out a value of one integer, such as a colour, that is sometimes
// fine.
static bool bans_a_value(Evidence *evidence, const Precondition *precondition) {
  const ConditionVec equations = {precondition->conditions.at, precondition->equation_count, 0};
  for (uint32_t i = equations.len; i < precondition->conditions.len; i++) {
    const Pure *bound = precondition->conditions.at[i].formula;
    if (bound && bound->kind == PURE_GE && term_size(bound->a) == 1 &&
        !evidence_confirms(evidence, &equations, bound))
      return true;
  }
  return false;
}

// A precondition that is too strong is seldom kept up by an induction.
static void widen_by_clauses(Evidence *evidence, Precondition *found) {
  Precondition wider;
  if (evidence->template->entailment.right->atom_count > 1 || !bans_a_value(evidence, found))
    return;
  if (guess_with_clauses(evidence, &wider))
    *found = wider;
  else
    evidence_aim(evidence, &found->outputs, &(PureVec){0});
}

// `has_slack` is set if the right side cannot use the holes just as they are.
static bool guess_precondition(Evidence *evidence, Search *search, Arena *arena,
                               const Template *template, Precondition *found, bool *has_slack) {
  if (!evidence_gather(evidence, search, arena, template, true))
    return false;
  if (guess_without_outputs(evidence, found))
    return true;
  Evidence unfolded;
  if (template->holes > 0 && evidence_gather(&unfolded, search, arena, template, false) &&
      guess_without_outputs(&unfolded, found)) {
    *evidence = unfolded;
    *has_slack = true;
    return true;
  }
  return guess_with_outputs(evidence, found) ||
         (template->entailment.right->atom_count == 1 && guess_with_clauses(evidence, found));
}

EntailmentVec guess_conjectures(Search *search, Arena *arena, const Template *template) {
  EntailmentVec conjectures = {0};
  if (template->is_complete) {
    VEC_PUSH(arena, conjectures, template->entailment);
    return conjectures;
  }
  Evidence evidence;
  Precondition precondition;
  bool has_slack = false;
  if (!guess_precondition(&evidence, search, arena, template, &precondition, &has_slack))
    return conjectures;
  widen_by_clauses(&evidence, &precondition);
  Precondition tight;
  if (has_slack && tighten(&evidence, &precondition, &tight))
    add_conjecture(&conjectures, draft_of(&evidence, &tight, &(PureVec){0}));
  const Consequent consequent = guess_consequent(&evidence, &precondition);
  const PureVec equations = {consequent.facts.at, consequent.equation_count, 0};
  Draft pieces = draft_of(&evidence, &precondition, &equations);
  if (state_for_all_pieces(&pieces)) {
    add_conjecture(&conjectures, pieces);
    conjectures.len -= search_refutes(search, &VEC_LAST(conjectures));
  }
  add_conjecture(&conjectures, draft_of(&evidence, &precondition, &equations));
  if (consequent.facts.len > equations.len)
    add_conjecture(&conjectures, draft_of(&evidence, &precondition, &consequent.facts));
  return conjectures;
}
