#include "search/attempt/moves.h"

#include "search/blocks/sweep.h"
#include "search/collections/addresses.h"

bool move_apply(Branch *branch, const Move *move) {
  Sequent *sequent = branch->sequent;
  const SequentMark mark = sequent_mark(sequent);
  for (uint32_t i = 0; move->closed_premises > 0 && i <= move->closed_premises; i++) {
    if (i != move->premise &&
        (sequent_apply(sequent, &move->step, i) || !solver_refuted(sequent->solver)))
      return false;
    branch_undo(branch, &mark);
  }
  return !sequent_apply(sequent, &move->step, move->premise);
}

const Derivation *move_derivation(Arena *arena, const Move *move, const Derivation *rest) {
  Derivation *node = derivation_new(arena, &move->step, 1 + move->closed_premises);
  for (uint32_t i = 0; i < node->premise_count; i++)
    node->premises[i] =
        i == move->premise ? rest : derivation_new(arena, &(Step){.rule = RULE_FALSE_LEFT}, 0);
  return node;
}

// How well the left side determines a right atom; lower is better.
typedef enum Rank {
  RANK_FORCED,   // a cell whose address has a cell on the left
  RANK_ALIGNED,  // a block of known length that starts where a left one does
  RANK_HEAD,     // a cell that one unfolding of a left call would give
  RANK_EXPOSED,  // a call with a case that starts like a cell on the left
  RANK_MEASURED, // any other block of known length
  RANK_ROOTED,   // a call with a known address
  RANK_ATTACHED, // a call with some other known location
  RANK_POINTING, // a cell of unknown address with a known location in a field
  RANK_BLOCKED,  // a cell whose address only a left call may hold
  RANK_LOOSE_CALL,
  RANK_LOOSE_CELL,
  RANK_HOPELESS,
} Rank;

static bool holds_at(Branch *branch, const Atom *left, Term address) {
  for (uint32_t i = 0; i < left->arity; i++)
    if (may_allocate(branch->search, left, i) && branch_same(branch, left->args[i], address))
      return true;
  return false;
}

// Whether each case of the call is without atoms, or has a cell at the address.
static bool starts_at(Branch *branch, const Atom *call, Term address) {
  const Predicate *predicate = search_predicate(branch->search, call->symbol);
  for (const Heap *body = predicate->cases; body < predicate->cases + predicate->case_count;
       body++) {
    bool found = body->atom_count == 0;
    for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++) {
      const uint32_t parameter = atom->is_cell ? var_index(term_as_var(atom->args[0])) : 0;
      found |= parameter >= 1 && parameter <= call->arity &&
               branch_same(branch, call->args[parameter - 1], address);
    }
    if (!found)
      return false;
  }
  return true;
}

static Rank rank_known_cell(Branch *branch, Focus *focus) {
  IndexVec near = {0};
  const Term root = focus->atom.args[0];
  if (branch_is_address(branch, root))
    branch_neighbours(branch, root, &near);
  bool held = false;
  for (uint32_t i = 0; i < near.len; i++) {
    const Atom *left = branch_atom(branch, near.at[i]);
    const bool holds = holds_at(branch, left, root);
    if (left->is_cell && holds) {
      VEC_PUSH(branch->sequent->scratch, focus->nearby, near.at[i]);
      focus->is_forced = true;
      return RANK_FORCED;
    }
    if (!left->is_cell && (focus->blocker == NO_ATOM || (holds && !held))) {
      focus->blocker = near.at[i];
      held = holds;
    }
  }
  if (focus->blocker == NO_ATOM)
    focus->blocker = holder_by_collection(branch, root);
  if (focus->blocker == NO_ATOM)
    return RANK_HOPELESS;
  focus->is_head = may_unfold(branch, focus->blocker) &&
                   starts_at(branch, branch_atom(branch, focus->blocker), root);
  return focus->is_head ? RANK_HEAD : RANK_BLOCKED;
}

static bool has_left_cell(Branch *branch, const Atom *like, uint32_t position, Term value) {
  IndexVec near = {0};
  if (branch_is_address(branch, value))
    branch_neighbours(branch, value, &near);
  for (uint32_t i = 0; i < near.len; i++) {
    const Atom *left = branch_atom(branch, near.at[i]);
    if (atom_same_symbol(left, like) && branch_same(branch, left->args[position], value))
      return true;
  }
  return false;
}

