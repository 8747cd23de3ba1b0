// The default supplier of lemmas: template, conjecture, proof, lemma, guided by small models.
#ifndef LINNET_SYNTHESIS_GUESS_GUESSER_H
#define LINNET_SYNTHESIS_GUESS_GUESSER_H

#include "synthesis/guess/conjecture.h"

typedef struct Guesser Guesser;

// It serves one query, and lives in that query's arena.
Guesser *guesser_new(Arena *arena);

// A Supplier.
bool guesser_supply(void *guesser, Search *search, const LemmaRequest *request);

uint32_t guesser_template_count(const Guesser *guesser);
// The templates tried, in order.
const Entailment *guesser_template(const Guesser *guesser, uint32_t number);

#endif
