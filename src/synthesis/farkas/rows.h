// Farkas' lemma: a satisfiable conjunction of rows p_j >= 0 implies c >= 0 exactly when
// c = sum_j lambda_j p_j + slack, for some lambda_j >= 0 and slack >= 0.
//
// Each unknown relation is given one row with unknown coefficients, and the lemma turns clauses
// into conditions on those. An unknown row's own multiplier is -1, 0 or 1, which leaves Z3 a linear
// problem. Locations are numbers here, with nil as 0 and x != y as x - y - 1 >= 0.
#ifndef LINNET_SYNTHESIS_FARKAS_ROWS_H
#define LINNET_SYNTHESIS_FARKAS_ROWS_H

#include "pure/z3/nonlinear.h"
#include "synthesis/farkas/assumption.h"

typedef enum RowKind {
  ROW_EQUATION,   // sum c_i n_i + c_0 = 0
  ROW_INEQUALITY, // sum c_i n_i + c_0 >= 0, with each c_i -1, 0 or 1
  ROW_LOCATIONS,  // x = y, x != y, x = nil or x != nil
} RowKind;

typedef struct Rows {
  const Bench *bench;
  Nonlinear *system;
  RowKind kind;
  const Relation *relations;
  uint32_t relation_count;
  ExprVec *coefficients; // by relation: one for each parameter, and then the constant
  Table encoded;         // the clauses seen so far, as far as rows can tell them apart
} Rows;

Rows rows_new(const Bench *bench, RowKind kind, const Relation *relations, uint32_t count);

// Requires the clause of the rows. Unless it repeats an earlier one, `exact` gains the condition
// that it holds without slack.
void rows_require(Rows *rows, const Clause *clause, ExprVec *exact);

// The condition that some point satisfies the premise, and the row at the occurrence or, if
// `holds` is false, its negation. Not for ROW_EQUATION.
Expr rows_witness(Rows *rows, const Pure *premise, const Occurrence *occurrence, bool holds);

// The conditions that the absolute values of a row's c_i add up to at most `most`, that none
// exceeds 1, and that the one at `position` is 0.
Expr rows_weight_at_most(Rows *rows, uint32_t relation, int32_t most);
Expr rows_are_units(Rows *rows, uint32_t relation);
Expr rows_is_zero(Rows *rows, uint32_t relation, uint32_t position);

bool rows_solve(Rows *rows);
// After a solution: a relation's row as a literal over its parameters, and one coefficient.
const Pure *rows_literal(const Rows *rows, uint32_t relation);
Num rows_coefficient(const Rows *rows, uint32_t relation, uint32_t position);

#endif
