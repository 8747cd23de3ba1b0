// Encodings, streaming, limits and failures of the readers.
#include "logic/print.h"
#include "support/fixture.h"
#include "support/transcript.h"

#include <uchar.h>

static const char *read_alone(Fixture *f, const char *text) {
  return transcript_alone(f->arena, (Reading){.bytes = text, .length = strlen(text)});
}

static const char *read_more(Fixture *f, const char *text) {
  return transcript(f->arena, f->reader, &f->definitions,
                    (Reading){.bytes = text, .length = strlen(text)});
}

static void begin(Fixture *f, const char *text) {
  reader_begin(f->reader, FORMAT_UNKNOWN, false);
  reader_feed(f->reader, text, strlen(text));
}

static Command next(Fixture *f) {
  Command command;
  reader_next(f->reader, f->arena, &command);
  return command;
}

static void expect_in_pieces(Fixture *f, const Text *bytes, const char *expected) {
  for (size_t piece = 0; piece < 4; piece++)
    assert_string_equal(transcript_alone(f->arena, (Reading){.bytes = bytes->bytes.at,
                                                             .length = bytes->bytes.len,
                                                             .piece = piece}),
                        expected);
}

static void add_unit(Text *bytes, uint32_t unit, uint32_t size, bool big_endian) {
  for (uint32_t i = 0; i < size; i++)
    text_add_bytes(bytes, &(char){(char)(unit >> 8 * (big_endian ? size - 1 - i : i))}, 1);
}

static void wide_encodings_read_like_utf8(void **state) {
  Fixture *f = *state;
  static const char16_t narrow[] = u"\ufeff// é\r\nchecksat 𝑥≠y;\r\nchecksat 𝑥=;";
  static const char32_t wide[] = U"\ufeff// é\r\nchecksat 𝑥≠y;\r\nchecksat 𝑥=;";
  for (int form = 0; form < 8; form++) {
    Text bytes = {.arena = f->arena};
    const bool unmarked = form & 1, big_endian = form & 2, is_wide = form & 4;
    for (size_t i = unmarked; is_wide ? wide[i] : narrow[i]; i++)
      add_unit(&bytes, is_wide ? wide[i] : narrow[i], is_wide ? 4 : 2, big_endian);
    expect_in_pieces(f, &bytes, "emp & 𝑥!=y |- false\n3:12: expected a term, found ';'");
  }
}

static void byte_encodings_line_ends_and_spaces(void **state) {
  (void)state;
  static const ReadingCase cases[] = {
      {"\xef\xbb\xbf(check-sat)", "emp |- false"},
      {"\xef\xbb\xbf"
       "checksat ;",
       "1:10: expected a formula, found ';'"},
      {"// a\rchecksat emp;\r\r\nchecksat ;", "emp |- false\n4:10: expected a formula.."},
      {"; a\r(check-sat)\r\n(x)", "emp |- false\n3:2: unknown command 'x'"},
      {"checksat\xc2\xa0x\xe2\x80\x8b=\ty;\f\x1a", "emp & x=y |- false"},
      {"\xc2\xa0(declare-const\xc2\xa0n\xa0Int)(assert (> n\xc2\xa0"
       "0))(check-sat)",
       "emp & n>=1 |- false"},
      {"// caf\xe9\nchecksat\xa0\xe9t\xe9=x; // \xe9", "emp & été=x |- false"},
      {"// 链表 список\nchecksat emp", "emp |- false"},
      {"checksat \x01;", "1:10: unexpected control character U+0001.."},
      {"(assert \x01)", "1:9: unexpected control character U+0001.."},
      {" \n", ""},
      {0}};
  expect_transcripts("", cases);
}

static void formats_follow_from_extensions(void **state) {
  (void)state;
  assert_int_equal(format_of_path("my dir/A.SB"), FORMAT_SONGBIRD);
  assert_int_equal(format_of_path("a.sb.SMT2"), FORMAT_SMTLIB);
  assert_int_equal(format_of_path("a.sb/problem"), FORMAT_UNKNOWN);
  assert_int_equal(format_of_path("-"), FORMAT_UNKNOWN);
}

static void a_command_comes_with_its_closing_bracket(void **state) {
  Fixture *f = *state;
  begin(f, "\n(check-sat");
  assert_int_equal(next(f).kind, COMMAND_NEED_INPUT);
  reader_feed(f->reader, ")", 1);
  const Command command = next(f);
  assert_int_equal(command.kind, COMMAND_CHECK_SAT);
  assert_int_equal(command.position.line, 2);
  assert_int_equal(next(f).kind, COMMAND_NEED_INPUT);
}

static void only_the_final_check_is_asked(void **state) {
  Fixture *f = *state;
  const char *text = "(check-sat)(get-model)(assert false)(check-sat)(get-model)"
                     "(echo \"(check-sat)\"); (check-sat)\n(exit)(check-sat)";
  const Reading reading = {.bytes = text, .length = strlen(text), .piece = 3, .only_final = true};
  assert_string_equal(transcript_alone(f->arena, reading),
                      "emp & false |- false\nget-model\n\"(check-sat)\"\nexit");
}

