// Keeps the session's expressions, and checks each new node against the grammar.
#include "api/expr/grammar.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <stdlib.h>

#define DIGITS "0123456789"

// A node's own symbols, and a part's separator and brackets, take at most so many bytes.
enum { MOST_OWN_BYTES = 12, MOST_BYTES_AROUND_A_PART = 6 };

static bool misuse(Session *session, const char *message) {
  session_fail(session, LINNET_MISUSE, "%s", message);
  return false;
}

const Expr *expr_find(Session *session, linnet_expr handle) {
  if (!session)
    return NULL;
  const Builder *builder = &session->builder;
  const uint32_t index = (uint32_t)handle - 1;
  if (index < builder->exprs.len && builder->exprs.at[index]->handle == handle)
    return builder->exprs.at[index];
  if (handle != LINNET_NO_EXPR || session->error.status == LINNET_OK)
    misuse(session, "an expression was released, or is not of this session");
  return NULL;
}

static const char *category_name(Category category) {
  return category == CATEGORY_ENTAILMENT ? "an entailment"
         : category == CATEGORY_TERM     ? "a term"
                                         : "a formula";
}

const Expr *expr_find_as(Session *session, linnet_expr handle, Category category) {
  const Expr *expr = expr_find(session, handle);
  if (!expr || grammar_of(expr->node.kind)->category & category)
    return expr;
  session_fail(session, LINNET_MISUSE, "%s stands where %s belongs",
               category_name(grammar_of(expr->node.kind)->category), category_name(category));
  return NULL;
}

// ---- Names ----

// The number of bytes of the name that the text starts with.
static size_t name_length(const char *text) {
  for (size_t length = 0;;) {
    uint32_t c = (unsigned char)text[length];
    const uint32_t size = c < 0x80 ? 1 : utf8_decode(text + length, UTF8_MAX_BYTES, &c);
    const bool is_letter = size == 1 ? (c | 0x20) - 'a' < 26 || c == '_' : unicode_is_letter(c);
    if (size == 0 || !(is_letter || (length > 0 && (c - '0' < 10 || c == '\''))))
      return length;
    length += size;
  }
}

bool expr_check_name(Session *session, const char *name) {
  static const char words[][8] = {"nil", "null", "emp", "true", "false", "exists", "forall"};
  if (!name)
    return misuse(session, "a name is NULL");
  bool legal = *name && !name[name_length(name)];
  for (size_t i = 0; legal && i < sizeof words / sizeof *words; i++)
    legal = *name != *words[i] || strcmp(name, words[i]) != 0;
  if (!legal)
    session_fail(session, LINNET_MISUSE, "'%s' cannot be a name", name);
  return legal;
}

bool expr_check_type(Session *session, const char *type) {
  const char *open = type ? type + name_length(type) : NULL;
  if (open && open > type && *open == '<' && strcmp(open + 1 + name_length(open + 1), ">") == 0)
    return true;
  return expr_check_name(session, type);
}

