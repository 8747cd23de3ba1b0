#include "logic/formula.h"

#include "logic/property.h"

const Pure *pure_bool(bool value) {
  static const Pure truth = {.kind = PURE_TRUE}, falsity = {.kind = PURE_FALSE};
  return value ? &truth : &falsity;
}

static const Pure *make(Arena *arena, Pure pure) {
  Pure *made = arena_alloc(arena, sizeof *made);
  *made = pure;
  return made;
}

static PureKind opposite(PureKind kind) {
  return (PureKind)(kind ^ 1);
}

// The greatest common divisor of `start` and the coefficients.
static Num content(Arena *arena, Term term, Num start) {
  for (uint32_t i = 0; i < term_size(term) && !num_is(start, 1); i++)
    start = num_gcd(arena, start, term_monomial(term, i).coefficient);
  return start;
}

// Applies num_div or num_mod to each coefficient and the constant.
static Term reduce(Arena *arena, Term term, Num (*by)(Arena *, Num, Num), Num divisor) {
  Monomial *monomials = arena_alloc(arena, term_size(term) * sizeof *monomials);
  for (uint32_t i = 0; i < term_size(term); i++) {
    monomials[i] = term_monomial(term, i);
    monomials[i].coefficient = by(arena, monomials[i].coefficient, divisor);
  }
  return term_sum(arena, monomials, term_size(term), by(arena, term_constant(term), divisor));
}

static const Pure *equation(Arena *arena, PureKind kind, Term a, Term b) {
  if (term_equal(a, b))
    return pure_bool(kind == PURE_EQ);
  if (sort_is_collection(term_sort(a))) {
    const Pure *equal = pure_property(arena, PROPERTY_EQUAL, a, b);
    return kind == PURE_EQ ? equal : pure_not(arena, equal);
  }
  if (term_sort(a) == SORT_LOC)
    return make(arena, a.bits > b.bits ? (Pure){.kind = kind, .a = a, .b = b}
                                       : (Pure){.kind = kind, .a = b, .b = a});
  Term difference = term_equal(b, term_int(0)) ? a : term_sub(arena, a, b);
  Num divisor = content(arena, difference, num_of(0));
  if (num_is(divisor, 0) || !num_is(num_mod(arena, term_constant(difference), divisor), 0))
    return pure_bool(kind == PURE_NE);
  if (num_sign(term_monomial(difference, 0).coefficient) < 0)
    divisor = num_neg(arena, divisor);
  if (!num_is(divisor, 1))
    difference = num_is(divisor, -1) ? term_scale(arena, divisor, difference)
                                     : reduce(arena, difference, num_div, divisor);
  return make(arena, (Pure){.kind = kind, .a = difference, .b = term_int(0)});
}

const Pure *pure_eq(Arena *arena, Term a, Term b) {
  return equation(arena, PURE_EQ, a, b);
}

const Pure *pure_ne(Arena *arena, Term a, Term b) {
  return equation(arena, PURE_NE, a, b);
}

const Pure *pure_ge(Arena *arena, Term a, Term b) {
  Term difference = term_equal(b, term_int(0)) ? a : term_sub(arena, a, b);
  const Num divisor = content(arena, difference, num_of(0));
  if (num_is(divisor, 0))
    return pure_bool(num_sign(term_constant(difference)) >= 0);
  if (!num_is(divisor, 1))
    difference = reduce(arena, difference, num_div, divisor);
  return make(arena, (Pure){.kind = PURE_GE, .a = difference, .b = term_int(0)});
}

const Pure *pure_gt(Arena *arena, Term a, Term b) {
  return pure_ge(arena, a, term_add(arena, b, term_int(1)));
}

static const Pure *divisibility(Arena *arena, PureKind kind, Num modulus, Term term) {
  term = reduce(arena, term, num_mod, modulus);
  const Num divisor = content(arena, term, modulus);
  if (!num_is(num_mod(arena, term_constant(term), divisor), 0))
    return pure_bool(kind == PURE_NOT_DIVIDES);
  if (term_size(term) == 0)
    return pure_bool(kind == PURE_DIVIDES);
  if (!num_is(divisor, 1))
    term = reduce(arena, term, num_div, divisor);
  return make(arena, (Pure){.kind = kind, .a = term, .modulus = num_div(arena, modulus, divisor)});
}

const Pure *pure_divides(Arena *arena, Num modulus, Term term) {
  return divisibility(arena, PURE_DIVIDES, num_abs(arena, modulus), term);
}

static const Pure *membership(Arena *arena, PureKind kind, Region region, Term address) {
  if (term_equal(address, term_nil_for(address)))
    return pure_bool(kind == PURE_OUTSIDE);
  return make(arena, (Pure){.kind = kind, .a = address, .region = region});
}

const Pure *pure_inside(Arena *arena, Region region, Term address) {
  return membership(arena, PURE_INSIDE, region, address);
}

