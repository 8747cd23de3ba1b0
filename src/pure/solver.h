// An incremental store of pure facts, with backtracking.
//
// Assuming a literal, undoing it, and a question about location literals take about constant time.
// A question about integers costs in proportion to the constraints connected with it.
#ifndef LINNET_PURE_SOLVER_H
#define LINNET_PURE_SOLVER_H

#include "logic/formula.h"
#include "pure/z3/oracle.h"

typedef enum Satisfiability { UNSATISFIABLE, SATISFIABLE, UNDECIDED } Satisfiability;

typedef struct Solver Solver;
typedef uint32_t SolverMark;

// The solver's memory is a child of the arena. Variables need no declaration.
Solver *solver_new(Arena *arena, Oracle *oracle);

// A mark can be returned to any number of times, until an earlier one is. After a halt, a solver
// must be undone to a mark from before it.
SolverMark solver_mark(Solver *solver);
void solver_undo(Solver *solver, SolverMark mark);

// Adds any formula. Regions are below FIRST_PRIVATE_INDEX. Its memory must last until the
// assumption is undone.
void solver_assume(Solver *solver, const Pure *fact);

// Forgets what the facts say of a region, which others may then overlap; addresses that were
// inside it stay different from nil. From then on nothing about the region can be proved,
// but facts that were inconsistent stay so.
void solver_release(Solver *solver, Region region);

// Whether the facts are consistent, with `extra` if that is not NULL. Facts about collections,
// other than equations that define a variable, turn SATISFIABLE into UNDECIDED at no extra cost.
Satisfiability solver_check(Solver *solver, const Pure *extra);

static inline bool solver_refuted(Solver *solver) {
  return solver_check(solver, NULL) == UNSATISFIABLE;
}
static inline bool solver_admits(Solver *solver, const Pure *extra) {
  return solver_check(solver, extra) != UNSATISFIABLE;
}

// True only if the facts imply the goal, which may be any formula.
bool solver_proves(Solver *solver, const Pure *goal);

// The representative of the locations that assumed equalities join to `location`; nil represents
// its class. solver_next_alias walks the class in a cycle. Neither serves under ORACLE_ALONE.
Var solver_class(Solver *solver, Var location);
Var solver_next_alias(Solver *solver, Var location);

// Finds values for `vars` that extend to a model of the facts. A location's value is a number, 0
// for nil, and locations differ wherever the facts allow. Each integer in turn takes a value at or
// near its target (0 when `targets` is NULL), on the boundary if the target is out of range.
// Big values are allocated in `arena`. Fails under ORACLE_ALONE. With facts about collections the
// values satisfy what the solver derives from those, and may not extend to a model.
bool solver_model(Solver *solver, Arena *arena, const Var *vars, uint32_t count, const Num *targets,
                  Num *values);
// The same for integer variables, when any model will do. Mostly costs no more than solver_check.
bool solver_any_model(Solver *solver, Arena *arena, const Var *vars, uint32_t count, Num *values);

#endif
