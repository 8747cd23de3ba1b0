// Free variables, and substitution that avoids capture. Both are one walk over the tree.
#include "api/expr/grammar.h"
#include "syntax/names.h"

typedef struct Visit {
  const Expr *expr;
  size_t next;    // part
  uint32_t scope; // the number of meanings outside the expression
} Visit;

// A name means the expression that is to stand for it, or NULL when it stays as it is.
typedef struct Walk {
  Session *session;
  Arena *arena;
  Names meanings; // the substitution, and then the variables that are bound here
  Names free;     // the variables met so far that had no meaning, with their expressions
  Names at_risk;  // a binder of one of these would capture it, and so is renamed
  VEC(linnet_expr) results;
} Walk;

static Walk walk_new(Session *session) {
  Arena *arena = &session->builder.scratch_arena;
  return (Walk){session, arena, {.arena = arena}, {.arena = arena}, .at_risk = {.arena = arena}};
}

static bool is_blank(const Expr *variable) {
  return strcmp(variable->node.name, "_") == 0;
}

static linnet_expr visit_variable(Walk *walk, const Expr *variable) {
  const Name name = name_of(variable->node.name);
  const NameEntry *entry = names_entry(&walk->meanings, name);
  if (entry)
    return entry->meaning ? ((const Expr *)entry->meaning)->handle : variable->handle;
  if (!is_blank(variable) && !names_entry(&walk->free, name))
    names_add(&walk->free, name, (void *)variable);
  return variable->handle;
}

// Called just before the binder's body. Its variables are among the last results.
static void bind_variables(Walk *walk, const Expr *binder) {
  linnet_expr *bound = &walk->results.at[walk->results.len - (binder->node.count - 1)];
  for (size_t i = 0; i < grammar_bound_count(&binder->node); i++) {
    const char *name = expr_part(walk->session, binder, i)->node.name;
    const bool captures = names_entry(&walk->at_risk, name_of(name)) != NULL;
    if (captures)
      bound[i] = expr_fresh(walk->session, name);
    names_add(&walk->meanings, name_of(name),
              captures ? (void *)expr_find(walk->session, bound[i]) : NULL);
  }
}

// The expression with the last results for its parts, which it takes.
static linnet_expr rebuild(Walk *walk, const Expr *expr) {
  linnet_node node = expr->node;
  if (node.kind == LINNET_EXPR_TEXT) {
    session_fail(walk->session, LINNET_MISUSE,
                 "the variables of a text are not known: parse it first");
    budget_halt(walk->arena->budget, HALT_BAD_INPUT);
  }
  if (node.kind == LINNET_EXPR_VARIABLE)
    return visit_variable(walk, expr);
  if (node.count == 0)
    return expr->handle;
  walk->results.len -= (uint32_t)node.count;
  node.parts = &walk->results.at[walk->results.len];
  return memcmp(node.parts, expr->node.parts, node.count * sizeof *node.parts) == 0
             ? expr->handle
             : expr_new(walk->session, node);
}

static linnet_expr walk_over(Walk *walk, const Expr *root) {
  VEC(Visit) path = {0};
  VEC_RESERVE(walk->arena, walk->results, 1);
  VEC_PUSH(walk->arena, path, (Visit){root, 0, walk->meanings.entries.len});
  while (path.len) {
    Visit *visit = &VEC_LAST(path);
    const Expr *expr = visit->expr;
    if (visit->next == expr->node.count) {
      names_truncate(&walk->meanings, visit->scope);
      const linnet_expr result = rebuild(walk, expr);
      VEC_PUSH(walk->arena, walk->results, result);
      path.len--;
      continue;
    }
    const size_t position = visit->next++, bound = grammar_bound_count(&expr->node);
    const Expr *part = expr_part(walk->session, expr, position);
    if (position < bound) {
      VEC_PUSH(walk->arena, walk->results, part->handle);
      continue;
    }
    if (bound && position == expr->node.count - 1)
      bind_variables(walk, expr);
    VEC_PUSH(walk->arena, path, (Visit){part, 0, walk->meanings.entries.len});
  }
  return walk->results.at[--walk->results.len];
}

typedef struct Substitution {
  linnet_expr expr;
  size_t count;
  const linnet_expr *variables, *terms;
} Substitution;

static linnet_expr substitute(Session *session, void *context) {
  const Substitution *substitution = context;
  const Expr *expr = expr_find(session, substitution->expr);
  if (!expr)
    return LINNET_NO_EXPR;
  Walk walk = walk_new(session), over_terms = walk_new(session);
  for (size_t i = 0; i < substitution->count; i++) {
    const Expr *variable = expr_find(session, substitution->variables[i]);
    const Expr *term =
        variable ? expr_find_as(session, substitution->terms[i], CATEGORY_TERM) : NULL;
    if (!term)
      return LINNET_NO_EXPR;
    if (variable->node.kind != LINNET_EXPR_VARIABLE || is_blank(variable) ||
        names_entry(&walk.meanings, name_of(variable->node.name))) {
      session_fail(session, LINNET_MISUSE, "only distinct variables can be replaced");
      return LINNET_NO_EXPR;
    }
    names_add(&walk.meanings, name_of(variable->node.name), (void *)term);
    walk_over(&over_terms, term);
  }
  walk.at_risk = over_terms.free;
  // A node of its own, so that releasing the result never frees an argument.
  return expr_new(session, expr_find(session, walk_over(&walk, expr))->node);
}

linnet_expr linnet_substitute(linnet_session *session, linnet_expr expr, size_t count,
                              const linnet_expr *variables, const linnet_expr *terms) {
  if (!count || (variables && terms))
    return expr_build(session, substitute, &(Substitution){expr, count, variables, terms});
  session_fail(session, LINNET_MISUSE, "the array of variables or of terms is NULL");
  return LINNET_NO_EXPR;
}

static linnet_expr list_free_variables(Session *session, void *context) {
  const Expr *expr = expr_find(session, *(const linnet_expr *)context);
  if (!expr)
    return LINNET_NO_EXPR;
  Walk walk = walk_new(session);
  walk_over(&walk, expr);
  const uint32_t count = walk.free.entries.len;
  linnet_expr *variables = ARENA_ARRAY(walk.arena, linnet_expr, count);
  for (uint32_t i = 0; i < count; i++)
    variables[i] = ((const Expr *)walk.free.entries.at[i].meaning)->handle;
  return expr_new(session, (linnet_node){LINNET_EXPR_SEQUENCE, NULL, count, variables});
}

linnet_expr linnet_free_variables(linnet_session *session, linnet_expr expr) {
  return expr_build(session, list_free_variables, &expr);
}
