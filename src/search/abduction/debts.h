// What a path of the abductive search has taken for granted: facts and atoms that the left side
// lacks. They are put into the sequent, so the rest of the path can build on them.
#ifndef LINNET_SEARCH_ABDUCTION_DEBTS_H
#define LINNET_SEARCH_ABDUCTION_DEBTS_H

#include "search/abduction/missing.h"
#include "search/attempt/moves.h"

// An atom, or else a fact.
typedef struct Debt {
  Region region;
  const Pure *fact;
  Var fixed; // the fresh variable to which the fact gives its value, or else VAR_NIL
  uint32_t first_fresh, end_fresh; // the indices of the variables that came with the atom
  const struct Debt *older;
} Debt;

// It lives in the sequent's scratch arena, and is undone by copying an older value.
typedef struct Debts {
  const Debt *newest;
  uint32_t price;
  bool chose_case; // of a left call, so that all which that case says is a condition
} Debts;

typedef struct Ledger {
  const Framing *framing; // with one left heap
  Branch *branch;
  const Pure *refused; // the last fact that contradicted the left side
} Ledger;

// Each is false if the left side contradicts what is wanted; the sequent must then be undone.

// Assumes the conjuncts of a ground formula that do not follow.
bool owe_facts(Ledger *ledger, Debts *debts, const Pure *wanted);
// The same for the ground part of the right side's pure part.
bool owe_pending(Ledger *ledger, Debts *debts);
// Puts the atom on the left as its last region, with fresh variables for its existentials and for
// the arguments that are TERM_NONE.
bool owe_atom(Ledger *ledger, Debts *debts, const Atom *atom);
// Unfolds a left call into one of its cases.
bool owe_case(Ledger *ledger, Debts *debts, Region region, uint32_t number);

// Whether the variable came with a missing atom.
bool debts_introduce(const Debts *debts, Var var);

// The debts as a missing part, in the framing's arena.
Heap debts_as_missing(const Ledger *ledger, const Debts *debts);

#endif
