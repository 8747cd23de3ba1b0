// Boolean combinations of polynomial constraints over integer and real unknowns, solved by Z3.
// This serves guesses, such as the coefficients in Farkas' lemma: nothing here is trusted.
#ifndef LINNET_PURE_Z3_NONLINEAR_H
#define LINNET_PURE_Z3_NONLINEAR_H

#include "pure/solver.h"

typedef struct Nonlinear Nonlinear;

// A number or a truth value of one system.
typedef uint32_t Expr;
typedef VEC(Expr) ExprVec;

typedef enum ExprOp {
  EXPR_SUM,     // of any count of numbers, 0 too; integers and reals may be mixed
  EXPR_PRODUCT, // the same
  EXPR_EQ,      // of two numbers
  EXPR_GE,
  EXPR_GT,
  EXPR_NOT,
  EXPR_AND, // of any count of truth values
  EXPR_OR,
} ExprOp;

// The system lives in the arena and holds nothing of Z3's, so it can be dropped at any time.
Nonlinear *nonlinear_new(Arena *arena, Oracle *oracle);

Expr nonlinear_integer(Nonlinear *system); // a new unknown
Expr nonlinear_real(Nonlinear *system);    // a new unknown
Expr nonlinear_constant(Nonlinear *system, Num value);
Expr nonlinear_apply(Nonlinear *system, ExprOp op, const Expr *args, uint32_t count);

static inline Expr nonlinear_binary(Nonlinear *system, ExprOp op, Expr a, Expr b) {
  return nonlinear_apply(system, op, (const Expr[]){a, b}, 2);
}

void nonlinear_require(Nonlinear *system, Expr condition);
// Preferences are tried in order, and each is kept if Z3 finds a solution with it and those kept.
void nonlinear_prefer(Nonlinear *system, Expr condition);

// Undoing drops the later requirements and preferences. Expressions stay usable.
uint32_t nonlinear_mark(const Nonlinear *system);
void nonlinear_undo(Nonlinear *system, uint32_t mark);

// `effort` is in ticks, and becomes a resource limit of Z3's, so the outcome is the same on every
// run. What Z3 used is charged to the budget. UNDECIDED under ORACLE_NEVER.
Satisfiability nonlinear_solve(Nonlinear *system, uint64_t effort);

// An unknown's value in the last solution, as a fraction in lowest terms; `denominator` may be NULL
// for an integer. False if there is no solution yet or the value is irrational.
bool nonlinear_value(const Nonlinear *system, Expr unknown, Num *numerator, Num *denominator);

#endif
