// Random SMT-LIB formulas, evaluated directly on every small stack and heap, must agree with the
// queries that the reader makes of them. No later check would notice a fault here.
#include "base/random.h"
#include "support/fixture.h"

// Location 0 is nil. A heap has two bits for each other location: 0, or 1 + the cell's content.
enum { LOCATIONS = 3, HEAPS = 16, INTEGER_REACH = 5, MOST_VARIABLES = 64 };

typedef enum Connective {
  OP_LOCATION,
  OP_INTEGER,
  OP_NIL,
  OP_TWO,
  OP_MINUS_TWO,
  OP_TRUE,
  OP_FLAG,
  OP_EMP,
  OP_NOT,
  OP_EXISTS,
  OP_FORALL,
  OP_ABS,
  OP_NEGATE,
  OP_AND,
  OP_OR,
  OP_SEP,
  OP_IMPLIES,
  OP_XOR,
  OP_EQUAL,
  OP_DISTINCT,
  OP_LESS,
  OP_AT_LEAST,
  OP_PTO,
  OP_DIV,
  OP_MOD,
  OP_ITE,
} Connective;

typedef struct Expression Expression;
struct Expression {
  Connective op;
  uint32_t variable; // that it is, or binds
  const Expression *a, *b, *c;
};

typedef struct Generator {
  Arena *arena;
  Random random;
  uint32_t locations; // in scope
} Generator;

static const Expression *make(Generator *generator, Expression expression) {
  return arena_copy(generator->arena, &expression, sizeof expression);
}

static const Expression *formula(Generator *generator, int depth, bool spatial);

static const Expression *term(Generator *generator, int depth, bool integer) {
  const uint32_t pick = random_below(&generator->random, depth > 0 ? 9 : 4);
  Expression made = {.op = integer ? OP_INTEGER : OP_LOCATION};
  if (pick == 0) {
    made.op = integer ? OP_TWO : OP_NIL;
  } else if (pick == 4) {
    made = (Expression){.op = OP_ITE, .a = formula(generator, depth - 1, false)};
    made.b = term(generator, 0, integer);
    made.c = term(generator, 0, integer);
  } else if (pick > 4 && integer) {
    static const Connective ops[] = {OP_ABS, OP_NEGATE, OP_DIV, OP_MOD};
    made = (Expression){.op = ops[pick - 5], .a = term(generator, depth - 1, true)};
    const Connective divisor = random_below(&generator->random, 2) ? OP_TWO : OP_MINUS_TWO;
    made.b = made.op >= OP_DIV ? make(generator, (Expression){.op = divisor}) : NULL;
  } else {
    made.variable = random_below(&generator->random, generator->locations);
  }
  return make(generator, made);
}

static const Expression *atom(Generator *generator, int depth, bool spatial) {
  static const Connective ops[] = {OP_TRUE,     OP_FLAG, OP_EQUAL, OP_DISTINCT, OP_EQUAL, OP_LESS,
                                   OP_AT_LEAST, OP_EMP,  OP_PTO,   OP_PTO,      OP_PTO,   OP_PTO};
  const uint32_t pick = random_below(&generator->random, spatial ? 12 : 7);
  Expression made = {.op = ops[pick]};
  if (made.op > OP_EMP) {
    made.a = term(generator, depth, pick >= 4 && pick < 7);
    made.b = term(generator, 0, pick >= 4 && pick < 7);
  }
  return make(generator, made);
}

