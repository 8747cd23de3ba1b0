#include "api/expr.h"

#include <inttypes.h>
#include <stdio.h>

typedef enum Form {
  FORM_VARIABLE,
  FORM_CONSTANT,
  FORM_SUM,
  FORM_DIFFERENCE,
  FORM_TERM,
  FORM_CALL, // the first of the formulas
  FORM_AND,
  FORM_OR,
  FORM_STAR,
  FORM_FORMULA,
} Form;

// The text `before`, then the parts with `between` between them, then `after`.
struct Expr {
  Form form;
  bool spatial;
  uint32_t serial, count;
  size_t length; // of the whole text
  const char *before, *between, *after;
  const struct Part *parts;
  ArenaMark mark; // of the nodes' arena, before this one was made
};

typedef struct Part {
  const Expr *expr;
  bool bracketed;
} Part;

// What to build. The strings in `before` are joined; the rest are literals.
typedef struct Plan {
  Session *session;
  Form form;
  bool spatial;
  const char *before[3], *between, *after;
  size_t count;
  const linnet_expr *parts;
  linnet_expr result;
} Plan;

static bool is_formula(Form form) {
  return form >= FORM_CALL;
}

const Expr *expr_find(Session *session, linnet_expr handle) {
  if (!session)
    return NULL;
  const Builder *builder = &session->builder;
  const uint32_t index = (uint32_t)handle - 1;
  if (index < builder->exprs.len && builder->exprs.at[index]->serial == handle >> 32)
    return builder->exprs.at[index];
  if (handle != LINNET_NO_EXPR || session->error.status == LINNET_OK)
    session_fail(session, LINNET_MISUSE, "an expression was released, or is not of this session");
  return NULL;
}

static const Expr *find_as(Session *session, linnet_expr handle, bool formula) {
  const Expr *expr = expr_find(session, handle);
  if (!expr || is_formula(expr->form) == formula)
    return expr;
  session_fail(session, LINNET_MISUSE, "%s",
               formula ? "a term stands where a formula belongs"
                       : "a formula stands where a term belongs");
  return NULL;
}

const Expr *expr_find_formula(Session *session, linnet_expr handle) {
  return find_as(session, handle, true);
}

bool expr_is_call(const Expr *expr) {
  return expr->form == FORM_CALL;
}

// Chains of one operator stay flat, so that their length does not count as nesting.
static bool needs_brackets(const Plan *plan, const Expr *part, size_t position) {
  if (part->form == FORM_VARIABLE || part->form == FORM_CONSTANT || part->form == FORM_CALL)
    return false;
  switch (plan->form) {
  case FORM_SUM:
    return false;
  case FORM_DIFFERENCE:
    return position > 0;
  case FORM_TERM:
    return true;
  case FORM_AND:
  case FORM_OR:
  case FORM_STAR:
    return part->form != plan->form || part->spatial != plan->spatial;
  default:
    return is_formula(part->form);
  }
}

static void make_node(void *context) {
  Plan *plan = context;
  Builder *builder = &plan->session->builder;
  VEC_RESERVE(&builder->index_arena, builder->exprs, (size_t)builder->exprs.len + 1);
  Arena *arena = &builder->node_arena;
  const ArenaMark mark = arena_mark(arena);
  Text before = {.arena = arena};
  for (size_t i = 0; i < 3 && plan->before[i]; i++)
    text_add(&before, plan->before[i]);
  Part *parts = ARENA_ARRAY(arena, Part, plan->count);
  Expr *expr = ARENA_NEW(arena, Expr);
  // The serial number tells a live handle from a stale one, and most likely from another session's.
  *expr = (Expr){.form = plan->form,
                 .spatial = plan->spatial,
                 .serial = ++builder->serial + (uint32_t)((uintptr_t)builder >> 4) * 0x9e3779b9U,
                 .count = (uint32_t)plan->count,
                 .before = text_string(&before),
                 .between = plan->between ? plan->between : "",
                 .after = plan->after ? plan->after : "",
                 .parts = parts,
                 .mark = mark};
  expr->length = before.bytes.len + strlen(expr->after);
  for (size_t i = 0; i < plan->count; i++) {
    const Expr *part = builder->exprs.at[(uint32_t)plan->parts[i] - 1];
    parts[i] = (Part){part, needs_brackets(plan, part, i)};
    expr->length += part->length + (parts[i].bracketed ? 2 : 0) + (i ? strlen(expr->between) : 0);
  }
  if (expr->length > MAX_TEXT_BYTES) {
    arena_release(arena, mark);
    session_fail(plan->session, LINNET_BAD_INPUT, "the expression is longer than %d MB as text",
                 MAX_TEXT_BYTES >> 20);
    return;
  }
  builder->exprs.at[builder->exprs.len++] = expr;
  plan->result = (uint64_t)expr->serial << 32 | builder->exprs.len;
}

