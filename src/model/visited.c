#include "model/visited.h"

#include "logic/property.h"
#include "model/limits.h"

enum { ENTRY_BYTES = 128 }; // about what a table takes beside the key

// The description calls `var + shift` by its number.
typedef struct Renaming {
  Var var;
  Num shift;
} Renaming;

void visited_init(Visited *visited, Bindings *bindings, uint32_t cell_count) {
  Arena *arena = bindings->tables;
  *visited = (Visited){
      .bindings = bindings, .leaf_count = 1, .names = {.arena = arena}, .states = {.arena = arena}};
  while ((uint64_t)visited->leaf_count * 64 < cell_count)
    visited->leaf_count *= 2;
  visited->tree = ARENA_ARRAY(arena, uint64_t, 2 * (size_t)visited->leaf_count);
}

static void set_node(Visited *visited, size_t node, uint64_t value) {
  bindings_save(visited->bindings, &visited->tree[node]);
  visited->tree[node] = value;
}

void visited_take(Visited *visited, uint32_t cell) {
  size_t node = visited->leaf_count + cell / 64;
  set_node(visited, node, visited->tree[node] | (uint64_t)1 << cell % 64);
  for (node /= 2; node && visited->tree[node]; node /= 2)
    set_node(visited, node, 0);
}

static uint64_t name_node(Visited *visited, size_t node) {
  if (node >= visited->leaf_count || visited->tree[node])
    return visited->tree[node];
  budget_tick(visited->bindings->arena->budget, 3);
  const uint64_t children[] = {name_node(visited, 2 * node), name_node(visited, 2 * node + 1)};
  uint32_t *name = table_insert(&visited->names, children, sizeof children);
  if (!*name) {
    *name = visited->names.count;
    visited->bytes += ENTRY_BYTES;
  }
  set_node(visited, node, *name);
  return *name;
}

// The description is a prefix code: each part says how long it is, or has an end mark.
static void add_word(Visited *visited, uint64_t word) {
  visited->describable &= visited->key.len < visited->most_words;
  if (visited->describable)
    VEC_PUSH(visited->bindings->tables, visited->key, word);
}

static void add_number(Visited *visited, Num number) {
  Arena *arena = visited->bindings->arena;
  const Num base = num_of((int64_t)1 << 60);
  for (; !num_is_small(number); number = num_div(arena, number, base))
    add_word(visited, (uint64_t)num_mod(arena, number, base).bits | 1);
  add_word(visited, (uint64_t)number.bits);
}

// Numbers the unknown, with this shift, if it is new. Returns its shift.
static Num shift_of(Visited *visited, Var var, Num shift) {
  if (var_index(var) >= FIRST_BOUND_INDEX)
    return num_of(0);
  Unknown *unknown = bindings_unknown(visited->bindings, var);
  if (!unknown->number) {
    VEC_PUSH(visited->bindings->tables, visited->numbered, (Renaming){var, shift});
    unknown->number = visited->numbered.len;
  }
  return visited->numbered.at[unknown->number - 1].shift;
}

static void add_term(Visited *visited, Term term, const Term *environment);

static void add_collection(Visited *visited, Term value) {
  if (term_is_compound(value)) {
    const Compound *compound = term_compound(value);
    add_word(visited, ((uint64_t)compound->count << 16 | compound->op << 8 | compound->sort) << 1);
    for (uint32_t i = 0; i < compound->count && visited->describable; i++)
      add_term(visited, compound->operands[i], NULL);
    return;
  }
  Var var = term_as_var(value);
  if (var_index(var) != 0 && var_index(var) < FIRST_BOUND_INDEX) {
    shift_of(visited, var, num_of(0));
    var = var_make(bindings_unknown(visited->bindings, var)->number, var_sort(var));
  }
  add_word(visited, (uint64_t)var << 1 | 1);
}

