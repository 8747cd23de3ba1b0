// The types of `.sb`, which are inferred by unification, and the sorts of SMT-LIB.
#ifndef LINNET_SYNTAX_TYPE_H
#define LINNET_SYNTAX_TYPE_H

#include "logic/heap.h"

typedef enum TypeKind {
  TYPE_UNKNOWN,
  TYPE_INT,
  TYPE_BOOL,
  TYPE_LOCATION, // without a name, the location of some record that is not known yet
  TYPE_DATATYPE, // an SMT-LIB datatype that a cell can hold
  TYPE_FOREIGN,  // an SMT-LIB sort outside the fragment
} TypeKind;

// Types with names are distinct from one another, and unification never changes them.
typedef struct Type Type;
struct Type {
  TypeKind kind;
  bool is_address;   // some cell has it for an address
  bool is_parameter; // of a `.sb` predicate, so it outlives the text
  uint32_t instance; // of a parameter: where the last call's type for it may be found
  const char *name;
  Type *equal; // towards the root of its class
};

static inline Type *type_root(Type *type) {
  for (; type->equal; type = type->equal)
    if (type->equal->equal)
      type->equal = type->equal->equal;
  return type;
}

// False, with no change, when the types clash.
static inline bool type_unify(Type *a, Type *b) {
  a = type_root(a);
  b = type_root(b);
  if (a == b)
    return true;
  const bool a_yields = a->kind == TYPE_UNKNOWN || (!a->name && b->kind == TYPE_LOCATION);
  const bool b_yields = b->kind == TYPE_UNKNOWN || (!b->name && a->kind == TYPE_LOCATION);
  if (a_yields)
    a->equal = b;
  else if (b_yields)
    b->equal = a;
  return a_yields || b_yields;
}

// What nothing shows to be a number is a location.
static inline Variable type_variable(Type *type, const char *name) {
  type = type_root(type);
  const bool numeric = type->kind == TYPE_INT || type->kind == TYPE_BOOL;
  return (Variable){name, type->kind == TYPE_INT ? NULL : type->name,
                    numeric ? SORT_INT : SORT_LOC};
}

#endif
