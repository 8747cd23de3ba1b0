// The meaning of terms and pure formulas on small values, written as plainly as can be. It is the
// tests' own oracle, and shares no code with the model checker or the pure solver.
#ifndef LINNET_TESTS_SUPPORT_PLAIN_VALUES_H
#define LINNET_TESTS_SUPPORT_PLAIN_VALUES_H

#include "logic/formula.h"

enum { LIST_ROOM = 64, MOST_NESTED_QUANTIFIERS = 16 };

// A collection. Those of a set or a bag are in rising order, and a set repeats none.
typedef struct List {
  Container container;
  uint32_t count;
  int64_t at[LIST_ROOM];
} List;

void list_add(List *list, int64_t element);
uint32_t list_count(const List *list, int64_t element);
// Any operator but SINGLE. `number` is the index for AT, and `container` that of the result.
List list_apply(Operator op, Container container, const List *a, const List *b, int64_t number);
// `number` stands for b where that is an element or a size.
bool list_has(Property property, const List *a, const List *b, int64_t number);

// A collection that may not have its value yet.
typedef struct Slot {
  bool is_known;
  List list;
} Slot;

// By the index of a variable.
typedef struct Valuation {
  Num *numbers;
  Slot **slots;
  int64_t quantified[MOST_NESTED_QUANTIFIERS];
} Valuation;

int64_t plain_number(Term term, const Valuation *values);
List plain_list(Term term, const Valuation *values);
// Only `true` is certain of a formula with a quantifier that ranges over no collection.
bool plain_holds(const Pure *pure, Valuation *values);

#endif