// Whether the left side has a cell like one of the case's: at the same address or, where the case
// leaves that open, with the same location in a field.
static bool case_is_exposed(Branch *branch, const Atom *call, const Heap *body) {
  for (const Atom *cell = body->atoms; cell < body->atoms + body->atom_count; cell++)
    for (uint32_t i = 0; cell->is_cell && i < cell->arity; i++) {
      const uint32_t parameter = var_index(term_as_var(cell->args[i]));
      if (parameter == 0 || parameter > call->arity || !is_pointer(branch->search, cell, i))
        continue;
      if (has_left_cell(branch, cell, i, call->args[parameter - 1]))
        return true;
      if (i == 0)
        break;
    }
  return false;
}

// Whether the call has an unknown value that a right cell at a known address holds.
static bool awaits_a_cell(Branch *branch, const Atom *call) {
  VarVec vars = {0};
  for (uint32_t i = 0; i < call->arity; i++)
    if (!sequent_term_is_ground(branch->sequent, call->args[i]))
      term_collect_vars(branch->sequent->scratch, call->args[i], &vars);
  const AtomVec right = branch_right_atoms(branch, vars.len > 0 ? RIGHT_WINDOW : 0);
  for (const Atom *cell = right.at; cell && cell < right.at + right.len; cell++)
    for (uint32_t i = 0; cell->is_cell && i < vars.len; i++)
      if (branch->sequent->existential.at[var_index(vars.at[i])] &&
          atom_mentions(cell, vars.at[i]) && sequent_term_is_ground(branch->sequent, cell->args[0]))
        return true;
  return false;
}

static Rank rank_block(Branch *branch, Focus *focus) {
  focus->starts = blocks_starting_at(branch, focus->extent.from);
  for (uint32_t i = 0; focus->atom.is_cell && i < focus->starts.len; i++)
    if (branch_atom(branch, focus->starts.at[i])->is_cell) {
      VEC_PUSH(branch->sequent->scratch, focus->nearby, focus->starts.at[i]);
      focus->is_forced = true;
      return RANK_FORCED;
    }
  if (term_is_none(focus->extent.to))
    return RANK_ROOTED;
  // A cell fixes the values in it, while a call may only bound them.
  if (!focus->atom.is_cell && awaits_a_cell(branch, &focus->atom))
    return RANK_ROOTED;
  return focus->starts.len > 0 ? RANK_ALIGNED : RANK_MEASURED;
}

static Rank rank_of(Branch *branch, Focus *focus) {
  const Atom *atom = &focus->atom;
  focus->extent = extent_of(branch, atom);
  if (!term_is_none(focus->extent.from))
    return rank_block(branch, focus);
  if (atom->is_cell && sequent_term_is_ground(branch->sequent, atom->args[0]))
    return rank_known_cell(branch, focus);
  const Predicate *predicate =
      atom->is_cell ? NULL : search_predicate(branch->search, atom->symbol);
  for (uint32_t i = 0; predicate && branch->sequent->sides.right->next && i < predicate->case_count;
       i++)
    if (case_is_exposed(branch, atom, &predicate->cases[i]))
      return RANK_EXPOSED;
  Rank rank = atom->is_cell ? RANK_LOOSE_CELL : RANK_LOOSE_CALL;
  for (uint32_t i = 0; i < atom->arity; i++) {
    if (!is_pointer(branch->search, atom, i) ||
        !sequent_term_is_ground(branch->sequent, atom->args[i]))
      continue;
    if (may_allocate(branch->search, atom, i))
      return RANK_ROOTED;
    if (branch_is_address(branch, atom->args[i]))
      rank = atom->is_cell ? RANK_POINTING : RANK_ATTACHED;
  }
  return rank;
}

// Whether the call is of a list that has no parameter for its end, or has nil there.
static bool ends_in_nil(Search *search, const Atom *call) {
  for (uint32_t i = 0; i < call->arity; i++)
    if (term_sort(call->args[i]) == SORT_LOC && !may_allocate(search, call, i) &&
        !term_equal(call->args[i], term_var(VAR_NIL)))
      return false;
  return true;
}

