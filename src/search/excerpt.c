#include "search/excerpt.h"

#include "analysis/values/domain.h"
#include "pure/native/eliminate.h"

typedef struct Excerpt {
  Branch *branch;
  Arena *arena;
  VarVec old;     // by new index; slot 0 is nil
  VarVec renamed; // the sequent's variables that have an image, aliases included
  VarVec bound;
} Excerpt;

static Excerpt excerpt_begin(Branch *branch) {
  Excerpt excerpt = {.branch = branch, .arena = branch->sequent->scratch};
  VEC_RESERVE(branch->arena, branch->renaming, branch->sequent->vars.len);
  VEC_PUSH(excerpt.arena, excerpt.old, VAR_NIL);
  return excerpt;
}

static Subst renaming(const Excerpt *excerpt) {
  return (Subst){.images = excerpt->branch->renaming.at,
                 .count = excerpt->branch->sequent->vars.len};
}

static Var representative(const Excerpt *excerpt, Var var) {
  return var_sort(var) == SORT_LOC ? solver_class(excerpt->branch->sequent->solver, var) : var;
}

static bool is_absent(void *context, Var var) {
  const Excerpt *excerpt = context;
  var = representative(excerpt, var);
  return var_index(var) != 0 && term_is_none(excerpt->branch->renaming.at[var_index(var)]);
}

static void set_image(Excerpt *excerpt, Var var, Term image) {
  excerpt->branch->renaming.at[var_index(var)] = image;
  VEC_PUSH(excerpt->arena, excerpt->renamed, var);
}

static bool include_var(void *context, Var var) {
  Excerpt *excerpt = context;
  const Var root = representative(excerpt, var);
  if (is_absent(excerpt, root)) {
    const Var fresh = var_make(excerpt->old.len, var_sort(var));
    VEC_PUSH(excerpt->arena, excerpt->old, var);
    set_image(excerpt, root, term_var(fresh));
    if (excerpt->branch->sequent->existential.at[var_index(var)])
      VEC_PUSH(excerpt->arena, excerpt->bound, fresh);
  }
  if (var != root)
    set_image(excerpt, var,
              root == VAR_NIL ? term_var(root) : excerpt->branch->renaming.at[var_index(root)]);
  return false;
}

static void include_terms(Excerpt *excerpt, const Term *terms, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < term_size(terms[i]); j++)
      include_var(excerpt, term_monomial(terms[i], j).var);
}

static const Pure *include_pure(Excerpt *excerpt, const Pure *pure) {
  pure_some_var(pure, include_var, excerpt);
  const Subst subst = renaming(excerpt);
  return pure_substitute(excerpt->arena, pure, &subst);
}

static Atom include_atom(Excerpt *excerpt, Atom atom) {
  include_terms(excerpt, atom.args, atom.arity);
  include_terms(excerpt, atom.without, atom.without_count);
  const Subst subst = renaming(excerpt);
  return atom_substitute(excerpt->arena, &atom, &subst);
}

static Variable variable_of(const Branch *branch, Var var) {
  const Scope *scope = &theorem_statement(branch->sequent->theorem)->scope;
  return var_index(var) < scope->count ? scope->variables[var_index(var)]
                                       : (Variable){.sort = var_sort(var)};
}

static Entailment excerpt_end(Excerpt *excerpt, Heap left, Heap right) {
  Variable *variables = ARENA_ARRAY(excerpt->arena, Variable, excerpt->old.len);
  for (uint32_t i = 1; i < excerpt->old.len; i++)
    variables[i] = variable_of(excerpt->branch, excerpt->old.at[i]);
  for (uint32_t i = 0; i < excerpt->renamed.len; i++)
    excerpt->branch->renaming.at[var_index(excerpt->renamed.at[i])] = TERM_NONE;
  right.bound = excerpt->bound.at;
  right.bound_count = excerpt->bound.len;
  return (Entailment){left, 1, arena_copy(excerpt->arena, &right, sizeof right),
                      (Scope){excerpt->old.len, variables}};
}

static Atom *include_left(Excerpt *excerpt, const IndexVec *regions) {
  Atom *atoms = ARENA_ARRAY(excerpt->arena, Atom, regions->len);
  for (uint32_t i = 0; i < regions->len; i++) {
    Atom atom = *branch_atom(excerpt->branch, regions->at[i]);
    atom.without_count = 0;
    atoms[i] = include_atom(excerpt, atom);
  }
  return atoms;
}

