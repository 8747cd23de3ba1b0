// The unknowns, the trail, and the values of terms and formulas.
#include "model/unknowns/bindings.h"

#include "model/elements.h"
#include "model/unknowns/sum.h"

#include <stdlib.h>

typedef struct Change {
  void *place;
  uint64_t old;
} Change;

_Static_assert(sizeof(void *) == sizeof(uint64_t), "the trail saves words and pointers alike");

void bindings_init(Bindings *bindings, Arena *arena) {
  *bindings = (Bindings){.arena = arena_child(arena), .tables = arena, .count = 1};
  bindings->sum.cap = 4;
  bindings->sum.at = arena_alloc(arena, bindings->sum.cap * sizeof *bindings->sum.at);
}

Term bindings_fresh(Bindings *bindings, Sort sort) {
  if (bindings->count == FIRST_PRIVATE_INDEX)
    budget_halt(bindings->arena->budget, HALT_MEMORY);
  if (bindings->count / BINDINGS_PAGE == bindings->pages.len) {
    Unknown *page = arena_alloc(bindings->tables, BINDINGS_PAGE * sizeof *page);
    VEC_PUSH(bindings->tables, bindings->pages, page);
  }
  const Var var = var_make(bindings->count++, value_sort(sort));
  *bindings_unknown(bindings, var) = (Unknown){.is_location = sort_element(sort) == SORT_LOC,
                                               .is_collection = sort_is_collection(sort)};
  if (sort_is_collection(sort)) {
    const CollectionUnknown *older = bindings->collections;
    const CollectionUnknown added = {var, older ? older->count + 1 : 1, older};
    bindings->collections = arena_copy(bindings->arena, &added, sizeof added);
  }
  return term_var(var);
}

BindingsMark bindings_mark(Bindings *bindings) {
  bindings->barrier = bindings->count;
  return (BindingsMark){arena_mark(bindings->arena), bindings->newest, bindings->collections,
                        bindings->trail_length,      bindings->count,  bindings->hard};
}

static Change *change_at(const Bindings *bindings, uint32_t position) {
  return &bindings->trail.at[position / BINDINGS_PAGE][position % BINDINGS_PAGE];
}

void bindings_undo(Bindings *bindings, const BindingsMark *mark) {
  while (bindings->trail_length > mark->trail_length) {
    const Change *change = change_at(bindings, --bindings->trail_length);
    memcpy(change->place, &change->old, sizeof change->old);
  }
  bindings->newest = mark->newest;
  bindings->collections = mark->collections;
  bindings->count = bindings->barrier = mark->count;
  bindings->hard = mark->hard;
  bindings->woken.len = 0;
  arena_release(bindings->arena, mark->memory);
}

void bindings_save(Bindings *bindings, void *place) {
  if (bindings->trail_length / BINDINGS_PAGE == bindings->trail.len) {
    Change *page = arena_alloc(bindings->tables, BINDINGS_PAGE * sizeof *page);
    VEC_PUSH(bindings->tables, bindings->trail, page);
  }
  Change *change = change_at(bindings, bindings->trail_length++);
  change->place = place;
  memcpy(&change->old, place, sizeof change->old);
}

void bindings_commit(Bindings *bindings, const BindingsMark *mark) {
  while (bindings->trail_recycled < mark->trail_length / BINDINGS_PAGE) {
    Change *page = bindings->trail.at[bindings->trail_recycled++];
    VEC_PUSH(bindings->tables, bindings->trail, page);
  }
}

// What the unknown of a value stands for, or TERM_NONE if there is nothing to follow.
static Term link_of(const Bindings *bindings, Term value) {
  return value_is_known(value) ? TERM_NONE
                               : bindings_unknown(bindings, term_monomial(value, 0).var)->value;
}

// Follows a chain of bindings to its end, and shortens it so that long ones are walked once.
static Term follow_chain(Bindings *bindings, Var var) {
  Term end = term_var(var);
  for (Term link; !term_is_none(link = link_of(bindings, end));)
    end = value_shift(bindings->arena, link, term_constant(end));
  for (Term rest = end;;) {
    budget_tick(bindings->arena->budget, 1);
    Unknown *unknown = bindings_unknown(bindings, var);
    const Term link = unknown->value;
    if (term_is_none(link_of(bindings, link)))
      return end;
    unknown_save(bindings, var, &unknown->value);
    unknown->value = rest;
    var = term_monomial(link, 0).var;
    rest = value_shift(bindings->arena, rest, num_neg(bindings->arena, term_constant(link)));
  }
}

