#include "search/abduction/debts.h"

#include "logic/property.h"
#include "pure/native/eliminate.h"
#include "search/abduction/addresses.h"
#include "search/abduction/limits.h"
#include "search/excerpt.h"
#include "search/frames/reading.h"

static void add_debt(const Ledger *ledger, Debts *debts, Debt debt, uint32_t price) {
  debt.older = debts->newest;
  debts->newest = arena_copy(ledger->branch->sequent->scratch, &debt, sizeof debt);
  debts->price += price;
}

// ---- Variables ----

typedef struct Account {
  const Ledger *ledger;
  const Debts *debts;
} Account;

static bool is_named(const Ledger *ledger, Var var) {
  const Query *query = ledger->framing->query;
  return var_index(var) < query->scope.count && !heap_binds(query->left, var);
}

static bool is_fresh(void *context, Var var) {
  const Account *account = context;
  for (const Debt *debt = account->debts->newest; debt; debt = debt->older)
    if (debt->first_fresh <= var_index(var) && var_index(var) < debt->end_fresh)
      return true;
  return false;
}

bool debts_introduce(const Debts *debts, Var var) {
  return is_fresh(&(Account){.debts = debts}, var);
}

// Whether it is an existential of the left side, or came from unfolding that.
static bool is_unnamed(void *context, Var var) {
  const Account *account = context;
  return var_index(var) != 0 && !is_named(account->ledger, var) && !is_fresh(context, var);
}

// ---- Facts ----

static bool amounts_to_equation(const Ledger *ledger, const Pure *fact) {
  const Sequent *sequent = ledger->branch->sequent;
  return fact->kind == PURE_EQ || pure_equates_collections(fact) ||
         (fact->kind == PURE_GE &&
          solver_proves(sequent->solver, pure_ge(sequent->scratch, term_int(0), fact->a)));
}

// A fresh variable of the fact that no equation has fixed yet, or else VAR_NIL.
static Var open_variable(const Ledger *ledger, const Debts *debts, const Pure *fact) {
  VarVec vars = {0};
  pure_collect_vars(ledger->branch->sequent->scratch, fact, &vars);
  for (uint32_t i = 0; i < vars.len; i++) {
    bool is_open = debts_introduce(debts, vars.at[i]);
    for (const Debt *debt = debts->newest; is_open && debt; debt = debt->older)
      is_open = debt->fixed != vars.at[i];
    if (is_open)
      return vars.at[i];
  }
  return VAR_NIL;
}

// A fact about a fresh variable is free: it only says which atom is missing.
static void owe_fact(const Ledger *ledger, Debts *debts, const Pure *fact) {
  const bool is_vague =
      mentions_region(fact) || pure_some_var(fact, is_unnamed, &(Account){ledger, debts});
  const bool is_equation = amounts_to_equation(ledger, fact);
  const Var open = open_variable(ledger, debts, fact);
  uint32_t price = open != VAR_NIL ? 0 : is_equation ? PRICE_OF_EQUATION : PRICE_OF_BOUND;
  price += is_vague ? PRICE_OF_UNNAMED : 0;
  add_debt(ledger, debts, (Debt){NO_ATOM, fact, .fixed = is_equation ? open : VAR_NIL}, price);
  sequent_assume(ledger->branch->sequent, fact);
}

bool owe_facts(Ledger *ledger, Debts *debts, const Pure *wanted) {
  Sequent *sequent = ledger->branch->sequent;
  if (pure_has_quantifier(wanted))
    wanted = pure_eliminate(sequent->scratch, wanted);
  for (uint32_t i = 0; i < pure_conjunct_count(wanted); i++) {
    const Pure *fact = pure_conjunct(wanted, i);
    if (solver_proves(sequent->solver, fact))
      continue;
    if (!solver_admits(sequent->solver, fact)) {
      ledger->refused = fact;
      return false;
    }
    owe_fact(ledger, debts, fact);
  }
  return true;
}

