// The operations that rules are made of. Normalisation happens here, after every step: `emp` has no
// representation, left existentials become fresh universals, left equalities go to the solver, and
// right equalities choose witnesses.
#include "kernel/machine.h"
#include "logic/property.h"

enum { SPARE = 16 }; // room in a new sequent's vectors

static void declare(Sequent *sequent, Var var, bool existential) {
  VEC_PUSH(sequent->arena, sequent->vars, var);
  VEC_PUSH(sequent->arena, sequent->existential, existential);
  VEC_PUSH(sequent->arena, sequent->bindings, TERM_NONE);
}

Term sequent_fresh(Sequent *sequent, Sort sort, bool existential) {
  if (sequent->vars.len >= FIRST_PRIVATE_INDEX)
    budget_halt(sequent->arena->budget, HALT_MEMORY);
  declare(sequent, var_make(sequent->vars.len, sort), existential);
  return term_var(VEC_LAST(sequent->vars));
}

// All at once, as each of a query's many parts has the whole scope. New room is zeroed.
static void declare_universals(Sequent *sequent, const Scope *scope) {
  const size_t room = (size_t)scope->count + SPARE;
  budget_tick(sequent->arena->budget, scope->count / 32);
  VEC_RESERVE(sequent->arena, sequent->vars, room);
  VEC_RESERVE(sequent->arena, sequent->existential, room);
  VEC_RESERVE(sequent->arena, sequent->bindings, room);
  sequent->vars.len = sequent->existential.len = sequent->bindings.len = scope->count;
  Var *vars = sequent->vars.at;
  vars[0] = VAR_NIL;
  for (uint32_t i = 1, count = scope->count; i < count; i++)
    vars[i] = scope_var(scope, i);
}

Sequent *sequent_new(Arena *arena, const Theorem *theorem) {
  const Entailment *statement = theorem_statement(theorem);
  Sequent *sequent = ARENA_NEW(arena, Sequent);
  sequent->theorem = theorem;
  sequent->theory = theorem_theory(theorem);
  sequent->solver = solver_new(arena, theory_oracle(sequent->theory));
  sequent->arena = arena_child(arena);
  sequent->scratch = arena_child(arena);
  sequent->induction = NO_ATOM;
  VEC_RESERVE(sequent->arena, sequent->left, (size_t)statement->left.atom_count + SPARE);
  declare_universals(sequent, &statement->scope);
  for (uint32_t i = 0; i < statement->right_count; i++)
    for (uint32_t j = 0; j < statement->right[i].bound_count; j++)
      sequent->existential.at[var_index(statement->right[i].bound[j])] = true;
  const bool *first = memchr(sequent->existential.at, true, sequent->existential.len);
  sequent->first_existential =
      first ? (uint32_t)(first - sequent->existential.at) : sequent->existential.len;
  sequent_assume(sequent, statement->left.pure);
  for (uint32_t i = 0; i < statement->left.atom_count; i++)
    sequent_add_left(sequent, (LeftAtom){statement->left.atoms[i], PLACE_LEFT, i, 0});
  return sequent;
}

SequentMark sequent_mark(Sequent *sequent) {
  return (SequentMark){sequent->sides,
                       sequent->left.len,
                       sequent->vars.len,
                       sequent->trail.len,
                       solver_mark(sequent->solver),
                       arena_mark(sequent->scratch)};
}

void sequent_undo(Sequent *sequent, const SequentMark *mark) {
  while (sequent->trail.len > mark->trail_count) {
    const Change *change = &sequent->trail.at[--sequent->trail.len];
    if (!change->before)
      sequent->bindings.at[change->index] = TERM_NONE;
    else
      sequent->left.at[change->index] = *change->before;
  }
  sequent->sides = mark->sides;
  sequent->left.len = mark->left_count;
  sequent->vars.len = sequent->existential.len = sequent->bindings.len = mark->var_count;
  solver_undo(sequent->solver, mark->solver);
  arena_release(sequent->scratch, mark->scratch);
}