// The place of a term tells whether it is a collection, and of a compound the first word does.
static void add_term(Visited *visited, Term term, const Term *environment) {
  if (sort_is_collection(term_sort(term))) {
    add_collection(visited, bindings_collection(visited->bindings, term, environment));
    return;
  }
  Arena *arena = visited->bindings->arena;
  const Term value = bindings_value(visited->bindings, term, environment);
  if (term_is_immediate(value) && value_is_known(value)) {
    add_word(visited, value.bits); // odd
    return;
  }
  Num constant = term_constant(value);
  if (term_is_immediate(value) && var_index(term_immediate_var(value)) < FIRST_BOUND_INDEX &&
      num_equal(shift_of(visited, term_immediate_var(value), constant), constant)) {
    add_word(visited,
             4 * (uint64_t)bindings_unknown(visited->bindings, term_immediate_var(value))->number +
                 2);
    return;
  }
  add_word(visited, 4 * (uint64_t)term_size(value));
  for (uint32_t i = 0; i < term_size(value); i++) {
    const Monomial part = term_monomial(value, i);
    const Num shift = shift_of(visited, part.var, num_of(0));
    constant = num_sub(arena, constant, num_mul(arena, part.coefficient, shift));
    add_number(visited, part.coefficient);
    add_word(visited, var_index(part.var) >= FIRST_BOUND_INDEX
                          ? part.var
                          : bindings_unknown(visited->bindings, part.var)->number);
  }
  add_number(visited, constant);
}

static void add_formula(Visited *visited, const Pure *pure) {
  add_word(visited, (uint64_t)pure->count << 8 | pure->kind);
  if (pure_is_connective(pure)) {
    for (uint32_t i = 0; i < pure->count && visited->describable; i++)
      add_formula(visited, pure->parts[i]);
  } else if (pure_is_quantifier(pure)) {
    add_word(visited, pure->bound[0]);
    add_formula(visited, pure->body);
  } else if (pure->kind != PURE_TRUE && pure->kind != PURE_FALSE) {
    add_term(visited, pure->a, NULL);
    if (pure_is_property(pure))
      add_term(visited, pure->b, NULL);
    if (pure->kind == PURE_DIVIDES || pure->kind == PURE_NOT_DIVIDES)
      add_number(visited, pure->modulus);
  }
}

static void add_obligation(Visited *visited, const Obligation *obligation) {
  const Atom *atom = obligation->atom;
  add_word(visited, 1 + 2 * (uint64_t)atom->symbol + atom->is_cell);
  for (uint32_t i = 0; i < atom->arity; i++)
    add_term(visited, atom->args[i], obligation->environment);
}

// Leaves out repetitions, and locations that nothing else mentions, for they can be fresh.
static void add_forbidden(Visited *visited, const Forbidden *all) {
  Bindings *bindings = visited->bindings;
  for (const Forbidden *at = all; at && visited->describable; at = at->outer) {
    const Term address = bindings_value(bindings, at->address, NULL);
    const Var var = term_as_var(address);
    bool matters = var == VAR_NONE || bindings->hard ||
                   !bindings_unknown(bindings, var)->is_location ||
                   bindings_unknown(bindings, var)->number;
    for (const Forbidden *before = all; before != at && matters; before = before->outer) {
      budget_tick(bindings->arena->budget, 1);
      matters = before->sort != at->sort ||
                !term_equal(address, bindings_value(bindings, before->address, NULL));
    }
    if (matters) {
      add_word(visited, UINT64_MAX - at->sort);
      add_term(visited, address, NULL);
    }
  }
  add_word(visited, 0);
}

static void add_domain(Visited *visited, Renaming renaming) {
  Arena *arena = visited->bindings->arena;
  const Domain *domain = bindings_unknown(visited->bindings, renaming.var)->domain;
  add_word(visited, domain ? 1 + 2U * domain->has_low + 4U * domain->has_high : 0);
  if (!domain)
    return;
  if (domain->has_low)
    add_number(visited, num_add(arena, domain->low, renaming.shift));
  if (domain->has_high)
    add_number(visited, num_add(arena, domain->high, renaming.shift));
  for (const Hole *hole = domain->holes; hole && visited->describable; hole = hole->older) {
    add_word(visited, UINT64_MAX);
    add_number(visited, num_add(arena, hole->value, renaming.shift));
  }
}

