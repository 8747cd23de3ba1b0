#include "search/parts/core.h"

#include "base/table.h"
#include "logic/hash.h"
#include "search/limits.h"
#include "search/parts/partition.h"
#include "search/steps.h"

static const Heap *heap_at(const Query *query, uint32_t i) {
  return i < query->left_count ? &query->left[i] : &query->right[i - query->left_count];
}

// Visits the variables of an atom or a conjunct, and remembers the index of the first.
typedef struct Visit {
  const Partition *joining; // if not NULL, the variables are joined there
  uint32_t first;           // 0 if it has none
} Visit;

static bool visit_var(void *context, Var var) {
  Visit *visit = context;
  if (visit->first == 0)
    visit->first = var_index(var);
  else if (visit->joining && var_index(var) != 0)
    partition_join(*visit->joining, visit->first, var_index(var));
  return !visit->joining && visit->first != 0;
}

static uint32_t visit_atom(const Atom *atom, const Partition *joining) {
  Visit visit = {joining, 0};
  for (uint32_t i = 0; i < atom->arity + atom->without_count; i++) {
    const Term term = i < atom->arity ? atom->args[i] : atom->without[i - atom->arity];
    for (uint32_t j = 0; j < term_size(term); j++)
      visit_var(&visit, term_monomial(term, j).var);
  }
  return visit.first;
}

static uint32_t visit_pure(const Pure *pure, const Partition *joining) {
  Visit visit = {joining, 0};
  pure_some_var(pure, visit_var, &visit);
  return visit.first;
}

static Partition related_variables(Arena *arena, const Query *query) {
  const Partition groups = partition_new(arena, query->scope.count);
  for (uint32_t i = 0; i < query->left_count + query->right_count; i++) {
    const Heap *heap = heap_at(query, i);
    budget_tick(arena->budget, 1 + heap->atom_count);
    for (uint32_t j = 0; j < heap->atom_count; j++)
      visit_atom(&heap->atoms[j], &groups);
    for (uint32_t j = 0; j < pure_conjunct_count(heap->pure); j++)
      visit_pure(pure_conjunct(heap->pure, j), &groups);
  }
  return groups;
}

// What the heaps say of one group of variables. Equal hashes are taken for equal atoms: the kernel
// checks the lifted proof.
typedef struct Tally {
  uint64_t first, current; // the sums of the hashes of its atoms in the first heap, and in this one
  uint32_t heaps_alike;    // those with the same atoms as the first
  bool is_asked_about;     // the right side has a conjunct about it that some left heap lacks
} Tally;

static void tally_atoms(const Query *query, Partition groups, Tally *tallies) {
  for (uint32_t i = 0; i < query->left_count + query->right_count; i++) {
    const Heap *heap = heap_at(query, i);
    const Atom *end = heap->atoms + heap->atom_count;
    for (const Atom *atom = heap->atoms; atom < end; atom++)
      tallies[partition_group(groups, visit_atom(atom, NULL))].current += atom_hash(0, atom);
    for (const Atom *atom = heap->atoms; atom < end; atom++) {
      Tally *tally = &tallies[partition_group(groups, visit_atom(atom, NULL))];
      if (i == 0 && tally->current != 0)
        tally->first = tally->current;
      tally->heaps_alike += tally->current != 0 && tally->current == tally->first;
      tally->current = 0;
    }
  }
}

static void tally_conjuncts(Arena *arena, const Query *query, Partition groups, Tally *tallies) {
  Table holders = {.arena = arena}; // from a conjunct's hash: how many left heaps in a row have it
  for (uint32_t i = 0; i < query->left_count + query->right_count; i++) {
    const Pure *pure = heap_at(query, i)->pure;
    for (uint32_t j = 0; j < pure_conjunct_count(pure); j++) {
      const uint64_t key = pure_hash(0, pure_conjunct(pure, j));
      uint32_t *count = table_insert(&holders, &key, sizeof key);
      if (i < query->left_count)
        *count += *count == i;
      else if (*count < query->left_count)
        tallies[partition_group(groups, visit_pure(pure_conjunct(pure, j), NULL))].is_asked_about =
            true;
    }
  }
}

static bool is_bystander(const Core *core, const Atom *atom) {
  return core->is_aside[visit_atom(atom, NULL)];
}

// The heap with only its bystanders and the conjuncts about them, or with only the rest.
static Heap select_from(Arena *arena, const Core *core, const Heap *heap, bool aside) {
  AtomVec atoms = {0};
  PureVec conjuncts = {0};
  VEC_RESERVE(arena, atoms, heap->atom_count);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (is_bystander(core, &heap->atoms[i]) == aside)
      VEC_PUSH(arena, atoms, heap->atoms[i]);
  for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++)
    if (core->is_aside[visit_pure(pure_conjunct(heap->pure, i), NULL)] == aside)
      VEC_PUSH(arena, conjuncts, pure_conjunct(heap->pure, i));
  return (Heap){aside ? 0 : heap->bound_count, atoms.len, heap->bound, atoms.at,
                .pure = pure_all(arena, conjuncts.at, conjuncts.len)};
}