static bool is_existential(void *context, Var var) {
  const Sequent *sequent = context;
  return sequent->existential.at[var_index(var)];
}

bool sequent_term_is_ground(const Sequent *sequent, Term term) {
  for (uint32_t i = term_size(term); i-- > 0;)
    if (sequent->existential.at[var_index(term_monomial(term, i).var)])
      return false;
  return true;
}

bool sequent_pure_is_ground(const Sequent *sequent, const Pure *pure) {
  if (pure->kind == PURE_EQ) // a waiting sum is long, and its existentials are at its end
    return sequent_term_is_ground(sequent, pure->a) && sequent_term_is_ground(sequent, pure->b);
  return !pure_some_var(pure, is_existential, (void *)sequent);
}

const LeftAtom *sequent_left(const Sequent *sequent, Region region) {
  if (region >= sequent->left.len || sequent->left.at[region].place == PLACE_GONE)
    return NULL;
  return &sequent->left.at[region];
}

bool sequent_declares(const void *context, Var var) {
  const Sequent *sequent = context;
  return var_index(var) < sequent->vars.len && sequent->vars.at[var_index(var)] == var;
}

static bool is_universal(const void *context, Var var) {
  const Sequent *sequent = context;
  return sequent_declares(sequent, var) && !sequent->existential.at[var_index(var)];
}

static bool is_live(const void *sequent, Region region) {
  return sequent_left(sequent, region) != NULL;
}

Vocabulary sequent_vocabulary(const Sequent *sequent) {
  return (Vocabulary){is_universal, is_live, sequent};
}

Atom sequent_instance(Sequent *sequent, const Atom *atom, const Subst *subst, const Term *inherited,
                      uint32_t inherited_count) {
  Atom instance = atom_substitute(sequent->scratch, atom, subst);
  const uint32_t own = instance.without_count;
  Term *without = arena_alloc(sequent->scratch, ((size_t)own + inherited_count) * sizeof *without);
  for (uint32_t i = 0; i < own + inherited_count; i++)
    without[i] = i < own ? instance.without[i] : inherited[i - own];
  instance.without = without;
  instance.without_count += inherited_count;
  return instance;
}

static const PureList *cons(Arena *arena, const Pure *pure, const PureList *next) {
  PureList *list = arena_alloc(arena, sizeof *list);
  *list = (PureList){pure, next};
  return list;
}

void sequent_assume(Sequent *sequent, const Pure *fact) {
  if (fact->kind == PURE_TRUE)
    return;
  solver_assume(sequent->solver, fact);
  sequent->sides.facts = cons(sequent->scratch, fact, sequent->sides.facts);
}

static void count_left(Sequent *sequent, const LeftAtom *atom) {
  sequent->sides.left_count += atom->place == PLACE_LEFT;
  sequent->sides.framed_cells +=
      atom->place == PLACE_FRAMED && atom_is_nonempty(sequent->theory, &atom->atom);
}

void sequent_add_left(Sequent *sequent, LeftAtom atom) {
  assume_atom(sequent->scratch, sequent->theory, sequent->solver, &atom.atom, sequent->left.len);
  VEC_PUSH(sequent->arena, sequent->left, atom);
  count_left(sequent, &atom);
}

void sequent_replace_left(Sequent *sequent, Region region, LeftAtom atom) {
  const LeftAtom *before = arena_copy(sequent->scratch, &sequent->left.at[region], sizeof *before);
  VEC_PUSH(sequent->arena, sequent->trail, (Change){region, before});
  sequent->sides.left_count -= sequent->left.at[region].place == PLACE_LEFT;
  sequent->left.at[region] = atom;
  count_left(sequent, &atom);
}

void sequent_move_left(Sequent *sequent, Region region, Place place) {
  LeftAtom moved = sequent->left.at[region];
  moved.place = place;
  sequent_replace_left(sequent, region, moved);
  if (place == PLACE_GONE)
    solver_release(sequent->solver, region);
}

