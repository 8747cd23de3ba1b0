// Tests the constructors and the solver against brute force, on seeded random formulas.
//
// Each round picks values for the variables, and evaluates formulas on them as it makes them. The
// solver must admit all the true ones together, and refute most false ones once it has the values.
// `test_collections_random ROUNDS FIRST_SEED` runs longer.
#include "base/random.h"
#include "logic/property.h"
#include "pure/native/eliminate.h"
#include "pure/solver.h"
#include "support/fixture.h"

#include <stdlib.h>

enum { VARS = 3, MOST_VARS = 12, FACTS = 6, DOMAIN = 4, MOST_ELEMENTS = 256, Z3_ROUNDS = 8 };

typedef struct Run {
  uint32_t rounds, first_seed;
} Run;

// A term and its value. A scalar has one element, and those of a set or a bag are in order.
typedef struct Valued {
  Term term;
  int count, at[MOST_ELEMENTS];
} Valued;

typedef struct Claim {
  const Pure *pure;
  bool holds;
} Claim;

typedef struct Generator {
  Arena *arena;
  Random random;
  Sort element;
  Container favourite;
  Valued vars[4][MOST_VARS]; // by Container
  uint32_t counts[4];
  Valued integers[VARS];
} Generator;

static int below(Generator *g, int bound) {
  return (int)random_below(&g->random, (uint32_t)bound);
}

static int occurrences(const Valued *v, int element) {
  int count = 0;
  for (int i = 0; i < v->count; i++)
    count += v->at[i] == element;
  return count;
}

