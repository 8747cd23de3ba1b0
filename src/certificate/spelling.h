// The words of a certificate for records, predicates and the kinds of pure formula.
#ifndef LINNET_CERTIFICATE_SPELLING_H
#define LINNET_CERTIFICATE_SPELLING_H

#include "logic/heap.h"

// By index. No two records have the same spelling, nor have two predicates.
typedef struct Spellings {
  const char **records, **predicates;
} Spellings;

Spellings spell_symbols(Arena *arena, const Definitions *definitions);

const char *pure_word(PureKind kind);

#endif
