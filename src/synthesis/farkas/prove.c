#include "synthesis/farkas/prove.h"

#include "pure/native/eliminate.h"
#include "pure/survey.h"
#include "synthesis/farkas/cover.h"
#include "synthesis/farkas/limits.h"

// One way to close a branch: the right side has become the pure formula `owed`.
typedef struct Leaf {
  const Pure *facts; // what hypotheses added to the branch's
  const Pure *owed;
  OccurrenceVec hypotheses; // U, as each application of the hypothesis instantiates it
  bool inductive;           // the hypothesis was applied
} Leaf;
typedef VEC(Leaf) LeafVec;

// The applications of the hypothesis on the way to a leaf.
typedef struct Path {
  Leaf leaf;
  VarVec chosen;
} Path;

typedef struct Proof {
  const Bench *bench;
  const UnknownEntailment *unknown;
  OccurrenceVec itself; // U(params)
  AssumptionVec assumptions;
  Assumption current; // the number, size and facts of the branch at hand
  uint32_t unfoldings;
} Proof;

static void assume(Proof *proof, SynthesisRule rule, const Pure *facts, Assumption assumption) {
  assumption.rule = rule;
  assumption.branch = proof->current.branch;
  assumption.cells = proof->current.cells;
  assumption.premise = pure_and(proof->bench->arena, proof->current.premise, facts);
  VEC_PUSH(proof->bench->arena, proof->assumptions, assumption);
}

// A = { p & U(x) -> q }
// ---------------------
// p & U(x) |- q
static void rule_pi_1(Proof *proof, const Pure *facts, const Leaf *leaf) {
  assume(
      proof, SYNTHESIS_PI_1, facts,
      (Assumption){.given = proof->itself, .conclusion = leaf->owed, .suffices = !leaf->inductive});
}

// A = { p -> exists w. q & U(x) }
// -------------------------------   p holds what the hypotheses concluded, U included
// p |- exists w. q & U(x)
static void rule_pi_2(Proof *proof, const Leaf *leaf) {
  assume(
      proof, SYNTHESIS_PI_2, leaf->facts,
      (Assumption){.given = leaf->hypotheses, .conclusion = leaf->owed, .wanted = proof->itself});
}

// A = { p & U(x) -> false }                        A = { p & U(x) -> false }
// -------------------------   if S is not emp      -------------------------------
// S & p & U(x) |- q                                p & U(x) |- exists w. S & q
static void rules_sigma(Proof *proof, bool left_over) {
  assume(proof, left_over ? SYNTHESIS_SIGMA_1 : SYNTHESIS_SIGMA_2, pure_bool(true),
         (Assumption){.given = proof->itself, .conclusion = pure_bool(false)});
}

// C(t) * F & p |- G     A = { p & U(x) -> r(t) & U(t) }
// -----------------------------------------------------   for the hypothesis H & r & U |- C,
// H(t) * F & p & U(x) |- G                                if H(t) is smaller than H
// r(t) is owed at the leaf, where the match has determined t.
static void rule_hypothesis(Proof *proof, const Pure *facts, const Leaf *leaf) {
  if (leaf->hypotheses.len > 0)
    assume(proof, SYNTHESIS_HYPOTHESIS, facts,
           (Assumption){
               .given = proof->itself, .conclusion = pure_bool(true), .wanted = leaf->hypotheses});
}

static bool is_parameter(const Proof *proof, Var var) {
  const VarVec *params = &proof->unknown->relation.params;
  for (uint32_t i = 0; i < params->len; i++)
    if (params->at[i] == var)
      return true;
  return false;
}

static bool mentions_any(const Occurrence *occurrence, const VarVec *vars) {
  for (uint32_t i = 0; i < occurrence->args.len; i++)
    for (uint32_t j = 0; j < vars->len; j++)
      if (!num_is(term_coefficient(occurrence->args.at[i], vars->at[j]), 0))
        return true;
  return false;
}

