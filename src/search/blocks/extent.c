#include "search/blocks/extent.h"

#include "logic/property.h"
#include "search/blocks/runs.h"

enum {
  MOST_BLOCKS_COMPARED = 32, // among more left atoms, the first at an address is taken as the only
  MOST_HOLDERS = 3,
  DEEPEST_DEFINITION = 3, // equations followed to learn a size
};

Layout layout_of(Branch *branch, const Atom *atom) {
  return analysis_layout(branch->search->analysis, branch->sequent->scratch, atom);
}

const Layout *left_layout(Branch *branch, Region region) {
  while (branch->layouts.len <= region) {
    const Layout layout = analysis_layout(branch->search->analysis, branch->arena,
                                          branch_atom(branch, branch->layouts.len));
    VEC_PUSH(branch->arena, branch->layouts, layout);
  }
  return &branch->layouts.at[region];
}

static Term size_within(Branch *branch, Term collection, uint32_t depth);

// The size of a variable, from an equation that has it as one part of a sum or as a whole side.
static Term size_by_equation(Branch *branch, const Pure *equation, Term var, uint32_t depth) {
  Arena *arena = branch->sequent->scratch;
  const bool first = term_mentions(equation->a, term_as_var(var));
  const Term sum = first ? equation->a : equation->b;
  if (!term_mentions(sum, term_as_var(var)) || sort_container(term_sort(sum)) == CONTAINER_SET)
    return TERM_NONE;
  Term size = size_within(branch, first ? equation->b : equation->a, depth);
  uint32_t places = 0;
  for (uint32_t i = 0; i < collection_part_count(sum) && !term_is_none(size); i++) {
    const bool is_var = term_equal(collection_part(sum, i), var);
    const Term other = is_var ? term_int(0) : size_within(branch, collection_part(sum, i), depth);
    size = term_is_none(other) ? other : term_sub(arena, size, other);
    places += is_var;
  }
  return places == 1 ? size : TERM_NONE;
}

static Term stated_size(Branch *branch, const PureList *facts, Term var, uint32_t depth) {
  for (; facts; facts = facts->next)
    for (uint32_t i = 0; i < pure_conjunct_count(facts->pure); i++) {
      const Pure *fact = pure_conjunct(facts->pure, i);
      if (fact->kind != PURE_HOLDS)
        continue;
      budget_tick(branch->arena->budget, 1);
      if (depth == 0 && fact->property == PROPERTY_SIZE && term_equal(fact->a, var) &&
          sequent_term_is_ground(branch->sequent, fact->b))
        return fact->b;
      const Term size = depth > 0 && fact->property == PROPERTY_EQUAL
                            ? size_by_equation(branch, fact, var, depth - 1)
                            : TERM_NONE;
      if (!term_is_none(size))
        return size;
    }
  return TERM_NONE;
}

static Term size_within(Branch *branch, Term collection, uint32_t depth) {
  const Sides *sides = &branch->sequent->sides;
  if (term_has_operator(collection, OPERATOR_SINGLE))
    return term_int(1);
  if (term_has_operator(collection, OPERATOR_REVERSE))
    return size_within(branch, term_operand(collection, 0), depth);
  if (collection_part_count(collection) != 1) {
    Term total = term_int(0);
    for (uint32_t i = 0; i < collection_part_count(collection) && !term_is_none(total); i++) {
      const Term size = size_within(branch, collection_part(collection, i), depth);
      total = term_is_none(size) ? size : term_add(branch->sequent->scratch, total, size);
    }
    return total;
  }
  if (term_as_var(collection) == VAR_NONE)
    return TERM_NONE;
  const PureList *source =
      sequent_term_is_ground(branch->sequent, collection) ? sides->facts : sides->pending;
  const Term size = stated_size(branch, source, collection, 0);
  return term_is_none(size) && depth > 0 ? stated_size(branch, source, collection, depth) : size;
}

Term known_size(Branch *branch, Term collection) {
  return size_within(branch, collection, DEEPEST_DEFINITION);
}

static Term if_ground(const Branch *branch, Term term) {
  return !term_is_none(term) && sequent_term_is_ground(branch->sequent, term) ? term : TERM_NONE;
}

static Extent extent_of_layout(Branch *branch, const Layout *layout) {
  Arena *arena = branch->sequent->scratch;
  Term to = layout_end(arena, layout);
  if (!term_is_none(layout->count) && sort_is_collection(term_sort(layout->count)) &&
      term_size(layout->scale) == 0) {
    const Term size = known_size(branch, layout->count);
    if (!term_is_none(size))
      to = term_add_scaled(arena, term_add(arena, layout->from, layout->length),
                           term_constant(layout->scale), size);
  }
  return (Extent){if_ground(branch, layout->from), if_ground(branch, to)};
}

