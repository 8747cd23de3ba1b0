#include "support/workbench.h"

#include "api/views/model_text.h"

typedef enum Style { STYLE_TEXT, STYLE_JSON, STYLE_SMTLIB, STYLE_DOT } Style;

static const char *shown(Bench *bench, const Model *model, Style style) {
  assert_non_null(model);
  const Definitions *definitions = &bench->fixture->definitions;
  Text text = {.arena = bench->arena};
  if (style == STYLE_TEXT)
    show_text(&text, definitions, &bench->query, model, "> ");
  else if (style == STYLE_JSON)
    show_json(&text, definitions, &bench->query, model);
  else if (style == STYLE_SMTLIB)
    show_smtlib(&text, definitions, &bench->query, model);
  else
    show_dot(&text, definitions, &bench->query, model, "a <title>");
  return text_string(&text);
}

static size_t occurrences(const char *text, const char *part) {
  size_t count = 0;
  for (const size_t length = strlen(part); *text; text++)
    count += strncmp(text, part, length) == 0;
  return count;
}

static void small_models_in_full(void **state) {
  (void)state;
  Bench bench = bench_new(STRUCTURES);
  const Model *model = bench_refute(
      &bench, "(exists u. x->item{u,-3} * u->item{y,n} & z=nil & n=9007199254740993) |- emp",
      AMPLE);
  assert_string_equal(shown(&bench, model, STYLE_TEXT),
                      "> stack: x = a1, y = a3, n = 9007199254740993, z = nil\n"
                      "> heap:  a1 -> item{next: a2, val: -3}\n"
                      ">        a2 -> item{next: a3, val: 9007199254740993}\n");
  assert_string_equal(
      shown(&bench, model, STYLE_JSON),
      "{\"stack\": {\"x\": \"a1\", \"y\": \"a3\", \"n\": \"9007199254740993\", \"z\": \"nil\"}, "
      "\"heap\": {\"a1\": {\"type\": \"item\", \"fields\": {\"next\": \"a2\", \"val\": -3}}, "
      "\"a2\": {\"type\": \"item\", \"fields\": {\"next\": \"a3\", "
      "\"val\": \"9007199254740993\"}}}}");
  const char *dot = shown(&bench, model, STYLE_DOT);
  assert_int_equal(occurrences(dot, " -> "), 4);
  assert_int_equal(occurrences(dot, "dashed"), 1);
  model = bench_refute(&bench, "emp |- false", AMPLE);
  assert_string_equal(shown(&bench, model, STYLE_TEXT), "> stack: empty\n> heap:  empty\n");
  bench_free(&bench);
}

static void uniform_runs_are_abbreviated(void **state) {
  (void)state;
  Bench bench = bench_new(STRUCTURES "data even { odd next; }; data odd { even next; };"
                                     "pred zigzag(x,n) := x=nil & n=0"
                                     "  \\/ (exists u,v. x->even{u} * u->odd{v} * zigzag(v,n-1));");
  const Model *model = bench_refute(&bench, "lsn(x,y,1000) * lsn(y,nil,2) |- false", AMPLE);
  assert_string_equal(shown(&bench, model, STYLE_TEXT),
                      "> stack: x = a1, y = a1001\n"
                      "> heap:  a1 -> node{next: a2}\n"
                      ">        a2 -> node{next: a3}\n"
                      ">        ... 997 more cells in the same pattern, a3 to a999\n"
                      ">        a1000 -> node{next: a1001}\n"
                      ">        a1001 -> node{next: a1002}\n"
                      ">        a1002 -> node{next: nil}\n");
  assert_int_equal(occurrences(shown(&bench, model, STYLE_DOT), " -> "), 7);
  assert_int_equal(occurrences(shown(&bench, model, STYLE_JSON), "\"type\""), 1002);
  model = bench_refute(&bench, "zigzag(x,300) |- false", AMPLE);
  assert_in_range(occurrences(shown(&bench, model, STYLE_TEXT), "\n"), 7, 12);
  model = bench_refute(&bench, "balanced(x,600) |- false", AMPLE);
  assert_non_null(strstr(shown(&bench, model, STYLE_TEXT), "... 200 more cells, a401 to a600\n"));
  bench_free(&bench);
}

static void smtlib_models_and_awkward_names(void **state) {
  (void)state;
  Bench bench = bench_new("");
  bench.query = fixture_smtlib(
      bench.fixture, "(declare-sort L 0) (declare-datatypes ((N 0)) (((c (f L) (|<v>| Int)))))"
                     "(declare-heap (L N)) (declare-const |\"x\" & y| L) (declare-const b Bool)"
                     "(assert (and b (pto |\"x\" & y| (c (as nil L) (- 2))))) (check-sat)");
  const Model *model = bench_search(&bench, AMPLE);
  assert_string_equal(
      shown(&bench, model, STYLE_SMTLIB),
      "(\n(define-fun |\"x\" & y| () L (as @a1 L))\n(define-fun b () Bool true)\n)\n"
      "(heap\n(pto (as @a1 L) (c (as nil L) (- 2)))\n"
      "(= (as sep.nil L) (as nil L))\n)\n");
  assert_non_null(
      strstr(shown(&bench, model, STYLE_JSON), "\"\\\"x\\\" & y\": \"a1\", \"b\": true"));
  const char *dot = shown(&bench, model, STYLE_DOT);
  assert_non_null(strstr(dot, "&#34;x&#34; &#38; y = a1"));
  assert_non_null(strstr(dot, "&#60;v&#62;: -2"));
  assert_null(strstr(dot, "<title>"));
  bench_free(&bench);
}

