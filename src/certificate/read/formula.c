#include "certificate/read/formula.h"

#include "certificate/spelling.h"
#include "logic/property.h"

uint32_t read_symbol(Notation *notation, bool is_cell) {
  Scanner *scanner = notation->scanner;
  const uint32_t *found = table_find(is_cell ? &notation->records : &notation->predicates,
                                     scanner->next.at, scanner->next.length);
  if (!found)
    scan_fail(scanner, is_cell ? "a declared record" : "a declared predicate");
  scan_word(scanner, "a name");
  return *found - 1;
}

Scope read_scope(Notation *notation) {
  scan_expect(notation->scanner, "(");
  const VarVec vars = read_vars(notation);
  Variable *variables = ARENA_ARRAY(notation->arena, Variable, (size_t)vars.len + 1);
  for (uint32_t i = 0; i < vars.len; i++) {
    if (var_index(vars.at[i]) != i + 1)
      complain(notation->scanner, notation->scanner->line,
               "variables must be declared in order, from 1");
    variables[i + 1].sort = var_sort(vars.at[i]);
  }
  return (Scope){vars.len + 1, variables};
}

static const Pure *read_comparison(Notation *notation, PureKind kind) {
  const Term a = kind == PURE_GE ? read_term_of(notation, SORT_INT) : read_term(notation);
  const Term b = read_term_of(notation, term_sort(a));
  return (kind == PURE_GE ? pure_ge : kind == PURE_EQ ? pure_eq : pure_ne)(notation->arena, a, b);
}

static const Pure *read_divisibility(Notation *notation, PureKind kind) {
  const Num modulus = scan_integer(notation->scanner, notation->arena);
  if (num_sign(modulus) <= 0)
    complain(notation->scanner, notation->scanner->line, "a modulus must be positive");
  const Pure *divides = pure_divides(notation->arena, modulus, read_term_of(notation, SORT_INT));
  return kind == PURE_DIVIDES ? divides : pure_not(notation->arena, divides);
}

static const Pure *read_membership(Notation *notation, PureKind kind) {
  const Region region = scan_number(notation->scanner);
  const Term address = read_term(notation);
  require_sorts(notation, !sort_is_collection(term_sort(address)));
  return (kind == PURE_INSIDE ? pure_inside : pure_outside)(notation->arena, region, address);
}

static bool property_fits(Property property, Sort a, Sort b) {
  switch (property) {
  case PROPERTY_EQUAL:
    return a == b;
  case PROPERTY_MEMBER:
    return b == sort_element(a);
  case PROPERTY_SUBSET:
    return a == b && sort_container(a) != CONTAINER_SEQUENCE;
  case PROPERTY_DISJOINT:
    return sort_is_collection(b) && sort_element(a) == sort_element(b);
  case PROPERTY_SORTED:
    return a == SORT_INT_SEQUENCE;
  case PROPERTY_DISTINCT:
    return true;
  case PROPERTY_SIZE:
  case PROPERTY_SIZE_AT_LEAST:
    return b == SORT_INT;
  }
  return false;
}

static const Pure *read_property(Notation *notation, PureKind kind) {
  Property property = PROPERTY_EQUAL;
  while (!scan_accept(notation->scanner, property_word(property)))
    if (property++ == PROPERTY_SIZE_AT_LEAST)
      scan_fail(notation->scanner, "a property of collections");
  const Term a = read_term(notation);
  const Term b = property_is_unary(property) ? term_int(0) : read_term(notation);
  require_sorts(notation, sort_is_collection(term_sort(a)) &&
                              property_fits(property, term_sort(a), term_sort(b)));
  const Pure *holds = pure_property(notation->arena, property, a, b);
  return kind == PURE_HOLDS ? holds : pure_not(notation->arena, holds);
}

static const Pure *read_connective(Notation *notation, PureKind kind) {
  PureVec parts = {0};
  while (!scan_at(notation->scanner, ")"))
    VEC_PUSH(notation->arena, parts, read_pure(notation));
  return (kind == PURE_AND ? pure_all : pure_any)(notation->arena, parts.at, parts.len);
}

static const Pure *read_quantifier(Notation *notation, PureKind kind) {
  scan_expect(notation->scanner, "(");
  const VarVec vars = read_vars(notation);
  for (uint32_t i = 0; i < vars.len; i++)
    if (var_index(vars.at[i]) < FIRST_PRIVATE_INDEX)
      complain(notation->scanner, notation->scanner->line,
               "a quantifier binds only variables with a capital letter");
  return (kind == PURE_EXISTS ? pure_exists : pure_forall)(notation->arena, vars.at, vars.len,
                                                           read_pure(notation));
}

static const Pure *read_operands(Notation *notation, PureKind kind) {
  switch (kind) {
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    return read_divisibility(notation, kind);
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    return read_membership(notation, kind);
  case PURE_AND:
  case PURE_OR:
    return read_connective(notation, kind);
  case PURE_EXISTS:
  case PURE_FORALL:
    return read_quantifier(notation, kind);
  case PURE_HOLDS:
  case PURE_FAILS:
    return read_property(notation, kind);
  default:
    return read_comparison(notation, kind);
  }
}

const Pure *read_pure(Notation *notation) {
  Scanner *scanner = notation->scanner;
  if (scan_accept(scanner, pure_word(PURE_TRUE)))
    return pure_bool(true);
  if (scan_accept(scanner, pure_word(PURE_FALSE)))
    return pure_bool(false);
  if (scan_accept(scanner, "("))
    for (PureKind kind = PURE_EQ; kind <= PURE_GE; kind++)
      if (scan_accept(scanner, pure_word(kind))) {
        const Pure *pure = read_operands(notation, kind);
        scan_expect(scanner, ")");
        return pure;
      }
  scan_fail(scanner, "a pure formula");
}

static Atom read_atom(Notation *notation, bool is_cell) {
  Scanner *scanner = notation->scanner;
  const uint32_t symbol = read_symbol(notation, is_cell);
  TermVec args = {0}, without = {0};
  while (!scan_at(scanner, ")") && !scan_accept(scanner, "without"))
    VEC_PUSH(notation->arena, args, read_term(notation));
  while (!scan_accept(scanner, ")"))
    VEC_PUSH(notation->arena, without, read_term(notation));
  return (Atom){is_cell, symbol, args.len, without.len, args.at, without.at};
}

Heap read_heap(Notation *notation) {
  Scanner *scanner = notation->scanner;
  const VarVec bound = scan_accept_open(scanner, "bind") ? read_vars(notation) : (VarVec){0};
  AtomVec atoms = {0};
  VEC_RESERVE(notation->arena, atoms, 1);
  for (;;) {
    const bool is_cell = scan_accept_open(scanner, "cell");
    if (!is_cell && !scan_accept_open(scanner, "call"))
      break;
    VEC_PUSH(notation->arena, atoms, read_atom(notation, is_cell));
  }
  const bool open = scan_accept(scanner, "open");
  return (Heap){bound.len, atoms.len, bound.at, atoms.at, read_pure(notation), open};
}
