// The parts of the reduction, which call one another.
//
// "Reducing" a formula gives one without collections that is true, at the intended values of the
// auxiliary variables, whenever the original is. Formulas are in negation normal form, so that
// carries over from the parts to the whole; a reduced formula must never be negated.
#ifndef LINNET_PURE_COLLECTIONS_REDUCE_H
#define LINNET_PURE_COLLECTIONS_REDUCE_H

#include "pure/collections/store.h"

// formulas.c. The formula has no free bound variable. It is `asserted` if it is known to be true,
// and not only one case of a disjunction.
const Pure *reduce(Reduction *reduction, const Pure *pure, bool asserted);
// Starts a universal fact: sets the rule's `unless`, and returns the formula that turns it on.
const Pure *reduce_switch(Reduction *reduction, Rule *rule, bool asserted);
// Instantiates the rule at all that may be an element of the collection.
void for_each_element(Reduction *reduction, Term collection, const Rule *rule);
// Calls `visit` on bases and single elements that between them hold all of the collection.
void visit_leaves(Reduction *reduction, Term collection, const Rule *rule,
                  void (*visit)(Reduction *reduction, Term leaf, const Rule *rule));

// simplify.c. Substitutes the definitions, and the variables that quantified equations define.
const Pure *resolve(const Reduction *reduction, Arena *arena, const Pure *pure, bool *cut_short);
// An equivalent conjunction of bounded quantifiers and simpler properties, or the formula itself.
const Pure *spell_out(Arena *arena, const Pure *pure);
// `forall k in a. k in b`, for sets.
const Pure *set_inclusion(Arena *arena, Term a, Term b);

// elements.c. Reduces `element in collection`, or with `holds` false its negation.
const Pure *reduce_member(Reduction *reduction, Term collection, Term element, bool holds);
// How often the collection has the element.
Term count_of(Reduction *reduction, Term collection, Term element);
// Reduces an equation or an inclusion of bags, DISTINCT, or the negation of one of them. Of an
// equation of sequences that holds, it reduces what that says of their bags.
const Pure *reduce_counts(Reduction *reduction, const Pure *property, bool asserted);

// sizes.c
Term size_of(Reduction *reduction, Term collection);
// Whether the property is SIZE, SIZE_AT_LEAST, or an equation with the empty collection.
bool speaks_of_size(const Pure *property);
// What such a property, or its negation, says when its collection has this size.
const Pure *size_literal(Arena *arena, const Pure *property, Term size);
const Pure *reduce_size(Reduction *reduction, const Pure *property, bool asserted);
// Reduces what an equation or inclusion of sets or bags that holds says of their sizes.
const Pure *compare_sizes(Reduction *reduction, const Pure *property, bool asserted);
// From now on a base that is not empty has an element to instantiate its rules at.
void constrain_base(Reduction *reduction, Base *base);

// sequences.c. Reduces an equation of sequences, SORTED of one part, or a negation.
const Pure *reduce_sequence_equation(Reduction *reduction, const Pure *property, bool asserted);
const Pure *reduce_sorted(Reduction *reduction, const Pure *property, bool asserted);
// The element of a short sequence, if it has one.
Term sole_element(Reduction *reduction, Term sequence);
// Instantiates the rule at each read of a part of the sequence. The rule's `a` and `b` are set for
// position_of_read, which gives the read's index in the whole.
void for_each_read(Reduction *reduction, Term sequence, Rule rule);
Term position_of_read(Reduction *reduction, const Rule *rule, const Item *read);
// The base of a term; for `sequence` at `index`, with the law that says what that is.
Base *base_of(Reduction *reduction, Term term);

// indices.c. Reduces `forall index. body`, where the body reads sequences at that index, to the
// instances at the positions that are read elsewhere. NULL if the body has no such read.
const Pure *reduce_over_indices(Reduction *reduction, const Pure *forall, bool asserted);

// witnesses.c. Reduces a universal quantifier that is not bounded.
const Pure *reduce_forall(Reduction *reduction, const Pure *forall, bool asserted);

#endif
