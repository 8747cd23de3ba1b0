#include "logic/print.h"

#include "base/table.h"
#include "base/utf8.h"
#include "logic/property.h"

// Names that differ from one another, each made when it is first asked for.
typedef struct Namespace {
  Table taken; // the value is the last suffix that was tried after the name
  Table given; // from a number to 1 + the index of its name
  VEC(const char *) names;
} Namespace;

struct Printer {
  Arena *arena;
  const Definitions *definitions;
  Namespace variables, predicates, records;
  Scope scope;
};

static bool is_reserved(const char *name) {
  static const char words[][8] = {"nil", "null", "emp", "true", "false", "exists", "forall", "_"};
  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    if (strcmp(name, words[i]) == 0)
      return true;
  return false;
}

// The name itself if `.sb` allows it, or else one that looks like it.
static const char *legal_name(Arena *arena, const char *name) {
  Text text = {.arena = arena};
  if (!*name || (*name >= '0' && *name <= '9') || *name == '\'')
    text_add(&text, "v");
  for (const char *at = name; *at;) {
    uint32_t c;
    const uint32_t size = utf8_decode(at, UTF8_MAX_BYTES, &c);
    const bool legal = size > 1 ? unicode_is_letter(c)
                                : (c | 0x20) - 'a' < 26 || c - '0' < 10 || c == '_' || c == '\'';
    text_add_bytes(&text, legal ? at : "_", legal ? size : 1);
    at += size ? size : 1;
  }
  if (is_reserved(text_string(&text)))
    text_add(&text, "_");
  return strcmp(text_string(&text), name) == 0 ? name : text_string(&text);
}

static Namespace namespace_new(Arena *arena) {
  return (Namespace){.taken = {.arena = arena}, .given = {.arena = arena}};
}

static const char *given_name(const Namespace *space, uint32_t number) {
  const uint32_t *slot = table_find(&space->given, &number, sizeof number);
  return slot && space->names.at ? space->names.at[*slot - 1] : NULL;
}

static bool is_taken(const Namespace *space, const char *name) {
  return table_find(&space->taken, name, strlen(name)) != NULL;
}

// Gives the number the legal name `wanted`, with a suffix if that is taken.
static const char *give_name(Namespace *space, uint32_t number, const char *wanted) {
  Arena *arena = space->taken.arena;
  const size_t length = strlen(wanted);
  const bool ends_in_digit = wanted[length - 1] >= '0' && wanted[length - 1] <= '9';
  const char *name = wanted;
  while (is_taken(space, name)) {
    Text text = {.arena = arena};
    text_format(&text, "%s%s%u", wanted, ends_in_digit ? "_" : "",
                ++*table_find(&space->taken, wanted, length));
    name = text_string(&text);
  }
  table_insert(&space->taken, name, strlen(name));
  VEC_PUSH(arena, space->names, name);
  *table_insert(&space->given, &number, sizeof number) = space->names.len;
  return name;
}

// Lets the first holder of a legal name keep it, before any name is made up.
static void claim_name(Namespace *space, uint32_t number, const char *name) {
  if (name && legal_name(space->taken.arena, name) == name && !is_taken(space, name))
    give_name(space, number, name);
}

Printer *printer_new(Arena *arena, const Definitions *definitions, const Scope *scope) {
  Printer *printer = ARENA_NEW(arena, Printer);
  *printer = (Printer){
      arena, definitions, namespace_new(arena), namespace_new(arena), namespace_new(arena), *scope};
  for (uint32_t i = 1; i < scope->count; i++)
    claim_name(&printer->variables, scope_var(scope, i), scope->variables[i].name);
  return printer;
}

const char *printer_name(Printer *printer, Var var) {
  const uint32_t index = var_index(var);
  if (index == 0)
    return "nil";
  const char *name = given_name(&printer->variables, var);
  if (name)
    return name;
  name = index < printer->scope.count ? printer->scope.variables[index].name : NULL;
  return give_name(&printer->variables, var,
                   name                        ? legal_name(printer->arena, name)
                   : var_sort(var) == SORT_LOC ? "u"
                                               : "k");
}

