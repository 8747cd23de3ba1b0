// Pure formulas.
#include "logic/print/printer.h"

static const IntegerType NUMBER = {READING_NUMBER, NULL};

static void print_formula(Text *text, Printer *printer, const Pure *pure);

// The monomials whose coefficients have the sign, made positive.
static Term side_of(Arena *arena, Term term, int sign) {
  VEC(Monomial) monomials = {0};
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (num_sign(monomial.coefficient) == sign)
      VEC_PUSH(arena, monomials, (Monomial){num_abs(arena, monomial.coefficient), monomial.var});
  }
  return term_sum(arena, monomials.at, monomials.len, num_of(0));
}

// The part of a linear term that is made of addresses other than nil.
static Term addresses_of(Printer *printer, Term term) {
  VEC(Monomial) monomials = {0};
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (monomial.var != VAR_INT_NIL &&
        variable_type(printer, monomial.var).reading == READING_ADDRESS)
      VEC_PUSH(printer->arena, monomials, monomial);
  }
  return term_sum(printer->arena, monomials.at, monomials.len, num_of(0));
}

// A comparison as it will be written: `first - second` is the formula's term, or its opposite.
typedef struct Sides {
  Term first, second;
  bool flipped;
  IntegerType type;
} Sides;

// With no negative coefficient and the shorter side first, but nil last.
static Sides split_by_sign(Printer *printer, const Pure *pure) {
  const Term added = side_of(printer->arena, pure->a, 1);
  const Term subtracted = side_of(printer->arena, pure->a, -1);
  const uint32_t positive = term_size(added), negative = term_size(subtracted);
  const bool nil_first = printer->definitions->nil_is_zero && term_as_var(added) == VAR_INT_NIL;
  const bool nil_second =
      printer->definitions->nil_is_zero && term_as_var(subtracted) == VAR_INT_NIL;
  const bool flipped = !positive ||
                       (negative && (nil_first || (!nil_second && negative < positive))) ||
                       (negative == positive && pure->kind == PURE_GE && !nil_second &&
                        num_sign(term_monomial(pure->a, 0).coefficient) < 0);
  return (Sides){flipped ? subtracted : added, flipped ? added : subtracted, flipped, NUMBER};
}

// Two addresses are compared as such. More of them go to the first side, as differences.
static void arrange_addresses(Printer *printer, Sides *sides) {
  Arena *arena = printer->arena;
  const Term first = addresses_of(printer, sides->first);
  const Term second = addresses_of(printer, sides->second);
  const Var a = term_as_var(first), b = term_as_var(second);
  if (!term_size(first) && !term_size(second))
    return;
  if (a != VAR_NONE &&
      (!term_size(second) || (b != VAR_NONE && same_integer_type(variable_type(printer, a),
                                                                 variable_type(printer, b))))) {
    sides->type = variable_type(printer, a);
  } else if (b != VAR_NONE && !term_size(first)) {
    sides->type = variable_type(printer, b);
  } else {
    sides->first = term_sub(arena, sides->first, second);
    sides->second = term_sub(arena, sides->second, second);
  }
}

// `a = 0`, `a != 0` or `a >= 0`.
static void print_comparison(Text *text, Printer *printer, const Pure *pure) {
  Arena *arena = printer->arena;
  Sides sides = split_by_sign(printer, pure);
  const Num constant = term_constant(pure->a);
  const bool strict = pure->kind == PURE_GE && term_size(sides.second) && num_is(constant, -1);
  arrange_addresses(printer, &sides);
  print_typed_term(text, printer, sides.first, sides.type);
  if (pure->kind == PURE_GE) {
    text_add(text, sides.flipped ? "<" : ">");
    text_add(text, strict ? "" : "=");
  } else {
    text_add(text, pure->kind == PURE_EQ ? "=" : "!=");
  }
  const Num factor = num_of(strict ? 0 : sides.flipped ? 1 : -1);
  print_typed_term(text, printer,
                   term_add_scaled(arena, sides.second, factor, term_num(arena, constant)),
                   sides.type);
}

static void print_equation(Text *text, Printer *printer, const Pure *pure) {
  const bool has_nil = term_as_var(pure->b) == VAR_NIL;
  print_term(text, printer, has_nil ? pure->a : pure->b);
  text_add(text, pure->kind == PURE_EQ ? "=" : "!=");
  print_term(text, printer, has_nil ? pure->b : pure->a);
}

