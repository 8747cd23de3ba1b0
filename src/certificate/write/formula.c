#include "certificate/write/formula.h"

static void separate(Text *text) {
  budget_tick(text->arena->budget, 2);
  if (text->bytes.len > 0 && VEC_LAST(text->bytes) != '(' && VEC_LAST(text->bytes) != '\n')
    text_add(text, " ");
}

void write_word(Text *text, const char *word) {
  separate(text);
  text_add(text, word);
}

static void write_num(Text *text, Num number) {
  separate(text);
  num_print(text, number);
}

void write_number(Text *text, uint32_t number) {
  write_num(text, num_of(number));
}

void write_open(Text *text, const char *word) {
  write_word(text, "(");
  text_add(text, word);
}

void write_close(Text *text) {
  text_add(text, ")");
}

void write_var(Text *text, Var var) {
  const uint32_t index = var_index(var);
  const Container container = sort_container(var_sort(var));
  const bool is_location = sort_element(var_sort(var)) == SORT_LOC;
  if (index == 0 && container == CONTAINER_NONE) {
    write_word(text, is_location ? "nil" : "int-nil");
  } else if (index >= FIRST_BOUND_INDEX) {
    write_word(text, is_location ? "X" : "N");
    num_print(text, num_of(index - FIRST_BOUND_INDEX + 1));
  } else {
    write_word(text, is_location ? "x" : "n");
    num_print(text, num_of(index));
  }
  if (container != CONTAINER_NONE)
    text_format(text, ":%s", container_word(container));
}

static void write_monomial(Text *text, Monomial monomial) {
  const bool scaled = !num_is(monomial.coefficient, 1);
  if (scaled) {
    write_open(text, "*");
    write_num(text, monomial.coefficient);
  }
  write_var(text, monomial.var);
  if (scaled)
    write_close(text);
}

static void write_compound(Text *text, const Compound *compound) {
  write_open(text, operator_word(compound->op));
  if (compound->op == OPERATOR_SINGLE || compound->op == OPERATOR_CONVERT)
    write_word(text, container_word(sort_container(compound->sort)));
  for (uint32_t i = 0; i < compound->count; i++)
    write_term(text, compound->operands[i]);
  write_close(text);
}

void write_term(Text *text, Term term) {
  if (term_is_compound(term)) {
    write_compound(text, term_compound(term));
    return;
  }
  const bool has_constant = term_size(term) == 0 || !num_is(term_constant(term), 0);
  const bool is_sum = term_size(term) + has_constant > 1;
  if (is_sum)
    write_open(text, "+");
  for (uint32_t i = 0; i < term_size(term); i++)
    write_monomial(text, term_monomial(term, i));
  if (has_constant)
    write_num(text, term_constant(term));
  if (is_sum)
    write_close(text);
}

void write_terms(Text *text, const Term *terms, uint32_t count) {
  write_open(text, "");
  for (uint32_t i = 0; i < count; i++) {
    if (term_is_none(terms[i]))
      write_word(text, "_");
    else
      write_term(text, terms[i]);
  }
  write_close(text);
}

static void write_vars(Text *text, const char *word, const Var *vars, uint32_t count) {
  write_open(text, word);
  for (uint32_t i = 0; i < count; i++)
    write_var(text, vars[i]);
  write_close(text);
}

void write_pure(Text *text, const Pure *pure) {
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE) {
    write_word(text, pure_word(pure->kind));
    return;
  }
  write_open(text, pure_word(pure->kind));
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      write_pure(text, pure->parts[i]);
  } else if (pure_is_quantifier(pure)) {
    write_vars(text, "", pure->bound, pure->count);
    write_pure(text, pure->body);
  } else if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES) {
    write_num(text, pure->modulus);
    write_term(text, pure->a);
  } else if (pure->kind == PURE_INSIDE || pure->kind == PURE_OUTSIDE) {
    write_number(text, pure->region);
    write_term(text, pure->a);
  } else if (pure->kind == PURE_HOLDS || pure->kind == PURE_FAILS) {
    write_word(text, property_word(pure->property));
    write_term(text, pure->a);
    if (!property_is_unary(pure->property))
      write_term(text, pure->b);
  } else {
    write_term(text, pure->a);
    write_term(text, pure->b);
  }
  write_close(text);
}

static void write_atom(Text *text, const Spellings *spellings, const Atom *atom) {
  write_open(text, atom->is_cell ? "cell" : "call");
  write_word(text, (atom->is_cell ? spellings->records : spellings->predicates)[atom->symbol]);
  for (uint32_t i = 0; i < atom->arity; i++)
    write_term(text, atom->args[i]);
  if (atom->without_count > 0)
    write_word(text, "without");
  for (uint32_t i = 0; i < atom->without_count; i++)
    write_term(text, atom->without[i]);
  write_close(text);
}

void write_heap(Text *text, const Spellings *spellings, const Heap *heap) {
  if (heap->bound_count > 0)
    write_vars(text, "bind", heap->bound, heap->bound_count);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    write_atom(text, spellings, &heap->atoms[i]);
  if (heap->open)
    write_word(text, "open");
  write_pure(text, heap->pure);
}
