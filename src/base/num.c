#include "base/num.h"

#include <gmp.h>

typedef struct Big {
  mp_size_t size; // negative for a negative number
  mp_limb_t limbs[];
} Big;

static const Big *big_of(Num a) {
  return (const Big *)(uintptr_t)(a.bits - 1);
}

static Num from_limbs(Arena *arena, const mp_limb_t *limbs, mp_size_t size, bool negative) {
  while (size > 0 && limbs[size - 1] == 0)
    size--;
  if (size == 0)
    return num_of(0);
  if (size == 1 && limbs[0] < ((mp_limb_t)1 << 62) + negative)
    return num_of(negative ? -(int64_t)limbs[0] : (int64_t)limbs[0]);
  Big *big = arena_alloc(arena, sizeof(Big) + (size_t)size * sizeof(mp_limb_t));
  big->size = negative ? -size : size;
  memcpy(big->limbs, limbs, (size_t)size * sizeof(mp_limb_t));
  return (Num){(int64_t)(uintptr_t)big + 1};
}

// A read-only GMP integer over a Num.
typedef struct View {
  mpz_t number;
  mp_limb_t limb;
} View;

static mpz_srcptr view(View *storage, Num a) {
  if (!num_is_small(a))
    return mpz_roinit_n(storage->number, big_of(a)->limbs, big_of(a)->size);
  const int64_t value = num_small(a);
  storage->limb = (mp_limb_t)(value < 0 ? -value : value);
  return mpz_roinit_n(storage->number, &storage->limb, (value > 0) - (value < 0));
}

// To be called just before GMP works on that many limbs in all. It charges the work, and makes sure
// that the system can spare the memory that GMP will ask it for.
static void prepare_gmp(Arena *arena, size_t limbs) {
  enum { SMALL_LIMBS = 64, WORKING_COPIES = 16 };
  if (limbs > MAX_NUMBER_BITS / GMP_LIMB_BITS)
    budget_halt(arena->budget, HALT_MEMORY);
  budget_tick(arena->budget, 4 + limbs);
  if (limbs <= SMALL_LIMBS)
    return;
  const ArenaMark mark = arena_mark(arena);
  arena_alloc(arena, WORKING_COPIES * limbs * sizeof(mp_limb_t));
  arena_release(arena, mark);
}

// Takes the value out of GMP's memory, into room that was allocated beforehand: a halt between
// mpz_init and mpz_clear would leak.
static Num settle(Arena *arena, mpz_t result, mp_limb_t *room) {
  const size_t size = mpz_size(result);
  const bool negative = mpz_sgn(result) < 0;
  if (size)
    memcpy(room, mpz_limbs_read(result), size * sizeof(mp_limb_t));
  mpz_clear(result);
  return from_limbs(arena, room, (mp_size_t)size, negative);
}

Num num_compute_big(Arena *arena, NumOp op, Num a, Num b) {
  enum { LIMB_PRODUCTS_PER_TICK = 8 };
  static void (*const operations[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
      [NUM_ADD] = mpz_add,    [NUM_SUB] = mpz_sub,    [NUM_MUL] = mpz_mul,
      [NUM_DIV] = mpz_fdiv_q, [NUM_MOD] = mpz_fdiv_r, [NUM_GCD] = mpz_gcd};
  View first, second;
  mpz_srcptr x = view(&first, a), y = view(&second, b);
  const size_t limbs = mpz_size(x) + mpz_size(y) + 1;
  mp_limb_t *room = ARENA_ARRAY(arena, mp_limb_t, limbs);
  if (op != NUM_ADD && op != NUM_SUB)
    budget_tick(arena->budget, mpz_size(x) * mpz_size(y) / LIMB_PRODUCTS_PER_TICK);
  prepare_gmp(arena, limbs);
  mpz_t result;
  mpz_init(result);
  operations[op](result, x, y);
  return settle(arena, result, room);
}

int num_compare_big(Num a, Num b) {
  View first, second;
  const int order = mpz_cmp(view(&first, a), view(&second, b));
  return (order > 0) - (order < 0);
}

Num num_div(Arena *arena, Num a, Num b) {
  if (!num_is_small(a) || !num_is_small(b))
    return num_compute_big(arena, NUM_DIV, a, b);
  const int64_t x = num_small(a), y = num_small(b);
  if (y == -1)
    return num_neg(arena, a);
  return num_of(x / y - (x % y != 0 && (x < 0) != (y < 0)));
}

Num num_mod(Arena *arena, Num a, Num b) {
  if (!num_is_small(a) || !num_is_small(b))
    return num_compute_big(arena, NUM_MOD, a, b);
  const int64_t y = num_small(b), rest = num_small(a) % y;
  return num_of(rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest);
}

Num num_gcd(Arena *arena, Num a, Num b) {
  if (!num_is_small(a) || !num_is_small(b))
    return num_compute_big(arena, NUM_GCD, a, b);
  int64_t x = num_small(a), y = num_small(b);
  while (y != 0) {
    const int64_t rest = x % y;
    x = y;
    y = rest;
  }
  return num_abs(arena, num_of(x));
}

Num num_copy(Arena *arena, Num a) {
  if (num_is_small(a))
    return a;
  const Big *big = big_of(a);
  return from_limbs(arena, big->limbs, big->size < 0 ? -big->size : big->size, big->size < 0);
}

Num num_parse(Arena *arena, const char *digits, size_t length) {
  enum { DIGITS_IN_A_WORD = 18 };
  if (length <= DIGITS_IN_A_WORD) {
    const bool negative = digits[0] == '-';
    int64_t value = 0;
    for (size_t i = negative; i < length; i++)
      value = 10 * value + (digits[i] - '0');
    return num_of(negative ? -value : value);
  }
  const char *terminated = arena_string(arena, digits, length);
  const size_t limbs = length / DIGITS_IN_A_WORD + 2;
  mp_limb_t *room = ARENA_ARRAY(arena, mp_limb_t, limbs);
  prepare_gmp(arena, limbs);
  mpz_t result;
  mpz_init_set_str(result, terminated, 10);
  return settle(arena, result, room);
}

void num_print(Text *text, Num a) {
  if (num_is_small(a)) {
    text_format(text, "%lld", (long long)num_small(a));
    return;
  }
  View storage;
  mpz_srcptr number = view(&storage, a);
  char *digits = arena_alloc(text->arena, mpz_sizeinbase(number, 10) + 2);
  prepare_gmp(text->arena, mpz_size(number));
  text_add(text, mpz_get_str(digits, 10, number));
}
