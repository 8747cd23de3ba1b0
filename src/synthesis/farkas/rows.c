#include "synthesis/farkas/rows.h"

#include "pure/survey.h"
#include "synthesis/farkas/limits.h"

static Expr number(const Rows *rows, int64_t value) {
  return nonlinear_constant(rows->system, num_of(value));
}
static Expr binary(const Rows *rows, ExprOp op, Expr a, Expr b) {
  return nonlinear_binary(rows->system, op, a, b);
}
static Expr all_of(const Rows *rows, ExprOp op, const ExprVec *args) {
  return nonlinear_apply(rows->system, op, args->at, args->len);
}
static Expr times(const Rows *rows, Num factor, Expr expr) {
  return num_is(factor, 1)
             ? expr
             : binary(rows, EXPR_PRODUCT, nonlinear_constant(rows->system, factor), expr);
}
static Expr equals(const Rows *rows, Expr expr, int64_t value) {
  return binary(rows, EXPR_EQ, expr, number(rows, value));
}
static Expr between(const Rows *rows, Expr expr, int64_t low, int64_t high) {
  return binary(rows, EXPR_AND, binary(rows, EXPR_GE, expr, number(rows, low)),
                binary(rows, EXPR_GE, number(rows, high), expr));
}
static void add(const Rows *rows, ExprVec *exprs, Expr expr) {
  VEC_PUSH(rows->bench->arena, *exprs, expr);
}

static Sort row_sort(const Rows *rows) {
  return rows->kind == ROW_LOCATIONS ? SORT_LOC : SORT_INT;
}

Expr rows_weight_at_most(Rows *rows, uint32_t relation, int32_t most) {
  const ExprVec *row = &rows->coefficients[relation];
  ExprVec sizes = {0};
  for (uint32_t i = 0; i + 1 < row->len; i++) {
    const Expr size = nonlinear_real(rows->system);
    nonlinear_require(rows->system, binary(rows, EXPR_GE, size, row->at[i]));
    nonlinear_require(rows->system,
                      binary(rows, EXPR_GE, size, times(rows, num_of(-1), row->at[i])));
    add(rows, &sizes, size);
  }
  return binary(rows, EXPR_GE, number(rows, most), all_of(rows, EXPR_SUM, &sizes));
}

Expr rows_are_units(Rows *rows, uint32_t relation) {
  const ExprVec *row = &rows->coefficients[relation];
  ExprVec bounds = {0};
  for (uint32_t i = 0; i + 1 < row->len; i++)
    add(rows, &bounds, between(rows, row->at[i], -1, 1));
  return all_of(rows, EXPR_AND, &bounds);
}

Expr rows_is_zero(Rows *rows, uint32_t relation, uint32_t position) {
  return equals(rows, rows->coefficients[relation].at[position], 0);
}

// At most two locations, with opposite signs, and the constant 0 for `=` or -1 for `!=`.
static void restrict_to_comparison(Rows *rows, uint32_t relation) {
  const ExprVec *row = &rows->coefficients[relation];
  const Expr sum = nonlinear_apply(rows->system, EXPR_SUM, row->at, row->len - 1);
  ExprVec used = {0};
  for (uint32_t i = 0; i + 1 < row->len; i++)
    add(rows, &used,
        binary(rows, EXPR_OR, equals(rows, row->at[i], 1), equals(rows, row->at[i], -1)));
  nonlinear_require(rows->system, all_of(rows, EXPR_OR, &used));
  nonlinear_require(rows->system, between(rows, sum, -1, 1));
  nonlinear_require(rows->system, rows_weight_at_most(rows, relation, 2));
  nonlinear_require(rows->system, between(rows, VEC_LAST(*row), -1, 0));
}

// The comparison is `=` where the goal has the same location, and `!=` elsewhere.
static void restrict_to_hints(Rows *rows, uint32_t relation) {
  const Relation *unknown = &rows->relations[relation];
  const ExprVec *row = &rows->coefficients[relation];
  ExprVec summands = {0};
  for (uint32_t i = 0; i < unknown->params.len; i++)
    if (var_sort(unknown->params.at[i]) == SORT_LOC) {
      const Var hint = term_as_var(unknown->hints[var_index(unknown->params.at[i])]);
      add(rows, &summands, times(rows, num_of(var_index(hint)), row->at[i]));
    }
  const Expr same = equals(rows, all_of(rows, EXPR_SUM, &summands), 0);
  const Expr different = nonlinear_apply(rows->system, EXPR_NOT, &same, 1);
  nonlinear_require(rows->system, binary(rows, EXPR_OR, same, equals(rows, VEC_LAST(*row), -1)));
  nonlinear_require(rows->system,
                    binary(rows, EXPR_OR, different, equals(rows, VEC_LAST(*row), 0)));
}

