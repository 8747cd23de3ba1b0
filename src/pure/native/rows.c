#include "pure/native/rows.h"

#include "pure/survey.h"

void system_remove(System *system, Row *row) {
  row->dead = true;
  for (uint32_t i = 0, size = term_size(row->is.term); i < size; i++) {
    const Monomial part = term_monomial(row->is.term, i);
    Column *column = column_of(system, part.var);
    column->weight -= size;
    column->count[side_of(part.coefficient)]--;
    column->rough[side_of(part.coefficient)] -= !num_is_unit(part.coefficient);
  }
}

Term term_quotient(Arena *arena, Term term, Num divisor) {
  const uint32_t size = term_size(term);
  Monomial *parts = arena_alloc(arena, size * sizeof *parts);
  for (uint32_t i = 0; i < size; i++) {
    parts[i] = term_monomial(term, i);
    parts[i].coefficient = num_div(arena, parts[i].coefficient, divisor);
  }
  return term_sum(arena, parts, size, num_div(arena, term_constant(term), divisor));
}

static void refute(System *system, Origins origins) {
  system->refuted = true;
  *system->task->conflict |= origins;
}

// Divides out the coefficients' common factor. False if that settles the constraint.
static bool tighten(System *system, Constraint *constraint) {
  Num divisor = num_of(0);
  for (uint32_t i = 0, size = term_size(constraint->term); i < size; i++) {
    const Num coefficient = term_monomial(constraint->term, i).coefficient;
    if (num_is_unit(coefficient))
      return true;
    divisor = num_gcd(system->arena, divisor, coefficient);
  }
  const Num constant = term_constant(constraint->term);
  if (num_is(divisor, 0)) {
    if (constraint->is_equation ? !num_is(constant, 0) : num_sign(constant) < 0)
      refute(system, constraint->origins);
    return false;
  }
  if (constraint->is_equation && !num_is(num_mod(system->arena, constant, divisor), 0)) {
    refute(system, constraint->origins);
    return false;
  }
  if (!num_is(divisor, 1))
    constraint->term = term_quotient(system->arena, constraint->term, divisor);
  return true;
}

// Compares a new inequality with those parallel to it, which all occur in `column`. It may replace
// one, or become an equation with one. False if it is not needed.
static bool meet_parallels(System *system, Column *column, Constraint *added, uint64_t hash) {
  budget_tick(system->arena->budget, height(column) / 8);
  for (Entry **entry = &column->entries; *entry;) {
    Row *row = (*entry)->row;
    if (row->dead) {
      *entry = (*entry)->next;
      continue;
    }
    entry = &(*entry)->next;
    if (row->is.is_equation || (row->hash != hash && row->hash != -hash))
      continue;
    const int direction = term_parallel(system->arena, row->is.term, added->term);
    const Num old = term_constant(row->is.term), new = term_constant(added->term);
    if (direction > 0) {
      if (num_compare(old, new) <= 0)
        return false;
      system_remove(system, row);
    } else if (direction < 0) {
      const int room = num_sign(num_add(system->arena, old, new));
      if (room < 0)
        refute(system, added->origins | row->is.origins);
      if (room == 0) {
        system_remove(system, row);
        added->is_equation = true;
        added->origins |= row->is.origins;
      }
    }
  }
  return true;
}

void system_add(System *system, Constraint constraint) {
  if (system->refuted || !tighten(system, &constraint))
    return;
  const uint32_t size = term_size(constraint.term);
  budget_tick(system->arena->budget, 1 + size);
  uint64_t hash = 0;
  if (!constraint.is_equation) {
    Column *shortest = column_of(system, term_monomial(constraint.term, 0).var);
    for (uint32_t i = 0; i < size; i++) {
      const Monomial part = term_monomial(constraint.term, i);
      if (num_is_small(part.coefficient))
        hash += (uint64_t)part.coefficient.bits * part.var * part.var * part.var;
      if (height(column_of(system, part.var)) < height(shortest))
        shortest = column_of(system, part.var);
    }
    if (!meet_parallels(system, shortest, &constraint, hash))
      return;
  }
  Row *row = arena_alloc(system->arena, sizeof *row + size * sizeof(Entry));
  Entry *entries = (Entry *)(row + 1);
  *row = (Row){.is = constraint, .hash = hash, .next_equation = system->equations};
  if (constraint.is_equation)
    system->equations = row;
  for (uint32_t i = 0; i < size; i++) {
    const Monomial part = term_monomial(constraint.term, i);
    Column *column = column_of(system, part.var);
    entries[i] = (Entry){row, part.coefficient, column->entries};
    column->entries = &entries[i];
    column->weight += size;
    column->count[side_of(part.coefficient)]++;
    column->rough[side_of(part.coefficient)] += !num_is_unit(part.coefficient);
  }
}

const Entry *system_take(System *system, Var var) {
  Column *column = column_of(system, var);
  Entry *taken = NULL;
  while (column->entries) {
    Entry *entry = column->entries;
    column->entries = entry->next;
    if (!entry->row->dead) {
      system_remove(system, entry->row);
      entry->next = taken;
      taken = entry;
    }
  }
  return taken;
}

System system_of(const OmegaTask *task, uint32_t depth, const Constraint *constraints,
                 uint32_t count) {
  System system = {.task = task, .arena = task->arena, .depth = depth};
  system.columns = ARENA_ARRAY(task->arena, Column, task->var_count);
  budget_tick(task->arena->budget, 1 + task->var_count / 4);
  for (uint32_t i = 0; i < count; i++)
    system_add(&system, constraints[i]);
  return system;
}

ConstraintVec system_rows(const System *system) {
  ConstraintVec rows = {0};
  for (uint32_t i = 0; i < system->task->var_count; i++)
    for (const Entry *entry = system->columns[i].entries; entry; entry = entry->next)
      if (!entry->row->dead && var_index(term_monomial(entry->row->is.term, 0).var) == i)
        VEC_PUSH(system->arena, rows, entry->row->is);
  return rows;
}
