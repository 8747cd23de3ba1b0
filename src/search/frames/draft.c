#include "search/frames/draft.h"

#include "logic/property.h"
#include "pure/native/eliminate.h"
#include "search/excerpt.h"

static void use_variables(Draft *draft, uint32_t count) {
  VEC_RESERVE(draft->arena, draft->hidden, count);
  if (draft->hidden.len < count)
    draft->hidden.len = count;
}

Draft draft_new(Arena *arena, const Theory *theory, uint32_t variable_count) {
  Draft draft = {.arena = arena, .theory = theory};
  use_variables(&draft, variable_count);
  return draft;
}

void draft_hide(Draft *draft, Var var) {
  use_variables(draft, var_index(var) + 1);
  draft->hidden.at[var_index(var)] = true;
}

bool draft_hides(const Draft *draft, Var var) {
  return var_index(var) < draft->hidden.len && draft->hidden.at[var_index(var)];
}

Term draft_fresh(Draft *draft, Sort sort) {
  const Var var = var_make(draft->hidden.len, sort);
  draft_hide(draft, var);
  return term_var(var);
}

void draft_add_facts(Draft *draft, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (!mentions_region(pure_conjunct(pure, i)))
      VEC_PUSH(draft->arena, draft->facts, pure_conjunct(pure, i));
}

void draft_note_used(Draft *draft, const Atom *atom) {
  if (atom->is_cell && term_as_var(atom->args[0]) != VAR_NONE)
    draft_add_facts(draft, pure_ne(draft->arena, atom->args[0], term_nil_for(atom->args[0])));
}

void draft_add_heap(Draft *draft, const Heap *heap) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    draft_hide(draft, heap->bound[i]);
  for (uint32_t i = 0; i < heap->atom_count; i++)
    VEC_PUSH(draft->arena, draft->atoms, heap->atoms[i]);
  draft_add_facts(draft, heap->pure);
}

// ---- Hidden variables ----

// The hidden variables that were met, in order.
typedef struct Sighting {
  const Draft *draft;
  bool *seen; // by index
  VarVec vars;
} Sighting;

static bool sight(void *context, Var var) {
  Sighting *sighting = context;
  if (draft_hides(sighting->draft, var) && !sighting->seen[var_index(var)]) {
    sighting->seen[var_index(var)] = true;
    VEC_PUSH(sighting->draft->arena, sighting->vars, var);
  }
  return false;
}

static void sight_terms(Sighting *sighting, const Term *terms, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < term_size(terms[i]); j++)
      sight(sighting, term_monomial(terms[i], j).var);
}

// Those in atoms and terms come first, and `anchored` gets their number.
static VarVec hidden_variables(const Draft *draft, uint32_t *anchored) {
  Sighting sighting = {draft, .seen = ARENA_ARRAY(draft->arena, bool, draft->hidden.len)};
  for (uint32_t i = 0; i < draft->atoms.len; i++) {
    sight_terms(&sighting, draft->atoms.at[i].args, draft->atoms.at[i].arity);
    sight_terms(&sighting, draft->atoms.at[i].without, draft->atoms.at[i].without_count);
  }
  sight_terms(&sighting, draft->terms.at, draft->terms.len);
  *anchored = sighting.vars.len;
  for (uint32_t i = 0; i < draft->facts.len; i++)
    pure_some_var(draft->facts.at[i], sight, &sighting);
  return sighting.vars;
}

VarVec draft_hidden_variables(const Draft *draft) {
  uint32_t anchored = 0;
  return hidden_variables(draft, &anchored);
}

static Draft substituted(const Draft *draft, const Subst *subst) {
  Arena *arena = draft->arena;
  Draft result = {arena, draft->theory, .hidden = draft->hidden};
  for (uint32_t i = 0; i < draft->atoms.len; i++)
    VEC_PUSH(arena, result.atoms, atom_substitute(arena, &draft->atoms.at[i], subst));
  for (uint32_t i = 0; i < draft->terms.len; i++)
    VEC_PUSH(arena, result.terms, term_substitute(arena, draft->terms.at[i], subst));
  for (uint32_t i = 0; i < draft->facts.len; i++)
    draft_add_facts(&result, pure_substitute(arena, draft->facts.at[i], subst));
  return result;
}

void draft_replace(Draft *draft, Var var, Term image) {
  *draft = substituted(draft, &(Subst){.images = &image, .first = var_index(var), .count = 1});
}

// The term that the fact says the variable is, or TERM_NONE.
static Term definition_of(Arena *arena, const Pure *fact, Var var) {
  if (pure_equates_collections(fact))
    return sort_is_collection(var_sort(var)) ? collection_solve(arena, fact, var) : TERM_NONE;
  if (term_sort(fact->a) == SORT_LOC)
    return term_as_var(fact->a) == var ? fact->b : fact->a;
  return num_is_unit(term_coefficient(fact->a, var)) ? term_solve(arena, fact->a, var) : TERM_NONE;
}

