#include "synthesis/guess/template.h"

#include "synthesis/guess/canonical.h"
#include "synthesis/guess/cover.h"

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
      if (term_sort(atom->args[i]) == SORT_INT) {
        args[i] = new_position(unwired, SORT_INT, 0);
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

typedef struct Shaper {
  Search *search;
  Arena *arena;
  const LemmaRequest *request;
  Unwired unwired;
  Heap sampled, laid; // a model is taken of the one, and the other is laid over it
  const Sample *sample;
  uint32_t covers;
  TemplateVec templates;
} Shaper;

// Gives the atoms fresh integers, from the index `*next` on.
static Atom *with_own_integers(Arena *arena, const AtomVec *atoms, uint32_t *next) {
  Atom *copies = arena_copy(arena, atoms->at, atoms->len * sizeof *copies);
  for (Atom *atom = copies; atom < copies + atoms->len; atom++) {
    Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_sort(args[i]) == SORT_INT)
        args[i] = term_var(var_make((*next)++, SORT_INT));
    *atom = (Atom){atom->is_cell, atom->symbol, atom->arity, .args = args};
  }
  return copies;
}

// Puts in the goal's constants, or else its variables, moved up by `shift` to be apart from others.
static void keep_integers(Arena *arena, Atom *atom, const Atom *goal, bool constants,
                          uint32_t shift) {
  Term *args = arena_copy(arena, atom->args, atom->arity * sizeof *args);
  for (uint32_t i = 0; i < atom->arity; i++) {
    const Term given = goal->args[i];
    if (term_sort(given) == SORT_INT && constants && term_size(given) == 0)
      args[i] = given;
    else if (term_sort(given) == SORT_INT && !constants && term_as_var(given) != VAR_NONE)
      args[i] = term_var(var_make(var_index(term_as_var(given)) + shift, SORT_INT));
  }
  atom->args = args;
}

