#include "pure/native/project.h"

#include "pure/survey.h"

enum { MAX_PAIRS = 256, MAX_TEST_POINTS = 64 };

typedef struct Replacement Replacement;
struct Replacement {
  Arena *arena;
  Var var;
  const Pure *(*literal)(const Replacement *, const Pure *); // NULL if it cannot be done
  Num scale;
  Term term;
};

// Rewrites the literals that contain the variable. NULL if one cannot be, if it is under a
// quantifier, or if a property of collections contains the variable.
static const Pure *replace(const Replacement *how, const Pure *pure) {
  budget_tick(how->arena->budget, 1);
  if (!pure_contains(pure, how->var))
    return pure;
  if (pure_is_literal(pure))
    return how->literal(how, pure);
  if (!pure_is_connective(pure))
    return NULL;
  const Pure **parts = arena_alloc(how->arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++) {
    parts[i] = replace(how, pure->parts[i]);
    if (!parts[i])
      return NULL;
  }
  return (pure->kind == PURE_AND ? pure_all : pure_any)(how->arena, parts, pure->count);
}

static const Pure *substitute(Arena *arena, const Pure *pure, Var var, Term image) {
  return pure_substitute(arena, pure,
                         &(Subst){.images = &image, .first = var_index(var), .count = 1});
}

// Multiplies the literal by `scale`, and cancels the variable against `term`, which is 0 and has it
// with that coefficient.
static const Pure *cancel(const Replacement *how, const Pure *literal) {
  Arena *arena = how->arena;
  if (pure_is_membership(literal))
    return NULL;
  const Num factor = num_neg(arena, term_coefficient(literal->a, how->var));
  const Term term =
      term_add_scaled(arena, term_scale(arena, how->scale, literal->a), factor, how->term);
  if (literal->kind == PURE_GE)
    return pure_ge(arena, term, term_int(0));
  const Pure *positive =
      pure_is_divisibility(literal)
          ? pure_divides(arena, num_mul(arena, how->scale, literal->modulus), term)
          : pure_eq(arena, term, term_int(0));
  return literal->kind == PURE_EQ || literal->kind == PURE_DIVIDES ? positive
                                                                   : pure_not(arena, positive);
}

// exists var. zero = 0 & pure
static const Pure *solve(Arena *arena, Var var, Term zero, const Pure *pure) {
  const Num coefficient = term_coefficient(zero, var);
  if (num_is_unit(coefficient))
    return substitute(arena, pure, var, term_solve(arena, zero, var));
  const Pure *whole = pure_divides(
      arena, coefficient, term_add_scaled(arena, zero, num_neg(arena, coefficient), term_var(var)));
  if (whole->kind == PURE_FALSE)
    return whole;
  const Replacement how = {arena, var, cancel, num_abs(arena, coefficient),
                           term_scale(arena, num_of(num_sign(coefficient)), zero)};
  const Pure *rest = replace(&how, pure);
  return rest ? pure_and(arena, whole, rest) : NULL;
}

static Term partner(const Pure *equation, Var var) {
  return term_as_var(equation->a) == var ? equation->b : equation->a;
}

static const Pure *by_equation(Arena *arena, Var var, const Pure *pure, bool unit) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *conjunct = pure_conjunct(pure, i);
    if (sort_is_collection(var_sort(var)) && pure_equates_collections(conjunct)) {
      const Term value = collection_solve(arena, conjunct, var);
      if (!term_is_none(value))
        return substitute(arena, pure, var, value);
    }
    if (conjunct->kind != PURE_EQ || !pure_contains(conjunct, var))
      continue;
    if (var_sort(var) == SORT_LOC)
      return substitute(arena, pure, var, partner(conjunct, var));
    if (!unit || num_is_unit(term_coefficient(conjunct->a, var)))
      return solve(arena, var, conjunct->a, pure);
  }
  return NULL;
}

