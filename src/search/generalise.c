#include "search/generalise.h"

#include "analysis/values/domain.h"
#include "logic/property.h"
#include "search/branch.h"
#include "search/limits.h"

typedef struct Generaliser {
  Search *search;
  Arena *arena;
  Entailment best;
  uint32_t care; // the finder gets this many times its usual effort on each candidate
} Generaliser;

// Takes the candidate as the best so far, unless it is refuted.
static bool adopt(Generaliser *generaliser, const Entailment *candidate) {
  if (search_is_spent(generaliser->search) ||
      search_refutes_with(generaliser->search, candidate, generaliser->care))
    return false;
  generaliser->best = *candidate;
  return true;
}

static Atom *copy_atoms(Arena *arena, Heap *heap) {
  Atom *atoms = arena_copy(arena, heap->atoms, heap->atom_count * sizeof *atoms);
  heap->atoms = atoms;
  return atoms;
}

static void drop_avoided_addresses(Generaliser *generaliser) {
  Entailment candidate = generaliser->best;
  Atom *atoms = copy_atoms(generaliser->arena, &candidate.left);
  bool changes = false;
  for (uint32_t i = 0; i < candidate.left.atom_count; i++) {
    changes |= atoms[i].without_count > 0;
    atoms[i].without_count = 0;
  }
  if (changes)
    adopt(generaliser, &candidate);
}

// Induction cannot keep up a bound such as n>=100, and the finder sees no model beyond it. So such
// bounds are brought down first, as far as they go.
static void lower_far_bounds(Generaliser *generaliser) {
  Arena *arena = generaliser->arena;
  const Pure *facts = generaliser->best.left.pure;
  for (int32_t least = 0; least <= NEAREST_FAR_BOUND; least++) {
    PureVec lowered = {0};
    bool changes = false;
    for (uint32_t i = 0; i < pure_conjunct_count(facts); i++) {
      const Pure *fact = pure_conjunct(facts, i);
      if (fact->kind == PURE_GE &&
          num_compare(term_constant(fact->a), num_of(-NEAREST_FAR_BOUND)) < 0) {
        const Term variable_part =
            term_sub(arena, fact->a, term_num(arena, term_constant(fact->a)));
        fact = pure_ge(arena, variable_part, term_int(least));
        changes = true;
      }
      VEC_PUSH(arena, lowered, fact);
    }
    Entailment candidate = generaliser->best;
    candidate.left.pure = pure_all(arena, lowered.at, lowered.len);
    if (!changes || adopt(generaliser, &candidate))
      return;
  }
}

// Drops the conjuncts from `first` up to `end` if they can go together, and else tries each half.
static void drop_facts(Generaliser *generaliser, const Pure **facts, uint32_t count, uint32_t first,
                       uint32_t end) {
  Arena *arena = generaliser->arena;
  const Pure **fewer = arena_copy(arena, facts, count * sizeof *facts);
  for (uint32_t i = first; i < end; i++)
    fewer[i] = pure_bool(true);
  Entailment candidate = generaliser->best;
  candidate.left.pure = pure_all(arena, fewer, count);
  if (adopt(generaliser, &candidate)) {
    memcpy(facts, fewer, count * sizeof *facts);
  } else if (end - first > 1) {
    drop_facts(generaliser, facts, count, first, (first + end) / 2);
    drop_facts(generaliser, facts, count, (first + end) / 2, end);
  }
}

static Term add_variable(Arena *arena, Scope *scope, Sort sort) {
  Variable *variables = ARENA_ARRAY(arena, Variable, scope->count + 1);
  memcpy(variables, scope->variables, scope->count * sizeof *variables);
  variables[scope->count] = (Variable){.sort = sort};
  *scope = (Scope){scope->count + 1, variables};
  return term_var(var_make(scope->count - 1, sort));
}

static void replace_argument(Arena *arena, Atom *atom, uint32_t position, Term value) {
  Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
  args[position] = value;
  atom->args = args;
}

// Returns how many arguments were the constant.
static uint32_t replace_in_heap(Arena *arena, Heap *heap, Term constant, Term value) {
  Atom *atoms = copy_atoms(arena, heap);
  uint32_t count = 0;
  for (Atom *atom = atoms; atom < atoms + heap->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_equal(atom->args[i], constant)) {
        replace_argument(arena, atom, i, value);
        count++;
      }
  return count;
}

