// Terms. Addresses appear only as `.sb` lets them: one to start from, and differences of two. As
// nil is 0 there, it makes up for an address that is lacking.
#include "logic/print/printer.h"

// A sum that is being written.
typedef struct Sum {
  Text *text;
  uint32_t start;
} Sum;

static bool is_empty(const Sum *sum) {
  return sum->text->bytes.len == sum->start;
}

// Adds factor*name, or the factor alone.
static void add_summand(const Sum *sum, Num factor, const char *name) {
  Text *text = sum->text;
  text_add(text, num_sign(factor) < 0 ? "-" : is_empty(sum) ? "" : "+");
  if (!name || !num_is_unit(factor)) {
    num_print(text, num_abs(text->arena, factor));
    text_add(text, name ? "*" : "");
  }
  text_add(text, name ? name : "");
}

void print_multiple(Text *text, Num factor, const char *name) {
  add_summand(&(Sum){text, text->bytes.len}, factor, name);
}

static bool is_address(Printer *printer, Var var) {
  return var == VAR_INT_NIL ? printer->definitions->nil_is_zero
                            : variable_type(printer, var).reading == READING_ADDRESS;
}

static void add_numbers(const Sum *sum, Printer *printer, Term term, int sign) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (num_sign(monomial.coefficient) == sign && !is_address(printer, monomial.var))
      add_summand(sum, monomial.coefficient, integer_text(printer, monomial.var));
  }
}

typedef VEC(Monomial) Addresses;

// One of the type whose coefficient has the sign, or NULL.
static Monomial *find_address(Printer *printer, Addresses addresses, IntegerType type, int sign) {
  for (Monomial *next = addresses.at; next < addresses.at + addresses.len; next++)
    if (num_sign(next->coefficient) == sign &&
        same_integer_type(variable_type(printer, next->var), type))
      return next;
  return NULL;
}

static void add_difference(const Sum *sum, Printer *printer, Num factor, Var to, Var from) {
  const bool bare = is_empty(sum) && num_is(factor, 1);
  Text difference = {.arena = printer->arena};
  text_format(&difference, bare ? "%s-%s" : "(%s-%s)", printer_name(printer, to),
              printer_name(printer, from));
  add_summand(sum, factor, text_string(&difference));
}

// Uses up the coefficients.
static void add_differences(const Sum *sum, Printer *printer, Addresses addresses) {
  Arena *arena = printer->arena;
  for (Monomial *to = addresses.at; to < addresses.at + addresses.len; to++)
    while (num_sign(to->coefficient) > 0) {
      Monomial *from = find_address(printer, addresses, variable_type(printer, to->var), -1);
      Num factor = to->coefficient;
      if (from && num_sign(num_add(arena, factor, from->coefficient)) > 0)
        factor = num_neg(arena, from->coefficient);
      add_difference(sum, printer, factor, to->var, from ? from->var : VAR_INT_NIL);
      to->coefficient = num_sub(arena, to->coefficient, factor);
      if (from)
        from->coefficient = num_add(arena, from->coefficient, factor);
    }
  for (Monomial *from = addresses.at; from < addresses.at + addresses.len; from++)
    if (num_sign(from->coefficient) < 0)
      add_difference(sum, printer, num_neg(arena, from->coefficient), VAR_INT_NIL, from->var);
}

static void add_addresses(const Sum *sum, Printer *printer, Term term, IntegerType type) {
  Addresses addresses = {0};
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (monomial.var != VAR_INT_NIL && is_address(printer, monomial.var))
      VEC_PUSH(printer->arena, addresses, monomial);
  }
  if (type.reading == READING_ADDRESS) {
    Monomial *base = addresses.len ? find_address(printer, addresses, type, 1) : NULL;
    text_add(sum->text, printer_name(printer, base ? base->var : VAR_INT_NIL));
    if (base)
      base->coefficient = num_sub(printer->arena, base->coefficient, num_of(1));
  }
  if (addresses.len)
    add_differences(sum, printer, addresses);
}

static void print_linear(Text *text, Printer *printer, Term term, IntegerType type) {
  const Sum sum = {text, text->bytes.len};
  const Num constant = term_constant(term);
  add_addresses(&sum, printer, term, type);
  add_numbers(&sum, printer, term, 1);
  const bool constant_first = is_empty(&sum) && num_sign(constant) > 0;
  if (constant_first)
    add_summand(&sum, constant, NULL);
  add_numbers(&sum, printer, term, -1);
  if (!constant_first && (!num_is(constant, 0) || is_empty(&sum)))
    add_summand(&sum, constant, NULL);
}