static void integer_addresses_come_with_their_nil(void **state) {
  (void)state;
  Bench bench = bench_new("");
  bench.query =
      fixture_smtlib(bench.fixture, "(declare-heap (Int Int)) (assert (and (= (as sep.nil Int) 7)"
                                    " (sep (pto 0 (- 1)) (pto (- 1) 7)))) (check-sat)");
  const Model *model = bench_search(&bench, AMPLE);
  assert_string_equal(shown(&bench, model, STYLE_SMTLIB),
                      "(\n)\n(heap\n(sep\n  (pto (- 1) 7)\n  (pto 0 (- 1)))\n"
                      "(= (as sep.nil Int) 7)\n)\n");
  assert_non_null(strstr(shown(&bench, model, STYLE_JSON), "}, \"nil\": 7}"));
  assert_non_null(strstr(shown(&bench, model, STYLE_TEXT), "stack: nil = 7\n"));
  bench_free(&bench);
}

static void collections_in_every_form(void **state) {
  (void)state;
  Bench bench = bench_new(STRUCTURES CONTENTS);
  const Model *model = bench_refute(
      &bench, "cells(x,nil,F) & size(F)=2 & vs=[3,-1,3] & B=bag(vs) & S=set(vs)-{3,-1} |- false",
      AMPLE);
  assert_non_null(strstr(shown(&bench, model, STYLE_TEXT),
                         "F = {a1, a2}, vs = [3, -1, 3], B = bag{-1, 3, 3}, S = {}\n"));
  assert_non_null(
      strstr(shown(&bench, model, STYLE_JSON),
             "\"F\": [\"a1\", \"a2\"], \"vs\": [3, -1, 3], \"B\": [-1, 3, 3], \"S\": []}"));
  assert_non_null(strstr(shown(&bench, model, STYLE_DOT), "vs = &#91;3, -1, 3&#93;<"));
  const char *script = shown(&bench, model, STYLE_SMTLIB);
  assert_non_null(
      strstr(script, "(Seq Int) (seq.++ (seq.unit 3) (seq.++ (seq.unit (- 1)) (seq.unit 3))))"));
  assert_non_null(strstr(script, "(define-fun S () (Set Int) (as set.empty (Set Int)))"));
  model = bench_refute(&bench, "emp & size(vs)=40 & (forall k in vs. k=7) & sorted(vs) |- false",
                       AMPLE);
  assert_non_null(strstr(shown(&bench, model, STYLE_TEXT), "7, 7, ... 28 more ..., 7, 7, 7, 7]\n"));
  assert_int_equal(occurrences(shown(&bench, model, STYLE_JSON), "7"), 40);
  bench_free(&bench);
}

static void an_array_is_a_row(void **state) {
  (void)state;
  Bench bench = bench_new(ARRAYS);
  const Model *model = bench_refute(
      &bench,
      "v->view{a,10,true} * holds(a,[5,-12,0]) * w->view{nil,0,false} * a+4->word{1} |- emp",
      AMPLE);
  assert_string_equal(shown(&bench, model, STYLE_TEXT),
                      "> stack: v = a1, a = 10, w = a2\n"
                      "> heap:  a1 -> view{start: 10, length: 10, open: true}\n"
                      ">        a2 -> view{start: nil, length: 0, open: false}\n"
                      ">        word at | 10 |  11 | 12 |\n"
                      ">           bits |  5 | -12 |  0 |\n"
                      ">        14 -> word{bits: 1}\n");
  const char *json = shown(&bench, model, STYLE_JSON);
  assert_non_null(
      strstr(json, "{\"start\": 0, \"length\": 0, \"open\": false}}, \"10\": {\"type\": \"word\""));
  assert_null(strstr(json, "nil"));
  // A length that happens to be an address points nowhere.
  assert_int_equal(occurrences(shown(&bench, model, STYLE_DOT), " -> c2:p2_0:n"), 2);
  model = bench_refute(&bench, "block(a,500) |- emp", AMPLE);
  assert_non_null(
      strstr(shown(&bench, model, STYLE_TEXT), "word at | 1000 | 1001 | 1002..1498 | 1499 |\n"));
  bench_free(&bench);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(small_models_in_full),
      cmocka_unit_test(collections_in_every_form),
      cmocka_unit_test(an_array_is_a_row),
      cmocka_unit_test(uniform_runs_are_abbreviated),
      cmocka_unit_test(smtlib_models_and_awkward_names),
      cmocka_unit_test(integer_addresses_come_with_their_nil),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