// The term with the variable in place of its constant, if that is about plus or minus `constant`.
static Term with_constant_named(Arena *arena, Term term, Num constant, Term var) {
  for (int32_t sign = -1; sign <= 1; sign += 2) {
    const Num rest = num_sub(arena, term_constant(term), num_mul(arena, num_of(sign), constant));
    if (num_compare(num_abs(arena, rest), num_of(NEAREST_FAR_BOUND)) <= 0)
      return term_add_scaled(arena, term, num_of(sign),
                             term_sub(arena, var, term_num(arena, constant)));
  }
  return term;
}

static const Pure *bound_with_constant_named(Arena *arena, const Pure *bound, Num constant,
                                             Term var) {
  if (bound->kind == PURE_GE)
    return pure_ge(arena, with_constant_named(arena, bound->a, constant, var), term_int(0));
  if (!pure_is_property(bound) || bound->property != PROPERTY_SIZE_AT_LEAST)
    return bound;
  const Pure *named = pure_property(arena, PROPERTY_SIZE_AT_LEAST, bound->a,
                                    with_constant_named(arena, bound->b, constant, var));
  return bound->kind == PURE_HOLDS ? named : pure_not(arena, named);
}

// Returns whether some conjunct had the constant.
static bool name_in_bounds(Arena *arena, Heap *heap, Num constant, Term var) {
  PureVec parts = {0};
  bool changes = false;
  for (uint32_t i = 0; i < pure_conjunct_count(heap->pure); i++) {
    const Pure *part = pure_conjunct(heap->pure, i);
    VEC_PUSH(arena, parts, bound_with_constant_named(arena, part, constant, var));
    changes |= !pure_equal(VEC_LAST(parts), part);
  }
  heap->pure = pure_all(arena, parts.at, parts.len);
  return changes;
}

// No small model reaches a depth of 32 or a bound such as n<=256, so the finder would let anything
// else be dropped. Where such a constant of a left call recurs, it first becomes one variable.
static void name_far_constant(Generaliser *generaliser, Term constant) {
  Arena *arena = generaliser->arena;
  Entailment candidate = generaliser->best;
  const Term var = add_variable(arena, &candidate.scope, SORT_INT);
  Heap *right = arena_copy(arena, candidate.right, candidate.right_count * sizeof *right);
  candidate.right = right;
  bool recurs = name_in_bounds(arena, &candidate.left, term_constant(constant), var);
  replace_in_heap(arena, &candidate.left, constant, var);
  for (uint32_t i = 0; i < candidate.right_count; i++) {
    recurs |= name_in_bounds(arena, &right[i], term_constant(constant), var);
    recurs |= replace_in_heap(arena, &right[i], constant, var) > 0;
  }
  candidate.left.pure = pure_and(arena, candidate.left.pure, pure_ge(arena, var, term_int(0)));
  if (recurs)
    adopt(generaliser, &candidate);
}

static void name_far_constants(Generaliser *generaliser) {
  for (uint32_t i = 0; i < generaliser->best.left.atom_count; i++)
    for (uint32_t j = 0; j < generaliser->best.left.atoms[i].arity; j++) {
      const Atom *atom = &generaliser->best.left.atoms[i];
      const Term value = atom->args[j];
      if (!atom->is_cell && term_sort(value) == SORT_INT && term_size(value) == 0 &&
          num_compare(term_constant(value), num_of(LARGEST_NEAR_CONSTANT)) > 0)
        name_far_constant(generaliser, value);
    }
}

// Replaces the constant with one variable: on both sides, or failing that on the left.
static bool abstract_everywhere(Generaliser *generaliser, Term constant) {
  Arena *arena = generaliser->arena;
  Entailment on_left = generaliser->best;
  const Term var = add_variable(arena, &on_left.scope, term_sort(constant));
  const uint32_t left_count = replace_in_heap(arena, &on_left.left, constant, var);
  Entailment on_both = on_left;
  Heap *right = arena_copy(arena, on_both.right, on_both.right_count * sizeof *right);
  on_both.right = right;
  uint32_t right_count = 0;
  for (uint32_t i = 0; i < on_both.right_count; i++)
    right_count += replace_in_heap(arena, &right[i], constant, var);
  return (right_count > 0 && adopt(generaliser, &on_both)) ||
         (left_count > 1 && adopt(generaliser, &on_left));
}

