// The steps that an attempt can take at one right atom, its focus.
// All memory here is the sequent's scratch arena.
#ifndef LINNET_SEARCH_ATTEMPT_MOVES_H
#define LINNET_SEARCH_ATTEMPT_MOVES_H

#include "search/blocks/extent.h"

// Right atoms beyond this many from the front take no part in lemmas with several atoms.
enum { RIGHT_WINDOW = 48 };

typedef struct Move {
  Step step;
  const Pure *needs; // must follow from the facts before the step applies; or NULL
  uint32_t exposed;  // if not 0, a cell among this many new right atoms must be matched next
  bool supplies;     // it puts the focus on the left, so that must be matched next
  bool is_blocked;   // the left side lacks the cells to be exposed, so it can only name a blocker
  // For a step that splits: the one premise that stays open, and how many others are contradictory.
  uint32_t premise, closed_premises;
} Move;
typedef VEC(Move) MoveVec;

// False if the move does not apply, and then the sequent must be undone. Its needs must be met.
bool move_apply(Branch *branch, const Move *move);
// The move's step, with `rest` for the premise that stays open.
const Derivation *move_derivation(Arena *arena, const Move *move, const Derivation *rest);

typedef struct Focus {
  uint32_t position;
  Atom atom; // resolved
  // The left atoms that may bear on it, those at its own addresses first.
  IndexVec nearby;
  // Of those, the calls that its first cell points to, if it grows at its other end.
  IndexVec behind;
  bool is_forced; // a cell that the left side has too
  bool is_head;   // a cell that unfolding the blocker would give
  Region blocker; // for a cell that it does not have: a left call that may hold it, or NO_ATOM
  // If it is a block: the left atoms that start where it does, and those or else the ones that may
  // hold its first address.
  Extent extent;
  IndexVec starts, holders;
  // It spans a long run of left blocks. All that can be done is to take off the first of them.
  bool spans_run;
} Focus;

// Picks the right atom that the left side determines best, among the first `exposed` cells if that
// is not 0. False if some right cell can have no counterpart, and then that is the focus.
bool choose_focus(Branch *branch, uint32_t exposed, Focus *focus);

void add_matches(Branch *branch, const Focus *focus, MoveVec *moves);
// The cases of the focus that have atoms, or those that have none.
void add_unfoldings(Branch *branch, const Focus *focus, bool empty, MoveVec *moves);

// Whether two right atoms share a location that is still unknown.
bool atoms_are_joined(const Branch *branch, const Atom *a, const Atom *b);

// The ways to apply a lemma or a hypothesis so that its consequent gives the focus. Without a
// focus, the ways to apply it on the left.
void add_applications(Branch *branch, const Focus *focus, const Lemma *lemma, bool is_hypothesis,
                      MoveVec *moves);
// The same for the theorem under proof and the open lemmas around it.
void add_hypotheses(Branch *branch, const Focus *focus, MoveVec *moves);

// Each asks for something that would help at the focus, and says whether the library has grown.
bool request_for_atom(Branch *branch, const Focus *focus);
bool request_for_goal(Branch *branch);

#endif