Extent extent_of(Branch *branch, const Atom *atom) {
  const Layout layout = layout_of(branch, atom);
  return extent_of_layout(branch, &layout);
}

Extent left_extent(Branch *branch, Region region) {
  return extent_of_layout(branch, left_layout(branch, region));
}

static bool is_shown(Branch *branch, const Pure *(*compare)(Arena *, Term, Term), Term a, Term b) {
  if (term_is_none(a) || term_is_none(b))
    return false;
  const Pure *fact = compare(branch->sequent->scratch, a, b);
  return fact->kind != PURE_FALSE && solver_proves(branch->sequent->solver, fact);
}

bool is_same_address(Branch *branch, Term a, Term b) {
  return is_shown(branch, pure_eq, a, b);
}

bool is_at_most(Branch *branch, Term a, Term b) {
  return is_shown(branch, pure_ge, b, a);
}

bool is_below(Branch *branch, Term a, Term b) {
  return is_shown(branch, pure_gt, b, a);
}

static bool is_left_block(Branch *branch, Region region) {
  return branch_is_left(branch, region) && !term_is_none(left_layout(branch, region)->from);
}

static bool is_known_empty(Branch *branch, Region region) {
  const Extent extent = left_extent(branch, region);
  return is_at_most(branch, extent.to, extent.from);
}

static bool is_followed(Branch *branch, Region region) {
  const Term end = left_extent(branch, region).to;
  return !term_is_none(end) && blocks_spelt_from(branch, end).len > 0;
}

bool blocks_are_many(const Branch *branch) {
  return branch->sequent->left.len > MOST_BLOCKS_COMPARED;
}

IndexVec blocks_starting_at(Branch *branch, Term address) {
  const Sequent *sequent = branch->sequent;
  const bool are_many = sequent->sides.left_count > MOST_BLOCKS_COMPARED;
  const IndexVec spelt = blocks_spelt_from(branch, address);
  if (spelt.len == 1 && blocks_are_many(branch) && is_followed(branch, spelt.at[0]))
    return spelt;
  // Those that are spelt the same come first, as they cost no question.
  IndexVec found = {0};
  for (uint32_t i = 0; i < spelt.len; i++)
    if (!is_known_empty(branch, spelt.at[i]))
      VEC_PUSH(sequent->scratch, found, spelt.at[i]);
  for (Region region = 0; region < sequent->left.len && !(are_many && found.len > 0); region++) {
    if (!is_left_block(branch, region))
      continue;
    const Term from = left_layout(branch, region)->from;
    if (!term_equal(from, address) && is_same_address(branch, from, address) &&
        !is_known_empty(branch, region))
      VEC_PUSH(sequent->scratch, found, region);
  }
  return found;
}

IndexVec blocks_ending_at(Branch *branch, Term address) {
  const Sequent *sequent = branch->sequent;
  const bool are_many = sequent->sides.left_count > MOST_BLOCKS_COMPARED;
  IndexVec found = {0};
  for (Region region = 0; !are_many && region < sequent->left.len; region++)
    if (is_left_block(branch, region) && !branch_atom(branch, region)->is_cell &&
        is_same_address(branch, left_extent(branch, region).to, address) &&
        !is_known_empty(branch, region))
      VEC_PUSH(sequent->scratch, found, region);
  return found;
}

// Whether the facts say anything of how the two compare. If not, they are of different arrays.
static bool are_related(Branch *branch, Term a, Term b) {
  for (uint32_t i = 0; i < term_size(a); i++)
    if (term_mentions(b, term_monomial(a, i).var))
      return true;
  return is_at_most(branch, a, b) || is_at_most(branch, b, a);
}

IndexVec blocks_holding(Branch *branch, Term address) {
  Sequent *sequent = branch->sequent;
  Arena *arena = sequent->scratch;
  IndexVec possible = {0};
  for (Region region = 0; region < sequent->left.len; region++) {
    if (!is_left_block(branch, region))
      continue;
    const Extent extent = left_extent(branch, region);
    if (!are_related(branch, extent.from, address) &&
        (term_is_none(extent.to) || !are_related(branch, extent.to, address)))
      continue;
    const Pure *holds = pure_ge(arena, address, extent.from);
    if (!term_is_none(extent.to))
      holds = pure_and(arena, holds, pure_gt(arena, extent.to, address));
    if (!term_is_none(extent.to) && solver_proves(sequent->solver, holds))
      return (IndexVec){arena_copy(arena, &region, sizeof region), 1, 1};
    if (possible.len < MOST_HOLDERS && solver_admits(sequent->solver, holds))
      VEC_PUSH(arena, possible, region);
  }
  return possible;
}
