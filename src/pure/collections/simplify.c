// Rewrites formulas about collections into equivalent ones that are easier to reduce.
#include "pure/collections/reduce.h"
#include "pure/facts.h"
#include "pure/native/project.h"

enum {
  // Past either limit a defined variable is left as it is, which only loses information.
  MOST_EXPANSIONS = 1 << 18,
  DEEPEST_EXPANSION = 2000,
};

typedef struct Resolver {
  const Reduction *reduction;
  Arena *arena;
  uint32_t expansions, depth;
  bool cut_short;
} Resolver;

static const Value *definition_of(const Resolver *self, Var var) {
  return sort_is_collection(var_sort(var))
             ? store_find(self->reduction, (Key){TOPIC_DEFINITION, .a = term_var(var)})
             : NULL;
}

static bool has_defined_variable(const Resolver *self, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (definition_of(self, term_monomial(term, i).var))
      return true;
  return false;
}

static Term resolve_term(Resolver *self, Term term);

static Term resolve_operands(Resolver *self, Term term) {
  if (!has_defined_variable(self, term))
    return term;
  const Compound *compound = term_compound(term);
  Term *operands = arena_alloc(self->arena, compound->count * sizeof *operands);
  self->depth++;
  for (uint32_t i = 0; i < compound->count; i++)
    operands[i] = resolve_term(self, compound->operands[i]);
  self->depth--;
  return collection_rebuild(self->arena, compound, operands);
}

// Sums are flattened as they are met, so a chain of definitions costs its length.
static Term resolve_term(Resolver *self, Term term) {
  if (!has_defined_variable(self, term))
    return term;
  TermVec parts = {0}, waiting = {0};
  VEC_PUSH(self->arena, waiting, term);
  while (waiting.len) {
    const Term next = waiting.at[--waiting.len];
    const Value *value = term_is_compound(next) ? NULL : definition_of(self, term_as_var(next));
    if (self->expansions++ >= MOST_EXPANSIONS || self->depth >= DEEPEST_EXPANSION) {
      self->cut_short = true;
      VEC_PUSH(self->arena, parts, next);
    } else if (value) {
      VEC_PUSH(self->arena, waiting, value->term);
    } else if (term_has_operator(next, OPERATOR_SUM)) {
      for (uint32_t i = collection_part_count(next); i-- > 0;)
        VEC_PUSH(self->arena, waiting, collection_part(next, i));
    } else {
      const Term part = term_is_compound(next) ? resolve_operands(self, next) : next;
      VEC_PUSH(self->arena, parts, part);
    }
  }
  return collection_sum(self->arena, term_sort(term), parts.at, parts.len);
}

static const Pure *resolve_formula(Resolver *self, const Pure *pure);

static bool contains_bound(const Pure *pure, const Pure *quantifier) {
  for (uint32_t i = 0; i < quantifier->count; i++)
    if (pure_contains(pure, quantifier->bound[i]))
      return true;
  return false;
}

// exists v. v = t & p is p[t/v], and a conjunct that has no bound variable moves out.
static const Pure *resolve_exists(Resolver *self, const Pure *exists) {
  Arena *arena = self->arena;
  const Pure *body = exists->body;
  for (bool again = true; again && !self->cut_short;) {
    const Pure *before = body = resolve_formula(self, body);
    for (uint32_t i = 0; i < exists->count; i++) {
      const Pure *defined = project_variable(arena, exists->bound[i], body, METHOD_DEFINITION);
      body = defined ? defined : body;
    }
    again = body != before;
  }
  PureVec inner = {0}, outer = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(body); i++) {
    if (contains_bound(pure_conjunct(body, i), exists))
      VEC_PUSH(arena, inner, pure_conjunct(body, i));
    else
      VEC_PUSH(arena, outer, pure_conjunct(body, i));
  }
  if (body == exists->body && !outer.len)
    return exists;
  if (inner.len) {
    Pure *narrower = arena_copy(arena, exists, sizeof *exists);
    narrower->body = pure_all(arena, inner.at, inner.len);
    VEC_PUSH(arena, outer, narrower);
  }
  return pure_all(arena, outer.at, outer.len);
}

