// Entering a heap or a case of a definition: values for its variables.
#ifndef LINNET_MODEL_ENVIRONMENT_H
#define LINNET_MODEL_ENVIRONMENT_H

#include "model/model.h"
#include "model/unknowns/bindings.h"

// A value of the model, for a variable of that sort.
Term model_term(Arena *arena, const Model *model, Sort sort, Num value);

// The model's stack as an environment for the scope. A variable beyond the stack is 0.
Term *environment_of_stack(Arena *arena, const Model *model, const Scope *scope);

// Gives each variable that the heap binds a fresh unknown.
void environment_open(Bindings *bindings, const Heap *heap, Term *environment);

// The environment of a case for a call, with the case's pure part required. NULL on a
// contradiction.
Term *environment_enter(Bindings *bindings, const Heap *body, const Atom *call, const Term *caller);

// Addresses that an atom must not allocate: its own `without` and those of the calls around it.
typedef struct Forbidden {
  Term address;
  Sort sort;
  const struct Forbidden *outer;
} Forbidden;

const Forbidden *forbidden_add(Bindings *bindings, const Forbidden *outer, const Atom *atom,
                               const Term *environment);
static inline const Forbidden *forbidden_extend(Bindings *bindings, const Forbidden *outer,
                                                const Atom *atom, const Term *environment) {
  return atom->without_count ? forbidden_add(bindings, outer, atom, environment) : outer;
}
// Requires an address to differ from all those of its sort.
bool forbidden_avoid(Bindings *bindings, const Forbidden *forbidden, Sort sort, Term address);

#endif
