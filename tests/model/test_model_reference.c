// Compares the checker and the finder with plain enumeration, on seeded random input.
// LINNET_ROUNDS in the environment multiplies the number of examples.
#include "support/workbench.h"

#include "base/random.h"

#include <stdlib.h>

// Locations 1 to CELLS may be allocated. Those above them are enough to stand for all others: no
// case and no query has more than three variables.
enum { CELLS = 3, LOCATIONS = CELLS + 4, PREDICATES = 2, SUBSETS = 1 << CELLS };

static uint32_t rounds(uint32_t usual) {
  const char *factor = getenv("LINNET_ROUNDS");
  return usual * (factor ? (uint32_t)strtoul(factor, NULL, 10) : 1);
}

static void add_heap(Text *text, Random *random) {
  static const char *const names[] = {"x", "y", "u", "u", "x", "y", "nil"};
  const char *picks[12];
  for (size_t i = 0; i < 12; i++)
    picks[i] = names[random_below(random, 7)];
  const char **pick = picks;
  text_add(text, "(exists u. emp");
  for (uint32_t atoms = random_below(random, 3); atoms > 0; atoms--, pick += 3) {
    if (random_below(random, 5) < 2)
      text_format(text, " * %s->node{%s}", names[random_below(random, 3)], pick[1]);
    else
      text_format(text, " * p%u(%s,%s)", random_below(random, PREDICATES), pick[0], pick[1]);
    if (!random_below(random, 12))
      text_format(text, " without(%s)", pick[2]);
  }
  for (uint32_t facts = random_below(random, 2); facts > 0; facts--, pick += 2)
    text_format(text, " & %s%s%s", pick[0], random_below(random, 2) ? "=" : "!=", pick[1]);
  text_add(text, ")");
}

// A set of subsets of the cells, as bits.
typedef uint32_t Footprints;

typedef struct World {
  uint32_t count, next[CELLS + 1];
  Footprints meaning[PREDICATES][LOCATIONS][LOCATIONS];
} World;

static uint32_t at(const uint32_t *values, Term term) {
  return values[var_index(term_as_var(term))];
}

static Footprints footprints_of_atom(const World *world, const Atom *atom, const uint32_t *values) {
  const uint32_t a = at(values, atom->args[0]), b = at(values, atom->args[1]);
  Footprints found = 0;
  if (!atom->is_cell)
    found = world->meaning[atom->symbol][a][b];
  else if (a >= 1 && a <= world->count && world->next[a] == b)
    found = 1U << (1U << (a - 1));
  for (uint32_t i = 0; i < atom->without_count; i++)
    for (uint32_t subset = 0; subset < SUBSETS; subset++)
      if (subset << 1 >> at(values, atom->without[i]) & 1)
        found &= ~(1U << subset);
  return found;
}

static Footprints separately(Footprints a, Footprints b) {
  Footprints both = 0;
  for (uint32_t i = 0; a >> i; i++)
    for (uint32_t j = 0; a >> i & 1 && b >> j; j++)
      if (b >> j & 1 && !(i & j))
        both |= 1U << (i | j);
  return both;
}

static Footprints footprints_of(const World *world, const Heap *heap, uint32_t *values) {
  Footprints found = 0;
  for (uint32_t u = 0; u < (heap->bound_count ? LOCATIONS : 1); u++) {
    if (heap->bound_count)
      values[var_index(heap->bound[0])] = u;
    const Pure *fact = heap->pure;
    Footprints so_far = fact->kind == PURE_TRUE;
    if (fact->kind == PURE_EQ || fact->kind == PURE_NE)
      so_far = (at(values, fact->a) == at(values, fact->b)) == (fact->kind == PURE_EQ);
    for (uint32_t i = 0; i < heap->atom_count && so_far; i++)
      so_far = separately(so_far, footprints_of_atom(world, &heap->atoms[i], values));
    found |= so_far;
  }
  return found;
}

static void find_least_fixed_point(World *world, const Definitions *definitions) {
  for (bool changed = true; changed;) {
    changed = false;
    for (uint32_t p = 0; p < PREDICATES; p++)
      for (uint32_t pair = 0; pair < LOCATIONS * LOCATIONS; pair++)
        for (uint32_t i = 0; i < definitions->predicates.at[p].case_count; i++) {
          uint32_t values[16] = {0, pair / LOCATIONS, pair % LOCATIONS};
          Footprints *known = &world->meaning[p][values[1]][values[2]];
          const Footprints found =
              footprints_of(world, &definitions->predicates.at[p].cases[i], values);
          changed |= (found & ~*known) != 0;
          *known |= found;
        }
  }
}