// The parts must have been checked.
static linnet_expr build(Plan plan) {
  if (plan.session)
    session_compute(plan.session, make_node, &plan);
  return plan.result;
}

static linnet_expr misuse(Session *session, const char *message) {
  session_fail(session, LINNET_MISUSE, "%s", message);
  return LINNET_NO_EXPR;
}

static bool are_terms(Session *session, size_t count, const linnet_expr *handles) {
  if ((count && !handles) || count > UINT32_MAX)
    return misuse(session, "the array of expressions is NULL or too long");
  for (size_t i = 0; i < count; i++)
    if (!find_as(session, handles[i], false))
      return false;
  return true;
}

typedef struct Pending {
  const Expr *expr;
  size_t at;
} Pending;

static size_t put(char *bytes, size_t at, const char *string) {
  while (*string)
    bytes[at++] = *string++;
  return at;
}

// Each part's length is known, so the parts can be written in any order, without recursion.
void expr_print(Text *text, const Expr *expr) {
  const size_t start = text->bytes.len;
  VEC_RESERVE(text->arena, text->bytes, start + expr->length + 1);
  char *bytes = text->bytes.at;
  const ArenaMark mark = arena_mark(text->arena);
  VEC(Pending) pending = {0};
  VEC_PUSH(text->arena, pending, (Pending){expr, start});
  while (pending.len) {
    const Pending next = pending.at[--pending.len];
    size_t at = put(bytes, next.at, next.expr->before);
    for (uint32_t i = 0; i < next.expr->count; i++) {
      const Part *part = &next.expr->parts[i];
      at = put(bytes, put(bytes, at, i ? next.expr->between : ""), part->bracketed ? "(" : "");
      VEC_PUSH(text->arena, pending, (Pending){part->expr, at});
      at = put(bytes, at + part->expr->length, part->bracketed ? ")" : "");
    }
    put(bytes, at, next.expr->after);
  }
  arena_release(text->arena, mark);
  text->bytes.len += (uint32_t)expr->length;
  bytes[text->bytes.len] = '\0';
}

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

bool expr_check_name(Session *session, const char *name) {
  static const char *const words[] = {"nil", "null", "emp", "true", "false", "exists", "forall"};
  if (!name)
    return misuse(session, "a name is NULL");
  bool legal = strspn(name, LETTERS) > 0 && !name[strspn(name, LETTERS DIGITS "'")];
  for (size_t i = 0; legal && i < sizeof words / sizeof *words; i++)
    legal = strcmp(name, words[i]) != 0;
  if (!legal)
    session_fail(session, LINNET_MISUSE, "'%s' cannot be a name", name);
  return legal;
}

linnet_expr linnet_var(linnet_session *session, const char *name) {
  if (!expr_check_name(session, name))
    return LINNET_NO_EXPR;
  return build((Plan){.session = session, .form = FORM_VARIABLE, .before = {name}});
}

linnet_expr linnet_nil(linnet_session *session) {
  return build((Plan){.session = session, .form = FORM_CONSTANT, .before = {"nil"}});
}

linnet_expr linnet_int(linnet_session *session, int64_t value) {
  char digits[24];
  (void)snprintf(digits, sizeof digits, "%" PRId64, value);
  return linnet_decimal(session, digits);
}

linnet_expr linnet_decimal(linnet_session *session, const char *digits) {
  const bool negative = digits && *digits == '-';
  if (!digits || !digits[negative] || digits[negative + strspn(digits + negative, DIGITS)])
    return misuse(session, "an integer must be decimal digits after an optional minus sign");
  return build((Plan){.session = session,
                      .form = FORM_CONSTANT,
                      .before = {negative ? "(" : "", digits, negative ? ")" : ""}});
}

linnet_expr linnet_bool(linnet_session *session, bool value) {
  return build(
      (Plan){.session = session, .form = FORM_FORMULA, .before = {value ? "true" : "false"}});
}

linnet_expr linnet_emp(linnet_session *session) {
  return build((Plan){.session = session, .form = FORM_STAR, .spatial = true, .before = {"emp"}});
}

