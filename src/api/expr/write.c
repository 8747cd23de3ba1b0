#include "api/expr/write.h"

#include "api/expr/grammar.h"

static bool is_arithmetic(linnet_expr_kind kind) {
  return kind >= LINNET_EXPR_PLUS && kind <= LINNET_EXPR_REMAINDER;
}

static bool term_needs_brackets(const Expr *whole, const Expr *part, size_t position) {
  const linnet_expr_kind outer = whole->node.kind, inner = part->node.kind;
  if (outer == LINNET_EXPR_PLUS) // for sets, A + (B - C) is not A + B - C
    return position > 0 && part->subtracts;
  if (outer == LINNET_EXPR_MINUS)
    return position > 0 && is_arithmetic(inner);
  return is_arithmetic(inner) &&
         (is_arithmetic(outer) || (outer == LINNET_EXPR_ELEMENT && position == 0));
}

// Chains of one operator stay flat, so that their length does not count as nesting.
static bool continues_chain(const Expr *whole, const Expr *part) {
  const linnet_expr_kind outer = whole->node.kind, inner = part->node.kind;
  if (outer == LINNET_EXPR_STAR)
    return inner == LINNET_EXPR_STAR || inner == LINNET_EXPR_EMP || inner == LINNET_EXPR_POINTS_TO;
  return (outer == LINNET_EXPR_AND || outer == LINNET_EXPR_OR) && inner == outer &&
         part->spatial == whole->spatial;
}

// Whether the part binds more tightly than the whole, and cannot be misread.
static bool stands_alone(const Expr *whole, const Expr *part) {
  const linnet_expr_kind outer = whole->node.kind, inner = part->node.kind;
  if (grammar_bound_count(&whole->node) || outer == LINNET_EXPR_ENTAILS)
    return true;
  if (inner == LINNET_EXPR_TEXT || inner == LINNET_EXPR_IMPLIES)
    return false;
  if (inner == LINNET_EXPR_OR)
    return outer == LINNET_EXPR_OR || outer == LINNET_EXPR_IMPLIES;
  const bool is_open = inner == LINNET_EXPR_AND || inner == LINNET_EXPR_STAR ||
                       inner == LINNET_EXPR_NOT ||
                       (inner >= LINNET_EXPR_EQ && inner <= LINNET_EXPR_NOT_IN);
  return !is_open || (outer != LINNET_EXPR_STAR && outer != LINNET_EXPR_NOT);
}

static bool needs_brackets(const Expr *whole, const Expr *part, size_t position,
                           Brackets brackets) {
  const Grammar *outer = grammar_of(whole->node.kind);
  if (grammar_of(part->node.kind)->category == CATEGORY_TERM)
    return term_needs_brackets(whole, part, position);
  if (outer->category == CATEGORY_TERM || outer->operands == OPERANDS_TERMS ||
      outer->operands == OPERANDS_ATOM_AND_TERMS || part->node.kind == LINNET_EXPR_CALL ||
      continues_chain(whole, part))
    return false;
  return brackets == BRACKETS_MANY || !stands_alone(whole, part);
}

static const char *separator(const Expr *expr, size_t position, Brackets brackets) {
  const linnet_expr_kind kind = expr->node.kind;
  const Grammar *grammar = grammar_of(kind);
  if (position == 1 && grammar->second)
    return grammar->second;
  if (position == expr->node.count - 1 && grammar->last)
    return grammar->last;
  if (kind == LINNET_EXPR_OR && expr->spatial)
    return " \\/ ";
  if (brackets == BRACKETS_FEW && (kind == LINNET_EXPR_PLUS || kind == LINNET_EXPR_MINUS))
    return kind == LINNET_EXPR_PLUS ? "+" : "-";
  return grammar->between;
}

// Each of these writes at `at`, and gives the end of what it wrote.
static char *put(char *at, const char *string) {
  while (*string)
    *at++ = *string++;
  return at;
}

static char *put_pattern(char *at, const char *pattern, const Expr *expr) {
  for (; *pattern; pattern++)
    if (*pattern == '$')
      at = put(at, expr->node.name);
    else
      *at++ = *pattern;
  return at;
}

typedef struct Visit {
  const Expr *expr;
  size_t next; // part
  bool bracketed;
} Visit;

static char *put_opening(char *at, Visit *visit) {
  const linnet_node *node = &visit->expr->node;
  visit->bracketed |= node->kind == LINNET_EXPR_INTEGER && *node->name == '-';
  return put_pattern(put(at, visit->bracketed ? "(" : ""), grammar_of(node->kind)->before,
                     visit->expr);
}

static char *put_closing(char *at, const Visit *visit) {
  const Grammar *grammar = grammar_of(visit->expr->node.kind);
  if (visit->expr->node.count == 1 && grammar->second) // a cell without fields
    at = put_pattern(at, grammar->second, visit->expr);
  return put(put_pattern(at, grammar->after, visit->expr), visit->bracketed ? ")" : "");
}

void expr_write(Session *session, Text *text, const Expr *expr, Brackets brackets) {
  VEC_RESERVE(text->arena, text->bytes, text->bytes.len + expr->length + 1);
  const ArenaMark mark = arena_mark(text->arena);
  VEC(Visit) path = {0};
  VEC_PUSH(text->arena, path, (Visit){.expr = expr});
  char *at = put_opening(text->bytes.at + text->bytes.len, &VEC_LAST(path));
  while (path.len) {
    Visit *visit = &VEC_LAST(path);
    const Expr *whole = visit->expr;
    if (visit->next == whole->node.count) {
      at = put_closing(at, visit);
      path.len--;
      continue;
    }
    const size_t position = visit->next++;
    if (position > 0)
      at = put_pattern(at, separator(whole, position, brackets), whole);
    const Expr *part = expr_part(session, whole, position);
    VEC_PUSH(text->arena, path, (Visit){part, 0, needs_brackets(whole, part, position, brackets)});
    at = put_opening(at, &VEC_LAST(path));
  }
  arena_release(text->arena, mark);
  *at = '\0';
  text->bytes.len = (uint32_t)(at - text->bytes.at);
}

typedef struct Writing {
  Session *session;
  const Expr *expr;
  Brackets brackets;
  Text text;
} Writing;

static void write_whole(void *context) {
  Writing *writing = context;
  expr_write(writing->session, &writing->text, writing->expr, writing->brackets);
}

static const char *text_of(Session *session, linnet_expr handle, Brackets brackets) {
  const Expr *expr = expr_find(session, handle);
  if (!expr)
    return NULL;
  Writing writing = {session, expr, brackets, {.arena = &session->builder.text_arena}};
  arena_clear(writing.text.arena);
  return session_compute(session, write_whole, &writing) ? text_string(&writing.text) : NULL;
}

const char *linnet_expr_text(linnet_session *session, linnet_expr expr) {
  return text_of(session, expr, BRACKETS_MANY);
}

const char *linnet_expr_short_text(linnet_session *session, linnet_expr expr) {
  return text_of(session, expr, BRACKETS_FEW);
}
