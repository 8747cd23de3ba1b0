#include "search/blocks/sweep.h"

#include "search/blocks/runs.h"

// A cell this near to the end at which a call unfolds is reached by unfolding, and not by a cut.
enum { NEAR_THE_EDGE = 2 };

static void add_all(Branch *branch, IndexVec *regions, const IndexVec *more) {
  for (uint32_t i = 0; i < more->len; i++)
    if (!is_listed(regions->at, regions->len, more->at[i]))
      VEC_PUSH(branch->sequent->scratch, *regions, more->at[i]);
}

bool surround_block(Branch *branch, Focus *focus) {
  const Extent *extent = &focus->extent;
  focus->holders = focus->starts;
  focus->spans_run = blocks_are_many(branch) && focus->starts.len == 1 && !focus->atom.is_cell &&
                     run_reaches(branch, focus->starts.at[0], extent->to);
  if (focus->spans_run) {
    focus->nearby = focus->starts;
    return true;
  }
  // A call at the start may be empty, and then the focus lies in another.
  if (focus->starts.len == 0 && !is_at_most(branch, extent->to, extent->from))
    focus->holders = blocks_holding(branch, extent->from);
  add_all(branch, &focus->nearby, &focus->holders);
  if (!focus->atom.is_cell && !term_is_none(extent->to)) {
    const IndexVec ends = blocks_ending_at(branch, extent->to);
    add_all(branch, &focus->nearby, &ends);
  }
  // Without an end, an integer address is followed as a pointer is.
  if (term_is_none(extent->to) || focus->holders.len == 0)
    for (uint32_t i = 0; i < focus->atom.arity; i++)
      if (is_pointer(branch->search, &focus->atom, i) &&
          branch_is_address(branch, focus->atom.args[i]))
        branch_neighbours(branch, focus->atom.args[i], &focus->nearby);
  for (uint32_t i = focus->nearby.len; focus->atom.is_cell && i-- > 0;)
    if (!branch_atom(branch, focus->nearby.at[i])->is_cell)
      focus->blocker = focus->nearby.at[i];
  return !focus->atom.is_cell || focus->holders.len > 0 || focus->blocker != NO_ATOM;
}

static bool is_near(Branch *branch, Term edge, Term address, int32_t direction) {
  for (int32_t distance = 0; !term_is_none(edge) && distance < NEAR_THE_EDGE; distance++)
    if (is_same_address(branch, address,
                        term_add(branch->sequent->scratch, edge, term_int(direction * distance))))
      return true;
  return false;
}

// Whether one of the first unfoldings of the left call brings out the focus.
static bool opens_onto(Branch *branch, Region region, const Focus *focus) {
  const Layout *layout = left_layout(branch, region);
  const Extent whole = left_extent(branch, region), *part = &focus->extent;
  if (!analysis_profile(branch->search->analysis, branch_atom(branch, region)->symbol)->recursive)
    return true;
  if (focus->atom.is_cell)
    return layout->grows_at_end ? is_near(branch, whole.to, part->to, -1)
                                : is_near(branch, whole.from, part->from, 1);
  // A call may lie within one step, as a part of a row does.
  if (term_is_none(layout->step) || term_equal(layout->step, term_int(1)) ||
      atom_same_symbol(branch_atom(branch, region), &focus->atom))
    return false;
  Arena *arena = branch->sequent->scratch;
  return layout->grows_at_end
             ? !term_is_none(whole.to) &&
                   is_at_most(branch, term_sub(arena, whole.to, layout->step), part->from)
             : is_at_most(branch, part->to, term_add(arena, whole.from, layout->step));
}

static void add_cases(Branch *branch, Region region, bool empty, const Pure *needs,
                      MoveVec *moves) {
  const Predicate *predicate =
      search_predicate(branch->search, branch_atom(branch, region)->symbol);
  for (uint32_t i = 0; i < predicate->case_count; i++)
    if ((predicate->cases[i].atom_count == 0) == empty)
      VEC_PUSH(branch->sequent->scratch, *moves,
               (Move){.step = {RULE_UNFOLD_LEFT, .left = region},
                      .needs = needs,
                      .premise = i,
                      .closed_premises = predicate->case_count - 1});
}

void add_openings(Branch *branch, const Focus *focus, MoveVec *moves) {
  Arena *arena = branch->sequent->scratch;
  for (uint32_t i = 0; i < focus->holders.len; i++) {
    const Region region = focus->holders.at[i];
    const Atom *left = branch_atom(branch, region);
    const Extent extent = left_extent(branch, region);
    if (left->is_cell && focus->atom.is_cell) {
      const Pure *bounds = pure_and(arena, pure_ge(arena, extent.from, focus->extent.from),
                                    pure_ge(arena, focus->extent.from, extent.from));
      VEC_PUSH(
          arena, *moves,
          (Move){.step = {RULE_MATCH, .left = region, .right = focus->position}, .needs = bounds});
    } else if (!left->is_cell && opens_onto(branch, region, focus)) {
      add_cases(branch, region, false,
                term_is_none(extent.to) ? NULL : pure_gt(arena, extent.to, extent.from), moves);
    }
  }
}

void add_empty_opening(Branch *branch, MoveVec *moves) {
  const Region region = branch_left_atoms(branch).at[0];
  const Extent extent = left_extent(branch, region);
  if (is_at_most(branch, extent.to, extent.from))
    add_cases(branch, region, true, NULL, moves);
}

bool block_is_covered(Branch *branch, const Focus *focus) {
  const Layout layout = layout_of(branch, &focus->atom);
  const Term length =
      term_is_none(focus->extent.to)
          ? TERM_NONE
          : term_sub(branch->sequent->scratch, focus->extent.to, focus->extent.from);
  if (term_is_none(length) || is_at_most(branch, length, layout.step))
    return false;
  for (uint32_t i = 0; i < focus->holders.len; i++)
    if (is_at_most(branch, focus->extent.to, left_extent(branch, focus->holders.at[i]).to))
      return true;
  return false;
}
