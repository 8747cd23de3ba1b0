// Numbers, arenas, budgets and containers.
#include "base/table.h"
#include "base/utf8.h"
#include "support/fixture.h"

#include <gmp.h>

static void expect_number(Arena *arena, Num found, const mpz_t expected) {
  char digits[128];
  Text text = {.arena = arena};
  num_print(&text, found);
  assert_string_equal(text_string(&text), mpz_get_str(digits, 10, expected));
  assert_int_equal(num_is_small(found), num_is_small(num_parse(arena, digits, strlen(digits))));
}

static void numbers_agree_with_gmp_around_the_word_size(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  static const char *const samples[] = {"0",
                                        "1",
                                        "-1",
                                        "2",
                                        "-7",
                                        "2147483648",
                                        "-2147483648",
                                        "4611686018427387903",
                                        "4611686018427387904",
                                        "-4611686018427387904",
                                        "-4611686018427387905",
                                        "9223372036854775807",
                                        "-9223372036854775808",
                                        "18446744073709551616",
                                        "-340282366920938463463374607431768211456"};
  static const struct {
    Num (*ours)(Arena *, Num, Num);
    void (*theirs)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    bool divides;
  } operations[] = {{num_add, mpz_add, false},   {num_sub, mpz_sub, false},
                    {num_mul, mpz_mul, false},   {num_gcd, mpz_gcd, false},
                    {num_div, mpz_fdiv_q, true}, {num_mod, mpz_fdiv_r, true}};
  enum { COUNT = sizeof samples / sizeof *samples };
  mpz_t x, y, result;
  mpz_inits(x, y, result, NULL);
  for (int pair = 0; pair < COUNT * COUNT; pair++) {
    const char *first = samples[pair / COUNT], *second = samples[pair % COUNT];
    const Num a = num_parse(arena, first, strlen(first)),
              b = num_parse(arena, second, strlen(second));
    mpz_set_str(x, first, 10);
    mpz_set_str(y, second, 10);
    assert_int_equal(num_compare(a, b), (mpz_cmp(x, y) > 0) - (mpz_cmp(x, y) < 0));
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
      if (operations[i].divides && num_is(b, 0))
        continue;
      operations[i].theirs(result, x, y);
      expect_number(arena, num_copy(arena, operations[i].ours(arena, a, b)), result);
    }
  }
  mpz_clears(x, y, result, NULL);
}

static void release_frees_what_came_after_the_mark(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  const char *kept = arena_string(arena, "kept!", 4);
  const ArenaMark mark = arena_mark(arena);
  const size_t size = arena_size(arena);
  const void *first = arena_alloc(arena, 3);
  arena_zeroed(arena_child(arena), 100000);
  assert_true(arena_size(arena) > size + 100000);
  arena_release(arena, mark);
  assert_int_equal(arena_size(arena), size);
  assert_ptr_equal(arena_alloc(arena, 1), first);
  assert_int_equal((uintptr_t)arena_alloc(arena, 1) % 8, 0);
  assert_string_equal(kept, "kept");
}

static void allocate_for_ever(void *fixture) {
  for (;;)
    arena_alloc(((Fixture *)fixture)->arena, 1000);
}

static void tick_for_ever(void *fixture) {
  for (;;)
    budget_tick(&((Fixture *)fixture)->budget, 1);
}

static void survive_an_inner_halt(void *fixture) {
  assert_int_equal(budget_guard(&((Fixture *)fixture)->budget, tick_for_ever, fixture),
                   HALT_TIMEOUT);
}

static void each_limit_halts_the_innermost_guard(void **state) {
  Budget *budget = &((Fixture *)*state)->budget;
  budget->memory_limit = 1 << 20;
  assert_int_equal(budget_guard(budget, allocate_for_ever, *state), HALT_MEMORY);
  assert_true(budget->memory_used <= budget->memory_limit);
  budget->deadline = budget_now();
  assert_int_equal(budget_guard(budget, survive_an_inner_halt, *state), HALT_NONE);
  atomic_store(&budget->cancelled, true);
  assert_int_equal(budget_guard(budget, tick_for_ever, *state), HALT_INTERRUPTED);
  assert_null(budget->escape);
}

static void square_for_ever(void *fixture) {
  for (Num number = num_of(3);;)
    number = num_mul(((Fixture *)fixture)->arena, number, number);
}

static void a_number_too_large_for_gmp_halts(void **state) {
  Budget *budget = &((Fixture *)*state)->budget;
  assert_int_equal(budget_guard(budget, square_for_ever, *state), HALT_MEMORY);
  assert_true(budget->memory_used < 1 << 22);
}

static void containers_keep_their_contents_as_they_grow(void **state) {
  Arena *arena = ((Fixture *)*state)->arena;
  Table table = {.arena = arena};
  IndexVec squares = {0};
  for (uint32_t i = 0; i < 1000; i++) {
    *table_insert(&table, &i, sizeof i) = i + 1;
    VEC_PUSH(arena, squares, i * i);
  }
  for (uint32_t i = 0; i < 1000; i++) {
    assert_int_equal(*table_find(&table, &i, sizeof i), i + 1);
    assert_int_equal(squares.at[i], i * i);
  }
  assert_null(table_find(&table, "", 0));
  Text text = {.arena = arena};
  text_add(&text, "a");
  text_format(&text, "%300d", 7);
  assert_int_equal(strlen(text_string(&text)), 301);
  assert_int_equal(VEC_LAST(text.bytes), '7');
}

static void utf8_is_strict(void **state) {
  (void)state;
  static const uint32_t samples[] = {0x7f, 0x80, 0x7ff, 0x800, 0xffff, 0x10000, 0x10ffff};
  uint32_t character;
  for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
    char bytes[UTF8_MAX_BYTES];
    const uint32_t size = utf8_encode(samples[i], bytes);
    assert_int_equal(utf8_decode(bytes, size, &character), size);
    assert_int_equal(character, samples[i]);
  }
  static const char *const malformed[] = {"\x80",         "\xc0\x80",         "\xe0\x80\x80",
                                          "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe9t"};
  for (size_t i = 0; i < sizeof malformed / sizeof *malformed; i++)
    assert_int_equal(utf8_decode(malformed[i], strlen(malformed[i]), &character), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(numbers_agree_with_gmp_around_the_word_size),
      FIXTURE_TEST(release_frees_what_came_after_the_mark),
      FIXTURE_TEST(each_limit_halts_the_innermost_guard),
      FIXTURE_TEST(containers_keep_their_contents_as_they_grow),
      FIXTURE_TEST(a_number_too_large_for_gmp_halts),
      FIXTURE_TEST(utf8_is_strict),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
