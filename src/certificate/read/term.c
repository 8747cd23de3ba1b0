#include "certificate/read/term.h"

#include "certificate/spelling.h"
#include "logic/collection.h"

enum { MOST_QUANTIFIED = (FIRST_BOUND_INDEX - FIRST_PRIVATE_INDEX) / SORT_COUNT };

void require_version_2(const Notation *notation, const char *what) {
  if (notation->version < 2)
    complain(notation->scanner, notation->scanner->line, "version 1 has no %s", what);
}

void require_sorts(const Notation *notation, bool fit) {
  if (!fit)
    complain(notation->scanner, notation->scanner->line, "terms of different sorts are mixed up");
}

// Takes a suffix such as `:set` off the word.
static Container cut_container(Word *word) {
  for (Container container = CONTAINER_SET; container <= CONTAINER_SEQUENCE; container++) {
    const size_t length = strlen(container_word(container));
    if (word->length > length && word->at[word->length - length - 1] == ':' &&
        memcmp(word->at + word->length - length, container_word(container), length) == 0) {
      word->length -= length + 1;
      return container;
    }
  }
  return CONTAINER_NONE;
}

// Until its quantifier binds it, a quantified variable is private, with an index for each sort.
static Var read_var(Notation *notation) {
  Scanner *scanner = notation->scanner;
  if (scan_accept(scanner, "nil"))
    return VAR_NIL;
  if (scan_accept(scanner, "int-nil"))
    return VAR_INT_NIL;
  Word word = scanner->next;
  const Container container = cut_container(&word);
  if (container != CONTAINER_NONE)
    require_version_2(notation, "collections");
  uint32_t index = 0;
  if (word.length == 0 || !strchr("xnXN", *word.at) ||
      !word_number((Word){word.at + 1, word.length - 1}, &index))
    scan_fail(scanner, "a variable");
  const Sort sort = sort_make(container, *word.at == 'x' || *word.at == 'X' ? SORT_LOC : SORT_INT);
  const bool quantified = *word.at == 'X' || *word.at == 'N';
  if (index == 0 && (quantified || container == CONTAINER_NONE))
    scan_fail(scanner, "a variable");
  if (index >= (quantified ? MOST_QUANTIFIED : FIRST_PRIVATE_INDEX))
    scan_fail(scanner, "a variable with a lower number");
  scan_word(scanner, "a variable");
  return var_make(quantified ? FIRST_PRIVATE_INDEX + SORT_COUNT * index + sort : index, sort);
}

VarVec read_vars(Notation *notation) {
  VarVec vars = {0};
  while (!scan_accept(notation->scanner, ")"))
    VEC_PUSH(notation->arena, vars, read_var(notation));
  return vars;
}

static Monomial read_monomial(Notation *notation) {
  Scanner *scanner = notation->scanner;
  const bool scaled = scan_accept_open(scanner, "*");
  const Num coefficient = scaled ? scan_integer(scanner, notation->arena) : num_of(1);
  const Var var = read_var(notation);
  require_sorts(notation, var_sort(var) == SORT_INT);
  if (scaled)
    scan_expect(scanner, ")");
  return (Monomial){coefficient, var};
}

static Container read_container(Scanner *scanner) {
  for (Container container = CONTAINER_SET; container <= CONTAINER_SEQUENCE; container++)
    if (scan_accept(scanner, container_word(container)))
      return container;
  scan_fail(scanner, "'set', 'bag' or 'seq'");
}

static Term read_collection(Notation *notation) {
  const Term term = read_term(notation);
  require_sorts(notation, sort_is_collection(term_sort(term)));
  return term;
}

static Term read_sum(Notation *notation) {
  TermVec parts = {0};
  VEC_PUSH(notation->arena, parts, read_collection(notation));
  while (!scan_at(notation->scanner, ")"))
    VEC_PUSH(notation->arena, parts, read_term_of(notation, term_sort(parts.at[0])));
  return collection_sum(notation->arena, term_sort(parts.at[0]), parts.at, parts.len);
}

static Term read_operands(Notation *notation, Operator op) {
  Arena *arena = notation->arena;
  if (op == OPERATOR_SUM)
    return read_sum(notation);
  const bool names_container = op == OPERATOR_SINGLE || op == OPERATOR_CONVERT;
  const Container named = names_container ? read_container(notation->scanner) : CONTAINER_NONE;
  const Term first = op == OPERATOR_SINGLE ? read_term(notation) : read_collection(notation);
  const Sort sort = term_sort(first);
  const bool is_sequence = sort_container(sort) == CONTAINER_SEQUENCE;
  switch (op) {
  case OPERATOR_SINGLE:
    require_sorts(notation, !sort_is_collection(sort));
    return collection_single(arena, named, first);
  case OPERATOR_CONVERT:
    require_sorts(notation, named != CONTAINER_SEQUENCE);
    return collection_convert(arena, named, first);
  case OPERATOR_REVERSE:
    require_sorts(notation, is_sequence);
    return collection_reverse(arena, first);
  case OPERATOR_AT:
    require_sorts(notation, is_sequence);
    return collection_at(arena, first, read_term_of(notation, SORT_INT));
  case OPERATOR_DIFFERENCE:
  case OPERATOR_INTERSECTION:
  case OPERATOR_SUM:
    break;
  }
  require_sorts(notation, !is_sequence);
  return (op == OPERATOR_DIFFERENCE ? collection_difference : collection_intersection)(
      arena, first, read_term_of(notation, sort));
}

// TERM_NONE if no operator of collections is next.
static Term read_compound(Notation *notation) {
  for (Operator op = OPERATOR_SUM; op <= OPERATOR_AT; op++)
    if (scan_accept_open(notation->scanner, operator_word(op))) {
      require_version_2(notation, "collections");
      const Term term = read_operands(notation, op);
      scan_expect(notation->scanner, ")");
      return term;
    }
  return TERM_NONE;
}

Term read_term(Notation *notation) {
  Scanner *scanner = notation->scanner;
  Arena *arena = notation->arena;
  if (scan_at_integer(scanner))
    return term_num(arena, scan_integer(scanner, arena));
  if (!scan_at(scanner, "("))
    return term_var(read_var(notation));
  if (!scan_accept_open(scanner, "+")) {
    const Term compound = read_compound(notation);
    if (!term_is_none(compound))
      return compound;
    const Monomial only = read_monomial(notation);
    return term_sum(arena, &only, 1, num_of(0));
  }
  VEC(Monomial) monomials = {0};
  Num constant = num_of(0);
  while (!scan_accept(scanner, ")")) {
    if (scan_at_integer(scanner))
      constant = num_add(arena, constant, scan_integer(scanner, arena));
    else
      VEC_PUSH(arena, monomials, read_monomial(notation));
  }
  return term_sum(arena, monomials.at, monomials.len, constant);
}

Term read_term_of(Notation *notation, Sort sort) {
  const Term term = read_term(notation);
  require_sorts(notation, term_sort(term) == sort);
  return term;
}

void read_terms(Notation *notation, TermVec *terms) {
  scan_expect(notation->scanner, "(");
  while (!scan_accept(notation->scanner, ")"))
    VEC_PUSH(notation->arena, *terms,
             scan_accept(notation->scanner, "_") ? TERM_NONE : read_term(notation));
}
