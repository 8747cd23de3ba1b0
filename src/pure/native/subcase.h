// What one branch of the case search has assumed, and a model of its literals.
//
// Each assumption has Origins: the splits that it rests on. When a formula is refuted the subcase
// says which those are, so that the search can go back past the others.
#ifndef LINNET_PURE_NATIVE_SUBCASE_H
#define LINNET_PURE_NATIVE_SUBCASE_H

#include "pure/native/decide.h"
#include "pure/native/linear.h"

// A disjunction, or a disequation between integers.
typedef struct Clause {
  const Pure *pure;
  Origins origins;
  uint32_t failures; // how often all its cases failed
  bool closed;       // one of its cases is assumed
} Clause;

typedef struct Assumed {
  const Pure *literal;
  Origins origins;
} Assumed;
typedef VEC(Assumed) AssumedVec;

typedef struct Subcase {
  const CaseTask *task;
  Arena *arena;
  LinearStack integers; // the slice's vertices in order, and then quotients for divisibility
  VEC(Clause) clauses;
  IndexVec closed;      // the clauses that are
  AssumedVec locations; // the literals about locations that rest on a split
  AssumedVec addresses; // memberships of integer addresses
  bool partial;         // a quantified formula was passed over
  Origins conflict;     // of the latest contradiction
} Subcase;

typedef struct SubcaseMark {
  LinearMark integers;
  uint32_t trail, clauses, closed, locations, addresses;
  bool partial;
} SubcaseMark;

// Has the values of the task's vertices, but none of its facts.
Subcase subcase_start(const CaseTask *task);
SubcaseMark subcase_mark(const Subcase *subcase);
void subcase_undo(Subcase *subcase, const SubcaseMark *mark);

// False, with `conflict` set, if the formula is seen at once to be inconsistent.
bool subcase_assume(Subcase *subcase, const Pure *pure, Origins origins);
void subcase_close(Subcase *subcase, uint32_t clause);

// Whether the formula holds in the model. What cannot be evaluated does not.
bool subcase_meets(const Subcase *subcase, const Pure *pure);
// Whether the formula is plainly inconsistent with the subcase. If so, `*origins` gains the reason,
// unless that is NULL.
bool subcase_refutes(const Subcase *subcase, const Pure *pure, Origins *origins);

// Adds a clause for integer addresses that must differ but are equal in the model. False if there
// are none.
bool subcase_part_addresses(Subcase *subcase);

#endif
