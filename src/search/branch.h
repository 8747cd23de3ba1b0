// A sequent under proof, with what search needs to find its way in it.
#ifndef LINNET_SEARCH_BRANCH_H
#define LINNET_SEARCH_BRANCH_H

#include "kernel/sequent.h"
#include "search/search.h"

typedef struct Occurrence {
  uint32_t variable; // its index
  Region region;
  uint32_t previous; // the variable's occurrence before this one, counted from 1
} Occurrence;

typedef struct Border {
  uint32_t *bucket;  // NULL for an atom that is no block
  uint32_t previous; // the region before it in the bucket, counted from 1
} Border;

// The left atoms by the hash of their first address; see blocks/runs.h.
typedef struct Borders {
  IndexVec buckets;   // the last region in each, counted from 1
  VEC(Border) starts; // by region, as far as they have been asked for
  uint64_t run;       // a hash of a region, and of an address that its run is known to reach
} Borders;

typedef struct Branch {
  Search *search;
  Sequent *sequent;
  Arena *arena; // lasts until the theorem is proved or given up
  Arena *proof; // for the derivation
  // For a part of the query, not a lemma.
  const Query *query;
  bool is_unaided;      // it uses no lemma that this query brought, and asks for none
  uint32_t depth_limit; // on the unfoldings that lead to a recursive left atom

  IndexVec newest; // by variable index: its last occurrence, counted from 1
  VEC(Occurrence) occurrences;
  uint32_t indexed;    // regions below this are in the index
  VEC(Layout) layouts; // by region, as far as they have been asked for
  Borders borders;
  TermVec renaming; // by variable index; all TERM_NONE between uses
} Branch;

Branch *branch_new(Search *search, Arena *arena, Arena *proof, const Theorem *theorem);
void branch_undo(Branch *branch, const SequentMark *mark);
// Takes a step with one premise, if it applies. It is hung from `**slot`, which moves to the
// premise.
bool take_step(Branch *branch, const Step *step, const Derivation ***slot);

static inline const Atom *branch_atom(const Branch *branch, Region region) {
  return &branch->sequent->left.at[region].atom;
}
static inline bool branch_is_left(const Branch *branch, Region region) {
  return branch->sequent->left.at[region].place == PLACE_LEFT;
}
static inline const Predicate *search_predicate(const Search *search, uint32_t symbol) {
  return analysis_predicate(search->analysis, symbol);
}

// How many of the library's first lemmas the branch may use.
static inline uint32_t branch_lemma_count(const Branch *branch) {
  const Library *library = branch->search->library;
  return branch->is_unaided ? library->inherited : library->lemmas.len;
}

// How many calls in this case of the predicate can lead back to it.
uint32_t recursive_calls(Search *search, uint32_t symbol, uint32_t number);

// Whether each call that can lead back to the predicate passes this parameter on unchanged.
bool is_static(Search *search, uint32_t symbol, uint32_t position);

// Whether the limits of this round allow the left call to be unfolded.
bool may_unfold(Branch *branch, Region region);

// Whether the atom may have a cell at its argument in this position.
bool may_allocate(Search *search, const Atom *atom, uint32_t position);
// Whether the argument can wire atoms together: a location, or an integer used as an address.
bool is_pointer(Search *search, const Atom *atom, uint32_t position);

// Whether the facts show two ground terms to be equal.
bool branch_same(Branch *branch, Term a, Term b);
// Whether the term is ground and not known to be nil.
bool branch_is_address(Branch *branch, Term term);

// Appends the left atoms with an argument known to equal the address, unless they are there.
// The vector grows in the sequent's scratch arena, as for branch_left_atoms.
void branch_neighbours(Branch *branch, Term address, IndexVec *regions);
IndexVec branch_left_atoms(Branch *branch);
AtomVec branch_atoms_at(Branch *branch, const IndexVec *regions);

// The atom with the witnesses chosen so far in place.
Atom branch_resolve(Branch *branch, const Atom *atom);

// The first `limit` right atoms, resolved.
AtomVec branch_right_atoms(Branch *branch, uint32_t limit);

#endif