static const char *declared_name(const Definitions *definitions, bool is_cell, uint32_t symbol) {
  return is_cell ? definitions->records.at[symbol].name : definitions->predicates.at[symbol].name;
}

// A symbol whose name is not legal gets the same other name from every printer.
const char *printer_symbol(Printer *printer, bool is_cell, uint32_t symbol) {
  const Definitions *definitions = printer->definitions;
  const char *name = declared_name(definitions, is_cell, symbol);
  if (!is_cell && legal_name(printer->arena, name) == name)
    return name;
  Namespace *space = is_cell ? &printer->records : &printer->predicates;
  if (!space->names.len) {
    const uint32_t count = is_cell ? definitions->records.len : definitions->predicates.len;
    for (uint32_t i = 0; i < count; i++)
      claim_name(space, i, declared_name(definitions, is_cell, i));
    for (uint32_t i = 0; i < count; i++)
      if (!given_name(space, i))
        give_name(space, i, legal_name(printer->arena, declared_name(definitions, is_cell, i)));
  }
  const char *given = given_name(space, symbol);
  return given ? given : give_name(space, symbol, legal_name(printer->arena, name));
}

// Writes factor*name, or the factor alone, as the next summand of the sum that began at `start`.
static void print_summand(Text *text, uint32_t start, Num factor, const char *name) {
  if (num_sign(factor) < 0)
    text_add(text, "-");
  else if (text->bytes.len > start)
    text_add(text, "+");
  if (!name || !num_is_unit(factor)) {
    num_print(text, num_abs(text->arena, factor));
    text_add(text, name ? "*" : "");
  }
  text_add(text, name ? name : "");
}

// Writes the monomials whose coefficients have the sign, times `factor`.
static void print_monomials(Text *text, Printer *printer, uint32_t start, Term term, int sign,
                            int factor) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (num_sign(monomial.coefficient) == sign)
      print_summand(text, start, num_mul(printer->arena, num_of(factor), monomial.coefficient),
                    printer_name(printer, monomial.var));
  }
}

static void print_constant(Text *text, uint32_t start, Num constant) {
  if (!num_is(constant, 0) || text->bytes.len == start)
    print_summand(text, start, constant, NULL);
}

static void print_call(Text *text, Printer *printer, const char *open, const Term *terms,
                       uint32_t count, const char *close) {
  text_add(text, open);
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, i ? "," : "");
    print_term(text, printer, terms[i]);
  }
  text_add(text, close);
}

static void print_collection(Text *text, Printer *printer, Term term) {
  const Container container = sort_container(term_sort(term));
  const char *open = container == CONTAINER_SET ? "{" : container == CONTAINER_BAG ? "bag{" : "[";
  const char *close = container == CONTAINER_SEQUENCE ? "]" : "}";
  if (!term_is_compound(term)) {
    const bool is_empty = collection_is_empty(term);
    print_call(text, printer, is_empty ? open : printer_name(printer, term_as_var(term)), NULL, 0,
               is_empty ? close : "");
    return;
  }
  const Compound *compound = term_compound(term);
  switch (compound->op) {
  case OPERATOR_SUM:
  case OPERATOR_DIFFERENCE:
    for (uint32_t i = 0; i < compound->count; i++) {
      const Term part = compound->operands[i];
      const bool nests =
          term_has_operator(part, OPERATOR_SUM) || term_has_operator(part, OPERATOR_DIFFERENCE);
      text_add(text, i == 0 ? "" : compound->op == OPERATOR_SUM ? "+" : "-");
      print_call(text, printer, nests ? "(" : "", &part, 1, nests ? ")" : "");
    }
    break;
  case OPERATOR_SINGLE:
    print_call(text, printer, open, compound->operands, 1, close);
    break;
  case OPERATOR_REVERSE:
    print_call(text, printer, "rev(", compound->operands, 1, ")");
    break;
  case OPERATOR_CONVERT:
    print_call(text, printer, container == CONTAINER_SET ? "set(" : "bag(", compound->operands, 1,
               ")");
    break;
  case OPERATOR_INTERSECTION:
    print_call(text, printer, "inter(", compound->operands, 2, ")");
    break;
  case OPERATOR_AT:
    print_call(text, printer, "at(", compound->operands, 2, ")");
    break;
  }
}

