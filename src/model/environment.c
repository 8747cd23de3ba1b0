#include "model/environment.h"

Term model_term(Arena *arena, const Model *model, Sort sort, Num value) {
  if (!sort_is_collection(sort))
    return term_num(arena, value);
  const Collection collection = model_collection(model, value);
  Term *parts = arena_alloc(arena, collection.count * sizeof *parts);
  for (uint32_t i = 0; i < collection.count; i++)
    parts[i] =
        collection_single(arena, sort_container(sort), term_num(arena, collection.elements[i]));
  return collection_sum(arena, value_sort(sort), parts, collection.count);
}

Term *environment_of_stack(Arena *arena, const Model *model, const Scope *scope) {
  budget_tick(arena->budget, 1 + scope->count / 4);
  Term *environment = arena_alloc(arena, scope->count * sizeof *environment);
  for (uint32_t i = 0; i < scope->count; i++)
    environment[i] = model_term(arena, model, i ? scope->variables[i].sort : SORT_INT,
                                i < model->stack_count ? model->stack[i] : num_of(0));
  return environment;
}

void environment_open(Bindings *bindings, const Heap *heap, Term *environment) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    environment[var_index(heap->bound[i])] = bindings_fresh(bindings, var_sort(heap->bound[i]));
}

Term *environment_enter(Bindings *bindings, const Heap *body, const Atom *call,
                        const Term *caller) {
  budget_tick(bindings->arena->budget, 4 + (call->arity + body->bound_count) / 2);
  uint32_t last = call->arity;
  for (uint32_t i = 0; i < body->bound_count; i++)
    if (var_index(body->bound[i]) > last)
      last = var_index(body->bound[i]);
  Term *environment = arena_alloc(bindings->arena, (last + 1) * sizeof *environment);
  environment[0] = caller[0];
  for (uint32_t i = 0; i < call->arity; i++) {
    const Term value = bindings_argument(bindings, call->args[i], caller);
    environment[i + 1] = value;
    if (sort_is_collection(term_sort(value)))
      continue;
    // A sum gets a name, or it could grow with every call.
    if (term_size(value) > 1 ||
        (term_size(value) == 1 && !num_is(term_monomial(value, 0).coefficient, 1))) {
      environment[i + 1] = bindings_fresh(bindings, SORT_INT);
      if (!bindings_equate(bindings, environment[i + 1], value))
        return NULL;
    }
  }
  environment_open(bindings, body, environment);
  return bindings_require(bindings, body->pure, environment) ? environment : NULL;
}

static bool is_forbidden(Budget *budget, const Forbidden *forbidden, const Forbidden *added) {
  for (; forbidden; forbidden = forbidden->outer) {
    budget_tick(budget, 1);
    if (forbidden->sort == added->sort && term_equal(forbidden->address, added->address))
      return true;
  }
  return false;
}

const Forbidden *forbidden_add(Bindings *bindings, const Forbidden *outer, const Atom *atom,
                               const Term *environment) {
  for (uint32_t i = 0; i < atom->without_count; i++) {
    const Forbidden added = {bindings_value(bindings, atom->without[i], environment),
                             term_sort(atom->without[i]), outer};
    if (!is_forbidden(bindings->arena->budget, outer, &added))
      outer = arena_copy(bindings->arena, &added, sizeof added);
  }
  return outer;
}

bool forbidden_avoid(Bindings *bindings, const Forbidden *forbidden, Sort sort, Term address) {
  for (; forbidden; forbidden = forbidden->outer)
    if (forbidden->sort == sort && !bindings_separate(bindings, address, forbidden->address))
      return false;
  return true;
}