static const Expression *formula(Generator *generator, int depth, bool spatial) {
  static const Connective ops[] = {OP_NOT, OP_EXISTS, OP_EXISTS,  OP_FORALL, OP_AND, OP_AND,  OP_OR,
                                   OP_SEP, OP_SEP,    OP_IMPLIES, OP_ITE,    OP_XOR, OP_EQUAL};
  if (depth <= 0 || random_below(&generator->random, 4) == 0)
    return atom(generator, depth, spatial);
  Expression made = {.op = ops[random_below(&generator->random, 13)],
                     .variable = generator->locations};
  spatial &= made.op != OP_XOR && made.op != OP_EQUAL;
  generator->locations += made.op == OP_EXISTS || made.op == OP_FORALL;
  made.a = formula(generator, depth - 1, spatial && made.op != OP_ITE);
  generator->locations = made.variable;
  made.b = made.op >= OP_AND ? formula(generator, depth - 1, spatial) : NULL;
  made.c = made.op == OP_ITE ? formula(generator, depth - 1, spatial) : NULL;
  return make(generator, made);
}

static void write_expression(Text *text, const Expression *e) {
  static const char *const names[] = {
      "",       "n",        "(as nil L)", "2",  "(- 2)", "true", "b",   "sep.emp", "not",
      "exists", "forall",   "abs",        "-",  "and",   "or",   "sep", "=>",      "xor",
      "=",      "distinct", "<",          ">=", "pto",   "div",  "mod", "ite"};
  text_format(text, " %s%s", e->a ? "(" : "", names[e->op]);
  if (e->op == OP_LOCATION || e->op == OP_EXISTS || e->op == OP_FORALL)
    text_format(text, e->a ? " ((x%u L))" : "x%u", e->variable);
  const Expression *const operands[] = {e->a, e->b, e->c};
  for (int i = 0; i < 3 && operands[i]; i++)
    write_expression(text, operands[i]);
  text_add(text, e->a ? ")" : "");
}

typedef struct Stack {
  int64_t locations[MOST_VARIABLES];
  int64_t integer, flag;
} Stack;

static unsigned cell(int64_t address, int64_t content) {
  return address ? (unsigned)(content + 1) << 2 * (address - 1) : HEAPS;
}

static int64_t evaluate(const Expression *e, Stack *stack, unsigned heap);

static int64_t evaluate_binary(const Expression *e, Stack *stack, unsigned heap) {
  const int64_t a = evaluate(e->a, stack, heap), b = evaluate(e->b, stack, heap);
  switch (e->op) {
  case OP_AND:
    return a && b;
  case OP_OR:
    return a || b;
  case OP_IMPLIES:
    return !a || b;
  case OP_EQUAL:
    return a == b;
  case OP_LESS:
    return a < b;
  case OP_AT_LEAST:
    return a >= b;
  case OP_PTO:
    return heap == cell(a, b);
  case OP_DIV:
    return (a - (a & 1)) / (b > 0 ? 2 : -2);
  case OP_MOD:
    return a & 1;
  case OP_ITE:
    return a ? b : evaluate(e->c, stack, heap);
  default:
    return a != b;
  }
}

static int64_t evaluate(const Expression *e, Stack *stack, unsigned heap) {
  switch (e->op) {
  case OP_LOCATION:
    return stack->locations[e->variable];
  case OP_INTEGER:
    return stack->integer;
  case OP_NIL:
    return 0;
  case OP_TWO:
    return 2;
  case OP_MINUS_TWO:
    return -2;
  case OP_TRUE:
    return true;
  case OP_FLAG:
    return stack->flag;
  case OP_EMP:
    return heap == 0;
  case OP_NOT:
    return !evaluate(e->a, stack, heap);
  case OP_NEGATE:
    return -evaluate(e->a, stack, heap);
  case OP_ABS:
    return __builtin_llabs(evaluate(e->a, stack, heap));
  case OP_EXISTS:
  case OP_FORALL:
    for (int64_t value = 0; value < LOCATIONS; value++) {
      stack->locations[e->variable] = value;
      if (evaluate(e->a, stack, heap) == (e->op == OP_EXISTS))
        return e->op == OP_EXISTS;
    }
    return e->op == OP_FORALL;
  case OP_SEP:
    for (unsigned split = 0; split < 4; split++) {
      const unsigned mask = (split & 1) * 3 | (split & 2) * 6;
      if (evaluate(e->a, stack, heap & mask) && evaluate(e->b, stack, heap & ~mask))
        return true;
    }
    return false;
  default:
    return evaluate_binary(e, stack, heap);
  }
}

