// Terms and formulas of either format, with names resolved and types checked. SMT-LIB's `let` and
// `define-fun` share nodes, so in general they form a graph without cycles.
#ifndef LINNET_SYNTAX_NODE_H
#define LINNET_SYNTAX_NODE_H

#include "syntax/context.h"

typedef enum NodeKind {
  NODE_NUMBER,
  NODE_NIL,
  NODE_VARIABLE,
  NODE_BLANK, // a fresh existential
  NODE_SUM,   // also of collections, where an operand that is a NODE_NEGATION is taken away
  NODE_NEGATION,
  NODE_PRODUCT,
  NODE_QUOTIENT,
  NODE_REMAINDER,
  NODE_ITE, // of terms or of formulas
  NODE_CONSTRUCTOR,
  NODE_MIN, // of two operands
  NODE_MAX,
  NODE_ABS,

  NODE_LITERAL, // a collection of its operands, which may be none
  NODE_REVERSE,
  NODE_CONVERT, // to the set or bag that its type says
  NODE_INTERSECTION,
  NODE_AT,      // a sequence, then an index: the sequence of that one element, or of none
  NODE_ELEMENT, // likewise: that element, or else 0 or nil
  NODE_SIZE,
  // Bound variables, then a pure formula. That always has a solution, and the term is the one value
  // that the first variable can have in it.
  NODE_DEFINED,

  NODE_TRUE,
  NODE_FALSE,
  NODE_EQUAL, // this and the next five take two or more operands
  NODE_DISTINCT,
  NODE_LESS, // the orders also compare sets and bags, by inclusion
  NODE_AT_MOST,
  NODE_GREATER,
  NODE_AT_LEAST,
  NODE_NOT,
  NODE_AND,
  NODE_OR,
  NODE_EXISTS, // the operands are the bound variables, then the body
  NODE_FORALL,
  NODE_SOME, // a bound variable, the collection that it ranges over, and a pure body
  NODE_EVERY,
  NODE_MEMBER, // an element, then a collection
  NODE_DISJOINT,
  NODE_SORTED,
  NODE_NO_REPEATS,

  NODE_EMP,
  NODE_CELL,    // the address, then the fields
  NODE_CALL,    // the arguments
  NODE_WITHOUT, // a cell or a call, then addresses
  NODE_SEP,

  NODE_UNSUPPORTED,
} NodeKind;

// What a node holds, itself included.
enum {
  HAS_POSITIVE = 1, // a spatial atom under an even number of negations
  HAS_NEGATIVE = 2,
  HAS_SPATIAL = HAS_POSITIVE | HAS_NEGATIVE,
  HAS_QUANTIFIER = 4,
  HAS_LOCAL = 8,     // a parameter or a bound variable of SMT-LIB
  HAS_CONSTANT = 16, // an SMT-LIB constant
  HAS_UNSUPPORTED = 32,
  HAS_AUXILIARY = 64, // a term that is lowered within its own atom: see lower_auxiliary.c
};

typedef struct Node Node;
typedef VEC(Node *) NodeVec;

typedef struct Callee {
  uint32_t predicate;
  NodeVec captured; // the constants that its definition mentions, which become further arguments
  Node *body;       // in `.sb`
} Callee;

// A variable is one node, which all its occurrences share.
struct Node {
  uint8_t kind, holds;
  uint16_t depth;
  uint32_t count;
  uint32_t offset; // in the text, while the command that made the node is being read
  Type *type;
  union {
    Num number;
    const char *name; // of a variable, or of an unsupported construct
    uint32_t record;
    const Callee *callee;
  };
  // Notes of the walk that has marked the node with `stamp`.
  uint64_t stamp;
  union {
    Term value;
    Node *image;
  };
  Node *operands[];
};

// Refuses a node that is nested too deeply.
Node *node_new(Context *context, Arena *arena, NodeKind kind, Type *type, uint32_t offset,
               Node *const *operands, uint32_t count);

static inline bool node_is_spatial(const Node *node) {
  return node->holds & HAS_SPATIAL;
}

_Noreturn void refuse_nesting(Context *context, uint32_t offset);
_Noreturn void refuse_growth(Context *context, uint32_t offset);

#endif
