// Printing: how formulas look, and that the reader takes them back.
#include "base/random.h"
#include "logic/print.h"
#include "support/fixture.h"

static const char *shown(Fixture *f, const Scope *scope, const Pure *pure) {
  Text text = {.arena = f->arena};
  print_pure(&text, printer_new(f->arena, &f->definitions, scope), pure);
  return text_string(&text);
}

static void comparisons_read_naturally(void **state) {
  (void)state;
  static const char *const cases[][2] = {{"n>1", "n>=2"},
                                         {"0>=n", "n<=0"},
                                         {"n-m-1=0", "n=m+1"},
                                         {"a+b=c", "c=a+b"},
                                         {"n<m", "n<m"},
                                         {"n-m>=1", "n>m"},
                                         {"0-n!=3", "n!=-3"},
                                         {"4*n>=6*m+1", "2*n>3*m"},
                                         {"nil=x", "x=nil"},
                                         {"a+b<=0", "a+b<=0"},
                                         {"!(x=y & (y=z | z=x))", "x!=y | y!=z & x!=z"},
                                         {"!(exists j. k=3*j)", "!(exists k1. k=3*k1)"}};
  Fixture *f = fixture_new("");
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    Scope scope;
    const Pure *pure = fixture_pure(f, cases[i][0], &scope);
    assert_string_equal(shown(f, &scope, pure), cases[i][1]);
  }
  fixture_free(f);
}

static void every_variable_gets_a_legal_name_of_its_own(void **state) {
  (void)state;
  static const char *const names[][2] = {{0},
                                         {"x", "x"},
                                         {"x", "x2"},
                                         {"x1", "x1"},
                                         {"a b", "a_b1"},
                                         {"a_b", "a_b"},
                                         {"nil", "nil_"},
                                         {"1", "v1"},
                                         {"", "v"},
                                         {NULL, "u1"},
                                         {"u", "u"},
                                         {"x1", "x1_1"},
                                         {"é∗", "é_"}};
  enum { COUNT = sizeof names / sizeof *names };
  Variable variables[COUNT];
  for (size_t i = 0; i < COUNT; i++)
    variables[i] = (Variable){.name = names[i][0]};
  Fixture *f = fixture_new("");
  Printer *printer = printer_new(f->arena, &f->definitions, &(Scope){COUNT, variables});
  for (uint32_t i = 1; i < COUNT; i++)
    assert_string_equal(printer_name(printer, var_make(i, SORT_LOC)), names[i][1]);
  assert_string_equal(printer_name(printer, var_make(COUNT + 5, SORT_INT)), "k");
  fixture_free(f);
}

static void symbols_of_smtlib_stay_apart(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  const Query query = fixture_smtlib(
      f, "(declare-heap (Int Int))(define-funs-rec ((a-b () Bool) (a_b () Bool)) (a_b a-b))"
         "(assert (sep a-b a_b))(check-sat)");
  assert_string_equal(query_text(f->arena, &f->definitions, &query), "a_b1() * a_b() |- false");
  fixture_free(f);
}

static void regions_are_shown(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  const Scope scope = fixture_query(f, "x=y |- emp").scope;
  const Term x = term_var(fixture_var(&scope, "x"));
  const Pure *pure = pure_and(f->arena, pure_inside(f->arena, 1, x), pure_outside(f->arena, 2, x));
  assert_string_equal(shown(f, &scope, pure), "x in #1 & x notin #2");
  fixture_free(f);
}

static const Pure *random_pure(Arena *arena, Random *random, int depth) {
  const uint32_t pick = random_below(random, depth ? 7 : 3);
  if (pick >= 3) {
    const Pure *a = random_pure(arena, random, depth - 1);
    const Pure *b = random_pure(arena, random, depth - 1);
    return pick == 3 ? pure_not(arena, a) : (pick == 4 ? pure_and : pure_or)(arena, a, b);
  }
  Monomial monomials[3];
  for (uint32_t i = 0; i < 3; i++)
    monomials[i] =
        (Monomial){num_of((int64_t)random_below(random, 5) - 2), var_make(i + 1, SORT_INT)};
  const Term term = term_sum(arena, monomials, 3, num_of((int64_t)random_below(random, 7) - 3));
  return pick == 0 ? pure_divides(arena, num_of(2 + random_below(random, 4)), term)
                   : (pick == 1 ? pure_eq : pure_ge)(arena, term, term_int(0));
}

static void random_formulas_come_back(void **state) {
  (void)state;
  Fixture *f = fixture_new("");
  Random random = {7};
  for (int trial = 0; trial < 1000; trial++, arena_clear(f->arena)) {
    Scope scope;
    const char *texts[2] = {"a+b+c=0"};
    fixture_pure(f, texts[0], &scope);
    const Pure *original = random_pure(f->arena, &random, 3), *read[2];
    texts[1] = shown(f, &scope, original);
    fixture_pures(f, texts, 2, read);
    if (!pure_equal(read[1], original))
      fail_msg("%s came back as %s", texts[1], shown(f, &scope, read[1]));
  }
  fixture_free(f);
}

static const char typed_prelude[] =
    "data word { int w; }; data slot { word first; bool used; };"
    "pred words(a,n,vs) := n=0 & vs=[] \\/ (exists v,ws. a->word{v} * words(a+1,n-1,ws) & "
    "vs=[v]+ws);"
    "pred slots(t,F) := F={} \\/ (exists p,G. t->slot{p,_} * slots(t+1,G) & F={p}+G);";

// Its variables are p, n, vs, q, b, s, F, t, c in this order.
static const char typed_heap[] =
    "words(p,n,vs) * words(q,0,[]) * (b | true) * slots(s,F) * t->slot{q,c}";