static void an_error_shows_its_line(void **state) {
  Fixture *f = *state;
  begin(f, "\n\tchecksat é=\x1b;\nchecksat emp;");
  reader_finish(f->reader);
  const Diagnostic error = next(f).error;
  assert_string_equal(error.excerpt, " checksat é= ;");
  assert_int_equal(error.caret, 12);
  assert_int_equal(error.position.column, 13);
}

static void an_unsupported_construct_has_its_place(void **state) {
  Fixture *f = *state;
  begin(f, "(declare-const n Int)\n(assert (= 1 (* n n)))(check-sat)\n(check-sat)\n (check-sat)");
  next(f);
  next(f);
  for (uint32_t line = 2; line <= 4; line++) {
    const Command command = next(f);
    assert_int_equal(command.position.line, line);
    assert_int_equal(command.error.position.line, 2);
    assert_int_equal(command.error.position.column, 14);
  }
}

static void a_faulty_text_leaves_earlier_definitions(void **state) {
  Fixture *f = *state;
  read_more(f, "data t { t f; }\n pred p(x) := x->t{x};");
  assert_non_null(strstr(read_more(f, "data u {} pred q(x) := p(x); pred r(x) := p(1);"), "clash"));
  assert_int_equal(f->definitions.records.len, 1);
  assert_string_equal(read_more(f, "pred q() := emp; checksat p(x) * q();"), "p(x) * q() |- false");
  assert_int_equal(reader_predicate_position(f->reader, 0).line, 2);
}

static void predicates_on_any_heap_get_one_for_it(void **state) {
  Fixture *f = *state;
  read_more(f, "(declare-sort L 0)(declare-sort M 0)(declare-heap (L M) (M Int))"
               "(define-fun-rec p ((a L)) Bool (or (= a (as nil L)) (p a)))");
  const Predicate *all = f->definitions.predicates.at;
  const uint32_t any = fixture_predicate(f, "any|heap");
  assert_int_equal(all[fixture_predicate(f, "p")].cases[0].atoms[0].symbol, any);
  assert_string_equal(
      query_text(f->arena, &f->definitions,
                 &(Query){all[any].case_count, 0, all[any].cases, NULL, all[any].scope}),
      "emp \\/ (exists u,u1. u->M{u1} * any_heap()) \\/ (exists u2,k. u2->Int{k} * any_heap()) |- "
      "false");
}

// start, then `open` so many times, the middle, `close` as often, and the end. In `open`, each
// of up to two %u is the number of the repetition.
typedef struct Pattern {
  const char *start, *open, *middle, *close, *end;
} Pattern;

static const char *repeat(Fixture *f, Pattern pattern, uint32_t count) {
  Text text = {.arena = f->arena};
  text_add(&text, pattern.start);
  for (uint32_t i = 0; i < count; i++)
    text_format(&text, pattern.open, i, i);
  text_add(&text, pattern.middle);
  for (uint32_t i = 0; i < count; i++)
    text_add(&text, pattern.close);
  text_add(&text, pattern.end);
  return text_string(&text);
}

static void expect_refusal(Fixture *f, Pattern pattern, uint32_t fine, uint32_t excessive,
                           const char *cause) {
  assert_non_null(strstr(read_alone(f, repeat(f, pattern, fine)), "|- false"));
  assert_non_null(strstr(read_alone(f, repeat(f, pattern, excessive)), cause));
  arena_clear(f->arena);
}

static void deep_nesting_is_refused(void **state) {
  static const Pattern patterns[] = {
      {"checksat ", "(", "emp", ")", ";"},
      {"checksat ", "!", "x=y", "", ";"},
      {"checksat n=", "-", "1", "", ";"},
      {"checksat n=", "(1+2*", "1", ")", ";"},
      {"checksat ", "exists u. ", "u=x", "", ";"},
      {"checksat ", "(x=y | x=z & ", "y=z", ")", ";"},
      {"(assert ", "(not ", "true", ")", ")(check-sat)"},
      {"(assert ", "(let ((a ", "true", ")) a)", ")(check-sat)"},
      {"(assert (exists ((a Bool)) ", "(let ((a (not a))) ", "a", ")", "))(check-sat)"}};
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
    expect_refusal(*state, patterns[i], MAX_NESTING - 1, 20000, "nested more than 1000");
}

static void growth_is_refused(void **state) {
  Fixture *f = *state;
  expect_refusal(f,
                 (Pattern){"(declare-heap (Int Int))(assert (sep ", "(or true (pto 1 %u)) ", "", "",
                           "))(check-sat)"},
                 10, 64, "disjuncts");
  expect_refusal(f,
                 (Pattern){"(declare-const a Bool)(assert ", "(let ((a (and a a))) ", "a", ")",
                           ")(check-sat)"},
                 8, 64, "grows");
  expect_refusal(f,
                 (Pattern){"(declare-const n Int)(assert (let ((a 3)) ", "(let ((a (* a a))) ",
                           "(= n a)", ")", "))(check-sat)"},
                 8, 64, "grows");
}