Rows rows_new(const Bench *bench, RowKind kind, const Relation *relations, uint32_t count) {
  Rows rows = {bench,
               nonlinear_new(bench->arena, theory_oracle(bench->search->theory)),
               kind,
               relations,
               count,
               ARENA_ARRAY(bench->arena, ExprVec, count),
               {.arena = bench->arena}};
  for (uint32_t r = 0; r < count; r++) {
    const VarVec *params = &relations[r].params;
    for (uint32_t i = 0; i <= params->len; i++) {
      const bool takes_part = i == params->len || var_sort(params->at[i]) == row_sort(&rows);
      add(&rows, &rows.coefficients[r],
          takes_part ? nonlinear_integer(rows.system) : number(&rows, 0));
    }
    if (kind != ROW_EQUATION)
      nonlinear_require(rows.system, rows_are_units(&rows, r));
    if (kind == ROW_LOCATIONS)
      restrict_to_comparison(&rows, r);
    if (kind == ROW_LOCATIONS && relations[r].hints)
      restrict_to_hints(&rows, r);
  }
  return rows;
}

// A location as an integer term.
static Term as_number(Term term) {
  if (term_sort(term) == SORT_INT)
    return term;
  const Var var = term_as_var(term);
  return var == VAR_NIL ? term_int(0) : term_var(var_make(var_index(var), SORT_INT));
}

// `term >= 0` or `term = 0`.
typedef struct KnownRow {
  Term term;
  bool is_equation;
} KnownRow;
typedef VEC(KnownRow) KnownRowVec;

// False if the literal is of the other sort or is no row.
static bool row_of_literal(const Rows *rows, const Pure *literal, KnownRow *row) {
  Arena *arena = rows->bench->arena;
  if (literal->kind == PURE_INSIDE)
    literal = pure_ne(arena, literal->a, term_nil_for(literal->a));
  const bool comparison = literal->kind == PURE_EQ || literal->kind == PURE_GE ||
                          (literal->kind == PURE_NE && rows->kind == ROW_LOCATIONS);
  if (!comparison || term_sort(literal->a) != row_sort(rows))
    return false;
  *row = (KnownRow){term_sub(arena, as_number(literal->a), as_number(literal->b)),
                    literal->kind == PURE_EQ};
  if (literal->kind == PURE_NE)
    row->term = term_sub(arena, row->term, term_int(1));
  return true;
}

static KnownRowVec rows_of_premise(const Rows *rows, const Pure *premise) {
  KnownRowVec known = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(premise); i++) {
    KnownRow row;
    if (row_of_literal(rows, pure_conjunct(premise, i), &row))
      VEC_PUSH(rows->bench->arena, known, row);
  }
  return known;
}

// A linear form in the clause's variables, whose coefficients are sums of unknowns. The column of
// VAR_NONE holds the constant.
typedef struct Column {
  Var var;
  ExprVec summands;
} Column;
typedef VEC(Column) Form;

static ExprVec *column(const Rows *rows, Form *form, Var var) {
  for (uint32_t i = 0; i < form->len; i++)
    if (form->at[i].var == var)
      return &form->at[i].summands;
  VEC_PUSH(rows->bench->arena, *form, (Column){.var = var});
  return &VEC_LAST(*form).summands;
}

static void add_multiple(const Rows *rows, Form *form, Expr factor, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial monomial = term_monomial(term, i);
    add(rows, column(rows, form, monomial.var), times(rows, monomial.coefficient, factor));
  }
  if (!num_is(term_constant(term), 0))
    add(rows, column(rows, form, VAR_NONE), times(rows, term_constant(term), factor));
}

static void add_row(const Rows *rows, Form *form, int32_t sign, const ExprVec *row,
                    const Occurrence *occurrence) {
  Arena *arena = rows->bench->arena;
  for (uint32_t i = 0; i < occurrence->args.len; i++)
    if (term_sort(occurrence->args.at[i]) == row_sort(rows))
      add_multiple(rows, form, row->at[i],
                   term_scale(arena, num_of(sign), as_number(occurrence->args.at[i])));
  add_multiple(rows, form, VEC_LAST(*row), term_int(sign));
}

