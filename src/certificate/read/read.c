#include "certificate/read/read.h"

#include "certificate/read/proof.h"
#include "certificate/spelling.h"
#include "kernel/wellformed.h"

static const char ILL_FORMED[] = "has a wrong arity or sort, or a variable that is undeclared, "
                                 "captured or out of its scope";

static const char *declare_symbol(Notation *notation, Table *table) {
  Scanner *scanner = notation->scanner;
  if (table_find(table, scanner->next.at, scanner->next.length))
    scan_fail(scanner, "a new name");
  const Word name = scan_word(scanner, "a name");
  const uint32_t number = table->count + 1;
  *table_insert(table, name.at, name.length) = number;
  return arena_string(notation->arena, name.at, name.length);
}

static Variable read_sort(Scanner *scanner) {
  if (scan_accept(scanner, "loc"))
    return (Variable){.sort = SORT_LOC};
  if (scan_accept(scanner, "int"))
    return (Variable){.sort = SORT_INT};
  scan_fail(scanner, "'loc' or 'int'");
}

static Record read_record(Notation *notation) {
  Record record = {.name = declare_symbol(notation, &notation->records)};
  record.address = read_sort(notation->scanner);
  VEC(Variable) fields = {0};
  while (!scan_at(notation->scanner, "\n"))
    VEC_PUSH(notation->arena, fields, read_sort(notation->scanner));
  record.fields = fields.at;
  record.field_count = fields.len;
  return record;
}

static Predicate read_predicate(Notation *notation) {
  Predicate predicate = {.name = declare_symbol(notation, &notation->predicates)};
  if (*predicate.name == NAMELESS_MARK && notation->version > 1)
    predicate.name = NULL;
  predicate.arity = scan_number(notation->scanner);
  predicate.scope = read_scope(notation);
  if (predicate.arity >= predicate.scope.count)
    complain(notation->scanner, notation->scanner->line,
             "there are more parameters than variables");
  return predicate;
}

// A nameless predicate is compared and printed in place, so such ones must not call each other
// without end. `depths` has those of the earlier predicates.
static uint32_t nameless_depth(const Definitions *definitions, uint32_t index,
                               const uint32_t *depths) {
  const Predicate *predicate = &definitions->predicates.at[index];
  uint32_t depth = 0;
  for (const Heap *c = predicate->cases; c < predicate->cases + predicate->case_count; c++)
    for (const Atom *atom = c->atoms; atom < c->atoms + c->atom_count; atom++) {
      if (atom->is_cell || definitions->predicates.at[atom->symbol].name)
        continue;
      const uint32_t inner = atom->symbol < index ? depths[atom->symbol] : CERTIFICATE_MOST_NESTING;
      depth = inner > depth ? inner : depth;
    }
  return depth + 1;
}

static void read_definitions(Notation *notation, Definitions *definitions) {
  Scanner *scanner = notation->scanner;
  Arena *arena = notation->arena;
  for (; scan_accept(scanner, "record"); scan_end_line(scanner))
    VEC_PUSH(arena, definitions->records, read_record(notation));
  IndexVec lines = {0};
  for (; scan_accept(scanner, "predicate"); scan_end_line(scanner)) {
    VEC_PUSH(arena, lines, scanner->line);
    VEC_PUSH(arena, definitions->predicates, read_predicate(notation));
  }
  HeapVec *cases = ARENA_ARRAY(arena, HeapVec, lines.len);
  for (; scan_accept(scanner, "case"); scan_end_line(scanner)) {
    const uint32_t predicate = read_symbol(notation, false);
    VEC_PUSH(arena, cases[predicate], read_heap(notation));
  }
  uint32_t *depths = ARENA_ARRAY(arena, uint32_t, lines.len);
  for (uint32_t i = 0; i < lines.len; i++) {
    Predicate *predicate = &definitions->predicates.at[i];
    VEC_RESERVE(arena, cases[i], 1);
    predicate->cases = cases[i].at;
    predicate->case_count = cases[i].len;
    if (!predicate_is_well_formed(arena, definitions, predicate))
      complain(scanner, lines.at[i], "a case of this predicate %s", ILL_FORMED);
    depths[i] = predicate->name ? 0 : nameless_depth(definitions, i, depths);
    if (depths[i] > CERTIFICATE_MOST_NESTING)
      complain(scanner, lines.at[i],
               "a nameless predicate calls itself or a later one, or is nested too deeply");
  }
}

static HeapVec read_heaps(Notation *notation, const char *word) {
  HeapVec heaps = {0};
  for (; scan_accept(notation->scanner, word); scan_end_line(notation->scanner))
    VEC_PUSH(notation->arena, heaps, read_heap(notation));
  return heaps;
}

