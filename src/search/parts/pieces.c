#include "search/parts/pieces.h"

#include "search/attempt/moves.h"
#include "search/excerpt.h"
#include "search/limits.h"
#include "search/parts/partition.h"
#include "search/steps.h"

typedef struct Piece {
  Query query;
  IndexVec regions;   // of its left atoms
  IndexVec positions; // of its right atoms
  const Var *origins; // the part's variable at each index of its scope
  bool is_tested;     // the finder has had a first look
  const Theorem *theorem;
} Piece;

struct Cut {
  Search *search;
  const Query *query;
  uint32_t part;
  StepVec matches; // from the choice of the right heap on
  VEC(Piece) pieces;
  uint32_t proved; // this many pieces, from the first
};

// Whether the left atom is the right one's only sensible match: the cell at its address, or a call
// with the same pointers.
static bool is_counterpart(Branch *branch, const Atom *wanted, const Atom *left) {
  if (!atom_same_symbol(wanted, left))
    return false;
  for (uint32_t i = 0; i < (wanted->is_cell ? 1 : wanted->arity); i++)
    if (sequent_term_is_ground(branch->sequent, wanted->args[i])
            ? !branch_same(branch, wanted->args[i], left->args[i])
            : is_pointer(branch->search, wanted, i))
      return false;
  return true;
}

static Region find_counterpart(Branch *branch, const Atom *wanted) {
  IndexVec near = {0};
  bool has_address = false;
  for (uint32_t i = 0; i < wanted->arity && !has_address; i++) {
    has_address =
        may_allocate(branch->search, wanted, i) && branch_is_address(branch, wanted->args[i]);
    if (has_address)
      branch_neighbours(branch, wanted->args[i], &near);
  }
  if (!has_address && !wanted->is_cell)
    near = branch_left_atoms(branch);
  for (uint32_t i = 0; i < near.len; i++)
    if (is_counterpart(branch, wanted, branch_atom(branch, near.at[i])))
      return near.at[i];
  return NO_ATOM;
}

static uint32_t count_unproved(const Sequent *sequent) {
  uint32_t count = 0;
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    count += sequent_pure_is_ground(sequent, next->pure);
  return count;
}

// A call is no twin if the witnesses that it gives leave something to be proved.
static bool try_match(Cut *cut, Branch *branch, const Step *step) {
  Sequent *sequent = branch->sequent;
  const SequentMark mark = sequent_mark(sequent);
  const bool is_cell = branch_atom(branch, step->left)->is_cell;
  const uint32_t unproved = is_cell ? 0 : count_unproved(sequent);
  if (sequent_apply(sequent, step, 0) || (!is_cell && count_unproved(sequent) > unproved)) {
    branch_undo(branch, &mark);
    return false;
  }
  VEC_PUSH(cut->search->arena, cut->matches, *step);
  return true;
}

static void match_counterparts(Cut *cut, Branch *branch) {
  for (bool again = true; again;) {
    again = false;
    uint32_t position = 0;
    // The list is persistent, so a match leaves the rest of it as it was.
    for (const RightAtom *next = branch->sequent->sides.right; next; next = next->next) {
      const Atom wanted = branch_resolve(branch, &next->atom);
      const Step step = {RULE_MATCH, .left = find_counterpart(branch, &wanted), .right = position};
      if (step.left != NO_ATOM && try_match(cut, branch, &step))
        again = true;
      else
        position++;
    }
  }
}

// What remains of the goal. Its items are the left atoms, the right atoms and the pending
// conjuncts, numbered in that order; the sequent's variables follow them in the partition.
typedef struct Grouping {
  Branch *branch;
  Selection all;
  uint32_t atom_count, item_count;
  Partition groups;
  bool *has_left, *has_right; // by group: it has such an atom
  uint32_t item;              // the one being joined to its variables
} Grouping;

static const Atom *atom_at(const Grouping *grouping, uint32_t item) {
  const IndexVec *regions = &grouping->all.regions;
  return item < regions->len ? branch_atom(grouping->branch, regions->at[item])
                             : &grouping->all.wanted.at[item - regions->len];
}

static uint32_t member_for(const Grouping *grouping, Var var) {
  if (var_sort(var) == SORT_LOC)
    var = solver_class(grouping->branch->sequent->solver, var);
  return grouping->item_count + var_index(var);
}

