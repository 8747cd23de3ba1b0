#include "search/blocks/sweep.h"

#include "search/asking.h"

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

// Where the left call that holds the focus should be cut; TERM_NONE if nowhere.
static Term cut_point(Branch *branch, Region region, const Focus *focus) {
  const Extent whole = left_extent(branch, region), *part = &focus->extent;
  if (branch_atom(branch, region)->is_cell)
    return TERM_NONE;
  // A cell is brought to the end at which the call unfolds.
  const bool at_end = focus->atom.is_cell ? left_layout(branch, region)->grows_at_end
                                          : is_listed(focus->starts.at, focus->starts.len, region);
  const Term point = at_end ? part->to : part->from;
  return term_is_none(point) || is_at_most(branch, whole.to, point) ||
                 is_at_most(branch, point, whole.from)
             ? TERM_NONE
             : point;
}

bool is_cut(Branch *branch, const Entailment *statement) {
  if (statement->left.atom_count != 1 || statement->right->atom_count != 2)
    return false;
  const Atom *whole = statement->left.atoms, *parts = statement->right->atoms;
  const Term from = layout_of(branch, whole).from;
  return !parts[0].is_cell && !parts[1].is_cell && !term_is_none(from) &&
         term_equal(layout_of(branch, &parts[0]).from, from) &&
         !term_is_none(layout_of(branch, &parts[1]).from);
}

// The point without what is not a whole number of steps from the start, as a row's first address.
static Term rounded_down(Branch *branch, Region region, Term point) {
  Arena *arena = branch->sequent->scratch;
  const Layout *layout = left_layout(branch, region);
  if (term_is_none(layout->step) || term_size(layout->step) > 0 ||
      num_compare(term_constant(layout->step), num_of(1)) <= 0)
    return point;
  const Num step = term_constant(layout->step);
  const Term offset = term_sub(arena, point, layout->from);
  point = term_sub(arena, point, term_num(arena, num_mod(arena, term_constant(offset), step)));
  for (uint32_t i = 0; i < term_size(offset); i++) {
    const Monomial monomial = term_monomial(offset, i);
    if (!num_is(num_mod(arena, monomial.coefficient, step), 0))
      point = term_add_scaled(arena, point, num_neg(arena, monomial.coefficient),
                              term_var(monomial.var));
  }
  return point;
}

void fit_cut(Fitting *fitting, const Term *blank) {
  Branch *branch = fitting->branch;
  const Focus *focus = fitting->focus;
  const Atom *whole = fitting->statement->left.atoms, *parts = fitting->consequent->atoms;
  for (uint32_t i = 0; i < focus->holders.len; i++) {
    const Region region = focus->holders.at[i];
    const Atom *left = branch_atom(branch, region);
    Term *images = fitting_copy_images(fitting, blank);
    const Term point =
        atom_same_symbol(whole, left) && fitting_lay(fitting, images, whole, left) == 0
            ? cut_point(branch, region, focus)
            : TERM_NONE;
    if (term_is_none(point))
      continue;
    const Term boundary = rounded_down(branch, region, point);
    if (is_at_most(branch, boundary, left_layout(branch, region)->from))
      continue;
    const uint32_t near = term_equal(point, focus->extent.to) ? 0 : 1;
    fitting->lefts[0] = region;
    fitting->rights[near] =
        atom_same_symbol(&parts[near], &focus->atom) ? focus->position : NO_ATOM;
    fitting->rights[1 - near] = NO_ATOM;
    fitting->pin = (Pin){layout_of(branch, &parts[1]).from, boundary};
    add_forward_move(fitting, images, false);
  }
}

// Whether the left call reaches beyond the focus, or may.
static bool overhangs(Branch *branch, Region region, const Focus *focus) {
  return !branch_atom(branch, region)->is_cell &&
         (!is_listed(focus->starts.at, focus->starts.len, region) ||
          (!term_is_none(focus->extent.to) &&
           !is_at_most(branch, left_extent(branch, region).to, focus->extent.to)));
}

void fit_recast(Fitting *fitting, const Term *blank) {
  Branch *branch = fitting->branch;
  const Focus *focus = fitting->focus;
  const Atom *from = fitting->statement->left.atoms;
  for (uint32_t i = 0; i < focus->holders.len; i++) {
    const Region region = focus->holders.at[i];
    const Atom *left = branch_atom(branch, region);
    Term *images = fitting_copy_images(fitting, blank);
    if (!atom_same_symbol(from, left) || !overhangs(branch, region, focus) ||
        fitting_lay(fitting, images, from, left) > 0)
      continue;
    fitting->lefts[0] = region;
    fitting->rights[0] = focus->position;
    add_forward_move(fitting, images, false);
  }
}

static bool ask_about(Branch *branch, Want want, AtomVec left, AtomVec right) {
  const LemmaRequest request = request_about(branch, want, left, right);
  return ask(branch->search, &request);
}

static bool ask_to_cut(Branch *branch, Atom whole, Atom first, Atom second) {
  return ask_about(branch, WANT_CUT, (AtomVec){&whole, 1, 1},
                   (AtomVec){(Atom[]){first, second}, 2, 2});
}

static bool ask_to_join(Branch *branch, Atom first, Atom whole, uint32_t count) {
  return ask_about(branch, WANT_JOIN, (AtomVec){(Atom[]){first, whole}, count, count},
                   (AtomVec){&whole, 1, 1});
}

static bool request_for_holder(Branch *branch, const Focus *focus, Region region) {
  const Atom left = *branch_atom(branch, region), wanted = focus->atom;
  const bool is_other = !wanted.is_cell && !atom_same_symbol(&left, &wanted);
  const bool is_start = is_listed(focus->starts.at, focus->starts.len, region);
  if (!term_is_none(cut_point(branch, region, focus)) &&
      (ask_to_cut(branch, left, left, left) ||
       (is_other && (ask_to_join(branch, left, wanted, 1) ||
                     (is_start ? ask_to_cut(branch, left, wanted, left)
                               : ask_to_cut(branch, left, left, wanted))))))
    return true;
  const Term end = left_extent(branch, region).to;
  if (wanted.is_cell || !is_start || is_below(branch, focus->extent.to, end))
    return false;
  if (left.is_cell)
    return layout_of(branch, &wanted).grows_at_end && ask_to_join(branch, left, wanted, 2);
  return (!is_below(branch, end, focus->extent.to) && ask_to_join(branch, left, wanted, 1)) ||
         ask_to_join(branch, left, wanted, 2);
}

bool request_for_block(Branch *branch, const Focus *focus) {
  for (uint32_t i = 0; i < focus->holders.len; i++)
    if (request_for_holder(branch, focus, focus->holders.at[i]))
      return true;
  return false;
}
