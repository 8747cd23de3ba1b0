// A depth-first search with branch and bound on the price of the debts.
#include "search/abduction/addresses.h"
#include "search/abduction/explorer.h"
#include "search/abduction/limits.h"
#include "search/blocks/separation.h"
#include "search/blocks/sweep.h"
#include "search/limits.h"

#define NO_PRICE (UINT32_MAX / 2)

static void visit(Explorer *explorer, Path path);

bool explorer_is_done(Explorer *explorer) {
  explorer->explored.was_cut_short |=
      explorer->dead_ends_left == 0 || search_is_spent(explorer->branch->search);
  return explorer->explored.was_cut_short || explorer->best == 0;
}

void explorer_go_on(Explorer *explorer, Path path, const Atom *left, const Atom *right) {
  if (owe_pending(&explorer->ledger, &path.debts))
    visit(explorer, path);
  else
    note_clash(explorer, &path, left, right);
}

// ---- Moves ----

// A lemma on the left has given the focus, as one of the atoms from `first` on.
static void match_supplied(Explorer *explorer, Path path, const Focus *focus, Region first);

// The steps that could repeat for ever are counted, until one uses up a left atom.
static uint32_t idle_steps_after(Search *search, uint32_t idle, const Focus *focus,
                                 const Move *move) {
  const Step *step = &move->step;
  if (step->rule == RULE_MATCH || move->supplies ||
      (step->rule == RULE_LEMMA_RIGHT && step->left != NO_ATOM))
    return 0;
  if (step->rule != RULE_UNFOLD_RIGHT)
    return idle + (step->rule != RULE_UNFOLD_LEFT);
  return idle + (!move->exposed && recursive_calls(search, focus->atom.symbol, step->choice) > 0);
}

static void take(Explorer *explorer, Path path, const Focus *focus, const Move *move) {
  Sequent *sequent = explorer->sequent;
  const Step *step = &move->step;
  path.idle = idle_steps_after(explorer->branch->search, path.idle, focus, move);
  // Unfolding the left side brings out the cell that was to be matched next.
  path.exposed = step->rule == RULE_UNFOLD_LEFT ? path.exposed : move->exposed;
  path.may_lack_cell &= step->rule == RULE_UNFOLD_RIGHT && path.exposed;
  if (explorer_is_done(explorer) ||
      path.idle > MOST_IDLE_STEPS + explorer->branch->search->round / 2)
    return;
  const SequentMark mark = sequent_mark(sequent);
  if ((!move->needs || owe_facts(&explorer->ledger, &path.debts, move->needs)) &&
      move_apply(explorer->branch, move)) {
    if (move->supplies)
      match_supplied(explorer, path, focus, mark.left_count);
    else
      explorer_go_on(explorer, path,
                     step->rule == RULE_MATCH ? branch_atom(explorer->branch, step->left) : NULL,
                     &focus->atom);
  }
  branch_undo(explorer->branch, &mark);
}

static void take_all(Explorer *explorer, Path path, const Focus *focus, const MoveVec *moves) {
  for (uint32_t i = 0; i < moves->len; i++)
    take(explorer, path, focus, &moves->at[i]);
}

static void match_supplied(Explorer *explorer, Path path, const Focus *focus, Region first) {
  Focus supplied = {focus->position, focus->atom, .blocker = NO_ATOM};
  for (Region region = first; region < explorer->sequent->left.len; region++)
    VEC_PUSH(explorer->sequent->scratch, supplied.nearby, region);
  MoveVec moves = {0};
  add_matches(explorer->branch, &supplied, &moves);
  take_all(explorer, path, focus, &moves);
}

// Atoms that start at one address are matched even if they differ elsewhere, at a price. Two
// addresses are never assumed to be one.
static void try_matches(Explorer *explorer, Path path, const Focus *focus) {
  Branch *branch = explorer->branch;
  const Term start = known_start(branch, &focus->atom);
  for (uint32_t i = 0; i < focus->nearby.len; i++) {
    const Atom *left = branch_atom(branch, focus->nearby.at[i]);
    if (atom_same_symbol(left, &focus->atom) &&
        (term_is_none(start) || branch_same(branch, start, known_start(branch, left))))
      take(explorer, path, focus,
           &(Move){.step = {RULE_MATCH, .left = focus->nearby.at[i], .right = focus->position}});
  }
}

// An address that came with a missing atom may be chosen to be that of a left atom, if the two have
// something else in common.
static void try_aliases(Explorer *explorer, Path path, const Focus *focus) {
  Branch *branch = explorer->branch;
  const Term start = known_start(branch, &focus->atom);
  if (term_is_none(start) || term_sort(start) != SORT_LOC ||
      !debts_introduce(&path.debts, term_as_var(start)))
    return;
  const IndexVec regions = branch_left_atoms(branch);
  for (uint32_t i = 0; i < regions.len; i++) {
    const Atom *left = branch_atom(branch, regions.at[i]);
    if (atom_same_symbol(left, &focus->atom) && atoms_meet(branch, left, &focus->atom, false))
      take(explorer, path, focus,
           &(Move){.step = {RULE_MATCH, .left = regions.at[i], .right = focus->position}});
  }
}