static inline Term resolve(Bindings *bindings, Var var) {
  const Term link = bindings_unknown(bindings, var)->value;
  if (term_is_none(link))
    return term_var(var);
  return term_is_none(link_of(bindings, link)) ? link : follow_chain(bindings, var);
}

// A constant, or an unbound unknown plus one. A quantified variable stands for itself.
static inline Term variable_value(Bindings *bindings, Var var, const Term *environment) {
  if (var_index(var) >= FIRST_BOUND_INDEX)
    return term_var(var_make(var_index(var), SORT_INT));
  if (!environment)
    return resolve(bindings, var);
  const Term held = var == VAR_NIL ? term_int(0) : environment[var_index(var)];
  if (value_is_known(held))
    return held;
  return value_shift(bindings->arena, resolve(bindings, term_monomial(held, 0).var),
                     term_constant(held));
}

static inline void add_monomial(Bindings *bindings, Monomial monomial) {
  Monomial *all = bindings->sum.at;
  uint32_t place = bindings->sum.len;
  while (place > 0 && all[place - 1].var > monomial.var)
    place--;
  const size_t moved = bindings->sum.len - place;
  if (place > 0 && all[place - 1].var == monomial.var) {
    Num *coefficient = &all[place - 1].coefficient;
    *coefficient = num_add(bindings->arena, *coefficient, monomial.coefficient);
    if (!num_is(*coefficient, 0))
      return;
    memmove(all + place - 1, all + place, moved * sizeof *all);
    bindings->sum.len--;
  } else {
    if (moved)
      memmove(all + place + 1, all + place, moved * sizeof *all);
    all[place] = monomial;
    bindings->sum.len++;
  }
  bindings->arena->budget->ticks += moved / 8;
}

static inline Num add_term(Bindings *bindings, Num constant, Num factor, Term value) {
  if (!value_is_known(value))
    add_monomial(bindings, (Monomial){factor, term_monomial(value, 0).var});
  return num_add(bindings->arena, constant, num_mul(bindings->arena, factor, term_constant(value)));
}

static Num add_linear(Bindings *bindings, Num constant, Num sign, const Linear *linear,
                      const Term *environment) {
  Arena *arena = bindings->arena;
  budget_tick(arena->budget, linear->count);
  VEC_RESERVE(bindings->tables, bindings->sum, bindings->sum.len + linear->count + 1);
  for (uint32_t i = 0; i < linear->count; i++)
    constant = add_term(bindings, constant, num_mul(arena, sign, linear->monomials[i].coefficient),
                        bindings_value(bindings, term_var(linear->monomials[i].var), environment));
  return num_add(arena, constant, num_mul(arena, sign, linear->constant));
}

Sum sum_of(Bindings *bindings, Term plus, Term minus, const Term *environment) {
  budget_tick(bindings->arena->budget, 2);
  bindings->sum.len = 0;
  Num constant = num_of(0);
  if (term_is_immediate(plus))
    constant = add_term(bindings, constant, num_of(1), bindings_value(bindings, plus, environment));
  else
    constant = add_linear(bindings, constant, num_of(1), term_linear(plus), environment);
  if (!term_is_immediate(minus))
    constant = add_linear(bindings, constant, num_of(-1), term_linear(minus), environment);
  else if (minus.bits != term_int(0).bits)
    constant =
        add_term(bindings, constant, num_of(-1), bindings_value(bindings, minus, environment));
  return (Sum){bindings->sum.at, bindings->sum.len, constant};
}

Term sum_term(Arena *arena, Sum sum) {
  if (sum.count == 0)
    return term_num(arena, sum.constant);
  if (sum.count == 1 && num_is(sum.at[0].coefficient, 1))
    return value_shift(arena, term_var(sum.at[0].var), sum.constant);
  return term_sum(arena, sum.at, sum.count, sum.constant);
}

Term bindings_value_slowly(Bindings *bindings, Term term, const Term *environment) {
  if (value_is_known(term))
    return term;
  if (!term_is_immediate(term))
    return sum_term(bindings->arena, sum_of(bindings, term, term_int(0), environment));
  return value_shift(bindings->arena,
                     variable_value(bindings, term_immediate_var(term), environment),
                     term_constant(term));
}

