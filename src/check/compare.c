#include "check/compare.h"

#include "base/table.h"
#include "certificate/spelling.h"
#include "kernel/wellformed.h"

#define NO_SYMBOL UINT32_MAX

// The same formula with its quantified variables numbered as the certificate's reader numbers them,
// which substitution does not keep up. `depth` variables are bound around it.
static const Pure *renumbered(Arena *arena, const Pure *pure, uint32_t depth) {
  if (pure_is_connective(pure)) {
    const Pure **parts = ARENA_ARRAY(arena, const Pure *, pure->count);
    for (uint32_t i = 0; i < pure->count; i++)
      parts[i] = renumbered(arena, pure->parts[i], depth);
    return (pure->kind == PURE_AND ? pure_all : pure_any)(arena, parts, pure->count);
  }
  if (!pure_is_quantifier(pure))
    return pure;
  Var *vars = ARENA_ARRAY(arena, Var, pure->count);
  Term *values = ARENA_ARRAY(arena, Term, pure->count);
  for (uint32_t i = 0; i < pure->count; i++) {
    vars[i] = var_make(FIRST_PRIVATE_INDEX + depth + i, var_sort(pure->bound[i]));
    values[i] = term_var(vars[i]);
  }
  const Pure *body = renumbered(arena, pure_open(arena, pure, values), depth + pure->count);
  return (pure->kind == PURE_EXISTS ? pure_exists : pure_forall)(arena, vars, pure->count, body);
}

static bool is_conjunct(const Pure *part, const Pure *pure) {
  for (uint32_t i = 0; i < pure_conjunct_count(pure); i++)
    if (pure_equal(part, pure_conjunct(pure, i)))
      return true;
  return false;
}

// The solver is asked only for the conjuncts that are not there to be seen.
static bool implies(Arena *arena, Solver *solver, const Pure *fact, const Pure *goal) {
  if (pure_equal(fact, goal))
    return true;
  fact = renumbered(arena, fact, 0);
  goal = renumbered(arena, goal, 0);
  if (pure_equal(fact, goal))
    return true;
  PureVec unseen = {0};
  for (uint32_t i = 0; i < pure_conjunct_count(goal); i++) {
    budget_tick(arena->budget, pure_conjunct_count(fact) / 8);
    if (!is_conjunct(pure_conjunct(goal, i), fact))
      VEC_PUSH(arena, unseen, pure_conjunct(goal, i));
  }
  if (!unseen.len)
    return true;
  const SolverMark mark = solver_mark(solver);
  solver_assume(solver, fact);
  const bool proved = solver_proves(solver, pure_all(arena, unseen.at, unseen.len));
  solver_undo(solver, mark);
  return proved;
}

typedef struct Comparison {
  Arena *arena;
  Solver *solver;
  const Definitions *written, *actual;
  // The problem's index for each of the certificate's. For a nameless predicate, the last one that
  // was found to be the same.
  uint32_t *records, *predicates;
} Comparison;

// For each name, the index of that spelling, or NO_SYMBOL.
static uint32_t *find_symbols(Arena *arena, const Definitions *written, bool are_records,
                              const char *const *spellings, uint32_t spelling_count) {
  Table indices = {.arena = arena};
  for (uint32_t i = 0; i < spelling_count; i++)
    *table_insert(&indices, spellings[i], strlen(spellings[i])) = i;
  const uint32_t count = are_records ? written->records.len : written->predicates.len;
  uint32_t *found = ARENA_ARRAY(arena, uint32_t, count);
  for (uint32_t i = 0; i < count; i++) {
    const char *name = are_records ? written->records.at[i].name : written->predicates.at[i].name;
    const uint32_t *index = name ? table_find(&indices, name, strlen(name)) : NULL;
    found[i] = index ? *index : NO_SYMBOL;
  }
  return found;
}

static bool same_sorts(const Variable *a, const Variable *b, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (a[i].sort != b[i].sort)
      return false;
  return true;
}

static bool scope_extends(const Scope *scope, const Scope *part) {
  return part->count <= scope->count &&
         (part->count == 1 ||
          same_sorts(scope->variables + 1, part->variables + 1, part->count - 1));
}

static bool same_scope(const Scope *a, const Scope *b) {
  return a->count == b->count && scope_extends(a, b);
}

static bool same_predicate(const Comparison *comparison, const Predicate *written,
                           const Predicate *actual);

