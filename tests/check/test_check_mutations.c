// No mutant gets an invalid entailment accepted. The model finder says which ones are invalid.
//
// A certificate states its own definitions and query, so to mutate those and replay it is to change
// the problem and the certificate in step. The comparison with the problem would hide such mutants
// from the kernel; it gets mutants of the problem instead.
//
// For a longer run: test_check_mutations MUTANTS SEED
#include "base/random.h"
#include "check/harness.h"
#include "check/replay.h"
#include "finder/finder.h"

#include <ctype.h>
#include <glob.h>
#include <stdlib.h>

enum { FINDER_EFFORT = 20000 };

typedef struct Plan {
  uint32_t mutants;
  uint64_t seed;
} Plan;

typedef struct Sample {
  const char *problem, *proof; // the proof is one certificate
} Sample;

typedef struct Trial {
  Harness *harness;
  Plan plan;
  Random random;
  VEC(Sample) samples;
  Oracle *native, *judge;
  const char *problem, *proof; // the mutant
  bool refuted;
  uint32_t accepted, invalid; // among the mutants that could be read
} Trial;

static void load_samples(Trial *trial, const char *pattern) {
  Arena *arena = &trial->harness->root;
  glob_t found;
  assert_int_equal(glob(pattern, 0, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    const char *path = found.gl_pathv[i], *dot = strrchr(path, '.');
    const char *proofs = load(arena, splice(arena, path, dot, strlen(dot), ".proof"));
    for (const char *at = proofs; (at = strstr(at, "linnet-certificate 1")); at++) {
      const char *end = strstr(at, "\nend\n") + strlen("\nend\n");
      VEC_PUSH(arena, trial->samples,
               (Sample){load(arena, path), arena_string(arena, at, (size_t)(end - at))});
    }
  }
  globfree(&found);
}

static Word random_span(Trial *trial, const char *text, const char *stops) {
  const char *start = text + random_below(&trial->random, (uint32_t)strlen(text));
  while (start > text && !strchr(stops, start[-1]))
    start--;
  return (Word){start, strcspn(start, stops)};
}

static Word brackets_at(const char *start) {
  size_t length = 0;
  for (int depth = 0; start[length] && (length == 0 || depth > 0); length++)
    depth += (start[length] == '(') - (start[length] == ')');
  return (Word){start, length};
}

static Word random_brackets(Trial *trial, const char *text) {
  const char *start = strchr(text + random_below(&trial->random, (uint32_t)strlen(text)), '(');
  return start ? brackets_at(start) : (Word){text, 0};
}

static bool look_alike(Word a, Word b) {
  return a.length > 0 && b.length > 0 &&
         (*a.at == *b.at || (isdigit((unsigned char)*a.at) && isdigit((unsigned char)*b.at)));
}

static const char *opposite(Trial *trial, Word word) {
  static const char *const pairs[][2] = {{"=", "!="},
                                         {">=", "!="},
                                         {"and", "or"},
                                         {"true", "false"},
                                         {"exists", "forall"},
                                         {"inside", "outside"},
                                         {"divides", "!divides"},
                                         {"nil", "x1"},
                                         {"lemma-left", "hypothesis-left"},
                                         {"lemma-right", "hypothesis-right"},
                                         {"induction", "unfold-left"},
                                         {"pure", "false-left"},
                                         {"-1", "1"},
                                         {"0", "1"},
                                         {"2", "1"}};
  const size_t count = sizeof pairs / sizeof *pairs, first = random_below(&trial->random, count);
  for (size_t i = 0; i < 2 * count; i++) {
    const char *const *pair = pairs[(first + i / 2) % count];
    if (strlen(pair[i % 2]) == word.length && memcmp(pair[i % 2], word.at, word.length) == 0)
      return pair[1 - i % 2];
  }
  return NULL;
}

static const char *mutate_proof(Trial *trial, const char *text) {
  Arena *arena = trial->harness->arena;
  for (;;) {
    const uint32_t kind = random_below(&trial->random, 8);
    const char *stops = kind == 0 ? "\n" : " ()\n";
    const Word old = kind == 1 ? random_brackets(trial, text) : random_span(trial, text, stops);
    const Word other = kind == 1 ? random_brackets(trial, text) : random_span(trial, text, stops);
    if (kind <= 1 && random_below(&trial->random, 2))
      return splice(arena, text, old.at, old.length, kind == 1 && old.length % 2 ? "true" : "");
    if (kind <= 4 && look_alike(old, other))
      return splice(arena, text, old.at, old.length, arena_string(arena, other.at, other.length));
    if (kind > 4 && opposite(trial, old))
      return splice(arena, text, old.at, old.length, opposite(trial, old));
  }
}

// Changes one heap of a definition or a statement, which is how a claim most often turns false.
static const char *mutate_heap(Trial *trial, const char *text) {
  Arena *arena = trial->harness->arena;
  Word line = random_span(trial, text, "\n");
  while (strncmp(line.at, "left ", 5) != 0 && strncmp(line.at, "right ", 6) != 0 &&
         (strncmp(line.at, "case ", 5) != 0 || random_below(&trial->random, 4)))
    line = random_span(trial, text, "\n");
  const char *heap = arena_string(arena, line.at, line.length), *atom = strstr(heap, "(c");
  while (atom && strstr(atom + 1, "(c"))
    atom = strstr(atom + 1, "(c");
  if (atom && random_below(&trial->random, 4) == 0) // the last atom twice
    heap = splice(arena, heap, atom, 0, arena_string(arena, atom, brackets_at(atom).length));
  else
    heap = mutate_proof(trial, heap);
  return splice(arena, text, line.at, line.length, heap);
}

static uint32_t count_atoms(const char *text, const char *side) {
  const char *line = strstr(text, side);
  uint32_t count = 0;
  for (const char *at = line ? line + 1 : ""; *at && *at != '\n'; at++)
    count += at[0] == '(' && at[1] == 'c';
  return count;
}

// Replaces the last proof by one that assumes what it proves.
static const char *beg_the_question(Trial *trial, const char *text) {
  Text steps = {.arena = trial->harness->arena};
  const char *proof = strstr(text, "\nproof ");
  while (strstr(proof + 1, "\nproof "))
    proof = strstr(proof + 1, "\nproof ");
  const unsigned long theorem = strtoul(proof + strlen("\nproof "), NULL, 10);
  text_format(&steps, "\nproof %lu\nchoose 0\n%s-right %lu (", theorem,
              random_below(&trial->random, 2) ? "lemma" : "hypothesis", theorem);
  for (uint32_t i = 0; i < count_atoms(text, "\nright "); i++)
    text_format(&steps, " %u", i);
  text_add(&steps, ")");
  for (uint32_t i = 0; i < count_atoms(text, "\nleft "); i++)
    text_format(&steps, "\nmatch %u 0", i);
  text_add(&steps, "\npure");
  return splice(steps.arena, text, proof, (size_t)(strstr(text, "\nconclude") - proof),
                text_string(&steps));
}

// Puts one character in the place of another of its kind.
static const char *mutate_problem(Trial *trial, const char *text) {
  static const char *const kinds[] = {"0123", "xyzuv", "nmk", "+-", "<>", "&|"};
  for (;;) {
    const char *at = text + random_below(&trial->random, (uint32_t)strlen(text));
    const char *kind = kinds[random_below(&trial->random, sizeof kinds / sizeof *kinds)];
    const char other = kind[random_below(&trial->random, (uint32_t)strlen(kind))];
    if (strchr(kind, *at) && other != *at)
      return splice(trial->harness->arena, text, at, 1, (char[]){other, '\0'});
  }
}

static bool is_refuted(Trial *trial, const Definitions *definitions, const Query *query) {
  Arena *arena = trial->harness->arena;
  return finder_refute(finder_new(arena, definitions, trial->native), arena,
                       &(FinderTask){.query = query, .effort = FINDER_EFFORT}) != NULL;
}

static void judge_proof(void *context) {
  Trial *trial = context;
  Arena *arena = trial->harness->arena;
  Complaint complaint;
  Scanner scanner;
  scan_begin(&scanner, arena->budget, &complaint, trial->proof, strlen(trial->proof));
  const Certificate *certificate = certificate_read(arena, &scanner, trial->judge);
  // Lemmas are judged too, since acceptance claims that they hold.
  for (uint32_t i = 0; !trial->refuted && i < certificate->theorems.len; i++) {
    const Entailment *statement = theorem_statement(certificate->theorems.at[i].theorem);
    const Query query = {1, statement->right_count, &statement->left, statement->right,
                         statement->scope};
    trial->refuted = is_refuted(trial, &certificate->definitions, &query);
  }
  trial->invalid += trial->refuted;
  certificate_replay(arena, &scanner, certificate);
}

static void mutants_of_certificate_and_claim(void **state) {
  Trial *trial = *state;
  trial->accepted = trial->invalid = 0;
  for (uint32_t i = 0; i < trial->plan.mutants; i++, arena_clear(trial->harness->arena)) {
    trial->proof = trial->samples.at[i % trial->samples.len].proof;
    if (random_below(&trial->random, 16) == 0)
      trial->proof = beg_the_question(trial, trial->proof);
    const bool in_a_heap = random_below(&trial->random, 3) > 0;
    if (in_a_heap)
      trial->proof = mutate_heap(trial, trial->proof);
    for (bool more = !in_a_heap; more || random_below(&trial->random, 4) == 0; more = false)
      trial->proof = mutate_proof(trial, trial->proof);
    trial->judge = random_below(&trial->random, 32) ? trial->native : trial->harness->oracle;
    trial->refuted = false;
    const Halt halt = budget_guard(&trial->harness->budget, judge_proof, trial);
    assert_true(halt == HALT_NONE || halt == HALT_BAD_INPUT);
    if (halt == HALT_NONE && trial->refuted)
      fail_msg("an invalid entailment was accepted:\n%s", trial->proof);
    trial->accepted += halt == HALT_NONE;
  }
  print_message("%u mutants: %u accepted, %u invalid and rejected\n", trial->plan.mutants,
                trial->accepted, trial->invalid);
  assert_true(trial->accepted > trial->plan.mutants / 50);
  assert_true(trial->invalid > trial->plan.mutants / 50);
}

// Whether the query on that line of the mutated problem is refuted. Frames are not judged here.
static bool line_is_refuted(Trial *trial, uint32_t line) {
  Arena *arena = trial->harness->arena;
  Definitions definitions = {0};
  Reader *reader = reader_new(arena, &definitions);
  reader_begin(reader, FORMAT_UNKNOWN, false);
  reader_feed(reader, trial->problem, strlen(trial->problem));
  reader_finish(reader);
  for (Command command = {.kind = COMMAND_SUCCESS}; command.kind != COMMAND_END;) {
    reader_next(reader, arena, &command);
    if (command.position.line == line && !command.unsupported && command_is_query(&command))
      return command.kind != COMMAND_INFER_FRAME && command.kind != COMMAND_ABDUCE &&
             is_refuted(trial, &definitions, &command.query);
  }
  return false;
}

static void mutants_of_the_problem(void **state) {
  Trial *trial = *state;
  const uint32_t mutants = trial->plan.mutants / 8;
  trial->accepted = trial->invalid = 0;
  for (uint32_t i = 0; i < mutants; i++, arena_clear(trial->harness->arena)) {
    const Sample *sample = &trial->samples.at[i % trial->samples.len];
    trial->problem = mutate_problem(trial, sample->problem);
    const CheckInput input = {FORMAT_UNKNOWN, trial->problem, sample->proof, strlen(trial->problem),
                              strlen(sample->proof)};
    const CheckReport report = check_certificates(trial->harness->arena, trial->native, &input);
    if (report.status == CHECK_ACCEPTED && line_is_refuted(trial, report.confirmed.at[0].line))
      fail_msg("an invalid query was accepted:\n%s\n%s", trial->problem, sample->proof);
    const char *claimed = strstr(sample->proof, "\nquery ") + strlen("\nquery ");
    trial->accepted += report.status == CHECK_ACCEPTED;
    trial->invalid += line_is_refuted(trial, (uint32_t)strtoul(claimed, NULL, 10));
  }
  print_message("%u mutants: %u accepted, %u invalid and rejected\n", mutants, trial->accepted,
                trial->invalid);
  assert_true(trial->accepted > mutants / 100);
  assert_true(trial->invalid > mutants / 100);
}

static int begin(void **state) {
  Trial *trial = *state;
  void *harness = NULL;
  harness_open(&harness);
  *trial = (Trial){.harness = harness, .plan = trial->plan, .random = {trial->plan.seed}};
  trial->native = oracle_new(&trial->harness->root, ORACLE_NEVER);
  load_samples(trial, STORED "*.sb");
  load_samples(trial, STORED "*.smt2");
  load_samples(trial, STORED_2 "*.sb");
  return 0;
}

static int end(void **state) {
  void *harness = ((Trial *)*state)->harness;
  return harness_close(&harness);
}

int main(int argc, char **argv) {
  Trial trial = {.plan = {3000, 1}};
  if (argc == 3)
    trial.plan = (Plan){(uint32_t)strtoul(argv[1], NULL, 10), strtoull(argv[2], NULL, 10)};
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate_setup_teardown(mutants_of_certificate_and_claim, begin, end,
                                               &trial),
      cmocka_unit_test_prestate_setup_teardown(mutants_of_the_problem, begin, end, &trial),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