static void print_divisibility(Text *text, Printer *printer, const Pure *pure) {
  const char *quotient = printer_name(printer, VAR_NONE);
  text_format(text, "%s(exists %s. ", pure->kind == PURE_DIVIDES ? "" : "!", quotient);
  print_typed_term(text, printer, pure->a, NUMBER);
  text_add(text, "=");
  print_multiple(text, pure->modulus, quotient);
  text_add(text, ")");
}

static bool is_arithmetic(const Pure *pure) {
  return (pure->kind == PURE_GE || (pure->kind >= PURE_EQ && pure->kind <= PURE_NOT_DIVIDES)) &&
         term_sort(pure->a) == SORT_INT;
}

static bool is_bool(Printer *printer, Var var) {
  return natural_type(printer, term_var(var)).reading == READING_BOOL;
}

// The first bool in an arithmetic atom, or VAR_NONE.
static Var bool_in(Printer *printer, const Pure *pure) {
  for (uint32_t i = 0; is_arithmetic(pure) && i < term_size(pure->a); i++)
    if (is_bool(printer, term_monomial(pure->a, i).var))
      return term_monomial(pure->a, i).var;
  return VAR_NONE;
}

static const Pure *given(Printer *printer, const Pure *pure, Var var, bool value) {
  const Term image = term_int(value);
  return pure_substitute(printer->arena, pure,
                         &(Subst){.images = &image, .first = var_index(var), .count = 1});
}

const Pure *without_ranges(Printer *printer, const Pure *pure) {
  if (!printer->definitions->nil_is_zero)
    return pure;
  if (pure_is_connective(pure)) {
    const Pure **parts = ARENA_ARRAY(printer->arena, const Pure *, pure->count);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = without_ranges(printer, pure->parts[i]);
    return (pure->kind == PURE_AND ? pure_all : pure_any)(printer->arena, parts, pure->count);
  }
  const Var var = bool_in(printer, pure);
  if (var == VAR_NONE || term_size(pure->a) > 2)
    return pure;
  const Pure *yes = without_ranges(printer, given(printer, pure, var, true));
  return pure_equal(yes, without_ranges(printer, given(printer, pure, var, false))) ? yes : pure;
}

static bool equates_bools(Printer *printer, const Pure *pure) {
  const Term term = pure->a;
  return (pure->kind == PURE_EQ || pure->kind == PURE_NE) && term_size(term) == 2 &&
         num_is(term_constant(term), 0) && num_is(term_monomial(term, 0).coefficient, 1) &&
         num_is(term_monomial(term, 1).coefficient, -1) &&
         is_bool(printer, term_monomial(term, 0).var) &&
         is_bool(printer, term_monomial(term, 1).var);
}

// `.sb` does no arithmetic on a bool, so this splits on its value.
static void print_by_cases(Text *text, Printer *printer, const Pure *pure, Var var) {
  const Pure *cases[2];
  for (int value = 0; value < 2; value++)
    cases[value] = without_ranges(printer, given(printer, pure, var, value));
  const bool both = cases[0]->kind != PURE_FALSE && cases[1]->kind != PURE_FALSE;
  const uint32_t start = text->bytes.len + both;
  text_add(text, both ? "(" : "");
  for (int value = 2; value-- > 0;) {
    if (cases[value]->kind == PURE_FALSE)
      continue;
    text_format(text, "%s%s%s", text->bytes.len > start ? " | " : "", value ? "" : "!",
                printer_name(printer, var));
    if (cases[value]->kind != PURE_TRUE) {
      text_add(text, " & ");
      print_conjunct(text, printer, cases[value]);
    }
  }
  text_add(text, both ? ")" : text->bytes.len == start ? "false" : "");
}

static void print_arithmetic(Text *text, Printer *printer, const Pure *pure) {
  const Var var = bool_in(printer, pure);
  if (var != VAR_NONE && !equates_bools(printer, pure))
    print_by_cases(text, printer, pure, var);
  else if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES)
    print_divisibility(text, printer, pure);
  else
    print_comparison(text, printer, pure);
}

