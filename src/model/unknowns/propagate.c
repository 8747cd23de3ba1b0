// Adds requirements to the bindings, and draws their consequences.
#include "model/elements.h"
#include "model/limits.h"
#include "model/unknowns/sum.h"
#include "pure/native/eliminate.h"

bool domain_admits(Budget *budget, const Domain *domain, Num value) {
  if (!domain)
    return true;
  if ((domain->has_low && num_compare(value, domain->low) < 0) ||
      (domain->has_high && num_compare(value, domain->high) > 0))
    return false;
  for (const Hole *hole = domain->holes;
       hole && num_compare(hole->least, value) <= 0 && num_compare(value, hole->greatest) <= 0;
       hole = hole->older) {
    budget_tick(budget, 1);
    if (num_equal(hole->value, value))
      return false;
  }
  return true;
}

static void set_value(Bindings *bindings, Var var, Term value) {
  Unknown *unknown = bindings_unknown(bindings, var);
  unknown_save(bindings, var, &unknown->value);
  unknown->value = value;
  for (const Watch *watch = unknown->watches; watch; watch = watch->older) {
    bindings->arena->budget->ticks++;
    if (watch->constraint->pure)
      VEC_PUSH(bindings->tables, bindings->woken, watch->constraint);
  }
}

// Moves the ends of the domain past its holes, so that an empty one shows.
static bool set_domain(Bindings *bindings, Var var, Domain domain) {
  Arena *arena = bindings->arena;
  if (domain.has_low && domain.has_high) {
    while (num_compare(domain.low, domain.high) <= 0 &&
           !domain_admits(arena->budget, &domain, domain.low))
      domain.low = num_add(arena, domain.low, num_of(1));
    if (num_compare(domain.low, domain.high) > 0)
      return false;
    while (!domain_admits(arena->budget, &domain, domain.high))
      domain.high = num_sub(arena, domain.high, num_of(1));
    if (num_equal(domain.low, domain.high)) {
      set_value(bindings, var, term_num(arena, domain.low));
      return true;
    }
  }
  Unknown *unknown = bindings_unknown(bindings, var);
  // With a bound, a location may run short of fresh values.
  bindings->hard += unknown->is_location && (domain.has_low || domain.has_high);
  unknown_save(bindings, var, &unknown->domain);
  unknown->domain = arena_copy(arena, &domain, sizeof domain);
  return true;
}

static Domain domain_of(const Bindings *bindings, Var var) {
  const Domain *domain = bindings_unknown(bindings, var)->domain;
  return domain ? *domain : (Domain){0};
}

static bool exclude(Bindings *bindings, Var var, Num value) {
  Domain domain = domain_of(bindings, var);
  bindings->has_holes = true;
  if (bindings->lenient || !domain_admits(bindings->arena->budget, &domain, value))
    return true;
  Hole hole = {value, value, value, domain.holes};
  if (hole.older && num_compare(hole.older->least, value) < 0)
    hole.least = hole.older->least;
  if (hole.older && num_compare(hole.older->greatest, value) > 0)
    hole.greatest = hole.older->greatest;
  domain.holes = arena_copy(bindings->arena, &hole, sizeof hole);
  return set_domain(bindings, var, domain);
}

// factor * var + constant >= 0
static bool narrow(Bindings *bindings, Var var, Num factor, Num constant) {
  Arena *arena = bindings->arena;
  Domain domain = domain_of(bindings, var);
  const Num room =
      num_is_unit(factor) ? constant : num_div(arena, constant, num_abs(arena, factor));
  if (num_sign(factor) > 0) {
    const Num low = num_neg(arena, room);
    if (domain.has_low && num_compare(low, domain.low) <= 0)
      return true;
    domain.has_low = true;
    domain.low = low;
  } else {
    if (domain.has_high && num_compare(room, domain.high) >= 0)
      return true;
    domain.has_high = true;
    domain.high = room;
  }
  return set_domain(bindings, var, domain);
}

typedef struct Watcher {
  Bindings *bindings;
  Constraint *constraint;
} Watcher;

static bool watch(void *context, Var var) {
  const Watcher *watcher = context;
  Unknown *unknown = bindings_unknown(watcher->bindings, var);
  if (unknown->watches && unknown->watches->constraint == watcher->constraint)
    return false;
  const Watch added = {watcher->constraint, unknown->watches};
  unknown_save(watcher->bindings, var, &unknown->watches);
  unknown->watches = arena_copy(watcher->bindings->arena, &added, sizeof added);
  return false;
}

