// The checker's answers about collections, against chosen examples and against brute force.
#include "base/random.h"
#include "support/plain_values.h"
#include "support/workbench.h"

#include <inttypes.h>

enum { ROUNDS = 4000, ELEMENTS = 3, MOST_NAMES = 12 };

// A variable, with a list if it is a collection.
typedef struct Name {
  List list;
  int64_t number;
} Name;

// Writes a random formula and works out its truth in one go. The body of a quantifier is drawn
// again for each value, from the same seed, and written only the first time.
typedef struct Writer {
  Text *text;
  Random random;
  Name names[MOST_NAMES];
  uint32_t count;
} Writer;

static const char *const openings[] = {"", "{", "bag{", "["}, *const closings[] = {"", "}", "}",
                                                                                   "]"};
static const char *const types[] = {"int", "set<int>", "bag<int>", "seq<int>"};

static uint32_t draw(Writer *self, uint32_t bound) {
  return random_below(&self->random, bound);
}

static void say(const Writer *self, const char *words) {
  if (self->text)
    text_add(self->text, words);
}

static void say_number(const Writer *self, const char *prefix, int64_t number) {
  if (self->text)
    text_format(self->text, "%s%" PRId64, prefix, number);
}

// The innermost variable of a kind is the likeliest.
static const Name *write_name(Writer *self, Container container) {
  uint32_t index = draw(self, 2) ? self->count - 1 : draw(self, self->count);
  while (self->names[index].list.container != container)
    index = (index + self->count - 1) % self->count;
  say_number(self, "v", index);
  return &self->names[index];
}

static int64_t write_number(Writer *self) {
  if (draw(self, 3))
    return write_name(self, CONTAINER_NONE)->number;
  const int64_t number = draw(self, ELEMENTS + 1);
  say_number(self, "", number);
  return number;
}

static List write_list(Writer *self, Container container, uint32_t depth);

static List write_operation(Writer *self, Container container, uint32_t depth) {
  static const Operator of_sequences[] = {OPERATOR_SUM, OPERATOR_SUM, OPERATOR_REVERSE,
                                          OPERATOR_AT};
  static const Operator of_others[] = {OPERATOR_SUM, OPERATOR_DIFFERENCE, OPERATOR_INTERSECTION,
                                       OPERATOR_CONVERT};
  static const char *const before[] = {[OPERATOR_SUM] = "(",
                                       [OPERATOR_REVERSE] = "rev(",
                                       [OPERATOR_DIFFERENCE] = "(",
                                       [OPERATOR_INTERSECTION] = "inter(",
                                       [OPERATOR_AT] = "at("};
  const Operator op = (container == CONTAINER_SEQUENCE ? of_sequences : of_others)[draw(self, 4)];
  say(self, op != OPERATOR_CONVERT ? before[op] : container == CONTAINER_SET ? "set(" : "bag(");
  const List a =
      write_list(self, op == OPERATOR_CONVERT ? (Container)(1 + draw(self, 3)) : container, depth);
  List b = {0};
  int64_t index = 0;
  if (op != OPERATOR_CONVERT && op != OPERATOR_REVERSE) {
    say(self, op == OPERATOR_SUM ? "+" : op == OPERATOR_DIFFERENCE ? "-" : ",");
    if (op == OPERATOR_AT)
      index = write_number(self);
    else
      b = write_list(self, container, depth);
  }
  say(self, ")");
  return list_apply(op, container, &a, &b, index);
}

static List write_list(Writer *self, Container container, uint32_t depth) {
  if (depth > 0 && draw(self, 3))
    return write_operation(self, container, depth - 1);
  if (draw(self, 3))
    return write_name(self, container)->list;
  List list = {.container = container};
  say(self, openings[container]);
  for (uint32_t i = 0, count = 1 + draw(self, 2); i < count; i++) {
    say(self, i ? "," : "");
    list_add(&list, write_number(self));
  }
  say(self, closings[container]);
  return list;
}