// Eliminates the existentials that U does not speak of, and drops what the facts imply.
static Leaf leaf_of(const Proof *proof, const Path *path, const Residue *residue) {
  Arena *arena = proof->bench->arena;
  VarVec hidden = {0};
  for (uint32_t i = 0; i < path->chosen.len; i++)
    VEC_PUSH(arena, hidden, path->chosen.at[i]);
  for (uint32_t i = 0; i < residue->vars.len; i++)
    if (!is_parameter(proof, residue->vars.at[i]))
      VEC_PUSH(arena, hidden, residue->vars.at[i]);
  const Pure *owed = pure_and(arena, path->leaf.owed, residue->pure);
  const Subst witnesses = solve_equations(arena, &owed, &hidden);
  Leaf leaf = {.facts = pure_substitute(arena, path->leaf.facts, &witnesses),
               .owed = pure_bool(true),
               .inductive = path->leaf.inductive};
  const OccurrenceVec hypotheses =
      occurrences_substitute(arena, &path->leaf.hypotheses, &witnesses);
  // No Horn clause says that U holds for some value, so such an occurrence waits for a later pass.
  for (uint32_t i = 0; i < hypotheses.len; i++)
    if (!mentions_any(&hypotheses.at[i], &hidden))
      VEC_PUSH(arena, leaf.hypotheses, hypotheses.at[i]);
  owed = pure_project(arena, hidden.at, hidden.len, owed);
  for (uint32_t i = 0; i < pure_conjunct_count(owed); i++)
    if (!solver_proves(proof->bench->solver, pure_conjunct(owed, i)))
      leaf.owed = pure_and(arena, leaf.owed, pure_conjunct(owed, i));
  return leaf;
}

static bool makes_redundant(const Bench *bench, const Leaf *general, const Leaf *special) {
  return !general->inductive && !special->inductive &&
         (pure_equal(general->owed, special->owed) ||
          bench_implies(bench, special->owed, general->owed));
}

static void add_leaf(const Bench *bench, LeafVec *leaves, const Leaf *leaf) {
  for (uint32_t i = 0; i < leaves->len; i++)
    if (makes_redundant(bench, &leaves->at[i], leaf))
      return;
  uint32_t kept = 0;
  for (uint32_t i = 0; i < leaves->len; i++)
    if (!makes_redundant(bench, leaf, &leaves->at[i]))
      leaves->at[kept++] = leaves->at[i];
  leaves->len = kept;
  VEC_PUSH(bench->arena, *leaves, *leaf);
}

// The solver holds the branch's facts.
static Covers add_leaves(const Proof *proof, const Branch *branch, const Path *path,
                         LeafVec *leaves) {
  const Covers covers = cover_branch(proof->bench, branch, proof->unknown->template, COVER_WIRED);
  for (uint32_t i = 0; i < covers.residues.len && leaves->len < MOST_LEAVES; i++) {
    const Leaf leaf = leaf_of(proof, path, &covers.residues.at[i]);
    if (bench_admits(proof->bench, leaf.owed))
      add_leaf(proof->bench, leaves, &leaf);
  }
  return covers;
}

static Path apply_hypothesis(const Proof *proof, const Path *path, const Instance *instance) {
  Arena *arena = proof->bench->arena;
  const Heap consequent =
      heap_substitute(arena, &proof->unknown->template->right, &instance->subst);
  Path next = *path;
  // With no room to spare, the vectors move when they grow, and `path` keeps its own.
  next.chosen.cap = next.chosen.len;
  next.leaf.hypotheses.cap = next.leaf.hypotheses.len;
  for (uint32_t i = 0; i < instance->chosen.len; i++)
    VEC_PUSH(arena, next.chosen, instance->chosen.at[i]);
  const Occurrence occurrence = occurrence_of(arena, &proof->unknown->relation, &instance->subst);
  VEC_PUSH(arena, next.leaf.hypotheses, occurrence);
  next.leaf.owed = pure_and(arena, next.leaf.owed, instance->condition);
  next.leaf.inductive = true;
  // Where U stands in the antecedent, the consequent's integers are chosen rather than given.
  if (proof->unknown->side == SIDE_CONSEQUENT)
    next.leaf.facts =
        pure_and(arena, next.leaf.facts,
                 pure_and(arena, consequent.pure, template_invariants(proof->bench, &consequent)));
  return next;
}

// Closes a step with the hypothesis applied to any of the parts from `first` on.
static void add_step_leaves(const Proof *proof, const Branch *branch, uint32_t atom, uint32_t first,
                            const Path *path, LeafVec *leaves) {
  const Bench *bench = proof->bench;
  const Entailment hypothesis = template_entailment(proof->unknown->template);
  add_leaves(proof, branch, path, leaves);
  if (!proof->unknown->uses_hypothesis || path->leaf.hypotheses.len == MOST_HYPOTHESIS_USES)
    return;
  for (uint32_t i = first; i < branch->parts.len && leaves->len < MOST_LEAVES; i++) {
    Instance instance;
    if (!part_descends(&branch->parts.at[i], &hypothesis.left, atom) ||
        !branch_match(bench, branch, &hypothesis, (Placement){atom, i, false}, &instance))
      continue;
    const Branch rewritten = branch_rewrite(bench->arena, branch, &hypothesis, &instance);
    const Path longer = apply_hypothesis(proof, path, &instance);
    const SolverMark mark = solver_mark(bench->solver);
    solver_assume(bench->solver, longer.leaf.facts);
    add_step_leaves(proof, &rewritten, atom, i, &longer, leaves);
    solver_undo(bench->solver, mark);
  }
}

