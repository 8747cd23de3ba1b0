// What the gate to `invalid` accepts, and what it must reject.
#include "support/workbench.h"

// ls(x,y) on the cells 1 -> 2 -> 3, with y = 3 and z = 2; each test spoils one thing.
typedef struct Claim {
  Bench bench;
  Num stack[4], fields[3], values[3][3];
  Cell cells[3];
  uint32_t parts[3][2];
  UnfoldingStep steps[4];
  Model model;
  Unfolding unfolding;
} Claim;

static void make_claim(Claim *claim, const char *entailment) {
  *claim = (Claim){.bench = bench_new(STRUCTURES)};
  Fixture *fixture = claim->bench.fixture;
  claim->bench.query = fixture_query(fixture, entailment);
  const uint32_t ls = fixture_predicate(fixture, "ls");
  claim->stack[1] = num_of(1);
  claim->stack[2] = num_of(3);
  claim->stack[3] = num_of(2);
  for (uint32_t i = 0; i < 3; i++) {
    claim->fields[i] = num_of(i + 2);
    claim->cells[i] = (Cell){num_of(i + 1), fixture_record(fixture, "node"), &claim->fields[i]};
    claim->values[i][0] = num_of(3 - (int64_t)i);
    claim->values[i][1] = num_of(3);
    claim->values[i][2] = num_of(4 - (int64_t)i);
    claim->parts[i][0] = claim->parts[i][1] = i;
    claim->steps[i] = (UnfoldingStep){ls, i > 0, claim->values[i], i ? claim->parts[i - 1] : NULL};
  }
  claim->steps[3] = (UnfoldingStep){.parts = claim->parts[2]};
  claim->model = (Model){4, 2, claim->stack, .cells = claim->cells};
  claim->unfolding = (Unfolding){4, claim->steps};
}

static bool search_accepts(const Claim *claim) {
  const Bench *bench = &claim->bench;
  return model_refute(bench->arena, bench->oracle, &bench->fixture->definitions, &bench->query,
                      &claim->model, AMPLE);
}

static bool witness_accepts(const Claim *claim) {
  const Bench *bench = &claim->bench;
  return model_refute_with_unfolding(bench->arena, bench->oracle, &bench->fixture->definitions,
                                     &bench->query, &claim->model, &claim->unfolding, AMPLE);
}

static void both_ways_give(const char *entailment, bool refuted) {
  Claim claim;
  make_claim(&claim, entailment);
  assert_int_equal(search_accepts(&claim), refuted);
  assert_int_equal(witness_accepts(&claim), refuted);
  bench_free(&claim.bench);
}

static void both_sides_count(void **state) {
  (void)state;
  both_ways_give("ls(x,y) |- x->node{y}", true);
  both_ways_give("ls(x,y) |- x->node{y} \\/ rev(x,y)", false);
  both_ways_give("ls(x,y) & x=y |- x->node{y}", false);
  both_ways_give("ls(x,y) without(y) |- emp", true);
  both_ways_give("ls(x,y) without(z) |- emp", false);
  both_ways_give("ls(x,y) without(x) |- emp", false);
  both_ways_give("ls(x,y) * ls(x,y) |- emp", false); // a step with cells serves twice
  both_ways_give("rev(x,y) * rev(x,y) |- emp", false);
}

static void an_unsettled_right_side_refutes_nothing(void **state) {
  (void)state;
  Claim claim;
  make_claim(&claim, "ls(x,y) |- ls(x,y) * square(2,0)");
  const Bench *bench = &claim.bench;
  assert_null(model_refute_with_unfolding(bench->arena, bench->oracle, &bench->fixture->definitions,
                                          &bench->query, &claim.model, &claim.unfolding, 100000));
  bench_free(&claim.bench);
}

static void steps_without_cells_may_be_shared(void **state) {
  (void)state;
  Claim claim;
  make_claim(&claim, "ls(x,y) * ls(y,y) |- emp");
  claim.parts[2][1] = 0;
  assert_true(witness_accepts(&claim));
  bench_free(&claim.bench);
}

enum { MODEL_FAULTS = 6, ALL_FAULTS = 13 };

static void spoil(Claim *claim, int fault) {
  switch (fault) {
  case 0: // a cell is left over
    claim->model.cell_count = 3;
    break;
  case 1:
    claim->model.cell_count = 1;
    break;
  case 2:
    claim->cells[2] = claim->cells[1];
    claim->model.cell_count = 3;
    break;
  case 3:
    claim->fields[0] = num_of(1);
    break;
  case 4:
    claim->cells[1].record = 99;
    break;
  case 5: // nil is allocated
    claim->stack[1] = claim->cells[0].address = claim->values[2][0] = num_of(0);
    break;
  case 6:
    claim->steps[0].predicate = fixture_predicate(claim->bench.fixture, "acyclic");
    break;
  case 7:
    claim->steps[1].choice = 2;
    break;
  case 8:
    claim->steps[1].choice = 0;
    break;
  case 9: // a step rests on itself
    claim->parts[1][0] = 2;
    break;
  case 10:
    claim->values[1][2] = num_of(7);
    break;
  case 11:
    claim->steps[3].choice = 1;
    break;
  default:
    claim->unfolding.step_count = 0;
  }
}

static void each_fault_is_caught(void **state) {
  (void)state;
  for (int fault = 0; fault < ALL_FAULTS; fault++) {
    Claim claim;
    make_claim(&claim, "ls(x,y) |- emp");
    spoil(&claim, fault);
    if (witness_accepts(&claim) || search_accepts(&claim) != (fault >= MODEL_FAULTS))
      fail_msg("fault %d", fault);
    bench_free(&claim.bench);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(both_sides_count),
      cmocka_unit_test(an_unsettled_right_side_refutes_nothing),
      cmocka_unit_test(steps_without_cells_may_be_shared),
      cmocka_unit_test(each_fault_is_caught),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
