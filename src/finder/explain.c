#include "finder/explain.h"

#include "finder/limits.h"
#include "model/elements.h"
#include "model/unknowns/splits.h"
#include "pure/native/eliminate.h"

typedef struct Item {
  const Atom *atom;
  const Term *environment;
  const Forbidden *forbidden;
} Item;
typedef VEC(Item) ItemVec;

static void push_atoms(Bindings *bindings, ItemVec *stack, const Heap *heap,
                       const Term *environment, const Forbidden *outer) {
  for (uint32_t i = heap->atom_count; i-- > 0;) {
    const Item item = {&heap->atoms[i], environment,
                       forbidden_extend(bindings, outer, &heap->atoms[i], environment)};
    VEC_PUSH(bindings->arena, *stack, item);
  }
}

static bool replay_cell(Bindings *bindings, const Item *item, const SkeletonCell *cell) {
  for (uint32_t i = 0; i < item->atom->arity; i++)
    if (!bindings_equate(bindings, bindings_value(bindings, item->atom->args[i], item->environment),
                         bindings_value(bindings, cell->atom->args[i], cell->environment)))
      return false;
  return forbidden_avoid(bindings, item->forbidden, term_sort(cell->atom->args[0]),
                         bindings_value(bindings, cell->atom->args[0], cell->environment));
}

static bool replay(Skeletons *skeletons, const Traits *traits, const Query *query,
                   const uint32_t *match) {
  Bindings *bindings = &skeletons->bindings;
  const SkeletonCell **cells = arena_alloc(bindings->arena, skeletons->size.cells * sizeof *cells);
  uint32_t place = skeletons->size.cells;
  for (const SkeletonCell *cell = skeletons->size.newest; cell; cell = cell->older)
    cells[--place] = cell;
  const Heap *heap = &query->right[*match++];
  Term *environment =
      arena_copy(bindings->arena, skeletons->root.own, query->scope.count * sizeof *environment);
  environment_open(bindings, heap, environment);
  if (!bindings_require(bindings, heap->pure, environment))
    return false;
  ItemVec stack = {0};
  push_atoms(bindings, &stack, heap, environment, NULL);
  while (stack.len) {
    const Item item = stack.at[--stack.len];
    budget_tick(bindings->arena->budget, 2);
    if (item.atom->is_cell) {
      if (!replay_cell(bindings, &item, cells[*match++]))
        return false;
      continue;
    }
    heap = traits_case(traits, item.atom, *match++);
    environment = environment_enter(bindings, heap, item.atom, item.environment);
    if (!environment)
      return false;
    push_atoms(bindings, &stack, heap, environment, item.forbidden);
  }
  return true;
}

static bool is_flexible(void *context, Var var) {
  return var_index(var) >= ((const Bindings *)context)->rigid;
}

static bool is_flexible_location(void *context, Var var) {
  return is_flexible(context, var) && bindings_unknown(context, var)->is_location;
}

typedef struct Explanation {
  Arena *arena;
  Bindings *bindings;
  const Constraint *since;
  PureVec ways; // a condition for each way to split the right side's collections
} Explanation;

static Satisfiability add_way(void *context) {
  Explanation *self = context;
  Bindings *bindings = self->bindings;
  Arena *arena = bindings->arena;
  PureVec conditions = {0}, facts = {0}, existential = {0};
  VarVec witnesses = {0};
  bindings_residue(bindings, self->since, &facts, &witnesses);
  for (uint32_t i = facts.len; i-- > 0;) {
    const Pure *fact = facts.at[i];
    if (!pure_some_var(fact, is_flexible, bindings)) {
      VEC_PUSH(arena, conditions, fact);
    } else if (fact->kind != PURE_NE || !pure_some_var(fact, is_flexible_location, bindings)) {
      fact = elements_expand(arena, fact);
      if (!formula_has_collection(fact))
        VEC_PUSH(arena, existential, fact);
    }
  }
  if (existential.len)
    VEC_PUSH(arena, conditions,
             pure_project(arena, witnesses.at, witnesses.len,
                          pure_all(arena, existential.at, existential.len)));
  const Pure *way = pure_copy(self->arena, pure_all(arena, conditions.at, conditions.len));
  VEC_PUSH(self->arena, self->ways, way);
  return way->kind == PURE_TRUE || self->ways.len == MOST_WAYS_TO_SPLIT ? SATISFIABLE
                                                                        : UNSATISFIABLE;
}

PureVec explain_match(Arena *arena, Skeletons *skeletons, const Traits *traits, const Query *query,
                      const IndexVec *match, uint64_t deadline) {
  Bindings *bindings = &skeletons->bindings;
  const BindingsMark mark = bindings_mark(bindings);
  Explanation explanation = {arena, bindings, .since = mark.newest};
  bindings->rigid = bindings->count;
  if (replay(skeletons, traits, query, match->at))
    splits_enumerate(&(SplitTask){bindings, mark.newest, deadline, add_way, &explanation});
  bindings->rigid = 0;
  bindings_undo(bindings, &mark);
  const Pure *some = pure_any(arena, explanation.ways.at, explanation.ways.len);
  PureVec conditions = {0};
  for (uint32_t i = 0; some->kind != PURE_FALSE && i < pure_conjunct_count(some); i++)
    VEC_PUSH(arena, conditions, pure_conjunct(some, i));
  return conditions;
}
