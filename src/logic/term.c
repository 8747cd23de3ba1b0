#include "logic/term.h"

#include "logic/collection.h"

#include <stdlib.h>

enum { MONOMIALS_PER_TICK = 8 };

static Linear *linear_new(Arena *arena, size_t capacity, Num constant) {
  if (capacity >= MONOMIALS_PER_TICK)
    budget_tick(arena->budget, capacity / MONOMIALS_PER_TICK);
  Linear *linear = arena_alloc(arena, sizeof(Linear) + capacity * sizeof(Monomial));
  linear->constant = constant;
  linear->count = 0;
  return linear;
}

static bool fits_offset(Num value) {
  return num_is_small(value) && num_small(value) >= INT32_MIN && num_small(value) <= INT32_MAX;
}

static inline Term finish(const Linear *linear) {
  if (fits_offset(linear->constant)) {
    const int32_t offset = (int32_t)num_small(linear->constant);
    if (linear->count == 0)
      return term_int(offset);
    if (linear->count == 1 && num_is(linear->monomials[0].coefficient, 1))
      return term_immediate(linear->monomials[0].var, offset);
  }
  return (Term){(uintptr_t)linear};
}

// Adds a monomial whose variable is not below the last one's.
static inline void append(Arena *arena, Linear *linear, Monomial monomial) {
  if (linear->count && linear->monomials[linear->count - 1].var == monomial.var)
    monomial.coefficient =
        num_add(arena, monomial.coefficient, linear->monomials[--linear->count].coefficient);
  if (!num_is(monomial.coefficient, 0))
    linear->monomials[linear->count++] = monomial;
}

static int compare_words(uint64_t a, uint64_t b) {
  return (a > b) - (a < b);
}

static int compare_compounds(const Compound *a, const Compound *b) {
  int order =
      compare_words((uint64_t)a->op * SORT_COUNT + a->sort, (uint64_t)b->op * SORT_COUNT + b->sort);
  order = order ? order : compare_words(a->count, b->count);
  for (uint32_t i = 0; !order && i < a->count; i++)
    order = term_compare(a->operands[i], b->operands[i]);
  return order;
}

int term_compare(Term a, Term b) {
  if (a.bits == b.bits)
    return 0;
  if (term_is_compound(a) && term_is_compound(b))
    return compare_compounds(term_compound(a), term_compound(b));
  int order = compare_words(term_is_compound(a), term_is_compound(b));
  order = order ? order : compare_words(term_size(a), term_size(b));
  for (uint32_t i = 0; !order && i < term_size(a); i++) {
    const Monomial x = term_monomial(a, i), y = term_monomial(b, i);
    order =
        x.var != y.var ? compare_words(x.var, y.var) : num_compare(x.coefficient, y.coefficient);
  }
  return order ? order : num_compare(term_constant(a), term_constant(b));
}

bool term_equal_slowly(Term a, Term b) {
  return !term_is_none(a) && !term_is_none(b) && term_compare(a, b) == 0;
}

Num term_coefficient(Term term, Var var) {
  for (uint32_t low = 0, high = term_size(term); low < high;) {
    const uint32_t middle = low + (high - low) / 2;
    const Monomial part = term_monomial(term, middle);
    if (part.var == var)
      return part.coefficient;
    if (part.var < var)
      low = middle + 1;
    else
      high = middle;
  }
  return num_of(0);
}

Term term_num(Arena *arena, Num value) {
  if (fits_offset(value))
    return term_int((int32_t)num_small(value));
  return finish(linear_new(arena, 0, value));
}

static int compare_monomials(const void *a, const void *b) {
  const Var x = ((const Monomial *)a)->var, y = ((const Monomial *)b)->var;
  return (x > y) - (x < y);
}

// Sorts and merges, in place, the `count` monomials that were written into the linear form.
static Term normalise(Arena *arena, Linear *linear, uint32_t count) {
  Monomial *all = linear->monomials;
  // They come in sorted runs, so insertion is usually done in a few passes' worth of moves.
  size_t moves_left = 4 * (size_t)count + 64;
  for (uint32_t i = 1; i < count && moves_left > 0; i++)
    for (uint32_t j = i; j > 0 && all[j - 1].var > all[j].var && --moves_left > 0; j--) {
      const Monomial moved = all[j];
      all[j] = all[j - 1];
      all[j - 1] = moved;
    }
  if (moves_left == 0)
    qsort(all, count, sizeof *all, compare_monomials);
  linear->count = 0;
  for (uint32_t i = 0; i < count; i++)
    append(arena, linear, all[i]);
  return finish(linear);
}

