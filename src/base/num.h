// Exact integers: a machine word while the value fits in 63 bits, GMP limbs in an arena beyond.
#ifndef LINNET_BASE_NUM_H
#define LINNET_BASE_NUM_H

#include "base/text.h"

// Even bits hold twice a small value, so all zeros is 0. Odd bits point to limbs.
// A value that can be small always is.
typedef struct Num {
  int64_t bits;
} Num;

// GMP aborts when it cannot get memory, so it is given only numbers of a modest size. The readers
// refuse a longer numeral, and a larger result halts the budget as if memory had run out.
enum { MAX_NUMERAL_DIGITS = 100000, MAX_NUMBER_BITS = 1 << 20 };

typedef enum NumOp { NUM_ADD, NUM_SUB, NUM_MUL, NUM_DIV, NUM_MOD, NUM_GCD } NumOp;
Num num_compute_big(Arena *arena, NumOp op, Num a, Num b);
int num_compare_big(Num a, Num b);

// The value must lie within 2^62 of 0.
static inline Num num_of(int64_t value) {
  return (Num){value * 2};
}
static inline bool num_is_small(Num a) {
  return !(a.bits & 1);
}
static inline int64_t num_small(Num a) {
  return a.bits >> 1;
}
static inline bool num_is(Num a, int64_t value) {
  return a.bits == value * 2;
}
static inline bool num_is_unit(Num a) {
  return num_is(a, 1) || num_is(a, -1);
}

static inline int num_compare(Num a, Num b) {
  if ((a.bits | b.bits) & 1)
    return num_compare_big(a, b);
  return (a.bits > b.bits) - (a.bits < b.bits);
}
static inline bool num_equal(Num a, Num b) {
  return num_compare(a, b) == 0;
}
static inline int num_sign(Num a) {
  return num_compare(a, num_of(0));
}

static inline Num num_add(Arena *arena, Num a, Num b) {
  Num sum;
  if ((a.bits | b.bits) & 1 || __builtin_add_overflow(a.bits, b.bits, &sum.bits))
    return num_compute_big(arena, NUM_ADD, a, b);
  return sum;
}
static inline Num num_sub(Arena *arena, Num a, Num b) {
  Num difference;
  if ((a.bits | b.bits) & 1 || __builtin_sub_overflow(a.bits, b.bits, &difference.bits))
    return num_compute_big(arena, NUM_SUB, a, b);
  return difference;
}
static inline Num num_mul(Arena *arena, Num a, Num b) {
  Num product;
  if ((a.bits | b.bits) & 1 || __builtin_mul_overflow(num_small(a), b.bits, &product.bits))
    return num_compute_big(arena, NUM_MUL, a, b);
  return product;
}
static inline Num num_neg(Arena *arena, Num a) {
  return num_sub(arena, num_of(0), a);
}
static inline Num num_abs(Arena *arena, Num a) {
  return num_sign(a) < 0 ? num_neg(arena, a) : a;
}

// Division rounds down, and the remainder has the sign of b, which must not be 0.
Num num_div(Arena *arena, Num a, Num b);
Num num_mod(Arena *arena, Num a, Num b);
// Never negative; the divisor of 0 and 0 is 0.
Num num_gcd(Arena *arena, Num a, Num b);

Num num_copy(Arena *arena, Num a);
// `digits` holds one or more decimal digits, perhaps after a minus sign.
Num num_parse(Arena *arena, const char *digits, size_t length);
void num_print(Text *text, Num a);

#endif
