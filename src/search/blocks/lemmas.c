#include "search/blocks/lemmas.h"

#include "search/asking.h"
#include "search/collections/witnesses.h"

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

// The border between two steps at which to cut for the point, or TERM_NONE. A call that unfolds at
// its end gives up its first step only if that is cut off.
static Term boundary_for(Branch *branch, Region region, Term point) {
  const Layout *layout = left_layout(branch, region);
  Term boundary = rounded_down(branch, region, point);
  if (!is_at_most(branch, boundary, layout->from))
    return boundary;
  if (!layout->grows_at_end || term_equal(boundary, point))
    return TERM_NONE;
  boundary = term_add(branch->sequent->scratch, boundary, layout->step);
  return is_at_most(branch, left_extent(branch, region).to, boundary) ? TERM_NONE : boundary;
}

// Whether the facts leave open which of the focus and the left atom at its start is longer.
static bool ends_are_unordered(Branch *branch, const Focus *focus) {
  for (uint32_t i = 0; i < focus->starts.len; i++) {
    const Term end = left_extent(branch, focus->starts.at[i]).to;
    if (!is_at_most(branch, end, focus->extent.to) && !is_at_most(branch, focus->extent.to, end))
      return !term_is_none(end) && !term_is_none(focus->extent.to);
  }
  return false;
}

// Makes one of the focus and the right atom after it, which spares a split on where they meet.
static void fit_merger(Fitting *fitting) {
  Branch *branch = fitting->branch;
  const Focus *focus = fitting->focus;
  const Atom *parts = fitting->consequent->atoms;
  if (fitting->is_hypothesis || !atom_same_symbol(parts, &focus->atom) ||
      binds_a_collection(fitting->consequent) || !ends_are_unordered(branch, focus))
    return;
  const AtomVec right = branch_right_atoms(branch, RIGHT_WINDOW);
  for (uint32_t i = 0; i < right.len; i++)
    if (i != focus->position && atom_same_symbol(&parts[1], &right.at[i]) &&
        is_same_address(branch, extent_of(branch, &right.at[i]).from, focus->extent.to)) {
      const uint32_t positions[] = {focus->position, i};
      const Step step = {RULE_LEMMA_RIGHT, .left = NO_ATOM, .atom_count = 2,
                         .atoms = arena_copy(fitting->arena, positions, sizeof positions),
                         .theorem = fitting->lemma->theorem};
      VEC_PUSH(fitting->arena, *fitting->moves, (Move){.step = step});
      return;
    }
}

void fit_cut(Fitting *fitting, const Term *blank) {
  if (fitting->focus->spans_run)
    return;
  fit_merger(fitting);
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
    const Term boundary = boundary_for(branch, region, point);
    if (term_is_none(boundary))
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

// Whether the left atom is known to be a whole number of the focus's steps long.
static bool fills_whole_steps(Branch *branch, const Focus *focus, Extent extent) {
  Arena *arena = branch->sequent->scratch;
  const Term step = layout_of(branch, &focus->atom).step;
  return term_is_none(step) || term_size(step) > 0 || term_is_none(extent.to) ||
         num_sign(term_constant(step)) <= 0 ||
         solver_proves(
             branch->sequent->solver,
             pure_divides(arena, term_constant(step), term_sub(arena, extent.to, extent.from)));
}

const Pure *anchor_needs(const Fitting *fitting, uint32_t anchor, Region region) {
  Branch *branch = fitting->branch;
  const Focus *focus = fitting->focus;
  const Heap *antecedent = &fitting->statement->left;
  if (term_is_none(focus->extent.from) || fitting->consequent->atom_count != 1)
    return pure_bool(true);
  const Layout part = layout_of(branch, &antecedent->atoms[anchor]),
               whole = layout_of(branch, fitting->consequent->atoms);
  if (term_is_none(part.from))
    return pure_bool(true);
  const Extent left = left_extent(branch, region), *wanted = &focus->extent;
  const Term end = layout_end(fitting->arena, &part);
  const bool is_first = term_equal(part.from, whole.from);
  const bool is_last = !term_is_none(end) && term_equal(end, layout_end(fitting->arena, &whole));
  if (focus->spans_run)
    return is_first && !is_last && fills_whole_steps(branch, focus, left) ? pure_bool(true) : NULL;
  const bool has_ends = !term_is_none(left.to) && !term_is_none(wanted->to);
  if ((is_first && !is_listed(focus->starts.at, focus->starts.len, region)) ||
      (is_last && has_ends && !is_same_address(branch, left.to, wanted->to)) ||
      (antecedent->atom_count == 2 && is_first != is_last &&
       !fills_whole_steps(branch, focus, left)))
    return NULL;
  return has_ends ? pure_and(fitting->arena, pure_ge(fitting->arena, left.from, wanted->from),
                             pure_ge(fitting->arena, wanted->to, left.to))
                  : pure_bool(true);
}

static bool ask_about(Branch *branch, Want want, AtomVec left, AtomVec right) {
  const LemmaRequest request = request_about(branch, want, left, right);
  return ask(branch->search, &request);
}

// Nothing tells where a run of chunks of different sizes could be cut.
static bool is_regular(Branch *branch, const Atom *call) {
  return !term_is_none(layout_of(branch, call).step);
}

static bool ask_to_cut(Branch *branch, Atom whole, Atom first, Atom second) {
  return is_regular(branch, &whole) && is_regular(branch, &first) && is_regular(branch, &second) &&
         ask_about(branch, WANT_CUT, (AtomVec){&whole, 1, 1},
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
  if (!fills_whole_steps(branch, focus, left_extent(branch, region)))
    return false;
  if (left.is_cell)
    return (layout_of(branch, &wanted).grows_at_end ||
            (focus->spans_run && is_regular(branch, &wanted))) &&
           ask_to_join(branch, left, wanted, 2);
  return (!is_below(branch, end, focus->extent.to) && ask_to_join(branch, left, wanted, 1)) ||
         ask_to_join(branch, left, wanted, 2);
}

bool request_for_block(Branch *branch, const Focus *focus) {
  for (uint32_t i = 0; i < focus->holders.len; i++)
    if (request_for_holder(branch, focus, focus->holders.at[i]))
      return true;
  return false;
}