static uint64_t open_integers(const Heap *goal) {
  uint64_t open = 0, bit = 1;
  for (const Atom *atom = goal->atoms; atom < goal->atoms + goal->atom_count; atom++)
    for (uint32_t i = 0; i < atom->arity; i++)
      if (term_sort(atom->args[i]) == SORT_INT) {
        open |= term_equal(atom->args[i], term_int(0)) ? 0 : bit;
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

static void add_template(Shaper *shaper, const AtomVec *left, const AtomVec *right,
                         const VarVec *bound, uint32_t holes, uint32_t next_index) {
  Arena *arena = shaper->arena;
  const Heap *goal = shaper->request->goal.right;
  const uint32_t shift = next_index;
  next_index += shaper->request->goal.scope.count;
  Atom *lefts = with_own_integers(arena, left, &next_index),
       *rights = with_own_integers(arena, right, &next_index);
  const Want want = shaper->request->want;
  if (want == WANT_COVER || want == WANT_CONVERSION)
    keep_integers(arena, lefts, shaper->request->goal.left.atoms, true, 0);
  for (uint32_t i = 0; right->len == goal->atom_count && i < right->len; i++)
    keep_integers(arena, &rights[i], &goal->atoms[i], false, shift);
  const Heap antecedent = {.atom_count = left->len, .atoms = lefts, .pure = pure_bool(true)};
  const Heap consequent = {bound->len, right->len, bound->at, rights, pure_bool(true), false};
  const Template added = {canonical_entailment(arena, &antecedent, &consequent), holes,
                          open_integers(goal)};
  TemplateVec *all = &shaper->templates;
  for (uint32_t i = 0; i < all->len; i++)
    if (entailment_equal(&all->at[i].entailment, &added.entailment))
      return;
  VEC_PUSH(arena, *all, added);
  for (uint32_t i = all->len - 1;
       i > 0 && shaper->request->want != WANT_MERGE && is_more_promising(&added, &all->at[i - 1]);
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

static bool is_internal(const Shaper *shaper, Var var) {
  return var_index(var) >= shaper->unwired.variables.len &&
         var_index(var) < shaper->sample->var_count;
}

// sampled * residue |- exists (the sample's own locations). laid
static void shape_cover(Shaper *shaper, const Cover *cover, AtomVec left, AtomVec right) {
  Arena *arena = shaper->arena;
  // Where a match would be a guess, its failure says little about the integers.
  if (shaper->search->round == 0 && shaper->laid.bound_count > 0 && cover->residue.len == 0 &&
      right.len == 1 && left.len > 0 && atom_same_symbol(left.at, right.at))
    return;
  resolve_into(arena, &left, cover->residue.at, cover->residue.len, &cover->bindings);
  const VarVec locations = locations_of(arena, &right);
  VarVec bound = {0};
  for (uint32_t i = 0; i < locations.len; i++)
    if (is_internal(shaper, locations.at[i]))
      VEC_PUSH(arena, bound, locations.at[i]);
  add_template(shaper, &left, &right, &bound, cover->residue.len, cover->bindings.count);
}

// laid |- exists (what it does not mention). sampled
static void shape_merge(Shaper *shaper, const Cover *cover, AtomVec group, AtomVec merged) {
  Arena *arena = shaper->arena;
  const VarVec outer = locations_of(arena, &merged), inner = locations_of(arena, &group);
  const Heap *goal = shaper->request->goal.right;
  uint64_t local = 0;
  for (uint32_t i = 0; i < goal->bound_count; i++)
    local |= (uint64_t)1 << var_index(goal->bound[i]);
  for (uint32_t i = 0; i < outer.len; i++)
    if (is_internal(shaper, outer.at[i]))
      return;
  VarVec bound = {0};
  for (uint32_t i = 0; i < inner.len; i++) {
    if (atom_mentions(merged.at, inner.at[i]))
      continue;
    if (!(shaper->unwired.colours.at[var_index(inner.at[i])] & local))
      return;
    VEC_PUSH(arena, bound, inner.at[i]);
  }
  add_template(shaper, &merged, &group, &bound, 0, cover->bindings.count);
}

// The goal itself: its existentials stay, whatever values this cover gives them.
static void shape_goal(Shaper *shaper, const Cover *cover, AtomVec left) {
  Arena *arena = shaper->arena;
  Subst wiring = cover->bindings;
  Term *images = arena_copy(arena, wiring.images, wiring.count * sizeof *images);
  for (uint32_t i = 0; i < shaper->laid.bound_count; i++)
    images[var_index(shaper->laid.bound[i])] = TERM_NONE;
  wiring.images = images;
  AtomVec right = {0};
  resolve_into(arena, &right, shaper->laid.atoms, shaper->laid.atom_count, &wiring);
  add_template(shaper, &left, &right, &shaper->unwired.flexible, 0, wiring.count);
}

static bool on_cover(void *context, const Cover *cover) {
  Shaper *shaper = context;
  AtomVec sampled = {0}, laid = {0};
  resolve_into(shaper->arena, &sampled, shaper->sampled.atoms, shaper->sampled.atom_count,
               &cover->bindings);
  resolve_into(shaper->arena, &laid, shaper->laid.atoms, shaper->laid.atom_count, &cover->bindings);
  if (shaper->request->want == WANT_MERGE)
    shape_merge(shaper, cover, sampled, laid);
  else if (shaper->request->want == WANT_GOAL)
    shape_goal(shaper, cover, sampled);
  else
    shape_cover(shaper, cover, sampled, laid);
  return ++shaper->covers < MOST_COVERS && shaper->request->want != WANT_GOAL;
}

// The samples that keep the most locations apart, as coincidences there would mislead.
static SampleVec generic_samples(Shaper *shaper) {
  const Scope scope = {shaper->unwired.variables.len, shaper->unwired.variables.at};
  uint32_t sizes = 2 + (shaper->search->round > 0);
  for (uint32_t i = 0; i < shaper->sampled.atom_count; i++)
    sizes += !shaper->sampled.atoms[i].is_cell;
  for (uint32_t i = 0; i < shaper->laid.atom_count; i++)
    sizes += shaper->laid.atoms[i].is_cell;
  const SampleVec all =
      samples_of(shaper->search, shaper->arena, &shaper->sampled, &scope, 0, sizes, false);
  uint32_t most = 0;
  for (uint32_t i = 0; i < all.len; i++)
    most = all.at[i].distinct > most ? all.at[i].distinct : most;
  SampleVec generic = {0};
  for (uint32_t i = all.len, run = 0;
       i-- > 0 && generic.len < SAMPLES_TRIED + shaper->search->round;) {
    run = generic.len > 0 && VEC_LAST(generic).atoms.len == all.at[i].atoms.len ? run : 0;
    if (all.at[i].distinct == most && ++run < SAMPLES_TRIED + shaper->search->round)
      VEC_PUSH(shaper->arena, generic, all.at[i]);
  }
  return generic;
}

static void lay_over_samples(Shaper *shaper, const SampleVec *samples, uint32_t most_residue) {
  Arena *scratch = arena_child(shaper->arena);
  const uint32_t count = shaper->unwired.colours.len;
  shaper->laid.bound = shaper->unwired.flexible.at;
  shaper->laid.bound_count = shaper->unwired.flexible.len;
  for (const Sample *sample = samples->at; sample && sample < samples->at + samples->len;
       sample++) {
    uint64_t *colours = arena_copy(scratch, shaper->unwired.colours.at, count * sizeof *colours);
    for (uint32_t i = 1; i < count; i++)
      if (!term_is_none(sample->merged.images[i]))
        colours[var_index(term_as_var(sample->merged.images[i]))] |= colours[i];
    shaper->sample = sample;
    shaper->covers = 0;
    find_covers(scratch, &(CoverTask){shaper->search, sample, &shaper->laid, NULL, colours, count,
                                      most_residue, on_cover, shaper});
  }
  arena_clear(scratch);
}

// Frees each location of the right atom but the addresses that it shares with the left atom.
static void loosen(Shaper *shaper) {
  Analysis *analysis = shaper->search->analysis;
  const Atom *left = shaper->request->goal.left.atoms, *right = shaper->request->goal.right->atoms;
  Atom loose = *shaper->laid.atoms;
  Term *args = arena_copy(shaper->arena, loose.args, loose.arity * sizeof *args);
  for (uint32_t i = 0; i < right->arity; i++) {
    bool shared = false;
    for (uint32_t j = 0; j < left->arity; j++)
      shared |= term_equal(left->args[j], right->args[i]) &&
                analysis_profile(analysis, left->symbol)->may_allocate[j];
    if (term_sort(args[i]) == SORT_LOC &&
        !(shared && analysis_profile(analysis, right->symbol)->may_allocate[i]))
      args[i] = new_flexible(&shaper->unwired);
  }
  loose.args = args;
  shaper->laid.atoms = arena_copy(shaper->arena, &loose, sizeof loose);
}

// For each predicate that the goal calls, those of the right side first, a call on any arguments.
static AtomVec free_calls(Shaper *shaper) {
  const Entailment *goal = &shaper->request->goal;
  const uint32_t on_right = goal->right->atom_count;
  AtomVec calls = {0};
  for (uint32_t i = 0; i < on_right + goal->left.atom_count; i++) {
    Atom call = i < on_right ? goal->right->atoms[i] : goal->left.atoms[i - on_right];
    bool known = call.is_cell;
    for (uint32_t j = 0; j < calls.len; j++)
      known |= calls.at[j].symbol == call.symbol;
    if (known)
      continue;
    Term *args = ARENA_ARRAY(shaper->arena, Term, call.arity);
    for (uint32_t j = 0; j < call.arity; j++)
      args[j] = term_sort(call.args[j]) == SORT_LOC ? new_flexible(&shaper->unwired)
                                                    : new_position(&shaper->unwired, SORT_INT, 0);
    call.args = args;
    VEC_PUSH(shaper->arena, calls, call);
  }
  return calls;
}

// Lays each free call in turn, after the atom `given` if that is not NULL.
static void lay_free_calls(Shaper *shaper, const Atom *given) {
  const AtomVec calls = free_calls(shaper);
  const SampleVec samples = generic_samples(shaper);
  for (uint32_t i = 0; i < calls.len; i++) {
    AtomVec atoms = {0};
    if (given)
      VEC_PUSH(shaper->arena, atoms, *given);
    VEC_PUSH(shaper->arena, atoms, calls.at[i]);
    shaper->laid = (Heap){.atom_count = atoms.len, .atoms = atoms.at, .pure = pure_bool(true)};
    lay_over_samples(shaper, &samples, 0);
  }
}

TemplateVec templates_for(Search *search, Arena *arena, const LemmaRequest *asked) {
  Heap right = *asked->goal.right;
  LemmaRequest *request = arena_copy(arena, asked, sizeof *asked);
  if (asked->want == WANT_GOAL) {
    right.atoms = blur_integers(arena, &right);
    request->goal.right = &right;
  }
  const Entailment *goal = &request->goal;
  Shaper shaper = {search, arena, request, .unwired = unwired_new(arena, &goal->scope)};
  if (goal->scope.count > MOST_COLOURS || goal->right_count != 1)
    return shaper.templates;
  if (request->want == WANT_MERGE) {
    shaper.sampled = unwire(&shaper.unwired, goal->right, false);
    lay_free_calls(&shaper, NULL);
  } else if (request->want == WANT_REMAINDER) {
    shaper.sampled = unwire(&shaper.unwired, &goal->left, false);
    shaper.laid = unwire(&shaper.unwired, goal->right, true);
    lay_free_calls(&shaper, shaper.laid.atoms);
  } else {
    shaper.sampled = unwire(&shaper.unwired, &goal->left, false);
    shaper.laid = unwire(&shaper.unwired, goal->right, true);
    if (request->want == WANT_CONVERSION)
      loosen(&shaper);
    const SampleVec samples = generic_samples(&shaper);
    lay_over_samples(&shaper, &samples, request->want == WANT_COVER ? MOST_HOLES : 0);
  }
  if (shaper.templates.len > MOST_TEMPLATES + 2 * search->round)
    shaper.templates.len = MOST_TEMPLATES + 2 * search->round;
  return shaper.templates;
}
