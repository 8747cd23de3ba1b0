#include "search/frames/claim.h"

static Heap heap_of_atoms(Arena *arena, const Heap *heap, const IndexVec *positions) {
  Atom *atoms = ARENA_ARRAY(arena, Atom, positions->len);
  for (uint32_t i = 0; i < positions->len; i++)
    atoms[i] = heap->atoms[positions->at[i]];
  return (Heap){.atom_count = positions->len, .atoms = atoms, .pure = pure_bool(true)};
}

FrameClaim frame_claim_with(const Framing *framing, uint32_t part, const bool *used,
                            const Addition *additions, uint32_t count, Scope scope) {
  Arena *arena = framing->arena;
  const Heap *whole = &framing->query->left[part];
  FrameClaim claim = {.part = part};
  for (uint32_t i = 0; i < whole->atom_count; i++) {
    IndexVec *group = !used || used[i] ? &claim.used : &claim.untouched;
    VEC_PUSH(arena, *group, i);
  }
  const Heap untouched = heap_of_atoms(arena, whole, &claim.untouched);
  Heap *right = ARENA_ARRAY(arena, Heap, count);
  FrameCase *outlines = ARENA_ARRAY(arena, FrameCase, count);
  bool adds = false;
  for (uint32_t i = 0; i < count; i++) {
    const Heap *more = &additions[i].more;
    right[i] = heap_star(arena, &framing->query->right[additions[i].disjunct], more);
    outlines[i] = frame_case_blank(framing, additions[i].disjunct);
    outlines[i].frame = heap_star(arena, &outlines[i].frame, more);
    outlines[i].frame = heap_star(arena, &outlines[i].frame, &untouched);
    adds |= more->atom_count > 0 || more->pure->kind != PURE_TRUE;
  }
  Heap left = heap_of_atoms(arena, whole, &claim.used);
  left.pure = whole->pure;
  // What is added may mention the part's own existentials, which must then be free.
  left.bound = whole->bound;
  left.bound_count = adds ? 0 : whole->bound_count;
  claim.query = (Query){1, count, arena_copy(arena, &left, sizeof left), right, scope};
  claim.outlines = outlines;
  return claim;
}

FrameClaim frame_claim(const Framing *framing, uint32_t part, const bool *used) {
  const Query *query = framing->query;
  Addition *additions = ARENA_ARRAY(framing->arena, Addition, query->right_count);
  for (uint32_t i = 0; i < query->right_count; i++)
    additions[i] = (Addition){i, {.pure = pure_bool(true)}};
  return frame_claim_with(framing, part, used, additions, query->right_count, query->scope);
}

// ---- Groups ----

// Union-find over variable indices. Index 0 stands for the right side.
typedef struct Linking {
  uint32_t *parents;
  uint32_t current; // what the variables being visited are joined to, or NO_ATOM
} Linking;

static uint32_t root_of(const Linking *linking, uint32_t index) {
  while (linking->parents[index] != index)
    index = linking->parents[index] = linking->parents[linking->parents[index]];
  return index;
}

static bool link_variable(void *context, Var var) {
  Linking *linking = context;
  if (var_index(var) == 0)
    return false;
  if (linking->current == NO_ATOM)
    linking->current = var_index(var);
  linking->parents[root_of(linking, var_index(var))] = root_of(linking, linking->current);
  return false;
}

// Joins the variables of each atom and each conjunct, and all of them to `anchor` unless that is
// NO_ATOM. `members` gets a variable of each atom.
static void link_heap(Linking *linking, const Heap *heap, uint32_t anchor, uint32_t *members) {
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    linking->current = anchor;
    for (uint32_t j = 0; j < atom->arity; j++)
      for (uint32_t k = 0; k < term_size(atom->args[j]); k++)
        link_variable(linking, term_monomial(atom->args[j], k).var);
    if (members)
      members[i] = linking->current == NO_ATOM ? 0 : linking->current;
  }
  for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++) {
    linking->current = anchor;
    pure_some_var(pure_conjunct(heap->pure, i), link_variable, linking);
  }
}

const uint32_t *atom_groups(const Framing *framing, uint32_t part) {
  const Query *query = framing->query;
  const Heap *left = &query->left[part];
  Linking linking = {.parents = ARENA_ARRAY(framing->arena, uint32_t, query->scope.count)};
  for (uint32_t i = 0; i < query->scope.count; i++)
    linking.parents[i] = i;
  uint32_t *groups = ARENA_ARRAY(framing->arena, uint32_t, left->atom_count);
  link_heap(&linking, left, NO_ATOM, groups);
  for (uint32_t i = 0; i < query->right_count; i++)
    link_heap(&linking, &query->right[i], 0, NULL);
  uint32_t *numbers = ARENA_ARRAY(framing->arena, uint32_t, query->scope.count), count = 0;
  for (uint32_t i = 0; i < left->atom_count; i++) {
    const uint32_t root = root_of(&linking, groups[i]);
    if (root != root_of(&linking, 0) && numbers[root] == 0)
      numbers[root] = ++count;
    groups[i] = numbers[root];
  }
  return groups;
}

