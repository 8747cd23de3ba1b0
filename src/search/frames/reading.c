#include "search/frames/reading.h"

void draft_add_sequent_facts(Draft *draft, const Sequent *sequent) {
  PureVec facts = {0};
  for (const PureList *next = sequent->sides.facts; next; next = next->next)
    VEC_PUSH(draft->arena, facts, next->pure);
  while (facts.len > 0)
    draft_add_facts(draft, facts.at[--facts.len]);
  for (Region region = 0; region < sequent->left.len; region++)
    if (sequent->left.at[region].place != PLACE_LEFT)
      draft_note_used(draft, &sequent->left.at[region].atom);
}

Draft draft_of_branch(const Framing *framing, const Sequent *sequent, const FrameCase *outline) {
  Arena *arena = sequent->scratch;
  const Subst bindings = sequent_bindings(sequent);
  Draft draft = draft_new(arena, sequent->theory, sequent->vars.len);
  for (uint32_t i = 1; i < sequent->vars.len; i++)
    if (i >= framing->query->scope.count || sequent->existential.at[i])
      draft_hide(&draft, sequent->vars.at[i]);
  for (Region region = 0; region < sequent->left.len; region++)
    if (sequent->left.at[region].place == PLACE_LEFT)
      VEC_PUSH(arena, draft.atoms, sequent->left.at[region].atom);
  for (uint32_t i = 0; i < outline->frame.atom_count; i++)
    VEC_PUSH(arena, draft.atoms, atom_substitute(arena, &outline->frame.atoms[i], &bindings));
  for (uint32_t i = 0; i < framing->query->right[outline->disjunct].bound_count; i++)
    VEC_PUSH(arena, draft.terms, term_substitute(arena, outline->witnesses[i], &bindings));
  draft_add_sequent_facts(&draft, sequent);
  // An existential without a value is known only by what was asked of it.
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (!sequent_pure_is_ground(sequent, next->pure) && next->pure->kind != PURE_FORALL)
      draft_add_facts(&draft, next->pure);
  return draft;
}

// A step, and the next of its premises to visit.
typedef struct Visit {
  const Derivation *node;
  SequentMark mark;
  uint32_t premise;
  uint32_t chosen; // the right heap, once the branch has chosen one
} Visit;

void visit_branches(Arena *arena, const Theorem *theorem,
                    void (*at_end)(void *context, const Sequent *sequent, uint32_t chosen),
                    void *context) {
  Arena *work = arena_child(arena);
  Sequent *sequent = sequent_new(work, theorem);
  VEC(Visit) visits = {0};
  VEC_PUSH(work, visits, (Visit){theorem_derivation(theorem), .mark = sequent_mark(sequent)});
  while (visits.len > 0) {
    const Visit visit = VEC_LAST(visits);
    const Step *step = &visit.node->step;
    if (visit.premise > 0)
      sequent_undo(sequent, &visit.mark);
    if (++VEC_LAST(visits).premise >= visit.node->premise_count)
      visits.len--;
    if (step->rule == RULE_PURE)
      at_end(context, sequent, visit.chosen);
    if (visit.node->premise_count == 0 ||
        visit.node->premises[visit.premise]->step.rule == RULE_FALSE_LEFT ||
        sequent_apply(sequent, step, visit.premise))
      continue;
    VEC_PUSH(work, visits,
             (Visit){visit.node->premises[visit.premise], sequent_mark(sequent),
                     .chosen = step->rule == RULE_CHOOSE ? step->choice : visit.chosen});
  }
  arena_clear(work);
}

typedef struct Reading {
  const Framing *framing;
  const FrameClaim *claim;
  FrameCases cases;
} Reading;

static void read_case(void *context, const Sequent *sequent, uint32_t chosen) {
  Reading *reading = context;
  Framing framing = *reading->framing;
  Arena *home = framing.arena;
  framing.arena = sequent->scratch;
  const FrameCase *outline = &reading->claim->outlines[chosen];
  Draft draft = draft_of_branch(&framing, sequent, outline);
  // The left side's own existentials are universal in the sequent, but no client can name them.
  const Heap *left = &framing.query->left[reading->claim->part];
  for (uint32_t i = 0; i < left->bound_count; i++)
    draft_hide(&draft, left->bound[i]);
  const FrameCase read = frame_case_of(&framing, &draft, outline->disjunct);
  if (read.frame.pure->kind == PURE_FALSE)
    return;
  Term *witnesses = ARENA_ARRAY(home, Term, draft.terms.len);
  for (uint32_t i = 0; i < draft.terms.len; i++)
    witnesses[i] = term_copy(home, read.witnesses[i]);
  VEC_PUSH(home, reading->cases,
           (FrameCase){heap_copy(home, &read.frame), read.disjunct, .witnesses = witnesses});
}

FrameCases frame_read(const Framing *framing, const FrameClaim *claim, const Theorem *theorem) {
  Reading reading = {framing, claim, {0}};
  visit_branches(framing->arena, theorem, read_case, &reading);
  return reading.cases;
}