const Pure *sum_literal(Arena *arena, PureKind kind, Sum sum, Num modulus) {
  budget_tick(arena->budget, 3);
  // Turning an equation round here saves the constructor a copy.
  if ((kind == PURE_EQ || kind == PURE_NE) && sum.count && num_sign(sum.at[0].coefficient) < 0) {
    for (uint32_t i = 0; i < sum.count; i++)
      sum.at[i].coefficient = num_neg(arena, sum.at[i].coefficient);
    sum.constant = num_neg(arena, sum.constant);
  }
  const Term term = sum_term(arena, sum), zero = term_int(0);
  switch (kind) {
  case PURE_EQ:
    return pure_eq(arena, term, zero);
  case PURE_NE:
    return pure_ne(arena, term, zero);
  case PURE_GE:
    return pure_ge(arena, term, zero);
  case PURE_DIVIDES:
    return pure_divides(arena, modulus, term);
  case PURE_NOT_DIVIDES:
    return pure_not(arena, pure_divides(arena, modulus, term));
  default: // regions belong to proofs, and mean nothing in a model
    budget_halt(arena->budget, HALT_INTERNAL);
  }
}

static const Pure *quantified_formula(Bindings *bindings, const Pure *pure,
                                      const Term *environment) {
  Arena *arena = bindings->arena;
  Var *bound = arena_alloc(arena, pure->count * sizeof *bound);
  for (uint32_t i = 0; i < pure->count; i++)
    bound[i] = var_make(var_index(pure->bound[i]), value_sort(var_sort(pure->bound[i])));
  Pure copy = {.kind = pure->kind, .count = pure->count, .bound = bound};
  const Term range = pure_bounded(pure);
  if (!term_is_none(range)) {
    const Pure *body = bindings_formula(bindings, pure_bounded_body(arena, pure), environment);
    return elements_fold(
        arena, pure_rebound(arena, &copy, bindings_collection(bindings, range, environment), body));
  }
  copy.body = bindings_formula(bindings, pure->body, environment);
  if (copy.body->kind == PURE_TRUE || copy.body->kind == PURE_FALSE)
    return copy.body;
  return arena_copy(arena, &copy, sizeof copy);
}

const Pure *bindings_formula(Bindings *bindings, const Pure *pure, const Term *environment) {
  if (pure->kind == PURE_TRUE || pure->kind == PURE_FALSE)
    return pure;
  if (pure_is_quantifier(pure))
    return quantified_formula(bindings, pure, environment);
  if (pure_is_property(pure))
    return bindings_property(bindings, pure, environment);
  if (!pure_is_connective(pure))
    return sum_literal(bindings->arena, pure->kind, sum_of_literal(bindings, pure, environment),
                       pure->modulus);
  const Pure **parts = arena_alloc(bindings->arena, pure->count * sizeof *parts);
  for (uint32_t i = 0; i < pure->count; i++)
    parts[i] = bindings_formula(bindings, pure->parts[i], environment);
  return pure->kind == PURE_AND ? pure_all(bindings->arena, parts, pure->count)
                                : pure_any(bindings->arena, parts, pure->count);
}

typedef struct Gathering {
  Bindings *bindings;
  VarVec *vars;
} Gathering;

static bool gather(void *context, Var var) {
  const Gathering *gathering = context;
  Unknown *unknown = bindings_unknown(gathering->bindings, var);
  if (!unknown->number && var_index(var) >= gathering->bindings->rigid) {
    VEC_PUSH(gathering->bindings->arena, *gathering->vars, var);
    unknown->number = 1;
  }
  return false;
}

static int compare_vars(const void *a, const void *b) {
  const Var x = *(const Var *)a, y = *(const Var *)b;
  return (x > y) - (x < y);
}

static void add_domain(Arena *arena, Term term, const Domain *domain, PureVec *facts) {
  if (domain->has_low)
    VEC_PUSH(arena, *facts, pure_ge(arena, term, term_num(arena, domain->low)));
  if (domain->has_high)
    VEC_PUSH(arena, *facts, pure_ge(arena, term_num(arena, domain->high), term));
  for (const Hole *hole = domain->holes; hole; hole = hole->older) {
    budget_tick(arena->budget, 3);
    VEC_PUSH(arena, *facts, pure_ne(arena, term, term_num(arena, hole->value)));
  }
}

void bindings_residue(Bindings *bindings, const Constraint *since, PureVec *facts, VarVec *vars) {
  Arena *arena = bindings->arena;
  for (const Constraint *at = bindings->newest; at != since; at = at->older) {
    budget_tick(arena->budget, 1);
    if (!at->pure)
      continue;
    const Pure *fact = bindings_formula(bindings, at->pure, NULL);
    VEC_PUSH(arena, *facts, fact);
    pure_some_var(fact, gather, &(Gathering){bindings, vars});
  }
  if (vars->len)
    qsort(vars->at, vars->len, sizeof *vars->at, compare_vars);
  for (uint32_t i = 0; i < vars->len; i++) {
    Unknown *unknown = bindings_unknown(bindings, vars->at[i]);
    unknown->number = 0;
    if (unknown->domain)
      add_domain(arena, term_var(vars->at[i]), unknown->domain, facts);
  }
}