// The values of a query's variables, and of those that pure quantifiers bind.
typedef struct World {
  const Definitions *definitions;
  int64_t values[2 * MOST_VARIABLES];
  unsigned heap;
  int64_t steps_left;
} World;

typedef bool Test(World *world, const void *subject);

static int64_t *value_of(World *world, Var var) {
  const uint32_t index = var_index(var);
  return &world->values[index >= FIRST_BOUND_INDEX ? index - FIRST_BOUND_INDEX + MOST_VARIABLES
                                                   : index];
}

static int64_t term_value(World *world, Term t) {
  int64_t sum = num_small(term_constant(t));
  for (uint32_t i = 0; i < term_size(t); i++)
    sum += num_small(term_monomial(t, i).coefficient) * *value_of(world, term_monomial(t, i).var);
  return sum;
}

// Whether some values of the variables make the test give `wanted`.
static bool search(World *world, const Var *vars, uint32_t count, Test *test, const void *subject,
                   bool wanted) {
  if (!count)
    return world->steps_left-- > 0 && test(world, subject) == wanted;
  const bool integer = var_sort(*vars) == SORT_INT;
  for (int64_t value = integer ? -INTEGER_REACH : 0;
       value < (integer ? INTEGER_REACH : LOCATIONS) && world->steps_left > 0; value++) {
    *value_of(world, *vars) = value;
    if (search(world, vars + 1, count - 1, test, subject, wanted))
      return true;
  }
  return false;
}

static bool pure_holds(World *world, const void *subject) {
  const Pure *pure = subject;
  const bool existential = pure->kind == PURE_OR || pure->kind == PURE_EXISTS;
  if (pure_is_quantifier(pure))
    return search(world, pure->bound, pure->count, pure_holds, pure->body, existential) ==
           existential;
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (pure_holds(world, pure->parts[i]) == existential)
        return existential;
    return !existential;
  }
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure->kind == PURE_TRUE;
  const int64_t a = term_value(world, pure->a);
  if (pure->kind == PURE_EQ || pure->kind == PURE_NE)
    return (a == term_value(world, pure->b)) == (pure->kind == PURE_EQ);
  return pure->kind == PURE_GE
             ? a >= 0
             : (a % num_small(pure->modulus) == 0) == (pure->kind == PURE_DIVIDES);
}

static bool some_heap_holds(World *world, const Heap *heaps, uint32_t count);

// The only predicate with a name is that of all heaps. The others are nested disjunctions.
static bool atom_holds(World *world, const Atom *atom, unsigned heap) {
  if (atom->is_cell) {
    const int64_t address = term_value(world, atom->args[0]);
    return address && heap == cell(address, term_value(world, atom->args[1]));
  }
  const Predicate *predicate = &world->definitions->predicates.at[atom->symbol];
  if (predicate->name)
    return true;
  World inner = {world->definitions, .heap = heap, .steps_left = world->steps_left};
  assert_true(predicate->scope.count < MOST_VARIABLES);
  for (uint32_t i = 0; i < atom->arity; i++)
    inner.values[i + 1] = term_value(world, atom->args[i]);
  const bool holds = some_heap_holds(&inner, predicate->cases, predicate->case_count);
  world->steps_left = inner.steps_left;
  return holds;
}

// Whether the atoms from `next` on hold on `rest`.
static bool atoms_hold(World *world, const Heap *heap, uint32_t next, unsigned rest) {
  if (next == heap->atom_count)
    return heap->open || !rest;
  for (unsigned split = 0; split < 4; split++) {
    const unsigned mask = (split & 1) * 3 | (split & 2) * 6;
    if (atom_holds(world, &heap->atoms[next], rest & mask) &&
        atoms_hold(world, heap, next + 1, rest & ~mask))
      return true;
  }
  return false;
}

