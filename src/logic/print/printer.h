// What the parts of the printer share.
#ifndef LINNET_LOGIC_PRINT_PRINTER_H
#define LINNET_LOGIC_PRINT_PRINTER_H

#include "base/table.h"
#include "logic/print.h"
#include "logic/property.h"

// Names that differ from one another, each made when it is first asked for.
typedef struct Namespace {
  Table taken; // the value is the last suffix that was tried after the name
  Table given; // from a number to 1 + the index of its name
  VEC(const char *) names;
} Namespace;

// What `.sb` makes of an integer, or of the integers in a collection.
typedef enum Reading { READING_UNKNOWN, READING_NUMBER, READING_BOOL, READING_ADDRESS } Reading;

typedef struct IntegerType {
  Reading reading;
  const char *record; // of an address
} IntegerType;

typedef struct InlinedSize {
  Var var;
  Term collection;
} InlinedSize;

struct Printer {
  Arena *arena;
  const Definitions *definitions;
  Namespace variables, predicates, records;
  Scope scope;
  bool scope_has_types;  // as one from a reader has; a named integer without one is then a number
  VEC(Variable) inlined; // what the nameless predicates that were printed bind
  Table type_numbers;    // from a variable to 1 + the index of its type
  VEC(IntegerType) types;
  VEC(InlinedSize) sizes; // of the binders around what is being printed
  bool inlines_sizes;     // also where a heap binds them, as no other text will name its variables
  uint32_t learnt;        // counts what is learnt of types
  const Query *annotated; // if not NULL, the text is this query's, and must show collections' kinds
  Table kind_shown;       // of collection variables
};

// ---- names.c ----

// A new variable, named and typed like that one.
Var printer_fresh(Printer *printer, const Variable *like);
// NULL for a variable that nothing declares.
const Variable *printer_variable(const Printer *printer, Var var);

// ---- types.c ----

IntegerType declared_type(const Printer *printer, const Variable *variable);
bool same_integer_type(IntegerType a, IntegerType b);
// Of a variable that is being printed: one that is still unknown becomes a number.
IntegerType variable_type(Printer *printer, Var var);
// The type that suits an integer term, or the elements of a collection. It may be unknown.
IntegerType natural_type(Printer *printer, Term term);
// Likewise for the elements that a property speaks of.
IntegerType property_type(Printer *printer, const Pure *property);
// The declaration of an atom's argument.
const Variable *atom_slot(const Definitions *definitions, const Atom *atom, uint32_t i);
// Quantifiers use the same variables again, so this forgets their types and learns them anew.
void observe_quantifier(Printer *printer, const Pure *quantifier);
void observe_pure(Printer *printer, const Pure *pure);

// ---- kinds.c ----

// Has the printer annotate those collections whose kind the query's text would leave open.
// The query must last until `annotated` is reset.
void annotate_open_kinds(Printer *printer, const Query *query);
// To be called before a quantifier is printed.
void observe_bound_kinds(Printer *printer, const Pure *quantifier);
// Whether this occurrence of the variable is to be annotated. If so, what follows from that counts
// as shown.
bool needs_annotation(Printer *printer, Var var);

// ---- sizes.c ----

typedef struct Binding {
  const Var *bound;
  uint32_t count;
  const Pure *body;
} Binding;

// What is left of a binder without the nameless variables that are just some collection's size.
// Those are appended to `sizes`, and the caller takes them off again after the body.
Binding inline_sizes(Printer *printer, PureKind quantifier, const Var *bound, uint32_t count,
                     const Pure *body);
// The name of an integer variable, or the size that it stands for.
const char *integer_text(Printer *printer, Var var);

// ---- term.c ----

void print_typed_term(Text *text, Printer *printer, Term term, IntegerType type);
// `factor*name`
void print_multiple(Text *text, Num factor, const char *name);

// ---- pure.c ----

// Without what only says that a bool is 0 or 1, which the reader adds by itself.
const Pure *without_ranges(Printer *printer, const Pure *pure);
// In brackets if it is a disjunction.
void print_conjunct(Text *text, Printer *printer, const Pure *pure);
// Up to the body, with the opening bracket.
void print_binder(Text *text, Printer *printer, const char *word, const Var *bound, uint32_t count);

#endif