const Pure *pure_outside(Arena *arena, Region region, Term address) {
  return membership(arena, PURE_OUTSIDE, region, address);
}

static const Pure *connect(Arena *arena, PureKind kind, const Pure *const *parts, uint32_t count) {
  const Pure *neutral = pure_bool(kind == PURE_AND), *only = neutral;
  size_t total = 0, present = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (parts[i]->kind == opposite(neutral->kind))
      return parts[i];
    if (parts[i]->kind != neutral->kind) {
      total += parts[i]->kind == kind ? parts[i]->count : 1;
      present++;
      only = parts[i];
    }
  }
  if (present <= 1)
    return only;
  if (total > UINT32_MAX)
    budget_halt(arena->budget, HALT_MEMORY);
  const Pure **flat = arena_alloc(arena, total * sizeof *flat);
  uint32_t size = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (parts[i]->kind == kind) {
      memcpy(flat + size, parts[i]->parts, parts[i]->count * sizeof *flat);
      size += parts[i]->count;
    } else if (parts[i]->kind != neutral->kind) {
      flat[size++] = parts[i];
    }
  }
  return make(arena, (Pure){.kind = kind, .count = size, .parts = flat});
}

const Pure *pure_all(Arena *arena, const Pure *const *parts, uint32_t count) {
  return connect(arena, PURE_AND, parts, count);
}

const Pure *pure_any(Arena *arena, const Pure *const *parts, uint32_t count) {
  return connect(arena, PURE_OR, parts, count);
}

const Pure *pure_and(Arena *arena, const Pure *a, const Pure *b) {
  return pure_all(arena, (const Pure *[]){a, b}, 2);
}

const Pure *pure_or(Arena *arena, const Pure *a, const Pure *b) {
  return pure_any(arena, (const Pure *[]){a, b}, 2);
}

const Pure *pure_not(Arena *arena, const Pure *pure) {
  budget_tick(arena->budget, 1);
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure_bool(pure->kind == PURE_FALSE);
  if (pure->kind == PURE_GE)
    return pure_ge(arena, term_int(-1), pure->a);
  Pure negation = *pure;
  negation.kind = opposite(pure->kind);
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = pure_not(arena, pure->parts[i]);
    negation.parts = parts;
  } else if (pure_is_quantifier(pure)) {
    negation.body = pure_not(arena, pure->body);
  }
  return make(arena, negation);
}

uint32_t pure_next_bound_index(const Pure *pure) {
  if (pure_is_quantifier(pure))
    return var_index(pure->bound[pure->count - 1]) + 1;
  uint32_t next = FIRST_BOUND_INDEX;
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++) {
    const uint32_t inner = pure_next_bound_index(pure->parts[i]);
    next = inner > next ? inner : next;
  }
  return next;
}

static const Pure *quantify(Arena *arena, PureKind kind, const Var *vars, uint32_t count,
                            const Pure *body) {
  const uint32_t first = pure_next_bound_index(body);
  Var *bound = arena_alloc(arena, count * sizeof *bound);
  uint32_t used = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Var renamed = var_make(first + used, var_sort(vars[i]));
    const Term image = term_var(renamed);
    const Subst subst = {.images = &image, .first = var_index(vars[i]), .count = 1};
    const Pure *next = pure_substitute(arena, body, &subst);
    if (next != body)
      bound[used++] = renamed;
    body = next;
  }
  return used ? make(arena, (Pure){.kind = kind, .count = used, .bound = bound, .body = body})
              : body;
}

const Pure *pure_exists(Arena *arena, const Var *vars, uint32_t count, const Pure *body) {
  return quantify(arena, PURE_EXISTS, vars, count, body);
}

const Pure *pure_forall(Arena *arena, const Var *vars, uint32_t count, const Pure *body) {
  return quantify(arena, PURE_FORALL, vars, count, body);
}

const Pure *pure_open(Arena *arena, const Pure *quantifier, const Term *values) {
  const Subst subst = {
      .images = values, .first = var_index(quantifier->bound[0]), .count = quantifier->count};
  return pure_substitute(arena, quantifier->body, &subst);
}

static const Pure *substitute_parts(Arena *arena, const Pure *pure, const Subst *subst) {
  const Pure **parts = NULL;
  for (uint32_t i = 0; i < pure->count; i++) {
    const Pure *part = pure_substitute(arena, pure->parts[i], subst);
    if (part == pure->parts[i])
      continue;
    if (!parts)
      parts = arena_copy(arena, pure->parts, pure->count * sizeof *parts);
    parts[i] = part;
  }
  return parts ? connect(arena, pure->kind, parts, pure->count) : pure;
}

static bool has_modulus(const Pure *pure) {
  return pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES;
}

static bool is_constant(const Pure *pure) {
  return pure->kind == PURE_TRUE || pure->kind == PURE_FALSE;
}