static Heap include_atoms(Excerpt *excerpt, const AtomVec *given) {
  Atom *atoms = ARENA_ARRAY(excerpt->arena, Atom, given->len);
  for (uint32_t i = 0; i < given->len; i++)
    atoms[i] = include_atom(excerpt, given->at[i]);
  return (Heap){.atom_count = given->len, .atoms = atoms, .pure = pure_bool(true)};
}

Entailment excerpt_atoms(Branch *branch, const AtomVec *left, const AtomVec *right) {
  Excerpt excerpt = excerpt_begin(branch);
  const Heap antecedent = include_atoms(&excerpt, left);
  return excerpt_end(&excerpt, antecedent, include_atoms(&excerpt, right));
}

bool mentions_region(const Pure *pure) {
  if (pure_is_quantifier(pure))
    return mentions_region(pure->body);
  for (uint32_t i = 0; pure_is_connective(pure) && i < pure->count; i++)
    if (mentions_region(pure->parts[i]))
      return true;
  return pure->kind == PURE_INSIDE || pure->kind == PURE_OUTSIDE;
}

static void add_plain_conjuncts(Arena *arena, const Pure *pure, PureVec *conjuncts) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!mentions_region(pure_conjunct(pure, i)))
      VEC_PUSH(arena, *conjuncts, pure_conjunct(pure, i));
}

static PureVec plain_facts(const Branch *branch) {
  PureVec facts = {0};
  for (const PureList *next = branch->sequent->sides.facts; next; next = next->next)
    add_plain_conjuncts(branch->sequent->scratch, next->pure, &facts);
  return facts;
}

static bool is_location(void *context, Var var) {
  (void)context;
  return var_sort(var) == SORT_LOC;
}

// What the facts, and the invariants of the atoms left out, say of the variables included so far.
static const Pure *include_facts(Excerpt *excerpt, const IndexVec *regions) {
  Arena *arena = excerpt->arena;
  const Sequent *sequent = excerpt->branch->sequent;
  PureVec all = plain_facts(excerpt->branch), kept = {0}, indirect = {0};
  bool *included = ARENA_ARRAY(arena, bool, sequent->left.len);
  for (uint32_t i = 0; i < regions->len; i++)
    included[regions->at[i]] = true;
  for (Region region = 0; region < sequent->left.len; region++) {
    const LeftAtom *left = &sequent->left.at[region];
    const Summary *summary = left->place == PLACE_GONE || included[region] || left->atom.is_cell
                                 ? NULL
                                 : theory_standing(sequent->theory, left->atom.symbol);
    if (summary)
      add_plain_conjuncts(arena, summary_at(arena, summary, &left->atom, 0), &all);
  }
  for (uint32_t i = 0; i < all.len; i++) {
    if (!pure_some_var(all.at[i], is_absent, excerpt))
      VEC_PUSH(arena, kept, all.at[i]);
    else if (!pure_some_var(all.at[i], is_location, NULL))
      VEC_PUSH(arena, indirect, all.at[i]);
  }
  const Pure *rest = pure_all(arena, indirect.at, indirect.len);
  VarVec mentioned = {0}, hidden = {0};
  pure_collect_vars(arena, rest, &mentioned);
  for (uint32_t i = 0; i < mentioned.len; i++)
    if (is_absent(excerpt, mentioned.at[i]))
      VEC_PUSH(arena, hidden, mentioned.at[i]);
  // The solver could not prove again a quantifier that collections keep from being eliminated.
  const Pure *projected = pure_project(arena, hidden.at, hidden.len, rest);
  bool is_stuck = false;
  for (uint32_t i = 0; i < pure_conjunct_count(projected); i++)
    is_stuck |= pure_conjunct(projected, i)->kind == PURE_EXISTS &&
                mentions_collection(pure_conjunct(projected, i));
  VEC_PUSH(arena, kept, is_stuck ? rest : projected);
  return include_pure(excerpt, pure_all(arena, kept.at, kept.len));
}

static bool is_framed_address(Branch *branch, Term address) {
  Sequent *sequent = branch->sequent;
  for (Region region = 0; region < sequent->left.len; region++)
    if (sequent->left.at[region].place == PLACE_FRAMED &&
        solver_proves(sequent->solver, pure_inside(sequent->scratch, region, address)))
      return true;
  return false;
}

