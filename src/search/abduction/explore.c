// A depth-first search with branch and bound on the price of the debts.
#include "search/abduction/explore.h"

#include "logic/print.h"
#include "search/abduction/addresses.h"
#include "search/abduction/debts.h"
#include "search/abduction/limits.h"
#include "search/collections/witnesses.h"
#include "search/excerpt.h"
#include "search/limits.h"

#define NO_PRICE (UINT32_MAX / 2)

typedef struct Explorer {
  Ledger ledger;
  Branch *branch;
  Sequent *sequent;
  Explored explored;
  uint32_t best;   // the lowest price of a proposal that has passed the finder's tests
  uint32_t leaves; // paths that came to an end with no right atom left
  uint64_t dead_ends_left;
  uint32_t clash_steps; // of the path that met the clash
} Explorer;

typedef struct Path {
  Debts debts;
  uint32_t steps;
  uint32_t idle;    // steps since a left atom was last used up
  uint32_t exposed; // as in Move
} Path;

static void visit(Explorer *explorer, Path path);

static bool is_over(Explorer *explorer) {
  explorer->explored.was_cut_short |=
      explorer->dead_ends_left == 0 || search_is_spent(explorer->branch->search);
  return explorer->explored.was_cut_short || explorer->best == 0;
}

// ---- Where a path ends ----

static void propose(Explorer *explorer, const Debts *debts) {
  const Framing *framing = explorer->ledger.framing;
  ProposalVec *all = &explorer->explored.proposals;
  const Proposal added = {debts_as_missing(&explorer->ledger, debts), debts->price};
  explorer->leaves++;
  for (uint32_t i = 0; i < all->len; i++)
    if (all->at[i].price <= added.price && heap_equal(&all->at[i].missing, &added.missing))
      return;
  if (added.price < explorer->best) {
    if (!seems_enough(framing, &added.missing))
      return;
    if (seems_possible(framing, &added.missing))
      explorer->best = added.price;
  }
  VEC_PUSH(framing->arena, *all, added);
  for (uint32_t i = all->len - 1; i > 0 && all->at[i - 1].price > added.price; i--) {
    all->at[i] = all->at[i - 1];
    all->at[i - 1] = added;
  }
  all->len -= all->len > MOST_PROPOSALS;
}

// `left` may be NULL, and so may `right` if a fact was refused.
static void note_clash(Explorer *explorer, const Path *path, const Atom *left, const Atom *right) {
  if (explorer->explored.proposals.len > 0 || path->debts.chose_case ||
      (explorer->explored.clash && path->steps <= explorer->clash_steps))
    return;
  const Scope scope = excerpt_scope(explorer->branch);
  Printer *printer = printer_new(explorer->sequent->scratch,
                                 theory_definitions(explorer->sequent->theory), &scope);
  Text text = {.arena = explorer->ledger.framing->arena};
  if (left) {
    print_atom(&text, printer, left);
    text_add(&text, " clashes with ");
    print_atom(&text, printer, right);
  } else {
    text_add(&text, "the left side contradicts ");
    if (right)
      print_atom(&text, printer, right);
    else
      print_pure(&text, printer, explorer->ledger.refused);
  }
  explorer->explored.clash = text_string(&text);
  explorer->clash_steps = path->steps;
}

static bool applies(Explorer *explorer, Rule rule, const Pure *condition) {
  return !condition || !sequent_apply(explorer->sequent, &(Step){rule, .condition = condition}, 0);
}

// No right atom is left.
static void finish(Explorer *explorer, Path path) {
  Sequent *sequent = explorer->sequent;
  const WitnessingVec ways =
      awaits_collections(sequent) ? witnessings_for(sequent) : (WitnessingVec){0};
  const SequentMark mark = sequent_mark(sequent);
  for (const Witnessing *way = ways.at; way && way < ways.at + ways.len; way++) {
    Path next = path;
    if ((!way->needs || owe_facts(&explorer->ledger, &next.debts, way->needs)) &&
        applies(explorer, RULE_OBTAIN, way->obtained) &&
        applies(explorer, RULE_WITNESS, way->chosen) && owe_pending(&explorer->ledger, &next.debts))
      visit(explorer, next);
    branch_undo(explorer->branch, &mark);
  }
  if (!owe_facts(&explorer->ledger, &path.debts, sequent_obligation(sequent)))
    note_clash(explorer, &path, NULL, NULL);
  else if (path.debts.price + (ways.len > 0) <= explorer->best + PRICE_SLACK)
    propose(explorer,
            &(Debts){path.debts.newest, path.debts.price + (ways.len > 0), path.debts.chose_case});
}

