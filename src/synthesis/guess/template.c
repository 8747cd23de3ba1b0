#include "synthesis/guess/template.h"

#include "search/frames/kin.h"
#include "synthesis/guess/canonical.h"
#include "synthesis/guess/cover.h"
#include "synthesis/guess/tiling.h"

enum { MOST_COLOURS = 64, MOST_HOLES = 2, MOST_TEMPLATES = 4, MOST_COVERS = 24, SAMPLES_TRIED = 2 };

// The request with a variable of its own in each position, coloured by the goal's variable there.
typedef struct Unwired {
  Arena *arena;
  VEC(Variable) variables;
  VEC(uint64_t) colours;
  VarVec flexible;
  Term *shared; // by the goal's index: the one variable of an existential
} Unwired;

static Term new_position(Unwired *unwired, Sort sort, uint64_t colour) {
  VEC_PUSH(unwired->arena, unwired->variables, (Variable){.sort = sort});
  VEC_PUSH(unwired->arena, unwired->colours, colour);
  return term_var(var_make(unwired->variables.len - 1, sort));
}

static Term new_flexible(Unwired *unwired) {
  const Term term = new_position(unwired, SORT_LOC, 0);
  VEC_PUSH(unwired->arena, unwired->flexible, term_as_var(term));
  return term;
}

static Unwired unwired_new(Arena *arena, const Scope *scope) {
  Unwired unwired = {arena, .shared = ARENA_ARRAY(arena, Term, scope->count)};
  new_position(&unwired, SORT_LOC, 1); // nil
  return unwired;
}

// With `keep_bound`, the heap's existentials stay shared, and become flexible.
static Heap unwire(Unwired *unwired, const Heap *heap, bool keep_bound) {
  Atom *atoms = arena_copy(unwired->arena, heap->atoms, heap->atom_count * sizeof *atoms);
  for (Atom *atom = atoms; atom < atoms + heap->atom_count; atom++) {
    Term *args = ARENA_ARRAY(unwired->arena, Term, atom->arity);
    for (uint32_t i = 0; i < atom->arity; i++) {
      const Var var = term_as_var(atom->args[i]);
      if (term_sort(atom->args[i]) != SORT_LOC) {
        args[i] = new_position(unwired, term_sort(atom->args[i]), 0);
      } else if (keep_bound && heap_binds(heap, var)) {
        if (term_is_none(unwired->shared[var_index(var)]))
          unwired->shared[var_index(var)] = new_flexible(unwired);
        args[i] = unwired->shared[var_index(var)];
      } else {
        args[i] = new_position(unwired, SORT_LOC, (uint64_t)1 << var_index(var) % MOST_COLOURS);
      }
    }
    *atom = (Atom){atom->is_cell, atom->symbol, atom->arity, .args = args};
  }
  return (Heap){.atom_count = heap->atom_count, .atoms = atoms, .pure = pure_bool(true)};
}

typedef struct Designer {
  Search *search;
  Arena *arena;
  const LemmaRequest *request;
  Unwired unwired;
  Heap sampled, laid; // a model is taken of the one, and the other is laid over it
  const Sample *sample;
  uint32_t covers;
  TemplateVec templates;
} Designer;

// Gives the atoms a fresh variable for each value, from the index `*next` on.
static Atom *with_own_values(Arena *arena, const AtomVec *atoms, uint32_t *next) {
  Atom *copies = arena_copy(arena, atoms->at, atoms->len * sizeof *copies);
  for (Atom *atom = copies; atom < copies + atoms->len; atom++) {
    Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_sort(args[i]) != SORT_LOC)
        args[i] = term_var(var_make((*next)++, term_sort(args[i])));
    *atom = (Atom){atom->is_cell, atom->symbol, atom->arity, .args = args};
  }
  return copies;
}

// Puts in the goal's constants and shared existentials, those moved up by `shift` to be apart from
// other variables. Returns the arguments of the next atom.
static const Argument *keep_values(Arena *arena, Atom *atom, const Atom *goal,
                                   const Argument *arguments, uint32_t shift) {
  Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
  for (uint32_t i = 0; i < atom->arity; i++) {
    const Var var = term_as_var(goal->args[i]);
    if (arguments[i] == ARGUMENT_CONSTANT)
      args[i] = goal->args[i];
    else if (arguments[i] == ARGUMENT_SHARED)
      args[i] = term_var(var_make(var_index(var) + shift, var_sort(var)));
  }
  atom->args = args;
  return arguments + atom->arity;
}

