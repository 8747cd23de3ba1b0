// A call whose start is not on the left need not be missing as a whole: the left side may have a
// later stretch of it. The front up to there is then put on the left, and joined on by a lemma.
#include "logic/property.h"
#include "search/abduction/addresses.h"
#include "search/abduction/explorer.h"
#include "search/abduction/limits.h"

// ---- Linked structures ----

// The lemma uses up the front, and puts the rest of the call first on the right.
static void go_on_behind_front(Explorer *explorer, Path path, const Move *move, Term later) {
  Sequent *sequent = explorer->sequent;
  const SequentMark mark = sequent_mark(sequent);
  if (move_apply(explorer->branch, move) && sequent->sides.right) {
    const Atom rest = branch_resolve(explorer->branch, &sequent->sides.right->atom);
    const Term start = known_start(explorer->branch, &rest);
    if (!term_is_none(start) && term_sort(start) == term_sort(later) &&
        owe_facts(&explorer->ledger, &path.debts, pure_eq(sequent->scratch, start, later)))
      explorer_go_on(explorer, path, NULL, NULL);
  }
  branch_undo(explorer->branch, &mark);
}

// Only the lemma shows which argument of the front is its end.
static void join_linked_front(Explorer *explorer, Path path, const Focus *focus, Region front,
                              Term later) {
  Branch *branch = explorer->branch;
  const Library *library = branch->search->library;
  const Focus joining = {focus->position, focus->atom, {&front, 1, 1}, .blocker = NO_ATOM};
  const uint32_t leaves = explorer->leaves;
  for (uint32_t seen = 0; explorer->leaves == leaves && !explorer_is_done(explorer); seen++) {
    if (seen >= library->lemmas.len &&
        !(request_for_atom(branch, &joining) && seen < library->lemmas.len))
      return;
    MoveVec moves = {0};
    add_applications(branch, &joining, &library->lemmas.at[seen], false, &moves);
    for (uint32_t i = 0; i < moves.len; i++)
      if (moves.at[i].step.rule == RULE_LEMMA_RIGHT && moves.at[i].step.left == front)
        go_on_behind_front(explorer, path, &moves.at[i], later);
  }
}

// ---- Blocks ----

// That the block ends just before the address; NULL if its layout cannot say so.
static const Pure *ends_before(Arena *arena, const Layout *layout, Term address) {
  const Term end = layout_end(arena, layout);
  if (!term_is_none(end))
    return pure_eq(arena, end, address);
  if (term_is_none(layout->count) || !sort_is_collection(term_sort(layout->count)) ||
      !term_equal(layout->scale, term_int(1)))
    return NULL;
  const Term size = term_sub(arena, term_sub(arena, address, layout->from), layout->length);
  return pure_property(arena, PROPERTY_SIZE, layout->count, size);
}

// With its end fixed, the front is one more left block, and the sweep joins it on.
static void join_block_front(Explorer *explorer, Path path, Region front, Term later) {
  const Pure *fits =
      ends_before(explorer->sequent->scratch, left_layout(explorer->branch, front), later);
  path.idle++;
  if (fits && owe_facts(&explorer->ledger, &path.debts, fits))
    explorer_go_on(explorer, path, NULL, NULL);
}

// ---- Either ----

static bool start_is_on_left(Branch *branch, const Focus *focus, const IndexVec *regions) {
  const Term start = known_start(branch, &focus->atom);
  for (uint32_t i = 0; i < regions->len; i++) {
    const Term other = known_start(branch, branch_atom(branch, regions->at[i]));
    if (!term_is_none(other) && branch_same(branch, start, other))
      return true;
  }
  return false;
}

void try_fronts(Explorer *explorer, Path path, const Focus *focus) {
  Branch *branch = explorer->branch;
  const IndexVec regions = branch_left_atoms(branch);
  if (term_is_none(known_start(branch, &focus->atom)) || start_is_on_left(branch, focus, &regions))
    return;
  const Atom front = front_of(branch, &focus->atom);
  const SequentMark mark = sequent_mark(explorer->sequent);
  for (uint32_t i = 0; i < regions.len && path.debts.price + PRICE_OF_ATOM <= explorer->best; i++) {
    const Atom left = *branch_atom(branch, regions.at[i]);
    Path next = path;
    if (may_continue(branch, &focus->atom, &left) &&
        owe_atom(&explorer->ledger, &next.debts, &front)) {
      if (term_is_none(focus->extent.from))
        join_linked_front(explorer, next, focus, mark.left_count, known_start(branch, &left));
      else
        join_block_front(explorer, next, mark.left_count, extent_of(branch, &left).from);
    }
    branch_undo(branch, &mark);
  }
}