Term term_make_compound(Arena *arena, const Compound *compound) {
  size_t capacity = 0;
  for (uint32_t i = 0; i < compound->count; i++)
    capacity += term_size(compound->operands[i]);
  if (capacity > UINT32_MAX)
    budget_halt(arena->budget, HALT_MEMORY);
  budget_tick(arena->budget, 1 + (capacity + compound->count) / 4);
  Compound *made = arena_alloc(arena, sizeof *made + sizeof(Linear) + capacity * sizeof(Monomial));
  *made = *compound;
  Linear *vars = (Linear *)(made + 1);
  vars->constant = num_of(0);
  uint32_t count = 0;
  for (uint32_t i = 0; i < compound->count; i++)
    for (uint32_t j = 0; j < term_size(compound->operands[i]); j++)
      vars->monomials[count++] = (Monomial){num_of(1), term_monomial(compound->operands[i], j).var};
  normalise(arena, vars, count);
  return (Term){(uintptr_t)vars | COMPOUND_TAG};
}

Term term_sum(Arena *arena, const Monomial *monomials, uint32_t count, Num constant) {
  Linear *linear = linear_new(arena, count, constant);
  for (uint32_t i = 0; i < count; i++)
    linear->monomials[i] = monomials[i];
  return normalise(arena, linear, count);
}

// The term's monomials as an array. That of an immediate term is put in `room`.
static const Monomial *monomials_of(Term term, Monomial *room) {
  if (!term_is_immediate(term))
    return term_linear(term)->monomials;
  *room = term_monomial(term, 0);
  return room;
}

Term term_add_scaled(Arena *arena, Term a, Num factor, Term b) {
  const uint32_t a_size = term_size(a), b_size = term_size(b);
  const Num constant = num_add(arena, term_constant(a), num_mul(arena, factor, term_constant(b)));
  if (b_size == 0 && term_is_immediate(a) && fits_offset(constant))
    return term_immediate(term_immediate_var(a), (int32_t)num_small(constant));
  Linear *linear = linear_new(arena, (size_t)a_size + b_size, constant);
  Monomial only[2];
  const Monomial *x = monomials_of(a, &only[0]), *x_end = x + a_size;
  const Monomial *y = monomials_of(b, &only[1]), *y_end = y + b_size;
  Monomial *out = linear->monomials;
  const bool scales = !num_is(factor, 1);
  for (; y < y_end; y++) {
    while (x < x_end && x->var < y->var)
      *out++ = *x++;
    Num coefficient = scales ? num_mul(arena, factor, y->coefficient) : y->coefficient;
    if (x < x_end && x->var == y->var)
      coefficient = num_add(arena, coefficient, x++->coefficient);
    if (!num_is(coefficient, 0))
      *out++ = (Monomial){coefficient, y->var};
  }
  while (x < x_end)
    *out++ = *x++;
  linear->count = (uint32_t)(out - linear->monomials);
  return finish(linear);
}

Term term_add(Arena *arena, Term a, Term b) {
  return term_add_scaled(arena, a, num_of(1), b);
}

Term term_sub(Arena *arena, Term a, Term b) {
  return term_add_scaled(arena, a, num_of(-1), b);
}

Term term_scale(Arena *arena, Num factor, Term term) {
  return term_add_scaled(arena, term_int(0), factor, term);
}

Term term_solve(Arena *arena, Term term, Var var) {
  return term_add_scaled(arena, term_var(var), num_neg(arena, term_coefficient(term, var)), term);
}

Term term_copy(Arena *arena, Term term) {
  if (term_is_immediate(term) || term_is_none(term))
    return term;
  if (term_is_compound(term)) {
    Compound copy = *term_compound(term);
    Term *operands = arena_alloc(arena, copy.count * sizeof *operands);
    for (uint32_t i = 0; i < copy.count; i++)
      operands[i] = term_copy(arena, copy.operands[i]);
    copy.operands = operands;
    return term_make_compound(arena, &copy);
  }
  const Linear *original = term_linear(term);
  Linear *linear = linear_new(arena, original->count, num_copy(arena, original->constant));
  for (uint32_t i = 0; i < original->count; i++) {
    const Monomial monomial = original->monomials[i];
    append(arena, linear, (Monomial){num_copy(arena, monomial.coefficient), monomial.var});
  }
  return finish(linear);
}

