// The logic has only integers where `.sb` tells numbers, bools and addresses apart, and a lemma's
// variables come without types. So the printer guesses them from where the variables stand. A poor
// guess makes the text clumsy but not wrong: a term can be printed at any type.
#include "logic/print/printer.h"

enum { MOST_ROUNDS = 8 };

static const IntegerType UNKNOWN = {READING_UNKNOWN, NULL}, NUMBER = {READING_NUMBER, NULL};

static bool has_types(const Printer *printer, Sort sort) {
  return printer->definitions->nil_is_zero && sort_element(sort) == SORT_INT;
}

IntegerType declared_type(const Printer *printer, const Variable *variable) {
  if (!has_types(printer, variable->sort) || !variable->type)
    return NUMBER;
  return variable_is_boolean(variable) ? (IntegerType){READING_BOOL, NULL}
                                       : (IntegerType){READING_ADDRESS, variable->type};
}

bool same_integer_type(IntegerType a, IntegerType b) {
  if (a.reading != READING_ADDRESS || b.reading != READING_ADDRESS)
    return a.reading == b.reading;
  return !strcmp(a.record, b.record) || !strcmp(a.record, ANY_RECORD) ||
         !strcmp(b.record, ANY_RECORD);
}

static IntegerType known_type(const Printer *printer, Var var) {
  if (!has_types(printer, var_sort(var)))
    return NUMBER;
  const uint32_t *number = table_find(&printer->type_numbers, &var, sizeof var);
  if (number && *number)
    return printer->types.at[*number - 1];
  const Variable *variable = printer_variable(printer, var);
  const bool is_declared =
      variable && (variable->type || (variable->name && printer->scope_has_types));
  return is_declared ? declared_type(printer, variable) : UNKNOWN;
}

static void learn_variable(Printer *printer, Var var, IntegerType type) {
  if (var_index(var) == 0 || type.reading == READING_UNKNOWN ||
      known_type(printer, var).reading != READING_UNKNOWN)
    return;
  VEC_PUSH(printer->arena, printer->types, type);
  *table_insert(&printer->type_numbers, &var, sizeof var) = printer->types.len;
  printer->learnt++;
}

IntegerType variable_type(Printer *printer, Var var) {
  learn_variable(printer, var, NUMBER);
  return known_type(printer, var);
}

void printer_forget_types(Printer *printer) {
  printer->type_numbers = (Table){.arena = printer->arena};
  printer->types.len = 0;
}

// The addresses in a linear term.
typedef struct Balance {
  Num weight;          // the sum of their coefficients, with nil's
  IntegerType address; // the type of one of them, best an added one
  uint32_t unknown_count;
} Balance;

static Balance balance_of(Printer *printer, Term term) {
  Balance balance = {num_of(0), UNKNOWN, 0};
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    const IntegerType type = known_type(printer, monomial.var);
    if (monomial.var == VAR_INT_NIL || type.reading == READING_ADDRESS)
      balance.weight = num_add(printer->arena, balance.weight, monomial.coefficient);
    else
      balance.unknown_count += type.reading == READING_UNKNOWN;
    if (type.reading == READING_ADDRESS &&
        (balance.address.reading == READING_UNKNOWN || num_sign(monomial.coefficient) > 0))
      balance.address = type;
  }
  return balance;
}

IntegerType natural_type(Printer *printer, Term term) {
  if (!has_types(printer, term_sort(term)))
    return NUMBER;
  if (term_is_compound(term)) {
    const Compound *compound = term_compound(term);
    IntegerType type = UNKNOWN;
    const uint32_t count = compound->op == OPERATOR_AT ? 1 : compound->count;
    for (uint32_t i = 0; i < count && type.reading == READING_UNKNOWN; i++)
      type = natural_type(printer, compound->operands[i]);
    return type;
  }
  if (term_as_var(term) != VAR_NONE)
    return known_type(printer, term_as_var(term));
  const Balance balance = balance_of(printer, term);
  return num_is(balance.weight, 1) ? balance.address : balance.unknown_count ? UNKNOWN : NUMBER;
}

// An address that is missing from the term is its one unknown variable, or with `guesses` the
// first.
static void learn_linear(Printer *printer, Term term, IntegerType type, bool guesses) {
  const Balance balance = balance_of(printer, term);
  const bool is_address = type.reading == READING_ADDRESS;
  const Num lacking = num_sub(printer->arena, num_of(is_address), balance.weight);
  const bool balanced = num_is(lacking, 0);
  if (balance.unknown_count != 1 && (!guesses || balanced))
    return;
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    if (monomial.var == VAR_INT_NIL || known_type(printer, monomial.var).reading != READING_UNKNOWN)
      continue;
    if (balanced)
      learn_variable(printer, monomial.var, type.reading == READING_BOOL ? type : NUMBER);
    if (!balanced && num_equal(monomial.coefficient, lacking)) {
      learn_variable(printer, monomial.var, is_address ? type : balance.address);
      return;
    }
  }
}

