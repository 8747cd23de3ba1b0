// CreateLemmaTemplate.
#include "synthesis/farkas/goal.h"
#include "synthesis/farkas/limits.h"

// The atoms with each location replaced by the representative of its class; calls first.
static AtomVec canonical_atoms(const Bench *bench, const Heap *heap) {
  AtomVec atoms = {0};
  for (uint32_t pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < heap->atom_count && atoms.len < MOST_GOAL_ATOMS; i++) {
      Atom atom = heap->atoms[i];
      if (atom.is_cell != (pass == 1) || atom.arity > WIDEST_ATOM)
        continue;
      Term *args = arena_copy(bench->arena, atom.args, atom.arity * sizeof *args);
      for (uint32_t j = 0; j < atom.arity; j++)
        if (term_sort(args[j]) == SORT_LOC)
          args[j] = term_var(solver_class(bench->solver, term_as_var(args[j])));
      atom.args = args;
      VEC_PUSH(bench->arena, atoms, atom);
    }
  return atoms;
}

static bool share_a_location(const Atom *a, const Atom *b) {
  for (uint32_t i = 0; i < a->arity; i++)
    if (term_sort(a->args[i]) == SORT_LOC && term_as_var(a->args[i]) != VAR_NIL &&
        atom_mentions(b, term_as_var(a->args[i])))
      return true;
  return false;
}

// Whether each atom, if there are several, shares a location with another.
static bool hang_together(const AtomVec *atoms) {
  for (uint32_t i = 0; atoms->len > 1 && i < atoms->len; i++) {
    bool linked = false;
    for (uint32_t j = 0; j < atoms->len; j++)
      linked |= j != i && share_a_location(&atoms->at[i], &atoms->at[j]);
    if (!linked)
      return false;
  }
  return true;
}

typedef VEC(AtomVec) Choices;

// The sub-multisets of `size` atoms that have a call and hang together.
static Choices choices_of(Arena *arena, const AtomVec *atoms, uint32_t size) {
  Choices choices = {0};
  budget_tick(arena->budget, (uint64_t)1 << atoms->len);
  for (uint32_t set = 1; set < 1U << atoms->len; set++) {
    if ((uint32_t)__builtin_popcount(set) != size || atoms->at[__builtin_ctz(set)].is_cell)
      continue;
    AtomVec choice = {0};
    for (uint32_t i = 0; i < atoms->len; i++)
      if (set >> i & 1)
        VEC_PUSH(arena, choice, atoms->at[i]);
    if (hang_together(&choice))
      VEC_PUSH(arena, choices, choice);
  }
  return choices;
}

static uint32_t count_symbol(const Heap *heap, const Atom *atom) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < heap->atom_count; i++)
    count += atom_same_symbol(&heap->atoms[i], atom);
  return count;
}

static bool same_symbols(const Heap *a, const Heap *b) {
  bool same = a->atom_count == b->atom_count;
  for (uint32_t i = 0; same && i < a->atom_count; i++)
    same = count_symbol(a, &a->atoms[i]) == count_symbol(b, &a->atoms[i]);
  return same;
}

bool shape_has_lemma(const Bench *bench, const Template *template) {
  const Library *library = bench->search->library;
  budget_tick(bench->arena->budget, library->lemmas.len);
  for (uint32_t i = 0; i < library->lemmas.len; i++) {
    const Lemma *lemma = &library->lemmas.at[i];
    const Entailment *statement = theorem_statement(lemma->theorem);
    if (!lemma->retired && lemma->source == SOURCE_SYNTHESIS && statement->right_count == 1 &&
        same_symbols(&statement->left, &template->left) &&
        same_symbols(statement->right, &template->right))
      return true;
  }
  return false;
}

TemplateVec create_lemma_templates(const Bench *bench, const Entailment *goal) {
  static const struct {
    uint32_t left, right, round;
  } sizes[] = {{1, 1, 0}, {2, 1, 0}, {1, 2, 0}, {3, 1, 2}, {1, 3, 2}, {2, 2, 2}};
  Arena *arena = bench->arena;
  const SolverMark mark = solver_mark(bench->solver);
  solver_assume(bench->solver, goal->left.pure);
  const AtomVec left = canonical_atoms(bench, &goal->left);
  const AtomVec right = canonical_atoms(bench, goal->right);
  solver_undo(bench->solver, mark);

  TemplateVec templates = {0}, restatements = {0};
  for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
    if (sizes[k].round > bench->search->round)
      break;
    const Choices lefts = choices_of(arena, &left, sizes[k].left);
    const Choices rights = choices_of(arena, &right, sizes[k].right);
    for (uint32_t i = 0; i < lefts.len; i++)
      for (uint32_t j = 0; j < rights.len && templates.len < MOST_TEMPLATES; j++) {
        budget_tick(arena->budget, 40);
        const Template template = template_of_atoms(bench, &lefts.at[i], &rights.at[j]);
        // The same symbols on both sides are nearly always related without induction.
        TemplateVec *list =
            same_symbols(&template.left, &template.right) ? &restatements : &templates;
        if (!shape_has_lemma(bench, &template))
          VEC_PUSH(arena, *list, template);
      }
  }
  for (uint32_t i = 0; i < restatements.len; i++)
    VEC_PUSH(arena, templates, restatements.at[i]);
  return templates;
}
