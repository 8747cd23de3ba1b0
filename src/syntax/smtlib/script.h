// The state of an SMT-LIB script, shared by the smt_*.c files.
#ifndef LINNET_SYNTAX_SMTLIB_SCRIPT_H
#define LINNET_SYNTAX_SMTLIB_SCRIPT_H

#include "syntax/lower.h"
#include "syntax/reader.h"
#include "syntax/smtlib/sexp.h"

enum { ANY_COUNT = INT32_MAX };

// A Type of kind TYPE_DATATYPE is the first member of one of these.
typedef struct Datatype {
  Type type;
  const char *constructor;
  uint32_t field_count;
  Variable *fields;
} Datatype;

typedef enum SymbolKind {
  SYMBOL_MACRO, // also a constant or a named term, which have no parameter
  SYMBOL_PREDICATE,
  SYMBOL_CONSTRUCTOR,
  SYMBOL_FOREIGN, // outside the fragment; its arguments are not checked
} SymbolKind;

typedef struct Symbol {
  SymbolKind kind;
  bool yields; // its name may be declared again
  uint32_t arity;
  Type *type;
  Node **parameters; // only their types matter, except in a macro
  union {
    Node *body;
    Callee *callee;
    const char *construct; // what makes it foreign
  };
} Symbol;

typedef struct HeapPair {
  Type *address, *data;
} HeapPair;

// Pair i has record i. All zeros before declare-heap.
typedef struct HeapDeclaration {
  uint32_t count;
  const HeapPair *pairs;
  const char *unsupported; // then there are no records
  const Callee *any;       // the predicate of all heaps, once it was needed
} HeapDeclaration;

// What pop, or an error, goes back to.
typedef struct Level {
  Checkpoint checkpoint;
  uint32_t sorts, symbols, constants, assertions;
  HeapDeclaration heap;
  Halt lost;
  uint64_t height; // how many levels are pushed, with the one or more that this stands for
} Level;

typedef struct Script {
  Context *context;
  Names sorts;   // of Type
  Names symbols; // of Symbol
  NodeVec constants, assertions;
  HeapDeclaration heap;
  Type foreign;
  VEC(Level) levels;
  Level empty;
  Halt lost;    // an assertion on the stack was lost to this halt
  Halt damaged; // some other command was, so nothing is known until a reset
  bool print_success;
  bool just_reset;  // nothing was declared or asserted since reset-assertions
  bool redeclared;  // the command that failed declared a name again
  bool stale;       // the offsets in older nodes no longer refer to the text
  uint32_t checked; // how many constants the last check-sat had
  Scanner scanner;
  bool passing_over; // the last check-sat was not the final one
} Script;

// smt_term.c, smt_builtin.c and smt_macro.c: from S-expressions to nodes.

typedef struct Elaborator {
  Script *script;
  Context *context;
  Arena *arena; // of the nodes
  Names locals; // of Node
  uint32_t depth, binders;
  bool recursive;  // in a recursive definition, whose predicates may yet be withdrawn
  uint64_t copied; // nodes, in expanding macros
} Elaborator;

Elaborator smt_elaborator(Script *script, Arena *arena);
Node *smt_term(Elaborator *elaborator, const Sexp *sexp);
Node *smt_typed_term(Elaborator *elaborator, const Sexp *sexp, Type *type);
// Binds the names of `((x S) ...)`, and gives their variables. That of a sort which no variable
// can have is NODE_UNSUPPORTED.
Node **smt_bind(Elaborator *elaborator, const Sexp *list);
void smt_require(Elaborator *elaborator, const Sexp *sexp, const Node *node, const Type *type);
void smt_require_arity(Context *context, const Sexp *application, uint32_t least, uint32_t most);
Node *smt_node(Elaborator *elaborator, NodeKind kind, Type *type, const Sexp *sexp,
               Node *const *operands, uint32_t count);
Node *smt_variable(Elaborator *elaborator, const Sexp *name, Type *type, unsigned mark);
// Nodes for what is outside the fragment. The second names it by `what` and the text of `sexp`.
Node *smt_construct(Elaborator *elaborator, const Sexp *sexp, Type *type, const char *construct);
Node *smt_unsupported(Elaborator *elaborator, const Sexp *sexp, Type *type, const char *what);
// Refuses the first construct in the node that is outside the fragment, if there is one.
void smt_require_supported(Context *context, const Node *node);

// Whether a script may not declare the name.
bool smt_is_reserved(Name name);
// NULL when the application's head is not a function that the standard theories have.
Node *smt_builtin(Elaborator *elaborator, const Sexp *application);
// A symbol on its own, `(_ ...)` or `(as ...)`. NULL when it is not built in.
Node *smt_builtin_constant(Elaborator *elaborator, const Sexp *sexp);

Node *smt_expand(Elaborator *elaborator, const Symbol *macro, Node *const *arguments,
                 const Sexp *application);

// smt_declare.c and smt_define.c. Each of the commands takes the whole S-expression.

Type *smt_sort(Script *script, const Sexp *sexp);
// Refuses a name that is taken. Gives a lasting copy of the name, if `kept` is not NULL.
Symbol *smt_add_symbol(Script *script, const Sexp *name, Symbol symbol, const char **kept);
void smt_declare_sort(Script *script, const Sexp *command);
void smt_define_sort(Script *script, const Sexp *command);
void smt_declare_datatype(Script *script, const Sexp *command);
void smt_declare_datatypes(Script *script, const Sexp *command);
void smt_declare_heap(Script *script, const Sexp *command);
void smt_declare_const(Script *script, const Sexp *command);
void smt_declare_fun(Script *script, const Sexp *command);
void smt_define_const(Script *script, const Sexp *command);
void smt_define_fun(Script *script, const Sexp *command);
void smt_define_fun_rec(Script *script, const Sexp *command);
void smt_define_funs_rec(Script *script, const Sexp *command);

// smt_query.c

// Makes each open heap exact, by adding the predicate of all heaps.
void smt_close_heaps(Script *script, Arena *arena, HeapVec heaps);
// The query of the assertions and the assumptions.
void smt_check_sat(Script *script, Arena *arena, NodeVec assumptions, Command *command);
void smt_get_value(Script *script, Arena *arena, const Sexp *terms, Command *command);
const Value *smt_evaluate(Script *script, Arena *arena, const Command *command, const Num *stack);

// smt_script.c

void smt_init(Script *script, Context *context);
// For a new text.
void smt_restart(Script *script);
// Drops the text that has been read, when that is worth the move.
void smt_compact(Script *script);
void smt_next(Script *script, Arena *arena, bool only_final, Command *command);

#endif