static uint64_t open_integers(const LemmaRequest *request) {
  const Heap *goal = request->goal.right;
  const Argument *argument = request->right;
  uint64_t open = 0, bit = 1;
  for (const Atom *atom = goal->atoms; atom < goal->atoms + goal->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++, argument++)
      if (term_sort(atom->args[i]) == SORT_INT) {
        open |= *argument == ARGUMENT_KNOWN ? 0 : bit;
        bit <<= 1;
      }
  return open;
}

// Few holes make a simple lemma, and many witnesses one that does not rest on a coincidence.
static bool is_more_promising(const Template *a, const Template *b) {
  if (a->holes != b->holes)
    return a->holes < b->holes;
  return a->entailment.right->atom_count > 1 &&
         a->entailment.right->bound_count > b->entailment.right->bound_count;
}

static void add_template(Designer *designer, const AtomVec *left, const AtomVec *right,
                         const VarVec *bound, uint32_t holes, uint32_t next_index) {
  Arena *arena = designer->arena;
  const Heap *goal = designer->request->goal.right;
  const uint32_t shift = next_index;
  next_index += designer->request->goal.scope.count;
  Atom *lefts = with_own_values(arena, left, &next_index),
       *rights = with_own_values(arena, right, &next_index);
  const Want want = designer->request->want;
  if (want == WANT_COVER || want == WANT_CONVERSION)
    keep_values(arena, lefts, designer->request->goal.left.atoms, designer->request->left, 0);
  const Argument *arguments = designer->request->right;
  for (uint32_t i = 0; right->len == goal->atom_count && i < right->len; i++)
    arguments = keep_values(arena, &rights[i], &goal->atoms[i], arguments, shift);
  const Heap antecedent = {.atom_count = left->len, .atoms = lefts, .pure = pure_bool(true)};
  const Heap consequent = {bound->len, right->len, bound->at, rights, pure_bool(true), false};
  const Template added = {canonical_entailment(arena, &antecedent, &consequent), holes,
                          .open_integers = open_integers(designer->request)};
  TemplateVec *all = &designer->templates;
  for (uint32_t i = 0; i < all->len; i++)
    if (entailment_equal(&all->at[i].entailment, &added.entailment))
      return;
  VEC_PUSH(arena, *all, added);
  for (uint32_t i = all->len - 1;
       i > 0 && designer->request->want != WANT_MERGE && is_more_promising(&added, &all->at[i - 1]);
       i--) {
    all->at[i] = all->at[i - 1];
    all->at[i - 1] = added;
  }
}

static void resolve_into(Arena *arena, AtomVec *atoms, const Atom *from, uint32_t count,
                         const Subst *bindings) {
  for (uint32_t i = 0; i < count; i++)
    VEC_PUSH(arena, *atoms, atom_substitute(arena, &from[i], bindings));
}

static VarVec locations_of(Arena *arena, const AtomVec *atoms) {
  VarVec all = {0}, locations = {0};
  for (uint32_t i = 0; i < atoms->len; i++)
    atom_collect_vars(arena, &atoms->at[i], &all);
  for (uint32_t i = 0; i < all.len; i++)
    if (var_sort(all.at[i]) == SORT_LOC)
      VEC_PUSH(arena, locations, all.at[i]);
  return locations;
}

static bool is_internal(const Designer *designer, Var var) {
  return var_index(var) >= designer->unwired.variables.len &&
         var_index(var) < designer->sample->var_count;
}

// sampled * residue |- exists (the sample's own locations). laid
static void design_cover(Designer *designer, const Cover *cover, AtomVec left, AtomVec right) {
  Arena *arena = designer->arena;
  // Where a match would be a guess, its failure says little about the integers.
  if (designer->search->round == 0 && designer->laid.bound_count > 0 && cover->residue.len == 0 &&
      right.len == 1 && left.len > 0 && atom_same_symbol(left.at, right.at))
    return;
  resolve_into(arena, &left, cover->residue.at, cover->residue.len, &cover->bindings);
  const VarVec locations = locations_of(arena, &right);
  VarVec bound = {0};
  for (uint32_t i = 0; i < locations.len; i++)
    if (is_internal(designer, locations.at[i]))
      VEC_PUSH(arena, bound, locations.at[i]);
  add_template(designer, &left, &right, &bound, cover->residue.len, cover->bindings.count);
}

