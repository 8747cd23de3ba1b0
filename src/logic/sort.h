// The sorts of the logic: locations, integers, and finite collections of either.
//
// The readers check record types, and after that all locations are one sort: a model of a
// well-typed formula splits into one copy for each type, and those merge back.
#ifndef LINNET_LOGIC_SORT_H
#define LINNET_LOGIC_SORT_H

#include <stdbool.h>

typedef enum Container {
  CONTAINER_NONE, // a single location or integer
  CONTAINER_SET,
  CONTAINER_BAG,
  CONTAINER_SEQUENCE,
} Container;

// Twice the container, plus the sort of the elements.
typedef enum Sort {
  SORT_LOC,
  SORT_INT,
  SORT_LOC_SET,
  SORT_INT_SET,
  SORT_LOC_BAG,
  SORT_INT_BAG,
  SORT_LOC_SEQUENCE,
  SORT_INT_SEQUENCE,
} Sort;

enum { SORT_BITS = 3, SORT_COUNT = 1 << SORT_BITS };

static inline Container sort_container(Sort sort) {
  return (Container)(sort >> 1);
}
static inline bool sort_is_collection(Sort sort) {
  return sort_container(sort) != CONTAINER_NONE;
}
// SORT_LOC or SORT_INT: the sort of a collection's elements, or the sort itself.
static inline Sort sort_element(Sort sort) {
  return (Sort)(sort & 1);
}
static inline Sort sort_make(Container container, Sort element) {
  return (Sort)(container << 1 | element);
}

#endif