static bool same_symbol(const Comparison *comparison, const Atom *written, const Atom *actual) {
  if (written->is_cell != actual->is_cell)
    return false;
  uint32_t *index =
      &(written->is_cell ? comparison->records : comparison->predicates)[written->symbol];
  if (written->is_cell || *index == actual->symbol)
    return *index == actual->symbol;
  const Predicate *mine = &comparison->written->predicates.at[written->symbol];
  const Predicate *theirs = &comparison->actual->predicates.at[actual->symbol];
  if (mine->name || theirs->name || !same_predicate(comparison, mine, theirs))
    return false;
  *index = actual->symbol;
  return true;
}

static bool same_heap(const Comparison *comparison, const Heap *written, const Heap *actual) {
  if (written->bound_count != actual->bound_count || written->atom_count != actual->atom_count ||
      written->open != actual->open)
    return false;
  for (uint32_t i = 0; i < written->bound_count; i++)
    if (written->bound[i] != actual->bound[i])
      return false;
  for (uint32_t i = 0; i < written->atom_count; i++) {
    Atom atom = written->atoms[i];
    atom.symbol = actual->atoms[i].symbol;
    if (!same_symbol(comparison, &written->atoms[i], &actual->atoms[i]) ||
        !atom_equal(&atom, &actual->atoms[i]))
      return false;
  }
  return implies(comparison->arena, comparison->solver, written->pure, actual->pure) &&
         implies(comparison->arena, comparison->solver, actual->pure, written->pure);
}

static bool same_heaps(const Comparison *comparison, const Heap *written, uint32_t written_count,
                       const Heap *actual, uint32_t actual_count) {
  bool same = written_count == actual_count;
  for (uint32_t i = 0; same && i < written_count; i++)
    same = same_heap(comparison, &written[i], &actual[i]);
  return same;
}

static bool same_record(const Record *written, const Record *actual) {
  return written->address.sort == actual->address.sort &&
         written->field_count == actual->field_count &&
         same_sorts(written->fields, actual->fields, written->field_count);
}

static bool same_predicate(const Comparison *comparison, const Predicate *written,
                           const Predicate *actual) {
  return written->arity == actual->arity && same_scope(&written->scope, &actual->scope) &&
         same_heaps(comparison, written->cases, written->case_count, actual->cases,
                    actual->case_count);
}

static const char *symbol_difference(Arena *arena, const char *kind, const char *name,
                                     uint32_t index) {
  Text text = {.arena = arena};
  text_format(&text, "the %s %.80s is %s", kind, name,
              index == NO_SYMBOL ? "not defined" : "defined otherwise");
  return text_string(&text);
}

const char *claim_difference(Arena *arena, const Certificate *certificate,
                             const Definitions *definitions, const Query *query) {
  const Definitions *written = &certificate->definitions;
  const Spellings spellings = spell_symbols(arena, definitions);
  const Comparison comparison = {
      arena,
      solver_new(arena, theory_oracle(certificate->theory)),
      written,
      definitions,
      find_symbols(arena, written, true, spellings.records, definitions->records.len),
      find_symbols(arena, written, false, spellings.predicates, definitions->predicates.len)};
  for (uint32_t i = 0; i < written->records.len; i++) {
    const uint32_t index = comparison.records[i];
    if (index == NO_SYMBOL ||
        !same_record(&written->records.at[i], &definitions->records.at[index]))
      return symbol_difference(arena, "record", written->records.at[i].name, index);
  }
  for (uint32_t i = 0; i < written->predicates.len; i++) {
    const uint32_t index = comparison.predicates[i];
    if (!written->predicates.at[i].name) // it is compared where it is called
      continue;
    if (index == NO_SYMBOL || !same_predicate(&comparison, &written->predicates.at[i],
                                              &definitions->predicates.at[index]))
      return symbol_difference(arena, "predicate", written->predicates.at[i].name, index);
  }
  const Query *claimed = &certificate->claim.query;
  if (!same_scope(&claimed->scope, &query->scope))
    return "the query has other variables";
  if (!same_heaps(&comparison, claimed->left, claimed->left_count, query->left, query->left_count))
    return "the query has another left side";
  if (!same_heaps(&comparison, claimed->right, claimed->right_count, query->right,
                  query->right_count))
    return "the query has another right side";
  return NULL;
}

Definitions definitions_as_declared(Arena *arena, const Certificate *certificate,
                                    const Definitions *definitions) {
  const Definitions *written = &certificate->definitions;
  const Spellings spellings = spell_symbols(arena, definitions);
  const uint32_t *records =
      find_symbols(arena, written, true, spellings.records, definitions->records.len);
  const uint32_t *predicates =
      find_symbols(arena, written, false, spellings.predicates, definitions->predicates.len);
  Definitions declared = {.nil_is_zero = definitions->nil_is_zero};
  for (uint32_t i = 0; i < written->records.len; i++)
    VEC_PUSH(arena, declared.records, definitions->records.at[records[i]]);
  for (uint32_t i = 0; i < written->predicates.len; i++) {
    Predicate predicate = written->predicates.at[i];
    if (predicate.name) {
      predicate.name = definitions->predicates.at[predicates[i]].name;
      predicate.scope = definitions->predicates.at[predicates[i]].scope;
    }
    VEC_PUSH(arena, declared.predicates, predicate);
  }
  return declared;
}

