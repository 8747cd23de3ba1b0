#include "pure/running.h"

enum {
  ADDRESS_SPACING = 1 << 16, // between new integer addresses, so that they seldom meet by chance
  RECHECKS_PER_FACT = 4,     // of a slice, for the facts beyond it
};

static Fact *fact_at(const RunningModel *model, uint32_t number) {
  return &model->facts->list.at[number];
}

static void set_unclaimed(RunningModel *model, Fact *fact, bool unclaimed) {
  model->unclaimed += (uint32_t)unclaimed - (uint32_t)fact->unclaimed;
  fact->unclaimed = unclaimed;
}

void running_undo(RunningModel *model, uint32_t mark) {
  for (uint32_t i = mark; (model->located || model->unclaimed) && i < model->facts->list.len; i++) {
    set_unclaimed(model, fact_at(model, i), false);
    if (fact_at(model, i)->pure->kind != PURE_TRUE)
      continue;
    // An undo must not halt, so it allocates nothing.
    if (model->revived.len < model->revived.cap)
      model->revived.at[model->revived.len++] = fact_at(model, i)->released;
    else
      model->located = 0;
  }
  if (model->located > mark)
    model->located = mark;
}

void running_reset(RunningModel *model) {
  budget_tick(model->scratch->budget, model->facts->list.len / 8);
  for (uint32_t i = 0; i < model->facts->list.len; i++) {
    Fact *fact = fact_at(model, i);
    fact->stamp = fact->former_stamp = 0;
    fact->unclaimed = false;
  }
  model->located = model->unclaimed = model->revived.len = 0;
  model->changing = false;
}

static Num new_location(RunningModel *model) {
  return num_of((int64_t)(UINT32_MAX + ++model->serial)); // above the number of any variable
}

static void set_value(const RunningModel *model, Vertex *vertex, Num value) {
  if (!num_equal(vertex->value, value))
    vertex->value = num_copy(model->facts->arena, value);
}

static Num value_of(const RunningModel *model, Term term) {
  Num sum = term_constant(term);
  for (uint32_t i = 0; i < term_size(term); i++) {
    const Monomial part = term_monomial(term, i);
    const Num value = facts_vertex(model->facts, part.var)->value;
    sum = num_add(model->scratch, sum, num_mul(model->scratch, part.coefficient, value));
  }
  return sum;
}

// How a membership is judged.
typedef enum Claiming {
  CLAIM_NOTHING,  // it fails
  CLAIM_ANYTHING, // it holds, unless it puts nil inside
  CLAIM_IF_FREE,  // it holds if it can be claimed
} Claiming;

static bool membership_holds(RunningModel *model, uint32_t fact, const Pure *literal,
                             Claiming how) {
  const Locations *locations = model->claims.locations;
  const Num address = value_of(model, literal->a);
  if (num_equal(address, value_of(model, term_nil_for(literal->a))))
    return literal->kind == PURE_OUTSIDE;
  return locations_released(locations, literal->region, locations_mark(locations)) ||
         how == CLAIM_ANYTHING ||
         (how == CLAIM_IF_FREE && claims_add(&model->claims, fact, literal, address));
}

// A quantifier never holds. A claim for a case that then fails only makes others harder to meet.
static bool holds(RunningModel *model, uint32_t fact, const Pure *pure, Claiming how) {
  budget_tick(model->scratch->budget, 1);
  if (pure_is_membership(pure))
    return membership_holds(model, fact, pure, how);
  if (pure_is_location_literal(pure))
    return num_equal(value_of(model, pure->a), value_of(model, pure->b)) == (pure->kind == PURE_EQ);
  if (pure_is_literal(pure))
    return literal_holds_at(model->scratch, pure, value_of(model, pure->a));
  if (!pure_is_connective(pure))
    return pure->kind == PURE_TRUE;
  const bool all = pure->kind == PURE_AND;
  if (all && how == CLAIM_IF_FREE && !holds(model, fact, pure, CLAIM_ANYTHING))
    return false;
  for (uint32_t i = 0; i < pure->count; i++)
    if (holds(model, fact, pure->parts[i], how) != all)
      return !all;
  return all;
}