static const Pure *substitute_quantifier(Arena *arena, const Pure *pure, const Subst *subst) {
  const Term range = pure_bounded(pure);
  const Term new_range = term_is_none(range) ? range : term_substitute(arena, range, subst);
  if (new_range.bits != range.bits)
    return pure_rebound(arena, pure, new_range,
                        pure_substitute(arena, pure_bounded_body(arena, pure), subst));
  Pure changed = *pure;
  changed.body = pure_substitute(arena, pure->body, subst);
  if (is_constant(changed.body))
    return changed.body;
  return changed.body == pure->body ? pure : make(arena, changed);
}

const Pure *pure_substitute(Arena *arena, const Pure *pure, const Subst *subst) {
  budget_tick(arena->budget, 1);
  if (is_constant(pure))
    return pure;
  if (pure_is_connective(pure))
    return substitute_parts(arena, pure, subst);
  if (pure_is_quantifier(pure))
    return substitute_quantifier(arena, pure, subst);
  const Term a = term_substitute(arena, pure->a, subst);
  if (pure_has_second_term(pure)) {
    const Term b = term_substitute(arena, pure->b, subst);
    if (a.bits == pure->a.bits && b.bits == pure->b.bits)
      return pure;
    if (!pure_is_property(pure))
      return equation(arena, pure->kind, a, b);
    const Pure *holds = pure_property(arena, pure->property, a, b);
    return pure->kind == PURE_HOLDS ? holds : pure_not(arena, holds);
  }
  if (a.bits == pure->a.bits)
    return pure;
  if (pure->kind == PURE_GE)
    return pure_ge(arena, a, term_int(0));
  return has_modulus(pure) ? divisibility(arena, pure->kind, pure->modulus, a)
                           : membership(arena, pure->kind, pure->region, a);
}

const Pure *pure_copy(Arena *arena, const Pure *pure) {
  if (is_constant(pure))
    return pure;
  Pure copy = *pure;
  if (pure_is_connective(pure)) {
    const Pure **parts = arena_alloc(arena, pure->count * sizeof *parts);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = pure_copy(arena, pure->parts[i]);
    copy.parts = parts;
  } else if (pure_is_quantifier(pure)) {
    copy.bound = arena_copy(arena, pure->bound, pure->count * sizeof(Var));
    copy.body = pure_copy(arena, pure->body);
  } else {
    copy.a = term_copy(arena, pure->a);
    if (pure_is_property(pure))
      copy.b = term_copy(arena, pure->b);
    if (has_modulus(pure))
      copy.modulus = num_copy(arena, pure->modulus);
  }
  return make(arena, copy);
}

bool pure_equal(const Pure *a, const Pure *b) {
  if (a->kind != b->kind || a->count != b->count)
    return false;
  if (a == b || is_constant(a))
    return true;
  if (pure_is_connective(a)) {
    for (uint32_t i = 0; i < a->count; i++)
      if (!pure_equal(a->parts[i], b->parts[i]))
        return false;
    return true;
  }
  if (pure_is_quantifier(a))
    return memcmp(a->bound, b->bound, a->count * sizeof(Var)) == 0 && pure_equal(a->body, b->body);
  if (!term_equal(a->a, b->a))
    return false;
  if (has_modulus(a))
    return num_equal(a->modulus, b->modulus);
  return pure_has_second_term(a) || a->kind == PURE_GE ? term_equal(a->b, b->b)
                                                       : a->region == b->region;
}

static bool term_some_var(Term term, bool (*test)(void *, Var), void *context) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Var var = term_monomial(term, i).var;
    if (var_index(var) != 0 && var_index(var) < FIRST_BOUND_INDEX && test(context, var))
      return true;
  }
  return false;
}

bool pure_some_var(const Pure *pure, bool (*test)(void *context, Var var), void *context) {
  if (is_constant(pure))
    return false;
  if (pure_is_quantifier(pure))
    return pure_some_var(pure->body, test, context);
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (pure_some_var(pure->parts[i], test, context))
        return true;
    return false;
  }
  return term_some_var(pure->a, test, context) ||
         (pure_has_second_term(pure) && term_some_var(pure->b, test, context));
}

static bool is_var(void *wanted, Var var) {
  return *(const Var *)wanted == var;
}

bool pure_mentions(const Pure *pure, Var var) {
  return pure_some_var(pure, is_var, &var);
}

typedef struct Collector {
  Arena *arena;
  VarVec *vars;
} Collector;

static bool collect(void *context, Var var) {
  const Collector *collector = context;
  budget_tick(collector->arena->budget, collector->vars->len / 32);
  for (uint32_t i = 0; i < collector->vars->len; i++)
    if (collector->vars->at[i] == var)
      return false;
  VEC_PUSH(collector->arena, *collector->vars, var);
  return false;
}

void pure_collect_vars(Arena *arena, const Pure *pure, VarVec *vars) {
  pure_some_var(pure, collect, &(Collector){arena, vars});
}

void term_collect_vars(Arena *arena, Term term, VarVec *vars) {
  term_some_var(term, collect, &(Collector){arena, vars});
}
