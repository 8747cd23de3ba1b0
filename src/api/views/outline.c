#include "api/views/outline.h"

#include "api/views/sequent_text.h"

// A step whose premises are still to be visited.
typedef struct Fork {
  const Derivation *node;
  uint32_t premise, depth;
  SequentMark mark;
} Fork;

typedef struct Outliner {
  Arena *arena;
  SequentWriter writer;
  OutlineSteps steps;
} Outliner;

static bool is_contradiction(const Derivation *node) {
  return node->step.rule == RULE_FALSE_LEFT;
}

static void add_left_atoms(Outliner *outliner, Text *text, const uint32_t *regions,
                           uint32_t count) {
  for (uint32_t i = 0; i < count && i < OUTLINE_MOST_ITEMS; i++) {
    text_add(text, i ? " * " : "");
    write_left_atom(&outliner->writer, text, regions[i]);
  }
  text_add(text, count > OUTLINE_MOST_ITEMS ? " * ..." : count ? "" : "emp");
}

static void add_right_atoms(Outliner *outliner, Text *text, const uint32_t *positions,
                            uint32_t count) {
  for (uint32_t i = 0; i < count && i < OUTLINE_MOST_ITEMS; i++) {
    text_add(text, i ? " * " : "");
    write_right_atom(&outliner->writer, text, positions[i]);
  }
  text_add(text, count > OUTLINE_MOST_ITEMS ? " * ..." : count ? "" : "emp");
}

static void add_subject(Outliner *outliner, Text *text, const Step *step) {
  switch (step->rule) {
  case RULE_CHOOSE:
    text_format(text, "disjunct %u", step->choice + 1);
    break;
  case RULE_APART:
    add_left_atoms(outliner, text, (uint32_t[]){step->left, step->choice},
                   step->left == step->choice ? 1 : 2);
    break;
  case RULE_WITNESS:
  case RULE_OBTAIN:
  case RULE_CASES:
    write_fact(&outliner->writer, text, step->condition);
    break;
  case RULE_INVARIANT:
  case RULE_UNFOLD_LEFT:
  case RULE_INDUCTION:
  case RULE_MATCH:
    add_left_atoms(outliner, text, &step->left, 1);
    break;
  case RULE_POSTPONE:
    add_right_atoms(outliner, text, &step->right, 1);
    text_format(text, ", argument %u", step->choice + 1);
    break;
  case RULE_UNFOLD_RIGHT:
    add_right_atoms(outliner, text, &step->right, 1);
    text_format(text, ", case %u", step->choice + 1);
    break;
  case RULE_LEMMA_LEFT:
  case RULE_HYPOTHESIS_LEFT:
    add_left_atoms(outliner, text, step->atoms, step->atom_count);
    break;
  case RULE_LEMMA_RIGHT:
  case RULE_HYPOTHESIS_RIGHT:
    add_right_atoms(outliner, text, step->atoms, step->atom_count);
    if (step->left != NO_ATOM) {
      text_add(text, ", matching ");
      add_left_atoms(outliner, text, &step->left, 1);
    }
    break;
  case RULE_FALSE_LEFT:
  case RULE_PURE:
  case RULE_COUNT:
    break;
  }
}

static const char *detail_of(Outliner *outliner, const Derivation *node) {
  Text text = {.arena = outliner->arena};
  add_subject(outliner, &text, &node->step);
  uint32_t contradictory = 0;
  for (uint32_t i = 0; i < node->premise_count; i++)
    contradictory += is_contradiction(node->premises[i]);
  if (contradictory > 0 && node->premise_count == 1)
    text_add(&text, "; then the left side is contradictory");
  else if (contradictory > 0)
    text_format(&text, "; %u of %u cases %s contradictory", contradictory, node->premise_count,
                contradictory == 1 ? "is" : "are");
  return text_string(&text);
}

// Whether the step is shown.
static bool show_step(Outliner *outliner, const Derivation *node, uint32_t depth) {
  const Step *step = &node->step;
  const Entailment *statement = theorem_statement(outliner->writer.sequent->theorem);
  if (step->rule == RULE_CHOOSE && statement->right_count == 1 &&
      !is_contradiction(node->premises[0]))
    return false;
  Text sequent = {.arena = outliner->arena};
  write_sequent(&outliner->writer, &sequent);
  const OutlineStep shown = {depth, rule_name(step->rule), detail_of(outliner, node),
                             text_string(&sequent),
                             step->rule >= RULE_LEMMA_LEFT ? step->theorem : NULL};
  VEC_PUSH(outliner->arena, outliner->steps, shown);
  return true;
}

// Turns the sequent into the fork's next premise that is worth showing; NULL if none is left.
static const Derivation *enter_premise(Sequent *sequent, Fork *fork) {
  const Derivation *node = fork->node;
  while (fork->premise < node->premise_count && is_contradiction(node->premises[fork->premise]))
    fork->premise++;
  if (fork->premise == node->premise_count)
    return NULL;
  sequent_undo(sequent, &fork->mark);
  // The kernel has accepted the step, but may have had Z3's help, which it need not get again.
  return sequent_apply(sequent, &node->step, fork->premise) ? NULL
                                                            : node->premises[fork->premise++];
}

OutlineSteps outline_theorem(Arena *arena, const Theorem *theorem) {
  Arena *scratch = arena_child(arena);
  Sequent *sequent = sequent_new(scratch, theorem);
  Outliner outliner = {.arena = arena, .writer = sequent_writer(scratch, sequent)};
  VEC(Fork) forks = {0};
  uint32_t depth = 0;
  const Derivation *node = theorem_derivation(theorem);
  while (node && outliner.steps.len < OUTLINE_MOST_STEPS - 1) {
    depth += show_step(&outliner, node, depth);
    VEC_PUSH(scratch, forks, (Fork){node, 0, depth, sequent_mark(sequent)});
    for (node = NULL; !node && forks.len > 0; forks.len -= !node) {
      depth = VEC_LAST(forks).depth;
      node = enter_premise(sequent, &VEC_LAST(forks));
      if (!node && VEC_LAST(forks).premise < VEC_LAST(forks).node->premise_count)
        VEC_PUSH(arena, outliner.steps, (OutlineStep){depth, "...", "not shown", "...", NULL});
    }
  }
  if (node)
    VEC_PUSH(arena, outliner.steps,
             (OutlineStep){depth, "...", "the rest of the proof is not shown", "...", NULL});
  arena_clear(scratch);
  return outliner.steps;
}