// Gives the newest hidden variable that the fact defines its image.
static bool define_hidden(const Draft *draft, const Pure *fact, Term *images) {
  if (fact->kind != PURE_EQ && !pure_equates_collections(fact))
    return false;
  VarVec vars = {0};
  pure_collect_vars(draft->arena, fact, &vars);
  uint32_t newest = 0;
  Term image = TERM_NONE;
  for (uint32_t i = 0; i < vars.len; i++) {
    if (!draft_hides(draft, vars.at[i]) || var_index(vars.at[i]) < newest)
      continue;
    const Term definition = definition_of(draft->arena, fact, vars.at[i]);
    if (!term_is_none(definition)) {
      newest = var_index(vars.at[i]);
      image = definition;
    }
  }
  images[newest] = image;
  return newest != 0;
}

static void substitute_definitions(Draft *draft) {
  for (bool again = true; again;) {
    Term *images = ARENA_ARRAY(draft->arena, Term, draft->hidden.len);
    const Subst subst = {.images = images, .count = draft->hidden.len, .chase = true};
    again = false;
    for (uint32_t i = 0; i < draft->facts.len; i++)
      again |=
          define_hidden(draft, pure_substitute(draft->arena, draft->facts.at[i], &subst), images);
    if (again)
      *draft = substituted(draft, &subst);
  }
}

// That the size of the collection satisfies the bound, in which it has the name `var`; NULL if the
// fact is no such bound.
static const Pure *bound_on_size(Arena *arena, const Pure *fact, Var var, Term collection) {
  if (fact->kind != PURE_GE || !num_is_unit(term_coefficient(fact->a, var)))
    return NULL;
  const Term limit = term_solve(arena, fact->a, var);
  if (num_sign(term_coefficient(fact->a, var)) > 0)
    return pure_property(arena, PROPERTY_SIZE_AT_LEAST, collection, limit);
  const Term beyond = term_add(arena, limit, term_int(1));
  return pure_not(arena, pure_property(arena, PROPERTY_SIZE_AT_LEAST, collection, beyond));
}

// Search names the lengths of blocks. The facts without such a name, or NULL if `var` is none.
static const Pure *without_size_name(Arena *arena, const PureVec *facts, Var var) {
  const Pure *naming = NULL, *result = pure_bool(true);
  for (uint32_t i = 0; i < facts->len; i++)
    if (facts->at[i]->kind == PURE_HOLDS && facts->at[i]->property == PROPERTY_SIZE &&
        term_as_var(facts->at[i]->b) == var && !term_mentions(facts->at[i]->a, var))
      naming = facts->at[i];
  for (uint32_t i = 0; naming && i < facts->len; i++) {
    const Pure *bound = pure_equal(facts->at[i], naming)
                            ? pure_bool(true)
                            : bound_on_size(arena, facts->at[i], var, naming->a);
    if (!bound)
      return NULL;
    result = pure_and(arena, result, bound);
  }
  return naming ? result : NULL;
}

// A variable that cannot be eliminated stays, which reads better than a quantifier inside.
static void project(Draft *draft, Var var) {
  Arena *arena = draft->arena;
  PureVec about = {0}, others = {0};
  for (uint32_t i = 0; i < draft->facts.len; i++) {
    PureVec *group = pure_mentions(draft->facts.at[i], var) ? &about : &others;
    VEC_PUSH(arena, *group, draft->facts.at[i]);
  }
  const Pure *projected = without_size_name(arena, &about, var);
  if (!projected)
    projected = pure_project(arena, &var, 1, pure_all(arena, about.at, about.len));
  for (uint32_t i = 0; i < pure_conjunct_count(projected); i++)
    if (pure_conjunct(projected, i)->kind == PURE_EXISTS)
      return;
  draft->facts = others;
  draft_add_facts(draft, projected);
}

void draft_eliminate(Draft *draft) {
  substitute_definitions(draft);
  uint32_t anchored = 0;
  const VarVec hidden = hidden_variables(draft, &anchored);
  for (uint32_t i = hidden.len; i-- > anchored;)
    project(draft, hidden.at[i]);
}

Heap draft_heap(const Draft *draft, uint32_t first, const Term **terms) {
  Arena *arena = draft->arena;
  const VarVec bound = draft_hidden_variables(draft);
  Term *images = ARENA_ARRAY(arena, Term, draft->hidden.len);
  for (uint32_t i = 0; i < bound.len; i++) {
    const Var renamed = var_make(first + i, var_sort(bound.at[i]));
    images[var_index(bound.at[i])] = term_var(renamed);
    bound.at[i] = renamed;
  }
  const Draft result = substituted(draft, &(Subst){.images = images, .count = draft->hidden.len});
  *terms = result.terms.at;
  return (Heap){bound.len, result.atoms.len, bound.at, result.atoms.at,
                .pure = pure_all(arena, result.facts.at, result.facts.len)};
}

// ---- Heaps and scopes ----

VariableVec variables_of(Arena *arena, const Scope *scope) {
  Variable *copy = arena_copy(arena, scope->variables, scope->count * sizeof *copy);
  return (VariableVec){copy, scope->count, scope->count};
}

void variables_declare(Arena *arena, VariableVec *variables, const Heap *heap) {
  for (uint32_t i = 0; i < heap->bound_count; i++)
    VEC_PUSH(arena, *variables, (Variable){.sort = var_sort(heap->bound[i])});
}
