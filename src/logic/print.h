// Formulas as `.sb` text that the reader takes back.
//
// What `.sb` cannot say is for display only, and the reader refuses it: `x in #1` and `x notin #1`
// for regions, `* ...` for an open heap, and SMT-LIB's integers as addresses.
#ifndef LINNET_LOGIC_PRINT_H
#define LINNET_LOGIC_PRINT_H

#include "logic/heap.h"

// Gives each variable a legal `.sb` name of its own: the user's where that is possible, and a
// made-up one for a variable that is nameless, shadowed or beyond the scope.
typedef struct Printer Printer;

Printer *printer_new(Arena *arena, const Definitions *definitions, const Scope *scope);
const char *printer_name(Printer *printer, Var var);
// The legal name of a record or a predicate.
const char *printer_symbol(Printer *printer, bool is_cell, uint32_t symbol);

// The printer tells numbers, bools and addresses apart by the scope's types, and else by what it
// has been given to print. This gives it the heaps of a query beforehand; its scope is not used.
void printer_observe(Printer *printer, const Query *query);
// For when the variables beyond the scope take on other meanings.
void printer_forget_types(Printer *printer);
// Without the facts that go without saying in `.sb`, and that print_pure leaves out.
const Pure *printer_simplify(Printer *printer, const Pure *pure);

// The term as a value of that variable, field or parameter.
void print_argument(Text *text, Printer *printer, Term term, const Variable *parameter);
void print_term(Text *text, Printer *printer, Term term);
void print_pure(Text *text, Printer *printer, const Pure *pure);
void print_atom(Text *text, Printer *printer, const Atom *atom);
void print_heap(Text *text, Printer *printer, const Heap *heap);
// The same for a text that will be read without its query, and so must show its collections' kinds.
void print_heap_alone(Text *text, Printer *printer, const Heap *heap);
// `false` when there is no heap.
void print_disjunction(Text *text, Printer *printer, const Heap *heaps, uint32_t count);

// `F |- G`, without keyword or semicolon.
const char *entailment_text(Arena *arena, const Definitions *definitions,
                            const Entailment *entailment);
const char *query_text(Arena *arena, const Definitions *definitions, const Query *query);

#endif
