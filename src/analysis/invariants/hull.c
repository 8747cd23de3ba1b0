#include "analysis/invariants/hull.h"

// The equations are kept in reduced echelon form, over the offsets from the first point: rows[v],
// unless it is NULL, has v as its last coordinate, and v occurs in no other row.
struct Hull {
  Arena *arena;
  const Var *vars;
  uint32_t count;
  VEC(const Num *) points;
  Num **rows;
};

// One coordinate, or the difference of two.
typedef struct Gauge {
  uint32_t plus, minus;
} Gauge;

#define NO_COORDINATE UINT32_MAX

static Num **identity(Arena *arena, uint32_t count) {
  Num **rows = ARENA_ARRAY(arena, Num *, count);
  for (uint32_t v = 0; v < count; v++) {
    rows[v] = ARENA_ARRAY(arena, Num, count);
    rows[v][v] = num_of(1);
  }
  return rows;
}

Hull *hull_new(Arena *arena, const Var *vars, uint32_t count) {
  Hull *hull = ARENA_NEW(arena, Hull);
  *hull = (Hull){.arena = arena,
                 .vars = arena_copy(arena, vars, count * sizeof *vars),
                 .count = count,
                 .rows = identity(arena, count)};
  return hull;
}

static Num dot(Arena *arena, const Num *a, const Num *b, uint32_t count) {
  Num sum = num_of(0);
  for (uint32_t i = 0; i < count; i++)
    if (!num_is(a[i], 0))
      sum = num_add(arena, sum, num_mul(arena, a[i], b[i]));
  return sum;
}

// a = keep * a - remove * b
static void combine(Arena *arena, Num *a, Num keep, const Num *b, Num remove, uint32_t count) {
  budget_tick(arena->budget, 1 + count / 4);
  for (uint32_t i = 0; i < count; i++)
    a[i] = num_sub(arena, num_mul(arena, keep, a[i]), num_mul(arena, remove, b[i]));
}

static void make_primitive(Arena *arena, Num *row, uint32_t count) {
  Num divisor = num_of(0);
  for (uint32_t i = 0; i < count && !num_is(divisor, 1); i++)
    divisor = num_gcd(arena, divisor, row[i]);
  for (uint32_t i = 0; i < count && !num_is(divisor, 1); i++)
    row[i] = num_div(arena, row[i], divisor);
}

void hull_add(Hull *hull, const Num *point) {
  Arena *arena = hull->arena;
  Num *copy = arena_alloc(arena, hull->count * sizeof *copy);
  for (uint32_t v = 0; v < hull->count; v++)
    copy[v] = num_copy(arena, point[v]);
  VEC_PUSH(arena, hull->points, copy);
  budget_tick(arena->budget, 1 + hull->count);

  // The first equation that the point breaks is given up, and mends the later ones.
  const Num *broken = NULL;
  Num broken_by = num_of(0);
  for (uint32_t v = 0; v < hull->count; v++) {
    Num *row = hull->rows[v];
    if (!row)
      continue;
    const Num error =
        num_sub(arena, dot(arena, row, copy, v + 1), dot(arena, row, hull->points.at[0], v + 1));
    if (num_is(error, 0))
      continue;
    if (broken) {
      combine(arena, row, broken_by, broken, error, v + 1);
      make_primitive(arena, row, v + 1);
    } else {
      broken = row;
      broken_by = error;
      hull->rows[v] = NULL;
    }
  }
}

bool hull_sample(Hull *hull, Solver *solver, Random *random, uint32_t tries) {
  Num *targets = ARENA_ARRAY(hull->arena, Num, hull->count);
  Num *point = ARENA_ARRAY(hull->arena, Num, hull->count);
  for (uint32_t i = 0; i < tries; i++) {
    if (!solver_model(solver, hull->arena, hull->vars, hull->count, targets, point))
      return i > 0;
    hull_add(hull, point);
    const uint32_t radius = i % 2 ? 3 : 60;
    for (uint32_t v = 0; v < hull->count; v++)
      targets[v] = num_of((int64_t)random_below(random, 2 * radius + 1) - radius);
  }
  return true;
}

