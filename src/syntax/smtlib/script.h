// The state of an SMT-LIB script, shared by the files of this folder.
#ifndef LINNET_SYNTAX_SMTLIB_SCRIPT_H
#define LINNET_SYNTAX_SMTLIB_SCRIPT_H

#include "syntax/lower.h"
#include "syntax/reader.h"
#include "syntax/smtlib/sexp.h"

enum { ANY_COUNT = INT32_MAX };

// Every Type that a script declares is the first member of one of these.
typedef struct DeclaredSort {
  Type type;
  // Of a record, which is a Type of kind TYPE_DATATYPE.
  const char *constructor;
  uint32_t field_count;
  Variable *fields;
  Type **field_types;
  // Of a define-sort with parameters.
  uint32_t parameter_count;
  Type *body;
} DeclaredSort;

static inline const DeclaredSort *smt_record(const Type *type) {
  return (const DeclaredSort *)type;
}

typedef enum SymbolKind {
  SYMBOL_MACRO, // also a constant or a named term, which have no parameter
  SYMBOL_PREDICATE,
  SYMBOL_CONSTRUCTOR,
  SYMBOL_SELECTOR, // of whichever record its argument has
  SYMBOL_FOREIGN,  // outside the fragment; its arguments are not checked
} SymbolKind;

typedef struct Symbol {
  SymbolKind kind;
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
  const char *unsupported;  // then there are no records
  const Callee *any;        // the predicate of all heaps, once it was needed
  Predicate any_definition; // which depends on the pairs
} HeapDeclaration;

typedef enum ConstantKind {
  CONSTANT_PLAIN,
  CONSTANT_RECORD, // its node is a constructor, applied to constants of the next kind
  CONSTANT_FIELD,
  CONSTANT_HIDDEN, // made up by the reader
} ConstantKind;

typedef struct Constant {
  Node *node;
  ConstantKind kind;
  uint32_t number;  // how many were declared before it
  const char *name; // NULL if it is hidden
  Node *definition; // NULL, or the equation of a hidden one and its term
} Constant;
typedef VEC(const Constant *) ConstantVec;

// SMT-LIB leaves open what seq.nth gives outside the sequence, except that it is a function. Each
// use has a hidden constant for that, which later uses with equal arguments take over.
typedef struct OpenElement {
  Node *sequence, *index, *value;
  const struct OpenElement *earlier;
} OpenElement;

// An assertion, or an assumption of check-sat-assuming.
typedef struct Assertion {
  Node *node;
  const char *text; // as it was written
  const char *name; // likewise, if the whole assertion has one; an assumption's text
} Assertion;
typedef VEC(Assertion) AssertionVec;

// What the inquiries about the last check-sat need.
typedef struct Check {
  Arena *arena;
  bool is_current; // there was one, and the assertions and declarations are still the same
  AssertionVec assumptions;
  ConstantVec constants; // the query's variables from 1 on
} Check;

// What pop, or an error, goes back to.
typedef struct Level {
  Checkpoint checkpoint;
  uint32_t sorts, symbols, constants, assertions;
  HeapDeclaration heap;
  const OpenElement *open_elements;
  Halt lost;
  uint64_t height; // how many levels are pushed, with the one or more that this stands for
} Level;

typedef struct Script {
  Context *context;
  Names sorts;     // of Type
  Names symbols;   // of Symbol
  Names constants; // of Constant, under the bytes of the pointer to its node
  AssertionVec assertions;
  HeapDeclaration heap;
  const OpenElement *open_elements; // the latest
  Type foreign;
  VEC(Level) levels;
  Level empty;
  Halt lost;    // an assertion on the stack was lost to this halt
  Halt damaged; // some other command was, so nothing is known until a reset
  bool print_success, global_declarations;
  bool just_reset; // nothing was declared or asserted since reset-assertions
  bool redeclared; // the command that failed declared a name again
  bool stale;      // the offsets in older nodes no longer refer to the text
  Check check;
  Arena *spare_arena; // for the next check
  Scanner scanner;
  bool passing_over; // the last check-sat was not the final one
} Script;

// One command, as it is carried out.
typedef struct Execution {
  Script *script;
  Arena *arena; // of the command
  Command *command;
  const struct Handler *handler;
  Sexp sexp;
} Execution;

// term.c, builtin.c, macro.c, record.c, collection.c, bounded.c and chain.c: from S-expressions
// to nodes.

