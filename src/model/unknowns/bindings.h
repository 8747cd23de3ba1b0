// Unknown values and what is required of them, with backtracking.
//
// A *value* is a term whose variables are unknowns. Every unknown is an integer or a collection of
// integers: locations are only ever compared, so integers serve for them too. An *environment*
// gives a value to each variable of a scope, by index, and to the integer nil in slot 0; with a
// NULL environment, a term is a value already.
//
// An equation that fixes an unknown, ties it to one other, or defines a collection, is solved at
// once. A literal about one integer narrows its domain. Anything else waits until one of its
// unknowns is bound.
#ifndef LINNET_MODEL_UNKNOWNS_BINDINGS_H
#define LINNET_MODEL_UNKNOWNS_BINDINGS_H

#include "logic/collection.h"
#include "logic/heap.h"

typedef struct Hole {
  Num value;
  Num least, greatest; // of this hole and the older ones, to end a search early
  const struct Hole *older;
} Hole;

// Never empty.
typedef struct Domain {
  bool has_low, has_high;
  Num low, high;
  const Hole *holes;
} Domain;

typedef struct Constraint {
  const Pure *pure; // over unknowns; NULL once it has been woken
  struct Constraint *older;
  uint32_t stamp; // for the use of a traversal
  bool soft;      // a disequality of two locations, which fresh values satisfy
} Constraint;

typedef struct Watch {
  Constraint *constraint;
  const struct Watch *older;
} Watch;

typedef struct Unknown {
  // TERM_NONE while unbound. For an integer, a constant or an older unknown plus one.
  Term value;
  const Domain *domain; // NULL for all integers
  const Watch *watches;
  uint32_t number;  // for the use of a traversal, which leaves it 0
  bool is_location; // or a collection of them
  bool is_collection;
} Unknown;

typedef struct CollectionUnknown {
  Var var;
  uint32_t count; // of this and the older ones
  const struct CollectionUnknown *older;
} CollectionUnknown;

enum { BINDINGS_PAGE = 64 };

typedef struct Bindings {
  Arena *arena;  // backtracking releases it, so it suits whatever belongs to a branch
  Arena *tables; // lasts as long as the bindings
  VEC(Unknown *) pages;
  uint32_t count;   // the unknowns have the indices 1 to count - 1
  uint32_t barrier; // those from here on are younger than every mark
  uint32_t rigid;   // those below are never bound or narrowed: facts about them wait instead
  uint32_t hard;    // waiting constraints that are not soft; without any, there is a solution
  bool lenient;     // forget that an unknown differs from a constant, and so admit more solutions
  bool has_holes;   // that has come up
  bool is_void;     // a collection grew too large and was dropped, so no result can be believed
  Constraint *newest;
  const CollectionUnknown *collections; // the newest first
  VEC(struct Change *) trail;
  uint32_t trail_length, trail_recycled;
  VEC(Constraint *) woken;
  VEC(Monomial) sum;
} Bindings;

typedef struct BindingsMark {
  ArenaMark memory;
  Constraint *newest;
  const CollectionUnknown *collections;
  uint32_t trail_length, count, hard;
} BindingsMark;

void bindings_init(Bindings *bindings, Arena *arena);

static inline Unknown *bindings_unknown(const Bindings *bindings, Var var) {
  return &bindings->pages.at[var_index(var) / BINDINGS_PAGE][var_index(var) % BINDINGS_PAGE];
}

// The sort of the values of a variable.
static inline Sort value_sort(Sort sort) {
  return sort_make(sort_container(sort), SORT_INT);
}

Term bindings_fresh(Bindings *bindings, Sort sort);

BindingsMark bindings_mark(Bindings *bindings);
void bindings_undo(Bindings *bindings, const BindingsMark *mark);
// Has bindings_undo restore the word or pointer at `place`, which is about to change.
void bindings_save(Bindings *bindings, void *place);
// Promises never to undo past the mark, so that older history can make room for new.
void bindings_commit(Bindings *bindings, const BindingsMark *mark);

Term bindings_value_slowly(Bindings *bindings, Term term, const Term *environment);

// The value of a location or an integer, over unbound unknowns.
static inline Term bindings_value(Bindings *bindings, Term term, const Term *environment) {
  // Most terms are a variable that holds a small constant or an unknown.
  const Var var = term_as_var(term);
  Term held = term;
  if (environment && var != VAR_NIL && var_index(var) < FIRST_BOUND_INDEX)
    held = environment[var_index(var)];
  else if (environment && var == VAR_NIL)
    return term_int(0);
  else if (environment)
    return bindings_value_slowly(bindings, term, environment);
  if (term_is_immediate(held) && term_immediate_var(held) == VAR_NONE)
    return held;
  if (var_index(term_as_var(held)) < FIRST_BOUND_INDEX) {
    const Term link = bindings_unknown(bindings, term_as_var(held))->value;
    if (term_is_none(link))
      return held;
    if (term_is_immediate(link) && term_immediate_var(link) == VAR_NONE)
      return link;
  }
  return bindings_value_slowly(bindings, term, environment);
}
// The same for a collection. Without unknowns, it is a sum of single elements.
Term bindings_collection(Bindings *bindings, Term term, const Term *environment);
// For a term of any sort.
static inline Term bindings_argument(Bindings *bindings, Term term, const Term *environment) {
  return sort_is_collection(term_sort(term)) ? bindings_collection(bindings, term, environment)
                                             : bindings_value(bindings, term, environment);
}
// For PURE_HOLDS and PURE_FAILS.
const Pure *bindings_property(Bindings *bindings, const Pure *literal, const Term *environment);
// For any formula.
const Pure *bindings_formula(Bindings *bindings, const Pure *pure, const Term *environment);

static inline bool value_is_known(Term value) {
  return term_size(value) == 0;
}

// These return false on a contradiction, and then the caller must undo.
bool bindings_require(Bindings *bindings, const Pure *pure, const Term *environment);
bool bindings_equate(Bindings *bindings, Term a, Term b);
bool bindings_separate(Bindings *bindings, Term a, Term b);

bool bindings_equate_collections(Bindings *bindings, Term a, Term b);
// Requires a collection to be empty.
bool bindings_close(Bindings *bindings, Var var);
// Requires a collection to be the element and a rest, which takes its place in `var`. The element
// is a value, or TERM_NONE for a fresh unknown.
bool bindings_extend(Bindings *bindings, Var *var, Term element);

bool domain_admits(Budget *budget, const Domain *domain, Num value);

// Appends the constraints that wait and are newer than `since`, which may be NULL, and the domains
// of the unknowns in them that are not rigid. Those unknowns are appended to `vars`, oldest first.
void bindings_residue(Bindings *bindings, const Constraint *since, PureVec *facts, VarVec *vars);

#endif