static Term row_term(const Hull *hull, Arena *arena, const Num *row) {
  Monomial *monomials = arena_alloc(arena, hull->count * sizeof *monomials);
  for (uint32_t v = 0; v < hull->count; v++)
    monomials[v] = (Monomial){num_copy(arena, row[v]), hull->vars[v]};
  return term_sum(arena, monomials, hull->count,
                  num_neg(arena, dot(arena, row, hull->points.at[0], hull->count)));
}

void hull_equations(const Hull *hull, Arena *arena, PureVec *facts) {
  const uint32_t first = facts->len;
  for (uint32_t v = 0; v < hull->count; v++) {
    if (!hull->rows[v])
      continue;
    const Pure *equation = pure_eq(arena, row_term(hull, arena, hull->rows[v]), term_int(0));
    VEC_PUSH(arena, *facts, equation);
    uint32_t at = facts->len - 1;
    for (; at > first && term_size(facts->at[at - 1]->a) > term_size(equation->a); at--)
      facts->at[at] = facts->at[at - 1];
    facts->at[at] = equation;
  }
}

// Steps through the coordinates, and then the differences. Start from {0, NO_COORDINATE}.
static Gauge next_gauge(Gauge gauge, uint32_t count) {
  if (gauge.minus == NO_COORDINATE)
    return gauge.plus + 1 < count ? (Gauge){gauge.plus + 1, NO_COORDINATE} : (Gauge){1, 0};
  return gauge.minus + 1 < gauge.plus ? (Gauge){gauge.plus, gauge.minus + 1}
                                      : (Gauge){gauge.plus + 1, 0};
}

static Num measure(Arena *arena, Gauge gauge, const Num *point) {
  return gauge.minus == NO_COORDINATE ? point[gauge.plus]
                                      : num_sub(arena, point[gauge.plus], point[gauge.minus]);
}

// The gauge less `value`.
static Term gauge_term(const Hull *hull, Arena *arena, Gauge gauge, Num value) {
  Monomial monomials[2] = {{num_of(1), hull->vars[gauge.plus]}};
  uint32_t count = 1;
  if (gauge.minus != NO_COORDINATE)
    monomials[count++] = (Monomial){num_of(-1), hull->vars[gauge.minus]};
  return term_sum(arena, monomials, count, num_neg(arena, value));
}

// The integer steps that keep the equations, and the congruences given so far, true.
typedef struct Lattice {
  Num **basis;
  uint32_t rank;
} Lattice;

// Changes the basis, by Euclid's algorithm, so that `form` is 0 on all vectors but the last.
// Returns its value there.
static Num isolate(Arena *arena, Lattice *lattice, const Num *form, uint32_t count) {
  Num **last = &lattice->basis[lattice->rank - 1];
  Num kept = dot(arena, form, *last, count);
  for (Num **other = lattice->basis; other < last; other++) {
    Num value = dot(arena, form, *other, count);
    while (!num_is(value, 0)) {
      combine(arena, *last, num_of(1), *other, num_div(arena, kept, value), count);
      const Num rest = num_mod(arena, kept, value);
      Num *reduced = *last;
      *last = *other;
      *other = reduced;
      kept = value;
      value = rest;
    }
  }
  return kept;
}

static Lattice lattice_of_equations(const Hull *hull, Arena *arena) {
  Lattice lattice = {identity(arena, hull->count), hull->count};
  for (uint32_t v = 0; v < hull->count; v++) {
    if (hull->rows[v]) {
      isolate(arena, &lattice, hull->rows[v], hull->count);
      lattice.rank--;
    }
  }
  return lattice;
}