// Case analysis between leaves: a conjunct of one that rules out all the others, or else all of it.
static const Pure *guard_of(const Bench *bench, const LeafVec *leaves, uint32_t chosen) {
  const Pure *owed = leaves->at[chosen].owed;
  if (leaves->len == 1)
    return pure_bool(true);
  for (uint32_t i = 0; i < pure_conjunct_count(owed); i++) {
    bool alone = true;
    for (uint32_t j = 0; alone && j < leaves->len; j++)
      alone = j == chosen || !bench_admits(bench, pure_and(bench->arena, pure_conjunct(owed, i),
                                                           leaves->at[j].owed));
    if (alone)
      return pure_conjunct(owed, i);
  }
  return owed;
}

static void close_leaves(Proof *proof, const LeafVec *leaves) {
  for (uint32_t i = 0; i < leaves->len; i++) {
    if (proof->unknown->side == SIDE_CONSEQUENT) {
      rule_pi_2(proof, &leaves->at[i]);
      continue;
    }
    const Pure *guard = guard_of(proof->bench, leaves, i);
    rule_hypothesis(proof, guard, &leaves->at[i]);
    rule_pi_1(proof, guard, &leaves->at[i]);
  }
}

// Puts the branch's facts into the solver. False if they are contradictory.
static bool enter(Proof *proof, const Branch *branch) {
  proof->current.cells = branch_cells(branch);
  proof->current.premise = branch_facts(proof->bench, branch);
  solver_assume(proof->bench->solver, proof->current.premise);
  return !solver_refuted(proof->bench->solver);
}

static Path empty_path(void) {
  return (Path){.leaf = {.facts = pure_bool(true), .owed = pure_bool(true)}};
}

static void prove_steps(Proof *proof, const Branch *root, uint32_t atom) {
  const BranchVec steps = induction_steps(proof->bench, root, atom);
  const SolverMark mark = solver_mark(proof->bench->solver);
  const Path path = empty_path();
  for (uint32_t i = 0; i < steps.len; i++) {
    LeafVec leaves = {0};
    if (enter(proof, &steps.at[i]))
      add_step_leaves(proof, &steps.at[i], atom, 0, &path, &leaves);
    // A step that the hypothesis does not close needs another induction, which may close it in
    // ways that the leaves do not show.
    bool closed = !proof->unknown->uses_hypothesis;
    for (uint32_t j = 0; j < leaves.len; j++)
      closed |= leaves.at[j].inductive;
    proof->current.cells = 0;
    if (closed)
      close_leaves(proof, &leaves);
    solver_undo(proof->bench->solver, mark);
  }
}

static void prove_unfolded(Proof *proof, const Branch *branch) {
  const SolverMark mark = solver_mark(proof->bench->solver);
  if (enter(proof, branch)) {
    proof->current.branch++;
    LeafVec leaves = {0};
    const Path path = empty_path();
    const Covers covers = add_leaves(proof, branch, &path, &leaves);
    close_leaves(proof, &leaves);
    if (leaves.len == 0 && !covers.cut && proof->unknown->side == SIDE_ANTECEDENT)
      rules_sigma(proof, covers.left_over);
  }
  solver_undo(proof->bench->solver, mark);
}

// Proves the complete unfoldings that take a case other than the least one exactly `growth` times.
static void prove_unfoldings(Proof *proof, const Branch *branch, uint32_t growth) {
  const Bench *bench = proof->bench;
  const uint32_t part = branch_first_call(branch);
  if (part == NO_ATOM) {
    if (growth == 0)
      prove_unfolded(proof, branch);
    return;
  }
  if (branch->parts.len > MOST_PARTS || branch->parts.at[part].depth > DEEPEST_UNFOLDING)
    return;
  const uint32_t predicate = branch->parts.at[part].atom.symbol;
  const uint32_t least = least_case(bench, predicate);
  for (uint32_t i = 0; i < bench->definitions->predicates.at[predicate].case_count; i++) {
    if (proof->current.branch >= MOST_BRANCHES || proof->unfoldings >= MOST_UNFOLDINGS)
      return;
    if (i != least && growth == 0)
      continue;
    proof->unfoldings++;
    const Branch next = branch_unfold(bench, branch, part, i);
    prove_unfoldings(proof, &next, growth - (i != least));
  }
}