// A root that is no longer nil brings cells of its own. They may be like those at another root of
// the same call, so the right side gains a copy of the call that it has there.
static bool add_sibling(Generaliser *generaliser, Entailment *candidate, const Atom *call,
                        Term root) {
  Arena *arena = generaliser->arena;
  Heap right = *candidate->right;
  for (const Atom *model = right.atoms; model < right.atoms + right.atom_count; model++)
    for (uint32_t i = 0; !model->is_cell && i < model->arity; i++)
      for (uint32_t j = 0; j < call->arity; j++) {
        if (!may_allocate(generaliser->search, model, i) ||
            !may_allocate(generaliser->search, call, j) ||
            !term_equal(model->args[i], call->args[j]))
          continue;
        AtomVec atoms = {(Atom *)right.atoms, right.atom_count, right.atom_count};
        VEC_PUSH(arena, atoms, *model);
        replace_argument(arena, &VEC_LAST(atoms), i, root);
        right.atoms = atoms.at;
        right.atom_count = atoms.len;
        candidate->right = arena_copy(arena, &right, sizeof right);
        return true;
      }
  return false;
}

// Replaces the argument with a new variable, together with one like it on the right.
static bool abstract_pair(Generaliser *generaliser, uint32_t atom, uint32_t position) {
  Arena *arena = generaliser->arena;
  Entailment candidate = generaliser->best;
  const Heap *goal = candidate.right;
  Atom *call = &copy_atoms(arena, &candidate.left)[atom];
  const Term old = call->args[position];
  const Term var = add_variable(arena, &candidate.scope, term_sort(old));
  replace_argument(arena, call, position, var);
  for (uint32_t i = 0; candidate.right_count == 1 && i < goal->atom_count; i++)
    for (uint32_t j = 0; j < goal->atoms[i].arity; j++) {
      if (!term_equal(goal->atoms[i].args[j], old))
        continue;
      Heap *right = arena_copy(arena, goal, sizeof *goal);
      replace_argument(arena, &copy_atoms(arena, right)[i], j, var);
      candidate.right = right;
      if (adopt(generaliser, &candidate))
        return true;
    }
  return false;
}

static void abstract_once(Generaliser *generaliser, uint32_t atom, uint32_t position) {
  Entailment candidate = generaliser->best;
  Atom *call = &copy_atoms(generaliser->arena, &candidate.left)[atom];
  const Term var =
      add_variable(generaliser->arena, &candidate.scope, term_sort(call->args[position]));
  replace_argument(generaliser->arena, call, position, var);
  if (!adopt(generaliser, &candidate) && candidate.right_count == 1 &&
      may_allocate(generaliser->search, call, position) &&
      add_sibling(generaliser, &candidate, call, var))
    adopt(generaliser, &candidate);
}

static bool is_constant(Term term) {
  for (uint32_t i = 0; i < term_size(term); i++)
    if (var_index(term_monomial(term, i).var) != 0)
      return false;
  return true;
}

static bool is_repeated(const Atom *atom, uint32_t position) {
  for (uint32_t i = position + 1; i < atom->arity; i++)
    if (term_equal(atom->args[i], atom->args[position]))
      return true;
  return false;
}

// Whether the argument is the end of a segment that starts there too.
static bool closes_a_ring(Search *search, const Atom *call, uint32_t position) {
  if (term_sort(call->args[position]) != SORT_LOC || !is_static(search, call->symbol, position))
    return false;
  for (uint32_t i = 0; i < call->arity; i++)
    if (term_equal(call->args[i], call->args[position]) && !is_static(search, call->symbol, i))
      return true;
  return false;
}