static Term substitute_operands(Arena *arena, Term term, const Subst *subst,
                                Term (*substitute)(Arena *, Term, const Subst *)) {
  const Compound *compound = term_compound(term);
  Term *operands = NULL;
  for (uint32_t i = 0; i < compound->count; i++) {
    const Term operand = substitute(arena, compound->operands[i], subst);
    if (operand.bits == compound->operands[i].bits)
      continue;
    if (!operands)
      operands = arena_copy(arena, compound->operands, compound->count * sizeof *operands);
    operands[i] = operand;
  }
  return operands ? collection_rebuild(arena, compound, operands) : term;
}

// One round of substitution. Returns the term itself, bit for bit, when no variable has an image.
static Term substitute_once(Arena *arena, Term term, const Subst *subst) {
  if (term_is_immediate(term)) {
    const Term image = subst_image(subst, term_immediate_var(term));
    if (term_is_none(image))
      return term;
    const Num offset = term_constant(term);
    return num_is(offset, 0) ? image : term_add(arena, image, term_num(arena, offset));
  }
  const Monomial *all = term_linear(term)->monomials, *end = all + term_linear(term)->count;
  const Monomial *first = NULL, *next = end;
  size_t capacity = 0;
  while (next > all && var_index((--next)->var) >= subst->first) {
    const Term image = subst_image(subst, next->var);
    if (term_is_none(image))
      continue;
    first = next;
    capacity += 1 + term_size(image);
  }
  if (!first)
    return term;
  budget_tick(arena->budget, 1 + (capacity + term_size(term)) / 4);
  if (term_is_compound(term))
    return substitute_operands(arena, term, subst, substitute_once);
  // Only the difference is sorted, so a long sum with few images costs one merge.
  Linear *change = linear_new(arena, capacity, num_of(0));
  uint32_t count = 0;
  for (next = first; next < end; next++) {
    const Term image = subst_image(subst, next->var);
    if (term_is_none(image))
      continue;
    const Num factor = next->coefficient;
    change->constant =
        num_add(arena, change->constant, num_mul(arena, factor, term_constant(image)));
    for (uint32_t j = 0; j < term_size(image); j++) {
      const Monomial part = term_monomial(image, j);
      change->monomials[count++] = (Monomial){num_mul(arena, factor, part.coefficient), part.var};
    }
    change->monomials[count++] = (Monomial){num_neg(arena, factor), next->var};
  }
  return term_add(arena, term, normalise(arena, change, count));
}

static bool has_image(const Subst *subst, Var var) {
  const Term image = subst_image(subst, var);
  return !term_is_none(image) && term_as_var(image) != var;
}

// Each round works only on the monomials that have images, so a chain of images costs its length.
static Term chase_sum(Arena *arena, Term term, const Subst *subst) {
  VEC(Monomial) done = {0};
  for (;;) {
    Linear *active = linear_new(arena, term_size(term), term_constant(term));
    budget_tick(arena->budget, 1 + term_size(term) / 4);
    for (uint32_t i = 0; i < term_size(term); i++) {
      const Monomial part = term_monomial(term, i);
      if (has_image(subst, part.var))
        active->monomials[active->count++] = part;
      else
        VEC_PUSH(arena, done, part);
    }
    if (!active->count)
      return term_sum(arena, done.at, done.len, active->constant);
    term = substitute_once(arena, finish(active), subst);
  }
}

// Sums are flattened as they are met, for the same reason.
static Term chase_collection(Arena *arena, Term term, const Subst *subst) {
  TermVec parts = {0}, waiting = {0};
  VEC_PUSH(arena, waiting, term);
  while (waiting.len) {
    Term next = waiting.at[--waiting.len];
    budget_tick(arena->budget, 1);
    if (term_has_operator(next, OPERATOR_SUM)) {
      for (uint32_t i = collection_part_count(next); i-- > 0;)
        VEC_PUSH(arena, waiting, collection_part(next, i));
    } else if (term_is_compound(next)) {
      next = substitute_operands(arena, next, subst, term_substitute);
      VEC_PUSH(arena, parts, next);
    } else if (has_image(subst, term_as_var(next))) {
      VEC_PUSH(arena, waiting, subst_image(subst, term_as_var(next)));
    } else {
      VEC_PUSH(arena, parts, next);
    }
  }
  return collection_sum(arena, term_sort(term), parts.at, parts.len);
}

Term term_substitute_slowly(Arena *arena, Term term, const Subst *subst) {
  enum { PLAIN_ROUNDS = 3 }; // which are cheaper, and mostly enough
  for (int round = 0; round < PLAIN_ROUNDS; round++) {
    const Term next = substitute_once(arena, term, subst);
    if (!subst->chase || next.bits == term.bits)
      return next;
    term = next;
  }
  return sort_is_collection(term_sort(term)) ? chase_collection(arena, term, subst)
                                             : chase_sum(arena, term, subst);
}