// ---- The claim as a lemma ----

void frame_of_claim(const Framing *framing, const FrameClaim *claim, FrameCases *frame) {
  const Heap *whole = &framing->query->left[claim->part], *used = claim->query.left;
  for (uint32_t i = 0; i < claim->query.right_count; i++) {
    Draft draft = frame_case_draft(framing, &claim->outlines[i]);
    draft_add_heap(&draft, &(Heap){whole->bound_count, .bound = whole->bound, .pure = whole->pure});
    for (uint32_t j = 0; j < used->atom_count; j++)
      draft_note_used(&draft, &used->atoms[j]);
    draft_eliminate(&draft);
    FrameCase added = {.disjunct = claim->outlines[i].disjunct,
                       .origins = draft_hidden_variables(&draft).at};
    added.frame = draft_heap(&draft, framing->query->scope.count, &added.witnesses);
    VEC_PUSH(framing->arena, *frame, added);
  }
}

static const Derivation *step_before(Arena *arena, const Step *step, const Derivation *rest) {
  Derivation *node = derivation_new(arena, step, 1);
  node->premises[0] = rest;
  return node;
}

const Derivation *derivation_by_matching(Arena *arena, const Pure *values,
                                         const IndexVec *regions) {
  const Derivation *rest = derivation_new(arena, &(Step){.rule = RULE_PURE}, 0);
  for (uint32_t i = regions->len; i-- > 0;)
    rest = step_before(arena, &(Step){RULE_MATCH, .left = regions->at[i]}, rest);
  return values->kind == PURE_TRUE
             ? rest
             : step_before(arena, &(Step){RULE_WITNESS, .condition = values}, rest);
}

// As a lemma, the claim makes a fresh variable for each that its right heap binds, from `fresh` on.
static const Pure *values_of(Arena *arena, const FrameCase *frame_case, const Heap *claimed,
                             uint32_t fresh) {
  const Pure *values = pure_bool(true);
  for (uint32_t i = 0; i < frame_case->frame.bound_count; i++) {
    Var value = frame_case->origins[i];
    for (uint32_t j = 0; j < claimed->bound_count; j++)
      if (claimed->bound[j] == frame_case->origins[i])
        value = var_make(fresh + j, var_sort(value));
    values = pure_and(arena, values,
                      pure_eq(arena, term_var(frame_case->frame.bound[i]), term_var(value)));
  }
  return values;
}

// The lemma puts the atoms of a right heap on the left, behind those of the part. They are then
// matched in order, and after them the untouched atoms.
const Derivation *derivation_by_claim(Arena *arena, const FrameClaim *claim, const Theorem *theorem,
                                      const Query *framed, const FrameCases *frame,
                                      uint32_t first) {
  const Query *query = &claim->query;
  Term *terms = ARENA_ARRAY(arena, Term, query->scope.count);
  for (uint32_t i = 1; i < query->scope.count; i++)
    terms[i] = term_var(scope_var(&query->scope, i));
  for (const Heap *right = query->right; right < query->right + query->right_count; right++)
    for (uint32_t i = 0; i < right->bound_count; i++)
      terms[var_index(right->bound[i])] = TERM_NONE;
  const Step lemma = {RULE_LEMMA_LEFT,
                      .atom_count = claim->used.len,
                      .term_count = query->scope.count,
                      .atoms = claim->used.at,
                      .terms = terms,
                      .theorem = theorem};
  Derivation *root = derivation_new(arena, &lemma, query->right_count);
  const Region first_new = claim->used.len + claim->untouched.len;
  for (uint32_t i = 0; i < query->right_count; i++) {
    IndexVec regions = {0};
    for (uint32_t j = 0; j < query->right[i].atom_count; j++)
      VEC_PUSH(arena, regions, first_new + j);
    for (uint32_t j = 0; j < claim->untouched.len; j++)
      VEC_PUSH(arena, regions, claim->untouched.at[j]);
    const Pure *values =
        values_of(arena, &frame->at[first + i], &query->right[i], framed->scope.count);
    const Derivation *rest = derivation_by_matching(arena, values, &regions);
    root->premises[i] = step_before(arena, &(Step){RULE_CHOOSE, .choice = first + i}, rest);
  }
  return root;
}
