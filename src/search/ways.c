#include "search/ways.h"

#include "pure/native/eliminate.h"
#include "search/limits.h"
#include "search/splits.h"
#include "search/steps.h"

typedef struct Ways {
  Branch *branch;
  StepVec path;
  const Pure *uncovered;
  const Derivation **slot; // for the derivation of the case in which `uncovered` holds
} Ways;

bool right_is_bounded(const Branch *branch) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  for (const Heap *heap = statement->right; heap < statement->right + statement->right_count;
       heap++)
    for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++)
      if (!atom->is_cell && !analysis_profile(branch->search->analysis, atom->symbol)->bounded)
        return false;
  return true;
}

// Whether the path so far can apply somewhere that no earlier way does.
static bool may_cover_more(const Ways *ways) {
  Sequent *sequent = ways->branch->sequent;
  PureVec all = {0};
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (sequent_pure_is_ground(sequent, next->pure))
      VEC_PUSH(sequent->scratch, all, next->pure);
  VEC_PUSH(sequent->scratch, all, ways->uncovered);
  return solver_admits(sequent->solver, pure_all(sequent->scratch, all.at, all.len));
}

// The path has used up the right atoms. True if with it the ways cover all.
static bool add_way(Ways *ways) {
  Sequent *sequent = ways->branch->sequent;
  Arena *proof = ways->branch->proof;
  if (sequent->sides.left_count > 0 && !sequent->sides.open)
    return false;
  const Pure *condition = pure_eliminate(sequent->scratch, sequent_obligation(sequent));
  if (!solver_admits(sequent->solver, pure_and(sequent->scratch, condition, ways->uncovered)))
    return false;
  Derivation *node = derivation_new(proof, &(Step){RULE_CASES, .condition = condition}, 2);
  node->premises[0] = steps_derivation(proof, &ways->path);
  *ways->slot = node;
  ways->slot = &node->premises[1];
  ways->uncovered = pure_and(proof, ways->uncovered, pure_not(proof, node->step.condition));
  return solver_check(sequent->solver, ways->uncovered) == UNSATISFIABLE;
}

// A cell with a known address has the fewest ways, and one without has the most.
static uint32_t next_position(Branch *branch, Atom *chosen) {
  uint32_t best = 0, position = 0;
  *chosen = branch_resolve(branch, &branch->sequent->sides.right->atom);
  for (const RightAtom *next = branch->sequent->sides.right; next; next = next->next, position++) {
    const Atom atom = branch_resolve(branch, &next->atom);
    const bool is_placed = atom.is_cell && sequent_term_is_ground(branch->sequent, atom.args[0]);
    if (is_placed || (!atom.is_cell && chosen->is_cell)) {
      *chosen = atom;
      best = position;
    }
    if (is_placed)
      break;
  }
  return best;
}

static bool go_on(Ways *ways);

// True once the ways cover all.
static bool try_step(Ways *ways, Step step) {
  Branch *branch = ways->branch;
  if (search_is_spent(branch->search) || ways->path.len >= DEEPEST_SPLIT)
    return false;
  const SequentMark mark = sequent_mark(branch->sequent);
  VEC_PUSH(branch->arena, ways->path, step);
  const bool covered =
      !sequent_apply(branch->sequent, &step, 0) && may_cover_more(ways) && go_on(ways);
  ways->path.len--;
  branch_undo(branch, &mark);
  return covered;
}

static bool go_on(Ways *ways) {
  Branch *branch = ways->branch;
  if (!branch->sequent->sides.right)
    return add_way(ways);
  Atom atom;
  const uint32_t position = next_position(branch, &atom);
  if (!atom.is_cell) {
    for (uint32_t i = 0; i < search_predicate(branch->search, atom.symbol)->case_count; i++)
      if (try_step(ways, (Step){RULE_UNFOLD_RIGHT, .right = position, .choice = i}))
        return true;
    return false;
  }
  const IndexVec cells = branch_left_atoms(branch);
  for (uint32_t i = 0; i < cells.len; i++)
    if (atom_same_symbol(&atom, branch_atom(branch, cells.at[i])) &&
        try_step(ways, (Step){RULE_MATCH, .left = cells.at[i], .right = position}))
      return true;
  return false;
}

const Derivation *prove_by_all_ways(Branch *branch, const Pure **uncovered) {
  const Derivation *root = NULL;
  Ways ways = {branch, .uncovered = pure_bool(true), .slot = &root};
  bool covered = false;
  for (uint32_t i = 0; i < theorem_statement(branch->sequent->theorem)->right_count && !covered;
       i++)
    covered = try_step(&ways, (Step){RULE_CHOOSE, .choice = i});
  *ways.slot = contradiction(branch);
  *uncovered = ways.uncovered;
  return covered ? root : NULL;
}