// Unlike an attempt, this takes a case whose cell points elsewhere than the left side's.
static void try_unfoldings(Explorer *explorer, Path path, const Focus *focus, bool empty) {
  Search *search = explorer->branch->search;
  const Predicate *predicate = search_predicate(search, focus->atom.symbol);
  const bool recursive = analysis_profile(search->analysis, focus->atom.symbol)->recursive;
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const Heap *body = &predicate->cases[i];
    Move move = {.step = {RULE_UNFOLD_RIGHT, .right = focus->position, .choice = i}};
    for (uint32_t j = 0; recursive && j < body->atom_count; j++)
      if (body->atoms[j].is_cell)
        move.exposed = body->atom_count;
    if ((body->atom_count == 0) == empty)
      take(explorer, path, focus, &move);
  }
}

// Returns how many lemmas the library had.
static uint32_t try_lemmas(Explorer *explorer, Path path, const Focus *focus, uint32_t first) {
  const Library *library = explorer->branch->search->library;
  const uint32_t count = library->lemmas.len;
  MoveVec moves = {0};
  for (uint32_t i = first; i < count; i++)
    add_applications(explorer->branch, focus, &library->lemmas.at[i], false, &moves);
  take_all(explorer, path, focus, &moves);
  return count;
}

// The focus with just the calls nearby that have to do with it.
static Focus with_related_calls(Explorer *explorer, const Focus *focus) {
  Branch *branch = explorer->branch;
  Focus narrowed = *focus;
  if (!term_is_none(focus->extent.from))
    return narrowed;
  narrowed.nearby = (IndexVec){0};
  for (uint32_t i = 0; i < focus->nearby.len; i++) {
    const Atom *left = branch_atom(branch, focus->nearby.at[i]);
    if (!left->is_cell && (term_is_none(known_start(branch, &focus->atom)) ||
                           atoms_meet(branch, left, &focus->atom, false) ||
                           counts_towards(branch, left, &focus->atom)))
      VEC_PUSH(branch->sequent->scratch, narrowed.nearby, focus->nearby.at[i]);
  }
  return narrowed;
}

// Lemmas are dear, so in the first round no more are asked for once a path from here has got by
// with one more atom.
static bool is_worth_asking(const Explorer *explorer, const Path *path, uint32_t best_before) {
  const bool got_by = explorer->branch->search->round == 0 && explorer->best < best_before;
  return path->debts.price + (got_by ? PRICE_OF_ATOM : 0) < explorer->best;
}

static void try_all_lemmas(Explorer *explorer, Path path, const Focus *focus,
                           uint32_t best_before) {
  const Library *library = explorer->branch->search->library;
  const Focus related = with_related_calls(explorer, focus);
  uint32_t seen = 0;
  do
    seen = try_lemmas(explorer, path, focus, seen);
  while (!explorer_is_done(explorer) &&
         (seen < library->lemmas.len ||
          (related.nearby.len > 0 && is_worth_asking(explorer, &path, best_before) &&
           request_for_atom(explorer->branch, &related))));
}

static void try_left_cases(Explorer *explorer, Path path, Region region) {
  const uint32_t symbol = branch_atom(explorer->branch, region)->symbol;
  const SequentMark mark = sequent_mark(explorer->sequent);
  for (uint32_t i = search_predicate(explorer->branch->search, symbol)->case_count; i-- > 0;) {
    Path next = path;
    if (owe_case(&explorer->ledger, &next.debts, region, i))
      visit(explorer, next);
    branch_undo(explorer->branch, &mark);
  }
}

static void try_as_missing(Explorer *explorer, Path path, const Focus *focus) {
  const SequentMark mark = sequent_mark(explorer->sequent);
  if (path.exposed && !path.may_lack_cell)
    return;
  path.exposed = 0;
  path.may_lack_cell = false;
  try_aliases(explorer, path, focus);
  if (path.debts.price + PRICE_OF_ATOM > explorer->best + PRICE_SLACK)
    return;
  path.idle = 0;
  const Step match = {RULE_MATCH, .left = mark.left_count, .right = focus->position};
  if (owe_atom(&explorer->ledger, &path.debts, &focus->atom) &&
      !sequent_apply(explorer->sequent, &match, 0))
    explorer_go_on(explorer, path, NULL, &focus->atom);
  else
    note_clash(explorer, &path, NULL, &focus->atom);
  branch_undo(explorer->branch, &mark);
}

// ---- The order of the moves ----

// The cell has an integer address.
static void visit_block_cell(Explorer *explorer, Path path, const Focus *focus) {
  const uint32_t best_before = explorer->best;
  MoveVec openings = {0};
  add_openings(explorer->branch, focus, &openings);
  take_all(explorer, path, focus, &openings);
  if (!path.exposed && explorer->best == best_before)
    try_all_lemmas(explorer, path, focus, best_before);
  try_as_missing(explorer, path, focus);
}