// New unknowns that are the relation's row times 0, 1 or, for an equation, -1.
static ExprVec multiple_of_row(const Rows *rows, uint32_t relation) {
  const ExprVec *row = &rows->coefficients[relation];
  ExprVec multiple = {0}, choices = {0};
  for (uint32_t i = 0; i < row->len; i++)
    add(rows, &multiple, nonlinear_real(rows->system));
  for (int64_t factor = 1; factor >= (rows->kind == ROW_EQUATION ? -1 : 0); factor--) {
    ExprVec same = {0};
    for (uint32_t i = 0; i < row->len; i++)
      add(rows, &same,
          binary(rows, EXPR_EQ, multiple.at[i], times(rows, num_of(factor), row->at[i])));
    add(rows, &choices, all_of(rows, EXPR_AND, &same));
  }
  nonlinear_require(rows->system, all_of(rows, EXPR_OR, &choices));
  return multiple;
}

// Requires that `form` is the negation of a combination of the premises, plus a slack, and returns
// the condition that the slack is 0.
static Expr require_combination(const Rows *rows, Form form, const KnownRowVec *premises) {
  for (uint32_t i = 0; i < premises->len; i++) {
    const Expr lambda = nonlinear_real(rows->system);
    if (!premises->at[i].is_equation)
      nonlinear_require(rows->system, binary(rows, EXPR_GE, lambda, number(rows, 0)));
    add_multiple(rows, &form, lambda, premises->at[i].term);
  }
  const Expr constant = all_of(rows, EXPR_SUM, column(rows, &form, VAR_NONE));
  nonlinear_require(rows->system, binary(rows, EXPR_GE, number(rows, 0), constant));
  for (uint32_t i = 0; i < form.len; i++)
    if (form.at[i].var != VAR_NONE)
      nonlinear_require(rows->system,
                        equals(rows, all_of(rows, EXPR_SUM, &form.at[i].summands), 0));
  return equals(rows, constant, 0);
}

// premises & given -> sign * row(wanted) >= 0
static Expr require_wanted(const Rows *rows, const Clause *clause, const KnownRowVec *premises,
                           int32_t sign) {
  Form form = {0};
  add_row(rows, &form, -sign, &rows->coefficients[clause->wanted.relation], &clause->wanted);
  for (uint32_t i = 0; i < clause->given.len; i++) {
    const ExprVec multiple = multiple_of_row(rows, clause->given.at[i].relation);
    add_row(rows, &form, 1, &multiple, &clause->given.at[i]);
  }
  return require_combination(rows, form, premises);
}

// premises & given -> head >= 0, where `false` is -1 >= 0. The row is needed, so its multiplier is
// not 0, and dividing by it leaves a positive multiple of the head.
static Expr require_head(const Rows *rows, const Clause *clause, const KnownRowVec *premises) {
  KnownRow head = {.term = term_int(-1)};
  row_of_literal(rows, clause->head, &head);
  const Expr scale = nonlinear_real(rows->system);
  nonlinear_require(rows->system, binary(rows, EXPR_GT, scale, number(rows, 0)));
  Form form = {0};
  add_multiple(rows, &form, scale, term_scale(rows->bench->arena, num_of(-1), head.term));
  for (uint32_t i = 0; i < clause->given.len; i++)
    add_row(rows, &form, 1, &rows->coefficients[clause->given.at[i].relation],
            &clause->given.at[i]);
  return binary(rows, EXPR_AND, require_combination(rows, form, premises), equals(rows, scale, 1));
}

static void describe_term(Text *key, Term term) {
  for (uint32_t i = 0; i < term_size(term); i++) {
    num_print(key, term_monomial(term, i).coefficient);
    text_format(key, "*%u+", term_monomial(term, i).var);
  }
  num_print(key, term_constant(term));
  text_add(key, ",");
}

static void describe_occurrence(const Rows *rows, Text *key, const Occurrence *occurrence) {
  text_format(key, "U%u:", occurrence->relation);
  for (uint32_t i = 0; i < occurrence->args.len; i++)
    if (term_sort(occurrence->args.at[i]) == row_sort(rows))
      describe_term(key, occurrence->args.at[i]);
}

// Branches that differ only in their wiring, as trees of one size do, give the same condition.
static bool is_new(Rows *rows, const Clause *clause, const KnownRowVec *premises) {
  Text key = {.arena = rows->bench->arena};
  for (uint32_t i = 0; i < premises->len; i++) {
    text_add(&key, premises->at[i].is_equation ? "=" : ">");
    describe_term(&key, premises->at[i].term);
  }
  for (uint32_t i = 0; i < clause->given.len; i++)
    describe_occurrence(rows, &key, &clause->given.at[i]);
  describe_occurrence(rows, &key, &clause->wanted);
  text_add(&key, clause->frontier ? "!" : ".");
  return (*table_insert(&rows->encoded, key.bytes.at, key.bytes.len))++ == 0;
}

