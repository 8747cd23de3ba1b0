// The rows of a linear system during elimination, indexed by variable. They are kept in lowest
// terms, and of two parallel inequalities only the tighter is kept.
#ifndef LINNET_PURE_NATIVE_ROWS_H
#define LINNET_PURE_NATIVE_ROWS_H

#include "pure/native/omega.h"

typedef struct Row {
  Constraint is;
  bool dead;
  uint64_t hash;             // of the monomials; negating them negates it
  struct Row *next_equation; // among those that wait to be solved
} Row;

// An occurrence of a variable.
typedef struct Entry {
  Row *row;
  Num coefficient;
  struct Entry *next;
} Entry;

typedef enum Side { LOWER, UPPER } Side;

typedef struct Column {
  Entry *entries;    // those of dead rows are dropped when they are next seen
  uint32_t count[2]; // live rows, by Side
  uint32_t rough[2]; // those of them where the coefficient is not 1 or -1
  uint64_t weight;   // the monomials in all those rows
} Column;

// How to give an eliminated variable its value: by a definition, or else between bounds.
typedef struct Elimination {
  Var var;
  Term definition;
  const Entry *bounds;
  const struct Elimination *previous;
} Elimination;

typedef struct System {
  const OmegaTask *task;
  Arena *arena;
  Column *columns;
  Row *equations;
  const Elimination *eliminated;
  uint32_t depth;
  bool refuted;
} System;

static inline Side side_of(Num coefficient) {
  return num_sign(coefficient) > 0 ? LOWER : UPPER;
}

static inline uint32_t height(const Column *column) {
  return column->count[LOWER] + column->count[UPPER];
}

static inline Column *column_of(const System *system, Var var) {
  return &system->columns[var_index(var)];
}

System system_of(const OmegaTask *task, uint32_t depth, const Constraint *constraints,
                 uint32_t count);
// Sets `refuted` if the row is seen to have no solution.
void system_add(System *system, Constraint constraint);
void system_remove(System *system, Row *row);
// Removes the rows in which the variable occurs, and returns them.
const Entry *system_take(System *system, Var var);
ConstraintVec system_rows(const System *system);

// Divides each coefficient and the constant, rounding down.
Term term_quotient(Arena *arena, Term term, Num divisor);

#endif