static bool is_numeral(const char *text) {
  text += *text == '-';
  return *text && !text[strspn(text, DIGITS)];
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

static bool check_node_name(Session *session, NameRole role, const char *name) {
  switch (role) {
  case NAME_SYMBOL:
    return expr_check_name(session, name);
  case NAME_TYPE:
    return expr_check_type(session, name);
  case NAME_DIGITS:
    return (name && is_numeral(name)) ||
           misuse(session, "an integer must be decimal digits after an optional minus sign");
  case NAME_TEXT:
    return (name && is_self_contained(name)) ||
           misuse(session, "a formula's text must have matching brackets, and no ';' or comment");
  case NAME_NONE:
    break;
  }
  return !name || misuse(session, "an expression of this kind has no name");
}

// A fresh name ends in `'` and a number above all that have followed a `'` so far. So the session
// need not remember the names themselves.
static void note_primed_numbers(Builder *builder, const char *text) {
  for (const char *prime = strchr(text, '\''); prime; prime = strchr(prime + 1, '\'')) {
    const uint64_t number = strspn(prime + 1, DIGITS) ? strtoull(prime + 1, NULL, 10) : 0;
    // Counting up will never reach the upper half of the range.
    if (number > builder->last_primed && number <= INT64_MAX)
      builder->last_primed = number;
  }
}

linnet_expr expr_fresh(Session *session, const char *hint) {
  Builder *builder = &session->builder;
  Text name = {.arena = &builder->node_arena};
  text_format(&name, "%.*s'%" PRIu64, (int)strcspn(hint, "'"), hint, ++builder->last_primed);
  return expr_new(session, (linnet_node){.kind = LINNET_EXPR_VARIABLE, .name = text_string(&name)});
}

// ---- Nodes ----

static bool is_spatial_kind(linnet_expr_kind kind) {
  return kind == LINNET_EXPR_EMP || kind == LINNET_EXPR_POINTS_TO || kind == LINNET_EXPR_CALL ||
         kind == LINNET_EXPR_STAR || kind == LINNET_EXPR_TEXT;
}

linnet_expr expr_new(Session *session, linnet_node node) {
  Builder *builder = &session->builder;
  Arena *arena = &builder->node_arena;
  VEC_RESERVE(&builder->index_arena, builder->exprs, (size_t)builder->exprs.len + 1);
  const ExprMark start = {builder->exprs.len, arena_mark(arena)};
  const size_t name_bytes = node.name ? strlen(node.name) : 0;
  if (node.name) {
    node.name = arena_string(arena, node.name, name_bytes);
    note_primed_numbers(builder, node.name);
  }
  node.parts = node.count ? arena_copy(arena, node.parts, node.count * sizeof *node.parts) : NULL;
  // The serial number tells a live handle from a stale one, and most likely from another session's.
  const uint32_t serial = ++builder->serial + (uint32_t)((uintptr_t)builder >> 4) * 0x9e3779b9U;
  Expr *expr = arena_alloc(arena, sizeof *expr);
  *expr = (Expr){.node = node,
                 .handle = (uint64_t)serial << 32 | (start.count + 1),
                 .spatial = is_spatial_kind(node.kind),
                 .length = MOST_OWN_BYTES + name_bytes,
                 .start = start};
  for (size_t i = 0; i < node.count; i++) {
    const Expr *part = expr_part(session, expr, i);
    expr->spatial |= part->spatial && node.kind != LINNET_EXPR_NOT;
    expr->length += part->length + MOST_BYTES_AROUND_A_PART;
  }
  expr->subtracts =
      node.kind == LINNET_EXPR_MINUS ||
      (node.kind == LINNET_EXPR_PLUS && node.count > 0 && expr_part(session, expr, 0)->subtracts);
  if (expr->length > MAX_TEXT_BYTES) {
    session_fail(session, LINNET_BAD_INPUT, "the expression is too large: its text may pass %d MB",
                 MAX_TEXT_BYTES >> 20);
    budget_halt(&session->budget, HALT_BAD_INPUT);
  }
  builder->exprs.at[builder->exprs.len++] = expr;
  return expr->handle;
}

static void release(Builder *builder, ExprMark mark) {
  builder->exprs.len = mark.count;
  arena_release(&builder->node_arena, mark.nodes);
}

typedef struct Building {
  Session *session;
  linnet_expr (*make)(Session *, void *);
  void *context;
  linnet_expr result;
} Building;

static void run_maker(void *context) {
  Building *building = context;
  building->result = building->make(building->session, building->context);
}

linnet_expr expr_build(Session *session, linnet_expr (*make)(Session *, void *), void *context) {
  if (!session)
    return LINNET_NO_EXPR;
  Builder *builder = &session->builder;
  const ExprMark start = {builder->exprs.len, arena_mark(&builder->node_arena)};
  Building building = {session, make, context, LINNET_NO_EXPR};
  session_compute(session, run_maker, &building);
  arena_clear(&builder->scratch_arena);
  if (building.result)
    VEC_LAST(builder->exprs)->start = start;
  else
    release(builder, start);
  return building.result;
}

static bool check_part(Session *session, const linnet_node *node, size_t index) {
  const Operands operands = grammar_of(node->kind)->operands;
  const bool is_atom = operands == OPERANDS_ATOM_AND_TERMS && index == 0;
  const size_t bound = grammar_bound_count(node);
  const bool is_formula =
      operands == OPERANDS_FORMULAS || is_atom || (bound && index == node->count - 1);
  const Expr *part =
      expr_find_as(session, node->parts[index], is_formula ? CATEGORY_FORMULA : CATEGORY_TERM);
  if (!part)
    return false;
  const linnet_expr_kind kind = part->node.kind;
  if (index < bound && kind != LINNET_EXPR_VARIABLE)
    return misuse(session, "only a variable can be bound");
  if (is_atom && kind != LINNET_EXPR_POINTS_TO && kind != LINNET_EXPR_CALL)
    return misuse(session, "'without' applies only to a cell or a call");
  return true;
}

static bool check_node(Session *session, const linnet_node *node) {
  const Grammar *grammar = grammar_of(node->kind);
  if (!grammar)
    return misuse(session, "unknown kind of expression");
  if ((node->count && !node->parts) || node->count > ANY_COUNT)
    return misuse(session, "the array of expressions is NULL or too long");
  if (node->count < grammar->least || node->count > grammar->most) {
    session_fail(session, LINNET_MISUSE, "an expression of this kind takes %s%u parts, not %zu",
                 grammar->most == ANY_COUNT ? "at least " : "", grammar->least, node->count);
    return false;
  }
  for (size_t i = 0; i < node->count; i++)
    if (!check_part(session, node, i))
      return false;
  return check_node_name(session, grammar->name, node->name);
}

static linnet_expr make_checked(Session *session, void *context) {
  const linnet_node *node = context;
  return check_node(session, node) ? expr_new(session, *node) : LINNET_NO_EXPR;
}

linnet_expr linnet_make(linnet_session *session, linnet_expr_kind kind, const char *name,
                        size_t count, const linnet_expr *parts) {
  return expr_build(session, make_checked, &(linnet_node){kind, name, count, parts});
}

static linnet_expr make_fresh(Session *session, void *context) {
  const char *const *hint = context;
  return expr_check_name(session, *hint) ? expr_fresh(session, *hint) : LINNET_NO_EXPR;
}

linnet_expr linnet_fresh_var(linnet_session *session, const char *hint) {
  return expr_build(session, make_fresh, &hint);
}

const linnet_node *linnet_inspect(linnet_session *session, linnet_expr expr) {
  const Expr *found = expr_find(session, expr);
  return found ? &found->node : NULL;
}

linnet_status linnet_release_from(linnet_session *session, linnet_expr first) {
  const Expr *expr = expr_find(session, first);
  if (!expr)
    return LINNET_MISUSE;
  release(&session->builder, expr->start);
  return LINNET_OK;
}
