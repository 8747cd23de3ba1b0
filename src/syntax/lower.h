// Turns nodes into the terms, formulas and symbolic heaps of one definition or query.
// What the logic cannot express goes to refuse_construct.
#ifndef LINNET_SYNTAX_LOWER_H
#define LINNET_SYNTAX_LOWER_H

#include "syntax/node.h"

// How the variables that are made at some point of the formula get bound.
typedef enum Binder {
  BINDER_NONE, // they stay free
  BINDER_HEAP,
  BINDER_PURE, // by a quantifier of a pure formula
} Binder;

typedef enum AuxiliaryKind {
  AUXILIARY_MIN, // of a and b
  AUXILIARY_MAX,
  AUXILIARY_SIZE,     // of a
  AUXILIARY_QUOTIENT, // of a by the positive constant b, rounded down
  AUXILIARY_ELEMENT,  // of the sequence a, which has at most one; b if it has none
} AuxiliaryKind;

// A variable that stands for a term which the logic does not have.
typedef struct Auxiliary {
  AuxiliaryKind kind;
  Var var;
  Term a, b;
} Auxiliary;

// The reach of one binder. A term that is not linear, like `ite` or `div`, becomes a helper
// variable of the innermost reach, with a formula that gives it exactly one value.
typedef struct Reach {
  Binder binder;
  uint64_t stamp;
  VarVec variables; // under BINDER_PURE
  PureVec definitions;
  VEC(Auxiliary) auxiliaries;
} Reach;

typedef struct Slot {
  Variable variable;
  bool existential;
  bool shared;        // a helper that other atoms than the one that made it may mention
  uint32_t last_heap; // the number of the last heap in which it was seen, or 0
} Slot;

typedef struct Lowering {
  Context *context;
  Arena *arena;       // of the results
  bool any_heap;      // a pure formula holds on any heap, not on the empty one alone
  bool songbird;      // the text is `.sb`, where a bool is 0 or 1
  bool defines;       // a predicate
  Term integer_nil;   // when set, all variables are numbers, and the nil of locations is 0
  VEC(Slot) slots;    // by variable index
  TermVec images;     // by variable index; all TERM_NONE except while a disjunction is renamed
  IndexVec disjuncts; // for each heap of the last formula: its outermost disjunct, from 0
  // The auxiliaries of spatial atoms that depend on free variables alone, each made only once.
  // A heap that mentions one binds and defines it. But with `frees_auxiliaries` they are free too,
  // and the left side must take on their definitions.
  VEC(Auxiliary) common;
  bool frees_auxiliaries;
  Reach reach;
  uint32_t private_count, heap_count;
  uint64_t first_stamp, growth;
} Lowering;

Lowering lowering_start(Context *context, Arena *arena, Binder outermost);
// Gives a free variable or a parameter the next index.
void lower_declare(Lowering *lowering, Node *variable);
Term lower_fresh(Lowering *lowering, Binder binder, Type *type, const char *name);
Term lower_slot(Lowering *lowering, Variable variable, bool existential);
// That of the type, except that locations are numbers when all variables are.
Sort lower_sort(const Lowering *lowering, Type *type);
// To be called last. A bound variable that no heap mentions loses its name.
Scope lower_scope(Lowering *lowering);

// Counts work that the size of the text does not account for, and refuses past MAX_EXPANSION.
void lower_grow(Lowering *lowering, const Node *node, uint64_t amount);
// To be called on each visit of a node: all but the first count as growth.
void lower_visit(Lowering *lowering, Node *node);

// To be called when variables have been given other values: terms are then lowered afresh.
void lower_forget_terms(Lowering *lowering);

// Starts the reach of a quantifier, and gives its variables values, which need no restoring as no
// other quantifier binds the same nodes. Returns the reach to go back to.
Reach lower_enter(Lowering *lowering, Node *quantifier, Binder binder);
// The same for an atom, which binds only the helper variables that its terms need.
Reach lower_enter_atom(Lowering *lowering, Binder binder);
// Ends the BINDER_PURE reach of a pure atom. Those helpers that cannot be eliminated from it are
// bound by the binder.
const Pure *lower_leave_atom(Lowering *lowering, Reach outer, const Pure *body, Binder binder);
// The conjunction of the current reach's definitions.
const Pure *lower_definitions(Lowering *lowering);

Term lower_term(Lowering *lowering, Node *node);
// The same, but a formula becomes 1 or 0.
Term lower_argument(Lowering *lowering, Node *node);
// The formula, or its negation when not `positive`.
const Pure *lower_pure(Lowering *lowering, Node *node, bool positive);
// The same for a conjunct of a heap, which takes over the outermost existentials.
const Pure *lower_constraint(Lowering *lowering, Node *node, bool positive);

// The definitions of the auxiliaries that are free.
const Pure *lower_free_auxiliaries(Lowering *lowering);

// Between the files that lower terms and pure formulas.
Term lower_auxiliary(Lowering *lowering, Type *type, AuxiliaryKind kind, Term a, Term b);
const Pure *auxiliary_definition(Arena *arena, const Auxiliary *auxiliary);
Term lower_collection(Lowering *lowering, Node *node);
const Pure *lower_inclusion(Lowering *lowering, Term part, Term whole, bool strict);
const Pure *lower_property(Lowering *lowering, Node *node);
const Pure *lower_bounded_quantifier(Lowering *lowering, Node *node, bool positive);

// For a `.sb` cell or call: false if it can allocate no address of that type.
bool atom_may_allocate(Context *context, const Node *atom, Type *address);

// Appends the symbolic heaps whose disjunction is the formula, or its negation; NULL is `true`.
// A disjunction beside other spatial formulas becomes a call of a nameless predicate.
// The vector grows in the scratch arena. A left side or a definition comes with a `constraint`,
// which its heaps take on with the outermost reach's definitions, so it must be lowered last.
void lower_heaps(Lowering *lowering, const Pure *constraint, Node *node, bool positive,
                 HeapVec *heaps);

Predicate lower_predicate(Lowering *lowering, const char *name, uint32_t arity, HeapVec cases);
// A left side without heaps becomes `false`, so that each query has a part.
Query lower_query(Lowering *lowering, HeapVec left, HeapVec right);

#endif