static bool join_var(void *context, Var var) {
  Grouping *grouping = context;
  const uint32_t member = member_for(grouping, var);
  if (member != grouping->item_count) // nil ties nothing together
    partition_join(grouping->groups, grouping->item, member);
  return false;
}

static bool join_existential(void *context, Var var) {
  const Grouping *grouping = context;
  return grouping->branch->sequent->existential.at[var_index(var)] && join_var(context, var);
}

static void visit_term(Grouping *grouping, Term term, bool (*join)(void *, Var)) {
  for (uint32_t i = 0; i < term_size(term); i++)
    join(grouping, term_monomial(term, i).var);
}

static void note_sides(Grouping *grouping) {
  for (uint32_t item = 0; item < grouping->atom_count; item++) {
    bool *flags = item < grouping->all.regions.len ? grouping->has_left : grouping->has_right;
    flags[partition_group(grouping->groups, item)] = true;
  }
}

// Atoms belong together if they may hold the same address or share an existential. A left atom that
// no right atom claims in that way goes with those that point to it.
static void join_atoms(Grouping *grouping) {
  Search *search = grouping->branch->search;
  for (grouping->item = 0; grouping->item < grouping->atom_count; grouping->item++) {
    const Atom *atom = atom_at(grouping, grouping->item);
    for (uint32_t i = 0; i < atom->arity; i++)
      visit_term(grouping, atom->args[i],
                 may_allocate(search, atom, i) ? join_var : join_existential);
  }
  for (; grouping->item < grouping->item_count; grouping->item++)
    pure_some_var(grouping->all.pending.at[grouping->item - grouping->atom_count], join_existential,
                  grouping);
  note_sides(grouping);
  IndexVec links = {0}; // pairs of members; they are joined only once all have been found
  for (uint32_t item = 0; item < grouping->atom_count; item++) {
    const Atom *atom = atom_at(grouping, item);
    for (uint32_t i = 0; i < atom->arity; i++)
      for (uint32_t j = 0; j < term_size(atom->args[i]); j++) {
        const uint32_t member = member_for(grouping, term_monomial(atom->args[i], j).var);
        const uint32_t group = partition_group(grouping->groups, member);
        if (grouping->has_left[group] && !grouping->has_right[group]) {
          VEC_PUSH(grouping->branch->arena, links, item);
          VEC_PUSH(grouping->branch->arena, links, member);
        }
      }
  }
  for (uint32_t i = 0; i < links.len; i += 2)
    partition_join(grouping->groups, links.at[i], links.at[i + 1]);
  note_sides(grouping);
}

static bool lacks_a_side(const Grouping *grouping, uint32_t item) {
  const uint32_t group = partition_group(grouping->groups, item);
  return !grouping->has_left[group] || !grouping->has_right[group];
}

// For each variable, an item of one kind that has it, counted from 1.
typedef struct Holders {
  Grouping *grouping;
  uint32_t *items;
} Holders;

static bool note_holder(void *context, Var var) {
  const Holders *holders = context;
  holders->items[var_index(var)] = holders->grouping->item + 1;
  return false;
}

static bool join_holder(void *context, Var var) {
  const Holders *holders = context;
  if (var_index(var) > 0 && holders->items[var_index(var)] > 0)
    partition_join(holders->grouping->groups, holders->grouping->item,
                   holders->items[var_index(var)] - 1);
  return false;
}

static void visit_items(Holders holders, const IndexVec *items, bool (*visit)(void *, Var)) {
  Grouping *grouping = holders.grouping;
  for (uint32_t i = 0; i < items->len; i++) {
    grouping->item = items->at[i];
    if (grouping->item < grouping->atom_count)
      atom_some_var(atom_at(grouping, grouping->item), visit, &holders);
    else
      pure_some_var(grouping->all.pending.at[grouping->item - grouping->atom_count], visit,
                    &holders);
  }
}

// A conjunct still to be proved, or a call that must be empty, needs the left atoms that it has a
// variable in common with.
static void join_dependents(Grouping *grouping) {
  Arena *arena = grouping->branch->arena;
  IndexVec lefts = {0}, dependents = {0};
  for (uint32_t item = 0; item < grouping->item_count; item++) {
    if (item < grouping->all.regions.len)
      VEC_PUSH(arena, lefts, item);
    if (item >= grouping->atom_count || lacks_a_side(grouping, item))
      VEC_PUSH(arena, dependents, item);
  }
  const uint32_t var_count = grouping->branch->sequent->vars.len;
  const Holders on_left = {grouping, ARENA_ARRAY(arena, uint32_t, var_count)},
                dependent = {grouping, ARENA_ARRAY(arena, uint32_t, var_count)};
  visit_items(on_left, &lefts, note_holder);
  visit_items(dependent, &dependents, note_holder);
  visit_items(on_left, &dependents, join_holder);
  visit_items(dependent, &lefts, join_holder);
  note_sides(grouping);
}