static const Pure *resolve_quantifier(Resolver *self, const Pure *pure) {
  Arena *arena = self->arena;
  if (!(pure_ingredients(pure) & HAS_COLLECTIONS))
    return pure;
  const Term range = pure_bounded(pure);
  if (!term_is_none(range)) {
    const Term new_range = resolve_term(self, range);
    const Pure *body = pure_bounded_body(arena, pure), *new_body = resolve_formula(self, body);
    return new_range.bits == range.bits && new_body == body
               ? pure
               : pure_rebound(arena, pure, new_range, new_body);
  }
  if (pure->kind == PURE_EXISTS)
    return resolve_exists(self, pure);
  const Pure *exists = pure_not(arena, pure), *resolved = resolve_exists(self, exists);
  return resolved == exists ? pure : pure_not(arena, resolved);
}

// Returns the formula itself when nothing changes.
static const Pure *resolve_formula(Resolver *self, const Pure *pure) {
  Arena *arena = self->arena;
  budget_tick(arena->budget, 1);
  if (pure_is_quantifier(pure))
    return resolve_quantifier(self, pure);
  if (pure_is_property(pure)) {
    const Term a = resolve_term(self, pure->a), b = resolve_term(self, pure->b);
    if (a.bits == pure->a.bits && b.bits == pure->b.bits)
      return pure;
    const Pure *holds = pure_property(arena, pure->property, a, b);
    return pure->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
  }
  if (!pure_is_connective(pure))
    return pure;
  const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
  bool changed = false;
  for (uint32_t i = 0; i < pure->count; i++) {
    parts[i] = resolve_formula(self, pure->parts[i]);
    changed |= parts[i] != pure->parts[i];
  }
  return changed ? (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count) : pure;
}

const Pure *resolve(const Reduction *reduction, Arena *arena, const Pure *pure, bool *cut_short) {
  Resolver self = {.reduction = reduction, .arena = arena};
  pure = resolve_formula(&self, pure);
  *cut_short = self.cut_short;
  return pure;
}

// Variables that are bound as soon as they are used, and so occur in no formula from outside.
static Term placeholder(uint32_t number, Term collection) {
  return term_var(var_make(FIRST_PLACEHOLDER_INDEX + number, sort_element(term_sort(collection))));
}

const Pure *set_inclusion(Arena *arena, Term a, Term b) {
  const Term element = placeholder(0, a);
  TermVec others = {0};
  for (uint32_t i = 0; i < collection_part_count(a); i++)
    if (!collection_has_part(b, collection_part(a, i)))
      VEC_PUSH(arena, others, collection_part(a, i));
  if (!others.len)
    return pure_bool(true);
  return pure_every(arena, term_as_var(element),
                    collection_sum(arena, term_sort(a), others.at, others.len),
                    pure_member(arena, element, b));
}

static const Pure *all_below(Arena *arena, Term lower, Term upper) {
  const Term x = placeholder(0, lower), y = placeholder(1, upper);
  return pure_every(arena, term_as_var(x), lower,
                    pure_every(arena, term_as_var(y), upper, pure_ge(arena, y, x)));
}

// Each part is sorted, and lies below the later ones. A single element stands for all after it.
static const Pure *sorted_parts(Arena *arena, Term sequence) {
  const uint32_t count = collection_part_count(sequence);
  PureVec all = {0};
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(sequence, i);
    VEC_PUSH(arena, all, pure_property(arena, PROPERTY_SORTED, part, term_int(0)));
    for (uint32_t j = i + 1; j < count; j++) {
      VEC_PUSH(arena, all, all_below(arena, part, collection_part(sequence, j)));
      if (term_has_operator(collection_part(sequence, j), OPERATOR_SINGLE))
        break;
    }
  }
  return pure_all(arena, all.at, all.len);
}

const Pure *spell_out(Arena *arena, const Pure *pure) {
  if (pure->kind == PURE_AND) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    bool changed = false;
    for (uint32_t i = 0; i < pure->count; i++) {
      parts[i] = spell_out(arena, pure->parts[i]);
      changed |= parts[i] != pure->parts[i];
    }
    return changed ? pure_all(arena, parts, pure->count) : pure;
  }
  if (!pure_is_property(pure))
    return pure;
  const Pure *holds = NULL;
  if (pure->property == PROPERTY_SORTED && collection_part_count(pure->a) > 1) {
    holds = sorted_parts(arena, pure->a);
  } else if (pure->property == PROPERTY_DISJOINT) {
    const Term element = placeholder(0, pure->a);
    holds = pure_every(arena, term_as_var(element), pure->a,
                       pure_not(arena, pure_member(arena, element, pure->b)));
  } else {
    return pure;
  }
  return pure->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
}