bool owe_pending(Ledger *ledger, Debts *debts) {
  const Sequent *sequent = ledger->branch->sequent;
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    if (sequent_pure_is_ground(sequent, next->pure) && !owe_facts(ledger, debts, next->pure))
      return false;
  return true;
}

// ---- Atoms ----

// The front of a call ends where a left atom starts, so it overlaps nothing.
static uint32_t price_of_atom(Branch *branch, const Atom *atom, bool is_front) {
  const IndexVec regions = branch_left_atoms(branch);
  bool overlaps = false, passes_by = false;
  for (uint32_t i = 0; !is_front && i < regions.len; i++) {
    const Atom *left = branch_atom(branch, regions.at[i]);
    overlaps |= may_overlap(branch, atom, left);
    passes_by |=
        !atom->is_cell && (may_continue(branch, atom, left) || counts_towards(branch, left, atom));
  }
  uint32_t price = PRICE_OF_ATOM;
  price += overlaps ? PRICE_OF_OVERLAP : passes_by ? PRICE_OF_BOUND : 0;
  return is_loop(branch->search, atom) ? price + PRICE_OF_LOOP : price;
}

bool owe_atom(Ledger *ledger, Debts *debts, const Atom *atom) {
  Sequent *sequent = ledger->branch->sequent;
  Arena *arena = sequent->scratch;
  const uint32_t count = sequent->vars.len;
  Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
  for (uint32_t i = 0; i < atom->arity; i++)
    if (term_is_none(args[i]))
      args[i] = sequent_fresh(
          sequent,
          search_predicate(ledger->branch->search, atom->symbol)->scope.variables[i + 1].sort,
          false);
  const bool is_front = sequent->vars.len > count;
  Atom owed = *atom;
  owed.args = args;
  VarVec vars = {0};
  atom_collect_vars(arena, &owed, &vars);
  Term *images = ARENA_ARRAY(arena, Term, count);
  for (uint32_t i = 0; i < vars.len; i++)
    if (sequent->existential.at[var_index(vars.at[i])])
      images[var_index(vars.at[i])] = sequent_fresh(sequent, var_sort(vars.at[i]), false);
  add_debt(ledger, debts,
           (Debt){sequent->left.len, .first_fresh = count, .end_fresh = sequent->vars.len},
           price_of_atom(ledger->branch, &owed, is_front));
  owed = atom_substitute(arena, &owed, &(Subst){.images = images, .count = count});
  sequent_add_left(sequent, (LeftAtom){owed, PLACE_LEFT, NO_ATOM, 0});
  return !solver_refuted(sequent->solver);
}

// ---- Cases ----

static bool enters_case(Sequent *sequent, Region region, uint32_t number) {
  return !sequent_apply(sequent, &(Step){RULE_UNFOLD_LEFT, .left = region}, number) &&
         !solver_refuted(sequent->solver);
}

// What a case says need not rule the others out: a segment with a cell may still end at its start.
bool owe_case(Ledger *ledger, Debts *debts, Region region, uint32_t number) {
  Branch *branch = ledger->branch;
  Sequent *sequent = branch->sequent;
  const Atom call = *branch_atom(branch, region);
  const Predicate *predicate = search_predicate(branch->search, call.symbol);
  const Subst arguments = {.images = call.args, .first = 1, .count = call.arity};
  const Pure *not_others = pure_bool(true);
  bool is_forced = true;
  for (uint32_t i = 0; i < predicate->case_count; i++) {
    const SequentMark mark = sequent_mark(sequent);
    const bool is_rival = i != number && enters_case(sequent, region, i);
    branch_undo(branch, &mark);
    is_forced &= !is_rival;
    const Heap *body = &predicate->cases[i];
    if (is_rival && body->atom_count == 0 && body->bound_count == 0)
      not_others = pure_and(
          sequent->scratch, not_others,
          pure_not(sequent->scratch, pure_substitute(sequent->scratch, body->pure, &arguments)));
  }
  if (!enters_case(sequent, region, number))
    return false;
  if (is_forced)
    return true;
  debts->chose_case = true;
  debts->price += predicate->cases[number].atom_count > 0 ? PRICE_OF_BOUND : PRICE_OF_EQUATION;
  if (solver_admits(sequent->solver, not_others))
    sequent_assume(sequent, not_others);
  return true;
}

