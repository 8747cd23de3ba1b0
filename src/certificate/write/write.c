#include "certificate/write/write.h"

#include "base/table.h"
#include "certificate/write/formula.h"
#include "certificate/write/trim.h"

typedef struct Writer {
  Text *text;
  const Definitions *definitions;
  Spellings spellings;
  Argument argument;
  Table numbers; // of theorems
} Writer;

static void begin_line(Text *text, const char *word) {
  text_add(text, "\n");
  text_add(text, word);
}

static void write_sort(Text *text, Sort sort) {
  write_word(text, sort == SORT_LOC ? "loc" : "int");
}

static void write_scope(Text *text, const Scope *scope) {
  write_open(text, "");
  for (uint32_t i = 1; i < scope->count; i++)
    write_var(text, scope_var(scope, i));
  write_close(text);
}

static void write_heaps(Writer *writer, const char *word, const Heap *heaps, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    begin_line(writer->text, word);
    write_heap(writer->text, &writer->spellings, &heaps[i]);
  }
}

static void write_definitions(Writer *writer) {
  Text *text = writer->text;
  const Definitions *definitions = writer->definitions;
  for (uint32_t i = 0; i < definitions->records.len; i++) {
    const Record *record = &definitions->records.at[i];
    if (!writer->argument.records[i])
      continue;
    begin_line(text, "record");
    write_word(text, writer->spellings.records[i]);
    write_sort(text, record->address.sort);
    for (uint32_t j = 0; j < record->field_count; j++)
      write_sort(text, record->fields[j].sort);
  }
  for (uint32_t i = 0; i < definitions->predicates.len; i++) {
    if (!writer->argument.predicates[i])
      continue;
    begin_line(text, "predicate");
    write_word(text, writer->spellings.predicates[i]);
    write_number(text, definitions->predicates.at[i].arity);
    write_scope(text, &definitions->predicates.at[i].scope);
  }
  for (uint32_t i = 0; i < definitions->predicates.len; i++) {
    const Predicate *predicate = &definitions->predicates.at[i];
    for (uint32_t j = 0; writer->argument.predicates[i] && j < predicate->case_count; j++) {
      begin_line(text, "case");
      write_word(text, writer->spellings.predicates[i]);
      write_heap(text, &writer->spellings, &predicate->cases[j]);
    }
  }
}

static void write_claim(Writer *writer, const Claim *claim) {
  Text *text = writer->text;
  begin_line(text, "query");
  write_number(text, claim->line);
  write_scope(text, &claim->query.scope);
  write_heaps(writer, "left", claim->query.left, claim->query.left_count);
  write_heaps(writer, "right", claim->query.right, claim->query.right_count);
  if (!claim->is_frame)
    return;
  begin_line(text, "frame");
  write_scope(text, &claim->framed.scope);
  if (claim->missing)
    write_heaps(writer, "missing", claim->missing, 1);
  for (uint32_t i = 0; i < claim->framed.right_count; i++) {
    begin_line(text, "framed");
    write_number(text, claim->placements[i].disjunct);
    write_terms(text, claim->placements[i].witnesses, claim->placements[i].witness_count);
    write_heap(text, &writer->spellings, &claim->framed.right[i]);
  }
}

static void write_summary(Text *text, const Summary *summary) {
  begin_line(text, "summary");
  write_open(text, "inside");
  for (uint32_t i = 0; i < summary->inside_count; i++)
    write_var(text, summary->inside[i]);
  write_close(text);
  write_open(text, "outside");
  for (uint32_t i = 0; i < summary->outside_count; i++)
    write_var(text, summary->outside[i]);
  write_close(text);
  for (uint32_t i = 0; i < summary->span_count; i++) {
    write_open(text, "span");
    write_term(text, summary->spans[i].from);
    write_term(text, summary->spans[i].length);
    write_number(text, summary->spans[i].stride);
    write_close(text);
  }
  write_pure(text, summary->pure);
}

static void write_invariants(Writer *writer) {
  const Theory *theory = writer->argument.theory;
  for (uint32_t i = 0; theory && i < theory_invariant_count(theory); i++) {
    if (!writer->argument.invariants[i])
      continue;
    const Invariant *invariant = theory_invariant(theory, i);
    if (theory_group_start(theory, i) == i)
      begin_line(writer->text, "group");
    begin_line(writer->text, "invariant");
    write_number(writer->text, writer->argument.invariants[i]);
    write_word(writer->text, writer->spellings.predicates[invariant->predicate]);
    for (uint32_t j = 0; j < invariant->summary_count; j++)
      write_summary(writer->text, &invariant->summaries[j]);
  }
}

static uint32_t *number_of(Writer *writer, const Theorem *theorem) {
  return table_insert(&writer->numbers, &theorem, sizeof theorem);
}

