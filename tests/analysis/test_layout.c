// Layouts as they are read off definitions, and the footprints that the kernel accepts for them.
#include "analysis/harness.h"
#include "logic/print.h"

static const char definitions[] =
    "data cell { int value; };"
    "pred counted(n,a) := n=0 \\/ a->cell{_} * counted(n-1,a+1);"
    "pred between(p,e) := p=e \\/ (exists q. p->cell{_} * between(q,e) & q=p+1);"
    "pred slice(a,i,j) := i=j \\/ slice(a,i,j-1) * a+j-1->cell{_};"
    "pred down(t,n) := n=0 \\/ t->cell{_} * down(t-1,n-1);"
    "pred evens(a,n) := n=0 \\/ a->cell{_} * evens(a+2,n-1);"
    "pred rows(a,w,h) := h=0 \\/ counted(w,a) * rows(a+w,w,h-1);"
    "pred text(s,n) := s->cell{0} & n=0 \\/ s->cell{_} * text(s+1,n-1);"
    "pred chunks(p,e) := p=e \\/ (exists s. p->cell{s} * counted(s,p+1) * chunks(p+s+1,e));"
    "pred unending(s) := s->cell{0} \\/ s->cell{_} * unending(s+1);";

// The first address, the one after the last or `?`, and the strides of the accepted footprint.
static void expect_layout(const char *call, const char *expected) {
  Harness h = harness_new(definitions);
  Text goal = {.arena = h.arena}, text = {.arena = h.arena};
  text_format(&goal, "%s |- false", call);
  const Entailment entailment = fixture_entailment(h.fixture, text_string(&goal));
  analysis_prepare(h.analysis, &entailment.left);
  const Layout layout = analysis_layout(h.analysis, h.arena, entailment.left.atoms);
  const Term end = layout_end(h.arena, &layout);
  Printer *printer = printer_new(h.arena, &h.fixture->definitions, &entailment.scope);
  print_term(&text, printer, layout.from);
  text_add(&text, term_is_none(end) ? " to ?" : " to ");
  if (!term_is_none(end))
    print_term(&text, printer, end);
  const SpanVec footprint = theory_footprint(h.arena, h.theory, entailment.left.atoms);
  for (uint32_t i = 0; i < footprint.len; i++)
    text_format(&text, " by %u", footprint.at[i].stride);
  assert_string_equal(text_string(&text), expected);
  harness_free(&h);
}

static void any_style_of_array_has_its_interval(void **state) {
  (void)state;
  expect_layout("counted(5,a)", "a to a+5 by 1");
  expect_layout("between(p,e)", "p to e by 1");
  expect_layout("slice(a,2,7)", "a+2 to a+7 by 1");
  expect_layout("down(t,3)", "t-2 to t+1 by 1");
  expect_layout("text(s,4)", "s to s+5 by 1");
  expect_layout("chunks(p,e)", "p to e by 1");
}

static void a_footprint_claims_only_what_is_filled(void **state) {
  (void)state;
  expect_layout("evens(a,3)", "a to a+6 by 2");
  expect_layout("unending(s)", "s to ?");
}

static void a_product_is_known_once_a_factor_is(void **state) {
  (void)state;
  expect_layout("rows(a,w,h)", "a to ?");
  expect_layout("rows(a,8,4)", "a to a+32");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_style_of_array_has_its_interval),
      cmocka_unit_test(a_footprint_claims_only_what_is_filled),
      cmocka_unit_test(a_product_is_known_once_a_factor_is),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