// The rest of a line with a scope, and the lines of the two sides.
static Query read_query(Notation *notation) {
  const Scope scope = read_scope(notation);
  scan_end_line(notation->scanner);
  const HeapVec left = read_heaps(notation, "left");
  const HeapVec right = read_heaps(notation, "right");
  return (Query){left.len, right.len, left.at, right.at, scope};
}

// Each side by itself. The kernel checks them together when a part is stated.
static bool query_is_well_formed(Arena *arena, const Definitions *definitions, const Query *query) {
  for (uint32_t i = 0; i < query->left_count; i++)
    if (!entailment_is_well_formed(arena, definitions,
                                   &(Entailment){.left = query->left[i], .scope = query->scope}))
      return false;
  const Entailment right = {
      {.pure = pure_bool(true)}, query->right_count, query->right, query->scope};
  return entailment_is_well_formed(arena, definitions, &right);
}

static Heap with_missing(Arena *arena, Heap heap, const Heap *missing) {
  Atom *atoms = ARENA_ARRAY(arena, Atom, (size_t)heap.atom_count + missing->atom_count);
  memcpy(atoms, heap.atoms, heap.atom_count * sizeof *atoms);
  memcpy(atoms + heap.atom_count, missing->atoms, missing->atom_count * sizeof *atoms);
  budget_tick(arena->budget, missing->atom_count);
  heap.atoms = atoms;
  heap.atom_count += missing->atom_count;
  heap.pure = pure_and(arena, heap.pure, missing->pure);
  return heap;
}

// Gives the left heaps of the framed query.
static const Heap *read_missing(Notation *notation, Claim *claim) {
  if (!scan_accept(notation->scanner, "missing"))
    return claim->query.left;
  require_version_2(notation, "abduction");
  const Heap missing = read_heap(notation);
  scan_end_line(notation->scanner);
  claim->missing = arena_copy(notation->arena, &missing, sizeof missing);
  Heap *left = ARENA_ARRAY(notation->arena, Heap, claim->query.left_count);
  for (uint32_t i = 0; i < claim->query.left_count; i++)
    left[i] = with_missing(notation->arena, claim->query.left[i], &missing);
  return left;
}

static void read_frame(Notation *notation, Claim *claim) {
  Scanner *scanner = notation->scanner;
  const Scope scope = read_scope(notation);
  scan_end_line(scanner);
  const Heap *left = read_missing(notation, claim);
  HeapVec right = {0};
  VEC(Placement) placements = {0};
  for (; scan_accept(scanner, "framed"); scan_end_line(scanner)) {
    const uint32_t disjunct = scan_number(scanner);
    TermVec witnesses = {0};
    read_terms(notation, &witnesses);
    VEC_PUSH(notation->arena, placements, (Placement){disjunct, witnesses.len, witnesses.at});
    VEC_PUSH(notation->arena, right, read_heap(notation));
  }
  claim->is_frame = true;
  claim->framed = (Query){claim->query.left_count, right.len, left, right.at, scope};
  claim->placements = placements.at;
}

static void read_claim(Notation *notation, Certificate *certificate) {
  Scanner *scanner = notation->scanner;
  Claim *claim = &certificate->claim;
  certificate->claim_line = scanner->line;
  scan_expect(scanner, "query");
  claim->line = scan_number(scanner);
  claim->query = read_query(notation);
  if (!query_is_well_formed(notation->arena, &certificate->definitions, &claim->query))
    complain(scanner, certificate->claim_line, "the query %s", ILL_FORMED);
  const uint32_t line = scanner->line;
  if (!scan_accept(scanner, "frame"))
    return;
  read_frame(notation, claim);
  if (!query_is_well_formed(notation->arena, &certificate->definitions, &claim->framed))
    complain(scanner, line, "the frame %s", ILL_FORMED);
}

static void expect_number(Scanner *scanner, uint32_t wanted) {
  if (scan_number(scanner) != wanted)
    complain(scanner, scanner->line, "the number %u is next in order", wanted);
}

static Span read_span(Notation *notation) {
  require_version_2(notation, "footprints");
  Span span = {.from = read_term_of(notation, SORT_INT)};
  span.length = read_term(notation);
  span.stride = scan_number(notation->scanner);
  scan_expect(notation->scanner, ")");
  return span;
}

