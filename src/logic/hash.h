// Hashes of formulas: the same for equal ones, whatever their names, and seldom otherwise.
// They serve only to skip work, so a collision can cost an answer but never give a wrong one.
#ifndef LINNET_LOGIC_HASH_H
#define LINNET_LOGIC_HASH_H

#include "logic/heap.h"

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
  hash = ((hash + 1) * 0xbf58476d1ce4e5b9U + value) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 29;
}

uint64_t term_hash(uint64_t hash, Term term);
uint64_t pure_hash(uint64_t hash, const Pure *pure);
uint64_t atom_hash(uint64_t hash, const Atom *atom);
uint64_t entailment_hash(uint64_t hash, const Entailment *entailment);

#endif
