// The types of `.sb`, which are inferred by unification, and the sorts of SMT-LIB.
#ifndef LINNET_SYNTAX_TYPE_H
#define LINNET_SYNTAX_TYPE_H

#include "logic/heap.h"

typedef enum TypeKind {
  TYPE_UNKNOWN,
  TYPE_INT,
  TYPE_BOOL,
  TYPE_LOCATION, // without a name, the location of some record that is not known yet
  TYPE_COLLECTION,
  TYPE_DATATYPE, // an SMT-LIB datatype that a cell can hold
  TYPE_FOREIGN,  // an SMT-LIB sort outside the fragment
} TypeKind;

// Types with names are distinct from one another, and unification never changes them.
typedef struct Type Type;
struct Type {
  TypeKind kind;
  Container container; // of a collection; CONTAINER_NONE while nothing has shown it
  Type *element;       // of a collection
  bool is_address;     // some cell has it for an address
  bool is_element;     // of an unknown type: it will be an integer or a location
  bool is_numeric;     // of a `.sb` location: it takes part in arithmetic, so its sort is SORT_INT
  bool is_lowered;     // of a `.sb` record or parameter whose sort has been given to the logic
  uint32_t instance;   // of a parameter: where the last call's type for it may be found
  const char *name;
  Type *equal; // towards the root of its class
};

static inline Type *type_root(Type *type) {
  for (; type->equal; type = type->equal)
    if (type->equal->equal)
      type->equal = type->equal->equal;
  return type;
}

static inline TypeKind type_kind(Type *type) {
  return type_root(type)->kind;
}

// The root of the type of a collection's elements, or of any other type itself.
static inline Type *type_scalar(Type *type) {
  type = type_root(type);
  return type->kind == TYPE_COLLECTION ? type_root(type->element) : type;
}

// False, with no change, when the types clash.
bool type_unify(Type *a, Type *b);

// What nothing shows to be a number is a location, unless it is an element of a collection.
Variable type_variable(Type *type, const char *name);

static inline Sort type_sort(Type *type) {
  return type_variable(type, NULL).sort;
}

// As in "a set of integers".
const char *type_describe(Arena *arena, Type *type);

#endif
