#include "pure/native/lone.h"

#include "pure/survey.h"

static uint32_t occurrences(Term term, Var var) {
  if (!term_is_compound(term))
    return term_mentions(term, var);
  uint32_t count = 0;
  for (uint32_t i = 0; i < term_compound(term)->count; i++)
    count += occurrences(term_operand(term, i), var);
  return count;
}

// Whether the term is one of the variables, and occurs just once in the property.
static bool is_free_choice(const VarVec *lone, const Pure *property, Term term) {
  const Var var = term_as_var(term);
  return vars_contain(lone, var) &&
         occurrences(property->a, var) + occurrences(property->b, var) == 1;
}

// exists T. whole = T + rest is rest <= whole.
static const Pure *project_remainder(Arena *arena, const VarVec *lone, const Pure *equation,
                                     Term whole, Term sum) {
  const uint32_t count = collection_part_count(sum);
  for (uint32_t i = 0; i < count; i++)
    if (is_free_choice(lone, equation, collection_part(sum, i)))
      return pure_property(arena, PROPERTY_SUBSET,
                           collection_add(arena, collection_parts(arena, sum, 0, i),
                                          collection_parts(arena, sum, i + 1, count)),
                           whole);
  return NULL;
}

// A sequence can be cut into free parts if it is long enough, and around an element that it has.
static const Pure *project_cut(Arena *arena, const VarVec *lone, const Pure *equation, Term whole,
                               Term sum) {
  const uint32_t count = collection_part_count(sum);
  uint32_t elements = 0, sequences = 0;
  for (uint32_t i = 0; i < count; i++) {
    const Term part = collection_part(sum, i);
    if (term_has_operator(part, OPERATOR_SINGLE))
      elements += is_free_choice(lone, equation, part_element(part));
    else
      sequences += is_free_choice(lone, equation, part);
  }
  if (count > 0 && elements + sequences == count)
    return pure_property(arena, sequences ? PROPERTY_SIZE_AT_LEAST : PROPERTY_SIZE, whole,
                         term_num(arena, num_of(elements)));
  if (count == 3 && sequences == 2 && term_has_operator(collection_part(sum, 1), OPERATOR_SINGLE))
    return pure_member(arena, part_element(collection_part(sum, 1)), whole);
  return NULL;
}

static const Pure *project_property(Arena *arena, const VarVec *lone, const Pure *property) {
  const Term a = property->a, b = property->b;
  if (property->kind != PURE_HOLDS)
    return NULL;
  if (property->property == PROPERTY_MEMBER && is_free_choice(lone, property, b))
    return pure_ne(arena, a, collection_empty(term_sort(a)));
  if (property->property == PROPERTY_SIZE && is_free_choice(lone, property, b))
    return pure_bool(true);
  if (property->property == PROPERTY_SIZE && is_free_choice(lone, property, a))
    return pure_ge(arena, b, term_int(0));
  if (property->property != PROPERTY_EQUAL)
    return NULL;
  const bool ordered = sort_container(term_sort(a)) == CONTAINER_SEQUENCE;
  const Pure *result = (ordered ? project_cut : project_remainder)(arena, lone, property, a, b);
  return result ? result : (ordered ? project_cut : project_remainder)(arena, lone, property, b, a);
}

// The conjunct may have an existential quantifier of its own, if all its variables go too.
static const Pure *project_conjunct(Arena *arena, VarVec *lone, const Pure *conjunct) {
  if (conjunct->kind != PURE_EXISTS)
    return project_property(arena, lone, conjunct);
  for (uint32_t i = 0; i < conjunct->count; i++)
    VEC_PUSH(arena, *lone, conjunct->bound[i]);
  const Pure *result = project_conjunct(arena, lone, conjunct->body);
  for (uint32_t i = 0; result && i < conjunct->count; i++)
    if (pure_contains(result, conjunct->bound[i]))
      return NULL;
  return result;
}

static bool is_only_in(Arena *arena, Var var, const Pure *pure, uint32_t place) {
  if (!pure_contains(pure_conjunct(pure, place), var))
    return false;
  budget_tick(arena->budget, pure_conjunct_count(pure) / 2);
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (i != place && pure_contains(pure_conjunct(pure, i), var))
      return false;
  return true;
}

const Pure *project_lone_variables(Arena *arena, const VarVec *vars, const Pure *pure) {
  const uint32_t count = pure_conjunct_count(pure);
  for (uint32_t i = 0; i < count; i++) {
    const Pure *conjunct = pure_conjunct(pure, i);
    if (conjunct->kind != PURE_HOLDS && conjunct->kind != PURE_EXISTS)
      continue;
    VarVec lone = {0};
    budget_tick(arena->budget, 1 + vars->len / 2);
    for (uint32_t j = 0; j < vars->len; j++)
      if (is_only_in(arena, vars->at[j], pure, i))
        VEC_PUSH(arena, lone, vars->at[j]);
    const Pure *result = lone.len ? project_conjunct(arena, &lone, conjunct) : NULL;
    if (!result)
      continue;
    const Pure **parts = arena_copy(arena, count > 1 ? pure->parts : &pure, count * sizeof *parts);
    parts[i] = result;
    return pure_all(arena, parts, count);
  }
  return NULL;
}