typedef struct Elaborator {
  Script *script;
  Context *context;
  Arena *arena; // of the nodes
  Names locals; // of Node
  uint32_t depth, binders;
  bool recursive;  // in a recursive definition, whose predicates may yet be withdrawn
  bool evaluates;  // the terms are only to be evaluated in a model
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

// The first such construct, as a node of the type.
Node *smt_unsupported_part(Elaborator *elaborator, const Sexp *sexp, const Node *node, Type *type);

// Whether it is one of the words that shape terms, such as `let`. Within bars that is a name like
// any other, if the script has declared it.
bool smt_is_word(const Elaborator *elaborator, const Sexp *sexp, const char *word);
// Whether a script may not declare the symbol.
bool smt_is_reserved(const Context *context, const Sexp *symbol);
// NULL when the application's head is not a function that the standard theories have.
Node *smt_builtin(Elaborator *elaborator, const Sexp *application);
// A symbol on its own, `(_ ...)` or `(as ...)`. NULL when it is not built in.
Node *smt_builtin_constant(Elaborator *elaborator, const Sexp *sexp);

Node *smt_expand(Elaborator *elaborator, const Symbol *macro, Node *const *arguments,
                 const Sexp *application);

// A term of a record is always a NODE_CONSTRUCTOR, or else holds something unsupported. So a
// variable of a record is one variable for each field, and no record reaches the logic.
Node *smt_record_variable(Elaborator *elaborator, const Sexp *name, Type *type, unsigned mark);
// Appends the fields of a term of a record's type, or else the term itself, in the scratch arena.
void smt_spread(Elaborator *elaborator, const Sexp *sexp, Node *node, Type *type, NodeVec *nodes);
// NULL if the term's sort has no field of that name.
Node *smt_select(Elaborator *elaborator, const Sexp *application, Name field, Node *record);
// `((_ is c) r)`, `(is-c r)` or `((_ update f) r v)` for a record; NULL for any other application.
Node *smt_record_function(Elaborator *elaborator, const Sexp *application);
// NODE_EQUAL, NODE_DISTINCT or NODE_ITE on records of the type.
Node *smt_on_records(Elaborator *elaborator, const Sexp *sexp, NodeKind kind, Type *type,
                     NodeVec operands);

// NULL when the head is no function on sets, bags or sequences that the logic can express.
Node *smt_collection_function(Elaborator *elaborator, const Sexp *sexp);
// `(as set.empty S)` and the like; NULL for any other name.
Node *smt_empty_collection(Elaborator *elaborator, const Sexp *name, Type *type);
// A comparison of a bag.count and a small numeral, which is an inclusion; or else NULL.
Node *smt_count_comparison(Elaborator *elaborator, const Sexp *sexp, NodeKind kind);
// The quantifier as NODE_EVERY or NODE_SOME, if each of its variables is guarded by a membership.
Node *smt_bounded(Elaborator *elaborator, const Sexp *sexp, Node *quantifier);

// An equivalent node that leaves room for further nesting, where one can be made.
Node *smt_shallow(Elaborator *elaborator, const Sexp *sexp, Node *node);
// For a whole assertion: flattens a long chain, each link of which lowering would copy again.
Node *smt_end_chain(Elaborator *elaborator, const Sexp *sexp, Node *node);

// sort.c, declare.c, heap.c and define.c. Each of the commands takes the whole S-expression.

Type *smt_sort(Script *script, const Sexp *sexp);
// Foreign unless the elements are integers or locations.
Type *smt_collection_sort(Arena *arena, Container container, Type *element);
static inline bool smt_same_sort(const Type *a, const Type *b) {
  return a == b || (a->kind == TYPE_COLLECTION && b->kind == TYPE_COLLECTION &&
                    a->container == b->container && a->element == b->element);
}
// Refuses a name that is taken.
Type *smt_add_sort(Script *script, const Sexp *name, TypeKind kind);
// Likewise. Gives a lasting copy of the name, if `kept` is not NULL.
Symbol *smt_add_symbol(Script *script, const Sexp *name, Symbol symbol, const char **kept);
_Noreturn void smt_refuse_taken(Script *script, const Sexp *name);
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

// Makes each open heap exact, by adding the predicate of all heaps.
void smt_close_heaps(Script *script, Arena *arena, HeapVec heaps);
// Goes back to an earlier declaration of the heap.
void smt_restore_heap(Script *script, const HeapDeclaration *earlier);

// constants.c

void smt_add_constant(Script *script, Constant constant);
static inline const Constant *smt_constant_at(const Script *script, uint32_t number) {
  return script->constants.entries.at[number].meaning;
}
// Appends the variables of the constants in the node, other than those under nodes with the stamp.
void smt_collect_constants(Arena *arena, Node *node, uint64_t stamp, NodeVec *variables);
// The constants that the nodes depend on, through hidden ones too, in order of declaration.
ConstantVec smt_constants_of(Script *script, Arena *arena, NodeVec nodes);
// The same for a query, which may list more.
ConstantVec smt_constants_of_query(Script *script, Arena *arena, NodeVec conjuncts);
// A constant's index among the variables of the last check-sat, or 0 if it was left out.
uint32_t smt_checked_index(const Script *script, const Constant *constant);
OmittedConstants smt_omitted_constants(const Script *script, Arena *arena);

// query.c

// Gives the command the query of the conjuncts, or else says what is unsupported in them. Returns
// the constants that are the query's variables from 1 on, in `lasting`.
ConstantVec smt_build_query(Script *script, Arena *arena, Arena *lasting, NodeVec conjuncts,
                            Command *command);

// inquiry.c: check-sat, and the commands that ask about it

void smt_check_sat(const Execution *execution);
void smt_get_assertions(const Execution *execution);
void smt_get_model(const Execution *execution);
void smt_get_value(const Execution *execution);
void smt_get_unsat_core(const Execution *execution);
void smt_get_unsat_assumptions(const Execution *execution);
const Value *smt_evaluate(Script *script, Arena *arena, const Command *command, const Value *stack);
void smt_recheck(Script *script, Arena *arena, const Core *core, const bool *kept,
                 Command *command);

// stack.c

Level smt_current_level(const Script *script);
// Tells whether a definition was removed.
bool smt_go_back(Script *script, const Level *level);
void smt_assert(Script *script, const Sexp *command);
void smt_push(const Execution *execution);
void smt_pop(const Execution *execution);
void smt_reset(const Execution *execution);
void smt_reset_assertions(const Execution *execution);

// options.c

void smt_echo(const Execution *execution);
void smt_get_info(const Execution *execution);
void smt_get_option(const Execution *execution);
void smt_set_option(const Execution *execution);

// script.c

void smt_init(Script *script, Context *context);
// For a new text.
void smt_restart(Script *script);
// Drops the text that has been read, when that is worth the move.
void smt_compact(Script *script);
void smt_next(Script *script, Arena *arena, bool only_final, Command *command);

#endif
