#include "analysis/profile.h"

#include "analysis/addresses.h"

enum { MOST_WIRINGS = 24, MOST_COMBINATIONS = 64, MOST_SWEEPS = 64 };

typedef struct Survey {
  const CallGraph *graph;
  Arena *scratch;
  Outline **outlines;
  bool changed;
} Survey;

// Classes of equal variables, by index.
typedef struct Classes {
  uint32_t *parent;
  bool *allocated; // at the first of each class
} Classes;

static uint32_t find(const Classes *classes, uint32_t index) {
  while (classes->parent[index] != index)
    index = classes->parent[index] = classes->parent[classes->parent[index]];
  return index;
}

// 0 for the nils, and for a term that is not a variable.
static uint32_t index_of(Term term) {
  return term_as_var(term) == VAR_NONE ? 0 : var_index(term_as_var(term));
}

static void join(const Classes *classes, uint32_t a, uint32_t b) {
  if (a == 0 || b == 0)
    return;
  a = find(classes, a);
  b = find(classes, b);
  const uint32_t first = a < b ? a : b;
  classes->allocated[first] = classes->allocated[a] || classes->allocated[b];
  classes->parent[a] = classes->parent[b] = first;
}

// An equation under a disjunction counts as well, as it may hold.
static void join_equal(const Classes *classes, const Pure *pure) {
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    join_equal(classes, pure->parts[i]);
  Var a = VAR_NONE, b = VAR_NONE;
  if (pure->kind == PURE_EQ && pure_compares_variables(pure, &a, &b))
    join(classes, var_index(a), var_index(b));
}

static void record_wiring(Survey *survey, Outline *outline, const uint32_t *wiring, size_t size) {
  for (uint32_t i = 0; i < outline->wirings.len; i++)
    if (memcmp(outline->wirings.at[i], wiring, size) == 0)
      return;
  if (outline->wirings.len < MOST_WIRINGS) {
    VEC_PUSH(survey->graph->arena, outline->wirings,
             arena_copy(survey->graph->arena, wiring, size));
    survey->changed = true;
  }
}

// Wires the case with the choice of its callees' wirings that `combination` numbers.
// False if there are not that many choices.
static bool wire_case(Survey *survey, uint32_t index, const Heap *heap, uint32_t combination) {
  const Predicate *predicate = &survey->graph->definitions->predicates.at[index];
  Outline *outline = survey->outlines[index];
  const uint32_t count = predicate->scope.count;
  budget_tick(survey->scratch->budget, 4 + count / 4 + heap->atom_count);
  const Classes classes = {ARENA_ARRAY(survey->scratch, uint32_t, count),
                           ARENA_ARRAY(survey->scratch, bool, count)};
  for (uint32_t v = 0; v < count; v++)
    classes.parent[v] = v;
  join_equal(&classes, heap->pure);
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    if (atom->is_cell) {
      classes.allocated[find(&classes, index_of(atom->args[0]))] = true;
      continue;
    }
    const Outline *callee = survey->outlines[atom->symbol];
    if (callee->wirings.len == 0)
      return false;
    const uint32_t *wiring = callee->wirings.at[combination % callee->wirings.len];
    combination /= callee->wirings.len;
    // What a callee allocates in the wirings that it had no room for must not get lost.
    const bool crowded = callee->wirings.len == MOST_WIRINGS;
    for (uint32_t i = 0; i < atom->arity; i++) {
      join(&classes, index_of(atom->args[i]), index_of(atom->args[wiring[i] / 2]));
      if (wiring[i] % 2 || (crowded && callee->profile.may_allocate[i]))
        classes.allocated[find(&classes, index_of(atom->args[i]))] = true;
    }
  }
  if (combination > 0)
    return false;

  uint32_t *wiring = ARENA_ARRAY(survey->scratch, uint32_t, predicate->arity);
  bool *may_allocate = (bool *)outline->profile.may_allocate;
  for (uint32_t i = 0; i < predicate->arity; i++) {
    const uint32_t first = find(&classes, i + 1);
    wiring[i] = 2 * (first - 1) + classes.allocated[first];
    survey->changed |= classes.allocated[first] && !may_allocate[i];
    may_allocate[i] |= classes.allocated[first];
  }
  record_wiring(survey, outline, wiring, predicate->arity * sizeof *wiring);
  return true;
}

static void wire_predicate(Survey *survey, uint32_t index) {
  const Predicate *predicate = &survey->graph->definitions->predicates.at[index];
  for (uint32_t c = 0; c < predicate->case_count; c++) {
    bool more = true;
    for (uint32_t combination = 0; more && combination < MOST_COMBINATIONS; combination++) {
      const ArenaMark mark = arena_mark(survey->scratch);
      more = wire_case(survey, index, &predicate->cases[c], combination);
      arena_release(survey->scratch, mark);
    }
  }
}

static uint32_t least_cells_of_case(const Survey *survey, const Heap *heap) {
  budget_tick(survey->scratch->budget, 1 + heap->atom_count);
  uint64_t cells = 0;
  for (const Atom *atom = heap->atoms; atom < heap->atoms + heap->atom_count; atom++) {
    const uint32_t more = atom->is_cell ? 1 : survey->outlines[atom->symbol]->profile.least_cells;
    if (more == NO_SIZE)
      return NO_SIZE;
    cells += more;
  }
  return cells < NO_SIZE ? (uint32_t)cells : NO_SIZE - 1;
}

static void size_predicate(Survey *survey, uint32_t index) {
  const Predicate *predicate = &survey->graph->definitions->predicates.at[index];
  Profile *profile = &survey->outlines[index]->profile;
  for (uint32_t c = 0; c < predicate->case_count; c++) {
    const uint32_t cells = least_cells_of_case(survey, &predicate->cases[c]);
    if (cells < profile->least_cells) {
      profile->least_cells = cells;
      survey->changed = true;
    }
  }
}

static void settle(Survey *survey, const Component *component, void (*update)(Survey *, uint32_t),
                   uint32_t most_sweeps) {
  for (uint32_t sweep = 0; sweep < most_sweeps; sweep++) {
    survey->changed = false;
    for (uint32_t i = 0; i < component->count; i++)
      update(survey, component->members[i]);
    if (!survey->changed || !component->recursive)
      break;
  }
}

void outline_component(const CallGraph *graph, Arena *scratch, const Component *component,
                       Outline **outlines) {
  bool bounded = !component->recursive;
  for (uint32_t i = 0; i < component->callees.len; i++)
    bounded &= outlines[component->callees.at[i]->members[0]]->profile.bounded;
  for (uint32_t i = 0; i < component->count; i++) {
    const uint32_t index = component->members[i];
    const uint32_t arity = graph->definitions->predicates.at[index].arity;
    outlines[index] = ARENA_NEW(graph->arena, Outline);
    outlines[index]->profile = (Profile){.recursive = component->recursive,
                                         .bounded = bounded,
                                         .component = component->number,
                                         .least_cells = NO_SIZE,
                                         .may_allocate = ARENA_ARRAY(graph->arena, bool, arity)};
  }
  Survey survey = {graph, scratch, outlines, false};
  settle(&survey, component, size_predicate, UINT32_MAX);
  settle(&survey, component, wire_predicate, MOST_SWEEPS);
}
