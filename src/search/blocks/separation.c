#include "search/blocks/separation.h"

#include "logic/property.h"
#include "search/blocks/extent.h"

enum { MOST_BLOCKS_SEPARATED = 64 };

static bool name_length(Branch *branch, const Atom *atom, const Derivation ***slot) {
  Arena *arena = branch->sequent->scratch;
  const Term count = layout_of(branch, atom).count;
  const Var size = var_make(FIRST_PRIVATE_INDEX, SORT_INT);
  bool named = false;
  for (uint32_t i = 0; !term_is_none(count) && i < term_size(count); i++) {
    const Term part = term_var(term_monomial(count, i).var);
    if (!sort_is_collection(term_sort(part)) || !sequent_term_is_ground(branch->sequent, part) ||
        !term_is_none(known_size(branch, part)))
      continue;
    const Pure *has_size =
        pure_exists(arena, &size, 1, pure_property(arena, PROPERTY_SIZE, part, term_var(size)));
    named |= take_step(branch, &(Step){RULE_OBTAIN, .condition = has_size}, slot);
  }
  return named;
}

bool name_lengths(Branch *branch, const Derivation ***slot) {
  const Entailment *statement = theorem_statement(branch->sequent->theorem);
  bool named = false;
  for (Region region = 0; region < branch->sequent->left.len; region++)
    named |=
        branch_is_left(branch, region) && name_length(branch, branch_atom(branch, region), slot);
  for (const Heap *right = statement->right; right < statement->right + statement->right_count;
       right++)
    for (uint32_t i = 0; i < right->atom_count; i++)
      named |= name_length(branch, &right->atoms[i], slot);
  return named;
}

static bool are_known_apart(Branch *branch, const SpanVec *a, const SpanVec *b) {
  for (uint32_t i = 0; i < a->len; i++)
    for (uint32_t j = 0; j < b->len; j++)
      if (!solver_proves(branch->sequent->solver,
                         spans_apart(branch->sequent->scratch, &a->at[i], &b->at[j])))
        return false;
  return true;
}

static bool mentions_nil(const Pure *pure) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (mentions_nil(pure->parts[i]))
      return true;
  return (pure->kind == PURE_EQ || pure->kind == PURE_NE || pure->kind == PURE_GE) &&
         term_mentions(pure->a, VAR_INT_NIL);
}

static bool nil_matters(const Sequent *sequent) {
  const Entailment *statement = theorem_statement(sequent->theorem);
  bool matters = mentions_nil(statement->left.pure);
  for (uint32_t i = 0; i < statement->right_count; i++)
    matters |= mentions_nil(statement->right[i].pure);
  return matters;
}

bool separate_blocks(Branch *branch, const Derivation ***slot) {
  Sequent *sequent = branch->sequent;
  Arena *arena = sequent->scratch;
  IndexVec regions = {0};
  VEC(SpanVec) footprints = {0};
  for (Region region = 0; region < sequent->left.len && regions.len < MOST_BLOCKS_SEPARATED;
       region++) {
    const SpanVec spans =
        branch_is_left(branch, region)
            ? theory_footprint(arena, sequent->theory, branch_atom(branch, region))
            : (SpanVec){0};
    if (spans.len > 0) {
      VEC_PUSH(arena, regions, region);
      VEC_PUSH(arena, footprints, spans);
    }
  }
  const SpanVec nil = {&(Span){term_var(VAR_INT_NIL), term_int(1), 1}, 1, 1};
  const bool with_nil = regions.len > 0 && nil_matters(sequent);
  bool stated = false;
  for (uint32_t i = 0; i < regions.len && !search_is_spent(branch->search); i++)
    for (uint32_t j = 0; j < i + with_nil; j++)
      if (!are_known_apart(branch, &footprints.at[i], j == i ? &nil : &footprints.at[j]))
        stated |= take_step(
            branch, &(Step){RULE_APART, .left = regions.at[i], .choice = regions.at[j]}, slot);
  return stated;
}
