// Growable arrays in an arena. All zeros is an empty vector. Growth moves the elements, and a
// vector must not grow in an arena that is released while the vector is still in use.
#ifndef LINNET_BASE_VEC_H
#define LINNET_BASE_VEC_H

#include "base/arena.h"

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot be parenthesised
#define VEC(Type)                                                                                  \
  struct {                                                                                         \
    Type *at;                                                                                      \
    uint32_t len, cap;                                                                             \
  }
// NOLINTEND(bugprone-macro-parentheses)

__attribute__((returns_nonnull)) void *vec_grow(Arena *arena, const void *at, uint32_t *cap,
                                                size_t wanted, size_t size);

// Makes room for `wanted` elements in all. New room is zeroed.
#define VEC_RESERVE(arena, vec, wanted)                                                            \
  ((wanted) > (vec).cap || !(vec).at                                                               \
       ? (void)((vec).at = vec_grow(arena, (vec).at, &(vec).cap, wanted, sizeof *(vec).at))        \
       : (void)0)

// The element must not itself change the vector.
#define VEC_PUSH(arena, vec, ...)                                                                  \
  (VEC_RESERVE(arena, vec, (size_t)(vec).len + 1), (vec).at[(vec).len] = (__VA_ARGS__),            \
   (void)(vec).len++)

#define VEC_LAST(vec) ((vec).at[(vec).len - 1])

typedef VEC(uint32_t) IndexVec;

#endif
