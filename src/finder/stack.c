#include "finder/stack.h"

static bool mark_variable(void *mentioned, Var var) {
  ((bool *)mentioned)[var_index(var)] = true;
  return false;
}

void mark_mentioned(Budget *budget, const Heap *heap, bool *mentioned) {
  budget_tick(budget, heap->atom_count + pure_conjunct_count(heap->pure));
  pure_some_var(heap->pure, mark_variable, mentioned);
  for (const Atom *atom = heap->atoms; atom != heap->atoms + heap->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity + atom->without_count; i++) {
      const Term term = i < atom->arity ? atom->args[i] : atom->without[i - atom->arity];
      for (uint32_t j = 0; j < term_size(term); j++)
        mark_variable(mentioned, term_monomial(term, j).var);
    }
}

// Each collection multiplies the skeletons, so one that cannot matter is empty.
static void empty_needless_collections(Arena *arena, const Plan *plan, Term *stack) {
  bool *mentioned = NULL;
  for (uint32_t i = 1; i < plan->scope->count; i++) {
    const Sort sort = plan->scope->variables[i].sort;
    if (!sort_is_collection(sort))
      continue;
    if (!mentioned) {
      mentioned = ARENA_ARRAY(arena, bool, plan->scope->count);
      mark_mentioned(arena->budget, plan->heap, mentioned);
      for (uint32_t j = 0; j < plan->query->right_count; j++)
        mark_mentioned(arena->budget, &plan->query->right[j], mentioned);
    }
    if (!mentioned[i])
      stack[i] = collection_empty(value_sort(sort));
  }
}

static void fix_right_witnesses(const Query *query, Term *stack) {
  for (const Heap *heap = query->right; heap != query->right + query->right_count; heap++)
    for (uint32_t i = 0; i < heap->bound_count; i++) {
      const Sort sort = var_sort(heap->bound[i]);
      stack[var_index(heap->bound[i])] =
          sort_is_collection(sort) ? collection_empty(value_sort(sort)) : term_int(0);
    }
}

void stack_open(Skeletons *skeletons) {
  const Plan *plan = skeletons->plan;
  Bindings *bindings = &skeletons->bindings;
  budget_tick(bindings->arena->budget, 10 + plan->scope->count / 2);
  Term *stack = ARENA_ARRAY(bindings->arena, Term, plan->scope->count);
  skeletons->root.own = stack;
  if (plan->query)
    empty_needless_collections(bindings->arena, plan, stack);
  if (plan->query && !plan->is_hint)
    fix_right_witnesses(plan->query, stack);
  stack[0] = skeletons->traits->definitions->nil_is_zero ? term_int(0)
                                                         : bindings_fresh(bindings, SORT_INT);
  for (uint32_t i = 1; i < plan->scope->count; i++)
    if (term_is_none(stack[i]))
      stack[i] = bindings_fresh(bindings, plan->scope->variables[i].sort);
}
