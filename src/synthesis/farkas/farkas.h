// The lemma synthesis of Ta, Le, Khoo and Chin (POPL 2018), as a supplier for proof search.
// docs/farkas.md maps the paper's procedures to the files of this folder.
#ifndef LINNET_SYNTHESIS_FARKAS_FARKAS_H
#define LINNET_SYNTHESIS_FARKAS_FARKAS_H

#include "search/search.h"

typedef struct Farkas Farkas;

// The state for one query, which lives in that query's arena.
Farkas *farkas_new(Arena *arena);

// A Supplier whose context is a Farkas. It declines every request but WANT_GOAL.
bool farkas_supply(void *context, Search *search, const LemmaRequest *request);

// The templates tried so far, as `.sb` text, each once and in order. They last as long as the
// arena.
uint32_t farkas_template_count(const Farkas *farkas);
const char *farkas_template(const Farkas *farkas, uint32_t index);

#endif