// Evaluates the fact, with new claims in place of those that it had.
static bool meets(RunningModel *model, uint32_t number, bool may_claim) {
  Fact *fact = fact_at(model, number);
  if (!(fact->ingredients & HAS_REGIONS))
    return holds(model, number, fact->pure, CLAIM_NOTHING);
  fact->stamp = ++model->serial;
  return holds(model, number, fact->pure, may_claim ? CLAIM_IF_FREE : CLAIM_NOTHING);
}

// While some claims are missing, no new one is safe.
static bool meets_safely(RunningModel *model, uint32_t number) {
  return meets(model, number, !model->unclaimed);
}

// A value of the variable at which the literal is likely to hold. False if there is none.
static bool suitable_value(RunningModel *model, const Pure *literal, const Vertex *vertex,
                           Num *value) {
  Arena *arena = model->scratch;
  if (var_sort(vertex->var) == SORT_LOC) {
    const Term other = term_as_var(literal->a) == vertex->var ? literal->b : literal->a;
    *value = literal->kind == PURE_EQ ? value_of(model, other) : new_location(model);
    return true;
  }
  const Num coefficient = term_coefficient(literal->a, vertex->var), now = vertex->value;
  if (!num_is_unit(coefficient) || pure_is_divisibility(literal))
    return false;
  if (pure_is_membership(literal))
    *value = num_mul(arena, num_of((int64_t)++model->serial), num_of(ADDRESS_SPACING));
  else if (literal->kind == PURE_NE)
    *value = num_add(arena, now, num_of(1));
  else
    *value = num_sub(arena, now, num_mul(arena, coefficient, value_of(model, literal->a)));
  return true;
}

// Satisfies a literal by moving a variable that no earlier fact mentions.
static bool move_new_variable(RunningModel *model, uint32_t number) {
  Facts *facts = model->facts;
  const Pure *literal = fact_at(model, number)->pure;
  if (!pure_is_literal(literal))
    return false;
  facts_index(facts);
  for (uint32_t i = fact_at(model, number)->occurrences;
       i < facts->occurrences.len && facts->occurrences.at[i].fact == number; i++) {
    const Occurrence occurrence = facts->occurrences.at[i];
    Num value;
    if (occurrence.earlier || vertex_is_region(&facts->vertices.at[occurrence.vertex]) ||
        !suitable_value(model, literal, &facts->vertices.at[occurrence.vertex], &value))
      continue;
    set_value(model, &facts->vertices.at[occurrence.vertex], value);
    return !pure_is_membership(literal) || meets_safely(model, number);
  }
  return false;
}

// Evaluates the facts of the revived regions again.
static void recheck_revived(RunningModel *model) {
  Facts *facts = model->facts;
  facts_index(facts);
  for (; model->revived.len; model->revived.len--)
    for (uint32_t at = facts_region(facts, VEC_LAST(model->revived))->latest; at;
         at = facts->occurrences.at[at - 1].earlier) {
      const uint32_t fact = facts->occurrences.at[at - 1].fact;
      if (fact < model->located && !meets_safely(model, fact))
        model->located = fact;
    }
}

uint32_t running_advance(RunningModel *model, uint32_t settled, bool locations) {
  if (model->changing) {
    running_reset(model);
    settled = 0;
  }
  model->changing = true;
  if (locations) {
    if (model->revived.len)
      recheck_revived(model);
    VEC_RESERVE(model->facts->arena, model->revived, model->facts->list.len / 2);
    settled = model->located < settled ? model->located : settled;
  }
  for (; settled < model->facts->list.len; settled++)
    if ((locations || !pure_is_location_literal(fact_at(model, settled)->pure)) &&
        !meets_safely(model, settled) && !move_new_variable(model, settled))
      break;
  if (locations)
    model->located = settled;
  model->changing = false;
  return settled;
}