static Summary read_summary(Notation *notation) {
  scan_expect(notation->scanner, "(");
  scan_expect(notation->scanner, "inside");
  const VarVec inside = read_vars(notation);
  scan_expect(notation->scanner, "(");
  scan_expect(notation->scanner, "outside");
  const VarVec outside = read_vars(notation);
  SpanVec spans = {0};
  while (scan_accept_open(notation->scanner, "span"))
    VEC_PUSH(notation->arena, spans, read_span(notation));
  return (Summary){.pure = read_pure(notation),
                   .inside_count = inside.len,
                   .outside_count = outside.len,
                   .inside = inside.at,
                   .outside = outside.at,
                   .span_count = spans.len,
                   .spans = spans.at};
}

static Invariant read_invariant(Notation *notation, uint32_t number) {
  Scanner *scanner = notation->scanner;
  expect_number(scanner, number);
  const uint32_t predicate = read_symbol(notation, false);
  scan_end_line(scanner);
  VEC(Summary) summaries = {0};
  for (; scan_accept(scanner, "summary"); scan_end_line(scanner))
    VEC_PUSH(notation->arena, summaries, read_summary(notation));
  return (Invariant){predicate, summaries.len, summaries.at};
}

static void read_groups(Notation *notation, Certificate *certificate) {
  Scanner *scanner = notation->scanner;
  for (uint32_t number = 1; scan_accept(scanner, "group");) {
    Group group = {.line = scanner->line};
    scan_end_line(scanner);
    scan_expect(scanner, "invariant");
    do
      VEC_PUSH(notation->arena, group.invariants, read_invariant(notation, number++));
    while (scan_accept(scanner, "invariant"));
    VEC_PUSH(notation->arena, certificate->groups, group);
  }
}

static Entailment read_statement(Notation *notation, const Query *goal) {
  Scanner *scanner = notation->scanner;
  const uint32_t line = scanner->line;
  if (scan_accept(scanner, "part")) {
    const uint32_t part = scan_number(scanner);
    if (part >= goal->left_count)
      complain(scanner, line, "the query has no part %u", part);
    scan_end_line(scanner);
    return query_part(goal, part);
  }
  const Query query = read_query(notation);
  if (query.left_count != 1)
    complain(scanner, line, "a theorem has exactly one left heap");
  return query_part(&query, 0);
}

static void read_theorems(Notation *notation, Certificate *certificate) {
  Scanner *scanner = notation->scanner;
  while (scan_accept(scanner, "theorem")) {
    const uint32_t line = scanner->line, number = certificate->theorems.len + 1;
    expect_number(scanner, number);
    const Entailment statement = read_statement(notation, claim_goal(&certificate->claim));
    Theorem *theorem = theorem_state(notation->arena, certificate->theory, &statement);
    if (!theorem)
      complain(scanner, line, "theorem %u %s", number, ILL_FORMED);
    VEC_PUSH(notation->arena, certificate->theorems, (Stated){line, theorem});
  }
  while (scan_accept(scanner, "proof")) {
    const uint32_t theorem = read_theorem_index(scanner, certificate);
    scan_end_line(scanner);
    VEC_PUSH(notation->arena, certificate->proofs,
             (Proof){theorem, read_proof(notation, certificate)});
  }
}

bool certificate_read_count(Scanner *scanner, uint32_t *count) {
  if (!scan_accept(scanner, "linnet-certificates"))
    return false;
  *count = scan_number(scanner);
  scan_end_line(scanner);
  return true;
}

Certificate *certificate_read(Arena *arena, Scanner *scanner, Oracle *oracle) {
  Certificate *certificate = ARENA_NEW(arena, Certificate);
  scan_expect(scanner, "linnet-certificate");
  const uint32_t version = scan_number(scanner);
  if (version == 0 || version > CERTIFICATE_VERSION)
    complain(scanner, scanner->line, "this checker reads certificates of versions 1 to %d, not %u",
             CERTIFICATE_VERSION, version);
  scan_end_line(scanner);
  certificate->version = version;
  Notation notation = {scanner, arena, {.arena = arena}, {.arena = arena}, version};
  read_definitions(&notation, &certificate->definitions);
  certificate->theory = theory_new(arena, &certificate->definitions, oracle);
  read_claim(&notation, certificate);
  read_groups(&notation, certificate);
  read_theorems(&notation, certificate);
  certificate->conclusion_line = scanner->line;
  scan_expect(scanner, "conclude");
  while (!scan_at(scanner, "\n"))
    VEC_PUSH(arena, certificate->conclusions, read_theorem_index(scanner, certificate));
  scan_end_line(scanner);
  scan_expect(scanner, "end");
  scan_end_line(scanner);
  return certificate;
}