// Joins all groups, or those that lack a side and so can only be meant for each other.
static void join_groups(Grouping *grouping, bool all) {
  IndexVec chosen = {0};
  for (uint32_t item = 0; item < grouping->item_count; item++)
    if (all || lacks_a_side(grouping, item))
      VEC_PUSH(grouping->branch->arena, chosen, item);
  for (uint32_t i = 1; i < chosen.len; i++)
    partition_join(grouping->groups, chosen.at[0], chosen.at[i]);
}

static Grouping group_items(Branch *branch, bool in_one_piece) {
  Grouping grouping = {branch, .all = {.regions = branch_left_atoms(branch),
                                       .wanted = branch_right_atoms(branch, UINT32_MAX)}};
  for (const PureList *next = branch->sequent->sides.pending; next; next = next->next)
    VEC_PUSH(branch->arena, grouping.all.pending, next->pure);
  grouping.atom_count = grouping.all.regions.len + grouping.all.wanted.len;
  grouping.item_count = grouping.atom_count + grouping.all.pending.len;
  const uint32_t members = grouping.item_count + branch->sequent->vars.len;
  budget_tick(branch->arena->budget, members);
  grouping.groups = partition_new(branch->arena, members);
  grouping.has_left = ARENA_ARRAY(branch->arena, bool, members);
  grouping.has_right = ARENA_ARRAY(branch->arena, bool, members);
  join_atoms(&grouping);
  join_dependents(&grouping);
  join_groups(&grouping, in_one_piece);
  return grouping;
}

static void add_piece(Cut *cut, const Grouping *grouping, uint32_t group) {
  Arena *arena = cut->search->arena, *scratch = grouping->branch->arena;
  const Selection *all = &grouping->all;
  Selection selection = {0};
  Piece piece = {0};
  budget_tick(arena->budget, grouping->item_count);
  for (uint32_t item = group; item < grouping->item_count; item++) {
    if (partition_group(grouping->groups, item) != group)
      continue;
    if (item < all->regions.len) {
      VEC_PUSH(arena, selection.regions, all->regions.at[item]);
    } else if (item < grouping->atom_count) {
      VEC_PUSH(scratch, selection.wanted, *atom_at(grouping, item));
      VEC_PUSH(arena, piece.positions, item - all->regions.len);
    } else {
      VEC_PUSH(scratch, selection.pending, all->pending.at[item - grouping->atom_count]);
    }
  }
  const SequentMark mark = sequent_mark(grouping->branch->sequent);
  VarVec origins = {0};
  Entailment goal = excerpt_selection(grouping->branch, &selection, &origins);
  goal = entailment_copy(arena, &goal);
  piece.query =
      (Query){1, 1, arena_copy(arena, &goal.left, sizeof goal.left), goal.right, goal.scope};
  piece.regions = selection.regions;
  piece.origins = arena_copy(arena, origins.at, origins.len * sizeof *origins.at);
  branch_undo(grouping->branch, &mark);
  VEC_PUSH(arena, cut->pieces, piece);
}

static void find_pieces(Cut *cut, Branch *branch, bool in_one_piece) {
  VEC_PUSH(cut->search->arena, cut->matches, (Step){.rule = RULE_CHOOSE});
  if (sequent_apply(branch->sequent, cut->matches.at, 0) || solver_refuted(branch->sequent->solver))
    return;
  match_counterparts(cut, branch);
  const Grouping grouping = group_items(branch, in_one_piece);
  for (uint32_t i = 0; i < grouping.all.pending.len; i++)
    if (mentions_region(grouping.all.pending.at[i]))
      return;
  IndexVec groups = {0};
  for (uint32_t item = 0; item < grouping.item_count; item++)
    if (partition_group(grouping.groups, item) == item)
      VEC_PUSH(branch->arena, groups, item);
  for (uint32_t i = 0; i < groups.len && (groups.len > 1 || cut->matches.len > 1); i++)
    add_piece(cut, &grouping, groups.at[i]);
}