static bool write_property(Writer *self) {
  static const char *const spellings[][3] = {
      [PROPERTY_EQUAL] = {"", "=", ""},         [PROPERTY_MEMBER] = {"", " in ", ""},
      [PROPERTY_SUBSET] = {"", "<=", ""},       [PROPERTY_DISJOINT] = {"disjoint(", ",", ")"},
      [PROPERTY_SORTED] = {"sorted(", "", ")"}, [PROPERTY_DISTINCT] = {"distinct(", "", ")"},
      [PROPERTY_SIZE] = {"size(", ")=", ""},    [PROPERTY_SIZE_AT_LEAST] = {"size(", ")>=", ""},
  };
  const Property property = (Property)draw(self, PROPERTY_SIZE_AT_LEAST + 1);
  const Container container =
      property == PROPERTY_SORTED
          ? CONTAINER_SEQUENCE
          : (Container)(1 + draw(self, property == PROPERTY_SUBSET ? 2 : 3));
  List a = {0}, b = {0};
  int64_t number = 0;
  say(self, spellings[property][0]);
  if (property == PROPERTY_MEMBER)
    number = write_number(self);
  else
    a = write_list(self, container, 2);
  say(self, spellings[property][1]);
  if (property == PROPERTY_MEMBER)
    a = write_list(self, container, 2);
  else if (property == PROPERTY_SIZE || property == PROPERTY_SIZE_AT_LEAST)
    number = write_number(self);
  else if (property != PROPERTY_SORTED && property != PROPERTY_DISTINCT)
    b = write_list(self, container, 1);
  say(self, spellings[property][2]);
  return list_has(property, &a, &b, number);
}

static bool write_formula(Writer *self, uint32_t depth);

// Writes a body about one more variable, and counts the values for which it is true.
static uint32_t write_body(Writer *self, const Name *values, uint32_t count, uint32_t depth) {
  const Writer start = *self;
  uint32_t true_for = 0;
  for (uint32_t i = 0; i == 0 || i < count; i++) {
    *self = start;
    self->text = i ? NULL : start.text;
    self->names[self->count++] = values[i];
    true_for += write_formula(self, depth) && i < count;
  }
  self->text = start.text;
  self->count = start.count;
  return true_for;
}

static bool write_quantifier(Writer *self, uint32_t depth) {
  const bool is_universal = draw(self, 2);
  say_number(self, is_universal ? "forall v" : "exists v", self->count);
  say(self, " in ");
  const List range = write_list(self, (Container)(1 + draw(self, 3)), 1);
  Name values[LIST_ROOM] = {0};
  for (uint32_t i = 0; i < range.count; i++)
    values[i].number = range.at[i];
  say(self, ". ");
  const uint32_t true_for = write_body(self, values, range.count, depth);
  return is_universal ? true_for == range.count : true_for > 0;
}

static bool write_formula(Writer *self, uint32_t depth) {
  const uint32_t form = depth ? draw(self, 6) : 0;
  say(self, form == 1 ? "!(" : "(");
  bool truth = form == 0   ? write_property(self)
               : form == 2 ? write_quantifier(self, depth - 1)
                           : write_formula(self, depth - 1) != (form == 1);
  if (form > 2) {
    say(self, form == 3 ? " | " : " & ");
    const bool second = write_formula(self, depth - 1);
    truth = form == 3 ? truth || second : truth && second;
  }
  say(self, ")");
  return truth;
}

// The variable of index i holds a container of kind i, and the first an integer.
static void write_stack(Writer *self) {
  for (; self->count <= CONTAINER_SEQUENCE; self->count++) {
    Name *name = &self->names[self->count];
    *name = (Name){{.container = (Container)self->count}, draw(self, ELEMENTS)};
    text_format(self->text, " & (v%u: %s)=%s", self->count, types[self->count],
                openings[self->count]);
    for (uint32_t i = 0, count = self->count ? draw(self, 4) : 1; i < count; i++) {
      name->number = draw(self, ELEMENTS);
      list_add(&name->list, name->number);
      say_number(self, i ? "," : "", name->number);
    }
    say(self, closings[self->count]);
  }
}

// A body about a witness: a small integer, a part of the set or the bag, or a start of the
// sequence.
static bool write_witness(Writer *self) {
  static const char *const limits[] = {"v4. emp & 0<=v4 & v4<=2", "v4. emp & v4<=v1",
                                       "v4,w. emp & v2=v4+w", "v4,w. emp & v3=v4+w"};
  const Container container = (Container)draw(self, 4);
  const List *whole = &self->names[container].list;
  Name values[1 << ELEMENTS] = {0};
  uint32_t count = 0;
  for (uint32_t mask = 0; mask < (container ? 1U << whole->count : ELEMENTS); mask++) {
    if (container == CONTAINER_SEQUENCE && (mask & (mask + 1)))
      continue;
    values[count] = (Name){{.container = container}, mask};
    for (uint32_t i = 0; container && i < whole->count; i++)
      if (mask >> i & 1)
        list_add(&values[count].list, whole->at[i]);
    count++;
  }
  text_format(self->text, "(exists %s & ", limits[container]);
  const bool truth = write_body(self, values, count, 2) > 0;
  say(self, ")");
  return truth;
}

