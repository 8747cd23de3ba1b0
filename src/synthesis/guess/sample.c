#include "synthesis/guess/sample.h"

#include "base/random.h"
#include "logic/hash.h"
#include "logic/unfold.h"
#include "synthesis/guess/limits.h"
#include "synthesis/guess/solved.h"

enum {
  SAMPLES_PER_SIZE = 6,
  STEPS_PER_SIZE = 400,
  WIDEST_GAP = 5,
  MOST_IDLE = 4,
  MOST_DISJUNCTIONS = 1,
  LARGER_SIZES = 4
};

typedef struct Pending {
  Atom call;
  uint32_t owner;
  uint32_t idle; // unfoldings without a cell that led to it, in a row

  const struct Pending *next;
} Pending;

typedef struct Sampler {
  Search *search;
  Arena *arena, *scratch;
  Solver *solver;
  const Heap *heap;
  const Scope *scope;
  uint32_t folded;
  AtomVec cells;
  IndexVec owners;
  PureVec facts;
  VarVec vars; // by index
  uint32_t size, steps_left;
  bool is_careful;
  Random random;
  SampleVec found;
} Sampler;

static bool is_consistent(Sampler *sampler, const Pure *facts) {
  return facts->kind == PURE_TRUE ||
         (facts->kind != PURE_FALSE && solver_admits(sampler->solver, facts));
}

// Whether two cells have the same integer address, once the equations are solved.
static bool cells_collide(const Heap *heap) {
  for (const Atom *cell = heap->atoms; cell < heap->atoms + heap->atom_count; cell++)
    for (const Atom *other = heap->atoms;
         cell->is_cell && term_sort(cell->args[0]) == SORT_INT && other < cell; other++)
      if (other->is_cell && term_equal(cell->args[0], other->args[0]))
        return true;
  return false;
}

static bool is_no_integer(void *context, Var var) {
  (void)context;
  return var_sort(var) != SORT_INT;
}

static bool is_choice_of_integers(const Pure *fact) {
  return fact->kind == PURE_OR && !pure_some_var(fact, is_no_integer, NULL);
}

// Every question about a sample costs twice as much for each disjunction among its facts. So where
// there are many, one part of each is taken at random, as if it were a case of the definition.
static const Pure *with_few_disjunctions(Sampler *sampler, const Pure *facts) {
  uint32_t count = 0;
  for (uint32_t i = 0; i < pure_conjunct_count(facts); i++)
    count += is_choice_of_integers(pure_conjunct(facts, i));
  if (count <= MOST_DISJUNCTIONS)
    return facts;
  const SolverMark mark = solver_mark(sampler->solver);
  PureVec chosen = {0};
  solver_assume(sampler->solver, facts);
  for (uint32_t i = 0; i < pure_conjunct_count(facts); i++) {
    const Pure *fact = pure_conjunct(facts, i);
    const uint32_t options = is_choice_of_integers(fact) ? fact->count : 0;
    const uint32_t first = options > 0 ? random_below(&sampler->random, options) : 0;
    for (uint32_t j = 0; j < options; j++) {
      const Pure *part = fact->parts[(first + j) % options];
      if (solver_admits(sampler->solver, part)) {
        solver_assume(sampler->solver, fact = part);
        break;
      }
    }
    VEC_PUSH(sampler->scratch, chosen, fact);
  }
  solver_undo(sampler->solver, mark);
  return pure_all(sampler->scratch, chosen.at, chosen.len);
}