static bool is_soft(const Bindings *bindings, const Pure *pure) {
  return pure->kind == PURE_NE && term_size(pure->a) == 2 &&
         bindings_unknown(bindings, term_monomial(pure->a, 0).var)->is_location &&
         bindings_unknown(bindings, term_monomial(pure->a, 1).var)->is_location;
}

static bool suspend(Bindings *bindings, const Pure *pure) {
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure->kind == PURE_TRUE;
  const Constraint added = {pure, bindings->newest, 0, is_soft(bindings, pure)};
  bindings->newest = arena_copy(bindings->arena, &added, sizeof added);
  bindings->hard += !added.soft;
  Watcher watcher = {bindings, bindings->newest};
  if (pure_is_connective(pure) || pure_is_quantifier(pure) || pure_is_property(pure) ||
      term_size(pure->a) <= MOST_WATCHES) {
    pure_some_var(pure, watch, &watcher);
  } else {
    // A long sum says nothing while two unknowns are unbound, and the middle ones tend to last.
    watch(&watcher, term_monomial(pure->a, term_size(pure->a) / 2).var);
    watch(&watcher, term_monomial(pure->a, term_size(pure->a) / 2 + 1).var);
  }
  return true;
}

static bool post(Bindings *bindings, PureKind kind, Sum sum, Num modulus);

static bool bind(Bindings *bindings, Var var, Term value);

// Compares two values, with a short cut for the commonest: a location and an address.
static bool relate(Bindings *bindings, PureKind kind, Term a, Term b) {
  a = bindings_value(bindings, a, NULL);
  b = bindings_value(bindings, b, NULL);
  if (kind != PURE_GE && term_is_immediate(a) && term_is_immediate(b)) {
    budget_tick(bindings->arena->budget, 1);
    if (term_immediate_var(a) == term_immediate_var(b))
      return (a.bits == b.bits) == (kind == PURE_EQ);
    const Term known = value_is_known(a) ? a : b;
    const Var var = term_as_var(value_is_known(a) ? b : a);
    if (value_is_known(known) && var != VAR_NONE && var_index(var) >= bindings->rigid)
      return kind == PURE_EQ ? bind(bindings, var, known)
                             : exclude(bindings, var, term_constant(known));
  }
  return post(bindings, kind, sum_of(bindings, a, b, NULL), num_of(0));
}

// The value is a constant, or an older unknown plus one, which then inherits the domain.
static bool bind(Bindings *bindings, Var var, Term value) {
  Arena *arena = bindings->arena;
  const Unknown *unknown = bindings_unknown(bindings, var);
  const Domain *domain = unknown->domain;
  set_value(bindings, var, value);
  if (!domain)
    return true;
  if (value_is_known(value))
    return domain_admits(arena->budget, domain, term_constant(value));
  if ((domain->has_low && !relate(bindings, PURE_GE, value, term_num(arena, domain->low))) ||
      (domain->has_high && !relate(bindings, PURE_GE, term_num(arena, domain->high), value)))
    return false;
  for (const Hole *hole = domain->holes; hole; hole = hole->older)
    if (!relate(bindings, PURE_NE, value, term_num(arena, hole->value)))
      return false;
  return true;
}

static bool holds(Arena *arena, PureKind kind, Num value, Num modulus) {
  if (kind == PURE_GE)
    return num_sign(value) >= 0;
  if (kind == PURE_EQ || kind == PURE_NE)
    return num_is(value, 0) == (kind == PURE_EQ);
  return sum_literal(arena, kind, (Sum){.constant = value}, modulus)->kind == PURE_TRUE;
}

static bool post(Bindings *bindings, PureKind kind, Sum sum, Num modulus) {
  Arena *arena = bindings->arena;
  if (sum.count == 0)
    return holds(arena, kind, sum.constant, modulus);
  const Var var = sum.at[sum.count - 1].var;
  const Num factor = sum.at[sum.count - 1].coefficient;
  const bool flexible = var_index(var) >= bindings->rigid;
  if (flexible && kind == PURE_GE && sum.count == 1)
    return narrow(bindings, var, factor, sum.constant);
  const bool is_difference =
      kind == PURE_EQ && sum.count == 2 && num_equal(sum.at[0].coefficient, num_neg(arena, factor));
  if (!flexible || !(is_difference || (sum.count == 1 && (kind == PURE_EQ || kind == PURE_NE))))
    return suspend(bindings, sum_literal(arena, kind, sum, modulus));
  Num offset = num_sign(factor) > 0 ? num_neg(arena, sum.constant) : sum.constant;
  if (!num_is_unit(factor)) {
    if (!num_is(num_mod(arena, offset, factor), 0))
      return kind == PURE_NE;
    offset = num_div(arena, offset, num_abs(arena, factor));
  }
  if (kind == PURE_NE)
    return exclude(bindings, var, offset);
  const Term base = is_difference ? term_var(sum.at[0].var) : term_int(0);
  return bind(bindings, var, value_shift(arena, base, offset));
}