static Proof proof_new(const Bench *bench, const UnknownEntailment *unknown) {
  Proof proof = {.bench = bench, .unknown = unknown, .current.branch = STEP_BRANCH};
  const Occurrence itself = occurrence_of(bench->arena, &unknown->relation, &(Subst){0});
  VEC_PUSH(bench->arena, proof.itself, itself);
  return proof;
}

AssumptionVec prove_unknown(const Bench *bench, const UnknownEntailment *unknown) {
  const Template *template = unknown->template;
  Proof proof = proof_new(bench, unknown);
  const Branch root = branch_of(bench->arena, &template->left, &template->scope);
  for (uint32_t atom = 0; atom < root.parts.len && proof.assumptions.len == 0; atom++)
    prove_steps(&proof, &root, atom);
  // Each right atom may need a cell, and beyond those three sizes tell a line from a bound.
  for (uint32_t growth = 0; growth <= template->right.atom_count + 2; growth++)
    prove_unfoldings(&proof, &root, growth);
  return proof.assumptions;
}

// The recursive cases in turn; NO_ATOM if there is none.
static uint32_t recursive_case(const Bench *bench, uint32_t predicate, uint32_t turn) {
  const Predicate *definition = &bench->definitions->predicates.at[predicate];
  IndexVec recursive = {0};
  for (uint32_t i = 0; i < definition->case_count; i++) {
    bool recurs = false;
    for (uint32_t j = 0; j < definition->cases[i].atom_count; j++)
      recurs |= continues_recursion(bench, &definition->cases[i].atoms[j], predicate);
    if (recurs)
      VEC_PUSH(bench->arena, recursive, i);
  }
  return recursive.len ? recursive.at[turn % recursive.len] : NO_ATOM;
}

// Lengths and heights might rule out the one branch, and do not bear on its wiring.
static const Pure *location_facts(Arena *arena, const Pure *pure) {
  PureVec kept = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure_is_location_literal(pure_conjunct(pure, i)))
      VEC_PUSH(arena, kept, pure_conjunct(pure, i));
  return pure_all(arena, kept.at, kept.len);
}

// Unfolds the left side completely, with `growth` recursive cases for each of its atoms.
static bool unfold_deeply(const Bench *bench, Branch *branch, uint32_t growth) {
  uint32_t *grown = ARENA_ARRAY(bench->arena, uint32_t, branch->parts.len);
  for (uint32_t round = 0; round < 4 * MOST_PARTS && branch->parts.len <= MOST_PARTS; round++) {
    const uint32_t part = branch_first_call(branch);
    if (part == NO_ATOM) {
      branch->pure = location_facts(bench->arena, branch->pure);
      return true;
    }
    const Part *call = &branch->parts.at[part];
    uint32_t choice = NO_ATOM;
    if (grown[call->origin] < growth)
      choice = recursive_case(bench, call->atom.symbol, grown[call->origin]);
    if (choice != NO_ATOM)
      grown[call->origin]++;
    else if ((choice = least_case(bench, call->atom.symbol)) == NO_ATOM)
      return false;
    *branch = branch_unfold(bench, branch, part, choice);
  }
  return false;
}

AssumptionVec prove_deep_branch(const Bench *bench, const UnknownEntailment *unknown) {
  const Template *template = unknown->template;
  const bool antecedent = unknown->side == SIDE_ANTECEDENT;
  Proof proof = proof_new(bench, unknown);
  // The ends of a right call differ only if it has two cells.
  uint32_t cells = 0;
  for (uint32_t i = 0; i < template->right.atom_count; i++)
    cells += template->right.atoms[i].is_cell ? 1 : 2;
  const uint32_t least = cells > 3 ? cells - 1 : 2;
  // A second size, for a right side that counts cells in pairs.
  for (uint32_t growth = least; growth <= least + 1 && proof.assumptions.len == 0; growth++) {
    Branch branch = branch_of(bench->arena, &template->left, &template->scope);

    const SolverMark mark = solver_mark(bench->solver);
    Covers covers = {0};
    if (unfold_deeply(bench, &branch, growth) && enter(&proof, &branch))
      covers =
          cover_branch(bench, &branch, template, antecedent ? COVER_WIRE_BOTH : COVER_WIRE_RIGHT);
    solver_undo(bench->solver, mark);
    for (uint32_t i = 0; i < covers.residues.len; i++) {
      const Leaf leaf = {.facts = pure_bool(true), .owed = covers.residues.at[i].pure};
      if (antecedent)
        rule_pi_1(&proof, leaf.facts, &leaf);
      else
        rule_pi_2(&proof, &leaf);
    }
  }
  return proof.assumptions;
}
