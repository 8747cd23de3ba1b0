#include "pure/facts.h"

enum { FIRST_CAPACITY = 16 };

Term witness_new(Budget *budget, uint32_t *count, Sort sort) {
  if (FIRST_WITNESS_INDEX + *count >= FIRST_PLACEHOLDER_INDEX)
    budget_halt(budget, HALT_MEMORY);
  return term_var(var_make(FIRST_WITNESS_INDEX + (*count)++, sort));
}

const Pure *open_with_witnesses(Arena *arena, const Pure *exists, uint32_t *count) {
  Term *witnesses = arena_alloc(arena, exists->count * sizeof *witnesses);
  for (uint32_t i = 0; i < exists->count; i++)
    witnesses[i] = witness_new(arena->budget, count, var_sort(exists->bound[i]));
  return pure_open(arena, exists, witnesses);
}

Vertex *facts_vertex(Facts *facts, Var var) {
  uint32_t vertex = keymap_find(&facts->keys, var);
  if (vertex == KEY_ABSENT) {
    VEC_RESERVE(facts->arena, facts->vertices,
                facts->vertices.len ? facts->vertices.len + 1 : FIRST_CAPACITY);
    vertex = keymap_add(facts->arena, &facts->keys, var);
    facts->vertices.at[facts->vertices.len++] =
        (Vertex){.var = var, .value = num_of(var_sort(var) == SORT_LOC ? var : 0)};
  }
  return &facts->vertices.at[vertex];
}

static void index_vertex(Facts *facts, Vertex *vertex) {
  if (vertex->latest && facts->occurrences.at[vertex->latest - 1].fact == facts->indexed - 1)
    return;
  VEC_RESERVE(facts->arena, facts->occurrences, 2 * (size_t)FIRST_CAPACITY);
  VEC_PUSH(
      facts->arena, facts->occurrences,
      (Occurrence){facts->indexed - 1, (uint32_t)(vertex - facts->vertices.at), vertex->latest});
  vertex->latest = facts->occurrences.len;
}

static void index_var(Facts *facts, Var var) {
  if (var != VAR_NIL && !var_is_bound(var))
    index_vertex(facts, facts_vertex(facts, var));
}

static void index_formula(Facts *facts, const Pure *pure) {
  budget_tick(facts->arena->budget, 1);
  if (pure_is_quantifier(pure)) {
    index_formula(facts, pure->body);
  } else if (!pure_is_literal(pure)) {
    for (uint32_t i = 0; i < pure->count; i++)
      index_formula(facts, pure->parts[i]);
  } else {
    for (uint32_t i = 0; i < term_size(pure->a); i++)
      index_var(facts, term_monomial(pure->a, i).var);
    // Integer addresses can meet without sharing a variable, so their nil joins them all.
    if (pure_is_membership(pure))
      index_var(facts, term_as_var(term_nil_for(pure->a)));
    else if (term_sort(pure->a) == SORT_LOC)
      index_var(facts, term_as_var(pure->b));
    if (pure_is_membership(pure))
      index_vertex(facts, facts_region(facts, pure->region));
  }
}

void facts_index(Facts *facts) {
  while (facts->indexed < facts->list.len) {
    Fact *fact = &facts->list.at[facts->indexed++];
    fact->occurrences = facts->occurrences.len;
    index_formula(facts, fact->pure);
  }
}

void facts_truncate(Facts *facts, uint32_t count) {
  if (facts->indexed > count) {
    while (facts->occurrences.len > facts->list.at[count].occurrences) {
      const Occurrence gone = facts->occurrences.at[--facts->occurrences.len];
      facts->vertices.at[gone.vertex].latest = gone.earlier;
    }
    facts->indexed = count;
  }
  facts->list.len = count;
}

static void include(Slice *slice, Arena *arena, uint32_t number) {
  Facts *facts = slice->graph;
  Fact *fact = &facts->list.at[number];
  fact->visit = facts->visit;
  slice->ingredients |= fact->ingredients;
  VEC_PUSH(arena, slice->facts, number);
  budget_tick(arena->budget, 1);
  for (uint32_t i = fact->occurrences;
       i < facts->occurrences.len && facts->occurrences.at[i].fact == number; i++) {
    Vertex *vertex = &facts->vertices.at[facts->occurrences.at[i].vertex];
    if (vertex->visit != facts->visit && (facts->regions_join || !vertex_is_region(vertex))) {
      vertex->visit = facts->visit;
      vertex->place = slice->vertices.len;
      VEC_PUSH(arena, slice->vertices, facts->occurrences.at[i].vertex);
    }
  }
}

// Includes up to `most` more facts of a vertex, newest first. Returns whether that was all of them.
static bool expand(Slice *slice, Arena *arena, uint32_t place, uint32_t most) {
  const Facts *facts = slice->graph;
  for (uint32_t at = slice_vertex(slice, place)->latest; at;) {
    const Occurrence occurrence = facts->occurrences.at[at - 1];
    at = occurrence.earlier;
    if (facts->list.at[occurrence.fact].visit == facts->visit)
      continue;
    if (most-- == 0)
      return false;
    include(slice, arena, occurrence.fact);
  }
  return true;
}

static void move_inside(Slice *slice, uint32_t place) {
  const uint32_t inner = slice->interior++, vertex = slice->vertices.at[place];
  slice->vertices.at[place] = slice->vertices.at[inner];
  slice->vertices.at[inner] = vertex;
  slice_vertex(slice, place)->place = place;
  slice_vertex(slice, inner)->place = inner;
}

Slice facts_slice(Facts *facts, Arena *arena, uint32_t first, uint32_t reach, bool locations) {
  facts_index(facts);
  facts->visit++;
  Slice slice = {.graph = facts};
  slice.facts =
      (IndexVec){arena_alloc(arena, FIRST_CAPACITY * sizeof(uint32_t)), 0, FIRST_CAPACITY};
  slice.vertices =
      (IndexVec){arena_alloc(arena, FIRST_CAPACITY * sizeof(uint32_t)), 0, FIRST_CAPACITY};
  for (uint32_t i = facts->list.len; i > first; i--) {
    const Pure *pure = facts->list.at[i - 1].pure;
    if (pure->kind != PURE_TRUE && (locations || !pure_is_location_literal(pure)))
      include(&slice, arena, i - 1);
  }
  // Short of taking all, a variable that is in many facts must leave room for the others' facts.
  const uint32_t share = reach < first ? reach / 3 : reach;
  for (uint32_t place = 0; place < slice.vertices.len; place++) {
    const uint32_t before = slice.facts.len;
    if (expand(&slice, arena, place, share < reach ? share : reach))
      move_inside(&slice, place);
    reach -= slice.facts.len - before;
    if (reach == 0 && share < first)
      break;
  }
  return slice;
}