static bool is_noted_outside(Branch *branch, const Atom *atom, Term address) {
  for (uint32_t i = 0; i < atom->without_count; i++)
    if (branch_same(branch, atom->without[i], address))
      return true;
  return false;
}

// What separation from the framed atoms says of the included locations.
static const Pure *include_separation(Excerpt *excerpt, const IndexVec *regions, Atom *atoms) {
  Arena *arena = excerpt->arena;
  Branch *branch = excerpt->branch;
  TermVec *without = ARENA_ARRAY(arena, TermVec, regions->len);
  VarVec framed = {0};
  PureVec facts = {0};
  for (uint32_t index = 1; index < excerpt->old.len; index++) {
    const Term address = term_var(excerpt->old.at[index]);
    if (term_sort(address) != SORT_LOC || !sequent_term_is_ground(branch->sequent, address))
      continue;
    const Term image = term_var(var_make(index, SORT_LOC));
    const bool is_framed = is_framed_address(branch, address);
    for (uint32_t i = 0; i < regions->len; i++)
      if (is_framed || is_noted_outside(branch, branch_atom(branch, regions->at[i]), address))
        VEC_PUSH(arena, without[i], image);
    if (!is_framed)
      continue;
    VEC_PUSH(arena, facts, pure_ne(arena, image, term_var(VAR_NIL)));
    for (uint32_t i = 0; i < framed.len; i++)
      if (solver_proves(
              branch->sequent->solver,
              pure_ne(arena, address, term_var(excerpt->old.at[var_index(framed.at[i])]))))
        VEC_PUSH(arena, facts, pure_ne(arena, image, term_var(framed.at[i])));
    VEC_PUSH(arena, framed, term_as_var(image));
  }
  for (uint32_t i = 0; i < regions->len; i++) {
    atoms[i].without = without[i].at;
    atoms[i].without_count = without[i].len;
  }
  return pure_all(arena, facts.at, facts.len);
}

Entailment excerpt_selection(Branch *branch, const Selection *selection, VarVec *origins) {
  const Sides *sides = &branch->sequent->sides;
  const IndexVec *regions = &selection->regions;
  Excerpt excerpt = excerpt_begin(branch);
  Arena *arena = excerpt.arena;
  Atom *atoms = include_left(&excerpt, regions);
  Heap right = include_atoms(&excerpt, &selection->wanted);
  right.pure =
      include_pure(&excerpt, pure_all(arena, selection->pending.at, selection->pending.len));
  right.open = sides->open;
  const Pure *facts = include_facts(&excerpt, regions);
  facts = pure_and(arena, facts, include_separation(&excerpt, regions, atoms));
  Entailment goal = excerpt_end(
      &excerpt, (Heap){.atom_count = regions->len, .atoms = atoms, .pure = facts}, right);
  goal.right_count = sides->chosen;
  *origins = excerpt.old;
  return goal;
}

Entailment excerpt_goal(Branch *branch) {
  Selection all = {.regions = branch_left_atoms(branch),
                   .wanted = branch_right_atoms(branch, UINT32_MAX)};
  for (const PureList *next = branch->sequent->sides.pending; next; next = next->next)
    if (!sequent_pure_is_ground(branch->sequent, next->pure))
      add_plain_conjuncts(branch->sequent->scratch, next->pure, &all.pending);
  VarVec origins;
  return excerpt_selection(branch, &all, &origins);
}

Heap excerpt_left(Branch *branch) {
  Arena *arena = branch->sequent->scratch;
  const IndexVec regions = branch_left_atoms(branch);
  const PureVec facts = plain_facts(branch);
  Atom *atoms = ARENA_ARRAY(arena, Atom, regions.len);
  for (uint32_t i = 0; i < regions.len; i++)
    atoms[i] = *branch_atom(branch, regions.at[i]);
  return (Heap){
      .atom_count = regions.len, .atoms = atoms, .pure = pure_all(arena, facts.at, facts.len)};
}

Scope excerpt_scope(Branch *branch) {
  const VarVec *vars = &branch->sequent->vars;
  Variable *variables = ARENA_ARRAY(branch->sequent->scratch, Variable, vars->len);
  for (uint32_t i = 1; i < vars->len; i++)
    variables[i] = variable_of(branch, vars->at[i]);
  return (Scope){vars->len, variables};
}