// Appends the literals that contain the variable. False if one is under a quantifier, is a property
// of collections, or is a membership that no choice of a remote value settles.
static bool gather(Arena *arena, Var var, const Pure *pure, PureVec *literals) {
  budget_tick(arena->budget, 1);
  if (pure_is_quantifier(pure) || pure_is_property(pure))
    return !pure_contains(pure, var);
  if (!pure_is_literal(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (!gather(arena, var, pure->parts[i], literals))
        return false;
    return true;
  }
  if (!pure_contains(pure, var))
    return true;
  VEC_PUSH(arena, *literals, pure);
  return !pure_is_membership(pure) || (pure->kind == PURE_OUTSIDE && var_sort(var) == SORT_LOC);
}

// The literal at a location that nothing else names and no region holds, or at an integer far below
// all bounds; far above if `scale` is -1.
static const Pure *at_remote_value(const Replacement *how, const Pure *literal) {
  if (pure_is_divisibility(literal))
    return literal;
  if (literal->kind == PURE_GE)
    return pure_bool(num_sign(term_coefficient(literal->a, how->var)) != num_sign(how->scale));
  return pure_bool(literal->kind != PURE_EQ);
}

static const Pure *remotely(Arena *arena, Var var, const Pure *pure, int direction) {
  return replace(&(Replacement){arena, var, at_remote_value, num_of(direction), TERM_NONE}, pure);
}

// A location is either one that it is equated with, or may as well be new.
static const Pure *by_location_points(Arena *arena, Var var, const Pure *pure,
                                      const PureVec *literals, Method method) {
  PureVec cases = {0};
  for (uint32_t i = 0; i < literals->len; i++) {
    if (literals->at[i]->kind != PURE_EQ)
      continue;
    if (method != METHOD_TEST_POINTS || cases.len == MAX_TEST_POINTS)
      return NULL;
    bool repeated = false;
    for (uint32_t j = 0; j < i && !repeated; j++)
      repeated = pure_equal(literals->at[i], literals->at[j]);
    if (!repeated)
      VEC_PUSH(arena, cases, substitute(arena, pure, var, partner(literals->at[i], var)));
  }
  VEC_PUSH(arena, cases, remotely(arena, var, pure, 1));
  return pure_any(arena, cases.at, cases.len);
}

// What it takes for an integer to lie between two bounds. NULL if one inequality cannot say it.
static const Pure *pair_bounds(Arena *arena, Var var, Term lower, Term upper) {
  const Num a = term_coefficient(lower, var), b = num_neg(arena, term_coefficient(upper, var));
  const Term room = term_add_scaled(arena, term_scale(arena, b, lower), a, upper);
  const Pure *necessary = pure_ge(arena, room, term_int(0));
  const Num margin = num_mul(arena, num_sub(arena, a, num_of(1)), num_sub(arena, b, num_of(1)));
  return num_is(margin, 0) || pure_equal(necessary, pure_ge(arena, room, term_num(arena, margin)))
             ? necessary
             : NULL;
}

// Fourier-Motzkin elimination, where only inequalities among the conjuncts contain the variable.
static const Pure *by_pairs(Arena *arena, Var var, const Pure *pure, Method method) {
  PureVec rest = {0};
  TermVec lower = {0}, upper = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++) {
    const Pure *conjunct = pure_conjunct(pure, i);
    if (!pure_contains(conjunct, var))
      VEC_PUSH(arena, rest, conjunct);
    else if (conjunct->kind != PURE_GE)
      return NULL;
    else if (num_sign(term_coefficient(conjunct->a, var)) > 0)
      VEC_PUSH(arena, lower, conjunct->a);
    else
      VEC_PUSH(arena, upper, conjunct->a);
  }
  const uint64_t pairs = (uint64_t)lower.len * upper.len;
  if (pairs > lower.len + upper.len && (method == METHOD_FEW_BOUNDS || pairs > MAX_PAIRS))
    return NULL;
  for (uint32_t i = 0; i < lower.len; i++)
    for (uint32_t j = 0; j < upper.len; j++) {
      const Pure *between = pair_bounds(arena, var, lower.at[i], upper.at[j]);
      if (!between)
        return NULL;
      VEC_PUSH(arena, rest, between);
    }
  return pure_all(arena, rest.at, rest.len);
}

// Some u with u * a = gcd(a, modulus), modulo the modulus.
static Num bezout(Arena *arena, Num a, Num modulus) {
  Num u = num_of(1), v = num_of(0);
  for (Num b = modulus; !num_is(b, 0);) {
    budget_tick(arena->budget, 2);
    const Num rest = num_mod(arena, a, b);
    const Num next = num_sub(arena, u, num_mul(arena, num_div(arena, a, b), v));
    a = b;
    b = rest;
    u = v;
    v = next;
  }
  return u;
}

// Uses up a conjunct m | a*x + t. With g = gcd(a, m) = u*a modulo m, its solutions are those of
// g | t and g*x + u*t = m*k, so the result speaks of k, under the name of x.
static const Pure *absorb_congruence(Arena *arena, Var var, const Pure *pure,
                                     const Pure *congruence) {
  const Num a = term_coefficient(congruence->a, var), m = congruence->modulus;
  const Num g = num_gcd(arena, a, m);
  const Term t = term_add_scaled(arena, congruence->a, num_neg(arena, a), term_var(var));
  const Var k = var_make(var_index(VAR_NONE) - 1, SORT_INT);
  Term zero = term_scale(arena, bezout(arena, a, m), t);
  zero = term_add_scaled(arena, zero, g, term_var(var));
  zero = term_add_scaled(arena, zero, num_neg(arena, m), term_var(k));
  const Pure *solved = solve(arena, var, zero, pure);
  return solved ? pure_and(arena, pure_divides(arena, g, t),
                           substitute(arena, solved, k, term_var(var)))
                : NULL;
}

static const Pure *congruence_on(const Pure *pure, Var var) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure_conjunct(pure, i)->kind == PURE_DIVIDES && pure_contains(pure_conjunct(pure, i), var))
      return pure_conjunct(pure, i);
  return NULL;
}