static void record(Sampler *sampler, uint64_t choices) {
  for (uint32_t i = 0; i < sampler->found.len; i++)
    if (sampler->found.at[i].choices == choices)
      return;
  Arena *arena = sampler->arena;
  const uint32_t count = sampler->vars.len;
  Term *images = ARENA_ARRAY(arena, Term, count),
       *first = ARENA_ARRAY(sampler->scratch, Term, count);
  Sample sample = {.merged = {.images = images, .count = count},
                   .heap_var_count = sampler->scope->count,
                   .var_count = count,
                   .choices = choices};
  first[0] = term_var(VAR_NIL);
  for (uint32_t i = 1; i < count; i++) {
    if (var_sort(sampler->vars.at[i]) != SORT_LOC)
      continue;
    Term *image = &first[var_index(solver_class(sampler->solver, sampler->vars.at[i]))];
    if (term_is_none(*image)) {
      *image = term_var(sampler->vars.at[i]);
      sample.distinct += i < sampler->scope->count;
    } else {
      images[i] = *image;
    }
  }
  const Heap *heap = sampler->heap;
  Heap whole = {.pure = pure_all(sampler->scratch, sampler->facts.at, sampler->facts.len)};
  AtomVec atoms = {0};
  for (uint32_t i = 0; i < sampler->cells.len; i++) {
    VEC_PUSH(sampler->scratch, atoms, sampler->cells.at[i]);
    VEC_PUSH(arena, sample.owners, sampler->owners.at[i]);
  }
  uint64_t filled = 0;
  for (uint32_t i = 0; i < sample.owners.len; i++)
    filled |= (uint64_t)1 << sample.owners.at[i] % 64;
  sample.is_generic = (uint32_t)__builtin_popcountll(filled) == heap->atom_count - sampler->folded;
  for (uint32_t i = heap->atom_count - sampler->folded; i < heap->atom_count; i++)
    VEC_PUSH(sampler->scratch, atoms, heap->atoms[i]);
  whole.atoms = atoms.at;
  whole.atom_count = atoms.len;
  whole = heap_substitute(sampler->scratch, &whole, &sample.merged);
  whole.pure = with_few_disjunctions(sampler, whole.pure);
  const Solved solved = solve_conjunction(sampler->scratch, whole.pure, count);
  whole.pure = pure_bool(true);
  whole = heap_substitute(sampler->scratch, &whole, &solved.values);
  whole.pure = solved_formula(sampler->scratch, &solved, sampler->scope->count);
  if (cells_collide(&whole))
    return;
  if (!is_consistent(sampler, solved.rest)) {
    sampler->is_careful = true;
    return;
  }
  whole = heap_copy(arena, &whole);
  sample.atoms = (AtomVec){(Atom *)whole.atoms, atoms.len, atoms.len};
  sample.facts = whole.pure;
  sample.values = solve_conjunction(arena, sample.facts, count).values;
  VEC_PUSH(arena, sampler->found, sample);
}

static bool is_about_locations(const Pure *fact) {
  return (fact->kind == PURE_EQ || fact->kind == PURE_NE) && term_sort(fact->a) == SORT_LOC;
}

// Integers are left to the end, until they have once ruled out a sample.
static void assume(Sampler *sampler, const Pure *fact) {
  for (uint32_t i = 0; i < pure_conjunct_count(fact); i++)
    if (sampler->is_careful || is_about_locations(pure_conjunct(fact, i)))
      solver_assume(sampler->solver, pure_conjunct(fact, i));
  VEC_PUSH(sampler->arena, sampler->facts, fact);
}

// False if the atom cannot be part of a sample.
static bool add_atom(Sampler *sampler, Atom atom, uint32_t owner, uint32_t idle,
                     const Pending **pending) {
  if (!atom.is_cell) {
    *pending =
        arena_copy(sampler->scratch, &(Pending){atom, owner, idle, *pending}, sizeof(Pending));
    return idle <= MOST_IDLE;
  }
  if (term_sort(atom.args[0]) == SORT_LOC)
    solver_assume(sampler->solver, pure_inside(sampler->scratch, sampler->cells.len, atom.args[0]));
  VEC_PUSH(sampler->arena, sampler->cells, atom);
  VEC_PUSH(sampler->arena, sampler->owners, owner);
  return true;
}

bool case_has_a_cell(Search *search, const Heap *body) {
  for (const Atom *atom = body->atoms; atom < body->atoms + body->atom_count; atom++)
    if (atom->is_cell)
      return true;
  for (const Atom *call = body->atoms; call < body->atoms + body->atom_count; call++) {
    const Profile *profile = analysis_profile(search->analysis, call->symbol);
    if (!profile->recursive && profile->least_cells > 0)
      return true;
  }
  return false;
}

static uint64_t least_size(const Sampler *sampler, const Pending *pending) {
  uint64_t size = sampler->cells.len;
  for (; pending; pending = pending->next)
    size += analysis_profile(sampler->search->analysis, pending->call.symbol)->least_cells;
  return size;
}