static bool is_unnumbered(void *bindings, Var var) {
  return !bindings_unknown(bindings, var)->number;
}

static void add_constraint(Visited *visited, Constraint *constraint) {
  constraint->stamp = visited->stamp;
  add_word(visited, UINT64_MAX - 1);
  add_formula(visited, constraint->pure);
}

// Adds the hard constraints on an unknown, or the soft ones. A soft one is left out when it has an
// unknown that nothing else mentions, for that can take a fresh value. Returns how many it added.
static uint32_t add_constraints(Visited *visited, Var var, bool soft) {
  uint32_t added = 0;
  for (const Watch *watch = bindings_unknown(visited->bindings, var)->watches;
       watch && visited->describable; watch = watch->older) {
    budget_tick(visited->bindings->arena->budget, 1);
    Constraint *constraint = watch->constraint;
    if (!constraint->pure || constraint->soft != soft || constraint->stamp == visited->stamp ||
        (soft && pure_some_var(constraint->pure, is_unnumbered, visited->bindings)))
      continue;
    add_constraint(visited, constraint);
    added++;
  }
  return added;
}

// All belong to the state, for even one that no obligation touches may be unsatisfiable.
static void add_hard_constraints(Visited *visited) {
  Constraint *rest = visited->bindings->newest;
  uint32_t added = 0, done = 0, passed = 0;
  while (visited->describable) {
    if (done < visited->numbered.len) {
      add_domain(visited, visited->numbered.at[done]);
      added += add_constraints(visited, visited->numbered.at[done++].var, false);
    } else if (added == visited->bindings->hard) {
      return;
    } else if (!rest || ++passed > visited->most_words) {
      visited->describable = false;
    } else {
      budget_tick(visited->bindings->arena->budget, 1);
      if (rest->pure && !rest->soft && rest->stamp != visited->stamp) {
        add_constraint(visited, rest);
        added++;
      }
      rest = rest->older;
    }
  }
}

static void describe(Visited *visited, const Obligation *obligations) {
  for (const Obligation *at = obligations; at && visited->describable; at = at->next)
    add_obligation(visited, at);
  add_word(visited, 0);
  uint64_t position = 0;
  for (const Obligation *at = obligations; at && visited->describable; at = at->next) {
    position++;
    if (at->forbidden) {
      add_word(visited, position);
      add_forbidden(visited, at->forbidden);
    }
  }
  add_word(visited, 0);
  add_hard_constraints(visited);
  for (uint32_t i = 0; i < visited->numbered.len; i++)
    add_constraints(visited, visited->numbered.at[i].var, true);
  for (uint32_t i = 0; i < visited->numbered.len; i++)
    bindings_unknown(visited->bindings, visited->numbered.at[i].var)->number = 0;
}

bool visited_before(Visited *visited, const Obligation *obligations, uint32_t most_words) {
  if (visited->bytes > MOST_STATE_BYTES || visited->stamp == UINT32_MAX)
    return false;
  visited->key.len = visited->numbered.len = 0;
  visited->stamp++;
  visited->most_words = most_words;
  visited->describable = true;
  add_word(visited, name_node(visited, 1));
  describe(visited, obligations);
  budget_tick(visited->bindings->arena->budget, 4 + visited->key.len);
  if (!visited->describable)
    return false;
  const size_t size = visited->key.len * sizeof *visited->key.at;
  uint32_t *seen = table_insert(&visited->states, visited->key.at, size);
  if (*seen)
    return true;
  *seen = 1;
  visited->bytes += size + ENTRY_BYTES;
  return false;
}
