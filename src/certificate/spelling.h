// The words of a certificate for records, predicates and the kinds of formula and term.
#ifndef LINNET_CERTIFICATE_SPELLING_H
#define LINNET_CERTIFICATE_SPELLING_H

#include "logic/heap.h"

// By index. No two records have the same spelling, nor have two predicates.
typedef struct Spellings {
  const char **records, **predicates;
} Spellings;

Spellings spell_symbols(Arena *arena, const Definitions *definitions);

// The spelling of a nameless predicate starts with this, and no other does.
enum { NAMELESS_MARK = '#' };

const char *pure_word(PureKind kind);
const char *property_word(Property property);
const char *operator_word(Operator op);
const char *container_word(Container container);

// Its second term is not written.
static inline bool property_is_unary(Property property) {
  return property == PROPERTY_SORTED || property == PROPERTY_DISTINCT;
}

#endif