static const Pure *by_bounds(Arena *arena, Var var, const Pure *pure, Method method) {
  for (const Pure *congruence; (congruence = congruence_on(pure, var));) {
    pure = absorb_congruence(arena, var, pure, congruence);
    if (!pure)
      return NULL;
  }
  PureVec literals = {0};
  if (!gather(arena, var, pure, &literals))
    return NULL;
  // If moving the variable one way makes no literal false, it can go far that way.
  bool may_fall = true, may_rise = true;
  for (uint32_t i = 0; i < literals.len; i++) {
    const Pure *literal = literals.at[i];
    if (literal->kind == PURE_GE)
      *(num_sign(term_coefficient(literal->a, var)) > 0 ? &may_fall : &may_rise) = false;
    else if (literal->kind != PURE_NE)
      return NULL;
  }
  return may_fall || may_rise ? remotely(arena, var, pure, may_fall ? 1 : -1)
                              : by_pairs(arena, var, pure, method);
}

// The least shift of the variable that changes no divisibility.
static Num period_of(Arena *arena, Var var, const PureVec *literals) {
  Num period = num_of(1);
  for (uint32_t i = 0; i < literals->len; i++) {
    const Pure *literal = literals->at[i];
    if (!pure_is_divisibility(literal))
      continue;
    const Num step = num_mul(arena, period, term_coefficient(literal->a, var));
    period = num_mul(arena, period,
                     num_div(arena, literal->modulus, num_gcd(arena, literal->modulus, step)));
  }
  return period;
}

static bool add_point(Arena *arena, TermVec *points, Term zero) {
  for (uint32_t i = 0; i < points->len; i++)
    if (term_equal(points->at[i], zero))
      return true;
  VEC_PUSH(arena, *points, zero);
  return points->len <= MAX_TEST_POINTS;
}

// If x is a solution and x - period is not, some literal turns false between them, and that makes
// one of these terms 0. With `direction` -1, the same for x + period. False if there are too many.
static bool test_points(Arena *arena, Var var, const PureVec *literals, Num period, int direction,
                        TermVec *points) {
  for (uint32_t i = 0; i < literals->len; i++) {
    const Pure *literal = literals->at[i];
    const Num coefficient = term_coefficient(literal->a, var);
    const Num sign = num_of(num_sign(coefficient) == direction ? 1 : -1);
    if (pure_is_divisibility(literal) || (literal->kind == PURE_GE && num_is(sign, -1)))
      continue;
    const Term rising = term_scale(arena, sign, literal->a);
    const Num stride = num_mul(arena, num_abs(arena, coefficient), period);
    const Num first = literal->kind == PURE_NE ? stride : num_of(0);
    const Num end = literal->kind == PURE_GE ? stride : num_add(arena, first, num_of(1));
    for (Num j = first; num_compare(j, end) < 0; j = num_add(arena, j, num_of(1)))
      if (!add_point(arena, points, term_sub(arena, rising, term_num(arena, j))))
        return false;
  }
  return true;
}

static const Pure *by_integer_points(Arena *arena, Var var, const Pure *pure,
                                     const PureVec *literals) {
  const Num period = period_of(arena, var, literals);
  TermVec low = {0}, high = {0};
  const bool has_low = test_points(arena, var, literals, period, 1, &low);
  const bool has_high = test_points(arena, var, literals, period, -1, &high);
  if ((!has_low && !has_high) || num_compare(period, num_of(MAX_TEST_POINTS)) > 0)
    return NULL;
  const bool from_below = has_low && low.len <= high.len;
  const TermVec *points = from_below ? &low : &high;
  const Pure *remote = remotely(arena, var, pure, from_below ? 1 : -1);
  PureVec cases = {0};
  for (int32_t j = 0; j < num_small(period); j++)
    VEC_PUSH(arena, cases, substitute(arena, remote, var, term_int(j)));
  for (uint32_t i = 0; i < points->len; i++)
    VEC_PUSH(arena, cases, solve(arena, var, points->at[i], pure));
  return pure_any(arena, cases.at, cases.len);
}

const Pure *project_variable(Arena *arena, Var var, const Pure *pure, Method method) {
  budget_tick(arena->budget, 1 + pure_conjunct_count(pure) / 2);
  if (method == METHOD_DEFINITION || method == METHOD_EQUATION)
    return by_equation(arena, var, pure, method == METHOD_DEFINITION);
  if (sort_is_collection(var_sort(var)))
    return NULL;
  if (var_sort(var) == SORT_INT && method != METHOD_TEST_POINTS)
    return by_bounds(arena, var, pure, method);
  PureVec literals = {0};
  if (!gather(arena, var, pure, &literals))
    return NULL;
  return var_sort(var) == SORT_LOC ? by_location_points(arena, var, pure, &literals, method)
                                   : by_integer_points(arena, var, pure, &literals);
}