static bool is_compound(const Pure *pure) {
  return pure->kind == PURE_OR || pure_is_quantifier(pure) || pure_is_property(pure);
}

static bool require(Bindings *bindings, const Pure *pure, const Term *environment);

// Binds the unknown that one side of an equation is, or is the reverse of.
static bool define_collection(Bindings *bindings, const Pure *equation, Term side) {
  const Var var =
      term_as_var(term_has_operator(side, OPERATOR_REVERSE) ? term_operand(side, 0) : side);
  if (var == VAR_NONE || var_index(var) == 0 || var_index(var) < bindings->rigid)
    return false;
  const Term value = collection_solve(bindings->arena, equation, var);
  if (!term_is_none(value))
    set_value(bindings, var, value);
  return !term_is_none(value);
}

// For a literal over unbound unknowns.
static bool require_property(Bindings *bindings, const Pure *literal) {
  // Of two unknowns, b is the younger.
  if (pure_equates_collections(literal) && (define_collection(bindings, literal, literal->b) ||
                                            define_collection(bindings, literal, literal->a)))
    return true;
  suspend(bindings, literal);
  const bool is_size = literal->property == PROPERTY_SIZE;
  if (literal->kind == PURE_FAILS || (!is_size && literal->property != PROPERTY_SIZE_AT_LEAST))
    return true;
  // What a size must be in any case ends many choices before their elements are known.
  const Term parts = term_num(bindings->arena, num_of(collection_part_count(literal->a)));
  return (!is_size || relate(bindings, PURE_GE, literal->b, term_int(0))) &&
         (!collection_is_explicit(literal->a) || relate(bindings, PURE_GE, parts, literal->b));
}

// The witnesses become unknowns, so that equations about collections can determine them.
static bool require_witnesses(Bindings *bindings, const Pure *quantifier) {
  Term *witnesses = arena_alloc(bindings->arena, quantifier->count * sizeof *witnesses);
  for (uint32_t i = 0; i < quantifier->count; i++)
    witnesses[i] = bindings_fresh(bindings, var_sort(quantifier->bound[i]));
  return require(bindings, pure_open(bindings->arena, quantifier, witnesses), NULL);
}

static bool require(Bindings *bindings, const Pure *pure, const Term *environment) {
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure->kind == PURE_TRUE;
  if (pure->kind == PURE_AND) {
    for (uint32_t i = 0; i < pure->count; i++)
      if (!require(bindings, pure->parts[i], environment))
        return false;
    return true;
  }
  if ((pure->kind == PURE_EQ || pure->kind == PURE_NE) && term_is_immediate(pure->a))
    return relate(bindings, pure->kind, bindings_value(bindings, pure->a, environment),
                  bindings_value(bindings, pure->b, environment));
  if (!is_compound(pure))
    return post(bindings, pure->kind, sum_of_literal(bindings, pure, environment), pure->modulus);
  const Pure *rest = bindings_formula(bindings, pure, environment);
  if (pure_is_property(rest))
    return require_property(bindings, rest);
  if (pure_has_quantifier(rest)) {
    if (!formula_has_collection(rest))
      rest = pure_eliminate(bindings->arena, rest);
    else if (rest->kind == PURE_EXISTS && term_is_none(pure_bounded(rest)))
      return require_witnesses(bindings, rest);
  }
  return is_compound(rest) ? suspend(bindings, rest) : require(bindings, rest, NULL);
}

static bool propagate(Bindings *bindings) {
  while (bindings->woken.len) {
    Constraint *constraint = bindings->woken.at[--bindings->woken.len];
    const Pure *pure = constraint->pure;
    if (!pure)
      continue;
    bindings_save(bindings, (void *)&constraint->pure);
    constraint->pure = NULL;
    bindings->hard -= !constraint->soft;
    if (!require(bindings, pure, NULL))
      return false;
  }
  return true;
}

bool bindings_require(Bindings *bindings, const Pure *pure, const Term *environment) {
  return require(bindings, pure, environment) && propagate(bindings);
}

bool bindings_equate(Bindings *bindings, Term a, Term b) {
  return a.bits == b.bits || (relate(bindings, PURE_EQ, a, b) && propagate(bindings));
}

bool bindings_equate_collections(Bindings *bindings, Term a, Term b) {
  return bindings_require(bindings, pure_eq(bindings->arena, a, b), NULL);
}

bool bindings_separate(Bindings *bindings, Term a, Term b) {
  return relate(bindings, PURE_NE, a, b) && propagate(bindings);
}