static void write_statements(Writer *writer, const Query *goal, const TheoremVec *parts) {
  const TheoremVec *theorems = &writer->argument.theorems;
  for (uint32_t i = 0; i < parts->len; i++)
    *number_of(writer, parts->at[i]) = i + 1;
  for (uint32_t i = 0; i < theorems->len; i++) {
    const Entailment *statement = theorem_statement(theorems->at[i]);
    const uint32_t part = *number_of(writer, theorems->at[i]); // from 1, or 0 for a lemma
    *number_of(writer, theorems->at[i]) = i + 1;
    begin_line(writer->text, "theorem");
    write_number(writer->text, i + 1);
    // Fresh variables are numbered from the end of the scope, so the size of that must agree.
    if (part && statement->scope.count == goal->scope.count) {
      write_word(writer->text, "part");
      write_number(writer->text, part - 1);
      continue;
    }
    write_scope(writer->text, &statement->scope);
    write_heaps(writer, "left", &statement->left, 1);
    write_heaps(writer, "right", statement->right, statement->right_count);
  }
}

static void write_use(Writer *writer, const Step *step) {
  write_number(writer->text, *number_of(writer, step->theorem));
  write_open(writer->text, "");
  for (uint32_t i = 0; i < step->atom_count; i++)
    write_number(writer->text, step->atoms[i]);
  write_close(writer->text);
}

static void write_numbers(Text *text, uint32_t first, uint32_t second) {
  write_number(text, first);
  write_number(text, second);
}

static void write_premises(Text *text, const Derivation *node) {
  write_word(text, "/");
  write_number(text, node->premise_count);
}

static void write_step(Writer *writer, const Derivation *node) {
  Text *text = writer->text;
  const Step *step = &node->step;
  begin_line(text, "  ");
  text_add(text, rule_name(step->rule));
  switch (step->rule) {
  case RULE_CHOOSE:
    write_number(text, step->choice);
    break;
  case RULE_APART:
    write_numbers(text, step->left, step->choice);
    break;
  case RULE_WITNESS:
  case RULE_OBTAIN:
  case RULE_CASES:
    write_pure(text, step->condition);
    break;
  case RULE_INVARIANT:
    write_numbers(text, step->left, writer->argument.invariants[step->choice]);
    write_premises(text, node);
    break;
  case RULE_UNFOLD_LEFT:
  case RULE_INDUCTION:
    write_number(text, step->left);
    write_premises(text, node);
    break;
  case RULE_UNFOLD_RIGHT:
  case RULE_POSTPONE:
    write_numbers(text, step->right, step->choice);
    break;
  case RULE_MATCH:
    write_numbers(text, step->left, step->right);
    break;
  case RULE_LEMMA_LEFT:
  case RULE_HYPOTHESIS_LEFT:
    write_use(writer, step);
    write_terms(text, step->terms + (step->term_count > 0),
                step->term_count - (step->term_count > 0));
    write_premises(text, node);
    break;
  case RULE_LEMMA_RIGHT:
  case RULE_HYPOTHESIS_RIGHT:
    write_use(writer, step);
    if (step->left != NO_ATOM) {
      write_word(text, "anchor");
      write_numbers(text, step->left, step->choice);
    }
    break;
  case RULE_FALSE_LEFT:
  case RULE_PURE:
  case RULE_COUNT:
    break;
  }
}

const char *certificate_write(Arena *arena, const Definitions *definitions, const Claim *claim,
                              const TheoremVec *parts) {
  Arena *scratch = arena_child(arena);
  Text text = {.arena = scratch};
  Writer writer = {&text,
                   definitions,
                   spell_symbols(scratch, definitions),
                   trim_argument(scratch, definitions, claim, parts),
                   {.arena = scratch}};
  write_word(&text, "linnet-certificate");
  write_number(&text, CERTIFICATE_VERSION);
  write_definitions(&writer);
  write_claim(&writer, claim);
  write_invariants(&writer);
  write_statements(&writer, claim_goal(claim), parts);
  for (uint32_t i = 0; i < writer.argument.theorems.len; i++) {
    begin_line(&text, "proof");
    write_number(&text, i + 1);
    Walk walk = walk_begin(scratch, theorem_derivation(writer.argument.theorems.at[i]));
    for (const Derivation *node = walk_next(&walk); node; node = walk_next(&walk))
      write_step(&writer, node);
  }
  begin_line(&text, "conclude");
  for (uint32_t i = 0; i < parts->len; i++)
    write_number(&text, *number_of(&writer, parts->at[i]));
  begin_line(&text, "end\n");
  const char *result = arena_string(arena, text.bytes.at, text.bytes.len);
  arena_clear(scratch);
  return result;
}
