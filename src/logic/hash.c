#include "logic/hash.h"

// Big numbers are told apart by their sign alone, as their bits are addresses.
static uint64_t num_hash(uint64_t hash, Num value) {
  return hash_mix(hash, (uint64_t)(num_is_small(value) ? value.bits : num_sign(value)));
}

uint64_t term_hash(uint64_t hash, Term term) {
  if (term_is_immediate(term))
    return hash_mix(hash, term.bits);
  if (term_is_compound(term)) {
    const Compound *compound = term_compound(term);
    for (uint32_t i = 0; i < compound->count; i++)
      hash = term_hash(hash, compound->operands[i]);
    return hash_mix(hash, (uint64_t)compound->op * SORT_COUNT + compound->sort);
  }
  for (uint32_t i = 0; i < term_size(term); i++)
    hash = num_hash(hash_mix(hash, term_monomial(term, i).var), term_monomial(term, i).coefficient);
  return num_hash(hash, term_constant(term));
}

uint64_t pure_hash(uint64_t hash, const Pure *pure) {
  hash = hash_mix(hash, (uint64_t)pure->count << 8 | pure->kind);
  switch (pure->kind) {
  case PURE_TRUE:
  case PURE_FALSE:
    return hash;
  case PURE_AND:
  case PURE_OR:
    for (uint32_t i = 0; i < pure->count; i++)
      hash = pure_hash(hash, pure->parts[i]);
    return hash;
  case PURE_EXISTS:
  case PURE_FORALL:
    return pure_hash(hash, pure->body);
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    return num_hash(term_hash(hash, pure->a), pure->modulus);
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    return hash_mix(term_hash(hash, pure->a), pure->region);
  default:
    return term_hash(term_hash(hash, pure->a), pure->b);
  }
}

uint64_t atom_hash(uint64_t hash, const Atom *atom) {
  hash = hash_mix(hash, (uint64_t)atom->symbol << 2 | 2U | atom->is_cell);
  for (uint32_t i = 0; i < atom->arity; i++)
    hash = term_hash(hash, atom->args[i]);
  for (uint32_t i = 0; i < atom->without_count; i++)
    hash = term_hash(hash, atom->without[i]);
  return hash;
}

static uint64_t heap_hash(uint64_t hash, const Heap *heap) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    hash = hash_mix(hash, heap->bound[i]);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    hash = atom_hash(hash, &heap->atoms[i]);
  return pure_hash(hash_mix(hash, heap->open), heap->pure);
}

uint64_t entailment_hash(uint64_t hash, const Entailment *entailment) {
  hash = heap_hash(hash, &entailment->left);
  for (uint32_t i = 0; i < entailment->right_count; i++)
    hash = heap_hash(hash, &entailment->right[i]);
  return hash;
}