// laid |- exists (what it does not mention). sampled
static void design_merge(Designer *designer, const Cover *cover, AtomVec group, AtomVec merged) {
  Arena *arena = designer->arena;
  const VarVec outer = locations_of(arena, &merged), inner = locations_of(arena, &group);
  const Heap *goal = designer->request->goal.right;
  uint64_t local = 0;
  for (uint32_t i = 0; i < goal->bound_count; i++)
    local |= (uint64_t)1 << var_index(goal->bound[i]);
  for (uint32_t i = 0; i < outer.len; i++)
    if (is_internal(designer, outer.at[i]))
      return;
  VarVec bound = {0};
  for (uint32_t i = 0; i < inner.len; i++) {
    if (atom_mentions(merged.at, inner.at[i]))
      continue;
    if (!(designer->unwired.colours.at[var_index(inner.at[i])] & local))
      return;
    VEC_PUSH(arena, bound, inner.at[i]);
  }
  add_template(designer, &merged, &group, &bound, 0, cover->bindings.count);
}

// The goal itself: its existentials stay, whatever values this cover gives them.
static void design_goal(Designer *designer, const Cover *cover, AtomVec left) {
  Arena *arena = designer->arena;
  Subst wiring = cover->bindings;
  Term *images = arena_copy(arena, wiring.images, wiring.count * sizeof *images);
  for (uint32_t i = 0; i < designer->laid.bound_count; i++)
    images[var_index(designer->laid.bound[i])] = TERM_NONE;
  wiring.images = images;
  AtomVec right = {0};
  resolve_into(arena, &right, designer->laid.atoms, designer->laid.atom_count, &wiring);
  add_template(designer, &left, &right, &designer->unwired.flexible, 0, wiring.count);
}

static bool on_cover(void *context, const Cover *cover) {
  Designer *designer = context;
  AtomVec sampled = {0}, laid = {0};
  resolve_into(designer->arena, &sampled, designer->sampled.atoms, designer->sampled.atom_count,
               &cover->bindings);
  resolve_into(designer->arena, &laid, designer->laid.atoms, designer->laid.atom_count,
               &cover->bindings);
  if (designer->request->want == WANT_MERGE)
    design_merge(designer, cover, sampled, laid);
  else if (designer->request->want == WANT_GOAL)
    design_goal(designer, cover, sampled);
  else
    design_cover(designer, cover, sampled, laid);
  return ++designer->covers < MOST_COVERS && designer->request->want != WANT_GOAL;
}

// The samples that keep the most locations apart, as coincidences there would mislead.
static SampleVec generic_samples(Designer *designer) {
  const Scope scope = {designer->unwired.variables.len, designer->unwired.variables.at};
  uint32_t sizes = 2 + (designer->search->round > 0);
  for (uint32_t i = 0; i < designer->sampled.atom_count; i++)
    sizes += !designer->sampled.atoms[i].is_cell;
  for (uint32_t i = 0; i < designer->laid.atom_count; i++)
    sizes += designer->laid.atoms[i].is_cell;
  const SampleVec all =
      samples_of(designer->search, designer->arena, &designer->sampled, &scope, 0, sizes, false);
  uint32_t most = 0;
  for (uint32_t i = 0; i < all.len; i++)
    most = all.at[i].distinct > most ? all.at[i].distinct : most;
  SampleVec generic = {0};
  for (uint32_t i = all.len, run = 0;
       i-- > 0 && generic.len < SAMPLES_TRIED + designer->search->round;) {
    run = generic.len > 0 && VEC_LAST(generic).atoms.len == all.at[i].atoms.len ? run : 0;
    if (all.at[i].distinct == most && ++run < SAMPLES_TRIED + designer->search->round)
      VEC_PUSH(designer->arena, generic, all.at[i]);
  }
  return generic;
}

static void lay_over_samples(Designer *designer, const SampleVec *samples, uint32_t most_residue) {
  Arena *scratch = arena_child(designer->arena);
  const uint32_t count = designer->unwired.colours.len;
  designer->laid.bound = designer->unwired.flexible.at;
  designer->laid.bound_count = designer->unwired.flexible.len;
  for (const Sample *sample = samples->at; sample && sample < samples->at + samples->len;
       sample++) {
    uint64_t *colours = arena_copy(scratch, designer->unwired.colours.at, count * sizeof *colours);
    for (uint32_t i = 1; i < count; i++)
      if (!term_is_none(sample->merged.images[i]))
        colours[var_index(term_as_var(sample->merged.images[i]))] |= colours[i];
    designer->sample = sample;
    designer->covers = 0;
    find_covers(scratch, &(CoverTask){designer->search, sample, &designer->laid, NULL, colours,
                                      count, most_residue, on_cover, designer});
  }
  arena_clear(scratch);
}