// ---- The missing part ----

// What the path has learnt of the left side, which may say in named variables what a debt says in
// others.
static void add_path_facts(const Ledger *ledger, Draft *draft) {
  const Sequent *sequent = ledger->branch->sequent;
  for (Region region = ledger->framing->query->left->atom_count; region < sequent->left.len;
       region++) {
    const Atom *atom = branch_atom(ledger->branch, region);
    const Summary *summary = atom->is_cell ? NULL : theory_standing(sequent->theory, atom->symbol);
    if (summary)
      draft_add_facts(draft, summary_at(draft->arena, summary, atom, region));
  }
  draft_add_sequent_facts(draft, sequent);
}

// Later facts are the first to be dropped, so the plainest should come first.
static void put_disjunctions_last(Draft *draft) {
  const PureVec facts = draft->facts;
  draft->facts = (PureVec){0};
  for (int disjunctions = 0; disjunctions < 2; disjunctions++)
    for (uint32_t i = 0; i < facts.len; i++)
      if ((facts.at[i]->kind == PURE_OR) == disjunctions)
        draft_add_facts(draft, facts.at[i]);
}

static bool is_loose(void *draft, Var var) {
  const Draft *within = draft;
  bool in_atom = false;
  for (uint32_t i = 0; i < within->atoms.len; i++)
    in_atom |= atom_mentions(&within->atoms.at[i], var);
  return draft_hides(within, var) && !in_atom;
}

// `vs!=[]` reads better than `vs=[v]+ws`, if it is enough.
static void try_without_loose_variables(const Framing *framing, Draft *draft) {
  Draft plainer = *draft;
  plainer.facts = (PureVec){0};
  for (uint32_t i = 0; i < draft->facts.len; i++)
    if (!pure_some_var(draft->facts.at[i], is_loose, draft))
      draft_add_facts(&plainer, draft->facts.at[i]);
  const Term *no_terms = NULL;
  const Heap missing = draft_heap(&plainer, framing->query->scope.count, &no_terms);
  if (plainer.facts.len < draft->facts.len && seems_enough(framing, &missing))
    *draft = plainer;
}

Heap debts_as_missing(const Ledger *ledger, const Debts *debts) {
  const Sequent *sequent = ledger->branch->sequent;
  Framing framing = *ledger->framing;
  Arena *arena = framing.arena = sequent->scratch;
  Account account = {ledger, debts};
  Draft draft = draft_new(arena, sequent->theory, sequent->vars.len);
  for (uint32_t i = 1; i < sequent->vars.len; i++)
    if (!is_named(ledger, sequent->vars.at[i]))
      draft_hide(&draft, sequent->vars.at[i]);
  VEC(const Debt *) oldest_last = {0};
  for (const Debt *debt = debts->newest; debt; debt = debt->older)
    VEC_PUSH(arena, oldest_last, debt);
  VarVec vars = {0};
  while (oldest_last.len > 0) {
    const Debt *debt = oldest_last.at[--oldest_last.len];
    if (debt->fact) {
      draft_add_facts(&draft, debt->fact);
      pure_collect_vars(arena, debt->fact, &vars);
    } else {
      VEC_PUSH(arena, draft.atoms, *branch_atom(ledger->branch, debt->region));
      atom_collect_vars(arena, &VEC_LAST(draft.atoms), &vars);
    }
  }
  bool needs_path = debts->chose_case;
  for (uint32_t i = 0; i < vars.len; i++)
    needs_path |= is_unnamed(&account, vars.at[i]);
  if (needs_path) {
    add_path_facts(ledger, &draft);
    draft_eliminate(&draft);
    try_without_loose_variables(&framing, &draft);
    put_disjunctions_last(&draft);
  }
  const Heap missing = missing_of(&framing, &draft);
  return heap_copy(ledger->framing->arena, &missing);
}
