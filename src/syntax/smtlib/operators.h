// What cvc5's functions on sets, bags and sequences mean in the logic.
#ifndef LINNET_SYNTAX_SMTLIB_OPERATORS_H
#define LINNET_SYNTAX_SMTLIB_OPERATORS_H

#include "syntax/smtlib/script.h"

enum { MOST_COPIES = 256 }; // of one element that a bag is written out with

// An application whose arguments are supported, and of the right sorts.
typedef struct Application {
  Elaborator *elaborator;
  const Sexp *sexp;
  Type *type; // the collection that it is about
  Node *const *arguments;
  uint32_t count;
} Application;

typedef struct Operation {
  char name[24];
  Container container;
  // A letter for each argument: C for a collection, E for an element, I for an integer. One that is
  // followed by + may be repeated.
  char signature[4];
  Node *(*meaning)(const Application *application);
} Operation;

// NULL if the logic cannot express a function of that name.
const Operation *find_operation(Name name);

// That the bag, the second argument, has the first at least that many times.
Node *has_copies(const Application *application, uint32_t count);

#endif
