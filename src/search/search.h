// Bounded, deterministic proof search. It asks a supplier for the lemmas that it lacks.
#ifndef LINNET_SEARCH_SEARCH_H
#define LINNET_SEARCH_SEARCH_H

#include "analysis/analysis.h"
#include "base/table.h"
#include "finder/finder.h"
#include "kernel/theorem.h"
#include "search/request.h"
#include "search/setbacks.h"

typedef enum LemmaSource {
  SOURCE_SYNTHESIS,
  SOURCE_USER,
  SOURCE_SUBGOAL, // a sub-goal as it stood, set apart for an induction of its own
} LemmaSource;

typedef struct Lemma {
  const Theorem *theorem;
  LemmaSource source;
  const char *name; // of a user's lemma
  // The antecedent atom to match first when the lemma is applied on the right; NO_ATOM for any.
  uint32_t anchor;
  bool retired; // search no longer tries it, though other lemmas may rest on it
} Lemma;

// The lemmas known, which outlive a query.
typedef struct Library {
  Arena *arena;
  VEC(Lemma) lemmas;
  uint32_t inherited; // this many came from earlier queries
  VEC(Lemma) shelved; // proved, but out of use until they are conjectured again
} Library;

// Shelves the lemmas of this query. Those that a failed round found would only distract the next.
void library_shelve(Library *library);
// Whether this is the statement of a lemma, in use or shelved.
bool library_states(const Library *library, const Entailment *statement);
// NULL if the theorem is not a lemma of the library, in use or shelved.
const Lemma *library_find(const Library *library, const Theorem *theorem);

typedef struct Search Search;

typedef struct Supplier {
  // Returns whether it added a lemma, through search_prove_lemma. It is asked again, until it
  // returns false, if what it added does not help.
  bool (*supply)(void *context, Search *search, const LemmaRequest *request);
  void *context;
  bool only_goals; // it serves no request but WANT_GOAL
} Supplier;

typedef enum Reach {
  REACH_DIRECT,      // the right rules and the lemmas known
  REACH_LEMMAS,      // also new lemmas about single atoms, if they are cheap to guess
  REACH_UNAIDED,     // no new lemma, but one level of case analysis and induction
  REACH_GENERALISED, // induction on a more general form of the query, or of a few of its atoms
  REACH_SPLIT_FIRST, // new lemmas only once the left side is split, and little effort for each
  REACH_FULL,
} Reach;

// The state of one query's search. The owner sets the first group of fields and zeroes the rest.
struct Search {
  Arena *arena; // lasts as long as the query
  Theory *theory;
  Analysis *analysis;
  Finder *finder;
  Library *library;
  Supplier supplier; // without `supply`, nothing is synthesized
  uint32_t round;    // from 0; each round allows deeper and longer proofs
  uint64_t limit;    // the value of search_clock at which search gives up

  TheoremVec open;   // the lemmas under proof, outermost first
  bool no_synthesis; // the innermost of them forbids it
  Reach reach;       // at which the query is being tried
  Table asked;       // requests that were answered in vain, and at what search_power
  uint64_t excused;  // ticks that do not count toward the limit
  uint32_t conjectures;
  double kernel_seconds;
  Setbacks setbacks;
  const Refutation *refutation; // of the query, found from a failed branch
};

static inline uint64_t search_clock(const Search *search) {
  return search->arena->budget->ticks - search->excused;
}
static inline bool search_is_spent(const Search *search) {
  return search_clock(search) >= search->limit;
}

// Lowers the limit by this part of the effort that is left, and returns the limit to restore.
uint64_t search_keep_back(Search *search, uint32_t divisor);
// The same, but it lowers the limit to that part.
uint64_t search_lend(Search *search, uint32_t divisor);

// At least 1. What failed at one power may succeed at a higher one.
uint32_t search_power(const Search *search);

// Tries to prove a part of the query at the current round, and returns the theorem, in `home`, only
// if it holds.
const Theorem *search_prove_query(Search *search, Arena *home, const Query *query, uint32_t part,
                                  Reach reach);
// The same for a derivation that was found elsewhere.
const Theorem *search_accept_part(Search *search, Arena *home, const Query *query, uint32_t part,
                                  const Derivation *derivation);

// Whether some step has one of the rules in a bit set.
bool derivation_has_rule(Arena *arena, const Derivation *root, uint32_t rules);

typedef struct Conjecture {
  Entailment statement;
  LemmaSource source;
  uint32_t anchor;     // as in Lemma; induction is tried on this atom first
  bool may_synthesize; // its proof may ask for further lemmas
  bool may_be_evident; // it is dropped if the right rules prove it, as it could only distract
  bool must_induct;    // a proof that applies no hypothesis does not count
} Conjecture;

// Tries to prove the conjecture within a share of the effort left. If the kernel accepts the proof,
// a copy becomes the library's last lemma; it is withdrawn if it rests on an open lemma that fails.
bool search_prove_lemma(Search *search, const Conjecture *conjecture);

// Whether the statement is that of a lemma, known or open.
bool search_knows(const Search *search, const Entailment *statement);

// Whether a small model refutes the entailment. The finder gets `care` times its usual effort.
bool search_refutes_with(Search *search, const Entailment *entailment, uint32_t care);
static inline bool search_refutes(Search *search, const Entailment *entailment) {
  return search_refutes_with(search, entailment, 1);
}

#endif