void sequent_add_right(Sequent *sequent, Atom atom) {
  RightAtom *added = arena_alloc(sequent->scratch, sizeof *added);
  *added = (RightAtom){atom, sequent->sides.right};
  sequent->sides.right = added;
}

bool sequent_take_right(Sequent *sequent, const uint32_t *positions, uint32_t count, Atom *taken) {
  const Subst bindings = sequent_bindings(sequent);
  const RightAtom *next = sequent->sides.right, **tail = &sequent->sides.right;
  for (uint32_t position = 0, found = 0; found < count; position++, next = next->next) {
    if (!next)
      return false;
    uint32_t slot = 0;
    while (slot < count && positions[slot] != position)
      slot++;
    if (slot < count) {
      taken[slot] = atom_substitute(sequent->scratch, &next->atom, &bindings);
      found++;
    } else {
      RightAtom *kept = arena_copy(sequent->scratch, next, sizeof *next);
      *tail = kept;
      tail = &kept->next;
    }
  }
  *tail = next;
  return true;
}

void sequent_require(Sequent *sequent, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    sequent->sides.pending = cons(sequent->scratch, pure_conjunct(pure, i), sequent->sides.pending);
}

void sequent_postpone(Sequent *sequent, const Pure *conjunct) {
  sequent->sides.postponed = cons(sequent->scratch, conjunct, sequent->sides.postponed);
}

void sequent_resume(Sequent *sequent) {
  const PureList *settled = sequent->sides.pending, *next = sequent->sides.postponed;
  if (!next)
    return;
  for (sequent->sides.postponed = NULL; next; next = next->next)
    sequent_require(sequent, next->pure);
  sequent_settle(sequent, settled, sequent->trail.len);
}

const char *sequent_match(Sequent *sequent, Region region, const Atom *wanted) {
  const LeftAtom *left = sequent_left(sequent, region);
  if (!left || left->place != PLACE_LEFT)
    return "there is no such atom on the left";
  if (!atom_same_symbol(&left->atom, wanted))
    return "the matched atoms have different symbols";
  Arena *arena = sequent->scratch;
  for (uint32_t i = 0; i < wanted->without_count; i++)
    sequent_require(sequent, atom_avoids(arena, &left->atom, region, wanted->without[i]));
  for (uint32_t i = 0; i < wanted->arity; i++)
    sequent_require(sequent, pure_eq(arena, wanted->args[i], left->atom.args[i]));
  sequent_move_left(sequent, region, PLACE_FRAMED);
  return NULL;
}

// The value that the equation gives to the variable, or TERM_NONE.
static Term solve(Arena *arena, const Pure *equation, Monomial monomial) {
  if (pure_equates_collections(equation))
    return collection_solve(arena, equation, monomial.var);
  if (var_sort(monomial.var) == SORT_LOC)
    return term_as_var(equation->a) == monomial.var ? equation->b : equation->a;
  return num_is_unit(monomial.coefficient) ? term_solve(arena, equation->a, monomial.var)
                                           : TERM_NONE;
}

// Whether a literal has so many variables that copying it at each step would take quadratic time.
static bool is_long(const Pure *pure) {
  enum { LONG_SUM = 64 };
  if (pure_is_property(pure))
    return term_size(pure->a) + term_size(pure->b) > LONG_SUM;
  return pure->kind == PURE_EQ && term_size(pure->a) > LONG_SUM;
}

// Whether the witness would put a sum with other existentials into a long conjunct.
static bool lengthens(Sequent *sequent, const PureList *pending, Var var, Term value) {
  const uint32_t size = term_size(value);
  if (size < 2 || !is_existential(sequent, term_monomial(value, size - 1).var))
    return false;
  for (; pending; pending = pending->next)
    if (is_long(pending->pure) &&
        (term_mentions(pending->pure->a, var) || term_mentions(pending->pure->b, var)))
      return true;
  return false;
}