static void print_property(Text *text, Printer *printer, const Pure *pure) {
  // The text before, between and after the terms; for the property and for its negation.
  static const char forms[][2][3][12] = {
      [PROPERTY_EQUAL] = {{"", "=", ""}, {"", "!=", ""}},
      [PROPERTY_MEMBER] = {{"", " in ", ""}, {"", " notin ", ""}},
      [PROPERTY_SUBSET] = {{"", "<=", ""}, {"!(", "<=", ")"}},
      [PROPERTY_DISJOINT] = {{"disjoint(", ",", ")"}, {"!disjoint(", ",", ")"}},
      [PROPERTY_SORTED] = {{"sorted(", "", ")"}, {"!sorted(", "", ")"}},
      [PROPERTY_DISTINCT] = {{"distinct(", "", ")"}, {"!distinct(", "", ")"}},
      [PROPERTY_SIZE] = {{"size(", ")=", ""}, {"size(", ")!=", ""}},
      [PROPERTY_SIZE_AT_LEAST] = {{"size(", ")>=", ""}, {"size(", ")<", ""}},
  };
  const char(*form)[12] = forms[pure->property][pure->kind == PURE_FAILS];
  const bool swaps = pure->property == PROPERTY_MEMBER;
  const bool of_size = pure->property == PROPERTY_SIZE || pure->property == PROPERTY_SIZE_AT_LEAST;
  const IntegerType type = property_type(printer, pure);
  text_add(text, form[0]);
  print_typed_term(text, printer, swaps ? pure->b : pure->a, type);
  text_add(text, form[1]);
  if (*form[1])
    print_typed_term(text, printer, swaps ? pure->a : pure->b, of_size ? NUMBER : type);
  text_add(text, form[2]);
}

void print_binder(Text *text, Printer *printer, const char *word, const Var *bound,
                  uint32_t count) {
  text_format(text, "(%s ", word);
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, printer_name(printer, bound[i]));
    text_add(text, i + 1 < count ? "," : ". ");
  }
}

static void print_quantifier(Text *text, Printer *printer, const Pure *pure) {
  const char *word = pure->kind == PURE_EXISTS ? "exists" : "forall";
  const Term range = pure_bounded(pure);
  const uint32_t outer_sizes = printer->sizes.len;
  observe_quantifier(printer, pure);
  observe_bound_kinds(printer, pure);
  const Pure *body;
  if (term_is_none(range)) {
    const Binding binding = inline_sizes(printer, pure->kind, pure->bound, pure->count, pure->body);
    body = without_ranges(printer, binding.body);
    if (!binding.count) {
      print_conjunct(text, printer, body);
      printer->sizes.len = outer_sizes;
      return;
    }
    print_binder(text, printer, word, binding.bound, binding.count);
  } else {
    text_format(text, "(%s %s in ", word, printer_name(printer, pure->bound[0]));
    print_term(text, printer, range);
    text_add(text, ". ");
    body = without_ranges(printer, pure_bounded_body(printer->arena, pure));
  }
  print_formula(text, printer, body);
  text_add(text, ")");
  printer->sizes.len = outer_sizes;
}

void print_conjunct(Text *text, Printer *printer, const Pure *pure) {
  text_add(text, pure->kind == PURE_OR ? "(" : "");
  print_formula(text, printer, pure);
  text_add(text, pure->kind == PURE_OR ? ")" : "");
}

static void print_formula(Text *text, Printer *printer, const Pure *pure) {
  switch (pure->kind) {
  case PURE_TRUE:
  case PURE_FALSE:
    text_add(text, pure->kind == PURE_TRUE ? "true" : "false");
    break;
  case PURE_EQ:
  case PURE_NE:
  case PURE_GE:
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    (is_arithmetic(pure) ? print_arithmetic : print_equation)(text, printer, pure);
    break;
  case PURE_HOLDS:
  case PURE_FAILS:
    print_property(text, printer, pure);
    break;
  case PURE_INSIDE:
  case PURE_OUTSIDE:
    print_term(text, printer, pure->a);
    text_format(text, " %s #%u", pure->kind == PURE_INSIDE ? "in" : "notin", pure->region);
    break;
  case PURE_AND:
  case PURE_OR:
    for (uint32_t i = 0; i < pure->count; i++) {
      text_add(text, i == 0 ? "" : pure->kind == PURE_AND ? " & " : " | ");
      print_conjunct(text, printer, pure->parts[i]);
    }
    break;
  case PURE_EXISTS:
  case PURE_FORALL:
    print_quantifier(text, printer, pure);
    break;
  }
}

const Pure *printer_simplify(Printer *printer, const Pure *pure) {
  observe_pure(printer, pure);
  return without_ranges(printer, pure);
}

void print_pure(Text *text, Printer *printer, const Pure *pure) {
  print_formula(text, printer, printer_simplify(printer, pure));
}