static void abstract_constants(Generaliser *generaliser) {
  TermVec tried = {0};
  for (uint32_t i = 0; i < generaliser->best.left.atom_count; i++)
    for (uint32_t j = 0; j < generaliser->best.left.atoms[i].arity; j++) {
      const Atom *atom = &generaliser->best.left.atoms[i];
      const Term constant = atom->args[j];
      if (atom->is_cell)
        continue;
      if (!is_constant(constant)) {
        if (closes_a_ring(generaliser->search, atom, j))
          abstract_pair(generaliser, i, j);
        continue;
      }
      bool is_new = true;
      for (uint32_t k = 0; k < tried.len; k++)
        is_new &= !term_equal(tried.at[k], constant);
      VEC_PUSH(generaliser->arena, tried, constant);
      // Two arguments of one call seldom stay the same as it unfolds.
      if (is_repeated(atom, j) && abstract_pair(generaliser, i, j))
        continue;
      if ((!is_new || !abstract_everywhere(generaliser, constant)) &&
          !abstract_pair(generaliser, i, j))
        abstract_once(generaliser, i, j);
    }
}

// Where the right side is `false`, a part of the left side may be enough.
static void drop_atoms(Generaliser *generaliser) {
  for (uint32_t i = generaliser->best.left.atom_count;
       i-- > 0 && generaliser->best.left.atom_count > 1;) {
    Entailment candidate = generaliser->best;
    Atom *atoms = copy_atoms(generaliser->arena, &candidate.left);
    atoms[i] = atoms[--candidate.left.atom_count];
    adopt(generaliser, &candidate);
  }
}

static bool is_in_an_atom(const Heap *heap, Var var) {
  for (uint32_t i = 0; i < heap->atom_count; i++)
    if (atom_mentions(&heap->atoms[i], var))
      return true;
  return false;
}

// Replaces a variable with the value that the fact gives it, if that leaves the left atoms simple.
static bool substitute_fact(Arena *arena, Entailment *goal, const Pure *fact) {
  VarVec vars = {0};
  pure_collect_vars(arena, fact, &vars);
  for (uint32_t i = vars.len; i-- > 0;) {
    const Var var = vars.at[i];
    const Term value = var_sort(var) != SORT_LOC ? value_solve(arena, fact, var)
                       : fact->kind == PURE_EQ && term_as_var(fact->a) == var ? fact->b
                                                                              : TERM_NONE;
    if (term_is_none(value) || (is_in_an_atom(&goal->left, var) && !term_is_immediate(value)))
      continue;
    const Subst subst = {.images = &value, .first = var_index(var), .count = 1};
    Heap *right = ARENA_ARRAY(arena, Heap, goal->right_count);
    for (uint32_t j = 0; j < goal->right_count; j++)
      right[j] = heap_substitute(arena, &goal->right[j], &subst);
    goal->left = heap_substitute(arena, &goal->left, &subst);
    goal->right = right;
    return true;
  }
  return false;
}

static Entailment generalise_with(Search *search, Arena *arena, const Entailment *goal,
                                  uint32_t care) {
  Generaliser generaliser = {search, arena, *goal, care};
  Entailment *best = &generaliser.best;
  best->left.bound_count = 0;
  for (uint32_t i = 0; i < pure_conjunct_count(best->left.pure);)
    i = substitute_fact(arena, best, pure_conjunct(best->left.pure, i)) ? 0 : i + 1;
  name_far_constants(&generaliser);
  lower_far_bounds(&generaliser);
  if (goal->right_count == 0)
    drop_atoms(&generaliser);
  const uint32_t count = pure_conjunct_count(best->left.pure);
  const Pure **facts = ARENA_ARRAY(arena, const Pure *, count);
  for (uint32_t i = 0; i < count; i++)
    facts[i] = pure_conjunct(best->left.pure, i);
  if (count > 0)
    drop_facts(&generaliser, facts, count, 0, count);
  drop_avoided_addresses(&generaliser);
  abstract_constants(&generaliser);
  return generaliser.best;
}

// Most false candidates fall at once, so only the result is tested at length, unless it fails.
Entailment generalise(Search *search, Arena *arena, const Entailment *goal) {
  const Entailment hasty = generalise_with(search, arena, goal, 1);
  return entailment_equal(&hasty, goal) || !search_refutes_with(search, &hasty, GENERALISATION_CARE)
             ? hasty
             : generalise_with(search, arena, goal, GENERALISATION_CARE);
}
