#include "analysis/pairs/choice.h"

enum { FIRST_RESTART = 8 };

typedef struct Option {
  const Pair *pair;
  const Pure *facts; // made when first needed
} Option;

typedef struct Slot {
  VEC(Option) options;
  bool open;       // a call without a choice
  uint64_t blamed; // how often it took part in a contradiction
} Slot;

typedef struct Split {
  Derivation *node;
  SolverMark mark;
  uint32_t next; // option
} Split;

struct Chooser {
  Arena *arena;
  Arena *tree; // of the splits since the last restart
  const BasePairs *pairs;
  const Heap *heap;
  Solver *solver;
  Slot *slots; // by atom
  const Pair **chosen;
  const Derivation *leaf, *root;
  VEC(Split) splits;
  VEC(Derivation *) nodes; // those in the tree
  uint32_t cursor;         // the atom that was last split
  uint64_t conflicts, next_restart;
};

Chooser *chooser_new(Arena *arena, const Theory *theory, const BasePairs *pairs, const Heap *heap) {
  Chooser *chooser = ARENA_NEW(arena, Chooser);
  *chooser = (Chooser){.arena = arena,
                       .tree = arena_child(arena),
                       .pairs = pairs,
                       .heap = heap,
                       .solver = solver_new(arena, theory_oracle(theory)),
                       .slots = ARENA_ARRAY(arena, Slot, heap->atom_count),
                       .chosen = ARENA_ARRAY(arena, const Pair *, heap->atom_count),
                       .leaf = derivation_new(arena, &(Step){.rule = RULE_FALSE_LEFT}, 0),
                       .cursor = heap->atom_count - 1,
                       .next_restart = FIRST_RESTART};
  solver_assume(chooser->solver, heap->pure);
  for (Region region = 0; region < heap->atom_count; region++) {
    const Atom *atom = &heap->atoms[region];
    assume_atom(arena, theory, chooser->solver, atom, region);
    Slot *slot = &chooser->slots[region];
    slot->open = !atom->is_cell;
    const Relation *relation = slot->open ? pairs->relations[atom->symbol] : NULL;
    budget_tick(arena->budget, 1 + (relation ? relation->pairs.len : 0));
    for (uint32_t i = 0; relation && i < relation->pairs.len; i++)
      if (!relation->pairs.at[i]->superseded)
        VEC_PUSH(arena, slot->options, (Option){.pair = relation->pairs.at[i]});
  }
  if (solver_refuted(chooser->solver))
    chooser->root = chooser->leaf;
  return chooser;
}

static const Pure *option_facts(Chooser *chooser, Region region, uint32_t number) {
  Option *option = &chooser->slots[region].options.at[number];
  if (!option->facts) {
    const Atom *call = &chooser->heap->atoms[region];
    const Summary summary = pair_summary(chooser->arena, option->pair,
                                         &chooser->pairs->definitions->predicates.at[call->symbol]);
    option->facts = summary_at(chooser->arena, &summary, call, region);
  }
  budget_tick(chooser->arena->budget, 2);
  return option->facts;
}

static bool is_forced(Chooser *chooser, Region region) {
  uint32_t admitted = 0;
  for (uint32_t i = 0; i < chooser->slots[region].options.len && admitted < 2; i++)
    admitted += solver_admits(chooser->solver, option_facts(chooser, region, i));
  return admitted < 2;
}

// The next call in order while all goes well, which keeps long easy heaps linear. After that, one
// that has no choice left, or else the most blamed.
static Region pick(Chooser *chooser) {
  const uint32_t count = chooser->heap->atom_count;
  Region best = NO_ATOM;
  for (uint32_t i = 1; i <= count; i++) {
    const Region region = (chooser->cursor + i) % count;
    const Slot *slot = &chooser->slots[region];
    budget_tick(chooser->arena->budget, 1);
    if (!slot->open)
      continue;
    if (chooser->conflicts == 0 || is_forced(chooser, region))
      return region;
    if (best == NO_ATOM || slot->blamed > chooser->slots[best].blamed)
      best = region;
  }
  return best;
}

// False if every call has a choice.
static bool split(Chooser *chooser) {
  const Region region = pick(chooser);
  if (region == NO_ATOM)
    return false;
  chooser->cursor = region;
  chooser->slots[region].open = false;
  Derivation *node = derivation_new(chooser->tree, &(Step){.rule = RULE_INVARIANT, .left = region},
                                    chooser->slots[region].options.len);
  VEC_PUSH(chooser->arena, chooser->nodes, node);
  VEC_PUSH(chooser->arena, chooser->splits, (Split){node, solver_mark(chooser->solver), 0});
  return true;
}

static Derivation *drop_split(Chooser *chooser) {
  const Split last = chooser->splits.at[--chooser->splits.len];
  solver_undo(chooser->solver, last.mark);
  chooser->slots[last.node->step.left].open = true;
  return last.node;
}

// Starting again with the blamed calls first saves refuting them under each choice for the others.
static void restart(Chooser *chooser) {
  while (chooser->splits.len)
    drop_split(chooser);
  chooser->nodes.len = 0;
  arena_clear(chooser->tree);
  chooser->next_restart = 2 * chooser->conflicts;
}

// All options of the last split have failed.
static void close_split(Chooser *chooser) {
  const Derivation *node = drop_split(chooser);
  chooser->slots[node->step.left].blamed++;
  chooser->conflicts++;
  if (chooser->splits.len == 0) {
    chooser->root = node;
    return;
  }
  const Split *parent = &VEC_LAST(chooser->splits);
  parent->node->premises[parent->next - 1] = node;
}

ChoiceState chooser_run(Chooser *chooser, uint64_t last_tick) {
  while (!chooser->root) {
    if (chooser->arena->budget->ticks >= last_tick)
      return CHOICE_PAUSED;
    if (chooser->splits.len == 0 && !split(chooser))
      return CHOICE_FOUND;
    Split *last = &VEC_LAST(chooser->splits);
    const Region region = last->node->step.left;
    if (last->next == last->node->premise_count) {
      close_split(chooser);
      continue;
    }
    const uint32_t option = last->next++;
    solver_undo(chooser->solver, last->mark);
    solver_assume(chooser->solver, option_facts(chooser, region, option));
    chooser->chosen[region] = chooser->slots[region].options.at[option].pair;
    if (solver_refuted(chooser->solver))
      last->node->premises[option] = chooser->leaf;
    else if (chooser->conflicts >= chooser->next_restart)
      restart(chooser);
    else if (!split(chooser))
      return CHOICE_FOUND;
  }
  return CHOICE_NONE;
}

const Pair *const *chooser_pairs(const Chooser *chooser) {
  return chooser->chosen;
}

Solver *chooser_solver(const Chooser *chooser) {
  return chooser->solver;
}

const Derivation *chooser_derivation(Chooser *chooser, const uint32_t *invariants) {
  for (uint32_t i = 0; i < chooser->nodes.len; i++) {
    Step *step = &chooser->nodes.at[i]->step;
    step->choice = invariants[chooser->heap->atoms[step->left].symbol];
  }
  return chooser->root;
}