linnet_expr linnet_binary(linnet_session *session, linnet_expr left, linnet_operator op,
                          linnet_expr right) {
  static const struct {
    const char *symbol;
    Form form;
  } operators[] = {
      [LINNET_PLUS] = {" + ", FORM_SUM},  [LINNET_MINUS] = {" - ", FORM_DIFFERENCE},
      [LINNET_TIMES] = {"*", FORM_TERM},  [LINNET_EQ] = {"=", FORM_FORMULA},
      [LINNET_NE] = {"!=", FORM_FORMULA}, [LINNET_LT] = {"<", FORM_FORMULA},
      [LINNET_LE] = {"<=", FORM_FORMULA}, [LINNET_GT] = {">", FORM_FORMULA},
      [LINNET_GE] = {">=", FORM_FORMULA}, [LINNET_AND] = {" & ", FORM_AND},
      [LINNET_OR] = {" | ", FORM_OR},     [LINNET_STAR] = {" * ", FORM_STAR},
  };
  if ((size_t)op >= sizeof operators / sizeof *operators)
    return misuse(session, "unknown operator");
  const bool of_formulas = op >= LINNET_AND;
  const Expr *a = find_as(session, left, of_formulas);
  const Expr *b = a ? find_as(session, right, of_formulas) : NULL;
  if (!b)
    return LINNET_NO_EXPR;
  const bool spatial = a->spatial || b->spatial || op == LINNET_STAR;
  return build((Plan){.session = session,
                      .form = operators[op].form,
                      .spatial = spatial,
                      .between = op == LINNET_OR && spatial ? " \\/ " : operators[op].symbol,
                      .count = 2,
                      .parts = (linnet_expr[]){left, right}});
}

linnet_expr linnet_not(linnet_session *session, linnet_expr pure) {
  if (!expr_find_formula(session, pure))
    return LINNET_NO_EXPR;
  return build((Plan){
      .session = session, .form = FORM_FORMULA, .before = {"!"}, .count = 1, .parts = &pure});
}

// `before`, the terms with commas between them, and `after`.
static Plan listing(Session *session, size_t count, const linnet_expr *terms, const char *after) {
  return (Plan){.session = session,
                .form = FORM_CALL,
                .spatial = true,
                .between = ",",
                .after = after,
                .count = count,
                .parts = terms};
}

linnet_expr linnet_call(linnet_session *session, const char *predicate, size_t count,
                        const linnet_expr *arguments) {
  if (!are_terms(session, count, arguments) || !expr_check_name(session, predicate))
    return LINNET_NO_EXPR;
  Plan plan = listing(session, count, arguments, ")");
  plan.before[0] = predicate;
  plan.before[1] = "(";
  return build(plan);
}

linnet_expr linnet_points_to(linnet_session *session, linnet_expr address, const char *record,
                             size_t count, const linnet_expr *fields) {
  if (!are_terms(session, 1, &address) || !are_terms(session, count, fields) ||
      !expr_check_name(session, record))
    return LINNET_NO_EXPR;
  Plan plan = listing(session, count, fields, "}");
  plan.before[0] = record;
  plan.before[1] = "{";
  const linnet_expr contents = build(plan);
  if (!contents)
    return LINNET_NO_EXPR;
  return build((Plan){.session = session,
                      .form = FORM_STAR,
                      .spatial = true,
                      .between = "->",
                      .count = 2,
                      .parts = (linnet_expr[]){address, contents}});
}

static linnet_expr quantify(Session *session, const char *quantifier, size_t count,
                            const linnet_expr *variables, linnet_expr body) {
  const Expr *inside = expr_find_formula(session, body);
  if (!inside || !are_terms(session, count, variables))
    return LINNET_NO_EXPR;
  for (size_t i = 0; i < count; i++)
    if (expr_find(session, variables[i])->form != FORM_VARIABLE)
      return misuse(session, "only a variable can be bound");
  if (count == 0)
    return body;
  Plan plan = listing(session, count, variables, ".");
  plan.before[0] = quantifier;
  const linnet_expr binder = build(plan);
  if (!binder)
    return LINNET_NO_EXPR;
  return build((Plan){.session = session,
                      .form = FORM_FORMULA,
                      .spatial = inside->spatial,
                      .before = {"("},
                      .between = " ",
                      .after = ")",
                      .count = 2,
                      .parts = (linnet_expr[]){binder, body}});
}

linnet_expr linnet_exists(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr body) {
  return quantify(session, "exists ", count, variables, body);
}

linnet_expr linnet_forall(linnet_session *session, size_t count, const linnet_expr *variables,
                          linnet_expr pure) {
  return quantify(session, "forall ", count, variables, pure);
}

// Such a text cannot reach out of the brackets that it is put in.
static bool is_self_contained(const char *text) {
  size_t depth = 0;
  for (const char *at = text; *at; at++) {
    if (*at == ';' || (at[0] == '/' && (at[1] == '/' || at[1] == '*')))
      return false;
    if (*at == '(')
      depth++;
    else if (*at == ')' && depth-- == 0)
      return false;
  }
  return depth == 0;
}

linnet_expr linnet_formula(linnet_session *session, const char *text) {
  if (!text || !is_self_contained(text))
    return misuse(session, "a formula's text must have matching brackets, and no ';' or comment");
  return build((Plan){.session = session, .form = FORM_FORMULA, .spatial = true, .before = {text}});
}

linnet_status linnet_release_from(linnet_session *session, linnet_expr first) {
  const Expr *expr = expr_find(session, first);
  if (!expr)
    return LINNET_MISUSE;
  session->builder.exprs.len = (uint32_t)first - 1;
  arena_release(&session->builder.node_arena, expr->mark);
  return LINNET_OK;
}