// A list that grows at its end is taken apart from there, and that end may be nil.
static void add_calls_ending_in_nil(Branch *branch, Focus *focus) {
  const Atom *atom = &focus->atom;
  for (uint32_t i = 0; !atom->is_cell && i < atom->arity; i++) {
    if (!term_equal(atom->args[i], term_var(VAR_NIL)) || may_allocate(branch->search, atom, i) ||
        is_static(branch->search, atom->symbol, i))
      continue;
    const IndexVec all = branch_left_atoms(branch);
    for (uint32_t j = 0; j < all.len; j++) {
      const Atom *left = branch_atom(branch, all.at[j]);
      if ((atom_same_symbol(left, atom) ? branch_same(branch, left->args[i], atom->args[i])
                                        : !left->is_cell && ends_in_nil(branch->search, left)) &&
          !is_listed(focus->nearby.at, focus->nearby.len, all.at[j]))
        VEC_PUSH(branch->sequent->scratch, focus->nearby, all.at[j]);
    }
  }
}

// A call that grows away from its first cell cannot be unfolded against that cell. It is joined
// from the call that the cell points to.
static void add_calls_behind_cells(Branch *branch, Focus *focus) {
  const Atom *atom = &focus->atom;
  IndexVec behind = {0};
  for (uint32_t i = 0; !atom->is_cell && i < atom->arity; i++) {
    if (term_sort(atom->args[i]) != SORT_LOC || !branch_is_address(branch, atom->args[i]) ||
        !is_static(branch->search, atom->symbol, i))
      continue;
    for (uint32_t j = 0; j < focus->nearby.len; j++) {
      const Atom *cell = branch_atom(branch, focus->nearby.at[j]);
      const bool is_first = cell->is_cell && branch_same(branch, cell->args[0], atom->args[i]) &&
                            may_allocate(branch->search, atom, i);
      for (uint32_t k = 1; is_first && k < cell->arity; k++)
        if (term_sort(cell->args[k]) == SORT_LOC && branch_is_address(branch, cell->args[k]))
          branch_neighbours(branch, cell->args[k], &behind);
    }
  }
  for (uint32_t i = 0; i < behind.len; i++)
    if (atom_same_symbol(branch_atom(branch, behind.at[i]), atom) &&
        !is_listed(focus->nearby.at, focus->nearby.len, behind.at[i])) {
      VEC_PUSH(branch->sequent->scratch, focus->nearby, behind.at[i]);
      VEC_PUSH(branch->sequent->scratch, focus->behind, behind.at[i]);
    }
}

static void find_nearby(Branch *branch, Focus *focus, Rank rank) {
  const Atom *atom = &focus->atom;
  for (int pass = 0; pass < 2; pass++)
    for (uint32_t i = 0; i < atom->arity; i++)
      if (is_pointer(branch->search, atom, i) && may_allocate(branch->search, atom, i) == !pass &&
          branch_is_address(branch, atom->args[i]))
        branch_neighbours(branch, atom->args[i], &focus->nearby);
  // A call that starts at nil, or at an unknown place, may still lie anywhere.
  const bool anchored = focus->nearby.len > 0;
  if (!anchored && (rank > RANK_ROOTED || branch->sequent->sides.left_count <= RIGHT_WINDOW))
    focus->nearby = branch_left_atoms(branch);
  if (anchored && branch->sequent->sides.left_count <= RIGHT_WINDOW) {
    add_calls_ending_in_nil(branch, focus);
    add_calls_behind_cells(branch, focus);
  }
  for (uint32_t i = 0; atom->is_cell && focus->blocker == NO_ATOM && i < focus->nearby.len; i++)
    if (!branch_atom(branch, focus->nearby.at[i])->is_cell)
      focus->blocker = focus->nearby.at[i];
}

bool choose_focus(Branch *branch, uint32_t exposed, Focus *focus) {
  enum { LOOKAHEAD = 8 }; // atoms examined for a better one once a rooted call is in hand
  Rank best = RANK_HOPELESS;
  uint32_t position = 0;
  for (const RightAtom *next = branch->sequent->sides.right;
       next && best > (exposed ? RANK_FORCED : RANK_HEAD); next = next->next, position++) {
    if (exposed ? position >= exposed : best <= RANK_ROOTED && position >= LOOKAHEAD)
      break;
    if (!next->atom.is_cell && (exposed || best == RANK_EXPOSED))
      continue;
    Focus candidate = {position, branch_resolve(branch, &next->atom), .blocker = NO_ATOM};
    Rank rank = rank_of(branch, &candidate);
    if (rank == RANK_HOPELESS) {
      *focus = candidate;
      return false;
    }
    if (exposed && rank == RANK_BLOCKED)
      rank = RANK_ROOTED; // no other cell of the case is worth matching before this one can be
    if (rank < best) {
      best = rank;
      *focus = candidate;
    }
  }
  if (best == RANK_FORCED || best == RANK_HOPELESS)
    return best == RANK_FORCED;
  if (!term_is_none(focus->extent.from))
    return surround_block(branch, focus);
  find_nearby(branch, focus, best);
  return true;
}

