// A case of a definition, with all left out that is not about equal, different or allocated
// addresses. That only weakens it, and loses nothing where there is no arithmetic.
#ifndef LINNET_ANALYSIS_PAIRS_CLAUSE_H
#define LINNET_ANALYSIS_PAIRS_CLAUSE_H

#include "logic/heap.h"

// An address: 0 for nil, the index of a variable, or a higher number for any other term.
typedef uint32_t Node;

typedef struct Link {
  Node a, b;
  bool equal;
} Link;
typedef VEC(Link) LinkVec;

typedef struct Call {
  const Atom *atom;
  const Node *args, *without;
} Call;

typedef struct Clause {
  uint32_t predicate, choice; // the case that it comes from
  uint32_t arity, node_count;
  const Heap *heap;
  LinkVec links;
  IndexVec cells; // their addresses
  VEC(Call) calls;
} Clause;
typedef VEC(Clause) ClauseVec;

// Appends the clauses of a predicate: for each case, one for each disjunct of its pure part.
void clauses_of_predicate(Arena *arena, const Definitions *definitions, uint32_t predicate,
                          bool integer_addresses, ClauseVec *clauses);

#endif
