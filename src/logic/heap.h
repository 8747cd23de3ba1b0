// Symbolic heaps, definitions, entailments and queries. All are immutable once built.
#ifndef LINNET_LOGIC_HEAP_H
#define LINNET_LOGIC_HEAP_H

#include "logic/formula.h"

// A cell `args[0]->record{args[1], ...}` or a call `predicate(args)`. An address is a location, or
// an integer where `.sb` computes with the record's addresses or SMT-LIB declares them integers.
typedef struct Atom {
  bool is_cell;
  uint32_t symbol; // index of the record or the predicate
  uint32_t arity, without_count;
  const Term *args;
  const Term *without; // addresses that this atom does not allocate: `ls(x,y) without(z)`
} Atom;
typedef VEC(Atom) AtomVec;

// exists bound. atoms[0] * atoms[1] * ... & pure
typedef struct Heap {
  uint32_t bound_count, atom_count;
  const Var *bound;
  const Atom *atoms;
  const Pure *pure;
  bool open; // `* true`: cells may be left over. Only on the right side of a query
} Heap;
typedef VEC(Heap) HeapVec;

typedef struct Variable {
  const char *name; // as the user wrote it, so not always unique; NULL for a made-up variable
  // The name of a location's type, or of that of a collection's elements; "bool" or "Bool" for an
  // integer that stands for a truth value; or NULL.
  const char *type;
  Sort sort;
} Variable;

// The type of a numeric address that may be of any record.
#define ANY_RECORD ""

// A truth value is true when it is positive. In `.sb` it is 0 or 1.
static inline bool variable_is_boolean(const Variable *variable) {
  return variable->sort == SORT_INT && variable->type &&
         (strcmp(variable->type, "bool") == 0 || strcmp(variable->type, "Bool") == 0);
}
// Whether it holds, alone or in a collection, addresses of the record or sort that `type` names.
// They are integers where `.sb` computes with that record's addresses.
static inline bool variable_holds_addresses(const Variable *variable) {
  return variable->type && !variable_is_boolean(variable);
}

// The variables of indices 1 to count - 1, free and bound; slot 0 is unused, and count is at
// least 1. A variable that some heap binds is free in no heap of the same scope.
typedef struct Scope {
  uint32_t count;
  const Variable *variables;
} Scope;

static inline Var scope_var(const Scope *scope, uint32_t index) {
  return var_make(index, scope->variables[index].sort);
}

typedef struct Record {
  const char *name;        // the `data` name, or the SMT-LIB datatype or plain sort
  const char *constructor; // in SMT-LIB; NULL in `.sb`, and for a cell that holds a plain value
  Variable address;        // the sort and type of the record's addresses
  uint32_t field_count;
  const Variable *fields;
} Record;

// The parameters are the variables of indices 1 to arity; the rest are bound by the cases.
typedef struct Predicate {
  // NULL if it stands for a nested disjunction. Of the nameless predicates it then calls only
  // earlier ones, so it is recursive only through the named definition that it is part of.
  const char *name;
  uint32_t arity, case_count;
  const Heap *cases;
  Scope scope;
} Predicate;

// Grows at the end as a script runs, and shrinks from the end when the script pops.
typedef struct Definitions {
  VEC(Record) records;
  VEC(Predicate) predicates;
  bool nil_is_zero; // as in `.sb`; no well-typed formula can tell, but a model must show it so
} Definitions;

// left |- right[0] \/ right[1] \/ ...; no right heap means false. Every variable that no right
// heap binds is universal, those that `left` binds included.
typedef struct Entailment {
  Heap left;
  uint32_t right_count;
  const Heap *right;
  Scope scope;
} Entailment;

// What the user asks: left[0] \/ left[1] \/ ... |- right[0] \/ right[1] \/ ...
// Satisfiability of F is asked as F |- false. The free variables are those that no heap binds.
typedef struct Query {
  uint32_t left_count, right_count;
  const Heap *left, *right;
  Scope scope;
} Query;

// A query is valid when all its parts are.
static inline Entailment query_part(const Query *query, uint32_t i) {
  return (Entailment){query->left[i], query->right_count, query->right, query->scope};
}

static inline bool atom_same_symbol(const Atom *a, const Atom *b) {
  return a->is_cell == b->is_cell && a->symbol == b->symbol;
}

Atom atom_substitute(Arena *arena, const Atom *atom, const Subst *subst);
// Substitutes in the atoms and the pure part. A bound variable must stay or map to a variable.
Heap heap_substitute(Arena *arena, const Heap *heap, const Subst *subst);
// The heap with a term in place of each variable that it binds.
Heap heap_at_witnesses(Arena *arena, const Heap *heap, const Term *witnesses);
// `a * b`, binding what either binds. It is open if one of them is.
Heap heap_star(Arena *arena, const Heap *a, const Heap *b);
// Appends the variables, other than the nils, that `vars` does not hold yet.
void atom_collect_vars(Arena *arena, const Atom *atom, VarVec *vars);
// Whether `test` holds for some occurrence of a variable other than the nils.
bool atom_some_var(const Atom *atom, bool (*test)(void *context, Var var), void *context);
bool atom_mentions(const Atom *atom, Var var);
bool heap_mentions(const Heap *heap, Var var);
bool heap_binds(const Heap *heap, Var var);

// Copies that share no memory with the original, names included.
Heap heap_copy(Arena *arena, const Heap *heap);
Scope scope_copy(Arena *arena, const Scope *scope);
Entailment entailment_copy(Arena *arena, const Entailment *entailment);

// Equality of structure and numbering; names do not count.
bool atom_equal(const Atom *a, const Atom *b);
bool heap_equal(const Heap *a, const Heap *b);
bool entailment_equal(const Entailment *a, const Entailment *b);

#endif
