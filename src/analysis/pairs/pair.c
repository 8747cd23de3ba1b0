#include "analysis/pairs/pair.h"

#include "analysis/pairs/lookup.h"

uint64_t pair_hash(const Pair *pair) {
  uint64_t hash = hash_mix(hash_mix(hash_mix(0, pair->nil), pair->not_nil), pair->allocated);
  for (uint32_t i = 0; i < pair->tie_count; i++) {
    const Tie tie = pair->ties[i];
    hash = hash_mix(hash, (uint64_t)tie.first << 16 | (uint64_t)tie.second << 8 | tie.equal);
  }
  return hash;
}

bool pair_equal(const Pair *a, const Pair *b) {
  return a->nil == b->nil && a->not_nil == b->not_nil && a->allocated == b->allocated &&
         a->tie_count == b->tie_count &&
         (a->tie_count == 0 || memcmp(a->ties, b->ties, a->tie_count * sizeof(Tie)) == 0);
}

Mask pair_cells(const Pair *pair) {
  Mask cells = pair->allocated;
  for (uint32_t i = 0; cells && i < pair->tie_count; i++)
    if (pair->ties[i].equal)
      cells &= ~((Mask)1 << pair->ties[i].second);
  return cells;
}

static uint32_t class_of(const Pair *pair, uint32_t position) {
  for (uint32_t i = 0; i < pair->tie_count; i++)
    if (pair->ties[i].equal && pair->ties[i].second == position)
      return pair->ties[i].first;
  return position;
}

static bool implies_tie(const Pair *pair, Tie tie) {
  const uint32_t a = class_of(pair, tie.first), b = class_of(pair, tie.second);
  const Mask both = (Mask)1 << a | (Mask)1 << b;
  if (tie.equal || a == b)
    return tie.equal && (a == b || (pair->nil & both) == both);
  if ((pair->allocated & both) == both || (pair->nil & both && pair->not_nil & both))
    return true;
  for (uint32_t i = 0; i < pair->tie_count; i++)
    if (((Mask)1 << pair->ties[i].first | (Mask)1 << pair->ties[i].second) == both)
      return true;
  return false;
}

bool pair_implies(const Pair *strong, const Pair *weak) {
  if (weak->nil & ~strong->nil || weak->not_nil & ~strong->not_nil ||
      weak->allocated & ~strong->allocated)
    return false;
  for (uint32_t i = 0; i < weak->tie_count; i++)
    if (!implies_tie(strong, weak->ties[i]))
      return false;
  Mask classes = 0;
  for (Mask cells = pair_cells(weak); cells;) {
    const uint32_t first = class_of(strong, mask_take(&cells));
    if (mask_has(classes, first))
      return false;
    classes |= (Mask)1 << first;
  }
  return true;
}

static Term parameter(const Predicate *predicate, uint32_t position) {
  return term_var(scope_var(&predicate->scope, position + 1));
}

Summary pair_summary(Arena *arena, const Pair *pair, const Predicate *predicate) {
  PureVec facts = {0};
  VarVec inside = {0};
  for (Mask known = pair->nil | pair->not_nil; known;) {
    const uint32_t position = mask_take(&known);
    const Term address = parameter(predicate, position), nil = term_nil_for(address);
    if (mask_has(pair->allocated, position))
      VEC_PUSH(arena, inside, term_as_var(address));
    else
      VEC_PUSH(arena, facts,
               (mask_has(pair->nil, position) ? pure_eq : pure_ne)(arena, address, nil));
  }
  for (uint32_t i = 0; i < pair->tie_count; i++) {
    const Tie tie = pair->ties[i];
    VEC_PUSH(arena, facts,
             (tie.equal ? pure_eq : pure_ne)(arena, parameter(predicate, tie.first),
                                             parameter(predicate, tie.second)));
  }
  for (Mask cells = pair_cells(pair); cells;) {
    const Term a = parameter(predicate, mask_take(&cells));
    for (Mask others = cells; others;) {
      const Term b = parameter(predicate, mask_take(&others));
      if (term_sort(a) == term_sort(b))
        VEC_PUSH(arena, facts, pure_ne(arena, a, b));
    }
  }
  budget_tick(arena->budget, 2 + 2 * facts.len);
  return (Summary){.pure = pure_all(arena, facts.at, facts.len),
                   .inside_count = inside.len,
                   .inside = inside.at};
}
