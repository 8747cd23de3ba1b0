#include "synthesis/guess/keys.h"

#include "search/branch.h"
#include "synthesis/guess/canonical.h"

typedef struct Key {
  Var var;
  uint64_t role; // its predicate and position; 0 for the only key of any predicate
} Key;
typedef VEC(Key) KeyVec;

static bool is_key(Search *search, const Atom *atom, uint32_t position) {
  if (atom->is_cell || term_sort(atom->args[position]) == SORT_LOC ||
      !analysis_profile(search->analysis, atom->symbol)->recursive ||
      !is_static(search, atom->symbol, position))
    return false;
  const Predicate *predicate = search_predicate(search, atom->symbol);
  for (uint32_t i = 0; i < predicate->case_count; i++)
    if (recursive_calls(search, atom->symbol, i) == 0 &&
        heap_mentions(&predicate->cases[i], scope_var(&predicate->scope, position + 1)))
      return false;
  return true;
}

static void collect(Search *search, Arena *arena, const Heap *heap, KeyVec *keys) {
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    const uint32_t first = keys->len;
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_as_var(atom->args[i]) != VAR_NONE && is_key(search, atom, i))
        VEC_PUSH(arena, *keys, (Key){term_as_var(atom->args[i]), (uint64_t)i << 32 | atom->symbol});
    if (keys->len == first + 1)
      keys->at[first].role = 0;
  }
}

static KeyVec all_keys(Search *search, Arena *arena, const Entailment *template) {
  KeyVec keys = {0};
  collect(search, arena, &template->left, &keys);
  collect(search, arena, template->right, &keys);
  return keys;
}

VarVec keys_of(Search *search, Arena *arena, const Entailment *template) {
  const KeyVec keys = all_keys(search, arena, template);
  VarVec vars = {0};
  for (uint32_t i = 0; i < keys.len; i++)
    term_collect_vars(arena, term_var(keys.at[i].var), &vars);
  return vars;
}

bool tie_keys(Search *search, Arena *arena, const Template *template, Template *tied) {
  const Entailment *entailment = &template->entailment;
  const KeyVec keys = all_keys(search, arena, entailment);
  Term *images = ARENA_ARRAY(arena, Term, entailment->scope.count);
  bool changes = false;
  for (uint32_t i = 0; i < keys.len; i++) {
    uint32_t first = 0;
    while (keys.at[first].role != keys.at[i].role ||
           var_sort(keys.at[first].var) != var_sort(keys.at[i].var))
      first++;
    if (keys.at[first].var != keys.at[i].var) {
      images[var_index(keys.at[i].var)] = term_var(keys.at[first].var);
      changes = true;
    }
  }
  if (!changes)
    return false;
  const Subst subst = {.images = images, .count = entailment->scope.count};
  const Heap left = heap_substitute(arena, &entailment->left, &subst);
  const Heap right = heap_substitute(arena, entailment->right, &subst);
  *tied = *template;
  tied->entailment = canonical_entailment(arena, &left, &right);
  return true;
}