void rows_require(Rows *rows, const Clause *clause, ExprVec *exact) {
  const KnownRowVec premises = rows_of_premise(rows, clause->premise);
  if (clause->head) {
    add(rows, exact, require_head(rows, clause, &premises));
  } else if (is_new(rows, clause, &premises)) {
    add(rows, exact, require_wanted(rows, clause, &premises, 1));
    if (rows->kind == ROW_EQUATION)
      require_wanted(rows, clause, &premises, -1);
  }
}

// The term's value at a point, whose coordinates are made as they are needed.
static Expr value_at(const Rows *rows, Form *point, Term term) {
  ExprVec summands = {0};
  add(rows, &summands, nonlinear_constant(rows->system, term_constant(term)));
  for (uint32_t i = 0; i < term_size(term); i++) {
    ExprVec *coordinate = column(rows, point, term_monomial(term, i).var);
    if (coordinate->len == 0)
      add(rows, coordinate, nonlinear_integer(rows->system));
    add(rows, &summands, times(rows, term_monomial(term, i).coefficient, VEC_LAST(*coordinate)));
  }
  return all_of(rows, EXPR_SUM, &summands);
}

Expr rows_witness(Rows *rows, const Pure *premise, const Occurrence *occurrence, bool holds) {
  const KnownRowVec premises = rows_of_premise(rows, premise);
  const ExprVec *row = &rows->coefficients[occurrence->relation];
  Form point = {0};
  ExprVec conditions = {0}, summands = {0};
  for (uint32_t i = 0; i < premises.len; i++)
    add(rows, &conditions,
        binary(rows, premises.at[i].is_equation ? EXPR_EQ : EXPR_GE,
               value_at(rows, &point, premises.at[i].term), number(rows, 0)));
  add(rows, &summands, VEC_LAST(*row));
  for (uint32_t i = 0; i < occurrence->args.len; i++) {
    if (term_sort(occurrence->args.at[i]) != row_sort(rows))
      continue;
    const Expr value = value_at(rows, &point, as_number(occurrence->args.at[i]));
    const Expr product = nonlinear_integer(rows->system);
    ExprVec choices = {0};
    for (int64_t factor = -1; factor <= 1; factor++)
      add(rows, &choices,
          binary(rows, EXPR_AND, equals(rows, row->at[i], factor),
                 binary(rows, EXPR_EQ, product, times(rows, num_of(factor), value))));
    add(rows, &conditions, all_of(rows, EXPR_OR, &choices));
    add(rows, &summands, product);
  }
  const Expr total = all_of(rows, EXPR_SUM, &summands), zero = number(rows, 0);
  add(rows, &conditions,
      holds ? binary(rows, EXPR_GE, total, zero) : binary(rows, EXPR_GT, zero, total));
  return all_of(rows, EXPR_AND, &conditions);
}

bool rows_solve(Rows *rows) {
  return nonlinear_solve(rows->system, FARKAS_SYSTEM_EFFORT) == SATISFIABLE;
}

Num rows_coefficient(const Rows *rows, uint32_t relation, uint32_t position) {
  Num value = num_of(0);
  nonlinear_value(rows->system, rows->coefficients[relation].at[position], &value, NULL);
  return num_copy(rows->bench->arena, value);
}

const Pure *rows_literal(const Rows *rows, uint32_t relation) {
  Arena *arena = rows->bench->arena;
  const VarVec *params = &rows->relations[relation].params;
  const Num constant = rows_coefficient(rows, relation, params->len);
  Term sum = term_num(arena, constant), sides[2] = {term_var(VAR_NIL), term_var(VAR_NIL)};
  for (uint32_t i = 0; i < params->len; i++) {
    const Num coefficient = rows_coefficient(rows, relation, i);
    if (var_sort(params->at[i]) == SORT_INT)
      sum = term_add_scaled(arena, sum, coefficient, term_var(params->at[i]));
    else if (!num_is(coefficient, 0))
      sides[num_is(coefficient, 1)] = term_var(params->at[i]);
  }
  if (rows->kind == ROW_LOCATIONS)
    return (num_is(constant, 0) ? pure_eq : pure_ne)(arena, sides[0], sides[1]);
  return (rows->kind == ROW_EQUATION ? pure_eq : pure_ge)(arena, sum, term_int(0));
}