// Compares on one random heap and some stacks. Returns whether one of them refutes the query.
static bool compare_on_a_heap(Bench *bench, Random *random, const char *text, uint32_t *truths) {
  const Query *query = &bench->query;
  World world = {.count = random_below(random, CELLS + 1)};
  Num fields[CELLS], stack[16];
  Cell cells[CELLS];
  for (uint32_t i = 0; i < world.count; i++) {
    world.next[i + 1] = random_below(random, 2) ? i + 2 : random_below(random, CELLS + 2);
    fields[i] = num_of(world.next[i + 1]);
    cells[i] = (Cell){num_of(i + 1), 0, &fields[i]};
  }
  find_least_fixed_point(&world, &bench->fixture->definitions);
  bool refuted = false;
  for (uint32_t stacks = 0; stacks < 6; stacks++) {
    uint32_t values[16] = {0};
    for (uint32_t i = 0; i < query->scope.count; i++) {
      values[i] = i ? random_below(random, world.count + 2) : 0;
      stack[i] = num_of(values[i]);
    }
    const Model model = {query->scope.count, world.count, stack, .cells = cells};
    bool holds[2];
    for (int side = 0; side < 2; side++) {
      const Heap *heap = side ? query->right : query->left;
      holds[side] = footprints_of(&world, heap, values) >> ((1U << world.count) - 1) & 1;
      const Truth truth = model_satisfies(bench->arena, bench->oracle, &bench->fixture->definitions,
                                          &model, heap, 1, &query->scope, 1000000);
      truths[truth]++;
      if (truth == (holds[side] ? TRUTH_FALSE : TRUTH_TRUE))
        fail_msg("side %d of %s", side, text);
    }
    refuted |= holds[0] && !holds[1];
  }
  return refuted;
}

static void random_definitions(void **state) {
  (void)state;
  Random random = {1};
  uint32_t truths[3] = {0}, refutable = 0;
  for (uint32_t round = rounds(300); round > 0; round--) {
    Bench bench = bench_new("data node { node next; };");
    Text text = {.arena = bench.arena};
    for (uint32_t p = 0; p < PREDICATES; p++) {
      text_format(&text, "pred p%u(x,y) := x->node{y} & false", p);
      for (uint32_t cases = 2 + random_below(&random, 2); cases > 0; cases--) {
        text_add(&text, " \\/ ");
        add_heap(&text, &random);
      }
      text_add(&text, ";\n");
    }
    fixture_define(bench.fixture, text_string(&text));
    const uint32_t start = text.bytes.len;
    add_heap(&text, &random);
    text_add(&text, " |- ");
    add_heap(&text, &random);
    bench.query = fixture_query(bench.fixture, text_string(&text) + start);
    bool refuted = false;
    for (uint32_t heaps = 0; heaps < 6 && bench.query.right_count; heaps++)
      refuted |= compare_on_a_heap(&bench, &random, text_string(&text), truths);
    refutable += refuted;
    if (refuted && !bench_search(&bench, 2000000))
      fail_msg("no counter-model of %s", text_string(&text));
    bench_free(&bench);
  }
  assert_true(truths[TRUTH_TRUE] > rounds(1000) && truths[TRUTH_FALSE] > rounds(1000));
  assert_true(truths[TRUTH_UNSETTLED] < rounds(10));
  assert_true(refutable > rounds(50));
}

// Long enough for the checker to remember states and to reverse predicates.
static void random_splits_of_a_list(void **state) {
  (void)state;
  enum { LENGTH = 45 };
  static const char *const kinds[] = {"lsn", "revn", "guarded"};
  static const char *const signs[] = {"=", ">=", "!="};
  Random random = {2};
  uint32_t truths[3] = {0};
  for (uint32_t round = rounds(60); round > 0; round--) {
    Bench bench = bench_new(STRUCTURES);
    Text text = {.arena = bench.arena};
    text_format(&text, "lsn(x,y,%d) |- (exists u,v,a,b,c. %s(x,u,a)", LENGTH,
                kinds[random_below(&random, 3)]);
    text_format(&text, " * %s(v,y,c)", kinds[random_below(&random, 3)]);
    text_format(&text, " * %s(u,v,b)", kinds[random_below(&random, 3)]);
    int rows[2][5];
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 3; j++)
        rows[i][j] = (int)random_below(&random, 5) - 2;
      rows[i][3] = (int)random_below(&random, 3);
      rows[i][4] = (int)random_below(&random, 2 * LENGTH);
      text_format(&text, " & 0%+d*a%+d*b%+d*c %s %d", rows[i][0], rows[i][1], rows[i][2],
                  signs[rows[i][3]], rows[i][4]);
    }
    text_add(&text, ")");
    bool expected = false;
    for (int a = 0; a <= LENGTH; a++)
      for (int b = 0; a + b <= LENGTH; b++) {
        bool holds = true;
        for (int i = 0; i < 2; i++) {
          const int gap =
              rows[i][0] * a + rows[i][1] * b + rows[i][2] * (LENGTH - a - b) - rows[i][4];
          holds &= rows[i][3] == 0 ? gap == 0 : rows[i][3] == 1 ? gap >= 0 : gap != 0;
        }
        expected |= holds;
      }
    const Truth truth = bench_evaluate(&bench, text_string(&text), AMPLE);
    truths[truth]++;
    if (truth != (expected ? TRUTH_TRUE : TRUTH_FALSE))
      fail_msg("%s gives %d", text_string(&text), truth);
    bench_free(&bench);
  }
  assert_true(truths[TRUTH_TRUE] > rounds(10) && truths[TRUTH_FALSE] > rounds(10));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_definitions),
      cmocka_unit_test(random_splits_of_a_list),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