// Keeps the steps that change the gauge by a multiple of `modulus`. False if all did.
static bool lattice_refine(Arena *arena, Lattice *lattice, Gauge gauge, Num modulus,
                           uint32_t count) {
  Num *form = ARENA_ARRAY(arena, Num, count);
  form[gauge.plus] = num_of(1);
  if (gauge.minus != NO_COORDINATE)
    form[gauge.minus] = num_of(-1);
  const Num step = isolate(arena, lattice, form, count);
  const Num factor = num_div(arena, modulus, num_gcd(arena, step, modulus));
  combine(arena, lattice->basis[lattice->rank - 1], factor, form, num_of(0), count);
  return !num_is(factor, 1);
}

void hull_congruences(const Hull *hull, Arena *arena, PureVec *facts) {
  Lattice lattice = {0};
  for (Gauge gauge = {0, NO_COORDINATE}; gauge.plus < hull->count;
       gauge = next_gauge(gauge, hull->count)) {
    const Num first = measure(arena, gauge, hull->points.at[0]);
    Num modulus = num_of(0);
    for (uint32_t i = 1; i < hull->points.len && !num_is(modulus, 1); i++) {
      budget_tick(arena->budget, 1);
      const Num value = measure(arena, gauge, hull->points.at[i]);
      modulus = num_gcd(arena, modulus, num_sub(arena, value, first));
    }
    if (num_is(modulus, 0) || num_is(modulus, 1))
      continue;
    if (!lattice.basis)
      lattice = lattice_of_equations(hull, arena);
    if (lattice_refine(arena, &lattice, gauge, modulus, hull->count))
      VEC_PUSH(arena, *facts, pure_divides(arena, modulus, gauge_term(hull, arena, gauge, first)));
  }
}

void hull_bounds(const Hull *hull, Arena *arena, PureVec *facts) {
  for (Gauge gauge = {0, NO_COORDINATE}; gauge.plus < hull->count;
       gauge = next_gauge(gauge, hull->count)) {
    budget_tick(arena->budget, 8 + hull->points.len / 8);
    Num least = measure(arena, gauge, hull->points.at[0]), most = least;
    for (uint32_t i = 1; i < hull->points.len; i++) {
      const Num value = measure(arena, gauge, hull->points.at[i]);
      least = num_compare(value, least) < 0 ? value : least;
      most = num_compare(value, most) > 0 ? value : most;
    }
    if (num_equal(least, most))
      continue;
    VEC_PUSH(arena, *facts, pure_ge(arena, gauge_term(hull, arena, gauge, least), term_int(0)));
    VEC_PUSH(arena, *facts, pure_ge(arena, term_int(0), gauge_term(hull, arena, gauge, most)));
  }
}

static bool value_satisfies(Arena *arena, const Pure *literal, Num value) {
  switch (literal->kind) {
  case PURE_EQ:
  case PURE_NE:
    return num_is(value, 0) == (literal->kind == PURE_EQ);
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    return num_is(num_mod(arena, value, literal->modulus), 0) == (literal->kind == PURE_DIVIDES);
  default:
    return literal->kind == PURE_GE && num_sign(value) >= 0;
  }
}

bool hull_satisfies(const Hull *hull, const Pure *literal) {
  if (literal->kind == PURE_TRUE || literal->kind == PURE_FALSE)
    return literal->kind == PURE_TRUE || hull->points.len == 0;
  if (pure_is_connective(literal) || pure_is_quantifier(literal))
    return false;
  Arena *arena = hull->arena;
  const ArenaMark mark = arena_mark(arena);
  Num *form = arena_alloc(arena, hull->count * sizeof *form);
  uint32_t known = 0;
  for (uint32_t v = 0; v < hull->count; v++) {
    form[v] = term_coefficient(literal->a, hull->vars[v]);
    known += !num_is(form[v], 0);
  }
  bool holds = known == term_size(literal->a);
  for (uint32_t i = 0; holds && i < hull->points.len; i++) {
    budget_tick(arena->budget, 1);
    const Num value = dot(arena, form, hull->points.at[i], hull->count);
    holds = value_satisfies(arena, literal, num_add(arena, value, term_constant(literal->a)));
  }
  arena_release(arena, mark);
  return holds;
}