static void print_property(Text *text, Printer *printer, const Pure *pure) {
  const bool holds = pure->kind == PURE_HOLDS;
  const Term operands[] = {pure->a, pure->b};
  switch (pure->property) {
  case PROPERTY_EQUAL:
    print_call(text, printer, "", &pure->a, 1, holds ? "=" : "!=");
    print_term(text, printer, pure->b);
    break;
  case PROPERTY_MEMBER:
    print_call(text, printer, "", &pure->b, 1, holds ? " in " : " notin ");
    print_term(text, printer, pure->a);
    break;
  case PROPERTY_SUBSET:
    print_call(text, printer, holds ? "" : "!(", &pure->a, 1, "<=");
    print_call(text, printer, "", &pure->b, 1, holds ? "" : ")");
    break;
  case PROPERTY_DISJOINT:
    print_call(text, printer, holds ? "disjoint(" : "!disjoint(", operands, 2, ")");
    break;
  case PROPERTY_SORTED:
    print_call(text, printer, holds ? "sorted(" : "!sorted(", operands, 1, ")");
    break;
  case PROPERTY_DISTINCT:
    print_call(text, printer, holds ? "distinct(" : "!distinct(", operands, 1, ")");
    break;
  case PROPERTY_SIZE:
    print_call(text, printer, "size(", operands, 1, holds ? ")=" : ")!=");
    print_term(text, printer, pure->b);
    break;
  case PROPERTY_SIZE_AT_LEAST:
    print_call(text, printer, "size(", operands, 1, holds ? ")>=" : ")<");
    print_term(text, printer, pure->b);
    break;
  }
}

void print_term(Text *text, Printer *printer, Term term) {
  if (sort_is_collection(term_sort(term))) {
    print_collection(text, printer, term);
    return;
  }
  const uint32_t start = text->bytes.len;
  const Num constant = term_constant(term);
  print_monomials(text, printer, start, term, 1, 1);
  const bool constant_first = text->bytes.len == start && num_sign(constant) > 0;
  if (constant_first)
    print_constant(text, start, constant);
  print_monomials(text, printer, start, term, -1, 1);
  if (!constant_first)
    print_constant(text, start, constant);
}

static uint32_t count_sign(Term term, int sign) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < term_size(term); i++)
    count += num_sign(term_monomial(term, i).coefficient) == sign;
  return count;
}

// `a = 0`, `a != 0` or `a >= 0`, with no negative coefficient and the shorter side first.
static void print_comparison(Text *text, Printer *printer, const Pure *pure) {
  const uint32_t positive = count_sign(pure->a, 1), negative = count_sign(pure->a, -1);
  Num constant = term_constant(pure->a);
  const bool strict = pure->kind == PURE_GE && positive && negative && num_is(constant, -1);
  const bool flipped = !positive || (negative && negative < positive) ||
                       (negative == positive && pure->kind == PURE_GE &&
                        num_sign(term_monomial(pure->a, 0).coefficient) < 0);
  const int sign = flipped ? -1 : 1;
  print_monomials(text, printer, text->bytes.len, pure->a, sign, sign);
  if (pure->kind == PURE_GE) {
    text_add(text, flipped ? "<" : ">");
    text_add(text, strict ? "" : "=");
  } else {
    text_add(text, pure->kind == PURE_EQ ? "=" : "!=");
  }
  const uint32_t start = text->bytes.len;
  print_monomials(text, printer, start, pure->a, -sign, -sign);
  constant = strict ? num_of(0) : num_mul(printer->arena, num_of(-sign), constant);
  print_constant(text, start, constant);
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
  print_term(text, printer, pure->a);
  text_add(text, "=");
  print_summand(text, text->bytes.len, pure->modulus, quotient);
  text_add(text, ")");
}