enum { TYPED_VARIABLES = 9 };

// With nil at 0.
static int64_t term_value(Term term, const int *values) {
  int64_t sum = num_small(term_constant(term));
  for (uint32_t i = 0; i < term_size(term); i++)
    sum += num_small(term_monomial(term, i).coefficient) *
           values[var_index(term_monomial(term, i).var)];
  return sum;
}

static bool truth_at(const Pure *pure, const int *values) {
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (truth_at(pure->parts[i], values) == (pure->kind == PURE_OR))
        return pure->kind == PURE_OR;
    return pure->kind == PURE_AND;
  }
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure->kind == PURE_TRUE;
  const int64_t value = term_value(pure->a, values);
  if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES)
    return (value % num_small(pure->modulus) == 0) == (pure->kind == PURE_DIVIDES);
  return pure->kind == PURE_GE ? value >= 0 : (value == 0) == (pure->kind == PURE_EQ);
}

// Over addresses of two records, nil, a number and, if wanted, bools, without regard to types.
static Term untyped_term(Arena *arena, Random *random, bool with_bools) {
  static const uint32_t indices[] = {0, 1, 2, 4, 6, 8, 5, 9};
  Monomial monomials[4];
  const uint32_t count = 1 + random_below(random, 4);
  for (uint32_t i = 0; i < count; i++)
    monomials[i] =
        (Monomial){num_of((int64_t)random_below(random, 5) - 2),
                   var_make(indices[random_below(random, with_bools ? 8 : 6)], SORT_INT)};
  return term_sum(arena, monomials, count, num_of((int64_t)random_below(random, 3) - 1));
}

static const Pure *untyped_atom(Arena *arena, Random *random) {
  const Term term = untyped_term(arena, random, true);
  const uint32_t pick = random_below(random, 7);
  return pick == 0 ? pure_divides(arena, num_of(3), term)
                   : (pick < 3   ? pure_eq
                      : pick < 4 ? pure_ne
                                 : pure_ge)(arena, term, term_int(0));
}

static void any_arithmetic_is_printed_well_typed(void **state) {
  (void)state;
  Fixture *f = fixture_new(typed_prelude);
  Random random = {3};
  for (int trial = 0; trial < 1000; trial++, arena_clear(f->arena)) {
    Text text = {.arena = f->arena};
    text_format(&text, "%s |- ", typed_heap);
    Text first = {.arena = f->arena};
    text_format(&first, "%s p->word{n}", text_string(&text));
    const Query query = fixture_query(f, text_string(&first));
    const Term args[] = {untyped_term(f->arena, &random, false),
                         untyped_term(f->arena, &random, false)};
    Atom cell = query.right[0].atoms[0];
    cell.args = args;
    const Heap heap = {.atom_count = 1,
                       .atoms = &cell,
                       .pure = pure_or(f->arena, untyped_atom(f->arena, &random),
                                       untyped_atom(f->arena, &random))};
    print_heap(&text, printer_new(f->arena, &f->definitions, &query.scope), &heap);
    const Query read = fixture_query(f, text_string(&text));
    for (int point = 0; point < 20; point++) {
      int values[TYPED_VARIABLES + 1] = {0};
      for (uint32_t i = 1; i <= TYPED_VARIABLES; i++)
        values[i] = variable_is_boolean(&query.scope.variables[i])
                        ? (int)random_below(&random, 2)
                        : (int)random_below(&random, 5) - 2;
      bool same =
          truth_at(heap.pure, values) == (read.right_count && truth_at(read.right[0].pure, values));
      for (uint32_t i = 0; read.right_count && i < 2; i++)
        same &= term_value(args[i], values) == term_value(read.right[0].atoms[0].args[i], values);
      if (!same)
        fail_msg("another meaning: %s", text_string(&text));
    }
  }
  fixture_free(f);
}

// A lemma's scope has no types.
static void types_are_found_from_the_atoms(void **state) {
  (void)state;
  static const char *const texts[] = {
      "words(p,e-p,vs) * e+i->word{0} & p<e & e!=nil |- (exists m. words(m,i,[]) & m=p+i)",
      "t->slot{p,b} * t+1->slot{p+n,!b} & (b | n>=1) |- slots(t,{p,p+n}+F) & nil notin F",
      "slots(t,F) & (forall k in F. p<=k) & size(F)=n |- emp & (exists k in F. k=p+1)",
      "words(p,n,at(vs,n)+rev(vs)) |- emp & inter(bag(vs),B)=bag{n}-(B+C) & !(B<=C)"};
  Fixture *f = fixture_new(typed_prelude);
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
    Entailment typed = fixture_entailment(f, texts[i]), untyped = typed;
    Variable *variables =
        arena_copy(f->arena, typed.scope.variables, typed.scope.count * sizeof *variables);
    for (uint32_t j = 1; j < typed.scope.count; j++)
      variables[j].type = NULL;
    untyped.scope.variables = variables;
    const char *text = entailment_text(f->arena, &f->definitions, &untyped);
    assert_string_equal(text, entailment_text(f->arena, &f->definitions, &typed));
    const Entailment read = fixture_entailment(f, text);
    if (!entailment_equal(&read, &typed))
      fail_msg("%s came back as %s", texts[i], text);
  }
  fixture_free(f);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(comparisons_read_naturally),
      cmocka_unit_test(every_variable_gets_a_legal_name_of_its_own),
      cmocka_unit_test(symbols_of_smtlib_stay_apart),
      cmocka_unit_test(regions_are_shown),
      cmocka_unit_test(random_formulas_come_back),
      cmocka_unit_test(any_arithmetic_is_printed_well_typed),
      cmocka_unit_test(types_are_found_from_the_atoms),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
