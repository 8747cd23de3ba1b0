// Without recursive predicates or collections the logic is decidable, so no seeded random query of
// that kind may stay unknown. Both verdicts pass a gate of their own, so what is tested here is
// that one comes.
//
//   LINNET_COMPLETENESS_ROUNDS  how many queries to try
//   LINNET_COMPLETENESS_SEED    the first seed; each query takes the next
#include "base/random.h"
#include "support/asker.h"

#include <stdlib.h>

enum { QUICK_ROUNDS = 600, EFFORT = 50000000, MOST_CELLS = 3, MOST_DISJUNCTS = 4, PREDICATES = 2 };

typedef struct Writer {
  Text text;
  Random random;
  bool has_integer_addresses;
} Writer;

// The words are separated by commas.
static void add_one_of(Writer *writer, const char *words) {
  uint32_t count = 1;
  for (const char *at = words; *at; at++)
    count += *at == ',';
  for (uint32_t skipped = random_below(&writer->random, count); skipped > 0; skipped--)
    words = strchr(words, ',') + 1;
  text_add_bytes(&writer->text, words, strcspn(words, ","));
}

static bool one_in(Writer *writer, uint32_t count) {
  return random_below(&writer->random, count) == 0;
}

// Formulas speak of the addresses x, y and z, and of the integers i and j.
static void add_literal(Writer *writer) {
  if (one_in(writer, 2)) {
    add_one_of(writer, "x,y,z");
    add_one_of(writer, "=,!=");
    add_one_of(writer, writer->has_integer_addresses ? "x,y,z,x+1,y+i" : "x,y,z,nil");
  } else {
    add_one_of(writer, "i,j,i+j,2*i");
    add_one_of(writer, "=,=,!=,<=,>");
    add_one_of(writer, "0,1,2,j");
  }
}

static void add_conditions(Writer *writer, uint32_t rarity) {
  while (one_in(writer, rarity)) {
    text_add(&writer->text, " & (");
    add_literal(writer);
    while (one_in(writer, 2)) {
      add_one_of(writer, " | , | , & ");
      add_literal(writer);
    }
    text_add(&writer->text, ")");
  }
}

// A cell at the root, or a call of one of the first `callable` predicates, or a choice of such.
static void add_part(Writer *writer, const char *roots, uint32_t callable, bool is_loose) {
  if (one_in(writer, 6)) {
    text_add(&writer->text, "(");
    add_part(writer, roots, callable, is_loose);
    text_add(&writer->text, " \\/ ");
    add_part(writer, roots, callable, is_loose);
    add_conditions(writer, 3);
    text_add(&writer->text, ")");
  } else if (callable > 0 && one_in(writer, 3)) {
    text_format(&writer->text, "p%u(", random_below(&writer->random, callable));
    add_one_of(writer, roots);
    text_add(&writer->text, ",y,z,");
    add_one_of(writer, is_loose ? "i,_,_" : "i,j,0");
    text_add(&writer->text, ",j)");
  } else {
    add_one_of(writer, roots);
    text_add(&writer->text, "->c{");
    add_one_of(writer, is_loose ? "_,_,_,_,y,u" : "y,y,z");
    text_add(&writer->text, ",");
    add_one_of(writer, is_loose ? "_,0,1,0,1,i,k,2*k,2*k+1" : "i,j,0");
    text_add(&writer->text, "}");
  }
}

static void add_heap(Writer *writer, uint32_t cells, uint32_t callable, bool is_loose) {
  static const char *const exact[MOST_CELLS] = {"x", "y", "z"};
  static const char *const loose[MOST_CELLS] = {"x,x,x,x,x,y,u", "y,y,y,y,y,z,u", "z,z,z,z,x,u"};
  text_add(&writer->text, is_loose ? "(exists u,k. emp" : "(emp");
  for (uint32_t i = 0; i < cells && i < MOST_CELLS; i++) {
    text_add(&writer->text, " * ");
    add_part(writer, is_loose ? loose[i] : exact[i], callable, is_loose);
  }
  add_conditions(writer, is_loose ? 4 : 2);
  text_add(&writer->text, ")");
}

static const char *random_definitions(Writer *writer) {
  text_add(&writer->text, "data c { c next; int v; };\n");
  if (writer->has_integer_addresses)
    text_add(&writer->text, "pred two(x) := x->c{_,_} * x+1->c{_,_};\n");
  for (uint32_t i = 0; i < PREDICATES; i++) {
    text_format(&writer->text, "pred p%u(x: c, y: c, z: c, i: int, j: int) := ", i);
    if (one_in(writer, 3))
      text_add(&writer->text, "x=nil \\/ ");
    add_heap(writer, 1, i, false);
    text_add(&writer->text, " \\/ ");
    add_heap(writer, 1, i, one_in(writer, 2));
    text_add(&writer->text, ";\n");
  }
  return text_string(&writer->text);
}

static const char *random_query(Writer *writer) {
  const uint32_t cells = 1 + random_below(&writer->random, MOST_CELLS);
  writer->text = (Text){.arena = writer->text.arena};
  add_heap(writer, cells, PREDICATES, false);
  if (!one_in(writer, 4))
    text_add(&writer->text, " & 0<=i & i<=1 & 0<=j & j<=1");
  for (uint32_t i = 0, count = 1 + random_below(&writer->random, 2 * MOST_DISJUNCTS); i < count;
       i++) {
    text_add(&writer->text, i == 0 ? " |- " : " \\/ ");
    add_heap(writer, cells - one_in(writer, 8), PREDICATES, true);
  }
  return text_string(&writer->text);
}

static uint64_t setting(const char *name, uint64_t usual) {
  const char *value = getenv(name);
  return value ? strtoull(value, NULL, 10) : usual;
}

static void every_query_without_recursion_is_decided(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  const uint64_t first = setting("LINNET_COMPLETENESS_SEED", 1);
  const uint64_t rounds = setting("LINNET_COMPLETENESS_ROUNDS", QUICK_ROUNDS);
  uint64_t verdicts[VERDICT_INVALID + 1] = {0};
  for (uint64_t seed = first; seed < first + rounds; seed++) {
    const ArenaMark mark = arena_mark(arena);
    Writer writer = {{.arena = arena}, {seed}, .has_integer_addresses = seed % 3 == 0};
    const char *definitions = random_definitions(&writer), *query = random_query(&writer);
    Asker *asker = asker_new(definitions);
    asker->effort = EFFORT;
    const Verdict verdict = asker_ask(asker, PURPOSE_DECIDE, query)->verdict;
    if (verdict == VERDICT_UNKNOWN)
      print_error("// unknown\n%scheckentail %s;\n", definitions, query);
    verdicts[verdict]++;
    asker_free(asker);
    arena_release(arena, mark);
  }
  assert_int_equal(verdicts[VERDICT_UNKNOWN], 0);
  assert_in_range(verdicts[VERDICT_VALID], rounds / 5, rounds - rounds / 5);
}

int main(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(every_query_without_recursion_is_decided)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