// ---- Steps ----

// Goes on after a step that has left the sequent in order.
static void go_on(Explorer *explorer, Path path, const Atom *left, const Atom *right) {
  if (owe_pending(&explorer->ledger, &path.debts))
    visit(explorer, path);
  else
    note_clash(explorer, &path, left, right);
}

// A lemma on the left has given the focus, as one of the atoms from `first` on.
static void match_supplied(Explorer *explorer, Path path, const Focus *focus, Region first);

static void take(Explorer *explorer, Path path, const Focus *focus, const Move *move) {
  Sequent *sequent = explorer->sequent;
  const Step *step = &move->step;
  const bool uses_atom = step->rule == RULE_MATCH ||
                         (step->rule == RULE_LEMMA_RIGHT && step->left != NO_ATOM) ||
                         move->supplies;
  const bool is_finite =
      step->rule == RULE_UNFOLD_RIGHT &&
      (move->exposed ||
       !analysis_profile(explorer->branch->search->analysis, focus->atom.symbol)->recursive ||
       search_predicate(explorer->branch->search, focus->atom.symbol)
               ->cases[step->choice]
               .atom_count == 0);
  path.idle = uses_atom ? 0 : path.idle + !is_finite;
  path.exposed = move->exposed;
  if (is_over(explorer) || path.idle > MOST_IDLE_STEPS + explorer->branch->search->round / 2)
    return;
  const SequentMark mark = sequent_mark(sequent);
  if ((!move->needs || owe_facts(&explorer->ledger, &path.debts, move->needs)) &&
      !sequent_apply(sequent, step, 0)) {
    if (move->supplies)
      match_supplied(explorer, path, focus, mark.left_count);
    else
      go_on(explorer, path,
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
  narrowed.nearby = (IndexVec){0};
  for (uint32_t i = 0; i < focus->nearby.len; i++) {
    const Atom *left = branch_atom(branch, focus->nearby.at[i]);
    if (!left->is_cell && (term_is_none(known_start(branch, &focus->atom)) ||
                           atoms_meet(branch, left, &focus->atom, false)))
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
  while (!is_over(explorer) &&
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
  if (path.exposed || path.debts.price + PRICE_OF_ATOM > explorer->best + PRICE_SLACK)
    return;
  path.idle = 0;
  const Step match = {RULE_MATCH, .left = mark.left_count, .right = focus->position};
  if (owe_atom(&explorer->ledger, &path.debts, &focus->atom) &&
      !sequent_apply(explorer->sequent, &match, 0))
    go_on(explorer, path, NULL, &focus->atom);
  else
    note_clash(explorer, &path, NULL, &focus->atom);
  branch_undo(explorer->branch, &mark);
}

// The lemma uses up the front, and puts the rest of the call first on the right.
static void go_on_behind_front(Explorer *explorer, Path path, const Move *move, Term later) {
  Sequent *sequent = explorer->sequent;
  const SequentMark mark = sequent_mark(sequent);
  if (!sequent_apply(sequent, &move->step, 0) && sequent->sides.right) {
    const Atom rest = branch_resolve(explorer->branch, &sequent->sides.right->atom);
    const Term start = known_start(explorer->branch, &rest);
    if (!term_is_none(start) && term_sort(start) == term_sort(later) &&
        owe_facts(&explorer->ledger, &path.debts, pure_eq(sequent->scratch, start, later)))
      go_on(explorer, path, NULL, NULL);
  }
  branch_undo(explorer->branch, &mark);
}

// Takes the call to be missing only up to where the left atom starts. That needs a lemma which
// joins the front to the rest.
static void try_front(Explorer *explorer, Path path, const Focus *focus, const Atom *left) {
  Branch *branch = explorer->branch;
  const Library *library = branch->search->library;
  const Term later = known_start(branch, left);
  const SequentMark mark = sequent_mark(explorer->sequent);
  Region region = mark.left_count;
  const Atom front = front_of(branch, &focus->atom);
  const Focus joining = {focus->position, focus->atom, {&region, 1, 1}, .blocker = NO_ATOM};
  const uint32_t leaves = explorer->leaves;
  bool goes_on = owe_atom(&explorer->ledger, &path.debts, &front);
  for (uint32_t seen = 0; goes_on && explorer->leaves == leaves && !is_over(explorer);) {
    MoveVec moves = {0};
    goes_on = seen < library->lemmas.len || request_for_atom(branch, &joining);
    if (seen < library->lemmas.len)
      add_applications(branch, &joining, &library->lemmas.at[seen++], false, &moves);
    for (uint32_t i = 0; i < moves.len; i++)
      if (moves.at[i].step.rule == RULE_LEMMA_RIGHT && moves.at[i].step.left == region)
        go_on_behind_front(explorer, path, &moves.at[i], later);
  }
  branch_undo(branch, &mark);
}

static void try_fronts(Explorer *explorer, Path path, const Focus *focus) {
  const IndexVec regions = branch_left_atoms(explorer->branch);
  const Term start = known_start(explorer->branch, &focus->atom);
  for (uint32_t i = 0; i < regions.len && !term_is_none(start); i++) {
    const Term other = known_start(explorer->branch, branch_atom(explorer->branch, regions.at[i]));
    if (!term_is_none(other) && branch_same(explorer->branch, start, other))
      return;
  }
  for (uint32_t i = 0; i < regions.len && path.debts.price + PRICE_OF_ATOM <= explorer->best; i++) {
    const Atom left = *branch_atom(explorer->branch, regions.at[i]);
    if (may_continue(explorer->branch, &focus->atom, &left))
      try_front(explorer, path, focus, &left);
  }
}

static void visit_cell(Explorer *explorer, Path path, const Focus *focus) {
  const uint32_t best_before = explorer->best;
  try_matches(explorer, path, focus);
  if (focus->is_forced)
    return;
  if (focus->is_head)
    try_left_cases(explorer, path, focus->blocker);
  if (path.exposed)
    return;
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

static void visit_call(Explorer *explorer, Path path, const Focus *focus) {
  const uint32_t best_before = explorer->best;
  const bool unfolds_early = has_cell_nearby(explorer, focus);
  try_matches(explorer, path, focus);
  if (unfolds_early)
    try_unfoldings(explorer, path, focus, false);
  try_unfoldings(explorer, path, focus, true);
  try_fronts(explorer, path, focus);
  try_all_lemmas(explorer, path, focus, best_before);
  try_as_missing(explorer, path, focus);
  // Unfolding both sides in step is what a lemma does better.
  if (!unfolds_early && path.debts.price + PRICE_OF_ATOM < explorer->best)
    try_unfoldings(explorer, path, focus, false);
}

static void visit(Explorer *explorer, Path path) {
  if (is_over(explorer) || path.debts.price > explorer->best + PRICE_SLACK ||
      ++path.steps > MOST_STEPS)
    return;
  const uint32_t leaves = explorer->leaves;
  Focus focus = {.blocker = NO_ATOM};
  if (!explorer->sequent->sides.right)
    finish(explorer, path);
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
  const SequentMark mark = sequent_mark(branch->sequent);
  for (uint32_t i = 0; i < open.right_count; i++) {
    if (!sequent_apply(branch->sequent, &(Step){RULE_CHOOSE, .choice = i}, 0))
      go_on(&explorer, (Path){0}, NULL, NULL);
    branch_undo(branch, &mark);
  }
  arena_clear(work);
  return explorer.explored;
}