static bool locations_agree(Branch *branch, const Atom *wanted, const Atom *left) {
  for (uint32_t i = 0; i < wanted->arity; i++)
    if (term_sort(wanted->args[i]) == SORT_LOC &&
        sequent_term_is_ground(branch->sequent, wanted->args[i]) &&
        !branch_same(branch, wanted->args[i], left->args[i]))
      return false;
  return true;
}

void add_matches(Branch *branch, const Focus *focus, MoveVec *moves) {
  for (uint32_t i = 0; i < focus->nearby.len; i++) {
    const Atom *left = branch_atom(branch, focus->nearby.at[i]);
    const bool may_start = focus->is_forced || term_is_none(focus->extent.from) ||
                           is_listed(focus->starts.at, focus->starts.len, focus->nearby.at[i]);
    if (may_start && atom_same_symbol(left, &focus->atom) &&
        locations_agree(branch, &focus->atom, left))
      VEC_PUSH(branch->sequent->scratch, *moves,
               (Move){.step = {RULE_MATCH, .left = focus->nearby.at[i], .right = focus->position}});
  }
}

// The call's argument for a parameter of its case, if that is a known location.
static Term known_location(Branch *branch, const Atom *call, Term term) {
  const uint32_t parameter = var_index(term_as_var(term));
  if (term_sort(term) != SORT_LOC || parameter > call->arity)
    return TERM_NONE;
  const Term value = parameter == 0 ? term : call->args[parameter - 1];
  return sequent_term_is_ground(branch->sequent, value) ? value : TERM_NONE;
}

// Whether a cell of the case points elsewhere than the left cell at its address. The match would
// show that too, but only after the case's arithmetic, which may be dear.
static bool case_clashes(Branch *branch, const Focus *focus, const Heap *body) {
  for (const Atom *cell = body->atoms; cell < body->atoms + body->atom_count; cell++)
    for (uint32_t i = 0; cell->is_cell && i < focus->nearby.len; i++) {
      const Atom *left = branch_atom(branch, focus->nearby.at[i]);
      for (uint32_t j = 0; atom_same_symbol(left, cell) && j < cell->arity; j++) {
        const Term value = known_location(branch, &focus->atom, cell->args[j]);
        const bool same = !term_is_none(value) && branch_same(branch, value, left->args[j]);
        if (j == 0 && !same)
          break;
        if (!same && !term_is_none(value))
          return true;
      }
    }
  return false;
}

// Whether each cell of the case has a known address, where the left side has no such cell.
static bool case_is_blocked(Branch *branch, const Atom *call, const Heap *body) {
  for (const Atom *cell = body->atoms; cell < body->atoms + body->atom_count; cell++) {
    if (!cell->is_cell)
      continue;
    const Term address = known_location(branch, call, cell->args[0]);
    if (term_is_none(address) || has_left_cell(branch, cell, 0, address))
      return false;
  }
  return true;
}

void add_unfoldings(Branch *branch, const Focus *focus, bool empty, MoveVec *moves) {
  if (focus->spans_run && (!branch_atom(branch, focus->starts.at[0])->is_cell ||
                           layout_of(branch, &focus->atom).grows_at_end))
    return;
  if (!empty)
    add_openings(branch, focus, moves);
  if (focus->atom.is_cell)
    return;
  const Predicate *predicate = search_predicate(branch->search, focus->atom.symbol);
  const bool recursive = analysis_profile(branch->search->analysis, focus->atom.symbol)->recursive;
  const bool is_covered = recursive && !empty && !focus->spans_run && focus->holders.len > 0 &&
                          block_is_covered(branch, focus);
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const Heap *body = &predicate->cases[i];
    if ((body->atom_count == 0) != empty || case_clashes(branch, focus, body))
      continue;
    // Recursion unfolds only against a cell that is there, so a constant is never unrolled.
    Move move = {.step = {RULE_UNFOLD_RIGHT, .right = focus->position, .choice = i}};
    for (uint32_t j = 0; recursive && j < body->atom_count; j++)
      if (body->atoms[j].is_cell)
        move.exposed = body->atom_count;
    if (is_covered && !move.exposed)
      continue;
    move.is_blocked = move.exposed && case_is_blocked(branch, &focus->atom, body);
    VEC_PUSH(branch->sequent->scratch, *moves, move);
  }
}