static bool body_holds(World *world, const void *subject) {
  const Heap *heap = subject;
  return atoms_hold(world, heap, 0, world->heap) && pure_holds(world, heap->pure);
}

static bool some_heap_holds(World *world, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (search(world, heaps[i].bound, heaps[i].bound_count, body_holds, &heaps[i], true))
      return true;
  return false;
}

static bool refutes(World *world, const void *subject) {
  const Query *query = subject;
  return some_heap_holds(world, query->left, query->left_count) &&
         !some_heap_holds(world, query->right, query->right_count);
}

static VarVec made_up_variables(Arena *arena, const Command *command) {
  const Query *query = &command->query;
  VarVec vars = {0};
  for (uint32_t i = command->constant_count + 1; i < query->scope.count; i++) {
    const Var var = scope_var(&query->scope, i);
    bool bound = false;
    for (uint32_t j = 0; j < query->left_count + query->right_count; j++)
      bound |= heap_binds(
          j < query->left_count ? &query->left[j] : &query->right[j - query->left_count], var);
    if (!bound)
      VEC_PUSH(arena, vars, var);
  }
  return vars;
}

// Each model of the query is one of the formula, and for each stack one has a model if the other
// has. False when that took too long to find out.
static bool compare(Generator *generator, const Expression *e, const Definitions *definitions,
                    const Command *command, const char *script) {
  const VarVec vars = made_up_variables(generator->arena, command);
  World world = {definitions, .steps_left = 30000};
  for (int round = 0; round < 6; round++) {
    Stack stack = {0};
    world.values[1] = stack.locations[0] = random_below(&generator->random, LOCATIONS);
    world.values[2] = stack.locations[1] = random_below(&generator->random, LOCATIONS);
    world.values[3] = stack.integer = (int64_t)random_below(&generator->random, 7) - 3;
    world.values[4] = stack.flag = random_below(&generator->random, 2);
    unsigned expected = 0, found = 0;
    for (world.heap = 0; world.heap < HEAPS; world.heap++) {
      expected |= (unsigned)evaluate(e, &stack, world.heap) << world.heap;
      found |= (unsigned)search(&world, vars.at, vars.len, refutes, &command->query, true)
               << world.heap;
    }
    if (world.steps_left <= 0)
      return false;
    if (found & ~expected || !found != !expected)
      fail_msg("the query differs from %s", script);
  }
  return true;
}

static void queries_mean_what_the_assertions_mean(void **state) {
  (void)state;
  enum { TRIALS = 3000 };
  Random random = {1};
  int compared = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    Fixture *f = fixture_new("");
    Generator generator = {f->arena, random, 2};
    Expression both = {.op = OP_AND, .a = formula(&generator, 1 + trial % 3, true)};
    both.b = make(&generator, (Expression){.op = OP_NOT, .a = formula(&generator, 2, true)});
    Text script = {.arena = f->arena};
    text_add(&script, "(declare-sort L 0)(declare-heap (L L))(declare-const x0 L)"
                      "(declare-const x1 L)(declare-const n Int)(declare-const b Bool)(assert");
    write_expression(&script, &both);
    text_add(&script, ")(check-sat)");
    reader_begin(f->reader, FORMAT_SMTLIB, false);
    reader_feed(f->reader, script.bytes.at, script.bytes.len);
    Command command;
    do
      reader_next(f->reader, f->arena, &command);
    while (command.kind == COMMAND_SUCCESS);
    assert_int_equal(command.kind, COMMAND_CHECK_SAT);
    if (!command.unsupported && command.query.scope.count < MOST_VARIABLES)
      compared += compare(&generator, &both, &f->definitions, &command, script.bytes.at);
    random = generator.random;
    fixture_free(f);
  }
  assert_true(compared > TRIALS / 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(queries_mean_what_the_assertions_mean)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