// Frees each location of the right atom but the addresses that it shares with the left atom.
static void loosen(Designer *designer) {
  Analysis *analysis = designer->search->analysis;
  const Atom *left = designer->request->goal.left.atoms,
             *right = designer->request->goal.right->atoms;
  Atom loose = *designer->laid.atoms;
  Term *args = arena_copy(designer->arena, loose.args, loose.arity * sizeof *args);
  for (uint32_t i = 0; i < right->arity; i++) {
    bool shared = false;
    for (uint32_t j = 0; j < left->arity; j++)
      shared |= term_equal(left->args[j], right->args[i]) &&
                analysis_profile(analysis, left->symbol)->may_allocate[j];
    if (term_sort(args[i]) == SORT_LOC &&
        !(shared && analysis_profile(analysis, right->symbol)->may_allocate[i]))
      args[i] = new_flexible(&designer->unwired);
  }
  loose.args = args;
  designer->laid.atoms = arena_copy(designer->arena, &loose, sizeof loose);
}

static Atom free_call(Designer *designer, uint32_t symbol) {
  const Predicate *predicate = &theory_definitions(designer->search->theory)->predicates.at[symbol];
  Term *args = ARENA_ARRAY(designer->arena, Term, predicate->arity);
  for (uint32_t i = 0; i < predicate->arity; i++) {
    const Sort sort = predicate->scope.variables[i + 1].sort;
    args[i] = sort == SORT_LOC ? new_flexible(&designer->unwired)
                               : new_position(&designer->unwired, sort, 0);
  }
  return (Atom){false, symbol, predicate->arity, .args = args};
}

// For each predicate that the goal calls, those of the right side first, a call on any arguments.
static AtomVec free_calls(Designer *designer) {
  const Entailment *goal = &designer->request->goal;
  const uint32_t on_right = goal->right->atom_count;
  AtomVec calls = {0};
  for (uint32_t i = 0; i < on_right + goal->left.atom_count; i++) {
    const Atom *call = i < on_right ? &goal->right->atoms[i] : &goal->left.atoms[i - on_right];
    bool known = call->is_cell;
    for (uint32_t j = 0; j < calls.len; j++)
      known |= calls.at[j].symbol == call->symbol;
    if (!known)
      VEC_PUSH(designer->arena, calls, free_call(designer, call->symbol));
  }
  return calls;
}

// Lays each call in turn, after the atom `given` if that is not NULL.
static void lay_calls(Designer *designer, const Atom *given, AtomVec calls) {
  const SampleVec samples = generic_samples(designer);
  for (uint32_t i = 0; i < calls.len; i++) {
    AtomVec atoms = {0};
    if (given)
      VEC_PUSH(designer->arena, atoms, *given);
    VEC_PUSH(designer->arena, atoms, calls.at[i]);
    designer->laid = (Heap){.atom_count = atoms.len, .atoms = atoms.at, .pure = pure_bool(true)};
    lay_over_samples(designer, &samples, 0);
  }
}

// What remains may need a predicate that the goal does not call, as a list without its last cell.
static void lay_remainders(Designer *designer) {
  const Atom *given = designer->laid.atoms;
  lay_calls(designer, given, free_calls(designer));
  if (designer->templates.len > 0)
    return;
  const IndexVec kin = kindred_predicates(
      designer->arena, theory_definitions(designer->search->theory), &designer->sampled);
  for (uint32_t i = 1; i < kin.len && designer->templates.len == 0; i++) {
    Atom call = free_call(designer, kin.at[i]);
    lay_calls(designer, given, (AtomVec){&call, 1, 1});
  }
}

TemplateVec templates_for(Search *search, Arena *arena, const LemmaRequest *request) {
  if (request->want == WANT_CUT || request->want == WANT_JOIN)
    return tiling_templates(search, arena, request);
  const Entailment *goal = &request->goal;
  Designer designer = {search, arena, request, .unwired = unwired_new(arena, &goal->scope)};
  if (goal->scope.count > MOST_COLOURS || goal->right_count != 1)
    return designer.templates;
  if (request->want == WANT_MERGE) {
    designer.sampled = unwire(&designer.unwired, goal->right, false);
    lay_calls(&designer, NULL, free_calls(&designer));
  } else if (request->want == WANT_REMAINDER) {
    designer.sampled = unwire(&designer.unwired, &goal->left, false);
    designer.laid = unwire(&designer.unwired, goal->right, true);
    lay_remainders(&designer);
  } else {
    designer.sampled = unwire(&designer.unwired, &goal->left, false);
    designer.laid = unwire(&designer.unwired, goal->right, true);
    if (request->want == WANT_CONVERSION)
      loosen(&designer);
    const SampleVec samples = generic_samples(&designer);
    lay_over_samples(&designer, &samples, request->want == WANT_COVER ? MOST_HOLES : 0);
  }
  if (designer.templates.len > MOST_TEMPLATES + 2 * search->round)
    designer.templates.len = MOST_TEMPLATES + 2 * search->round;
  return designer.templates;
}