// The ticks that reading a pattern takes. It must end in a query.
static uint64_t effort(Fixture *f, Pattern pattern, uint32_t count) {
  const char *text = repeat(f, pattern, count);
  const uint64_t before = f->budget.ticks;
  const char *read = read_alone(f, text);
  assert_string_equal(read + strlen(read) - strlen("|- false"), "|- false");
  arena_clear(f->arena);
  return f->budget.ticks - before;
}

static void long_chains_take_linear_work(void **state) {
  static const Pattern patterns[] = {
      {"data t { t f; } checksat ", "x%u->t{_} * ", "emp", "", ";"},
      {"checksat ", "x%u!=y & ", "true", "", ";"},
      {"checksat 0=", "n%u+", "1", "", ";"},
      {"", "pred p%u(x) := p0(x);", "checksat emp;", "", ""},
      {"(declare-heap (Int Int))(assert ", "(sep (pto %u 0) ", "emp", ")", ")(check-sat)"},
      {"(declare-const n Int)(assert ", "(let ((a%u (+ n 1))) ", "(> a0 0)", ")", ")(check-sat)"}};
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
    assert_true(effort(*state, patterns[i], 20000) <= 11 * effort(*state, patterns[i], 2000));
}

static void a_long_session_holds_memory_flat(void **state) {
  Fixture *f = *state;
  begin(f, "(declare-heap (Int Int))");
  size_t early = 0;
  for (uint32_t round = 1; round <= 20000; round++) {
    Text text = {.arena = f->arena};
    text_format(&text,
                "\n(push 1)(declare-const x%u Int)(assert (not (pto x%u 1)))(check-sat)(pop 1)",
                round, round);
    reader_feed(f->reader, text.bytes.at, text.bytes.len);
    for (Command command; (command = next(f)).kind != COMMAND_NEED_INPUT;)
      if (command.kind != COMMAND_SUCCESS)
        assert_true(command.query.right_count == 1 && command.position.line == round + 1);
    arena_clear(f->arena);
    early = round == 8000 ? arena_size(&f->root) : early;
  }
  assert_int_equal(arena_size(&f->root), early);
}

static void a_lost_assertion_leaves_the_answer_open(void **state) {
  Fixture *f = *state;
  begin(f, "(push 1)(assert false)(check-sat)(pop 1)(check-sat)");
  next(f);
  atomic_store(&f->budget.cancelled, true);
  f->budget.next_poll = 0;
  assert_int_equal(next(f).kind, COMMAND_HALTED);
  atomic_store(&f->budget.cancelled, false);
  const Command lost = next(f);
  assert_int_equal(lost.kind, COMMAND_CHECK_SAT);
  assert_int_equal(lost.halt, HALT_INTERRUPTED);
  next(f);
  assert_int_equal(next(f).query.left_count, 1);
}

// With whatever allocation failing, a query is either halted or the right one.
static void failed_allocations_never_change_a_query(void **state) {
  static const Pattern patterns[] = {
      {"data t { t f; } pred p(x) := ", "x->t{_} * ", "emp; checksat p(x) * p(y);", "", ""},
      {"(declare-heap (Int Int))(assert (sep", " (pto %u 0)", "))(check-sat)", "", ""}};
  for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
    const char *text = repeat(*state, patterns[i], 300), *expected = read_alone(*state, text);
    uint64_t failing = 1;
    for (bool failed = true; failed; failing++) {
      Fixture *f = fixture_new("");
      arena_drop_spares(&f->budget);
      f->budget.allocations_until_failure = failing;
      begin(f, text);
      reader_finish(f->reader);
      bool halted = false;
      for (Command command; (command = next(f)).kind != COMMAND_END;) {
        halted |= command.halt == HALT_MEMORY;
        if (command_is_query(&command) && command.halt == HALT_NONE)
          assert_string_equal(
              query_text(((Fixture *)*state)->arena, &f->definitions, &command.query), expected);
      }
      failed = f->budget.allocations_until_failure == 0;
      assert_int_equal(halted, failed);
      fixture_free(f);
    }
    assert_true(failing > 5);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(wide_encodings_read_like_utf8),
      FIXTURE_TEST(byte_encodings_line_ends_and_spaces),
      FIXTURE_TEST(formats_follow_from_extensions),
      FIXTURE_TEST(a_command_comes_with_its_closing_bracket),
      FIXTURE_TEST(only_the_final_check_is_asked),
      FIXTURE_TEST(an_error_shows_its_line),
      FIXTURE_TEST(an_unsupported_construct_has_its_place),
      FIXTURE_TEST(a_faulty_text_leaves_earlier_definitions),
      FIXTURE_TEST(predicates_on_any_heap_get_one_for_it),
      FIXTURE_TEST(deep_nesting_is_refused),
      FIXTURE_TEST(growth_is_refused),
      FIXTURE_TEST(long_chains_take_linear_work),
      FIXTURE_TEST(a_long_session_holds_memory_flat),
      FIXTURE_TEST(a_lost_assertion_leaves_the_answer_open),
      FIXTURE_TEST(failed_allocations_never_change_a_query),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