static const Heap *without_bystanders(Arena *arena, const Core *core, const Heap *heaps,
                                      uint32_t count) {
  Heap *smaller = ARENA_ARRAY(arena, Heap, count);
  for (uint32_t i = 0; i < count; i++)
    smaller[i] = select_from(arena, core, &heaps[i], false);
  return smaller;
}

static bool may_have_core(const Query *query) {
  for (uint32_t i = 0; i < query->left_count + query->right_count; i++)
    if (heap_at(query, i)->open || heap_at(query, i)->atom_count < FEWEST_BYSTANDERS)
      return false;
  return query->left_count > 0 && query->right_count > 0;
}

const Core *core_of(Arena *arena, const Query *query) {
  if (!may_have_core(query))
    return NULL;
  const ArenaMark mark = arena_mark(arena);
  const Partition groups = related_variables(arena, query);
  Tally *tallies = ARENA_ARRAY(arena, Tally, query->scope.count);
  tally_atoms(query, groups, tallies);
  tally_conjuncts(arena, query, groups, tallies);
  bool *is_aside = ARENA_ARRAY(arena, bool, query->scope.count);
  for (uint32_t i = 1; i < query->scope.count; i++) {
    const Tally *tally = &tallies[partition_group(groups, i)];
    is_aside[i] =
        tally->heaps_alike == query->left_count + query->right_count && !tally->is_asked_about;
  }
  Core core = {query, *query, .is_aside = is_aside};
  core.bystanders = select_from(arena, &core, query->left, true);
  core.query.left = without_bystanders(arena, &core, query->left, query->left_count);
  core.query.right = without_bystanders(arena, &core, query->right, query->right_count);
  if (core.query.left->atom_count + core.query.right->atom_count > 0 &&
      core.bystanders.atom_count >= FEWEST_BYSTANDERS)
    return arena_copy(arena, &core, sizeof core);
  arena_release(arena, mark);
  return NULL;
}

// For each atom of the disjunct, the region of its twin, or that where the core's theorem puts it.
static IndexVec regions_for(Arena *arena, const Core *core, const Heap *left, const Heap *right) {
  Table latest = {.arena = arena}; // from an atom's hash: its last unused region, counted from 1
  uint32_t *earlier = ARENA_ARRAY(arena, uint32_t, left->atom_count);
  for (Region region = 0; region < left->atom_count; region++) {
    const uint64_t key = atom_hash(0, &left->atoms[region]);
    uint32_t *slot = table_insert(&latest, &key, sizeof key);
    earlier[region] = *slot;
    *slot = region + 1;
  }
  IndexVec regions = {0};
  Region next_new = left->atom_count;
  for (const Atom *atom = right->atoms; atom < right->atoms + right->atom_count; atom++) {
    const uint64_t key = atom_hash(0, atom);
    uint32_t *slot = table_insert(&latest, &key, sizeof key);
    const bool has_twin = is_bystander(core, atom) && *slot > 0;
    VEC_PUSH(arena, regions, has_twin ? *slot - 1 : next_new++);
    if (has_twin)
      *slot = earlier[*slot - 1];
  }
  return regions;
}

static const Derivation *lift_disjunct(Arena *arena, const Core *core, const Heap *left,
                                       uint32_t disjunct) {
  const Heap *right = &core->whole->right[disjunct];
  PureVec witnesses = {0};
  for (uint32_t i = 0; i < right->bound_count; i++) {
    const Var fresh = var_make(core->whole->scope.count + i, var_sort(right->bound[i]));
    VEC_PUSH(arena, witnesses, pure_eq(arena, term_var(right->bound[i]), term_var(fresh)));
  }
  const IndexVec regions = regions_for(arena, core, left, right);
  StepVec steps = {0};
  VEC_PUSH(arena, steps, (Step){RULE_CHOOSE, .choice = disjunct});
  steps_match_all(arena, &steps, &regions, &witnesses);
  return steps_derivation(arena, &steps);
}

const Derivation *core_lift(Arena *arena, const Core *core, uint32_t part, const Theorem *theorem) {
  const Query *whole = core->whole;
  const Heap *left = &whole->left[part];
  IndexVec used = {0};
  for (Region region = 0; region < left->atom_count; region++)
    if (!is_bystander(core, &left->atoms[region]))
      VEC_PUSH(arena, used, region);
  Term *terms = ARENA_ARRAY(arena, Term, whole->scope.count);
  for (uint32_t i = 1; i < whole->scope.count; i++)
    terms[i] = core->is_aside[i] ? TERM_NONE : term_var(scope_var(&whole->scope, i));
  for (const Heap *right = whole->right; right < whole->right + whole->right_count; right++)
    for (uint32_t i = 0; i < right->bound_count; i++)
      terms[var_index(right->bound[i])] = TERM_NONE;
  const Step step = {RULE_LEMMA_LEFT,  .atom_count = used.len, .term_count = whole->scope.count,
                     .atoms = used.at, .terms = terms,         .theorem = theorem};
  Derivation *root = derivation_new(arena, &step, whole->right_count);
  for (uint32_t i = 0; i < whole->right_count; i++)
    root->premises[i] = lift_disjunct(arena, core, left, i);
  return root;
}
