// What the files of the kernel share among themselves. No other layer includes this.
#ifndef LINNET_KERNEL_MACHINE_H
#define LINNET_KERNEL_MACHINE_H

#include "kernel/sequent.h"
#include "kernel/wellformed.h"

// Whether all definitions so far are well formed; each is checked once.
bool theory_is_well_formed(Theory *theory);
// Stamps an acceptance with the next number, from 1.
uint64_t theory_next_stamp(Theory *theory);

// Whether the atom is known to hold a cell.
bool atom_is_nonempty(const Theory *theory, const Atom *atom);

// Whether the variable is one of the sequent's, universal or existential.
bool sequent_declares(const void *context, Var var);
// The universal variables, and the regions that are not gone.
Vocabulary sequent_vocabulary(const Sequent *sequent);
// An instance of the atom that also avoids the inherited addresses.
Atom sequent_instance(Sequent *sequent, const Atom *atom, const Subst *subst, const Term *inherited,
                      uint32_t inherited_count);

// NULL unless the region holds an atom that is not gone.
const LeftAtom *sequent_left(const Sequent *sequent, Region region);
void sequent_replace_left(Sequent *sequent, Region region, LeftAtom atom);
void sequent_move_left(Sequent *sequent, Region region, Place place);

void sequent_add_right(Sequent *sequent, Atom atom);
// Removes the atoms at these positions, and resolves them into `taken`. False if a position is
// out of range or repeated.
bool sequent_take_right(Sequent *sequent, const uint32_t *positions, uint32_t count, Atom *taken);
// Adds to the pure part of the right side.
void sequent_require(Sequent *sequent, const Pure *pure);
// Likewise, but the conjunct is not looked at until sequent_resume.
void sequent_postpone(Sequent *sequent, const Pure *conjunct);
// Makes the postponed conjuncts pending, and normalises the right side.
void sequent_resume(Sequent *sequent);
// Frames the left atom, and requires that it be the wanted one.
const char *sequent_match(Sequent *sequent, Region region, const Atom *wanted);
// Normalises the right side after a step, given the conjuncts and the trail's length before it.
void sequent_settle(Sequent *sequent, const PureList *settled, uint32_t trail_count);

const char *rule_theorem_left(Sequent *sequent, const Step *step, uint32_t premise);
const char *rule_theorem_right(Sequent *sequent, const Step *step, uint32_t premise);

#endif