static void print_binder(Text *text, Printer *printer, const char *word, const Var *bound,
                         uint32_t count) {
  text_format(text, "(%s ", word);
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, printer_name(printer, bound[i]));
    text_add(text, i + 1 < count ? "," : ". ");
  }
}

static void print_operand(Text *text, Printer *printer, const Pure *pure) {
  text_add(text, pure->kind == PURE_OR ? "(" : "");
  print_pure(text, printer, pure);
  text_add(text, pure->kind == PURE_OR ? ")" : "");
}

void print_pure(Text *text, Printer *printer, const Pure *pure) {
  switch (pure->kind) {
  case PURE_TRUE:
  case PURE_FALSE:
    text_add(text, pure->kind == PURE_TRUE ? "true" : "false");
    break;
  case PURE_EQ:
  case PURE_NE:
  case PURE_GE:
    (term_sort(pure->a) == SORT_LOC ? print_equation : print_comparison)(text, printer, pure);
    break;
  case PURE_DIVIDES:
  case PURE_NOT_DIVIDES:
    print_divisibility(text, printer, pure);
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
      print_operand(text, printer, pure->parts[i]);
    }
    break;
  case PURE_EXISTS:
  case PURE_FORALL:
    print_binder(text, printer, pure->kind == PURE_EXISTS ? "exists" : "forall", pure->bound,
                 pure->count);
    print_pure(text, printer, pure->body);
    text_add(text, ")");
    break;
  }
}

static void print_terms(Text *text, Printer *printer, const Term *terms, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, i ? "," : "");
    print_term(text, printer, terms[i]);
  }
}

void print_atom(Text *text, Printer *printer, const Atom *atom) {
  if (atom->is_cell) {
    print_term(text, printer, atom->args[0]);
    text_add(text, "->");
  }
  text_add(text, printer_symbol(printer, atom->is_cell, atom->symbol));
  text_add(text, atom->is_cell ? "{" : "(");
  print_terms(text, printer, atom->args + atom->is_cell, atom->arity - atom->is_cell);
  text_add(text, atom->is_cell ? "}" : ")");
  if (atom->without_count) {
    text_add(text, " without(");
    print_terms(text, printer, atom->without, atom->without_count);
    text_add(text, ")");
  }
}

void print_heap(Text *text, Printer *printer, const Heap *heap) {
  if (heap->bound_count)
    print_binder(text, printer, "exists", heap->bound, heap->bound_count);
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    text_add(text, i ? " * " : "");
    print_atom(text, printer, &heap->atoms[i]);
  }
  if (heap->open)
    text_add(text, heap->atom_count ? " * ..." : "...");
  else if (!heap->atom_count)
    text_add(text, "emp");
  if (heap->pure->kind != PURE_TRUE) {
    text_add(text, " & ");
    print_operand(text, printer, heap->pure);
  }
  text_add(text, heap->bound_count ? ")" : "");
}

void print_disjunction(Text *text, Printer *printer, const Heap *heaps, uint32_t count) {
  text_add(text, count ? "" : "false");
  for (uint32_t i = 0; i < count; i++) {
    text_add(text, i ? " \\/ " : "");
    print_heap(text, printer, &heaps[i]);
  }
}

const char *query_text(Arena *arena, const Definitions *definitions, const Query *query) {
  Printer *printer = printer_new(arena, definitions, &query->scope);
  Text text = {.arena = arena};
  print_disjunction(&text, printer, query->left, query->left_count);
  text_add(&text, " |- ");
  print_disjunction(&text, printer, query->right, query->right_count);
  return text_string(&text);
}

const char *entailment_text(Arena *arena, const Definitions *definitions,
                            const Entailment *entailment) {
  const Query query = {1, entailment->right_count, &entailment->left, entailment->right,
                       entailment->scope};
  return query_text(arena, definitions, &query);
}
