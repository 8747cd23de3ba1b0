// A spatial formula half way from nodes to heaps: a tree of separations and disjunctions, whose
// leaves are lowered already.
#ifndef LINNET_SYNTAX_SPATIAL_TREE_H
#define LINNET_SYNTAX_SPATIAL_TREE_H

#include "syntax/lower.h"

typedef enum TreeKind {
  TREE_PURE, // on the empty heap
  TREE_ANY,  // any heap
  TREE_ATOM,
  TREE_STAR,
  TREE_OR,
} TreeKind;

typedef struct Tree Tree;
struct Tree {
  TreeKind kind;
  bool open; // it holds a TREE_ANY
  uint32_t count;
  uint32_t heaps;    // how many it multiplies out to
  uint32_t first;    // in a disjunction, how many heaps the parts before this one give
  uint32_t disjunct; // from 1, if it is one of the formula's outermost disjuncts; or else 0
  union {
    const Pure *pure;
    const Atom *atom;
    const Tree *parts;
  };
};

// Appends the heaps that the tree multiplies out to, and to `disjuncts`, if that is not NULL, the
// outermost disjunct of each. A heap binds those of the existential variables that it mentions; but
// with a `first_slot` above 0, only those from that index on which no other formula can share.
// The work counts as growth of the node, if there is one.
void tree_multiply_out(Lowering *lowering, const Node *node, const Tree *tree, uint32_t first_slot,
                       HeapVec *heaps, IndexVec *disjuncts);

// A call of a nameless predicate whose cases are the heaps. Its arguments are their free variables.
const Atom *disjunction_call(Lowering *lowering, HeapVec cases);

#endif