static bool bind_in_side(Sequent *sequent, const PureList *pending, const Pure *equation,
                         Term side) {
  for (uint32_t i = term_size(side); i-- > 0;) {
    const Monomial monomial = term_monomial(side, i);
    const Term value = is_existential(sequent, monomial.var)
                           ? solve(sequent->scratch, equation, monomial)
                           : TERM_NONE;
    if (term_is_none(value))
      continue;
    if (sequent->sides.right && lengthens(sequent, pending, monomial.var, value))
      return false;
    VEC_PUSH(sequent->arena, sequent->trail, (Change){var_index(monomial.var), NULL});
    sequent->bindings.at[var_index(monomial.var)] = value;
    return true;
  }
  return false;
}

// F |- exists e. G[t/v]
// ---------------------------   if the equation can be solved for an existential v
// F |- exists e,v. G & v = t
// A long equation waits until no right atom is left, and so does one that would lengthen a long
// conjunct of `pending`, or every step through the atoms would copy that.
static bool choose_witness(Sequent *sequent, const PureList *pending, const Pure *pure) {
  if (sequent->sides.right && is_long(pure))
    return false;
  if (pure_equates_collections(pure))
    return (term_size(pure->a) == 1 && bind_in_side(sequent, pending, pure, pure->a)) ||
           (term_size(pure->b) == 1 && bind_in_side(sequent, pending, pure, pure->b));
  return pure->kind == PURE_EQ && (bind_in_side(sequent, pending, pure, pure->a) ||
                                   bind_in_side(sequent, pending, pure, pure->b));
}

// Resolves the conjuncts that come before `end`, and takes witnesses from equations. A conjunct
// that is new or changed, has no existential and follows from the facts is dropped.
static void settle_prefix(Sequent *sequent, const PureList *end, bool are_new) {
  const Subst bindings = sequent_bindings(sequent);
  const PureList *const before = sequent->sides.pending;
  sequent->sides.pending = end;
  for (const PureList *next = before; next != end; next = next->next) {
    const Pure *resolved = pure_substitute(sequent->scratch, next->pure, &bindings);
    const bool examine = are_new || resolved != next->pure;
    for (uint32_t i = 0; i < pure_conjunct_count(resolved); i++) {
      const Pure *part = pure_conjunct(resolved, i);
      if (i > 0)
        part = pure_substitute(sequent->scratch, part, &bindings);
      if (choose_witness(sequent, before, part) ||
          (examine && sequent_pure_is_ground(sequent, part) &&
           solver_proves(sequent->solver, part)))
        continue;
      sequent_require(sequent, part);
    }
  }
}

static bool bound_since(const Sequent *sequent, uint32_t trail_count) {
  for (uint32_t i = trail_count; i < sequent->trail.len; i++)
    if (!sequent->trail.at[i].before)
      return true;
  return false;
}

void sequent_settle(Sequent *sequent, const PureList *settled, uint32_t trail_count) {
  settle_prefix(sequent, settled, true);
  // Once no right atom is left, one more pass takes the witnesses that have waited.
  for (bool last = !sequent->sides.right; last || bound_since(sequent, trail_count); last = false) {
    trail_count = sequent->trail.len;
    settle_prefix(sequent, NULL, false);
  }
}

const Pure *sequent_obligation(Sequent *sequent) {
  Arena *arena = sequent->scratch;
  PureVec parts = {0};
  VarVec vars = {0};
  for (const PureList *next = sequent->sides.pending; next; next = next->next)
    VEC_PUSH(arena, parts, next->pure);
  const Pure *all = pure_all(arena, parts.at, parts.len);
  pure_collect_vars(arena, all, &vars);
  uint32_t count = 0;
  for (uint32_t i = 0; i < vars.len; i++)
    if (is_existential(sequent, vars.at[i]))
      vars.at[count++] = vars.at[i];
  return pure_exists(arena, vars.at, count, all);
}
