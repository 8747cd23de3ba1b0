#include "pure/native/tidy.h"

#include "pure/survey.h"

// Only so many literals are kept in view, so that the work stays linear.
enum { MAX_KNOWN = 48 };

typedef struct Context {
  Arena *arena;
  uint32_t count;
  const Pure *known[MAX_KNOWN];
} Context;

// What `known`, an equation or an inequality t + c, says of a literal about t + d or -t + d.
static const Pure *under_bound(Arena *arena, const Pure *known, const Pure *literal) {
  const int direction = term_parallel(arena, known->a, literal->a);
  if (!direction)
    return literal;
  // The literal's term where the known one is 0. From there it moves in `direction`.
  const Num edge = num_sub(arena, term_constant(literal->a),
                           num_mul(arena, num_of(direction), term_constant(known->a)));
  if (known->kind == PURE_EQ)
    return pure_bool(literal_holds_at(arena, literal, edge));
  if (literal->kind == PURE_GE)
    return (num_sign(edge) >= 0) == (direction > 0) ? pure_bool(direction > 0) : literal;
  if (!pure_is_divisibility(literal) && num_sign(edge) == direction)
    return pure_bool(literal->kind == PURE_NE);
  return literal;
}

const Pure *literal_under(Arena *arena, const Pure *known, const Pure *literal) {
  if (term_sort(known->a) != term_sort(literal->a) || pure_is_membership(literal))
    return literal;
  if (term_sort(known->a) == SORT_INT && (known->kind == PURE_EQ || known->kind == PURE_GE))
    return under_bound(arena, known, literal);
  Pure same_sign = *literal;
  same_sign.kind = known->kind;
  if ((known->kind | 1) == (literal->kind | 1) && pure_equal(known, &same_sign))
    return pure_bool(known->kind == literal->kind);
  return literal;
}

static const Pure *in_context(const Context *context, const Pure *literal) {
  budget_tick(context->arena->budget, 1 + context->count / 2);
  for (uint32_t i = 0; i < context->count && pure_is_literal(literal); i++)
    literal = literal_under(context->arena, context->known[i], literal);
  return literal;
}

static bool bounds_meet(Arena *arena, const Pure *a, const Pure *b) {
  return a->kind == PURE_GE && b->kind == PURE_GE &&
         num_is(num_add(arena, term_constant(a->a), term_constant(b->a)), 0) &&
         term_parallel(arena, a->a, b->a) < 0;
}

static const Pure *tidy(Context *context, const Pure *pure);

// Each literal is simplified by those after it, and then what is left by those before it. The other
// parts of a disjunction matter only where its literals are false.
static const Pure *tidy_connective(Context *context, const Pure *pure) {
  Arena *arena = context->arena;
  const bool all = pure->kind == PURE_AND;
  const uint32_t outer = context->count;
  const Pure **parts = arena_copy(arena, pure->parts, pure->count * sizeof *parts);
  for (int pass = 0; pass < 2; pass++) {
    context->count = outer;
    for (uint32_t seen = 0; seen < pure->count; seen++) {
      const Pure **part = &parts[pass ? seen : pure->count - 1 - seen];
      if (!pure_is_literal(*part) || pure_is_membership(*part))
        continue;
      *part = in_context(context, *part);
      if (*part == pure_bool(!all)) {
        context->count = outer;
        return *part;
      }
      for (uint32_t i = outer; all && !pass && i < context->count; i++)
        if (bounds_meet(arena, context->known[i], *part))
          *part = pure_eq(arena, (*part)->a, term_int(0));
      if (pure_is_literal(*part) && context->count < MAX_KNOWN)
        context->known[context->count++] = all ? *part : pure_not(arena, *part);
    }
  }
  for (uint32_t i = 0; i < pure->count; i++) {
    if (!pure_is_connective(parts[i]))
      continue;
    parts[i] = tidy(context, parts[i]);
    for (uint32_t j = i > MAX_KNOWN ? i - MAX_KNOWN : 0; j < i; j++)
      if (pure_equal(parts[i], parts[j]) && !pure_is_constant(parts[i]))
        parts[i] = pure_bool(all);
  }
  context->count = outer;
  return (all ? pure_all : pure_any)(arena, parts, pure->count);
}

static const Pure *tidy(Context *context, const Pure *pure) {
  return pure_is_connective(pure) ? tidy_connective(context, pure) : pure;
}

const Pure *pure_tidy(Arena *arena, const Pure *pure) {
  Context context;
  context.arena = arena;
  context.count = 0;
  return tidy(&context, pure);
}