// Turns the representatives of classes into values. A class keeps the value that a location at the
// slice's rim has, and otherwise gets a new one.
static const Num *with_location_values(RunningModel *model, const Slice *slice, const Num *values) {
  if (!(slice->ingredients & HAS_LOCATIONS))
    return values;
  const uint32_t count = slice->vertices.len;
  Num *result = arena_copy(model->scratch, values, count * sizeof *values);
  Num *of_class = ARENA_ARRAY(model->scratch, Num, count + 1);
  KeyMap classes = {0};
  keymap_add(model->scratch, &classes, VAR_NIL);
  for (uint32_t i = count; i-- > 0;) {
    if (var_sort(slice_vertex(slice, i)->var) != SORT_LOC)
      continue;
    const uint32_t known = classes.count;
    const uint32_t class = keymap_number(model->scratch, &classes, (Var)num_small(values[i]));
    if (class == known)
      of_class[class] = i < slice->interior ? new_location(model) : slice_vertex(slice, i)->value;
    result[i] = of_class[class];
  }
  return result;
}

void running_adopt(RunningModel *model, const Slice *slice, const Num *values) {
  const bool halted = model->changing;
  model->changing = true;
  values = with_location_values(model, slice, values);
  for (uint32_t i = 0; i < slice->vertices.len; i++)
    set_value(model, slice_vertex(slice, i), values[i]);
  for (uint32_t i = 0; slice->ingredients & HAS_REGIONS && i < slice->facts.len; i++)
    fact_at(model, slice->facts.at[i])->stamp = 0;
  // Literals claim first, since they have no choice.
  for (int pass = 0; slice->ingredients & HAS_REGIONS && pass < 2; pass++)
    for (uint32_t i = 0; i < slice->facts.len; i++) {
      Fact *fact = fact_at(model, slice->facts.at[i]);
      if (fact->ingredients & HAS_REGIONS && pure_is_literal(fact->pure) == (pass == 0))
        set_unclaimed(model, fact, !meets(model, slice->facts.at[i], true));
    }
  model->changing = halted;
}

// Appends the facts beyond the slice that mention a vertex. False if that makes more than `most`.
static bool add_outer_facts(RunningModel *model, const Vertex *vertex, IndexVec *touched,
                            uint32_t most) {
  const Facts *facts = model->facts;
  for (uint32_t at = vertex->latest; at; at = facts->occurrences.at[at - 1].earlier) {
    const uint32_t number = facts->occurrences.at[at - 1].fact;
    budget_tick(model->scratch->budget, 1);
    if (fact_at(model, number)->visit == facts->visit)
      continue;
    if (touched->len == most)
      return false;
    VEC_PUSH(model->scratch, *touched, number);
  }
  return true;
}

static void exchange_values(const RunningModel *model, const Slice *slice, Num *values) {
  for (uint32_t i = 0; i < slice->vertices.len; i++) {
    const Num kept = slice_vertex(slice, i)->value;
    set_value(model, slice_vertex(slice, i), values[i]);
    values[i] = kept;
  }
}

bool running_mend(RunningModel *model, const Slice *slice, const Num *values) {
  Arena *arena = model->scratch;
  const uint32_t count = slice->facts.len;
  Num *others = arena_copy(arena, with_location_values(model, slice, values),
                           slice->vertices.len * sizeof *others);
  IndexVec touched = {arena_copy(arena, slice->facts.at, count * sizeof(uint32_t)), count, count};
  for (uint32_t i = slice->interior; i < slice->vertices.len; i++)
    if (!num_equal(others[i], slice_vertex(slice, i)->value) &&
        !add_outer_facts(model, slice_vertex(slice, i), &touched, RECHECKS_PER_FACT * count))
      return false;
  model->changing = true;
  exchange_values(model, slice, others);
  for (uint32_t i = 0; i < touched.len; i++)
    fact_at(model, touched.at[i])->former_stamp = fact_at(model, touched.at[i])->stamp;
  for (uint32_t i = 0; i < touched.len; i++)
    fact_at(model, touched.at[i])->stamp = 0;
  bool met = true;
  for (uint32_t i = touched.len; met && i-- > 0;)
    met = meets_safely(model, touched.at[i]);
  for (uint32_t i = 0; !met && i < touched.len; i++)
    fact_at(model, touched.at[i])->stamp = fact_at(model, touched.at[i])->former_stamp;
  for (uint32_t i = 0; i < touched.len; i++)
    fact_at(model, touched.at[i])->former_stamp = 0;
  if (!met)
    exchange_values(model, slice, others);
  model->changing = false;
  return met;
}
