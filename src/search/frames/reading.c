#include "search/frames/reading.h"

typedef struct Reading {
  const Framing *framing;
  Sequent *sequent;
  const Heap *left;
  const FrameCase *outlines;
  FrameCases *frame;
} Reading;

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

// The left side's own existentials are universal in the sequent, but no client can name them.
static Draft empty_draft(const Reading *reading, Arena *arena) {
  const Sequent *sequent = reading->sequent;
  Draft draft = draft_new(arena, sequent->theory, sequent->vars.len);
  for (uint32_t i = 1; i < sequent->vars.len; i++)
    if (i >= reading->framing->query->scope.count || sequent->existential.at[i])
      draft_hide(&draft, sequent->vars.at[i]);
  for (uint32_t i = 0; i < reading->left->bound_count; i++)
    draft_hide(&draft, reading->left->bound[i]);
  return draft;
}

static void read_leaf(const Reading *reading, const FrameCase *outline) {
  const Sequent *sequent = reading->sequent;
  Framing framing = *reading->framing;
  Arena *home = framing.arena, *scratch = framing.arena = sequent->scratch;
  const Subst bindings = sequent_bindings(sequent);
  Draft draft = empty_draft(reading, scratch);
  for (Region region = 0; region < sequent->left.len; region++)
    if (sequent->left.at[region].place == PLACE_LEFT)
      VEC_PUSH(scratch, draft.atoms, sequent->left.at[region].atom);
  for (uint32_t i = 0; i < outline->frame.atom_count; i++)
    VEC_PUSH(scratch, draft.atoms, atom_substitute(scratch, &outline->frame.atoms[i], &bindings));
  for (uint32_t i = 0; i < framing.query->right[outline->disjunct].bound_count; i++)
    VEC_PUSH(scratch, draft.terms, term_substitute(scratch, outline->witnesses[i], &bindings));
  draft_add_sequent_facts(&draft, sequent);
  // An existential without a value is known only by what was asked of it.
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (!sequent_pure_is_ground(sequent, next->pure) && next->pure->kind != PURE_FORALL)
      draft_add_facts(&draft, next->pure);

  FrameCase read = frame_case_of(&framing, &draft, outline->disjunct);
  if (read.frame.pure->kind == PURE_FALSE)
    return;
  Term *witnesses = ARENA_ARRAY(home, Term, draft.terms.len);
  for (uint32_t i = 0; i < draft.terms.len; i++)
    witnesses[i] = term_copy(home, read.witnesses[i]);
  VEC_PUSH(home, *reading->frame,
           (FrameCase){heap_copy(home, &read.frame), read.disjunct, witnesses});
}

// A step, and the next of its premises to visit.
typedef struct Visit {
  const Derivation *node;
  SequentMark mark;
  uint32_t premise;
  uint32_t chosen; // the right heap, once the branch has chosen one
} Visit;

void frame_read(const Framing *framing, const Theorem *theorem, uint32_t part,
                const FrameCase *outlines, FrameCases *frame) {
  Arena *work = arena_child(framing->arena);
  Sequent *sequent = sequent_new(work, theorem);
  const Reading reading = {framing, sequent, &framing->query->left[part], outlines, frame};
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
      read_leaf(&reading, &outlines[visit.chosen]);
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