static void visit_cell(Explorer *explorer, Path path, const Focus *focus) {
  const uint32_t best_before = explorer->best;
  try_matches(explorer, path, focus);
  if (focus->is_forced)
    return;
  if (!term_is_none(focus->extent.from)) {
    visit_block_cell(explorer, path, focus);
    return;
  }
  if (focus->is_head)
    try_left_cases(explorer, path, focus->blocker);
  if (path.exposed) {
    try_as_missing(explorer, path, focus);
    return;
  }
  if (!focus->is_head)
    try_all_lemmas(explorer, path, focus, best_before);
  if (!focus->is_head && focus->blocker != NO_ATOM &&
      may_unfold(explorer->branch, focus->blocker) &&
      path.debts.price + PRICE_OF_ATOM < explorer->best)
    try_left_cases(explorer, path, focus->blocker);
  try_as_missing(explorer, path, focus);
}

static bool has_cell_nearby(const Explorer *explorer, const Focus *focus) {
  for (uint32_t i = 0; i < focus->nearby.len; i++)
    if (branch_atom(explorer->branch, focus->nearby.at[i])->is_cell)
      return true;
  return false;
}

// The left side may have the parts of the call, and lack only the cell that holds them together.
static void try_without_root(Explorer *explorer, Path path, const Focus *focus) {
  const IndexVec regions = branch_left_atoms(explorer->branch);
  for (uint32_t i = 0; i < regions.len && !path.may_lack_cell; i++)
    path.may_lack_cell = counts_towards(explorer->branch,
                                        branch_atom(explorer->branch, regions.at[i]), &focus->atom);
  if (path.may_lack_cell && path.debts.price + PRICE_OF_ATOM < explorer->best)
    try_unfoldings(explorer, path, focus, false);
}

static void visit_call(Explorer *explorer, Path path, const Focus *focus) {
  const uint32_t best_before = explorer->best;
  const bool unfolds_early = has_cell_nearby(explorer, focus);
  MoveVec openings = {0};
  add_openings(explorer->branch, focus, &openings);
  try_matches(explorer, path, focus);
  take_all(explorer, path, focus, &openings);
  if (unfolds_early)
    try_unfoldings(explorer, path, focus, false);
  try_unfoldings(explorer, path, focus, true);
  try_fronts(explorer, path, focus);
  try_all_lemmas(explorer, path, focus, best_before);
  try_as_missing(explorer, path, focus);
  try_without_root(explorer, path, focus);
  // Unfolding both sides in step is what a lemma does better.
  if (!unfolds_early && path.debts.price + PRICE_OF_ATOM < explorer->best)
    try_unfoldings(explorer, path, focus, false);
}

static void visit(Explorer *explorer, Path path) {
  if (explorer_is_done(explorer) || path.debts.price > explorer->best + PRICE_SLACK ||
      ++path.steps > MOST_STEPS)
    return;
  const uint32_t leaves = explorer->leaves;
  Focus focus = {.blocker = NO_ATOM};
  if (!explorer->sequent->sides.right)
    end_path(explorer, path);
  else if (!choose_focus(explorer->branch, path.exposed, &focus))
    try_as_missing(explorer, path, &focus);
  else if (focus.atom.is_cell)
    visit_cell(explorer, path, &focus);
  else
    visit_call(explorer, path, &focus);
  if (explorer->leaves == leaves && explorer->dead_ends_left > 0 && !focus.is_forced &&
      !path.exposed)
    explorer->dead_ends_left--;
}

Explored explore(Search *search, const Framing *framing) {
  Arena *work = arena_child(search->arena);
  const Query open = open_query(work, framing->query);
  const Entailment statement = query_part(&open, 0);
  analysis_prepare(search->analysis, open.left);
  for (uint32_t i = 0; i < open.right_count; i++)
    analysis_prepare(search->analysis, &open.right[i]);
  const Theorem *theorem = theorem_state(work, search->theory, &statement);
  if (!theorem)
    budget_halt(work->budget, HALT_INTERNAL);
  Branch *branch = branch_new(search, work, work, theorem);
  Explorer explorer = {{framing, branch, NULL},
                       branch,
                       branch->sequent,
                       .best = NO_PRICE,
                       .dead_ends_left = effort_in_round(MOST_DEAD_ENDS, search->round)};
  search->limit = search_clock(search) + effort_in_round(EXPLORATION_EFFORT, search->round);
  const Derivation *unused = NULL, **slot = &unused;
  name_lengths(branch, &slot);
  const SequentMark mark = sequent_mark(branch->sequent);
  for (uint32_t i = 0; i < open.right_count; i++) {
    if (!sequent_apply(branch->sequent, &(Step){RULE_CHOOSE, .choice = i}, 0))
      explorer_go_on(&explorer, (Path){0}, NULL, NULL);
    branch_undo(branch, &mark);
  }
  arena_clear(work);
  return explorer.explored;
}