static void print_truth(Text *text, Printer *printer, Term term) {
  print_conjunct(text, printer, pure_gt(printer->arena, term, term_int(0)));
}

static void print_enclosed(Text *text, Printer *printer, const char *open, const Term *terms,
                           uint32_t count, const char *close, IntegerType type) {
  text_add(text, open);
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, i ? "," : "");
    print_typed_term(text, printer, terms[i], type);
  }
  text_add(text, close);
}

static void print_literal(Text *text, Printer *printer, Sort sort, TermVec elements,
                          IntegerType type) {
  const Container container = sort_container(sort);
  const char *open = container == CONTAINER_SET ? "{" : container == CONTAINER_BAG ? "bag{" : "[";
  print_enclosed(text, printer, open, elements.at, elements.len,
                 container == CONTAINER_SEQUENCE ? "]" : "}", type);
}

static void print_operand(Text *text, Printer *printer, Term term, IntegerType type) {
  const bool nests = term_has_operator(term, OPERATOR_DIFFERENCE) ||
                     (term_has_operator(term, OPERATOR_SUM) && !collection_is_explicit(term));
  print_enclosed(text, printer, nests ? "(" : "", &term, 1, nests ? ")" : "", type);
}

// Neighbouring elements share one literal.
static void print_parts(Text *text, Printer *printer, Term term, IntegerType type) {
  const uint32_t count = collection_part_count(term);
  for (uint32_t i = 0; i < count;) {
    text_add(text, i ? "+" : "");
    TermVec elements = {0};
    for (; i < count && term_has_operator(collection_part(term, i), OPERATOR_SINGLE); i++)
      VEC_PUSH(printer->arena, elements, part_element(collection_part(term, i)));
    if (elements.len)
      print_literal(text, printer, term_sort(term), elements, type);
    else
      print_operand(text, printer, collection_part(term, i++), type);
  }
}

static void print_compound(Text *text, Printer *printer, Term term, IntegerType type) {
  const Compound *compound = term_compound(term);
  const Term *operands = compound->operands;
  switch (compound->op) {
  case OPERATOR_SUM:
  case OPERATOR_SINGLE:
    print_parts(text, printer, term, type);
    break;
  case OPERATOR_DIFFERENCE:
    print_enclosed(text, printer, "", operands, 1, "-", type);
    print_operand(text, printer, operands[1], type);
    break;
  case OPERATOR_REVERSE:
    print_enclosed(text, printer, "rev(", operands, 1, ")", type);
    break;
  case OPERATOR_CONVERT:
    print_enclosed(text, printer, sort_container(compound->sort) == CONTAINER_SET ? "set(" : "bag(",
                   operands, 1, ")", type);
    break;
  case OPERATOR_INTERSECTION:
    print_enclosed(text, printer, "inter(", operands, 2, ")", type);
    break;
  case OPERATOR_AT:
    print_enclosed(text, printer, "at(", operands, 1, ",", type);
    print_enclosed(text, printer, "", operands + 1, 1, ")", (IntegerType){READING_NUMBER, NULL});
    break;
  }
}

static void print_collection_variable(Text *text, Printer *printer, Var var) {
  static const char kinds[][4] = {
      [CONTAINER_SET] = "set", [CONTAINER_BAG] = "bag", [CONTAINER_SEQUENCE] = "seq"};
  if (needs_annotation(printer, var))
    text_format(text, "(%s:%s)", printer_name(printer, var), kinds[sort_container(var_sort(var))]);
  else
    text_add(text, printer_name(printer, var));
}

void print_typed_term(Text *text, Printer *printer, Term term, IntegerType type) {
  const Sort sort = term_sort(term);
  if (term_is_compound(term))
    print_compound(text, printer, term, type);
  else if (sort_is_collection(sort) && collection_is_empty(term))
    print_literal(text, printer, sort, (TermVec){0}, type);
  else if (sort_is_collection(sort))
    print_collection_variable(text, printer, term_as_var(term));
  else if (sort == SORT_LOC)
    text_add(text, printer_name(printer, term_as_var(term)));
  else if (type.reading == READING_BOOL)
    print_truth(text, printer, term);
  else
    print_linear(text, printer, term, type);
}

void print_term(Text *text, Printer *printer, Term term) {
  if (term_as_var(term) == VAR_INT_NIL)
    text_add(text, printer_name(printer, VAR_INT_NIL));
  else
    print_typed_term(text, printer, term, natural_type(printer, term));
}

void print_argument(Text *text, Printer *printer, Term term, const Variable *parameter) {
  print_typed_term(text, printer, term, declared_type(printer, parameter));
}