static int compare_ints(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

static Valued normal(Valued v) {
  const Container container = sort_container(term_sort(v.term));
  if (container != CONTAINER_SEQUENCE)
    qsort(v.at, (size_t)v.count, sizeof *v.at, compare_ints);
  int kept = 0;
  for (int i = 0; i < v.count; i++)
    if (container != CONTAINER_SET || i == 0 || v.at[i] != v.at[kept - 1])
      v.at[kept++] = v.at[i];
  v.count = kept;
  return v;
}

static Valued joined(Arena *arena, Valued a, const Valued *b) {
  a.term = collection_add(arena, a.term, b->term);
  assert_true(a.count + b->count <= MOST_ELEMENTS);
  for (int i = 0; i < b->count; i++)
    a.at[a.count++] = b->at[i];
  return normal(a);
}

static bool same(const Valued *a, const Valued *b) {
  return a->count == b->count && memcmp(a->at, b->at, (size_t)a->count * sizeof *a->at) == 0;
}

static Valued *declare(Generator *g, Container container) {
  const uint32_t number = g->counts[container]++;
  const Var var = var_make(1 + VARS + 4 * number + container, sort_make(container, g->element));
  g->vars[container][number] = (Valued){term_var(var), container == CONTAINER_NONE, {0}};
  return &g->vars[container][number];
}

// Prefers the variable that was bound last.
static Valued variable(Generator *g, Container container) {
  const int count = (int)g->counts[container];
  return g->vars[container][count > VARS && below(g, 2) ? count - 1 : below(g, count)];
}

static Valued integer(Generator *g) {
  Valued v = below(g, 3) ? g->integers[below(g, VARS)] : (Valued){term_int(0), 1, {0}};
  const int offset = below(g, 2) ? 0 : below(g, 4) - 1;
  v.term = term_add(g->arena, v.term, term_int(offset));
  v.at[0] += offset;
  return v;
}

static Valued element(Generator *g) {
  if (below(g, 5))
    return variable(g, CONTAINER_NONE);
  if (g->element == SORT_LOC)
    return (Valued){term_var(VAR_NIL), 1, {0}};
  Valued v = below(g, 2) ? integer(g) : variable(g, CONTAINER_NONE);
  v.term = term_add(g->arena, v.term, term_int(1));
  v.at[0]++;
  return v;
}

static Container any_container(Generator *g) {
  return below(g, 3) ? g->favourite : (Container)(1 + below(g, 3));
}

static Valued reversed(Arena *arena, const Valued *a) {
  Valued v = {collection_reverse(arena, a->term), a->count, {0}};
  for (int i = 0; i < a->count; i++)
    v.at[i] = a->at[a->count - 1 - i];
  return v;
}

static Valued collection(Generator *g, Container container, int depth);

static Valued sequence_operation(Generator *g, const Valued *a) {
  if (below(g, 3))
    return reversed(g->arena, a);
  const Valued index = integer(g);
  const bool inside = index.at[0] >= 0 && index.at[0] < a->count;
  return (Valued){
      collection_at(g->arena, a->term, index.term), inside, {inside ? a->at[index.at[0]] : 0}};
}

static Valued set_operation(Generator *g, const Valued *a, const Valued *b) {
  const bool minus = below(g, 3);
  Valued v = {(minus ? collection_difference : collection_intersection)(g->arena, a->term, b->term),
              0,
              {0}};
  for (int i = 0, before = 0; i < a->count; i++) {
    before = i > 0 && a->at[i - 1] == a->at[i] ? before + 1 : 0;
    if ((before >= occurrences(b, a->at[i])) == minus)
      v.at[v.count++] = a->at[i];
  }
  return v;
}

static Valued collection(Generator *g, Container container, int depth) {
  const int choice = below(g, depth > 0 ? 16 : 8);
  if (choice < 6)
    return variable(g, container);
  if (choice < 8) {
    Valued v = element(g);
    v.term = collection_single(g->arena, container, v.term);
    return v;
  }
  if (choice == 8 && container != CONTAINER_SEQUENCE) {
    Valued v = collection(g, (Container)(1 + below(g, 3)), depth - 1);
    v.term = collection_convert(g->arena, container, v.term);
    return normal(v);
  }
  const Valued a = collection(g, container, depth - 1), b = collection(g, container, depth - 1);
  if (choice < 14)
    return joined(g->arena, a, &b);
  return container == CONTAINER_SEQUENCE ? sequence_operation(g, &a) : set_operation(g, &a, &b);
}

static bool has_property(Property property, const Valued *a, const Valued *b) {
  if (property == PROPERTY_EQUAL)
    return same(a, b);
  if (property == PROPERTY_MEMBER)
    return occurrences(a, b->at[0]) > 0;
  if (property == PROPERTY_SIZE || property == PROPERTY_SIZE_AT_LEAST)
    return property == PROPERTY_SIZE ? a->count == b->at[0] : a->count >= b->at[0];
  for (int i = 0; i < a->count; i++) {
    const int mine = occurrences(a, a->at[i]), theirs = occurrences(b, a->at[i]);
    if (property == PROPERTY_SUBSET     ? mine > theirs
        : property == PROPERTY_DISJOINT ? theirs > 0
        : property == PROPERTY_DISTINCT ? mine > 1
                                        : i > 0 && a->at[i - 1] > a->at[i])
      return false;
  }
  return true;
}

// Equations are seldom true by chance, so this looks for a true one. Under a quantifier it must
// not: the formula would depend on the value of the bound variable.
static Valued partner(Generator *g, const Valued *a) {
  const Container container = sort_container(term_sort(a->term));
  Valued b = collection(g, container, 2);
  const bool closed = g->counts[0] + g->counts[1] + g->counts[2] + g->counts[3] == 4 * VARS;
  for (int tries = closed ? below(g, 60) : 0;
       tries > 0 && (!same(a, &b) || term_equal(a->term, b.term)); tries--)
    b = collection(g, container, 2);
  return b;
}

static Claim property_claim(Generator *g) {
  Property property = below(g, 4) ? (Property)below(g, 8) : PROPERTY_EQUAL;
  Container container = any_container(g);
  if (property == PROPERTY_SORTED && g->element == SORT_INT)
    container = CONTAINER_SEQUENCE;
  else if (property == PROPERTY_SORTED ||
           (property == PROPERTY_SUBSET && container == CONTAINER_SEQUENCE))
    property = PROPERTY_EQUAL;
  const Valued a = collection(g, container, 2);
  Valued b = {term_int(0), 0, {0}};
  if (property == PROPERTY_EQUAL || property == PROPERTY_SUBSET)
    b = below(g, 8) ? partner(g, &a) : (Valued){collection_empty(term_sort(a.term)), 0, {0}};
  else if (property == PROPERTY_MEMBER)
    b = element(g);
  else if (property == PROPERTY_DISJOINT)
    b = collection(g, any_container(g), 1);
  else if (property == PROPERTY_SIZE || property == PROPERTY_SIZE_AT_LEAST)
    b = integer(g);
  return (Claim){pure_property(g->arena, property, a.term, b.term), has_property(property, &a, &b)};
}

static Claim claim(Generator *g, int depth);

static Claim negated(Generator *g, Claim c) {
  return (Claim){pure_not(g->arena, c.pure), !c.holds};
}

// The body is made again for each value, from the same random numbers.
static Claim some_element(Generator *g, int depth) {
  const Valued range = collection(g, any_container(g), 1);
  const bool bounded = below(g, 4);
  Valued *bound = declare(g, CONTAINER_NONE);
  const Random start = g->random;
  Claim body = claim(g, depth - 1);
  bool holds = false;
  for (int i = 0; i < range.count; i++) {
    g->random = start;
    bound->at[0] = range.at[i];
    holds |= claim(g, depth - 1).holds;
  }
  g->counts[CONTAINER_NONE]--;
  const Var var = term_as_var(bound->term);
  if (bounded)
    return (Claim){pure_some(g->arena, var, range.term, body.pure), holds};
  const Pure *member = pure_member(g->arena, bound->term, range.term);
  return (Claim){pure_exists(g->arena, &var, 1, pure_and(g->arena, body.pure, member)), holds};
}

// exists i, k. at(sequence, i + offset) = [k] & body, which holds of no index out of range.
static Claim some_index(Generator *g, int depth) {
  const Valued sequence = collection(g, CONTAINER_SEQUENCE, 1), least = integer(g);
  const Term index = term_var(var_make(FIRST_PRIVATE_INDEX + (uint32_t)depth, SORT_INT));
  const int offset = below(g, 2);
  Valued *bound = declare(g, CONTAINER_NONE);
  const Random start = g->random;
  const Claim body = claim(g, depth - 1);
  bool holds = false;
  for (int i = 0; i < sequence.count; i++) {
    g->random = start;
    bound->at[0] = sequence.at[i];
    holds |= claim(g, depth - 1).holds && i - offset >= least.at[0];
  }
  g->counts[CONTAINER_NONE]--;
  const Term at =
      collection_at(g->arena, sequence.term, term_add(g->arena, index, term_int(offset)));
  const Pure *wanted[] = {
      pure_eq(g->arena, at, collection_single(g->arena, CONTAINER_SEQUENCE, bound->term)),
      pure_ge(g->arena, index, least.term), body.pure};
  const Var vars[] = {term_as_var(index), term_as_var(bound->term)};
  return (Claim){pure_exists(g->arena, vars, 2, pure_all(g->arena, wanted, 3)), holds};
}

// exists p, q. whole = p + middle + q & body, where the middle may be an element, bound or not.
// It tries every way to share out the elements of the whole.
static Claim some_cut(Generator *g, int depth) {
  const Container container = any_container(g);
  const Valued whole = variable(g, container);
  const int kind = below(g, 3);
  Valued free = element(g), *p = declare(g, container), *q = declare(g, container);
  Valued *chosen = declare(g, CONTAINER_NONE), *middle = kind == 1 ? chosen : &free;
  const Random start = g->random;
  Claim result = {NULL, false};
  int ways = 1;
  for (int i = 0; i < whole.count; i++)
    ways *= 4;
  g->counts[CONTAINER_NONE] -= kind != 1;
  for (int way = 0; way < ways * (kind == 1 && whole.count ? whole.count : 1); way++) {
    p->count = q->count = 0;
    chosen->at[0] = whole.at[way / ways];
    for (int i = 0, digits = way; i < whole.count; i++, digits /= 4) {
      p->at[p->count] = q->at[q->count] = whole.at[i];
      p->count += digits & 1;
      q->count += digits >> 1 & 1;
    }
    const Valued single = {
        collection_single(g->arena, container, middle->term), 1, {middle->at[0]}};
    const Valued sum = joined(g->arena, kind ? joined(g->arena, *p, &single) : *p, q);
    if (way > 0 && !same(&sum, &whole))
      continue;
    g->random = start;
    const Claim body = claim(g, depth - 1);
    result.pure = pure_and(g->arena, pure_eq(g->arena, whole.term, sum.term), body.pure);
    result.holds |= body.holds && same(&sum, &whole);
  }
  g->counts[CONTAINER_NONE] -= kind == 1;
  g->counts[container] -= 2;
  const Var vars[] = {term_as_var(p->term), term_as_var(q->term), term_as_var(chosen->term)};
  return (Claim){pure_exists(g->arena, vars, kind == 1 ? 3 : 2, result.pure), result.holds};
}

static Claim comparison(Generator *g) {
  const Valued a = element(g), b = element(g);
  if (g->element == SORT_INT && below(g, 3))
    return (Claim){pure_ge(g->arena, a.term, b.term), a.at[0] >= b.at[0]};
  return (Claim){pure_eq(g->arena, a.term, b.term), a.at[0] == b.at[0]};
}

static Claim claim(Generator *g, int depth) {
  const int choice = below(g, depth > 0 ? 13 : 7);
  Claim c;
  if (choice < 2) {
    c = comparison(g);
  } else if (choice < 7) {
    c = property_claim(g);
  } else if (choice < 9) {
    const Claim a = claim(g, depth - 1), b = claim(g, depth - 1);
    c = (Claim){pure_or(g->arena, a.pure, b.pure), a.holds || b.holds};
  } else {
    c = choice < 11 ? some_element(g, depth) : choice == 11 ? some_index(g, depth) : some_cut(g, 1);
  }
  return below(g, 2) ? negated(g, c) : c;
}

static void generator_start(Generator *g, Arena *arena, uint32_t seed) {
  *g = (Generator){.arena = arena, .random = {seed}};
  g->element = below(g, 4) ? SORT_INT : SORT_LOC;
  g->favourite = (Container)(1 + below(g, 3));
  for (uint32_t i = 0; i < VARS; i++) {
    g->integers[i] = (Valued){term_var(var_make(1 + i, SORT_INT)), 1, {below(g, DOMAIN)}};
    for (Container container = CONTAINER_NONE; container <= CONTAINER_SEQUENCE; container++) {
      Valued *var = declare(g, container);
      var->count = container == CONTAINER_NONE ? 1 : below(g, 4);
      for (int j = 0; j < var->count; j++)
        var->at[j] = below(g, DOMAIN);
      *var = normal(*var);
    }
  }
}

static Term constant(const Generator *g, int value) {
  return g->element == SORT_INT ? term_int(value)
                                : term_var(var_make(value ? 100 + (uint32_t)value : 0, SORT_LOC));
}

static void assume_values(const Generator *g, Solver *solver) {
  Arena *arena = g->arena;
  for (int i = 0; i < DOMAIN; i++)
    for (int j = 0; j < i; j++)
      solver_assume(solver, pure_ne(arena, constant(g, i), constant(g, j)));
  for (uint32_t i = 0; i < VARS; i++) {
    solver_assume(solver, pure_eq(arena, g->integers[i].term, term_int(g->integers[i].at[0])));
    solver_assume(solver, pure_eq(arena, g->vars[0][i].term, constant(g, g->vars[0][i].at[0])));
    for (Container container = CONTAINER_SET; container <= CONTAINER_SEQUENCE; container++) {
      const Valued *var = &g->vars[container][i];
      Term value = collection_empty(term_sort(var->term));
      for (int j = 0; j < var->count; j++)
        value = collection_add(arena, value,
                               collection_single(arena, container, constant(g, var->at[j])));
      solver_assume(solver, pure_eq(arena, var->term, value));
    }
  }
}

typedef struct Tally {
  uint32_t asked, refuted;
} Tally;

static void play_round(Generator *g, Oracle *native, Oracle *z3, uint32_t seed, Tally *tally) {
  Claim facts[FACTS];
  Solver *solver = solver_new(g->arena, native);
  for (uint32_t i = 0; i < FACTS; i++) {
    facts[i] = claim(g, below(g, 3));
    facts[i] = facts[i].holds ? facts[i] : negated(g, facts[i]);
    const Pure *falsehood = pure_not(g->arena, facts[i].pure);
    if (solver_proves(solver, falsehood))
      fail_msg("seed %u: the negation of fact %u is proved", seed, i);
    solver_assume(solver, below(g, 4) ? facts[i].pure : pure_eliminate(g->arena, facts[i].pure));
  }
  assume_values(g, solver);
  if (solver_refuted(solver))
    fail_msg("seed %u: true facts are refuted", seed);
  for (uint32_t i = 0; i < FACTS; i++) {
    bool refuted = true;
    for (int alone = 0; refuted && alone < (z3 ? 2 : 1); alone++) {
      solver = solver_new(g->arena, alone ? z3 : native);
      solver_assume(solver, pure_not(g->arena, facts[i].pure));
      assume_values(g, solver);
      refuted = solver_refuted(solver);
      if (alone && !refuted)
        fail_msg("seed %u: Z3 alone misses the negation of fact %u", seed, i);
    }
    tally->asked++;
    tally->refuted += refuted;
  }
}

static void agrees_with_brute_force(void **state) {
  const Run *run = *state;
  Fixture *fixture = fixture_new("");
  Generator *g = ARENA_NEW(fixture->arena, Generator);
  Oracle *native = oracle_new(fixture->arena, ORACLE_NEVER);
  Oracle *z3 = oracle_new(fixture->arena, ORACLE_ALONE);
  Tally tally = {0};
  for (uint32_t i = 0; i < run->rounds; i++) {
    const ArenaMark mark = arena_mark(fixture->arena);
    generator_start(g, fixture->arena, run->first_seed + i);
    play_round(g, native, i < Z3_ROUNDS ? z3 : NULL, run->first_seed + i, &tally);
    arena_release(fixture->arena, mark);
  }
  print_message("refuted %u of %u false formulas\n", tally.refuted, tally.asked);
  assert_true(tally.refuted >= tally.asked / 10 * 9);
  oracle_close(z3);
  fixture_free(fixture);
}

int main(int argc, char **argv) {
  Run run = {argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 200,
             argc > 2 ? (uint32_t)strtoul(argv[2], NULL, 10) : 1};
  const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(agrees_with_brute_force, &run)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