static void make_cut(Cut *cut, bool in_one_piece) {
  Search *search = cut->search;
  Arena *work = arena_child(search->arena);
  const Entailment statement = query_part(cut->query, cut->part);
  const Theorem *theorem = theorem_state(work, search->theory, &statement);
  if (theorem)
    find_pieces(cut, branch_new(search, work, work, theorem), in_one_piece);
  arena_clear(work);
}

Cut *cut_new(Search *search, const Query *query, uint32_t part) {
  Cut *cut = ARENA_NEW(search->arena, Cut);
  *cut = (Cut){search, query, .part = part};
  if (query->right_count == 1 && !query->right->open && query->left[part].atom_count > 1)
    make_cut(cut, false);
  return cut;
}

// A piece is false, perhaps for lack of what another says. Then the pieces are taken as one.
static void withdraw_pieces(Cut *cut) {
  const bool had_several = cut->pieces.len > 1;
  cut->search->setbacks = (Setbacks){0};
  *cut = (Cut){cut->search, cut->query, .part = cut->part};
  if (had_several)
    make_cut(cut, true);
}

bool cut_is_usable(const Cut *cut) {
  return cut->pieces.len > 0;
}

// Applies each piece's theorem on the left, and then matches all that they conclude.
static const Derivation *assemble(const Cut *cut, Arena *arena) {
  StepVec steps = {0};
  for (uint32_t i = 0; i < cut->matches.len; i++)
    VEC_PUSH(arena, steps, cut->matches.at[i]);
  IndexVec regions = {.len = cut->query->right->atom_count - (cut->matches.len - 1)};
  regions.at = ARENA_ARRAY(arena, uint32_t, regions.len);
  PureVec witnesses = {0};
  Region next_region = cut->query->left[cut->part].atom_count;
  uint32_t next_index = cut->query->scope.count;
  for (const Piece *piece = cut->pieces.at; piece < cut->pieces.at + cut->pieces.len; piece++) {
    const Heap *right = piece->query.right;
    Term *terms = ARENA_ARRAY(arena, Term, piece->query.scope.count);
    for (uint32_t i = 1; i < piece->query.scope.count; i++)
      terms[i] = term_var(piece->origins[i]);
    for (uint32_t i = 0; i < right->bound_count; i++) {
      Term *existential = &terms[var_index(right->bound[i])];
      const Var fresh = var_make(next_index++, var_sort(right->bound[i]));
      VEC_PUSH(arena, witnesses, pure_eq(arena, *existential, term_var(fresh)));
      *existential = TERM_NONE;
    }
    for (uint32_t i = 0; i < piece->positions.len; i++)
      regions.at[piece->positions.at[i]] = next_region++;
    VEC_PUSH(arena, steps,
             (Step){RULE_LEMMA_LEFT, .atom_count = piece->regions.len,
                    .term_count = piece->query.scope.count, .atoms = piece->regions.at,
                    .terms = terms, .theorem = piece->theorem});
  }
  steps_match_all(arena, &steps, &regions, &witnesses);
  return steps_derivation(arena, &steps);
}

void cut_test(Cut *cut, uint64_t effort) {
  Search *search = cut->search;
  if (cut->proved == cut->pieces.len)
    return;
  Piece *piece = &cut->pieces.at[cut->proved];
  const ArenaMark mark = arena_mark(search->arena);
  piece->is_tested = true;
  const bool is_refuted =
      finder_refute(search->finder, search->arena, &(FinderTask){&piece->query, .effort = effort});
  arena_release(search->arena, mark);
  if (is_refuted)
    withdraw_pieces(cut);
}

const Theorem *cut_prove(Cut *cut, Arena *home, uint64_t effort, Reach reach) {
  Search *search = cut->search;
  while (cut->proved < cut->pieces.len) {
    Piece *piece = &cut->pieces.at[cut->proved];
    if (!piece->is_tested) {
      cut_test(cut, REFUTATION_EFFORT);
      continue;
    }
    search->limit = search_clock(search) + effort;
    piece->theorem = search_prove_query(search, home, &piece->query, 0, reach);
    if (search->refutation) { // of the piece, and not of the query
      search->refutation = NULL;
      withdraw_pieces(cut);
    } else if (piece->theorem) {
      cut->proved++;
    } else {
      return NULL;
    }
  }
  return cut_is_usable(cut)
             ? search_accept_part(search, home, cut->query, cut->part, assemble(cut, search->arena))
             : NULL;
}
