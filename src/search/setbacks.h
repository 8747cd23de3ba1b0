// What search failed at, kept so that an `unknown` can say which lemma is missing.
#ifndef LINNET_SEARCH_SETBACKS_H
#define LINNET_SEARCH_SETBACKS_H

#include "logic/heap.h"

typedef struct Setback {
  Entailment statement;
  uint32_t size; // how much there is to read
} Setback;
typedef VEC(Setback) SetbackVec;

// All zeros is a record without setbacks. It is cleared whenever a part or a piece is proved.
typedef struct Setbacks {
  Setback query; // the smallest part or piece that was tried; its size is 0 if there is none
  // A case of that which could not be closed, and then smaller goals to which an attempt
  // reduced it. Each would close the case, but some may be false.
  SetbackVec goals;
  SetbackVec conjectures; // whose proofs failed, though a later one may have succeeded
  bool wants_case;        // the next case that fails replaces `goals`
  bool wants_goals;       // the attempt in progress adds to them
} Setbacks;

struct Branch;
struct Search;

// The statement must last as long as the search.
void setbacks_note_query(Setbacks *setbacks, const Entailment *statement);
// The branch's case could not be closed.
void setbacks_note_case(struct Branch *branch);
// Takes the query itself as the case, if there is one.
void setbacks_reduce_query(struct Search *search);
// An attempt has no move left for the branch's goal.
void setbacks_note_goal(struct Branch *branch);
void setbacks_note_conjecture(struct Search *search, const Entailment *statement);

#endif