static void learn_term(Printer *printer, Term term, IntegerType type, bool guesses) {
  if (term_is_compound(term)) {
    const Compound *compound = term_compound(term);
    for (uint32_t i = 0; i < compound->count; i++)
      learn_term(printer, compound->operands[i], compound->op == OPERATOR_AT && i ? NUMBER : type,
                 guesses);
  } else if (type.reading == READING_UNKNOWN || !has_types(printer, term_sort(term))) {
    return;
  } else if (term_sort(term) == SORT_INT) {
    learn_linear(printer, term, type, guesses);
  } else {
    learn_variable(printer, term_as_var(term), type);
  }
}

static bool speaks_of_size(const Pure *property) {
  return property->property == PROPERTY_SIZE || property->property == PROPERTY_SIZE_AT_LEAST ||
         property->property == PROPERTY_SORTED || property->property == PROPERTY_DISTINCT;
}

IntegerType property_type(Printer *printer, const Pure *property) {
  const IntegerType type = natural_type(printer, property->a);
  return type.reading != READING_UNKNOWN || speaks_of_size(property)
             ? type
             : natural_type(printer, property->b);
}

// An equation between two variables gives each the other's type. Otherwise only addresses teach.
static void learn_comparison(Printer *printer, const Pure *pure, bool guesses) {
  const Term term = pure->a;
  if (pure->kind != PURE_GE && term_size(term) == 2 && num_is(term_constant(term), 0) &&
      num_is(term_monomial(term, 0).coefficient, 1) &&
      num_is(term_monomial(term, 1).coefficient, -1))
    for (uint32_t i = 0; i < 2; i++)
      learn_variable(printer, term_monomial(term, i).var,
                     known_type(printer, term_monomial(term, 1 - i).var));
  if (balance_of(printer, term).address.reading == READING_ADDRESS)
    learn_linear(printer, term, NUMBER, guesses);
}

static void learn_pure(Printer *printer, const Pure *pure, bool guesses) {
  budget_tick(printer->arena->budget, 1);
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      learn_pure(printer, pure->parts[i], guesses);
  } else if (pure_is_property(pure)) {
    const IntegerType type = property_type(printer, pure);
    learn_term(printer, pure->a, type, guesses);
    learn_term(printer, pure->b, speaks_of_size(pure) ? NUMBER : type, guesses);
  } else if ((pure->kind == PURE_EQ || pure->kind == PURE_NE || pure->kind == PURE_GE) &&
             term_sort(pure->a) == SORT_INT) {
    learn_comparison(printer, pure, guesses);
  }
}

const Variable *atom_slot(const Definitions *definitions, const Atom *atom, uint32_t i) {
  if (!atom->is_cell)
    return &definitions->predicates.at[atom->symbol].scope.variables[i + 1];
  const Record *record = &definitions->records.at[atom->symbol];
  return i == 0 ? &record->address : &record->fields[i - 1];
}

static void learn_heap(Printer *printer, const Heap *heap, bool guesses) {
  for (uint32_t i = 0; i < heap->atom_count; i++) {
    const Atom *atom = &heap->atoms[i];
    for (uint32_t j = 0; j < atom->arity; j++)
      learn_term(printer, atom->args[j],
                 declared_type(printer, atom_slot(printer->definitions, atom, j)), guesses);
  }
  learn_pure(printer, heap->pure, guesses);
}

void printer_observe(Printer *printer, const Query *query) {
  bool guesses = false;
  for (int round = 0; printer->definitions->nil_is_zero && round < MOST_ROUNDS; round++) {
    const uint32_t before = printer->learnt;
    for (uint32_t i = 0; i < query->left_count + query->right_count; i++)
      learn_heap(printer,
                 i < query->left_count ? &query->left[i] : &query->right[i - query->left_count],
                 guesses);
    if (guesses && printer->learnt == before)
      return;
    guesses = printer->learnt == before;
  }
}

void observe_pure(Printer *printer, const Pure *pure) {
  printer_observe(printer, &(Query){.left_count = 1, .left = &(Heap){.pure = pure}});
}

void observe_quantifier(Printer *printer, const Pure *quantifier) {
  for (uint32_t i = 0; i < quantifier->count; i++)
    *table_insert(&printer->type_numbers, &quantifier->bound[i], sizeof(Var)) = 0;
  observe_pure(printer, quantifier->body);
}
