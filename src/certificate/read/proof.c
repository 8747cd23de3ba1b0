#include "certificate/read/proof.h"

uint32_t read_theorem_index(Scanner *scanner, const Certificate *certificate) {
  const uint32_t number = scan_number(scanner);
  if (number == 0 || number > certificate->theorems.len)
    complain(scanner, scanner->line, "no theorem %u is stated", number);
  return number - 1;
}

static Rule read_rule(Scanner *scanner) {
  for (Rule rule = 0; rule < RULE_COUNT; rule++)
    if (scan_accept(scanner, rule_name(rule)))
      return rule;
  scan_fail(scanner, "a step for a premise that is still open");
}

static bool is_of_version_1(Rule rule) {
  static const Rule rules[] = {
      RULE_FALSE_LEFT,      RULE_PURE,        RULE_CHOOSE,          RULE_CASES, RULE_INVARIANT,
      RULE_UNFOLD_LEFT,     RULE_INDUCTION,   RULE_UNFOLD_RIGHT,    RULE_MATCH, RULE_LEMMA_LEFT,
      RULE_HYPOTHESIS_LEFT, RULE_LEMMA_RIGHT, RULE_HYPOTHESIS_RIGHT};
  for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
    if (rules[i] == rule)
      return true;
  return false;
}

static void read_use(Notation *notation, const Certificate *certificate, Step *step) {
  Scanner *scanner = notation->scanner;
  step->theorem = certificate->theorems.at[read_theorem_index(scanner, certificate)].theorem;
  IndexVec atoms = {0};
  scan_expect(scanner, "(");
  while (!scan_accept(scanner, ")"))
    VEC_PUSH(notation->arena, atoms, scan_number(scanner));
  step->atoms = atoms.at;
  step->atom_count = atoms.len;
}

static void read_instance(Notation *notation, Step *step) {
  TermVec terms = {0};
  VEC_PUSH(notation->arena, terms, TERM_NONE);
  read_terms(notation, &terms);
  if (terms.len > theorem_statement(step->theorem)->scope.count)
    complain(notation->scanner, notation->scanner->line,
             "the step has more terms than the theorem has variables");
  step->terms = terms.at;
  step->term_count = terms.len;
}

static uint32_t read_premise_count(Scanner *scanner) {
  scan_expect(scanner, "/");
  return scan_number(scanner);
}

// Returns the number of premises.
static uint32_t read_step(Notation *notation, const Certificate *certificate, Step *step) {
  Scanner *scanner = notation->scanner;
  step->rule = read_rule(scanner);
  if (!is_of_version_1(step->rule))
    require_version_2(notation, "such step");
  switch (step->rule) {
  case RULE_CHOOSE:
    step->choice = scan_number(scanner);
    return 1;
  case RULE_CASES:
    step->condition = read_pure(notation);
    return 2;
  case RULE_WITNESS:
  case RULE_OBTAIN:
    step->condition = read_pure(notation);
    return 1;
  case RULE_APART:
    step->left = scan_number(scanner);
    step->choice = scan_number(scanner);
    return 1;
  case RULE_INVARIANT:
    step->left = scan_number(scanner);
    step->choice = scan_number(scanner) - 1;
    return read_premise_count(scanner);
  case RULE_UNFOLD_LEFT:
  case RULE_INDUCTION:
    step->left = scan_number(scanner);
    return read_premise_count(scanner);
  case RULE_UNFOLD_RIGHT:
  case RULE_POSTPONE:
    step->right = scan_number(scanner);
    step->choice = scan_number(scanner);
    return 1;
  case RULE_MATCH:
    step->left = scan_number(scanner);
    step->right = scan_number(scanner);
    return 1;
  case RULE_LEMMA_LEFT:
  case RULE_HYPOTHESIS_LEFT:
    read_use(notation, certificate, step);
    read_instance(notation, step);
    return read_premise_count(scanner);
  case RULE_LEMMA_RIGHT:
  case RULE_HYPOTHESIS_RIGHT:
    read_use(notation, certificate, step);
    step->left = NO_ATOM;
    if (scan_accept(scanner, "anchor")) {
      step->left = scan_number(scanner);
      step->choice = scan_number(scanner);
    }
    return 1;
  case RULE_FALSE_LEFT:
  case RULE_PURE:
  case RULE_COUNT:
    break;
  }
  return 0;
}

const Derivation *read_proof(Notation *notation, const Certificate *certificate) {
  Scanner *scanner = notation->scanner;
  Arena *arena = notation->arena;
  const Derivation *root = NULL;
  VEC(const Derivation **) open = {0}; // the places of the premises to come, the next one last
  VEC_PUSH(arena, open, &root);
  for (uint32_t number = 1; open.len > 0; number++) {
    WrittenStep *written = ARENA_NEW(arena, WrittenStep);
    Derivation *node = &written->node;
    written->line = scanner->line;
    written->number = number;
    *open.at[--open.len] = node;
    node->premise_count = read_step(notation, certificate, &node->step);
    scan_end_line(scanner);
    // Each premise takes some bytes, so a false count cannot claim much memory.
    if ((size_t)open.len + node->premise_count > (size_t)(scanner->end - scanner->next.at))
      complain(scanner, written->line, "the file is cut short: premises are still open");
    node->premises = ARENA_ARRAY(arena, const Derivation *, node->premise_count);
    for (uint32_t i = node->premise_count; i-- > 0;)
      VEC_PUSH(arena, open, &node->premises[i]);
  }
  return root;
}