static void random_formulas_agree_with_brute_force(void **state) {
  (void)state;
  Bench bench = bench_new("");
  uint32_t truths[TRUTH_UNSETTLED + 1] = {0};
  for (uint64_t seed = 0; seed < ROUNDS; seed++) {
    Text text = {.arena = bench.arena};
    Writer writer = {&text, .random = {seed}};
    say(&writer, "emp");
    write_stack(&writer);
    say(&writer, seed % 2 ? " |- " : " |- emp & ");
    const bool expected = seed % 2 ? write_witness(&writer) : write_formula(&writer, 3);
    const Truth truth = bench_evaluate(&bench, text_string(&text), AMPLE);
    if (truth == (expected ? TRUTH_FALSE : TRUTH_TRUE))
      fail_msg("%s gives %d", text_string(&text), truth);
    truths[truth]++;
  }
  assert_true(truths[TRUTH_TRUE] > ROUNDS / 4 && truths[TRUTH_FALSE] > ROUNDS / 4);
  assert_in_range(truths[TRUTH_UNSETTLED], 0, ROUNDS / 100);
  bench_free(&bench);
}

static void expect(Bench *bench, const char *entailment, Truth truth) {
  if (bench_evaluate(bench, entailment, AMPLE) != truth)
    fail_msg("%s does not give %d", entailment, truth);
}

#define THREE "x->item{y,2} * y->item{z,1} * z->item{nil,2}"

static void the_unfolding_determines_a_collection(void **state) {
  (void)state;
  Bench bench = bench_new(STRUCTURES CONTENTS);
  expect(&bench, THREE " |- values(x,nil,[2,1,2])", TRUTH_TRUE);
  expect(&bench, THREE " |- values(x,nil,[2,2,1])", TRUTH_FALSE);
  expect(&bench, THREE " |- (exists S. members(x,S) & size(S)=2)", TRUTH_TRUE);
  expect(&bench, THREE " |- (exists S. unique(x,S))", TRUTH_FALSE);
  expect(&bench, "x->item{y,2} * y->item{nil,1} |- (exists S. unique(x,S))", TRUTH_TRUE);
  expect(&bench, THREE " |- (exists u,p,q. values(x,u,p) * values(u,nil,q) & size(p)=size(q))",
         TRUTH_FALSE);
  expect(&bench, THREE " |- (exists p. values(x,nil,p+[1]+rev(p)))", TRUTH_TRUE);
  expect(&bench, THREE " |- (exists F. cells(x,nil,F) & y in F & nil notin F)", TRUTH_TRUE);
  expect(&bench, THREE " |- cells(x,nil,{x,y})", TRUTH_FALSE);
  bench_free(&bench);
}

static void a_collection_without_a_limit_is_never_missed(void **state) {
  (void)state;
  Bench bench = bench_new("");
  expect(&bench, "S={1,2} |- (exists p. set(p)=S & size(p)=3 & sorted(p))", TRUTH_TRUE);
  expect(&bench, "S={1,2} |- (exists p. set(p)=S & size(p)=3 & distinct(p) & sorted(p))",
         TRUTH_FALSE);
  const char *const true_of_large_ones[] = {
      "S={1,2} |- (exists p. set(p)=S & size(p)>=9 & sorted(p))",
      "S={1,2,3,4,5} |- (exists B. set(B)=S & B+bag{1}!=bag{1})",
      "S={1,2,3,4,5} |- (exists T. S<=T & 0 notin T)",
      "S={1} |- (exists T. size(T)=5000 & disjoint(S,T))",
  };
  for (size_t i = 0; i < sizeof true_of_large_ones / sizeof *true_of_large_ones; i++)
    assert_int_not_equal(bench_evaluate(&bench, true_of_large_ones[i], 1000000), TRUTH_FALSE);
  bench_free(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_unfolding_determines_a_collection),
      cmocka_unit_test(a_collection_without_a_limit_is_never_missed),
      cmocka_unit_test(random_formulas_agree_with_brute_force),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
