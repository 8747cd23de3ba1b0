// Where a path of the abductive search ends: in a proposal, or in a clash.
#include "logic/print.h"
#include "search/abduction/explorer.h"
#include "search/abduction/limits.h"
#include "search/collections/witnesses.h"
#include "search/excerpt.h"

// The finder sees no model of a large structure either, so only a proof rules a proposal out.
static bool is_contradictory(Explorer *explorer, const Heap *missing) {
  Search *search = explorer->branch->search;
  Query query = query_with_missing(search->arena, explorer->ledger.framing->query, missing);
  query.right_count = 0;
  const uint64_t limit = search->limit;
  search->limit = search_clock(search) + CONTRADICTION_EFFORT;
  const bool is_proved = search_prove_query(search, search->arena, &query, 0, REACH_UNAIDED);
  search->limit = limit;
  return is_proved;
}

static void propose(Explorer *explorer, const Debts *debts) {
  const Framing *framing = explorer->ledger.framing;
  ProposalVec *all = &explorer->explored.proposals;
  const Proposal added = {debts_as_missing(&explorer->ledger, debts), debts->price};
  explorer->leaves++;
  for (uint32_t i = 0; i < all->len; i++)
    if (all->at[i].price <= added.price && heap_equal(&all->at[i].missing, &added.missing))
      return;
  const bool is_possible = seems_possible(framing, &added.missing);
  if ((!is_possible && is_contradictory(explorer, &added.missing)) ||
      (added.price < explorer->best && !seems_enough(framing, &added.missing)))
    return;
  if (is_possible && added.price < explorer->best)
    explorer->best = added.price;
  VEC_PUSH(framing->arena, *all, added);
  for (uint32_t i = all->len - 1; i > 0 && all->at[i - 1].price > added.price; i--) {
    all->at[i] = all->at[i - 1];
    all->at[i - 1] = added;
  }
  all->len -= all->len > MOST_PROPOSALS;
}

void note_clash(Explorer *explorer, const Path *path, const Atom *left, const Atom *right) {
  if (explorer->explored.proposals.len > 0 || path->debts.chose_case ||
      (explorer->explored.clash && path->steps <= explorer->clash_steps))
    return;
  const Scope scope = excerpt_scope(explorer->branch);
  Printer *printer = printer_new(explorer->sequent->scratch,
                                 theory_definitions(explorer->sequent->theory), &scope);
  Text text = {.arena = explorer->ledger.framing->arena};
  if (left)
    print_atom(&text, printer, left);
  text_add(&text, left ? " clashes with " : "the left side contradicts ");
  if (right)
    print_atom(&text, printer, right);
  else
    print_pure(&text, printer, explorer->ledger.refused);
  explorer->explored.clash = text_string(&text);
  explorer->clash_steps = path->steps;
}

static bool applies(Explorer *explorer, Rule rule, const Pure *condition) {
  return !condition || !sequent_apply(explorer->sequent, &(Step){rule, .condition = condition}, 0);
}

void end_path(Explorer *explorer, Path path) {
  Sequent *sequent = explorer->sequent;
  const WitnessingVec ways =
      awaits_collections(sequent) ? witnessings_for(sequent) : (WitnessingVec){0};
  const SequentMark mark = sequent_mark(sequent);
  for (uint32_t i = 0; i < ways.len; i++) {
    const Witnessing *way = &ways.at[i];
    Path next = path;
    if ((!way->needs || owe_facts(&explorer->ledger, &next.debts, way->needs)) &&
        applies(explorer, RULE_OBTAIN, way->obtained) &&
        applies(explorer, RULE_WITNESS, way->chosen))
      explorer_go_on(explorer, next, NULL, NULL);
    branch_undo(explorer->branch, &mark);
  }
  // To ask that there be witnesses is a last resort: it says little to a reader.
  path.debts.price += ways.len > 0 ? PRICE_OF_BOUND : 0;
  if (!owe_facts(&explorer->ledger, &path.debts, sequent_obligation(sequent)))
    note_clash(explorer, &path, NULL, NULL);
  else if (path.debts.price <= explorer->best + PRICE_SLACK)
    propose(explorer, &path.debts);
}
