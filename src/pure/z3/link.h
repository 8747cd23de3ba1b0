// How this layer puts a question to Z3. The link owns all of Z3's objects, so a halt leaks none.
#ifndef LINNET_PURE_Z3_LINK_H
#define LINNET_PURE_Z3_LINK_H

#include "pure/solver.h"
#include "pure/z3/watchdog.h"

enum { TROUBLE_SIZE = 256 };

typedef struct Link {
  Oracle *oracle;
  Z3Api z3;
  Watchdog watchdog;
  Z3_context context; // NULL until a question needs one
  Z3_ast_vector kept; // the terms of the current question
  Z3_solver plain;    // for ENGINE_PLAIN, and empty between checks
  Z3_model model;     // of the last check that asked for one
  Z3_ast truth;       // stands in for a term that Z3 failed to make
  Z3_sort integer;
  uint32_t plain_limit;
  uint64_t questions; // that this context has seen
  uint64_t resources; // Z3's count of its work in this context, when last read
  bool failed;        // the context met an error or was interrupted, and is good for nothing more
} Link;

struct Oracle {
  Arena *arena;
  OracleMode mode;
  Link *link; // NULL until Z3 is loaded
  bool unavailable;
  uint64_t calls, open_questions;
  char *trouble;
};

static inline OracleMode oracle_mode(const Oracle *oracle) {
  return oracle->mode;
}
static inline void oracle_note_open_question(Oracle *oracle) {
  oracle->open_questions++;
}

// Starts a question, and frees the terms of the last. NULL if Z3 may not or cannot be asked.
Link *link_begin(Oracle *oracle);

// Every term that Z3 returns must pass through here before the next call. Never NULL.
Z3_ast link_keep(Link *link, Z3_ast term);
#define LINK_MAKE(link, function, ...)                                                             \
  link_keep(link, (link)->z3.function((link)->context, __VA_ARGS__))

Z3_ast link_constant(Link *link, uint32_t name, Z3_sort sort);
Z3_ast link_numeral(Link *link, Arena *arena, Num value, Z3_sort sort);

typedef enum Engine {
  ENGINE_PLAIN,     // the SMT core, which is quick to start
  ENGINE_QSAT,      // quantified linear arithmetic, by model-based projection
  ENGINE_QE,        // the same, by eliminating the quantifiers first
  ENGINE_SIMPLIFY,  // the SMT core after preprocessing
  ENGINE_NONLINEAR, // polynomial constraints
} Engine;

typedef struct Check {
  Engine engine;
  uint64_t effort; // in ticks; 0 for no limit
  bool wants_model;
} Check;

// Charges Z3's work to the budget, and halts if that ran out meanwhile.
Satisfiability link_check(Link *link, Z3_ast formula, Check check);

// A term's value in the last model. Equal values are the same pointer.
Z3_ast link_evaluate(Link *link, Z3_ast term);
// False if the value is not a rational number.
bool link_fraction(Link *link, Arena *arena, Z3_ast value, Num *numerator, Num *denominator);

#endif