static bool in_scope(const void *context, Var var) {
  const Scope *scope = context;
  return var_index(var) < scope->count && scope_var(scope, var_index(var)) == var;
}

// Whether each atom of the disjunct, at the witnesses, is a different atom of the framed heap.
static bool holds_atoms(Arena *arena, const Heap *framed, const Heap *disjunct,
                        const Subst *witnesses) {
  bool *used = ARENA_ARRAY(arena, bool, framed->atom_count);
  for (uint32_t i = 0, at = 0; i < disjunct->atom_count; i++) {
    const Atom wanted = atom_substitute(arena, &disjunct->atoms[i], witnesses);
    uint32_t tried = 0;
    for (; tried < framed->atom_count && (used[at] || !atom_equal(&wanted, &framed->atoms[at]));
         tried++)
      at = (at + 1) % framed->atom_count;
    budget_tick(arena->budget, tried);
    if (tried == framed->atom_count)
      return false;
    used[at] = true;
  }
  return true;
}

static const char *placement_fault(Arena *arena, Solver *solver, const Claim *claim,
                                   const Heap *framed, const Placement *placement) {
  const Query *query = &claim->query;
  if (placement->disjunct >= query->right_count)
    return "the query has no such disjunct";
  const Heap *disjunct = &query->right[placement->disjunct];
  if (placement->witness_count != disjunct->bound_count)
    return "there is not one witness for each variable that the disjunct binds";
  Term *images = ARENA_ARRAY(arena, Term, query->scope.count);
  for (uint32_t i = 0; i < disjunct->bound_count; i++) {
    if (!term_is_well_formed(placement->witnesses[i], var_sort(disjunct->bound[i]),
                             &(Vocabulary){in_scope, NULL, &claim->framed.scope}))
      return "a witness has the wrong sort or an undeclared variable";
    images[var_index(disjunct->bound[i])] = placement->witnesses[i];
  }
  for (uint32_t i = 0; i < framed->bound_count; i++) {
    const uint32_t index = var_index(framed->bound[i]);
    if (index < query->scope.count && term_is_none(images[index]))
      return "it captures a variable of the query";
  }
  const Subst witnesses = {.images = images, .count = query->scope.count};
  if (framed->open && !disjunct->open)
    return "it leaves cells over";
  if (!holds_atoms(arena, framed, disjunct, &witnesses))
    return "it lacks an atom of the query's right side";
  if (!implies(arena, solver, framed->pure, pure_substitute(arena, disjunct->pure, &witnesses)))
    return "it does not imply the pure part of the query's right side";
  return NULL;
}

static bool mentions_bound(const Heap *missing, const Heap *heaps, uint32_t count, Budget *budget) {
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < heaps[i].bound_count; j++) {
      budget_tick(budget, 1 + missing->atom_count);
      if (heap_mentions(missing, heaps[i].bound[j]))
        return true;
    }
  return false;
}

static const char *missing_fault(Arena *arena, const Claim *claim) {
  const Heap *missing = claim->missing;
  const Query *query = &claim->query;
  if (missing->open)
    return "the missing part leaves cells over";
  for (uint32_t i = 0; i < missing->bound_count; i++)
    if (var_index(missing->bound[i]) < query->scope.count ||
        !in_scope(&claim->framed.scope, missing->bound[i]))
      return "a variable of the missing part is not fresh";
  if (mentions_bound(missing, query->left, query->left_count, arena->budget) ||
      mentions_bound(missing, query->right, query->right_count, arena->budget))
    return "the missing part mentions a variable that the query binds";
  return NULL;
}

const char *frame_fault(Arena *arena, const Certificate *certificate) {
  const Claim *claim = &certificate->claim;
  if (!scope_extends(&claim->framed.scope, &claim->query.scope))
    return "its variables do not begin with those of the query";
  Solver *solver = solver_new(arena, theory_oracle(certificate->theory));
  const char *fault = claim->missing ? missing_fault(arena, claim) : NULL;
  for (uint32_t i = 0; !fault && i < claim->framed.right_count; i++)
    fault = placement_fault(arena, solver, claim, &claim->framed.right[i], &claim->placements[i]);
  return fault;
}
