// Formulas in the notation of certificates. Each function writes a space before what it adds.
#ifndef LINNET_CERTIFICATE_WRITE_FORMULA_H
#define LINNET_CERTIFICATE_WRITE_FORMULA_H

#include "certificate/spelling.h"

void write_word(Text *text, const char *word);
void write_number(Text *text, uint32_t number);
// Opens a bracket, with a first word unless that is empty.
void write_open(Text *text, const char *word);
void write_close(Text *text);

void write_var(Text *text, Var var);
void write_term(Text *text, Term term);
// A list in brackets. TERM_NONE is `_`.
void write_terms(Text *text, const Term *terms, uint32_t count);
void write_pure(Text *text, const Pure *pure);
void write_heap(Text *text, const Spellings *spellings, const Heap *heap);

#endif