// `choices` is a hash of the cases taken so far.
static void unfold(Sampler *sampler, const Pending *pending, uint64_t choices, uint32_t quota) {
  if (least_size(sampler, pending) > sampler->size || solver_refuted(sampler->solver))
    return;
  if (!pending) {
    if (sampler->cells.len == sampler->size)
      record(sampler, choices);
    return;
  }
  const Predicate *predicate = analysis_predicate(sampler->search->analysis, pending->call.symbol);
  const uint32_t cells = sampler->cells.len, facts = sampler->facts.len, vars = sampler->vars.len;
  const uint32_t first = random_below(&sampler->random, predicate->case_count);
  const SolverMark mark = solver_mark(sampler->solver);
  const ArenaMark memory = arena_mark(sampler->scratch);
  for (uint32_t i = 0;
       i < predicate->case_count && sampler->steps_left > 0 && sampler->found.len < quota; i++) {
    const Heap *body = &predicate->cases[(first + i) % predicate->case_count];
    sampler->steps_left--;
    uint32_t var_count = vars;
    const Subst subst =
        unfold_substitution(sampler->scratch, predicate, body, &pending->call, &var_count);
    const Heap instance = heap_substitute(sampler->scratch, body, &subst);
    for (uint32_t j = 0; j < instance.bound_count; j++)
      VEC_PUSH(sampler->arena, sampler->vars, instance.bound[j]);
    const Pending *rest = pending->next;
    bool possible = true;
    assume(sampler, instance.pure);
    const uint32_t idle = case_has_a_cell(sampler->search, body) ? 0 : pending->idle + 1;
    for (uint32_t j = instance.atom_count; j-- > 0;)
      possible &= add_atom(sampler, instance.atoms[j], pending->owner, idle, &rest);
    if (possible)
      unfold(sampler, rest, hash_mix(choices + 1, (uint64_t)(body - predicate->cases)), quota);
    sampler->cells.len = sampler->owners.len = cells;
    sampler->facts.len = facts;
    sampler->vars.len = vars;
    solver_undo(sampler->solver, mark);
    arena_release(sampler->scratch, memory);
  }
}

// Independent random walks, since neighbours in one walk differ only in their last choices.
static void walk(Sampler *sampler, const Pending *pending, uint32_t walks, uint32_t quota) {
  for (; walks > 0 && sampler->found.len < quota; walks--) {
    sampler->steps_left = STEPS_PER_SIZE / 2;
    unfold(sampler, pending, 0, sampler->found.len + 1);
  }
}

// All samples of the current size if they are few, and otherwise some.
static void sample_size(Sampler *sampler, const Pending *pending) {
  const uint32_t first = sampler->found.len;
  sampler->steps_left = STEPS_PER_SIZE;
  unfold(sampler, pending, 0, first + SAMPLES_PER_SIZE + 1);
  if (sampler->found.len <= first + SAMPLES_PER_SIZE && sampler->steps_left > 0)
    return;
  sampler->found.len = sampler->found.len > first ? first + 1 : first;
  walk(sampler, pending, 2 * SAMPLES_PER_SIZE, first + SAMPLES_PER_SIZE);
}

SampleVec samples_of(Search *search, Arena *arena, const Heap *heap, const Scope *scope,
                     uint32_t folded, uint32_t sizes, bool with_larger) {
  Sampler sampler = {search,       arena,          arena_child(arena),
                     .heap = heap, .scope = scope, .folded = folded};
  sampler.random = (Random){search->round > LARGER_SAMPLES_ROUND ? search->round : 0};
  sampler.solver = solver_new(sampler.scratch, theory_oracle(search->theory));
  VEC_PUSH(arena, sampler.vars, VAR_NIL);
  for (uint32_t i = 1; i < scope->count; i++)
    VEC_PUSH(arena, sampler.vars, scope_var(scope, i));
  const Pending *pending = NULL;
  bool possible = true;
  for (uint32_t i = heap->atom_count - folded; i-- > 0;)
    possible &= add_atom(&sampler, heap->atoms[i], i, 0, &pending);
  const uint64_t least = least_size(&sampler, pending);
  sampler.size = least < STEPS_PER_SIZE ? (uint32_t)least : 0;
  for (uint32_t gap = 0; possible && sizes > 0 && gap < WIDEST_GAP; sampler.size++) {
    const uint32_t before = sampler.found.len;
    sample_size(&sampler, pending);
    gap = sampler.found.len > before ? 0 : gap + 1;
    sizes -= gap == 0;
  }
  // What can grow in several ways at once has coincidences at every small size.
  const SampleVec *found = &sampler.found;
  const bool branches =
      found->len > 1 && VEC_LAST(*found).atoms.len == found->at[found->len - 2].atoms.len;
  for (uint32_t i = 0; with_larger && branches && i < LARGER_SIZES; i++, sampler.size++)
    walk(&sampler, pending, 2, found->len + 2);
  arena_clear(sampler.scratch);
  return sampler.found;
}
